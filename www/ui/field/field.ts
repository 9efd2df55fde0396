// The field as a map, a surface or a slice.

import { describeScenario, paintChart, paintPicture } from "../../../pkg/patchlab";
import type { FieldDrawing, ShowReply } from "../../engine/engine";
import type { Subject } from "../../export/dialog";
import type { Description, Fault, FieldView, Layout, PartChoice, QuantityChoice, Rect } from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import { clamp, contains, type Point, rounded } from "../../plane";
import { byName, handleOf } from "../../state/geometry";
import { say, sentence } from "../../words";
import { exhibit, fillLegend, legend } from "../canvas/chart";
import { Stage, themeOf } from "../canvas/stage";
import { button, element, setContent, setText, symbols } from "../common/dom";
import { onArrows, onDrag } from "../common/drag";
import { decimal } from "../common/format";
import type { Edit } from "../controls/controls";
import { Brush } from "../handles/brush";
import { Handles } from "../handles/handles";
import { Cut } from "../handles/line";
import { Marker } from "../handles/marker";
import type { Edits } from "../handles/nest";
import { Pencil } from "../handles/pencil";
import { Landmarks } from "./landmarks";
import { FieldTools } from "./tools";

export interface FieldHost {
  edit: Edit;
  /** The same for several keys at once. */
  amend(edits: Edits): Fault | undefined;
  /** What that would lead to, if it would be accepted. */
  preview(edits: Edits): Description | undefined;
  complain(text: string): void;
  place(): void;
  refine(target: number): void;
  refresh(): void;
  probe(frame: number, part: string, x: number, y: number): Promise<number | undefined>;
  /** The pointer is at this place or has left. Returns the place on γ that this marks, if one is within reach. */
  point(place: Point | undefined, reach: number): Point | undefined;
  glossary: Glossary;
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

function quantityIn({ quantities }: Description, { quantity }: FieldView): QuantityChoice {
  return quantities.find(({ id }) => id === quantity) as QuantityChoice;
}

export class FieldPanel {
  readonly root: HTMLElement;
  readonly #host: FieldHost;
  readonly #stage: Stage;
  readonly tools: FieldTools;
  readonly #handles: Handles;
  readonly #marker: Marker;
  readonly #cut: Cut;
  readonly #pencil: Pencil;
  readonly brush: Brush;
  readonly landmarks: Landmarks;
  /** Offered where it is the natural next step. */
  readonly #place: HTMLElement;
  readonly #caption = element("span");
  /** Always takes its room, so that a change of scale does not resize the map under a drag. */
  readonly #logarithmic = element("span", {}, say("field.logarithmic"));
  readonly #remark = element("strong", { class: "remark" });
  readonly #gesture = element("span", { class: "gesture" });
  readonly #readout = element("span", { class: "readout" });
  readonly #legend = legend();
  /** During a task, the keys that may change. The caption invites no other move. */
  free: string[] | undefined;
  #description = describeScenario("");
  #geometry = byName(this.#description.geometry);
  #window = this.#geometry.domain;
  #isLocked = (_key: string): boolean => false;
  #shown: { view: FieldView; frame: number; parts: PartChoice[]; panes: Rect[]; layout?: Layout } | undefined;
  #pointer: { part: PartChoice; place: Point } | undefined;
  #isProbing = false;

  constructor(host: FieldHost) {
    this.#host = host;
    this.#place = button(say("patch.place"), host.place, { hidden: "" });
    this.#stage = new Stage(host.refresh, host.signal);
    const edit = (key: string, text: string): boolean => amend([[key, text]]);
    const amend = (edits: Edits): boolean => {
      const fault = host.amend(edits);
      if (fault) host.complain(sentence(fault.cause, !/^\w+:/.test(fault.cause)));
      return !fault;
    };
    this.#handles = new Handles(this.#stage, this.#geometry, {
      edit: amend,
      preview: (edits) => {
        const previewed = host.preview(edits);
        return previewed && byName(previewed.geometry);
      },
      wantsSnapping: () => this.tools.is("snap"),
      settled: () => this.tools.is("zoom") && host.refresh(),
    });
    this.#marker = new Marker(this.#stage, this.#handles, host.refresh);
    this.#cut = new Cut(this.#handles, edit);
    this.brush = new Brush(this.#handles, { edit: (text) => edit("paint", text), toolChanged: () => this.#invite() });
    this.#pencil = new Pencil(this.#handles, () => this.#invite());
    this.tools = new FieldTools(this.#description, {
      changed: () => {
        this.#offerBrush();
        host.refresh();
      },
      place: host.place,
      refine: host.refine,
      pencil: this.#pencil.button,
      addChild: () => this.#handles.addChild(),
      select: (patch) => {
        this.#handles.selected = patch;
      },
      add: (thing) => this.#handles.add(thing),
      remove: (thing) => this.#handles.remove(thing),
    });
    this.tools.root.append(this.brush.root);
    const stage = this.#stage.root;
    this.landmarks = new Landmarks(this.#stage, host.glossary);
    stage.append(this.landmarks.root, this.#handles.root);
    stage.addEventListener("pointermove", (event) => this.#point(event));
    stage.addEventListener("pointerdown", (event) => this.#point(event));
    stage.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.#point(undefined));
    this.#makeRotatable(this.#stage.canvas);
    const caption = element("p", { class: "figure-caption" }, this.#caption, " ", this.#remark, " ", this.#logarithmic);
    const hint = element("p", { class: "hint" }, this.#gesture, this.#readout);
    this.root = element("section", { class: "field", "aria-label": say("field.name") });
    this.root.append(this.tools.root, stage, this.#legend, caption, hint, this.#place);
  }

  describe(description: Description, isLocked: (key: string) => boolean): void {
    this.#description = description;
    this.#geometry = byName(description.geometry);
    this.tools.describe(description);
    this.#handles.lock(
      (key) => isLocked(key) || (["angle", "neumann"].includes(key) && this.free?.includes(key) === false),
    );
    this.#handles.show(this.#geometry);
    this.#marker.describe(this.#geometry);
    if (this.#geometry.most === 0) this.#pencil.take(false);
    this.#isLocked = isLocked;
    this.#cut.describe(this.#geometry.cut, isLocked);
    this.#offerBrush();
  }

  /** Whether a key may change, and during a task is meant to. */
  #isFree(key: string): boolean {
    return !this.#isLocked(key) && (this.free?.includes(key) ?? true);
  }

  #offerBrush(): void {
    const isOffered = this.tools.view === "map" && this.#isFree("paint");
    this.brush.describe(isOffered ? this.#geometry.painting : undefined);
  }

  /** What to ask the solver for, once there is room to show it. */
  view(): FieldView | undefined {
    const [canvas, tools, patch] = [this.#stage.size, this.tools, this.#handles.selectedPatch];
    const [{ domain, peaks }, focus] = [this.#geometry, this.#marker.place];
    tools.follow(this.#handles.selected);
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

  /** Draws on the canvas alone. `annotate` does the rest. */
  paint([drawing, pixels]: FieldDrawing, { depiction }: ShowReply, view: FieldView, description: Description): void {
    const [{ canvas }, { parts }] = [this.#stage, quantityIn(description, view)];
    const [picture, chart] = drawing.kind === "picture" ? [drawing, undefined] : [undefined, drawing];
    this.#shown = { view, frame: depiction.frame, parts, panes: picture?.window ? picture.panes : [] };
    if (picture) paintPicture(canvas, picture, pixels, themeOf(canvas));
    if (chart) this.#shown.layout = paintChart(canvas, view.canvas, chart, themeOf(canvas));
  }

  annotate([drawing]: FieldDrawing, { status, depiction }: ShowReply, view: FieldView, description: Description): void {
    const [{ canvas }, { glossary }] = [this.#stage, this.#host];
    const { label, caption, parts } = quantityIn(description, view);
    const [picture, chart] = drawing.kind === "picture" ? [drawing, undefined] : [undefined, drawing];
    exhibit(canvas, chart && { title: say("slice.title", { label }), chart });
    this.#handles.cover(picture);
    this.#cut.show();
    this.landmarks.show(status.landmarks, picture);
    this.#marker.show(handleOf(description.geometry, "marker") !== undefined && parts.length === 1);
    fillLegend(this.#legend, chart, glossary);

    const [scale, { kind }] = [drawing.kind === "picture" ? drawing.colours : drawing.y.scale, view.projection];
    glossary.write(this.#caption, caption);
    setText(this.#remark, depiction.remark);
    this.#logarithmic.classList.toggle("absent", scale.warp.kind !== "symlog");
    this.#invite();
    const [min, max] = [decimal(scale.min, 3), decimal(scale.max, 3)];
    canvas.setAttribute("aria-label", say(`field.summary.${kind}`, { label, min, max }));
    canvas.className = kind;
    canvas.tabIndex = kind === "surface" ? 0 : -1;
    this.#place.hidden = view.quantity !== "indicator" || this.#isLocked("patch");
    void this.#probe();
  }

  #invite(): void {
    if (this.#shown)
      setText(this.#gesture, this.#gestureFor(this.#shown.view.projection.kind, this.#shown.parts.length));
  }

  /** What can be dragged in this view. */
  #gestureFor(kind: FieldView["projection"]["kind"], panes: number): string {
    const geometry = this.#geometry;
    if (kind === "surface") return say("gesture.surface");
    if (kind === "slice") return geometry.slice_hint;
    if (this.#pencil.isInHand) return say("gesture.draw");
    if (this.brush.tool) return say(`gesture.${this.brush.tool}`);
    const [cut, overlap] = [this.#isFree("cut"), geometry.cut?.least_overlap !== undefined && this.#isFree("overlap")];
    if (geometry.cut && cut) return say(overlap ? "gesture.cut-and-overlap" : "gesture.cut");
    if (overlap) return say("gesture.overlap");
    const patch = geometry.patches.length > 0 && this.#isFree("patch");
    const peak = geometry.peaks.length > 0 && this.#isFree("peak");
    const ring = geometry.is_centre ? "centre" : "peak";
    if (patch && geometry.nests && this.#isFree("angle"))
      return say(peak ? `gesture.knob-and-${ring}` : "gesture.knob");
    if (patch) return say(peak ? `gesture.patch-and-${ring}` : "gesture.patch");
    if (peak) return say(`gesture.${ring}`);
    return (panes === 1 && handleOf(geometry, "marker")?.hint) || say("gesture.point");
  }

  mark(place: Point | undefined): void {
    this.#handles.mark(place);
  }

  /** What is on show, for export. */
  exhibit(): Subject["field"] {
    if (!this.#shown || this.root.hidden) return undefined;
    const { parts, view, layout, frame } = this.#shown;
    return { view, frame, parts, isPicture: !layout };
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
    // A handle that is being dragged has captured the pointer.
    const isDrag = this.#handles.isDragging || (given?.buttons && given.target !== this.#stage.canvas);
    const event = isDrag ? undefined : given;
    const onMap = event && this.#handles.locate(event);
    const reach = (this.#window.x1 - this.#window.x0) / 40;
    this.mark(this.#host.point(onMap, reach));
    this.#pointer = event && this.#under(event);
    void this.#probe();
  }

  /** The part that the pointer is over on a map or a slice, and the place in the plane. */
  #under(event: PointerEvent): { part: PartChoice; place: Point } | undefined {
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
      const [x, y] = pointer.place.map((coordinate) => rounded(coordinate, places)) as Point;
      const value = await this.#host.probe(this.#shown?.frame ?? 0, pointer.part.id, x, y);
      if (value !== undefined)
        text = say("field.readout", {
          symbol: pointer.part.symbol,
          value: decimal(value),
          x: decimal(x, 9),
          y: decimal(y, 9),
        });
    }
    setContent(this.#readout, symbols(text));
    this.#gesture.classList.toggle("absent", text !== "");
    this.#isProbing = false;
    if (pointer !== this.#pointer) await this.#probe();
  }
}
