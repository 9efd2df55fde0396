// Keeps the solver at the current scenario, shows its results, and goes back to the last good one if a run fails.

import { describeScenario } from "../../pkg/patchlab";
import type { Analysis, Description, ErrorKind, Preparation, Status, Verdict } from "../generated/types";
import type { LessonEvent, PatchLabEvents, Result } from "../public";
import { Consent } from "../state/consent";
import { handleOf } from "../state/geometry";
import { LAST_FRAME } from "../state/options";
import type { Scenarios } from "../state/scenarios";
import { button } from "../ui/common/dom";
import { Activity } from "../ui/shell/activity";
import type { Panels } from "../ui/shell/panels";
import { grouped, say, sentence } from "../words";
import { Crashed } from "./client";
import { Driver, type Request } from "./driver";
import type { ShowReply } from "./engine";
import { SolverError } from "./faults";

export type Emit = (type: keyof PatchLabEvents, detail: string | Result | LessonEvent) => void;

export interface RunnerHost {
  root: HTMLElement;
  scenarios: Scenarios;
  panels(): Panels;
  emit: Emit;
  /** The run of the current scenario has ended. */
  ended(description: Description): void;
}

/** A failure as a sentence that names the setting at fault as its control does, and not by its key. */
function inWordsOfThePage(error: Error, { controls }: Description): string {
  const fault = error instanceof SolverError ? error.fault : undefined;
  const control = controls.find(({ key }) => key === fault?.key);
  if (!fault || !control) return sentence(error.message, !fault?.key);
  return sentence(`${`${control.label} ${control.symbol}`.trim()}: ${fault.cause}`);
}

export class Runner {
  readonly activity = new Activity(() => this.#retreat(say("activity.cancelled")));
  readonly driver = new Driver({
    request: () => this.#request(),
    preparing: (preparation) => this.#showPreparation(preparation),
    shown: (...news) => this.#show(...news),
    analysed: (analysis, request) => this.#showAnalysis(analysis, request),
    judged: (verdict, request) => this.#showVerdict(verdict, request),
    failed: (error, request) => this.#fail(error, request),
    busy: (isBusy) => this.#setBusy(isBusy),
  });
  /** The run on screen. */
  shown: { status: Status; description: Description } | undefined;
  /** Off screen nothing is computed, and a laboratory that is never seen starts no worker. */
  isOnScreen = false;
  readonly #host: RunnerHost;
  /** The last scenario that ran to its end, to go back to if the wanted one fails or is cancelled. */
  #good: Description;
  /** The scenario and the kind of error of the latest `result` event. */
  #reported = "";
  readonly #consent = new Consent();
  /** Whether a question is on show, while the scenario waits for a yes. */
  #isAsking = false;
  /** The scenario whose local problems are being solved. */
  #preparing = "";

  constructor(host: RunnerHost) {
    this.#host = host;
    this.#good = host.scenarios.current;
  }

  complain(text: string): void {
    this.activity.say(text);
    this.#host.emit("fault", text);
  }

  /** The scenario has changed, and `refresh` brings the page in line with it. `isOpened` is for a link or a file. */
  follow(description: Description, isOpened: boolean, refresh: () => void): void {
    this.activity.say("");
    this.#preparing = "";
    this.#consent.follow(description, isOpened, this.#errorKind);
    this.#isAsking = false;
    refresh();
    const causes = description.faults.map((fault) => sentence(new SolverError(fault).message, false));
    if (causes.length > 0) this.complain(say("activity.left-out", { causes: causes.join(" ") }));
    this.#askIfNeeded(causes);
  }

  /** Starts on a scenario that is about to be the current one, with the view as it is. */
  foresee(scenario: string): void {
    const request = this.#request();
    // Only the first quantity is sure to stay on offer. Nested patches, for one, have no slowest mode.
    const isSure = !request?.view || request.view.quantity === this.#host.scenarios.current.quantities[0]?.id;
    if (request && isSure && scenario !== request.scenario && !this.#consent.hasCrashed(scenario)) {
      this.driver.refresh({ ...request, scenario, frame: LAST_FRAME });
    }
  }

  get #errorKind(): ErrorKind {
    return this.#host.panels().numbers.errorKind;
  }

  /** If the current scenario needs a yes, stops all work and asks, after these sentences. */
  #askIfNeeded(causes: string[] = []): void {
    const { scenarios } = this.#host;
    const question = this.#consent.question(scenarios.current, this.#errorKind);
    if (!question) return;
    const run = (): void => {
      this.#consent.grant(scenarios.current, this.#errorKind);
      this.#isAsking = false;
      this.activity.say("");
      this.driver.refresh();
    };
    const decline = (): void => {
      if (this.shown && this.#good.query !== scenarios.current.query) this.#goBack(this.#good);
      else scenarios.visit(`method=${scenarios.current.method}`);
    };
    this.#isAsking = true;
    this.driver.stop();
    this.#host.panels().result.clear();
    const buttons = [button(say("heavy.run"), run), button(say("heavy.decline"), decline)];
    this.activity.say([...causes, question].join(" "), ...buttons);
  }

  /** Returns to a scenario that has run before, and so needs no second yes unless the solver has crashed on it. */
  #goBack(description: Description): void {
    if (!this.#consent.hasCrashed(description.query)) this.#consent.grant(description, this.#errorKind);
    this.#host.scenarios.retreat(description);
  }

  #request(): Request | undefined {
    const { field, traces, player, numbers, result } = this.#host.panels();
    const view = field.view();
    const question = this.#consent.question(this.#host.scenarios.current, numbers.errorKind);
    // Choosing another kind of error can make the same scenario expensive, or cheap again.
    if (question) queueMicrotask(() => this.#isAsking || this.#askIfNeeded());
    else if (this.#isAsking) this.activity.say("");
    this.#isAsking &&= question !== "";
    if (!this.isOnScreen || question || (!view && !field.root.hidden)) return undefined;
    return {
      scenario: this.#host.scenarios.current.query,
      frame: player.frame,
      view,
      focus: view?.focus ?? handleOf(this.#host.scenarios.current.geometry, "marker")?.start ?? [0, 0],
      trace: traces.chosen,
      errors: numbers.errorKind,
      wantsVerdict: !result.root.hidden,
    };
  }

  #showPreparation({ solved, total }: Preparation): void {
    this.#preparing = this.#host.scenarios.current.query;
    this.activity.report(say("activity.preparing", { solved: grouped(solved), total: grouped(total) }), solved / total);
  }

  #show(shown: ShowReply, request: Request, isAnalysisNear: boolean): void {
    const [{ status }, { field, traces, convergence, result, numbers, player }] = [shown, this.#host.panels()];
    // During a drag the result may be one step behind the controls, and is labelled as what it is.
    const { current } = this.#host.scenarios;
    const description = request.scenario === current.query ? current : describeScenario(request.scenario);
    this.shown = { status, description };
    this.#preparing = "";
    if (status.outcome) this.#good = description;
    this.activity.report(
      status.outcome ? say("activity.measuring") : say("activity.iterating", { count: status.iterations }),
    );
    // Writing on a canvas makes the browser recompute its styles, so the canvases come before what changes the page most.
    if (shown.field && request.view) field.paint(shown.field, shown, request.view, description);
    traces.show(status);
    convergence.show(status, description, isAnalysisNear);
    if (shown.field && request.view) field.annotate(shown.field, shown, request.view, description);
    const subject = `${request.scenario} ${status.frame} ${request.errors}`;
    result.show(status, description, subject, isAnalysisNear);
    numbers.show(shown, description, subject, isAnalysisNear);
    player.show(status, description.story.terms);
    if (status.outcome && description === current) this.#host.ended(description);
    this.#host.root.dataset.scenario = request.scenario;
    this.#host.root.dataset.memory = String(shown.memory);
  }

  #showAnalysis(analysis: Analysis, { scenario, errors: kind }: Request): void {
    this.#host.panels().result.showAnalysis(analysis);
    this.#host.panels().numbers.showAnalysis(analysis, kind);
    this.#host.panels().convergence.showAnalysis(analysis);
    const { outcome, iterations, rate, frame, frames } = (this.shown as { status: Status }).status;
    if (!outcome || frame !== frames - 1 || this.#reported === scenario + kind) return;
    this.#reported = scenario + kind;
    const { converged, errors } = analysis.report;
    this.#host.emit("result", {
      scenario,
      converged,
      outcome,
      iterations,
      errors,
      ...(rate === undefined ? {} : { rate }),
    });
  }

  #showVerdict(verdict: Verdict, { scenario }: Request): void {
    this.#host.panels().result.showVerdict(verdict, scenario);
    if (scenario === this.#host.scenarios.current.query) this.activity.announce(this.#host.panels().result.summary());
  }

  #fail(error: Error, request: Request): void {
    if (request.scenario !== this.#host.scenarios.current.query) return;
    const text = inWordsOfThePage(error, this.#host.scenarios.current);
    if (error instanceof Crashed) {
      this.#consent.noteCrash(request.scenario);
      this.#host.emit("fault", text);
      this.#askIfNeeded([text]);
    } else if (request.scenario === this.#good.query) {
      this.complain(text);
    } else {
      this.#retreat(text);
    }
  }

  #retreat(reason: string): void {
    this.driver.stop();
    // If the picture is done and only its errors are pending, asking again would restart what was cancelled.
    if (this.#host.scenarios.current.query === this.#good.query) {
      this.#host.panels().result.clear();
      this.activity.say(say("activity.not-measured", { reason }));
      return;
    }
    this.#goBack(this.#good);
    this.complain(say("activity.retreated", { reason }));
  }

  #setBusy(isBusy: boolean): void {
    this.#host.root.setAttribute("aria-busy", String(isBusy));
    const { query } = this.#host.scenarios.current;
    const isUnderWay =
      this.#preparing === query || (this.shown?.description.query === query && !this.shown.status.outcome);
    if (!isBusy || !isUnderWay) this.activity.setBusy(isBusy);
  }
}
