// The stand-alone page: one laboratory, with its scenario in the address bar.

import { defineElement } from "./element";

/** Safari throws after 100 changes of address in 30 seconds. */
const ADDRESS_INTERVAL = 350;

defineElement();
const lab = document.createElement("patch-lab");
lab.setAttribute("scenario", location.search);

let latest = "";
let timer: number | undefined;
lab.addEventListener("scenariochange", (event) => {
  latest = (event as CustomEvent<string>).detail;
  if (timer !== undefined) return;
  timer = setTimeout(() => {
    timer = undefined;
    try {
      history.replaceState(null, "", `?${latest}${location.hash}`);
    } catch {
      // A sandboxed frame has no address of its own to change.
    }
  }, ADDRESS_INTERVAL);
});
document.querySelector("main")?.append(lab);
