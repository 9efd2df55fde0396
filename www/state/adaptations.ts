// Tells the values that the user gave from the values that the page chose.
//
// An edit can force other keys to give way: a patch snaps to a new H, and a mesh file needs `mesh=conforming`. The page
// remembers each such adaptation with its cause. When the cause changes again, the key gets the value that it would
// have had without the detour. Every other key counts as given.
//
// The problem goes to another family of methods whole or not at all (carrying.ts), so its keys are not restored one by one.

import { amend } from "../../pkg/patchlab";
import { attempt } from "../engine/faults";
import type { Description } from "../generated/types";
import { type Edits, PRESET_KEY, type Values, valuesOf } from "./values";

interface Adaptation {
  /** The value that the user had given, or left at its default. */
  given: string;
  /** The keys whose edit forced the adaptation. */
  causes: string[];
  /** The query of the scenario before that edit. */
  origin: string;
}

/** By the key that the page has adapted. */
export type Adaptations = ReadonlyMap<string, Adaptation>;

const knownValues = new WeakMap<Description, Values>();

function valuesIn(description: Description): Values {
  const values = knownValues.get(description) ?? valuesOf(description.query);
  knownValues.set(description, values);
  return values;
}

function hasCauseChanged({ causes }: Adaptation, before: Description, after: Description): boolean {
  return causes.some((key) => valuesIn(before).get(key) !== valuesIn(after).get(key));
}

function isCarried(key: string, before: Description, after: Description): boolean {
  return before.family !== after.family && [before, after].some(({ problem_keys }) => problem_keys.includes(key));
}

/** Whether an edit of these keys may take back an adaptation. */
export function isCause(adaptations: Adaptations, keys: string[]): boolean {
  return [...adaptations.values()].some(({ causes }) => causes.some((key) => keys.includes(key)));
}

/** The scenario `after` the edits, without the adaptations whose cause the edits have changed. */
export function withoutStale(
  adaptations: Adaptations,
  before: Description,
  after: Description,
  edits: Edits,
): Description {
  const stale = [...adaptations].filter(
    ([key, adaptation]) =>
      valuesIn(after).has(key) &&
      !isCarried(key, before, after) &&
      !edits.some(([edited]) => edited === key) &&
      hasCauseChanged(adaptation, before, after),
  );
  const editedDirectly = (origin: string): Values | undefined =>
    attempt(() => valuesIn(amend(origin, [["method", after.method], ...edits]))).value;
  const origins = new Set(stale.map(([, { origin }]) => origin));
  const direct = new Map([...origins].map((origin) => [origin, editedDirectly(origin)]));
  const restorations = stale.flatMap(([key, { origin }]): Edits => {
    const text = direct.get(origin)?.get(key);
    return text === undefined || text === valuesIn(after).get(key) ? [] : [[key, text]];
  });
  if (restorations.length === 0) return after;
  // If the old values do not all fit any more, as many are restored as do.
  const oneByOne = (): Description =>
    restorations.reduce((scenario, one) => restored(scenario, [one], edits) ?? scenario, after);
  return restored(after, restorations, edits) ?? oneByOne();
}

/** The scenario with these values put back, unless it refuses them or another key would have to give way to them. */
function restored(scenario: Description, restorations: Edits, edits: Edits): Description | undefined {
  const { value: result } = attempt(() => amend(scenario.query, [...restorations, ...edits]));
  const others = [...valuesIn(scenario)].filter(([key]) => !restorations.some(([restored]) => restored === key));
  return result && others.every(([key, text]) => valuesIn(result).get(key) === text) ? result : undefined;
}

/** The adaptations that hold once an edit of these keys has led from `before` to `after`. */
export function adaptationsAfter(
  adaptations: Adaptations,
  before: Description,
  after: Description,
  keys: string[],
): Adaptations {
  const next = new Map([...adaptations].filter(([key]) => !keys.includes(key)));
  for (const [key, given] of valuesIn(before)) {
    if (keys.includes(key) || valuesIn(after).get(key) === given) continue;
    const known = adaptations.get(key);
    if (keys.includes(PRESET_KEY)) next.delete(key);
    else if (!known || !hasCauseChanged(known, before, after))
      next.set(key, { given, causes: keys, origin: before.query });
  }
  return new Map(
    [...next].filter(([key, { given }]) => valuesIn(after).get(key) !== given && !isCarried(key, before, after)),
  );
}
