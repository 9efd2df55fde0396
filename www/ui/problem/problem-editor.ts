// The editor of the problem, which is the same for every method. It takes the place of the charts.

import { computed } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import type { Control, OtherFeature } from "../../generated/types";
import { computedByValue } from "../../state/signals";
import type { Store } from "../../state/store";
import type { Edits } from "../../state/values";
import { say } from "../../words";
import type { Context } from "../common/context";
import { button, type Content, watch } from "../common/templates";
import { controlLists } from "../controls/rows";
import { methodButtons } from "./methods";
import { toggleEditor } from "./opening";

/** The parts of a problem in their order, each with its keys in theirs. */
const PARTS = [
  ["ready", ["problem"]],
  ["domain", ["domain", "width", "meshFile", "seams"]],
  ["equation", ["f", "u", "reaction"]],
  ["boundary", ["g", "neumann", "neumannFlux"]],
  ["coefficient", ["a", "medium", "cell", "eps", "seed", "contrast", "table", "paint"]],
] as const;

/** Features that the same methods take share a line. */
function grouped(features: OtherFeature[]): OtherFeature[] {
  const groups = new Map<string, OtherFeature>();
  for (const feature of features.filter(({ methods }) => methods.length > 0)) {
    const id = feature.methods.map(({ name }) => name).join();
    const label = [groups.get(id)?.label, feature.label].filter(Boolean).join(", ");
    groups.set(id, { ...feature, label });
  }
  return [...groups.values()];
}

function otherFeaturesView(store: Store): Content {
  const features = computedByValue(() => grouped(store.description.value.other_features));
  const isFixed = computed(() => store.description.value.problem_keys.length === 0);
  const line = ({ label, methods }: OtherFeature): Content =>
    store.offersMethods
      ? html`<details><summary>${label}</summary>${methodButtons(store, say("problem.takers"), methods)}</details>`
      : html`<p>${label}</p>`;
  return watch(
    () => html`<div class="part lacking" ?hidden=${features.value.length === 0}>
      <h3>${say(isFixed.value ? "problem.only-own" : "problem.lacking")}</h3>${features.value.map(line)}</div>`,
  );
}

/** For a method that solves on rectangles: a button that holds u at 1 on the left and 0 on the right, with no load. */
function flowButton(store: Store): Content {
  const textOf = (key: string): string | undefined =>
    store.description.value.controls.find((control) => control.key === key)?.text;
  const drops: Record<string, string> = {
    "unit-square": "1-x",
    square: "(1-x)/2",
    rectangle: `1-x/(${textOf("width")})`.replace(/\(([\d.]+)\)/, "$1"),
  };
  const g = drops[textOf("domain") ?? ""];
  const edits: Edits = [
    ["f", "0"],
    ["g", g ?? ""],
    ["neumann", "top,bottom"],
  ];
  const isOnOffer = g && store.description.value.keys.includes("width") && !edits.some(([key]) => store.locks.has(key));
  return isOnOffer
    ? button(say("problem.drive-flow"), () => store.editOrComplain(edits), { className: "flow" })
    : nothing;
}

function keptView(store: Store): Content {
  const kept = store.keptProblem.value;
  if (!kept || !store.offersMethods) return nothing;
  const notice = store.messages.notice.value;
  const reason = notice?.methods && store.isEditingProblem.value ? notice.text : "";
  return html`<div class="kept"><p role="alert">${reason}</p>${methodButtons(store, say("problem.kept"), kept.methods)}</div>`;
}

export function problemEditor(context: Context): Content {
  const { store } = context;
  const [list, otherFeatures] = [controlLists(context), otherFeaturesView(store)];
  const close = (event: Event): void => toggleEditor(store, event);
  // In a box or a menu, Escape takes back what was typed.
  const closeOnEscape = (event: KeyboardEvent): unknown =>
    event.key === "Escape" && !(event.target as Element).matches('input[type="text"], select, .term') && close(event);
  const kept = watch(() => keptView(store));

  return watch(() => {
    const isOpen = store.isEditingProblem.value;
    const all = store.description.value.controls.filter(({ problem }) => problem);
    // A control stands in one place at a time, and the main ones are among the settings while the editor is closed.
    const controls = isOpen ? all : all.filter((control) => !store.inView.mainControls.value.includes(control));
    const parts = PARTS.map(([id, keys]) => {
      const own = keys.flatMap((key): Control[] => controls.filter((control) => control.key === key));
      return html`<div class="part" role="group" aria-labelledby="problem-${id}" ?hidden=${own.length === 0}>
        <h3 id="problem-${id}">${say(`problem.part.${id}`)}</h3>${list(own)}${id === "boundary" ? flowButton(store) : nothing}</div>`;
    });
    const isChanged = all.some(({ changed, key }) => changed && !store.locks.has(key));
    return html`
      <section class="problem-editor" aria-label=${say("problem.edit")} ?hidden=${!isOpen} @keydown=${closeOnEscape}>
        <div class="caption">
          <h2 tabindex="-1">${say("problem.edit")}</h2>
          ${button(say("problem.done"), close, { className: "primary" })}
        </div>
        <div class="parts">
          ${kept}
          ${parts}
          ${isChanged ? button(say("problem.return"), () => store.returnToOwnProblem(), { className: "return" }) : nothing}
          ${otherFeatures}
        </div>
      </section>`;
  });
}
