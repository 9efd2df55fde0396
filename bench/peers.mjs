// From a scenario to its solution: wasm in Chromium, the same code native, and the peers.

import { ensureProgram, ensurePython } from "../scripts/toolchain.mjs";
import { bestTimes, inWasm, numbersFrom, round, TRIES, timed } from "./timing.mjs";

/** @typedef {import("@playwright/test").Browser} Browser */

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

const PLAIN = "method=patch&domain=unit-square&f=1&patch=none&H=1/512&quadrature=paper";

export const peersPython = () => ensurePython("peers", ["scikit-fem", "ngsolve", "pyamg"]);

/**
 * In MB: the most that a program holds, less what it holds for a tiny problem.
 * @param {(size: number) => string[]} command
 * @param {number} size
 * @param {number} tiny
 */
function memoryOf(command, size, tiny) {
  const [full = 0, idle = 0] = [size, tiny].map((n) => numbersFrom([peersPython(), "../peak.py", ...command(n)])[0]);
  return (full - idle) / 1e6;
}

/** @param {Browser} browser */
export async function againstPeers(browser) {
  const freefem = ensureProgram("FREEFEM", ["FreeFem++-nw"], ["freefem++", "libfreefem++"]);
  const names = ["wasm", "FreeFEM", "scikit-fem"];
  /** @type {(string | number)[][]} */
  const rows = [["Case", ...names, "native", "faster peer / wasm", ...names.map((name) => `${name}, MB`)]];
  for (const [label, scenario, script, size] of CASES) {
    const inFreefem = (n = size) => [freefem, "-v", "0", `${script}.edp`, String(n)];
    const inPython = (n = size, tries = 1) => [peersPython(), "../peer.py", script, String(n), String(tries)];
    const contenders = [
      () => inWasm(browser, scenario, TRIES),
      () => Array.from({ length: TRIES }, () => timed(inFreefem())).reduce((a, b) => (a.time < b.time ? a : b)),
      () => timed(inPython(size, TRIES)),
      () => timed(["cargo", "bench", "--quiet", "--locked", "--bench", "native", "--", scenario, String(TRIES)]),
    ];
    // The peers differ in their quadrature points and their unstructured grids, but by much less than this.
    const times = await bestTimes(contenders, 1e-4);
    const [wasm = 0, ...peers] = times.slice(0, names.length);
    const memories = [inFreefem, inPython].map((command) => memoryOf(command, size, script === "harmonic" ? 10 : 8));
    const { memory } = await inWasm(browser, scenario, 0);
    rows.push([label, ...[...times, Math.min(...peers) / wasm, memory / 1e6, ...memories].map(round)]);
  }
  return rows;
}

/**
 * Against programs that do the least that the answer needs, and against a run without analysis.
 * @param {Browser} browser
 */
export async function limits(browser) {
  /** @type {(string | number)[][]} */
  const rows = [["Case", "Against", "wasm, ms", "other", "wasm / other", "wasm, MB", "other, MB"]];
  for (const [solver, peer] of Object.entries({ direct: "transform", cholesky: "ngsolve" })) {
    const command = (n = 512, tries = 1) => [peersPython(), "../limit.py", peer, String(n), String(tries)];
    const scenario = `${PLAIN}&solver=${solver}`;
    const contenders = [() => inWasm(browser, scenario, TRIES), () => timed(command(512, TRIES))];
    const [wasm = 0, other = 0] = await bestTimes(contenders, 1e-9);
    const memories = [(await inWasm(browser, scenario, 0)).memory / 1e6, memoryOf(command, 512, 8)];
    rows.push([`Plain, \`solver=${solver}\``, peer, ...[wasm, other, wasm / other, ...memories].map(round)]);
  }
  const contenders = [true, false].map((analyses) => () => inWasm(browser, "H=1/32", TRIES, analyses));
  const [full = 0, bare = 0] = await bestTimes(contenders, 0);
  rows.push(["`H=1/32` with errors and spectrum", "without", ...[full, bare, full / bare].map(round), "", ""]);
  for (const scenario of ["H=1/356", "method=harmonic&H=1/356"]) {
    const { unknowns, time, memory } = await inWasm(browser, scenario, 0);
    rows.push([`\`${scenario}\`, ${unknowns} unknowns`, "", round(time), "", "", round(memory / 1e6), ""]);
  }
  return rows;
}
