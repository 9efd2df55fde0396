// The tools above the figure: what to show, how, and what to add or remove.

import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Refiner } from "../../engine/refiner";
import type { Overlays } from "../../generated/types";
import { type HandleOf, handleOf } from "../../state/handles";
import { sliceRange, USUAL_OVERLAYS, usualQuantity } from "../../state/in-view";
import type { Store } from "../../state/store";
import { OVERLAYS, viewsOf } from "../../state/viewpoint";
import { say } from "../../words";
import { button, type Content, checkbox, menu, segments, watch, withValue } from "../common/templates";
import { brushTools } from "../handles/brush";
import { centreTools } from "../handles/centres";
import { selectedIndex } from "../handles/movable";
import type { Patches } from "../handles/patches";
import type { Peaks } from "../handles/peaks";

interface ToolContext {
  store: Store;
  patches: Patches;
  peaks: Peaks;
  refiner: Refiner;
}

/** The steps of a slice's slider in each unit of length. */
const SLICE_STEPS = 200;

function isNested({ items }: HandleOf<"rectangles">): boolean {
  return items.some(({ level }) => level > 1);
}

/** Folds the options away, and gives the focus to the button that opens them. */
function closeOptions({ screen }: Store, { target }: Event): void {
  if (!screen.isOpen.options.value) return;
  (target as HTMLElement).closest(".field-tools")?.querySelector<HTMLElement>(".fold")?.focus();
  screen.isOpen.options.value = false;
}

/** The usual choice is left out of the viewpoint, which keeps the address short. */
function mainRow(store: Store): Content {
  const [{ quantities, geometry }, isOpen] = [store.description.value, store.screen.isOpen.options];
  const quantity = menu({
    label: say("field.show"),
    choices: quantities.map(({ id, label }) => [id, label]),
    chosen: store.inView.quantity.value,
    choose: (id) =>
      store.look({ quantity: id === usualQuantity(store.description.value, store.viewpoint.value) ? undefined : id }),
  });
  const view = segments({
    label: say("view.name"),
    choices: viewsOf(store.description.value).map((name) => [name, say(`view.${name}`)] as const),
    chosen: store.inView.view.value,
    choose(view) {
      store.look({
        view: view === (geometry.surface ? "surface" : "map") ? undefined : view,
        ...(view === "matrix" && { quantity: undefined, study: undefined }),
      });
      // The problem's editor has the matrix's place.
      if (view === "matrix") store.screen.isOpen.problem.value = false;
    },
  });
  return html`
    <div class="tools">
      <label class="show"><span>${say("field.show")}</span>${quantity}</label>
      ${view}
      <button type="button" class="fold" aria-label=${say("options.name")} aria-expanded=${isOpen.value}
        @click=${() => (isOpen.value = !isOpen.value)}><span>${say("options.name")}</span></button>
    </div>`;
}

function overlayBox(store: Store, overlay: keyof Overlays): Content {
  const shown = store.viewpoint.value.overlays ?? USUAL_OVERLAYS;
  return checkbox(say(`options.${overlay}`), shown.includes(overlay), (isChecked) => {
    const overlays = OVERLAYS.filter((other) => (other === overlay ? isChecked : shown.includes(other)));
    store.look({ overlays: overlays.join() === USUAL_OVERLAYS.join() ? undefined : overlays });
  });
}

function addChildButton({ store, patches }: ToolContext, { items, most }: HandleOf<"rectangles">): Content {
  const add = (event: Event): void => {
    closeOptions(store, event);
    patches.addChild();
  };
  return button(say("patch.add-child"), add, { isDisabled: items.length >= most || items.length === 0 });
}

/** What draws, adds a child or refines is to be watched, and so folds the options away to give the map its room back. */
function patchActions(context: ToolContext, handle: HandleOf<"rectangles">): Content {
  const [{ store, patches, peaks, refiner }, { key, items, most }] = [context, handle];
  const { places = [], most: mostPeaks = 0 } = handleOf(store.description.value.geometry, "points") ?? {};
  const [isFull, isDrawing] = [items.length >= most, store.tool.value === "draw"];
  const draw = (event: Event): void => {
    store.screen.tool.value = isDrawing ? undefined : "draw";
    closeOptions(store, event);
  };
  const refine = (event: Event): void => {
    const target = (event.currentTarget as HTMLElement).parentElement?.querySelector("input");
    if (!target?.reportValidity()) return;
    refiner.refine(target.valueAsNumber / 100);
    closeOptions(store, event);
  };
  return html`
    <div class="actions">
      ${button(say("patch.add"), () => patches.add(), { isDisabled: isFull })}
      ${isNested(handle) ? nothing : addChildButton(context, handle)}
      <button type="button" aria-pressed=${isDrawing} ?disabled=${isFull} @click=${draw}>${say("patch.draw")}</button>
      ${button(say("patch.remove"), () => patches.removeSelected(), { isDisabled: items.length === 0 })}
      ${button(say("peak.add"), () => peaks.add(), { isDisabled: places.length >= mostPeaks })}
      ${button(say("peak.remove"), () => peaks.removeSelected(), { isDisabled: places.length <= 1 })}
      ${button(say("patch.place"), () => refiner.place(key), { title: say("patch.place.hint") })}
    </div>
    <div class="actions refine">
      ${button(say("refine.start"), refine)}
      <input type="number" value="5" min="0.01" max="99" step="any" required aria-label=${say("refine.target")}>%
    </div>`;
}

/** The options push the figure down rather than cover it. */
function optionsView(context: ToolContext): Content {
  const { store } = context;
  const { zoom, scale } = store.viewpoint.value;
  const handle = handleOf(store.description.value.geometry, "rectangles");
  const zoomAndSnap = ({ items, snaps }: HandleOf<"rectangles">): Content => {
    const selected = selectedIndex(store, "rectangles", items.length);
    const [wantsSnapping, isEmpty] = [store.screen.wantsSnapping, items.length === 0];
    return [
      checkbox(
        say("options.zoom"),
        zoom !== undefined,
        (isOn) => store.look({ zoom: isOn ? selected : undefined }),
        isEmpty,
      ),
      checkbox(say("options.snap"), snaps || wantsSnapping.value, (isOn) => (wantsSnapping.value = isOn), snaps),
    ];
  };
  return html`
    <div class="options" ?hidden=${!store.screen.isOpen.options.value}>
      ${overlayBox(store, "grids")}
      ${handle ? zoomAndSnap(handle) : nothing}
      ${checkbox(say("options.fit"), scale === "step", (isOn) => store.look({ scale: isOn ? "step" : undefined }))}
      ${handle ? [overlayBox(store, "cuts"), overlayBox(store, "marked"), patchActions(context, handle)] : nothing}
    </div>`;
}

/** Nested patches are too small to pick on the map, so a menu zooms to them. */
function levelsView(context: ToolContext): Content {
  const { store } = context;
  const handle = handleOf(store.description.value.geometry, "rectangles");
  if (!handle || !isNested(handle)) return nothing;
  const levels = handle.items.map(({ level }, i) => [String(i), say("zoom.patch", { number: i + 1, level })] as const);
  const choose = (index: string): void => {
    if (index) store.screen.selected.rectangles.value = Number(index);
    store.look({ zoom: index ? Number(index) : undefined });
  };
  const chosen = String(store.viewpoint.value.zoom ?? "");
  const zoom = menu({ label: say("zoom.name"), choices: [["", say("zoom.none")], ...levels], chosen, choose });
  return html`<div class="tools levels"><label>${say("zoom.name")} ${zoom}</label>${addChildButton(context, handle)}</div>`;
}

function sliceView(store: Store): Content {
  const view = store.inView.field.value;
  if (view?.projection.kind !== "slice") return nothing;
  const { vertical, at } = view.projection;
  const [axis, [min, max]] = [vertical ? "y" : "x", sliceRange(view.window, vertical)] as const;
  const direction = segments({
    label: say("slice.direction"),
    choices: (["x", "y"] as const).map((axis) => [axis, say("slice.along", { axis })] as const),
    chosen: axis,
    choose: (axis) => store.look({ slice: { axis } }),
  });
  return html`
    <div class="tools slice">
      ${direction}
      <input type="range" aria-label=${say("slice.position")} step=${1 / SLICE_STEPS}
        min=${Math.floor(min * SLICE_STEPS) / SLICE_STEPS} max=${Math.ceil(max * SLICE_STEPS) / SLICE_STEPS}
        .value=${live(String(at))} @input=${withValue((at) => store.look({ slice: { axis, at: Number(at) } }))}>
    </div>`;
}

/** The tools that change the scenario on the map share a row. */
export function editingRow(store: Store): Content {
  const groups = [brushTools(store), centreTools(store)];
  return groups.every((group) => group === nothing) ? nothing : html`<div class="editing-tools">${groups}</div>`;
}

export function fieldTools(context: ToolContext): Content {
  const { store } = context;
  return html`
    <div class="field-tools" @keydown=${(event: KeyboardEvent) => event.key === "Escape" && closeOptions(store, event)}>
      ${watch(() => mainRow(store))}${watch(() => optionsView(context))}${watch(() => levelsView(context))}
      ${watch(() => sliceView(store))}
    </div>`;
}
