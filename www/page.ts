// The stand-alone page: one laboratory, with its scenario and options in the address bar.

import { defineElement } from "./embed/element";
import { serveParent } from "./embed/messages";
import { addressOf, OPTION_NAMES, splitQuery } from "./options";

/** Safari throws after 100 changes of address in 30 seconds. */
const ADDRESS_INTERVAL = 350;

const [scenario, options] = splitQuery(
  location.hash.startsWith("#method=") ? location.hash.slice(1) : location.search,
  [...OPTION_NAMES, "origin"],
);
// An offline copy brings its own element, which an address can still overrule.
const lab = document.querySelector("patch-lab") ?? document.createElement("patch-lab");
if (scenario) lab.setAttribute("scenario", scenario);
for (const [name, value] of options) lab.setAttribute(name, value);
defineElement({});

let timer: number | undefined;
lab.addEventListener("scenariochange", () => {
  if (timer !== undefined) return;
  timer = setTimeout(() => {
    timer = undefined;
    // A viewpoint or a lesson belongs to the scenario with which the page was opened.
    const kept = [...options].filter(([name]) => ["panels", "lock", "theme", "origin"].includes(name));
    try {
      history.replaceState(null, "", location.pathname + addressOf(lab.scenario, kept));
    } catch {
      // A sandboxed frame has no address of its own to change.
    }
  }, ADDRESS_INTERVAL);
});
if (parent !== window) serveParent(lab, options.get("origin"));
if (!lab.isConnected) document.querySelector("main")?.append(lab);
