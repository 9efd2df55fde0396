// A control for each key of the scenario, made from the key's description.

import { asValue, bytesOf, filePicker } from "../export/read";
import type { Control, Fault } from "../generated/types";
import { button, element, setText } from "./dom";
import { sentence } from "./format";
import { Painter } from "./painter";

/** Applies a change, or says why it cannot. */
export type Edit = (key: string, text: string) => Fault | undefined;

class Row {
  readonly root: HTMLElement;
  readonly #input: HTMLInputElement | HTMLSelectElement;
  readonly #slider: HTMLInputElement | undefined;
  readonly #painter: Painter | undefined;
  readonly #message: HTMLElement;
  #control: Control;

  constructor(control: Control, edit: Edit) {
    const { key, meaning, symbol, label, allowed, options, stops, word } = control;
    this.#control = control;
    const id = `key-${key === "method" ? meaning : key}`;
    const submit = (text: string): void => {
      const fault = edit(key, text);
      if (!fault) return;
      // What was typed stays to be corrected. A menu or a slider goes back to what is in force.
      if (options.length > 0 || text !== this.#input.value) this.show(this.#control);
      this.complain(fault);
    };
    const typed = {
      id,
      type: "text",
      title: `Takes ${allowed}`,
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: "false",
    };
    this.#input =
      options.length > 0
        ? element("select", { id }, ...options.map(({ label }) => element("option", {}, label)))
        : element("input", typed);
    this.#input.setAttribute("aria-describedby", `${id}-message`);
    this.#input.addEventListener("change", () => submit(this.#input.value));
    this.#input.addEventListener(
      "keydown",
      (event) => (event as KeyboardEvent).key === "Escape" && this.show(this.#control),
    );
    this.#message = element("p", { id: `${id}-message`, class: "fault", role: "alert" });

    const caption = element("label", { for: id, title: `${key}=… in a link` }, label);
    if (symbol) caption.prepend(element("var", {}, symbol), " ");
    this.root = element("div", { class: "control", "data-key": key }, caption);
    if (word) this.root.append(button(word, () => submit(word), { class: "word" }));
    this.#painter = control.paints ? new Painter(submit) : undefined;
    this.root.append(this.#painter?.root ?? "", this.#input);
    if (control.opens) {
      this.#input.toggleAttribute("readonly", true);
      const open = (file: File): void => {
        bytesOf(file).then(
          (bytes) => submit(asValue(bytes)),
          (error) => this.complain({ cause: error.message }),
        );
      };
      this.root.append(filePicker("Open a mesh…", open));
    }
    if (stops.length > 0) {
      const slider = element("input", {
        type: "range",
        max: String(stops.length - 1),
        "aria-label": `${symbol} ${label}, slider`,
      });
      slider.addEventListener("input", () => submit(stops[slider.valueAsNumber] ?? ""));
      this.root.classList.add("sliding");
      this.root.append(slider);
      this.#slider = slider;
    }
    this.root.append(this.#message);
  }

  get key(): string {
    return this.#control.key;
  }

  show(control: Control): void {
    this.#control = control;
    // What an option of a method's menu leads to depends on the other menus.
    for (const [i, option] of this.#input.querySelectorAll("option").entries())
      option.value = control.options[i]?.value ?? "";
    if (this.#input.value !== control.text) this.#input.value = control.text;
    this.#painter?.show(control.text);
    this.#input.removeAttribute("aria-invalid");
    setText(this.#message, "");
    this.root.querySelector(".word")?.toggleAttribute("hidden", control.text === control.word);
    if (!this.#slider) return;
    if (this.#slider.valueAsNumber !== (control.stop ?? 0)) this.#slider.valueAsNumber = control.stop ?? 0;
    this.#slider.classList.toggle("unset", control.stop === undefined);
    this.#slider.setAttribute("aria-valuetext", control.text);
  }

  lock(isLocked: boolean): void {
    for (const node of this.root.querySelectorAll("input, select, button")) node.toggleAttribute("disabled", isLocked);
    this.#painter?.root.toggleAttribute("inert", isLocked);
  }

  complain({ cause }: Fault): void {
    this.#input.setAttribute("aria-invalid", "true");
    this.#message.textContent = sentence(cause, !/^\w+:/.test(cause));
  }
}

export class Controls {
  readonly root = element("section", { class: "controls", "aria-label": "Settings" });
  readonly #others = element("div", { class: "controls" });
  readonly more = element("details", { class: "more" }, element("summary", {}, "More settings"), this.#others);
  readonly #edit: Edit;
  #rows = new Map<string, { shape: string; row: Row }>();

  constructor(edit: Edit) {
    this.#edit = edit;
  }

  /** Rows that stay are left in place, so that a change of method keeps the focus. */
  show(controls: Control[], isLocked: (key: string) => boolean): void {
    const rows = new Map<string, { shape: string; row: Row }>();
    for (const control of controls) {
      const kept = this.#rows.get(control.meaning);
      const shape = JSON.stringify([control.options.map(({ label }) => label), control.stops]);
      const row = kept?.shape === shape ? kept.row : new Row(control, this.#edit);
      row.show(control);
      row.lock(isLocked(control.key));
      rows.set(control.meaning, { shape, row });
    }
    for (const [key, { row }] of this.#rows) if (rows.get(key)?.row !== row) row.root.remove();
    this.#rows = rows;
    for (const parent of [this.root, this.#others]) {
      const own = controls.filter(({ primary }) => primary === (parent === this.root));
      for (const [i, { meaning }] of own.entries()) {
        const node = rows.get(meaning)?.row.root;
        if (node && parent.children[i] !== node) parent.insertBefore(node, parent.children[i] ?? null);
      }
    }
  }

  complain(fault: Fault): void {
    const row = [...this.#rows.values()].find(({ row }) => row.key === fault.key)?.row;
    row?.complain(fault);
    if (row && this.more.contains(row.root)) this.more.open = true;
  }
}
