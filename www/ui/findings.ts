// The charts, tables and notes of a study.

import type { Cell, Chart, Figure, Findings, Geometry, Table, Tile } from "../generated/types";
import { ChartView, legend, legendEntry } from "./chart";
import type { Edit } from "./controls";
import { element, setText } from "./dom";
import { onArrows } from "./drag";
import { contains, type Place } from "./stage";

function cell({ text, published, differs }: Cell, index: number): HTMLElement {
  if (index === 0) return element("th", { scope: "row" }, text);
  const node = element("td", differs ? { class: "differs" } : {}, text || "…");
  if (published !== undefined)
    node.append(" ", element("span", { class: "published" }, `${differs ? "≠ " : ""}(${published})`));
  return node;
}

export function tableView({ caption, columns, rows }: Table): HTMLElement {
  const head = element(
    "tr",
    {},
    ...columns.map((name) => element(name ? "th" : "td", name ? { scope: "col" } : {}, name)),
  );
  const body = rows.map((row) =>
    element("tr", {}, ...columns.map((_, i) => cell(row[i] ?? { text: "", differs: false }, i))),
  );
  const node = element(
    "table",
    {},
    element("caption", {}, caption),
    element("thead", {}, head),
    element("tbody", {}, ...body),
  );
  return element("div", { class: "table", tabindex: "0", role: "group", "aria-label": caption }, node);
}

/** A figure. If it is a map of the patch's offsets, it also shows the patch's own and can move it. */
class FigureView {
  readonly root: HTMLElement;
  readonly #title = element("figcaption");
  readonly #legend = legend();
  readonly #readout = element("p", { class: "readout" });
  readonly #view: ChartView;
  #chart: Chart | undefined;
  #offset: Place = [0, 0];

  constructor(edit: Edit, signal: AbortSignal) {
    this.#view = new ChartView(signal);
    const stage = this.#view.root;
    this.root = element("figure", {}, this.#title, stage, this.#legend, this.#readout);
    const choose = (tile: Tile | undefined): boolean => tile?.edit !== undefined && !edit(...tile.edit);
    stage.addEventListener("click", (event) => choose(this.#tileAt(this.#view.locate(event))));
    stage.addEventListener("pointermove", (event) => this.#read(this.#view.locate(event)));
    stage.addEventListener("pointerleave", () => this.#read(undefined));
    onArrows(stage, ([x, y]) => {
      const tile = this.#tileAt(this.#offset);
      const step = tile ? tile.rect.x1 - tile.rect.x0 : 0;
      choose(this.#tileAt([this.#offset[0] + x * step, this.#offset[1] + y * step]));
      return tile !== undefined;
    });
  }

  show({ title, chart }: Figure): void {
    this.#chart = chart;
    const isMap = chart.colours !== undefined;
    this.root.classList.toggle("heat", isMap);
    this.#view.root.tabIndex = isMap ? 0 : -1;
    setText(this.#title, title);
    this.#legend.replaceChildren(...chart.series.map(legendEntry));
    const summary = isMap ? "arrow keys move the patch" : chart.series.map(({ label }) => label).join(", ");
    this.#view.show({ title, chart: { ...chart, spot: isMap ? this.#offset : undefined } }, summary);
    this.#read(undefined);
  }

  follow({ patches, domain, cell: size }: Geometry): void {
    const [start, patch] = [this.#chart?.x.scale.min ?? -1e-9, patches[0] ?? domain];
    const wrap = (distance: number): number => distance / size - Math.floor(distance / size - start);
    this.#offset = [wrap(patch.x0 - domain.x0), wrap(patch.y0 - domain.y0)];
    if (this.#chart?.colours) this.#view.mark({ spot: this.#offset });
    this.#read(undefined);
  }

  /** Each tile stands for the offset in its lower left cell, and covers the rest only until finer ones come. */
  #tileAt(place: Place | undefined): Tile | undefined {
    return place && this.#chart?.tiles.findLast(({ rect }) => contains(rect, place));
  }

  #read(place: Place | undefined): void {
    setText(this.#readout, this.#tileAt(place ?? this.#offset)?.label ?? "");
  }
}

export class FindingsView {
  readonly #figureRow = element("div", { class: "figures" });
  readonly #rest = element("div");
  readonly root = element(
    "div",
    { class: "findings", tabindex: "0", role: "group", "aria-label": "Findings" },
    this.#figureRow,
    this.#rest,
  );
  readonly #figures: FigureView[] = [];
  readonly #create: () => FigureView;

  constructor(edit: Edit, signal: AbortSignal) {
    this.#create = () => new FigureView(edit, signal);
  }

  show({ figures, tables, notes }: Findings): void {
    while (this.#figures.length < figures.length) this.#figures.push(this.#create());
    if (this.#figureRow.children.length !== figures.length) {
      this.#figureRow.replaceChildren(...this.#figures.slice(0, figures.length).map((figure) => figure.root));
    }
    for (const [i, figure] of figures.entries()) this.#figures[i]?.show(figure);
    this.#rest.replaceChildren(...tables.map(tableView), ...notes.map((note) => element("p", { class: "note" }, note)));
  }

  follow(geometry: Geometry): void {
    for (const figure of this.#figures) figure.follow(geometry);
  }
}
