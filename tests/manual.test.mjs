// The manual's worked examples, its JavaScript and its figures, and the reading of its links.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";
import { solve } from "../dist/patchlab.js";
import { anchorsOf, Links } from "../scripts/manual/links.mjs";
import { blocksIn, figuresIn, readExample, readManual, readPage } from "../scripts/manual/pages.mjs";
import { renderPage } from "../scripts/manual/render.mjs";
import { root } from "../scripts/shell.mjs";
import { load, solver } from "./source.mjs";

const { describeScenario } = await solver();
const { lookUp } = await load("lessons/format/lesson.ts");
const { formatReading } = await load("lessons/readings.ts");
const { readLink } = await load("state/links.ts");
const pages = [readPage("README.md"), ...readManual()];

/** A reader's project, in which both "patchlab" and "./dist/patchlab.js" can be imported. */
const project = mkdtempSync(join(tmpdir(), "patchlab-"));
mkdirSync(join(project, "node_modules"));
symlinkSync(root, join(project, "node_modules/patchlab"), "junction");
symlinkSync(join(root, "dist"), join(project, "dist"), "junction");
after(() => rmSync(project, { recursive: true }));

function scenarioOf(query) {
  const { scenario, faults } = readLink(query);
  assert.deepEqual(faults, []);
  return scenario;
}

for (const page of pages) {
  for (const { query, readings } of blocksIn(page, "example").map(readExample)) {
    test(`${page.path} quotes the report of ${query}`, async () => {
      const reference = readings.some(({ field }) => field.includes("reference"));
      const report = await solve(scenarioOf(query), { reference });
      const computed = readings.map(({ field }) => {
        const value = lookUp(report, field);
        return { field, value: typeof value === "number" ? formatReading(field, value) : String(value) };
      });
      assert.deepEqual(readings, computed);
    });
  }

  for (const [index, code] of blocksIn(page, "js").entries()) {
    test(`${page.path} has JavaScript that runs, in block ${index + 1}`, async () => {
      writeFileSync(join(project, "example.mjs"), code);
      await promisify(execFile)(process.execPath, ["example.mjs"], { cwd: project, timeout: 120_000 });
    });
  }

  for (const { path, query } of figuresIn(page)) {
    test(`${page.path} has the picture ${path}, with a query that the page accepts`, () => {
      assert.ok(existsSync(join(root, path)), "Make the picture with: npm run figures");
      assert.deepEqual(describeScenario(scenarioOf(query)).faults, []);
    });
  }
}

test("the manual has examples, JavaScript and figures to check", () => {
  for (const find of [(page) => blocksIn(page, "example"), (page) => blocksIn(page, "js"), figuresIn])
    assert.notEqual(pages.flatMap(find).length, 0);
});

test("headings get the anchors that GitHub gives them", () => {
  const page = readPage("docs/a.md", "# “Vary this”, in `a_b`\n## FETI-DP & Stokes’s ε\n## Keys\n## Keys");
  assert.deepEqual([...anchorsOf(page).values()], ["vary-this-in-a_b", "feti-dp--stokess-ε", "keys", "keys-1"]);
});

test("a link to a missing page, heading or file is a fault, and one to a source file leads to its copy", () => {
  const page = readPage("docs/a.md", "# A\n[1](a.md#a) [2](../Cargo.toml) [3](#b) [4](b.md) [5](../nothing.rs)");
  const links = new Links([page]);
  assert.match(renderPage(page, links), /"a\.html#a".*"source\/Cargo\.toml\.html"/);
  assert.deepEqual(
    links.faults.map((fault) => /links to (\S+),/.exec(fault)[1]),
    ["#b", "b.md", "../nothing.rs"],
  );
});
