// Refines by patches until the error is small enough, and shows each step for a moment.

import type { Scenarios } from "../state/scenarios";
import { button } from "../ui/common/dom";
import { say, sentence } from "../words";
import type { Runner } from "./runner";

/** How long a step stays on screen, in milliseconds. */
const BEAT = 600;

export class Refiner {
  readonly #scenarios: Scenarios;
  readonly #runner: Runner;
  /** The error to reach, and the scenario from which the next step is taken. Any other change ends the task. */
  #task: { target: number; query: string; isDue: boolean } | undefined;

  constructor(scenarios: Scenarios, runner: Runner) {
    this.#scenarios = scenarios;
    this.#runner = runner;
  }

  start(target: number): void {
    this.#task = { target, query: this.#scenarios.current.query, isDue: false };
    const { shown } = this.#runner;
    if (shown?.status.outcome) this.ended(shown.description.query, 0);
  }

  /** Hears that the run of a scenario has ended. */
  ended(query: string, pause = BEAT): void {
    const task = this.#task;
    if (task?.query !== query || task.isDue) return;
    task.isDue = true;
    setTimeout(() => this.#step(task).catch((error) => this.#fail(error)), pause);
  }

  async #step(task: { target: number; query: string }): Promise<void> {
    const isWanted = (): boolean => this.#task === task && this.#scenarios.current.query === task.query;
    const step = isWanted() && (await this.#runner.driver.ask("refine", { target: task.target }));
    if (!step || !isWanted()) return;
    this.#task = undefined;
    const fault = step.edits.length > 0 && this.#scenarios.amend(step.edits);
    if (fault) throw new Error(fault.cause);
    const { query } = this.#scenarios.current;
    if (query !== task.query) this.#task = { target: task.target, query, isDue: false };
    const stop = button(say("refine.stop"), () => {
      this.#task = undefined;
      this.#runner.activity.say("");
    });
    this.#runner.activity.tell(step.state, ...(this.#task ? [stop] : []));
  }

  #fail({ message }: Error): void {
    this.#task = undefined;
    if (message) this.#runner.complain(sentence(message));
  }
}
