// The Data dialog: every figure on screen as a picture or a table, and the run's fields, matrices and scenario.

import { figureSvg, paintFigure, scenarioJson } from "../../pkg/patchlab";
import type { Driver } from "../engine/driver";
import type { Description, Figure, PartChoice, Rect, Step, Table } from "../generated/types";
import { button, element, symbols } from "../ui/dom";
import { tableView } from "../ui/findings";
import { decimal } from "../ui/format";
import { themeOf } from "../ui/stage";
import { say } from "../words";
import { Outbox } from "./deliver";
import { filePicker } from "./read";
import { chartTable, historyTable, plainTable, toCsv, toLatex } from "./tables";

/** Points along each side of the table that stands in for a field. */
const SAMPLES = 9;
/** Rows of a table that the page shows. A file has all. */
const MOST_ROWS = 2000;

export interface Subject {
  description: Description;
  history: Step[];
  field:
    | { canvas: HTMLCanvasElement; frame: number; parts: PartChoice[]; window: Rect; isPicture: boolean }
    | undefined;
  figures: Figure[];
  tables: Table[];
  driver: Driver;
  openFile(file: File): void;
}

function fileName(title: string, extension: string): string {
  const stem = title
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")
    .slice(0, 48)
    .replace(/^-|-$/g, "");
  return `${stem || "patchlab"}.${extension}`;
}

/** The canvas on its page's background, since it is transparent round the picture. */
function onBackground(canvas: HTMLCanvasElement): HTMLCanvasElement {
  const copy = element("canvas", { width: String(canvas.width), height: String(canvas.height) });
  const context = copy.getContext("2d");
  if (!context) return canvas;
  context.fillStyle = getComputedStyle(canvas).getPropertyValue("--card");
  context.fillRect(0, 0, copy.width, copy.height);
  context.drawImage(canvas, 0, 0);
  return copy;
}

async function samples(
  { driver, field }: Subject,
  { id, label }: PartChoice,
  { x0, x1, y0, y1 }: Rect,
): Promise<Table> {
  const steps = (from: number, to: number): number[] =>
    Array.from({ length: SAMPLES }, (_, i) => from + ((to - from) * i) / (SAMPLES - 1));
  const [xs, ys] = [steps(x0, x1), steps(y1, y0)];
  const values = await driver.ask("sample", {
    frame: field?.frame ?? 0,
    part: id,
    points: ys.flatMap((y) => xs.map((x): [number, number] => [x, y])),
  });
  const texts = values.map((value) => (value === undefined ? undefined : decimal(value)));
  const rows = ys.map((y, j) => [decimal(y), ...texts.slice(j * SAMPLES, (j + 1) * SAMPLES)]);
  return plainTable(say("export.samples", { label }), ["y \\ x", ...xs.map((x) => decimal(x))], rows);
}

export function dataSheet(subject: Subject): Node[] {
  const { description, field, driver } = subject;
  const outbox = new Outbox();
  // Figures are for paper and slides, whatever the page's theme.
  const paper = element("div", { "data-theme": "light", hidden: "" });
  type Action = [label: string, act: () => void];
  const row = (title: string, actions: Action[]): HTMLElement => {
    const buttons = actions.map(([label, act]) => button(label, act, { "aria-label": `${title}: ${label}` }));
    return element("li", {}, element("span", {}, ...symbols(title)), ...buttons);
  };
  const save = (title: string, label: string, extension: string, make: Parameters<Outbox["send"]>[1]): Action => [
    label,
    () => outbox.send(fileName(title, extension), make),
  ];
  const tabular = (title: string, make: () => Table | Promise<Table>): Action[] => {
    const view = async (): Promise<Node[]> => {
      const table = await make();
      const caption =
        table.rows.length > MOST_ROWS
          ? say("export.first-rows", { caption: table.caption, count: MOST_ROWS })
          : table.caption;
      return [tableView({ ...table, caption, rows: table.rows.slice(0, MOST_ROWS) })];
    };
    return [
      [say("export.table"), () => void outbox.attempt(view)],
      save(title, "CSV", "csv", async () => toCsv(await make())),
      save(title, "LaTeX", "tex", async () => toLatex(await make())),
    ];
  };
  const figureRow = ({ title, chart }: Figure): HTMLElement => {
    const paint = (): HTMLCanvasElement => {
      const canvas = element("canvas");
      paintFigure(canvas, title, chart, themeOf(paper));
      return canvas;
    };
    const svg = (): string => figureSvg(title, chart, themeOf(paper));
    return row(title, [
      save(title, "PNG", "png", paint),
      save(title, "SVG", "svg", svg),
      ...tabular(title, () => chartTable(title, chart)),
    ]);
  };
  const fieldRows = (field?.parts ?? []).map((part) =>
    row(say("export.field", { label: part.label }), [
      save(part.id, "VTU", "vtu", () => driver.ask("exportField", { frame: field?.frame ?? 0, part: part.id })),
      ...tabular(part.id, () => samples(subject, part, field?.window as Rect)),
    ]),
  );
  const list = element(
    "ul",
    { class: "exports" },
    ...(field?.isPicture
      ? [row(say("export.picture"), [save("field", "PNG", "png", () => onBackground(field.canvas))])]
      : []),
    ...fieldRows,
    ...subject.figures.map(figureRow),
    ...subject.tables.map((table) => row(table.caption, tabular(table.caption, () => table).slice(1))),
    row(
      say("export.history"),
      tabular("history", () => historyTable(subject.history)),
    ),
    ...description.matrices.map(({ value: name, label }) =>
      row(say("export.matrix", { label }), [
        save(name, say("export.matrix-market"), "mtx", () => driver.ask("exportMatrix", { name })),
      ]),
    ),
    row(say("export.scenario"), [save("scenario", "JSON", "json", () => scenarioJson(description.query))]),
  );
  list.lastElementChild?.append(filePicker(say("export.open"), subject.openFile));
  return [list, outbox.root, paper];
}
