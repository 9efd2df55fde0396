// The buttons round the field: what to show, how, and what to add or remove.

import type { Camera, Description, Overlays, Projection, QuantityChoice, Rect } from "../generated/types";
import { button, checkbox, element, Segments } from "./dom";
import type { Thing } from "./handles";
import { clamp } from "./placement";
import type { Place } from "./stage";

export interface ToolHost {
  changed(): void;
  place(): void;
  add(thing: Thing): void;
  remove(thing: Thing): void;
}

export class FieldTools {
  readonly top: HTMLElement;
  readonly bottom: HTMLElement;
  readonly #changed: () => void;
  readonly #quantity: Segments;
  readonly #patchTools: HTMLElement[];
  readonly #projection: Segments;
  readonly #direction: Segments;
  readonly #position = element("input", { type: "range", step: "0.005", "aria-label": "Position of the slice" });
  readonly #slice: HTMLElement;
  readonly #options: Record<"zoom" | "fit" | "snap" | keyof Overlays, HTMLInputElement>;
  readonly #buttons: { thing: Thing; add: HTMLButtonElement; remove: HTMLButtonElement }[];
  readonly camera: Camera = { azimuth: 30, elevation: 30 };
  #description: Description;
  #wantsSnapping = false;
  #slicePosition: number | undefined;

  constructor(description: Description, host: ToolHost) {
    this.#description = description;
    const changed = (): void => {
      this.describe(this.#description);
      host.changed();
    };
    this.#changed = changed;
    this.#quantity = new Segments("Quantity", changed);
    this.#projection = new Segments("View", changed);
    this.#projection.offer(["map", "surface", "slice"].map((name) => [name, name]));
    this.#direction = new Segments("Direction of the slice", () => {
      this.#slicePosition = undefined;
      changed();
    });
    this.#direction.offer(["x", "y"].map((axis) => [axis, `along ${axis}`]));
    this.#position.addEventListener("input", () => {
      this.#slicePosition = this.#position.valueAsNumber;
      changed();
    });
    this.#slice = element("div", { class: "tools slice" }, this.#direction.root, this.#position);

    const [zoomLabel, zoom] = checkbox("zoom to patch", false, changed);
    const [snapLabel, snap] = checkbox("snap patches to multiples of H", false, () => {
      this.#wantsSnapping = snap.checked;
    });
    const [gridsLabel, grids] = checkbox("grid lines", true, changed);
    const [cutsLabel, cuts] = checkbox("intersection grid (pink)", false, changed);
    const [markedLabel, marked] = checkbox("Λ_H, the coarse triangles inside (hatched)", false, changed);
    const [fitLabel, fit] = checkbox("fit the scale to each step", false, changed);
    this.#options = { zoom, snap, grids, cuts, marked, fit };
    this.#buttons = (["patch", "peak"] as const).map((thing) => ({
      thing,
      add: button(`Add ${thing}`, () => host.add(thing)),
      remove: button(`Remove ${thing}`, () => host.remove(thing)),
    }));
    const actions = element("div", { class: "actions" }, ...this.#buttons.flatMap(({ add, remove }) => [add, remove]));
    const sheet = element("div", { class: "sheet" }, gridsLabel, cutsLabel, markedLabel, fitLabel, snapLabel, actions);
    const place = button("Place the patch for me", host.place, {
      class: "place",
      title: "Where the error indicator is largest",
    });
    sheet.append(place);
    this.#patchTools = [place, zoomLabel, cutsLabel, markedLabel, snapLabel, actions];
    const menu = element("details", { class: "menu" }, element("summary", {}, "options"), sheet);
    menu.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      menu.open = false;
      menu.querySelector("summary")?.focus();
    });

    this.top = element("div", { class: "tools" }, this.#quantity.root);
    this.bottom = element(
      "div",
      {},
      this.#slice,
      element("div", { class: "tools" }, this.#projection.root, zoomLabel, menu),
    );
    this.describe(description);
  }

  describe(description: Description): void {
    const { quantities, geometry } = description;
    if (description.laboratory !== this.#description.laboratory) {
      this.#projection.select(geometry.surface ? "surface" : "map");
      this.#slicePosition = undefined;
    }
    this.#description = description;
    this.#quantity.offer(quantities.map(({ id, label }) => [id, label]));
    this.#slice.hidden = this.#projection.value !== "slice";
    for (const tool of this.#patchTools) tool.hidden = geometry.most === 0;
    this.#options.snap.disabled = geometry.snaps;
    this.#options.snap.checked = geometry.snaps || this.#wantsSnapping;
    for (const { thing, add, remove } of this.#buttons) {
      const count = (thing === "patch" ? geometry.patches : geometry.peaks).length;
      add.disabled = count >= (thing === "patch" ? geometry.most : geometry.most_peaks);
      remove.disabled = count <= (thing === "patch" ? 0 : 1);
    }
  }

  get view(): string {
    return this.#projection.value;
  }

  /** Chooses a view and a quantity, or with "" the usual ones. Says what is wrong if there is no such quantity. */
  look(view: string | undefined, quantity: string | undefined): string | undefined {
    const ids = this.#description.quantities.map(({ id }) => id);
    const id = quantity ? ids.find((known) => known === quantity) : ids[0];
    if (view !== undefined) this.#projection.select(view || (this.#description.geometry.surface ? "surface" : "map"));
    if (quantity !== undefined && id) this.#quantity.select(id);
    this.#changed();
    return id ? undefined : `quantity: use one of ${ids.join(", ")}.`;
  }

  closeMenu(): void {
    this.bottom.querySelector("details")?.removeAttribute("open");
  }

  get quantity(): QuantityChoice {
    return this.#description.quantities.find(({ id }) => id === this.#quantity.value) as QuantityChoice;
  }

  is(option: "zoom" | "fit" | "snap"): boolean {
    return this.#options[option].checked;
  }

  get overlays(): Overlays {
    const { grids, cuts, marked } = this.#options;
    return { grids: grids.checked, cuts: cuts.checked, marked: marked.checked };
  }

  /** A slice goes `through` this place until the user moves it. Its slider is brought into line with the window. */
  projection(window: Rect, through: Place | undefined): Projection {
    if (this.#projection.value === "map") return { kind: "map" };
    if (this.#projection.value === "surface") return { kind: "surface", ...this.camera };
    const vertical = this.#direction.value === "y";
    const [min, max] = vertical ? [window.x0, window.x1] : [window.y0, window.y1];
    const at = clamp(
      this.#slicePosition ?? through?.[vertical ? 0 : 1] ?? this.#description.geometry.slice ?? 0,
      min,
      max,
    );
    Object.assign(this.#position, { min: Math.floor(min * 200) / 200, max: Math.ceil(max * 200) / 200, value: at });
    return { kind: "slice", vertical, at };
  }
}
