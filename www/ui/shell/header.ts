// The top bar: the laboratories, and what acts on the whole page.

import type { Description } from "../../generated/types";
import { THEMES, type ThemeName } from "../../state/options";
import type { Scenarios } from "../../state/scenarios";
import { say } from "../../words";
import { button, element, icon, Segments } from "../common/dom";

const ICONS = {
  undo: "M6 2 1.5 6 6 10V7h4a2.5 2.5 0 0 1 0 5H6v2h4a4.5 4.5 0 0 0 0-9H6z",
  redo: "M10 2l4.5 4L10 10V7H6a2.5 2.5 0 0 0 0 5h4v2H6a4.5 4.5 0 0 1 0-9h4z",
};

const WAYS_IN = ["lessons", "gallery", "help"] as const;
const WAYS_OUT = ["data", "share"] as const;

type SheetId = (typeof WAYS_IN | typeof WAYS_OUT)[number];

/** What each button's dialog holds. `close` ends the dialog, and `closed` tells that it has ended. */
export type Sheets = Record<SheetId, (close: () => void, closed: AbortSignal) => Node[]>;

export class Header {
  readonly root: HTMLElement;
  readonly tabs: HTMLElement;
  readonly tools: HTMLElement;
  readonly dialog = element("dialog");
  readonly #scenarios: Scenarios;
  readonly #sheets: Sheets;
  readonly #choice: Segments;
  readonly #undo: HTMLButtonElement;
  readonly #redo: HTMLButtonElement;
  readonly #theme = element("select", { "aria-label": say("theme.name") });

  /** The buttons that lead to other scenarios, and so past any lock. */
  readonly #waysPastLocks: HTMLElement[];
  /** The buttons that lead away from a lesson. */
  readonly #exits: HTMLElement[];
  #showing = new AbortController();

  /** `offer` is the invitation to the tour. */
  constructor(scenarios: Scenarios, sheets: Sheets, offer: HTMLElement, themeChosen: () => void) {
    this.#scenarios = scenarios;
    this.#choice = new Segments(say("header.tabs"), () => scenarios.enter(this.#choice.value));
    this.#undo = button(icon(ICONS.undo), () => scenarios.undo(), {
      "aria-label": say("undo"),
      title: say("undo.hint"),
    });
    this.#redo = button(icon(ICONS.redo), () => scenarios.redo(), {
      "aria-label": say("redo"),
      title: say("redo.hint"),
    });
    this.#theme.append(...THEMES.map((name) => element("option", { value: name }, say(`theme.${name}`))));
    this.#theme.addEventListener("change", themeChosen);
    const opener = (id: SheetId): HTMLElement => button(say(`sheet.${id}`), () => this.open(id));
    const waysIn = WAYS_IN.map(opener);
    this.#sheets = sheets;
    this.#waysPastLocks = waysIn.filter((_, i) => WAYS_IN[i] !== "help");
    const others = [button(say("reset"), () => scenarios.reset()), ...WAYS_OUT.map(opener)];
    this.#exits = [...this.#waysPastLocks, ...others];
    this.tabs = element("div", {}, this.#choice.root);
    this.tools = element(
      "div",
      { class: "tools" },
      offer,
      element("span", { class: "ways-in" }, ...waysIn),
      this.#undo,
      this.#redo,
      ...others,
      this.#theme,
    );
    this.root = element("div", { class: "header" }, element("h1", {}, "Patchlab"), this.tabs, this.tools);
    this.dialog.addEventListener("close", () => {
      if (this.dialog.open) return;
      this.#showing.abort();
      this.dialog.replaceChildren();
    });
  }

  /** Leaves help, undo and the theme. */
  confine(): void {
    for (const exit of this.#exits) exit.remove();
  }

  get theme(): ThemeName {
    return this.#theme.value as ThemeName;
  }

  set theme(name: ThemeName) {
    this.#theme.value = name;
  }

  describe({ tab, tabs }: Description): void {
    this.#choice.offer(tabs.map(({ id, label }) => [id, label]));
    this.#choice.select(tab);
    for (const way of this.#waysPastLocks) way.hidden = !this.#scenarios.locks.isEmpty;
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

  open(id: SheetId): void {
    const title = say(`sheet.${id}`);
    this.#showing.abort();
    this.#showing = new AbortController();
    const close = (): void => this.dialog.close();
    const caption = element("div", { class: "caption" }, element("h2", {}, title), button(say("close"), close));
    this.dialog.setAttribute("aria-label", title);
    this.dialog.replaceChildren(caption, ...this.#sheets[id](close, this.#showing.signal));
    this.dialog.dataset.sheet = id;
    this.dialog.showModal();
  }
}
