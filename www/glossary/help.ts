// The Help dialog: the manual, the tour, the source, and the whole glossary of the method on screen.

import { html, nothing } from "lit-html";
import { button, type Content, symbols } from "../ui/common/templates";
import { say } from "../words";
import type { Glossary } from "./glossary";
import { manualView } from "./manual";

export function helpDialog(glossary: Glossary, page: string | undefined, startTour: (() => void) | undefined): Content {
  const entries = glossary.terms.map(
    (id) => html`<div><dt>${symbols(say(`term.${id}`))}</dt><dd>${symbols(say(`term.${id}.text`))}</dd></div>`,
  );
  return html`
    <p>${say("help.about")}</p>
    ${manualView(page)}
    ${startTour ? button(say("tour.start"), startTour, { className: "primary" }) : nothing}
    <h3>${say("help.glossary")}</h3>
    <dl class="glossary" tabindex="0">${entries}</dl>`;
}
