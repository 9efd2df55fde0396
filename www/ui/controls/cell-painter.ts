// A grid of 8 × 8 cells to paint with a pointer or the keyboard. Its value is 16 hexadecimal digits.

import { html } from "lit-html";
import { clamp } from "../../plane";
import type { Gesture } from "../../state/history";
import { say } from "../../words";
import { onDrag, onKeys } from "../common/drag";
import type { Content } from "../common/templates";

const SIDE = 8;

function mask(index: number): bigint {
  return 1n << BigInt(SIDE * SIDE - 1 - index);
}

function indexAt(column: number, row: number): number {
  return clamp(row, 0, SIDE - 1) * SIDE + clamp(column, 0, SIDE - 1);
}

export function cellPainter(
  text: string,
  isLocked: boolean,
  submit: (text: string, gesture?: Gesture) => void,
): Content {
  const bits = BigInt(`0x${text}`);
  const isFilled = (index: number): boolean => (bits & mask(index)) !== 0n;
  const write = (bits: bigint): string => bits.toString(16).padStart(16, "0");
  // A stroke fills or clears, whichever changes the cell in which it begins.
  const stroke = onDrag((down, gesture) => {
    const grid = down.currentTarget as HTMLElement;
    const under = ({ clientX, clientY }: PointerEvent): number => {
      const { x, y, width, height } = grid.getBoundingClientRect();
      return indexAt(Math.floor(((clientX - x) / width) * SIDE), Math.floor(((clientY - y) / height) * SIDE));
    };
    const isFilling = !isFilled(under(down));
    let painted = bits;
    const move = (event: PointerEvent): void => {
      const next = isFilling ? painted | mask(under(event)) : painted & ~mask(under(event));
      if (next !== painted) submit(write(next), gesture);
      painted = next;
    };
    move(down);
    return { move };
  });
  const cells = Array.from({ length: SIDE * SIDE }, (_, index) => {
    const [column, row] = [index % SIDE, Math.floor(index / SIDE)];
    const keys = onKeys({
      press: () => submit(write(bits ^ mask(index))),
      arrow([x, y], _, { target }) {
        const neighbour = (target as HTMLElement).parentElement?.children[indexAt(column + x, row - y)];
        (neighbour as HTMLElement).focus();
      },
    });
    return html`<div role="checkbox" tabindex=${index === 0 ? 0 : -1} aria-checked=${isFilled(index)}
      aria-label=${say("painter.cell", { row: row + 1, column: column + 1 })} @keydown=${keys}></div>`;
  });
  return html`<div class="painter" role="group" aria-label=${say("painter.name")} ?inert=${isLocked}
    @pointerdown=${stroke}>${cells}</div>`;
}
