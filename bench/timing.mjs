// Timing a solve, in wasm or in another program.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/shell.mjs";

/** @typedef {import("@playwright/test").Browser} Browser */
/** @typedef {{ time: number, energy: number }} Timing */

export const REPEATS = 3;
const ROUNDS = 4;

/**
 * The best of several solves in a new instance. Each starts from nothing but compiled code.
 * @param {Browser} browser
 * @param {string} scenario
 * @param {number} repeats
 * @returns {Promise<Timing & { unknowns: number, memory: number }>}
 */
export async function inWasm(browser, scenario, repeats) {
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
export function timed(program, args) {
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const printed = execFileSync(program, args, { cwd: join(root, "bench/freefem"), env, encoding: "utf8" });
  const [time = Number.NaN, energy = Number.NaN] = (printed.trim().split("\n").at(-1) ?? "").split(" ").map(Number);
  return { time, energy };
}

/**
 * Each contender's best time. They take turns, so that a change in the machine's speed meets all of them.
 * @param {(() => Timing | Promise<Timing>)[]} contenders
 */
export async function bestTimes(contenders) {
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
export const round = (x) => Number(x.toPrecision(x < 100 ? 2 : 3));
