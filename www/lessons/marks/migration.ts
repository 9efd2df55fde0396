// Progress of version 1, which belonged to a lesson's name, address or title and to a step's position.

import type { Lesson } from "../format/lesson";
import { asCount, asProgress, asRecord, asVisit, type Marks, type Progress } from "./progress";
import { choiceOf, type Kind, type Question } from "./questions";

/** The most steps that a lesson is taken to have gained or lost since its progress was stored. */
const MAX_SHIFT = 5;

/** A question that has progress: its kind, and the position that its step had. */
type Entry = [kind: Kind, position: number];

/** `lessons` holds version 1's record of each lesson. A platform's single lesson is called "". */
export function fromVersion1(lessons: unknown): Progress {
  const visits = Object.entries(asRecord(lessons))
    .filter(([name]) => /^[a-z\d-]*$/.test(name))
    .map(([name, record]) => [name, { step: asRecord(record).step, hasReachedEnd: asRecord(record).isFinished }]);
  return asProgress({ visits: Object.fromEntries(visits), byPosition: lessons });
}

/** The variant that version 1 drew for the lesson with this name. */
export function variantOfVersion1({ byPosition }: Progress, name: string): string | undefined {
  const { variant } = asRecord(byPosition[name]);
  return typeof variant === "string" ? variant : undefined;
}

/**
 * The question that each entry belongs to, if it has one. The lesson may have been edited in the meantime, so if the
 * positions do not all hold a question of the right kind, steps are taken to have been added or removed at one place.
 */
function align(entries: Entry[], questions: Question[]): (Question | undefined)[] {
  const byPlace = new Map(questions.map((question) => [`${question.kind} ${question.step}`, question]));
  const shifted = (from: number, by: number): (Question | undefined)[] =>
    entries.map(([kind, position]) => byPlace.get(`${kind} ${position >= from ? position + by : position}`));
  const fit = (found: (Question | undefined)[]): number => new Set(found.filter(Boolean)).size;
  let best = shifted(0, 0);
  for (let size = 1; size <= MAX_SHIFT && fit(best) < entries.length; size++) {
    for (const tried of entries.flatMap(([, from]) => [shifted(from, size), shifted(from, -size)]))
      if (fit(tried) > fit(best)) best = tried;
  }
  return best;
}

/** Gives version 1's record with this `name` to the lesson's questions, and to the visit with the key `visit`. */
export function adopt(progress: Progress, name: string, lesson: Lesson, questions: Question[], visit: string): void {
  const record = asRecord(progress.byPosition[name]);
  const at = (field: string, position: number): unknown => asRecord(record[field])[position];
  const entriesIn = (kind: Kind, fields: string[]): Entry[] => {
    const positions = fields.flatMap((field) => Object.keys(asRecord(record[field])).map(Number));
    return [...new Set(positions)].map((position) => [kind, position]);
  };
  const entries = [
    ...entriesIn("prediction", ["answers", "guesses"]),
    ...entriesIn("task", ["tasks", "hints", "revealed", "work"]),
  ];
  const found = align(entries, questions);
  // Another lesson may have had the same title.
  if (name.startsWith("title:") && found.includes(undefined)) return;

  const marksOf = (position: number, { kind, step }: Question): unknown => {
    const prediction = lesson.steps[step]?.prediction;
    if (kind === "prediction" && prediction) {
      const [first, latest] = [at("guesses", position) ?? at("answers", position), at("answers", position)];
      const stored = (option: unknown): unknown => typeof option === "number" && choiceOf(prediction, asCount(option));
      return { first: stored(first), latest: stored(latest ?? first) };
    }
    const standing = at("tasks", position);
    const wasShown = at("revealed", position) === true || standing === "shown";
    return { standing, wasShown, hints: at("hints", position), work: at("work", position) };
  };
  const adopted = entries.flatMap(([, position], i) => (found[i] ? [[found[i].key, marksOf(position, found[i])]] : []));
  const marks: Record<string, Marks> = asProgress({ questions: Object.fromEntries(adopted) }).questions;
  progress.questions = { ...marks, ...progress.questions };
  // The step on show has moved as far as the last question before it.
  const before = entries.findLastIndex(([, position]) => position <= asCount(record.step));
  const shift = (found[before]?.step ?? 0) - (found[before] ? (entries[before]?.[1] ?? 0) : 0);
  progress.visits[visit] = asVisit({ step: asCount(record.step) + shift, hasReachedEnd: record.isFinished });
  delete progress.byPosition[name];
}
