// A scenario's field, drawn without being on the screen.

import { describeScenario } from "../../pkg/patchlab";
import type { Client } from "../engine/client";
import type { ShowReply } from "../engine/engine";
import type { Canvas, FieldView } from "../generated/types";
import { byName } from "../state/geometry";
import { LAST_FRAME, type Viewpoint } from "../state/options";

function viewOf(scenario: string, { view, quantity }: Viewpoint, canvas: Canvas): FieldView {
  const { quantities, ...description } = describeScenario(scenario);
  const geometry = byName(description.geometry);
  const projections: Record<string, FieldView["projection"]> = {
    map: { kind: "map" },
    surface: { kind: "surface", azimuth: 30, elevation: 30 },
    slice: { kind: "slice", vertical: false, at: geometry.peaks[0]?.[1] ?? geometry.slice },
  };
  return {
    quantity: quantity ?? quantities[0]?.id ?? "",
    focus: geometry.focus ?? [0, 0],
    projection: projections[view ?? (geometry.surface ? "surface" : "map")] ?? { kind: "map" },
    window: geometry.domain,
    canvas,
    overlays: { grids: true, cuts: false, marked: false },
    fit: false,
  };
}

export async function drawOffscreen(
  client: Client,
  scenario: string,
  viewpoint: Viewpoint,
  canvas: Canvas,
): Promise<ShowReply> {
  const view = viewOf(scenario, viewpoint, canvas);
  const request = { scenario, frame: viewpoint.step ?? LAST_FRAME, view, focus: view.focus, trace: "", slice: 500 };
  for (;;) {
    const shown = await client.call("show", request);
    if ("status" in shown && shown.status.outcome) return shown;
  }
}
