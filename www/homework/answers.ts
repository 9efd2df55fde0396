// The sheet that a student hands in: one HTML file with their answers, links and figures.

import styles from "asset:styles";
import { describeScenario } from "../../pkg/patchlab";
import { Client } from "../engine/client";
import { fileName, Outbox } from "../export/deliver";
import { canvasOf, paperTheme } from "../export/plate";
import { still } from "../export/still";
import type { Theme } from "../generated/types";
import { fullGoal, lookUp, type Prediction, type Step, type Task } from "../lessons/format";
import type { Journal } from "../lessons/journal";
import { phrase, prose, titleView } from "../lessons/prose";
import { formatReading, nameReading } from "../lessons/reading";
import { addressOf, readLink, splitQuery } from "../options";
import type { LessonProgress } from "../storage";
import { button, type Child, element } from "../ui/dom";
import { sentence } from "../ui/format";
import { say } from "../words";

/** A figure, with twice as many pixels as it takes on the sheet. */
const CANVAS = { width: 960, height: 720, unit: 2 };

function fact(name: string, ...content: Child[]): HTMLElement {
  return element("p", {}, element("strong", {}, `${name}: `), ...content);
}

function predictionPart({ question, options }: Prediction, guess: number | undefined): Child[] {
  const option = options[guess ?? -1];
  const answer = option
    ? [...phrase(option.text), " ", say(option.isRight ? "answers.right" : "answers.wrong")]
    : [say("answers.none")];
  return [element("h3", {}, say("lesson.predict")), ...prose(question), fact(say("answers.first"), ...answer)];
}

async function taskPart(
  task: Task,
  scenario: string,
  index: number,
  progress: LessonProgress,
  client: Client,
): Promise<Child[]> {
  const [standing, work] = [progress.tasks[index], progress.work[index]];
  const outcome =
    standing === "done"
      ? say(progress.revealed[index] ? "answers.done-after" : "answers.done")
      : say(standing === "shown" || progress.revealed[index] ? "answers.shown" : "answers.not-done");
  const parts = [
    element("h3", {}, say("task.heading")),
    ...prose(task.text),
    fact(say("answers.outcome"), outcome, " ", say("answers.hints", { count: progress.hints[index] ?? 0 })),
  ];
  if (work === undefined) return parts;
  const paths = [...new Set(task.goal.map(({ path }) => path))];
  const reference = fullGoal(task).some(({ path }) => path.includes("reference"));
  const report = await client.call("solve", { scenario, reference });
  const readings = paths.map((path) => {
    const value = lookUp(report, path) ?? say("task.not-reported");
    return `${nameReading(path)} ${typeof value === "number" ? formatReading(path, value) : value}`;
  });
  const settings = [...new URLSearchParams(work)].map(([key, value]) => `${key} = ${value}`);
  return [
    ...parts,
    fact(say("answers.settings"), settings.join("; ")),
    fact(say("answers.result"), readings.join("; ")),
  ];
}

async function stepPart(
  step: Step,
  index: number,
  { progress }: Journal,
  page: string | undefined,
  theme: Theme,
): Promise<HTMLElement> {
  const { scenario: start, viewpoint } = readLink(step.scenario);
  const scenario = describeScenario(`${start}&${progress.work[index] ?? ""}`).query;
  const link = (page ?? "") + addressOf(scenario, splitQuery(step.scenario)[1]);
  const section = element("section", {}, element("h2", {}, `${index + 1}. `, ...titleView(step.title)));
  const client = new Client();
  try {
    if (step.prediction) section.append(...predictionPart(step.prediction, progress.guesses[index]));
    if (step.task) section.append(...(await taskPart(step.task, scenario, index, progress, client)));
    const figure = canvasOf(await still(client, scenario, viewpoint, CANVAS), theme);
    section.append(element("img", { src: figure.toDataURL(), alt: say("field.name"), width: "480" }));
  } catch (error) {
    // The answers are worth having without the figure.
    section.append(element("p", { class: "fault" }, sentence((error as Error).message)));
  } finally {
    client.stop();
  }
  section.append(fact(say("share.link"), page ? element("a", { href: link }, link) : link));
  return section;
}

async function sheet(journal: Journal, name: string, page: string | undefined, theme: Theme): Promise<string> {
  const { lesson, variant, score } = journal;
  const file = document.implementation.createHTMLDocument(say("answers.title", { title: lesson.title }));
  file.documentElement.lang = "en";
  file.head.prepend(
    element("meta", { charset: "utf-8" }),
    element("meta", { name: "viewport", content: "width=device-width" }),
  );
  file.head.append(element("style", {}, styles));
  const main = element(
    "main",
    { class: "prose answers", "data-theme": "light" },
    element("h1", {}, ...titleView(lesson.title)),
    fact(say("answers.name"), name),
    fact(say("answers.saved"), new Date().toLocaleString("en-GB", { dateStyle: "long", timeStyle: "short" })),
    variant ? fact(say("lesson.variant"), variant) : "",
    element("p", {}, element("strong", {}, say("lesson.score", score)), " ", say("lesson.scoring")),
  );
  for (const [index, step] of lesson.steps.entries())
    if (step.prediction || step.task) main.append(await stepPart(step, index, journal, page, theme));
  main.append(element("p", { class: "note" }, say("answers.forgeable")));
  file.body.append(main);
  return `<!doctype html>\n${file.documentElement.outerHTML}\n`;
}

/** `page` is the address of the page that the sheet's links open. */
export function answersForm(journal: Journal, page: string | undefined, isOpen: boolean): HTMLElement {
  const name = element("input", { type: "text", autocomplete: "name", maxlength: "200", required: "" });
  const outbox = new Outbox();
  const web = page?.startsWith("http") ? page : undefined;
  const save = (): void => {
    if (!name.reportValidity()) return;
    outbox.send(fileName(`${journal.lesson.title} ${name.value}`, "html"), () =>
      sheet(journal, name.value, web, paperTheme(outbox.root)),
    );
  };
  return element(
    "details",
    { class: "hand-in", ...(isOpen && { open: "" }) },
    element("summary", {}, say("answers.offer")),
    element("p", { class: "note" }, say("answers.how"), " ", say("lesson.scoring")),
    element("label", { class: "control" }, say("answers.your-name"), name),
    button(say("answers.save"), save),
    outbox.root,
  );
}
