// A lecturer's draft is never lost.

import { fenced, lessonText } from "../../classroom.mjs";
import { expect, Lab, test } from "../lab.mjs";
import { serve } from "../server.mjs";

const DRAFT = lessonText(["x1", "x2"], "My draft");
const textIn = (page) => page.getByLabel("The lesson in Markdown");

let server;
test.beforeAll(async () => {
  server = await serve();
});
test.afterAll(() => server.close());

async function write(page, text, address = `${server.origin}/index.html`) {
  await page.goto(address);
  await new Lab(page).press("Lessons", "Write a lesson");
  if (text) await textIn(page).fill(text);
}

test("editing the open lesson asks before it replaces a draft", async ({ lab, page }) => {
  await write(page, DRAFT);
  for (const [answer, title] of [
    ["Keep my draft", /^# My draft/],
    ["Replace my draft", /^# A tiny shift/],
  ]) {
    await page.goto(`${server.origin}/index.html?lesson=a-tiny-shift`);
    await expect(page.locator(".lesson h2")).toHaveText("A tiny shift");
    await lab.press("Lessons", "Edit the open lesson");
    await expect(textIn(page)).toHaveValue(DRAFT);
    await lab.press(answer);
    await write(page);
    await expect(textIn(page)).toHaveValue(title);
  }
});

test("a keystroke in an older tab asks before it replaces a newer draft", async ({ lab, page, context }) => {
  await write(page, DRAFT);
  const newer = await context.newPage();
  await write(newer, `${DRAFT}An hour of work.`);
  await textIn(page).pressSequentially("a b");
  await expect(page.locator(".editor .confirm")).toContainText("changed in another tab");
  await newer.reload();
  await expect(textIn(newer)).toHaveValue(/An hour of work\.$/);
  await lab.press("Take the other tab’s text");
  await expect(textIn(page)).toHaveValue(/An hour of work\.$/);

  await textIn(newer).fill(`${DRAFT}Theirs.`);
  await textIn(page).fill(`${DRAFT}Mine.`);
  await lab.press("Keep this text");
  await write(newer);
  await expect(textIn(newer)).toHaveValue(/Mine\.$/);
});

test("a reload keeps the editor open at its step, on the page, in the element and in a frame", async ({ page }) => {
  const hosts = [
    [`${server.origin}/index.html`, page],
    [server.page('<script type="module" src="patchlab.js"></script><patch-lab></patch-lab>'), page],
    [server.page('<iframe src="index.html" width="1240" height="700"></iframe>'), page.frameLocator("iframe")],
  ];
  for (const [address, scope] of hosts) {
    const lab = new Lab(page, scope);
    await page.goto(address);
    await lab.press("Lessons", "Write a lesson");
    await textIn(scope).fill(DRAFT);
    await expect(scope.locator(".lesson h3")).toContainText("2/2");
    for (const _ of ["once", "twice"]) {
      await page.reload();
      await expect(textIn(scope)).toHaveValue(DRAFT);
      await expect(scope.locator(".lesson h3")).toContainText("2/2");
    }
    await lab.press("Close the editor");
    await page.reload();
    await lab.idle();
    await expect(scope.locator(".editor, .lesson").filter({ visible: true })).toHaveCount(0);
  }
});

test("inserting the scenario keeps the names, and Share links to the lesson's beginning", async ({ lab, page }) => {
  const second = `## Two\n\n${fenced("scenario", "method=patch&H=1/{{n}}")}\n\n${fenced("variants", "n: 4 | 12")}\n`;
  await write(page, lessonText(["x1"]) + second);
  await expect(page.locator(".lesson h3")).toContainText("2/2");
  await lab.set("ratio", "2");
  await lab.press("Insert the scenario");
  await expect(textIn(page)).toHaveValue(/method=patch&H=1\/\{\{n\}\}&ratio=2\n/);

  await textIn(page).fill(DRAFT);
  await lab.press("Share or export…");
  await expect(page.getByRole("textbox", { name: "Link", exact: true })).toHaveValue(
    /index\.html\?lesson=packed1\.[\w-]+$/,
  );
});
