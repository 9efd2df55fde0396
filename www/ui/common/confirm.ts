// A question that stands before a step which cannot be undone.

import { element } from "./dom";

/** A button that ignores the second click of a double click, which was aimed at whatever stood here before. */
export function carefulButton(
  label: string,
  act: () => void,
  attributes: Record<string, string> = {},
): HTMLButtonElement {
  const node = element("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", ({ detail }) => detail > 1 || act());
  return node;
}

type Answer = [label: string, act: () => void];

/** Shows the question in `place` until it is answered. The harmless answer takes the focus. */
export function confirmIn(place: HTMLElement, question: string, yes: Answer, no: Answer): void {
  const answer = ([label, act]: Answer): HTMLElement =>
    carefulButton(label, () => {
      place.replaceChildren();
      act();
    });
  const [accept, decline] = [answer(yes), answer(no)];
  const box = element(
    "div",
    { class: "confirm", role: "group", "aria-label": question },
    element("p", {}, question),
    element("div", { class: "tools" }, decline, accept),
  );
  place.replaceChildren(box);
  decline.focus({ preventScroll: true });
  box.scrollIntoView({ block: "nearest" });
}
