// A fault is the solver's refusal of a scenario. The wasm module throws it as a plain object.

import type { Fault } from "../generated/types";

export function isFault(thrown: unknown): thrown is Fault {
  return typeof thrown === "object" && thrown !== null && !(thrown instanceof Error) && "cause" in thrown;
}

/** The value that `act` returns, or the fault that it throws. Any other error is thrown on. */
export function attempt<T>(act: () => T): { value?: T; fault?: Fault } {
  try {
    return { value: act() };
  } catch (thrown) {
    if (isFault(thrown)) return { fault: thrown };
    throw thrown;
  }
}

export class SolverError extends Error {
  readonly key: string | undefined;
  readonly fault: Fault;

  constructor(fault: Fault) {
    super(fault.key ? `${fault.key}: ${fault.cause}` : fault.cause);
    this.key = fault.key;
    this.fault = fault;
  }
}
