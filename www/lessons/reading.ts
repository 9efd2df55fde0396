// How a number of a report is written, on the page and in a lesson alike.

const COUNTS = new Set(["iterations", "unknowns"]);
/** What matters about these is their distance from 1. */
const FACTORS = new Set(["spectralRadius", "gammaSquared", "rate"]);

function percent(share: number): string {
  const twoDigits = (100 * share).toPrecision(2);
  return `${Number(twoDigits) >= 10 ? Math.round(100 * share) : twoDigits}%`;
}

/** `path` leads into the report, as errors.exact.h1 does. */
export function formatReading(path: string, value: number): string {
  if (path.startsWith("errors.")) return percent(value);
  if (COUNTS.has(path)) return String(value);
  if (FACTORS.has(path) && value >= 0.99 && value <= 1.01) return value.toPrecision(value >= 0.999 ? 5 : 4);
  return value.toPrecision(3);
}
