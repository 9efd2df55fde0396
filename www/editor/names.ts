// Writes the scenario on screen into a step without losing the step's {{names}}.

import { describeScenario } from "../../pkg/patchlab";
import { type Filling, NAME } from "../lessons/format/filling";
import { readLink } from "../state/links";
import { isSameKey, valuesOf } from "../state/values";

/** The keys and the options of a scenario block, with their values. */
function settingsIn(block: string): Map<string, string> {
  const { scenario, viewpoint } = readLink(block.replaceAll("\n", "&"));
  const options = Object.entries(viewpoint).map(([name, value]): [string, string] => [name, String(value)]);
  return new Map([...valuesOf(describeScenario(scenario).query), ...options]);
}

/**
 * The block `onScreen`, in which each pair of the `old` block that holds a name stands in place of its number, unless the
 * writer has changed that number on screen. `filling` has the values of the variant that is on show.
 */
export function withNames(onScreen: string, old: string, filling: Filling): string {
  const [before, now] = [settingsIn(filling.query(old)), settingsIn(onScreen)];
  const keysIn = (pairs: string): string[] =>
    [...before.keys()].filter((key) => [...new URLSearchParams(pairs).keys()].some((name) => isSameKey(name, key)));
  const [first = [], ...others] = onScreen.split("\n").map((line) => line.split("&").filter(Boolean));
  const lines = [first, ...others];
  for (const template of old.split(/\s*[&\n]\s*/).filter((pair) => pair.search(NAME) >= 0)) {
    const keys = keysIn(filling.query(template).trim());
    if (keys.length === 0 || keys.some((key) => before.get(key) !== now.get(key))) continue;
    const isReplaced = (pair: string): boolean => keysIn(pair).some((key) => keys.includes(key));
    // A key at its default is not written on screen, and another variant needs it all the same.
    const line = lines.find((pairs) => pairs.some(isReplaced)) ?? first;
    const place = line.some(isReplaced) ? line.findIndex(isReplaced) : line.length;
    line.splice(place, Infinity, template.trim(), ...line.slice(place).filter((pair) => !isReplaced(pair)));
  }
  return lines.map((pairs) => pairs.join("&")).join("\n");
}
