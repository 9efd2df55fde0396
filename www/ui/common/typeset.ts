// TeX from a user, as MathML.

import temml from "temml";
import { element } from "./dom";

/** What cannot be typeset shows as it was written. */
export function typeset(tex: string, displayMode: boolean, defined: Record<string, string> = {}): HTMLElement {
  const node = element("span", displayMode ? { class: "display", tabindex: "0" } : { class: "formula" });
  try {
    // Temml writes into the macros that it is given.
    const macros = { "\\mbox": "\\text", ...defined };
    const limits = { trust: false, maxExpand: 200, maxSize: [20, 200] as [number, number] };
    temml.render(tex, node, { displayMode, macros, throwOnError: true, ...limits });
    return node;
  } catch (error) {
    return element("code", { class: "fault", title: (error as Error).message }, tex);
  }
}
