// A step's task, checked against the solver whenever a run ends.

import { Client, Stopped } from "../engine/client";
import type { Description } from "../generated/types";
import { button, element, setText } from "../ui/dom";
import { decimal, sentence } from "../ui/format";
import { fullGoal, holds, lookUp, type Task } from "./format";
import { prose } from "./prose";

/** Milliseconds that the scenario must rest before it is checked. */
const REST = 200;

const NAMES: Record<string, string> = {
  gammaSquared: "γ̃²",
  spectralRadius: "spectral radius",
  conditionNumber: "condition number",
  "permeability.0.0": "K₁₁",
  "homogenized.0.1": "A⁰₁₂",
};

function nameOf(path: string): string {
  const [, kind, norm] = /^errors\.(\w+)\.(\w+)$/.exec(path) ?? [];
  return kind ? `${{ l2: "L²", h1: "H¹" }[norm ?? ""] ?? "L∞"} error (${kind})` : (NAMES[path] ?? path);
}

export class TaskView {
  readonly root: HTMLElement;
  readonly #state = element("p", { class: "verdict", role: "status" });
  readonly #task: Task;
  readonly #start: Description;
  readonly #client = new Client();
  #timer: number | undefined;
  #checked = "";

  constructor(task: Task, start: Description, solveIt: () => void) {
    this.#task = task;
    this.#start = start;
    this.root = element("div", { class: "task" }, element("h4", {}, "Try it"), ...prose(task.text), this.#state);
    this.root.append(button("Show a solution", solveIt));
  }

  /** A verdict on another scenario must not stand. */
  follow({ query }: Description): void {
    if (query === this.#checked) return;
    this.#checked = "";
    this.#say(false, "Checking…");
  }

  check(description: Description): void {
    if (description.query === this.#checked) return;
    this.#checked = description.query;
    this.stop();
    const isChanged = ({ key, meaning, text }: Description["controls"][number]): boolean =>
      this.#start.controls.some(
        (control) => control.key === key && control.meaning === meaning && control.text !== text,
      );
    const strays = description.controls.filter(
      (control) => isChanged(control) && !this.#task.change.includes(control.key),
    );
    if (strays.length > 0) {
      this.#say(
        false,
        `Change only ${this.#task.change.join(", ")}, and put back ${strays.map(({ key }) => key).join(", ")}.`,
      );
    } else {
      this.#timer = setTimeout(() => void this.#solve(description.query), REST);
    }
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#client.stop();
  }

  async #solve(scenario: string): Promise<void> {
    const goal = fullGoal(this.#task);
    try {
      const report = await this.#client.call("solve", {
        scenario,
        reference: goal.some(({ path }) => path.includes("reference")),
      });
      const told = goal.filter((condition) => this.#task.goal.includes(condition) || !holds(condition, report));
      const figures = told.map(({ path }) => {
        const value = lookUp(report, path) ?? "not reported by this method";
        return `${nameOf(path)}: ${typeof value === "number" ? decimal(value, Number.isInteger(value) ? 9 : 3) : value}`;
      });
      const isDone = goal.every((condition) => holds(condition, report));
      if (scenario === this.#checked) this.#say(isDone, `${isDone ? "Done." : "Not yet."} Now ${figures.join("; ")}.`);
    } catch (error) {
      if (error instanceof Stopped) return;
      this.#say(false, sentence((error as Error).message));
    }
    this.#client.stop();
  }

  #say(isDone: boolean, text: string): void {
    this.#state.classList.toggle("right", isDone);
    setText(this.#state, text);
  }
}
