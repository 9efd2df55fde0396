// The centres of the subdomains as dots to move, and the ways to add and remove one.

import { html, nothing } from "lit-html";
import type { Rect } from "../../generated/types";
import { clamp, encloses, type Point, rounded } from "../../plane";
import { centresOf, type HandleOf } from "../../state/handles";
import type { Gesture } from "../../state/history";
import type { Store } from "../../state/store";
import { say } from "../../words";
import { onKeys } from "../common/drag";
import { decimal } from "../common/format";
import { afterRender, type Content, classes, watch } from "../common/templates";
import type { MapOnScreen } from "./map";
import { onMapDrag, select, selectedIndex } from "./movable";
import { peakText } from "./placement";

const LEAST = 2;
/** Beyond so many centres the dots are small, and Tab stops only at the selected one. */
const MANY = 16;
/** The steps of the arrow keys across the domain. */
const STEPS = 50;
/** The number of places among which a new centre takes the emptiest. */
const CANDIDATES = 1000;

type Centres = HandleOf<"points">;

/** The nearest place within the bounds, rounded to less than a pixel along each axis so that links stay short. */
function placed({ x0, x1, y0, y1 }: Rect, [x, y]: Point): Point {
  const along = (at: number, low: number, high: number): number =>
    rounded(clamp(at, low, high), -Math.floor(Math.log10((high - low) / 500)));
  return [along(x, x0, x1), along(y, y0, y1)];
}

/** The place in Ω that is farthest from the centres, and not close to a side of its bounding box. */
function emptiestPlace({ description, run }: Store, places: Point[]): Point {
  const { x0, x1, y0, y1 } = description.value.geometry.domain;
  const outline = run.shown.value?.status.landmarks.find(({ term }) => term === "boundary")?.lines ?? [];
  // The golden ratio spreads the candidates evenly.
  const spread = Array.from({ length: CANDIDATES }, (_, i): Point => {
    const [across, up] = [(i + 0.5) / CANDIDATES, (0.5 + (i * (Math.sqrt(5) - 1)) / 2) % 1];
    return [x0 + across * (x1 - x0), y0 + up * (y1 - y0)];
  });
  const inside = spread.filter((place) => encloses(outline, place));
  const candidates = inside.length > 0 ? inside : spread;
  const rooms = candidates.map(([x, y]) => {
    const gap = Math.min(...places.map(([a, b]) => Math.hypot(x - a, y - b)));
    const margin = Math.min((x - x0) / (x1 - x0), (x1 - x) / (x1 - x0), (y - y0) / (y1 - y0), (y1 - y) / (y1 - y0));
    return Math.min(gap, 2 * margin * Math.max(x1 - x0, y1 - y0));
  });
  return candidates[rooms.indexOf(Math.max(...rooms))] as Point;
}

function set(store: Store, { key }: Centres, places: Point[], gesture?: Gesture): boolean {
  return store.editOrComplain([[key, peakText(places)]], gesture);
}

/** The centres, if the user may change them. */
function freeCentres(store: Store): Centres | undefined {
  const centres = centresOf(store.description.value.geometry);
  return centres && store.isFree(centres.key) ? centres : undefined;
}

/** Adds a centre at this place, or else where there is most room, and selects it. */
export function addCentre(store: Store, place?: Point): void {
  const centres = freeCentres(store);
  if (!centres || centres.places.length >= centres.most) return;
  const added = placed(store.description.value.geometry.domain, place ?? emptiestPlace(store, centres.places));
  if (set(store, centres, [...centres.places, added])) select(store, "points", centres.places.length);
}

function removeSelected(store: Store): void {
  const centres = freeCentres(store);
  if (!centres || centres.places.length <= LEAST) return;
  set(store, centres, centres.places.toSpliced(selectedIndex(store, "points", centres.places.length), 1));
}

/** A function that moves a centre from where it is now. */
function shifter(store: Store, centres: Centres, index: number, gesture: Gesture): (by: Point) => void {
  const [{ domain }, [x, y]] = [store.description.value.geometry, centres.places[index] as Point];
  let last = [x, y].join();
  return ([dx, dy]) => {
    const place = placed(domain, [x + dx, y + dy]);
    if (place.join() !== last) set(store, centres, centres.places.with(index, place), gesture);
    last = place.join();
  };
}

function dot(store: Store, map: MapOnScreen, centres: Centres, index: number): Content {
  const [place, count] = [centres.places[index] as Point, centres.places.length];
  const isSelected = index === selectedIndex(store, "points", count);
  const drag = onMapDrag(store, map, ["points", index], (from, gesture) => {
    const shift = shifter(store, centres, index, gesture);
    return (to) => shift([to[0] - from[0], to[1] - from[1]]);
  });
  const actions: Record<string, () => void> = {
    Delete: () => removeSelected(store),
    Backspace: () => removeSelected(store),
    "+": () => addCentre(store),
    PageDown: () => select(store, "points", (index + 1) % count),
    PageUp: () => select(store, "points", (index + count - 1) % count),
  };
  const keys = onKeys({
    arrow([across, up], gesture) {
      const { x0, x1, y0, y1 } = store.description.value.geometry.domain;
      shifter(store, centres, index, gesture)([(across * (x1 - x0)) / STEPS, (up * (y1 - y0)) / STEPS]);
    },
    other(event) {
      const [act, layer] = [actions[event.key], (event.currentTarget as HTMLElement).parentElement];
      if (!act) return;
      event.preventDefault();
      act();
      afterRender(() => layer?.querySelector<HTMLElement>(".selected")?.focus());
    },
  });
  return html`<div class=${classes({ centre: true, selected: isSelected })} tabindex=${isSelected || count <= MANY ? 0 : -1}
    role="application" title=${say("centres.hint", { number: index + 1 })} .style=${map.styleAt(place)}
    aria-label=${say("centres.name", { number: index + 1, x: decimal(place[0]), y: decimal(place[1]) })}
    @focus=${() => select(store, "points", index)} @pointerdown=${drag} @keydown=${keys}></div>`;
}

export function centresView(store: Store, map: MapOnScreen): Content {
  return watch(() => {
    const centres = centresOf(store.description.value.geometry);
    if (!centres) return nothing;
    const dots = centres.places.map((_, index) => dot(store, map, centres, index));
    return html`<div class=${classes({ centres: true, many: dots.length > MANY })} ?inert=${!freeCentres(store)}>${dots}</div>`;
  });
}

/** The buttons above the map. They keep the focus when they can do no more. */
export function centreTools(store: Store): Content {
  const centres = freeCentres(store);
  if (!centres || !store.inView.isMap.value) return nothing;
  const count = centres.places.length;
  return html`
    <div class="centre-tools">
      <span aria-hidden="true">${say("centres.tools")}</span>
      <button type="button" aria-label=${say("centres.add")} title=${say("centres.add.hint")}
        aria-disabled=${count >= centres.most} @click=${() => addCentre(store)}>+</button>
      <button type="button" aria-label=${say("centres.remove")} title=${say("centres.remove.hint")}
        aria-disabled=${count <= LEAST} @click=${() => removeSelected(store)}>−</button>
    </div>`;
}
