// The settings: the main controls, and the others in a fold.

import { computed } from "@preact/signals-core";
import { html } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import type { Control } from "../../generated/types";
import { idOf, settingOf } from "../../state/controls";
import { isDrawnOnMap } from "../../state/handles";
import { computedByValue, subscribe } from "../../state/signals";
import { say } from "../../words";
import type { Context } from "../common/context";
import { type Content, onToggle, watch } from "../common/templates";
import { ControlRow } from "./control";

export function controlsView(context: Context): Content {
  const { store, lifetime } = context;
  const { description, inView, screen, messages } = store;
  const folded = computed(() => description.value.controls.filter((one) => !inView.mainControls.value.includes(one)));
  const unfoldIfRefused = (refusals: typeof messages.refusals.value): void => {
    if (folded.value.some((control) => refusals[idOf(control)])) screen.isOpen.settings.value = true;
  };
  subscribe(messages.refusals, unfoldIfRefused, lifetime);

  // A row follows its own control, so that a drag renders only the row of the key that it sets.
  const rows = new Map<string, ControlRow>();
  const rowOf = (first: Control): Content => {
    const { meaning } = first;
    const latest = (): Control => description.value.controls.find((control) => control.meaning === meaning) ?? first;
    const row = rows.get(meaning) ?? new ControlRow(context, computedByValue(latest));
    rows.set(meaning, row);
    // `repeat` disconnects what is within an item's template when it removes the item, but not a bare `watch`.
    return html`${row.view}`;
  };
  // Rows that stay are left in place, so that a change of method keeps the focus.
  const list = (controls: Control[]): Content =>
    html`<div class="controls">${repeat(controls, ({ meaning }) => meaning, rowOf)}</div>`;

  return watch(() => {
    // Nothing that differs from the usual may go unseen.
    const unusual = folded.value.filter(
      ({ changed, key }) => changed && !isDrawnOnMap(description.value.geometry, key),
    );
    const isHidden = !store.shows("controls");
    return html`
      <section class="settings" aria-label=${say("settings.name")} ?hidden=${isHidden}>
        <h2>${say("settings.name")}</h2>
        ${list(inView.mainControls.value)}
      </section>
      <details class="more" ?hidden=${isHidden} .open=${screen.isOpen.settings.value}
        @toggle=${onToggle(screen.isOpen.settings)}>
        <summary>${say("settings.more")} <span class="note">${unusual.map(settingOf).join("; ")}</span></summary>
        ${list(folded.value)}
      </details>`;
  });
}
