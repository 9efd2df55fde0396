// What a student does in a lesson: it is recorded, scored, and told to the host.

import type { LessonEvent, LessonHappening } from "../public";
import type { LessonProgress, Records } from "../storage";
import type { Lesson } from "./format";

export class Journal {
  readonly lesson: Lesson;
  readonly variant: string | undefined;
  readonly #id: string;
  readonly #records: Records;
  readonly #tell: (event: LessonEvent) => void;

  /** Each variant of a lesson has its own progress. */
  constructor(
    lesson: Lesson,
    id: string,
    variant: string | undefined,
    records: Records,
    tell: (event: LessonEvent) => void,
  ) {
    this.lesson = lesson;
    this.variant = variant;
    this.#id = variant === undefined ? id : `${id}#${variant}`;
    this.#records = records;
    this.#tell = tell;
  }

  get progress(): LessonProgress {
    return this.#records.read(this.#id);
  }

  get score(): LessonEvent["score"] {
    const { guesses, tasks, revealed } = this.progress;
    const marks = this.lesson.steps.flatMap(({ prediction, task }, index) => [
      ...(prediction ? [prediction.options[guesses[index] ?? -1]?.isRight] : []),
      ...(task ? [tasks[index] === "done" && !revealed[index]] : []),
    ]);
    return { earned: marks.filter(Boolean).length, possible: marks.length };
  }

  /** The steps with a prediction that has no answer, or a task that is neither done nor shown. */
  get unfinished(): number[] {
    const { answers, tasks } = this.progress;
    return this.lesson.steps.flatMap(({ prediction, task }, index) =>
      (prediction && !(index in answers)) || (task && !(index in tasks)) ? index : [],
    );
  }

  turn(index: number): void {
    const isEnding = index === this.lesson.steps.length;
    this.#note(index, { type: isEnding ? "finished" : "step" }, (progress) => {
      progress.step = index;
      progress.isFinished ||= isEnding;
    });
  }

  answer(index: number, option: number): void {
    const right = this.lesson.steps[index]?.prediction?.options[option]?.isRight ?? false;
    this.#note(index, { type: "prediction", option: option + 1, right }, ({ answers, guesses }) => {
      answers[index] = option;
      guesses[index] ??= option;
    });
  }

  hint(index: number, hint: number): void {
    this.#note(index, { type: "hint", hint }, ({ hints }) => {
      hints[index] = Math.max(hints[index] ?? 0, hint);
    });
  }

  reveal(index: number): void {
    this.#note(index, { type: "solution" }, ({ tasks, revealed }) => {
      if (tasks[index] === "done") return;
      tasks[index] = "shown";
      revealed[index] = true;
    });
  }

  /** The student has tried these changes. With `scenario` they have done the task. */
  attempt(index: number, changes: string, scenario?: string): void {
    this.#note(index, scenario === undefined ? undefined : { type: "task", scenario }, ({ tasks, work }) => {
      work[index] = changes;
      if (scenario !== undefined) tasks[index] = "done";
    });
  }

  /** A new try at a task whose solution was shown. It can be done, but earns no point. */
  retry(index: number): void {
    this.#note(index, undefined, ({ tasks, revealed }) => {
      if (tasks[index] !== "shown") return;
      delete tasks[index];
      revealed[index] = true;
    });
  }

  #note(index: number, happening: LessonHappening | undefined, change: (progress: LessonProgress) => void): void {
    const { progress, variant, lesson } = this;
    change(progress);
    this.#records.write(this.#id, progress);
    if (!happening) return;
    const place = { title: lesson.title, step: index + 1, steps: lesson.steps.length };
    this.#tell({ ...happening, ...place, ...(variant !== undefined && { variant }), score: this.score });
  }
}
