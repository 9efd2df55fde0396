// The charts, tables and notes of a study.

import type { Cell, Chart, Figure, Findings, Geometry, Table, Tile } from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import { contains, type Point } from "../../plane";
import { byName } from "../../state/geometry";
import { find, say } from "../../words";
import { ChartView, fillLegend, legend } from "../canvas/chart";
import { type Child, element, setText, symbols } from "../common/dom";
import { onArrows } from "../common/drag";
import type { Edit } from "../controls/controls";

/** The arrow keys move the patch by this share of a coarse cell. */
const STRIDE = 1 / 16;

type Writer = (text: string) => Child[];

function cell({ text, published, differs }: Cell, index: number, write: Writer): HTMLElement {
  if (index === 0) return element("th", { scope: "row" }, ...write(text));
  const node = element("td", differs ? { class: "differs" } : {}, text || "…");
  if (published !== undefined)
    node.append(" ", element("span", { class: "published" }, `${differs ? "≠ " : ""}(${published})`));
  return node;
}

export function tableView({ caption, columns, rows }: Table, write: Writer = symbols): HTMLElement {
  const head = element(
    "tr",
    {},
    ...columns.map((name) => element(name ? "th" : "td", name ? { scope: "col" } : {}, ...write(name))),
  );
  const body = rows.map((row) =>
    element("tr", {}, ...columns.map((_, i) => cell(row[i] ?? { text: "", differs: false }, i, write))),
  );
  const node = element(
    "table",
    {},
    element("caption", {}, ...write(caption)),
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
  readonly #glossary: Glossary;
  #chart: Chart | undefined;
  #offset: Point = [0, 0];

  constructor(edit: Edit, glossary: Glossary, signal: AbortSignal) {
    this.#glossary = glossary;
    this.#view = new ChartView(signal);
    const stage = this.#view.root;
    this.root = element("figure", {}, this.#title, stage, this.#legend, this.#readout);
    const choose = (tile: Tile | undefined): boolean => tile?.edit !== undefined && !edit(...tile.edit);
    stage.addEventListener("click", (event) => choose(this.#tileAt(this.#view.locate(event))));
    stage.addEventListener("pointermove", (event) => this.#read(this.#view.locate(event)));
    stage.addEventListener("pointerleave", () => this.#read(undefined));
    onArrows(stage, ([x, y]) => {
      choose(this.#tileAt([this.#offset[0] + x * STRIDE, this.#offset[1] + y * STRIDE]));
      return this.#chart?.colours !== undefined;
    });
  }

  show({ title, chart }: Figure): void {
    this.#chart = chart;
    const isMap = chart.colours !== undefined;
    this.root.classList.toggle("heat", isMap);
    this.#view.root.tabIndex = isMap ? 0 : -1;
    this.#glossary.write(this.#title, title);
    fillLegend(this.#legend, chart, this.#glossary);
    const summary = isMap ? say("study.map-keys") : chart.series.map(({ label }) => label).join(", ");
    this.#view.show({ title, chart: { ...chart, spot: isMap ? this.#offset : undefined } }, summary);
    this.#read(undefined);
  }

  follow(geometry: Geometry): void {
    const { patches, domain, cell: size } = byName(geometry);
    const [start, patch] = [this.#chart?.x.scale.min ?? -1e-9, patches[0] ?? domain];
    const wrap = (distance: number): number => distance / size - Math.floor(distance / size - start);
    this.#offset = [wrap(patch.x0 - domain.x0), wrap(patch.y0 - domain.y0)];
    if (this.#chart?.colours) this.#view.mark({ spot: this.#offset });
    this.#read(undefined);
  }

  #tileAt(place: Point | undefined): Tile | undefined {
    return place && this.#chart?.tiles.findLast(({ rect }) => contains(rect, place));
  }

  #read(place: Point | undefined): void {
    setText(this.#readout, this.#tileAt(place ?? this.#offset)?.label ?? "");
  }
}

export class FindingsView {
  readonly #lead = element("p", { class: "lead" });
  readonly #figureRow = element("div", { class: "figures" });
  readonly #rest = element("div");
  readonly root = element(
    "div",
    { class: "findings", tabindex: "0", role: "group", "aria-label": say("study.findings") },
    this.#lead,
    this.#figureRow,
    this.#rest,
  );
  readonly #figures: FigureView[] = [];
  readonly #create: () => FigureView;

  readonly #glossary: Glossary;

  constructor(edit: Edit, glossary: Glossary, signal: AbortSignal) {
    this.#glossary = glossary;
    this.#create = () => new FigureView(edit, glossary, signal);
  }

  show({ figures, tables, notes: [lead = "", ...notes] }: Findings): void {
    this.#glossary.write(this.#lead, lead);
    while (this.#figures.length < figures.length) this.#figures.push(this.#create());
    if (this.#figureRow.children.length !== figures.length) {
      this.#figureRow.replaceChildren(...this.#figures.slice(0, figures.length).map((figure) => figure.root));
    }
    for (const [i, figure] of figures.entries()) this.#figures[i]?.show(figure);
    const seen = new Set<string>();
    const write = (text: string): Child[] => this.#glossary.text(text, "prose", seen);
    const source = find(`term.${this.#glossary.explaining("source")}.text`) ?? "";
    this.#rest.replaceChildren(
      ...tables.map((table) => tableView(table, write)),
      ...notes.map((note) => element("p", { class: "note" }, ...this.#glossary.text(note))),
      element("p", { class: "note source" }, say("study.source", { source })),
    );
  }

  follow(geometry: Geometry): void {
    for (const figure of this.#figures) figure.follow(geometry);
  }
}
