// Where a dragged patch or peak ends up.

import type { Rect } from "../../generated/types";
import { clamp, type Point, rounded } from "../../plane";

/** Which ends of an interval a handle holds. */
export type Grip = "low" | "high" | "both" | "none";

type Axis = 0 | 1;
type Span = [low: number, high: number];

/** The positions that a drag can reach: grid lines if it snaps, and otherwise round decimals. */
export class Ruler {
  readonly #limits: Rect;
  readonly #window: Rect;
  readonly #cell: Point | undefined;
  readonly #domain: Rect;
  /** The decimal places of a drag that does not snap. */
  readonly places: number;

  /** `window` is the part of the plane on screen, and `cell` that of a grid over `limits` to snap to. */
  constructor(limits: Rect, window: Rect, cell: Point | undefined, domain: Rect) {
    this.#limits = limits;
    this.#window = window;
    this.#cell = cell;
    this.#domain = domain;
    this.places = -Math.floor(Math.log10((window.x1 - window.x0) / 300));
  }

  /** With other limits, and without snapping. */
  within(change: (limits: Rect) => Rect): Ruler {
    return new Ruler(change(this.#limits), this.#window, undefined, this.#domain);
  }

  /** The steps of the arrow keys. */
  get stride(): Point {
    return this.#cell ?? [10 ** (1 - this.places), 10 ** (1 - this.places)];
  }

  patch(rect: Rect, grips: [Grip, Grip], [dx, dy]: Point): Rect {
    const [x0, x1] = this.#span([rect.x0, rect.x1], grips[0], dx, 0);
    const [y0, y1] = this.#span([rect.y0, rect.y1], grips[1], dy, 1);
    return { x0, x1, y0, y1 };
  }

  /** The patch with these opposite corners, and at least a cell. */
  between(from: Point, to: Point): Rect {
    const span = (axis: Axis): Span => {
      const [low, high] = [from[axis], to[axis]].sort((a, b) => a - b) as Span;
      const first = this.#span(this.#ends(axis), "low", low - this.#ends(axis)[0], axis)[0];
      return this.#span([first, first], "high", high - first, axis);
    };
    const [[x0, x1], [y0, y1]] = [span(0), span(1)];
    return { x0, x1, y0, y1 };
  }

  peak([x, y]: Point, [dx, dy]: Point): Point {
    const moved = (at: number, by: number, axis: Axis): number =>
      by === 0 ? at : this.#nearest(clamp(at + by, ...this.#ends(axis)), axis);
    return [moved(x, dx, 0), moved(y, dy, 1)];
  }

  /** Removes the round-off of a sum, so that links stay short. */
  tidy(x: number): number {
    const reach = Math.max(...Object.values(this.#domain).map(Math.abs));
    return rounded(x, 12 - Math.floor(Math.log10(reach)));
  }

  #ends(axis: Axis): Span {
    const { x0, x1, y0, y1 } = this.#limits;
    return axis === 0 ? [x0, x1] : [y0, y1];
  }

  #pitch(axis: Axis): number {
    return this.#cell?.[axis] ?? 10 ** -this.places;
  }

  #nearest(x: number, axis: Axis): number {
    const [[start, end], pitch] = [this.#ends(axis), this.#pitch(axis)];
    if (!this.#cell) return clamp(this.tidy(Math.round(x / pitch) * pitch), start, end);
    const [index, count] = [Math.round((x - start) / pitch), Math.round((end - start) / pitch)];
    // One division gives exactly the number that a fraction in a link stands for.
    return (start * (count - index) + end * index) / count;
  }

  #span([low, high]: Span, grip: Grip, by: number, axis: Axis): Span {
    const [[start, end], pitch] = [this.#ends(axis), this.#pitch(axis)];
    const least = this.#cell ? pitch : Math.min(20 * pitch, high - low);
    const at = (x: number, from: number, to: number): number =>
      clamp(this.#nearest(clamp(x, from, to), axis), start, end);
    if (grip === "none" || (by === 0 && !this.#cell)) return [low, high];
    if (grip === "low") return [at(low + by, start, high - least), high];
    if (grip === "high") return [low, at(high + by, low + least, end)];
    if (!this.#cell) {
      const first = this.tidy(clamp(this.#nearest(low + by, axis), start, end - (high - low)));
      return [first, this.tidy(first + high - low)];
    }
    const length = Math.max(1, Math.round((high - low) / pitch)) * pitch;
    const first = at(low + by, start, end - length);
    return [first, at(first + length, start, end)];
  }
}

export function patchText(patches: Rect[]): string {
  return patches.map(({ x0, x1, y0, y1 }) => [x0, x1, y0, y1].join()).join(";") || "none";
}

export function peakText(peaks: Point[]): string {
  return peaks.map((peak) => peak.join()).join(";");
}

/** Places for something new, the best first: the `preferred` ones, and then those farthest from what is `taken`. */
export function vacancies({ x0, x1, y0, y1 }: Rect, preferred: Point[], taken: Point[]): Point[] {
  const fractions = [3 / 4, 1 / 4, 1 / 2, 7 / 8, 1 / 8];
  const room = ([x, y]: Point): number => Math.min(0.3 * (x1 - x0), ...taken.map(([a, b]) => Math.hypot(x - a, y - b)));
  const grid = fractions.flatMap((t) => fractions.map((s): Point => [x0 + s * (x1 - x0), y0 + t * (y1 - y0)]));
  return [...preferred, ...grid.sort((p, q) => room(q) - room(p))];
}
