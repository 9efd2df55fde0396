// "Vary this" without a page: its numbers against `solve`, what it says of each run, and what its presets claim.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load, solver } from "./source.mjs";

const { describeScenario } = await solver();
const { Engine } = await load("engine/engine.ts");
const { SolverError } = await load("engine/faults.ts");
const { chartTable, toCsv } = await load("export/tables.ts");
const { readLink } = await load("state/links.ts");
const { Store } = await load("state/store.ts");
const { pointsOf } = await load("ui/canvas/series.ts");
const { findingsOf } = await load("vary/findings.ts");
const { SweepPoints } = await load("vary/points.ts");
const { presetFindings, sweepOf, viewpointOf } = await load("vary/presets.ts");
const { inputsOf, offeredKeys, sweepInView } = await load("vary/sweep.ts");
const { editsOf, readValues } = await load("vary/variation.ts");

const engine = new Engine();
const solve = (scenario) => engine.solve({ scenario });

/** A laboratory's store at a link or a preset, with the complaints that it has made and the scenarios that it has solved. */
function sweeper(link) {
  const { scenario, viewpoint, faults } = typeof link === "string" ? readLink(link) : link;
  const [complaints, solved] = [[...faults], []];
  const store = new Store({ complained: (text) => complaints.push(text), accepted: () => undefined });
  const call = async (task, input) => {
    if (task === "solve") solved.push(input.scenario);
    try {
      return engine[task](input);
    } catch (fault) {
      throw new SolverError(fault);
    }
  };
  const points = new SweepPoints(store, { call });
  store.open(scenario, viewpoint);
  const run = async (allowsExpense = false) => {
    const sweep = sweepInView(store);
    let curves;
    for await (curves of points.measure(sweep, allowsExpense));
    const { figures, tables, notes } = findingsOf(sweep, curves);
    const { chart } = figures[0];
    return { chart, points: chart.series.map(pointsOf), table: tables[0], notes: notes.join("\n") };
  };
  return { store, points, complaints, solved, run };
}

test("a list of values is read as people type it", () => {
  assert.deepEqual(readValues(" 1 2,4;; 8, 8 "), ["1", "2", "4", "8"]);
  assert.deepEqual(readValues("2 h = 1 / 16  4  h=1/32, method=bddc"), ["2 h=1/16", "4 h=1/32", "method=bddc"]);
});

const FAMILIES = "optimized-schwarz bddc p3-m1 harmonic feti-cg homogenized-schwarz&ratio=2 msfem dg-upscaling own";
for (const method of [...FAMILIES.split(" "), "stokes-schwarz&ratio=8", "multigrid", "wave-schwarz"]) {
  test(`${method} opens on a sweep in which every curve has three points`, async () => {
    const { store, run, complaints } = sweeper(`method=${method}`);
    // The finest grids add only time.
    const { vary, curves } = sweepInView(store);
    store.look({ vary: { ...vary, values: vary.values.slice(0, 3) }, curves });
    const { points } = await run();
    assert.deepEqual(complaints, []);
    assert.deepEqual([...new Set(points.map(({ length }) => length))], [3]);
  });
}

test("every key on offer has proposed values, of which two at least are accepted", () => {
  for (const method of [...FAMILIES.split(" "), "additive-schwarz", "uzawa", "stokes-schwarz", "multigrid", "lod"]) {
    const { store } = sweeper(`method=${method}`);
    for (const key of offeredKeys(store)) {
      store.look({ vary: { key } });
      const accepted = sweepInView(store).vary.values.filter((value) => store.preview(editsOf(key, value)));
      assert.ok(accepted.length >= 2, `${method}: ${key} takes only ${accepted}`);
    }
  }
});

test("each recipe is run with the settings that it is meant for", async () => {
  const { points, notes } = await sweeper("method=own&h=1/16&vary=preconditioner").run();
  assert.doesNotMatch(notes, /Not drawn/);
  assert.equal(points[0].length, describeScenario("method=own").workbench.recipes.length);
});

test("the slopes of the errors are the orders 1 and 2, and another number needs no new solve", async () => {
  const { store, run, solved } = sweeper("method=harmonic&vary=H:1/8,1/16,1/32&plot=errors.exact.h1");
  const slope = async () => Number((await run()).chart.series[0].label.split("slope ")[1]);
  assert.ok(Math.abs((await slope()) - 1) < 0.05);
  store.look({ plot: "errors.exact.l2" });
  assert.ok(Math.abs((await slope()) - 2) < 0.1);
  assert.equal(solved.length, 3);
});

test("errors against the reference get that solution", async () => {
  const { store, run } = sweeper("method=p3-m1&vary=ratio:2");
  await run();
  store.look({ plot: "errors.reference.h1" });
  const { h1 } = engine.solve({ scenario: "ratio=2", reference: true }).errors.reference;
  assert.deepEqual((await run()).points, [[[2, h1]]]);
});

test("runs that are refused, expensive or unconverged are listed, and break the curve", async () => {
  const { run, solved } = sweeper("method=dirichlet-neumann&vary=theta:0.3,abc,0.5,1.2,7");
  const { points, notes, table } = await run();
  const counts = [0.3, 0.5].map((theta) => [theta, solve(`method=dirichlet-neumann&theta=${theta}`).iterations]);
  assert.deepEqual(points, [counts]);
  assert.equal(solved.length, 3);
  assert.match(notes, /3 runs are not drawn[\s\S]*θ = abc: .*abc[\s\S]*θ = 1\.2: Diverged[\s\S]*θ = 7: /);
  assert.equal(table.rows.filter(([, { text }]) => text === "–").length, 3);

  const broken = await sweeper("method=additive-schwarz&layout=2&overlap=2&vary=h:1/8,1/9,1/16&curves=layout:2").run();
  assert.deepEqual(
    new Float64Array(broken.chart.series[0].runs.buffer).filter((_, i) => i % 3 === 0),
    Float64Array.of(1, 1),
  );

  const heavy = sweeper("method=additive-schwarz&coarse=geneo&vary=h:1/16,1/512");
  assert.match((await heavy.run()).notes, /h = 1\/512: The run would take more time/);
  assert.equal(heavy.solved.length, 1);
});

test("a key that gives way is named, and a value is plotted as it really is", async () => {
  const { points, notes } = await sweeper("method=additive-schwarz&vary=layout:boxes,16").run();
  assert.deepEqual(points[0], [
    [16, solve("method=additive-schwarz").iterations],
    [256, solve("method=additive-schwarz&layout=16&overlap=1").iterations],
  ]);
  assert.match(notes, /used 4x4 in place of boxes/);
  assert.match(notes, /16x16: The page has also had to set overlap \(cells\) = 1\./);
  const ignored = await sweeper("method=additive-schwarz&vary=overlap:1,2&curves=method:bddc").run();
  assert.match(ignored.notes, /BDDC has no setting “overlap/);
});

test("words stand in the chart's CSV in place of their positions", async () => {
  const { chart } = await sweeper("method=bddc&vary=method:bddc,feti-dp&plot=conditionNumber").run();
  const [, ...rows] = toCsv(chartTable("", chart)).trim().split("\r\n");
  const row = (method, name) => `condition number κ,${solve(`method=${method}`).conditionNumber},${name}`;
  assert.deepEqual(rows.toSorted(), [row("bddc", "BDDC"), row("feti-dp", "FETI-DP")].toSorted());
});

test("only the keys that are not varied restart a sweep", () => {
  const { store } = sweeper("method=additive-schwarz&vary=overlap&curves=coarse");
  const before = inputsOf(store);
  store.edit([["overlap", "3"]]);
  store.edit([["coarse", "geneo"]]);
  assert.equal(inputsOf(store), before);
  store.edit([["h", "1/16"]]);
  assert.notEqual(inputsOf(store), before);
});

test("no run changes a locked key, or one that the task does not free", async () => {
  const { store, run } = sweeper("method=additive-schwarz&vary=layout:2,16,4 overlap=1");
  store.lock(["overlap"]);
  assert.ok(!offeredKeys(store).includes("overlap"));
  const { points, notes } = await run();
  assert.equal(points[0].length, 1);
  assert.match(notes, /16: This would change overlap, which is locked[\s\S]*4: The setting overlap is locked/);
  store.lock([]);
  store.lesson.value = { rules: { frees: (key) => key === "h" } };
  assert.deepEqual(offeredKeys(store), ["h"]);
  assert.match((await run()).notes, /every value: The lesson’s task does not let you change layout/);
});

test("bad choices in a link get a message", () => {
  for (const [link, message] of [
    ["vary=overlap", /^vary: this scenario has no key “overlap” to vary; use one of method, .*ratio/],
    ["vary=h", /no key “h”/],
    ["vary=H&curves=H", /^curves: use another key/],
    ["curves=ratio:1,2,3,4,5,6,7,8", /^curves: Give at most 7 values/],
    ["plot=speed", /^plot: “speed” is not a number of the report/],
    ["plot=outcome", /^plot: “outcome”/],
    ["axes=polar", /^axes: “polar” is not known/],
  ])
    assert.match(sweeper(link).complaints.join(), message);
  assert.deepEqual(sweeper("vary=RATIO&curves=none&plot=iterations&axes=log-y").complaints, []);
});

/** Runs a scenario's preset, and gives the values of each curve on each chart, from left to right. No run may be too expensive. */
async function presetCharts(scenario, name) {
  const { preset } = describeScenario(scenario).studies.find((study) => study.name === name);
  const [sweep, { points }] = [sweepOf(preset), sweeper(scenario)];
  let curves;
  for await (curves of points.measure(sweep));
  const { figures, tables, notes } = presetFindings(preset, sweep, curves);
  assert.doesNotMatch(notes.join(), /without asking/);
  assert.deepEqual(tables[0].columns.slice(1), preset.curve_names);
  return figures.map(({ chart }) => chart.series.map((curve) => pointsOf(curve).map(([, value]) => value)));
}

/** By how much the last value is larger than the one before. */
const lastFactor = (values) => values.at(-1) / values.at(-2);

function assertNear(value, expected, within) {
  assert.ok(Math.abs(value / expected - 1) < within, `${value} is not near ${expected}`);
}

test("in weak scaling κ grows like the number of subdomains, unless there is a coarse space", async () => {
  const [[none, ...others], [counts]] = await presetCharts("method=feti-dp", "scaling");
  assertNear(lastFactor(none), 4, 0.03);
  assertNear(lastFactor(counts), 2, 0.15);
  assert.equal(others.length, 5);
  for (const curve of others) assertNear(lastFactor(curve), 1, 0.1);
});

test("a row twice as long needs twice the iterations, but not with Nicolaides's space", async () => {
  const [, [none, nicolaides]] = await presetCharts("method=bddc", "row");
  assertNear(lastFactor(none), 2, 0.1);
  assertNear(lastFactor(nicolaides), 1, 0.1);
});

test("halving a thin overlap about doubles κ", async () => {
  const [curves] = await presetCharts("method=bddc", "overlap");
  for (const [thinnest, next] of curves) assertNear(thinnest / next, 2, 0.2);
});

test("κ grows in step with the contrast of the channels, but not with GenEO", async () => {
  const [[, nicolaides, grid, geneo]] = await presetCharts("method=bddc", "contrast");
  for (const curve of [nicolaides, grid]) assertNear(lastFactor(curve), 10, 0.05);
  assertNear(lastFactor(geneo), 1, 0.05);
});

test("CG recovers what an oscillating coefficient costs multigrid", async () => {
  const [curves] = await presetCharts("method=multigrid&smoother=gauss-seidel", "oscillations");
  for (const first of [0, 2])
    for (const [i, inCg] of curves[first + 1].entries()) assert.ok(curves[first][i] > 2 * inCg && inCg < 25);
});

test("the iterations climb faster with the L² product than with H½, on each layout", async () => {
  for (const layout of ["l-shape", "3x3"]) {
    const [[half, plain, halfInCg, plainInCg]] = await presetCharts(`method=feti-cg&layout=${layout}`, "products");
    // The coarsest grid is the last.
    assert.ok(lastFactor(half) > 1.3 * lastFactor(plain) && plainInCg[0] > halfInCg[0], layout);
  }
});

test("without a coarse space the rate gets worse as the period shrinks, in diffusion and in flow", async () => {
  for (const scenario of ["method=homogenized-schwarz&ratio=4", "method=stokes-schwarz&ratio=8"]) {
    const [[corrector, , none]] = await presetCharts(scenario, "coarse-spaces");
    assert.ok(none.length >= 4 && none.every((rate, i) => i === 0 || rate < none[i - 1]), scenario);
    assert.ok(corrector[0] < 0.7 * none[0], scenario);
  }
});

test("approximate subspace solves raise the rate by about 0.05 in the medium of Neuss", async () => {
  const [[exact, cycled]] = await presetCharts("method=homogenized-schwarz", "hierarchical");
  for (const [i, rate] of exact.entries()) assertNear(cycled[i] - rate, 0.05, 0.4);
});

test("a preset opens in the form with the same numbers", async () => {
  const { preset } = describeScenario("method=bddc").studies.find(({ name }) => name === "row");
  const { run, complaints } = sweeper({ scenario: preset.scenario, viewpoint: viewpointOf(preset), faults: [] });
  const values = (await run()).points.map((curve) => curve.map(([, value]) => value));
  assert.deepEqual([complaints, values], [[], (await presetCharts("method=bddc", "row"))[0]]);
});
