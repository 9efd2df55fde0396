// The top bar: the laboratories, and what acts on the whole page.

import type { Description } from "../generated/types";
import { THEMES, type ThemeName } from "../options";
import type { Scenarios } from "../scenarios";
import { button, element, icon, Segments } from "./dom";

const ICONS = {
  undo: "M6 2 1.5 6 6 10V7h4a2.5 2.5 0 0 1 0 5H6v2h4a4.5 4.5 0 0 0 0-9H6z",
  redo: "M10 2l4.5 4L10 10V7H6a2.5 2.5 0 0 0 0 5h4v2H6a4.5 4.5 0 0 1 0-9h4z",
};

/** What each button's dialog holds. `close` ends the dialog. */
export type Sheets = Record<string, (close: () => void) => Node[]>;

export class Header {
  readonly root: HTMLElement;
  readonly tabs: HTMLElement;
  readonly tools: HTMLElement;
  readonly dialog = element("dialog");
  readonly #scenarios: Scenarios;
  readonly #choice: Segments;
  readonly #undo: HTMLButtonElement;
  readonly #redo: HTMLButtonElement;
  readonly #theme = element("select", { "aria-label": "Theme" });

  constructor(scenarios: Scenarios, sheets: Sheets, themeChosen: () => void) {
    this.#scenarios = scenarios;
    this.#choice = new Segments("Laboratory", () => scenarios.enter(this.#choice.value));
    this.#undo = button(icon(ICONS.undo), () => scenarios.undo(), { "aria-label": "Undo", title: "Undo (Ctrl+Z)" });
    this.#redo = button(icon(ICONS.redo), () => scenarios.redo(), {
      "aria-label": "Redo",
      title: "Redo (Ctrl+Shift+Z)",
    });
    this.#theme.append(
      ...THEMES.map((name) => element("option", { value: name }, name === "auto" ? "auto theme" : name)),
    );
    this.#theme.addEventListener("change", themeChosen);
    const openers = Object.entries(sheets).map(([title, fill]) => button(title, () => this.#open(title, fill)));
    this.tabs = element("div", {}, this.#choice.root);
    this.tools = element(
      "div",
      { class: "tools" },
      this.#undo,
      this.#redo,
      button("Reset", () => scenarios.reset()),
      ...openers,
      this.#theme,
    );
    this.root = element("div", { class: "header" }, element("h1", {}, "Patchlab"), this.tabs, this.tools);
    this.dialog.addEventListener("close", () => this.dialog.open || this.dialog.replaceChildren());
  }

  get theme(): ThemeName {
    return this.#theme.value as ThemeName;
  }

  set theme(name: ThemeName) {
    this.#theme.value = name;
  }

  describe({ laboratory, tabs }: Description): void {
    this.#choice.offer(tabs.map(({ id, label }) => [id, label]));
    this.#choice.select(laboratory);
    this.#undo.setAttribute("aria-disabled", String(!this.#scenarios.canUndo));
    this.#redo.setAttribute("aria-disabled", String(!this.#scenarios.canRedo));
  }

  /** Undoes and redoes by the usual keys, except in a text field, which has its own undo. */
  press(event: KeyboardEvent): void {
    const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text";
    if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z" || isTyping || this.dialog.open) return;
    event.preventDefault();
    if (event.shiftKey) this.#scenarios.redo();
    else this.#scenarios.undo();
  }

  #open(title: string, fill: Sheets[string]): void {
    const close = (): void => this.dialog.close();
    const caption = element("div", { class: "caption" }, element("h2", {}, title), button("Close", close));
    this.dialog.setAttribute("aria-label", title);
    this.dialog.replaceChildren(caption, ...fill(close));
    this.dialog.showModal();
  }
}
