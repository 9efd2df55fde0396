// How long the page takes to read a file, and to refuse one that is past a limit.

import { IDLE, open } from "./page.mjs";

/**
 * A Gmsh file of a square with about so many triangles. With `grading`, they crowd towards its middle.
 * @param {number} triangles
 * @param {number} grading
 */
function gmsh(triangles, grading) {
  const n = Math.floor(Math.sqrt(triangles / 2));
  const nodes = Array.from({ length: (n + 1) ** 2 }, (_, i) => {
    const [x, y] = [(2 * (i % (n + 1))) / n - 1, (2 * Math.floor(i / (n + 1))) / n - 1];
    const scale = Math.max(Math.abs(x), Math.abs(y)) ** grading;
    return `${i + 1} ${(x * scale).toPrecision(12)} ${(y * scale).toPrecision(12)} 0`;
  });
  const elements = Array.from({ length: 2 * n * n }, (_, i) => {
    const first = (i >> 1) + Math.floor(i / (2 * n)) + 1;
    return `${i + 1} 2 0 ${first} ${first + n + 2} ${first + (i % 2 ? 1 : n + 1)}`;
  });
  const section = (/** @type {string} */ name, /** @type {string[]} */ lines) =>
    `$${name}\n${lines.length}\n${lines.join("\n")}\n$End${name}\n`;
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section("Nodes", nodes)}${section("Elements", elements)}`;
}

/**
 * A CSV file of values between 0.001 and 1000.
 * @param {number} columns
 * @param {number} rows
 */
function csv(columns, rows) {
  const row = (/** @type {number} */ j) =>
    Array.from({ length: columns }, (_, i) => (1000 ** Math.sin(1 + i * i + 7 * j)).toPrecision(6)).join(",");
  return Array.from({ length: rows }, (_, j) => `${row(j)}\n`).join("");
}

const STEP = "# T\n\n## S\n\n```scenario\nmethod=patch\n```\n\n";

/** @type {[string, () => string][]} */
const FILES = [
  ["A mesh of 10,000 triangles", () => gmsh(1e4, 0)],
  ["A mesh of 100,000 triangles", () => gmsh(1e5, 0)],
  ["A graded mesh of 10,000 triangles", () => gmsh(1e4, 2)],
  ["A graded mesh of 100,000 triangles", () => gmsh(1e5, 2)],
  ["A mesh of 380,000 triangles, in just under 20 MB", () => gmsh(3.8e5, 0)],
  ["A mesh of over 20 MB", () => gmsh(6e5, 0)],
  ["A table of 220 × 60 values", () => csv(220, 60)],
  ["A table of 512 × 512 values", () => csv(512, 512)],
  ["A table of 800 × 800 values", () => csv(800, 800)],
  ["A table of over 8 MB", () => csv(1200, 1200)],
  ["A PERMX block that repeats a value a billion times", () => "PERMX\n1000000000*1 /\n"],
  ["A formula of a million characters", () => JSON.stringify({ f: `${"x+".repeat(5e5)}1` })],
  ["A scenario of 100,000 keys", () => JSON.stringify({ ...Array.from({ length: 1e5 }, () => 1) })],
  ["A lesson of ten million characters", () => STEP + "$a$ ".repeat(25e5)],
];

/** @param {import("@playwright/test").Browser} browser */
export async function reading(browser) {
  /** @type {(string | number)[][]} */
  const rows = [["File", "ms", "Outcome"]];
  for (const [name, content] of FILES) {
    const tries = [];
    for (let i = 0; i < 3; i++) {
      // The patches take no table, and would only offer other methods.
      const page = await open(browser, /table|PERMX/.test(name) ? "method=additive-schwarz" : "method=patch");
      await page.locator(IDLE).waitFor();
      tries.push(
        await page.locator("patch-lab").evaluate(async (host, text) => {
          const dataTransfer = new DataTransfer();
          const file = new File([text], "file");
          // The browser stores a made file in the background, which a user's file does not wait for.
          await file.arrayBuffer();
          dataTransfer.items.add(file);
          const start = performance.now();
          host.shadowRoot?.querySelector(".lab")?.dispatchEvent(new DragEvent("drop", { dataTransfer }));
          const type = await new Promise((resolve, reject) => {
            setTimeout(() => reject(new Error("The page has neither taken nor refused the file.")), 20_000);
            for (const type of ["scenariochange", "fault"]) host.addEventListener(type, () => resolve(type));
          });
          return { time: performance.now() - start, outcome: type === "fault" ? "refused" : "read" };
        }, content()),
      );
      await page.close();
    }
    rows.push([name, Math.round(Math.min(...tries.map(({ time }) => time))), tries[0]?.outcome ?? ""]);
  }
  return rows;
}
