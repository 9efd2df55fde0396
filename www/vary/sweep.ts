// The sweep that is in view: the viewpoint's choices, with the method's usual ones where it has none.

import type { Description } from "../generated/types";
import type { Store } from "../state/store";
import { isSameKey, valuesOf } from "../state/values";
import type { Viewpoint } from "../state/viewpoint";
import { proposedValues, variableKey, variableKeys, wordsOfKey } from "./keys";
import { NO_KEY, type Role, type Variation } from "./variation";

export interface KeyValues {
  key: string;
  values: string[];
}

export interface Sweep {
  /** A preset starts from a scenario of its own, to which the locks and the pins of the one on screen do not apply. */
  base?: Description;
  vary: KeyValues;
  /** Undefined for a single curve. */
  curves: KeyValues | undefined;
  /** The path of the report's number. */
  plot: string;
  axes: Viewpoint["axes"];
}

/** By family of methods. Of each list of keys, the first that the scenario offers is taken. */
const USUAL: Record<string, { vary: string[]; curves?: string[]; plotsError?: true }> = {
  two: { vary: ["h"], curves: ["method"] },
  many: { vary: ["h"], curves: ["coarse"] },
  own: { vary: ["h"] },
  multigrid: { vary: ["h"], curves: ["smoother"] },
  waves: { vary: ["k"], curves: ["transmission"] },
  hybrid: { vary: ["h"], curves: ["pairing"] },
  homogenized: { vary: ["eps"], curves: ["coarse"] },
  stokes: { vary: ["eps"], curves: ["coarse"] },
  multiplier: { vary: ["H"], plotsError: true },
  sweeps: { vary: ["H"], plotsError: true },
  bases: { vary: ["H"], curves: ["method"], plotsError: true },
  upscaling: { vary: ["H"], plotsError: true },
};

/** The keys that the form offers. Locks and a lesson's task leave fewer. */
export function offeredKeys(store: Store): string[] {
  const description = store.description.value;
  const hasChoice = (key: string): boolean => key !== "method" || wordsOfKey(description, key).length > 1;
  return variableKeys(description).filter((key) => store.isFree(key) && hasChoice(key));
}

function withValues(description: Description, { key: name, values }: Variation, role: Role): KeyValues {
  const key = variableKey(description, name) ?? name;
  return { key, values: values ?? proposedValues(description, key, role) };
}

/** Undefined if no key is chosen and none may be varied. */
export function sweepInView(store: Store): Sweep | undefined {
  const [description, { vary, curves, plot, axes }] = [store.description.value, store.viewpoint.value];
  const [usual, offered] = [USUAL[description.family], offeredKeys(store)];
  const firstOffered = (keys: string[], taken = ""): Variation | undefined => {
    const key = keys.find((key) => offered.includes(key) && !isSameKey(key, taken));
    return key ? { key } : undefined;
  };
  const first = vary ?? firstOffered([...(usual?.vary ?? []), ...offered], curves?.key);
  if (!first) return undefined;
  const second = curves ?? (vary ? undefined : firstOffered(usual?.curves ?? [], first.key));
  return {
    vary: withValues(description, first, "vary"),
    curves: second && second.key !== NO_KEY ? withValues(description, second, "curves") : undefined,
    plot: plot ?? (usual?.plotsError ? `errors.${store.inView.errorKind.value}.h1` : "iterations"),
    axes,
  };
}

/** A text that changes exactly when the sweep's findings do. The present values of the varied keys are no part of it. */
export function inputsOf(store: Store): string {
  const sweep = sweepInView(store);
  const values = [...valuesOf(store.query.value)];
  const others = values.filter(([key]) => key !== sweep?.vary.key && key !== sweep?.curves?.key);
  const pins = store.pins.inFamily(store.family.value).map(({ description }) => description.query);
  const fixedKeys = values.map(([key]) => key).filter((key) => !store.isFree(key));
  return JSON.stringify([sweep, others, pins, fixedKeys, store.locks.keys.value]);
}
