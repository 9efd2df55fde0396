// What is kept of a student's work, in the browser or on a learning platform.

/** One question's progress. A prediction has the first two fields, and a task the others. */
export interface Marks {
  /** The first choice, which decides the point, and the latest one. */
  first?: string;
  latest?: string;
  /** A task whose solution is on show can be done only after its step has been restarted. */
  standing?: "done" | "shown";
  /** Whether the solution was shown before the task was done, which costs the point. */
  wasShown?: boolean;
  hints?: number;
  /** The student's changes to the step's scenario, as a query. */
  work?: string;
  /** A scenario that the student has set up, and that has not been judged yet. */
  pending?: string;
}

/** Where a student is in one lesson. */
export interface Visit {
  /** From 0. The step after the last is the ending. */
  step: number;
  /** Stands for that step's title, by which it is found again after other steps have been added. */
  stepTitle: string;
  hasReachedEnd: boolean;
  /** How often the student has started the lesson afresh. */
  restarts: number;
}

export interface Progress {
  /** By the key of each question. */
  questions: Record<string, Marks>;
  /** By lesson and variant. */
  visits: Record<string, Visit>;
  /** The variant with which each lesson was first opened. Under "" is the one that was drawn for this student. */
  variants: Record<string, string>;
  /** Progress of version 1, which can be given to its questions only when its lesson is opened. */
  byPosition: Record<string, unknown>;
}

/** What a learning platform is told. */
export interface Standing {
  earned: number;
  possible: number;
  /** Whether the ending has been reached and no question is left open. */
  isComplete: boolean;
  /** The keys of the lesson's questions. */
  keys: string[];
}

export interface ProgressStore {
  read(): Progress;
  write(progress: Progress): void;
  /** Only a learning platform has this. It keeps a single lesson, which cannot be left. */
  report?(standing: Standing): void;
}

export function asRecord(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

export function asCount(value: unknown): number {
  return Number.isInteger(value) ? Math.max(0, value as number) : 0;
}

function mapped<T>(value: unknown, read: (entry: unknown) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(asRecord(value)).map(([key, entry]) => [key, read(entry)]));
}

function asMarks(value: unknown): Marks {
  const { first, latest, standing, wasShown, hints, work, pending } = asRecord(value);
  return {
    ...(typeof first === "string" && { first }),
    ...(typeof latest === "string" && { latest }),
    ...((standing === "done" || standing === "shown") && { standing }),
    ...(wasShown === true && { wasShown }),
    ...(asCount(hints) > 0 && { hints: asCount(hints) }),
    ...(typeof work === "string" && { work }),
    ...(typeof pending === "string" && { pending }),
  };
}

export function asVisit(value: unknown): Visit {
  const { step, stepTitle, hasReachedEnd, restarts } = asRecord(value);
  return {
    step: asCount(step),
    stepTitle: typeof stepTitle === "string" ? stepTitle : "",
    hasReachedEnd: hasReachedEnd === true,
    restarts: asCount(restarts),
  };
}

/** As much progress as a stored value holds. */
export function asProgress(value: unknown): Progress {
  const { questions, visits, variants, byPosition } = asRecord(value);
  return {
    questions: mapped(questions, asMarks),
    visits: mapped(visits, asVisit),
    variants: mapped(variants, String),
    byPosition: { ...asRecord(byPosition) },
  };
}

/** A store that lasts as long as the page. */
export function inMemory(start?: Progress): ProgressStore {
  let kept = start;
  return {
    read: () => asProgress(kept),
    write(progress) {
      kept = progress;
    },
  };
}
