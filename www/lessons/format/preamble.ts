// What one formula of a lesson leaves for the others: macros, and the numbers of equations.
//
// Steps are shown one at a time and in any order, so all of this is settled when the lesson is read.

import type { Token } from "marked";
import { childrenOf } from "./claims";

/** By the name with its backslash, such as \Vh. */
export type Macros = Record<string, string>;

/** Each use of a macro may be expanded 200 times, so these limit the work that a lesson can cause. */
const MAX_MACROS = 300;
const MAX_IN_MACRO = 400;
const MAX_FORMULAS_WITH_MACROS = 3000;

const DEFINITION =
  /\\(?:((?:re)?newcommand|providecommand|DeclareMathOperator)(\*?)[\s{]*(\\[a-z]+)[\s}]*(?:\[\d\]\s*)?|g?def\s*(\\[a-z]+)(?:#\d)*\s*)(?=\{)/gi;
const NUMBERED = /\\begin\{(equation|align|alignat|gather|multline)\}(.*?)(?=\\end\{\1\})/gs;
const LABEL = /\\label\s*\{([^{}]*)\}/g;

/** The index just after the group that opens at `start`, or nothing if it is not closed soon. */
function endOfGroup(tex: string, start: number): number | undefined {
  let depth = 0;
  for (const { 0: mark, index } of tex.slice(start, start + MAX_IN_MACRO).matchAll(/\\.|[{}]/gs)) {
    depth += mark === "{" ? 1 : mark === "}" ? -1 : 0;
    if (depth === 0) return start + index + 1;
  }
  return undefined;
}

/** The rows of an environment's body, without those of a matrix inside it. */
function rowsOf(body: string): string[] {
  const rows: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: mark, index } of body.matchAll(/\\begin|\\end|\\.|[{}]/gs)) {
    depth += mark === "{" || mark === "\\begin" ? 1 : mark === "}" || mark === "\\end" ? -1 : 0;
    if (mark !== "\\\\" || depth > 0) continue;
    rows.push(body.slice(start, index));
    start = index + mark.length;
  }
  return [...rows, body.slice(start)];
}

function formulasIn(tokens: Token[]): Token[] {
  return tokens.flatMap((token) => (token.type === "maths" ? token : formulasIn(childrenOf(token))));
}

export class Preamble {
  /** Those that the formulas read so far have defined, if any. The object is replaced, and never changed. */
  macros: Macros | undefined;
  readonly #labels = new Map<string, string>();
  readonly #formulas: { text: string }[] = [];
  #equations = 0;

  /** Takes in the next formulas in the order of reading, and gives each the `macros` that hold for it. */
  read(tokens: Token[]): void {
    for (const formula of formulasIn(tokens) as { text: string; isDisplay?: boolean; macros?: Macros }[]) {
      formula.text = this.#numbered(this.#withoutDefinitions(formula.text), formula.isDisplay === true);
      if (this.#formulas.push(formula) <= MAX_FORMULAS_WITH_MACROS && this.macros) formula.macros = this.macros;
    }
  }

  /** Once all is read, since a reference may come before its equation. */
  resolveReferences(): void {
    const resolved = (_: string, isEquation: string | undefined, label: string): string => {
      const number = this.#labels.get(label.trim()) ?? "??";
      return isEquation ? `\\text{(${number})}` : `\\text{${number}}`;
    };
    for (const formula of this.#formulas) formula.text = formula.text.replace(/\\(eq)?ref\s*\{([^{}]*)\}/g, resolved);
  }

  /** A definition that cannot be taken over stays, and holds within its own formula. */
  #withoutDefinitions(tex: string): string {
    let [rest, copied] = ["", 0];
    for (const match of tex.matchAll(DEFINITION)) {
      const [whole, command, star, name = match[4] as string] = match;
      const [start, count] = [match.index + whole.length, Object.keys(this.macros ?? {}).length];
      const end = match.index < copied || count >= MAX_MACROS ? undefined : endOfGroup(tex, start);
      if (end === undefined) continue;
      const body = tex.slice(start + 1, end - 1);
      const meaning = command === "DeclareMathOperator" ? `\\operatorname${star}{${body}}` : body;
      const isKept = command === "providecommand" && this.macros?.[name] !== undefined;
      if (!isKept) this.macros = { ...this.macros, [name]: meaning };
      rest += tex.slice(copied, match.index);
      copied = end;
    }
    return rest + tex.slice(copied);
  }

  /** With a \tag on each numbered row, and no labels. */
  #numbered(tex: string, isDisplay: boolean): string {
    const tagged = (row: string): string => {
      const given = /\\tag\*?\s*\{([^{}]*)\}/.exec(row)?.[1];
      const isBare = /\\(tag|nonumber|notag)\b/.test(row) || !row.trim();
      const number = isBare ? given : String(++this.#equations);
      for (const [, label = ""] of row.matchAll(LABEL)) if (number) this.#labels.set(label.trim(), number);
      return row.replace(LABEL, "") + (isBare ? "" : `\\tag{${number}}`);
    };
    const inEnvironment = (_: string, name: string, body: string): string =>
      `\\begin{${name}}${(name === "equation" || name === "multline" ? [body] : rowsOf(body)).map(tagged).join("\\\\")}`;
    const numbered = tex.replace(NUMBERED, inEnvironment);
    // A plain display gets a number only if it has a label.
    return isDisplay && numbered.search(LABEL) >= 0 ? tagged(numbered) : numbered;
  }
}
