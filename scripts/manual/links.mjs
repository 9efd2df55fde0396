// Where the manual's links lead on the site. A link to a missing file or heading is a fault.

import { existsSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { root } from "../shell.mjs";
import { tokensIn } from "./pages.mjs";
import { addressOfSource } from "./sources.mjs";

/** @import { Token } from "marked" */
/** @import { Page } from "./pages.mjs" */

/**
 * @param {Token} token
 * @returns {string}
 */
function textOf(token) {
  if ("tokens" in token && token.tokens) return token.tokens.map(textOf).join("");
  return "text" in token && token.type !== "html" ? token.text : "";
}

/**
 * The anchor that GitHub gives to each heading of a page.
 * @param {Page} page
 */
export function anchorsOf(page) {
  /** @type {Map<Token, string>} */
  const anchors = new Map();
  for (const heading of tokensIn(page).filter(({ type }) => type === "heading")) {
    const words = textOf(heading).toLowerCase();
    const stem = words.replace(/[^\p{L}\p{M}\p{Nd}\p{Nl}\p{Pc} -]/gu, "").replaceAll(" ", "-");
    const taken = new Set(anchors.values());
    let anchor = stem;
    for (let count = 1; taken.has(anchor); count++) anchor = `${stem}-${count}`;
    anchors.set(heading, anchor);
  }
  return anchors;
}

export class Links {
  /** @type {string[]} */
  faults = [];
  /**
   * The files and folders outside docs/ to which the links lead.
   * @type {Set<string>}
   */
  sources = new Set();
  #anchors;

  /** @param {Page[]} pages */
  constructor(pages) {
    this.#anchors = new Map(pages.map((page) => [page.path, new Set(anchorsOf(page).values())]));
  }

  /**
   * The address on the site of a link or a picture that stands on this page.
   * @param {Page} page
   * @param {string} href
   */
  resolve(page, href) {
    if (/^[a-z]+:/i.test(href)) return href;
    const [file = "", anchor] = href.split("#").map(decodeURIComponent);
    const path = file ? posix.join(page.path, "..", file).replace(/\/$/, "") : page.path;
    const anchors = this.#anchors.get(path);
    if (anchors) {
      if (anchor && !anchors.has(anchor))
        this.faults.push(`${page.path} links to ${href}, but no heading is so named.`);
      return href.replace(/\.md(?=#|$)/, ".html");
    }
    if (path.startsWith("..") || !existsSync(join(root, path))) {
      const advice = path.startsWith("docs/figures/") ? " Make it with: npm run figures" : "";
      this.faults.push(`${page.path} links to ${href}, but the project has no such file.${advice}`);
      return href;
    }
    if (path.startsWith("docs/") && statSync(join(root, path)).isFile()) return posix.relative("docs", path);
    this.sources.add(path);
    return addressOfSource(path);
  }
}
