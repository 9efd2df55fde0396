// A lesson's variants: numbers that are drawn for each student, and put in place of {{name}} before the lesson is read.

import { say } from "../../words";
import { hash } from "../marks/hash";
import { fail, LessonFault } from "./blocks";
import { type Calculator, Filling, NAME, written } from "./filling";

const MAX_NAMES = 100;
const MAX_IN_VALUE = 200;

/** Chooses one of a name's `count` values, by its place from 0. */
export type Draw = (name: string, count: number) => number;

interface Declarations {
  /** The lesson with its variants blocks blanked, so that lines keep their numbers. */
  rest: string;
  lines: [number: number, text: string][];
}

/** Nothing, if the lesson uses no name that such a block declares. The block then shows as code. */
function declarationsOf(source: string): Declarations | undefined {
  const lines: Declarations["lines"] = [];
  let isInside = false;
  const rest = source.split(/\r\n?|\n/).map((text, i) => {
    const wasInside = isInside;
    isInside = wasInside ? !/^(`{3,}|~{3,})$/.test(text.trim()) : /^(`{3,}|~{3,})\s?variants$/i.test(text.trim());
    if (wasInside && isInside && text.trim()) lines.push([i + 1, text.trim()]);
    return wasInside || isInside ? "" : text;
  });
  const used = new Set([...source.matchAll(NAME)].map(([, name]) => name));
  return lines.some(([, text]) => used.has(/^\w+/.exec(text)?.[0])) ? { rest: rest.join("\n"), lines } : undefined;
}

export function hasVariants(source: string): boolean {
  return declarationsOf(source) !== undefined;
}

/** The draw of the student with this variant. It must never change. */
export function drawOf(variant: string): Draw {
  return (name, count) => Math.floor((hash(`${variant}\n${name}`) / 2 ** 32) * count);
}

function refuse(cause: string): never {
  throw new Error(cause, { cause });
}

/** One of `a | b | c`, or of `a to b by step`. */
function drawn(choices: string, pick: (count: number) => number, filling: Filling, calculate: Calculator): string {
  const range = /^(\S+) +to +(\S+)(?: +by +(\S+))?$/.exec(choices);
  if (!range) {
    const values = choices.split("|").map((value) => filling.numbers(value.trim()));
    if (values.length < 2 || values.includes("")) refuse(say("lesson-fault.variant-choices"));
    return values[pick(values.length)] as string;
  }
  const numberIn = (text = "1"): number => calculate(filling.formula(text));
  const [from, to, step] = [numberIn(range[1]), numberIn(range[2]), numberIn(range[3])];
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (!(count >= 2 && count < 2 ** 32)) refuse(say("lesson-fault.variant-range"));
  return written(from + pick(count) * step, step);
}

/** Gives `filling` the value of each name in turn. Throws with the line and the cause. */
function declare(lines: Declarations["lines"], draw: Draw, filling: Filling, calculate: Calculator): void {
  const { values } = filling;
  for (const [line, text] of lines) {
    const [, name = "", sign, definition = ""] = /^(\w+)\s*([:=])\s*(.+)/.exec(text) ?? [];
    if (!sign) fail(line, say("lesson-fault.variant-line"));
    if (values.has(name)) fail(line, say("lesson-fault.variant-twice", { name }));
    if (values.size === MAX_NAMES) fail(line, say("lesson-fault.variant-count", { most: MAX_NAMES }));
    const [, unknown] = [...definition.matchAll(NAME)].find(([, used = ""]) => !values.has(used)) ?? [];
    if (unknown) fail(line, say("lesson-fault.variant-unknown", { name: unknown }));
    try {
      const value =
        sign === ":"
          ? drawn(definition, (count) => draw(name, count), filling, calculate)
          : written(calculate(filling.bracketed(definition)));
      if (value.length > MAX_IN_VALUE) refuse(say("lesson-fault.variant-length", { most: MAX_IN_VALUE }));
      filling.declare(name, value);
    } catch (fault) {
      fail(line, `${name}: ${(fault as Error).cause}`);
    }
  }
}

/** The values of a variant, as far as the lesson's declarations can be read. */
export function fillingOf(source: string, draw: Draw, calculate: Calculator): Filling {
  const filling = new Filling(calculate);
  try {
    declare(declarationsOf(source)?.lines ?? [], draw, filling, calculate);
  } catch (fault) {
    if (!(fault instanceof LessonFault)) throw fault;
  }
  return filling;
}

/** The lesson that a student with this variant gets. Throws with the line and the cause. */
export function varied(source: string, variant: string | Draw, calculate: Calculator): string {
  const [declarations, filling] = [declarationsOf(source), new Filling(calculate)];
  if (!declarations) return source;
  declare(declarations.lines, typeof variant === "string" ? drawOf(variant) : variant, filling, calculate);
  return filling.markdown(declarations.rest);
}
