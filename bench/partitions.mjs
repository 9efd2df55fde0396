// The automatic partition against METIS's, on the same dual graphs.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/shell.mjs";
import { ensurePython } from "../scripts/toolchain.mjs";

const PARTS = [2, 3, 7, 16, 64, 256];
/** The most that the largest part may have for the mean, and the cut for METIS's. */
const [BALANCE, CUT] = [1.05, 1.25];

/** @param {string} name */
const meshFile = (name) => readFileSync(join(root, "tests/data/meshes", name), "utf8");

/** @returns {Record<string, Record<string, string>>} */
const meshes = () => ({
  "Square, 32 × 32": { h: "1/32" },
  "Square, 160 × 160": { h: "1/160" },
  "Square, 512 × 512": { h: "1/512" },
  "Rectangle, 220 × 60": { domain: "rectangle", width: "11/3", h: "1/60" },
  "Strip, 512 × 8": { domain: "rectangle", width: "64", h: "1/8" },
  "L-shape": { domain: "l-shape", h: "1/32" },
  "A mesh with a hole": { meshFile: meshFile("hole-4.1.msh"), h: "1/32" },
  "Two bodies": { meshFile: meshFile("unmerged-halves.msh"), h: "1/32" },
});

/**
 * Both partitions' largest parts for the mean, the ratio of their cuts, and whether Patchlab's meets its targets.
 * @param {string} python
 * @param {Record<string, string>} keys
 * @param {number} parts
 */
async function compare(python, keys, parts) {
  const { solve } = await import("../dist/patchlab.js");
  const scenario = {
    method: "restricted-schwarz",
    krylov: "gmres",
    overlap: 0,
    coarse: "none",
    parts,
    maxIterations: 1,
    ...keys,
  };
  const { partition, solution } = await solve(scenario, { solution: true });
  if (!partition || !solution) throw new Error("The report lacks its partition or its mesh.");
  const input = JSON.stringify({ triangles: solution.triangles, parts });
  const printed = execFileSync(python, [join(root, "bench/metis_cut.py")], { input, encoding: "utf8" });
  const [metisCut = 0, metisLargest = 0] = printed.split(" ").map(Number);
  const [mean, cut] = [solution.triangles.length / parts, partition.cutEdges];
  const largest = Math.round(partition.balance * mean);
  return {
    triangles: solution.triangles.length,
    balance: largest / mean,
    metisBalance: metisLargest / mean,
    ratio: cut === metisCut ? 1 : cut / metisCut,
    isMet:
      partition.subdomains === parts && largest <= Math.max(BALANCE * mean, Math.ceil(mean)) && cut <= CUT * metisCut,
  };
}

export async function partitions() {
  const python = ensurePython("metis", ["numpy", "pymetis==2025.2.2"]);
  const cuts = PARTS.map((parts) => `cut / METIS's, ${parts} parts`);
  /** @type {(string | number)[][]} */
  const rows = [["Mesh", "triangles", "worst balance", "METIS's", ...cuts, "misses a target at"]];
  for (const [label, keys] of Object.entries(meshes())) {
    /** @type {Awaited<ReturnType<typeof compare>>[]} */
    const results = [];
    for (const parts of PARTS) results.push(await compare(python, keys, parts));
    const worst = [results.map((result) => result.balance), results.map((result) => result.metisBalance)];
    rows.push([
      label,
      results[0]?.triangles ?? 0,
      ...worst.map((balances) => Math.max(...balances).toFixed(3)),
      ...results.map((result) => result.ratio.toFixed(2)),
      PARTS.filter((_, i) => !results[i]?.isMet).join(", "),
    ]);
  }
  return rows;
}
