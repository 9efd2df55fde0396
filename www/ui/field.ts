// The field as a map, a surface or a slice.

import { describeScenario, paintChart, paintPicture } from "../../pkg/patchlab";
import type { Shown } from "../engine/engine";
import type { Description, FieldView, Layout, Nesting, Rect } from "../generated/types";
import { legend, legendEntry } from "./chart";
import type { Edit } from "./controls";
import { button, element, setText, symbols } from "./dom";
import { onArrows, onDrag } from "./drag";
import { FieldTools } from "./field-tools";
import { decimal, sentence } from "./format";
import { Handles } from "./handles";
import { clamp } from "./placement";
import { type Place, Stage } from "./stage";

const NESTING: Record<Nesting, [badge: string, meaning: string]> = {
  nested: ["nested", "Each coarse triangle under the patch is a union of fine ones"],
  conforming: ["boundary-conforming", "The patch is a union of coarse triangles, but the grids are not nested"],
  neither: ["neither nested nor conforming", "The outline of the patch cuts coarse triangles"],
};

export interface FieldHost {
  edit: Edit;
  refresh(): void;
  probe(x: number, y: number): Promise<number | undefined>;
  /** The pointer is at this place or has left. Returns the place on γ that this marks, if one is within reach. */
  point(place: Place | undefined, reach: number): Place | undefined;
  signal: AbortSignal;
}

/** A square round the patch, within the domain. */
function closeUp(patch: Rect, domain: Rect): Rect {
  const side = Math.min(1.5 * Math.max(patch.x1 - patch.x0, patch.y1 - patch.y0), domain.x1 - domain.x0);
  const x0 = clamp((patch.x0 + patch.x1 - side) / 2, domain.x0, domain.x1 - side);
  const y0 = clamp((patch.y0 + patch.y1 - side) / 2, domain.y0, domain.y1 - side);
  return { x0, x1: x0 + side, y0, y1: y0 + side };
}

export class FieldPanel {
  readonly root: HTMLElement;
  readonly #host: FieldHost;
  readonly #stage: Stage;
  readonly #tools: FieldTools;
  readonly #handles: Handles;
  readonly #title = element("h2");
  readonly #readout = element("span", { class: "readout" });
  readonly #badge = element("span", { class: "badge" });
  readonly #legend = legend();
  readonly #message = element("span", { role: "alert" });
  readonly #notice = element("div", { class: "notice", hidden: "" }, this.#message);
  #description = describeScenario("");
  #window = this.#description.geometry.domain;
  #shown: { view: FieldView; layout?: Layout } | undefined;
  #pointer: Place | undefined;
  #isProbing = false;

  constructor(host: FieldHost) {
    this.#host = host;
    this.#stage = new Stage(host.refresh, host.signal);
    this.#handles = new Handles(this.#stage, this.#description.geometry, {
      edit: (key, text) => {
        const fault = host.edit(key, text);
        if (fault) this.say(sentence(fault.cause, !/^\w+:/.test(fault.cause)));
        return !fault;
      },
      wantsSnapping: () => this.#tools.is("snap"),
      settled: () => this.#tools.is("zoom") && host.refresh(),
    });
    this.#tools = new FieldTools(this.#description, {
      changed: host.refresh,
      add: (thing) => this.#handles.add(thing),
      remove: (thing) => this.#handles.remove(thing),
    });
    this.#notice.append(button("×", () => this.say(""), { "aria-label": "Dismiss" }));
    const stage = this.#stage.root;
    stage.append(this.#handles.root, this.#notice);
    stage.addEventListener("pointerdown", () => this.#tools.closeMenu(), { capture: true });
    stage.addEventListener("pointermove", (event) => this.#point(event));
    stage.addEventListener("pointerdown", (event) => this.#point(event));
    stage.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.#point(undefined));
    this.#makeRotatable(this.#stage.canvas);
    const caption = element("div", { class: "caption" }, this.#title, this.#readout, this.#badge);
    this.root = element("section", { class: "field", "aria-label": "Field" });
    this.root.append(this.#tools.top, caption, stage, this.#legend, this.#tools.bottom);
  }

  describe(description: Description): void {
    this.#description = description;
    this.#tools.describe(description);
    this.#handles.show(description.geometry);
    this.say("");
  }

  /** What to ask the solver for, once there is room to show it. */
  view(): FieldView | undefined {
    const [canvas, tools, patch] = [this.#stage.size, this.#tools, this.#handles.selectedPatch];
    const { domain } = this.#description.geometry;
    // The window holds still under a drag, or the patch would run away from the pointer.
    if (!this.#handles.isDragging) this.#window = tools.is("zoom") && patch ? closeUp(patch, domain) : domain;
    const [window, projection] = [this.#window, tools.projection(this.#window)];
    return (
      canvas && {
        quantity: tools.quantity.name,
        projection,
        window,
        canvas,
        overlays: tools.overlays,
        fit: tools.is("fit"),
      }
    );
  }

  show({ drawing, pixels, status }: Shown, view: FieldView): void {
    const { canvas } = this.#stage;
    this.#shown = { view };
    if (drawing.kind === "picture") paintPicture(canvas, drawing, pixels, this.#stage.theme());
    else this.#shown.layout = paintChart(canvas, view.canvas, drawing, this.#stage.theme());
    this.#handles.cover(drawing.kind === "picture" ? drawing : undefined);
    this.#legend.replaceChildren(...(drawing.kind === "chart" ? drawing.series.map(legendEntry) : []));

    const { label, symbol } =
      this.#description.quantities.find(({ name }) => name === view.quantity) ?? this.#tools.quantity;
    const scale = drawing.kind === "picture" ? drawing.colours : drawing.y.scale;
    const remark = scale.warp.kind !== "symlog" ? "" : drawing.kind === "picture" ? ", log colours" : ", log scale";
    this.#title.replaceChildren(element("var", {}, ...symbols(symbol)), element("small", {}, remark));
    const kind = view.projection.kind;
    const help = kind === "surface" ? " Drag it or use the arrow keys to turn it." : "";
    canvas.setAttribute(
      "aria-label",
      `The ${label} as a ${kind}, on a scale from ${decimal(scale.min, 3)} to ${decimal(scale.max, 3)}.${help}`,
    );
    canvas.className = kind;
    canvas.tabIndex = kind === "surface" ? 0 : -1;
    const [badge, meaning] = status.nesting ? NESTING[status.nesting] : ["", ""];
    setText(this.#badge, badge);
    this.#badge.title = meaning;
    void this.#probe();
  }

  mark(place: Place | undefined): void {
    this.#handles.mark(place);
  }

  /** Shows a message over the picture, or none. */
  say(text: string): void {
    this.#notice.hidden = !text;
    setText(this.#message, text);
  }

  #makeRotatable(canvas: HTMLCanvasElement): void {
    const isSurface = (): boolean => this.#shown?.view.projection.kind === "surface";
    const turn = (azimuth: number, elevation: number): void => {
      Object.assign(this.#tools.camera, { azimuth, elevation: clamp(elevation, 0, 90) });
      this.#host.refresh();
    };
    onDrag(canvas, (down) => {
      const { azimuth, elevation } = this.#tools.camera;
      const move = ({ clientX, clientY }: PointerEvent): void =>
        turn(azimuth - (clientX - down.clientX) / 2, elevation + (clientY - down.clientY) / 2);
      return isSurface() ? { move } : undefined;
    });
    onArrows(canvas, ([x, y]) => {
      if (isSurface()) turn(this.#tools.camera.azimuth - 10 * x, this.#tools.camera.elevation - 5 * y);
      return isSurface();
    });
  }

  #point(event: PointerEvent | undefined): void {
    const onMap = event && this.#handles.locate(event);
    const reach = (this.#window.x1 - this.#window.x0) / 40;
    this.mark(this.#host.point(this.#handles.isDragging ? undefined : onMap, reach));
    this.#pointer = onMap ?? (event && this.#onSlice(event));
    void this.#probe();
  }

  #onSlice(event: PointerEvent): Place | undefined {
    const { view, layout } = this.#shown ?? {};
    if (view?.projection.kind !== "slice" || !layout) return undefined;
    const [along] = this.#stage.locate(event, layout.area, { x0: layout.x.min, x1: layout.x.max, y0: 0, y1: 1 });
    if (along < layout.x.min || along > layout.x.max) return undefined;
    return view.projection.vertical ? [view.projection.at, along] : [along, view.projection.at];
  }

  /** Reads off the value under the pointer, one question at a time. */
  async #probe(): Promise<void> {
    if (this.#isProbing) return;
    this.#isProbing = true;
    const place = this.#pointer;
    // The value is that at the coordinates as they are written.
    const places = Math.ceil(-Math.log10((this.#window.x1 - this.#window.x0) / 300));
    const [x, y] = place ? place.map((coordinate) => Number(coordinate.toFixed(places))) : [];
    const isAsked = x !== undefined && y !== undefined;
    const value = isAsked ? await this.#host.probe(x, y) : undefined;
    this.#readout.textContent =
      isAsked && value !== undefined ? `= ${decimal(value)} at (${decimal(x, 9)}, ${decimal(y, 9)})` : "";
    this.#isProbing = false;
    if (place !== this.#pointer) await this.#probe();
  }
}
