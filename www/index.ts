// The library: `solve` everywhere, and <patch-lab> where there is a DOM.

import { defineElement } from "./element";
import { Client } from "./engine/client";
import type { solve as declared, Scenario } from "./public";

/** JSON would turn NaN and Infinity into null, and the message should quote what was given. */
function toText(scenario: Scenario): string {
  if (typeof scenario === "string") return scenario;
  if (scenario instanceof URLSearchParams) return scenario.toString();
  if (typeof scenario !== "object" || scenario === null) throw new Error("a scenario is a query string or an object");
  return JSON.stringify(scenario, (_, value) => (typeof value === "number" ? String(value) : value));
}

export const solve: typeof declared = async (scenario = "", options = {}) => {
  // A worker of its own returns its memory when it is done.
  const client = new Client();
  try {
    return await client.call("solve", { scenario: toText(scenario), reference: Boolean(options.reference) });
  } finally {
    client.stop();
  }
};

if (typeof customElements !== "undefined") defineElement();
