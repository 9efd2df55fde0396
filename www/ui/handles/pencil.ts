// Drawing a new patch on the map. It lies on the grid lines of the patch in which the stroke begins.

import type { Rect } from "../../generated/types";
import { say } from "../../words";
import { button, element } from "../common/dom";
import { onDrag } from "../common/drag";
import type { Handles } from "./handles";

export class Pencil {
  readonly button = button(say("patch.draw"), () => this.take(!this.isInHand), { "aria-pressed": "false" });
  readonly #outline = element("div", { class: "sketch", hidden: "" });
  readonly #sheet = element("div", { class: "pad", hidden: "" }, this.#outline);
  readonly #changed: () => void;

  constructor(handles: Handles, changed: () => void) {
    this.#changed = changed;
    handles.root.append(this.#sheet);
    onDrag(this.#sheet, (down) => {
      const [from, nest] = [handles.locate(down), handles.nest()];
      if (!from) return undefined;
      const ruler = nest.ruler(handles.nests ? nest.holder(from) : undefined, true);
      let drawn: Rect | undefined;
      const move = (event: PointerEvent): void => {
        const to = handles.locate(event);
        if (to) drawn = ruler.between(from, to);
        if (drawn) handles.place(this.#outline, drawn);
        this.#outline.hidden = !drawn;
      };
      const end = (): void => {
        this.take(false);
        if (drawn) handles.addPatch([nest.added(drawn)]);
      };
      return { move, end };
    });
  }

  get isInHand(): boolean {
    return !this.#sheet.hidden;
  }

  take(isTaken: boolean): void {
    if (isTaken === this.isInHand) return;
    this.#sheet.hidden = !isTaken;
    this.#outline.hidden = true;
    this.button.setAttribute("aria-pressed", String(isTaken));
    this.#changed();
  }
}
