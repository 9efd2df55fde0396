// From a scenario to its solution: wasm in Chromium, the same code native, and the peers.

import { ensureProgram, ensurePython } from "../scripts/toolchain.mjs";
import { bestTimes, inWasm, REPEATS, round, timed } from "./timing.mjs";

/** @typedef {import("@playwright/test").Browser} Browser */
/** @typedef {import("./timing.mjs").Timing} Timing */

const PAPER = "split=none&quadrature=paper";
const CONFORMING = "H=1/40&mesh=conforming&patch=-0.2,0.2,-0.2,0.2&cells=92&eps=0.3&eta=20&quadrature=paper";

/** @type {[label: string, scenario: string, script: string, size: number][]} */
const CASES = [
  ["P3-M1, H = 1/32", `H=1/32&${PAPER}`, "multiplier", 32],
  ["P3-M1, H = 1/64", `H=1/64&${PAPER}`, "multiplier", 64],
  ["Algorithm 2, H = 1/40", `method=harmonic&${CONFORMING}`, "harmonic", 40],
  ["Uzawa, h = 1/128", "method=uzawa&h=1/128", "uzawa", 128],
  ["P1 on 256²", `H=1/128&patch=none&${PAPER}`, "plain", 256],
  ["P1 on 512²", `H=1/256&patch=none&${PAPER}`, "plain", 512],
];

/** @param {Browser} browser */
export async function againstPeers(browser) {
  const freefem = ensureProgram("FREEFEM", ["FreeFem++-nw"], ["freefem++", "libfreefem++"]);
  const python = ensurePython("peers", ["scikit-fem", "shapely"]);
  /** @type {(string | number)[][]} */
  const rows = [
    ["Case", "wasm, ms", "native", "FreeFEM", "scikit-fem", "faster peer / wasm", "wasm / native", "wasm, MB"],
  ];
  for (const [label, scenario, script, size] of CASES) {
    /** @type {((repeats: number) => Timing)[]} */
    const others = [
      () => timed("cargo", ["bench", "--quiet", "--locked", "--bench", "native", "--", scenario]),
      () => timed(freefem, ["-v", "0", `${script}.edp`, String(size)]),
      (repeats) => timed(python, ["../peer.py", script, String(size), String(repeats)]),
    ];
    // The peers differ in their quadrature points and their unstructured grids, but by much less than this.
    const { energy, memory } = await inWasm(browser, scenario, 1);
    const first = others.map((other) => other(1));
    if (!first.every((answer) => Math.abs(answer.energy / energy - 1) < 1e-4)) {
      throw new Error(`${label}: the energies disagree: ${energy}, ${first.map((answer) => answer.energy).join(", ")}`);
    }
    const [wasm = 0, native = 0, ...peers] = await bestTimes([
      () => inWasm(browser, scenario, REPEATS),
      // A run of seconds needs no repeats to warm up.
      ...others.map((other, i) => () => other((first[i]?.time ?? 0) > 2000 ? 1 : REPEATS)),
    ]);
    const ratios = [Math.min(...peers) / wasm, wasm / native];
    rows.push([label, ...[wasm, native, ...peers, ...ratios, memory / 1e6].map(round)]);
  }
  return rows;
}
