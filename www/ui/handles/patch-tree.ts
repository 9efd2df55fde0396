// Patches that may be rotated and lie within each other. What moves one takes its children along.

import type { Geometry, Rect } from "../../generated/types";
import { centre, grown, overhang, type Point, type RotatedRect, rotated, rounded } from "../../plane";
import type { HandleOf } from "../../state/handles";
import type { Edits } from "../../state/values";
import { type Grip, patchText, Ruler } from "./placement";

const isUpright = ({ angle }: RotatedRect): boolean => angle % 180 === 0;

/** Works out the edits that move, resize, rotate, add and remove patches. */
export class PatchTree {
  readonly #geometry: Geometry;
  readonly #handle: HandleOf<"rectangles">;
  readonly #window: Rect;
  readonly #placed: RotatedRect[];

  /** `window` is the part of the plane on screen. */
  constructor(geometry: Geometry, handle: HandleOf<"rectangles">, window: Rect) {
    this.#geometry = geometry;
    this.#handle = handle;
    this.#window = window;
    this.#placed = handle.items;
  }

  #at(index: number): RotatedRect {
    return this.#placed[index] as RotatedRect;
  }

  /** Whether a patch is this one or lies within it. */
  #isWithin(patch: number | undefined, outer: number): boolean {
    return patch !== undefined && (patch === outer || this.#isWithin(this.#handle.items[patch]?.parent, outer));
  }

  /** The innermost upright patch that holds a place. */
  holder([x, y]: Point): number | undefined {
    const level = (index: number): number => this.#handle.items[index]?.level ?? 0;
    const holds = ({ rect, angle }: RotatedRect): boolean =>
      angle % 180 === 0 && rect.x0 < x && x < rect.x1 && rect.y0 < y && y < rect.y1;
    return [...this.#placed.keys()].filter((i) => holds(this.#at(i))).sort((i, j) => level(j) - level(i))[0];
  }

  /** The ruler for a patch within `parent`, or within Ω. It snaps to the parent's grid. */
  ruler(parent: number | undefined, snaps: boolean): Ruler {
    const [{ domain, cell }, outer] = [this.#geometry, this.#handle.items[parent ?? -1]];
    if (!outer || !isUpright(outer))
      return new Ruler(domain, this.#window, snaps && !outer ? [cell, cell] : undefined, domain);
    const [{ x0, x1, y0, y1 }, [nx, ny]] = [outer.rect, outer.cells];
    return new Ruler(outer.rect, this.#window, snaps ? [(x1 - x0) / nx, (y1 - y0) / ny] : undefined, domain);
  }

  #edits(placed: RotatedRect[]): Edits {
    const angles = placed.map(({ angle }) => angle);
    const text = new Set(angles).size > 1 ? angles.join(";") : String(angles[0] ?? 0);
    const edits: Edits = [[this.#handle.key, patchText(placed.map(({ rect }) => rect))]];
    const hasAngles = [...placed, ...this.#placed].some(({ angle }) => angle !== 0);
    return hasAngles && this.#handle.angle_key ? [...edits, [this.#handle.angle_key, text]] : edits;
  }

  #shifted({ x0, x1, y0, y1 }: Rect, [x, y]: Point): Rect {
    const tidy = (t: number): number => this.ruler(undefined, false).tidy(t);
    return { x0: tidy(x0 + x), x1: tidy(x1 + x), y0: tidy(y0 + y), y1: tidy(y1 + y) };
  }

  /** The step of an arrow key. */
  stride(index: number, snaps: boolean): Point {
    return this.ruler(this.#handle.items[index]?.parent, snaps && isUpright(this.#at(index))).stride;
  }

  /** Moves the gripped sides. `by` is along x and y, or if `isLocal` along the patch's own sides. */
  dragged(index: number, grips: [Grip, Grip], by: Point, snaps: boolean, isLocal = false): Edits {
    const [own, parent] = [this.#at(index), this.#handle.items[index]?.parent];
    const ruler = this.ruler(parent, snaps && isUpright(own));
    if (grips.includes("both")) {
      const inset = overhang(own).map((t) => -t - 1e-9 * Math.abs(t)) as Point;
      const rect = (isUpright(own) ? ruler : ruler.within((limits) => grown(limits, inset))).patch(own.rect, grips, by);
      const shift: Point = [rect.x0 - own.rect.x0, rect.y0 - own.rect.y0];
      const carried = (other: RotatedRect, i: number): RotatedRect =>
        this.#isWithin(i, index) ? { ...other, rect: i === index ? rect : this.#shifted(other.rect, shift) } : other;
      return this.#edits(this.#placed.map(carried));
    }
    const local = isLocal ? by : rotated(by, -own.angle);
    const { x0, x1 } = this.#geometry.domain;
    const free = own.angle === 0 ? ruler : ruler.within((limits) => grown(limits, [x1 - x0, x1 - x0]));
    const rect = free.patch(own.rect, grips, own.angle === 0 ? by : local);
    // Its centre moves along its own sides, so that the opposite one stays.
    const drift = centre(rect).map((t, axis) => t - (centre(own.rect)[axis] as number)) as Point;
    const shift = rotated(drift, own.angle).map((t, axis) =>
      rounded(t - (drift[axis] as number), free.places),
    ) as Point;
    return this.#edits(this.#placed.with(index, { ...own, rect: own.angle === 0 ? rect : this.#shifted(rect, shift) }));
  }

  /** Rotates a patch further by so many degrees. */
  rotatedBy(index: number, degrees: number): Edits {
    const [x, y] = centre(this.#at(index).rect);
    const carried = ({ rect, angle }: RotatedRect): RotatedRect => {
      const arm: Point = [centre(rect)[0] - x, centre(rect)[1] - y];
      const [a, b] = rotated(arm, degrees);
      const sum = rounded(angle + degrees, 9);
      return { rect: this.#shifted(rect, [a - arm[0], b - arm[1]]), angle: sum - 360 * Math.round(sum / 360) };
    };
    return this.#edits(this.#placed.map((other, i) => (this.#isWithin(i, index) ? carried(other) : other)));
  }

  added(rect: Rect, angle = 0): Edits {
    return this.#edits([...this.#placed, { rect, angle }]);
  }

  /** Ways to add a patch of half the size within this one: round each of these places, and then in its middle and its quarters. */
  children(index: number, places: Point[]): Edits[] {
    const { rect, angle } = this.#at(index);
    const [[x, y], width, height] = [centre(rect), rect.x1 - rect.x0, rect.y1 - rect.y0];
    const half = grown(rect, [-width / 4, -height / 4]);
    if (angle % 180 !== 0) return [this.added(this.#shifted(half, [0, 0]), angle)];
    const near = places.map(([a, b]): Point => [a - x, b - y]);
    const quarters = [-1, 1].flatMap((s) => [-1, 1].map((t): Point => [(s * width * 3) / 8, (t * height * 3) / 8]));
    const at = (child: Rect) => (by: Point) => this.added(this.ruler(index, true).patch(child, ["both", "both"], by));
    const within = near.filter(([a, b]) => Math.abs(a) <= width / 2 && Math.abs(b) <= height / 2);
    return [...[...within, [0, 0] as Point].map(at(half)), ...quarters.map(at(grown(half, [-width / 8, -height / 8])))];
  }

  /** Removes a patch with its children. */
  removed(index: number): Edits {
    return this.#edits(this.#placed.filter((_, i) => !this.#isWithin(i, index)));
  }
}
