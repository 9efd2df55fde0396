// The residual against the iteration, with runs pinned for comparison.

import type {
  Analysis,
  Chart,
  Convergence as Charted,
  Description,
  Figure,
  Series,
  Status,
} from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import { say, sayCount } from "../../words";
import { ChartView, fillLegend, legend, legendEntry } from "../canvas/chart";
import { pointsOf } from "../canvas/series";
import { button, element, isOutdated, Menu } from "../common/dom";
import { settingOf } from "../controls/controls";

/** Colour 0 is the live run's, and the last is for guides. */
const PIN_COLOURS = [1, 2, 3, 4, 5, 6];

interface Run {
  description: Description;
  chart: Chart;
  status: Status;
}

/** A run's method, the settings in which it differs from another, and its count of iterations. */
function pinLabel({ description, status }: Run, other: Description): string {
  const differences = description.controls
    .filter(
      ({ key, meaning, text }) =>
        key !== "method" && other.controls.some((c) => c.meaning === meaning && c.text !== text),
    )
    .map((control) =>
      ["patch", "peak"].includes(control.key) ? say("pin.elsewhere", { thing: control.label }) : settingOf(control),
    );
  return sayCount("pin.label", status.iterations, { run: [description.short, ...differences].join(", ") });
}

export class Convergence {
  readonly root: HTMLElement;
  readonly #view: ChartView;
  readonly #title = element("h3");
  readonly #choice = new Menu(say("convergence.choice"), () => this.look(this.#choice.value));
  readonly #legend = legend();
  readonly #note = element("p", { class: "note" });
  readonly #pinned = element("ul", { class: "legend pins" });
  readonly #glossary: Glossary;
  readonly #pin = button(say("pin"), () => this.#addPin(), {
    "aria-label": say("pin.name"),
    title: say("pin.hint"),
  });
  readonly #pins = new Map<number, Run>();
  #live: { status: Status; description: Description; charted: Charted | undefined } | undefined;
  /** The other figures on offer, and the scenario that they are of. */
  #others: { figures: [id: string, figure: Figure][]; query: string } = { figures: [], query: "" };
  /** The id of the figure to show once it is on offer, or "" for the first. */
  #wanted = "";

  constructor(glossary: Glossary, signal: AbortSignal) {
    this.#glossary = glossary;
    this.#view = new ChartView(signal);
    const caption = element("div", { class: "caption" }, this.#title, this.#choice.root, this.#pin);
    this.root = element("section", {
      class: "convergence",
      "data-thing": "convergence",
      "aria-label": say("convergence.name"),
    });
    this.root.append(
      caption,
      element("div", { class: "key" }, this.#legend, this.#pinned, this.#note),
      this.#view.root,
    );
  }

  show(status: Status, description: Description, isAnalysisNear: boolean): void {
    if (description.family !== this.#live?.description.family) this.#others = { figures: [], query: "" };
    this.#live = { description, status, charted: status.convergence };
    if (!isAnalysisNear) this.#paint();
  }

  /** Adds the predicted slope and the other figures of the same run. */
  showAnalysis({ convergence, figures }: Analysis): void {
    if (!this.#live) return;
    this.#live.charted = convergence;
    this.#others = { figures, query: this.#live.description.query };
    this.#paint();
  }

  look(id: string): void {
    this.#wanted = id;
    this.#paint();
  }

  /** The id of the figure on show, or "" if that is the usual one. */
  get chosen(): string {
    return this.#choice.root.selectedIndex > 0 ? this.#choice.value : "";
  }

  #addPin(): void {
    const colour = PIN_COLOURS.find((free) => !this.#pins.has(free));
    if (this.#live?.charted && colour) this.#pins.set(colour, { ...this.#live, chart: this.#live.charted.chart });
    this.#paint();
  }

  #paint(): void {
    if (!this.#live) return;
    const { charted, description } = this.#live;
    const [chart, { figures }] = [charted?.chart, this.#others];
    const choices = figures.map(([id, { title }]): [string, string] => [id, title]);
    if (chart) choices.unshift(["", say("convergence.name")]);
    this.root.classList.toggle("vacant", choices.length === 0 && this.#live.status.trace === undefined);
    this.#choice.offer(choices);
    this.#choice.select((choices.find(([id]) => id === this.#wanted) ?? choices[0])?.[0] ?? "");
    this.#choice.root.hidden = choices.length < 2;
    this.#title.hidden = choices.length > 1;
    this.#glossary.write(this.#title, choices[0]?.[1] ?? "");
    const other = figures.find(([id]) => id === this.#choice.value)?.[1];
    this.#pin.hidden = this.#pinned.hidden = other !== undefined || !chart;
    const isBehind = other ? this.#others.query !== description.query : !chart;
    this.#view.root.classList.toggle("outdated", isBehind);
    if (other) this.#view.show(other, other.chart.series.map(({ label }) => label).join(", "));
    else if (chart) this.#paintRuns({ ...this.#live, chart });
    fillLegend(this.#legend, other?.chart ?? chart, this.#glossary);
    this.#glossary.write(this.#note, other ? "" : (charted?.note ?? ""));
  }

  #paintRuns({ chart, status, description }: Run): void {
    const pins = [...this.#pins].filter(([, run]) => run.description.tab === description.tab);
    const pinned = pins.map(([colour, run]): Series => {
      return { ...(run.chart.series[0] as Series), colour, stroke: "solid", label: pinLabel(run, description) };
    });
    const isMixed = pins.some(([, run]) => run.description.family !== description.family);
    const y = isMixed ? { ...chart.y, label: say("convergence.mixed") } : chart.y;
    const spot = chart.series[0] && pointsOf(chart.series[0]).find(([n]) => n === status.iteration);
    const summary = say("convergence.summary", {
      count: status.iterations,
      curves: chart.series.map((s) => s.label).join(", "),
    });
    this.#view.show(
      { title: say("convergence.name"), chart: { ...chart, y, spot, series: [...pinned, ...chart.series] } },
      summary,
    );
    const isPinned = pins.some(([, run]) => run.description.query === description.query);
    this.#pin.disabled = isPinned || !status.outcome || this.#pins.size === PIN_COLOURS.length;
    this.#list(pinned);
  }

  /** The list is rebuilt only when it changes, so that its buttons keep the focus while iterates play. */
  #list(pinned: Series[]): void {
    const listed = pinned.map(({ colour, label }) => colour + label);
    if (!isOutdated(this.#pinned, listed)) return;
    const entries = pinned.map((series) => {
      const unpin = (): void => {
        this.#pins.delete(series.colour);
        this.#paint();
      };
      const entry = legendEntry(series, this.#glossary);
      entry.title = series.label;
      entry.append(button("×", unpin, { "aria-label": say("pin.remove", { label: series.label }) }));
      return entry;
    });
    this.#pinned.replaceChildren(...entries);
  }
}
