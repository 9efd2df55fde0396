// The cut between two subdomains and the sides of their overlap, as lines to drag on the map.

import { html, nothing } from "lit-html";
import { clamp } from "../../plane";
import { handleOf } from "../../state/handles";
import type { Gesture } from "../../state/history";
import type { Store } from "../../state/store";
import { say } from "../../words";
import { onDrag, onKeys } from "../common/drag";
import type { Content } from "../common/templates";
import type { MapOnScreen } from "./map";

/** A whole number of cells that a line sets. */
interface Slider {
  name: "cut" | "overlap";
  key: string;
  value: number;
  /** A drag stops where a subdomain would be swallowed. */
  range: [least: number, most: number];
  write(value: number): string;
}

export function lineView(store: Store, map: MapOnScreen): Content {
  const handle = handleOf(store.description.value.geometry, "line");
  if (!handle) return nothing;
  const [{ key, cells, at, band }, width] = [handle, handle.band?.width ?? 0];
  const styleBetween = (from: number, to: number): string =>
    map.styleOver({ x0: from / cells, x1: to / cells, y0: 0, y1: 1 });

  /** `side` is 0 for the cut. The overlap's left side, at −1, mirrors its right one, which alone has a knob. */
  const line = ({ name, key, value, range, write }: Slider, side: -1 | 0 | 1): Content => {
    if (store.locks.has(key)) return nothing;
    let latest = value;
    const set = (wanted: number, gesture: Gesture): void => {
      const next = clamp(Math.round(wanted), ...range);
      if (next !== latest && store.editOrComplain([[key, write(next)]], gesture)) latest = next;
    };
    const drag = onDrag((down, gesture) => {
      const [from] = map.fractionAt(down);
      return { move: (event) => set(value + (side || 1) * cells * (map.fractionAt(event)[0] - from), gesture) };
    });
    const style = styleBetween(at + side * width, at + side * width);
    if (side < 0) return html`<div class="line ${name}" .style=${style} @pointerdown=${drag}></div>`;
    return html`<div class="line ${name}" role="slider" tabindex="0" aria-label=${say(`handle.${name}.name`)}
      aria-valuemin=${range[0]} aria-valuemax=${range[1]} aria-valuenow=${value} .style=${style} @pointerdown=${drag}
      @keydown=${onKeys({ arrow: ([x, y], gesture) => set(value + x + y, gesture) })}><span>${say(`handle.${name}`)}</span></div>`;
  };

  const cut: Slider = {
    name: "cut",
    key,
    value: at,
    range: [width + 1, cells - width - 1],
    write: (at) => `${at}/${cells}`,
  };
  const overlap: Slider | undefined = band && {
    name: "overlap",
    key: band.key,
    value: width,
    range: [band.least_width, Math.min(at, cells - at) - 1],
    write: String,
  };
  return html`<div><div class="band" .style=${styleBetween(at - width, at + width)}></div>
    ${overlap ? [line(overlap, -1), line(overlap, 1)] : nothing}${line(cut, 0)}</div>`;
}
