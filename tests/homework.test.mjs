// Variants, the check of a lesson, the editor's edits, and lessons packed into links.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { load, solver } from "./source.mjs";

const { calculate, solve } = await solver();
const { hasVariants, varied } = await load("lessons/variants.ts");
const { checkLesson } = await load("editor/check.ts");
const { appended, fenced, withNumber, withScenario } = await load("editor/edits.ts");
const { pack, unpack } = await load("lessons/packing.ts");

const HOMEWORK = readFileSync(new URL("../samples/homework.md", import.meta.url), "utf8");
const SEEDS = Array.from({ length: 200 }, (_, i) => `s${1000 + i}`);
const vary = (lines, text, variant = "") => varied(`${fenced("variants", lines)}\n${text}`, variant, calculate).trim();

function check(source, variants = [""]) {
  const run = async (scenario, reference) => {
    try {
      return solve(scenario, reference, true, false, false);
    } catch ({ key, cause }) {
      throw new Error(`${key}: ${cause}`);
    }
  };
  return checkLesson(source, variants, { solve: run, calculate });
}

test("the sample homework is sound for two hundred students, who nearly all differ", async () => {
  const { findings, lessons, numbers, tasks } = await check(HOMEWORK, SEEDS);
  assert.deepEqual([findings, numbers, tasks], [[], 3, 2]);
  assert.ok(lessons > 160, `${lessons} different lessons`);
});

test("a variant's numbers never change, whatever else is declared", () => {
  const draw = (lines) => ["ada", "17", "é"].map((variant) => vary(lines, "{{n}}", variant));
  assert.deepEqual(draw("n: 1 to 1000"), ["708", "27", "849"]);
  assert.deepEqual(draw("m: 1 | 2\nn: 1 to 1000"), draw("n: 1 to 1000"));
});

test("every value is drawn about equally often, and two names are drawn apart", () => {
  const counts = new Map();
  for (let seed = 0; seed < 2400; seed++) {
    const pair = vary("a: -0.1 to 0.2 by 0.1\nb: 1/8 | 0,1 | x y", "{{a}};{{b}}", String(seed));
    counts.set(pair, (counts.get(pair) ?? 0) + 1);
  }
  const pairs = ["-0.1", "0", "0.1", "0.2"].flatMap((a) => ["1/8", "0,1", "x y"].map((b) => `${a};${b}`));
  assert.deepEqual([...counts.keys()].sort(), pairs.sort());
  // Four standard deviations round 200.
  for (const count of counts.values()) assert.ok(Math.abs(count - 200) < 55, String(count));
});

test("a formula takes each value whole, and other braces stay", () => {
  assert.equal(vary("a = 1 - 4\nb = {{a}}^2 + 0.1 + 0.2", "{{b}} $x^{{c}}$"), "9.3 $x^{{c}}$");
});

test("a block whose names are not used stays text, as it always has", () => {
  const source = `${fenced("variants", "P1: the first")}\n$x^{{2}}$`;
  assert.deepEqual([hasVariants(source), varied(source, "", calculate)], [false, source]);
});

test("a fault in the variants names its line and cause", () => {
  const cases = {
    "n 4": /line 2 .*write a variant like/,
    "n: 4": /line 2 .*n: give two or more values/,
    "n: 5 to 1": /line 2 .*n: the range/,
    "n: 0 to 1 by 0": /line 2 .*n: the range/,
    "n = {{m}}\nm = 1": /line 2 .*“m” must be declared on an earlier line/,
    "n = 1\nn = 2": /line 3 .*declared twice/,
    "n = 2 x": /line 2 .*“x” has no value/,
    "n = 1/0": /line 2 .*no finite value/,
    [`m: ${"a".repeat(150)} | ${"b".repeat(150)}\nn: {{m}}{{m}} | {{m}}{{m}}`]: /line 3 .*at most 200 characters/,
  };
  for (const [lines, message] of Object.entries(cases)) assert.throws(() => vary(lines, "{{n}}"), message);
});

test("the check finds wrong numbers and unsound tasks", async () => {
  const step = (text, scenario = "method=p3-m1") => `# T\n\n## S\n\n${fenced("scenario", scenario)}\n\n${text}\n`;
  const task = (goal, solution) => fenced("task", `goal: ${goal}\nchange: ratio\nsolution: ${solution}`);
  const cases = [
    ["[31%](#errors.exact.h1)", /has “31%” for error, and the solver 32%/],
    ["[1](#errors.exact)", /no value at “errors.exact”/],
    ["[1](#iterations?ratio=-1)", /^ratio: /],
    [task("errors.exact.h1 < 0.1", "ratio=8"), /misses “errors.exact.h1 < 0.1”: it gives error 16%/],
    [task("errors.exact.h1 < 0.5", "ratio=8"), /already meets/],
    [task("errors.exact.h1 < 0.2", "H=1/16"), /sets H, which is not listed/],
  ];
  for (const [text, message] of cases) {
    const { findings } = await check(step(text));
    assert.deepEqual([findings.length, findings[0].line], [1, 3], text);
    assert.match(findings[0].text, message);
  }
  const [varying] = (await check(step(`[6](#unknowns)\n\n${fenced("variants", "n: 2 | 4")}`, "ratio={{n}}"), SEEDS))
    .findings;
  assert.deepEqual([varying.variant, varying.number], [SEEDS[0], undefined]);
});

test("the editor's buttons act on the step that holds the caret", () => {
  const apply = (source, { start, end, text }) => source.slice(0, start) + text + source.slice(end);
  const [a, b] = [fenced("scenario", "a"), fenced("scenario", "b")];
  const source = `# T\n\n## One\n\n${a}\n\n[1](#rate)\n\n## Two\n\n[1](#rate)\n\n${fenced("summary", "S")}`;
  const two = source.indexOf("Two");
  assert.equal(apply(source, withScenario(source, 0, "b")), source.replace(a, b));
  assert.equal(apply(source, withScenario(source, two, "b")), source.replace("Two", `Two\n\n${b}`));
  assert.equal(
    apply(source, appended(source, source.length, "New")),
    source.replace("```summary", "New\n\n```summary"),
  );
  assert.match(apply(source, withNumber(source, 11, "[1](#rate)", "0.25")), /\[1\].*Two\n\n\[0.25\]\(#rate\)/s);
});

test("a lesson survives being packed into a link, and links of the first format open", () => {
  const text = `${HOMEWORK} γ̃ 𝑥 </script>`;
  assert.match(pack(text), /^packed1\.[\w-]+$/);
  assert.equal(unpack(pack(text)), text);
  assert.equal(unpack("packed1.U1Y4t5kLAA"), "# γ\n");
  assert.throws(() => unpack(pack(text).slice(0, 400)), /damaged/);
  assert.ok(unpack(pack("a".repeat(2e7))).length <= 8e5);
});
