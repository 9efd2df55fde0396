// The labels of a chart's curves. They stand on the chart beside their curves, or above it as a legend if they do not fit.

import { signal } from "@preact/signals-core";
import { html, nothing, type TemplateResult } from "lit-html";
import type { Chart, Layout, Scale, Series } from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import type { Point } from "../../plane";
import type { Context } from "../common/context";
import { element } from "../common/dom";
import { type Content, mount, watch } from "../common/templates";
import { placeLabels } from "./label-placement";
import { hasRows, runsOf } from "./series";
import { SERIES_COLOURS, type Stage, themeOf } from "./stage";

/** A label's type, its height and the width of its swatch, in pixels where the page's type has 14. canvas.css has the same. */
const [TYPE, HEIGHT, SWATCH] = [12, 15, 20];
/** The labels may cover this share of the plotting area. */
const MOST_COVERED = 0.45;

let ruler: CanvasRenderingContext2D | null | undefined;

/** A curve's swatch and label. */
function legendEntry({ label, colour, stroke }: Series, glossary: Glossary): TemplateResult {
  const style = `color: var(--series-${colour % SERIES_COLOURS})`;
  return html`<span class="swatch ${stroke}" .style=${style}></span><span>${glossary.text(label)}</span>`;
}

/** A value's position along a scale, from 0 to 1. src/plot/scale.rs has the same warps. */
function placeOn({ min, max, warp }: Scale): (value: number) => number {
  const warped = (x: number): number => {
    if (warp.kind === "symlog") return Math.sign(x) * Math.log1p(Math.abs(x) / warp.knee);
    if (warp.kind === "gap") return -Math.log(Math.max(1 - x, 1e-16));
    return warp.kind === "log" ? Math.log(x) : x;
  };
  return (value) => (warped(value) - warped(min)) / (warped(max) - warped(min));
}

export class CurveLabels {
  /** The legend, which is empty while the labels stand on the chart. It belongs above the stage. */
  readonly legend: Content;
  readonly #stage: Stage;
  /** The curves, and a style for each if their labels stand on the chart. */
  readonly #shown = signal<{ curves: Series[]; styles?: string[] | undefined }>({ curves: [] });
  #places: Point[] | undefined;

  constructor({ glossary, lifetime }: Context, stage: Stage) {
    this.#stage = stage;
    const list = (isOnChart: boolean): Content => {
      const { curves, styles } = this.#shown.value;
      if (curves.length === 0 || isOnChart !== (styles !== undefined)) return nothing;
      const items = curves.map(
        (curve, i) => html`<li .style=${styles?.[i] ?? ""}>${legendEntry(curve, glossary)}</li>`,
      );
      return html`<ul class=${isOnChart ? "legend on-chart" : "legend"}>${items}</ul>`;
    };
    this.legend = watch(() => list(false));
    const layer = element("div");
    stage.root.append(layer);
    mount(
      watch(() => list(true)),
      layer,
      lifetime,
    );
  }

  clear(): void {
    if (this.#shown.peek().curves.length > 0) this.#shown.value = { curves: [] };
  }

  /** Labels the curves of a chart that has been painted with this layout. */
  show(chart: Chart, layout: Layout): void {
    const curves = chart.series.filter((curve) => curve.label);
    const others = chart.series.filter((curve) => !curves.includes(curve));
    const { size, cssWidth, canvas } = this.#stage;
    const [pixel, { area }] = [cssWidth.peek() / (size?.width ?? 1), layout];
    const [unit, room]: [number, Point] = [
      pixel * (size?.unit ?? 1),
      [pixel * (area.x1 - area.x0), pixel * (area.y1 - area.y0)],
    ];
    ruler ??= document.createElement("canvas").getContext("2d");
    if (ruler) ruler.font = `${TYPE}px ${themeOf(canvas).font}`;
    const sizes = curves.map(
      ({ label }): Point => [unit * (SWATCH + (ruler?.measureText(label).width ?? 0)), unit * HEIGHT],
    );
    const [across, up] = [placeOn(layout.x), placeOn(layout.y)];
    const onScreen = (curve: Series): Point[][] =>
      runsOf(curve).map((run) => run.map(([x, y]): Point => [room[0] * across(x), room[1] * (1 - up(y))]));
    const needed = sizes.reduce((sum, [width, height]) => sum + width * height, 0);
    const labelled = curves.map((curve, i) => ({
      runs: onScreen(curve),
      size: sizes[i] as Point,
      previous: this.#places?.[i],
    }));
    // A note across the chart stands a quarter of the way down, in one or two lines.
    const noteLines = (chart.note ? [-0.4, 0, 0.4, 1, 1.4] : []).map((line) =>
      [0, room[0]].map((x): Point => [x, room[1] / 4 + line * unit * HEIGHT]),
    );
    // Several faint curves, as those of a pinned study, follow the live ones too closely for a label to tell them apart.
    const isCrowded = chart.tiles.length > 0 || curves.filter(({ stroke }) => stroke === "faint").length > 2;
    // A label between two rows of a spectrum could belong to either, and so could one beside a bundle of measured curves.
    const isAmbiguous = hasRows(chart) ? curves.length > 1 : curves.filter(({ markers }) => markers).length > 4;
    const hasRoom = !isCrowded && !isAmbiguous && needed < MOST_COVERED * room[0] * room[1];
    // Each stroke of a spectrum is an eigenvalue, which a label must not hide.
    const mostHidden = hasRows(chart) ? 0 : undefined;
    const obstacles = [...others.flatMap(onScreen), ...noteLines];
    this.#places = hasRoom ? placeLabels(labelled, obstacles, room, mostHidden) : undefined;
    const styles = this.#places?.map(([x, y]) => `left: ${pixel * area.x0 + x}px; top: ${pixel * area.y0 + y}px`);
    this.#shown.value = { curves, styles };
  }
}
