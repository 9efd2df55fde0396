// Flow through a layer of rock that a table gives, with GenEO and with LOD, and the same on a grid with nine times the cells.

import { readFileSync } from "node:fs";
import { bestTimes, inWasm, round } from "./timing.mjs";

const [COLUMNS, ROWS] = [220, 60];

/** A layer with winding bands and rough cells, whose values span six decades. `ROCK_TABLE` names a file to use instead. */
function layer() {
  if (process.env.ROCK_TABLE) return readFileSync(process.env.ROCK_TABLE, "utf8");
  let seed = 1;
  /** @type {(i: number, j: number) => string} */
  const value = (i, j) => {
    seed = (seed * 48271) % 2147483647;
    const isChannel = Math.sin(j / 2.5 + 2 * Math.sin(i / 11 + j / 9) + Math.sin(i / 4.3)) > 0.5;
    return (10 ** ((isChannel ? 2 : -2) + (2 * seed) / 2147483647)).toPrecision(4);
  };
  const row = (/** @type {number} */ j) => Array.from({ length: COLUMNS }, (_, i) => value(i, j)).join(",");
  return Array.from({ length: ROWS }, (_, j) => row(j)).join("\n");
}

/**
 * Each method's keys with `times` grid cells along a cell of the table. Subdomains and coarse cells keep their numbers of cells.
 * @type {Record<string, (times: number) => Record<string, string>>}
 */
const METHODS = {
  GenEO: (times) => ({ method: "additive-schwarz", coarse: "geneo", layout: `${11 * times}x${3 * times}` }),
  "LOD, 1 layer": (times) => ({ method: "lod", H: `1/${6 * times}`, layers: "1" }),
  "LOD, 2 layers": (times) => ({ method: "lod", H: `1/${12 * times}`, layers: "2" }),
};

/** @param {import("@playwright/test").Browser} browser */
export async function rock(browser) {
  const problem = { table: layer(), domain: "rectangle", width: "11/3", f: "0", g: "1-3x/11", neumann: "top,bottom" };
  /** @type {(string | number)[][]} */
  const rows = [["Method", "first solve, ms", "ms", "MB", "× cells", "× time", "× memory"]];
  for (const [label, keys] of Object.entries(METHODS)) {
    const [few = "", many = ""] = [1, 3].map((times) =>
      JSON.stringify({ ...problem, ...keys(times), h: `1/${ROWS * times}` }),
    );
    const [small, large] = [await inWasm(browser, few, 0), await inWasm(browser, many, 0)];
    // The large solves take seconds, so each round has one try.
    const [short = 0, long = 0] = await bestTimes([few, many].map((scenario) => () => inWasm(browser, scenario, 1)));
    const figures = [small.time, short, small.memory / 1e6, 9, long / short, large.memory / small.memory];
    rows.push([label, ...figures.map(round)]);
  }
  return rows;
}
