// The editor's text in the browser's storage, which all tabs share, and the editor's place in this tab.

import { asCount, asRecord } from "../lessons/marks/progress";
import { draft, noteDraft } from "../storage";

const KEY = "patchlab-editor";
const VERSION = 1;

export class Draft {
  /** The stored text as this editor last read or wrote it. */
  #known = "";

  load(): string {
    this.#known = draft();
    return this.#known;
  }

  /** Stores the text, unless another editor has stored another since this one last looked. */
  save(text: string): "saved" | "forbidden" | "conflict" {
    const stored = draft();
    if (stored !== this.#known && stored !== text && stored !== "") return "conflict";
    this.#known = text;
    return noteDraft(text) ? "saved" : "forbidden";
  }
}

/** Notes for a reload that the editor of the laboratory at `instanceId` is open with its caret here, or is closed. */
export function noteCaret(instanceId: string, caret: number | undefined): void {
  try {
    if (caret === undefined) sessionStorage.removeItem(KEY);
    else sessionStorage.setItem(KEY, JSON.stringify({ version: VERSION, instanceId, caret }));
  } catch {
    // Where storage is forbidden, a reload loses the draft as well.
  }
}

/** The caret of the editor that was open at `instanceId`, if the page has just been reloaded. It is given only once. */
export function caretBeforeReload(instanceId: string): number | undefined {
  try {
    const found = asRecord(JSON.parse(sessionStorage.getItem(KEY) ?? "{}"));
    if (found.version !== VERSION || found.instanceId !== instanceId) return undefined;
    sessionStorage.removeItem(KEY);
    const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    // A frame cannot tell a reload of the page round it from a new visit.
    return navigation?.type === "reload" || parent !== window ? asCount(found.caret) : undefined;
  } catch {
    return undefined;
  }
}
