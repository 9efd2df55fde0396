// Painting bars of another coefficient on the map, and rubbing them out. A stroke spans a rectangle of cells.

import { signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import type { Rect } from "../../generated/types";
import { clamp, overlaps, type Point } from "../../plane";
import type { HandleOf } from "../../state/handles";
import type { Gesture } from "../../state/history";
import type { Store } from "../../state/store";
import { say } from "../../words";
import { onDrag, onKeys } from "../common/drag";
import { type Content, segments, watch } from "../common/templates";
import type { MapOnScreen } from "./map";
import { patchText } from "./placement";

const TOOLS = ["pick", "paint", "erase"] as const;

/** The cell that holds a place, whose coordinates are counted in cells. */
function cellAt(place: Point, cells: number): Point {
  return place.map((x) => clamp(Math.floor(x), 0, cells - 1)) as Point;
}

/** The rectangle from one cell to another. */
function spanned(from: Point, to: Point, cells: number): Rect {
  const span = (axis: 0 | 1): Point => [
    Math.min(from[axis], to[axis]) / cells,
    (Math.max(from[axis], to[axis]) + 1) / cells,
  ];
  const [[x0, x1], [y0, y1]] = [span(0), span(1)];
  return { x0, x1, y0, y1 };
}

/** Starts a stroke in a cell, and returns the function that takes its other corner elsewhere. */
function beginStroke(store: Store, { key, cells, bars }: HandleOf<"brush">, from: Point, gesture: Gesture) {
  const isErasing = store.tool.value === "erase";
  let last = patchText(bars);
  const extend = (to: Point): void => {
    const stroke = spanned(from, to, cells);
    const text = patchText(isErasing ? bars.filter((bar) => !overlaps(bar, stroke)) : [...bars, stroke]);
    if (text !== last) store.editOrComplain([[key, text]], gesture);
    last = text;
  };
  extend(from);
  return extend;
}

/** The buttons that choose the tool. */
export function brushTools(store: Store): Content {
  const brush = store.brush.value;
  if (!brush) return nothing;
  const choose = (tool: (typeof TOOLS)[number]): void => {
    store.screen.tool.value = tool === "pick" ? undefined : tool;
  };
  const choices = TOOLS.map((tool) => [tool, say(`brush.${tool}`)] as const);
  return html`
    <div class="tools brush">
      ${segments({ label: say("brush.tool"), choices, chosen: store.tool.value ?? "pick", choose })}
      <button type="button" aria-disabled=${brush.bars.length === 0}
        @click=${() => store.editOrComplain([[brush.key, "none"]])}>${say("brush.clear")}</button>
    </div>`;
}

/** The sheet over the map that takes the strokes. */
export function brushView(store: Store, map: MapOnScreen): Content {
  /** The keyboard's cell, on a grid of so many cells. */
  const cursor = signal<{ cell: Point; cells: number } | undefined>();
  /** Takes the keyboard's stroke to another cell, while there is one. */
  let extend: ((to: Point) => void) | undefined;

  return watch(() => {
    const [brush, tool] = [store.brush.value, store.tool.value];
    if (!brush || (tool !== "paint" && tool !== "erase")) return nothing;
    const { cells } = brush;
    const cell: Point = cursor.value?.cells === cells ? cursor.value.cell : [cells >> 1, cells >> 1];
    const under = (event: PointerEvent): Point => cellAt(map.fractionAt(event).map((x) => x * cells) as Point, cells);
    const drag = onDrag((down, gesture) => {
      const extend = beginStroke(store, brush, under(down), gesture);
      return { move: (event) => extend(under(event)) };
    });
    const keys = onKeys({
      arrow([x, y]) {
        cursor.value = { cell: cellAt([cell[0] + x, cell[1] + y], cells), cells };
        extend?.(cursor.value.cell);
      },
      press() {
        extend = extend ? undefined : beginStroke(store, brush, cell, Symbol());
      },
    });
    return html`
      <div class="sheet" tabindex="0" role="application" aria-label=${say(`brush.${tool}.keys`, { column: cell[0] + 1, row: cell[1] + 1 })}
        @pointerdown=${drag} @keydown=${keys} @blur=${() => (extend = undefined)}>
        <div class="cursor" .style=${map.styleOver(spanned(cell, cell, cells))}></div>
      </div>`;
  });
}
