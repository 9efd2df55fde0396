// Keeps the engine working on the latest request, and on nothing older.
//
// A request passes through these states, and skips the steps whose results are on screen already:
//
//   idle → solving → (resting) → analysing → resting → judging → idle
//             ↺ one slice of time after the other, until the run has ended
//
// A new request ends a rest at once. In any other state it waits for the engine's reply, and then goes to `solving`.

import type { Analysis, ErrorKind, Preparation, Verdict } from "../generated/types";
import { Client, Stopped } from "./client";
import type { FieldDrawing, Input, Output, ShowReply, ShowRequest, Task } from "./engine";

/** A run that takes longer than this, in milliseconds, is shown as it goes. */
const SLICE = 100;
/** Work on an outdated scenario is abandoned after this long, at the price of its factorisations. */
const ABANDON_AFTER = 1200;
/** Scenarios that follow each other within this time are a drag, and are analysed only once they rest as long. */
const REST_BEFORE_ANALYSIS = 60;
/** A verdict takes several more solves, and so waits for a longer rest. */
const REST_BEFORE_VERDICT = 150;

export interface Request extends Omit<ShowRequest, "slice" | "spare" | "phase"> {
  errors: ErrorKind;
  wantsVerdict: boolean;
}

export interface DriverListener {
  preparing(preparation: Preparation): void;
  /** If `analysesAtOnce`, a chart may wait for the analysis instead of being drawn twice. The pixels are only lent. */
  shown(reply: ShowReply, request: Request, analysesAtOnce: boolean): void;
  analysed(analysis: Analysis, request: Request): void;
  judged(verdict: Verdict, request: Request): void;
  failed(error: Error, request: Request): void;
  /** Called with true for each slice of solving, and with false when the driver becomes idle. */
  busy(isBusy: boolean): void;
}

type State =
  | { name: "idle" }
  | { name: "resting" }
  | { name: "solving" | "analysing" | "judging"; request: Request; since: number };

export class Driver {
  /** The phase ωt at which waves are drawn from now on. */
  phase = 0;
  readonly #client: Client;
  readonly #listener: DriverListener;
  #state: State = { name: "idle" };
  /** Ends a rest, or abandons outdated work. Each change of state clears it. */
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The latest request. */
  #wanted: Request | undefined;
  /** The request that was last sent to the engine. */
  #sent: Request | undefined;
  /** Whether the engine holds the run on screen. It loses the run when it is stopped or crashes. */
  #isLoaded = false;
  /** The scenario last solved, and when. */
  #solved = { scenario: "", time: 0 };
  /** What the analysis and the verdict on screen belong to. Rotating or resizing the picture needs no new ones. */
  #analysed = "";
  #judged = "";
  /** The pixels that were last painted. */
  #spare: Uint8Array<ArrayBuffer> | undefined;

  constructor(listener: DriverListener) {
    this.#listener = listener;
    this.#client = new Client((error) => this.#wanted && this.#fail(error, this.#wanted));
  }

  /** Sets what should be on screen, or with undefined that nothing should be computed. */
  want(request: Request | undefined): void {
    const state = this.#state;
    const isUnderWay = state.name === "solving" && JSON.stringify(state.request) === JSON.stringify(request);
    this.#wanted = isUnderWay ? state.request : request;
    if (state.name === "idle" || state.name === "resting") {
      this.#solve();
      return;
    }
    clearTimeout(this.#timer);
    if (request?.scenario !== state.request.scenario)
      this.#timer = setTimeout(() => this.#client.stop(), state.since + ABANDON_AFTER - performance.now());
  }

  get isSolving(): boolean {
    return this.#state.name === "solving";
  }

  /** The field of the request that was last sent, at the present phase. Its pixels are only lent. */
  async redraw(): Promise<{ request: Request; field: FieldDrawing } | undefined> {
    const [request, spare] = [this.#sent, this.#spare];
    if (!request || !(this.#isLoaded || this.isSolving)) return undefined;
    this.#spare = undefined;
    const reply = this.#client.call("redraw", { ...request, phase: this.phase, spare }, spare && [spare.buffer]);
    // Whatever has gone wrong, the request's own reply reports it.
    const field = await reply.catch(() => undefined);
    this.#spare ??= field?.[1];
    return field && { request, field };
  }

  /** Ends the engine. Nothing more is computed until the next request. */
  stop(): void {
    this.#isLoaded = false;
    this.#analysed = this.#judged = "";
    this.#client.stop();
    this.#becomeIdle();
  }

  /** A field's value at a point of a frame of the run on screen. There is none while the engine works on another run. */
  async probe(frame: number, part: string, x: number, y: number): Promise<number | undefined> {
    if (!this.#isLoaded || this.#wanted?.scenario !== this.#solved.scenario) return undefined;
    const [value] = await this.ask("sample", { frame, part, points: [[x, y]] }).catch(() => []);
    return value;
  }

  /** Asks about the run on screen. If its engine was stopped, the run is solved again first. */
  async ask<
    T extends "show" | "sample" | "inspect" | "propose" | "refine" | "exportField" | "exportMatrix" | "exportArrays",
  >(task: T, input: Input<T>): Promise<Output<T>> {
    const request = this.#wanted;
    while (request && !this.#isLoaded) {
      const reply = await this.#client.call("show", { ...request, view: undefined, slice: SLICE });
      this.#isLoaded = "status" in reply && reply.status.outcome !== undefined;
    }
    return this.#client.call(task, input);
  }

  /** The run on screen, at another frame or in another view. */
  async depict(changes: Partial<Pick<Request, "frame" | "view" | "matrix">>): Promise<ShowReply> {
    const reply = this.#wanted && (await this.ask("show", { ...this.#wanted, ...changes, slice: SLICE }));
    if (reply && "status" in reply) return reply;
    throw new Stopped();
  }

  #enter(state: State): void {
    clearTimeout(this.#timer);
    this.#state = state;
  }

  #becomeIdle(): void {
    this.#enter({ name: "idle" });
    this.#listener.busy(false);
  }

  /** Enters a state that waits for the engine. A reply is dropped if the driver has left that state meanwhile. */
  #await<T extends Task>(
    name: "solving" | "analysing" | "judging",
    request: Request,
    reply: Promise<Output<T>>,
    received: (output: Output<T>) => void,
  ): void {
    const state = { name, request, since: performance.now() };
    this.#enter(state);
    reply
      .then((output) => this.#state === state && received(output))
      .catch((error) => this.#state === state && this.#fail(error, request));
  }

  #solve(): void {
    const [request, spare] = [this.#wanted, this.#spare];
    if (!request) {
      this.#becomeIdle();
      return;
    }
    const { scenario, time } = this.#solved;
    // A drag or a held key sends a burst of scenarios, each soon after the one before.
    const isInBurst = request.scenario !== scenario && performance.now() - time < REST_BEFORE_ANALYSIS;
    this.#spare = undefined;
    this.#sent = request;
    const input = { ...request, slice: SLICE, phase: this.phase, spare };
    const reply = this.#client.call("show", input, spare && [spare.buffer]);
    this.#await<"show">("solving", request, reply, (output) => {
      this.#isLoaded = "status" in output;
      if ("status" in output) this.#receiveRun(output, request, isInBurst);
      else this.#receivePreparation(output, request);
    });
    this.#listener.busy(true);
  }

  #receivePreparation(preparation: Preparation, { scenario }: Request): void {
    if (scenario === this.#wanted?.scenario) this.#listener.preparing(preparation);
    this.#solve();
  }

  #receiveRun(reply: ShowReply, request: Request, isInBurst: boolean): void {
    const [{ scenario, errors }, { frame, outcome }, state] = [request, reply.status, this.#state];
    const subject = `${scenario} ${frame} ${outcome} ${errors}`;
    if (scenario !== this.#solved.scenario) this.#solved = { scenario, time: performance.now() };
    if (subject !== this.#analysed) this.#analysed = "";
    if (scenario !== this.#judged) this.#judged = "";
    const needsAnalysis = this.#analysed === "";
    const analysesAtOnce = needsAnalysis && reply.isAnalysisQuick && !isInBurst;
    // In a burst the next request leaves before this picture is painted, so that both threads work at once.
    if (isInBurst && outcome && request !== this.#wanted) this.#solve();
    this.#listener.shown(reply, request, analysesAtOnce);
    this.#spare = reply.field?.[1];
    if (this.#state !== state) return;
    if (!outcome) this.#solve();
    else if (analysesAtOnce) this.#analyse(request, subject);
    else if (needsAnalysis) this.#rest(request, REST_BEFORE_ANALYSIS, () => this.#analyse(request, subject));
    else this.#afterAnalysis(request);
  }

  #analyse(request: Request, subject: string): void {
    this.#await<"analyse">("analysing", request, this.#client.call("analyse", request), (analysis) => {
      const state = this.#state;
      this.#analysed = subject;
      this.#listener.analysed(analysis, request);
      if (this.#state === state) this.#afterAnalysis(request);
    });
  }

  #afterAnalysis(request: Request): void {
    if (request.wantsVerdict && this.#judged === "")
      this.#rest(request, REST_BEFORE_VERDICT, () => this.#judge(request));
    else this.#finish(request);
  }

  #judge(request: Request): void {
    this.#await<"judge">("judging", request, this.#client.call("judge", {}), (verdict) => {
      this.#judged = request.scenario;
      this.#listener.judged(verdict, request);
      this.#finish(request);
    });
  }

  /** Goes on with `next` if the request stays the latest for this long. */
  #rest(request: Request, milliseconds: number, next: () => void): void {
    if (request !== this.#wanted) {
      this.#solve();
      return;
    }
    this.#enter({ name: "resting" });
    this.#timer = setTimeout(next, milliseconds);
  }

  #finish(request: Request): void {
    if (request === this.#wanted) this.#becomeIdle();
    else this.#solve();
  }

  #fail(error: Error, request: Request): void {
    this.#isLoaded = false;
    // Work that was abandoned is no failure. Its scenario may be wanted again by now.
    if (error instanceof Stopped) {
      this.#solve();
      return;
    }
    const state = this.#state;
    this.#listener.failed(error, request);
    if (this.#state === state) this.#finish(request);
  }
}
