// The points of a curve, which come as bytes. src/plot/packing.rs has the format.

import type { Series } from "../../generated/types";
import type { Point } from "../../plane";

/** The points of all the curve's unbroken runs, one run after the other. */
export function pointsOf({ runs }: Series): Point[] {
  const [numbers, points] = [new Float64Array(runs.buffer), [] as Point[]];
  for (let at = 0; at < numbers.length; ) {
    const end = at + 1 + 2 * (numbers[at] as number);
    for (at++; at < end; at += 2) points.push([numbers[at] as number, numbers[at + 1] as number]);
  }
  return points;
}
