// The card that answers when a term is pointed at, focused or tapped.

import { html, render } from "lit-html";
import type { Screen } from "../state/screen";
import { onChange } from "../state/signals";
import { placeBeside } from "../ui/common/beside";
import type { Context } from "../ui/common/context";
import { element } from "../ui/common/dom";
import { symbols } from "../ui/common/templates";
import { say } from "../words";
import { TERMS, type Term, type TermId } from "./terms";

/** Milliseconds for which a pointer must stay on a term, or away from its answer. */
const PATIENCE = 200;

export class Tooltip {
  readonly root = element("div", { class: "answer", id: "answer", role: "tooltip", hidden: "" });
  readonly #frame: HTMLElement;
  readonly #screen: Screen;
  #asked: Element | undefined;
  /** An answer that was asked for by a click, a tap or the keyboard stays when the pointer leaves. */
  #isPinned = false;
  #timer: number | undefined;

  /** Answers the terms within `frame`. */
  constructor({ store, lifetime }: Context, frame: HTMLElement) {
    this.#frame = frame;
    this.#screen = store.screen;
    onChange(store.family, () => this.#close(), lifetime);
    const termAt = ({ target }: Event): Element | undefined => (target as Element).closest("[data-term]") ?? undefined;
    const isOnAnswer = ({ target }: Event): boolean => this.root.contains(target as Node);
    const hover = (event: PointerEvent): void => {
      clearTimeout(this.#timer);
      const term = event.type === "pointerover" && event.buttons === 0 ? termAt(event) : undefined;
      const stays = term ? term === this.#asked : this.#isPinned || isOnAnswer(event);
      if (event.pointerType === "mouse" && !stays) this.#timer = setTimeout(() => this.#show(term, false), PATIENCE);
    };
    frame.addEventListener("pointerover", hover);
    frame.addEventListener("pointerleave", hover);
    frame.addEventListener("pointerdown", (event) => termAt(event) || isOnAnswer(event) || this.#close(), true);
    frame.addEventListener("click", (event) => termAt(event) && this.#show(termAt(event), true));
    frame.addEventListener("focusin", (event) => this.#show(termAt(event), true));
    frame.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.#close();
      if (![" ", "Enter"].includes(event.key) || !termAt(event)) return;
      event.preventDefault();
      this.#show(this.#asked ? undefined : termAt(event), true);
    });
    frame.addEventListener("scroll", () => this.#place(), { capture: true, passive: true });
  }

  #close(): void {
    this.#show(undefined, false);
  }

  #show(node: Element | undefined, isPinned: boolean): void {
    clearTimeout(this.#timer);
    if (!node && !this.#asked) return;
    this.#asked?.removeAttribute("aria-describedby");
    this.#asked = node;
    this.#isPinned = isPinned && node !== undefined;
    this.root.hidden = !node;
    const id = node?.getAttribute("data-term") as TermId | undefined;
    const lit = (id && (TERMS[id] as Term).lights) ?? [];
    this.#screen.lit.value = lit;
    for (const chart of ["trace", "convergence"] as const)
      if (lit.includes(chart)) this.#screen.frontChart.value = chart;
    if (!node || !id) return;
    render(html`<strong>${symbols(say(`term.${id}`))}</strong><p>${symbols(say(`term.${id}.text`))}</p>`, this.root);
    node.setAttribute("aria-describedby", this.root.id);
    this.#place();
  }

  #place(): void {
    if (this.#asked?.isConnected) {
      const figure = this.#frame.querySelector(".field:not([hidden]) > .stage");
      placeBeside(this.root, this.#frame, this.#asked, figure, this.#asked.closest(".player"));
    }
  }
}
