// A formula that is being typed, as it is understood or with its fault marked.

import { previewFormula } from "../../../pkg/patchlab";
import { say, sentence } from "../../words";
import { type Child, element } from "../common/dom";
import { typeset } from "../common/typeset";

/** Characters shown on each side of a fault, and of the fault itself. */
const CONTEXT = 40;

function contentOf(text: string): Child[] {
  if (!text.trim()) return [];
  const preview = previewFormula(text);
  if (preview.kind === "reading") {
    return [
      element("span", { class: "note" }, say("preview.reading")),
      typeset(preview.tex, false),
      element("p", { class: "doubts" }, preview.doubts),
    ];
  }
  const [before, at, after] = preview.parts;
  const mark = element("mark", {}, at.slice(0, CONTEXT) || "\u00a0");
  const start = before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before;
  const end = after.length > CONTEXT ? `${after.slice(0, CONTEXT)}…` : after;
  return [element("code", {}, start, mark, end), element("p", { class: "cause" }, sentence(preview.cause, false))];
}

/** It shows while the input has the focus, and stays while what was typed is refused. */
export class Preview {
  readonly root = element("div", { class: "preview", hidden: "" });
  readonly #input: HTMLInputElement;

  constructor(input: HTMLInputElement) {
    this.#input = input;
    for (const type of ["focus", "input"]) input.addEventListener(type, () => this.refresh());
    // Closing it at once would move the control that is being clicked from under the pointer.
    input.addEventListener("blur", () => {
      const pointer = input.ownerDocument.querySelector(":active");
      if (pointer) addEventListener("pointerup", () => setTimeout(() => this.refresh()), { once: true });
      else this.refresh();
    });
  }

  refresh(): void {
    const isWanted = this.#input.matches(':focus, [aria-invalid="true"]');
    this.root.replaceChildren(...(isWanted ? contentOf(this.#input.value) : []));
    this.root.hidden = !this.root.hasChildNodes();
  }
}
