// The element's interface, for a page that holds this one in an iframe.

import type { PatchLabElement } from "../public";
import { say } from "../words";
import { watchHeight } from "./height";

const VERSION = 1;
const METHODS = ["set", "report", "play", "pause", "seek", "undo", "reset", "openLesson"] as const;

async function perform(lab: PatchLabElement, call: unknown, args: unknown[]): Promise<unknown> {
  if (call === "scenario") {
    if (args.length > 0) lab.scenario = args[0] as string;
    return lab.scenario;
  }
  if (call === "theme") return lab.setAttribute("theme", String(args[0]));
  const method = METHODS.find((name) => name === call);
  if (!method) throw new Error(say("failure.unknown-call", { calls: ["scenario", "theme", ...METHODS].join(", ") }));
  return Reflect.apply(lab[method], lab, args);
}

/** Obeys the parent window alone, and if `trusted` is given, only while the parent has that origin. */
export function serveParent(lab: PatchLabElement, trusted: string | undefined): void {
  const allowed = trusted === undefined ? undefined : URL.canParse(trusted) ? new URL(trusted).origin : "";
  // An origin that cannot be read, or is opaque, identifies nobody.
  if (allowed === "" || allowed === "null") return;
  /** Events go only to a parent that has been named or has spoken. */
  let listener = allowed;
  const post = (message: object, origin: string): void =>
    parent.postMessage({ patchlab: VERSION, ...message }, origin === "null" ? "*" : origin);

  addEventListener("message", async ({ source, origin, data }) => {
    if (source !== parent || (allowed && origin !== allowed) || data?.patchlab !== VERSION) return;
    listener = origin;
    try {
      post({ id: data.id, result: await perform(lab, data.call, Array.isArray(data.args) ? data.args : []) }, origin);
    } catch (error) {
      post({ id: data.id, error: (error as Error).message }, origin);
    }
  });
  for (const event of ["scenariochange", "result", "fault", "lesson"] as const) {
    lab.addEventListener(event, ({ detail }) => listener && post({ event, detail }, listener));
  }
  post({ event: "ready" }, allowed ?? "*");
  // A height gives nothing away, and a learning platform never speaks first.
  watchHeight(lab, (height) => {
    post({ event: "height", detail: height }, allowed ?? "*");
    parent.postMessage({ subject: "lti.frameResize", height }, allowed ?? "*");
  });
}
