// The field as a map, a surface or a slice.

import { describeScenario, paintChart, paintPicture } from "../../pkg/patchlab";
import type { Drawn } from "../engine/engine";
import type { Subject } from "../export/sheet";
import type {
  Description,
  FieldView,
  Layout,
  Nesting,
  PartChoice,
  QuantityChoice,
  Rect,
  Status,
} from "../generated/types";
import { exhibit, legend, legendEntry } from "./chart";
import type { Edit } from "./controls";
import { button, element, setContent, setText, symbols } from "./dom";
import { onArrows, onDrag } from "./drag";
import { FieldTools } from "./field-tools";
import { decimal, sentence } from "./format";
import { Handles } from "./handles";
import { Marker } from "./marker";
import { clamp } from "./placement";
import { contains, type Place, Stage, themeOf } from "./stage";

const NESTING: Record<Nesting, [badge: string, meaning: string]> = {
  nested: ["nested", "Each coarse triangle under the patch is a union of fine ones"],
  conforming: ["boundary-conforming", "The patch is a union of coarse triangles, but the grids are not nested"],
  neither: ["neither nested nor conforming", "The outline of the patch cuts coarse triangles"],
};

export interface FieldHost {
  edit: Edit;
  complain(text: string): void;
  place(): void;
  refresh(): void;
  probe(part: string, x: number, y: number): Promise<number | undefined>;
  /** The pointer is at this place or has left. Returns the place on γ that this marks, if one is within reach. */
  point(place: Place | undefined, reach: number): Place | undefined;
  signal: AbortSignal;
}

/** A square round the patch, within the domain. */
function closeUp(patch: Rect, domain: Rect): Rect {
  const side = 1.5 * Math.max(patch.x1 - patch.x0, patch.y1 - patch.y0);
  const [width, height] = [Math.min(side, domain.x1 - domain.x0), Math.min(side, domain.y1 - domain.y0)];
  const x0 = clamp((patch.x0 + patch.x1 - width) / 2, domain.x0, domain.x1 - width);
  const y0 = clamp((patch.y0 + patch.y1 - height) / 2, domain.y0, domain.y1 - height);
  return { x0, x1: x0 + width, y0, y1: y0 + height };
}

export class FieldPanel {
  readonly root: HTMLElement;
  readonly #host: FieldHost;
  readonly #stage: Stage;
  readonly tools: FieldTools;
  readonly #handles: Handles;
  readonly #marker: Marker;
  /** Offered where it is the natural next step. */
  readonly #place: HTMLElement;
  readonly #title = element("h2");
  readonly #readout = element("span", { class: "readout" });
  readonly #badge = element("span", { class: "badge" });
  readonly #legend = legend();
  #description = describeScenario("");
  #window = this.#description.geometry.domain;
  #shown: { view: FieldView; parts: PartChoice[]; panes: Rect[]; layout?: Layout } | undefined;
  #pointer: { part: PartChoice; place: Place } | undefined;
  #isProbing = false;

  constructor(host: FieldHost) {
    this.#host = host;
    this.#place = button("Place the patch for me", host.place, { hidden: "" });
    this.#stage = new Stage(host.refresh, host.signal);
    this.#handles = new Handles(this.#stage, this.#description.geometry, {
      edit: (key, text) => {
        const fault = host.edit(key, text);
        if (fault) host.complain(sentence(fault.cause, !/^\w+:/.test(fault.cause)));
        return !fault;
      },
      wantsSnapping: () => this.tools.is("snap"),
      settled: () => this.tools.is("zoom") && host.refresh(),
    });
    this.#marker = new Marker(this.#stage, this.#handles, host.refresh);
    this.tools = new FieldTools(this.#description, {
      changed: host.refresh,
      place: host.place,
      add: (thing) => this.#handles.add(thing),
      remove: (thing) => this.#handles.remove(thing),
    });
    const stage = this.#stage.root;
    stage.append(this.#handles.root);
    stage.addEventListener("pointerdown", () => this.tools.closeMenu(), { capture: true });
    stage.addEventListener("pointermove", (event) => this.#point(event));
    stage.addEventListener("pointerdown", (event) => this.#point(event));
    stage.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.#point(undefined));
    this.#makeRotatable(this.#stage.canvas);
    const caption = element("div", { class: "caption" }, this.#title, this.#readout, this.#badge);
    this.root = element("section", { class: "field", "aria-label": "Field" });
    caption.append(this.#place);
    this.root.append(this.tools.top, caption, stage, this.#legend, this.tools.bottom);
  }

  describe(description: Description, isLocked: (key: string) => boolean): void {
    this.#description = description;
    this.tools.describe(description);
    this.#handles.show(description.geometry);
    this.#marker.describe(description.geometry);
    this.#handles.lock(isLocked);
  }

  /** What to ask the solver for, once there is room to show it. */
  view(): FieldView | undefined {
    const [canvas, tools, patch] = [this.#stage.size, this.tools, this.#handles.selectedPatch];
    const [{ domain, peaks }, focus] = [this.#description.geometry, this.#marker.place];
    // The window holds still under a drag, or the patch would run away from the pointer.
    if (!this.#handles.isDragging) this.#window = tools.is("zoom") && patch ? closeUp(patch, domain) : domain;
    const [window, projection] = [
      this.#window,
      tools.projection(this.#window, tools.quantity.focused ? focus : peaks[0]),
    ];
    return (
      canvas && {
        quantity: tools.quantity.id,
        focus,
        projection,
        window,
        canvas,
        overlays: tools.overlays,
        fit: tools.is("fit"),
      }
    );
  }

  show([drawing, pixels]: Drawn, status: Status, view: FieldView, description: Description): void {
    const { canvas } = this.#stage;
    const { label, parts, focused } = description.quantities.find(({ id }) => id === view.quantity) as QuantityChoice;
    this.#shown = { view, parts, panes: drawing.kind === "picture" && drawing.window ? drawing.panes : [] };
    if (drawing.kind === "picture") paintPicture(canvas, drawing, pixels, themeOf(canvas));
    else this.#shown.layout = paintChart(canvas, view.canvas, drawing, themeOf(canvas));
    exhibit(canvas, drawing.kind === "chart" ? { title: `Slice: ${label}`, chart: drawing } : undefined);
    this.#handles.cover(drawing.kind === "picture" ? drawing : undefined);
    this.#marker.show(focused || description.geometry.marks_traces);
    setContent(this.#legend, drawing.kind === "chart" ? drawing.series.map(legendEntry) : []);

    const scale = drawing.kind === "picture" ? drawing.colours : drawing.y.scale;
    const remark = scale.warp.kind !== "symlog" ? "" : drawing.kind === "picture" ? ", log colours" : ", log scale";
    const hint = focused && view.projection.kind === "map" ? ", click to choose" : "";
    setContent(this.#title, [
      element("var", {}, ...symbols(parts.map(({ symbol }) => symbol).join(",  "))),
      element("small", {}, remark + hint),
    ]);
    const kind = view.projection.kind;
    const help = kind === "surface" ? " Drag it or use the arrow keys to turn it." : "";
    canvas.setAttribute(
      "aria-label",
      `The ${label} as a ${kind}, on a scale from ${decimal(scale.min, 3)} to ${decimal(scale.max, 3)}.${help} The Data button gives its values.`,
    );
    canvas.className = kind;
    canvas.tabIndex = kind === "surface" ? 0 : -1;
    const [badge, meaning] = status.nesting ? NESTING[status.nesting] : ["", ""];
    setText(this.#badge, badge);
    const { most, patches } = description.geometry;
    this.#place.hidden = most === 0 || (patches.length > 0 && view.quantity !== "indicator");
    this.#badge.hidden = !badge || !this.#place.hidden;
    this.#badge.title = meaning;
    void this.#probe();
  }

  mark(place: Place | undefined): void {
    this.#handles.mark(place);
  }

  /** What is on show, for export. */
  exhibit(): Subject["field"] {
    if (!this.#shown || this.root.hidden) return undefined;
    const { parts, view, layout } = this.#shown;
    return { canvas: this.#stage.canvas, parts, window: view.window, isPicture: !layout };
  }

  #makeRotatable(canvas: HTMLCanvasElement): void {
    const isSurface = (): boolean => this.#shown?.view.projection.kind === "surface";
    const turn = (azimuth: number, elevation: number): void => {
      Object.assign(this.tools.camera, { azimuth, elevation: clamp(elevation, 0, 90) });
      this.#host.refresh();
    };
    onDrag(canvas, (down) => {
      const { azimuth, elevation } = this.tools.camera;
      const move = ({ clientX, clientY }: PointerEvent): void =>
        turn(azimuth - (clientX - down.clientX) / 2, elevation + (clientY - down.clientY) / 2);
      return isSurface() ? { move } : undefined;
    });
    onArrows(canvas, ([x, y]) => {
      if (isSurface()) turn(this.tools.camera.azimuth - 10 * x, this.tools.camera.elevation - 5 * y);
      return isSurface();
    });
  }

  #point(given: PointerEvent | undefined): void {
    const event = this.#handles.isDragging ? undefined : given;
    const onMap = event && this.#handles.locate(event);
    const reach = (this.#window.x1 - this.#window.x0) / 40;
    this.mark(this.#host.point(onMap, reach));
    this.#pointer = event && this.#under(event);
    void this.#probe();
  }

  /** The part that the pointer is over on a map or a slice, and the place in the plane. */
  #under(event: PointerEvent): { part: PartChoice; place: Place } | undefined {
    if (!this.#shown) return undefined;
    const { view, parts, panes, layout } = this.#shown;
    const { window, projection } = view;
    let places = panes.map((pane) => this.#stage.locate(event, pane, window));
    if (projection.kind === "slice" && layout) {
      const [along] = this.#stage.locate(event, layout.area, { x0: layout.x.min, x1: layout.x.max, y0: 0, y1: 1 });
      places = [projection.vertical ? [projection.at, along] : [along, projection.at]];
    }
    const index = places.findIndex((place) => contains(window, place));
    const [part, place] = [parts[index], places[index]];
    return part && place && { part, place };
  }

  /** Reads off the value under the pointer, one question at a time. */
  async #probe(): Promise<void> {
    if (this.#isProbing) return;
    this.#isProbing = true;
    const pointer = this.#pointer;
    let text = "";
    if (pointer) {
      // The value is that at the coordinates as they are written.
      const places = Math.ceil(-Math.log10((this.#window.x1 - this.#window.x0) / 300));
      const [x, y] = pointer.place.map((coordinate) => Number(coordinate.toFixed(places))) as Place;
      const value = await this.#host.probe(pointer.part.id, x, y);
      if (value !== undefined)
        text = `${pointer.part.symbol} = ${decimal(value)} at (${decimal(x, 9)}, ${decimal(y, 9)})`;
    }
    setContent(this.#readout, symbols(text));
    this.#title.hidden = text !== "";
    this.#isProbing = false;
    if (pointer !== this.#pointer) await this.#probe();
  }
}
