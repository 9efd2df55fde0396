// Takes the mathematics out of Markdown before that is read, so that nothing inside a formula is markup.

export interface Formula {
  /** As it was written, with its delimiters. */
  raw: string;
  tex: string;
  isDisplay: boolean;
}

/** A formula's number stands between these two private characters. */
export const PLACEHOLDER = /\uE000(\d+)\uE001/;
/** A search for a closing delimiter gives up after so many characters, which keeps the time linear. */
const MAX_CHARACTERS = 5000;

const ENVIRONMENT = String.raw`\\begin\{((?:equation|align|alignat|gather|multline)\*?)\}`;
/** What begins a formula, code or a comment, and an escaped character, which begins nothing. */
const OPENING = new RegExp(
  String.raw`^[ \t>]*(?<fence>\x60{3,}(?![^\n]*\x60)|~{3,})|\x60+|<!--|\$\$?|\\[([]|${ENVIRONMENT}|\\(?:eq)?ref\{[^{}\n]{1,80}\}|\\[^\n]`,
  "gm",
);
/** A blank line, a heading or a fence, at which a paragraph ends. */
const BREAK = /\n[ \t>]*(?:\n|#{1,6} |```|~~~)/;

/** The index of `closing` in `text`, passing over escaped characters. */
function indexOfUnescaped(text: string, closing: string): number {
  for (let i = 0; i < text.length; i += text[i] === "\\" ? 2 : 1) if (text.startsWith(closing, i)) return i;
  return -1;
}

/** Whether text between single dollar signs is rather the words between two prices. */
function isProse(before: string, inside: string, after: string): boolean {
  if (!inside.trim()) return true;
  if (inside === inside.trim()) return false;
  return (
    /^[\w\\]/.test(after) || /\d ?$/.test(before) || (/^ ?\d/.test(inside) && /[a-z]{2} |^[\d\s.,]*$/.test(inside))
  );
}

/** The formula that `opening` begins at this place, if it is closed. */
function formulaAt(source: string, start: number, opening: string): Formula | undefined {
  // As in LaTeX, a reference needs no dollar signs.
  if (/^\\(eq)?ref/.test(opening)) return { raw: opening, tex: opening, isDisplay: false };
  const closing = opening.replace("(", ")").replace("[", "]").replace("begin", "end");
  const from = start + opening.length;
  const ahead = source.slice(from, from + MAX_CHARACTERS);
  const length = ahead.includes(closing) ? indexOfUnescaped(ahead, closing) : -1;
  if (length < 0) return undefined;
  const [inside, end] = [ahead.slice(0, length), from + length + closing.length];
  const before = source.slice(Math.max(0, start - 40), start);
  const isDisplay = opening !== "$" && opening !== "\\(";
  const standsAlone = isDisplay && /^[ \t]*\n/.test(inside) && /(^|\n)[ \t>]*$/.test(before);
  if (BREAK.test(standsAlone ? inside.replace(/\n\s*\n/g, "\n") : inside)) return undefined;
  if (opening === "$" && isProse(before, inside, source.slice(end, end + 1))) return undefined;
  // Converters write a citation as \[1\].
  if (opening === "\\[" && !standsAlone && !/[\\^_=<>+]/.test(inside)) return undefined;
  const raw = source.slice(start, end);
  // GitHub writes $`x`$, and in a quotation every line begins with >.
  const tex = opening.startsWith("\\begin") ? raw : inside.replace(/^`(.*)`$/s, "$1");
  return { raw, tex: /(^|\n)[ \t]*>[^\n]*$/.test(before) ? tex.replace(/\n[ \t]*>+/g, "\n") : tex, isDisplay };
}

/** Where the code that these marks open ends, or just the marks if they open none. */
function endOfCode(source: string, from: number, marks: string, isFence: boolean): number {
  const closing = new RegExp(isFence ? `\\n[ \\t>]*${marks}+[ \\t]*(?=\\n|$)` : `(?<!\`)${marks}(?!\`)`);
  const ahead = source.slice(from, isFence ? undefined : from + MAX_CHARACTERS);
  const match = closing.exec(ahead);
  if (isFence) return match ? from + match.index + match[0].length : source.length;
  return match && !BREAK.test(ahead.slice(0, match.index)) ? from + match.index + match[0].length : from;
}

/** The text with a placeholder for each formula, and the formulas. */
export function withoutMaths(text: string): [string, Formula[]] {
  const source = text.replace(/[\uE000\uE001]/g, "\uFFFD");
  const [opening, formulas, pieces] = [new RegExp(OPENING), [] as Formula[], [] as string[]];
  let copied = 0;
  for (let match = opening.exec(source); match; match = opening.exec(source)) {
    const [marks, fence] = [match[0], match.groups?.fence];
    if (fence || marks.startsWith("`")) {
      opening.lastIndex = endOfCode(source, opening.lastIndex, fence ?? marks, fence !== undefined);
    } else if (marks === "<!--") {
      opening.lastIndex += source.slice(opening.lastIndex, opening.lastIndex + MAX_CHARACTERS).indexOf("-->") + 1;
    } else if (/^(\$|\\[([]|\\begin|\\(eq)?ref)/.test(marks)) {
      const formula = formulaAt(source, match.index, marks);
      if (!formula) continue;
      pieces.push(source.slice(copied, match.index), `\uE000${formulas.push(formula) - 1}\uE001`);
      copied = opening.lastIndex = match.index + formula.raw.length;
    }
  }
  return [pieces.join("") + source.slice(copied), formulas];
}
