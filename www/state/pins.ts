// Runs that stay on the chart of convergence for comparison. Each tab has its own.

import { signal } from "@preact/signals-core";
import type { Description, Series } from "../generated/types";

/** Colour 0 is the live run's, and the last is for guides. */
const COLOURS = [1, 2, 3, 4, 5, 6];
export const MAX_PINS = COLOURS.length;

export interface Pin {
  description: Description;
  iterations: number;
  curve: Series;
}

export class Pins {
  readonly #all = signal<Pin[]>([]);

  inTab(tab: string): Pin[] {
    return this.#all.value.filter(({ description }) => description.tab === tab);
  }

  /** Gives the pin's curve a colour that is free in its tab. Does nothing if there is none. */
  add(pin: Pin): void {
    const taken = this.inTab(pin.description.tab).map(({ curve }) => curve.colour);
    const colour = COLOURS.find((candidate) => !taken.includes(candidate));
    if (colour) this.#all.value = [...this.#all.value, { ...pin, curve: { ...pin.curve, colour, stroke: "solid" } }];
  }

  remove(pin: Pin): void {
    this.#all.value = this.#all.value.filter((other) => other !== pin);
  }
}
