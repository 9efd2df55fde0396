// A grid of 8 × 8 cells to paint with a pointer or the keyboard. Its value is 16 hexadecimal digits.

import { clamp } from "../../plane";
import { say } from "../../words";
import { element } from "../common/dom";
import { onArrows, onDrag } from "../common/drag";

const SIDE = 8;

export class Painter {
  readonly root = element("div", { class: "painter", role: "group", "aria-label": say("painter.name") });
  readonly #cells: HTMLElement[];
  #bits = 0n;

  constructor(changed: (text: string) => void) {
    const paint = (index: number, isFilled: boolean): void => {
      if (this.#isFilled(index) !== isFilled) changed((this.#bits ^ mask(index)).toString(16).padStart(16, "0"));
    };
    this.#cells = Array.from({ length: SIDE * SIDE }, (_, index) => {
      const [column, row] = [index % SIDE, Math.floor(index / SIDE)];
      const label = say("painter.cell", { row: row + 1, column: column + 1 });
      const cell = element("div", { role: "checkbox", tabindex: index === 0 ? "0" : "-1", "aria-label": label });
      cell.addEventListener("keydown", (event) => {
        if (event.key !== " " && event.key !== "Enter") return;
        event.preventDefault();
        paint(index, !this.#isFilled(index));
      });
      onArrows(cell, ([x, y]) => {
        this.#cells[at(column + x, row - y)]?.focus();
        return true;
      });
      return cell;
    });
    this.root.append(...this.#cells);
    const under = ({ clientX, clientY }: PointerEvent): number => {
      const { x, y, width, height } = this.root.getBoundingClientRect();
      return at(Math.floor(((clientX - x) / width) * SIDE), Math.floor(((clientY - y) / height) * SIDE));
    };
    // A stroke fills or clears, whichever changes the cell in which it begins.
    onDrag(this.root, (down) => {
      const isFilling = !this.#isFilled(under(down));
      paint(under(down), isFilling);
      return { move: (event) => paint(under(event), isFilling) };
    });
  }

  show(text: string): void {
    this.#bits = BigInt(`0x${text}`);
    for (const [index, cell] of this.#cells.entries()) cell.setAttribute("aria-checked", String(this.#isFilled(index)));
  }

  #isFilled(index: number): boolean {
    return (this.#bits & mask(index)) !== 0n;
  }
}

function mask(index: number): bigint {
  return 1n << BigInt(SIDE * SIDE - 1 - index);
}

function at(column: number, row: number): number {
  return clamp(row, 0, SIDE - 1) * SIDE + clamp(column, 0, SIDE - 1);
}
