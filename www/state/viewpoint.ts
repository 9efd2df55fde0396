// How a run is looked at, as against what is computed. Links, attributes, lessons and the gallery all use these names.

import type { Camera, Description, Overlays, StudyChoice } from "../generated/types";
import { clamp, type Point } from "../plane";
import { variableKey, variableKeys } from "../vary/keys";
import { isPlottable } from "../vary/numbers";
import {
  AXES,
  faultOfValues,
  NO_KEY,
  type Role,
  readVariation,
  VARY,
  type Variation,
  writeVariation,
} from "../vary/variation";
import { say } from "../words";
import { handleOf } from "./handles";
import type { OptionReader } from "./option-reader";
import { isSameKey } from "./values";

/** A frame beyond any run's end, at which the player rests. */
export const LAST_FRAME = 2 ** 31;
const VIEWS = ["map", "surface", "slice", "matrix"] as const;
export const OVERLAYS = ["grids", "cuts", "marked"] as const satisfies (keyof Overlays)[];
const CHARTS = [
  "frequencies",
  "parameter",
  "spectrum",
  "plane",
  "smoothing",
  "modes",
  "ratios",
  "ellipses",
  "sparsity",
  "line",
  "decay",
];

/** In a link this word asks for the usual choice, even where a lesson's step or an offline copy has another. */
const USUAL = "auto";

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

interface Choices {
  view: (typeof VIEWS)[number];
  quantity: string;
  /** The upper chart. */
  trace: string;
  /** The lower chart. */
  chart: string;
  study: string;
  /** For the study "Vary this": the key on the horizontal axis, the key of the curves, and the path of the report's number. */
  vary: Variation;
  curves: Variation;
  plot: string;
  axes: (typeof AXES)[number];
  /** A frame of the player, from 0. */
  step: number;
  /** What errors are measured against. */
  errors: string;
  marker: Point;
  camera: Camera;
  /** The index of the rectangle that fills the map. A link counts from 1. */
  zoom: number;
  /** A slice runs along `axis`, and crosses the other axis `at` this coordinate. */
  slice: { axis: "x" | "y"; at?: number };
  overlays: (keyof Overlays)[];
  /** Whether the colour scale holds for the whole run, or fits each step. */
  scale: "run" | "step";
  /** Whether a wave moves. */
  motion: "on" | "off";
}

type Name = keyof Choices;

/** A choice that is left out or undefined is the usual one for the scenario. */
export type Viewpoint = { [N in Name]?: Choices[N] | undefined };

interface Format<T> {
  read(reader: OptionReader, name: string): T | undefined;
  /** Without this, the value is written as `String` writes it. */
  write?(value: T): string;
}

const WORD: Format<string> = { read: (reader, name) => reader.words(name)[0] };

const VARIATION: Format<Variation> = {
  read(reader, name) {
    const variation = readVariation(reader.text(name) ?? "");
    const fault = faultOfValues(name as Role, variation.values ?? []);
    if (fault) reader.faults.push(`${name}: ${fault}`);
    return fault ? { key: variation.key } : variation;
  },
  write: writeVariation,
};

const FORMATS: { [N in Name]: Format<Choices[N]> } = {
  view: { read: (reader, name) => reader.among(name, VIEWS)[0] },
  quantity: {
    read(reader, name) {
      const text = reader.text(name)?.toLowerCase() ?? "";
      return QUANTITY_LABELS.get(text) ?? text;
    },
  },
  trace: WORD,
  chart: { read: (reader, name) => reader.among(name, CHARTS)[0] },
  study: WORD,
  vary: VARIATION,
  curves: VARIATION,
  plot: {
    read(reader, name) {
      const path = reader.text(name) ?? "";
      if (isPlottable(path)) return path;
      reader.faults.push(say("vary.option.no-number", { word: path.slice(0, 40) }));
      return undefined;
    },
  },
  axes: { read: (reader, name) => reader.among(name, AXES)[0] },
  step: { read: (reader, name) => reader.count(name, 0) },
  errors: WORD,
  marker: { read: (reader, name) => reader.pair(name, "0.25,0.5") },
  camera: {
    read(reader, name) {
      const angles = reader.pair(name, "30,45");
      return angles && { azimuth: angles[0], elevation: clamp(angles[1], 0, 90) };
    },
    write: ({ azimuth, elevation }) => `${azimuth},${elevation}`,
  },
  zoom: {
    read(reader, name) {
      const number = reader.count(name, 1);
      return number && number - 1;
    },
    write: (index) => String(index + 1),
  },
  slice: {
    read(reader, name) {
      const [axis, at, ...rest] = reader.words(name);
      const isValid = (axis === "x" || axis === "y") && Number.isFinite(Number(at ?? 0)) && rest.length === 0;
      if (isValid) return at === undefined ? { axis } : { axis, at: Number(at) };
      reader.faults.push(say("option.not-a-slice"));
      return undefined;
    },
    write: ({ axis, at }) => (at === undefined ? axis : `${axis},${at}`),
  },
  overlays: {
    read: (reader, name) => reader.among(name, [...OVERLAYS, "none"]).filter((overlay) => overlay !== "none"),
    write: (overlays) => overlays.join() || "none",
  },
  scale: { read: (reader, name) => reader.among(name, ["run", "step"])[0] },
  motion: { read: (reader, name) => reader.among(name, ["on", "off"])[0] },
};

export const VIEWPOINT_NAMES = Object.keys(FORMATS) as Name[];

/** The choices that the options name. One that asks for the usual choice is present, as undefined. */
export function readViewpoint(reader: OptionReader): Viewpoint {
  const entries = VIEWPOINT_NAMES.filter((name) => reader.text(name)).flatMap((name): [Name, unknown][] => {
    if (reader.text(name)?.toLowerCase() === USUAL) return [[name, undefined]];
    const value = FORMATS[name].read(reader, name);
    return value === undefined ? [] : [[name, value]];
  });
  return Object.fromEntries(entries);
}

/** The named choices alone, with undefined for the usual ones. Laid over another viewpoint, they replace all of those. */
export function pickChoices(viewpoint: Viewpoint, names: readonly string[]): Viewpoint {
  return Object.fromEntries(
    VIEWPOINT_NAMES.filter((name) => names.includes(name)).map((name) => [name, viewpoint[name]]),
  );
}

/** The options that lead to this viewpoint when they are laid over the viewpoint `base`. */
export function writeViewpoint(viewpoint: Viewpoint, base: Viewpoint = {}): Record<string, string> {
  const textOf = <N extends Name>(viewpoint: Viewpoint, name: N): string => {
    const value = viewpoint[name] as Choices[N] | undefined;
    return value === undefined ? USUAL : (FORMATS[name].write ?? String)(value);
  };
  const changed = VIEWPOINT_NAMES.filter((name) => textOf(viewpoint, name) !== textOf(base, name));
  return Object.fromEntries(changed.map((name) => [name, textOf(viewpoint, name)]));
}

export function isSameViewpoint(one: Viewpoint, other: Viewpoint): boolean {
  return Object.keys(writeViewpoint(one, other)).length === 0;
}

export function viewsOf({ has_blocks }: Description): Choices["view"][] {
  return VIEWS.filter((view) => view !== "matrix" || has_blocks);
}

/** "Vary this", which every scenario has, and the scenario's fixed studies. */
export function studiesOf({ studies }: Description): StudyChoice[] {
  return [{ name: VARY, label: say("vary.name"), inputs: "", preset: null }, ...studies];
}

/** Takes the keys that the scenario cannot vary out of the viewpoint, and gives a sentence on each. */
function fitVariations(viewpoint: Viewpoint, description: Description): string[] {
  return (["vary", "curves"] as const).flatMap((name) => {
    const key = viewpoint[name]?.key;
    if (key === undefined || (name === "curves" && key === NO_KEY)) return [];
    const isTaken = name === "curves" && isSameKey(key, viewpoint.vary?.key ?? NO_KEY);
    if (variableKey(description, key) && !isTaken) return [];
    delete viewpoint[name];
    const allowed = variableKeys(description).join(", ");
    return say(isTaken ? "vary.option.same-key" : "vary.option.unknown-key", { name, word: key.slice(0, 40), allowed });
  });
}

/** The viewpoint without the choices that the scenario does not offer, and a sentence on each of those. */
export function fitViewpoint(viewpoint: Viewpoint, description: Description): { fitted: Viewpoint; faults: string[] } {
  const { quantities, traces, errors, geometry } = description;
  const offers = [
    ["view", viewsOf(description) as string[]],
    ["trace", traces.map(({ value }) => value)],
    ["quantity", quantities.map(({ id }) => id)],
    ["study", studiesOf(description).map(({ name }) => name)],
    ["errors", errors.map(([kind]) => kind as string)],
  ] as const;
  const [fitted, faults] = [{ ...viewpoint }, [] as string[]];
  for (const [name, offered] of offers) {
    const wanted = viewpoint[name];
    if (wanted === undefined || offered.includes(wanted)) continue;
    delete fitted[name];
    faults.push(say("option.use-one-of", { name, allowed: offered.join(", ") }));
  }
  faults.push(...fitVariations(fitted, description));
  const count = handleOf(geometry, "rectangles")?.items.length ?? 0;
  if (viewpoint.zoom !== undefined && viewpoint.zoom >= count) {
    fitted.zoom = count > 0 ? count - 1 : undefined;
    faults.push(say("option.no-such-patch", { number: viewpoint.zoom + 1 }));
  }
  return { fitted, faults };
}

/** What is left of a viewpoint when the scenario changes under it from `before` to `after`. */
export function carryViewpoint(viewpoint: Viewpoint, before: Description, after: Description): Viewpoint {
  const { quantity, trace, chart, errors, overlays, scale } = viewpoint;
  const carried = before.tab === after.tab ? { ...viewpoint } : { quantity, trace, chart, errors, overlays, scale };
  const hasChanged = (part: (description: Description) => unknown): boolean =>
    String(part(before)) !== String(part(after));
  const dropped: Viewpoint = {
    // A new run is shown at its end.
    ...(hasChanged(({ query }) => query) && { step: undefined }),
    ...(hasChanged(({ geometry }) => handleOf(geometry, "marker")?.start) && { marker: undefined }),
    // The same kind of error may be another measure in another list.
    ...(hasChanged(({ errors }) => errors) && { errors: undefined }),
  };
  return fitViewpoint({ ...carried, ...dropped }, after).fitted;
}
