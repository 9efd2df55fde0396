// Where a laboratory lives, and what it tells that place.

import type { ProgressStore } from "../lessons/marks/progress";
import type { LessonPosition } from "../lessons/view/panel";
import type { Viewpoint } from "../state/viewpoint";

/** The function that holds all of Patchlab but the wasm module. */
export type Program = (packedWasm: string) => unknown;

export interface Environment {
  program: Program;
  /** The addresses of index.html and of patchlab.js, where they have any that others could open. */
  page: string | undefined;
  module: string | undefined;
  /** Whether the laboratory has a browser tab to itself. */
  isAlone?: boolean;
  /** The element whose look the laboratory follows, if not its own. With null there is none to see. */
  surroundings?: Element | null;
  /** Hears whether the laboratory is dark. */
  themed?(isDark: boolean): void;
  /** Hears of the options, the viewpoint and the place in a lesson: at the start, when the user turns to a step, and on any other change. */
  moved?(bookmark: Bookmark, cause: "start" | "turn" | "change"): void;
  /** The text of a lesson without an address, which was open before the page was loaded again. */
  lessonText?(): string | undefined;
  /** A learning platform that keeps the progress. Its lesson cannot be left. */
  platform?: ProgressStore | undefined;
  /** The window of the element's document. */
  window?: typeof globalThis | null;
  /** Tells the laboratory from all others that this tab may show. */
  instanceId?: string;
}

/** What a link needs beside the scenario to bring a user back. */
export interface Bookmark {
  /** The panels, the locks and the theme, where they are not the usual ones. */
  options: Record<string, string>;
  viewpoint: Viewpoint;
  lesson: LessonPosition | undefined;
}

/** The options that lead to a place in a lesson. */
export function optionsOf({ address, step, variant }: LessonPosition): Record<string, string> {
  return { ...(address ? { lesson: address } : {}), "lesson-step": String(step), ...(variant ? { variant } : {}) };
}
