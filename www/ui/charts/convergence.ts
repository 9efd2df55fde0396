// The lower chart: the residual against the iteration with runs pinned for comparison, or a figure from the analysis.

import { computed } from "@preact/signals-core";
import { html } from "lit-html";
import type { Chart, Series } from "../../generated/types";
import type { Pin } from "../../state/pins";
import type { ChartedRun } from "../../state/run";
import { subscribe } from "../../state/signals";
import type { Store } from "../../state/store";
import { say } from "../../words";
import { ChartCanvas, chartHeading, type SummarisedFigure } from "../canvas/chart";
import { pointsOf } from "../canvas/series";
import type { Context } from "../common/context";
import { type Choices, type Content, classes, watch } from "../common/templates";
import { enlargeButton } from "../layout/enlarging";
import { analysedCurves, shortName, withCurves } from "./pinned-curves";
import { pinButton, pinList } from "./pins";

/** The figures on offer. The id of the residual's chart is empty. */
function choicesOf({ run }: Store): Choices {
  const others = run.latestAnalysis.value?.figures.map(([id, { title }]) => [id, title] as const) ?? [];
  return run.charted.value?.convergence ? [["", say("convergence.name")], ...others] : others;
}

/** Whether the run on screen has no chart at all, as a single solve may have none. */
export function lacksCharts(store: Store): boolean {
  const charted = store.run.charted.value;
  return charted !== undefined && !charted.status.trace && choicesOf(store).length === 0;
}

/** The residual of each pinned run in the tab that has iterated. */
function pinnedResiduals({ pins }: Store, { description }: ChartedRun): Map<Pin, Series> {
  const entries = pins.inTab(description.tab).flatMap((pin): [Pin, Series][] => {
    const curve = pin.status.convergence?.chart.series[0];
    return curve ? [[pin, { ...curve, label: shortName(pin, description), colour: pin.colour, stroke: "solid" }]] : [];
  });
  return new Map(entries);
}

function labelsOf({ series }: Chart): string {
  return series.map(({ label }) => label).join(", ");
}

function residualFigure({ description, status }: ChartedRun, chart: Chart, pinned: Map<Pin, Series>): SummarisedFigure {
  const isMixed = [...pinned.keys()].some((pin) => pin.description.family !== description.family);
  const y = isMixed ? { ...chart.y, label: say("convergence.mixed") } : chart.y;
  const spot = chart.series[0] && pointsOf(chart.series[0]).find(([n]) => n === status.iteration);
  const series = [...pinned.values(), ...chart.series];
  const summary = say("convergence.summary", { count: status.iterations, curves: labelsOf(chart) });
  return { title: say("convergence.name"), chart: { ...chart, y, spot, series }, summary };
}

export function convergenceView(context: Context): Content {
  const { store, glossary, lifetime } = context;
  const { charted, latestAnalysis } = store.run;
  const chosen = computed(() => {
    const choices = choicesOf(store);
    return (choices.find(([id]) => id === store.inView.chart.value) ?? choices[0])?.[0] ?? "";
  });
  /** The figure from the analysis that takes the place of the residual's chart. */
  const other = computed(() => latestAnalysis.value?.figures.find(([id]) => id === chosen.value)?.[1]);
  const pinned = computed(() => {
    if (other.value) return analysedCurves(store, chosen.value);
    return charted.value?.convergence ? pinnedResiduals(store, charted.value) : new Map<Pin, Series>();
  });
  const figure = computed(() => {
    const run = charted.value;
    if (!other.value) return run?.convergence && residualFigure(run, run.convergence.chart, pinned.value);
    const chart = withCurves(other.value.chart, [...pinned.value.values()]);
    return { ...other.value, chart, summary: labelsOf(chart) };
  });
  const canvas = new ChartCanvas(figure, context);
  const isOutdated = computed(() =>
    other.value ? latestAnalysis.value?.description.query !== charted.value?.description.query : !figure.value,
  );
  subscribe(isOutdated, (isOutdated) => canvas.root.classList.toggle("outdated", isOutdated), lifetime);
  const enlarge = enlargeButton(store, "convergence", say("convergence.name"));

  return watch(() => {
    const choices = choicesOf(store);
    const choose = (id: string): void => store.look({ chart: id === choices[0]?.[0] ? undefined : id });
    const chooser = { label: say("convergence.choice"), choices, chosen: chosen.value, choose };
    const run = !other.value && charted.value?.convergence ? charted.value : undefined;
    const pins = store.pins.inTab(store.description.value.tab);
    const className = classes({
      convergence: true,
      vacant: lacksCharts(store),
      "without-menu": choices.length < 2,
      lit: store.screen.lit.value.includes("convergence"),
    });
    return html`
      <section class=${className} aria-label=${say("convergence.name")} ?hidden=${!store.shows("convergence")}>
        <div class="caption">
          ${chartHeading(choices[0]?.[1] ?? "", chooser, glossary)}${pinButton(store)}${enlarge}
        </div>
        <div class="key">
          ${canvas.legend}${pinList(context, pins, pinned.value)}
          <p class="note">${glossary.text(run?.convergence?.note ?? other.value?.note ?? "")}</p>
        </div>
        ${canvas.root}
      </section>`;
  });
}
