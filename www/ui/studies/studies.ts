// A study, which takes the place of the live charts and fills in as it runs.
//
// A study has a worker of its own, so that the field stays live beside it and cancelling really stops it.

import { Client, Stopped } from "../../engine/client";
import type { Description, ErrorKind, Progress, Table } from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import { say, sentence } from "../../words";
import { button, element, Menu, setText } from "../common/dom";
import type { Edit } from "../controls/controls";
import { FindingsView } from "./findings";

/** Milliseconds of work between two updates. */
const SLICE = 120;
/** Milliseconds that the scenario must rest before a study starts again. */
const REST = 250;

export class Studies {
  readonly root: HTMLElement;
  readonly menu: HTMLElement;
  readonly #glossary: Glossary;
  readonly #choice = new Menu(say("study.choice"), () => this.#update(0));
  readonly #iteration: HTMLElement;
  readonly #title = element("h3");
  readonly #bar = element("progress", { "aria-label": say("study.progress") });
  readonly #state = element("span", { class: "state", role: "status" });
  readonly #action = button(say("cancel"), () => (this.#isRunning ? this.#cancel() : void this.#run()));
  readonly #findings: FindingsView;
  readonly #client = new Client();
  #subject: { description: Description; errors: ErrorKind } | undefined;
  /** Everything that the findings on show depend on. */
  #inputs = "";
  #isRunning = false;
  #isAwake = false;
  #sleepers: (() => void)[] = [];
  #stops = 0;
  /** Those of the study on show. */
  tables: Table[] = [];
  #timer: number | undefined;

  constructor(iteration: HTMLElement, edit: Edit, glossary: Glossary, signal: AbortSignal) {
    this.#glossary = glossary;
    this.#iteration = iteration;
    this.#findings = new FindingsView(edit, glossary, signal);
    const caption = element("div", { class: "caption" }, this.#title, this.#bar, this.#state, this.#action);
    this.root = element(
      "section",
      { class: "study", "aria-label": say("study.name"), hidden: "" },
      caption,
      this.#findings.root,
    );
    this.menu = element("label", { class: "show" }, element("span", {}, say("study.choice")), this.#choice.root);
    signal.addEventListener("abort", () => this.#stop());
  }

  follow(description: Description, errors: ErrorKind): void {
    if (description.tab !== this.#subject?.description.tab) this.#choice.select("");
    this.#subject = { description, errors };
    this.#choice.offer([
      ["", say("study.none")],
      ...description.studies.map(({ name, label }): [string, string] => [name, label]),
    ]);
    this.#findings.follow(description.geometry);
    this.#update(REST);
  }

  get chosen(): string {
    return this.#choice.value;
  }

  /** Shows a study, or with "" the live charts. Says what is wrong if there is no such study. */
  look(name: string | undefined): string | undefined {
    const names = this.#subject?.description.studies.map((study) => study.name) ?? [];
    if (name && !names.includes(name)) return say("option.use-one-of", { name: "study", allowed: names.join(", ") });
    this.#choice.select(name ?? this.#choice.value);
    this.#update(0);
    return undefined;
  }

  /** A study does no work while it is off screen. */
  setAwake(isAwake: boolean): void {
    this.#isAwake = isAwake;
    if (isAwake) for (const wake of this.#sleepers.splice(0)) wake();
  }

  /** Throws if the study was stopped meanwhile. */
  async #awake(): Promise<void> {
    const stops = this.#stops;
    if (!this.#isAwake) await new Promise<void>((wake) => this.#sleepers.push(wake));
    if (stops !== this.#stops) throw new Stopped();
  }

  #update(delay: number): void {
    const study = this.#subject?.description.studies.find(({ name }) => name === this.#choice.value);
    const inputs = study ? `${study.name} ${study.inputs} ${this.#subject?.errors}` : "";
    this.#iteration.hidden = study !== undefined;
    this.root.hidden = study === undefined;
    if (inputs === this.#inputs) return;
    this.#inputs = inputs;
    this.tables = [];
    this.#stop();
    if (!study) return;
    // Findings of other inputs fade until the new ones come, and those of another study go at once.
    this.#findings.root.classList.add("outdated");
    if (delay === 0) {
      this.#findings.root.hidden = true;
      this.#glossary.write(this.#title, study.label);
    }
    this.#setState(true, say("study.starting"));
    this.#timer = setTimeout(() => void this.#run(), delay);
  }

  async #run(): Promise<void> {
    if (!this.#subject) return;
    const { description, errors } = this.#subject;
    this.#setState(true, say("study.starting"));
    try {
      await this.#awake();
      const plan = { name: this.#choice.value, scenario: description.query, errors };
      let progress: Progress | undefined = await this.#client.call("planStudy", plan);
      while (progress) {
        this.#show(progress);
        if (progress.done < progress.total) await this.#awake();
        progress =
          progress.done < progress.total ? await this.#client.call("continueStudy", { slice: SLICE }) : undefined;
      }
      this.#setState(false, say("study.done"));
      this.#action.hidden = true;
    } catch (error) {
      if (error instanceof Stopped) return;
      this.#findings.root.hidden ||= this.#findings.root.classList.contains("outdated");
      this.#setState(false, sentence((error as Error).message));
    }
    this.#client.stop();
  }

  #show({ done, total, findings }: Progress): void {
    this.#glossary.write(this.#title, findings.title);
    Object.assign(this.#bar, { max: total, value: done });
    this.#setState(true, say("study.count", { done, total }));
    this.#findings.root.hidden = false;
    this.#findings.root.classList.remove("outdated");
    this.#findings.show(findings);
    // On paper a table stands without the study round it.
    this.tables = findings.tables.map((table) => ({ ...table, caption: `${findings.title}. ${table.caption}` }));
    if (this.#subject) this.#findings.follow(this.#subject.description.geometry);
  }

  #cancel(): void {
    this.#stop();
    this.#setState(false, say("study.cancelled"));
  }

  #stop(): void {
    this.#stops++;
    clearTimeout(this.#timer);
    this.#client.stop();
    this.#bar.removeAttribute("value");
  }

  #setState(isRunning: boolean, text: string): void {
    this.#isRunning = isRunning;
    this.#bar.hidden = !isRunning;
    this.#action.hidden = false;
    this.#state.setAttribute("aria-live", isRunning ? "off" : "polite");
    setText(this.#action, say(isRunning ? "cancel" : "study.again"));
    setText(this.#state, text);
  }
}
