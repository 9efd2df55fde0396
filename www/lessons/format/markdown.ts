// Markdown with mathematics, as tokens.

import { Marked, type Token, type TokenizerExtension } from "marked";
import { say } from "../../words";
import { type Formula, PLACEHOLDER, withoutMaths } from "./maths";

const MAX_DEPTH = 20;
const MAX_MARKS = 2000;

const maths: TokenizerExtension = {
  name: "maths",
  level: "inline",
  start: (source) => source.indexOf("\uE000"),
  tokenizer(source) {
    const match = source.startsWith("\uE000") ? PLACEHOLDER.exec(source) : null;
    return match ? { type: "maths", raw: match[0], number: Number(match[1]) } : undefined;
  },
};

const markdown = new Marked({ extensions: [maths] });

/** Gives each token for mathematics its formula, and every text its own characters back, as code and addresses need. */
function restore(node: object, formulas: Formula[]): void {
  if ("number" in node) {
    const { tex, isDisplay } = formulas[node.number as number] as Formula;
    Object.assign(node, { text: tex, isDisplay });
    delete node.number;
  }
  if ("lang" in node && node.lang === "math") Object.assign(node, { type: "maths", isDisplay: true });
  for (const [name, value] of Object.entries(node)) {
    if (typeof value === "object" && value !== null) restore(value, formulas);
    if (typeof value !== "string" || !value.includes("\uE000")) continue;
    const pieces = value.split(PLACEHOLDER).map((piece, i) => (i % 2 ? formulas[Number(piece)]?.raw : piece));
    Reflect.set(node, name, pieces.join(""));
  }
}

/** Reading takes stack for each level of nesting, and time that grows with the square of a paragraph's marks. */
function checkSize(text: string): void {
  const quote = (start: string): { start: string } => ({ start: start.trim().slice(0, 30) });
  const [nested] =
    new RegExp(`^(?:[ \\t]{0,8}(?:>|[-+*][ \\t]|\\d{1,9}[.)][ \\t])){${MAX_DEPTH + 1}}(?![-* \\t]*$)`, "m").exec(
      text,
    ) ?? [];
  if (nested) throw new Error(say("lesson-fault.too-deep", { most: MAX_DEPTH, ...quote(nested) }));
  const crowded = text
    .split(/\n[ \t]*\n/)
    .find((paragraph) => paragraph.split(/[*_[<`~\\&\uE000\n]/).length > MAX_MARKS);
  if (crowded) throw new Error(say("lesson-fault.crowded", { most: MAX_MARKS, ...quote(crowded) }));
}

export function lex(source: string): Token[] {
  const [text, formulas] = withoutMaths(source);
  checkSize(text);
  const tokens = markdown.lexer(text);
  restore(tokens, formulas);
  return tokens;
}

/** The same for one line, in which nothing begins a list or a heading. */
export function lexLine(source: string): Token[] {
  const [heading] = lex(`# ${source}`);
  return heading?.type === "heading" ? (heading.tokens ?? []) : [];
}
