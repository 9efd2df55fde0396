// The residual against the iteration, with runs pinned for comparison.

import { formatRate } from "../../pkg/patchlab";
import type { Chart, Description, Series, Status } from "../generated/types";
import { ChartView, legend, legendEntry } from "./chart";
import { button, element } from "./dom";

/** Colour 0 is the live run's, and the last is for guides. */
const PIN_COLOURS = [1, 2, 3, 4, 5, 6];

interface Run {
  description: Description;
  chart: Chart;
  status: Status;
}

/** A run's method, the settings in which it differs from another, and its rate. */
function pinLabel({ description, status }: Run, other: Description): string {
  const differences = description.controls
    .filter(
      ({ key, label, text }) => key !== "method" && other.controls.some((c) => c.label === label && c.text !== text),
    )
    .map(({ symbol, key, text }) => `${symbol || key} = ${text}`);
  const rate = status.rate === undefined ? "" : `: ${formatRate(status.rate)}`;
  return `${[description.name, ...differences].join(", ")}${rate}`;
}

export class Convergence {
  readonly root: HTMLElement;
  readonly #view: ChartView;
  readonly #legend = legend();
  readonly #pinned = legend();
  readonly #pin = button("Pin this run", () => this.#addPin());
  readonly #pins = new Map<number, Run>();
  #run: Run | undefined;
  #listed = "";

  constructor(signal: AbortSignal) {
    this.#view = new ChartView(signal);
    const caption = element("div", { class: "caption" }, element("h2", {}, "Convergence"), this.#pin);
    this.root = element("section", { class: "convergence", "aria-label": "Convergence" });
    this.root.append(caption, this.#legend, this.#view.root, this.#pinned);
  }

  show(status: Status, description: Description): void {
    this.#run = { description, status, chart: status.convergence };
    this.#paint();
  }

  /** The same run's chart, now with the predicted slope. */
  showPrediction(chart: Chart): void {
    if (this.#run) this.#run = { ...this.#run, chart };
    this.#paint();
  }

  #addPin(): void {
    const colour = PIN_COLOURS.find((free) => !this.#pins.has(free));
    if (this.#run && colour) this.#pins.set(colour, this.#run);
    this.#paint();
  }

  #paint(): void {
    if (!this.#run) return;
    const { chart, status, description } = this.#run;
    const runs = [...this.#pins.values()];
    const pinned = [...this.#pins].map(([colour, run]): Series => {
      return { ...(run.chart.series[0] as Series), colour, stroke: "solid", label: pinLabel(run, description) };
    });
    const isMixed = runs.some((run) => run.chart.y.label !== chart.y.label);
    const y = isMixed ? { ...chart.y, label: "each method’s own residual" } : chart.y;
    const spot = chart.series[0]?.runs[0]?.find(([n]) => n === status.iteration);
    const summary = `${chart.y.label} over ${status.iterations} iterations: ${chart.series.map((s) => s.label).join(", ")}.`;
    this.#view.show({ ...chart, y, spot, series: [...pinned, ...chart.series] }, summary);
    this.#legend.replaceChildren(...chart.series.map(legendEntry));
    const isPinned = runs.some((run) => run.description.query === description.query);
    this.#pin.disabled = isPinned || !status.outcome || runs.length === PIN_COLOURS.length;
    this.#list(pinned);
  }

  /** The list is rebuilt only when it changes, so that its buttons keep the focus while iterates play. */
  #list(pinned: Series[]): void {
    const listed = pinned.map(({ colour, label }) => colour + label).join();
    if (listed === this.#listed) return;
    this.#listed = listed;
    const entries = pinned.map((series) => {
      const unpin = (): void => {
        this.#pins.delete(series.colour);
        this.#paint();
      };
      const entry = legendEntry(series);
      entry.append(button("×", unpin, { "aria-label": `Unpin ${series.label}` }));
      return entry;
    });
    this.#pinned.replaceChildren(...entries);
  }
}
