// A step's task, checked against the solver whenever a run ends.

import { Client, Stopped } from "../engine/client";
import type { Control, Description } from "../generated/types";
import { toQuery } from "../options";
import { nameOf, shownValue } from "../ui/controls";
import { button, element, setText } from "../ui/dom";
import { sentence } from "../ui/format";
import { say } from "../words";
import { fullGoal, holds, lookUp, type Task } from "./format";
import type { Journal } from "./journal";
import { prose, type Reader } from "./prose";
import { formatReading, nameReading } from "./reading";

/** Milliseconds that the scenario must rest before it is checked. */
const REST = 200;

export interface TaskHost extends Reader {
  /** Applies these changes to the step's scenario. */
  tryOut(changes: string): void;
  /** The same for changes that are the student's own. */
  restore(changes: string): void;
  /** Whether the lesson, a link or a button set up this scenario, rather than the student. */
  isGiven(query: string): boolean;
  /** Whether a learning platform is told the points. */
  isScored: boolean;
  journal: Journal;
  /** The step's number, from 0. */
  index: number;
}

export class TaskView {
  readonly root: HTMLElement;
  readonly #heading = element("h4");
  readonly #hints = element("div", { class: "hints", role: "status" });
  readonly #state = element("p", { class: "verdict", role: "status" });
  readonly #help = button("", () => this.#helpOut());
  readonly #putBack = button(say("task.put-back"), () => this.#restoreStrays(), { hidden: "" });
  readonly #task: Task;
  readonly #start: Description;
  readonly #host: TaskHost;
  readonly #client = new Client();
  #timer: number | undefined;
  #checked: Description | undefined;

  constructor(task: Task, start: Description, host: TaskHost) {
    this.#task = task;
    this.#start = start;
    this.#host = host;
    const buttons = element("div", { class: "tools" }, this.#putBack, this.#help);
    this.root = element(
      "div",
      { class: "task" },
      this.#heading,
      ...prose(task.text, host),
      this.#hints,
      this.#state,
      buttons,
    );
    this.#label();
  }

  get #standing(): "done" | "shown" | undefined {
    return this.#host.journal.progress.tasks[this.#host.index];
  }

  /** A verdict on another scenario must not stand. */
  follow({ query }: Description): void {
    if (query === this.#checked?.query) return;
    this.#checked = undefined;
    this.#say(say("task.checking"));
  }

  check(description: Description): void {
    if (description.query === this.#checked?.query) return;
    this.#checked = description;
    this.stop();
    const strays = this.#strays(description);
    if (strays.length === 0) this.#timer = setTimeout(() => void this.#solve(description.query), REST);
    else if (this.#host.isGiven(description.query)) this.#say(say("task.aside"), true);
    else this.#say(say("task.strays", { names: strays.map(nameOf).join(", ") }), true);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#client.stop();
  }

  /** The controls that differ from the step's although the task does not free them. */
  #strays({ controls }: Description): Control[] {
    const differs = (control: Control): boolean =>
      this.#start.controls.some(
        (first) => first.meaning === control.meaning && shownValue(first) !== shownValue(control),
      );
    return controls.filter((control) => !this.#task.change.includes(control.key) && differs(control));
  }

  /** The student's values of the keys that the task frees, as a query. */
  #work(): string {
    const isSameTab = this.#checked?.laboratory === this.#start.laboratory;
    const own =
      this.#checked?.controls.filter(({ key, opens }) => isSameTab && !opens && this.#task.change.includes(key)) ?? [];
    return toQuery(new Map(own.map(({ key, text }) => [key, text])));
  }

  #restoreStrays(): void {
    this.#host.restore(this.#work());
    this.#help.focus();
  }

  /** Gives the next hint, and after the last one the solution. */
  #helpOut(): void {
    const hint = this.#task.hints[this.#hints.children.length];
    if (hint) {
      this.#hints.append(element("div", {}, ...prose(hint, this.#host)));
      this.#host.journal.hint(this.#host.index, this.#hints.children.length);
    } else {
      this.#host.journal.reveal(this.#host.index);
      this.#checked = undefined;
      this.#host.tryOut(this.#task.solution);
    }
    this.#label();
    this.#help.scrollIntoView({ block: "nearest" });
  }

  #label(): void {
    const given = this.#hints.children.length;
    setText(this.#heading, say(this.#standing === "done" ? "task.heading-done" : "task.heading"));
    this.#heading.classList.toggle("right", this.#standing === "done");
    const solution = this.#host.isScored && this.#standing !== "done" ? "task.solution-unpaid" : "task.solution";
    setText(
      this.#help,
      say(given >= this.#task.hints.length ? solution : given > 0 ? "task.another-hint" : "task.hint"),
    );
  }

  async #solve(scenario: string): Promise<void> {
    const goal = fullGoal(this.#task);
    try {
      const reference = goal.some(({ path }) => path.includes("reference"));
      const report = await this.#client.call("solve", { scenario, reference });
      if (scenario !== this.#checked?.query) return;
      const missed = goal.filter((condition) => !holds(condition, report)).map(({ path }) => path);
      const figures = [...new Set(missed)].map((path) => {
        const value = lookUp(report, path) ?? say("task.not-reported");
        return `${nameReading(path)} ${typeof value === "number" ? formatReading(path, value) : value}`;
      });
      const { journal, index, isScored } = this.#host;
      if (this.#standing === undefined && !this.#host.isGiven(scenario))
        journal.attempt(index, this.#work(), missed.length === 0 ? scenario : undefined);
      this.#label();
      const done = isScored && journal.progress.revealed[index] ? "task.done-unpaid" : "task.done";
      if (missed.length === 0) this.#say(say(this.#standing === "done" ? done : "task.not-earned"));
      else
        this.#say(
          say(this.#standing === "done" ? "task.done-before" : "task.not-yet", { figures: figures.join("; ") }),
        );
    } catch (error) {
      if (error instanceof Stopped) return;
      this.#say(sentence((error as Error).message));
    }
    this.#client.stop();
  }

  #say(text: string, canPutBack = false): void {
    this.#state.classList.toggle("right", text === say("task.done"));
    this.#putBack.hidden = !canPutBack;
    setText(this.#state, text);
  }
}
