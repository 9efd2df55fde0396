// All the numbers of the run, folded away until they are wanted.

import { html, nothing } from "lit-html";
import { formatRate } from "../../../pkg/patchlab";
import { grouped, say } from "../../words";
import type { Context } from "../common/context";
import { duration, scientific } from "../common/format";
import { type Content, onToggle, options, watch, withValue } from "../common/templates";

const NORMS = [
  ["l2", "L²"],
  ["h1", "H¹"],
  ["linf", "L∞"],
] as const;

/** Stands for a number that is being computed. A number of another run or step must not stand beside this one's. */
const PENDING = "…";

function row(name: string, label: Content, text: string): Content {
  return html`<div><dt>${label}</dt><dd data-name=${name}>${text}</dd></div>`;
}

function runRows({ store, glossary }: Context): Content {
  if (!store.run.shown.value) return nothing;
  const { status, milliseconds } = store.run.shown.value;
  const named = (name: "unknowns" | "time" | "rate", text: string): Content =>
    row(name, glossary.name(name, say(`numbers.${name}`)), text);
  return [
    named("unknowns", grouped(status.unknowns)),
    named("time", duration(milliseconds)),
    status.convergence ? named("rate", status.rate === undefined ? "–" : formatRate(status.rate)) : nothing,
  ];
}

function factRows({ store: { run }, glossary }: Context): Content {
  return run.latestAnalysis.value?.facts.map(({ name, label, text }) =>
    row(name, glossary.text(label), run.analysis.value ? text : PENDING),
  );
}

function normRows({ store: { run }, glossary }: Context): Content {
  const analysis = run.frameAnalysis.value;
  const errors = analysis?.report.errors[analysis.kind];
  return NORMS.map(([name, label]) =>
    row(name, glossary.name(name, label), errors ? scientific(errors[name]) : analysis ? "–" : PENDING),
  );
}

function errorKindMenu({ store }: Context): Content {
  const choose = withValue((errors) => store.look({ errors }));
  return html`
    <label for="error-kind" class="name">${say(store.run.isAtEnd.value ? "numbers.against" : "numbers.against-at-step")}</label>
    <select id="error-kind" @change=${choose}>${options(store.description.value.errors, store.inView.errorKind.value)}</select>`;
}

export function numbersView(context: Context): Content {
  const { store } = context;
  const isOpen = store.screen.isOpen.numbers;
  return html`
    <details class="numbers" ?hidden=${watch(() => !store.shows("results"))} @toggle=${onToggle(isOpen)}>
      <summary>${say("numbers.name")}</summary>
      <dl class="figures">${watch(() => runRows(context))}</dl>
      <dl class="figures">${watch(() => factRows(context))}</dl>
      <div class="control">${watch(() => errorKindMenu(context))}</div>
      <dl class="norms">${watch(() => normRows(context))}</dl>
    </details>`;
}
