// A figure in a column of text: its size, its colours, and what Share keeps of it.

import { readFileSync } from "node:fs";
import { expect, FAMILIES, Lab, test } from "../lab.mjs";
import { expectNoMisfits, recordCanvasText } from "../misfits.mjs";
import { serve } from "../server.mjs";

let course;
let files;
test.beforeAll(async () => {
  [course, files] = await Promise.all([serve(), serve()]);
});
test.afterAll(() => [course, files].map((server) => server.close()));

const frame = (server, query, width = 700) =>
  `<iframe src="${server.origin}/index.html?${query}" width="${width}" height="720" style="border: 0; display: block"></iframe>`;
const framed = (page) => new Lab(page, page.frameLocator("iframe"));
const SCRIPT = '<script type="module" src="patchlab.js"></script>';

for (const width of [600, 700, 800]) {
  test(`at ${width} × 720 the field, a chart, the verdict and the main controls show without scrolling`, async ({
    page,
  }) => {
    await page.addInitScript(recordCanvasText);
    const lab = framed(page);
    for (const query of [...FAMILIES.map((method) => `method=${method}`), "lesson=reading-the-screen&lesson-step=2"]) {
      await page.goto(course.page(`<style>body { margin: 0 }</style>${frame(files, query, width)}`));
      await lab.idle();
      expect(await lab.root.evaluate(() => document.documentElement.scrollHeight), query).toBe(720);
      const parts = ".stage canvas, .outcome, .finding, .settings .control, .transport, .more summary";
      for (const part of await lab.scope.locator(parts).filter({ visible: true }).all())
        await expect(part, query).toBeInViewport({ ratio: 0.99 });
      const canvases = await lab.scope.locator(".stage canvas").filter({ visible: true }).all();
      expect(canvases.length, query).toBe(2);
      for (const canvas of canvases) expect.soft((await canvas.boundingBox()).height, query).toBeGreaterThan(110);
      await expectNoMisfits(lab.root, ".prose, .results, .knobs", query);
    }
  });
}

test("at 560 px the header's buttons share a row with the offer of a tour, and no label breaks", async ({
  lab,
  page,
}) => {
  await page.setViewportSize({ width: 560, height: 720 });
  await lab.open("method=patch");
  const parts = [".offer", ".header select", ".method .show span"];
  const [offer, theme, label] = await Promise.all(parts.map((part) => page.locator(part).boundingBox()));
  expect(theme.y).toBeLessThan(offer.y + offer.height);
  expect(label.height).toBeLessThan(20);
});

test("one switch turns between the charts, and a drag does not resize the map", async ({ lab, page }) => {
  await page.setViewportSize({ width: 600, height: 720 });
  await lab.open("method=harmonic");
  await expect(page.locator(".traces canvas")).toBeHidden();
  const before = await page.locator(".handles").boundingBox();
  await lab.press("Jumps");
  await expect(page.locator(".traces canvas")).toBeVisible();
  await expect(page.locator(".convergence canvas")).toBeHidden();
  await lab.drag([0.15, 0.15], [0.6, 0.4]);
  expect(await lab.scenario()).toContain("patch=");
  expect(await page.locator(".handles").boundingBox()).toEqual(before);
});

test("a frame tells its host the height that it wants, in both forms", async ({ page }) => {
  const listener = `<script>heard = {}; onmessage = ({ data }) => {
    if (data.subject === "lti.frameResize") document.querySelector("iframe").height = data.height;
    if (data.event === "height") heard.height = data.detail;
  }</script>`;
  const lab = framed(page);
  const expectHeight = async (query, width, least, most = least) => {
    await page.goto(course.page(listener + frame(files, query, width)));
    await lab.idle();
    const heights = async () => [
      await page.evaluate(() => heard.height),
      Number(await page.locator("iframe").getAttribute("height")),
      await lab.root.evaluate(() => document.documentElement.scrollHeight),
    ];
    await expect.poll(async () => new Set(await heights()).size).toBe(1);
    expect((await heights())[0]).toBeGreaterThanOrEqual(least);
    expect((await heights())[0]).toBeLessThanOrEqual(most);
  };
  await expectHeight("", 700, 720);
  await expectHeight("panels=results", 700, 100, 400);
  await expectHeight("", 380, 1100, 2200);
  await expectHeight("lesson=why-a-patch", 700, 860);
  await lab.press("Close the lesson");
  await expect(page.locator("iframe")).toHaveAttribute("height", "720");
});

test.describe("on a dark system", () => {
  test.use({ colorScheme: "dark" });
  const STYLES = "<style>.night { background: oklch(0.2 0.02 250); transition: background 0.2s }</style>";

  test("an element, and a frame of the same origin, follow their page", async ({ lab, page }) => {
    for (const [body, { root }] of [
      [`${SCRIPT}<patch-lab></patch-lab>`, lab],
      [frame(course, ""), framed(page)],
    ]) {
      await page.goto(course.page(`${STYLES}<div>${body}</div>`));
      await expect(root).toHaveAttribute("data-theme", "light");
      await page.evaluate(() => document.body.classList.add("night"));
      await expect(root).toHaveAttribute("data-theme", "dark");
      await page.goto(course.page(`<style>html { color-scheme: light dark }</style>${body}`));
      await expect(root).toHaveAttribute("data-theme", "dark");
    }
  });

  test("a frame of another origin is light until it is told, and the page alone follows the system", async ({
    lab,
    page,
  }) => {
    await page.goto(course.page(frame(files, "")));
    await expect(framed(page).root).toHaveAttribute("data-theme", "light");
    await page.evaluate(() => frames[0].postMessage({ patchlab: 1, call: "theme", args: ["dark"] }, "*"));
    await expect(framed(page).root).toHaveAttribute("data-theme", "dark");
    await lab.open();
    await expect(lab.root).toHaveAttribute("data-theme", "dark");
    await page.emulateMedia({ colorScheme: "light" });
    await expect(lab.root).toHaveAttribute("data-theme", "light");
  });
});

const OWN = `${readFileSync(new URL("../../../lessons/why-a-patch.md", import.meta.url), "utf8").replace("# Why", "# <!-- Mine --> Why")}`;
for (const [name, lesson, content] of [
  ["a built-in lesson", 'lesson="why-a-patch"', ""],
  ["a lesson's file", 'lesson="lessons/02-why-a-patch.md"', ""],
  ["a lesson inside the element", "", `<script type="text/markdown">${OWN}</script>`],
]) {
  test(`Share's link, snippets and offline copy keep ${name}, the locks, the panels and the theme`, async ({
    lab,
    page,
    browser,
  }) => {
    const options = `${lesson} lesson-step="2" lock="eta" panels="tools field controls" theme="projector"`;
    await page.goto(files.page(`${SCRIPT}<patch-lab ${options}>${content}</patch-lab>`));
    await expect(page.locator(".lesson h3")).toContainText("2/");
    const scenario = await lab.scenario();
    await lab.press("Share");
    const text = (name) => page.getByRole("textbox", { name, exact: true }).inputValue();
    const copy = await lab.save("Save an offline copy");
    const addresses = [
      await text("Link"),
      course.page(await text("Iframe")),
      course.page(await text("Element")),
      `file://${copy}`,
    ];
    for (const [i, address] of addresses.entries()) {
      const other = await browser.newPage({ offline: i === 3 });
      await other.goto(address);
      const opened = i === 1 ? framed(other) : new Lab(other);
      await expect(opened.scope.locator(".lesson h2")).toContainText("Why a patch");
      await expect(opened.scope.locator(".lesson h3")).toContainText("2/");
      await expect(opened.root).toHaveAttribute("data-panels", "tools field controls");
      await expect(opened.root).toHaveAttribute("data-theme", "projector");
      await expect(opened.scope.locator("#key-eta")).toBeDisabled();
      expect(await opened.scenario()).toBe(scenario);
      await other.close();
    }
  });
}

test("workers are sent the compiled module, and its bytes if that is refused", async ({ lab, page }) => {
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    globalThis.sent = [];
    Worker.prototype.postMessage = function (message) {
      if (!message.task) globalThis.sent.push(message.constructor.name);
      if (message instanceof WebAssembly.Module && location.search.includes("eta"))
        throw new DOMException("", "DataCloneError");
      post.call(this, message);
    };
  });
  await page.goto(`${files.origin}/index.html`);
  await lab.idle();
  expect(await page.evaluate(() => globalThis.sent)).toEqual(["Module"]);
  await page.goto(`${files.origin}/index.html?eta=3`);
  await lab.idle();
  expect([await page.evaluate(() => globalThis.sent), page.workers().length]).toEqual([["Module", "ArrayBuffer"], 1]);
});

test("a step that is longer than its panel says so until its end is in sight", async ({ lab, page }) => {
  await page.setViewportSize({ width: 640, height: 720 });
  await page.goto(`${files.origin}/index.html?lesson=samples/homework.md`);
  const more = lab.button("More below ↓");
  await expect(page.locator(".task")).toBeAttached();
  await lab.idle();
  await expect(page.locator(".task")).not.toBeInViewport();
  await expect(async () => {
    await more.click({ timeout: 1000 });
    await expect(more).toBeHidden({ timeout: 500 });
  }).toPass();
  await expect(page.locator(".task button").last()).toBeInViewport();
});
