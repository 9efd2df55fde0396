// The Gallery dialog. The solver draws its pictures when it is first opened.

import { paintChart } from "../../pkg/patchlab";
import { Client, Stopped } from "../engine/client";
import type { FieldDrawing } from "../engine/engine";
import { drawOffscreen } from "../export/offscreen";
import type { Rect } from "../generated/types";
import { readLink } from "../state/links";
import type { Viewpoint } from "../state/viewpoint";
import { themeOf } from "../ui/canvas/stage";
import { button, element } from "../ui/common/dom";
import { say } from "../words";
import { CARDS, type CardId } from "./cards";

/** In CSS pixels, with the margins for axes that a picture then goes without. */
const [WIDTH, HEIGHT] = [360, 270];

const drawings = new Map<CardId, FieldDrawing>();

async function draw(client: Client, id: CardId): Promise<FieldDrawing | undefined> {
  const { scenario, viewpoint } = readLink(CARDS[id]);
  const unit = Math.min(devicePixelRatio, 2);
  const canvas = { width: Math.round(WIDTH * unit), height: Math.round(HEIGHT * unit), unit };
  return (await drawOffscreen(client, scenario, viewpoint, canvas)).field;
}

/** The part of an image that is not empty. A surface leaves room round itself in which to turn. */
function inked({ data, width, height }: ImageData): Rect {
  let [x0, x1, y0, y1] = [width, 0, height, 0];
  for (let i = 0; i < width * height; i++) {
    const [x, y] = [i % width, Math.floor(i / width)];
    if (data[4 * i + 3]) [x0, x1, y0, y1] = [Math.min(x0, x), Math.max(x1, x + 1), Math.min(y0, y), y + 1];
  }
  return { x0, x1, y0, y1 };
}

function paint(canvas: HTMLCanvasElement, [drawing, pixels]: FieldDrawing): void {
  if (drawing.kind === "chart") {
    paintChart(canvas, { width: 2 * WIDTH, height: 2 * HEIGHT, unit: 2 }, drawing, themeOf(canvas));
  } else {
    const image = new ImageData(new Uint8ClampedArray(pixels.buffer), drawing.area.x1 - drawing.area.x0);
    const { x0, x1, y0, y1 } = inked(image);
    Object.assign(canvas, { width: x1 - x0, height: y1 - y0 });
    canvas.getContext("2d")?.putImageData(image, -x0, -y0);
  }
  canvas.classList.add("drawn");
}

/** `closed` ends the drawing of pictures. */
export function galleryDialog(open: (scenario: string, viewpoint: Viewpoint) => void, closed: AbortSignal): Node[] {
  const cards = (Object.keys(CARDS) as CardId[]).map((id) => {
    const { scenario, viewpoint } = readLink(CARDS[id]);
    const canvas = element("canvas", { "aria-hidden": "true" });
    const card = button(canvas, () => open(scenario, viewpoint));
    card.append(element("strong", {}, say(`gallery.${id}`)), element("span", {}, say(`gallery.${id}.notice`)));
    return { id, canvas, card };
  });
  const [client, trouble] = [new Client(), element("p", { class: "fault", role: "alert" })];
  closed.addEventListener("abort", () => client.stop());
  const paintAll = async (): Promise<void> => {
    for (const { id, canvas } of cards) {
      // Even a known picture waits its turn, until the canvas is on the page and has a theme.
      const drawn = await (drawings.get(id) ?? draw(client, id));
      if (!drawn || closed.aborted) return;
      drawings.set(id, drawn);
      paint(canvas, drawn);
    }
  };
  paintAll()
    .catch((error) => error instanceof Stopped || trouble.append(say("gallery.failed", { cause: error.message })))
    .finally(() => client.stop());
  return [trouble, element("ul", { class: "gallery" }, ...cards.map(({ card }) => element("li", {}, card)))];
}
