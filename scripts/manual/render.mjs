// Turns a page of docs/ into what MkDocs reads.
//
// MkDocs's Markdown differs from GitHub's in lists, tables and anchors. So only headings and code stay Markdown, for the
// contents, the search and the highlighting. All else becomes HTML here, and the mathematics becomes MathML.

import { Marked } from "marked";
import temml from "temml";
import { anchorsOf } from "./links.mjs";
import { escaped, fenced } from "./markup.mjs";
import { figureOf, MATHS, readExample, withPanels } from "./pages.mjs";

/** @import { Token } from "marked" */
/** @import { Links } from "./links.mjs" */
/** @import { Page } from "./pages.mjs" */

const LIVE_PANELS = "studies,field,traces,convergence,controls,results,player";

/** @param {string} query */
const laboratory = (query) => escaped(`../index.html?${query}`);

/** @param {string} text */
function example(text) {
  const { query, readings } = readExample(text);
  const rows = readings.map(({ field, value }) => `<tr><td><code>${field}</code></td><td>${escaped(value)}</td></tr>`);
  return `<div class="worked-example">
<p><strong>Example</strong> <code>${escaped(query).replaceAll("&#38;", "<wbr>&#38;")}</code></p>
<table class="readings"><tr data-search-exclude><th>Field of the report</th><th>Value</th></tr>${rows.join("")}</table>
<p data-search-exclude><a href="${laboratory(query)}">Open this scenario in Patchlab</a></p>
</div>`;
}

/**
 * The script www/manual/figures.ts makes the button work.
 * @param {string} picture Its address.
 * @param {string} query
 * @param {string} caption As HTML.
 */
function figure(picture, query, caption) {
  const live = laboratory(withPanels(query, LIVE_PANELS));
  return `<figure class="live-figure">
<img src="${picture}" alt="${caption.replace(/<[^>]*>/g, "")}">
<figcaption><p>${caption}</p><p class="actions" data-search-exclude>
<button type="button" class="md-button" data-live="${live}" data-other-label="Show the picture">Run this figure</button>
<a href="${laboratory(query)}">Open it in Patchlab</a>
</p></figcaption>
</figure>`;
}

/**
 * @param {Page} page
 * @param {string} tex
 * @param {boolean} displayMode
 */
function typeset(page, tex, displayMode) {
  try {
    const maths = temml.renderToString(tex, { displayMode, throwOnError: true });
    return displayMode ? `<div class="display" tabindex="0" data-search-exclude>${maths}</div>` : maths;
  } catch (error) {
    throw new Error(`${page.path} has a formula that cannot be typeset: ${tex}\n${error}`);
  }
}

/**
 * @param {Page} page
 * @param {Links} links
 */
function rendererOf(page, links) {
  return new Marked({
    extensions: MATHS.map(({ name }) => ({ name, renderer: ({ text }) => typeset(page, text, name === "display") })),
    renderer: {
      code: ({ lang, text }) => lang === "example" && example(text),
      paragraph({ tokens }) {
        const shown = tokens.length === 1 && tokens[0] && figureOf(tokens[0]);
        if (!shown) return false;
        return figure(links.resolve(page, shown.file), shown.query, this.parser.parseInline(shown.caption));
      },
      image(token) {
        if (figureOf(token)) links.faults.push(`${page.path} must give ${token.href} a paragraph of its own.`);
        return `<img src="${links.resolve(page, token.href)}" alt="${escaped(token.text)}">`;
      },
      link({ href, tokens }) {
        return `<a href="${escaped(links.resolve(page, href))}">${this.parser.parseInline(tokens)}</a>`;
      },
    },
  });
}

/**
 * @param {Page} page
 * @param {Links} links
 */
export function renderPage(page, links) {
  const [renderer, anchors] = [rendererOf(page, links), anchorsOf(page)];
  /** @param {Token} token */
  const block = (token) => {
    if (token.type === "code" && token.lang !== "example") return fenced(token.text, token.lang?.split(" ")[0] ?? "");
    const html = renderer.parser([token]).trim().replaceAll("`", "&#96;");
    if (token.type !== "heading") return html;
    const title = html.replace(/<\/?h\d>/g, "").replace(/[*_[\]\\]/g, escaped);
    return `${"#".repeat(token.depth)} ${title} {#${anchors.get(token)}}`;
  };
  return `${page.tokens.map(block).filter(Boolean).join("\n\n")}\n`;
}
