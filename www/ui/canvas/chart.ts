// A chart on a canvas, and its legend.

import { paintChart } from "../../../pkg/patchlab";
import type { Chart, Figure, Layout, Series } from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import { contains, type Point } from "../../plane";
import { say } from "../../words";
import { element, isOutdated, setContent } from "../common/dom";
import { SERIES_COLOURS, Stage, themeOf } from "./stage";

export function legendEntry({ label, colour, stroke }: Series, glossary: Glossary): HTMLElement {
  const swatch = element("span", { class: `swatch ${stroke}` });
  swatch.style.color = `var(--series-${colour % SERIES_COLOURS})`;
  return element("li", {}, swatch, element("span", {}, ...glossary.text(label)));
}

export function legend(): HTMLElement {
  return element("ul", { class: "legend" });
}

export function fillLegend(node: HTMLElement, chart: Chart | undefined, glossary: Glossary): void {
  const curves = chart?.series ?? [];
  if (!isOutdated(node, [glossary.family, curves.map(({ label, colour, stroke }) => [label, colour, stroke])])) return;
  setContent(
    node,
    curves.map((series) => legendEntry(series, glossary)),
  );
}

const figures = new WeakMap<HTMLCanvasElement, Figure>();

/** Notes which chart a canvas shows, if any, for export. */
export function exhibit(canvas: HTMLCanvasElement, figure: Figure | undefined): void {
  if (figure) figures.set(canvas, figure);
  else figures.delete(canvas);
}

/** The charts on screen. */
export function figuresIn(root: HTMLElement): Figure[] {
  return [...root.querySelectorAll("canvas")].flatMap(
    (canvas) => (canvas.offsetWidth > 0 && figures.get(canvas)) || [],
  );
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
  show({ title, chart }: Figure, summary: string): void {
    exhibit(this.#stage.canvas, { title, chart });
    this.#chart = chart;
    this.#paint();
    this.#stage.canvas.setAttribute("aria-label", say("chart.summary", { title, summary }));
  }

  /** Changes the cursor or the spot, and nothing else. */
  mark(marks: Pick<Chart, "cursor" | "spot">): void {
    if (!this.#chart || (this.#chart.cursor === marks.cursor && this.#chart.spot === marks.spot)) return;
    this.#chart = { ...this.#chart, cursor: marks.cursor, spot: marks.spot };
    this.#paint();
  }

  /** The data point under the pointer, for linear axes. */
  locate(event: MouseEvent): Point | undefined {
    if (!this.#layout) return undefined;
    const { area, x, y } = this.#layout;
    const window = { x0: x.min, x1: x.max, y0: y.min, y1: y.max };
    const place = this.#stage.locate(event, area, window);
    return contains(window, place) ? place : undefined;
  }

  #paint(): void {
    const { canvas, size } = this.#stage;
    if (this.#chart && size) this.#layout = paintChart(canvas, size, this.#chart, themeOf(canvas));
  }
}
