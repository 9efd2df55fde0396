// Holds a lesson's numbers and tasks against the solver.

import type { Report } from "../generated/types";
import { claimsIn, fullGoal, holds, lookUp, readLesson, type Step, type Task } from "../lessons/format";
import { formatReading, nameReading } from "../lessons/reading";
import { type Calculator, hasVariants, varied } from "../lessons/variants";
import { readLink } from "../options";
import { say } from "../words";
import { slipsIn } from "./slips";

export interface Solver {
  solve(scenario: string, reference: boolean): Promise<Report>;
  calculate: Calculator;
}

export interface Finding {
  /** That of the step, or of the slip. */
  line: number;
  /** Whether it is a slip in the text, which the solver has no part in. */
  isSlip?: boolean;
  text: string;
  /** The first variant in which it was found, if the lesson has any. */
  variant?: string;
  /** For a number that is wrong: the link that holds it, and the solver's number. */
  number?: { link: string; right: string };
}

export interface Findings {
  findings: Finding[];
  numbers: number;
  tasks: number;
  /** How many different lessons the variants gave. */
  lessons: number;
}

type Found = Omit<Finding, "line">;
type Solve = (changes: string, paths: string[]) => Promise<Report>;

function numbersOf({ text, prediction, task }: Step): ReturnType<typeof claimsIn> {
  const options = prediction?.options.flatMap((option) => [...option.text, ...option.why]);
  const parts = [text, prediction?.question, options, prediction?.explanation, task?.text, task?.hints.flat()];
  return claimsIn(parts.flatMap((tokens) => tokens ?? []));
}

function shown(report: Report, path: string): string | undefined {
  const value = lookUp(report, path);
  if (value === undefined || typeof value === "object") return undefined;
  return typeof value === "number" ? formatReading(path, value) : String(value);
}

async function* taskFindings(task: Task, solve: Solve): AsyncGenerator<Found> {
  const goal = fullGoal(task);
  const paths = goal.map(({ path }) => path);
  for (const key of new URLSearchParams(task.solution).keys())
    if (!task.change.includes(key)) yield { text: say("check.not-freed", { key }) };
  const solved = await solve(task.solution, paths);
  for (const { path, relation, value } of goal.filter((condition) => !holds(condition, solved))) {
    const found = shown(solved, path);
    const values = { path, name: nameReading(path), goal: `${path} ${relation} ${value}`, found: found ?? "" };
    yield { text: say(found ? "check.missed" : "check.no-field", values) };
  }
  const start = await solve("", paths);
  if (goal.every((condition) => holds(condition, start))) yield { text: say("check.met-at-start") };
}

async function* stepFindings(step: Step, solve: Solve): AsyncGenerator<Found> {
  await solve("", []);
  if (step.prediction?.trial) await solve(step.prediction.trial, []);
  for (const { path, changes, text } of numbersOf(step)) {
    const right = shown(await solve(changes, [path]), path);
    const link = `[${text}](#${path}${changes && `?${changes}`})`;
    if (right === undefined) yield { text: say("check.no-field", { path }) };
    else if (right !== text)
      yield { text: say("check.number", { name: nameReading(path), text, right }), number: { link, right } };
  }
  if (step.task) yield* taskFindings(step.task, solve);
}

/** Throws if the lesson cannot be read. A step's findings are those of the first variant that has any. */
export async function checkLesson(source: string, variants: string[], solver: Solver): Promise<Findings> {
  const texts = new Map(variants.toReversed().map((variant) => [varied(source, variant, solver.calculate), variant]));
  const reports = new Map<string, Promise<Report>>();
  const all: Findings = { findings: [], numbers: 0, tasks: 0, lessons: texts.size };
  /** By the line of each step, its scenario in each variant. */
  const scenarios = new Map<number, Set<string>>();
  for (const [text, variant] of [...texts].sort(([, a], [, b]) => variants.indexOf(a) - variants.indexOf(b))) {
    const { steps } = readLesson(text);
    all.numbers = steps.flatMap(numbersOf).length;
    all.tasks = steps.filter(({ task }) => task).length;
    for (const step of steps) {
      const { line } = step;
      scenarios.set(line, (scenarios.get(line) ?? new Set()).add(step.scenario));
      if (all.findings.some((finding) => finding.line === line)) continue;
      const solve: Solve = (changes, paths) => {
        const [query, reference] = [
          `${readLink(step.scenario).scenario}&${changes}`,
          paths.some((path) => path.includes("reference")),
        ];
        const key = `${reference} ${query}`;
        if (!reports.has(key)) reports.set(key, solver.solve(query, reference));
        return reports.get(key) as Promise<Report>;
      };
      const note = (found: Found): number =>
        all.findings.push({ ...found, line, ...(hasVariants(source) && { variant }) });
      try {
        for await (const found of stepFindings(step, solve)) note(found);
      } catch (error) {
        // A check that was stopped has no message.
        if (!(error as Error).message) throw error;
        note({ text: `${(error as Error).message}.` });
      }
    }
  }
  // No one number is right for a scenario that differs between students.
  for (const finding of all.findings.filter(({ line, number }) => number && (scenarios.get(line)?.size ?? 0) > 1)) {
    delete finding.number;
    finding.text += ` ${say("check.varies")}`;
  }
  const slips = slipsIn(source, [...texts.keys()][0] ?? source);
  all.findings.push(...slips.map((slip) => ({ ...slip, isSlip: true })));
  all.findings.sort((a, b) => a.line - b.line);
  return all;
}
