// The laboratory: puts its parts together, and applies the options.

import { isKey } from "../pkg/patchlab";
import { caretBeforeReload } from "./editor/draft";
import { Editor } from "./editor/editor";
import type { Bookmark, Environment } from "./embed/environment";
import { Refiner } from "./engine/refiner";
import { type Emit, Runner } from "./engine/runner";
import { onDrop, openFile } from "./export/open";
import type { Description } from "./generated/types";
import { Glossary } from "./glossary/glossary";
import { Tour } from "./guide/tour";
import { type LessonPosition, Lessons } from "./lessons/view/panel";
import { toQuery } from "./state/links";
import { LAST_FRAME, OPTION_NAMES, type Options, PANELS, readOptions, type Viewpoint } from "./state/options";
import { Scenarios } from "./state/scenarios";
import { element } from "./ui/common/dom";
import { Desk } from "./ui/shell/desk";
import { dialogs } from "./ui/shell/dialogs";
import { Header } from "./ui/shell/header";
import { Panels } from "./ui/shell/panels";
import { say, sentence } from "./words";

/** What a laboratory shows, for the one that takes its place when the element is moved. */
export interface Snapshot {
  scenario: string;
  viewpoint: Viewpoint;
  lesson: LessonPosition | undefined;
  /** That of the editor, if it is open. */
  caret: number | undefined;
}

export class Lab {
  readonly root = element("div", { class: "lab" });
  readonly scenarios = new Scenarios(
    (...change) => this.#follow(...change),
    (query) => this.#runner.foresee(query),
  );
  readonly panels: Panels;
  readonly lessons: Lessons;
  readonly desk: Desk;
  readonly #editor: Editor;
  readonly #home: Environment;
  readonly #emit: Emit;
  readonly #lifetime = new AbortController();
  readonly #glossary = new Glossary();
  readonly #runner: Runner;
  readonly #header: Header;
  readonly #tour: Tour;
  /** The panels and the locks that were asked for, where they are not the usual ones. */
  #limits: Record<string, string> = {};
  #isStarting = false;

  constructor(home: Environment, emit: Emit) {
    this.#home = home;
    this.#emit = emit;
    const [{ signal }, { scenarios }, glossary] = [this.#lifetime, this, this.#glossary];
    const complain = (text: string): void => this.#runner.complain(text);
    glossary.family = scenarios.current.family;
    this.#runner = new Runner({
      root: this.root,
      scenarios,
      panels: () => this.panels,
      emit,
      ended: (description) => {
        this.lessons.ended(description);
        refiner.ended(description.query);
      },
    });
    const refiner = new Refiner(scenarios, this.#runner);
    scenarios.steer = (before, after, keys) => {
      const { assignment } = this.lessons;
      return assignment && keys.every((key) => assignment.frees(key)) ? assignment.withoutDrift(before, after) : after;
    };
    this.panels = new Panels(this.root, {
      edit: (key, text) => scenarios.edit(key, text),
      amend: (edits) => scenarios.amend(edits),
      preview: (edits) => scenarios.preview(edits),
      refine: (target) => refiner.start(target),
      isLocked: (key) => scenarios.isLocked(key),
      follow: ({ edits }) => {
        const fault = scenarios.amend(edits);
        if (fault) complain(sentence(fault.cause));
      },
      refresh: () => this.#runner.driver.refresh(),
      errorKindChanged: () => this.#refreshAll(),
      place: () => scenarios.isLocked("patch") || void this.#placePatches(),
      probe: (...place) => this.#runner.driver.probe(...place),
      complain,
      glossary,
      signal,
    });
    this.lessons = new Lessons(
      {
        open: (scenario, viewpoint) => this.#open(scenario, viewpoint),
        current: () => scenarios.current,
        isLocked: (key) => scenarios.isLocked(key),
        feature: (keys, paths, free) => this.#feature(keys, paths, free),
        moved: (isByUser) => home.moved?.(this.#bookmark(), isByUser ? "turn" : "change"),
        complain,
        tell: (event) => emit("lesson", event),
        displaced: () => this.#editor.close(),
        draftTurned: (line) => this.#editor.follow(line),
        // The page of a package opens its lesson whatever its address says.
        page: home.platform ? undefined : home.page,
        platform: home.platform,
        glossary,
      },
      signal,
    );
    this.#tour = new Tour(this.root, signal);
    const block = (): string => `${scenarios.current.query}\n${toQuery(Object.entries(this.panels.viewpoint()))}`;
    const share = (): void => this.#header.open("share");
    this.#editor = new Editor(this.lessons, { scenario: block, share, instanceId: home.instanceId ?? "" }, signal);
    this.desk = new Desk(this.root, this.#editor.root, home, signal);
    const sheets = dialogs({
      home,
      scenarios,
      glossary,
      panels: this.panels,
      lessons: this.lessons,
      editor: this.#editor,
      driver: this.#runner.driver,
      shown: () => this.#runner.shown,
      bookmark: () => this.#bookmark(),
      open: (scenario, viewpoint) => this.#open(scenario, viewpoint),
      openFile: (file) => this.#openFile(file),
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
    this.#isStarting = this.#runner.shown === undefined;
    this.scenarios.start(scenario);
    this.#isStarting = false;
  }

  /** Applies the remaining options for the first time. A link that names a lesson's step keeps its own scenario. */
  begin(options: Options, hasScenario: boolean, lessonText: string | undefined): void {
    const { lesson, lessonStep, viewpoint, panels, lock, theme } = options;
    this.configure(options, ["theme", "view"]);
    this.#home.moved?.(this.#bookmark(), "start");
    const opening = { step: lessonStep && lessonStep - 1, resumed: lessonStep && hasScenario ? viewpoint : undefined };
    const caret = caretBeforeReload(this.#home.instanceId ?? "");
    if (caret !== undefined) this.#editor.open(caret);
    else if (lessonText) this.lessons.load(Promise.resolve([lessonText]), opening);
    else if (lesson) this.lessons.open([lesson], opening);
    else if (this.#home.isAlone && panels.length === PANELS.length && lock.length === 0 && theme !== "projector")
      this.#tour.invite();
  }

  get snapshot(): Snapshot {
    const shown = this.panels.viewpoint();
    const { viewpoint } = readOptions((name) => shown[name]);
    return { scenario: this.scenarios.current.query, viewpoint, lesson: this.lessons.place, caret: this.#editor.caret };
  }

  /** In place of `begin`, goes on from where an earlier laboratory was. */
  resume(options: Options, { scenario, viewpoint, lesson, caret }: Snapshot): void {
    this.configure(options, ["theme"]);
    if (caret !== undefined) this.#editor.open(caret);
    // The scenario comes before the lesson, whose task would otherwise take it for the student's own doing.
    this.#open(scenario === this.scenarios.current.query ? undefined : scenario, viewpoint);
    if (!lesson || lesson.isDraft) return;
    this.lessons.variant = lesson.variant;
    this.lessons.start(lesson.source, { step: lesson.step - 1, resumed: viewpoint }, lesson.address);
    this.lessons.variant = options.variant;
  }

  /** Applies the options with these names. */
  configure(options: Options, names: readonly string[]): void {
    const { panels, lock, theme, variant, viewpoint, faults } = options;
    this.lessons.variant = variant;
    const has = (...wanted: string[]): boolean => wanted.some((name) => names.includes(name));
    if (has("theme")) {
      this.#header.theme = theme;
      this.desk.theme = theme;
    }
    if (has("panels", "lock")) {
      this.scenarios.lock(lock);
      this.#limits = {
        ...(PANELS.some((panel) => !panels.includes(panel)) && { panels: panels.join() }),
        ...(lock.length > 0 && { lock: lock.join() }),
      };
      const shown = panels.filter((panel) => !(panel === "tabs" && this.scenarios.isLocked("method")));
      this.panels.choose(shown, this.#header);
      this.root.dataset.panels = shown.join(" ");
      this.#refreshAll();
    }
    if (has("view", "quantity", "trace", "chart", "study", "step")) this.#look(viewpoint);
    if (has("lesson", "lesson-step", "variant")) this.#turnTo(options, has("lesson"));
    const strangers = lock.filter((key) => key !== "all" && !isKey(key));
    const complaints = [...faults, ...strangers.map((key) => say("option.unknown-lock", { word: key.slice(0, 40) }))];
    if (complaints.length > 0 && has(...OPTION_NAMES)) this.#runner.complain(complaints.join(" "));
  }

  dispose(): void {
    this.#runner.isOnScreen = false;
    this.#lifetime.abort();
    this.#runner.driver.stop();
  }

  /** Follows the options for a lesson. Unless the option `lesson` `hasChanged`, a lesson that came as text takes the others. */
  #turnTo({ lesson, lessonStep }: Options, hasChanged: boolean): void {
    const [{ place }, opening] = [this.lessons, { step: lessonStep && lessonStep - 1 }];
    if (lesson) this.lessons.open([lesson], opening);
    else if (hasChanged) this.lessons.close();
    else if (place && !place.isDraft) this.lessons.load(Promise.resolve([place.source, place.address]), opening);
  }

  #assemble(signal: AbortSignal): void {
    const body = element("div", { class: "body" }, this.lessons.root, this.panels.root);
    const floating = [this.panels.answer.root, this.#tour.root, this.#header.dialog];
    this.root.append(this.#header.root, this.#runner.activity.root, body, ...floating);
    this.root.addEventListener("keydown", (event) => this.#header.press(event));
    // A platform's lesson is the only one that it may hear of.
    if (this.#home.platform) this.#header.confine();
    else onDrop(this.root, (file) => this.#openFile(file));
    const watch = (entries: IntersectionObserverEntry[]): void => {
      this.#runner.isOnScreen = entries.at(-1)?.isIntersecting ?? false;
      if (!this.#runner.isOnScreen) this.panels.player.pause();
      this.panels.studies.setAwake(this.#runner.isOnScreen);
      this.#runner.driver.refresh();
    };
    // An observer sees only the window that it was made in, and the element may have been moved to another.
    const observer = new (this.#home.window ?? window).IntersectionObserver(watch, { rootMargin: "100px" });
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
    const { view = "", quantity = "", trace = "", chart = "", study = "", step = LAST_FRAME } = viewpoint;
    this.#look({ view, quantity, trace, chart, study, step });
  }

  #look(viewpoint: Viewpoint): void {
    const faults = this.panels.look(viewpoint);
    if (faults.length > 0) this.#runner.complain(faults.join(" "));
  }

  /** Keeps a lesson's keys and numbers in view, with the kind of error that it speaks of. */
  #feature(keys: string[] | undefined, paths: string[], free: string[] | undefined): void {
    const { controls, field, result, numbers } = this.panels;
    controls.featured = keys;
    field.free = free;
    result.feature(paths);
    numbers.errorKind = paths.find((path) => path.startsWith("errors."))?.split(".")[1] ?? "";
    this.root.classList.toggle("teaching", keys !== undefined);
    this.#refreshAll();
  }

  #openFile(file: File): void {
    openFile(file, this.scenarios, this.lessons).catch((error) =>
      this.#runner.complain(say("file.not-opened", { name: file.name, cause: error.message })),
    );
  }

  #follow(description: Description, previous: Description, isOpened: boolean): void {
    const isNew = description.query !== previous.query;
    if (isNew) {
      this.panels.player.toEnd();
      this.#runner.activity.announce("");
    }
    if (description.family !== previous.family) this.panels.answer.close();
    this.#glossary.family = description.family;
    this.#runner.follow(description, isOpened, () => {
      this.panels.numbers.describe(description);
      this.lessons.follow(description);
      this.#refreshAll();
      for (const fault of description.faults) this.panels.controls.complain(fault);
    });
    if (isNew && !this.#isStarting) this.#emit("scenariochange", description.query);
  }

  async #placePatches(): Promise<void> {
    const { query } = this.scenarios.current;
    try {
      const patch = await this.#runner.driver.ask("propose", {});
      if (query !== this.scenarios.current.query) return;
      const fault = this.scenarios.edit("patch", patch);
      if (fault) throw new Error(fault.cause);
      if (this.scenarios.current.query === query) this.#runner.activity.say(say("patch.placed"));
    } catch (error) {
      if ((error as Error).message) this.#runner.complain(sentence((error as Error).message));
    }
  }

  #refreshAll(): void {
    const isLocked = (key: string): boolean => this.scenarios.isLocked(key);
    this.panels.describe(this.scenarios.current, isLocked, () => this.#runner.driver.refresh());
    this.#header.describe(this.scenarios.current);
  }
}
