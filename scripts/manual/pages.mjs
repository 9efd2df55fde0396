// Reads the manual's pages as GitHub does, and finds the figures, the worked examples and the code in them.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Marked } from "marked";
import { root } from "../shell.mjs";

/** @import { Token, TokenizerExtension } from "marked" */
/** @typedef {{ path: string, tokens: Token[] }} Page A file of Markdown, with its path within the project. */

/** @type {TokenizerExtension} */
const display = {
  name: "display",
  level: "block",
  start: (source) => source.search(/\n *\$\$/) + 1 || undefined,
  tokenizer(source) {
    const match = /^ *\$\$([^$]+)\$\$ *(?:\n|$)/.exec(source);
    return match ? { type: "display", raw: match[0], text: match[1] } : undefined;
  },
};

/** @type {TokenizerExtension} */
const formula = {
  name: "formula",
  level: "inline",
  start: (source) => source.indexOf("$"),
  tokenizer(source) {
    const match = /^\$(?!\s)((?:\\.|[^\\$])+)(?<!\s)\$(?!\d)/s.exec(source);
    return match ? { type: "formula", raw: match[0], text: match[1] } : undefined;
  },
};

/** The tokens that hold mathematics. Each has the TeX as its `text`. */
export const MATHS = [display, formula];

const markdown = new Marked({ extensions: MATHS });

/**
 * @param {string} path
 * @param {string} [source]
 * @returns {Page}
 */
export function readPage(path, source = readFileSync(join(root, path), "utf8")) {
  return { path, tokens: markdown.lexer(source) };
}

export function readManual() {
  const files = readdirSync(join(root, "docs")).filter((file) => file.endsWith(".md"));
  return files.map((file) => readPage(`docs/${file}`));
}

/**
 * All of a page's tokens, also those within lists and tables, in the order of reading.
 * @param {Page} page
 */
export function tokensIn({ tokens }) {
  /** @type {Token[]} */
  const all = [];
  markdown.walkTokens(tokens, (token) => void all.push(token));
  return all;
}

/**
 * A figure is a picture whose title is the query of a link to the laboratory.
 * @param {Token} token
 * @returns {{ file: string, query: string, caption: Token[] } | undefined}
 */
export function figureOf(token) {
  const isFigure = token.type === "image" && /(^|\/)figures\//.test(token.href) && token.title;
  return isFigure ? { file: token.href, query: token.title, caption: token.tokens ?? [] } : undefined;
}

/**
 * A page's figures, each with the path of its file within the project.
 * @param {Page} page
 */
export function figuresIn(page) {
  const figures = tokensIn(page).flatMap((token) => figureOf(token) ?? []);
  return figures.map(({ file, query }) => ({ path: join(page.path, "..", file), query }));
}

/**
 * The texts of the blocks whose fence has exactly these words. So "js" leaves out "js fragment".
 * @param {Page} page
 * @param {string} fence
 * @returns {string[]}
 */
export function blocksIn(page, fence) {
  return tokensIn(page).flatMap((token) => (token.type === "code" && token.lang === fence ? token.text : []));
}

/**
 * A worked example is a query, and then a line such as `iterations: 52` for each field of the report that it quotes.
 * @param {string} text
 */
export function readExample(text) {
  const [query = "", ...lines] = text.trim().split(/\s*\n\s*/);
  const readings = lines.map((line) => {
    const [, field, value] = /^([\w.]+): *(.+)$/.exec(line) ?? [];
    if (!field || !value) throw new Error(`An example's line must read “field: value”, but one reads “${line}”.`);
    return { field, value };
  });
  return { query, readings };
}

/**
 * The query with these panels, unless it chooses its own.
 * @param {string} query
 * @param {string} panels
 */
export function withPanels(query, panels) {
  return new URLSearchParams(query).has("panels") ? query : `${query}&panels=${panels}`;
}
