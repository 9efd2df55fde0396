// Dragging with any pointer, and nudging with the arrow keys.

import type { Point } from "../../plane";

export interface Drag {
  move(event: PointerEvent): void;
  end?(): void;
}

/** Calls `begin` on a press, and follows that pointer wherever it goes until it is released or lost. */
export function onDrag(node: HTMLElement, begin: (event: PointerEvent) => Drag | undefined): void {
  let isDragging = false;
  node.addEventListener("pointerdown", (down) => {
    const drag = down.button === 0 && !isDragging ? begin(down) : undefined;
    if (!drag) return;
    isDragging = true;
    down.stopPropagation();
    node.setPointerCapture(down.pointerId);
    const listening = new AbortController();
    let latest = down;
    // Scrolling moves the thing under a pointer that stands still.
    addEventListener("scroll", () => drag.move(latest), { capture: true, passive: true, signal: listening.signal });
    const follow = (event: PointerEvent): void => {
      if (event.pointerId !== down.pointerId) return;
      latest = event;
      // A button released outside an iframe sends no event, and shows only in the next move.
      if (event.type === "pointermove" && event.buttons !== 0) {
        drag.move(event);
        return;
      }
      isDragging = false;
      listening.abort();
      drag.end?.();
    };
    for (const type of ["pointermove", "pointerup", "pointercancel", "lostpointercapture"] as const) {
      node.addEventListener(type, follow, { signal: listening.signal });
    }
  });
}

const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** Calls `nudge` with an arrow key's direction, y upwards. The key keeps its usual effect if that returns false. */
export function onArrows(node: HTMLElement, nudge: (direction: Point, event: KeyboardEvent) => boolean): void {
  node.addEventListener("keydown", (event) => {
    const direction = ARROWS[event.key];
    const isPlain = !event.altKey && !event.ctrlKey && !event.metaKey;
    if (direction && isPlain && event.target === node && nudge(direction, event)) event.preventDefault();
  });
}
