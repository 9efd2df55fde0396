// What the program offers. scripts/build.mjs makes the page and the library from it.

import { defineElement } from "./embed/element";
import type { Program } from "./embed/environment";
import { openPage } from "./page";

export { widget } from "./embed/widget";
export { solve } from "./solve";
export { openPage };

/** Defines <patch-lab> where there is a DOM. `module` is the address from which the library was loaded. */
export function openLibrary(program: Program, module: string): void {
  if (typeof customElements === "undefined") return;
  // start.js asks for this, where a policy has blocked the script inside index.html.
  if (module.endsWith("#page")) {
    openPage(program);
    return;
  }
  // A module that a tool has written into a page, or that was renamed in a notebook, has no index.html beside it.
  const isFile = /^https?:/.test(module) && module.split("#")[0] !== location.href.split("#")[0];
  defineElement({
    program,
    module: isFile ? module : undefined,
    page: isFile ? new URL("index.html", module).href : undefined,
  });
}
