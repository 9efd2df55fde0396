// A lesson's variants: numbers that are drawn for each student, and put in place of {{name}} before the lesson is read.

import { say } from "../words";
import { fail } from "./blocks";

const MAX_NAMES = 100;
const MAX_IN_VALUE = 200;
const PLACEHOLDER = /\{\{(\w+)\}\}/g;

/** The value of a formula without variables. It throws something with a `cause` if there is none. */
export type Calculator = (formula: string) => number;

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
  const used = new Set([...source.matchAll(PLACEHOLDER)].map(([, name]) => name));
  return lines.some(([, text]) => used.has(/^\w+/.exec(text)?.[0])) ? { rest: rest.join("\n"), lines } : undefined;
}

export function hasVariants(source: string): boolean {
  return declarationsOf(source) !== undefined;
}

/** From 0 to 1, by FNV-1a and MurmurHash3's last mixing. Students' numbers rest on it, so it must never change. */
function chance(variant: string, name: string): number {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(`${variant}\n${name}`)) hash = Math.imul(hash ^ byte, 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return ((hash ^ (hash >>> 16)) >>> 0) / 2 ** 32;
}

/** Without the round-off of decimal steps. */
function written(value: number, scale = value): string {
  return String(Math.abs(value) < 1e-12 * Math.abs(scale) ? 0 : Number(value.toPrecision(12)));
}

function refuse(cause: string): never {
  throw new Error(cause, { cause });
}

/** One of `a | b | c`, or of `a to b by step`. */
function drawn(choices: string, share: number, calculate: Calculator): string {
  const range = /^(\S+) +to +(\S+)(?: +by +(\S+))?$/.exec(choices);
  if (!range) {
    const values = choices.split("|").map((value) => value.trim());
    if (values.length < 2 || values.includes("")) refuse(say("lesson-fault.variant-choices"));
    return values[Math.floor(share * values.length)] as string;
  }
  const [from, to, step] = [calculate(range[1] ?? ""), calculate(range[2] ?? ""), calculate(range[3] ?? "1")];
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (!(count >= 2 && count < 2 ** 32)) refuse(say("lesson-fault.variant-range"));
  return written(from + Math.floor(share * count) * step, step);
}

/** The lesson that a student with this variant gets. Throws with the line and the cause. */
export function varied(source: string, variant: string, calculate: Calculator): string {
  const declarations = declarationsOf(source);
  if (!declarations) return source;
  const values = new Map<string, string>();
  const fill = (text: string, wrap = (value: string): string => value): string =>
    text.replace(PLACEHOLDER, (whole, name) => (values.has(name) ? wrap(values.get(name) as string) : whole));
  for (const [line, text] of declarations.lines) {
    const [, name = "", sign, definition = ""] = /^(\w+)\s*([:=])\s*(.+)/.exec(text) ?? [];
    if (!sign) fail(line, say("lesson-fault.variant-line"));
    if (values.has(name)) fail(line, say("lesson-fault.variant-twice", { name }));
    if (values.size === MAX_NAMES) fail(line, say("lesson-fault.variant-count", { most: MAX_NAMES }));
    const [, unknown] = [...definition.matchAll(PLACEHOLDER)].find(([, used = ""]) => !values.has(used)) ?? [];
    if (unknown) fail(line, say("lesson-fault.variant-unknown", { name: unknown }));
    try {
      const value =
        sign === ":"
          ? drawn(fill(definition), chance(variant, name), calculate)
          : written(calculate(fill(definition, (value) => `(${value})`)));
      if (value.length > MAX_IN_VALUE) refuse(say("lesson-fault.variant-length", { most: MAX_IN_VALUE }));
      values.set(name, value);
    } catch (fault) {
      fail(line, `${name}: ${(fault as Error).cause}`);
    }
  }
  return fill(declarations.rest);
}
