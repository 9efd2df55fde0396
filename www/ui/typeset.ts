// TeX from a user, as MathML.

import temml from "temml";
import { element } from "./dom";

/** What cannot be typeset shows as it was written. */
export function typeset(tex: string, displayMode: boolean): HTMLElement {
  const node = element("span", displayMode ? { class: "display", tabindex: "0" } : { class: "formula" });
  try {
    temml.render(tex, node, { displayMode, throwOnError: true, trust: false, maxExpand: 200, maxSize: [20, 200] });
    return node;
  } catch (error) {
    return element("code", { class: "fault", title: (error as Error).message }, tex);
  }
}
