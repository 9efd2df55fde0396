// Makes the terms in a text into things that can be asked.

import { type Child, element, isOutdated, setContent, symbols } from "../ui/common/dom";
import type { TermId } from "./terms";
import { Vocabulary } from "./vocabulary";

const vocabularies = new Map<string, Vocabulary>();

function askable(term: TermId, ...content: Child[]): HTMLElement {
  return element("span", { class: "term", "data-term": term, role: "button", tabindex: "0" }, ...content);
}

/** The ways to read a MathML token with its scripts, the most exact first. */
function readings(token: Element): [symbol: string, node: Element][] {
  const base = token.parentElement?.localName === "mover" ? token.parentElement : token;
  const scripted = base.parentElement?.firstElementChild === base ? base.parentElement : undefined;
  const [letter, script] = [token, base.nextElementSibling].map((node) => node?.textContent?.normalize("NFKC") ?? "");
  const plain: [string, Element] = [letter ?? "", token];
  if (scripted?.localName === "msup") return [[`${letter}${script === "0" ? "⁰" : ""}`, scripted], plain];
  return scripted?.localName.startsWith("msub") ? [[`${letter}_${script}`, scripted], plain] : [plain];
}

export class Glossary {
  #family = "";
  #vocabulary: Vocabulary | undefined;

  /** Symbols have their meanings on the screens of one family of methods. */
  set family(family: string) {
    this.#family = family;
    this.#vocabulary = vocabularies.get(family) ?? new Vocabulary(family);
    vocabularies.set(family, this.#vocabulary);
  }

  get family(): string {
    return this.#family;
  }

  get terms(): TermId[] {
    return this.#vocabulary?.terms ?? [];
  }

  /** The term for the control, the landmark or the number with this id. */
  explaining(thing: string): TermId | undefined {
    return this.#vocabulary?.explaining(thing);
  }

  /** The text, in which the first mention of each term that is not yet `seen` can be asked. */
  text(text: string, kind: "prose" | "maths" = "prose", seen?: Set<string>, lowers = true): Child[] {
    // A line does not break at an equals sign.
    const plain = (piece: string): Child[] => (lowers ? symbols(piece.replaceAll(" = ", "\u00a0=\u00a0")) : [piece]);
    const pieces = this.#vocabulary?.mentions(text, kind, seen) ?? [{ text }];
    return pieces.flatMap(({ text, term }) => (term ? [askable(term, ...plain(text))] : plain(text)));
  }

  /** Makes a text the content of a node, unless it is that already. */
  write(node: Element, text: string): void {
    if (isOutdated(node, [this.#family, text])) setContent(node, this.text(text));
  }

  /** The name of a control, a landmark or a number, which can be asked as a whole. */
  name(thing: string, ...content: Child[]): HTMLElement {
    const term = this.explaining(thing);
    return term ? askable(term, ...content) : element("span", {}, ...content);
  }

  /** Lets the symbols of typeset mathematics be asked. The keyboard stops at the first of each. */
  markMaths(root: Element, seen = new Set<string>()): void {
    for (const token of root.querySelectorAll("mi, mo")) {
      if (token.closest("[data-term]")) continue;
      for (const [symbol, node] of readings(token)) {
        const term = this.#vocabulary?.symbol(symbol);
        if (!term) continue;
        node.setAttribute("data-term", term);
        if (!seen.has(term)) node.setAttribute("tabindex", "0");
        seen.add(term);
        break;
      }
    }
  }
}
