// The catalogue of words, against the code that uses it.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { load } from "./source.mjs";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");
const filesIn = (folder, ending) =>
  readdirSync(new URL(`../${folder}`, import.meta.url), { recursive: true })
    .filter((file) => file.endsWith(ending) && !file.includes("generated"))
    .map((file) => `${folder}/${file}`);

const entries = filesIn("words/en", ".json").flatMap((file) =>
  [...read(file).matchAll(/^ {2}"(.+?)": (".*"),?$/gm)].map(([, id, text]) => [id, JSON.parse(text)]),
);
const catalogue = new Map(entries);
const sources = [...filesIn("src", ".rs"), ...filesIn("www", ".ts")].map((file) => [file, read(file)]);
const code = [...sources.map(([, source]) => source), ...filesIn("python/patchlab", ".py").map(read)].join("\n");
const { TERMS } = await load("glossary/terms.ts");

test("each id stands once", () => {
  assert.ok(entries.length > 1000);
  assert.equal(catalogue.size, entries.length);
});

test("every id that the solver names has a text", () => {
  const rust = sources.filter(([file]) => file.endsWith(".rs")).map(([, source]) => source);
  const kinds = new Set(entries.map(([id]) => id.split(".")[0]));
  const named = [...rust.join("").matchAll(/"([a-z-]+)(\.[a-z][\w.-]*)"/g)].filter(([, kind]) => kinds.has(kind));
  assert.ok(named.length > 300);
  const stems = new Set(entries.map(([id]) => id.replace(/\.[^.]*$/, "")));
  assert.deepEqual(
    named.map(([, kind, rest]) => kind + rest).filter((id) => !catalogue.has(id) && !stems.has(id)),
    [],
  );
});

test("every text is used", () => {
  // An id may be put together, as `term.${id}.text` is, or be a family's, as caption.hybrid.error is.
  const HOLE = /\$?\{[^}]*\}/;
  const templates = [...code.matchAll(/["`]((?:[a-z-]+\.)+\$?\{[^}]*\}(?:[\w.-]|\{[^}]*\})*|\$\{\w+\}\.[a-z]+)["`]/g)];
  const patterns = templates.map(([, id]) => new RegExp(`^${id.replaceAll(".", "\\.").split(HOLE).join(".+")}$`));
  const isNamed = (word) => code.includes(`"${word}"`);
  const isUsed = (id) =>
    isNamed(id.replace(/\.(one|other)$/, "")) ||
    patterns.some((pattern) => pattern.test(id)) ||
    id.split(".").every(isNamed);
  assert.deepEqual(
    [...catalogue.keys()].filter((id) => !isUsed(id)),
    [],
  );
});

test("no words for people stand in the code", () => {
  // Formats of files, the labels in saved links, selectors, and messages for programmers.
  const OTHER =
    /^\s*(\/\/|\/?\*|\(&\[")|expect\(|assert|unreachable|<\?xml|%%Matrix|<script|noopener|color-scheme|<!doctype|sans-serif|ADL SCORM|class: |querySelector|\["\.[a-z]|^ {2}\[".*", "[\w-]+"\],$/;
  // Of a template's tag, only the attributes that a person reads or hears count.
  const TAG =
    /<[a-z][a-z0-9]*(?:\s+[@?.]?[a-zA-Z-]+(?:=(?:"[^"]*"|(\$\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})))?)*\s*>/g;
  const inPlaceOfTag = (tag) => tag.match(/(?:title|aria-label|alt)="[^"]*"|\$\{[^}]*\}/g)?.join("") ?? "";
  const withoutTags = (file, source) => (file.endsWith(".ts") ? source.replace(TAG, inPlaceOfTag) : source);
  const found = sources.flatMap(([file, source]) =>
    withoutTags(file, source)
      .split("\n")
      .filter((line) => !OTHER.test(line))
      .flatMap((line) => line.match(/"(?:[^"\\]|\\.)*"|`[^`]*`/g) ?? [])
      .filter((text) => /[a-z]{2,} [a-z]{2,}/i.test(text.replace(/\$?\{[^}]*\}/g, "#")))
      .map((text) => `${file}: ${text}`),
  );
  assert.deepEqual(found, []);
});

test("every term has a name and an answer, and every answer a term", () => {
  const answered = [...catalogue.keys()].flatMap((id) => /^term\.(.*)\.text$/.exec(id)?.[1] ?? []);
  assert.deepEqual(answered.toSorted(), Object.keys(TERMS).toSorted());
  for (const id of answered) assert.ok(catalogue.has(`term.${id}`), id);
});

test("a symbol, a phrase or a control has one meaning among the methods of one paper", () => {
  for (const family of TERMS.domain.families) {
    const own = Object.entries(TERMS).filter(([, { families }]) => families.includes(family));
    const symbols = own.flatMap(([id, { symbols = [], explains = [] }]) => [
      ...symbols,
      ...explains.map((thing) => `#${thing}`),
      ...(catalogue.get(`term.${id}.spellings`)?.split(", ") ?? []),
    ]);
    assert.deepEqual(
      symbols.filter((symbol, i) => symbols.indexOf(symbol) < i),
      [],
      family,
    );
  }
});

test("the docs cite each source as the page does", () => {
  const references = read("docs/references.md").replace(/\s+/g, " ");
  const sources = Object.keys(TERMS).filter((id) => catalogue.get(`term.${id}`) === "Source");
  assert.equal(sources.length, 9);
  for (const id of sources) assert.ok(references.includes(catalogue.get(`term.${id}.text`)), id);
});
