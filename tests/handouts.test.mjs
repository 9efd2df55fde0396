// Every table that the page exports as LaTeX, set by pdflatex on A4.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { load, solver } from "./source.mjs";

const { describeScenario } = await solver();
const { Engine } = await load("engine/engine.ts");
const { toLatex } = await load("export/latex.ts");
const { chartTable, historyTable, plainTable, sampleTable } = await load("export/tables.ts");

const END = 2 ** 31;
const SCENARIOS = [
  "parallel-schwarz",
  "feti-dp",
  "p3-m1",
  "patch-sor",
  "uzawa",
  "homogenized-schwarz",
  "stokes-schwarz",
  "lod&eps=1/6&ratio=4",
  "dg-upscaling",
  "multigrid",
  "wave-schwarz",
  "own",
];

/** What pdflatex objects to in these tables, in a document without packages. */
function complaints(tables) {
  const folder = mkdtempSync(join(tmpdir(), "patchlab-"));
  const body = tables.map((table, i) => `\\typeout{TABLE ${i}}\n${toLatex(table)}\\clearpage`).join("\n");
  writeFileSync(
    join(folder, "all.tex"),
    `\\documentclass[a4paper]{article}\n\\begin{document}\n${body}\n\\end{document}\n`,
  );
  const { status } = spawnSync(process.env.PDFLATEX, ["-interaction=batchmode", "all.tex"], { cwd: folder });
  const [, ...logs] = readFileSync(join(folder, "all.log"), "utf8").split(/^TABLE \d+$/m);
  rmSync(folder, { recursive: true });
  assert.equal(logs.length, tables.length);
  const found = logs.flatMap((log, i) =>
    (log.match(/^(!|Overfull|Missing character|LaTeX Warning: Float too large).*/gm) ?? []).map(
      (line) => `${tables[i].caption}: ${line}`,
    ),
  );
  return status === 0 || found.length > 0 ? found : ["pdflatex failed"];
}

async function tablesOf(scenario) {
  const [engine, { traces, quantities, geometry, studies, errors }] = [new Engine(), describeScenario(scenario)];
  const [[kind]] = errors;
  const focus = geometry.handles.find(({ kind }) => kind === "marker")?.start ?? [0, 0];
  const show = (changes) => engine.show({ scenario, frame: END, focus, trace: "", slice: 1e6, ...changes });
  const { status } = show({});
  const analysis = engine.analyse({ frame: END, errors: kind });
  const figures = [
    ...analysis.figures.map(([, figure]) => figure),
    analysis.convergence,
    status.trace,
    ...traces.map(({ value }) => show({ trace: value }).status.trace),
  ];
  const tables = [historyTable(status.history)];
  for (const { id, parts } of quantities) {
    const projection = { kind: "slice", vertical: false, at: 0.3 };
    const view = { quantity: id, focus, projection, window: geometry.domain, fit: false };
    const [chart] = show({
      view: {
        ...view,
        canvas: { width: 9, height: 9, unit: 1 },
        overlays: { grids: true, cuts: false, marked: false },
      },
    }).field;
    figures.push({ title: id, chart });
    for (const part of parts)
      tables.push(
        await sampleTable(part.label, geometry.domain, async (points) =>
          engine.sample({ frame: END, part: part.id, points }),
        ),
      );
  }
  for (const { name } of studies.filter(({ preset }) => !preset)) {
    engine.planStudy({ name, scenario, errors: kind });
    const { findings } = engine.continueStudy({ slice: 1e6 });
    tables.push(...findings.tables);
    figures.push(...findings.figures);
  }
  engine.dispose();
  return [...tables, ...figures.filter(Boolean).map(({ title = "", chart }) => chartTable(title, chart))];
}

for (const method of SCENARIOS) {
  test(`every table of ${method} and of its studies compiles and fits`, async () => {
    const tables = await tablesOf(`method=${method}`);
    assert.ok(tables.length > 10);
    assert.deepEqual(complaints(tables), []);
    const latex = tables.map(toLatex).join("");
    assert.deepEqual(latex.match(/\(U\+\w+\)|[1-9]\d*\.\d{7,}|0\.0*[1-9]\d{7,}/g), null);
  });
}

test("so do tables that are long, wide, wordy, empty or full of odd characters", () => {
  const odd = "𝑥 ☃ é ß ð \\ $ & # ^ _ ~ % { } [1] *a ζ Δ ≤";
  const row = (length, entry) => Array.from({ length }, (_, i) => entry(i));
  const tables = [
    plainTable(
      "long",
      ["n", "x"],
      row(100_000, (i) => [i, -Math.exp(-i / 500)]),
    ),
    plainTable(
      "wide",
      row(40, (i) => `WIDE column ${i}`),
      row(50, () => row(40, (i) => -Math.PI * 10 ** (i - 20))),
    ),
    plainTable(
      odd,
      [odd, odd],
      [
        [odd, odd],
        ["*", "[2]"],
        ["W".repeat(200), "word ".repeat(40)],
      ],
    ),
    plainTable("empty", ["a"], []),
  ];
  assert.deepEqual(complaints(tables), []);
  assert.match(toLatex(tables[0]), /One row in 650.*\$99999\$/s);
});

test("the check notices a table that does not fit", () => {
  assert.match(complaints([plainTable("W".repeat(99), ["a"], [])]).join(), /Overfull/);
});
