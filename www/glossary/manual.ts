// Help's link to the manual, which is a site of its own and may be missing where the page is.

import published from "asset:manual-url";
import { signal } from "@preact/signals-core";
import { html } from "lit-html";
import { type Content, watch } from "../ui/common/templates";
import { say } from "../words";

/**
 * Leads to the manual beside `page` if there is one, and otherwise to the one that the build was told of.
 * The search asks for a picture, because a page may load one even from file:// or from another origin.
 */
export function manualView(page: string | undefined): Content {
  const address = signal(published);
  const isSearching = signal(page !== undefined);
  if (page) {
    const probe = new Image();
    probe.addEventListener("load", () => (address.value = new URL("manual/index.html", page).href));
    probe.addEventListener("error", () => (isSearching.value = false));
    probe.src = new URL("manual/patchlab-manual.svg", page).href;
  }
  const view = (): Content => {
    if (address.value) return html`<a href=${address.value} target="_blank" rel="noopener">${say("help.manual")}</a>`;
    return isSearching.value ? "\u00a0" : say("help.no-manual");
  };
  return html`<p class="manual">${watch(view)}</p>`;
}
