// Keys that the user may not change, by any route: a control, another key that the page adapts them to, undo or a tab.

import { signal } from "@preact/signals-core";
import { amend } from "../../pkg/patchlab";
import { attempt } from "../engine/faults";
import type { Description, Fault } from "../generated/types";
import { say } from "../words";
import { keyBehind, valuesOf } from "./values";

/** Each of these keys overrides or moves what another sets, and so is locked with that other. */
const LOCKED_WITH: Record<string, string> = { cells: "ratio", angle: "patch" };

interface Held {
  text: string;
  /** The method under which the value was set, if the value is just that method's default. */
  defaultOf: string | undefined;
}

export class Locks {
  /** The locked keys in lower case, or "all". */
  readonly keys = signal<string[]>([]);
  /** The locked values by tab and key, since one key means different things in different tabs. */
  readonly #held = new Map<string, Held>();
  #method = "";

  get isEmpty(): boolean {
    return this.keys.value.length === 0;
  }

  has(key: string): boolean {
    return ["all", key.toLowerCase(), keyBehind(key), LOCKED_WITH[key]].some(
      (name) => name && this.keys.value.includes(name),
    );
  }

  /** The host or a lesson has set this scenario, and its values are now the ones to hold. */
  hold(description: Description): void {
    this.#method = description.method;
    for (const [key, held] of this.#lockedIn(description)) this.#held.set(`${description.tab} ${key}`, held);
  }

  /**
   * The scenario that the user wants, with the locked values put back. Throws a fault if those do not fit it, or if putting
   * them back would undo the change of the `edited` keys.
   */
  enforce(wanted: Description, edited: string[] = []): Description {
    if (this.isEmpty) return wanted;
    const refusal = (key: string): Fault => ({ key: edited[0] ?? key, cause: say("control.would-unlock", { key }) });
    if (this.has("method") && wanted.method !== this.#method) throw refusal("method");
    const departures = this.#departures(wanted);
    if (!departures[0]) return wanted;
    const held = attempt(() => amend(wanted.query, departures)).value;
    const keepsEdit = (query: string): boolean => {
      const [before, after] = [valuesOf(wanted.query), valuesOf(query)];
      return edited.every((key) => before.get(key) === after.get(key));
    };
    if (held && keepsEdit(held.query) && this.#departures(held).length === 0) return held;
    throw refusal(departures[0][0]);
  }

  #lockedIn({ query, method }: Description): [string, Held][] {
    const [values, stated] = [this.isEmpty ? [] : [...valuesOf(query)], new URLSearchParams(query)];
    const locked = values.filter(([key]) => key !== "method" && this.has(key));
    return locked.map(([key, text]) => [key, { text, defaultOf: stated.has(key) ? undefined : method }]);
  }

  /** The locked keys that differ from what is held, with the held values. A key is held from when it is first seen. */
  #departures(description: Description): [key: string, text: string][] {
    return this.#lockedIn(description).flatMap(([key, now]) => {
      const place = `${description.tab} ${key}`;
      const held = this.#held.get(place) ?? now;
      this.#held.set(place, held);
      // A key that nobody has set follows each method's own default.
      const followsDefault = held.defaultOf !== undefined && now.defaultOf !== undefined;
      return now.text === held.text || followsDefault ? [] : [[key, held.text] as [string, string]];
    });
  }
}
