// A lesson beside the laboratory, one step at a time, and then its ending.

import { batch } from "@preact/signals-core";
import { calculate, describeScenario } from "../../../pkg/patchlab";
import { Client, solverOf } from "../../engine/client";
import type { Figure } from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import { handInForm } from "../../homework/hand-in";
import type { LessonEvent } from "../../public";
import { readLink } from "../../state/links";
import { subscribe } from "../../state/signals";
import type { Store } from "../../state/store";
import type { Viewpoint } from "../../state/viewpoint";
import { inBrowser } from "../../storage";
import type { Context } from "../../ui/common/context";
import { button, type Child, element } from "../../ui/common/dom";
import { moreButton } from "../../ui/common/overflow";
import { mount } from "../../ui/common/templates";
import { enlargeButton } from "../../ui/layout/enlarging";
import { say, sentence } from "../../words";
import { illustrationOf, withBounds } from "../bounds";
import { COURSE, chapterOf, fetchLesson, placesOf } from "../course";
import { controlsBeside, pathsOf } from "../featured";
import type { Step } from "../format/lesson";
import type { Draw } from "../format/variants";
import { enrol, lessonFor } from "../marks/enrol";
import { Journal } from "../marks/journal";
import { Assignment } from "../marks/judge";
import { JudgeQueue } from "../marks/judge-queue";
import { NumberJudge } from "../marks/number-judge";
import { inMemory, type ProgressStore } from "../marks/progress";
import { questionsOf } from "../marks/questions";
import { afreshOffer, opening as introduction, onwards, tally } from "./pages";
import { predictionView } from "./prediction";
import { prose, type Reader, titleView } from "./prose";
import { typedAnswersView, worthNote } from "./questions";
import { TaskView } from "./task";
import { theoremView } from "./theorem";

export interface LessonHost {
  /** The step has changed, by the user's doing if `isByUser`. */
  moved(isByUser: boolean): void;
  tell(event: LessonEvent): void;
  /** A lesson takes the place of the one that is being written. */
  displaced(): void;
  /** The lesson that is being written was turned to the step at this line. */
  draftTurned(line: number): void;
  /** The address of the page to which a sheet of answers links. */
  page: string | undefined;
  /** A learning platform that keeps the progress. Its lesson cannot be left. */
  platform: ProgressStore | undefined;
}

/** How a lesson is entered. */
export interface OpeningOptions {
  /** From 0. Without one, a platform's lesson opens where the student left it. */
  step?: number | undefined;
  /** The viewpoint of a link that brings its own scenario, which then stays in place of the step's. */
  resumed?: Viewpoint | undefined;
  /** Whether the user asked for it, so that it takes the focus and a place in the history. */
  isByUser?: boolean;
  /** Whether the step starts from its own scenario even if its task is done. */
  isAfresh?: boolean;
  /** Whether the user has come from another lesson, which the option `variant` was meant for. */
  isVariantInherited?: boolean;
}

/** A lesson and its step. */
export interface LessonPosition {
  /** A built-in lesson's name, or another's address, if it has one. */
  address: string | undefined;
  source: string;
  title: string;
  variant: string | undefined;
  /** From 1. */
  step: number;
  /** The viewpoint with which the step opens. */
  viewpoint: Viewpoint;
  isDraft: boolean;
}

interface Reading {
  address: string | undefined;
  source: string;
  journal: Journal;
  index: number;
  /** Whether it is being written, and so is neither recorded nor closed. */
  isDraft?: boolean;
}

/** The scenario and the viewpoint of a step. The ending stands beside the last step's picture. */
function figureOf({ journal: { lesson }, index }: Reading): ReturnType<typeof readLink> {
  return readLink((lesson.steps[index] ?? (lesson.steps.at(-1) as Step)).scenario);
}

/** A theorem's bounds hold for its own scenario, and are drawn for no other. */
function boundedFigure(steps: Step[], figure: Figure, study: string, query: string): Figure {
  const bounds = steps.flatMap((step) => {
    if (!step.theorem?.bounds.length) return [];
    const { scenario, viewpoint } = illustrationOf(step);
    return viewpoint.study === study && describeScenario(scenario).query === query ? step.theorem.bounds : [];
  });
  return { ...figure, chart: withBounds(figure.chart, bounds, calculate) };
}

/** Any other lesson may have been set as homework. */
function isBuiltIn(address: string | undefined): boolean {
  return COURSE.includes(address ?? "");
}

export class Lessons {
  readonly root = element("section", { class: "lesson", "aria-label": say("lesson.name"), tabindex: "-1", hidden: "" });
  readonly #store: Store;
  readonly #glossary: Glossary;
  readonly #host: LessonHost;
  readonly #queue: JudgeQueue;
  readonly #numbers: NumberJudge;
  /** The ending's points, which change if an answer is still being judged. */
  readonly #tally = element("div", { role: "status" });
  readonly #enlarge = element("span", { class: "enlarger" });
  /** Says that the figure shows another method than the step speaks of. A task says so itself. */
  readonly #elsewhere = element("p", { class: "elsewhere", role: "status" }, say("lesson.elsewhere"));
  /** The methods that the step has shown, unless it has a task or lets the student choose the method. */
  #methods: Set<string> | undefined;
  #reading: Reading | undefined;
  #task: TaskView | undefined;
  /** Counts lessons asked for, so that a slow one does not replace a later one. */
  #requests = 0;
  /** What chooses the numbers of a lesson with variants, if the student was given anything. */
  variant: string | undefined;

  constructor({ store, glossary, lifetime }: Context, host: LessonHost) {
    this.#store = store;
    this.#glossary = glossary;
    this.#host = host;
    mount(enlargeButton(store, "lesson", say("lesson.name")), this.#enlarge, lifetime);
    const [client, numbersClient] = [new Client(), new Client()];
    this.#queue = new JudgeQueue({
      solve: solverOf(client),
      idle: () => client.stop(),
      judged: (attempt, result) => {
        this.#task?.showJudged(attempt, result);
        this.#showTally();
      },
    });
    this.#numbers = new NumberJudge(solverOf(numbersClient), () => {
      numbersClient.stop();
      this.#showTally();
    });
    subscribe(store.description, () => this.#followScenario(), lifetime);
    subscribe(store.run.endedQuery, () => this.#followScenario(), lifetime);
    lifetime.addEventListener("abort", () => {
      this.#leaveStep();
      this.#queue.stop();
      numbersClient.stop();
    });
  }

  get place(): LessonPosition | undefined {
    if (!this.#reading) return undefined;
    const { address, source, journal, index, isDraft = false } = this.#reading;
    const [{ title }, { viewpoint }] = [journal.lesson, figureOf(this.#reading)];
    return { address, source, title, variant: journal.variant, step: index + 1, viewpoint, isDraft };
  }

  /** Opens a built-in lesson by its name, or any other by the first of these addresses at which there is one. */
  open(addresses: string[], opening: OpeningOptions): void {
    const fetchFirst = ([address = "", ...others]: string[]): Promise<[string, string]> =>
      fetchLesson(address).then(
        (source) => [source, address],
        (error) => (others.length > 0 ? fetchFirst(others).catch(() => Promise.reject(error)) : Promise.reject(error)),
      );
    this.load(fetchFirst(addresses), opening);
  }

  /** The user hears of it if the lesson does not come or cannot be read. */
  load(lesson: Promise<[source: string, address?: string | undefined]>, opening: OpeningOptions): void {
    const request = ++this.#requests;
    lesson
      .then(([source, address]) => request === this.#requests && this.start(source, opening, address))
      .catch((error) => this.#store.messages.complain(sentence(error.message)));
  }

  /** Throws if the lesson cannot be read, and then changes nothing. */
  start(source: string, opening: OpeningOptions = {}, address?: string): void {
    const [{ platform, tell }, { isVariantInherited }] = [this.#host, opening];
    const origin = { address, isBuiltIn: isBuiltIn(address), variant: this.variant, isVariantInherited };
    const journal = new Journal(enrol(source, origin, platform ?? inBrowser), platform ?? inBrowser, tell);
    const index = Math.min(opening.step ?? (platform ? journal.lastStep : 0), journal.lesson.steps.length);
    this.#host.displaced();
    this.#queue.resume(journal);
    this.#numbers.resume(journal);
    this.#show({ address, source, journal, index }, opening);
  }

  /**
   * Shows the step that holds this line of a lesson that is being written, in the variant with this `draw` and `label`.
   * Throws if that cannot be read.
   */
  preview(source: string, { draw, label }: { draw: Draw; label: string }, line: number): void {
    const [lesson, shown, variant] = [lessonFor(source, draw), this.#reading, label || undefined];
    const index = Math.max(
      0,
      lesson.steps.findLastIndex((step) => step.line <= line),
    );
    const isSameStep = shown?.isDraft === true && shown.index === index;
    if (isSameStep && shown.source === source && shown.journal.variant === variant) return;
    const enrolment = { lesson, name: "", variant, questions: questionsOf(lesson, ""), visit: "" };
    const journal = new Journal(enrolment, inMemory(), () => undefined);
    // While only the words change, the figure stays as the writer has set it.
    const stays = isSameStep && shown.journal.lesson.steps[index]?.scenario === lesson.steps[index]?.scenario;
    const scrolled = isSameStep ? this.root.querySelector(".prose")?.scrollTop : 0;
    this.#show({ address: undefined, source, journal, index, isDraft: true }, {}, stays);
    this.root.querySelector(".prose")?.scrollTo(0, scrolled ?? 0);
  }

  close(isByUser = false): void {
    this.#leaveStep();
    if (!this.#reading) return;
    this.#reading = undefined;
    this.root.hidden = true;
    const { enlarged } = this.#store.screen;
    if (enlarged.value === "lesson") enlarged.value = undefined;
    this.#store.lesson.value = undefined;
    this.#host.moved(isByUser);
  }

  /** Has the task judge the current scenario. One that the student has not set up is judged once its run has ended. */
  #followScenario(): void {
    const { description, run } = this.#store;
    this.#task?.follow(description.value);
    this.#elsewhere.hidden = this.#methods?.has(description.value.method) ?? true;
    if (run.endedQuery.value === description.value.query) this.#queue.ended(description.value.query);
  }

  #leaveStep(): void {
    this.#requests++;
    this.#queue.leave();
    this.#task = this.#methods = undefined;
  }

  #show(reading: Reading, { resumed, isByUser = false, isAfresh = false }: OpeningOptions, keepsFigure = false): void {
    const { journal, index } = reading;
    this.#leaveStep();
    this.#reading = reading;
    const [step, { scenario, viewpoint }] = [journal.lesson.steps[index], figureOf(reading)];
    // Homework that is done shows the student's own answer.
    const [assignment, { standing, work }] = [step?.task && new Assignment(step, step.task), journal.task(index)];
    const showsWork = !isAfresh && this.#isHomework(reading) && standing === "done" && work;
    const start = assignment && showsWork ? assignment.replay(work).query : scenario;
    batch(() => {
      this.#feature(reading, assignment);
      if (keepsFigure) return;
      if (resumed) this.#store.replaceViewpoint({ ...viewpoint, ...resumed });
      else this.#store.open(start, viewpoint);
    });

    const body = element(
      "div",
      { class: "prose", tabindex: "0" },
      ...(step ? this.#stepView(reading, step, assignment) : this.#ending(reading)),
    );
    this.root.replaceChildren(this.#heading(reading), body, moreButton(body), this.#turns(reading));
    this.root.hidden = false;
    this.#followScenario();
    if (isByUser) {
      this.root.focus();
      // On a phone the button that turned the page is far below the new step's beginning.
      this.root.firstElementChild?.scrollIntoView({ block: "nearest" });
    }
    this.#host.moved(isByUser);
    if (isByUser && reading.isDraft && step) this.#host.draftTurned(step.line);
    journal.enterStep(index);
  }

  /** Tells the store which controls and numbers to keep in view. The numbers at the paths `first` choose the kind of error. */
  #feature(reading: Reading, assignment: Assignment | undefined, first: string[] = []): void {
    const [{ journal, index, isDraft }, { scenario, viewpoint }] = [reading, figureOf(reading)];
    const { lesson } = journal;
    const step = lesson.steps[index];
    // The ending keeps the last step's numbers, as it does its picture.
    const last = Math.min(index, lesson.steps.length - 1);
    const paths = pathsOf(lesson.steps[last] as Step, journal.choices(last).first !== undefined);
    // One kind of error is measured at a time.
    const kindOf = (path: string | undefined): string | undefined => /^errors\.(\w+)/.exec(path ?? "")?.[1];
    const kind = kindOf([...first, ...paths].find(kindOf));
    this.#store.lesson.value = {
      start: { query: scenario, viewpoint },
      // A writer needs the usual controls.
      controls: isDraft ? undefined : controlsBeside(lesson.steps, step),
      paths: [...new Set([...paths, ...first])].filter((path) => (kindOf(path) ?? kind) === kind),
      errorKind: kind,
      hasTask: assignment !== undefined,
      rules: isDraft ? undefined : assignment,
      withBounds: (figure, study, query) => boundedFigure(lesson.steps, figure, study, query),
    };
  }

  #heading({ journal: { lesson }, address, isDraft }: Reading): HTMLElement {
    const number = COURSE.indexOf(address ?? "") + 1;
    const where = [say("lesson.place", { number, count: COURSE.length }), chapterOf(address ?? "")];
    const place = number > 0 ? element("span", { class: "note" }, where.join(" · ")) : "";
    const close = button("×", () => this.close(true), { "aria-label": say("lesson.close") });
    close.hidden = isDraft === true || this.#host.platform !== undefined;
    return element(
      "div",
      { class: "caption" },
      element("div", {}, place, element("h2", {}, ...titleView(lesson.title))),
      this.#enlarge,
      close,
    );
  }

  #stepView(reading: Reading, step: Step, assignment: Assignment | undefined): Child[] {
    const [{ journal, index }, store, glossary] = [reading, this.#store, this.#glossary];
    const isLocked = (key: string): boolean => store.locks.has(key);
    const [given, isScored] = [new Set([store.query.value]), this.#isHomework(reading)];
    const restore = (scenario: string): void => store.open(scenario);
    const methods = new Set([describeScenario(readLink(step.scenario).scenario).method]);
    const choosesMethod = /\bmethod=/.test(step.prediction?.trial ?? "") || step.answers?.length;
    this.#methods = assignment || choosesMethod || reading.isDraft ? undefined : methods;
    const noteGiven = (scenario: string): void => {
      const { query, method } = describeScenario(scenario);
      given.add(query);
      methods.add(method);
    };
    const give = (scenario: string): void => {
      noteGiven(scenario);
      restore(scenario);
    };
    const tryOut = (changes: string): void => give(`${readLink(step.scenario).scenario}&${changes}`);
    const reader: Reader = {
      glossary,
      visit: ({ path, changes }) =>
        batch(() => {
          this.#feature(reading, assignment, [path]);
          store.look({ errors: undefined });
          tryOut(changes);
        }),
    };
    const answered = (option: number): void => {
      journal.answer(index, option);
      this.#feature(reading, assignment);
    };
    const isGiven = (scenario: string): boolean => given.has(scenario);
    const taskHost = { ...reader, give, restore, isGiven, isLocked, isScored, journal, queue: this.#queue, index };
    this.#task = assignment && new TaskView(assignment, taskHost);
    const place = say("lesson.step", { step: index + 1, steps: journal.lesson.steps.length });
    const worth = worthNote(journal, "prediction", index);
    const asker = { ...reader, tryOut, answered, isScored, worth, choices: () => journal.choices(index) };
    const judge = this.#numbers.judge.bind(this.#numbers, journal);
    return [
      ...(index === 0 ? introduction(journal, isScored, reader) : []),
      element("h3", {}, element("span", { class: "note" }, place), " ", ...titleView(step.title, step.macros)),
      this.#elsewhere,
      ...prose(step.text, reader),
      step.prediction ? predictionView(step.prediction, asker) : "",
      this.#task?.root ?? "",
      ...typedAnswersView(index, store, { ...reader, journal, judge, isDraft: reading.isDraft === true }),
      theoremView(step, reader, () => {
        noteGiven(illustrationOf(step).scenario);
        this.#illustrate(step);
      }),
      index === 0 ? this.#afreshOffer(reading) : "",
    ];
  }

  #illustrate(step: Step): void {
    const { scenario, viewpoint } = illustrationOf(step);
    this.#store.open(scenario, viewpoint);
  }

  #isHomework({ address }: Reading): boolean {
    return this.#host.platform !== undefined || !isBuiltIn(address);
  }

  #afreshOffer(reading: Reading): Child {
    if (!reading.journal.hasProgress) return "";
    return afreshOffer(this.#isHomework(reading), () => {
      this.#queue.stop();
      reading.journal.startAfresh();
      this.#show({ ...reading, index: 0 }, { isByUser: true });
    });
  }

  #showTally(): void {
    const reading = this.#reading;
    if (!reading || reading.index < reading.journal.lesson.steps.length) return;
    const turn = (index: number): void => this.#show({ ...reading, index }, { isByUser: true });
    const busy = element("p", {}, say("lesson.judging"));
    this.#tally.replaceChildren(
      ...(this.#queue.isBusy || this.#numbers.isBusy
        ? [busy]
        : tally(reading.journal, this.#isHomework(reading), turn)),
    );
  }

  #ending(reading: Reading): Child[] {
    const [{ journal, address }, { platform, page }] = [reading, this.#host];
    const { summary = [], next } = journal.lesson;
    const goOn = (next: string): void =>
      this.open(placesOf(next, address), { isByUser: true, isVariantInherited: true });
    const settled = (): Promise<unknown> => Promise.all([this.#queue.settled(), this.#numbers.settled()]);
    // A platform gets only the beginning of a written answer.
    const expectsSheet = platform ? journal.pointsToMark > 0 : !isBuiltIn(address);
    const reader = { glossary: this.#glossary, visit: () => undefined };
    this.#showTally();
    return [
      element("h3", {}, say("lesson.summary")),
      ...prose(summary, reader),
      ...journal.lesson.steps.map((step) => theoremView(step, reader, () => this.#illustrate(step))),
      this.#tally,
      onwards(platform || this.#store.locks.has("all") ? undefined : next, address, goOn),
      journal.questions.length > 0 ? handInForm(journal, page, expectsSheet, settled) : "",
      this.#afreshOffer(reading),
    ];
  }

  #turns(reading: Reading): HTMLElement {
    const { journal, index } = reading;
    const { lesson } = journal;
    const turn = (label: string, to: number, attributes = {}): HTMLButtonElement => {
      // The ending leaves the student's last work in view.
      const show = (): void => this.#show({ ...reading, index: to }, { isByUser: true }, to === lesson.steps.length);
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
