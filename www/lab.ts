// The laboratory: passes edits to the solver and results to the panels.

import { describeScenario } from "../pkg/patchlab";
import { dialogs } from "./dialogs";
import { Editor } from "./editor/editor";
import type { Bookmark, Home } from "./embed/home";
import { Crashed, SolverError } from "./engine/client";
import { Driver, type Request } from "./engine/driver";
import type { Shown } from "./engine/engine";
import { onDrop, openFile } from "./export/open";
import type { Analysis, Description, Status, Verdict } from "./generated/types";
import { Glossary } from "./glossary/glossary";
import { Tour } from "./guide/tour";
import { Lessons } from "./lessons/panel";
import { END, OPTION_NAMES, type Options, PANELS, toQuery, type Viewpoint } from "./options";
import { Panels } from "./panels";
import type { LessonEvent, PatchLabEvents, Result } from "./public";
import { Scenarios } from "./scenarios";
import { Activity } from "./ui/activity";
import { Desk } from "./ui/desk";
import { button, element } from "./ui/dom";
import { sentence } from "./ui/format";
import { Header } from "./ui/header";
import { grouped, say } from "./words";

/** A scenario with more unknowns than this, if it comes from a link or a file, waits for a yes. */
const HEAVY = 200_000;

export type Emit = (type: keyof PatchLabEvents, detail: string | Result | LessonEvent) => void;

export class Lab {
  readonly root = element("div", { class: "lab" });
  readonly scenarios = new Scenarios((...change) => this.#follow(...change));
  readonly panels: Panels;
  readonly lessons: Lessons;
  readonly desk: Desk;
  readonly #editor: Editor;
  readonly #home: Home;
  readonly #emit: Emit;
  readonly #lifetime = new AbortController();
  readonly #glossary = new Glossary();
  readonly #driver: Driver;
  readonly #header: Header;
  readonly #tour: Tour;
  readonly #activity = new Activity(() => this.#retreat(say("activity.cancelled")));
  /** The last scenario that ran to its end, to go back to if the wanted one fails or is cancelled. */
  #good = this.scenarios.current;
  #shown: { status: Status; description: Description } | undefined;
  #reported = "";
  /** The panels and the locks that were asked for, where they are not the usual ones. */
  #limits: Record<string, string> = {};
  #isOnScreen = false;
  #isStarting = false;
  /** Whether the scenario is waiting for a yes. */
  #isHeld = false;
  /** The scenario on which the solver last crashed. */
  #crashedOn = "";

  constructor(home: Home, emit: Emit) {
    this.#home = home;
    this.#emit = emit;
    const [{ signal }, { scenarios }, glossary] = [this.#lifetime, this, this.#glossary];
    const complain = (text: string): void => this.#complain(text);
    glossary.family = scenarios.current.family;
    this.#driver = new Driver({
      request: () => this.#request(),
      shown: (...news) => this.#show(...news),
      analysed: (analysis, request) => this.#showAnalysis(analysis, request),
      judged: (verdict, request) => this.#showVerdict(verdict, request),
      failed: (error, request) => this.#fail(error, request),
      busy: (isBusy) => this.#setBusy(isBusy),
    });
    this.panels = new Panels(this.root, {
      edit: (key, text) =>
        scenarios.isLocked(key) ? { key, cause: say("control.locked", { key }) } : scenarios.edit(key, text),
      isLocked: (key) => scenarios.isLocked(key),
      follow: ({ edits }) => scenarios.amend(edits),
      refresh: () => this.#driver.refresh(),
      errorKindChanged: () => this.#refreshAll(),
      place: () => scenarios.isLocked("patch") || void this.#placePatches(),
      probe: (...place) => this.#driver.probe(...place),
      complain,
      glossary,
      signal,
    });
    this.lessons = new Lessons(
      {
        open: (scenario, viewpoint) => this.#open(scenario, viewpoint),
        current: () => scenarios.current,
        feature: (keys, paths) => this.#feature(keys, paths),
        moved: (isTurn) => home.moved?.(this.#bookmark(), isTurn ? "turn" : "change"),
        complain,
        tell: (event) => emit("lesson", event),
        displaced: () => this.#editor.close(),
        draftTurned: (line) => this.#editor.follow(line),
        page: home.page,
        platform: home.platform,
        glossary,
      },
      signal,
    );
    this.#tour = new Tour(this.root, signal);
    const block = (): string => `${scenarios.current.query}\n${toQuery(Object.entries(this.panels.viewpoint()))}`;
    this.#editor = new Editor(this.lessons, { scenario: block, share: () => this.#header.open("share") }, signal);
    this.desk = new Desk(this.root, this.#editor.root, home, signal);
    const sheets = dialogs({
      home,
      scenarios,
      glossary,
      panels: this.panels,
      lessons: this.lessons,
      editor: this.#editor,
      driver: this.#driver,
      shown: () => this.#shown,
      bookmark: () => this.#bookmark(),
      open: (scenario, viewpoint) => this.#open(scenario, viewpoint),
      openFile: (file, isLessonAsked) => this.#openFile(file, isLessonAsked),
      startTour: () => this.#tour.start(),
    });
    this.#header = new Header(scenarios, sheets, this.#tour.offer, () => {
      this.desk.theme = this.#header.theme;
      home.moved?.(this.#bookmark(), "change");
    });
    this.#assemble(signal);
  }

  /** Starts afresh from as much of a scenario as is valid. */
  start(scenario: string): void {
    this.#isStarting = this.#shown === undefined;
    this.scenarios.start(scenario);
    this.#isStarting = false;
  }

  /** Applies the remaining options for the first time. A link that names a lesson's step keeps its own scenario. */
  begin(options: Options, hasScenario: boolean, lessonText: string | undefined): void {
    const { lesson, lessonStep, viewpoint, panels, lock, theme } = options;
    this.configure(options, ["theme", "view"]);
    this.#home.moved?.(this.#bookmark(), "start");
    const entrance = { step: lessonStep && lessonStep - 1, resumed: lessonStep && hasScenario ? viewpoint : undefined };
    if (lessonText) this.lessons.load(async () => lessonText, entrance);
    else if (lesson) this.lessons.open(lesson, entrance);
    else if (this.#home.isAlone && panels.length === PANELS.length && lock.length === 0 && theme !== "projector")
      this.#tour.invite();
  }

  /** Applies the options with these names. */
  configure(options: Options, names: readonly string[]): void {
    const { panels, lock, theme, lesson, lessonStep, variant, viewpoint, faults } = options;
    this.lessons.variant = variant;
    const has = (...wanted: string[]): boolean => wanted.some((name) => names.includes(name));
    if (has("theme")) {
      this.#header.theme = theme;
      this.desk.theme = theme;
    }
    if (has("panels", "lock")) {
      this.scenarios.lock = lock;
      this.#limits = {
        ...(PANELS.some((panel) => !panels.includes(panel)) && { panels: panels.join() }),
        ...(lock.length > 0 && { lock: lock.join() }),
      };
      const shown = panels.filter((panel) => !(panel === "tabs" && this.scenarios.isLocked("method")));
      this.panels.choose(shown, this.#header);
      this.root.dataset.panels = shown.join(" ");
      this.#refreshAll();
    }
    if (has("view", "quantity", "trace", "study", "step")) this.#look(viewpoint);
    if (has("lesson", "lesson-step", "variant") && lesson)
      this.lessons.open(lesson, { step: lessonStep && lessonStep - 1 });
    else if (has("lesson")) this.lessons.close();
    if (faults.length > 0 && has(...OPTION_NAMES)) this.#complain(faults.join(" "));
  }

  dispose(): void {
    this.#isOnScreen = false;
    this.#lifetime.abort();
    this.#driver.stop();
  }

  #assemble(signal: AbortSignal): void {
    const body = element("div", { class: "body" }, this.lessons.root, this.panels.root);
    const floating = [this.panels.answer.root, this.#tour.root, this.#header.dialog];
    this.root.append(this.#header.root, this.#activity.root, body, ...floating);
    this.root.addEventListener("keydown", (event) => this.#header.press(event));
    // A platform's lesson is the only one that it may hear of.
    if (!this.#home.platform) onDrop(this.root, (file) => this.#openFile(file));
    // Off screen nothing is computed, and a laboratory that is never seen starts no worker.
    const watch = (entries: IntersectionObserverEntry[]): void => {
      this.#isOnScreen = entries.at(-1)?.isIntersecting ?? false;
      if (!this.#isOnScreen) this.panels.player.pause();
      this.panels.studies.setAwake(this.#isOnScreen);
      this.#driver.refresh();
    };
    const observer = new IntersectionObserver(watch, { rootMargin: "100px" });
    observer.observe(this.root);
    signal.addEventListener("abort", () => observer.disconnect());
  }

  #bookmark(): Bookmark {
    const { theme } = this.#header;
    return { options: { ...this.#limits, ...(theme !== "auto" && { theme }) }, lesson: this.lessons.place };
  }

  /** What a viewpoint leaves out goes back to the usual. */
  #open(scenario: string | undefined, viewpoint: Viewpoint | undefined): void {
    if (scenario !== undefined) this.scenarios.open(scenario);
    if (!viewpoint) return;
    const { view = "", quantity = "", trace = "", study = "", step = END } = viewpoint;
    this.#look({ view, quantity, trace, study, step });
  }

  #look(viewpoint: Viewpoint): void {
    const faults = this.panels.look(viewpoint);
    if (faults.length > 0) this.#complain(faults.join(" "));
  }

  /** Keeps a lesson's keys and numbers in view, with the kind of error that it speaks of. */
  #feature(keys: string[] | undefined, paths: string[]): void {
    const { controls, result, numbers } = this.panels;
    controls.featured = keys;
    result.feature(paths);
    numbers.errorKind = paths.find((path) => path.startsWith("errors."))?.split(".")[1] ?? "";
    this.root.classList.toggle("teaching", keys !== undefined);
    this.#refreshAll();
  }

  #openFile(file: File, isLessonAsked = false): void {
    openFile(file, this.scenarios, this.lessons, isLessonAsked).catch((error) =>
      this.#complain(say("file.not-opened", { name: file.name, cause: error.message })),
    );
  }

  #complain(text: string): void {
    this.#activity.say(text);
    this.#emit("fault", text);
  }

  #follow(description: Description, previous: Description, isOpened: boolean): void {
    const isNew = description.query !== previous.query;
    if (isNew) {
      this.panels.player.toEnd();
      this.#activity.announce("");
    }
    if (description.family !== previous.family) this.panels.answer.close();
    this.#glossary.family = description.family;
    this.#activity.say("");
    this.#isHeld = isOpened && description.unknowns > HEAVY && description.query !== this.#good.query;
    this.panels.numbers.describe(description);
    this.lessons.follow(description);
    this.#refreshAll();
    for (const fault of description.faults) this.panels.controls.complain(fault);
    const causes = description.faults.map((fault) => sentence(new SolverError(fault).message, false));
    if (causes.length > 0) this.#complain(say("activity.left-out", { causes: causes.join(" ") }));
    if (this.#isHeld) this.#ask(description, causes);
    if (isNew && !this.#isStarting) this.#emit("scenariochange", description.query);
  }

  #ask({ unknowns }: Description, causes: string[]): void {
    const run = (): void => {
      this.#isHeld = false;
      this.#activity.say("");
      this.#driver.refresh();
    };
    this.#activity.say(
      [...causes, say("heavy.question", { size: grouped(Number(unknowns.toPrecision(2))) })].join(" "),
      button(say("heavy.run"), run),
      button(say("heavy.decline"), () => this.scenarios.retreat(this.#good)),
    );
  }

  async #placePatches(): Promise<void> {
    const { query } = this.scenarios.current;
    try {
      const patch = await this.#driver.ask("propose", {});
      if (query !== this.scenarios.current.query) return;
      this.scenarios.edit("patch", patch);
      if (this.scenarios.current.query === query) this.#activity.say(say("patch.placed"));
    } catch (error) {
      if ((error as Error).message) this.#complain(sentence((error as Error).message));
    }
  }

  #refreshAll(): void {
    this.#header.describe(this.scenarios.current);
    this.panels.describe(this.scenarios.current, (key) => this.scenarios.isLocked(key));
    this.#driver.refresh();
  }

  #request(): Request | undefined {
    const { field, traces, player, numbers, result } = this.panels;
    const view = field.view();
    if (!this.#isOnScreen || this.#isHeld || (!view && !field.root.hidden)) return undefined;
    return {
      scenario: this.scenarios.current.query,
      frame: player.frame,
      view,
      focus: view?.focus ?? this.scenarios.current.geometry.focus ?? [0, 0],
      trace: traces.chosen,
      errors: numbers.errorKind,
      wantsVerdict: !result.root.hidden,
    };
  }

  #show(shown: Shown, request: Request, isAnalysisNear: boolean): void {
    const [{ status }, { field, traces, convergence, result, numbers, player }] = [shown, this.panels];
    // During a drag the result may be one step behind the controls, and is labelled as what it is.
    const { current } = this.scenarios;
    const description = request.scenario === current.query ? current : describeScenario(request.scenario);
    this.#shown = { status, description };
    if (status.outcome) this.#good = description;
    this.#activity.report(
      status.outcome ? say("activity.measuring") : say("activity.iterating", { count: status.iterations }),
    );
    if (shown.field && request.view) field.show(shown.field, shown, request.view, description);
    traces.show(status);
    convergence.show(status, description, isAnalysisNear);
    const subject = `${request.scenario} ${status.frame} ${request.errors}`;
    result.show(status, description, subject, isAnalysisNear);
    numbers.show(shown, description, subject, isAnalysisNear);
    player.show(status, description.story.terms);
    if (status.outcome && description === current) this.lessons.check(description);
    this.root.dataset.scenario = request.scenario;
    this.root.dataset.memory = String(shown.memory);
  }

  #showAnalysis(analysis: Analysis, { scenario, errors: kind }: Request): void {
    this.panels.result.showAnalysis(analysis);
    this.panels.numbers.showAnalysis(analysis, kind);
    this.panels.convergence.showAnalysis(analysis);
    const { outcome, iterations, rate, frame, frames } = (this.#shown as { status: Status }).status;
    if (!outcome || frame !== frames - 1 || this.#reported === scenario + kind) return;
    this.#reported = scenario + kind;
    const { converged, errors } = analysis.report;
    this.#emit("result", { scenario, converged, outcome, iterations, errors, ...(rate === undefined ? {} : { rate }) });
  }

  #showVerdict(verdict: Verdict, { scenario }: Request): void {
    this.panels.result.showVerdict(verdict, scenario);
    if (scenario === this.scenarios.current.query) this.#activity.announce(this.panels.result.summary());
  }

  #fail(error: Error, request: Request): void {
    if (request.scenario !== this.scenarios.current.query) return;
    const text = sentence(error.message, !(error as SolverError).key);
    if (error instanceof Crashed && this.#crashedOn !== request.scenario) {
      // Once may be bad luck. A second time on the same scenario is the scenario's fault.
      this.#crashedOn = request.scenario;
      this.#complain(say("activity.restarted", { reason: text }));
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
      this.panels.result.clear();
      this.#activity.say(say("activity.not-measured", { reason }));
      return;
    }
    this.scenarios.retreat(this.#good);
    this.#complain(say("activity.retreated", { reason }));
  }

  #setBusy(isBusy: boolean): void {
    this.root.setAttribute("aria-busy", String(isBusy));
    const isIterating = this.#shown?.description.query === this.scenarios.current.query && !this.#shown.status.outcome;
    if (!isBusy || !isIterating) this.#activity.setBusy(isBusy);
  }
}
