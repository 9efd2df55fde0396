// A step's prediction: a choice, its explanation, and a button that puts it to the test.

import { carefulButton } from "../ui/confirm";
import { button, element } from "../ui/dom";
import { say } from "../words";
import type { Prediction } from "./format";
import { phrase, prose, type Reader } from "./prose";

export interface PredictionHost extends Reader {
  /** Whether the answer earns a point, so that the test comes only after it. */
  isScored: boolean;
  answered(option: number): void;
  /** Applies these changes to the step's scenario. */
  tryOut(changes: string): void;
}

/** `chosen` is the option that was chosen on an earlier visit, if any. */
export function predictionView(prediction: Prediction, chosen: number | undefined, host: PredictionHost): HTMLElement {
  const { question, options, explanation, trial } = prediction;
  const answer = element("div", { role: "status" });
  const test = button(say("lesson.try"), () => host.tryOut(trial ?? ""), { class: "primary" });
  test.hidden = !trial || host.isScored;
  const reveal = (index: number): void => {
    const option = options[index];
    if (!option) return;
    for (const [i, node] of buttons.entries()) {
      node.setAttribute("aria-pressed", String(i === index));
      node.classList.toggle("right", options[i]?.isRight);
    }
    const verdict = element(
      "strong",
      { class: option.isRight ? "right" : "" },
      say(option.isRight ? "lesson.right" : "lesson.wrong"),
    );
    answer.replaceChildren(element("p", {}, verdict, " ", ...phrase(option.why, host)), ...prose(explanation, host));
    test.hidden = !trial;
  };
  const buttons = options.map(({ text }, index) => {
    const choose = (): void => {
      reveal(index);
      host.answered(index);
      root.scrollIntoView({ block: "nearest" });
    };
    const node = carefulButton("", choose, { class: "option" });
    node.append(...phrase(text));
    return node;
  });
  const root = element(
    "div",
    { class: "prediction" },
    element("h4", {}, say("lesson.predict")),
    ...prose(question, host),
    ...buttons,
    answer,
    test,
  );
  if (chosen !== undefined) reveal(chosen);
  return root;
}
