// What stands before a lesson's first step, and its ending.

import type { Token } from "marked";
import { button, type Child, element } from "../ui/dom";
import { say } from "../words";
import { COURSE, titleOf } from "./course";
import type { Journal } from "./journal";
import { phrase, prose, type Reader } from "./prose";

export function opening({ lesson, variant, score }: Journal, isScored: boolean, reader: Reader): Child[] {
  const { introduction, goal, assumes, minutes } = lesson;
  const row = (name: string, content: Child[]): HTMLElement[] =>
    content.length > 0 ? [element("dt", {}, name), element("dd", {}, ...content)] : [];
  const line = (tokens: Token[] | undefined): Child[] => phrase(tokens ?? []);
  const rows = [
    ...row(say("lesson.goal"), line(goal)),
    ...row(say("lesson.assumes"), line(assumes)),
    ...row(say("lesson.duration"), minutes ? [say("lesson.minutes", { minutes })] : []),
    ...row(say("lesson.variant"), variant ? [say("lesson.own-numbers", { variant })] : []),
    ...row(say("lesson.points"), isScored && score.possible > 0 ? [say("lesson.scoring")] : []),
  ];
  return [...prose(introduction, reader), rows.length > 0 ? element("dl", { class: "about" }, ...rows) : ""];
}

export function summary({ lesson, progress, score }: Journal, isScored: boolean, reader: Reader): Child[] {
  const done = lesson.steps.filter((_, i) => progress.tasks[i] === "done").length;
  const count = lesson.steps.filter(({ task }) => task).length;
  return [
    element("h3", {}, say("lesson.summary")),
    ...prose(lesson.summary ?? [], reader),
    count > 0 ? element("p", { class: done === count ? "right" : "" }, say("lesson.tasks-done", { done, count })) : "",
    isScored && score.possible > 0 ? element("p", {}, element("strong", {}, say("lesson.score", score))) : "",
  ];
}

/** The way back to each step that has something left to do. */
export function leftOpen({ unfinished }: Journal, turn: (index: number) => void): Child {
  if (unfinished.length === 0) return "";
  const buttons = unfinished.map((index) => button(say("lesson.open-step", { step: index + 1 }), () => turn(index)));
  return element("p", { class: "left-open" }, say("lesson.left-open"), ...buttons);
}

/** The way to the lesson `next`, from that at `address`. */
export function onwards(next: string | undefined, address: string | undefined, open: (next: string) => void): Child {
  if (!next) return element("p", {}, say(address === COURSE.at(-1) ? "course.end" : "lesson.end"));
  const title = titleOf(next);
  const label = title ? say("lesson.next-named", { title }) : say("lesson.next");
  return button(label, () => open(next), { class: "primary" });
}
