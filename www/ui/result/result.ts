// The result of the run in words: how it ended, the verdict on it, and what to try next.

import { computed } from "@preact/signals-core";
import { html } from "lit-html";
import type { Status, Suggestion } from "../../generated/types";
import { lookUp } from "../../lessons/format/goals";
import { formatReading, nameReading } from "../../lessons/readings";
import { handleOf } from "../../state/handles";
import type { Store } from "../../state/store";
import { say, sayCount } from "../../words";
import type { Context } from "../common/context";
import { button, type Content, classes, watch } from "../common/templates";
import { enlargeButton } from "../layout/enlarging";
import { costView } from "./cost";

function outcomeOf({ outcome, iterations, convergence }: Status): string {
  if (!convergence) return say("outcome.direct");
  return outcome ? sayCount(`outcome.${outcome}`, iterations) : say("outcome.running");
}

/** The result as sentences for a screen reader. Empty until the current scenario has its verdict. */
export function resultSummary({ run, query }: Store): string {
  const [shown, verdict] = [run.shown.value, run.verdict.value];
  if (!shown || verdict?.query !== query.value) return "";
  const sentences = [
    `${outcomeOf(shown.status)}.`,
    verdict.finding.replaceAll("_", ""),
    verdict.comparison.replaceAll("_", ""),
  ];
  return [...sentences, ...run.warnings.value].filter(Boolean).join(" ");
}

/** Whether the method is a way to solve the fine system. The methods on patches and the bases change the discretisation. */
function isAboutSolver({ run }: Store): boolean {
  const shown = run.shown.value;
  return shown?.status.convergence !== undefined && !handleOf(shown.description.geometry, "rectangles");
}

/** The paths of the report's numbers that stand below the outcome: those that a lesson's step speaks of, or else a solver's. */
function pathsOf(store: Store): string[] {
  const [lesson, report] = [store.lesson.value, store.run.latestAnalysis.value?.report];
  if (lesson) return lesson.paths;
  if (!report || !isAboutSolver(store)) return [];
  const speed = report.conditionNumber === undefined ? "spectralRadius" : "conditionNumber";
  return [speed, report.cellsPerWavelength === undefined ? "coarseUnknowns" : "cellsPerWavelength"].filter(
    (path) => lookUp(report, path) !== undefined,
  );
}

function readings({ store, glossary }: Context): Content {
  const { run } = store;
  return pathsOf(store).map((path) => {
    // A solver's numbers are the same at every step of the player.
    const report = (store.lesson.value ? run.frameAnalysis : run.analysis).value?.report;
    const value = report && lookUp(report, path);
    const text = typeof value === "number" ? formatReading(path, value) : String(value ?? (report ? "–" : "…"));
    const isAtStep = path.startsWith("errors.") && !run.isAtEnd.value;
    const name = isAtStep ? say("reading.at-step", { name: nameReading(path) }) : nameReading(path);
    return html`<div><dt>${glossary.text(name)}</dt><dd data-path=${path}>${text}</dd></div>`;
  });
}

function suggestionButtons(store: Store): Content {
  const follow = (suggestion: Suggestion) => (event: Event) => {
    // The button is about to go, and the focus should stay nearby.
    (event.target as HTMLElement).closest("section")?.focus({ preventScroll: true });
    store.editOrComplain(suggestion.edits);
  };
  return store.run.verdict.value?.suggestions
    .filter(({ edits }) => !edits.some(([key]) => store.locks.has(key)))
    .map((suggestion) => button(suggestion.label, follow(suggestion)));
}

export function resultView(context: Context): Content {
  const { store, glossary } = context;
  const { run, query } = store;
  // The words on an earlier scenario fade until the new ones come, so that the card does not flicker under a slider.
  const isVerdictOutdated = computed(() => run.verdict.value?.query !== query.value);
  // The outcome is replaced with each picture, and so fades only while a picture is long in coming.
  const isOutcomeOutdated = computed(() => run.isSlow.value && run.shown.value?.description.query !== query.value);
  const [finding, comparison] = (["finding", "comparison"] as const).map((part) =>
    watch(() => glossary.text(run.verdict.value?.[part] ?? "")),
  );
  const [numbers, suggestions] = [watch(() => readings(context)), watch(() => suggestionButtons(store))];
  const enlarge = enlargeButton(store, "results", say("result.name"));
  const cost = costView(context);

  return watch(() => {
    const [status, warnings, outdated] = [run.shown.value?.status, run.warnings.value, isVerdictOutdated.value];
    const className = classes({
      results: true,
      warned: warnings.length > 0,
      "about-solver": isAboutSolver(store),
      "with-readings": store.lesson.value?.paths.length,
    });
    return html`
      <section class=${className} aria-label=${say("result.name")} tabindex="0" ?hidden=${!store.shows("results")}>
        <h2>${say("result.name")}</h2>${enlarge}
        <div class="words">
          <p class=${classes({ outcome: true, outdated: isOutcomeOutdated.value })}
            data-outcome=${status?.outcome ?? ""}>${glossary.text(status ? outcomeOf(status) : "")}</p>
          <dl class="figures readings">${numbers}</dl>
          <p class=${classes({ finding: true, outdated })} ?inert=${outdated}>${finding}</p>
          <p class=${classes({ comparison: true, outdated })} ?inert=${outdated}>${comparison}</p>
          ${cost}
          <p class="badge">${glossary.text(status?.remark ?? "")}</p>
        </div>
        <ul class="warnings">${warnings.map((text) => html`<li>${glossary.text(text, "prose", undefined, false)}</li>`)}</ul>
        <div class=${classes({ suggestions: true, outdated })} ?inert=${outdated}>${suggestions}</div>
      </section>`;
  });
}
