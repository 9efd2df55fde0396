// dist/patchlab.js in Node.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { resolve, sep } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { decompress } from "fzstd";
import { solve } from "../dist/patchlab.js";

test("solve gives the published figures", async () => {
  const report = await solve("method=p3-m1&H=1/16&split=none&quadrature=paper", { reference: true });
  assert.equal(report.converged, true);
  assert.equal(report.iterations, 6);
  assert.equal(report.history.length, 7);
  assert.ok(Math.abs(report.errors.reference.l2 / 1.79e-3 - 1) < 0.02);
});

test("an object, JSON and a query are the same scenario", async () => {
  const object = { method: "harmonic", H: "1/10", eps: 0.3, patch: [[-0.3, 0.3, -0.2, 0.25]], tol: undefined };
  const report = await solve(object);
  assert.equal(report.scenario, "method=harmonic&H=1/10&eps=0.3&patch=-0.3,0.3,-0.2,0.25");
  assert.deepEqual(await solve(report.scenario), report);
  assert.deepEqual(await solve(JSON.stringify(object)), report);
  assert.deepEqual(JSON.parse(JSON.stringify(report)), report);
});

test("what does not apply is absent", async () => {
  const report = await solve({ method: "p3-m2" });
  assert.deepEqual(Object.keys(report.errors), ["exact", "nodal"]);
  assert.equal("spectralRadius" in report, false);
});

test("a bad value rejects with an Error that names key, cause and range", async () => {
  await assert.rejects(solve({ eps: Number.NaN }), (error) => {
    assert.ok(error instanceof Error);
    assert.equal(error.message, "eps: “NaN” is not a number; use a number from 0.01 to 2");
    return true;
  });
  await assert.rejects(solve(7), /query string or an object/);
  await assert.rejects(
    solve("method=patch&patch=0,0.01,0,0.01&cells=20", { reference: true }),
    /reference solution needs/,
  );
  assert.equal((await solve()).converged, true);
});

test("the page stays within 1,800 kB gzipped", () => {
  assert.ok(gzipSync(readFileSync(new URL("../dist/index.html", import.meta.url))).length < 1.8e6);
});

test("solve takes a mesh as bytes or as text", async () => {
  const bytes = readFileSync(new URL("data/meshes/frame.msh", import.meta.url));
  const report = await solve({ meshFile: bytes, H: 0.25 });
  assert.equal(report.unknowns, 11 * 11 - 5 * 5);
  assert.deepEqual(await solve({ mesh: bytes.toString(), H: 0.25 }), report);
});

test("the solution and the matrices come on request, as plain arrays", async () => {
  const report = await solve("H=1/4&eta=0&patch=none", { solution: true, matrices: true });
  const { x, y, triangles, values } = report.solution;
  assert.deepEqual([x.length, y.length, values.length, triangles.length], [81, 81, 81, 128]);
  assert.ok(Math.abs(values[x.findIndex((_, i) => x[i] === 0 && y[i] === 0)] - 1) < 0.02);
  assert.deepEqual(report.matrices["coarse-stiffness"].shape, [49, 49]);
  assert.deepEqual(JSON.parse(JSON.stringify(report)), report);
  assert.ok(!("solution" in (await solve())));
});

test("a method on subdomains gives its load, nodes, coarse basis, restrictions and weights", async () => {
  const { matrices } = await solve("method=additive-schwarz&layout=2x1&h=1/4&overlap=1", { matrices: true });
  assert.deepEqual(Object.keys(matrices), ["D1", "D2", "R1", "R2", "Z", "load", "nodes", "stiffness"]);
  for (const matrix of Object.values(matrices))
    assert.deepEqual(Object.keys(matrix), ["shape", "rows", "columns", "values"]);
  const { load, nodes, R1, D1 } = matrices;
  assert.deepEqual(
    [load.shape, nodes.shape, R1.shape],
    [
      [9, 1],
      [9, 2],
      [6, 9],
    ],
  );
  assert.ok(load.values.every((value) => Math.abs(value - 1 / 16) < 1e-15));
  assert.deepEqual(nodes.values.slice(0, 8), [0.25, 0.25, 0.5, 0.25, 0.75, 0.25, 0.25, 0.5]);
  assert.deepEqual(R1.columns, [0, 1, 3, 4, 6, 7]);
  assert.deepEqual(D1.values, [1, 0.5, 1, 0.5, 1, 0.5]);
});

test("the bundle has the notices of its crates and packages, and no folder of the machine that built it", () => {
  for (const file of ["patchlab.js", "index.html"]) {
    const text = readFileSync(new URL(`../dist/${file}`, import.meta.url), "utf8");
    for (const part of [
      "faer",
      "nalgebra",
      "spade",
      "plotters",
      "wasm-bindgen",
      "temml",
      "fflate",
      "lit-html",
      "@preact/signals-core",
    ])
      assert.match(text, new RegExp(`^${part} [\\d.]+ \\(.*(MIT|Apache|BSD)`, "m"));
    assert.match(
      text,
      /Permission is hereby granted.*TERMS AND CONDITIONS|TERMS AND CONDITIONS.*Permission is hereby granted/s,
    );
    const wasm = Buffer.from(decompress(Buffer.from(/"(KLUv[\w+/=]+)"/.exec(text)[1], "base64"))).toString("latin1");
    assert.match(wasm, /crates[\\/]faer-/);
    const folders = [homedir(), fileURLToPath(new URL("..", import.meta.url))].map((path) => resolve(path) + sep);
    for (const folder of [...folders, ".cargo", ".rustup", "registry/src"])
      assert.ok(!(text + wasm).includes(folder), folder);
  }
});
