// The marker with which a user chooses a subdomain or a cell. It is part of the viewpoint, and changes no result.

import { html, nothing } from "lit-html";
import { clampedTo, type Point, rounded } from "../../plane";
import { handleOf } from "../../state/handles";
import type { Store } from "../../state/store";
import { say } from "../../words";
import { onDrag, onKeys } from "../common/drag";
import { decimal } from "../common/format";
import type { Content } from "../common/templates";
import type { MapOnScreen } from "./map";

/** Decimal places of the marker's coordinates, which a link holds, on a domain of about unit size. */
const PLACES = 4;

/** The marker shows on a map of a single field. */
function isShown({ run }: Store): boolean {
  const geometry = run.shown.value?.description.geometry;
  return geometry !== undefined && handleOf(geometry, "marker") !== undefined && run.picture.value?.panes.length === 1;
}

export function moveMarker(store: Store, place: Point | undefined): void {
  if (!place || !isShown(store)) return;
  const { domain } = store.description.value.geometry;
  const [x, y] = clampedTo(domain, place);
  const places = PLACES - Math.round(Math.log10(Math.min(domain.x1 - domain.x0, domain.y1 - domain.y0)));
  store.look({ marker: [rounded(x, places), rounded(y, places)] });
}

export function markerView(store: Store, map: MapOnScreen): Content {
  if (!isShown(store)) return nothing;
  const [x, y] = store.inView.marker.value;
  const drag = onDrag(() => ({ move: (event) => moveMarker(store, map.locate(event)) }));
  const keys = onKeys({
    arrow([across, up]) {
      const { cell } = store.description.value.geometry;
      moveMarker(store, [x + across * cell, y + up * cell]);
    },
  });
  return html`<div class="marker" tabindex="0" role="application" .style=${map.styleAt([x, y])}
    aria-label=${say("marker.name", { x: decimal(x, 2), y: decimal(y, 2) })} @pointerdown=${drag} @keydown=${keys}></div>`;
}
