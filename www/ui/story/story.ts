// What is solved, and by which idea: the words above the figure and above the charts.

import type { Description } from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import { handleOf } from "../../state/geometry";
import { find, say } from "../../words";
import { element, isOutdated, setContent } from "../common/dom";

export class Story {
  readonly #statement = element("p", { class: "statement" });
  readonly #data = element("p", { class: "data" });
  readonly problem = element("section", { class: "problem", "aria-label": say("story.problem") });
  readonly methodHeading = element("h2", {}, say("story.method"));
  readonly idea = element("p", { class: "idea" });
  readonly #glossary: Glossary;

  constructor(glossary: Glossary) {
    this.#glossary = glossary;
    this.problem.append(element("h2", {}, say("story.problem")), this.#statement, this.#data);
  }

  describe({ story, family, geometry }: Description): void {
    if (!isOutdated(this.problem, [story, family])) return;
    const [glossary, seen] = [this.#glossary, new Set<string>()];
    const pieces = story.statement.map((piece) => element("span", {}, ...glossary.text(piece, "maths", seen)));
    setContent(
      this.#statement,
      pieces.flatMap((piece) => [piece, " "]),
    );
    setContent(this.#data, glossary.text(story.data));
    const source = glossary.name("source", find(`term.${glossary.explaining("source")}.short`) ?? "");
    const isOwnMethod = handleOf(geometry, "rectangles")?.items.length !== 0;
    setContent(this.idea, [...glossary.text(story.idea), " ", isOwnMethod ? element("cite", {}, source) : ""]);
  }
}
