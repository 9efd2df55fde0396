// The top bar: the laboratories, and what acts on the whole page.

import { signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import type { Tour } from "../../guide/tour";
import { THEMES } from "../../state/options";
import { computedByValue } from "../../state/signals";
import type { Store } from "../../state/store";
import { say } from "../../words";
import { button, type Content, classes, icon, menu, segments, watch } from "../common/templates";
import type { DialogName, Dialogs } from "./dialogs";

const ICONS = {
  undo: "M6 2 1.5 6 6 10V7h4a2.5 2.5 0 0 1 0 5H6v2h4a4.5 4.5 0 0 0 0-9H6z",
  redo: "M10 2l4.5 4L10 10V7H6a2.5 2.5 0 0 0 0 5h4v2H6a4.5 4.5 0 0 1 0-9h4z",
};

/** Undoes and redoes by the usual keys, except in a text field, which has its own undo, and in a dialog. */
export function undoByKeys(store: Store, event: KeyboardEvent): void {
  const isElsewhere = (event.target as Element).closest('input[type="text"], textarea, dialog') !== null;
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z" || isElsewhere) return;
  event.preventDefault();
  store.travel(event.shiftKey ? "redo" : "undo");
}

function historyButton(store: Store, direction: "undo" | "redo"): Content {
  const isPossible = direction === "undo" ? store.history.canUndo : store.history.canRedo;
  return html`<button type="button" aria-label=${say(direction)} title=${say(`${direction}.hint`)}
    aria-disabled=${!isPossible.value} @click=${() => store.travel(direction)}>${icon(ICONS[direction])}</button>`;
}

/** A learning platform's lesson cannot be left, so `isConfined` leaves only Help, Undo and the theme. */
export function headerView(store: Store, dialogs: Dialogs, tour: Tour, isConfined: boolean): Content {
  // Only a phone folds the tools away.
  const isUnfolded = signal(false);
  const tabs = computedByValue(() => {
    const { tab, tabs } = store.description.value;
    return { chosen: tab, choices: tabs.map(({ id, label }) => [id, label] as const) };
  });
  const opener = (name: DialogName, className = ""): Content =>
    button(say(`sheet.${name}`), () => dialogs.open(name), { className });
  const offer = (): Content => html`
    <span class="offer">
      ${button(say("tour.offer"), () => tour.start(), { className: "primary" })}
      ${button("×", () => tour.withdraw(), { name: say("tour.decline") })}
    </span>`;
  return watch(() => {
    // An enlarged panel leaves only the headings, for a screen reader.
    if (store.screen.enlarged.value)
      return html`<div class="unseen" ?hidden=${!store.shows("tabs", "tools")}><h1>Patchlab</h1><h2>${say("enlarge.heading")}</h2></div>`;
    // Lessons and the overview lead to other scenarios, and so past any lock.
    const offersScenarios = store.locks.isEmpty && !isConfined;
    const theme = menu({
      label: say("theme.name"),
      choices: THEMES.map((name) => [name, say(`theme.${name}`)] as const),
      chosen: store.theme.value,
      choose: (name) => (store.theme.value = name),
    });
    return html`
      <div class="header" ?hidden=${!store.shows("tabs", "tools")}>
        <h1>Patchlab</h1>
        <div ?hidden=${!store.shows("tabs")}>
          ${segments({ label: say("header.tabs"), ...tabs.value, choose: (tab) => store.enterTab(tab) })}
        </div>
        <div class="tools" ?hidden=${!store.shows("tools")}>
          ${tour.isOffered.value ? offer() : nothing}
          <span class="ways-in">
            ${offersScenarios ? [opener("methods", tour.isOffered.value ? "primary" : ""), opener("lessons")] : nothing}
          </span>
          <button type="button" class="unfold" aria-label=${say("header.more")} aria-expanded=${isUnfolded.value}
            @click=${() => (isUnfolded.value = !isUnfolded.value)}>⋯</button>
          <span class=${classes({ utilities: true, unfolded: isUnfolded.value })}>
            ${opener("help")}${historyButton(store, "undo")}${historyButton(store, "redo")}
            ${isConfined ? nothing : [button(say("reset"), () => store.reset()), opener("data"), opener("share")]}
            ${theme}
          </span>
        </div>
      </div>`;
  });
}
