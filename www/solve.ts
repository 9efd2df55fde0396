import { Client } from "./engine/client";
import type { solve as declared } from "./public";
import { toText } from "./state/values";

export const solve: typeof declared = async (scenario = "", options = {}) => {
  // A worker of its own returns its memory when it is done.
  const client = new Client();
  try {
    return await client.call("solve", {
      scenario: toText(scenario),
      reference: Boolean(options.reference),
      analysis: options.analysis !== false,
      solution: Boolean(options.solution),
      matrices: Boolean(options.matrices),
    });
  } finally {
    client.stop();
  }
};
