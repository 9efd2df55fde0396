// The stand-alone page: one laboratory, with its scenario, viewpoint, options and lesson in the address bar.

import { defineElement } from "./embed/element";
import { type Bookmark, optionsOf, type Program } from "./embed/environment";
import { serveParent } from "./embed/messages";
import { joinPlatform } from "./homework/platform";
import type { PatchLabElement } from "./public";
import { addressOf, fitsInAddress, splitQuery, withoutFiles } from "./state/links";
import { OPTION_NAMES, readOptions } from "./state/options";
import { writeViewpoint } from "./state/viewpoint";

/** Safari throws after 100 changes of address in 30 seconds. */
const ADDRESS_INTERVAL = 350;

/** Keys may stand after # as well as after ?. A long link has all of them there, beginning with the method or the lesson. */
function queryIn({ search, hash }: Location): string {
  if (/^#(method|lesson)=/.test(hash)) return hash.slice(1);
  return hash.includes("=") ? `${search}&${hash.slice(1)}` : search;
}

export function openPage(program: Program): void {
  // An offline copy brings its own element, which an address can still overrule.
  const template = document.querySelector("patch-lab") ?? document.createElement("patch-lab");
  template.remove();
  document.querySelector("#blocked")?.remove();
  const isFramed = parent !== window;
  const platform = template.hasAttribute("data-scorm") ? joinPlatform() : undefined;
  let lab: PatchLabElement | undefined;
  let origin: string | undefined;
  let bookmark: Bookmark = { options: {}, viewpoint: {}, lesson: undefined };
  let timer: number | undefined;

  const record = (how: "pushState" | "replaceState"): void => {
    clearTimeout(timer);
    timer = undefined;
    // A platform's address is its own, and it keeps the place itself.
    if (platform) return;
    // The editor keeps a draft by itself.
    const [{ options }, lesson] = [bookmark, bookmark.lesson?.isDraft ? undefined : bookmark.lesson];
    // After a reload, the address is laid over the viewpoints of the lesson's step and of an offline copy.
    const base = { ...lesson?.viewpoint, ...readOptions((name) => template.getAttribute(name)).viewpoint };
    const viewpoint = writeViewpoint(bookmark.viewpoint, base);
    const pairs = Object.entries({
      ...viewpoint,
      ...options,
      ...(lesson && optionsOf(lesson)),
      ...(origin && { origin }),
    });
    // A copy's own lesson would only make its address long.
    const own = pairs.filter(([name, value]) => name !== "lesson" || value !== template.getAttribute(name));
    // The history holds what no address can, so that a reload keeps it.
    const scenario = lab?.scenario ?? "";
    const largeScenario = fitsInAddress(scenario) ? undefined : scenario;
    const state = { lessonText: lesson?.address ? undefined : lesson?.source, largeScenario };
    try {
      history[how](state, "", location.pathname + addressOf(largeScenario ? withoutFiles(scenario) : scenario, own));
    } catch {
      // A sandboxed frame has no address of its own to change.
    }
  };
  const recordSoon = (): void => {
    timer ??= setTimeout(() => record("replaceState"), ADDRESS_INTERVAL);
  };

  /** Starts a laboratory from the address. Going back in the history keeps the theme that is in use. */
  const mount = (): void => {
    const [scenario, options] = splitQuery(platform ? "" : queryIn(location), [...OPTION_NAMES, "origin"]);
    if (lab) options.set("theme", bookmark.options.theme ?? "auto");
    clearTimeout(timer);
    timer = undefined;
    lab?.remove();
    lab = template.cloneNode(true) as PatchLabElement;
    if (scenario) lab.setAttribute("scenario", history.state?.largeScenario ?? scenario);
    for (const [name, value] of options) lab.setAttribute(name, value);
    origin = options.get("origin");
    lab.addEventListener("scenariochange", recordSoon);
    if (platform?.student) lab.setAttribute("variant", platform.student);
    document.querySelector("main")?.append(lab);
    if (isFramed) serveParent(lab, origin);
  };

  const page = /^(https?|file):/.test(location.href) ? location.href.replace(/[?#].*/s, "") : undefined;
  defineElement({
    program,
    page,
    module: page && new URL("patchlab.js", page).href,
    isAlone: !isFramed && !platform,
    platform: platform?.store,
    ...(isFramed && {
      surroundings: frameElement,
      instanceId: `${document.referrer} ${Array.from({ length: parent.length }, (_, i) => parent[i]).indexOf(window)}`,
      // Otherwise the browser paints the rest of the frame in the system's colour.
      themed: (isDark) => document.documentElement.style.setProperty("color-scheme", isDark ? "dark" : "light"),
    }),
    lessonText: () => history.state?.lessonText,
    moved(place, cause) {
      bookmark = place;
      // A frame leaves the history to its host.
      if (cause === "turn" && !isFramed) record("pushState");
      else if (cause !== "start") recordSoon();
    },
  });
  mount();
  if (!isFramed && !platform) addEventListener("popstate", mount);
}
