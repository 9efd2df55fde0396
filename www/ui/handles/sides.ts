// The sides of Ω as switches between a given value and a given flux.

import type { BoundaryPart, Rect } from "../../generated/types";
import { say } from "../../words";
import { isOutdated, svgElement } from "../common/dom";

const SIZE = 1000;

export class Sides {
  readonly root = svgElement("svg", { class: "sides", viewBox: `0 0 ${SIZE} ${SIZE}`, preserveAspectRatio: "none" });
  readonly #edit: (text: string) => void;
  #parts: BoundaryPart[] = [];

  /** `edit` sets the key `neumann`. */
  constructor(edit: (text: string) => void) {
    this.#edit = edit;
  }

  /** Switches that stay are kept, and with them the focus. */
  show(parts: BoundaryPart[], { x0, x1, y0, y1 }: Rect): void {
    this.#parts = parts;
    if (!isOutdated(this.root, [parts, x0, x1, y0, y1])) return;
    while (this.root.children.length > parts.length) this.root.lastElementChild?.remove();
    while (this.root.children.length < parts.length) this.root.append(this.#create(this.root.children.length));
    const project = ([x, y]: [number, number]): string =>
      [(x - x0) / (x1 - x0), (y1 - y) / (y1 - y0)].map((t) => (SIZE * t).toFixed(1)).join();
    for (const [i, { name, edges, free }] of parts.entries()) {
      const node = this.root.children[i] as SVGElement;
      const attributes = {
        d: edges.map((ends) => `M${ends.map(project).join("L")}`).join(""),
        "aria-checked": String(free),
        "aria-label": say("side.name", { name }),
      };
      for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
      (node.firstChild as Node).textContent = say(free ? "side.fix" : "side.free", { name });
    }
  }

  #create(index: number): SVGElement {
    const node = svgElement("path", { role: "switch", tabindex: "0" });
    node.append(svgElement("title", {}));
    const toggle = (): void => this.#edit(this.#parts[index]?.switched ?? "");
    node.addEventListener("click", toggle);
    node.addEventListener("keydown", (event) => {
      if (![" ", "Enter"].includes(event.key)) return;
      event.preventDefault();
      toggle();
    });
    return node;
  }
}
