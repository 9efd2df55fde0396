// The cut between two subdomains and the sides of their overlap, as lines to drag on the map.

import { clamp } from "../../plane";
import type { NamedHandles } from "../../state/geometry";
import { say } from "../../words";
import { element } from "../common/dom";
import { onArrows, onDrag } from "../common/drag";
import type { Handles } from "./handles";

type Key = "cut" | "overlap";

export class Cut {
  readonly #band = element("div", { class: "band" });
  readonly #lines: { node: HTMLElement; key: Key; side: number }[];
  readonly #root = element("div", { hidden: "" }, this.#band);
  readonly #handles: Handles;
  readonly #edit: (key: Key, text: string) => void;
  #cut: NamedHandles["cut"];

  constructor(handles: Handles, edit: (key: Key, text: string) => void) {
    this.#handles = handles;
    this.#edit = edit;
    this.#lines = [this.#create("cut", 0), this.#create("overlap", 1), this.#create("overlap", -1)];
    this.#root.append(...this.#lines.map(({ node }) => node).reverse());
    handles.root.append(this.#root);
  }

  describe(cut: NamedHandles["cut"], isLocked: (key: string) => boolean): void {
    this.#cut = cut;
    this.#root.hidden = !cut;
    for (const { node, key } of this.#lines) node.hidden = isLocked(key) || this.#range(key) === undefined;
    this.show();
  }

  /** Lays the lines over the map that is on show. */
  show(): void {
    if (!this.#cut) return;
    const { cells, at, overlap } = this.#cut;
    this.#handles.place(this.#band, { x0: (at - overlap) / cells, x1: (at + overlap) / cells, y0: 0, y1: 1 });
    for (const { node, key, side } of this.#lines) {
      const [x, [least, most] = [0, 0]] = [(at + side * overlap) / cells, this.#range(key)];
      this.#handles.place(node, { x0: x, x1: x, y0: 0, y1: 1 });
      if (side < 0) continue;
      node.setAttribute("aria-valuemin", String(least));
      node.setAttribute("aria-valuemax", String(most));
      node.setAttribute("aria-valuenow", String(key === "cut" ? at : overlap));
    }
  }

  /** In cells. A drag stops where a subdomain would be swallowed. */
  #range(key: Key): [least: number, most: number] | undefined {
    if (!this.#cut) return undefined;
    const { cells, at, overlap, least_overlap: least } = this.#cut;
    if (key === "cut") return [overlap + 1, cells - overlap - 1];
    return least === undefined ? undefined : [least, Math.min(at, cells - at) - 1];
  }

  #value(key: Key): number {
    return (key === "cut" ? this.#cut?.at : this.#cut?.overlap) ?? 0;
  }

  #set(key: Key, wanted: number): void {
    const value = clamp(Math.round(wanted), ...(this.#range(key) ?? [0, 0]));
    if (value !== this.#value(key)) this.#edit(key, key === "cut" ? `${value}/${this.#cut?.cells}` : String(value));
  }

  /** The overlap's left side, at −1, mirrors its right one, which alone has a knob. */
  #create(key: Key, side: number): { node: HTMLElement; key: Key; side: number } {
    const slider = { role: "slider", tabindex: "0", "aria-label": say(`handle.${key}.name`) };
    const node = element("div", { class: `line ${key}`, ...(side >= 0 && slider) });
    if (side >= 0) node.append(element("span", {}, say(`handle.${key}`)));
    onDrag(node, (down) => {
      const [start, from] = [this.#value(key), this.#handles.share(down)[0]];
      const cellsOf = (event: PointerEvent): number => (this.#handles.share(event)[0] - from) * (this.#cut?.cells ?? 0);
      return { move: (event) => this.#set(key, start + (side || 1) * cellsOf(event)) };
    });
    onArrows(node, ([x, y]) => {
      this.#set(key, this.#value(key) + x + y);
      return true;
    });
    return { node, key, side };
  }
}
