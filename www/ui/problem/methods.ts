// Buttons that go to another method, with the user's problem.

import { html, nothing } from "lit-html";
import type { OtherMethod } from "../../generated/types";
import type { Store } from "../../state/store";
import { say } from "../../words";
import { button, type Content } from "../common/templates";

/** `lead` is the sentence that stands before them. */
export function methodButtons(store: Store, lead: string, methods: OtherMethod[]): Content {
  if (!store.offersMethods || methods.length === 0) return nothing;
  const buttons = methods.map(({ name, title }) => button(title, () => store.editOrComplain([["method", name]])));
  return html`<div class="other-methods" role="group" aria-label=${say("problem.methods")}>${lead} ${buttons}</div>`;
}
