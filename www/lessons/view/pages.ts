// What stands before a lesson's first step, and its ending.

import type { Token } from "marked";
import { confirmIn } from "../../ui/common/confirm";
import { button, type Child, element } from "../../ui/common/dom";
import { say } from "../../words";
import { COURSE, titleOf } from "../course";
import type { Journal } from "../marks/journal";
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

/** The tasks that are done, the points, and the way back to each step that has something left to do. */
export function tally(journal: Journal, isScored: boolean, turn: (index: number) => void): Child[] {
  const { lesson, score, unfinished } = journal;
  const done = lesson.steps.filter((_, index) => journal.task(index).standing === "done").length;
  const count = lesson.steps.filter(({ task }) => task).length;
  const ways = unfinished.map((index) => button(say("lesson.open-step", { step: index + 1 }), () => turn(index)));
  return [
    count > 0 ? element("p", { class: done === count ? "right" : "" }, say("lesson.tasks-done", { done, count })) : "",
    isScored && score.possible > 0 ? element("p", {}, element("strong", {}, say("lesson.score", score))) : "",
    ways.length > 0 ? element("p", { class: "left-open" }, say("lesson.left-open"), ...ways) : "",
  ];
}

/** The offer to forget this lesson's answers, which asks before it calls `startAfresh`. */
export function afreshOffer(isScored: boolean, startAfresh: () => void): HTMLElement {
  const place = element("div");
  const question = say(isScored ? "lesson.afresh.scored" : "lesson.afresh.question");
  const ask = (): void =>
    confirmIn(place, question, [say("lesson.afresh.yes"), startAfresh], [say("lesson.afresh.no"), () => offer.focus()]);
  const offer = button(say("lesson.afresh"), ask);
  return element("div", { class: "afresh" }, offer, place);
}

/** The way to the lesson `next`, from that at `address`. */
export function onwards(next: string | undefined, address: string | undefined, open: (next: string) => void): Child {
  if (!next) return element("p", {}, say(address === COURSE.at(-1) ? "course.end" : "lesson.end"));
  const title = titleOf(next);
  const label = title ? say("lesson.next-named", { title }) : say("lesson.next");
  return button(label, () => open(next), { class: "primary" });
}
