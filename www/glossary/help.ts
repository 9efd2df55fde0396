// The Help dialog: the tour, the source, and the whole glossary of the method on screen.

import { button, element, symbols } from "../ui/common/dom";
import { say } from "../words";
import type { Glossary } from "./glossary";

export function helpSheet(glossary: Glossary, startTour: (() => void) | undefined): Node[] {
  const entries = glossary.terms.map((id) =>
    element(
      "div",
      {},
      element("dt", {}, ...symbols(say(`term.${id}`))),
      element("dd", {}, ...symbols(say(`term.${id}.text`))),
    ),
  );
  return [
    element("p", {}, say("help.about")),
    ...(startTour ? [button(say("tour.start"), startTour, { class: "primary" })] : []),
    element("h3", {}, say("help.glossary")),
    element("dl", { class: "glossary", tabindex: "0" }, ...entries),
  ];
}
