// Where a dragged patch or peak ends up.

import type { Geometry, Rect } from "../generated/types";
import type { Place } from "./stage";

/** Which ends of an interval a handle holds. */
export type Grip = "low" | "high" | "both" | "none";

type Span = [low: number, high: number];

export function clamp(x: number, low: number, high: number): number {
  return Math.min(Math.max(x, low), high);
}

/** Rounded to so many decimal places, which may be fewer than none. */
export function rounded(x: number, places: number): number {
  return places >= 0 ? Number(x.toFixed(places)) : Math.round(x / 10 ** -places) * 10 ** -places;
}

/** The positions that a drag can reach: grid lines if it snaps, and otherwise round decimals. */
export class Ruler {
  readonly #geometry: Geometry;
  readonly snaps: boolean;
  readonly #pitch: number;

  /** `window` is the part of the plane on screen. */
  constructor(geometry: Geometry, window: Rect, snaps: boolean) {
    this.#geometry = geometry;
    this.snaps = snaps;
    this.#pitch = snaps ? geometry.cell : 10 ** Math.floor(Math.log10((window.x1 - window.x0) / 300));
  }

  /** The step of an arrow key. */
  get stride(): number {
    return this.snaps ? this.#pitch : 10 * this.#pitch;
  }

  patch(rect: Rect, grips: [Grip, Grip], [dx, dy]: Place): Rect {
    const { domain } = this.#geometry;
    const [x0, x1] = this.#span([rect.x0, rect.x1], grips[0], dx, [domain.x0, domain.x1]);
    const [y0, y1] = this.#span([rect.y0, rect.y1], grips[1], dy, [domain.y0, domain.y1]);
    return { x0, x1, y0, y1 };
  }

  peak([x, y]: Place, [dx, dy]: Place): Place {
    const { x0, x1, y0, y1 } = this.#geometry.domain;
    const moved = (at: number, by: number, low: number, high: number): number =>
      by === 0 ? at : this.#nearest(clamp(at + by, low, high), [low, high]);
    return [moved(x, dx, x0, x1), moved(y, dy, y0, y1)];
  }

  /** Removes the round-off of a sum, so that links stay short. */
  #tidy(x: number): number {
    const reach = Math.max(...Object.values(this.#geometry.domain).map(Math.abs));
    return rounded(x, 12 - Math.floor(Math.log10(reach)));
  }

  #nearest(x: number, [start, end]: Span): number {
    if (!this.snaps) return clamp(this.#tidy(Math.round(x / this.#pitch) * this.#pitch), start, end);
    const [index, count] = [Math.round((x - start) / this.#pitch), Math.round((end - start) / this.#pitch)];
    // One division gives exactly the number that a fraction in a link stands for.
    return (start * (count - index) + end * index) / count;
  }

  #span([low, high]: Span, grip: Grip, by: number, limits: Span): Span {
    const [start, end] = limits;
    const least = this.snaps ? this.#pitch : Math.min(20 * this.#pitch, high - low);
    const at = (x: number, from: number, to: number): number =>
      clamp(this.#nearest(clamp(x, from, to), limits), start, end);
    if (grip === "none" || (by === 0 && !this.snaps)) return [low, high];
    if (grip === "low") return [at(low + by, start, high - least), high];
    if (grip === "high") return [low, at(high + by, low + least, end)];
    if (!this.snaps) {
      const first = this.#tidy(clamp(this.#nearest(low + by, limits), start, end - (high - low)));
      return [first, this.#tidy(first + high - low)];
    }
    const length = Math.max(1, Math.round((high - low) / this.#pitch)) * this.#pitch;
    const first = at(low + by, start, end - length);
    return [first, at(first + length, start, end)];
  }
}

export function patchText(patches: Rect[]): string {
  return patches.map(({ x0, x1, y0, y1 }) => [x0, x1, y0, y1].join()).join(";") || "none";
}

export function peakText(peaks: Place[]): string {
  return peaks.map((peak) => peak.join()).join(";");
}

/** Places for something new, the best first: the `preferred` ones, and then those farthest from what is `taken`. */
export function vacancies({ x0, x1, y0, y1 }: Rect, preferred: Place[], taken: Place[]): Place[] {
  const fractions = [3 / 4, 1 / 4, 1 / 2, 7 / 8, 1 / 8];
  const room = ([x, y]: Place): number => Math.min(0.3 * (x1 - x0), ...taken.map(([a, b]) => Math.hypot(x - a, y - b)));
  const grid = fractions.flatMap((t) => fractions.map((s): Place => [x0 + s * (x1 - x0), y0 + t * (y1 - y0)]));
  return [...preferred, ...grid.sort((p, q) => room(q) - room(p))];
}
