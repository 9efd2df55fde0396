// The laboratory: holds the scenario, and passes edits to the solver and results to the panels.

import { amend, describeScenario } from "../pkg/patchlab";
import { SolverError } from "./engine/client";
import { Driver, type Request } from "./engine/driver";
import { isFault, type Shown } from "./engine/engine";
import type { Description, Fault } from "./generated/types";
import { Controls } from "./ui/controls";
import { Convergence } from "./ui/convergence";
import { button, element, Segments } from "./ui/dom";
import { FieldPanel } from "./ui/field";
import { sentence } from "./ui/format";
import { Player } from "./ui/player";
import { Results } from "./ui/results";
import { Studies } from "./ui/studies";
import { Traces } from "./ui/traces";

/** Work that takes longer than this, in milliseconds, shows its progress. */
const NOTICEABLE = 500;

export class Lab {
  readonly root: HTMLElement;
  readonly #announce: (query: string) => void;
  readonly #lifetime = new AbortController();
  readonly #driver: Driver;
  readonly #controls: Controls;
  readonly #field: FieldPanel;
  readonly #traces: Traces;
  readonly #convergence: Convergence;
  readonly #results: Results;
  readonly #player: Player;
  readonly #studies: Studies;
  readonly #tabs = new Segments("Laboratory", () => this.#enter(this.#tabs.value));
  /** Each laboratory's latest scenario. */
  readonly #visited = new Map<string, string>();
  readonly #activity = element("span", {}, "Solving…");
  readonly #progress: HTMLElement;
  #progressTimer: number | undefined;
  #wanted = describeScenario("");
  /** The last scenario that ran to its end, to go back to if the wanted one fails or is cancelled. */
  #good = this.#wanted;

  /** `announce` hears of every change that the user makes to the scenario. */
  constructor(scenario: string, announce: (query: string) => void) {
    this.#announce = announce;
    const { signal } = this.#lifetime;
    const refresh = (): void => this.#driver.refresh();
    const edit = (key: string, text: string): Fault | undefined => this.#edit(key, text);
    this.#driver = new Driver({
      request: () => this.#request(),
      shown: (shown, request) => this.#show(shown, request),
      analysed: (analysis) => {
        this.#results.showAnalysis(analysis);
        this.#convergence.showAnalysis(analysis);
      },
      failed: (error, request) => this.#fail(error, request),
      busy: (isBusy) => this.#setBusy(isBusy),
    });
    this.#controls = new Controls(edit);
    this.#field = new FieldPanel({
      edit,
      refresh,
      probe: (part, x, y) => this.#driver.probe(part, x, y),
      point: (place, reach) => this.#traces.markNear(place, reach),
      signal,
    });
    this.#traces = new Traces((place) => this.#field.mark(place), signal);
    this.#convergence = new Convergence(signal);
    this.#results = new Results(() => {
      this.#studies.follow(this.#wanted, this.#results.errorKind);
      refresh();
    });
    this.#player = new Player(refresh, signal);
    const iteration = element("div", { class: "iteration" }, this.#traces.root, this.#convergence.root);
    this.#studies = new Studies(iteration, edit, signal);

    const cancel = button("Cancel", () => this.#retreat("Cancelled. The last finished scenario is back."));
    this.#progress = element("div", { class: "progress", hidden: "" }, element("progress"), this.#activity, cancel);
    this.#field.root.append(this.#progress);
    const tabs = element("nav", { "aria-label": "Laboratories" }, this.#tabs.root);
    this.root = element(
      "div",
      { class: "lab" },
      element("header", {}, element("h1", {}, "Patchlab"), tabs, this.#studies.menu),
      this.#field.root,
      this.#player.root,
      this.#studies.root,
      element("div", { class: "side" }, this.#controls.root, this.#results.root, this.#controls.more),
    );
    this.open(scenario);
  }

  /** Shows as much of a scenario as is valid, and says what is wrong with the rest. */
  open(scenario: string): void {
    const description = describeScenario(scenario);
    this.#adopt(description);
    for (const fault of description.faults) this.#controls.complain(fault);
    if (description.faults.length > 0) {
      const causes = description.faults.map((fault) => sentence(new SolverError(fault).message, false));
      this.#field.say(`Part of the link was left out. ${causes.join(" ")}`);
    }
  }

  dispose(): void {
    this.#lifetime.abort();
    this.#driver.stop();
  }

  #adopt(description: Description): void {
    if (description.query !== this.#wanted.query) this.#player.toEnd();
    this.#wanted = description;
    this.#visited.set(description.laboratory, description.query);
    this.#tabs.offer(description.laboratories.map(({ label }) => [label, label]));
    this.#tabs.select(description.laboratory);
    this.#results.describe(description);
    this.#controls.show(description.controls);
    this.#field.describe(description);
    this.#studies.follow(description, this.#results.errorKind);
    this.#driver.refresh();
  }

  #enter(laboratory: string): void {
    const start = this.#wanted.laboratories.find(({ label }) => label === laboratory)?.value;
    this.open(this.#visited.get(laboratory) ?? start ?? "");
    this.#announce(this.#wanted.query);
  }

  #edit(key: string, text: string): Fault | undefined {
    try {
      this.#adopt(amend(this.#wanted.query, [[key, text]]));
    } catch (thrown) {
      if (isFault(thrown)) return thrown;
      throw thrown;
    }
    this.#announce(this.#wanted.query);
    return undefined;
  }

  #request(): Request | undefined {
    const view = this.#field.view();
    return view && { scenario: this.#wanted.query, frame: this.#player.frame, view, errors: this.#results.errorKind };
  }

  #show(shown: Shown, request: Request): void {
    const { status } = shown;
    // During a drag the result may be one step behind the controls, and is labelled as what it is.
    const description = request.scenario === this.#wanted.query ? this.#wanted : describeScenario(request.scenario);
    if (status.outcome) this.#good = description;
    this.#activity.textContent = status.outcome ? "Measuring…" : `Iteration ${status.iterations}…`;
    this.#field.show(shown, request.view, description);
    this.#traces.show(status);
    this.#convergence.show(status, description);
    this.#results.show(shown, description, request.errors);
    this.#player.show(status);
    this.root.dataset.scenario = request.scenario;
  }

  #fail(error: Error, request: Request): void {
    if (request.scenario !== this.#wanted.query) return;
    if (request.scenario === this.#good.query) this.#field.say(sentence(error.message));
    else this.#retreat(`${sentence(error.message, !(error as SolverError).key)} The last finished scenario is back.`);
  }

  #retreat(reason: string): void {
    this.#driver.stop();
    // If the picture is done and only its errors are pending, asking again would restart what was cancelled.
    if (this.#wanted.query === this.#good.query) {
      this.#field.say("Cancelled. Errors and predicted rates were not computed.");
      return;
    }
    this.#adopt(this.#good);
    this.#announce(this.#good.query);
    this.#field.say(reason);
  }

  #setBusy(isBusy: boolean): void {
    this.root.setAttribute("aria-busy", String(isBusy));
    const isRunning =
      isBusy && this.#wanted.query === this.root.dataset.scenario && this.#wanted.query !== this.#good.query;
    if (isRunning) return;
    // Each new piece of work starts the clock again, so that a lively drag shows no progress bar.
    clearTimeout(this.#progressTimer);
    this.#progress.hidden = true;
    this.#activity.textContent = "Solving…";
    if (isBusy) this.#progressTimer = setTimeout(() => this.#progress.removeAttribute("hidden"), NOTICEABLE);
  }
}
