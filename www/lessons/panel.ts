// A lesson beside the laboratory, one step at a time.

import builtIn from "asset:lessons";
import { describeScenario } from "../../pkg/patchlab";
import { SolverError } from "../engine/client";
import { bytesOf, decode, filePicker } from "../export/read";
import type { Description } from "../generated/types";
import { readOptions, splitQuery, type Viewpoint } from "../options";
import { button, element } from "../ui/dom";
import { sentence } from "../ui/format";
import { type Lesson, type Prediction, readLesson } from "./format";
import { prose } from "./prose";
import { TaskView } from "./task";

export interface LessonHost {
  open(scenario: string, viewpoint?: Viewpoint): void;
  complain(text: string): void;
}

function predictionView({ question, options, explanation }: Prediction): HTMLElement {
  const answer = element("div", { role: "status" });
  const buttons = options.map(({ text, isRight }) => {
    const node = button("", () => {
      for (const [i, other] of buttons.entries()) {
        other.setAttribute("aria-pressed", String(other === node));
        other.classList.toggle("right", options[i]?.isRight);
      }
      const verdict = element("p", { class: isRight ? "verdict right" : "verdict" }, isRight ? "Yes." : "Not quite.");
      answer.replaceChildren(verdict, ...prose(explanation));
    });
    node.append(...prose(text.flatMap((token) => (token.type === "paragraph" ? (token.tokens ?? []) : [token]))));
    return node;
  });
  return element("div", { class: "prediction" }, element("h4", {}, "Predict"), ...prose(question), ...buttons, answer);
}

/** Refuses a lesson whose scenarios would not open as they are written. */
function checkScenarios({ steps }: Lesson): void {
  for (const { line, scenario, task } of steps) {
    const [query, others] = splitQuery(scenario);
    const descriptions = [query, ...(task ? [`${query}&${task.solution}`] : [])].map(describeScenario);
    const causes = [
      ...descriptions.flatMap(({ faults }) => faults.map((fault) => new SolverError(fault).message)),
      ...readOptions((name) => others.get(name)).faults.map((fault) => fault.slice(0, -1)),
    ];
    if (causes.length > 0) throw new Error(`the step at line ${line} of the lesson: ${causes[0]}`);
  }
}

async function fetchLesson(address: string): Promise<string> {
  const response = await fetch(address, { credentials: "same-origin" }).catch(() => undefined);
  if (!response?.ok) {
    const names = Object.keys(builtIn).join(", ");
    throw new Error(
      `the lesson “${address.slice(0, 80)}” could not be fetched; use a file's address or one of ${names}`,
    );
  }
  return decode(await bytesOf(await response.blob()));
}

export class Lessons {
  readonly root = element("section", { class: "lesson", "aria-label": "Lesson", tabindex: "-1", hidden: "" });
  readonly #host: LessonHost;
  #task: TaskView | undefined;
  /** Counts lessons asked for, so that a slow one does not replace a later one. */
  #requests = 0;

  constructor(host: LessonHost, signal: AbortSignal) {
    this.#host = host;
    signal.addEventListener("abort", () => this.close());
  }

  /** The content of the dialog in which a lesson is chosen. */
  sheet(chosen: () => void): Node[] {
    const begin = (source: () => Promise<string>): void => {
      chosen();
      this.load(source, true);
    };
    const entries = Object.values(builtIn).map((source) => {
      const { title, introduction } = readLesson(source);
      return element(
        "li",
        {},
        button(title, () => begin(async () => source)),
        element("div", { class: "note" }, ...prose(introduction)),
      );
    });
    const picker = filePicker("Open your own lesson…", (file) => begin(async () => decode(await bytesOf(file))));
    return [element("ul", { class: "lessons" }, ...entries), picker];
  }

  /** Opens a built-in lesson by its name, or any other by its address. */
  open(name: string): void {
    this.load(async () => (Object.hasOwn(builtIn, name) ? (builtIn[name] as string) : fetchLesson(name)));
  }

  load(source: () => Promise<string>, takesFocus = false): void {
    const request = ++this.#requests;
    const show = (text: string): void => {
      if (request !== this.#requests) return;
      this.start(text);
      if (takesFocus) this.root.focus();
    };
    source()
      .then(show)
      .catch((error) => this.#host.complain(sentence(error.message)));
  }

  /** Throws if the lesson cannot be read, and then changes nothing. */
  start(markdown: string): void {
    const lesson = readLesson(markdown);
    checkScenarios(lesson);
    this.#show(lesson, 0);
  }

  close(): void {
    this.#requests++;
    this.#task?.stop();
    this.#task = undefined;
    this.root.hidden = true;
  }

  follow(description: Description): void {
    this.#task?.follow(description);
  }

  /** A run has ended. */
  check(description: Description): void {
    this.#task?.check(description);
  }

  #show(lesson: Lesson, index: number): void {
    const step = lesson.steps[index];
    if (!step) return;
    const [query, others] = splitQuery(step.scenario);
    const { viewpoint } = readOptions((name) => others.get(name));
    const restart = (): void =>
      this.#host.open(query, {
        ...viewpoint,
        view: viewpoint.view ?? "",
        quantity: viewpoint.quantity ?? "",
        study: viewpoint.study ?? "",
      });
    const { task, prediction } = step;
    this.#task?.stop();
    this.#task =
      task && new TaskView(task, describeScenario(query), () => this.#host.open(`${query}&${task.solution}`));
    const turn = (label: string, to: number): HTMLButtonElement => {
      const node = button(label, () => {
        this.#show(lesson, to);
        this.root.focus();
      });
      node.disabled = !lesson.steps[to];
      return node;
    };
    const heading = element("div", { class: "caption" }, element("h2", {}, lesson.title));
    heading.append(button("×", () => this.close(), { "aria-label": "Close the lesson" }));
    const body = element("div", { class: "prose" }, ...prose(index === 0 ? lesson.introduction : []));
    body.append(element("h3", {}, `${index + 1}/${lesson.steps.length} ${step.title}`), ...prose(step.text));
    body.append(prediction ? predictionView(prediction) : "", this.#task?.root ?? "");
    const turns = element(
      "div",
      { class: "tools" },
      turn("Back", index - 1),
      button("Restart step", restart),
      turn("Next", index + 1),
    );
    this.root.replaceChildren(heading, body, turns);
    this.root.hidden = false;
    restart();
  }
}
