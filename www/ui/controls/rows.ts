// Lists of controls, for the settings and for the problem's editor.

import { html } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import type { Control } from "../../generated/types";
import { computedByValue } from "../../state/signals";
import type { Context } from "../common/context";
import type { Content } from "../common/templates";
import { ControlRow } from "./control";

/** A function that renders a list of controls. Each row follows its own control, so a drag renders only the row that it sets. */
export function controlLists(context: Context): (controls: Control[]) => Content {
  const { description } = context.store;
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
  return (controls) => html`<div class="controls">${repeat(controls, ({ meaning }) => meaning, rowOf)}</div>`;
}
