// Joins a learning platform from the page inside a package, and tells the student when their score is not recorded.

import { inMemory, type ProgressStore } from "../lessons/marks/progress";
import { element, setText } from "../ui/common/dom";
import { say } from "../words";
import { type Api, isTrue, Session } from "./session";

/** Milliseconds until a save is made again. */
const RETRY = 3000;

export interface Platform {
  store: ProgressStore;
  /** The student's id, which chooses the variant. */
  student: string | undefined;
}

/** In the nearest window above this one that has it, or else above the one that opened it. */
function findApi(): Api | undefined {
  const above = (frame: Window): Window[] => [
    frame,
    ...(frame.parent && frame.parent !== frame ? above(frame.parent) : []),
  ];
  for (const frame of [window, top?.opener].filter(Boolean).flatMap(above)) {
    try {
      if (Reflect.get(frame, "API")) return Reflect.get(frame, "API");
    } catch {
      // A window of another origin is passed over.
    }
  }
  return undefined;
}

/** A bar above the laboratory, and the function that sets its text. */
function warningBar(): (text: string) => void {
  const bar = element("p", { role: "alert", hidden: "" });
  const look = { margin: "0", padding: "0.6em", font: "15px sans-serif", background: "#b3261e", color: "#fff" };
  Object.assign(bar.style, look, { position: "sticky", top: "0", zIndex: "10" });
  document.body.prepend(bar);
  return (text) => {
    setText(bar, text);
    bar.hidden = !text;
  };
}

/** Whether the server of this page answers, which as a rule is the platform's own. */
function isReachable(): Promise<boolean> {
  return fetch(location.href, { method: "HEAD", cache: "no-store" }).then(
    () => true,
    () => false,
  );
}

export function joinPlatform(): Platform {
  const [warn, api] = [warningBar(), findApi()];
  if (!api || !isTrue(api.LMSInitialize(""))) {
    warn(say("platform.missing"));
    return { store: { ...inMemory(), report: () => undefined }, student: undefined };
  }
  // A page that may not ask its server at all learns nothing from a request that fails.
  const canAsk = isReachable();
  let [timer, saves] = [0, 0];
  const showTrouble = (): void => {
    warn(session.trouble ? say(`platform.${session.trouble}`) : "");
    clearTimeout(timer);
    if (session.wantsAnotherSave) timer = setTimeout(() => session.save(), RETRY);
  };
  // A platform may report success for a save that it could not send, so a warning stays until the server has answered.
  const confirmSave = async (): Promise<void> => {
    const save = ++saves;
    if (session.trouble) showTrouble();
    const isConnected = (await canAsk) ? await isReachable() : navigator.onLine;
    if (save !== saves) return;
    if (!isConnected) session.doubt();
    showTrouble();
  };
  const session = new Session(api, () => void confirmSave());
  showTrouble();
  addEventListener("online", () => session.save());
  addEventListener("pagehide", () => session.finish(), { once: true });
  return { store: session.store, student: api.LMSGetValue("cmi.core.student_id") };
}
