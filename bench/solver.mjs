// From a scenario to its solution: wasm in Chromium, the same code native, and the peers.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/shell.mjs";
import { ensureProgram, ensurePython } from "../scripts/toolchain.mjs";

/** @typedef {import("@playwright/test").Browser} Browser */
/** @typedef {{ time: number, energy: number }} Timing */

const REPEATS = 3;
const ROUNDS = 4;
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

/** Each with about ten times the unknowns of the one before it. */
const PAIRS = [
  ["Subdomains", "method=additive-schwarz&layout=5x5&h=1/160", "method=additive-schwarz&layout=16x16&h=1/512"],
  ["Patches", "H=1/64", "H=1/200"],
  ["Interfaces", "method=uzawa&h=1/96", "method=uzawa&h=1/300"],
  ["Stokes flow", "method=stokes-schwarz&ratio=8&eps=1/12", "method=stokes-schwarz&ratio=8&eps=1/38"],
  ["Diffusion", "method=homogenized-schwarz&ratio=16&eps=1/12", "method=homogenized-schwarz&ratio=16&eps=1/38"],
  ["Upscaling", "method=dg-upscaling&ratio=8&H=1/16", "method=dg-upscaling&ratio=8&H=1/51"],
];

/**
 * The best of several solves in a new instance. Each starts from nothing but compiled code.
 * @param {Browser} browser
 * @param {string} scenario
 * @param {number} repeats
 * @returns {Promise<Timing & { unknowns: number, memory: number }>}
 */
async function inWasm(browser, scenario, repeats) {
  const page = await browser.newPage();
  const [bindings, wasm] = ["patchlab.js", "patchlab_bg.wasm"].map((file) =>
    readFileSync(join(root, "pkg", file), "base64"),
  );
  const measured = await page.evaluate(
    async (given) => {
      const module = await import(`data:text/javascript;base64,${given.bindings}`);
      await module.default({ module_or_path: Uint8Array.from(atob(given.wasm ?? ""), (c) => c.charCodeAt(0)) });
      const before = module.memoryUsed();
      const runs = [];
      const begun = performance.now();
      // The browser takes up to a second to replace its first, slow compilation of the module.
      while (runs.length < given.repeats || (given.repeats > 1 && performance.now() - begun < 1000)) {
        const start = performance.now();
        const { energy, unknowns } = module.solve(given.scenario, false, false, false, false);
        runs.push({ time: performance.now() - start, energy, unknowns, memory: module.memoryUsed() - before });
      }
      return {
        energy: Number.NaN,
        unknowns: 0,
        memory: 0,
        ...runs[0],
        time: Math.min(...runs.map(({ time }) => time)),
      };
    },
    { bindings, wasm, scenario, repeats },
  );
  await page.close();
  return measured;
}

/**
 * Runs a program that prints a time and an energy.
 * @param {string} program
 * @param {string[]} args
 * @returns {Timing}
 */
function timed(program, args) {
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const printed = execFileSync(program, args, { cwd: join(root, "bench/freefem"), env, encoding: "utf8" });
  const [time = Number.NaN, energy = Number.NaN] = (printed.trim().split("\n").at(-1) ?? "").split(" ").map(Number);
  return { time, energy };
}

/**
 * Each contender's best time. They take turns, so that a change in the machine's speed meets all of them.
 * @param {(() => Timing | Promise<Timing>)[]} contenders
 */
async function bestTimes(contenders) {
  const best = contenders.map(() => Number.POSITIVE_INFINITY);
  for (let turn = 0; turn < ROUNDS; turn++) {
    for (const [i, contender] of contenders.entries()) {
      const { time } = await contender();
      best[i] = Math.min(best[i] ?? time, time);
    }
  }
  return best;
}

/** @param {number} x */
const round = (x) => Number(x.toPrecision(x < 100 ? 2 : 3));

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

/** @param {Browser} browser */
export async function scaling(browser) {
  /** @type {(string | number)[][]} */
  const rows = [["Laboratory", "unknowns", "ms", "MB", "× unknowns", "× time", "× memory"]];
  for (const [label = "", few = "", many = ""] of PAIRS) {
    const [small, large] = [await inWasm(browser, few, 1), await inWasm(browser, many, 1)];
    const [short = 0, long = 0] = await bestTimes(
      [few, many].map((scenario) => () => inWasm(browser, scenario, REPEATS)),
    );
    const ratios = [large.unknowns / small.unknowns, long / short, large.memory / small.memory];
    rows.push([label, large.unknowns, ...[long, large.memory / 1e6, ...ratios].map(round)]);
  }
  return rows;
}

/**
 * The defaults from a cold start, and then ten times the coarse cells at H/h = 8, where no two local problems are alike.
 * @param {Browser} browser
 */
export async function bases(browser) {
  /** @type {(string | number)[][]} */
  const rows = [["Method", "defaults, ms", "51² cells, ms", "MB", "× cells", "× time", "× memory"]];
  for (const method of ["coarse-fem", "msfem", "lod"]) {
    const { time } = await inWasm(browser, `method=${method}`, 1);
    const [few = "", many = ""] = [16, 51].map((n) => `method=${method}&medium=random&H=1/${n}&eps=1/${2 * n}&ratio=4`);
    const [small, large] = [await inWasm(browser, few, 1), await inWasm(browser, many, 1)];
    const [short = 0, long = 0] = await bestTimes([few, many].map((scenario) => () => inWasm(browser, scenario, 2)));
    const ratios = [(51 / 16) ** 2, long / short, large.memory / small.memory];
    rows.push([method, ...[time, long, large.memory / 1e6, ...ratios].map(round)]);
  }
  return rows;
}
