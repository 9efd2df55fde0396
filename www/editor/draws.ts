// The variants that the editor's Check tries.

import type { Calculator } from "../lessons/format/filling";
import { type Draw, drawOf, fillingOf } from "../lessons/format/variants";

/** With no more variants than this, all are tried. */
const FEW = 100;
/** Otherwise so many students' variants are tried, and each value of a name that has no more values than this. */
const SOME = 20;

export interface Trial {
  draw: Draw;
  /** The drawn values, such as "n = 12, p = -2". */
  label: string;
}

/** The names that a draw is asked about, with the count of each one's values, and the draw's label. */
function survey(source: string, draw: Draw, calculate: Calculator): { counts: Map<string, number>; label: string } {
  const counts = new Map<string, number>();
  const counting: Draw = (name, count) => {
    counts.set(name, count);
    return draw(name, count);
  };
  const drawn = [...fillingOf(source, counting, calculate).values].filter(([name]) => counts.has(name));
  return { counts, label: drawn.map((pair) => pair.join(" = ")).join(", ") };
}

/** Every way of drawing, unless there are too many. A range may depend on the values that were drawn before it. */
function allDraws(source: string, calculate: Calculator): Draw[] | undefined {
  const draws: Draw[] = [];
  for (let picks = new Map<string, number>(); draws.length < FEW; ) {
    const own = picks;
    const draw: Draw = (name, count) => Math.min(own.get(name) ?? 0, count - 1);
    const { counts } = survey(source, draw, calculate);
    draws.push(draw);
    // As in a milometer, the last name that has a further value takes it, and those after it start again.
    const places = [...counts.keys()].map((name): [string, number] => [name, own.get(name) ?? 0]);
    const turning = places.findLastIndex(([name, pick]) => pick + 1 < (counts.get(name) ?? 0));
    if (turning < 0) return draws;
    picks = new Map(places.slice(0, turning + 1).map(([name, pick], i) => [name, pick + Number(i === turning)]));
  }
  return undefined;
}

/** Some students' draws, both ends of all ranges at once, and the ends of each range by itself. */
function someDraws(source: string, calculate: Calculator): Draw[] {
  const usual = drawOf("1");
  const { counts } = survey(source, usual, calculate);
  const singles = [...counts].flatMap(([varied, most]) =>
    (most <= SOME ? [...Array(most).keys()] : [0, Infinity]).map(
      (pick): Draw =>
        (name, count) =>
          name === varied ? Math.min(pick, count - 1) : usual(name, count),
    ),
  );
  const students = Array.from({ length: SOME }, (_, i) => drawOf(String(i + 1)));
  return [...students, ...singles, () => 0, (_, count) => count - 1];
}

/** The variant that a student with this name gets. */
export function trialOf(source: string, variant: string, calculate: Calculator): Trial {
  const draw = drawOf(variant);
  return { draw, label: survey(source, draw, calculate).label };
}

/** All differ from each other. A lesson without variants has one, with an empty label. */
export function trialsOf(source: string, calculate: Calculator): { trials: Trial[]; areAll: boolean } {
  const all = allDraws(source, calculate);
  const draws = new Map(
    (all ?? someDraws(source, calculate)).map((draw) => [survey(source, draw, calculate).label, draw]),
  );
  return { trials: [...draws].map(([label, draw]) => ({ draw, label })), areAll: all !== undefined };
}
