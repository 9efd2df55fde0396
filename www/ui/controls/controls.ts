// A control for each key of the scenario, made from the key's description.

import { asValue, bytesOf, filePicker } from "../../export/read";
import type { Control, Fault } from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import { say, sentence } from "../../words";
import { button, element, isOutdated, setText } from "../common/dom";
import { Painter } from "./cell-painter";
import { Preview } from "./formula-preview";

/** Applies a change, or says why it cannot. */
export type Edit = (key: string, text: string) => Fault | undefined;

/** Keys whose values show on the figure. */
const DRAGGED = ["patch", "peak", "paint"];
/** More controls than this in view leave a projector no room for headings. */
const CROWD = 6;
/** Characters of a value that a summary quotes. */
const MAX_QUOTED = 24;

/** What a control is called in a sentence. */
export function nameOf({ symbol, label }: Control): string {
  return [label, symbol].filter(Boolean).join(" ");
}

/** A control's value as the control shows it. */
export function shownValue({ options, text }: Control): string {
  return options.find(({ value }) => value === text)?.label ?? text;
}

/** A control with its value, in few words. */
export function settingOf(control: Control): string {
  const value = shownValue(control);
  if (control.options.length > 0) return `${control.label}: ${value}`;
  return `${control.symbol || control.label} = ${value.length > MAX_QUOTED ? `${value.slice(0, MAX_QUOTED)}…` : value}`;
}

class Row {
  readonly root: HTMLElement;
  readonly #input: HTMLInputElement | HTMLSelectElement;
  readonly #slider: HTMLInputElement | undefined;
  readonly #painter: Painter | undefined;
  readonly #preview: Preview | undefined;
  readonly #message: HTMLElement;
  /** It changes while another key overrides this one. */
  readonly #label = new Text();
  #control: Control;

  constructor(control: Control, edit: Edit, glossary: Glossary) {
    const { key, meaning, symbol, allowed, options, stops, word } = control;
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
      title: say("control.takes", { allowed, key }),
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

    const name = glossary.name(meaning, ...(symbol ? [element("var", {}, symbol), " "] : []), this.#label);
    const caption = element("span", { class: "name", id: `${id}-name` }, name);
    this.#input.setAttribute("aria-labelledby", caption.id);
    this.root = element("div", { class: "control", "data-key": key }, caption);
    if (word) caption.after(button(say("control.use", { word }), () => submit(word), { class: "word" }));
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
      this.root.append(filePicker(say("control.open-mesh"), open));
    }
    if (stops.length > 0) {
      const slider = element("input", { type: "range", max: String(stops.length - 1) });
      slider.addEventListener("input", () => submit(stops[slider.valueAsNumber] ?? ""));
      this.root.classList.add("sliding");
      this.#input.before(slider);
      this.#slider = slider;
    }
    this.#preview = control.formula ? new Preview(this.#input as HTMLInputElement) : undefined;
    if (control.formula) this.#input.addEventListener("input", () => this.#refuse(""));
    this.root.append(this.#preview?.root ?? "", this.#message);
  }

  get key(): string {
    return this.#control.key;
  }

  /** Whether it shows its control's value, and no other that was typed or refused. */
  get isUntouched(): boolean {
    const { text, stop = 0 } = this.#control;
    return (
      this.#input.value === text &&
      (this.#slider?.valueAsNumber ?? stop) === stop &&
      !this.#input.hasAttribute("aria-invalid")
    );
  }

  show(control: Control): void {
    this.#control = control;
    if (this.#label.data !== control.label) this.#label.data = control.label;
    // What an option of a method's menu leads to depends on the other menus.
    for (const [i, option] of this.#input.querySelectorAll("option").entries()) {
      const value = control.options[i]?.value ?? "";
      if (option.value !== value) option.value = value;
    }
    if (this.#input.value !== control.text) this.#input.value = control.text;
    this.#painter?.show(control.text);
    this.#input.removeAttribute("aria-invalid");
    this.#refuse("");
    this.#preview?.refresh();
    this.root.querySelector(".word")?.toggleAttribute("hidden", control.text === control.word);
    if (!this.#slider) return;
    if (this.#slider.valueAsNumber !== (control.stop ?? 0)) this.#slider.valueAsNumber = control.stop ?? 0;
    this.#slider.classList.toggle("unset", control.stop === undefined);
    this.#slider.setAttribute(
      "aria-label",
      say("control.slider", { name: `${control.symbol} ${control.label}`.trim() }),
    );
    this.#slider.setAttribute("aria-valuetext", control.text);
  }

  lock(isLocked: boolean): void {
    for (const node of this.root.querySelectorAll("input, select, button")) node.toggleAttribute("disabled", isLocked);
    this.#painter?.root.toggleAttribute("inert", isLocked);
  }

  complain({ cause }: Fault): void {
    this.#input.setAttribute("aria-invalid", "true");
    this.#refuse(sentence(cause, !/^\w+:/.test(cause)));
    this.#preview?.refresh();
  }

  #refuse(text: string): void {
    this.#message.textContent = text;
    this.root.classList.toggle("refused", text !== "");
  }
}

export class Controls {
  readonly #main = element("div", { class: "controls" });
  readonly #others = element("div", { class: "controls" });
  readonly #changed = element("span", { class: "note" });
  readonly root = element("section", { class: "settings", "aria-label": say("settings.name") });
  readonly more = element("details", { class: "more" });
  readonly #edit: Edit;
  readonly #glossary: Glossary;
  #rows = new Map<string, { shape: string; row: Row }>();
  /** The keys and the method's menus that a lesson is about, which take the place of the usual ones in view. */
  featured: string[] | undefined;

  constructor(edit: Edit, glossary: Glossary) {
    this.#edit = edit;
    this.#glossary = glossary;
    this.root.append(element("h2", {}, say("settings.name")), this.#main);
    this.more.append(element("summary", {}, say("settings.more"), " ", this.#changed), this.#others);
  }

  /** Rows that stay are left in place, so that a change of method keeps the focus. */
  show(controls: Control[], isLocked: (key: string) => boolean): void {
    const rows = new Map<string, { shape: string; row: Row }>();
    for (const control of controls) {
      const kept = this.#rows.get(control.meaning);
      const shape = JSON.stringify([control.options.map(({ label }) => label), control.stops]);
      const row = kept?.shape === shape ? kept.row : new Row(control, this.#edit, this.#glossary);
      rows.set(control.meaning, { shape, row });
      if (!isOutdated(row, [control, isLocked(control.key), this.#glossary.family]) && row.isUntouched) continue;
      row.show(control);
      // A menu may stay while the family, and with it the meaning of its name, changes.
      row.root.querySelector(".term")?.setAttribute("data-term", this.#glossary.explaining(control.meaning) ?? "");
      row.lock(isLocked(control.key));
    }
    for (const [meaning, { row }] of this.#rows) if (rows.get(meaning)?.row !== row) row.root.remove();
    this.#rows = rows;
    const isMain = ({ key, meaning, primary }: Control): boolean =>
      this.featured?.length
        ? this.featured.includes(key === "method" ? meaning : key) && !DRAGGED.includes(key)
        : primary;
    for (const parent of [this.#main, this.#others]) {
      const own = controls.filter((control) => isMain(control) === (parent === this.#main));
      for (const [i, { meaning }] of own.entries()) {
        const node = rows.get(meaning)?.row.root;
        if (node && parent.children[i] !== node) parent.insertBefore(node, parent.children[i] ?? null);
      }
    }
    this.#main.classList.toggle("crowded", this.#main.children.length > CROWD);
    // Nothing that differs from the usual may go unseen.
    const folded = controls.filter((control) => !isMain(control) && control.changed && !DRAGGED.includes(control.key));
    setText(this.#changed, folded.map(settingOf).join("; "));
  }

  complain(fault: Fault): void {
    const row = [...this.#rows.values()].find(({ row }) => row.key === fault.key)?.row;
    row?.complain(fault);
    if (row && this.more.contains(row.root)) this.more.open = true;
  }
}
