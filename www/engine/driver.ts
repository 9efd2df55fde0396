// Keeps the engine working on the latest request, and on nothing older.

import type { Analysis, ErrorKind, Preparation, Verdict } from "../generated/types";
import { Client, Stopped } from "./client";
import type { Input, Output, ShowReply, ShowRequest } from "./engine";

/** A run that takes longer than this, in milliseconds, is shown as it goes. */
const SLICE = 100;
/** Work on an outdated scenario is abandoned after this long, at the price of its factorisations. */
const PATIENCE = 1200;

/** Scenarios that follow each other within this time are a drag, and are analysed only once they rest as long. */
const REST = 60;

/** A verdict takes several more solves, and so waits for a longer rest. */
const LONG_REST = 150;

export interface Request extends Omit<ShowRequest, "slice" | "spare"> {
  errors: ErrorKind;
  wantsVerdict: boolean;
}

export interface Audience {
  /** What should be on show now, or undefined if nothing can be. */
  request(): Request | undefined;
  preparing(preparation: Preparation): void;
  /** If `isAnalysisNear`, what shows both may wait for the analysis instead of being drawn twice. The pixels are only lent. */
  shown(shown: ShowReply, request: Request, isAnalysisNear: boolean): void;
  analysed(analysis: Analysis, request: Request): void;
  judged(verdict: Verdict, request: Request): void;
  failed(error: Error, request: Request): void;
  busy(isBusy: boolean): void;
}

export class Driver {
  readonly #client = new Client((error) => {
    const request = this.#audience.request();
    if (request) this.#audience.failed(error, request);
  });
  readonly #audience: Audience;
  #isStale = false;
  /** Whether the engine has the run on show, which it loses when it is stopped or crashes. */
  #isLoaded = false;
  #current: Request | undefined;
  /** The same until its picture comes. */
  #asked: Request | undefined;
  #since = 0;
  #watch: number | undefined;
  /** What the last analysis was of, since turning the surface or resizing it needs no new one. */
  #analysed = "";
  /** The scenario whose verdict is on show. */
  #judged = "";
  /** The scenario last shown, and when. */
  #latest = { scenario: "", time: 0 };
  /** In a drag, a result is painted just after the next one is asked for, so that both threads work at once. */
  #unshown: [ShowReply, Request] | undefined;
  /** The pixels that were last painted. */
  #spare: Uint8Array<ArrayBuffer> | undefined;
  /** Counts the calls of `#work`. An earlier one, woken from its rest, leaves all to the latest. */
  #shift = 0;
  /** Ends the rest, while there is one. */
  #wake: (() => void) | undefined;

  constructor(audience: Audience) {
    this.#audience = audience;
  }

  /**
   * Notes that the request has changed, or is about to change to `foreseen`. Changes that come while the engine works are
   * merged into one.
   */
  refresh(foreseen?: Request): void {
    if (this.#asked && JSON.stringify(this.#asked) === JSON.stringify(foreseen ?? this.#audience.request())) return;
    this.#isStale = true;
    // A rest ends here and now, so that the engine works while the caller goes on.
    if (!this.#current || this.#wake) {
      this.#wake?.();
      void this.#work(foreseen);
      return;
    }
    clearTimeout(this.#watch);
    const abandon = (): void => {
      if (this.#current && this.#current.scenario !== this.#audience.request()?.scenario) this.#client.stop();
    };
    this.#watch = setTimeout(abandon, this.#since + PATIENCE - performance.now());
  }

  /** A field's value at a point of a frame of the run on show. There is none while the engine works on another. */
  async probe(frame: number, part: string, x: number, y: number): Promise<number | undefined> {
    if (!this.#isLoaded || this.#audience.request()?.scenario !== this.#latest.scenario) return undefined;
    const [value] = await this.ask("sample", { frame, part, points: [[x, y]] }).catch(() => []);
    return value;
  }

  /** Asks about the run on show. If its engine was stopped, it is run again first. */
  async ask<T extends "show" | "sample" | "propose" | "refine" | "exportField" | "exportMatrix">(
    task: T,
    input: Input<T>,
  ): Promise<Output<T>> {
    const request = this.#audience.request();
    while (request && !this.#isLoaded) {
      const shown = await this.#client.call("show", { ...request, view: undefined, slice: SLICE });
      this.#isLoaded = "status" in shown && shown.status.outcome !== undefined;
    }
    return this.#client.call(task, input);
  }

  /** The run on show, at another frame or in another view. */
  async depict(changes: Partial<Pick<Request, "frame" | "view">>): Promise<ShowReply> {
    const request = this.#audience.request();
    const shown = request && (await this.ask("show", { ...request, ...changes, slice: SLICE }));
    if (shown && "status" in shown) return shown;
    throw new Stopped();
  }

  stop(): void {
    this.#isStale = this.#isLoaded = false;
    this.#asked = undefined;
    this.#wake?.();
    clearTimeout(this.#watch);
    this.#client.stop();
  }

  async #work(foreseen: Request | undefined): Promise<void> {
    const shift = ++this.#shift;
    while (this.#isStale) {
      this.#isStale = false;
      const request = foreseen ?? this.#audience.request();
      foreseen = undefined;
      if (!request) break;
      this.#current = request;
      this.#since = performance.now();
      try {
        const served = this.#serve(request);
        this.#audience.busy(true);
        await served;
      } catch (error) {
        this.#isLoaded = false;
        if (!(error instanceof Stopped)) this.#audience.failed(error as Error, request);
      }
      if (shift !== this.#shift) return;
      clearTimeout(this.#watch);
    }
    this.#catchUp();
    this.#current = undefined;
    this.#audience.busy(false);
  }

  #catchUp(): void {
    const unshown = this.#unshown;
    this.#unshown = undefined;
    if (unshown) this.#present(...unshown, false);
  }

  #present(shown: ShowReply, request: Request, isAnalysisNear: boolean): void {
    this.#audience.shown(shown, request, isAnalysisNear);
    this.#spare = shown.field?.[1];
  }

  async #serve(request: Request): Promise<void> {
    const { scenario, frame, errors } = request;
    const isDrag = scenario !== this.#latest.scenario && performance.now() - this.#latest.time < REST;
    const spare = this.#spare;
    this.#spare = undefined;
    const reply = this.#client.call("show", { ...request, slice: SLICE, spare }, spare && [spare.buffer]);
    this.#asked = request;
    const [shown] = await Promise.all([reply, Promise.resolve().then(() => this.#catchUp())]).finally(() => {
      this.#asked = undefined;
    });
    this.#isLoaded = "status" in shown;
    if (!("status" in shown)) {
      if (scenario === this.#audience.request()?.scenario) this.#audience.preparing(shown);
      this.#isStale = true;
      return;
    }
    if (scenario !== this.#latest.scenario) this.#latest = { scenario, time: performance.now() };
    const subject = `${scenario} ${shown.status.frame} ${shown.status.outcome} ${errors}`;
    if (subject !== this.#analysed) this.#analysed = "";
    if (scenario !== this.#judged) this.#judged = "";
    if (this.#isStale && shown.status.outcome && isDrag) {
      this.#unshown = [shown, request];
      return;
    }
    const isNear = subject !== this.#analysed && shown.isPrompt && !isDrag;
    this.#present(shown, request, isNear);
    if (!shown.status.outcome) {
      this.#isStale = true;
      return;
    }
    if (subject !== this.#analysed) {
      if (!isNear && !(await this.#rests(REST))) return;
      this.#audience.analysed(await this.#client.call("analyse", { frame, errors }), request);
      this.#analysed = subject;
    }
    if (request.wantsVerdict && scenario !== this.#judged && (await this.#rests(LONG_REST))) {
      this.#audience.judged(await this.#client.call("judge", {}), request);
      this.#judged = scenario;
    }
  }

  /** Whether the request stays as it is for this long. */
  #rests(milliseconds: number): Promise<boolean> {
    if (this.#isStale) return Promise.resolve(false);
    return new Promise((resolve) => {
      const end = (hasRested: boolean): void => {
        clearTimeout(timer);
        this.#wake = undefined;
        resolve(hasRested);
      };
      const timer = setTimeout(end, milliseconds, true);
      this.#wake = () => end(false);
    });
  }
}
