// Links keep their results. released.json holds what a released build gave: the query, the outcome, the iterations and
// the energy. It guards against change, and is no evidence that a result is right. It is run in wasm, whose round-off is
// the same on every machine.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { solve } from "../dist/patchlab.js";

const cases = JSON.parse(readFileSync(new URL("data/released.json", import.meta.url), "utf8"));

/** The methods with conjugate gradients or GMRES, whose later steps depend on the rounding errors of the earlier ones. */
const KRYLOV = /-m2|-cg|gmres|additive|bddc|feti|homogenized|stokes/;

/**
 * By how many iterations a count may differ, because round-off decides it. A run that is at round-off may wait for up
 * to 20 steps after its least residual, and chance decides which of its last few residuals is the least. A Krylov run of
 * some length can cross the tolerance one step sooner or later.
 */
function leeway(query, outcome, iterations) {
  if (outcome === "round-off") return Math.max(25, iterations / 4);
  return outcome === "converged" && KRYLOV.test(query) && iterations > 10 ? 1 : 0;
}

test("every method has released cases", async () => {
  const { message } = await solve("method=none").catch((error) => error);
  const methods = message.split("one of ")[1].split(", ");
  assert.ok(methods.length > 25);
  assert.deepEqual(
    methods.filter(
      (method) => cases.filter(([query]) => new URLSearchParams(query).get("method") === method).length < 5,
    ),
    [],
  );
});

test("every method gives what it gave", async () => {
  const changes = [];
  for (const [query, outcome, iterations, energy] of cases) {
    const report = await solve(query, { analysis: false });
    const isSame =
      report.outcome === outcome &&
      Math.abs(report.iterations - iterations) <= leeway(query, outcome, iterations) &&
      Math.abs(report.energy - energy) <= 1e-9 * Math.abs(energy) + 1e-14;
    if (!isSame)
      changes.push([query, outcome, iterations, energy, report.outcome, report.iterations, report.energy].join(" "));
  }
  assert.deepEqual(changes, []);
});
