// The built-in lessons: every number in their text, and every task.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { solve } from "../dist/patchlab.js";
import { load } from "./source.mjs";

const { claimOf, claimsIn, readLesson, fullGoal, holds, lookUp } = await load("lessons/format.ts");
const { formatReading } = await load("lessons/reading.ts");
const { splitQuery } = await load("options.ts");
const folder = new URL("../lessons/", import.meta.url);
const sources = readdirSync(folder).map((file) => [file, readFileSync(new URL(file, folder), "utf8")]);

/** Links and plain text, without what is inside a link or a formula. */
function leaves(tokens) {
  return tokens.flatMap((token) => {
    const inner = token.tokens ?? token.items;
    return token.type !== "link" && inner ? leaves(inner) : [token];
  });
}

async function checkClaim({ href, text }, scenario) {
  const [path, changes = ""] = href.slice(1).split("?");
  const computed = lookUp(await solve(`${scenario}&${changes}`), path) * (text.endsWith("%") ? 100 : 1);
  const digits = text.replace("%", "");
  assert.equal(computed.toFixed(digits.split(".")[1]?.length ?? 0), digits, href);
}

for (const [file, source] of sources) {
  for (const { title, scenario: query, text, prediction, task } of readLesson(source).steps) {
    const [scenario] = splitQuery(query);

    test(`${file}, ${title}: the text agrees with the solver`, async () => {
      const options = prediction.options.flatMap((option) => option.text);
      const all = leaves([...text, ...prediction.question, ...options, ...prediction.explanation, ...task.text]);
      const claims = all.filter(({ type }) => type === "link");
      assert.ok(claims.length > 0 && all.some(({ type }) => type === "maths"));
      for (const claim of claims) await checkClaim(claim, scenario);
      for (const token of all.filter(({ type }) => type === "text")) {
        assert.doesNotMatch(token.text.replace(/Algorithm \d|\b[PM]\d/g, ""), /\d/, "a number that nothing checks");
      }
    });

    test(`${file}, ${title}: the task is open, and its solution meets it`, async () => {
      const meets = (report) => fullGoal(task).every((condition) => holds(condition, report));
      assert.equal(meets(await solve(scenario)), false);
      const solved = await solve(`${scenario}&${task.solution}`);
      assert.ok(meets(solved), JSON.stringify(task.goal.map(({ path }) => lookUp(solved, path))));
      for (const key of new URLSearchParams(task.solution).keys()) assert.ok(task.change.includes(key), key);
    });
  }
}

test("a lesson that cannot be read names the line and the cause", () => {
  const step = "# T\n\n## S\n\n```scenario\nmethod=patch\n```\n\n";
  const cases = [
    ["text", /line 1 .*begins with a title/],
    ["# T\n\n## S\n\ntext", /line 3 .*no scenario block/],
    [`${step}\`\`\`task\ngoal: fast\nchange: H\nsolution: H=1\n\`\`\``, /line 9 .*“fast” is no goal/],
    [`${step}\`\`\`task\ngoal: rate < 1\n\`\`\``, /line 9 .*“change:”/],
    [`${step}\`\`\`predict\nWhy?\n- [ ] a\n- [ ] b\n\`\`\``, /line 9 .*the right one marked/],
  ];
  for (const [source, message] of cases) assert.throws(() => readLesson(source), message);
});

test("a lesson reads the same however its file was saved", async () => {
  const { decode } = await load("export/read.ts");
  const [, source] = sources[0];
  const windows = `\uFEFF\r\n${source.replaceAll("\n", "\r\n")}`;
  const outline = ({ title, steps }) => [title, steps.map(({ line, ...rest }) => rest)];
  for (const bytes of [
    Buffer.from(windows),
    Buffer.from(windows, "utf16le"),
    Buffer.from(windows, "utf16le").swap16(),
  ]) {
    assert.deepEqual(outline(readLesson(decode(bytes))), outline(readLesson(source)));
  }
  assert.deepEqual(outline(readLesson(source.replace(/^(?=.)/gm, "    "))), outline(readLesson(source)));
  assert.throws(() => decode(Buffer.from("# caf\xe9 x", "latin1")), /save it as UTF-8/);
});

const PROSE = new Set(["introduction", "text", "question", "explanation"]);
const raw = (tokens) => tokens.map((token) => token.raw).join("");
const fenced = (name, ...lines) => `\`\`\`${name}\n${lines.join("\n")}\n\`\`\`\n\n`;
const STEP = `## S\n\n${fenced("scenario", "method=patch")}`;
const stepWith = (block) => readLesson(`# T\n\n${STEP}${block}`).steps[0];

test("lessons in the first format keep their content", () => {
  const old = new URL("data/lessons-1/", import.meta.url);
  const content = Object.entries(JSON.parse(readFileSync(new URL("content.json", old), "utf8")));
  assert.equal(content.length, 9);
  const asRecorded = (key, value) => {
    if (key === "trial" || (["why", "hints"].includes(key) && value.length === 0)) return undefined;
    return PROSE.has(key) ? raw(value) : value;
  };
  for (const [file, recorded] of content) {
    const lesson = readLesson(readFileSync(new URL(file, old), "utf8"));
    assert.deepEqual(JSON.parse(JSON.stringify(lesson, asRecorded)), recorded, file);
  }
});

test("a lesson may say what it is about, and end with a summary", () => {
  const about = fenced("about", "goal: See $u$.", "assumes: Little.", "minutes: 5", "next: https://example.org/b.md");
  const lesson = readLesson(`# T\n\n${about}${STEP}${fenced("summary", "- One", "- Two")}`);
  assert.deepEqual(
    [raw(lesson.goal), raw(lesson.assumes), lesson.minutes, lesson.next, raw(lesson.summary)],
    ["See $u$.", "Little.", 5, "https://example.org/b.md", "- One\n- Two"],
  );
  assert.equal(raw([...lesson.introduction, ...lesson.steps[0].text]).trim(), "");
});

test("a prediction has a reason for each option, and a trial", () => {
  const options = ["Which?", "- [x] a", "- [ ] b", "  why: Not b.", "- [ ] c", "  why: Not c."];
  const explanation = "From [1](#iterations) to [2](#iterations?H=1/4&ratio=2).";
  const { prediction } = stepWith(fenced("predict", ...options, explanation));
  assert.deepEqual(
    prediction.options.map(({ why }) => raw(why)),
    ["", "Not b.", "Not c."],
  );
  assert.deepEqual([raw(prediction.explanation), prediction.trial], [explanation, "H=1/4&ratio=2"]);
  const tried = stepWith(fenced("predict", ...options, "try: ratio=8", explanation)).prediction;
  assert.deepEqual([raw(tried.explanation), tried.trial], [explanation, "ratio=8"]);
});

test("a task keeps its hints in order, apart from its text", () => {
  const { task } = stepWith(
    fenced("task", "Go.", "hint: A", "goal: rate < 1", "change: H", "hint: B", "solution: H=1"),
  );
  assert.deepEqual([raw(task.text), task.hints.map(raw)], ["Go.", ["A", "B"]]);
});

test("what only resembles an optional block or line stays text", () => {
  for (const block of [fenced("about", "Me."), fenced("about", "minutes: a few"), fenced("summary", "Early.")]) {
    assert.equal(raw(readLesson(`# T\n\n${block}${STEP}`).introduction).trim(), block.trim());
  }
  assert.match(raw(stepWith(fenced("about", "goal: late")).text), /goal: late/);
  const { prediction } = stepWith(fenced("predict", "- [x] a", "- [ ] b", "why: because", "try: a finer grid"));
  assert.deepEqual([raw(prediction.explanation), prediction.trial], ["why: because\ntry: a finer grid", undefined]);
  const { task } = stepWith(fenced("task", "Hint: drag.", "goal: rate < 1", "change: H", "solution: H=1"));
  assert.deepEqual([raw(task.text), task.hints], ["Hint: drag.", []]);
});

test("checked numbers are found wherever they stand, and other links are none", () => {
  assert.deepEqual(claimOf("#permeability.0.0?holes=0.6", "1"), {
    path: "permeability.0.0",
    changes: "holes=0.6",
    text: "1",
  });
  for (const href of ["https://example.org/#rate", "#", "#a-heading"]) assert.equal(claimOf(href, "1"), undefined);
  const { text } = stepWith("**[1](#a)** [x](https://example.org)\n\n- [2](#b?c=d)\n\n| [3](#e) |\n|---|\n| [4](#f) |");
  assert.deepEqual(
    claimsIn(text).map((claim) => claim.text),
    ["1", "2", "3", "4"],
  );
});

test("readings are rounded by their kind", () => {
  const cases = {
    "errors.exact.h1": { "32%": 0.3196, "10%": 0.09996, "3.0%": 0.03, "0.42%": 0.00421, "263%": 2.634 },
    unknowns: { 16129: 16129 },
    conditionNumber: { "12.0": 12, 0.995: 0.9949 },
    gammaSquared: { 0.957: 0.9571, 0.9949: 0.99491, "0.99950": 0.9995 },
    spectralRadius: { "1.0040": 1.004, 1.76: 1.7612 },
  };
  for (const [path, readings] of Object.entries(cases)) {
    for (const [text, value] of Object.entries(readings)) assert.equal(formatReading(path, value), text);
  }
});
