// The element when it is moved, the widget's lessons, and the page under strict policies.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fenced, lessonText } from "../classroom.mjs";
import { expect, Lab, PAGE, test } from "./lab.mjs";
import { serve } from "./server.mjs";

const SCRIPT = '<script type="module" src="patchlab.js"></script>';
const INDEX = readFileSync(new URL("../../dist/index.html", import.meta.url), "utf8");

let server;
test.beforeAll(async () => {
  server = await serve();
});
test.afterAll(() => server.close());

test("a moved element keeps its lesson, its step and its scenario, and its styles in another document", async ({
  lab,
  page,
}) => {
  const frame = '<iframe width="1240" height="700" srcdoc="<body></body>"></iframe>';
  await page.goto(server.page(`${SCRIPT}<patch-lab></patch-lab><div id="there"></div>${frame}`));
  await page.locator("patch-lab").evaluate((host, text) => host.openLesson(text), lessonText(["x1", "t3"]));
  await lab.press("Next", "slice");
  await lab.set("H", "1/5");
  const scenario = await lab.scenario();
  const expectKept = async (moved) => {
    await moved.root.scrollIntoViewIfNeeded();
    await expect(moved.scope.locator(".lesson h3")).toContainText("2/2");
    await expect(moved.button("slice")).toHaveAttribute("aria-pressed", "true");
    await expect(moved.scope.locator(".task")).toHaveCSS("border-radius", "8px");
    expect(await moved.scenario()).toBe(scenario);
  };
  await page.locator("patch-lab").evaluate((host) => document.querySelector("#there").append(host));
  await expectKept(lab);
  await page.locator("patch-lab").evaluate((host) => frames[0].document.body.append(host));
  const inFrame = new Lab(page, page.frameLocator("iframe"));
  await expectKept(inFrame);
  await inFrame.set("H", "1/3");
  await expect(inFrame.scope.locator(".task .verdict")).toHaveText("Done.");
});

test("the widget's markdown takes a variant and a step, and clearing it closes the lesson", async ({ page }) => {
  const markdown = `${lessonText(["x1", "x2"])}${fenced("variants", "n: 1 to 1000")}\n\nYours is {{n}}.`;
  await page.goto(server.page("<main></main>"));
  await page.evaluate(
    async (values) => {
      const listeners = {};
      globalThis.change = (name, value) => listeners[`change:${name}`](Object.assign(values, { [name]: value }));
      const model = { get: (name) => values[name], on: (event, listener) => (listeners[event] = listener) };
      (await import("/patchlab.js")).default.render({ model, el: document.querySelector("main") });
    },
    { markdown, variant: "ada", lesson_step: 2 },
  );
  await expect(page.locator(".lesson")).toContainText("Yours is 708.");
  await page.evaluate(() => change("variant", "17"));
  await expect(page.locator(".lesson")).toContainText("Yours is 27.");
  await page.evaluate(() => change("lesson_step", 1));
  await expect(page.locator(".lesson h3")).toContainText("1/2");
  await page.evaluate(() => change("markdown", ""));
  await expect(page.locator(".lesson")).toBeHidden();
});

test("another origin can load the element from the project's own server", async ({ lab, page }) => {
  const script = `import("${new URL("../../scripts/serve.mjs", import.meta.url)}").then(({ serve }) => serve())`;
  const own = spawn(process.execPath, ["-e", script], { env: { ...process.env, PORT: "0" } });
  try {
    const [address] = /http:\S+/.exec(String(await once(own.stdout, "data")));
    await page.goto(server.page(`<script type="module" src="${address}patchlab.js"></script><patch-lab></patch-lab>`));
    expect(await lab.scenario()).toBe("method=p3-m1");
  } finally {
    own.kill();
  }
});

test("the element's snippet says why it stays blank where the module may not be loaded", async ({ lab, page }) => {
  await page.goto(`${server.origin}/index.html`);
  await lab.press("Share");
  await expect(page.locator(".share")).toContainText(
    "only if this server sends the header Access-Control-Allow-Origin",
  );
  const snippet = await page.getByRole("textbox", { name: "Element", exact: true }).inputValue();
  await page.route("**/patchlab.js", (route) => route.abort());
  await page.goto(server.page(snippet));
  await expect(page.getByText("it needs the header")).toBeVisible();
});

test("the page starts under a policy without inline scripts, and otherwise asks for no other file", async ({
  lab,
  page,
}) => {
  const requests = [];
  page.on("request", (request) => request.url().startsWith("http") && requests.push(request.url()));
  await page.goto(`${server.origin}/index.html`);
  await lab.idle();
  expect(requests).toEqual([`${server.origin}/index.html`]);

  const address = server.page(INDEX, { "content-security-policy": "script-src 'self' 'wasm-unsafe-eval'" });
  await page.goto(`${address}?ratio=2`);
  expect(await lab.scenario()).toBe("method=p3-m1&ratio=2");
  await expect(page.locator("#blocked")).toHaveCount(0);
  await page.route("**/start.js", (route) => route.abort());
  await page.reload();
  await expect(page.getByText("Patchlab has not started")).toBeVisible();
});

test("under Trusted Types, a lesson with character references opens and can be shared", async ({ lab, page }) => {
  await page.goto(server.page(INDEX, { "content-security-policy": "require-trusted-types-for 'script'" }));
  await lab.idle();
  await lab.drop("week.md", `${lessonText(["x1"])}Table&nbsp;1, &#955; and &#x3bc;.`);
  expect(await page.locator(".lesson").getByText("Table").textContent()).toBe("Table\u00a01, λ and μ.");
  await lab.press("Share");
  await expect(page.getByRole("textbox", { name: "Element", exact: true })).toHaveValue(/<script type="module"/);
});

test("keys after # are read in any order", async ({ lab, page }) => {
  await page.goto(`${PAGE}#ratio=8&method=harmonic`);
  expect(await lab.scenario()).toBe("method=harmonic&ratio=8");
});
