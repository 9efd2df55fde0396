// All the numbers of the run, folded away until they are wanted.

import { formatRate } from "../../../pkg/patchlab";
import type { ShowReply } from "../../engine/engine";
import type { Analysis, Description, ErrorKind } from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import { grouped, say } from "../../words";
import { type Child, element, isOutdated, Menu, setContent, setText } from "../common/dom";
import { duration, scientific } from "../common/format";

const NORMS = [
  ["l2", "L²"],
  ["h1", "H¹"],
  ["linf", "L∞"],
] as const;

function row(name: string, label: Child[], text: string): HTMLElement {
  return element("div", {}, element("dt", {}, ...label), element("dd", { "data-name": name }, text));
}

/** A figure of another run or step must not stand beside this one's. */
function blank(list: HTMLElement): void {
  for (const value of list.querySelectorAll("dd")) setText(value, "…");
}

export class Numbers {
  readonly root = element("details", { class: "numbers" }, element("summary", {}, say("numbers.name")));
  readonly #figures = element("dl", { class: "figures" });
  readonly #facts = element("dl", { class: "figures" });
  readonly #norms = element("dl", { class: "norms" });
  readonly #kind: Menu;
  readonly #kindLabel = element("label", { for: "error-kind", class: "name" });
  readonly #glossary: Glossary;
  /** What the figures from an analysis belong to. */
  #subject = { family: "", run: "", errors: "" };

  constructor(kindChanged: () => void, glossary: Glossary) {
    this.#glossary = glossary;
    this.#kind = new Menu("", kindChanged);
    this.#kind.root.id = "error-kind";
    this.#kind.root.removeAttribute("aria-label");
    const chooser = element("div", { class: "control" }, this.#kindLabel, this.#kind.root);
    this.root.append(this.#figures, this.#facts, chooser, this.#norms);
  }

  get errorKind(): ErrorKind {
    return this.#kind.value as ErrorKind;
  }

  /** Chooses a kind of error if the method has it, and else the usual one. */
  set errorKind(kind: string) {
    this.#kind.select(kind);
    if (!this.#kind.value) this.#kind.root.selectedIndex = 0;
  }

  describe({ errors }: Description): void {
    // The same kind may be another measure in another list, so a new list starts from its first.
    const isNew = this.#kind.root.textContent !== errors.map(([, label]) => label).join("");
    this.#kind.offer(errors);
    if (isNew) this.errorKind = "";
  }

  /** `subject` changes with whatever the next analysis will be of. */
  show(
    { status, milliseconds }: ShowReply,
    { family, query }: Description,
    subject: string,
    isAnalysisNear: boolean,
  ): void {
    const figures = [
      ["unknowns", grouped(status.unknowns)],
      ["time", duration(milliseconds)],
      ["rate", status.rate === undefined ? "–" : formatRate(status.rate)],
    ] as const;
    if (isOutdated(this.#figures, [this.#glossary.family, !status.convergence])) {
      const rows = figures.map(([name]) => row(name, [this.#glossary.name(name, say(`numbers.${name}`))], ""));
      setContent(this.#figures, status.convergence ? rows : rows.slice(0, 2));
    }
    for (const [i, value] of this.#figures.querySelectorAll("dd").entries()) setText(value, figures[i]?.[1] ?? "");
    setText(this.#kindLabel, say(status.frame === status.frames - 1 ? "numbers.against" : "numbers.against-at-step"));
    if (family !== this.#subject.family) this.#facts.replaceChildren();
    if (query !== this.#subject.run && !isAnalysisNear) blank(this.#facts);
    if (subject !== this.#subject.errors && !isAnalysisNear) blank(this.#norms);
    this.#subject = { family, run: query, errors: subject };
  }

  showAnalysis({ report, facts }: Analysis, kind: ErrorKind): void {
    const errors = report.errors[kind];
    const norm = ([name, label]: (typeof NORMS)[number]): HTMLElement =>
      row(name, [this.#glossary.name(name, label)], errors ? scientific(errors[name]) : "–");
    setContent(
      this.#facts,
      facts.map(({ name, label, text }) => row(name, this.#glossary.text(label), text)),
    );
    setContent(this.#norms, NORMS.map(norm));
  }
}
