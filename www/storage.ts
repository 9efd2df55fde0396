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
}

interface Memory {
  version: typeof VERSION;
  wasOfferedTour: boolean;
  /** By a lesson's name, address or title. */
  lessons: Record<string, unknown>;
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
  const { wasOfferedTour, lessons } = found.version === VERSION ? found : record({});
  return unsaved ?? { version: VERSION, wasOfferedTour: wasOfferedTour === true, lessons: record(lessons) };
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

export function progressOf(lesson: string): LessonProgress {
  const { step, isFinished, answers, tasks } = record(recall().lessons[lesson]);
  return {
    step: Number.isInteger(step) ? Math.max(0, step as number) : 0,
    isFinished: isFinished === true,
    answers: record(answers) as LessonProgress["answers"],
    tasks: record(tasks) as LessonProgress["tasks"],
  };
}

export function noteProgress(lesson: string, change: (progress: LessonProgress) => void): void {
  const [memory, progress] = [recall(), progressOf(lesson)];
  change(progress);
  remember({ ...memory, lessons: { ...memory.lessons, [lesson]: progress } });
}
