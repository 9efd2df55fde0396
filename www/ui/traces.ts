// Fluxes and jumps along the interface, unrolled.

import type { Status, Stretch } from "../generated/types";
import { ChartView, legend, legendEntry } from "./chart";
import { element, setContent, setText } from "./dom";
import { decimal } from "./format";
import { clamp } from "./placement";
import type { Place } from "./stage";

function between({ ends: [a, b] }: Stretch, t: number): Place {
  return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
}

function placeAt(path: Stretch[], arc: number): Place | undefined {
  const stretch = path.find((candidate) => arc <= candidate.arc[1]);
  return stretch && between(stretch, (arc - stretch.arc[0]) / (stretch.arc[1] - stretch.arc[0]));
}

function nearestArc(path: Stretch[], [x, y]: Place, reach: number): number | undefined {
  const feet = path.map((stretch) => {
    const [[a, b], length] = [stretch.ends, stretch.arc[1] - stretch.arc[0]];
    const t = clamp(((x - a[0]) * (b[0] - a[0]) + (y - a[1]) * (b[1] - a[1])) / length ** 2, 0, 1);
    const foot = between(stretch, t);
    return { arc: stretch.arc[0] + t * length, distance: Math.hypot(foot[0] - x, foot[1] - y) };
  });
  return feet.filter(({ distance }) => distance <= reach).sort((p, q) => p.distance - q.distance)[0]?.arc;
}

export class Traces {
  readonly #title = element("h2");
  readonly #legend = legend();
  readonly #strips = element("div", { class: "strips" });
  readonly root = element(
    "section",
    { class: "traces", "aria-label": "Interfaces or medium" },
    this.#title,
    this.#legend,
    this.#strips,
  );
  readonly #charts: ChartView[] = [];
  readonly #signal: AbortSignal;
  #path: Stretch[] = [];
  #cursor: number | undefined;

  /** `pointed` hears which place on the interface the pointer is over. */
  constructor(pointed: (place: Place | undefined) => void, signal: AbortSignal) {
    this.#signal = signal;
    const point = (event: PointerEvent): void => {
      const hits = this.#charts.filter((chart) => chart.root.isConnected).map((chart) => chart.locate(event));
      pointed(this.#mark(event.type === "pointerleave" ? undefined : hits.find(Boolean)?.[0]));
    };
    this.#strips.addEventListener("pointermove", point);
    this.#strips.addEventListener("pointerdown", point);
    this.#strips.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && point(event));
  }

  show({ traces, path, heading }: Status): void {
    this.#path = path;
    setText(this.#title, heading);
    while (this.#charts.length < traces.length) this.#charts.push(new ChartView(this.#signal));
    if (this.#strips.children.length !== traces.length) {
      this.#strips.replaceChildren(...this.#charts.slice(0, traces.length).map((chart) => chart.root));
    }
    for (const [i, chart] of traces.entries()) {
      const sizes = chart.series.map(({ label, runs }) => {
        const size = runs.flat().reduce((most, [, y]) => Math.max(most, Math.abs(y)), 0);
        return `${label} ${runs.length > 0 ? `up to ${decimal(size, 3)}` : "not yet defined"}`;
      });
      const title = traces.length > 1 ? `${heading}: ${chart.y.label}` : heading;
      this.#charts[i]?.show({ title, chart: { ...chart, cursor: this.#cursor } }, sizes.join(", "));
    }
    const entries = traces.flatMap((chart) => chart.series.map(legendEntry));
    setContent(this.#legend, entries);
  }

  /** Marks the nearest place on the interface, if it is within reach, and returns it. */
  markNear(place: Place | undefined, reach: number): Place | undefined {
    return this.#mark(place && nearestArc(this.#path, place, reach));
  }

  #mark(arc: number | undefined): Place | undefined {
    this.#cursor = arc;
    for (const chart of this.#charts) chart.mark({ cursor: arc });
    return arc === undefined ? undefined : placeAt(this.#path, arc);
  }
}
