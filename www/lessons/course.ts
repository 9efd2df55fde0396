// The lessons that there are: the built-in course, and others by their address.

import builtIn from "asset:lessons";
import { describeScenario } from "../../pkg/patchlab";
import { SolverError } from "../engine/client";
import { bytesOf, filePicker, lessonText } from "../export/read";
import { readLink } from "../options";
import { inBrowser } from "../storage";
import { button, element } from "../ui/dom";
import { say } from "../words";
import { type Lesson, readLesson } from "./format";
import { isPacked, unpack } from "./packing";
import { phrase } from "./prose";

/** The names of the built-in lessons, in their order. */
export const COURSE = Object.keys(builtIn);

/** The Markdown of a built-in lesson by its name, or of any other by its address. */
export async function fetchLesson(address: string): Promise<string> {
  if (COURSE.includes(address)) return builtIn[address] as string;
  if (isPacked(address)) return unpack(address);
  const response = await fetch(address, { credentials: "same-origin" }).catch(() => undefined);
  if (!response?.ok)
    throw new Error(say("lesson.not-fetched", { address: address.slice(0, 80), names: COURSE.join(", ") }));
  return lessonText(await bytesOf(await response.blob()));
}

export function titleOf(name: string): string | undefined {
  return COURSE.includes(name) ? readLesson(builtIn[name] as string).title : undefined;
}

/** Refuses a lesson whose scenarios would not open as they are written. */
export function checkScenarios({ steps }: Lesson): void {
  for (const { line, scenario: query, task } of steps) {
    const { scenario, faults } = readLink(query);
    const descriptions = [scenario, ...(task ? [`${scenario}&${task.solution}`] : [])].map(describeScenario);
    const [cause] = [
      ...descriptions.flatMap(({ faults }) => faults.map((fault) => new SolverError(fault).message)),
      ...faults.map((fault) => fault.slice(0, -1)),
    ];
    if (cause) throw new Error(say("lesson.bad-scenario", { line, cause }));
  }
}

/** The Lessons dialog. The first lesson that is not finished is the one to go on with. */
export function courseSheet(
  begin: (name: string, step: number) => void,
  opened: (file: File) => void,
  { write, edit }: Partial<Record<"write" | "edit", (() => void) | undefined>>,
): Node[] {
  const upNext = COURSE.find((name) => !inBrowser.read(name).isFinished);
  const entries = COURSE.map((name) => {
    const [{ title, goal, introduction, minutes, steps }, { step, isFinished }] = [
      readLesson(builtIn[name] as string),
      inBrowser.read(name),
    ];
    const resumed = isFinished || step >= steps.length ? 0 : step;
    const standing = [
      minutes && say("lesson.minutes", { minutes }),
      isFinished ? say("course.finished") : resumed > 0 && say("course.at-step", { step: resumed + 1 }),
      name === upNext && resumed === 0 && say(name === COURSE[0] ? "course.start" : "course.next"),
    ];
    return element(
      "li",
      {},
      button(title, () => begin(name, resumed), { class: name === upNext ? "primary" : "" }),
      element("span", {}, ...phrase(goal ?? introduction)),
      element("span", { class: isFinished ? "note right" : "note" }, standing.filter(Boolean).join(" · ")),
    );
  });
  return [
    element("p", {}, say("course.about")),
    element("ol", { class: "lessons" }, ...entries),
    element(
      "div",
      { class: "tools" },
      filePicker(say("course.own"), opened),
      write ? button(say("course.write"), write) : "",
      edit ? button(say("course.edit"), edit) : "",
    ),
  ];
}
