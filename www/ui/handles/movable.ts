// What patches, peaks and centres share: one of each kind is selected, and a drag holds the map's window still.

import { batch } from "@preact/signals-core";
import { clamp, type Point } from "../../plane";
import type { Gesture } from "../../state/history";
import type { MovableKind } from "../../state/screen";
import type { Store } from "../../state/store";
import { onDrag } from "../common/drag";
import type { MapOnScreen } from "./map";

/** The index of the one of `count` that was touched last. The patch that the map is zoomed to is the selected one. */
export function selectedIndex({ screen, viewpoint }: Store, kind: MovableKind, count: number): number {
  const zoomed = kind === "rectangles" ? viewpoint.value.zoom : undefined;
  return clamp(zoomed ?? screen.selected[kind].value, 0, Math.max(count - 1, 0));
}

export function select(store: Store, kind: MovableKind, index: number): void {
  store.screen.selected[kind].value = index;
  if (kind === "rectangles" && store.viewpoint.value.zoom !== undefined) store.look({ zoom: index });
}

/** A listener for `pointerdown`. `begin` takes the place where a drag starts, and returns what to do at each later place. */
export function onMapDrag(
  store: Store,
  map: MapOnScreen,
  [kind, index]: [MovableKind, number],
  begin: (from: Point, gesture: Gesture) => (to: Point) => void,
) {
  return onDrag((down, gesture) => {
    const frame = map.frame.value;
    if (!frame) return undefined;
    const moveTo = begin(map.locateIn(frame, down), gesture);
    batch(() => {
      store.screen.drag.value = { kind, window: frame.window };
      select(store, kind, index);
    });
    return { move: (event) => moveTo(map.locateIn(frame, event)), end: () => (store.screen.drag.value = undefined) };
  });
}
