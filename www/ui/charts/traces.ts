// Fluxes and jumps along the interface, unrolled.

import type { Description, Status, Stretch } from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import type { Point } from "../../plane";
import { clamp } from "../../plane";
import { say } from "../../words";
import { ChartView, fillLegend, legend } from "../canvas/chart";
import { pointsOf } from "../canvas/series";
import { element, Menu } from "../common/dom";
import { decimal } from "../common/format";

function between({ ends: [a, b] }: Stretch, t: number): Point {
  return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
}

function placeAt(path: Stretch[], arc: number): Point | undefined {
  const stretch = path.find((candidate) => arc <= candidate.arc[1]);
  return stretch && between(stretch, (arc - stretch.arc[0]) / (stretch.arc[1] - stretch.arc[0]));
}

function nearestArc(path: Stretch[], [x, y]: Point, reach: number): number | undefined {
  const feet = path.map((stretch) => {
    const [[a, b], length] = [stretch.ends, stretch.arc[1] - stretch.arc[0]];
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const t = clamp(((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy), 0, 1);
    const foot = between(stretch, t);
    return { arc: stretch.arc[0] + t * length, distance: Math.hypot(foot[0] - x, foot[1] - y) };
  });
  return feet.filter(({ distance }) => distance <= reach).sort((p, q) => p.distance - q.distance)[0]?.arc;
}

export class Traces {
  readonly root: HTMLElement;
  readonly #title = element("h3");
  readonly #choice: Menu;
  readonly #legend = legend();
  readonly #note = element("p", { class: "note" });
  readonly #view: ChartView;
  readonly #glossary: Glossary;
  #offered: string[] = [];
  #path: Stretch[] = [];
  #cursor: number | undefined;

  /** `pointed` hears which place on the interface the pointer is over, and `changed` that another chart is wanted. */
  constructor(
    pointed: (place: Point | undefined) => void,
    changed: () => void,
    glossary: Glossary,
    signal: AbortSignal,
  ) {
    this.#glossary = glossary;
    this.#choice = new Menu(say("traces.choice"), changed);
    this.#view = new ChartView(signal);
    const point = (event: PointerEvent): void =>
      pointed(this.#mark(event.type === "pointerleave" ? undefined : this.#view.locate(event)?.[0]));
    this.#view.root.addEventListener("pointermove", point);
    this.#view.root.addEventListener("pointerdown", point);
    this.#view.root.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && point(event));
    this.root = element(
      "section",
      { class: "traces", "data-thing": "trace", "aria-label": say("traces.name") },
      element("div", { class: "caption" }, this.#title, this.#choice.root),
      element("div", { class: "key" }, this.#legend, this.#note),
      this.#view.root,
    );
  }

  /** The id of the chart that is wanted. */
  get chosen(): string {
    return this.#choice.value;
  }

  get isUsual(): boolean {
    return this.#choice.root.selectedIndex <= 0;
  }

  describe({ traces }: Description): void {
    const { isUsual } = this;
    this.#choice.offer(traces.map(({ value, label }) => [value, label]));
    if (isUsual) this.#choice.select(traces[0]?.value ?? "");
    this.#offered = traces.map(({ value }) => value);
    this.#choice.root.hidden = traces.length < 2;
    this.#title.hidden = traces.length > 1;
  }

  /** Chooses a chart, or with "" the usual one. Says what is wrong if there is no such chart. */
  look(id: string | undefined): string | undefined {
    if (id && !this.#offered.includes(id))
      return say("option.use-one-of", { name: "trace", allowed: this.#offered.join(", ") });
    if (id !== undefined) this.#choice.select(id || (this.#offered[0] ?? ""));
    return undefined;
  }

  show({ trace, trace_note, path }: Status): void {
    this.#path = path;
    this.root.classList.toggle("vacant", !trace);
    if (!trace) return;
    const { title, chart } = trace;
    this.#glossary.write(this.#title, title);
    this.#glossary.write(this.#note, trace_note);
    const sizes = chart.series.map((series) => {
      const size = decimal(
        pointsOf(series).reduce((size, point) => Math.max(size, Math.abs(point[1])), 0),
        3,
      );
      return say(series.runs.length > 0 ? "traces.size" : "traces.undefined", { label: series.label, size });
    });
    this.#view.show({ title, chart: { ...chart, cursor: this.#cursor } }, sizes.join(", "));
    fillLegend(this.#legend, chart, this.#glossary);
  }

  /** Marks the nearest place on the interface, if it is within reach, and returns it. */
  markNear(place: Point | undefined, reach: number): Point | undefined {
    return this.#mark(place && nearestArc(this.#path, place, reach));
  }

  #mark(arc: number | undefined): Point | undefined {
    this.#cursor = arc;
    this.#view.mark({ cursor: arc });
    return arc === undefined ? undefined : placeAt(this.#path, arc);
  }
}
