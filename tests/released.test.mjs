// Links keep their results. released.json holds what a released build gave: the query, the outcome, the iterations and
// the energy. It guards against change, and is no evidence that a result is right. It is run in wasm, whose round-off is
// the same on every machine: a long run of CG can take one step more or less with another.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { solve } from "../dist/patchlab.js";

/**
 * Counts that round-off decides, with what they are in this build. The first run's test lies within a factor of two of
 * `tol`, and changes as much with the twelfth digit of `eta`. The second takes 26 or 27 steps, according to `solver`.
 */
const ON_THE_EDGE = {
  "method=p1-m2&H=1/24&ratio=3&quadrature=paper": 13,
  "method=feti-cg&h=1/32&pairing=l2": 27,
};

test("every method gives what it gave", async () => {
  const cases = JSON.parse(readFileSync(new URL("data/released.json", import.meta.url), "utf8"));
  assert.ok(cases.length > 300);
  for (const [query, outcome, iterations, energy] of cases) {
    const report = await solve(query, { analysis: false });
    assert.deepEqual([report.outcome, report.iterations], [outcome, ON_THE_EDGE[query] ?? iterations], query);
    assert.ok(Math.abs(report.energy - energy) <= 1e-9 * Math.abs(energy) + 1e-14, `${query}: ${report.energy}`);
  }
});
