// The scenario that the user wants, and the way back to earlier ones.

import { amend, describeScenario } from "../../pkg/patchlab";
import { isFault } from "../engine/faults";
import { asValue } from "../export/read";
import type { Description, Fault } from "../generated/types";
import type { Scenario } from "../public";
import { say } from "../words";
import { toQuery } from "./links";
import { Locks } from "./locks";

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

/** What `act` throws, if that is a fault of the scenario. */
function faultOf(act: () => void): Fault | undefined {
  try {
    act();
    return undefined;
  } catch (thrown) {
    if (isFault(thrown)) return thrown;
    throw thrown;
  }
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
  readonly locks = new Locks();
  /** Has the last word on where a user's edit of these keys leads. */
  steer = (_before: Description, after: Description, _keys: string[]): Description => after;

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
    return this.locks.has(key);
  }

  /** Locks these keys, in lower case, at their present values. */
  lock(keys: string[]): void {
    this.locks.keys = keys;
    this.locks.hold(this.current);
  }

  /** Starts afresh from a scenario, to which `reset` will return. */
  start(scenario: string): void {
    this.#home = describeScenario(scenario);
    this.#past.length = this.#future.length = 0;
    this.locks.hold(this.#home);
    this.#adopt(this.#home, true);
  }

  /** Goes to as much of a scenario as is valid. This is for the host, a lesson or a file, and no lock applies. */
  open(scenario: string): void {
    const description = describeScenario(scenario);
    this.locks.hold(description);
    this.#advance(description, "");
  }

  /** The host changes a key, locked or not. */
  set(key: string, text: string): Fault | undefined {
    return faultOf(() => {
      const description = this.steer(this.current, amend(this.current.query, [[key, text]]), [key]);
      this.locks.hold(description);
      this.#advance(description, key);
    });
  }

  edit(key: string, text: string): Fault | undefined {
    return this.amend([[key, text]]);
  }

  /** The user changes several keys as one edit. */
  amend(edits: [key: string, text: string][]): Fault | undefined {
    const keys = edits.map(([key]) => key);
    const locked = keys.find((key) => this.isLocked(key));
    if (locked) return { key: locked, cause: say("control.locked", { key: locked }) };
    return faultOf(() => {
      // A lock may still refuse an edit that the solver's side has accepted.
      const accepted = this.locks.isEmpty && keys.every((key) => MOVES.includes(key)) ? this.#moving : undefined;
      const wanted = this.steer(this.current, amend(this.current.query, edits, accepted), keys);
      this.#advance(this.locks.enforce(wanted, keys), keys.join());
    });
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

  /** The user goes to a whole scenario, as far as the locks allow. Undo leads back. */
  visit(query: string): void {
    this.#advance(this.#withinLocks(query), "");
  }

  enter(tab: string): void {
    this.visit(this.#visited.get(tab) ?? this.#opening(tab));
  }

  reset(): void {
    const { tab } = this.current;
    this.visit(tab === this.#home.tab ? this.#home.query : this.#opening(tab));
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
    this.locks.hold(description);
    this.#adopt({ ...description, faults: [] });
  }

  /** A scenario that the user returns to, with the locked values. If those do not fit it, the present one stays. */
  #withinLocks(query: string): Description {
    let allowed = this.current;
    faultOf(() => {
      allowed = this.locks.enforce(describeScenario(query));
    });
    return allowed;
  }

  #opening(tab: string): string {
    return this.current.tabs.find(({ id }) => id === tab)?.query ?? "";
  }

  #travel(from: string[], to: string[]): void {
    const query = from.pop();
    if (query === undefined) return;
    to.push(this.current.query);
    this.#gesture.key = "";
    this.#adopt(this.#withinLocks(query));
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
    this.#visited.set(description.tab, description.query);
    this.#changed(description, previous, isOpened);
  }
}
