// The stand-alone page: one laboratory, with its scenario, theme and lesson in the address bar.

import { defineElement } from "./embed/element";
import { serveParent } from "./embed/messages";
import type { Bookmark } from "./embed/share";
import { addressOf, OPTION_NAMES, splitQuery } from "./options";
import type { PatchLabElement } from "./public";

/** Safari throws after 100 changes of address in 30 seconds. */
const ADDRESS_INTERVAL = 350;
/** Options that stay in the address as they came. A viewpoint belongs to the scenario with which the page opened. */
const KEPT = ["panels", "lock", "origin"];

// An offline copy brings its own element, which an address can still overrule.
const template = document.querySelector("patch-lab") ?? document.createElement("patch-lab");
template.remove();
const isFramed = parent !== window;
let lab: PatchLabElement | undefined;
let kept: [string, string][] = [];
let bookmark: Bookmark = { options: {}, lessonText: undefined };
let timer: number | undefined;

function record(how: "pushState" | "replaceState"): void {
  clearTimeout(timer);
  timer = undefined;
  const address = location.pathname + addressOf(lab?.scenario ?? "", [...kept, ...Object.entries(bookmark.options)]);
  try {
    history[how]({ lessonText: bookmark.lessonText }, "", address);
  } catch {
    // A sandboxed frame has no address of its own to change.
  }
}

function recordSoon(): void {
  timer ??= setTimeout(() => record("replaceState"), ADDRESS_INTERVAL);
}

/** Starts a laboratory from the address. Going back in the history keeps the theme that is in use. */
function mount(): void {
  const query = location.hash.startsWith("#method=") ? location.hash.slice(1) : location.search;
  const [scenario, options] = splitQuery(query, [...OPTION_NAMES, "origin"]);
  if (lab) options.set("theme", bookmark.options.theme ?? "auto");
  clearTimeout(timer);
  timer = undefined;
  lab?.remove();
  lab = template.cloneNode(true) as PatchLabElement;
  if (scenario) lab.setAttribute("scenario", scenario);
  for (const [name, value] of options) lab.setAttribute(name, value);
  kept = [...options].filter(([name]) => KEPT.includes(name));
  lab.addEventListener("scenariochange", recordSoon);
  document.querySelector("main")?.append(lab);
  if (isFramed) serveParent(lab, options.get("origin"));
}

defineElement({
  isAlone: !isFramed,
  lessonText: () => history.state?.lessonText,
  moved(place, cause) {
    bookmark = place;
    // A frame leaves the history to its host.
    if (cause === "turn" && !isFramed) record("pushState");
    else if (cause !== "start") recordSoon();
  },
});
mount();
if (!isFramed) addEventListener("popstate", mount);
