// A task's goal, held against a report.

export interface Condition {
  /** Into the report, such as errors.exact.h1. */
  path: string;
  relation: "<" | "<=" | ">" | ">=" | "=";
  value: string;
}

/** The value at a path such as errors.exact.h1. */
export function lookUp(report: object, path: string): unknown {
  const own = (value: unknown, name: string): unknown =>
    typeof value === "object" && value !== null && Object.hasOwn(value, name) ? Reflect.get(value, name) : undefined;
  return path.split(".").reduce(own, report);
}

export function holds({ path, relation, value }: Condition, report: object): boolean {
  const found = lookUp(report, path);
  if (relation === "=") return String(found) === value;
  const [x, bound] = [typeof found === "number" ? found : Number.NaN, Number(value)];
  return { "<": x < bound, "<=": x <= bound, ">": x > bound, ">=": x >= bound }[relation];
}

/** A run that did not converge meets no goal, unless the goal is about that. */
export function fullGoal({ goal }: { goal: Condition[] }): Condition[] {
  const isAboutOutcome = goal.some(({ path }) => path === "outcome" || path === "converged");
  return isAboutOutcome ? goal : [...goal, { path: "converged", relation: "=", value: "true" }];
}
