// The numbers of the run.

import { formatRate } from "../../pkg/patchlab";
import type { Shown } from "../engine/engine";
import type { Analysis, Description, ErrorKind, Outcome } from "../generated/types";
import { element, setText } from "./dom";
import { decimal, duration, scientific } from "./format";

const OUTCOMES: Record<Outcome, string> = {
  converged: "Converged in",
  stagnated: "Stagnated after",
  diverged: "Diverged after",
  unfinished: "Not converged after",
};

const ERROR_KINDS: Record<ErrorKind, string> = {
  exact: "the exact solution",
  nodal: "its nodal values",
  reference: "a uniform fine grid",
};

const FIGURES = {
  rate: "measured rate",
  radius: "spectral radius",
  gamma: "γ̃², cos² of the angle",
  omega: "relaxation ω",
  unknowns: "unknowns",
  time: "time to solve",
};

const NORMS = { l2: "L²", h1: "H¹", linf: "L∞" };

type Name = keyof typeof FIGURES | keyof typeof NORMS;

function optional(x: number | undefined, write: (x: number) => string): string | undefined {
  return x === undefined ? undefined : write(x);
}

export class Results {
  readonly root: HTMLElement;
  readonly #outcome = element("p", { class: "outcome", role: "status" });
  readonly #kind = element("select", { id: "error-kind" });
  readonly #kindLabel = element("label", { for: "error-kind" });
  readonly #warnings = element("ul", { class: "warnings" });
  readonly #values = new Map<string, HTMLElement>();
  #ownWarnings: string[] = [];
  /** The run, and the frame and kind of error, that the figures from an analysis belong to. */
  #subject = { run: "", errors: "" };

  constructor(kindChanged: () => void) {
    this.#kind.append(...Object.entries(ERROR_KINDS).map(([value, label]) => element("option", { value }, label)));
    this.#kind.addEventListener("change", kindChanged);
    const list = (labels: Record<string, string>, kind: string): HTMLElement => {
      const rows = Object.entries(labels).map(([name, label]) => {
        const value = element("dd", { "data-name": name });
        this.#values.set(name, value);
        return element("div", {}, element("dt", {}, label), value);
      });
      return element("dl", { class: kind }, ...rows);
    };
    const chooser = element("div", { class: "control" }, this.#kindLabel, this.#kind);
    this.root = element("section", { class: "results", "aria-label": "Results" });
    this.root.append(this.#outcome, list(FIGURES, "figures"), chooser, list(NORMS, "norms"), this.#warnings);
    for (const name of ["radius", "gamma", "omega"] as const) this.#set(name, undefined);
  }

  get errorKind(): ErrorKind {
    return this.#kind.value as ErrorKind;
  }

  show({ status, milliseconds }: Shown, description: Description, kind: ErrorKind): void {
    const count = `${status.iterations} iteration${status.iterations === 1 ? "" : "s"}`;
    setText(this.#outcome, status.outcome ? `${OUTCOMES[status.outcome]} ${count}` : "Iterating…");
    this.#outcome.dataset.outcome = status.outcome ?? "";
    this.#set("rate", optional(status.rate, formatRate) ?? "–");
    this.#set("unknowns", status.unknowns.toLocaleString("en"));
    this.#set("time", duration(milliseconds));
    const isLast = status.frame === status.frames - 1;
    setText(this.#kindLabel, `relative error${isLast ? "" : " at this step"}, against`);

    // A figure of another run or step must not stand beside this one's.
    const subject = { run: description.query, errors: `${description.query} ${status.frame} ${kind}` };
    const stale: Name[] = subject.run === this.#subject.run ? [] : ["radius", "gamma", "omega"];
    if (subject.errors !== this.#subject.errors) stale.push("l2", "h1", "linf");
    for (const name of stale) this.#values.get(name)?.replaceChildren("…");
    this.#subject = subject;
    this.#ownWarnings = [...status.warnings, ...description.warnings];
    if (stale.length > 0) this.#warn([]);
  }

  showAnalysis({ errors, spectralRadius, gammaSquared, omega, warnings }: Analysis): void {
    this.#set("radius", optional(spectralRadius === gammaSquared ? undefined : spectralRadius, formatRate));
    this.#set("gamma", optional(gammaSquared, formatRate));
    this.#set("omega", optional(omega, decimal));
    for (const norm of ["l2", "h1", "linf"] as const) this.#set(norm, optional(errors?.[norm], scientific) ?? "–");
    this.#warn(warnings);
  }

  /** A figure that does not apply is hidden. */
  #set(name: Name, text: string | undefined): void {
    const value = this.#values.get(name);
    value?.replaceChildren(text ?? "");
    value?.parentElement?.toggleAttribute("hidden", text === undefined);
  }

  #warn(others: string[]): void {
    this.#warnings.replaceChildren(...[...this.#ownWarnings, ...others].map((text) => element("li", {}, text)));
  }
}
