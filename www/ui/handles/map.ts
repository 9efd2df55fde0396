// Converts between the plane and the map on screen, for the handles that lie over it.

import type { ReadonlySignal } from "@preact/signals-core";
import type { Rect } from "../../generated/types";
import { contains, type Point } from "../../plane";
import { computedByValue } from "../../state/signals";
import type { Store } from "../../state/store";
import type { Stage } from "../canvas/stage";

export interface MapFrame {
  /** Where the map is on the canvas, in its pixels. */
  area: Rect;
  /** The part of the plane that the map shows. */
  window: Rect;
  /** CSS pixels for each pixel of the canvas. */
  scale: number;
}

export class MapOnScreen {
  /** Undefined unless the picture on screen is a map. */
  readonly frame: ReadonlySignal<MapFrame | undefined>;
  readonly #store: Store;
  readonly #stage: Stage;

  constructor(store: Store, stage: Stage) {
    this.#store = store;
    this.#stage = stage;
    this.frame = computedByValue(() => {
      const picture = store.run.picture.value;
      if (!picture?.window) return undefined;
      const scale = stage.cssWidth.value / picture.canvas.width;
      return { area: picture.panes[0] as Rect, window: picture.window, scale };
    });
  }

  get window(): Rect {
    return this.frame.value?.window ?? this.#store.description.value.geometry.domain;
  }

  /** The map's width and height in CSS pixels. */
  get size(): Point {
    const { area, scale = 0 } = this.frame.value ?? {};
    return area ? [(area.x1 - area.x0) * scale, (area.y1 - area.y0) * scale] : [0, 0];
  }

  /** CSS pixels for each unit of length along x. */
  get density(): number {
    return this.size[0] / (this.window.x1 - this.window.x0);
  }

  /** The place under the pointer, if that is on the map. */
  locate(event: MouseEvent): Point | undefined {
    const frame = this.frame.value;
    const place = frame && this.locateIn(frame, event);
    return place && contains(frame.window, place) ? place : undefined;
  }

  /** The place under the pointer, also beyond the map's edges. A drag passes the frame with which it began. */
  locateIn({ area, window }: MapFrame, event: MouseEvent): Point {
    return this.#stage.locate(event, area, window);
  }

  /** How far across and up the map the pointer is, from 0 to 1 and beyond. */
  fractionAt(event: MouseEvent): Point {
    const frame = this.frame.value;
    return frame ? this.#stage.locate(event, frame.area, { x0: 0, x1: 1, y0: 0, y1: 1 }) : [0, 0];
  }

  /** The style that lays an element over a part of the plane. */
  styleOver(rect: Rect): string {
    const { x0, x1, y0, y1 } = this.window;
    const [left, right] = [(rect.x0 - x0) / (x1 - x0), (x1 - rect.x1) / (x1 - x0)];
    const [top, bottom] = [(y1 - rect.y1) / (y1 - y0), (rect.y0 - y0) / (y1 - y0)];
    return `inset: ${[top, right, bottom, left].map((fraction) => `${100 * fraction}%`).join(" ")};`;
  }

  styleAt([x, y]: Point): string {
    return this.styleOver({ x0: x, x1: x, y0: y, y1: y });
  }
}
