// All state of one laboratory, as signals, and the actions that change it.
//
// Controls, handles, links, Undo, the gallery and lessons all go through these actions. The solver's request
// (engine/runner.ts), the address (page.ts) and every panel (ui/) are derived from the signals.

import { batch, computed, signal } from "@preact/signals-core";
import { amend, describeScenario } from "../../pkg/patchlab";
import { attempt } from "../engine/faults";
import type { Description, Fault } from "../generated/types";
import { causeAsSentence, say } from "../words";
import { type Adaptations, adaptationsAfter, isCause, withoutStale } from "./adaptations";
import { type Arrival, afterEdits, editsToOwnProblem, inTab, type KeptProblem, keptFile } from "./carrying";
import { Consent } from "./consent";
import { handleOf, isSetByHandle } from "./handles";
import { type Checkpoint, type Gesture, History } from "./history";
import { deriveInView, partitionOf } from "./in-view";
import type { LessonFocus } from "./lesson-focus";
import { Locks } from "./locks";
import { Messages } from "./messages";
import { openingEdits, openingLook, openingScenario, openingView } from "./openings";
import { PANELS, type Panel, type ThemeName } from "./options";
import { Pins } from "./pins";
import { RunState } from "./run";
import { Screen } from "./screen";
import { computedByValue } from "./signals";
import { type Edits, keyBehind, PARTITION_MENU } from "./values";
import { carryViewpoint, fitViewpoint, isSameViewpoint, type Viewpoint, writeViewpoint } from "./viewpoint";

/** What a link, a tab, Undo and Reset bring back. */
interface Setup {
  description: Description;
  adaptations: Adaptations;
  kept?: KeptProblem | undefined;
  viewpoint: Viewpoint;
}

export interface StoreListener {
  /** Hears each complaint that the user is shown. */
  complained(text: string): void;
  /** Hears of a dragged scenario a moment before it becomes the current one, while it is not yet described. */
  accepted(query: string): void;
}

export class Store {
  readonly #setup = signal<Setup>({ description: describeScenario(""), adaptations: new Map(), viewpoint: {} });
  /** The scenario that the user wants. */
  readonly description = computed(() => this.#setup.value.description);
  readonly query = computed(() => this.description.value.query);
  readonly family = computed(() => this.description.value.family);
  readonly viewpoint = computedByValue(() => this.#setup.value.viewpoint);
  /** The user's problem, while the method cannot take it. */
  readonly keptProblem = computed(() => this.#setup.value.kept);

  /** Counts the scenarios that came whole, as those of a link, a lesson and Reset do. They discard what is half typed. */
  readonly openings = signal(0);

  readonly history = new History();
  readonly locks = new Locks();
  readonly consent = new Consent();
  readonly pins = new Pins();
  readonly run = new RunState();
  readonly screen = new Screen();
  readonly messages: Messages;
  readonly lesson = signal<LessonFocus | undefined>();
  readonly theme = signal<ThemeName>("auto");
  /** The panels that the host has asked for. */
  readonly wantedPanels = signal<readonly Panel[]>(PANELS);

  readonly panels = computedByValue(() =>
    this.wantedPanels.value.filter((panel) => panel !== "tabs" || !this.locks.has("method")),
  );
  readonly inView = deriveInView(this.description, this.viewpoint, this.screen, this.lesson);
  readonly isEditingProblem = computed(() => this.screen.isOpen.problem.value && this.shows("controls"));
  readonly showsAlgorithm = computed(() => this.screen.isOpen.algorithm.value && !this.inView.study.value);
  /** What the user has to answer before the scenario may run, or an empty text. */
  readonly question = computed(() => this.consent.question(this.description.value, this.inView.errorKind.value));
  /** The scenario's handle for painting, where it can be used. */
  readonly brush = computed(() => {
    const brush = handleOf(this.description.value.geometry, "brush");
    return brush && this.inView.isMap.value && this.isFree(brush.key) ? brush : undefined;
  });
  /** What a stroke on the map does, if the scenario offers the tool that was taken up. Without a tool it moves handles. */
  readonly tool = computed(() => {
    const tool = this.screen.tool.value;
    const handle = tool === "draw" ? handleOf(this.description.value.geometry, "rectangles") : this.brush.value;
    return handle && tool;
  });
  /** The panels, the locks and the theme as a link's options, where they are not the usual ones. */
  readonly hostOptions = computed((): Record<string, string> => {
    const [panels, lock, theme] = [this.wantedPanels.value, this.locks.keys.value, this.theme.value];
    return {
      ...(PANELS.some((panel) => !panels.includes(panel)) && { panels: panels.join() }),
      ...(lock.length > 0 && { lock: lock.join() }),
      ...(theme !== "auto" && { theme }),
    };
  });

  readonly #listener: StoreListener;
  /** What Reset returns to. */
  #home = { description: this.description.value, viewpoint: {} as Viewpoint };
  /** Where the user has left each of the other tabs. */
  readonly #leftTabs = new Map<string, Checkpoint>();
  /** The lower chart that a link or a lesson has asked for, until the analysis shows whether the run has that chart. */
  #uncheckedChart: { chart: string; query: string } | undefined;

  constructor(listener: StoreListener) {
    this.#listener = listener;
    this.messages = new Messages(listener.complained);
  }

  /** Whether any of these panels is switched on. */
  shows(...panels: Panel[]): boolean {
    return panels.some((panel) => this.panels.value.includes(panel));
  }

  /** Whether a key may change, and during a task is meant to. */
  isFree(key: string): boolean {
    return !this.locks.has(key) && (this.lesson.value?.rules?.frees(key) ?? true);
  }

  /** Whether the page may offer any other method. Without the tabs there would be no way back from some. */
  get offersMethods(): boolean {
    return this.shows("tabs") && this.isFree("method");
  }

  /** The viewpoint as options for a figure that is handed out. They name the view and the quantity even if those are usual. */
  viewpointOptions(): Record<string, string> {
    return writeViewpoint({
      ...this.viewpoint.value,
      view: this.inView.view.value,
      quantity: this.inView.quantity.value,
    });
  }

  // The user's actions. Locks apply to all of them.

  /** Changes some keys as one edit, or returns why that is refused. `look` changes the viewpoint in the same step. */
  edit(edits: Edits, gesture?: Gesture, look: Viewpoint = {}): Fault | undefined {
    const keys = edits.map(([name]) => keyBehind(name));
    const locked = keys.find((key) => this.locks.has(key));
    if (locked) return { key: locked, cause: say("control.locked", { key: locked }) };
    return attempt(() => {
      const arrival = this.#amended(edits);
      const description = this.locks.enforce(arrival.description, keys);
      const changes = edits.some(([name]) => name === PARTITION_MENU) ? this.#lookAtPartition(description) : look;
      this.#applyEdit({ ...arrival, description }, keys, gesture, changes);
    }).fault;
  }

  /** Changes the method as `edit` does, and opens it as openings.ts says. A lesson or a lock sets the scene itself. */
  chooseMethod(method: string): Fault | undefined {
    const [before, choice]: [Description, Edits] = [this.description.value, [["method", method]]];
    const after = this.lesson.value || !this.locks.isEmpty ? undefined : this.preview(choice);
    if (!after) return this.edit(choice);
    const edits = [...choice, ...(this.keptProblem.value ? [] : openingEdits(before, after))];
    const look = before.has_own_problem ? {} : openingLook(this.viewpoint.value, before.method, method);
    return this.edit(this.preview(edits) ? edits : choice, undefined, look);
  }

  /** The same for an edit that has no control at which to show a refusal. Returns whether the edit was accepted. */
  editOrComplain(edits: Edits, gesture?: Gesture): boolean {
    const fault = this.edit(edits, gesture);
    if (fault) this.messages.complain(causeAsSentence(fault.cause));
    return !fault;
  }

  /**
   * Makes a file's content the value of `key` and shows the `quantity`, or returns why the file is refused.
   * If only other methods take such a file, it is kept for them.
   */
  load(key: "meshFile" | "table", text: string, quantity?: string): Fault | undefined {
    const description = this.description.value;
    const feature = description.other_features.find((other) => other.key === key);
    if (!feature) return batch(() => this.edit([[key, text]]) ?? void this.#showIfOffered(quantity));
    const [{ label, methods }, method] = [feature, description.title];
    const cause = say("problem.no-such-file", { method, feature: label });
    if (methods.length === 0 || !this.offersMethods) return { key, cause };
    const source = this.keptProblem.value?.query ?? description.query;
    const { value: kept, fault } = attempt(() => keptFile(description, source, methods, [[key, text]]));
    if (!kept) return fault;
    batch(() => {
      this.#setup.value = { ...this.#setup.value, kept: { ...kept, quantity } };
      this.messages.offer(causeAsSentence(cause), kept.methods);
    });
    return undefined;
  }

  /** Goes back to the problem with which the method starts, and keeps the method's settings if they fit it. */
  returnToOwnProblem(): void {
    batch(() => {
      const fault = this.edit(editsToOwnProblem(this.description.value));
      if (fault && this.locks.isEmpty) this.visit(`method=${this.description.value.method}`);
      else if (fault) this.messages.complain(causeAsSentence(fault.cause));
    });
  }

  /** What an edit would lead to, if it would be accepted. */
  preview(edits: Edits): Description | undefined {
    return attempt(() => amend(this.query.value, edits)).value;
  }

  /** Changes some choices of the viewpoint, and keeps the others. */
  look(changes: Viewpoint): void {
    this.#setup.value = { ...this.#setup.value, viewpoint: { ...this.viewpoint.value, ...changes } };
  }

  /** Goes to a whole scenario, as far as the locks allow. */
  visit(query: string, viewpoint?: Viewpoint): void {
    this.#goTo(this.#restored({ query, adaptations: new Map(), viewpoint }));
  }

  enterTab(tab: string): void {
    if (tab === this.description.value.tab) return;
    const [left, first, { description, kept }] = [this.#leftTabs.get(tab), this.#openingOf(tab), this.#setup.value];
    const source = kept ?? (description.has_own_problem ? { query: description.query } : undefined);
    const arrival = source && inTab(first.query, left && describeScenario(left.query), source);
    const query = arrival?.description.query ?? left?.query ?? first.query;
    // The user's own problem is best seen by its solution.
    const viewpoint = left?.viewpoint ?? (arrival && !arrival.kept ? {} : first.viewpoint);
    const adaptations = query === left?.query ? left.adaptations : new Map();
    batch(() => {
      this.#goTo(this.#restored({ query, adaptations, kept: arrival?.kept, viewpoint }));
      if (arrival && this.description.value.tab === tab) this.#announce(arrival, kept);
    });
  }

  reset(): void {
    const [{ tab }, home] = [this.description.value, this.#home];
    const isAtHome = tab === home.description.tab;
    const { query, viewpoint } =
      this.lesson.value?.start ?? (isAtHome ? { ...home, query: home.description.query } : this.#openingOf(tab));
    this.screen.tool.value = undefined;
    this.visit(query, viewpoint);
  }

  travel(direction: "undo" | "redo"): void {
    batch(() => {
      const target = this.history.travel(direction, this.#checkpoint());
      if (target) this.#adopt(this.#restored(target));
    });
  }

  /** Says yes to the question. */
  agree(): void {
    this.messages.dismiss();
    this.consent.grant(this.description.value, this.inView.errorKind.value);
  }

  // The actions of the host, a lesson, a file and the solver. They pass the locks, which then hold the new values.

  /** Locks these keys, in lower case, at their present values. */
  lock(keys: string[]): void {
    this.locks.keys.value = keys;
    this.locks.hold(this.description.value);
  }

  /** Starts afresh from as much of a scenario as is valid. Reset will return to it. */
  start(scenario: string): void {
    batch(() => {
      this.open(scenario);
      this.history.clear();
      this.#leftTabs.clear();
      this.#home.description = this.description.value;
    });
  }

  /** Goes to as much of a scenario as is valid. A `viewpoint` replaces the present one whole. */
  open(scenario: string, viewpoint?: Viewpoint): void {
    const description = describeScenario(scenario);
    this.locks.hold(description);
    batch(() => {
      this.#goTo({ description, adaptations: new Map(), viewpoint: this.#fitted(viewpoint, description) });
      if (viewpoint) this.replaceViewpoint(viewpoint);
      // A card of the gallery and a lesson's step speak of the charts, whose place these panels have.
      if (viewpoint) this.screen.isOpen.problem.value = this.screen.isOpen.algorithm.value = false;
    });
  }

  /** Takes a viewpoint that comes from outside, and complains of the choices that the scenario does not offer. */
  replaceViewpoint(viewpoint: Viewpoint): void {
    const { fitted, faults } = fitViewpoint(viewpoint, this.description.value);
    batch(() => {
      this.#setup.value = { ...this.#setup.value, viewpoint: fitted };
      this.screen.tool.value = undefined;
      this.#uncheckedChart = fitted.chart ? { chart: fitted.chart, query: this.query.value } : undefined;
      // An early step is shown for its jumps.
      const showsTrace = !fitted.chart && (fitted.trace !== undefined || fitted.step !== undefined);
      this.screen.frontChart.value = showsTrace ? "trace" : "convergence";
      if (faults.length > 0) this.messages.complain(faults.join(" "));
    });
  }

  /** Complains if the chart that was asked for is not among those that the analysis of this scenario has `offered`. */
  checkChart(query: string, offered: string[]): void {
    if (this.#uncheckedChart?.query !== query) return;
    const { chart } = this.#uncheckedChart;
    this.#uncheckedChart = undefined;
    if (offered.includes(chart) || this.viewpoint.value.chart !== chart) return;
    this.look({ chart: undefined });
    this.messages.complain(say("option.no-such-chart", { chart }));
  }

  /** Sets the viewpoint to which Reset returns. */
  setHomeViewpoint(viewpoint: Viewpoint): void {
    this.#home.viewpoint = viewpoint;
  }

  /** Changes one key as `edit` does, whether it is locked or not. */
  set(key: string, text: string): Fault | undefined {
    return attempt(() => {
      const arrival = this.#amended([[key, text]]);
      this.locks.hold(arrival.description);
      this.#applyEdit(arrival, [keyBehind(key)]);
    }).fault;
  }

  /** Goes back to a scenario that has run before, and leaves no step to undo. It needs no second yes unless it has crashed. */
  revert(description: Description): void {
    batch(() => {
      const step = this.history.dropStepFrom(description.query);
      const { adaptations = new Map(), kept, viewpoint } = step ?? { kept: this.keptProblem.value };
      this.locks.hold(description);
      this.#adopt({
        description: { ...description, faults: [] },
        adaptations,
        kept,
        viewpoint: this.#fitted(viewpoint, description),
      });
      if (!this.consent.hasCrashed(description.query)) this.consent.grant(description, this.inView.errorKind.value);
    });
  }

  /** Where these edits lead. Throws a fault if they are refused. */
  #amended(named: Edits): Arrival {
    const edits: Edits = named.map(([name, text]) => [keyBehind(name), text]);
    const [{ description, adaptations, kept }, keys] = [this.#setup.value, edits.map(([key]) => key)];
    // The solver may start early only if nothing after `amend` is likely to refuse or to change the result.
    const isFinal = this.locks.isEmpty && !isCause(adaptations, keys);
    const movesAHandle = keys.every((key) => isSetByHandle(description.geometry, key));
    const amended = amend(description.query, edits, isFinal && movesAHandle ? this.#listener.accepted : undefined);
    const arrival = afterEdits(description, amended, edits, kept);
    const after = withoutStale(adaptations, description, arrival.description, edits);
    const rules = this.lesson.value?.rules;
    const isInTask = rules && keys.every((key) => rules.frees(key));
    return { ...arrival, description: isInTask ? rules.withoutDrift(description, after) : after };
  }

  /** The choices that bring the subdomains into view, on a map. */
  #lookAtPartition(description: Description): Viewpoint {
    return { quantity: partitionOf(description), ...(!this.inView.isMap.value && { view: undefined }) };
  }

  /** `look` changes the viewpoint in the same step. */
  #applyEdit(arrival: Arrival, keys: string[], gesture?: Gesture, look: Viewpoint = {}): void {
    const [before, { description, kept }] = [this.#setup.value, arrival];
    const adaptations = adaptationsAfter(before.adaptations, before.description, description, keys);
    const viewpoint = this.#fitted({ ...this.#fitted(undefined, description), ...look }, description);
    batch(() => {
      this.#record(description, viewpoint, { ...before.viewpoint, step: viewpoint.step }, gesture);
      this.#adopt({ description, adaptations, kept, viewpoint });
      if (description.family !== before.description.family) this.#announce(arrival, before.kept);
    });
  }

  /** After a change of method: says why the user's problem has stayed behind, or shows the one that `wasKept`. */
  #announce({ kept, reason }: Arrival, wasKept: KeptProblem | undefined): void {
    if (kept && reason) this.messages.offer(reason, kept.methods);
    else this.#showIfOffered(wasKept?.quantity);
  }

  #showIfOffered(quantity: string | undefined): void {
    if (this.description.value.quantities.some(({ id }) => id === quantity)) this.look({ quantity });
  }

  #goTo(setup: Setup): void {
    batch(() => {
      this.#record(setup.description, setup.viewpoint, this.viewpoint.value);
      this.#adopt(setup, true);
    });
  }

  /** Notes the step to this scenario and `viewpoint` for Undo. The viewpoint counts as changed if it is not `unchanged`. */
  #record({ query }: Description, viewpoint: Viewpoint, unchanged: Viewpoint, gesture?: Gesture): void {
    const [before, keepsViewpoint] = [this.#checkpoint(), isSameViewpoint(viewpoint, unchanged)];
    if (query === before.query && keepsViewpoint) return;
    this.history.record(keepsViewpoint ? { ...before, viewpoint: undefined } : before, query, gesture);
  }

  /** Makes a setup the current one. `isOpened` tells a scenario that came whole from one that was edited. */
  #adopt(setup: Setup, isOpened = false): void {
    const [{ tab }, { description }] = [this.description.value, setup];
    if (description.tab !== tab) this.#leftTabs.set(tab, this.#checkpoint());
    this.#setup.value = setup;
    if (isOpened) this.openings.value = this.openings.peek() + 1;
    this.consent.expireFor(description, isOpened, this.inView.errorKind.value);
    this.messages.resetFor(description);
  }

  #checkpoint(): Checkpoint {
    const { description, ...rest } = this.#setup.value;
    return { query: description.query, ...rest };
  }

  /** The setup of a checkpoint, with the locked values. If those do not fit its scenario, the present setup stays. */
  #restored({ query, adaptations, kept, viewpoint }: Checkpoint): Setup {
    const description = attempt(() => this.locks.enforce(describeScenario(query))).value;
    return description
      ? { description, adaptations, kept, viewpoint: this.#fitted(viewpoint, description) }
      : this.#setup.value;
  }

  /** As much of the `viewpoint`, or else of the present one, as the `next` scenario offers. */
  #fitted(viewpoint: Viewpoint | undefined, next: Description): Viewpoint {
    return viewpoint
      ? fitViewpoint(viewpoint, next).fitted
      : carryViewpoint(this.viewpoint.value, this.description.value, next);
  }

  #openingOf(tab: string): { query: string; viewpoint: Viewpoint } {
    const method = this.description.value.tabs.find(({ id }) => id === tab)?.method ?? "";
    return { query: openingScenario(describeScenario(`method=${method}`)), viewpoint: openingView(method) };
  }
}
