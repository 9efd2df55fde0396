// The numbers of the run.

import { formatRate } from "../../pkg/patchlab";
import type { Shown } from "../engine/engine";
import type { Analysis, Description, ErrorKind, Outcome } from "../generated/types";
import { element, setContent, setText } from "./dom";
import { duration, scientific } from "./format";

const OUTCOMES: Record<Outcome, string> = {
  converged: "Converged in",
  stagnated: "Stagnated after",
  diverged: "Diverged after",
  unfinished: "Not converged after",
};

const NORMS = [
  ["l2", "L²"],
  ["h1", "H¹"],
  ["linf", "L∞"],
] as const;

const COUNT = new Intl.NumberFormat("en");

function row(name: string, label: string, text: string): HTMLElement {
  return element("div", {}, element("dt", {}, label), element("dd", { "data-name": name }, text));
}

/** A figure of another run or step must not stand beside this one's. */
function blank(list: HTMLElement): void {
  for (const value of list.querySelectorAll("dd")) setText(value, "…");
}

export class Results {
  readonly root = element("section", { class: "results", "aria-label": "Results" });
  readonly #outcome = element("p", { class: "outcome" });
  readonly #figures = element("dl", { class: "figures" });
  readonly #facts = element("dl", { class: "figures" });
  readonly #norms = element("dl", { class: "norms" }, ...NORMS.map(([name, label]) => row(name, label, "…")));
  readonly #kind = element("select", { id: "error-kind" });
  readonly #kindLabel = element("label", { for: "error-kind" });
  readonly #warnings = element("ul", { class: "warnings" });
  #ownWarnings: string[] = [];
  /** What the figures from an analysis belong to. */
  #subject = { laboratory: "", run: "", errors: "" };

  constructor(kindChanged: () => void) {
    this.#kind.addEventListener("change", kindChanged);
    const chooser = element("div", { class: "control" }, this.#kindLabel, this.#kind);
    this.root.append(
      this.#outcome,
      element("div", {}, this.#figures, this.#facts),
      chooser,
      this.#norms,
      this.#warnings,
    );
  }

  get errorKind(): ErrorKind {
    return this.#kind.value as ErrorKind;
  }

  describe({ errors }: Description): void {
    if (this.#kind.textContent === errors.map(([, label]) => label).join("")) return;
    this.#kind.replaceChildren(...errors.map(([value, label]) => element("option", { value }, label)));
  }

  show({ status, milliseconds }: Shown, description: Description, kind: ErrorKind, isAnalysisNear: boolean): void {
    const count = `${status.iterations} iteration${status.iterations === 1 ? "" : "s"}`;
    const outcome = status.outcome ? `${OUTCOMES[status.outcome]} ${count}` : "Iterating…";
    setText(this.#outcome, status.convergence ? outcome : "Solved directly");
    this.#outcome.dataset.outcome = status.outcome ?? "";
    setContent(this.#figures, [
      row("unknowns", "unknowns", COUNT.format(status.unknowns)),
      row("time", "time to solve", duration(milliseconds)),
      ...(status.convergence
        ? [row("rate", "measured rate", status.rate === undefined ? "–" : formatRate(status.rate))]
        : []),
    ]);
    const isLast = status.frame === status.frames - 1;
    setText(this.#kindLabel, `relative error${isLast ? "" : " at this step"}, against`);

    const { laboratory, query } = description;
    const subject = { laboratory, run: query, errors: `${query} ${status.frame} ${kind}` };
    this.#ownWarnings = [...status.warnings, ...description.warnings];
    if (subject.laboratory !== this.#subject.laboratory) this.#facts.replaceChildren();
    if (subject.run !== this.#subject.run && !isAnalysisNear) blank(this.#facts);
    if (subject.errors !== this.#subject.errors && !isAnalysisNear) {
      blank(this.#norms);
      this.#warn([]);
    }
    this.#subject = subject;
  }

  showAnalysis({ errors, facts, warnings }: Analysis): void {
    this.#facts.replaceChildren(...facts.map(({ name, label, text }) => row(name, label, text)));
    this.#norms.replaceChildren(
      ...NORMS.map(([name, label]) => row(name, label, errors ? scientific(errors[name]) : "–")),
    );
    this.#warn(warnings);
  }

  /** The results as sentences. */
  summary(): string {
    const rows = [...this.root.querySelectorAll("dl > div")].filter(
      (node) => !node.querySelector('[data-name="time"]'),
    );
    const figures = rows.map(({ children: [name, value] }) => `${name?.textContent} ${value?.textContent}`);
    return [`${this.#outcome.textContent}.`, `${figures.join(", ")}.`, ...this.#ownWarnings].join(" ");
  }

  #warn(others: string[]): void {
    const items = [...this.#ownWarnings, ...others].map((text) => element("li", {}, text));
    setContent(this.#warnings, items);
  }
}
