// Keeps the engine working on the latest request, and on nothing older.

import type { Analysis } from "../generated/types";
import { Client, Stopped } from "./client";
import type { Input, Output, Shown, ShowRequest } from "./engine";

/** A run that takes longer than this, in milliseconds, is shown as it goes. */
const SLICE = 100;
/** Work on an outdated scenario is abandoned after this long, at the price of its factorisations. */
const PATIENCE = 1200;

export type Request = Omit<ShowRequest, "slice">;

export interface Audience {
  /** What should be on show now, or undefined if nothing can be. */
  request(): Request | undefined;
  /** If `isAnalysisNear`, what shows both may wait for the analysis instead of being drawn twice. */
  shown(shown: Shown, request: Request, isAnalysisNear: boolean): void;
  analysed(analysis: Analysis, request: Request): void;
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
  #current: Request | undefined;
  #since = 0;
  #watch: number | undefined;
  /** What the last analysis was of, since turning the surface or resizing it needs no new one. */
  #analysed = "";

  constructor(audience: Audience) {
    this.#audience = audience;
  }

  /** Notes that the request has changed. Changes that come while the engine works are merged into one. */
  refresh(): void {
    this.#isStale = true;
    if (!this.#current) {
      void this.#work();
      return;
    }
    clearTimeout(this.#watch);
    const abandon = (): void => {
      if (this.#current && this.#current.scenario !== this.#audience.request()?.scenario) this.#client.stop();
    };
    this.#watch = setTimeout(abandon, this.#since + PATIENCE - performance.now());
  }

  /** A field's value at a point of the frame on show. There is none while the engine works. */
  async probe(part: string, x: number, y: number): Promise<number | undefined> {
    const request = this.#audience.request();
    if (!request || this.#current) return undefined;
    const [value] = await this.ask("sample", { frame: request.frame, part, points: [[x, y]] }).catch(() => []);
    return value;
  }

  /** Asks about the run on show. */
  ask<T extends "sample" | "propose" | "exportField" | "exportMatrix">(task: T, input: Input<T>): Promise<Output<T>> {
    return this.#client.call(task, input);
  }

  stop(): void {
    this.#isStale = false;
    clearTimeout(this.#watch);
    this.#client.stop();
  }

  async #work(): Promise<void> {
    while (this.#isStale) {
      this.#isStale = false;
      const request = this.#audience.request();
      if (!request) break;
      this.#current = request;
      this.#since = performance.now();
      this.#audience.busy(true);
      try {
        await this.#serve(request);
      } catch (error) {
        if (!(error instanceof Stopped)) this.#audience.failed(error as Error, request);
      }
      clearTimeout(this.#watch);
    }
    this.#current = undefined;
    this.#audience.busy(false);
  }

  async #serve(request: Request): Promise<void> {
    const shown = await this.#client.call("show", { ...request, slice: SLICE });
    const subject = `${request.scenario} ${shown.status.frame} ${shown.status.outcome} ${request.errors}`;
    if (subject !== this.#analysed) this.#analysed = "";
    const isDue = subject !== this.#analysed && (shown.isPrompt || !this.#isStale);
    this.#audience.shown(shown, request, isDue && shown.isPrompt);
    if (!shown.status.outcome) {
      this.#isStale = true;
    } else if (isDue) {
      const { frame, errors } = request;
      this.#audience.analysed(await this.#client.call("analyse", { frame, errors }), request);
      this.#analysed = subject;
    }
  }
}
