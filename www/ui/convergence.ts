// The residual against the iteration, with runs pinned for comparison.

import { formatRate } from "../../pkg/patchlab";
import type { Analysis, Chart, Description, Figure, Series, Status } from "../generated/types";
import { ChartView, legend, legendEntry } from "./chart";
import { button, element, Segments, setContent, setText } from "./dom";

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
      ({ key, meaning, text }) =>
        key !== "method" && other.controls.some((c) => c.meaning === meaning && c.text !== text),
    )
    .map(({ symbol, key, text }) => `${symbol || key} = ${text}`);
  const rate = status.rate === undefined ? "" : `: ${formatRate(status.rate)}`;
  return `${[description.short, ...differences].join(", ")}${rate}`;
}

export class Convergence {
  readonly root: HTMLElement;
  readonly #view: ChartView;
  readonly #title = element("h2");
  readonly #choice = new Segments("Chart", () => this.#paint());
  readonly #legend = legend();
  readonly #pinned = legend();
  readonly #pin = button("Pin", () => this.#addPin(), {
    "aria-label": "Pin this run",
    title: "Keep this run on the chart",
  });
  readonly #pins = new Map<number, Run>();
  #live: { status: Status; description: Description; chart: Chart | undefined } | undefined;
  /** The other figures on offer, and the scenario that they are of. */
  #others: { figures: Figure[]; query: string } = { figures: [], query: "" };
  #listed = "";

  constructor(signal: AbortSignal) {
    this.#view = new ChartView(signal);
    const caption = element("div", { class: "caption" }, this.#title, this.#choice.root, this.#pin);
    this.root = element("section", { class: "convergence", "aria-label": "Convergence" });
    this.root.append(caption, this.#legend, this.#view.root, this.#pinned);
  }

  show(status: Status, description: Description, isAnalysisNear: boolean): void {
    if (description.laboratory !== this.#live?.description.laboratory) this.#others = { figures: [], query: "" };
    this.#live = { description, status, chart: status.convergence?.chart };
    if (!isAnalysisNear) this.#paint();
  }

  /** Adds the predicted slope and the other figures of the same run. */
  showAnalysis({ convergence, figures }: Analysis): void {
    if (!this.#live) return;
    this.#live.chart = convergence?.chart;
    this.#others = { figures, query: this.#live.description.query };
    this.#paint();
  }

  #addPin(): void {
    const colour = PIN_COLOURS.find((free) => !this.#pins.has(free));
    if (this.#live?.chart && colour) this.#pins.set(colour, { ...this.#live, chart: this.#live.chart });
    this.#paint();
  }

  #paint(): void {
    if (!this.#live) return;
    const { chart, description } = this.#live;
    const titles = [...(chart ? ["Convergence"] : []), ...this.#others.figures.map(({ title }) => title)];
    this.#choice.offer(titles.map((title) => [title, title.toLowerCase()]));
    this.#choice.root.hidden = titles.length < 2;
    this.#title.hidden = titles.length > 1;
    setText(this.#title, titles[0] ?? "");
    const other = this.#others.figures.find(({ title }) => title === this.#choice.value);
    this.#pin.hidden = this.#pinned.hidden = other !== undefined || !chart;
    const isOutdated = other ? this.#others.query !== description.query : !chart;
    this.#view.root.classList.toggle("outdated", isOutdated);
    if (other) this.#view.show(other, other.chart.series.map(({ label }) => label).join(", "));
    else if (chart) this.#paintRuns({ ...this.#live, chart });
    setContent(this.#legend, (other?.chart ?? chart)?.series.map(legendEntry) ?? []);
  }

  #paintRuns({ chart, status, description }: Run): void {
    const pins = [...this.#pins].filter(([, run]) => run.description.laboratory === description.laboratory);
    const pinned = pins.map(([colour, run]): Series => {
      return { ...(run.chart.series[0] as Series), colour, stroke: "solid", label: pinLabel(run, description) };
    });
    const isMixed = pins.some(([, run]) => run.description.family !== description.family);
    const y = isMixed ? { ...chart.y, label: "each method’s own residual" } : chart.y;
    const spot = chart.series[0]?.runs[0]?.find(([n]) => n === status.iteration);
    const summary = `${chart.y.label} over ${status.iterations} iterations, ${chart.series.map((s) => s.label).join(", ")}`;
    this.#view.show(
      { title: "Convergence", chart: { ...chart, y, spot, series: [...pinned, ...chart.series] } },
      summary,
    );
    const isPinned = pins.some(([, run]) => run.description.query === description.query);
    this.#pin.disabled = isPinned || !status.outcome || this.#pins.size === PIN_COLOURS.length;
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
