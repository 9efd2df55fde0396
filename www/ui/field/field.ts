// The figure: the field as a map, a surface or a slice, with its tools, handles and caption.

import { html, nothing } from "lit-html";
import { paintChart, paintPicture } from "../../../pkg/patchlab";
import type { Driver } from "../../engine/driver";
import type { Refiner } from "../../engine/refiner";
import type { Layout, Picture, Scale } from "../../generated/types";
import { clamp } from "../../plane";
import { handleOf } from "../../state/handles";
import { quantityOf, USUAL_CAMERA } from "../../state/in-view";
import type { ShownRun } from "../../state/run";
import { subscribe } from "../../state/signals";
import type { Store } from "../../state/store";
import { say } from "../../words";
import { noteForExport } from "../canvas/chart";
import { CurveLabels } from "../canvas/labels";
import { Stage, themeOf } from "../canvas/stage";
import { nearestArc } from "../charts/arc-length";
import type { Context } from "../common/context";
import { onDrag, onKeys } from "../common/drag";
import { decimal } from "../common/format";
import { button, type Content, classes, mount, symbols, watch } from "../common/templates";
import { addCentre } from "../handles/centres";
import { handlesView } from "../handles/handles";
import { MapOnScreen } from "../handles/map";
import { moveMarker } from "../handles/marker";
import { Patches } from "../handles/patches";
import { Peaks } from "../handles/peaks";
import { enlargeButton } from "../layout/enlarging";
import { pointAtSubdomain } from "../matrix/blocks";
import { gestureHint } from "./hint";
import { landmarksView } from "./landmarks";
import { Motion, motionButton } from "./motion";
import { Readout } from "./readout";
import { editingRow, fieldTools } from "./tools";

/** The scale of the field's values on screen. */
function scaleOf({ field }: ShownRun): Scale | undefined {
  const drawing = field?.[0];
  return drawing?.kind === "picture" ? drawing.colours : drawing?.y.scale;
}

/** The map of a long, thin domain is stretched across. */
function isOutOfScale({ window, panes: [pane] }: Picture): boolean {
  if (!window || !pane) return false;
  const [shown, real] = [pane, window].map(({ x0, x1, y0, y1 }) => (x1 - x0) / (y1 - y0)) as [number, number];
  return Math.abs(Math.log(shown / real)) > 0.05;
}

/** Paints a run's field, and returns the layout if it is a slice. The pixels go back to the solver straight afterwards. */
function paint(canvas: HTMLCanvasElement, shown: ShownRun): Layout | undefined {
  const [{ field, description }, { view }, scale] = [shown, shown.request, scaleOf(shown)];
  if (!field || !view || !scale) return undefined;
  const [[drawing, pixels], { kind }, { label, labels }] = [
    field,
    view.projection,
    quantityOf(description, view.quantity),
  ];
  const chart = drawing.kind === "chart" ? drawing : undefined;
  if (drawing.kind === "picture") paintPicture(canvas, drawing, pixels, themeOf(canvas));
  const layout = chart && paintChart(canvas, view.canvas, chart, themeOf(canvas));
  noteForExport(canvas, chart && { title: say("slice.title", { label }), chart });
  canvas.setAttribute(
    "aria-label",
    labels && kind === "map"
      ? say("field.summary.subdomains")
      : say(`field.summary.${kind}`, { label, min: decimal(scale.min, 3), max: decimal(scale.max, 3) }),
  );
  if (canvas.className !== kind) Object.assign(canvas, { className: kind, tabIndex: kind === "surface" ? 0 : -1 });
  return layout;
}

/** Lets a drag and the arrow keys move the camera round a surface. */
function makeRotatable(store: Store, canvas: HTMLCanvasElement): void {
  const isSurface = (): boolean => store.inView.view.value === "surface";
  /** A function that rotates the camera from where it is now, by angles in degrees. */
  const rotator = () => {
    const { azimuth, elevation } = store.viewpoint.value.camera ?? USUAL_CAMERA;
    return (left: number, up: number): void =>
      store.look({ camera: { azimuth: azimuth + left, elevation: clamp(elevation + up, 0, 90) } });
  };
  const drag = onDrag((down) => {
    const rotate = rotator();
    const move = ({ clientX, clientY }: PointerEvent): void =>
      rotate(Math.round(down.clientX - clientX) / 2, Math.round(clientY - down.clientY) / 2);
    return isSurface() ? { move } : undefined;
  });
  const keys = onKeys({ arrow: ([x, y]) => rotator()(-10 * x, -5 * y) });
  canvas.addEventListener("pointerdown", drag);
  canvas.addEventListener("keydown", (event) => isSurface() && keys(event));
}

function captionView({ store, glossary }: Context, readout: Readout, refiner: Refiner, enlarge: Content): Content {
  const shown = store.run.shown.value;
  const [view, drawing] = [shown?.request.view, shown?.field?.[0]];
  const caption = shown && view ? quantityOf(shown.description, view.quantity).caption : "";
  // The note on the scale always takes its room, so that a change of scale does not resize the map under a drag.
  const isLinear = !shown || scaleOf(shown)?.warp.kind !== "symlog";
  const isStretched = drawing?.kind === "picture" && isOutOfScale(drawing);
  const facts = shown?.depiction.facts.map(
    ({ name, label, text }) =>
      html`<span>${glossary.name(name, label)} <strong data-fact=${name}>${text}</strong></span> `,
  );
  // Placing patches is the natural next step beside the error indicator.
  const key = handleOf(store.description.value.geometry, "rectangles")?.key;
  const offersPlacing = view?.quantity === "indicator" && key && !store.locks.has(key);
  return html`
    <p class="figure-caption"><span>${glossary.text(caption)}</span> ${motionButton(store)} ${isStretched ? say("field.stretched") : nothing} <strong class="remark">${shown?.depiction.remark}</strong>
      <span class=${classes({ absent: isLinear })} ?hidden=${Boolean(facts?.length)}>${say("field.logarithmic")}</span></p>
    ${facts?.length ? html`<p class="partition-facts">${facts}</p>` : nothing}
    <div class="handling">
      <p class="hint">
        <span class=${classes({ gesture: true, absent: readout.text.value })}>${view && gestureHint(store, view)}</span>
        <span class="readout">${symbols(readout.text.value)}</span>
      </p>
      <div class="tools">${editingRow(store)}${enlarge}</div>
    </div>
    ${offersPlacing ? button(say("patch.place"), () => refiner.place(key)) : nothing}`;
}

export function fieldView(context: Context, driver: Driver, refiner: Refiner): Content {
  const { store, lifetime } = context;
  const { run, screen } = store;
  const stage = new Stage((size) => (screen.fieldCanvas.value = size), lifetime);
  const [map, readout] = [new MapOnScreen(store, stage), new Readout(store, stage, driver)];
  const [patches, peaks] = [new Patches(store, map), new Peaks(store, map)];
  mount([watch(() => landmarksView(context, stage)), handlesView(store, map, patches, peaks)], stage.root, lifetime);

  const labels = new CurveLabels(context, stage);
  let sliceLayout: Layout | undefined;
  const show = (shown: ShownRun | undefined): void => {
    sliceLayout = shown && paint(stage.canvas, shown);
    const drawing = shown?.field?.[0];
    if (drawing?.kind === "chart" && sliceLayout) labels.show(drawing, sliceLayout);
    else labels.clear();
    void readout.refresh();
  };
  subscribe(run.shown, show, lifetime);
  new Motion(context, driver, show);

  const point = (given: PointerEvent | undefined): void => {
    // A handle that is being dragged has captured the pointer.
    const event = screen.drag.value || (given?.buttons && given.target !== stage.canvas) ? undefined : given;
    const [place, reach] = [event && map.locate(event), (map.window.x1 - map.window.x0) / 40];
    screen.pointedArc.value = place && nearestArc(run.shown.value?.status.path ?? [], place, reach);
    readout.point(event, sliceLayout);
    pointAtSubdomain(store, place);
  };
  stage.root.addEventListener("pointermove", point);
  stage.root.addEventListener("pointerdown", point);
  stage.root.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && point(undefined));
  stage.canvas.addEventListener("click", (event) => moveMarker(store, map.locate(event)));
  // The first click of two has put the marker under the pointer.
  stage.root.addEventListener("dblclick", (event) => {
    const place = (event.target as Element).matches("canvas, .marker") ? map.locate(event) : undefined;
    if (place) addCentre(store, place);
  });
  makeRotatable(store, stage.canvas);
  const enlarge = enlargeButton(store, "field", say("field.name"));

  return html`
    <section class="field" aria-label=${say("field.name")} ?hidden=${watch(() => !store.shows("field"))}>
      ${fieldTools({ store, patches, peaks, refiner })}${stage.root}${labels.legend}${watch(() => captionView(context, readout, refiner, enlarge))}
    </section>`;
}
