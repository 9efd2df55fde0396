// Finds things in a geometry's list of handles.

import type { Geometry, Handle } from "../generated/types";

export type HandleOf<Kind extends Handle["kind"]> = Extract<Handle, { kind: Kind }>;

export function handleOf<Kind extends Handle["kind"]>(geometry: Geometry, kind: Kind): HandleOf<Kind> | undefined {
  return geometry.handles.find((handle): handle is HandleOf<Kind> => handle.kind === kind);
}

/** The points that are centres of subdomains. */
export function centresOf(geometry: Geometry): HandleOf<"points"> | undefined {
  const points = handleOf(geometry, "points");
  return points?.role === "subdomain" ? points : undefined;
}

/** The points that belong to the problem: its peaks, its sources of waves, or the centre of its formulas. */
export function peaksOf(geometry: Geometry): (HandleOf<"points"> & { role: "peak" | "centre" | "source" }) | undefined {
  const points = handleOf(geometry, "points");
  return points && points.role !== "subdomain" ? { ...points, role: points.role } : undefined;
}

/** Whether some handle sets this key. */
export function isSetByHandle({ handles }: Geometry, key: string): boolean {
  return handles.some(
    (handle) =>
      (handle.kind !== "marker" && handle.key === key) ||
      (handle.kind === "rectangles" && handle.angle_key === key) ||
      (handle.kind === "line" && handle.band?.key === key),
  );
}

/** Whether this key's value is a list of coordinates, which the map shows better than any text. */
export function isDrawnOnMap(geometry: Geometry, key: string): boolean {
  return (["rectangles", "points", "brush"] as const).some((kind) => handleOf(geometry, kind)?.key === key);
}
