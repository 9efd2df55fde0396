// A lesson's text as DOM nodes. Markup in it stays text, and only web addresses become links.

import type { Token, Tokens } from "marked";
import temml from "temml";
import { element } from "../ui/dom";

const WRAPPERS: Record<string, keyof HTMLElementTagNameMap> = {
  paragraph: "p",
  strong: "strong",
  em: "em",
  del: "del",
  blockquote: "blockquote",
  heading: "h4",
  list_item: "li",
};

function typeset(tex: string, displayMode: boolean): HTMLElement {
  const node = element("span", displayMode ? { class: "display", tabindex: "0" } : {});
  try {
    temml.render(tex, node, { displayMode, throwOnError: true, trust: false, maxExpand: 200, maxSize: [20, 200] });
    return node;
  } catch (error) {
    return element("code", { class: "fault", title: (error as Error).message }, tex);
  }
}

function render(token: Token): (Node | string)[] {
  const inner = (): (Node | string)[] => prose("tokens" in token ? (token.tokens ?? []) : []);
  const wrapper = WRAPPERS[token.type];
  if (wrapper) return [element(wrapper, {}, ...inner())];
  switch (token.type) {
    case "maths":
      return [typeset(token.text, token.isDisplay)];
    case "list":
      return [element(token.ordered ? "ol" : "ul", {}, ...prose(token.items))];
    case "link":
      return /^https?:\/\//i.test(token.href)
        ? [element("a", { href: token.href, target: "_blank", rel: "noopener noreferrer" }, ...inner())]
        : inner();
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
    default:
      return token.type === "text" && token.tokens ? inner() : ["text" in token ? token.text : token.raw];
  }
}

export function prose(tokens: Token[]): (Node | string)[] {
  return tokens.flatMap(render);
}
