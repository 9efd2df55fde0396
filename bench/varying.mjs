// A coefficient that varies, so that no sine transform applies and no two subdomains are alike.

import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "../scripts/shell.mjs";
import { peersPython } from "./peers.mjs";
import { bestTimes, inWasm, round, timed } from "./timing.mjs";

const A = "1+x^2+y";
const MULTIGRID = { method: "multigrid", krylov: "cg", a: A };
const BOXES = { layout: "16x16", h: "1/512", a: A };

/** The path of a mesh of about 50,000 triangles, which is made once. A mesh file may have 100,000 at most. */
function meshFile() {
  const path = join(root, "target/bench/square.msh");
  mkdirSync(join(root, "target/bench"), { recursive: true });
  if (!existsSync(path)) run(peersPython(), ["bench/varying.py", "mesh", path]);
  return path;
}

/** @param {import("@playwright/test").Browser} browser */
export async function varying(browser) {
  const mesh = meshFile();
  const direct = { method: "patch", patch: "none", f: "1", a: A, H: "0.0032", meshFile: readFileSync(mesh, "utf8") };
  /** @type {[label: string, scenario: object, peer: string, subject: string, target: string][]} */
  const cases = [
    ["Multigrid in CG on 512², against pyamg", { ...MULTIGRID, h: "1/512" }, "pyamg", "512", "0.33"],
    ["A direct solve on 200,000 triangles, against NGSolve", direct, "ngsolve", mesh, "0.5"],
    ["GenEO, against SciPy", { ...BOXES, method: "additive-schwarz", coarse: "geneo" }, "geneo", "512", "0.33"],
    ["BDDC, against SciPy", { ...BOXES, method: "bddc" }, "bddc", "512", "0.33"],
  ];
  /** @type {(string | number)[][]} */
  const rows = [["Case", "wasm, ms", "peer, ms", "wasm / peer", "target", "wasm, MB"]];
  for (const [label, keys, peer, subject, target] of cases) {
    const scenario = JSON.stringify(keys);
    const contenders = [
      () => inWasm(browser, scenario, 2),
      () => timed([peersPython(), "../varying.py", peer, subject, "2"]),
    ];
    const [wasm = 0, other = 0] = await bestTimes(contenders, 1e-6, 3);
    const { memory } = await inWasm(browser, scenario, 0);
    rows.push([label, ...[wasm, other, wasm / other].map(round), target, round(memory / 1e6)]);
  }
  const { time, memory } = await inWasm(browser, JSON.stringify({ ...MULTIGRID, h: "1/1024" }), 0);
  return [...rows, ["Multigrid in CG on 1024²", round(time), "", "", "200 MB", round(memory / 1e6)]];
}
