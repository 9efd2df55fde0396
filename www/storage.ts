// What is remembered between visits, where the browser allows it, and else for as long as the page is open.

const KEY = "patchlab";
const VERSION = 1;

export interface LessonProgress {
  /** From 0. The step after the last is the ending. */
  step: number;
  isFinished: boolean;
  /** By step: the option that was chosen. */
  answers: Record<number, number>;
  /** By step: whether its task was done, or its solution shown. */
  tasks: Record<number, "done" | "shown">;
  /** By step: the option that was chosen first. */
  guesses: Record<number, number>;
  /** By step: the hints that were shown. */
  hints: Record<number, number>;
  /** By step: whether the solution was ever shown before the task was done. */
  revealed: Record<number, boolean>;
  /** By step: the student's values of the task's keys, as a query. */
  work: Record<number, string>;
  /** What was drawn for a student who was given no variant. */
  variant?: string;
}

/** Where progress is kept, by a lesson's name, address or title. */
export interface Records {
  read(lesson: string): LessonProgress;
  write(lesson: string, progress: LessonProgress): void;
}

interface Memory {
  version: typeof VERSION;
  wasOfferedTour: boolean;
  lessons: Record<string, unknown>;
  /** The lesson that is being written. */
  draft: string;
}

let unsaved: Memory | undefined;

function record(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

function stored(): Record<string, unknown> {
  try {
    return record(JSON.parse(localStorage.getItem(KEY) ?? "{}"));
  } catch {
    // Storage is forbidden, as in a sandboxed frame, or what is in it is damaged.
    return {};
  }
}

function recall(): Memory {
  const found = stored();
  const { wasOfferedTour, lessons, draft } = found.version === VERSION ? found : record({});
  return (
    unsaved ?? {
      version: VERSION,
      wasOfferedTour: wasOfferedTour === true,
      lessons: record(lessons),
      draft: typeof draft === "string" ? draft : "",
    }
  );
}

function remember(memory: Memory): void {
  unsaved = memory;
  // What a later Patchlab has stored is left for it.
  if (Number(stored().version) > VERSION) return;
  try {
    localStorage.setItem(KEY, JSON.stringify(memory));
    unsaved = undefined;
  } catch {
    // It stays in `unsaved`.
  }
}

export function wasOfferedTour(): boolean {
  return recall().wasOfferedTour;
}

export function noteTourOffer(): void {
  remember({ ...recall(), wasOfferedTour: true });
}

export function draft(): string {
  return recall().draft;
}

export function noteDraft(draft: string): void {
  remember({ ...recall(), draft });
}

/** As much progress as a stored value holds. */
export function asProgress(value: unknown): LessonProgress {
  const { step, isFinished, answers, tasks, guesses, hints, revealed, work, variant } = record(value);
  const byStep = <T>(entries: unknown, type: string): Record<number, T> =>
    Object.fromEntries(Object.entries(record(entries)).filter(([, entry]) => typeof entry === type)) as Record<
      number,
      T
    >;
  return {
    step: Number.isInteger(step) ? Math.max(0, step as number) : 0,
    isFinished: isFinished === true,
    answers: byStep(answers, "number"),
    tasks: byStep(tasks, "string"),
    guesses: byStep(guesses ?? answers, "number"),
    hints: byStep(hints, "number"),
    revealed: byStep(revealed, "boolean"),
    work: byStep(work, "string"),
    ...(typeof variant === "string" && { variant }),
  };
}

export const inBrowser: Records = {
  read: (lesson) => asProgress(recall().lessons[lesson]),
  write(lesson, progress) {
    const memory = recall();
    remember({ ...memory, lessons: { ...memory.lessons, [lesson]: progress } });
  },
};

/** Records that keep one lesson's progress, whatever it is called, and tell `changed` of it. */
export function singleRecord(start?: unknown, changed?: (progress: LessonProgress) => void): Records {
  let kept = start;
  return {
    read: () => asProgress(kept),
    write(_, progress) {
      kept = progress;
      changed?.(progress);
    },
  };
}
