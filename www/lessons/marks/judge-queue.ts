// Has a student's scenarios judged in turn, and records the results. It goes on after the student has left the step.

import { describeScenario } from "../../../pkg/patchlab";
import type { Description } from "../../generated/types";
import type { Journal } from "./journal";
import { Assignment, type Judgement, type Solve } from "./judge";

/** Milliseconds that a scenario must rest before it is judged, so that a drag is not judged on its way. */
const REST = 200;
/** Scenarios that wait for the solver. Beyond so many, the oldest are dropped. */
const MAX_WAITING = 8;

export interface Attempt {
  journal: Journal;
  /** The index of the task's step. */
  index: number;
  assignment: Assignment;
  scenario: string;
  /** Whether the student set it up, and not the lesson, a link or a button. Only then is it recorded. */
  isOwn: boolean;
}

export interface JudgeQueueHost {
  solve: Solve;
  /** There is nothing to solve for now, or what is being solved is no longer wanted. */
  idle(): void;
  judged(attempt: Attempt, result: Judgement | Error): void;
}

/** A scenario that the page asks about is judged only once it has been run. */
function isCheap({ expenses }: Description): boolean {
  return !expenses[0]?.question;
}

export class JudgeQueue {
  readonly #host: JudgeQueueHost;
  /** The scenario on screen until it joins the queue, and whether it may do so before its run has ended. */
  #latest: { attempt: Attempt; isDue: boolean } | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The first is being solved. */
  #queue: Attempt[] = [];
  #working: Promise<void> = Promise.resolve();

  constructor(host: JudgeQueueHost) {
    this.#host = host;
  }

  /** Whether one of the student's own scenarios is still to be judged. */
  get isBusy(): boolean {
    return this.#latest?.isDue === true || this.#queue.some(({ isOwn }) => isOwn);
  }

  /** The scenario on screen has changed. */
  follow(attempt: Attempt, description: Description): void {
    if (!attempt.isOwn) this.leave();
    clearTimeout(this.#timer);
    this.#latest = { attempt, isDue: attempt.isOwn && isCheap(description) };
    if (!this.#latest.isDue) return;
    attempt.journal.notePending(attempt.index, attempt.scenario);
    this.#timer = setTimeout(() => this.leave(), REST);
  }

  /** The run of this scenario has ended. */
  ended(scenario: string): void {
    if (this.#latest?.attempt.scenario !== scenario || this.#latest.isDue) return;
    this.#enqueue(this.#latest.attempt);
    this.#latest = undefined;
  }

  /** The student moves on, so their last scenario is judged without waiting for it to rest. */
  leave(): void {
    clearTimeout(this.#timer);
    if (this.#latest?.isDue) this.#enqueue(this.#latest.attempt);
    this.#latest = undefined;
  }

  /** Judges what the student left unjudged on an earlier visit. */
  resume(journal: Journal): void {
    for (const [index, scenario] of journal.pending) {
      const step = journal.lesson.steps[index];
      if (!step?.task || describeScenario(scenario).faults.length > 0) continue;
      this.#enqueue({ journal, index, assignment: new Assignment(step, step.task), scenario, isOwn: true });
    }
  }

  /** Resolves when all that the student has set up so far is judged. */
  settled(): Promise<void> {
    if (this.#latest?.isDue) this.leave();
    return this.#working;
  }

  /** Drops all work. What is pending in a journal stays there. */
  stop(): void {
    clearTimeout(this.#timer);
    [this.#latest, this.#queue] = [undefined, []];
    this.#host.idle();
  }

  #enqueue(attempt: Attempt): void {
    const [solving, ...waiting] = this.#queue;
    const kept = [...waiting.filter(({ isOwn }) => isOwn), attempt].slice(-MAX_WAITING);
    this.#queue.splice(solving ? 1 : 0, Infinity, ...kept);
    if (!solving) this.#working = this.#work(this.#queue);
  }

  async #work(queue: Attempt[]): Promise<void> {
    for (let attempt = queue[0]; attempt; attempt = queue[0]) {
      const { journal, index, assignment, scenario, isOwn } = attempt;
      const result = await assignment.judge(scenario, this.#host.solve).catch((error: Error) => error);
      if (queue !== this.#queue) return;
      queue.shift();
      const isLast = queue.length === 0;
      if (isLast) this.#host.idle();
      const solved = "report" in result ? result : undefined;
      if (isOwn) journal.noteJudged(index, scenario, solved?.work, solved?.isMet ?? false);
      this.#host.judged(attempt, result);
      // Whatever the host has enqueued in reply has a worker of its own.
      if (isLast) return;
    }
  }
}
