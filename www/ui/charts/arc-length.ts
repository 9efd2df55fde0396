// Converts between places on the interfaces and their arc length, which is the upper chart's x axis.

import type { Stretch } from "../../generated/types";
import { clamp, type Point } from "../../plane";

function between({ ends: [a, b] }: Stretch, t: number): Point {
  return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
}

export function placeAtArc(path: Stretch[], arc: number): Point | undefined {
  const stretch = path.find((candidate) => arc <= candidate.arc[1]);
  return stretch && between(stretch, (arc - stretch.arc[0]) / (stretch.arc[1] - stretch.arc[0]));
}

/** The arc length of the nearest place on the path, if that is within `reach`. */
export function nearestArc(path: Stretch[], [x, y]: Point, reach: number): number | undefined {
  const feet = path.map((stretch) => {
    const [[a, b], length] = [stretch.ends, stretch.arc[1] - stretch.arc[0]];
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const t = clamp(((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy), 0, 1);
    const foot = between(stretch, t);
    return { arc: stretch.arc[0] + t * length, distance: Math.hypot(foot[0] - x, foot[1] - y) };
  });
  return feet.filter(({ distance }) => distance <= reach).sort((p, q) => p.distance - q.distance)[0]?.arc;
}
