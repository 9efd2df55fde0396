// The built-in lessons: every number in their text, and every task.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { solve } from "../dist/patchlab.js";
import { load } from "./source.mjs";

const { readLesson, fullGoal, holds, lookUp } = await load("lessons/format.ts");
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
