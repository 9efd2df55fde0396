// How the user's problem goes with them to another method or tab, and waits while a method cannot take it.

import { amend, openTab } from "../../pkg/patchlab";
import { attempt } from "../engine/faults";
import type { Description, OtherMethod } from "../generated/types";
import { say } from "../words";
import { type Edits, PRESET_KEY, valuesOf } from "./values";

/** A problem of the user's that is not on screen, because the method cannot take it. */
export interface KeptProblem {
  /** A scenario that has the problem. */
  query: string;
  /** The methods that can take it. */
  methods: OtherMethod[];
  /** The quantity to show once a method has taken it. */
  quantity?: string | undefined;
}

/** Where an edit or a change of tab leads. */
export interface Arrival {
  description: Description;
  kept: KeptProblem | undefined;
  /** Why the problem has not come along, if that is news. */
  reason?: string | undefined;
}

export function isProblemKey({ problem_keys }: Description, key: string): boolean {
  return key === PRESET_KEY || problem_keys.includes(key);
}

/** The arrival at `description`, which was offered the problem of `source`. */
function arrivalAt(description: Description, source: Omit<KeptProblem, "methods">): Arrival {
  const { reason, methods } = description.left_behind ?? {};
  return { description, kept: methods && { ...source, methods }, reason };
}

/** An `arrival` without the problem, at a scenario that may have an earlier problem of the user's. */
function insteadAt(description: Description, arrival: Arrival): Arrival {
  const reason = description.has_own_problem ? say("problem.earlier", { method: description.title }) : arrival.reason;
  return { description, kept: arrival.kept, reason };
}

/** Where the `edits` lead with a `kept` problem. Without one they lead from `before` to `after`. */
export function afterEdits(before: Description, after: Description, edits: Edits, kept?: KeptProblem): Arrival {
  if (after.family === before.family) {
    const statesAnother = after.has_own_problem && edits.some(([key]) => isProblemKey(after, key));
    return { description: after, kept: statesAnother ? undefined : kept };
  }
  if (!kept) return arrivalAt(after, { query: before.query });
  const arrival = arrivalAt(amend(before.query, edits, undefined, kept.query), kept);
  return arrival.kept ? insteadAt(after, arrival) : arrival;
}

/** Takes the problem of `source` to a tab that opens on the scenario `first`, and that the user may have `left` before. */
export function inTab(first: string, left: Description | undefined, source: Omit<KeptProblem, "methods">): Arrival {
  const resumed = left && attempt(() => openTab(left.query, source.query)).value;
  if (resumed && !resumed.left_behind) return arrivalAt(resumed, source);
  const afresh = arrivalAt(openTab(first, source.query), source);
  return left && afresh.kept ? insteadAt(left, afresh) : afresh;
}

/**
 * Keeps a file that the `present` method cannot take, together with the problem of `source` if that fits it.
 * The `takers` are the methods that take such files. Throws a fault if the file is refused.
 */
export function keptFile(present: Description, source: string, takers: OtherMethod[], file: Edits): KeptProblem {
  // Only a method with rectangles gives a table the domain in which its cells are squares.
  const method = (takers.find(({ name }) => valuesOf(`method=${name}`).has("width")) ?? takers[0])?.name ?? "";
  const together = attempt(() => amend(amend(source, [["method", method]]).query, file));
  const { query } = together.value ?? amend(`method=${method}`, file);
  const trial = amend(`method=${present.method}`, [], undefined, query);
  return { query, methods: trial.left_behind?.methods ?? takers };
}

/** The edits that bring back the problem with which the method starts. */
export function editsToOwnProblem(description: Description): Edits {
  const [present, usual] = [valuesOf(description.query), valuesOf(`method=${description.method}`)];
  // A cell size that was chosen for one domain need not suit another.
  const hasOtherDomain = present.get("domain") !== usual.get("domain");
  const isReset = (key: string): boolean => isProblemKey(description, key) || (key === "h" && hasOtherDomain);
  return [...usual].filter(([key, text]) => isReset(key) && present.get(key) !== text);
}
