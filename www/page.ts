// The stand-alone page: one laboratory, with its scenario, options and lesson in the address bar.

import { defineElement } from "./embed/element";
import { type Bookmark, optionsOf, type Program } from "./embed/home";
import { serveParent } from "./embed/messages";
import { joinPlatform } from "./homework/platform";
import { addressOf, OPTION_NAMES, splitQuery } from "./options";
import type { PatchLabElement } from "./public";

/** Safari throws after 100 changes of address in 30 seconds. */
const ADDRESS_INTERVAL = 350;

export function openPage(program: Program): void {
  // An offline copy brings its own element, which an address can still overrule.
  const template = document.querySelector("patch-lab") ?? document.createElement("patch-lab");
  template.remove();
  const isFramed = parent !== window;
  const platform = template.hasAttribute("data-scorm") ? joinPlatform() : undefined;
  let lab: PatchLabElement | undefined;
  let origin: string | undefined;
  let bookmark: Bookmark = { options: {}, lesson: undefined };
  let timer: number | undefined;

  const record = (how: "pushState" | "replaceState"): void => {
    clearTimeout(timer);
    timer = undefined;
    // A platform's address is its own, and it keeps the place itself.
    if (platform) return;
    const { options, lesson } = bookmark;
    const pairs = Object.entries({ ...options, ...(lesson && optionsOf(lesson)), ...(origin && { origin }) });
    // A copy's own lesson would only make its address long.
    const own = pairs.filter(([name, value]) => name !== "lesson" || value !== template.getAttribute(name));
    const state = { lessonText: lesson?.address ? undefined : lesson?.source };
    try {
      history[how](state, "", location.pathname + addressOf(lab?.scenario ?? "", own));
    } catch {
      // A sandboxed frame has no address of its own to change.
    }
  };
  const recordSoon = (): void => {
    timer ??= setTimeout(() => record("replaceState"), ADDRESS_INTERVAL);
  };

  /** Starts a laboratory from the address. Going back in the history keeps the theme that is in use. */
  const mount = (): void => {
    const query = /^#(method|lesson)=/.test(location.hash) ? location.hash.slice(1) : location.search;
    const [scenario, options] = splitQuery(platform ? "" : query, [...OPTION_NAMES, "origin"]);
    if (lab) options.set("theme", bookmark.options.theme ?? "auto");
    clearTimeout(timer);
    timer = undefined;
    lab?.remove();
    lab = template.cloneNode(true) as PatchLabElement;
    if (scenario) lab.setAttribute("scenario", scenario);
    for (const [name, value] of options) lab.setAttribute(name, value);
    origin = options.get("origin");
    lab.addEventListener("scenariochange", recordSoon);
    platform?.attach(lab);
    document.querySelector("main")?.append(lab);
    if (isFramed) serveParent(lab, origin);
  };

  const page = /^(https?|file):/.test(location.href) ? location.href.replace(/[?#].*/s, "") : undefined;
  defineElement({
    program,
    page,
    module: page && new URL("patchlab.js", page).href,
    isAlone: !isFramed && !platform,
    platform: platform?.records,
    ...(isFramed && {
      surroundings: frameElement,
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
