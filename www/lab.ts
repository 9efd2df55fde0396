// The laboratory: passes edits to the solver and results to the panels.

import { describeScenario } from "../pkg/patchlab";
import { type Home, shareSheet } from "./embed/share";
import { Crashed, SolverError } from "./engine/client";
import { Driver, type Request } from "./engine/driver";
import type { Shown } from "./engine/engine";
import { asValue, bytesOf, decode, kindOf } from "./export/read";
import { dataSheet } from "./export/sheet";
import type { Analysis, Description, Fault, Status } from "./generated/types";
import { Lessons } from "./lessons/panel";
import { OPTION_NAMES, type Options, PANELS, type Panel, type Viewpoint } from "./options";
import type { PatchLabEvents, Result } from "./public";
import { Scenarios } from "./scenarios";
import { Activity } from "./ui/activity";
import { figuresIn } from "./ui/chart";
import { Controls } from "./ui/controls";
import { Convergence } from "./ui/convergence";
import { button, element } from "./ui/dom";
import { FieldPanel } from "./ui/field";
import { sentence } from "./ui/format";
import { Header } from "./ui/header";
import { Player } from "./ui/player";
import { Results } from "./ui/results";
import { themeChanged } from "./ui/stage";
import { Studies } from "./ui/studies";
import { Traces } from "./ui/traces";

/** A scenario with more unknowns than this, if it comes from a link or a file, waits for a yes. */
const HEAVY = 200_000;

export type Emit = (type: keyof PatchLabEvents, detail: string | Result) => void;

export class Lab {
  readonly root = element("div", { class: "lab" });
  readonly scenarios = new Scenarios((...change) => this.#follow(...change));
  readonly player: Player;
  readonly lessons: Lessons;
  readonly #emit: Emit;
  readonly #lifetime = new AbortController();
  readonly #driver: Driver;
  readonly #header: Header;
  readonly #activity = new Activity(() => this.#retreat("Cancelled."));
  readonly #controls: Controls;
  readonly #field: FieldPanel;
  readonly #traces: Traces;
  readonly #convergence: Convergence;
  readonly #results: Results;
  readonly #studies: Studies;
  readonly #panels: Record<Panel, HTMLElement[]>;
  /** The last scenario that ran to its end, to go back to if the wanted one fails or is cancelled. */
  #good = this.scenarios.current;
  #shown: { status: Status; description: Description } | undefined;
  #reported = "";
  #isOnScreen = false;
  #isStarting = false;
  /** Whether the scenario is waiting for a yes. */
  #isHeld = false;
  /** The scenario on which the solver last crashed. */
  #crashedOn = "";

  constructor(home: Home, emit: Emit) {
    this.#emit = emit;
    const { signal } = this.#lifetime;
    const refresh = (): void => this.#driver.refresh();
    const edit = (key: string, text: string): Fault | undefined =>
      this.scenarios.isLocked(key) ? { key, cause: `${key} is locked on this page` } : this.scenarios.edit(key, text);
    const complain = (text: string): void => this.#complain(text);
    this.#driver = new Driver({
      request: () => this.#request(),
      shown: (...news) => this.#show(...news),
      analysed: (analysis, request) => this.#showAnalysis(analysis, request),
      failed: (error, request) => this.#fail(error, request),
      busy: (isBusy) => this.#setBusy(isBusy),
    });
    this.#controls = new Controls(edit);
    this.#field = new FieldPanel({
      edit,
      complain,
      refresh,
      place: () => this.scenarios.isLocked("patch") || void this.#placePatches(),
      probe: (part, x, y) => this.#driver.probe(part, x, y),
      point: (place, reach) => this.#traces.markNear(place, reach),
      signal,
    });
    this.#traces = new Traces((place) => this.#field.mark(place), refresh, signal);
    this.#convergence = new Convergence(signal);
    this.#results = new Results(() => this.#refreshAll());
    this.player = new Player(refresh, signal);
    const iteration = element("div", { class: "iteration" }, this.#traces.root, this.#convergence.root);
    this.#studies = new Studies(iteration, edit, signal);
    const open = (scenario: string, viewpoint: Viewpoint = {}): void => {
      this.scenarios.open(scenario);
      this.#look(viewpoint);
    };
    this.lessons = new Lessons({ open, complain }, signal);
    const sheets = {
      Lessons: (close: () => void) => this.lessons.sheet(close),
      Data: (close: () => void) => this.#dataSheet(close),
      Share: () => shareSheet(home, this.scenarios.current.query, this.#viewpoint()),
    };
    this.#header = new Header(this.scenarios, sheets, () => this.#applyTheme());
    this.#panels = {
      tabs: [this.#header.tabs],
      tools: [this.#header.tools],
      studies: [this.#studies.menu],
      field: [this.#field.root],
      traces: [this.#traces.root],
      convergence: [this.#convergence.root],
      controls: [this.#controls.root, this.#controls.more],
      results: [this.#results.root],
      player: [this.player.root],
    };
    this.#assemble(signal);
  }

  /** Starts afresh from as much of a scenario as is valid. */
  start(scenario: string): void {
    this.#isStarting = this.#shown === undefined;
    this.scenarios.start(scenario);
    this.#isStarting = false;
  }

  /** Applies the options with these names. */
  configure({ panels, lock, theme, lesson, viewpoint, faults }: Options, names: readonly string[]): void {
    const has = (...wanted: string[]): boolean => wanted.some((name) => names.includes(name));
    if (has("theme")) {
      this.#header.theme = theme;
      this.#applyTheme();
    }
    if (has("panels", "lock")) {
      this.scenarios.lock = lock;
      const isShown = (panel: Panel): boolean =>
        panels.includes(panel) && !(panel === "tabs" && this.scenarios.isLocked("method"));
      for (const panel of PANELS) for (const node of this.#panels[panel]) node.hidden = !isShown(panel);
      this.root.dataset.panels = PANELS.filter(isShown).join(" ");
      this.#refreshAll();
    }
    if (has("view", "quantity", "study", "step")) this.#look(viewpoint);
    if (has("lesson") && lesson) this.lessons.open(lesson);
    else if (has("lesson")) this.lessons.close();
    if (faults.length > 0 && has(...OPTION_NAMES)) this.#complain(faults.join(" "));
  }

  dispose(): void {
    this.#isOnScreen = false;
    this.#lifetime.abort();
    this.#driver.stop();
  }

  #assemble(signal: AbortSignal): void {
    const views = element("div", { class: "views" }, this.#field.root, this.#studies.root);
    const side = element("div", { class: "side" }, this.#controls.root, this.#results.root, this.#controls.more);
    const body = element(
      "div",
      { class: "body" },
      this.lessons.root,
      element("div", { class: "main" }, views, this.player.root),
      side,
    );
    this.root.append(this.#header.root, this.#activity.root, body, this.#header.dialog);
    this.root.addEventListener("keydown", (event) => this.#header.press(event));
    this.root.addEventListener(
      "dragover",
      (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
    );
    this.root.addEventListener("drop", (event) => {
      const file = event.dataTransfer?.files[0];
      if (!file) return;
      event.preventDefault();
      void this.#openFile(file);
    });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#applyTheme(), { signal });
    // Off screen nothing is computed, and a laboratory that is never seen starts no worker.
    const watch = (entries: IntersectionObserverEntry[]): void => {
      this.#isOnScreen = entries.at(-1)?.isIntersecting ?? false;
      if (!this.#isOnScreen) this.player.pause();
      this.#studies.setAwake(this.#isOnScreen);
      this.#driver.refresh();
    };
    const observer = new IntersectionObserver(watch, { rootMargin: "100px" });
    observer.observe(this.root);
    signal.addEventListener("abort", () => observer.disconnect());
  }

  #applyTheme(): void {
    const { theme } = this.#header;
    this.root.dataset.theme =
      theme !== "auto" ? theme : matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    themeChanged();
  }

  #look({ view, quantity, study, step }: Viewpoint): void {
    const faults = [this.#field.tools.look(view, quantity), this.#studies.look(study)].filter(Boolean);
    if (step !== undefined) this.player.seek(step);
    if (faults.length > 0) this.#complain(faults.join(" "));
  }

  #viewpoint(): Record<string, string> {
    const { view, quantity } = this.#field.tools;
    const isAtEnd = !this.#shown || this.#shown.status.frame === this.#shown.status.frames - 1;
    const all = {
      view,
      quantity: quantity.id,
      study: this.#studies.chosen,
      step: isAtEnd ? "" : String(this.player.frame),
    };
    return Object.fromEntries(Object.entries(all).filter(([, value]) => value));
  }

  #dataSheet(close: () => void): Node[] {
    if (this.#shown?.description.query !== this.scenarios.current.query)
      return [element("p", {}, "There are no results yet.")];
    const { status, description } = this.#shown;
    const openFile = (file: File): void => {
      close();
      void this.#openFile(file);
    };
    const [field, figures, tables] = [this.#field.exhibit(), figuresIn(this.root), this.#studies.tables];
    return dataSheet({
      description,
      frame: status.frame,
      history: status.history,
      field,
      figures,
      tables,
      driver: this.#driver,
      openFile,
    });
  }

  /** Opens a scenario, a lesson or a mesh, whole or not at all. */
  async #openFile(file: File): Promise<void> {
    try {
      const bytes = await bytesOf(file);
      const kind = kindOf(bytes);
      if (this.scenarios.lock.length > 0) throw new Error("this page locks its scenario");
      if (kind === "lesson") {
        this.lessons.start(decode(bytes));
      } else if (kind === "scenario") {
        const [fault] = describeScenario(decode(bytes)).faults;
        if (fault) throw new SolverError(fault);
        this.scenarios.open(decode(bytes));
      } else {
        if (!this.scenarios.current.keys.includes("meshFile")) throw new Error("only the tab Patches takes a mesh");
        const fault = this.scenarios.edit("meshFile", asValue(bytes));
        if (fault) throw new Error(fault.cause);
      }
    } catch (error) {
      this.#complain(`“${file.name}” was not opened: ${(error as Error).message}.`);
    }
  }

  #complain(text: string): void {
    this.#activity.say(text);
    this.#emit("fault", text);
  }

  #follow(description: Description, previous: Description, isOpened: boolean): void {
    const isNew = description.query !== previous.query;
    if (isNew) this.player.toEnd();
    this.#activity.say("");
    this.#isHeld = isOpened && description.unknowns > HEAVY && description.query !== this.#good.query;
    this.#header.describe(description);
    this.#results.describe(description);
    this.lessons.follow(description);
    this.#refreshAll();
    for (const fault of description.faults) this.#controls.complain(fault);
    const causes = description.faults.map((fault) => sentence(new SolverError(fault).message, false));
    if (causes.length > 0) this.#complain(`Part of the scenario was left out. ${causes.join(" ")}`);
    if (this.#isHeld) this.#ask(description, causes);
    if (isNew && !this.#isStarting) this.#emit("scenariochange", description.query);
  }

  #ask({ unknowns }: Description, causes: string[]): void {
    const run = (): void => {
      this.#isHeld = false;
      this.#activity.say("");
      this.#driver.refresh();
    };
    const size = Number(unknowns.toPrecision(2)).toLocaleString("en");
    const text = [...causes, `This scenario has about ${size} unknowns. It may take a while and much memory.`].join(
      " ",
    );
    this.#activity.say(
      text,
      button("Run it", run),
      button("Not now", () => this.scenarios.retreat(this.#good)),
    );
  }

  async #placePatches(): Promise<void> {
    const { query } = this.scenarios.current;
    try {
      const patch = await this.#driver.ask("propose", {});
      if (query !== this.scenarios.current.query) return;
      this.scenarios.edit("patch", patch);
      if (this.scenarios.current.query === query)
        this.#activity.say("The patch is already where the indicator would put it.");
    } catch (error) {
      if ((error as Error).message) this.#complain(sentence((error as Error).message));
    }
  }

  #refreshAll(): void {
    const { current } = this.scenarios;
    const isLocked = (key: string): boolean => this.scenarios.isLocked(key);
    this.#controls.show(current.controls, isLocked);
    this.#field.describe(current, isLocked);
    this.#traces.describe(current);
    this.#studies.follow(current, this.#results.errorKind);
    this.#driver.refresh();
  }

  #request(): Request | undefined {
    const view = this.#field.view();
    if (!this.#isOnScreen || this.#isHeld || (!view && !this.#field.root.hidden)) return undefined;
    const focus = view?.focus ?? this.scenarios.current.geometry.focus ?? [0, 0];
    return {
      scenario: this.scenarios.current.query,
      frame: this.player.frame,
      view,
      focus,
      trace: this.#traces.chosen,
      errors: this.#results.errorKind,
    };
  }

  #show(shown: Shown, request: Request, isAnalysisNear: boolean): void {
    const { status, field } = shown;
    // During a drag the result may be one step behind the controls, and is labelled as what it is.
    const { current } = this.scenarios;
    const description = request.scenario === current.query ? current : describeScenario(request.scenario);
    this.#shown = { status, description };
    if (status.outcome) this.#good = description;
    this.#activity.report(status.outcome ? "Measuring…" : `Iteration ${status.iterations}…`);
    if (field && request.view) this.#field.show(field, status, request.view, description);
    this.#traces.show(status);
    this.#convergence.show(status, description, isAnalysisNear);
    this.#results.show(shown, description, request.errors, isAnalysisNear);
    this.player.show(status, description.story.terms);
    if (status.outcome && description === current) this.lessons.check(description);
    this.root.dataset.scenario = request.scenario;
    this.root.dataset.memory = String(shown.memory);
  }

  #showAnalysis(analysis: Analysis, { scenario, errors: kind }: Request): void {
    this.#results.showAnalysis(analysis);
    this.#convergence.showAnalysis(analysis);
    const { outcome, iterations, rate, frame, frames } = (this.#shown as { status: Status }).status;
    if (!outcome || frame !== frames - 1 || this.#reported === scenario + kind) return;
    this.#reported = scenario + kind;
    this.#activity.announce(this.#results.summary());
    const errors = analysis.errors ? { [kind]: analysis.errors } : {};
    this.#emit("result", {
      scenario,
      converged: outcome === "converged",
      outcome,
      iterations,
      errors,
      ...(rate === undefined ? {} : { rate }),
    });
  }

  #fail(error: Error, request: Request): void {
    if (request.scenario !== this.scenarios.current.query) return;
    const text = sentence(error.message, !(error as SolverError).key);
    if (error instanceof Crashed && this.#crashedOn !== request.scenario) {
      // Once may be bad luck. A second time on the same scenario is the scenario's fault.
      this.#crashedOn = request.scenario;
      this.#complain(`${text} It was restarted with the same scenario.`);
      this.#driver.refresh();
    } else if (request.scenario === this.#good.query) {
      this.#complain(text);
    } else {
      this.#retreat(text);
    }
  }

  #retreat(reason: string): void {
    this.#driver.stop();
    // If the picture is done and only its errors are pending, asking again would restart what was cancelled.
    if (this.scenarios.current.query === this.#good.query) {
      this.#activity.say(`${reason} Errors and predicted rates were not computed.`);
      return;
    }
    this.scenarios.retreat(this.#good);
    this.#complain(`${reason} The last finished scenario is back.`);
  }

  #setBusy(isBusy: boolean): void {
    this.root.setAttribute("aria-busy", String(isBusy));
    const isIterating = this.#shown?.description.query === this.scenarios.current.query && !this.#shown.status.outcome;
    if (!isBusy || !isIterating) this.#activity.setBusy(isBusy);
  }
}
