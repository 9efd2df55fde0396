// The peaks, centres or sources of the problem as rings to move, and the ways to add and remove one.

import { html, nothing } from "lit-html";
import type { Geometry } from "../../generated/types";
import { centre, contains, type Point } from "../../plane";
import { handleOf, peaksOf } from "../../state/handles";
import type { Gesture } from "../../state/history";
import type { Store } from "../../state/store";
import { say } from "../../words";
import { onKeys } from "../common/drag";
import { decimal } from "../common/format";
import { type Content, classes, watch } from "../common/templates";
import type { MapOnScreen } from "./map";
import { onMapDrag, select, selectedIndex } from "./movable";
import { peakText, Ruler, vacancies } from "./placement";

/** In CSS pixels: the least side of a patch that can share its inside with a peak's ring, and the gap to a ring outside. */
const ROOM = { mouse: { least: 76, clearance: 26 }, finger: { least: 150, clearance: 38 } };

type PeaksHandle = NonNullable<ReturnType<typeof peaksOf>>;

export class Peaks {
  readonly view = watch(() => this.#layer());
  readonly #store: Store;
  readonly #map: MapOnScreen;
  /** The offsets of the rings when the latest drag began. A ring that is dragged keeps its distance from the peak. */
  #heldOffsets: number[] = [];

  constructor(store: Store, map: MapOnScreen) {
    this.#store = store;
    this.#map = map;
  }

  get #geometry(): Geometry {
    return this.#store.description.value.geometry;
  }

  /** Only for a scenario that has peaks. */
  get #handle(): PeaksHandle {
    return peaksOf(this.#geometry) as PeaksHandle;
  }

  get #selected(): number {
    return selectedIndex(this.#store, "points", this.#handle.places.length);
  }

  get #ruler(): Ruler {
    return new Ruler(this.#geometry.domain, this.#map.window, undefined, this.#geometry.domain);
  }

  /** Adds a peak, in an empty patch if there is one. */
  add(): void {
    const [{ places }, patches] = [
      this.#handle,
      handleOf(this.#geometry, "rectangles")?.items.map(({ rect }) => rect) ?? [],
    ];
    const empty = patches.filter((patch) => !places.some((place) => contains(patch, place))).map(centre);
    const candidates = vacancies(this.#geometry.domain, empty, [...patches.map(centre), ...places]);
    if (candidates.some((place) => this.#set([...places, place]))) select(this.#store, "points", places.length);
  }

  /** The last peak stays. */
  removeSelected(): void {
    const others = this.#handle.places.filter((_, index) => index !== this.#selected);
    if (others.length > 0) this.#set(others);
  }

  #set(places: Point[], gesture?: Gesture): boolean {
    return this.#store.editOrComplain([[this.#handle.key, peakText(places)]], gesture);
  }

  #layer(): Content {
    const handle = peaksOf(this.#geometry);
    if (!handle) return nothing;
    const rings = handle.places.map((place, index) => this.#ring(place, index));
    return html`<div ?inert=${this.#store.locks.has(handle.key)}>${rings}</div>`;
  }

  #ring(place: Point, index: number): Content {
    const [store, { role }] = [this.#store, this.#handle];
    const offset = store.screen.drag.value?.kind === "points" ? (this.#heldOffsets[index] ?? 0) : this.#offsetAt(place);
    const drag = onMapDrag(store, this.#map, ["points", index], (from, gesture) => {
      this.#heldOffsets = this.#handle.places.map((place) => this.#offsetAt(place));
      const shift = this.#shifter(index, gesture);
      return (to) => shift([to[0] - from[0], to[1] - from[1]]);
    });
    const keys = onKeys({
      arrow: ([x, y], gesture) => this.#shifter(index, gesture)([x * this.#ruler.stride[0], y * this.#ruler.stride[1]]),
      other: ({ key }) => key === "Delete" && this.removeSelected(),
    });
    return html`
      <div class=${classes({ peak: true, selected: index === this.#selected, led: offset })} tabindex="0" role="application"
        title=${say(`${role}.hint`)} aria-label=${say(`${role}.name`, { number: index + 1, x: decimal(place[0]), y: decimal(place[1]) })}
        .style=${`${this.#map.styleAt(place)} --lead: ${offset.toFixed(1)}px`}
        @focus=${() => select(store, "points", index)} @pointerdown=${drag} @keydown=${keys}><span>${say(`${role}.label`)}</span></div>`;
  }

  /** A function that moves a peak from where it is now. */
  #shifter(index: number, gesture: Gesture): (by: Point) => void {
    const [{ places }, ruler] = [this.#handle, this.#ruler];
    let last = "";
    return (by) => {
      const place = ruler.peak(places[index] as Point, by);
      if (place.join() !== last) this.#set(places.with(index, place), gesture);
      last = place.join();
    };
  }

  /** How far to the right of a peak its ring stands, in CSS pixels. The ring steps out of a patch too small for both. */
  #offsetAt(peak: Point): number {
    const [{ density, window }, patches] = [this.#map, handleOf(this.#geometry, "rectangles")];
    const patch = patches?.items.find(({ rect }) => contains(rect, peak))?.rect;
    const { least, clearance } = matchMedia("(pointer: coarse)").matches ? ROOM.finger : ROOM.mouse;
    if (!patch || density * Math.min(patch.x1 - patch.x0, patch.y1 - patch.y0) >= least) return 0;
    // The knob that rotates a patch is on its left too.
    const onLeft = patches?.angle_key ? 2 * clearance : clearance;
    const hasRoomOnLeft = density * (patch.x0 - window.x0) > onLeft;
    return hasRoomOnLeft ? density * (patch.x0 - peak[0]) - onLeft : density * (patch.x1 - peak[0]) + clearance;
  }
}
