// The patches and peaks as things to move, laid over the map.

import type { Picture, Rect } from "../../generated/types";
import { centre, contains, type Point } from "../../plane";
import type { NamedHandles } from "../../state/geometry";
import { say } from "../../words";
import type { Stage } from "../canvas/stage";
import { element, isOutdated, setText } from "../common/dom";
import { onArrows, onDrag } from "../common/drag";
import { decimal } from "../common/format";
import { type Edits, Nest } from "./nest";
import { type Grip, peakText, vacancies } from "./placement";
import { Sides } from "./sides";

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

/** A child that is smaller than this, in CSS pixels, leaves the pointer to its parent. */
const TINY = 12;
/** In degrees, for a key and for a drag. */
const TURNS = { key: 5, drag: 1 };

export type Thing = "patch" | "peak";

export interface HandleHost {
  /** Returns whether the change was accepted. */
  edit(edits: Edits): boolean;
  /** What a change would lead to, if it would be accepted. */
  preview(edits: Edits): NamedHandles | undefined;
  wantsSnapping(): boolean;
  /** A drag or a key press is over. */
  settled(): void;
}

function percent(x: number): string {
  return `${100 * x}%`;
}

export class Handles {
  readonly #layers = { patch: element("div", { class: "patches" }), peak: element("div") };
  readonly #spot = element("div", { class: "spot", hidden: "" });
  readonly #sides = new Sides((text) => this.#host.edit([["neumann", text]]));
  readonly root = element(
    "div",
    { class: "handles", hidden: "" },
    this.#sides.root,
    this.#layers.patch,
    this.#layers.peak,
    this.#spot,
  );
  readonly #stage: Stage;
  readonly #host: HandleHost;
  readonly #selected = { patch: 0, peak: 0 };
  #geometry: NamedHandles;
  #map: { area: Rect; window: Rect } | undefined;
  /** The map's width in CSS pixels. */
  #width = 0;
  #dragged: Thing | undefined;
  #isLocked = (_key: string): boolean => false;

  constructor(stage: Stage, geometry: NamedHandles, host: HandleHost) {
    this.#stage = stage;
    this.#geometry = geometry;
    this.#host = host;
  }

  get isDragging(): boolean {
    return this.#dragged !== undefined;
  }

  /** The number of the patch that was touched last. */
  get selected(): number {
    return this.#selected.patch;
  }

  set selected(index: number) {
    this.#selected.patch = index;
    this.show(this.#geometry);
  }

  /** Its bounds. */
  get selectedPatch(): Rect | undefined {
    return this.selected < this.#geometry.patches.length ? this.nest().bounds(this.selected) : undefined;
  }

  get nests(): boolean {
    return this.#geometry.nests;
  }

  get #window(): Rect {
    return this.#map?.window ?? this.#geometry.domain;
  }

  get #snaps(): boolean {
    return this.#geometry.snaps || this.#host.wantsSnapping();
  }

  nest(): Nest {
    return new Nest(this.#geometry, this.#window);
  }

  /** Lines the handles up with a picture, or hides them if it is not a map. */
  cover(picture: Picture | undefined): void {
    this.#map = picture?.window && { area: picture.panes[0] as Rect, window: picture.window };
    this.root.hidden = !this.#map;
    if (!picture) return;
    const [area, canvas] = [picture.panes[0] as Rect, picture.canvas];
    const scale = Number.parseFloat(this.#stage.canvas.style.width) / canvas.width;
    if (!isOutdated(this.root, [area, scale, picture.window])) return;
    const [left, top, width, height] = [area.x0, area.y0, area.x1 - area.x0, area.y1 - area.y0].map(
      (x) => `${x * scale}px`,
    );
    Object.assign(this.root.style, { left, top, width, height });
    this.#width = (area.x1 - area.x0) * scale;
    this.show(this.#geometry);
  }

  show(geometry: NamedHandles): void {
    this.#geometry = geometry;
    for (const [i, node] of this.#nodes("patch", geometry.patches.length).entries()) {
      const { x0, x1, y0, y1 } = geometry.patches[i] as Rect;
      this.place(node, { x0, x1, y0, y1 });
      const sides = { x0: decimal(x0), x1: decimal(x1), y0: decimal(y0), y1: decimal(y1) };
      const { angle = 0, level = 1 } = geometry.nesting[i] ?? {};
      const turns = geometry.nests && !this.#isLocked("angle");
      const name = [
        say("patch.name", { number: i + 1, ...sides }),
        geometry.nests ? say("patch.placing", { level, angle }) : "",
      ];
      node.setAttribute("aria-label", name.join(" ").trim());
      Object.assign(node.style, { rotate: angle ? `${-angle}deg` : "", zIndex: String(level) });
      node.classList.toggle("turning", turns);
      node.classList.toggle(
        "tiny",
        level > 1 && (this.#width * Math.max(x1 - x0, y1 - y0)) / (this.#window.x1 - this.#window.x0) < TINY,
      );
    }
    this.#sides.show(this.#isLocked("neumann") ? [] : geometry.sides, this.#window);
    for (const [i, node] of this.#nodes("peak", geometry.peaks.length).entries()) {
      const [x, y] = geometry.peaks[i] as Point;
      this.place(node, { x0: x, x1: x, y0: y, y1: y });
      const kind = geometry.is_centre ? "centre" : "peak";
      node.title = say(`${kind}.hint`);
      setText(node.firstElementChild as HTMLElement, say(`${kind}.label`));
      node.setAttribute("aria-label", say(`${kind}.name`, { number: i + 1, x: decimal(x), y: decimal(y) }));
      // The handle that is being dragged keeps its distance from the peak.
      if (this.#dragged === "peak") continue;
      const lead = this.#lead([x, y]);
      node.style.setProperty("--lead", `${lead.toFixed(1)}px`);
      node.classList.toggle("led", lead !== 0);
    }
  }

  lock(isLocked: (key: string) => boolean): void {
    this.#isLocked = isLocked;
    for (const thing of ["patch", "peak"] as const) this.#layers[thing].inert = isLocked(thing);
  }

  /** Puts a dot at a place, or takes it away. */
  mark(place: Point | undefined): void {
    this.#spot.hidden = !place;
    if (place) this.place(this.#spot, { x0: place[0], x1: place[0], y0: place[1], y1: place[1] });
  }

  /** The place under the pointer, if that is on the map. */
  locate(event: MouseEvent): Point | undefined {
    const place = this.#map && this.#stage.locate(event, this.#map.area, this.#map.window);
    return place && this.#map && contains(this.#map.window, place) ? place : undefined;
  }

  /** How far across and up the map the pointer is, from 0 to 1 and beyond. */
  share(event: MouseEvent): Point {
    return this.#map ? this.#stage.locate(event, this.#map.area, { x0: 0, x1: 1, y0: 0, y1: 1 }) : [0, 0];
  }

  /** Adds a patch, over a bare peak if there is one, or a peak, in an empty patch if there is one. */
  add(thing: Thing): void {
    const { domain, patches, peaks } = this.#geometry;
    const taken = [...patches.map(centre), ...peaks];
    const bare = peaks.filter((peak) => !patches.some((patch) => contains(patch, peak)));
    const empty = patches.filter((patch) => !peaks.some((peak) => contains(patch, peak))).map(centre);
    const places = vacancies(domain, thing === "patch" ? bare : empty, taken);
    if (thing === "patch") {
      const [nest, halves] = [this.nest(), [8, 16, 32].map((parts) => (domain.x1 - domain.x0) / parts)];
      const round = (place: Point, half: number): Edits =>
        nest.added(
          nest
            .ruler(undefined, this.#snaps)
            .patch({ x0: -half, x1: half, y0: -half, y1: half }, ["both", "both"], place),
        );
      const isApart = (edits: Edits): boolean => this.#keepsParents(edits, [...this.#parents(), undefined]);
      const ways = places.flatMap((place) => halves.map((half) => round(place, half)));
      this.addPatch([ways.find(isApart) ?? (ways[0] as Edits)]);
      return;
    }
    if (places.some((place) => this.#host.edit([["peak", peakText([...peaks, place])]]))) {
      this.#selected.peak = peaks.length;
      this.show(this.#geometry);
    }
    this.#host.settled();
  }

  /** Adds a patch within the one that was touched last. */
  addChild(): void {
    const ways = this.nest().children(this.selected, this.#geometry.peaks);
    this.addPatch([...ways.filter((edits) => this.#keepsParents(edits, [...this.#parents(), this.selected])), ...ways]);
  }

  /** Adds a patch in the first of these ways, and selects it. */
  addPatch([edits]: Edits[]): void {
    const count = this.#geometry.patches.length;
    if (edits && this.#host.edit(edits)) this.selected = count;
    this.#host.settled();
  }

  /** Removes the patch or peak that was touched last. The last peak stays. */
  remove(thing: Thing): void {
    const peaks = peakText(this.#geometry.peaks.filter((_, i) => i !== this.#selected.peak));
    if (thing === "patch") this.#host.edit(this.nest().removed(this.selected));
    else if (peaks) this.#host.edit([["peak", peaks]]);
    this.#host.settled();
  }

  #parents(): (number | undefined)[] {
    return this.#geometry.nesting.map(({ parent }) => parent);
  }

  #keepsParents(edits: Edits, parents: (number | undefined)[]): boolean {
    return this.#host.preview(edits)?.nesting.every(({ parent }, i) => parent === parents[i]) ?? false;
  }

  /** How far to the right of a peak its handle stands, in CSS pixels. It steps out of a patch too small for both. */
  #lead(peak: Point): number {
    const { x0, x1 } = this.#window;
    const [density, patch] = [this.#width / (x1 - x0), this.#geometry.patches.find((rect) => contains(rect, peak))];
    const { least, clearance } = matchMedia("(pointer: coarse)").matches ? ROOM.finger : ROOM.mouse;
    if (!patch || density * Math.min(patch.x1 - patch.x0, patch.y1 - patch.y0) >= least) return 0;
    // The knob that turns a patch is on its left too.
    const onLeft = this.#geometry.nests ? 2 * clearance : clearance;
    const hasRoomOnLeft = density * (patch.x0 - x0) > onLeft;
    return hasRoomOnLeft ? density * (patch.x0 - peak[0]) - onLeft : density * (patch.x1 - peak[0]) + clearance;
  }

  /** Lays a node over a part of the plane. */
  place(node: HTMLElement, rect: Rect): void {
    const { x0, x1, y0, y1 } = this.#window;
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

  /**
   * A function that changes the patches by a place or an angle, from where they are now. Where that is not allowed, or takes
   * a child out of its parent, it goes as far towards it as it can, and the user hears why.
   */
  #cautiously(change: (by: Point) => Edits): (by: Point) => void {
    const parents = this.#parents();
    const isAllowed = (by: Point): boolean => {
      const nesting = this.#host.preview(change(by))?.nesting;
      return nesting?.every(({ parent }, i) => parent !== undefined || parents[i] === undefined) ?? false;
    };
    let [last, good] = ["", [0, 0] as Point];
    return (by) => {
      const edits = change(by);
      if (edits.join() === last) return;
      last = edits.join();
      const isPlain = parents.every((parent) => parent === undefined);
      if (isPlain ? this.#host.edit(edits) : isAllowed(by) && this.#host.edit(edits)) {
        good = by;
        return;
      }
      let bad = by;
      for (let halvings = 0; halvings < 7; halvings++) {
        const middle: Point = [(good[0] + bad[0]) / 2, (good[1] + bad[1]) / 2];
        if (isAllowed(middle)) good = middle;
        else bad = middle;
      }
      this.#host.edit(change(good));
      if (!this.#host.preview(change(bad))) this.#host.edit(change(bad));
    };
  }

  /** A function that moves a thing from where it is now. */
  #mover(thing: Thing, index: number, grips: [Grip, Grip], isKey: boolean): (by: Point) => void {
    const [nest, snaps, { peaks }] = [this.nest(), this.#snaps, this.#geometry];
    if (thing === "patch") return this.#cautiously((by) => nest.dragged(index, grips, by, snaps, isKey));
    let last = "";
    return (by) => {
      const text = peakText(peaks.with(index, nest.ruler(undefined, false).peak(peaks[index] as Point, by)));
      if (text !== last) this.#host.edit([["peak", text]]);
      last = text;
    };
  }

  /** The same for turning a patch, by the first of two numbers. Angles are multiples of `step`. */
  #turner(index: number, step: number): (by: Point) => void {
    const [nest, angle] = [this.nest(), this.#geometry.nesting[index]?.angle ?? 0];
    return this.#cautiously(([by]) => nest.rotatedBy(index, by && step * Math.round((angle + by) / step) - angle));
  }

  #create(thing: Thing, index: number): HTMLElement {
    const node = element("div", { class: thing, tabindex: "0", role: "application", title: say(`${thing}.hint`) });
    const draggable = (handle: HTMLElement, begin: (from: Point) => (to: Point) => void): void =>
      onDrag(handle, (down) => {
        const map = this.#map;
        if (!map) return undefined;
        const move = begin(this.#stage.locate(down, map.area, map.window));
        this.#dragged = thing;
        return {
          move: (event) => move(this.#stage.locate(event, map.area, map.window)),
          end: () => {
            this.#dragged = undefined;
            this.show(this.#geometry);
            this.#host.settled();
          },
        };
      });
    const shift = (grips: [Grip, Grip]) => (from: Point) => {
      const move = this.#mover(thing, index, grips, false);
      return (to: Point) => move([to[0] - from[0], to[1] - from[1]]);
    };
    const turn = (from: Point): ((to: Point) => void) => {
      const [[x, y], turner] = [centre(this.#geometry.patches[index] as Rect), this.#turner(index, TURNS.drag)];
      const bearing = ([a, b]: Point): number => (Math.atan2(b - y, a - x) * 180) / Math.PI;
      return (to) => turner([((bearing(to) - bearing(from) + 540) % 360) - 180, 0]);
    };
    draggable(node, shift(["both", "both"]));
    if (thing === "peak") node.append(element("span"));
    for (const [side, grips] of thing === "patch" ? Object.entries(GRIPS) : []) {
      draggable(node.appendChild(element("div", { class: `grip ${side}` })), shift(grips));
    }
    if (thing === "patch")
      draggable(node.appendChild(element("div", { class: "knob", title: say("patch.turn") })), turn);
    const select = (): void => {
      this.#selected[thing] = index;
      this.show(this.#geometry);
    };
    node.addEventListener("focus", select);
    node.addEventListener("pointerdown", select, { capture: true });
    node.addEventListener("keydown", ({ key, shiftKey, ctrlKey, metaKey }) => {
      if (key === "Delete") this.remove(thing);
      if (key.toLowerCase() !== "r" || ctrlKey || metaKey || !node.classList.contains("turning")) return;
      this.#turner(index, TURNS.key)([shiftKey ? -TURNS.key : TURNS.key, 0]);
      this.#host.settled();
    });
    onArrows(node, ([x, y], { shiftKey }) => {
      const [grip, nest] = [shiftKey ? "high" : "both", this.nest()] as const;
      const stride = thing === "patch" ? nest.stride(index, this.#snaps) : nest.ruler(undefined, false).stride;
      this.#mover(thing, index, [x ? grip : "none", y ? grip : "none"], true)([x * stride[0], y * stride[1]]);
      this.#host.settled();
      return true;
    });
    return node;
  }
}
