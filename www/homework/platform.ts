// Talks to a learning platform by SCORM 1.2, from the page inside a package.

import type { LessonEvent, PatchLabElement } from "../public";
import { type LessonProgress, type Records, singleRecord } from "../storage";
import { element } from "../ui/dom";
import { say } from "../words";

/** That of what is kept on the platform. */
const VERSION = 1;
/** The standard's limit on `cmi.suspend_data`. */
const MAX_SUSPENDED = 4096;

interface Api {
  LMSInitialize(nothing: ""): string;
  LMSGetValue(name: string): string;
  LMSSetValue(name: string, value: string): string;
  LMSCommit(nothing: ""): string;
  LMSFinish(nothing: ""): string;
}

export interface Platform {
  records: Records;
  /** Resumes the lesson in this element, and reports on it. */
  attach(lab: PatchLabElement): void;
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

/** Where there is no room, the student's settings go first. The score does not rest on them. */
function suspended(progress: LessonProgress): string {
  const text = JSON.stringify({ version: VERSION, ...progress });
  const [longest] = Object.entries(progress.work).sort(([, a], [, b]) => b.length - a.length);
  if (text.length <= MAX_SUSPENDED || !longest) return text;
  const work = Object.fromEntries(Object.entries(progress.work).filter(([step]) => step !== longest[0]));
  return suspended({ ...progress, work });
}

function resumed(text: string): { version?: number } {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

/** As HHHH:MM:SS. */
function timespan(milliseconds: number): string {
  const parts = [milliseconds / 3.6e6, (milliseconds / 6e4) % 60, (milliseconds / 1e3) % 60];
  return parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
}

export function joinPlatform(): Platform {
  const warning = element("p", { role: "alert", hidden: "" });
  Object.assign(warning.style, {
    margin: "0",
    padding: "0.6em",
    font: "15px sans-serif",
    background: "#b3261e",
    color: "#fff",
  });
  document.body.prepend(warning);
  const warn = (text: string): void => void Object.assign(warning, { textContent: text, hidden: !text });
  // Some platforms answer with a boolean.
  const isTrue = (answer: unknown): boolean => String(answer) === "true";

  const api = findApi();
  if (!api || !isTrue(api.LMSInitialize(""))) {
    warn(say("platform.missing"));
    return { records: singleRecord(), attach: () => undefined };
  }
  const start = performance.now();
  const saved = resumed(api.LMSGetValue("cmi.suspend_data"));
  const isLater = Number(saved.version) > VERSION;
  let isOpen = !isLater && api.LMSGetValue("cmi.core.lesson_mode") !== "review";
  if (isLater) warn(say("platform.later"));
  const send = (values: Record<string, string | number>): void => {
    if (!isOpen) return;
    const all = { ...values, "cmi.core.exit": "suspend", "cmi.core.session_time": timespan(performance.now() - start) };
    const answers = Object.entries(all).map(([name, value]) => api.LMSSetValue(name, String(value)));
    warn([...answers, api.LMSCommit("")].every(isTrue) ? "" : say("platform.not-saved"));
  };
  const records = singleRecord(saved.version === VERSION ? saved : undefined, (progress) => {
    if (isOpen) api.LMSSetValue("cmi.suspend_data", suspended(progress));
  });
  const report = ({ step, score: { earned, possible } }: LessonEvent): void => {
    const progress = records.read("");
    const score = {
      "cmi.core.score.min": 0,
      "cmi.core.score.max": 100,
      "cmi.core.score.raw": Math.round((100 * earned) / possible),
    };
    send({
      "cmi.suspend_data": suspended(progress),
      "cmi.core.lesson_location": step,
      "cmi.core.lesson_status": progress.isFinished ? "completed" : "incomplete",
      ...(possible > 0 && score),
    });
  };
  const finish = (): void => {
    send({});
    isOpen = false;
    api.LMSFinish("");
  };
  addEventListener("pagehide", finish, { once: true });

  return {
    records,
    attach(lab) {
      lab.setAttribute("lesson-step", String(records.read("").step + 1));
      lab.setAttribute("variant", api.LMSGetValue("cmi.core.student_id"));
      lab.addEventListener("lesson", ({ detail }) => report(detail));
    },
  };
}
