// The algorithm of every method in numbered lines, against the runs of the solver.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import temml from "temml";
import { load, solver } from "./source.mjs";

const { describeScenario, LiveRun } = await solver();
const { algorithmOf } = await load("ui/algorithm/catalogue.ts");
const { isLit } = await load("ui/algorithm/lines.ts");
const { piecesOf } = await load("ui/algorithm/pieces.ts");

const readJson = (path) => JSON.parse(readFileSync(new URL(`../${path}`, import.meta.url), "utf8"));
const LONG = 1e9;

/** Every method that the tabs and the menus lead to. */
function allMethods() {
  const methods = new Set(describeScenario("").tabs.map(({ method }) => method));
  for (const method of methods)
    for (const { key, options } of describeScenario(`method=${method}`).controls)
      if (key === "method") for (const { value } of options) methods.add(value);
  return [...methods];
}

const NESTED = "patch=-0.5,0.5,-0.5,0.5;-0.25,0.25,-0.25,0.25&ratio=2";
/** The settings that change the lines, by family. A method gets every combination of the keys that it has. */
const CHOICES = {
  bases: [
    ["eps=1/4&ratio=4&H=1/4"],
    ["layers=0", "layers=1", "layers=2"],
    ["oversampling=0", "oversampling=1", "oversampling=2"],
    ["g=0", "g=x", "neumann=top&neumannFlux=1"],
  ],
  homogenized: [
    ["eps=1/4&ratio=4"],
    ["coarse=corrector", "coarse=galerkin", "coarse=plain", "coarse=none"],
    ["g=0", "g=x&subspaceSolver=v-cycle"],
  ],
  hybrid: [
    ["pairing=h12", "pairing=l2"],
    ["reaction=0", "reaction=1"],
  ],
  many: [
    ["h=1/16"],
    ["overlap=2&coarse=geneo", "overlap=1&coarse=grid", "overlap=0", "coarse=nicolaides", "coarse=none"],
    ["krylov=none", "krylov=gmres"],
    ["weights=half", "weights=coefficient"],
  ],
  multigrid: [
    ["h=1/16"],
    ["cycle=v", "cycle=w", "cycle=full", "cycle=none"],
    ["smoother=jacobi", "smoother=gauss-seidel", "smoother=red-black"],
    ["krylov=none&sweeps=0,2", "krylov=cg&start=random", "krylov=gmres&sweeps=2,0&levels=2"],
  ],
  multiplier: [["split=peak", "split=none&a=2&reaction=1", "projection=paper", "patch=none", "f=1&neumann=top"]],
  own: [
    ["h=1/16"],
    ["krylov=none", "krylov=cg", "krylov=gmres"],
    ["start=random", "preconditioner=sweep(A,inv(diag(A)),I/8)"],
  ],
  stokes: [
    ["eps=1/2"],
    ["coarse=corrector", "coarse=plain", "coarse=none"],
    ["subspaces=periods", "subspaces=vertices"],
  ],
  sweeps: [["ratio=2", "a=2&reaction=1", NESTED, "patch=none"]],
  two: [["h=1/16"], ["overlap=1", "overlap=2", "a=2&reaction=1"], ["mode=none", "mode=2"]],
  upscaling: [["k=1", "a=1+x"]],
  waves: [
    ["h=1/16&k=5"],
    ["transmission=dirichlet", "transmission=impedance&overlap=1"],
    ["coarse=none&krylov=none", "coarse=grid&a=2", "coarse=nicolaides&excitation=plane"],
  ],
};

function variantsOf(method) {
  const { family, keys } = describeScenario(`method=${method}`);
  const known = (edits) => edits.split("&").filter((edit) => keys.includes(edit.split("=")[0]));
  const combine = (queries, choices) =>
    queries.flatMap((query) => choices.map((edits) => [query, ...known(edits)].join("&")));
  const queries = new Set(CHOICES[family].reduce(combine, [`method=${method}`]));
  if (method === "optimized-schwarz") queries.add(`method=${method}&overlap=0`);
  if (method === "block-jacobi") queries.delete(`method=${method}&h=1/16&coarse=geneo`);
  return [...queries];
}

const METHODS = allMethods();
const VARIANTS = METHODS.flatMap(variantsOf);

function linesOf(query) {
  const description = describeScenario(query);
  assert.deepEqual(description.faults, [], query);
  return algorithmOf(description).parts.flatMap((part) => part.lines);
}

/** For each frame of a run's first three iterations, its stage and the numbers of the lit lines. */
function played(query) {
  const [lines, run] = [linesOf(query), new LiveRun()];
  run.load(`${query}&maxIterations=3`);
  run.prepare(LONG);
  run.advance(LONG);
  const statusAt = (frame) => run.status(frame, 0.4, 0.4, "");
  const frames = Array.from({ length: statusAt(0).frames }, (_, frame) => statusAt(frame));
  run.free();
  return frames.map((status) => [status.equation, lines.flatMap((line, i) => (isLit(line, status) ? [i + 1] : []))]);
}

const litLines = (query, count) =>
  played(query)
    .slice(0, count)
    .map(([, lit]) => lit.join(""))
    .join(" ");
const textOf = (query) =>
  linesOf(query)
    .map(({ text }) => text)
    .join("\n");

test("every method and variant has five to eight lines, with set-up first and then lines that repeat", () => {
  assert.ok(METHODS.length >= 32, METHODS.join());
  for (const query of VARIANTS) {
    const count = linesOf(query).length;
    assert.ok(count >= 5 && count <= 8, `${query}: ${count}`);
    assert.match(
      algorithmOf(describeScenario(query))
        .parts.map(({ kind }) => kind)
        .join(),
      /^set-up(,repeated)+$/,
    );
  }
});

test("all TeX typesets, and none is left among the words", () => {
  const seen = new Set();
  for (const query of VARIANTS) {
    const { parts, macros } = algorithmOf(describeScenario(query));
    for (const { text } of parts.flatMap((part) => part.lines)) {
      const subject = text + JSON.stringify(macros);
      if (seen.has(subject)) continue;
      seen.add(subject);
      for (const piece of piecesOf(text)) {
        if (typeof piece === "string") assert.doesNotMatch(piece, /[$\\{}_^]/, query);
        for (const tex of piece.formulas ?? [])
          temml.renderToString(tex, { macros: { ...macros }, throwOnError: true });
      }
    }
  }
});

test("the variants reach every sentence of the catalogue", () => {
  const shown = VARIANTS.flatMap((query) => algorithmOf(describeScenario(query)).parts)
    .flatMap(({ heading, lines }) => [heading, ...lines.map(({ text }) => text)])
    .join("\n");
  const isShown = (text) => text.split("{count}").every((piece) => shown.includes(piece));
  const missing = Object.entries(readJson("words/en/algorithms.json")).filter(
    ([id, text]) => !id.endsWith(".one") && !isShown(text),
  );
  assert.deepEqual(
    missing.map(([id]) => id),
    ["algorithm.name"],
  );
});

test("every stage of every method lights a line", () => {
  const stages = new Set();
  for (const query of VARIANTS) {
    for (const [stage, lit] of played(query)) {
      assert.ok(lit.length > 0, `${query}: ${stage}`);
      stages.add(stage);
    }
  }
  const equations = readJson("www/equations.json");
  assert.deepEqual([...stages].toSorted(), Object.keys(equations).toSorted());
});

test("the light follows the order in which the solver works", () => {
  assert.equal(litLines("method=alternating-schwarz", 4), "4 5 4 5");
  assert.equal(litLines("method=additive-schwarz", 2), "4 5678");
  assert.equal(litLines("method=p3-m1", 4), "34 56 47 56");
  assert.equal(litLines("method=patch-cg", 4), "3 3 46 56");
  assert.equal(litLines("method=lod", 2), "7 8");
  assert.equal(litLines("method=dg-upscaling", 3), "5 6 7");
  // Smoothing before and after the coarse correction is one stage, but two lines.
  const threeLevels = "method=multigrid&h=1/8";
  assert.equal(litLines(threeLevels, 11), "2 4 5 4 5 6 7 8 7 8 3");
  assert.equal(litLines(`${threeLevels}&cycle=w`, 16), "2 4 5 4 5 6 7 8 4 5 6 7 8 7 8 3");
  assert.equal(litLines(`${threeLevels}&cycle=w&sweeps=0,1`, 13), "2 5 5 6 7 8 5 6 7 8 7 8 3");
});

test("the lines follow the settings", () => {
  const cases = [
    ["method=additive-schwarz", "coarse=none", /z_0/],
    ["method=additive-schwarz&coarse=geneo", "coarse=nicolaides", /eigenproblem/],
    ["method=restricted-schwarz&krylov=gmres", "krylov=none", /GMRES/],
    ["method=bddc&weights=coefficient", "weights=half", /share of the diagonal/],
    ["method=own&krylov=cg", "krylov=none", /conjugate gradients/],
    ["method=multigrid&cycle=w", "cycle=v", /two cycles/],
    ["method=multigrid&smoother=red-black&krylov=cg", "krylov=none", /opposite order/],
    ["method=lod&layers=2", "layers=1", /2 layers/],
    ["method=msfem&oversampling=1", "oversampling=0", /1 ring /],
    ["method=p3-m1", "method=p1-m1", /Green/],
    ["method=p3-m1", "f=1", /without the peak/],
  ];
  for (const [query, edit, words] of cases) {
    const edited = new URLSearchParams(query);
    edited.set(...edit.split("="));
    assert.match(textOf(query), words, query);
    assert.doesNotMatch(textOf(String(edited)), words, `${query} with ${edit}`);
  }
});
