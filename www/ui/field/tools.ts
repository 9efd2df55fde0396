// The buttons round the field: what to show, how, and what to add or remove.

import type { Camera, Description, Overlays, Projection, QuantityChoice, Rect } from "../../generated/types";
import type { Point } from "../../plane";
import { clamp } from "../../plane";
import { byName } from "../../state/geometry";
import { VIEWS } from "../../state/options";
import { say } from "../../words";
import { button, checkbox, element, Menu, Segments } from "../common/dom";
import type { Thing } from "../handles/handles";

export interface ToolHost {
  changed(): void;
  place(): void;
  add(thing: Thing): void;
  remove(thing: Thing): void;
  addChild(): void;
  /** Makes this the patch that was touched last. */
  select(patch: number): void;
  /** Refines by patches until the relative error is below this. */
  refine(target: number): void;
  /** The button that draws a patch. */
  pencil: HTMLButtonElement;
}

export class FieldTools {
  readonly root: HTMLElement;
  readonly #changed: () => void;
  readonly #quantity: Menu;
  readonly #patchTools: HTMLElement[];
  readonly #projection: Segments;
  readonly #direction: Segments;
  readonly #position = element("input", { type: "range", step: "0.005", "aria-label": say("slice.position") });
  readonly #slice: HTMLElement;
  readonly #options: Record<"zoom" | "fit" | "snap" | keyof Overlays, HTMLInputElement>;
  readonly #buttons: { thing: Thing; add: HTMLButtonElement; remove: HTMLButtonElement }[];
  /** One is among the options, and the other beside the menu of levels once there is one. */
  readonly #children: HTMLButtonElement[];
  readonly #pencil: HTMLButtonElement;
  readonly #level: Menu;
  readonly #levels: HTMLElement;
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
    this.#quantity = new Menu(say("field.show"), changed);
    this.#projection = new Segments(say("view.name"), changed);
    this.#projection.offer(VIEWS.map((name) => [name, say(`view.${name}`)]));
    this.#direction = new Segments(say("slice.direction"), () => {
      this.#slicePosition = undefined;
      changed();
    });
    this.#direction.offer(["x", "y"].map((axis) => [axis, say("slice.along", { axis })]));
    this.#position.addEventListener("input", () => {
      this.#slicePosition = this.#position.valueAsNumber;
      changed();
    });
    this.#slice = element("div", { class: "tools slice" }, this.#direction.root, this.#position);

    const [zoomLabel, zoom] = checkbox(say("options.zoom"), false, changed);
    const [snapLabel, snap] = checkbox(say("options.snap"), false, () => {
      this.#wantsSnapping = snap.checked;
    });
    const [gridsLabel, grids] = checkbox(say("options.grids"), true, changed);
    const [cutsLabel, cuts] = checkbox(say("options.cuts"), false, changed);
    const [markedLabel, marked] = checkbox(say("options.marked"), false, changed);
    const [fitLabel, fit] = checkbox(say("options.fit"), false, changed);
    this.#options = { zoom, snap, grids, cuts, marked, fit };
    this.#buttons = (["patch", "peak"] as const).map((thing) => ({
      thing,
      add: button(say(`${thing}.add`), () => host.add(thing)),
      remove: button(say(`${thing}.remove`), () => host.remove(thing)),
    }));
    const actions = element("div", { class: "actions" }, ...this.#buttons.flatMap(({ add, remove }) => [add, remove]));
    const place = button(say("patch.place"), host.place, { title: say("patch.place.hint") });
    this.#children = [0, 1].map(() => button(say("patch.add-child"), host.addChild));
    this.#pencil = host.pencil;
    const [firstChild, nextChild] = this.#children as [HTMLButtonElement, HTMLButtonElement];
    actions.firstChild?.after(firstChild, this.#pencil);
    actions.append(place);
    const target = element("input", {
      type: "number",
      value: "5",
      min: "0.01",
      max: "99",
      step: "any",
      required: "",
      "aria-label": say("refine.target"),
    });
    const start = button(say("refine.start"), () => host.refine(target.valueAsNumber / 100));
    const refine = element("div", { class: "actions refine" }, start, target, "%");
    this.#level = new Menu(say("zoom.name"), () => {
      zoom.checked = this.#level.value !== "";
      if (zoom.checked) host.select(Number(this.#level.value));
      changed();
    });
    const levels = element("label", {}, say("zoom.name"), " ", this.#level.root);
    this.#levels = element("div", { class: "tools levels" }, levels, nextChild);
    this.#patchTools = [zoomLabel, cutsLabel, markedLabel, snapLabel, actions, refine];
    // The options push the figure down rather than cover it.
    const options = element(
      "div",
      { class: "options", hidden: "" },
      gridsLabel,
      zoomLabel,
      snapLabel,
      fitLabel,
      cutsLabel,
      markedLabel,
      actions,
      refine,
    );
    const unfold = (isOpen: boolean): void => {
      options.hidden = !isOpen;
      opener.setAttribute("aria-expanded", String(isOpen));
    };
    const opener = button(element("span", {}, say("options.name")), () => unfold(Boolean(options.hidden)), {
      "aria-label": say("options.name"),
      "aria-expanded": "false",
      class: "fold",
    });
    // What these do is to be watched, so they give the map its room back.
    for (const tool of [firstChild, this.#pencil, start]) {
      tool.addEventListener("click", () => {
        if (tool === start && !target.validity.valid) return;
        unfold(false);
        opener.focus();
      });
    }
    const show = element("label", { class: "show" }, element("span", {}, say("field.show")), this.#quantity.root);
    const row = element("div", { class: "tools" }, show, this.#projection.root, opener);
    this.root = element("div", { class: "field-tools" }, row, options, this.#levels, this.#slice);
    this.root.addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || options.hidden) return;
      unfold(false);
      opener.focus();
    });
    this.describe(description);
  }

  describe(description: Description): void {
    const [{ quantities }, geometry] = [description, byName(description.geometry)];
    if (description.tab !== this.#description.tab) {
      this.#projection.select(geometry.surface ? "surface" : "map");
      this.#slicePosition = undefined;
    }
    this.#description = description;
    this.#quantity.offer(quantities.map(({ id, label }) => [id, label]));
    this.#slice.hidden = this.#projection.value !== "slice";
    for (const tool of this.#patchTools) tool.hidden = geometry.most === 0;
    this.#options.snap.disabled = geometry.snaps;
    this.#options.snap.checked = geometry.snaps || this.#wantsSnapping;
    const isFull = geometry.patches.length >= geometry.most;
    for (const child of this.#children) child.disabled = isFull || geometry.patches.length === 0;
    this.#pencil.disabled = isFull;
    const levels = geometry.nesting.map(({ level }, i): [string, string] => [
      String(i),
      say("zoom.patch", { number: i + 1, level }),
    ]);
    this.#level.offer([["", say("zoom.none")], ...levels]);
    this.#levels.hidden = geometry.nesting.every(({ level }) => level === 1);
    this.#children[0]?.toggleAttribute("hidden", !this.#levels.hidden);
    for (const { thing, add, remove } of this.#buttons) {
      const count = (thing === "patch" ? geometry.patches : geometry.peaks).length;
      add.disabled = count >= (thing === "patch" ? geometry.most : geometry.most_peaks);
      remove.disabled = count <= (thing === "patch" ? 0 : 1);
    }
  }

  /** Keeps the menu of levels in step with the patch that was touched last. */
  follow(patch: number): void {
    this.#level.select(this.is("zoom") ? String(patch) : "");
  }

  get view(): string {
    return this.#projection.value;
  }

  /** Chooses a view and a quantity, or with "" the usual ones. Says what is wrong if there is no such quantity. */
  look(view: string | undefined, quantity: string | undefined): string | undefined {
    const ids = this.#description.quantities.map(({ id }) => id);
    const id = quantity ? ids.find((known) => known === quantity) : ids[0];
    if (view !== undefined) {
      this.#projection.select(view || (this.#description.geometry.surface ? "surface" : "map"));
      this.#slicePosition = undefined;
    }
    if (quantity !== undefined && id) this.#quantity.select(id);
    this.#changed();
    return id ? undefined : say("option.use-one-of", { name: "quantity", allowed: ids.join(", ") });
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
  projection(window: Rect, through: Point | undefined): Projection {
    if (this.#projection.value === "map") return { kind: "map" };
    if (this.#projection.value === "surface") return { kind: "surface", ...this.camera };
    const vertical = this.#direction.value === "y";
    const [min, max] = vertical ? [window.x0, window.x1] : [window.y0, window.y1];
    const at = clamp(this.#slicePosition ?? through?.[vertical ? 0 : 1] ?? this.#description.geometry.slice, min, max);
    Object.assign(this.#position, { min: Math.floor(min * 200) / 200, max: Math.ceil(max * 200) / 200, value: at });
    return { kind: "slice", vertical, at };
  }
}
