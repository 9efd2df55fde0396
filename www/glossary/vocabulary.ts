// Which term a phrase, a symbol or a control stands for on the screens of one family of methods.

import { find } from "../words";
import { TERMS, type Term, type TermId } from "./terms";

/** These are also words, and count as symbols in running text only before an equals sign. */
const ALSO_WORDS = ["a", "A"];
/** Such as (13), which is an equation of the family's paper. */
const EQUATION_NUMBER = String.raw`(?<=\s)\(\d\d?\)`;

export interface Mention {
  text: string;
  term?: TermId | undefined;
}

function escaped(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}

export class Vocabulary {
  readonly terms: TermId[];
  readonly #symbols = new Map<string, TermId>();
  readonly #spellings = new Map<string, TermId>();
  readonly #explained = new Map<string, TermId>();
  readonly #patterns: Record<"prose" | "maths", RegExp>;

  constructor(family: string) {
    const own = (Object.entries(TERMS) as [TermId, Term][]).filter(([, term]) => term.families.includes(family));
    this.terms = own.map(([id]) => id);
    for (const [id, { symbols, explains }] of own) {
      for (const symbol of symbols ?? []) this.#symbols.set(symbol, id);
      for (const thing of explains ?? []) this.#explained.set(thing, id);
      for (const phrase of find(`term.${id}.spellings`)?.split(", ") ?? [])
        this.#spellings.set(phrase.toLowerCase(), id);
    }
    this.#patterns = { prose: this.#pattern(ALSO_WORDS), maths: this.#pattern([]) };
  }

  symbol(symbol: string): TermId | undefined {
    return this.#symbols.get(symbol);
  }

  /** The term for the control, the landmark or the number with this id. */
  explaining(thing: string): TermId | undefined {
    return this.#explained.get(thing);
  }

  /** The text in pieces, with the first mention of each term and of each symbol as a piece of its own. */
  mentions(text: string, kind: "prose" | "maths", seen = new Set<string>()): Mention[] {
    const pieces: Mention[] = [];
    let end = 0;
    for (const { 0: found, index } of text.matchAll(this.#patterns[kind])) {
      const term =
        this.symbol(found) ?? this.#spellings.get(found.toLowerCase().replace("'", "’")) ?? this.explaining("source");
      const name = this.symbol(found) ? found : term;
      if (!term || !name || seen.has(name)) continue;
      seen.add(name);
      // A name and its symbol, as in “patch Λ”, are asked together.
      const [last, between] = [pieces.at(-1), text.slice(end, index)];
      if (last?.term === term && between === " ") last.text += between + found;
      else pieces.push({ text: between }, { text: found, term });
      end = index + found.length;
    }
    return [...pieces, { text: text.slice(end) }];
  }

  #pattern(guarded: string[]): RegExp {
    const eitherCase = (phrase: string): string =>
      [...phrase]
        .map((c) => (/[a-z]/.test(c) ? `[${c}${c.toUpperCase()}]` : escaped(c)))
        .join("")
        .replace("’", "['’]");
    const longestFirst = (words: Iterable<string>): string[] => [...words].sort((a, b) => b.length - a.length);
    const phrases = longestFirst(this.#spellings.keys()).map(eitherCase);
    // A Latin letter is a symbol only by itself, and not within a word or as a subscript.
    const symbols = longestFirst(this.#symbols.keys()).map((symbol) =>
      [
        /^[A-Za-z]/.test(symbol) ? "(?<![A-Za-z_’])" : "",
        escaped(symbol),
        guarded.includes(symbol) ? "(?= =)" : /[A-Za-z]$/.test(symbol) ? "(?![A-Za-z_])" : "",
      ].join(""),
    );
    // The class of all letters is slow to compile, so the phrases share it.
    const phrase = String.raw`(?<![\p{L}-])(?:${phrases.join("|")})(?!\p{L})`;
    return new RegExp([phrase, ...symbols, EQUATION_NUMBER].join("|"), "gu");
  }
}
