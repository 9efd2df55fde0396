// How time and memory grow with the problem.

import { bestTimes, inWasm, round, TRIES } from "./timing.mjs";

/** @typedef {import("@playwright/test").Browser} Browser */

/** Each with about ten times the unknowns of the one before it. */
const PAIRS = [
  ["Subdomains", "method=additive-schwarz&layout=5x5&h=1/160", "method=additive-schwarz&layout=16x16&h=1/512"],
  ["Patches", "H=1/64", "H=1/200"],
  ["Interfaces", "method=uzawa&h=1/96", "method=uzawa&h=1/300"],
  ["Stokes flow", "method=stokes-schwarz&ratio=8&eps=1/12", "method=stokes-schwarz&ratio=8&eps=1/38"],
  ["Diffusion", "method=homogenized-schwarz&ratio=16&eps=1/12", "method=homogenized-schwarz&ratio=16&eps=1/38"],
  ["Upscaling", "method=dg-upscaling&ratio=8&H=1/16", "method=dg-upscaling&ratio=8&H=1/51"],
];

/** @param {Browser} browser */
export async function scaling(browser) {
  /** @type {(string | number)[][]} */
  const rows = [["Laboratory", "unknowns", "ms", "MB", "× unknowns", "× time", "× memory"]];
  for (const [label = "", few = "", many = ""] of PAIRS) {
    const [small, large] = [await inWasm(browser, few, 0), await inWasm(browser, many, 0)];
    const [short = 0, long = 0] = await bestTimes(
      [few, many].map((scenario) => () => inWasm(browser, scenario, TRIES)),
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
    const { time } = await inWasm(browser, `method=${method}`, 0);
    const [few = "", many = ""] = [16, 51].map((n) => `method=${method}&medium=random&H=1/${n}&eps=1/${2 * n}&ratio=4`);
    const [small, large] = [await inWasm(browser, few, 0), await inWasm(browser, many, 0)];
    const [short = 0, long = 0] = await bestTimes(
      [few, many].map((scenario) => () => inWasm(browser, scenario, TRIES)),
    );
    const ratios = [(51 / 16) ** 2, long / short, large.memory / small.memory];
    rows.push([method, ...[time, long, large.memory / 1e6, ...ratios].map(round)]);
  }
  return rows;
}
