// How a host presents a laboratory. The element's attributes and the page's address share these names.

import { OptionReader, type OptionSource } from "./option-reader";
import { readViewpoint, VIEWPOINT_NAMES, type Viewpoint } from "./viewpoint";

export const PANELS = [
  "tabs",
  "tools",
  "studies",
  "story",
  "field",
  "traces",
  "convergence",
  "controls",
  "results",
  "player",
] as const;
export const THEMES = ["auto", "light", "dark", "projector"] as const;
export const OPTION_NAMES = ["panels", "lock", "theme", "lesson", "lesson-step", "variant", ...VIEWPOINT_NAMES];

export type Panel = (typeof PANELS)[number];
export type ThemeName = (typeof THEMES)[number];

export interface Options {
  panels: Panel[];
  /** Scenario keys in lower case, or "all". */
  lock: string[];
  theme: ThemeName;
  lesson: string | undefined;
  /** From 1. */
  lessonStep: number | undefined;
  variant: string | undefined;
  viewpoint: Viewpoint;
  /** A sentence on each option that could not be read. */
  faults: string[];
}

export function readOptions(source: OptionSource): Options {
  const reader = new OptionReader(source);
  const panels = reader.among("panels", PANELS);
  return {
    panels: panels.length > 0 ? panels : [...PANELS],
    lock: reader.words("lock"),
    theme: reader.among("theme", THEMES)[0] ?? "auto",
    lesson: reader.text("lesson"),
    lessonStep: reader.count("lesson-step", 1),
    variant: reader.text("variant")?.slice(0, 255),
    viewpoint: readViewpoint(reader),
    faults: reader.faults,
  };
}
