// Reads a lesson from Markdown. docs/lessons.md describes the format.

import { Marked, type Token, type TokenizerExtension } from "marked";

export const MOST_CHARACTERS = 200_000;

export interface Condition {
  /** Into the report, such as errors.exact.h1. */
  path: string;
  relation: "<" | "<=" | ">" | ">=" | "=";
  value: string;
}

export interface Prediction {
  question: Token[];
  options: { text: Token[]; isRight: boolean }[];
  explanation: Token[];
}

export interface Task {
  text: Token[];
  goal: Condition[];
  /** The keys that may differ from the step's scenario. */
  change: string[];
  /** Keys and values that meet the goal, as a query. */
  solution: string;
}

export interface Step {
  title: string;
  line: number;
  /** A query, which may hold the options of a viewpoint too. */
  scenario: string;
  text: Token[];
  prediction?: Prediction;
  task?: Task;
}

export interface Lesson {
  title: string;
  introduction: Token[];
  steps: Step[];
}

const maths: TokenizerExtension = {
  name: "maths",
  level: "inline",
  start: (source) => source.indexOf("$"),
  tokenizer(source) {
    const match = /^\$\$([^$]+)\$\$|^\$(?!\s)([^$]*[^$\s])\$/.exec(source);
    return match
      ? { type: "maths", raw: match[0], text: match[1] ?? match[2], isDisplay: match[1] !== undefined }
      : undefined;
  },
};

const markdown = new Marked({ extensions: [maths] });

function fail(line: number, cause: string): never {
  throw new Error(`line ${line} of the lesson: ${cause}`);
}

function readPrediction(source: string, line: number): Prediction {
  const lines = source.split("\n");
  const options = lines.map((text) => /^\s*[-*] \[([ xX])\] (.+)/.exec(text));
  const [first, last] = [options.findIndex(Boolean), options.findLastIndex(Boolean)];
  const read = options.flatMap((match) =>
    match ? [{ text: markdown.lexer(match[2] ?? ""), isRight: match[1] !== " " }] : [],
  );
  if (read.length < 2 || !read.some(({ isRight }) => isRight)) {
    fail(line, "a prediction needs two or more options like “- [ ] slower”, with the right one marked “- [x]”");
  }
  const [question, explanation] = [lines.slice(0, first), lines.slice(last + 1)].map((part) =>
    markdown.lexer(part.join("\n")),
  );
  return { question: question ?? [], options: read, explanation: explanation ?? [] };
}

function readTask(source: string, line: number): Task {
  const fields = new Map<string, string>();
  const prose = source.split("\n").filter((text) => {
    const match = /^\s*(goal|change|solution)\s*:(.*)/i.exec(text);
    if (match) fields.set(match[1]?.toLowerCase() ?? "", match[2]?.trim() ?? "");
    return !match;
  });
  const field = (name: string): string => fields.get(name) || fail(line, `a task needs a line that begins “${name}:”`);
  const goal = field("goal")
    .split(/\s+and\s+/)
    .map((text): Condition => {
      const [, path, relation, value] = /^([\w.]+)\s*(<=|>=|<|>|=)\s*(\S+)$/.exec(text.replaceAll("−", "-")) ?? [];
      if (!path || !value || (relation !== "=" && !Number.isFinite(Number(value)))) {
        fail(
          line,
          `“${text.slice(0, 60)}” is no goal; write one like “errors.exact.h1 < 0.1”, with “and” between several`,
        );
      }
      return { path, relation: relation as Condition["relation"], value };
    });
  return {
    text: markdown.lexer(prose.join("\n")),
    goal,
    change: field("change").split(/[\s,]+/),
    solution: field("solution"),
  };
}

/** Takes away an indentation that all lines share, as they do inside a page's markup. */
function dedent(text: string): string {
  const depth = (text.match(/^[ \t]*(?=\S)/gm) ?? []).reduce((least, indent) => Math.min(least, indent.length), 999);
  return text.replace(new RegExp(`^[ \\t]{${depth}}`, "gm"), "");
}

export function readLesson(source: string): Lesson {
  if (source.length > MOST_CHARACTERS)
    throw new Error(`the lesson is too long; use at most ${MOST_CHARACTERS} characters`);
  const lesson: Lesson = { title: "", introduction: [], steps: [] };
  let line = 1;
  for (const token of markdown.lexer(
    dedent(
      source
        .replace(/^\uFEFF/, "")
        .replace(/\r\n?/g, "\n")
        .replaceAll("\u00a0", " "),
    ),
  )) {
    const step = lesson.steps.at(-1);
    const block: string | undefined = token.type === "code" ? token.lang?.trim().toLowerCase() : undefined;
    if (token.type === "heading" && token.depth === 1 && !lesson.title) {
      lesson.title = token.text;
    } else if (token.type === "heading" && token.depth === 2) {
      lesson.steps.push({ title: token.text, line, scenario: "", text: [] });
    } else if (token.type === "code" && block && ["scenario", "predict", "task"].includes(block)) {
      if (!step) fail(line, `a ${block} block belongs in a step, after a heading like “## First step”`);
      if ({ scenario: step.scenario, predict: step.prediction, task: step.task }[block])
        fail(line, `a step has only one ${block} block`);
      if (block === "scenario")
        step.scenario = String(token.text)
          .trim()
          .split(/\s*\n\s*/)
          .join("&");
      else if (block === "predict") step.prediction = readPrediction(token.text, line);
      else step.task = readTask(token.text, line);
    } else {
      (step?.text ?? lesson.introduction).push(token);
    }
    line += token.raw.split("\n").length - 1;
  }
  if (!lesson.title) fail(1, "a lesson begins with a title like “# Why a patch”");
  if (lesson.steps.length === 0) fail(line, "a lesson needs a step, which begins with a heading like “## First step”");
  for (const step of lesson.steps) if (!step.scenario) fail(step.line, "this step has no scenario block");
  return lesson;
}

/** The value at a path such as errors.exact.h1. */
export function lookUp(report: object, path: string): unknown {
  const own = (value: unknown, name: string): unknown =>
    typeof value === "object" && value !== null && Object.hasOwn(value, name) ? Reflect.get(value, name) : undefined;
  return path.split(".").reduce(own, report);
}

export function holds({ path, relation, value }: Condition, report: object): boolean {
  const found = lookUp(report, path);
  if (relation === "=") return String(found) === value;
  const [x, bound] = [typeof found === "number" ? found : Number.NaN, Number(value)];
  return { "<": x < bound, "<=": x <= bound, ">": x > bound, ">=": x >= bound }[relation];
}

/** A run that did not converge meets no goal, unless the goal is about that. */
export function fullGoal({ goal }: Task): Condition[] {
  const isAboutOutcome = goal.some(({ path }) => path === "outcome" || path === "converged");
  return isAboutOutcome ? goal : [...goal, { path: "outcome", relation: "=", value: "converged" }];
}
