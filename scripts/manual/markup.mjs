// Small pieces of the text that MkDocs reads.

/**
 * Text that means nothing to HTML or to Markdown.
 * @param {string} text
 */
export function escaped(text) {
  return text.replace(/[&<>"*_`[\]\\{}]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/**
 * A block of code, in a fence that is longer than any within it.
 * @param {string} code
 * @param {string} language
 */
export function fenced(code, language) {
  const fence = "`".repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}${language || "text"}\n${code.trimEnd()}\n${fence}`;
}
