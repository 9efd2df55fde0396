// A lesson beside the laboratory, one step at a time, and then its ending.

import { calculate, describeScenario } from "../../pkg/patchlab";
import type { Control, Description } from "../generated/types";
import type { Glossary } from "../glossary/glossary";
import { answersForm } from "../homework/answers";
import { readLink, type Viewpoint } from "../options";
import type { LessonEvent } from "../public";
import { inBrowser, type Records, singleRecord } from "../storage";
import { shownValue } from "../ui/controls";
import { button, type Child, element } from "../ui/dom";
import { sentence } from "../ui/format";
import { moreButton } from "../ui/overflow";
import { say } from "../words";
import { COURSE, checkScenarios, fetchLesson } from "./course";
import { claimsIn, type Lesson, readLesson, type Step } from "./format";
import { Journal } from "./journal";
import { isPacked } from "./packing";
import { leftOpen, onwards, opening, summary } from "./pages";
import { predictionView } from "./prediction";
import { prose, type Reader, titleView } from "./prose";
import { TaskView } from "./task";
import { hasVariants, varied } from "./variants";

export interface LessonHost {
  glossary: Glossary;
  /** Without a scenario the present one stays, and without a viewpoint the present view. */
  open(scenario: string | undefined, viewpoint?: Viewpoint): void;
  current(): Description;
  /**
   * The keys and the numbers of the report to keep in view, or nothing once the lesson is closed.
   * During a task, only the keys in `free` may change.
   */
  feature(keys: string[] | undefined, paths: string[], free?: string[]): void;
  /** The step has changed, by the user's doing if `isTurn`. */
  moved(isTurn: boolean): void;
  complain(text: string): void;
  tell(event: LessonEvent): void;
  /** A lesson takes the place of the one that is being written. */
  displaced(): void;
  /** The lesson that is being written was turned to the step at this line. */
  draftTurned(line: number): void;
  /** The address of the page to which a sheet of answers links. */
  page: string | undefined;
  /** A learning platform that keeps the progress. Its lesson cannot be left. */
  platform: Records | undefined;
}

/** How a lesson is entered. */
export interface Entrance {
  /** From 0. */
  step?: number | undefined;
  /** The viewpoint of a link that brings its own scenario, which then stays in place of the step's. */
  resumed?: Viewpoint | undefined;
  /** Whether the user asked for it, so that it takes the focus and a place in the history. */
  isTurn?: boolean;
  /** Whether the step starts from its own scenario even if its task is done. */
  isAfresh?: boolean;
}

/** A lesson and its step. */
export interface Place {
  /** A built-in lesson's name, or another's address, if it has one. */
  address: string | undefined;
  source: string;
  title: string;
  variant: string | undefined;
  /** From 1. */
  step: number;
}

interface Reading {
  address: string | undefined;
  source: string;
  journal: Journal;
  index: number;
  /** Whether it is being written, and so is neither recorded nor closed. */
  isDraft?: boolean;
}

/** Any other lesson may have been set as homework. */
function isBuiltIn(address: string | undefined): boolean {
  return COURSE.includes(address ?? "");
}

/** Throws if the lesson cannot be read. */
function read(source: string, variant: string): Lesson {
  const lesson = readLesson(varied(source, variant, calculate));
  checkScenarios(lesson);
  return lesson;
}

/** The variant of a student who was given none. It is drawn once. */
function ownVariant(records: Records, id: string): string {
  const progress = records.read(id);
  progress.variant ??= String(Math.floor(1e5 + 9e5 * Math.random()));
  records.write(id, progress);
  return progress.variant;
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
  /** What chooses the numbers of a lesson with variants, if the student was given anything. */
  variant: string | undefined;

  constructor(host: LessonHost, signal: AbortSignal) {
    this.#host = host;
    signal.addEventListener("abort", () => this.#stop());
  }

  get place(): Place | undefined {
    if (!this.#reading) return undefined;
    const { address, source, journal, index } = this.#reading;
    return { address, source, title: journal.lesson.title, variant: journal.variant, step: index + 1 };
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
    const records = this.#host.platform ?? inBrowser;
    const { title } = readLesson(varied(source, "", calculate));
    const id = address === undefined || isPacked(address) ? `title:${title}` : address;
    const variant = hasVariants(source) ? (this.variant ?? ownVariant(records, id)) : undefined;
    const journal = new Journal(read(source, variant ?? ""), id, variant, records, this.#host.tell);
    const index = Math.min(entrance.step ?? 0, journal.lesson.steps.length);
    this.#host.displaced();
    this.#show({ address, source, journal, index }, entrance);
  }

  /** Shows the step that holds this line of a lesson that is being written. Throws if that cannot be read. */
  preview(source: string, variant: string, line: number): void {
    const [lesson, shown] = [read(source, variant), this.#reading];
    const index = Math.max(
      0,
      lesson.steps.findLastIndex((step) => step.line <= line),
    );
    const isSameStep = shown?.isDraft === true && shown.index === index;
    if (isSameStep && shown.source === source && (shown.journal.variant ?? variant) === variant) return;
    const journal = new Journal(lesson, "", hasVariants(source) ? variant : undefined, singleRecord(), () => undefined);
    // While only the words change, the figure stays as the writer has set it.
    const stays = isSameStep && shown.journal.lesson.steps[index]?.scenario === lesson.steps[index]?.scenario;
    const scrolled = isSameStep ? this.root.querySelector(".prose")?.scrollTop : 0;
    this.#show({ address: undefined, source, journal, index, isDraft: true }, {}, stays);
    this.root.querySelector(".prose")?.scrollTo(0, scrolled ?? 0);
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

  #show(reading: Reading, { resumed, isTurn = false, isAfresh = false }: Entrance, keepsFigure = false): void {
    const { journal, index } = reading;
    const { lesson } = journal;
    this.#stop();
    this.#reading = reading;
    // The ending stands beside the last step's picture.
    const step = lesson.steps[index];
    const { scenario, viewpoint } = readLink((step ?? (lesson.steps.at(-1) as Step)).scenario);
    const given = Object.entries(resumed ?? {}).filter(([, value]) => value !== undefined);
    // Homework that is done shows the student's own answer.
    const { tasks, work } = journal.progress;
    const answer = !isAfresh && this.#isHomework(reading) && tasks[index] === "done" ? work[index] : undefined;
    const start = answer ? `${scenario}&${answer}` : scenario;
    if (!keepsFigure) this.#host.open(resumed ? undefined : start, { ...viewpoint, ...Object.fromEntries(given) });

    const body = element(
      "div",
      { class: "prose", tabindex: "0" },
      ...(step ? this.#stepView(reading, step, scenario) : this.#ending(reading)),
    );
    this.root.replaceChildren(this.#heading(reading), body, moreButton(body), this.#turns(reading));
    this.root.hidden = false;
    this.#feature(reading);
    if (isTurn) this.root.focus();
    this.#host.moved(isTurn);
    if (isTurn && reading.isDraft && step) this.#host.draftTurned(step.line);
    journal.turn(index);
  }

  #feature({ journal: { lesson, progress }, index, isDraft }: Reading, first: string[] = []): void {
    const step = lesson.steps[index];
    // The ending keeps the last step's numbers, as it does its picture.
    const last = Math.min(index, lesson.steps.length - 1);
    const paths = pathsOf(lesson.steps[last] as Step, last in progress.answers);
    // One kind of error is measured at a time.
    const kindOf = (path: string | undefined): string | undefined => /^errors\.\w+/.exec(path ?? "")?.[0];
    const kind = kindOf([...first, ...paths].find(kindOf));
    const keys = step && keysOf(step).length > 0 ? keysOf(step) : lesson.steps.flatMap(keysOf);
    this.#host.feature(
      // A writer needs the usual controls.
      isDraft ? [] : keys,
      [...new Set([...paths, ...first])].filter((path) => (kindOf(path) ?? kind) === kind),
      isDraft ? undefined : step?.task?.change,
    );
  }

  #heading({ journal: { lesson }, address, isDraft }: Reading): HTMLElement {
    const number = COURSE.indexOf(address ?? "") + 1;
    const place =
      number > 0 ? element("span", { class: "note" }, say("lesson.place", { number, count: COURSE.length })) : "";
    const close = button("×", () => this.close(true), { "aria-label": say("lesson.close") });
    close.hidden = isDraft === true || this.#host.platform !== undefined;
    return element(
      "div",
      { class: "caption" },
      element("div", {}, place, element("h2", {}, ...titleView(lesson.title))),
      close,
    );
  }

  #stepView(reading: Reading, step: Step, scenario: string): Child[] {
    const { journal, index } = reading;
    const [{ lesson, progress }, { glossary, platform }] = [journal, this.#host];
    const [given, isScored] = [new Set([this.#host.current().query]), platform !== undefined];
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
      journal.answer(index, option);
      this.#feature(reading);
    };
    this.#task =
      step.task &&
      new TaskView(step.task, describeScenario(scenario), {
        ...reader,
        tryOut,
        restore,
        isGiven: (query) => given.has(query),
        isScored,
        journal,
        index,
      });
    const count = element(
      "span",
      { class: "note" },
      say("lesson.step", { step: index + 1, steps: lesson.steps.length }),
    );
    const isHomework = this.#isHomework(reading);
    const asker = { ...reader, tryOut, answered, isScored: isHomework };
    return [
      ...(index === 0 ? opening(journal, isHomework, reader) : []),
      element("h3", {}, count, " ", ...titleView(step.title)),
      ...prose(step.text, reader),
      step.prediction ? predictionView(step.prediction, progress.answers[index], asker) : "",
      this.#task?.root ?? "",
    ];
  }

  #isHomework({ address }: Reading): boolean {
    return this.#host.platform !== undefined || !isBuiltIn(address);
  }

  #ending(reading: Reading): Child[] {
    const [{ journal, address }, { glossary, platform, page }] = [reading, this.#host];
    return [
      ...summary(journal, this.#isHomework(reading), { glossary, visit: () => undefined }),
      leftOpen(journal, (index) => this.#show({ ...reading, index }, { isTurn: true })),
      onwards(platform ? undefined : journal.lesson.next, address, (next) => this.open(next, { isTurn: true })),
      journal.score.possible > 0 ? answersForm(journal, page, !platform && !isBuiltIn(address)) : "",
    ];
  }

  #turns(reading: Reading): HTMLElement {
    const { journal, index } = reading;
    const { lesson } = journal;
    const turn = (label: string, to: number, attributes = {}): HTMLButtonElement => {
      // The ending leaves the student's last work in view.
      const show = (): void => this.#show({ ...reading, index: to }, { isTurn: true }, to === lesson.steps.length);
      const node = button(label, show, attributes);
      node.disabled = to < 0 || to > lesson.steps.length;
      return node;
    };
    const restart = button(say("lesson.restart"), () => {
      journal.retry(index);
      this.#show(reading, { isAfresh: true });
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
