// The marker with which a user chooses a subdomain or a cell.

import type { Point } from "../../plane";
import { clamp } from "../../plane";
import type { NamedHandles } from "../../state/geometry";
import { say } from "../../words";
import type { Stage } from "../canvas/stage";
import { element } from "../common/dom";
import { onArrows, onDrag } from "../common/drag";
import { decimal } from "../common/format";
import type { Handles } from "./handles";

export class Marker {
  readonly #node = element("div", { class: "marker", tabindex: "0", role: "application", hidden: "" });
  readonly #handles: Handles;
  readonly #moved: () => void;
  #geometry: NamedHandles | undefined;
  place: Point = [0, 0];

  constructor(stage: Stage, handles: Handles, moved: () => void) {
    this.#handles = handles;
    this.#moved = moved;
    handles.root.append(this.#node);
    const move = (event: PointerEvent): void => this.#moveTo(handles.locate(event) ?? this.place);
    onDrag(this.#node, () => ({ move }));
    stage.canvas.addEventListener("click", (event) => !this.#node.hidden && move(event as PointerEvent));
    onArrows(this.#node, ([x, y]) => {
      const step = this.#geometry?.cell ?? 0;
      this.#moveTo([this.place[0] + x * step, this.place[1] + y * step]);
      return true;
    });
  }

  describe(geometry: NamedHandles): void {
    if (geometry.focus?.join() !== this.#geometry?.focus?.join()) this.place = geometry.focus ?? [0, 0];
    this.#geometry = geometry;
  }

  show(isShown: boolean): void {
    const [x, y] = this.place;
    this.#node.hidden = !isShown;
    this.#handles.place(this.#node, { x0: x, x1: x, y0: y, y1: y });
    this.#node.setAttribute("aria-label", say("marker.name", { x: decimal(x, 2), y: decimal(y, 2) }));
  }

  #moveTo([x, y]: Point): void {
    if (!this.#geometry) return;
    const { x0, x1, y0, y1 } = this.#geometry.domain;
    this.place = [clamp(x, x0, x1), clamp(y, y0, y1)];
    this.show(true);
    this.#moved();
  }
}
