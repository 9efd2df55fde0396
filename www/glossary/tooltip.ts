// The card that answers when a term is pointed at, focused or tapped.

import { placeBeside } from "../ui/common/beside";
import { element, symbols } from "../ui/common/dom";
import { say } from "../words";
import { TERMS, type Term, type TermId } from "./terms";

/** Milliseconds for which a pointer must stay on a term, or away from its answer. */
const PATIENCE = 200;

export class Answer {
  readonly root = element("div", { class: "answer", id: "answer", role: "tooltip", hidden: "" });
  readonly #frame: HTMLElement;
  readonly #light: (things: readonly string[]) => void;
  #asked: Element | undefined;
  /** An answer that was asked for by a click, a tap or the keyboard stays when the pointer leaves. */
  #isPinned = false;
  #timer: number | undefined;

  /** Answers the terms within `frame`. `light` hears which landmarks and charts the answer is about. */
  constructor(frame: HTMLElement, light: (things: readonly string[]) => void) {
    this.#frame = frame;
    this.#light = light;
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
    frame.addEventListener("pointerdown", (event) => termAt(event) || isOnAnswer(event) || this.close(), true);
    frame.addEventListener("click", (event) => termAt(event) && this.#show(termAt(event), true));
    frame.addEventListener("focusin", (event) => this.#show(termAt(event), true));
    frame.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.close();
      if (![" ", "Enter"].includes(event.key) || !termAt(event)) return;
      event.preventDefault();
      this.#show(this.#asked ? undefined : termAt(event), true);
    });
    frame.addEventListener("scroll", () => this.#place(), { capture: true, passive: true });
  }

  close(): void {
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
    this.#light((id && (TERMS[id] as Term).lights) ?? []);
    if (!node || !id) return;
    this.root.replaceChildren(
      element("strong", {}, ...symbols(say(`term.${id}`))),
      element("p", {}, ...symbols(say(`term.${id}.text`))),
    );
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
