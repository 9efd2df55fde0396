import type { Report } from "./generated/report";

type Numbers = readonly (number | string)[];

/** A query as in a link, JSON, or an object with the same keys. `meshFile` takes a file's text or bytes. */
export type Scenario =
  | string
  | URLSearchParams
  | Record<string, string | number | Numbers | readonly Numbers[] | Uint8Array | ArrayBuffer | undefined>;

export interface SolveOptions {
  /** Also measure errors against the reference solution, which takes a fine solve over the whole domain. */
  reference?: boolean;
  /** With false, leaves out the errors and the eigenvalue solve, which often take longer than the solution itself. */
  analysis?: boolean;
}

/** Runs a scenario to its end. Rejects with an Error that names the key, the cause and what is allowed. */
export declare function solve(scenario?: Scenario, options?: SolveOptions): Promise<Report>;

/** What the `result` event tells of a finished run. */
export type Result = Pick<Report, "scenario" | "converged" | "outcome" | "iterations" | "rate" | "errors">;

export interface PatchLabEvents {
  /** The scenario has changed to this query. */
  scenariochange: CustomEvent<string>;
  /** A run has ended and is on screen, with errors of the kind that is selected. */
  result: CustomEvent<Result>;
  /** Something was refused or went wrong, and this is what the user was told. */
  fault: CustomEvent<string>;
}

/** <patch-lab>. Its methods wait until the element is in a document and has started. */
export interface PatchLabElement extends HTMLElement {
  /** The query of the current scenario. */
  get scenario(): string;
  set scenario(scenario: Scenario);
  /** Changes one key as a user would, locked or not. Rejects with the cause if the value is refused. */
  set(key: string, value: string | number): Promise<void>;
  /** The full report of the current scenario. */
  report(options?: SolveOptions): Promise<Report>;
  play(): Promise<void>;
  pause(): Promise<void>;
  /** Shows a frame of the player, counted from 0. */
  seek(frame: number): Promise<void>;
  undo(): Promise<void>;
  reset(): Promise<void>;
  /** Starts the lesson with this Markdown text. Rejects with the line and the cause if it cannot be read. */
  openLesson(markdown: string): Promise<void>;
  addEventListener<K extends keyof PatchLabEvents>(
    type: K,
    listener: (event: PatchLabEvents[K]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(
    type: string,
    listener: EventListenerOrEventListenerObject,
    options?: boolean | AddEventListenerOptions,
  ): void;
}

declare global {
  interface HTMLElementTagNameMap {
    "patch-lab": PatchLabElement;
  }
}
