// Painting bars of another coefficient on the map, and rubbing them out. A stroke spans a rectangle of cells.

import type { Rect } from "../../generated/types";
import type { Point } from "../../plane";
import { clamp } from "../../plane";
import type { NamedHandles } from "../../state/geometry";
import { say } from "../../words";
import { button, element, Segments } from "../common/dom";
import { onArrows, onDrag } from "../common/drag";
import type { Handles } from "./handles";
import { patchText } from "./placement";

const TOOLS = ["pick", "paint", "erase"] as const;

export interface BrushHost {
  /** Sets the key `paint`. */
  edit(text: string): void;
  toolChanged(): void;
}

function overlaps(a: Rect, b: Rect): boolean {
  return a.x0 < b.x1 && b.x0 < a.x1 && a.y0 < b.y1 && b.y0 < a.y1;
}

export class Brush {
  /** The buttons that choose the tool. */
  readonly root = element("div", { class: "tools brush", hidden: "" });
  readonly #tool: Segments;
  readonly #clear: HTMLButtonElement;
  /** Shows the keyboard's cell. */
  readonly #cursor = element("div", { class: "cursor" });
  readonly #sheet = element("div", { class: "sheet", tabindex: "0", role: "application", hidden: "" }, this.#cursor);
  readonly #handles: Handles;
  readonly #host: BrushHost;
  #painting: NamedHandles["painting"];
  #cell: Point = [0, 0];
  /** Takes the keyboard's stroke to another cell, while there is one. */
  #extend: ((to: Point) => void) | undefined;

  constructor(handles: Handles, host: BrushHost) {
    this.#handles = handles;
    this.#host = host;
    this.#tool = new Segments(say("brush.tool"), () => {
      this.#lay();
      host.toolChanged();
    });
    this.#tool.offer(TOOLS.map((tool) => [tool, say(`brush.${tool}`)]));
    this.#clear = button(say("brush.clear"), () => host.edit("none"));
    this.root.append(this.#tool.root, this.#clear);
    handles.root.append(this.#sheet);
    onDrag(this.#sheet, (down) => {
      const extend = this.#begin(this.#under(down));
      return { move: (event) => extend(this.#under(event)) };
    });
    this.#listenToKeys();
  }

  /** The tool in hand, unless that only picks a subdomain. */
  get tool(): "paint" | "erase" | undefined {
    const { value } = this.#tool;
    return !this.root.hidden && (value === "paint" || value === "erase") ? value : undefined;
  }

  /** Without a painting, or off the map, there are no tools. */
  describe(painting: NamedHandles["painting"]): void {
    if (painting && painting.cells !== this.#painting?.cells) this.#cell = [painting.cells >> 1, painting.cells >> 1];
    this.#painting = painting;
    this.root.hidden = !painting;
    this.#clear.setAttribute("aria-disabled", String(!painting?.bars.length));
    this.#lay();
  }

  /** Goes back to picking a subdomain. */
  putDown(): void {
    this.#tool.select("pick");
    this.#lay();
  }

  #lay(): void {
    this.#sheet.hidden = !this.tool;
    if (!this.tool) return;
    const [column, row] = this.#cell;
    this.#handles.place(this.#cursor, this.#spanned(this.#cell, this.#cell));
    this.#sheet.setAttribute("aria-label", say(`brush.${this.tool}.keys`, { column: column + 1, row: row + 1 }));
  }

  #within(place: Point): Point {
    return place.map((x) => clamp(Math.floor(x), 0, (this.#painting?.cells ?? 1) - 1)) as Point;
  }

  #under(event: PointerEvent): Point {
    return this.#within(this.#handles.share(event).map((x) => x * (this.#painting?.cells ?? 1)) as Point);
  }

  #spanned(from: Point, to: Point): Rect {
    const cells = this.#painting?.cells ?? 1;
    const span = (axis: 0 | 1): Point => [
      Math.min(from[axis], to[axis]) / cells,
      (Math.max(from[axis], to[axis]) + 1) / cells,
    ];
    const [[x0, x1], [y0, y1]] = [span(0), span(1)];
    return { x0, x1, y0, y1 };
  }

  /** Starts a stroke in a cell, and gives the function that takes its other corner elsewhere. */
  #begin(from: Point): (to: Point) => void {
    const [bars, isErasing] = [this.#painting?.bars ?? [], this.tool === "erase"];
    let last = patchText(bars);
    const extend = (to: Point): void => {
      const stroke = this.#spanned(from, to);
      const text = patchText(isErasing ? bars.filter((bar) => !overlaps(bar, stroke)) : [...bars, stroke]);
      if (text !== last) this.#host.edit(text);
      last = text;
    };
    extend(from);
    return extend;
  }

  #listenToKeys(): void {
    onArrows(this.#sheet, ([x, y]) => {
      this.#cell = this.#within([this.#cell[0] + x, this.#cell[1] + y]);
      this.#extend?.(this.#cell);
      this.#lay();
      return true;
    });
    this.#sheet.addEventListener("keydown", (event) => {
      if (event.key !== " " && event.key !== "Enter") return;
      event.preventDefault();
      this.#extend = this.#extend ? undefined : this.#begin(this.#cell);
    });
    this.#sheet.addEventListener("blur", () => {
      this.#extend = undefined;
    });
  }
}
