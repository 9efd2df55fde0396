// A scenario's field, drawn without being on the screen.

import { describeScenario } from "../../pkg/patchlab";
import type { Client } from "../engine/client";
import type { ShowReply } from "../engine/engine";
import type { Canvas } from "../generated/types";
import { fieldViewOf } from "../state/in-view";
import { LAST_FRAME, type Viewpoint } from "../state/viewpoint";

export async function drawOffscreen(
  client: Client,
  scenario: string,
  viewpoint: Viewpoint,
  canvas: Canvas,
): Promise<ShowReply> {
  const view = fieldViewOf(describeScenario(scenario), viewpoint, canvas);
  const request = { scenario, frame: viewpoint.step ?? LAST_FRAME, view, focus: view.focus, trace: "", slice: 500 };
  for (;;) {
    const shown = await client.call("show", request);
    if ("status" in shown && shown.status.outcome) return shown;
  }
}
