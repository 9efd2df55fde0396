// A lesson beside the laboratory, one step at a time, and then its ending.

import type { Token } from "marked";
import { describeScenario } from "../../pkg/patchlab";
import type { Control, Description } from "../generated/types";
import type { Glossary } from "../glossary/glossary";
import { readLink, type Viewpoint } from "../options";
import { noteProgress, progressOf } from "../storage";
import { shownValue } from "../ui/controls";
import { button, type Child, element } from "../ui/dom";
import { sentence } from "../ui/format";
import { say } from "../words";
import { COURSE, checkScenarios, courseSheet, fetchLesson, titleOf } from "./course";
import { claimsIn, type Lesson, readLesson, type Step } from "./format";
import { predictionView } from "./prediction";
import { phrase, prose, type Reader, titleView } from "./prose";
import { TaskView } from "./task";

export interface LessonHost {
  glossary: Glossary;
  /** Without a scenario the present one stays, and without a viewpoint the present view. */
  open(scenario: string | undefined, viewpoint?: Viewpoint): void;
  current(): Description;
  /** The keys and the numbers of the report to keep in view, or nothing once the lesson is closed. */
  feature(keys: string[] | undefined, paths: string[]): void;
  /** The step has changed, by the user's doing if `isTurn`. */
  moved(isTurn: boolean): void;
  complain(text: string): void;
  openFile(file: File): void;
}

/** How a lesson is entered. */
export interface Entrance {
  /** From 0. */
  step?: number | undefined;
  /** The viewpoint of a link that brings its own scenario, which then stays in place of the step's. */
  resumed?: Viewpoint | undefined;
  /** Whether the user asked for it, so that it takes the focus and a place in the history. */
  isTurn?: boolean;
}

interface Reading {
  lesson: Lesson;
  /** A built-in lesson's name, or another's address, if it has one. */
  address: string | undefined;
  source: string;
  /** Under which its progress is kept. */
  id: string;
  index: number;
}

/** The keys that a step's task frees, or else those that its prediction tries. For the method, the menus that matter. */
function keysOf({ scenario, prediction, task }: Step): string[] {
  const menus = (changes = ""): Control[] =>
    describeScenario(`${readLink(scenario).scenario}&${changes}`).controls.filter(({ key }) => key === "method");
  return (task?.change ?? [...new URLSearchParams(prediction?.trial).keys()]).flatMap((key) => {
    if (key !== "method") return key;
    const [before, after] = [menus(), menus(task?.solution ?? prediction?.trial).map(shownValue)];
    const changed = before.filter((menu) => !after.includes(shownValue(menu)));
    return (changed.length > 0 ? changed : before).map(({ meaning }) => meaning);
  });
}

/** The numbers that a step speaks of. Those of an explanation would give its answer away too early. */
function pathsOf({ text, prediction, task }: Step, isAnswered: boolean): string[] {
  const told = [text, prediction?.question, isAnswered ? prediction?.explanation : [], task?.text];
  const claims = claimsIn(told.flatMap((tokens) => tokens ?? []));
  return [...new Set([...claims, ...(task?.goal ?? [])].map(({ path }) => path))];
}

export class Lessons {
  readonly root = element("section", { class: "lesson", "aria-label": say("lesson.name"), tabindex: "-1", hidden: "" });
  readonly #host: LessonHost;
  #reading: Reading | undefined;
  #task: TaskView | undefined;
  /** Counts lessons asked for, so that a slow one does not replace a later one. */
  #requests = 0;

  constructor(host: LessonHost, signal: AbortSignal) {
    this.#host = host;
    signal.addEventListener("abort", () => this.#stop());
  }

  /** The lesson on show and its step, from 1. */
  get place(): { address: string | undefined; source: string; step: number } | undefined {
    return this.#reading && { ...this.#reading, step: this.#reading.index + 1 };
  }

  /** The content of the dialog in which a lesson is chosen. */
  sheet(chosen: () => void): Node[] {
    return courseSheet(
      (name, step) => {
        chosen();
        this.open(name, { step, isTurn: true });
      },
      (file) => {
        chosen();
        this.#host.openFile(file);
      },
    );
  }

  /** Opens a built-in lesson by its name, or any other by its address. */
  open(address: string, entrance: Entrance): void {
    this.load(() => fetchLesson(address), entrance, address);
  }

  load(source: () => Promise<string>, entrance: Entrance, address?: string): void {
    const request = ++this.#requests;
    source()
      .then((text) => request === this.#requests && this.start(text, entrance, address))
      .catch((error) => this.#host.complain(sentence(error.message)));
  }

  /** Throws if the lesson cannot be read, and then changes nothing. */
  start(source: string, entrance: Entrance = {}, address?: string): void {
    const lesson = readLesson(source);
    checkScenarios(lesson);
    const index = Math.min(entrance.step ?? 0, lesson.steps.length);
    this.#show({ lesson, address, source, id: address ?? `title:${lesson.title}`, index }, entrance);
  }

  close(isTurn = false): void {
    this.#stop();
    if (!this.#reading) return;
    this.#reading = undefined;
    this.root.hidden = true;
    this.#host.feature(undefined, []);
    this.#host.moved(isTurn);
  }

  follow(description: Description): void {
    this.#task?.follow(description);
  }

  /** A run has ended. */
  check(description: Description): void {
    this.#task?.check(description);
  }

  #stop(): void {
    this.#requests++;
    this.#task?.stop();
    this.#task = undefined;
  }

  #show(reading: Reading, { resumed, isTurn = false }: Entrance): void {
    const { lesson, index, id } = reading;
    this.#stop();
    this.#reading = reading;
    noteProgress(id, (progress) => {
      progress.step = index;
      progress.isFinished ||= index === lesson.steps.length;
    });
    // The ending stands beside the last step's picture.
    const step = lesson.steps[index];
    const { scenario, viewpoint } = readLink((step ?? (lesson.steps.at(-1) as Step)).scenario);
    const given = Object.entries(resumed ?? {}).filter(([, value]) => value !== undefined);
    this.#host.open(resumed ? undefined : scenario, { ...viewpoint, ...Object.fromEntries(given) });

    const body = element(
      "div",
      { class: "prose", tabindex: "0" },
      ...(step ? this.#stepView(reading, step, scenario) : this.#ending(reading)),
    );
    this.root.replaceChildren(this.#heading(reading), body, this.#turns(reading));
    this.root.hidden = false;
    this.#feature(reading);
    if (isTurn) this.root.focus();
    this.#host.moved(isTurn);
  }

  #feature({ lesson, index, id }: Reading, first: string[] = []): void {
    const step = lesson.steps[index];
    const paths = step ? pathsOf(step, index in progressOf(id).answers) : [];
    // One kind of error is measured at a time.
    const kindOf = (path: string | undefined): string | undefined => /^errors\.\w+/.exec(path ?? "")?.[0];
    const kind = kindOf([...first, ...paths].find(kindOf));
    this.#host.feature(
      step && keysOf(step).length > 0 ? keysOf(step) : lesson.steps.flatMap(keysOf),
      [...new Set([...paths, ...first])].filter((path) => (kindOf(path) ?? kind) === kind),
    );
  }

  #heading({ lesson, address }: Reading): HTMLElement {
    const number = COURSE.indexOf(address ?? "") + 1;
    const place =
      number > 0 ? element("span", { class: "note" }, say("lesson.place", { number, count: COURSE.length })) : "";
    const close = button("×", () => this.close(true), { "aria-label": say("lesson.close") });
    return element(
      "div",
      { class: "caption" },
      element("div", {}, place, element("h2", {}, ...titleView(lesson.title))),
      close,
    );
  }

  #stepView(reading: Reading, step: Step, scenario: string): Child[] {
    const { lesson, index, id } = reading;
    const [{ glossary }, progress, given] = [this.#host, progressOf(id), new Set([this.#host.current().query])];
    const restore = (changes: string): void => this.#host.open(`${scenario}&${changes}`);
    const tryOut = (changes: string): void => {
      given.add(describeScenario(`${scenario}&${changes}`).query);
      restore(changes);
    };
    const reader: Reader = {
      glossary,
      visit: ({ path, changes }) => {
        this.#feature(reading, [path]);
        tryOut(changes);
      },
    };
    const answered = (option: number): void => {
      noteProgress(id, ({ answers }) => Object.assign(answers, { [index]: option }));
      this.#feature(reading);
    };
    this.#task =
      step.task &&
      new TaskView(step.task, describeScenario(scenario), progress.tasks[index], {
        ...reader,
        tryOut,
        restore,
        isGiven: (query) => given.has(query),
        stands: (standing) => noteProgress(id, ({ tasks }) => Object.assign(tasks, { [index]: standing })),
      });
    const count = element(
      "span",
      { class: "note" },
      say("lesson.step", { step: index + 1, steps: lesson.steps.length }),
    );
    return [
      ...(index === 0 ? this.#opening(lesson, reader) : []),
      element("h3", {}, count, " ", ...titleView(step.title)),
      ...prose(step.text, reader),
      step.prediction ? predictionView(step.prediction, progress.answers[index], { ...reader, tryOut, answered }) : "",
      this.#task?.root ?? "",
    ];
  }

  #opening({ introduction, goal, assumes, minutes }: Lesson, reader: Reader): Child[] {
    const row = (name: string, content: Child[]): HTMLElement[] =>
      content.length > 0 ? [element("dt", {}, name), element("dd", {}, ...content)] : [];
    const line = (tokens: Token[] | undefined): Child[] => phrase(tokens ?? []);
    const rows = [
      ...row(say("lesson.goal"), line(goal)),
      ...row(say("lesson.assumes"), line(assumes)),
      ...row(say("lesson.duration"), minutes ? [say("lesson.minutes", { minutes })] : []),
    ];
    return [...prose(introduction, reader), rows.length > 0 ? element("dl", { class: "about" }, ...rows) : ""];
  }

  #ending({ lesson: { summary, steps, next }, id, address }: Reading): Child[] {
    const { tasks } = progressOf(id);
    const [done, count] = [steps.filter((_, i) => tasks[i] === "done").length, steps.filter(({ task }) => task).length];
    const title = next && titleOf(next);
    const onwards =
      next &&
      button(
        title ? say("lesson.next-named", { title }) : say("lesson.next"),
        () => this.open(next, { isTurn: true }),
        { class: "primary" },
      );
    return [
      element("h3", {}, say("lesson.summary")),
      ...prose(summary ?? [], { glossary: this.#host.glossary, visit: () => undefined }),
      count > 0
        ? element("p", { class: done === count ? "right" : "" }, say("lesson.tasks-done", { done, count }))
        : "",
      onwards || element("p", {}, say(address === COURSE.at(-1) ? "course.end" : "lesson.end")),
    ];
  }

  #turns(reading: Reading): HTMLElement {
    const { lesson, index, id } = reading;
    const turn = (label: string, to: number, attributes = {}): HTMLButtonElement => {
      const node = button(label, () => this.#show({ ...reading, index: to }, { isTurn: true }), attributes);
      node.disabled = to < 0 || to > lesson.steps.length;
      return node;
    };
    // Starting again is a new try at a task whose solution was shown.
    const restart = button(say("lesson.restart"), () => {
      noteProgress(id, ({ tasks }) => tasks[index] === "shown" && delete tasks[index]);
      this.#show(reading, {});
      this.root.focus();
    });
    restart.hidden = index === lesson.steps.length;
    const forward = turn(say(index === lesson.steps.length - 1 ? "lesson.finish" : "next"), index + 1, {
      class: "primary",
    });
    forward.hidden = restart.hidden;
    return element("div", { class: "tools" }, turn(say("back"), index - 1), restart, forward);
  }
}
