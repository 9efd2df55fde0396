// Timing a solve, in wasm or in another program.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/shell.mjs";

/** @typedef {import("@playwright/test").Browser} Browser */
/** @typedef {{ time: number, energy: number }} Timing */

/** Every contender has this many tries in each round. */
export const TRIES = 3;
const ROUNDS = 5;

/**
 * Solves in a new instance, each time from nothing but compiled code. With no `tries`, the time is that of the very first solve.
 * @param {Browser} browser
 * @param {string} scenario
 * @param {number} tries
 * @param {boolean} [analyses] Whether errors and the spectrum are computed too.
 * @returns {Promise<Timing & { unknowns: number, memory: number }>}
 */
export async function inWasm(browser, scenario, tries, analyses = false) {
  const page = await browser.newPage();
  const [bindings, wasm] = ["patchlab.js", "patchlab_bg.wasm"].map((file) =>
    readFileSync(join(root, "pkg", file), "base64"),
  );
  const measured = await page.evaluate(
    async (given) => {
      const module = await import(`data:text/javascript;base64,${given.bindings}`);
      await module.default({ module_or_path: Uint8Array.from(atob(given.wasm ?? ""), (c) => c.charCodeAt(0)) });
      const [before, begun] = [module.memoryUsed(), performance.now()];
      const solve = () => {
        const start = performance.now();
        const { energy, unknowns } = module.solve(given.scenario, false, given.analyses, false, false);
        return { time: performance.now() - start, energy, unknowns, memory: module.memoryUsed() - before };
      };
      const first = solve();
      if (given.tries === 0) return first;
      // The browser takes up to a second to replace its first, slow compilation of the module. These runs do not count.
      while (performance.now() - begun < 1000) solve();
      return { ...first, time: Math.min(...Array.from({ length: given.tries }, () => solve().time)) };
    },
    { bindings, wasm, scenario, tries, analyses },
  );
  await page.close();
  return measured;
}

/**
 * @param {string[]} command
 * @returns {number[]} Those in its last line.
 */
export function numbersFrom([program = "", ...args]) {
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const printed = execFileSync(program, args, { cwd: join(root, "bench/freefem"), env, encoding: "utf8" });
  return (printed.trim().split("\n").at(-1) ?? "").split(" ").map(Number);
}

/**
 * Runs a program that prints a time and an energy.
 * @param {string[]} command
 * @returns {Timing}
 */
export function timed(command) {
  const [time = Number.NaN, energy = Number.NaN] = numbersFrom(command);
  return { time, energy };
}

/**
 * Each contender's best time, once all agree on the energy to within a share of it. They take turns, so that a change in the machine's speed meets all of them.
 * @param {(() => Timing | Promise<Timing>)[]} contenders
 * @param {number} [agreement]
 * @param {number} [rounds]
 */
export async function bestTimes(contenders, agreement = Number.POSITIVE_INFINITY, rounds = ROUNDS) {
  const best = contenders.map(() => Number.POSITIVE_INFINITY);
  for (let turn = 0; turn < rounds; turn++) {
    let first;
    for (const [i, contender] of contenders.entries()) {
      const { time, energy } = await contender();
      first ??= energy;
      if (!(Math.abs(energy / first - 1) <= agreement))
        throw new Error(`The energies ${first} and ${energy} disagree.`);
      best[i] = Math.min(best[i] ?? time, time);
    }
  }
  return best;
}

/** @param {number} x */
export const round = (x) => Number(x.toPrecision(x < 100 ? 2 : 3));
