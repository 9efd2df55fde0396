// The element in React 19 and in Vue 3, which set `scenario` as a property and the other keys as attributes.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect } from "../page/lab.mjs";
import { serve } from "../page/server.mjs";
import { test } from "./sites.mjs";

const HERE = fileURLToPath(new URL(".", import.meta.url));

/** Each gives the page `show(props, isLast)`, which renders the element before two paragraphs or after them. */
const APPS = {
  React: `import { createElement as h, StrictMode } from "react";
    import { flushSync } from "react-dom";
    import { createRoot } from "react-dom/client";
    const root = createRoot(document.querySelector("main"));
    const render = (children) => flushSync(() => root.render(h(StrictMode, null, h("div", null, children))));`,
  Vue: `import { h, render as mount } from "vue";
    const render = (children) => mount(h("div", children), document.querySelector("main"));`,
};
const SHOW = `globalThis.show = (props, isLast) => {
  const [lab, others] = [h("patch-lab", { key: "lab", ...props }), [h("p", { key: 1 }), h("p", { key: 2 })]];
  render(isLast ? [...others, lab] : [lab, ...others]);
};`;

for (const [name, app] of Object.entries(APPS)) {
  for (const when of ["before", "after"]) {
    test(`${name}, with the module loaded ${when} the first render`, async ({ lab, page }, info) => {
      const folder = info.outputPath("app");
      const stdin = { contents: app + SHOW, resolveDir: HERE };
      buildSync({ stdin, bundle: true, outfile: join(folder, "app.js") });
      cpSync(join(HERE, "../../dist/patchlab.js"), join(folder, "patchlab.js"));
      const server = await serve(folder);
      await page.goto(server.page('<main></main><script src="app.js"></script>'));
      const show = (props, isLast) => page.evaluate(([props, isLast]) => show(props, isLast), [props, isLast]);
      const loadModule = () => page.evaluate(() => import("/patchlab.js").then(() => undefined));
      const expectScenario = (query) => expect(lab.root).toHaveAttribute("data-scenario", query);

      if (when === "before") await loadModule();
      await show({ scenario: "method=harmonic&H=1/16", ratio: "8" });
      await loadModule();
      await expectScenario("method=harmonic&H=1/16&ratio=8");
      await show({ scenario: "method=harmonic&H=1/16", ratio: "2" });
      await expectScenario("method=harmonic&H=1/16&ratio=2");
      await show({ scenario: "method=patch", ratio: "2" });
      await expectScenario("method=patch&ratio=2");
      await show({ scenario: "method=patch&eta=3", ratio: "3" });
      await expectScenario("method=patch&ratio=3&eta=3");
      await show({ ratio: "3" });
      await expectScenario("method=p3-m1&ratio=3");

      await show({ lesson: "a-tiny-shift" });
      await lab.press("Next");
      await show({ lesson: "a-tiny-shift" }, true);
      await expect(page.locator(".lesson h3")).toContainText("2/");
      server.close();
    });
  }
}
