// A chart on a canvas, and its legend.

import { paintChart } from "../../pkg/patchlab";
import type { Chart, Layout, Series } from "../generated/types";
import { element, symbols } from "./dom";
import { contains, type Place, SERIES_COLOURS, Stage } from "./stage";

export function legendEntry({ label, colour, stroke }: Series): HTMLElement {
  const swatch = element("span", { class: `swatch ${stroke}` });
  swatch.style.color = `var(--series-${colour % SERIES_COLOURS})`;
  return element("li", {}, swatch, element("span", {}, ...symbols(label)));
}

export function legend(): HTMLElement {
  return element("ul", { class: "legend" });
}

export class ChartView {
  readonly #stage: Stage;
  #chart: Chart | undefined;
  #layout: Layout | undefined;

  constructor(signal: AbortSignal) {
    this.#stage = new Stage(() => this.#paint(), signal);
  }

  get root(): HTMLElement {
    return this.#stage.root;
  }

  /** `summary` stands in for the chart for those who cannot see it. */
  show(chart: Chart, summary: string): void {
    this.#chart = chart;
    this.#stage.canvas.setAttribute("aria-label", summary);
    this.#paint();
  }

  /** Changes the cursor or the spot, and nothing else. */
  mark(marks: Pick<Chart, "cursor" | "spot">): void {
    if (!this.#chart || (this.#chart.cursor === marks.cursor && this.#chart.spot === marks.spot)) return;
    this.#chart = { ...this.#chart, cursor: marks.cursor, spot: marks.spot };
    this.#paint();
  }

  /** The data point under the pointer, for linear axes. */
  locate(event: MouseEvent): Place | undefined {
    if (!this.#layout) return undefined;
    const { area, x, y } = this.#layout;
    const window = { x0: x.min, x1: x.max, y0: y.min, y1: y.max };
    const place = this.#stage.locate(event, area, window);
    return contains(window, place) ? place : undefined;
  }

  #paint(): void {
    const { canvas, size } = this.#stage;
    if (this.#chart && size) this.#layout = paintChart(canvas, size, this.#chart, this.#stage.theme());
  }
}
