// Lays the scenario's handles over the map. Each kind of handle has a file of its own.

import { html, nothing } from "lit-html";
import type { Store } from "../../state/store";
import { placeAtArc } from "../charts/arc-length";
import { type Content, watch } from "../common/templates";
import { brushView } from "./brush";
import { centresView } from "./centres";
import { lineView } from "./line";
import type { MapOnScreen } from "./map";
import { markerView } from "./marker";
import type { Patches } from "./patches";
import type { Peaks } from "./peaks";
import { pencilView } from "./pencil";
import { sidesView } from "./sides";

/** The dot on the interface for the place that the pointer is at. */
function spotView({ run, screen }: Store, map: MapOnScreen): Content {
  const arc = screen.pointedArc.value;
  const place = arc === undefined ? undefined : placeAtArc(run.shown.value?.status.path ?? [], arc);
  return place ? html`<div class="spot" .style=${map.styleAt(place)}></div>` : nothing;
}

export function handlesView(store: Store, map: MapOnScreen, patches: Patches, peaks: Peaks): Content {
  const layers = [
    sidesView(store, map),
    patches.view,
    peaks.view,
    watch(() => spotView(store, map)),
    watch(() => markerView(store, map)),
    centresView(store, map),
    watch(() => lineView(store, map)),
    brushView(store, map),
    pencilView(store, map, patches),
  ];
  return watch(() => {
    const {
      area: { x0, x1, y0, y1 },
      scale,
    } = map.frame.value ?? { area: { x0: 0, x1: 0, y0: 0, y1: 0 }, scale: 0 };
    const style = `left: ${x0 * scale}px; top: ${y0 * scale}px; width: ${(x1 - x0) * scale}px; height: ${(y1 - y0) * scale}px`;
    return html`<div class="handles" ?hidden=${!map.frame.value} .style=${style}>${layers}</div>`;
  });
}
