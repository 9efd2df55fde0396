// Links keep their results. released.json holds what a released build gave: the query, the outcome, the iterations and
// the energy. It guards against change, and is no evidence that a result is right. It is run in wasm, whose round-off is
// the same on every machine: a long run of CG can take one step more or less with another.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { solve } from "../dist/patchlab.js";

/**
 * A count that round-off decides, with what it is in this build. The run's test lies within a factor of two of `tol`, and
 * changes as much with the twelfth digit of `eta`.
 */
const ON_THE_EDGE = { "method=p1-m2&H=1/24&ratio=3&quadrature=paper": 13 };

test("every method gives what it gave", async () => {
  const cases = JSON.parse(readFileSync(new URL("data/released.json", import.meta.url), "utf8"));
  assert.ok(cases.length > 300);
  for (const [query, outcome, iterations, energy] of cases) {
    const report = await solve(query, { analysis: false });
    assert.deepEqual([report.outcome, report.iterations], [outcome, ON_THE_EDGE[query] ?? iterations], query);
    assert.ok(Math.abs(report.energy - energy) <= 1e-9 * Math.abs(energy) + 1e-14, `${query}: ${report.energy}`);
  }
});
