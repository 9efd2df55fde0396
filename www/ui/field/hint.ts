// The line below the figure that says what can be dragged. During a task it invites no move that the task forbids.

import type { FieldView } from "../../generated/types";
import { centresOf, handleOf, peaksOf } from "../../state/handles";
import { quantityOf } from "../../state/in-view";
import type { Store } from "../../state/store";
import { say } from "../../words";

export function gestureHint(store: Store, view: FieldView): string {
  const sides = handleOf(store.description.value.geometry, "sides");
  const isPlainMap = view.projection.kind === "map" && store.run.picture.value?.panes.length === 1 && !store.tool.value;
  const offersSides = sides && isPlainMap && store.isFree(sides.key) && !store.lesson.value;
  return offersSides
    ? `${whatToDrag(store, view)} ${say(sides.absorbs ? "gesture.mirrors" : "gesture.sides")}`
    : whatToDrag(store, view);
}

function whatToDrag(store: Store, { projection, quantity }: FieldView): string {
  const { geometry } = store.description.value;
  if (projection.kind === "surface") return say("gesture.surface");
  if (projection.kind === "slice") return geometry.slice_hint;
  if (store.tool.value) return say(`gesture.${store.tool.value}`);
  const isFree = (key: string | undefined): boolean => key !== undefined && store.isFree(key);

  if (isFree(centresOf(geometry)?.key)) return say("gesture.centres");

  const line = handleOf(geometry, "line");
  if (isFree(line?.key)) return say(isFree(line?.band?.key) ? "gesture.cut-and-overlap" : "gesture.cut");
  if (isFree(line?.band?.key)) return say("gesture.overlap");

  const [patches, peaks] = [handleOf(geometry, "rectangles"), peaksOf(geometry)];
  const ring = peaks?.places.length && isFree(peaks.key) ? peaks.role : undefined;
  if (patches?.items.length && isFree(patches.key)) {
    const held = isFree(patches.angle_key) ? "knob" : "patch";
    return say(ring && ring !== "source" ? `gesture.${held}-and-${ring}` : `gesture.${held}`);
  }
  if (ring) return say(`gesture.${ring}`);

  const hasOnePane = quantityOf(store.description.value, quantity).parts.length === 1;
  return (hasOnePane && handleOf(geometry, "marker")?.hint) || say("gesture.point");
}
