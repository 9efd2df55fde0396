// The value of every key of a scenario, whether it has a control or not.

import { scenarioJson } from "../../pkg/patchlab";

export type Values = Map<string, string>;

/** For a valid scenario. `method` is among the keys. */
export function valuesOf(scenario: string): Values {
  const { format: _, ...values } = JSON.parse(scenarioJson(scenario)) as Record<string, string>;
  return new Map(Object.entries(values));
}

/** Letter case matters only where it tells the two grid sizes apart. */
export function isSameKey(one: string, other: string): boolean {
  return one === other || (one.toLowerCase() === other.toLowerCase() && one.toLowerCase() !== "h");
}
