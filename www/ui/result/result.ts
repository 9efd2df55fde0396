// The result of the run in words: how it ended, the verdict on it, and what to try next.

import type { Analysis, Description, Report, Status, Suggestion, Verdict } from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import { lookUp } from "../../lessons/format/goals";
import { formatReading, nameReading } from "../../lessons/readings";
import { say, sayCount } from "../../words";
import { button, element, setContent } from "../common/dom";

export interface ResultHost {
  isLocked(key: string): boolean;
  follow(suggestion: Suggestion): void;
}

function outcomeOf({ outcome, iterations, convergence }: Status): string {
  if (!convergence) return say("outcome.direct");
  return outcome ? sayCount(`outcome.${outcome}`, iterations) : say("outcome.running");
}

export class Result {
  readonly root = element("section", { class: "results", "aria-label": say("result.name") });
  readonly #outcome = element("p", { class: "outcome" });
  readonly #finding = element("p", { class: "finding" });
  readonly #comparison = element("p", { class: "comparison" });
  readonly #suggestions = element("div", { class: "suggestions" });
  readonly #nesting = element("p", { class: "badge" });
  readonly #readings = element("dl", { class: "figures readings" });
  readonly #warnings = element("ul", { class: "warnings" });
  readonly #host: ResultHost;
  readonly #glossary: Glossary;
  #ownWarnings: string[] = [];
  /** The scenario of the verdict, and the family of methods. */
  #judged = { query: "", family: "" };
  #analysed = "";
  #report: Report | undefined;
  #isAtEnd = true;
  #paths: string[] = [];

  constructor(host: ResultHost, glossary: Glossary) {
    this.#host = host;
    this.#glossary = glossary;
    const heading = element("h2", {}, say("result.name"));
    const words = element("div", { class: "words" }, this.#outcome, this.#finding, this.#comparison, this.#nesting);
    this.root.append(heading, words, this.#readings, this.#warnings, this.#suggestions);
    this.root.tabIndex = 0;
  }

  /** The numbers that a lesson's step speaks of, by their paths in the report. */
  feature(paths: string[]): void {
    this.#paths = paths;
    this.#showReadings();
  }

  /** `subject` changes with whatever the next analysis will be of. */
  show(status: Status, { query, family, warnings }: Description, subject: string, isAnalysisNear: boolean): void {
    this.#glossary.write(this.#outcome, outcomeOf(status));
    this.#outcome.dataset.outcome = status.outcome ?? "";
    this.#glossary.write(this.#nesting, status.remark);
    if (family !== this.#judged.family) this.clear();
    if (query !== this.#judged.query) this.#setOutdated(true);
    this.#judged = { query: query === this.#judged.query ? query : "", family };
    this.#ownWarnings = [...status.warnings, ...warnings];
    this.#isAtEnd = status.frame === status.frames - 1;
    if (subject !== this.#analysed && !isAnalysisNear) this.#showAnalysed(undefined, []);
    this.#analysed = subject;
  }

  showAnalysis({ report, warnings }: Analysis): void {
    this.#showAnalysed(report, warnings);
  }

  showVerdict({ finding, comparison, suggestions }: Verdict, query: string): void {
    this.#judged.query = query;
    this.#glossary.write(this.#finding, finding);
    this.#glossary.write(this.#comparison, comparison);
    const allowed = suggestions.filter(({ edits }) => !edits.some(([key]) => this.#host.isLocked(key)));
    const follow = (suggestion: Suggestion) => (): void => {
      // The button is about to go, and the focus should stay nearby.
      this.root.focus({ preventScroll: true });
      this.#host.follow(suggestion);
    };
    this.#suggestions.replaceChildren(...allowed.map((suggestion) => button(suggestion.label, follow(suggestion))));
    this.#setOutdated(false);
  }

  /** Takes away a verdict that no new one will replace. */
  clear(): void {
    this.showVerdict({ finding: "", comparison: "", suggestions: [] }, "");
  }

  /** The result as sentences. */
  summary(): string {
    const nodes = [this.#finding, this.#comparison, ...this.#warnings.children];
    return [`${this.#outcome.textContent}.`, ...nodes.map((node) => node.textContent)].filter(Boolean).join(" ");
  }

  /** The words on an earlier run fade until the new ones come, so that the card does not flicker under a slider. */
  #setOutdated(isOutdated: boolean): void {
    if (this.#finding.inert === isOutdated) return;
    for (const node of [this.#finding, this.#comparison, this.#suggestions]) {
      node.classList.toggle("outdated", isOutdated);
      node.inert = isOutdated;
    }
  }

  #showAnalysed(report: Report | undefined, warnings: string[]): void {
    this.#report = report;
    this.#showReadings();
    const items = [...this.#ownWarnings, ...warnings].map((text) =>
      element("li", {}, ...this.#glossary.text(text, "prose", undefined, false)),
    );
    setContent(this.#warnings, items);
  }

  #showReadings(): void {
    const rows = this.#paths.map((path) => {
      const value = this.#report && lookUp(this.#report, path);
      const text = typeof value === "number" ? formatReading(path, value) : String(value ?? (this.#report ? "–" : "…"));
      const name =
        path.startsWith("errors.") && !this.#isAtEnd
          ? say("reading.at-step", { name: nameReading(path) })
          : nameReading(path);
      return element(
        "div",
        {},
        element("dt", {}, ...this.#glossary.text(name)),
        element("dd", { "data-path": path }, text),
      );
    });
    setContent(this.#readings, rows);
  }
}
