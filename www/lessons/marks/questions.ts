// What makes a prediction or a task the same question, when the lesson round it is edited.

import type { Token } from "marked";
import { splitQuery } from "../../state/links";
import type { Lesson, Prediction, Step } from "../format/lesson";
import { digest } from "./hash";

export const KEY_LENGTH = 7;
/** A choice is an option's place as one digit of base 36, and then two characters that stand for its text. */
export const CHOICE_LENGTH = 3;

export type Kind = "prediction" | "task";

export interface Question {
  kind: Kind;
  /** The index of its step, from 0. */
  step: number;
  /** What its progress is stored under. */
  key: string;
}

function written(tokens: Token[]): string {
  return tokens.map(({ raw }) => raw).join("");
}

/** What decides a question's answer. Explanations, hints, solutions, views and a task's wording do not. */
function contentOf({ scenario, prediction, task }: Step, kind: Kind): string[] {
  const keys = splitQuery(scenario)[0].split("&").sort().join("&");
  if (kind === "prediction" && prediction) {
    const options = prediction.options.map(({ text, isRight }) => `${isRight} ${written(text)}`);
    return [keys, written(prediction.question), ...options.sort()];
  }
  const goal = task?.goal.map(({ path, relation, value }) => path + relation + value) ?? [];
  return [keys, goal.sort().join(), task?.change.toSorted().join() ?? ""];
}

/** What tells a lesson from others, for the questions that have an author's id and for a student's variant. */
export function nameOfLesson({ id, title }: Lesson): string {
  return id === undefined ? `title:${title}` : `id:${id}`;
}

/** Equal questions share their progress only within one `scope`, such as a variant. */
export function questionsOf(lesson: Lesson, scope: string): Question[] {
  const counts = new Map<string, number>();
  const keyOf = (step: Step, kind: Kind): string => {
    const id = step[kind]?.id;
    const identity = digest([scope, kind, ...(id ? [nameOfLesson(lesson), id] : contentOf(step, kind))], 10);
    // A lesson may ask the same thing twice, and each time counts.
    counts.set(identity, (counts.get(identity) ?? 0) + 1);
    return digest([identity, String(counts.get(identity))], KEY_LENGTH);
  };
  return lesson.steps.flatMap((step, index) =>
    (["prediction", "task"] as const).flatMap((kind) =>
      step[kind] ? { kind, step: index, key: keyOf(step, kind) } : [],
    ),
  );
}

/** An option as it is stored. */
export function choiceOf({ options }: Prediction, option: number): string {
  return Math.min(option, 35).toString(36) + digest([written(options[option]?.text ?? [])], CHOICE_LENGTH - 1);
}

/** The option with the chosen text, wherever it stands now. If that text was reworded, the option in its place. */
export function optionOf(prediction: Prediction, choice: string | undefined): number | undefined {
  if (choice === undefined) return undefined;
  const place = Number.parseInt(choice.charAt(0), 36);
  const hasText = (option: number): boolean => choiceOf(prediction, option).slice(1) === choice.slice(1);
  const moved = prediction.options.findIndex((_, option) => hasText(option));
  return moved >= 0 && !hasText(place) ? moved : place;
}
