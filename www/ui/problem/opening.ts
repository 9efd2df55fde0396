// Opens and closes the problem's editor, and takes the keyboard's focus there and back.

import { html } from "lit-html";
import type { Store } from "../../state/store";
import { say } from "../../words";
import { afterRender, type Content } from "../common/templates";

/** Otherwise the button is under More settings. A lesson has little room, and sets the problem itself. */
export function hasButtonInStatement(store: Store): boolean {
  return store.shows("story") && !store.lesson.value;
}

export function toggleEditor({ screen }: Store, { currentTarget }: Event): void {
  const [lab, isOpen] = [(currentTarget as HTMLElement).closest(".lab"), !screen.isOpen.problem.value];
  screen.isOpen.problem.value = isOpen;
  afterRender(() => {
    if (isOpen) lab?.querySelector(".problem-editor")?.scrollIntoView({ block: "nearest" });
    lab?.querySelector<HTMLElement>(isOpen ? ".problem-editor h2" : ".edit-problem")?.focus();
  });
}

export function editorButton(store: Store, label: string): Content {
  return html`<button type="button" class="fold edit-problem" aria-label=${say("problem.edit")}
    aria-expanded=${store.isEditingProblem.value} @click=${(event: Event) => toggleEditor(store, event)}>${label}</button>`;
}
