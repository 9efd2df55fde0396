// The patches and peaks as things to move, laid over the map.

import type { Geometry, Picture, Rect } from "../generated/types";
import { say } from "../words";
import { element } from "./dom";
import { onArrows, onDrag } from "./drag";
import { decimal } from "./format";
import { type Grip, patchText, peakText, Ruler, vacancies } from "./placement";
import { contains, type Place, type Stage } from "./stage";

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

/** In CSS pixels: the least side of a patch that can share its inside with a peak's handle, and the gap to one outside. */
const ROOM = { mouse: { least: 76, clearance: 26 }, finger: { least: 150, clearance: 38 } };

export type Thing = "patch" | "peak";

export interface HandleHost {
  /** Returns whether the change was accepted. */
  edit(key: Thing, text: string): boolean;
  wantsSnapping(): boolean;
  /** A drag or a key press is over. */
  settled(): void;
}

function centre({ x0, x1, y0, y1 }: Rect): Place {
  return [(x0 + x1) / 2, (y0 + y1) / 2];
}

function percent(x: number): string {
  return `${100 * x}%`;
}

export class Handles {
  readonly #layers = { patch: element("div"), peak: element("div") };
  readonly #spot = element("div", { class: "spot", hidden: "" });
  readonly root = element("div", { class: "handles", hidden: "" }, this.#layers.patch, this.#layers.peak, this.#spot);
  readonly #stage: Stage;
  readonly #host: HandleHost;
  readonly #selected = { patch: 0, peak: 0 };
  #geometry: Geometry;
  #map: { area: Rect; window: Rect } | undefined;
  /** The map's width in CSS pixels. */
  #width = 0;
  #dragged: Thing | undefined;

  constructor(stage: Stage, geometry: Geometry, host: HandleHost) {
    this.#stage = stage;
    this.#geometry = geometry;
    this.#host = host;
  }

  get isDragging(): boolean {
    return this.#dragged !== undefined;
  }

  /** The patch that was touched last. */
  get selectedPatch(): Rect | undefined {
    return this.#geometry.patches[this.#selected.patch];
  }

  /** Lines the handles up with a picture, or hides them if it is not a map. */
  cover(picture: Picture | undefined): void {
    this.#map = picture?.window && { area: picture.panes[0] as Rect, window: picture.window };
    this.root.hidden = !this.#map;
    if (!picture) return;
    const [area, canvas] = [picture.panes[0] as Rect, picture.canvas];
    const scale = Number.parseFloat(this.#stage.canvas.style.width) / canvas.width;
    const [left, top, width, height] = [area.x0, area.y0, area.x1 - area.x0, area.y1 - area.y0].map(
      (x) => `${x * scale}px`,
    );
    Object.assign(this.root.style, { left, top, width, height });
    this.#width = (area.x1 - area.x0) * scale;
    this.show(this.#geometry);
  }

  show(geometry: Geometry): void {
    this.#geometry = geometry;
    for (const [i, node] of this.#nodes("patch", geometry.patches.length).entries()) {
      const { x0, x1, y0, y1 } = geometry.patches[i] as Rect;
      this.place(node, { x0, x1, y0, y1 });
      const sides = { x0: decimal(x0), x1: decimal(x1), y0: decimal(y0), y1: decimal(y1) };
      node.setAttribute("aria-label", say("patch.name", { number: i + 1, ...sides }));
    }
    for (const [i, node] of this.#nodes("peak", geometry.peaks.length).entries()) {
      const [x, y] = geometry.peaks[i] as Place;
      this.place(node, { x0: x, x1: x, y0: y, y1: y });
      node.setAttribute("aria-label", say("peak.name", { number: i + 1, x: decimal(x), y: decimal(y) }));
      // The handle that is being dragged keeps its distance from the peak.
      if (this.#dragged === "peak") continue;
      const lead = this.#lead([x, y]);
      node.style.setProperty("--lead", `${lead.toFixed(1)}px`);
      node.classList.toggle("led", lead !== 0);
    }
  }

  lock(isLocked: (key: Thing) => boolean): void {
    for (const thing of ["patch", "peak"] as const) this.#layers[thing].inert = isLocked(thing);
  }

  /** Puts a dot at a place, or takes it away. */
  mark(place: Place | undefined): void {
    this.#spot.hidden = !place;
    if (place) this.place(this.#spot, { x0: place[0], x1: place[0], y0: place[1], y1: place[1] });
  }

  /** The place under the pointer, if that is on the map. */
  locate(event: MouseEvent): Place | undefined {
    const place = this.#map && this.#stage.locate(event, this.#map.area, this.#map.window);
    return place && this.#map && contains(this.#map.window, place) ? place : undefined;
  }

  /** How far across and up the map the pointer is, from 0 to 1 and beyond. */
  share(event: MouseEvent): Place {
    return this.#map ? this.#stage.locate(event, this.#map.area, { x0: 0, x1: 1, y0: 0, y1: 1 }) : [0, 0];
  }

  /** Adds a patch, over a bare peak if there is one, or a peak, in an empty patch if there is one. */
  add(thing: Thing): void {
    const { domain, patches, peaks } = this.#geometry;
    const taken = [...patches.map(centre), ...peaks];
    const bare = peaks.filter((peak) => !patches.some((patch) => contains(patch, peak)));
    const empty = patches.filter((patch) => !peaks.some((peak) => contains(patch, peak))).map(centre);
    const ruler = this.#ruler(this.#geometry.snaps || this.#host.wantsSnapping());
    const addPatch = (half: number) => (place: Place) => {
      const patch = ruler.patch({ x0: -half, x1: half, y0: -half, y1: half }, ["both", "both"], place);
      return this.#host.edit("patch", patchText([...patches, patch]));
    };
    const addPeak = (place: Place): boolean => this.#host.edit("peak", peakText([...peaks, place]));
    const places = vacancies(domain, thing === "patch" ? bare : empty, taken);
    const attempts =
      thing === "patch" ? [8, 16, 32].map((parts) => addPatch((domain.x1 - domain.x0) / parts)) : [addPeak];
    if (places.some((place) => attempts.some((attempt) => attempt(place)))) {
      this.#selected[thing] = (thing === "patch" ? patches : peaks).length;
      this.show(this.#geometry);
    }
    this.#host.settled();
  }

  /** Removes the patch or peak that was touched last. The last peak stays. */
  remove(thing: Thing): void {
    const { patches, peaks } = this.#geometry;
    const others = (_: unknown, i: number): boolean => i !== this.#selected[thing];
    const text = thing === "patch" ? patchText(patches.filter(others)) : peakText(peaks.filter(others));
    if (text) this.#host.edit(thing, text);
    this.#host.settled();
  }

  /** How far to the right of a peak its handle stands, in CSS pixels. It steps out of a patch too small for both. */
  #lead(peak: Place): number {
    const { x0, x1 } = this.#map?.window ?? this.#geometry.domain;
    const [density, patch] = [this.#width / (x1 - x0), this.#geometry.patches.find((rect) => contains(rect, peak))];
    const { least, clearance } = matchMedia("(pointer: coarse)").matches ? ROOM.finger : ROOM.mouse;
    if (!patch || density * Math.min(patch.x1 - patch.x0, patch.y1 - patch.y0) >= least) return 0;
    const hasRoomOnLeft = density * (patch.x0 - x0) > clearance;
    return hasRoomOnLeft ? density * (patch.x0 - peak[0]) - clearance : density * (patch.x1 - peak[0]) + clearance;
  }

  #ruler(snaps: boolean): Ruler {
    return new Ruler(this.#geometry, this.#map?.window ?? this.#geometry.domain, snaps);
  }

  /** Lays a node over a part of the plane. */
  place(node: HTMLElement, rect: Rect): void {
    const { x0, x1, y0, y1 } = this.#map?.window ?? this.#geometry.domain;
    const [left, right] = [(rect.x0 - x0) / (x1 - x0), (x1 - rect.x1) / (x1 - x0)];
    const [top, bottom] = [(y1 - rect.y1) / (y1 - y0), (rect.y0 - y0) / (y1 - y0)];
    node.style.inset = [top, right, bottom, left].map(percent).join(" ");
  }

  #nodes(thing: Thing, count: number): HTMLElement[] {
    const layer = this.#layers[thing];
    while (layer.children.length > count) layer.lastElementChild?.remove();
    while (layer.children.length < count) layer.append(this.#create(thing, layer.children.length));
    this.#selected[thing] = Math.max(0, Math.min(this.#selected[thing], count - 1));
    const nodes = [...layer.children] as HTMLElement[];
    for (const [i, node] of nodes.entries()) node.classList.toggle("selected", i === this.#selected[thing]);
    return nodes;
  }

  /** A function that moves a thing from where it is now. */
  #mover(thing: Thing, index: number, grips: [Grip, Grip]): { stride: number; move(by: Place): void } {
    const { patches, peaks, snaps } = this.#geometry;
    const ruler = this.#ruler(thing === "patch" && (snaps || this.#host.wantsSnapping()));
    let last = "";
    const move = (by: Place): void => {
      const text =
        thing === "patch"
          ? patchText(patches.with(index, ruler.patch(patches[index] as Rect, grips, by)))
          : peakText(peaks.with(index, ruler.peak(peaks[index] as Place, by)));
      if (text !== last) this.#host.edit(thing, text);
      last = text;
    };
    return { stride: ruler.stride, move };
  }

  #create(thing: Thing, index: number): HTMLElement {
    const node = element("div", { class: thing, tabindex: "0", role: "application", title: say(`${thing}.hint`) });
    const draggable = (handle: HTMLElement, grips: [Grip, Grip]): void =>
      onDrag(handle, (down) => {
        const map = this.#map;
        if (!map) return undefined;
        const [x, y] = this.#stage.locate(down, map.area, map.window);
        const { move } = this.#mover(thing, index, grips);
        this.#dragged = thing;
        return {
          move: (event) => {
            const now = this.#stage.locate(event, map.area, map.window);
            move([now[0] - x, now[1] - y]);
          },
          end: () => {
            this.#dragged = undefined;
            this.show(this.#geometry);
            this.#host.settled();
          },
        };
      });
    draggable(node, ["both", "both"]);
    if (thing === "peak") node.append(element("span", {}, say("peak.label")));
    for (const [side, grips] of thing === "patch" ? Object.entries(GRIPS) : []) {
      draggable(node.appendChild(element("div", { class: `grip ${side}` })), grips);
    }
    const select = (): void => {
      this.#selected[thing] = index;
      this.show(this.#geometry);
    };
    node.addEventListener("focus", select);
    node.addEventListener("pointerdown", select, { capture: true });
    node.addEventListener("keydown", (event) => event.key === "Delete" && this.remove(thing));
    onArrows(node, ([x, y], { shiftKey }) => {
      const grip = shiftKey ? "high" : "both";
      const { stride, move } = this.#mover(thing, index, [x ? grip : "none", y ? grip : "none"]);
      move([x * stride, y * stride]);
      this.#host.settled();
      return true;
    });
    return node;
  }
}
