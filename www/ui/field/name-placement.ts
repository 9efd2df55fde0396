// Where the names of a figure's landmarks go.

import type { Landmark, Picture, Rect, Side } from "../../generated/types";
import { clamp, overlaps, type Point } from "../../plane";
import { element } from "../common/dom";

/** The type of a name, and its box, in ems of the text round the figure. */
const [TYPE, HEIGHT, PADDING, GAP] = [0.85, 1.25, 0.7, 0.45];
/** Where a name goes if its own side has no room. */
const OTHER_SIDES = ["above", "below", "right", "left"] as const;

let ruler: CanvasRenderingContext2D | null | undefined;

/** Measuring on a canvas costs no layout. */
function widthOf(text: string, font: string): number {
  ruler ??= element("canvas").getContext("2d");
  if (ruler && ruler.font !== font) ruler.font = font;
  return ruler?.measureText(text).width ?? 0;
}

/** The corner of a box of this size on one side of `thing`, with y downwards. */
function beside(thing: Rect, side: Side | "left", [width, height]: Point, gap: number): Point {
  const [x, y] = [(thing.x0 + thing.x1 - width) / 2, (thing.y0 + thing.y1 - height) / 2];
  const corners: Record<typeof side, Point> = {
    above: [x, thing.y0 - gap - height],
    below: [x, thing.y1 + gap],
    right: [thing.x1 + gap, y],
    left: [thing.x0 - gap - width, y],
    corner: [thing.x0 + gap, thing.y0 + gap],
    centre: [x, y],
  };
  return corners[side];
}

export interface PlacedNames {
  pane: Rect;
  /** From the plane to the figure. */
  project(place: Point): Point;
  font: string;
  names: { name: string; term: string; box: Rect }[];
}

/** Lengths are `scale` times the canvas's. Each name takes the first free place round its thing, or is left out. */
export function placeNames(
  marks: Landmark[],
  { area, window, canvas, spots }: Picture,
  scale: number,
  family: string,
): PlacedNames {
  const pane = { x0: area.x0 * scale, x1: area.x1 * scale, y0: area.y0 * scale, y1: area.y1 * scale };
  const project = ([x, y]: Point): Point => {
    const { x0, x1, y0, y1 } = window ?? pane;
    return [
      pane.x0 + ((x - x0) / (x1 - x0)) * (pane.x1 - pane.x0),
      pane.y1 - ((y - y0) / (y1 - y0)) * (pane.y1 - pane.y0),
    ];
  };
  const boxOf = ({ bounds }: Landmark, index: number): Rect | undefined => {
    const spot = spots[index]?.map((x) => x * scale) as Point | undefined;
    const [from, to] = window ? [project([bounds.x0, bounds.y1]), project([bounds.x1, bounds.y0])] : [spot, spot];
    return from && to && { x0: from[0], y0: from[1], x1: to[0], y1: to[1] };
  };
  const [boxes, em] = [marks.map(boxOf), 14 * canvas.unit * scale];
  const font = `600 ${TYPE * em}px ${family}`;
  const taken = boxes.flatMap((box, i): Rect[] => {
    if (!box || box.x1 === box.x0) return [];
    const [x, y] = [(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2];
    if (marks[i]?.term === "peak") return [{ x0: x - em / 2, x1: x + em / 2, y0: y - em / 2, y1: y + em / 2 }];
    const knob = { x0: box.x0 - 2 * em, x1: box.x0, y0: y - em / 2, y1: y + em / 2 };
    return marks[i]?.term === "patch" ? [box, knob] : [];
  });
  const names = marks.flatMap(({ name, side, term }, i) => {
    const thing = boxes[i];
    // The cell that stands for a grid is in a corner, where a surface has the labels of its axes.
    if (!window && term.endsWith("-size")) return [];
    if (!name || !thing || !overlaps({ ...thing, x0: thing.x0 - 1, y0: thing.y0 - 1 }, pane)) return [];
    const [width, height] = [widthOf(name, font) + PADDING * em, HEIGHT * em];
    // On a surface a name must not hide its line.
    const candidates = [window ? side : "above", ...OTHER_SIDES].map((side): Rect => {
      const [x, y] = beside(thing, side, [width, height], GAP * em);
      const [x0, y0] = [clamp(x, pane.x0 + 2, pane.x1 - width - 2), clamp(y, pane.y0 + 2, pane.y1 - height - 2)];
      return { x0, x1: x0 + width, y0, y1: y0 + height };
    });
    const box = candidates.find((box) => box.x0 >= pane.x0 && !taken.some((other) => overlaps(box, other)));
    if (!box) return [];
    taken.push(box);
    return [{ name, term, box }];
  });
  return { pane, project, font, names };
}
