// Turns the points of a sweep into a chart, a table and notes, as a fixed study has them.

import type { WordAxis } from "../export/tables";
import type { Axis, Cell, Chart, Findings, Series, Table, Tick } from "../generated/types";
import type { Point } from "../plane";
import { packRuns } from "../ui/canvas/series";
import { say, sayCount, sentence } from "../words";
import {
  areGeometric,
  arePositive,
  FITTED_POINTS,
  fittedSlope,
  keyAxis,
  numberAxis,
  ROUND_OFF,
  spanOf,
  wordAxis,
} from "./axes";
import { nameOfKey } from "./keys";
import { formatNumber, isError, nameOfNumber } from "./numbers";
import type { SweepCurve, SweepPoint } from "./points";
import { caveatsOf, curveLabel, editsInWords, readingOf, trueValue, valueInWords } from "./remarks";
import type { Sweep } from "./sweep";
import { numberOf } from "./variation";

const COLOURS = [0, 1, 2, 3, 4, 5, 6];
const STROKES = ["solid", "dashed", "dotted"] as const;
/** Counts and condition numbers tend to follow a power of a size, and rates do not. */
const FOLLOWS_A_POWER = /^(iterations|conditionNumber|unknowns|coarseUnknowns|cost\.|partition\.cut)/;

/** A point as the chart, the table and the notes need it. */
interface Entry {
  curve: SweepCurve;
  point: SweepPoint;
  /** The true value of the varied key, in words and as a number. */
  tick: string;
  x: number;
  /** The same value with the keys that change along with it. It heads the point's row. */
  heading: string;
  value?: number;
  reason?: string;
}

function entryOf({ vary: { key }, plot }: Sweep, curve: SweepCurve, point: SweepPoint): Entry {
  const text = trueValue(point, key) ?? point.edits.find(([name]) => name === key)?.[1] ?? "";
  const tick = valueInWords(point.description ?? curve.base, key, text);
  const others = editsInWords(
    curve.base,
    point,
    point.edits.filter(([name]) => name !== key),
  );
  const heading = [tick, ...others].filter(Boolean).join(", ");
  return { curve, point, tick, x: numberOf(key, text), heading, ...readingOf(point, plot) };
}

interface Places {
  axis: WordAxis;
  /** NaN for a refused value that has no place on the axis. */
  placeOf(entry: Entry): number;
}

/** A long power of ten, such as 100000, is written as 10⁵. */
function tickAt(value: number, label: string): Tick {
  const zeros = /^1(0{4,9})$/.exec(label)?.[1];
  return { value, label: zeros ? `10${"⁰¹²³⁴⁵⁶⁷⁸⁹"[zeros.length]}` : label };
}

/** The axis of the varied key. If any value that has been accepted is a word, all are treated as words. */
function placesOf({ vary, axes }: Sweep, entries: Entry[]): Places {
  const accepted = entries.filter(({ point }) => point.description);
  const label = nameOfKey((entries[0] as Entry).curve.base, vary.key);
  const labels = new Map(accepted.map(({ x, tick }) => [x, tick]));
  // Two values may have the same place, as the layouts 2x8 and 4x4 do.
  if (accepted.some(({ x, tick }) => Number.isNaN(x) || labels.get(x) !== tick)) {
    const axis = wordAxis(label, [...new Set(accepted.map(({ heading }) => heading))]);
    const places = new Map(axis.words?.map((word, place) => [word, place]));
    return { axis, placeOf: ({ heading }) => places.get(heading) ?? Number.NaN };
  }
  const [ticks, places] = [[...labels].map(([value, label]) => tickAt(value, label)), [...labels.keys()]];
  const isLog = arePositive(places) && (axes ? axes === "log-x" || axes === "log-log" : areGeometric(places));
  return { axis: keyAxis(label, ticks, isLog), placeOf: ({ x }) => x };
}

/** The axis of the plotted number. Beside words it is the horizontal one. */
function numbersBeside({ words, scale }: WordAxis, { plot, axes }: Sweep, entries: Entry[]): Axis {
  const values = entries.flatMap(({ value }) => value ?? []);
  const suitsLog = isError(plot) || (FOLLOWS_A_POWER.test(plot) && (scale.warp.kind === "log" || spanOf(values) >= 20));
  const isLog = axes ? axes === (words ? "log-x" : "log-y") || axes === "log-log" : suitsLog;
  return numberAxis(nameOfNumber(plot), values, isLog && arePositive(values));
}

/** The unbroken parts of a curve. It breaks at each value that has no number. */
function runsOf(entries: Entry[], placeOf: (entry: Entry) => number): Point[][] {
  const runs: Point[][] = [[]];
  const placed = entries.filter((entry) => !Number.isNaN(placeOf(entry)));
  for (const entry of placed.toSorted((one, other) => placeOf(one) - placeOf(other))) {
    if (entry.value === undefined) runs.push([]);
    else runs.at(-1)?.push([placeOf(entry), entry.value]);
  }
  return runs.filter((run) => run.length > 0);
}

function chartOf(sweep: Sweep, rows: Entry[][], labels: string[]): { chart: Chart; hasSlopes: boolean } {
  const { axis: keys, placeOf } = placesOf(sweep, rows.flat());
  const numbers = numbersBeside(keys, sweep, rows.flat());
  const [x, y] = keys.words ? [numbers, keys] : [keys, numbers];
  // A preset shows its charts side by side, where the labels have no room for slopes.
  const hasSlopes = !sweep.base && [x, y].every(({ scale }) => scale.warp.kind === "log");
  const oriented = (runs: Point[][]): Point[][] => {
    if (!keys.words) return runs;
    const turned = runs.map((run) => run.map(([place, value]): Point => [value, place]));
    // Nothing lies between two words, so a line only serves to tell several curves apart.
    return rows.length > 1 ? turned : turned.flat().map((point) => [point]);
  };
  const pinColours = rows.flatMap(([entry]) => entry?.curve.pin?.colour ?? []);
  const colours = [...COLOURS.filter((colour) => !pinColours.includes(colour)), ...pinColours];
  const series = rows.map((entries, i): Series => {
    const fitted = entries.filter(({ value = 0 }) => value > (isError(sweep.plot) ? ROUND_OFF : 0));
    const slope = hasSlopes ? fittedSlope(fitted.map(({ x, value = 0 }) => [x, value])) : undefined;
    const [name = "", runs] = [labels[i], runsOf(entries, placeOf)];
    const text = slope
      ?.toFixed(2)
      .replace(/^-(?=0\.00)/, "")
      .replace("-", "−");
    return {
      label: text ? say("vary.slope", { name, slope: text }) : name,
      colour: entries[0]?.curve.pin?.colour ?? colours[i] ?? 0,
      stroke: STROKES[i % STROKES.length] ?? "solid",
      markers: true,
      guide: false,
      runs: packRuns(oriented(runs)),
    };
  });
  const isEmpty = rows.flat().every(({ reason }) => reason);
  return {
    chart: { x, y, series, dividers: [], tiles: [], square: false, ...(isEmpty && { note: say("vary.empty") }) },
    hasSlopes,
  };
}

function tableOf({ plot }: Sweep, rows: Entry[][], columns: string[], caption: string): Table {
  const cell = (entry: Entry | undefined): Cell => {
    const { value, reason } = entry ?? { reason: "–" };
    if (value === undefined) return { text: reason ? "–" : "", differs: false };
    return { text: formatNumber(plot, value), differs: false, exact: value };
  };
  // A value that only one curve has snapped gets a row of its own, next to the value that was asked for.
  const byValue = (rows[0] ?? []).flatMap((_, i) => rows.map((entries) => entries[i]?.heading ?? ""));
  const row = (text: string): Cell[] => [
    { text, differs: false },
    ...rows.map((entries) => cell(entries.find(({ heading }) => heading === text))),
  ];
  return { caption, columns, rows: [...new Set(byValue)].map(row) };
}

/** One note for each sentence, which names the runs that the sentence is about. */
function notesOn(
  rows: Entry[][],
  labels: string[],
  id: "vary.left-out" | "vary.note",
  textsOf: (entry: Entry) => string[],
): string[] {
  const texts = new Map(rows.flat().map((entry) => [entry, textsOf(entry)]));
  return [...new Set([...texts.values()].flat())].map((text) => {
    const concerned = rows.map((entries) => entries.filter((entry) => texts.get(entry)?.includes(text)));
    const places = concerned.map((entries, i) => {
      if (entries.length === rows[i]?.length) return say("vary.every-value");
      const settings = entries.map(({ curve, point }) => editsInWords(curve.base, point, point.edits)[0] ?? "");
      // The key is named once, as in "h = 1/8, 1/16".
      return [...new Set(settings)].map((setting, i) => (i > 0 ? setting.replace(/^.* = /, "") : setting)).join(", ");
    });
    const byCurve = places.flatMap((place, i) => (place ? say("vary.place", { curve: labels[i] ?? "", place }) : []));
    return say(id, { runs: new Set(places).size === 1 ? (places[0] ?? "") : byCurve.join("; "), text });
  });
}

export function findingsOf(sweep: Sweep, curves: SweepCurve[]): Findings {
  const rows = curves.map((curve) => curve.points.map((point) => entryOf(sweep, curve, point)));
  const { base } = curves[0] as SweepCurve;
  const onlyLabel = sweep.vary.key === "method" ? nameOfNumber(sweep.plot) : base.short;
  const labels = curves.map((curve) => curveLabel(curve) || onlyLabel);
  const { chart, hasSlopes } = chartOf(sweep, rows, labels);
  const [key, second] = [nameOfKey(base, sweep.vary.key), nameOfKey(base, sweep.curves?.key ?? "")];
  const names = { number: nameOfNumber(sweep.plot), key, second };
  const heading = sweep.base ? names.number : say(sweep.curves ? "vary.figure-by" : "vary.figure", names);
  const title = sentence(heading).slice(0, -1);
  const caveats = ({ curve, point, value }: Entry): string[] => (value === undefined ? [] : caveatsOf(curve, point));
  const leftOut = rows.flat().filter(({ reason }) => reason).length;
  const adapted = rows.flat().filter(({ point, value }) => value !== undefined && point.adapted.length > 0).length;
  const lead = [
    leftOut > 0 && sayCount("vary.lead.left-out", leftOut),
    adapted > 0 && sayCount("vary.lead.adapted", adapted),
  ];
  return {
    title: say("vary.name"),
    figures: [{ title, chart }],
    tables: [tableOf(sweep, rows, [key, ...labels], title)],
    notes: [
      lead.some(Boolean) ? [...lead, say("vary.lead.see")].filter(Boolean).join(" ") : "",
      ...notesOn(rows, labels, "vary.left-out", ({ reason }) => (reason ? [reason] : [])),
      ...notesOn(rows, labels, "vary.note", caveats),
      ...(hasSlopes && leftOut < rows.flat().length ? [say("vary.slopes", { count: FITTED_POINTS })] : []),
    ],
  };
}
