// Mathematics and front matter in lessons, as people write them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "./source.mjs";

const { lex } = await load("lessons/format/markdown.ts");
const { readLesson } = await load("lessons/format/lesson.ts");

const STEP = "## One\n\n```scenario\nmethod=patch\n```\n";
const within = (node) => (typeof node === "object" && node ? [node, ...Object.values(node).flatMap(within)] : []);
const ofType = (type, source) => within(lex(source)).filter((token) => token.type === type);
/** Each formula's TeX, with ! before one that is displayed. */
const formulas = (source) => ofType("maths", source).map(({ text, isDisplay }) => (isDisplay ? "!" : "") + text.trim());

test("nothing inside a formula is markup", () => {
  for (const [source, ...expected] of [
    ["$$\na(u,v)\n- (f,v) = 0\n$$", "!a(u,v)\n- (f,v) = 0"],
    ["$$\na\n=\nb\n$$", "!a\n=\nb"],
    ["$$\n\n1. a\n\n$$", "!1. a"],
    ["So $a\n+ b$ and $c\n> d$", "a\n+ b", "c\n> d"],
    ["*Take $u^*$ as given* and $v^*$", "u^*", "v^*"],
    ["| a | b |\n|-|-|\n| $\\|u\\|_0$ | $|u|$ |", "\\|u\\|_0", "|u|"],
    ["> $$\n> a\n> - b\n> $$", "!a\n - b"],
    ["- $$\n  a\n  - b\n  $$", "!a\n  - b"],
    ["[see $[a](b)$](https://example.org)", "[a](b)"],
  ])
    assert.deepEqual(formulas(source), expected, source);
  assert.equal(ofType("em", "*Take $u^*$ as given*").length, 1);
});

test("the delimiters of TeX, pandoc and GitHub all serve", () => {
  for (const [source, ...expected] of [
    ["\\(u_h\\), $ u_h $, $u_h $ and $`u_h`$", "u_h", "u_h", "u_h", "u_h"],
    ["\\[ a = b \\]", "!a = b"],
    ["\\begin{align}\na &= b \\\\[2pt]\n- c\n\\end{align}", "!\\begin{align}\na &= b \\\\[2pt]\n- c\n\\end{align}"],
    ["```math\na\n```", "!a"],
    ["$a \\$ b$ and $c$$d$", "a \\$ b", "c", "d"],
  ])
    assert.deepEqual(formulas(source), expected, source);
});

test("prices, code, citations and a lone dollar sign stay as they are", () => {
  for (const source of [
    "$5 and $10",
    "5 $ or 6 $",
    "\\$a\\$",
    "`$a$`",
    "~~~\n$a$\n~~~",
    "\\[1\\]",
    "$a\n\nb$",
    "$$\n## a\n$$",
  ])
    assert.deepEqual(formulas(source), [], source);
  assert.deepEqual(formulas("A $ sign and $y$"), ["y"]);
  assert.equal(ofType("code", "    $a$")[0].text, "$a$");
});

test("front matter gives a title, and lines keep their numbers", () => {
  assert.equal(readLesson(`---\ntitle: 'Week 5'\ntags:\n- a\n---\n${STEP}`).title, "Week 5");
  assert.equal(readLesson(`---\ntitle: No\n...\n# Yes\n${STEP}`).title, "Yes");
  assert.equal(readLesson(`---\n\n# Ruled\n\n---\n${STEP}`).title, "Ruled");
  assert.throws(() => readLesson("---\na: b\n---\n# T\n\n$$\nx\n$$\n\n## Bare\n"), /line 10/i);
});

test("text that would exhaust the stack or take seconds is refused with its start", () => {
  for (const mark of ["> ", "- ", "1. "]) assert.throws(() => lex(`${mark.repeat(5000)}a`), /nested more than 20 deep/);
  for (const mark of ["<<!--", "*a ", "![a"])
    assert.throws(() => lex(`Oh ${mark.repeat(20_000)}`), /begins “Oh .*2000/);
  assert.equal(lex("- ".repeat(40))[0].type, "hr");
});
