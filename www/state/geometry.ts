// A geometry's list of handles, by the names under which the widgets know them.

import type { Geometry, Handle } from "../generated/types";

export type HandleOf<Kind extends Handle["kind"]> = Extract<Handle, { kind: Kind }>;

export function handleOf<Kind extends Handle["kind"]>(geometry: Geometry, kind: Kind): HandleOf<Kind> | undefined {
  return geometry.handles.find((handle): handle is HandleOf<Kind> => handle.kind === kind);
}

export function byName(geometry: Geometry) {
  const [rectangles, points, line] = [
    handleOf(geometry, "rectangles"),
    handleOf(geometry, "points"),
    handleOf(geometry, "line"),
  ];
  return {
    ...geometry,
    patches: rectangles?.items.map(({ rect }) => rect) ?? [],
    nesting: rectangles?.items ?? [],
    nests: rectangles?.angle_key !== undefined,
    snaps: rectangles?.snaps ?? false,
    most: rectangles?.most ?? 0,
    sides: handleOf(geometry, "sides")?.parts ?? [],
    peaks: points?.places ?? [],
    is_centre: points?.role === "centre",
    most_peaks: points?.most ?? 0,
    focus: handleOf(geometry, "marker")?.start,
    cut: line && { ...line, overlap: line.band?.width ?? 0, least_overlap: line.band?.least_width },
    painting: handleOf(geometry, "brush"),
  };
}

export type NamedHandles = ReturnType<typeof byName>;
