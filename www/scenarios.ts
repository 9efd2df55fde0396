// The scenario that the user wants, and the way back to earlier ones.

import { amend, describeScenario } from "../pkg/patchlab";
import { isFault } from "./engine/engine";
import { asValue } from "./export/read";
import type { Description, Fault } from "./generated/types";
import { toQuery } from "./options";
import type { Scenario } from "./public";
import { say } from "./words";

/** Edits of one key that follow each other within this many milliseconds, as in a drag, are undone together. */
const GESTURE = 700;
/** The keys that a drag sets. They leave the method as it is. */
const MOVES = ["patch", "angle", "peak", "cut", "overlap"];
const MAX_UNDOS = 200;
/** In the scenarios that are kept to undo, each of which may hold a mesh. */
const MAX_CHARACTERS = 20e6;

/** JSON would turn NaN and Infinity into null, and a message should quote what was given. */
export function toText(scenario: Scenario): string {
  if (typeof scenario === "string") return scenario;
  if (scenario instanceof URLSearchParams) return toQuery(scenario);
  if (typeof scenario !== "object" || scenario === null) throw new Error(say("failure.not-a-scenario"));
  const write = ([key, value]: [string, unknown]): [string, unknown] => [
    key,
    value instanceof Uint8Array || value instanceof ArrayBuffer ? asValue(new Uint8Array(value)) : value,
  ];
  const entries = Array.isArray(scenario) ? scenario : Object.fromEntries(Object.entries(scenario).map(write));
  return JSON.stringify(entries, (_, value) => (typeof value === "number" ? String(value) : value));
}

/** `isOpened` tells a scenario that came whole, from a link or a file, from one that the user has edited. */
type Listener = (description: Description, previous: Description, isOpened: boolean) => void;

export class Scenarios {
  readonly #changed: Listener;
  readonly #moving: (query: string) => void;
  readonly #past: string[] = [];
  readonly #future: string[] = [];
  /** Each laboratory's latest scenario. */
  readonly #visited = new Map<string, string>();
  #gesture = { key: "", time: 0 };
  #home = describeScenario("");
  current = this.#home;
  /** Keys in lower case that the user may not change, or "all". */
  lock: string[] = [];

  /** `moving` hears of a dragged scenario a moment before `changed`, while it is not yet described. */
  constructor(changed: Listener, moving: (query: string) => void) {
    this.#changed = changed;
    this.#moving = moving;
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  isLocked(key: string): boolean {
    return this.lock.includes("all") || this.lock.includes(key.toLowerCase());
  }

  /** Starts afresh from a scenario, to which `reset` will return. */
  start(scenario: string): void {
    this.#home = describeScenario(scenario);
    this.#past.length = this.#future.length = 0;
    this.#adopt(this.#home, true);
  }

  /** Goes to as much of a scenario as is valid. */
  open(scenario: string): void {
    this.#advance(describeScenario(scenario), "");
  }

  edit(key: string, text: string): Fault | undefined {
    return this.amend([[key, text]]);
  }

  /** Changes several keys as one edit. */
  amend(edits: [key: string, text: string][]): Fault | undefined {
    try {
      const keys = edits.map(([key]) => key);
      const accepted = keys.every((key) => MOVES.includes(key)) ? this.#moving : undefined;
      this.#advance(amend(this.current.query, edits, accepted), keys.join());
      return undefined;
    } catch (thrown) {
      if (isFault(thrown)) return thrown;
      throw thrown;
    }
  }

  /** What an edit would lead to, if it would be accepted. */
  preview(edits: [key: string, text: string][]): Description | undefined {
    try {
      return amend(this.current.query, edits);
    } catch (thrown) {
      if (isFault(thrown)) return undefined;
      throw thrown;
    }
  }

  enter(laboratory: string): void {
    this.open(this.#visited.get(laboratory) ?? this.#opening(laboratory));
  }

  reset(): void {
    const { laboratory } = this.current;
    this.open(laboratory === this.#home.laboratory ? this.#home.query : this.#opening(laboratory));
  }

  undo(): void {
    this.#travel(this.#past, this.#future);
  }

  redo(): void {
    this.#travel(this.#future, this.#past);
  }

  /** Goes back to a scenario without leaving the present one to return to. */
  retreat(description: Description): void {
    if (this.#past.at(-1) === description.query) this.#past.pop();
    this.#adopt({ ...description, faults: [] });
  }

  #opening(laboratory: string): string {
    return this.current.tabs.find(({ id }) => id === laboratory)?.query ?? "";
  }

  #travel(from: string[], to: string[]): void {
    const query = from.pop();
    if (query === undefined) return;
    to.push(this.current.query);
    this.#gesture.key = "";
    this.#adopt(describeScenario(query));
  }

  #advance(description: Description, key: string): void {
    const time = performance.now();
    if (description.query !== this.current.query) {
      if (!key || key !== this.#gesture.key || time - this.#gesture.time > GESTURE) this.#past.push(this.current.query);
      this.#past.splice(
        0,
        this.#past.length - Math.min(MAX_UNDOS, Math.ceil(MAX_CHARACTERS / this.current.query.length)),
      );
      this.#future.length = 0;
      this.#gesture = { key, time };
    }
    this.#adopt(description, !key);
  }

  #adopt(description: Description, isOpened = false): void {
    const previous = this.current;
    this.current = description;
    this.#visited.set(description.laboratory, description.query);
    this.#changed(description, previous, isOpened);
  }
}
