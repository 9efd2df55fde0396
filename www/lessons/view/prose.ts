// A lesson's text as DOM nodes. Markup in it stays text, and only web addresses become links.

import type { Token, Tokens } from "marked";
import type { Glossary } from "../../glossary/glossary";
import { button, type Child, element } from "../../ui/common/dom";
import { toNodes } from "../../ui/common/templates";
import { typeset } from "../../ui/common/typeset";
import { say } from "../../words";
import { type Claim, claimOf } from "../format/claims";
import { lexLine } from "../format/markdown";
import { PLACEHOLDER, withoutMaths } from "../format/maths";
import { type Macros, Preamble } from "../format/preamble";
import { withCharacters } from "./references";

const WRAPPERS: Record<string, keyof HTMLElementTagNameMap> = {
  paragraph: "p",
  strong: "strong",
  em: "em",
  del: "del",
  blockquote: "blockquote",
  heading: "h4",
  list_item: "li",
};

/** What brings a text to life, where it stands beside the laboratory. */
export interface Reader {
  glossary: Glossary;
  /** Opens the scenario that a checked number is of. */
  visit(claim: Claim): void;
}

type Context = (Reader & { seen: Set<string> }) | undefined;

function claimView(claim: Claim, context: Context): Child {
  const attributes = { class: "claim", "data-path": claim.path };
  if (!context) return claim.text;
  if (!claim.changes) return element("strong", attributes, claim.text);
  return button(claim.text, () => context.visit(claim), { ...attributes, title: say("lesson.visit") });
}

/** Keeps punctuation on the line of the formula before it. */
function glued(children: Child[]): Child[] {
  const pieces = children.filter(Boolean);
  return pieces.map((child, i) => {
    const before = pieces[i - 1];
    const isAfterFormula = before instanceof HTMLElement && before.className === "formula";
    if (typeof child !== "string" || !isAfterFormula || !/^[,.:;?)]/.test(child)) return child;
    before.append(child.slice(0, 1));
    return child.slice(1);
  });
}

function plainText(text: string, context: Context): Child[] {
  const pieces = context?.glossary.text(text, "prose", context.seen, false) ?? [text];
  return pieces.flatMap((piece): Child[] => (typeof piece === "string" ? [piece] : toNodes(piece)));
}

/** Lines of HTML stay text, apart from comments and the mathematics among them. */
function htmlBlock(raw: string, context: Context): Child[] {
  const [text, formulas] = withoutMaths(raw.replace(/<!--.*?(-->|$)/gs, ""));
  return text.split(PLACEHOLDER).flatMap((piece, i) => {
    const formula = i % 2 ? formulas[Number(piece)] : undefined;
    return formula ? typeset(formula.tex, formula.isDisplay) : plainText(piece, context);
  });
}

function render(token: Token, context: Context): Child[] {
  const prose = (tokens: Token[]): Child[] => glued(tokens.flatMap((token) => render(token, context)));
  const inner = (): Child[] => prose("tokens" in token ? (token.tokens ?? []) : []);
  const wrapper = WRAPPERS[token.type];
  if (wrapper) return [element(wrapper, {}, ...inner())];
  switch (token.type) {
    case "maths": {
      // A formula that only defines macros has nothing left to show.
      if (!token.text.trim()) return [];
      const node = typeset(token.text, token.isDisplay, token.macros);
      context?.glossary.markMaths(node, context.seen);
      return [node];
    }
    case "list":
      return [
        element(
          token.ordered ? "ol" : "ul",
          token.ordered ? { start: String(token.start) } : {},
          ...prose(token.items),
        ),
      ];
    case "link": {
      const claim = claimOf(token.href, token.text);
      if (claim) return [claimView(claim, context)];
      const attributes = { href: token.href, target: "_blank", rel: "noopener noreferrer" };
      const label = (token.tokens ?? []).flatMap((token) => render(token, undefined));
      return /^https?:\/\//i.test(token.href) ? [element("a", attributes, ...label)] : label;
    }
    case "table": {
      const row = (cells: Tokens.TableCell[]): HTMLElement =>
        element("tr", {}, ...cells.map((cell) => element(cell.header ? "th" : "td", {}, ...prose(cell.tokens))));
      return [element("div", { class: "table" }, element("table", {}, row(token.header), ...token.rows.map(row)))];
    }
    case "code":
      return [element("pre", {}, token.text)];
    case "codespan":
      return [element("code", {}, token.text)];
    case "br":
    case "hr":
      return [element(token.type)];
    case "space":
    case "def":
      return [];
    default: {
      if (token.type === "text" && token.tokens) return inner();
      if (token.type === "html" && /^<br ?\/?>$/i.test(token.raw)) return [element("br")];
      if (token.type === "html" && token.block) return htmlBlock(token.raw, context);
      if (token.type === "html" && token.raw.startsWith("<!--")) return [];
      const text = token.type === "text" ? withCharacters(token.text) : "text" in token ? token.text : token.raw;
      return plainText(text, context);
    }
  }
}

/** With a `reader`, terms can be asked and checked numbers visited. Text inside a button must go without. */
export function prose(tokens: Token[], reader?: Reader): Child[] {
  const context = reader && { ...reader, seen: new Set<string>() };
  return glued(tokens.flatMap((token) => render(token, context)));
}

/** The same for a single line, without its paragraph. */
export function phrase(tokens: Token[], reader?: Reader): Child[] {
  return prose(
    tokens.flatMap((token) => (token.type === "paragraph" ? (token.tokens ?? []) : [token])),
    reader,
  );
}

/** A lesson's or a step's title. */
export function titleView(title: string, macros?: Macros): Child[] {
  const [tokens, preamble] = [lexLine(title), new Preamble()];
  preamble.macros = macros;
  preamble.read(tokens);
  return prose(tokens);
}
