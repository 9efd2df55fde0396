// The sides of Ω as switches between a given value and a given flux, or for waves between absorbing and reflecting.

import { html, svg } from "lit-html";
import type { Point } from "../../plane";
import { handleOf } from "../../state/handles";
import { computedByValue } from "../../state/signals";
import type { Store } from "../../state/store";
import { say } from "../../words";
import { onKeys } from "../common/drag";
import { type Content, watch } from "../common/templates";
import type { MapOnScreen } from "./map";

const SIZE = 1000;

export function sidesView(store: Store, map: MapOnScreen): Content {
  const sides = computedByValue(() => {
    const handle = handleOf(store.description.value.geometry, "sides");
    return handle && store.isFree(handle.key) ? handle : undefined;
  });
  const project = ([x, y]: Point): string => {
    const { x0, x1, y0, y1 } = map.window;
    return [(x - x0) / (x1 - x0), (y1 - y) / (y1 - y0)].map((t) => (SIZE * t).toFixed(1)).join();
  };
  return watch(() => {
    const { key = "", parts = [], absorbs = false } = sides.value ?? {};
    const words = absorbs ? "mirror" : "side";
    const switches = parts.map(({ name, edges, free, switched }) => {
      const toggle = (): boolean => store.editOrComplain([[key, switched]]);
      return svg`<path role="switch" tabindex="0" d=${edges.map((ends) => `M${ends.map(project).join("L")}`).join("")}
        aria-checked=${free} aria-label=${say(`${words}.name`, { name })} @click=${toggle} @keydown=${onKeys({ press: toggle })}
        ><title .textContent=${say(`${words}.${free ? "fix" : "free"}`, { name })}></title></path>`;
    });
    return html`<svg class="sides" viewBox="0 0 ${SIZE} ${SIZE}" preserveAspectRatio="none">${switches}</svg>`;
  });
}
