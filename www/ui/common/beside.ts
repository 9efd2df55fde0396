// Places a floating card next to what it speaks of.

import { clamp } from "../../plane";

const GAP = 8;

function overlap(a: DOMRect, b: DOMRect): number {
  const shared = (low: number, high: number): number => Math.max(0, high - low);
  return (
    shared(Math.max(a.left, b.left), Math.min(a.right, b.right)) *
    shared(Math.max(a.top, b.top), Math.min(a.bottom, b.bottom))
  );
}

/** Puts `card`, which is positioned within `frame`, in view beside `target`, and if it can, clear of `spared`. */
export function placeBeside(
  card: HTMLElement,
  frame: HTMLElement,
  target: Element,
  ...spared: (Element | null)[]
): void {
  const [room, at, { width, height }] = [frame, target, card].map((node) => node.getBoundingClientRect()) as [
    DOMRect,
    DOMRect,
    DOMRect,
  ];
  const keptClear = spared.flatMap((node) => node?.getBoundingClientRect() ?? []);
  const [left, right] = [Math.max(room.left, 0) + GAP, Math.min(room.right, innerWidth) - GAP];
  const [top, bottom] = [Math.max(room.top, 0) + GAP, Math.min(room.bottom, innerHeight) - GAP];
  const around = (box: DOMRect): number[][] => [
    [at.left, box.bottom + GAP],
    [at.left, box.top - GAP - height],
    [box.right + GAP, at.top],
    [box.left - GAP - width, at.top],
  ];
  const candidates = [at, ...keptClear]
    .flatMap(around)
    .map(([x = 0, y = 0]) => new DOMRect(clamp(x, left, right - width), clamp(y, top, bottom - height), width, height));
  const harm = (box: DOMRect): number =>
    keptClear.reduce((sum, other) => sum + overlap(box, other), 1000 * overlap(box, at));
  const best = candidates.reduce((a, b) => (harm(b) < harm(a) ? b : a));
  // The frame may lie in a slide that CSS has scaled.
  const scale = room.width / frame.offsetWidth;
  Object.assign(card.style, { left: `${(best.x - room.left) / scale}px`, top: `${(best.y - room.top) / scale}px` });
}
