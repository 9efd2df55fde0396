// What an open lesson asks of the rest of the page.

import type { Description, Figure } from "../generated/types";
import type { Viewpoint } from "./viewpoint";

export interface TaskRules {
  /** Whether the student may change this key. */
  frees(key: string): boolean;
  /** The scenario to which an edit of freed keys should lead, in place of `after`. */
  withoutDrift(before: Description, after: Description): Description;
}

export interface LessonFocus {
  /** The scenario and the viewpoint with which the step opens, and to which Reset returns. */
  start: { query: string; viewpoint: Viewpoint };
  /** The ids of the controls that take the place of the usual ones in view. Without a list, all the usual ones stay. */
  controls: string[] | undefined;
  /** The paths of the report's numbers that stay in view, such as errors.exact.h1. */
  paths: string[];
  errorKind: string | undefined;
  /** Whether the step has a task. */
  hasTask: boolean;
  /** The rules of that task. They do not hold for a lesson that is being written. */
  rules: TaskRules | undefined;
  /** The first figure of this study of this scenario, with the bounds of the lesson's theorems that are about it. */
  withBounds(figure: Figure, study: string, query: string): Figure;
}
