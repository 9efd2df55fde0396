// How a laboratory is presented, as against what it computes. Attributes, links and lessons share these names.

import { say } from "../words";

/** A frame beyond any run's end, at which the player rests. */
export const LAST_FRAME = 2 ** 31;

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
export const CHARTS = [
  "frequencies",
  "parameter",
  "spectrum",
  "modes",
  "ratios",
  "ellipses",
  "sparsity",
  "line",
  "decay",
] as const;
export const VIEWS = ["map", "surface", "slice"] as const;

/** Saved links and lessons may name a quantity by one of these labels in place of its id. */
const QUANTITY_LABELS = new Map([
  ["coarse part", "coarse-part"],
  ["fine part", "fine-part"],
  ["slowest mode", "slowest-mode"],
  ["torn solution", "solution"],
  ["single-domain solution", "single-domain"],
  ["n₁, n₂", "cell-solutions"],
  ["w₁, w₂", "cell-flows"],
  ["ū", "coarse-part"],
  ["û", "fine-part"],
  ["all three", "all-parts"],
]);

export const OPTION_NAMES = [
  "panels",
  "lock",
  "theme",
  "lesson",
  "lesson-step",
  "variant",
  "view",
  "quantity",
  "trace",
  "chart",
  "study",
  "step",
] as const;

export type Panel = (typeof PANELS)[number];
export type ThemeName = (typeof THEMES)[number];

/** What is in view. Anything left out stays as it is. */
export interface Viewpoint {
  view?: string | undefined;
  quantity?: string | undefined;
  trace?: string | undefined;
  chart?: string | undefined;
  study?: string | undefined;
  /** A frame of the player, from 0. */
  step?: number | undefined;
}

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
  /** What could not be read. */
  faults: string[];
}

export function readOptions(get: (name: string) => string | null | undefined): Options {
  const faults: string[] = [];
  const words = (name: string): string[] =>
    (get(name) ?? "")
      .toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean);
  const among = <T extends string>(name: string, allowed: readonly T[]): T[] =>
    words(name).flatMap((word) => {
      const known = allowed.filter((candidate) => candidate === word);
      if (known.length === 0)
        faults.push(say("option.unknown", { name, word: word.slice(0, 40), allowed: allowed.join(", ") }));
      return known;
    });
  const count = (name: string, least: number): number | undefined => {
    const [word] = words(name);
    if (word && /^\d{1,6}$/.test(word) && Number(word) >= least) return Number(word);
    if (word) faults.push(say("option.not-a-count", { name, least }));
    return undefined;
  };
  const panels = among("panels", PANELS);
  const quantity = get("quantity")?.trim().toLowerCase() ?? "";
  return {
    panels: panels.length > 0 ? panels : [...PANELS],
    lock: words("lock"),
    theme: among("theme", THEMES)[0] ?? "auto",
    lesson: get("lesson")?.trim() || undefined,
    lessonStep: count("lesson-step", 1),
    variant: get("variant")?.trim().slice(0, 255) || undefined,
    viewpoint: {
      view: among("view", VIEWS)[0],
      quantity: QUANTITY_LABELS.get(quantity) ?? (quantity || undefined),
      trace: words("trace")[0],
      chart: among("chart", CHARTS)[0],
      study: words("study")[0],
      step: count("step", 0),
    },
    faults,
  };
}
