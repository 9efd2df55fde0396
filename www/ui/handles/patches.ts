// The patches as rectangles to move, resize and rotate, and the ways to add and remove one.

import { html, nothing } from "lit-html";
import type { Geometry, Rectangle } from "../../generated/types";
import { centre, contains, type Point } from "../../plane";
import { type HandleOf, handleOf } from "../../state/handles";
import type { Gesture } from "../../state/history";
import type { Store } from "../../state/store";
import type { Edits } from "../../state/values";
import { say } from "../../words";
import { keyGesture, onKeys } from "../common/drag";
import { decimal } from "../common/format";
import { type Content, classes, watch } from "../common/templates";
import type { MapOnScreen } from "./map";
import { onMapDrag, select, selectedIndex } from "./movable";
import { PatchTree } from "./patch-tree";
import { type Grip, vacancies } from "./placement";

const GRIPS: Record<string, [Grip, Grip]> = {
  n: ["none", "high"],
  e: ["high", "none"],
  s: ["none", "low"],
  w: ["low", "none"],
  ne: ["high", "high"],
  se: ["high", "low"],
  sw: ["low", "low"],
  nw: ["low", "high"],
};

/** A child that is smaller than this, in CSS pixels, leaves the pointer to its parent. */
const TINY = 12;
/** The steps of a rotation in degrees. */
const ANGLE_STEPS = { key: 5, drag: 1 };

type Parents = (number | undefined)[];

function parentsIn(geometry: Geometry): Parents {
  return handleOf(geometry, "rectangles")?.items.map(({ parent }) => parent) ?? [];
}

export class Patches {
  readonly view = watch(() => this.#layer());
  readonly #store: Store;
  readonly #map: MapOnScreen;

  constructor(store: Store, map: MapOnScreen) {
    this.#store = store;
    this.#map = map;
  }

  get #geometry(): Geometry {
    return this.#store.description.value.geometry;
  }

  /** Only for a scenario that has patches. */
  get #handle(): HandleOf<"rectangles"> {
    return handleOf(this.#geometry, "rectangles") as HandleOf<"rectangles">;
  }

  get #selected(): number {
    return selectedIndex(this.#store, "rectangles", this.#handle.items.length);
  }

  get #snaps(): boolean {
    return this.#handle.snaps || this.#store.screen.wantsSnapping.value;
  }

  get #peaks(): Point[] {
    return handleOf(this.#geometry, "points")?.places ?? [];
  }

  /** The patches as they are now. */
  tree(): PatchTree {
    return new PatchTree(this.#geometry, this.#handle, this.#map.window);
  }

  /** Adds a patch apart from the others, over a bare peak if there is one. */
  add(): void {
    const [{ domain }, tree, rects] = [this.#geometry, this.tree(), this.#handle.items.map(({ rect }) => rect)];
    const bare = this.#peaks.filter((peak) => !rects.some((rect) => contains(rect, peak)));
    const places = vacancies(domain, bare, [...rects.map(centre), ...this.#peaks]);
    const [ruler, halves] = [tree.ruler(undefined, this.#snaps), [8, 16, 32].map((n) => (domain.x1 - domain.x0) / n)];
    const around = (place: Point, half: number): Edits =>
      tree.added(ruler.patch({ x0: -half, x1: half, y0: -half, y1: half }, ["both", "both"], place));
    this.#addWithin(
      undefined,
      places.flatMap((place) => halves.map((half) => around(place, half))),
    );
  }

  /** Adds a patch within the selected one. */
  addChild(): void {
    this.#addWithin(this.#selected, this.tree().children(this.#selected, this.#peaks));
  }

  /** Makes the edits that add a patch, and selects it. */
  append(edits: Edits): void {
    const count = this.#handle.items.length;
    if (this.#store.editOrComplain(edits)) select(this.#store, "rectangles", count);
  }

  removeSelected(): void {
    this.#store.editOrComplain(this.tree().removed(this.#selected));
  }

  /** Takes the first of the `ways` that puts the new patch into `parent` and leaves the others in theirs. */
  #addWithin(parent: number | undefined, ways: Edits[]): void {
    const wanted = [...parentsIn(this.#geometry), parent];
    const edits = ways.find((way) => this.#parentsAfter(way)?.every((found, i) => found === wanted[i])) ?? ways[0];
    if (edits) this.append(edits);
  }

  /** Undefined if the edits would be refused. */
  #parentsAfter(edits: Edits): Parents | undefined {
    const description = this.#store.preview(edits);
    return description && parentsIn(description.geometry);
  }

  #layer(): Content {
    const handle = handleOf(this.#geometry, "rectangles");
    if (!handle) return nothing;
    const patches = handle.items.map((item, index) => this.#patch(item, index));
    return html`<div class="patches" ?inert=${this.#store.locks.has(handle.key)}>${patches}</div>`;
  }

  #patch({ rect, angle, level }: Rectangle, index: number): Content {
    const [store, map, { angle_key }, { x0, x1, y0, y1 }] = [this.#store, this.#map, this.#handle, rect];
    const canRotate = angle_key !== undefined && store.isFree(angle_key);
    const sides = { x0: decimal(x0), x1: decimal(x1), y0: decimal(y0), y1: decimal(y1) };
    const name = [
      say("patch.name", { number: index + 1, ...sides }),
      angle_key ? say("patch.placing", { level, angle }) : "",
    ];
    const className = classes({
      patch: true,
      selected: index === this.#selected,
      turning: canRotate,
      tiny: level > 1 && map.density * Math.max(x1 - x0, y1 - y0) < TINY,
    });
    const style = `${map.styleOver(rect)} z-index: ${level}; ${angle ? `rotate: ${-angle}deg` : ""}`;
    const grips = Object.entries(GRIPS).map(
      ([side, grips]) => html`<div class="grip ${side}" @pointerdown=${this.#onShift(index, grips)}></div>`,
    );
    return html`
      <div class=${className} tabindex="0" role="application" title=${say("patch.hint")} aria-label=${name.join(" ").trim()}
        .style=${style} @focus=${() => select(store, "rectangles", index)} @keydown=${this.#onKeys(index, canRotate)}
        @pointerdown=${this.#onShift(index, ["both", "both"])}>
        ${grips}<div class="knob" title=${say("patch.turn")} @pointerdown=${this.#onRotate(index, centre(rect))}></div>
      </div>`;
  }

  #onShift(index: number, grips: [Grip, Grip]) {
    return onMapDrag(this.#store, this.#map, ["rectangles", index], (from, gesture) => {
      const shift = this.#shifter(index, grips, false, gesture);
      return (to) => shift([to[0] - from[0], to[1] - from[1]]);
    });
  }

  #onRotate(index: number, [x, y]: Point) {
    const bearing = ([a, b]: Point): number => (Math.atan2(b - y, a - x) * 180) / Math.PI;
    return onMapDrag(this.#store, this.#map, ["rectangles", index], (from, gesture) => {
      const rotate = this.#rotator(index, ANGLE_STEPS.drag, gesture);
      return (to) => rotate([((bearing(to) - bearing(from) + 540) % 360) - 180, 0]);
    });
  }

  #onKeys(index: number, canRotate: boolean) {
    return onKeys({
      arrow: ([x, y], gesture, { shiftKey }) => {
        const [grip, stride] = [shiftKey ? "high" : "both", this.tree().stride(index, this.#snaps)] as const;
        this.#shifter(index, [x ? grip : "none", y ? grip : "none"], true, gesture)([x * stride[0], y * stride[1]]);
      },
      other: (event) => {
        if (event.key === "Delete") this.removeSelected();
        if (event.key.toLowerCase() !== "r" || !canRotate) return;
        this.#rotator(index, ANGLE_STEPS.key, keyGesture(event))([(event.shiftKey ? -1 : 1) * ANGLE_STEPS.key, 0]);
      },
    });
  }

  /** A function that moves the gripped sides of a patch from where they are now. */
  #shifter(index: number, grips: [Grip, Grip], isLocal: boolean, gesture: Gesture): (by: Point) => void {
    const [tree, snaps] = [this.tree(), this.#snaps];
    return this.#asFarAsAllowed((by) => tree.dragged(index, grips, by, snaps, isLocal), gesture);
  }

  /** A function that rotates a patch by the first of two numbers. The angles are multiples of `step`. */
  #rotator(index: number, step: number, gesture: Gesture): (by: Point) => void {
    const [tree, angle] = [this.tree(), this.#handle.items[index]?.angle ?? 0];
    const change = ([by]: Point): Edits => tree.rotatedBy(index, by && step * Math.round((angle + by) / step) - angle);
    return this.#asFarAsAllowed(change, gesture);
  }

  /**
   * A function that applies `change`. Where that is refused, or takes a child out of its parent, it bisects to go as far
   * towards it as it can, and the user hears why it stops.
   */
  #asFarAsAllowed(change: (by: Point) => Edits, gesture: Gesture): (by: Point) => void {
    const parents = parentsIn(this.#geometry);
    const isNested = parents.some((parent) => parent !== undefined);
    const apply = (edits: Edits): boolean => this.#store.editOrComplain(edits, gesture);
    const isAllowed = (by: Point): boolean =>
      this.#parentsAfter(change(by))?.every((parent, i) => parent !== undefined || parents[i] === undefined) ?? false;
    let [last, good] = ["", [0, 0] as Point];
    return (by) => {
      const edits = change(by);
      if (edits.join() === last) return;
      last = edits.join();
      if ((!isNested || isAllowed(by)) && apply(edits)) {
        good = by;
        return;
      }
      let bad = by;
      for (let halvings = 0; halvings < 7; halvings++) {
        const middle: Point = [(good[0] + bad[0]) / 2, (good[1] + bad[1]) / 2];
        if (isAllowed(middle)) good = middle;
        else bad = middle;
      }
      apply(change(good));
      if (!this.#store.preview(change(bad))) apply(change(bad));
    };
  }
}
