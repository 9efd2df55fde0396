// Fluxes and jumps along the interface, unrolled.

import type { Description, Status, Stretch } from "../generated/types";
import { ChartView, legend, legendEntry } from "./chart";
import { element, Menu, setContent, setText } from "./dom";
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
  readonly root: HTMLElement;
  readonly #title = element("h3");
  readonly #choice: Menu;
  readonly #legend = legend();
  readonly #note = element("p", { class: "note" });
  readonly #view: ChartView;
  #path: Stretch[] = [];
  #cursor: number | undefined;

  /** `pointed` hears which place on the interface the pointer is over, and `changed` that another chart is wanted. */
  constructor(pointed: (place: Place | undefined) => void, changed: () => void, signal: AbortSignal) {
    this.#choice = new Menu("Chart along the interfaces", changed);
    this.#view = new ChartView(signal);
    const point = (event: PointerEvent): void =>
      pointed(this.#mark(event.type === "pointerleave" ? undefined : this.#view.locate(event)?.[0]));
    this.#view.root.addEventListener("pointermove", point);
    this.#view.root.addEventListener("pointerdown", point);
    this.#view.root.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && point(event));
    this.root = element(
      "section",
      { class: "traces", "aria-label": "Interfaces or medium" },
      element("div", { class: "caption" }, this.#title, this.#choice.root),
      element("div", { class: "key" }, this.#legend, this.#note),
      this.#view.root,
    );
  }

  /** The id of the chart that is wanted. */
  get chosen(): string {
    return this.#choice.value;
  }

  describe({ traces }: Description): void {
    this.#choice.offer(traces.map(({ value, label }) => [value, label]));
    this.#choice.root.hidden = traces.length < 2;
    this.#title.hidden = traces.length > 1;
  }

  show({ trace: { title, chart }, trace_note, path }: Status): void {
    this.#path = path;
    setText(this.#title, title);
    setText(this.#note, trace_note);
    const sizes = chart.series.map(({ label, runs }) => {
      const size = runs.flat().reduce((most, [, y]) => Math.max(most, Math.abs(y)), 0);
      return `${label} ${runs.length > 0 ? `up to ${decimal(size, 3)}` : "not yet defined"}`;
    });
    this.#view.show({ title, chart: { ...chart, cursor: this.#cursor } }, sizes.join(", "));
    setContent(this.#legend, chart.series.map(legendEntry));
  }

  /** Marks the nearest place on the interface, if it is within reach, and returns it. */
  markNear(place: Place | undefined, reach: number): Place | undefined {
    return this.#mark(place && nearestArc(this.#path, place, reach));
  }

  #mark(arc: number | undefined): Place | undefined {
    this.#cursor = arc;
    this.#view.mark({ cursor: arc });
    return arc === undefined ? undefined : placeAt(this.#path, arc);
  }
}
