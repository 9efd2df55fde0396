import { readFileSync } from "node:fs";
import { readCourse } from "../../../scripts/course.mjs";
import { expect, Lab, test } from "../lab.mjs";
import { serve } from "../server.mjs";

const COURSE = Object.keys(readCourse());
const TASK = "lesson=when-the-peak-leaks&lesson-step=3";

async function widenPatch(lab) {
  await lab.idle();
  await lab.drag([0.27, 0.27], [0.4, 0.4]);
  await lab.drag([-0.27, -0.27], [-0.4, -0.4]);
}

test("a student predicts, tries it, and solves a task by dragging", async ({ lab, page }) => {
  await lab.open();
  await lab.press("Lessons");
  await expect(page.locator(".lessons li").first()).toContainText("start here");
  const chapters = [/^Subdomains/, /^Workbench/, /^Multigrid/, /^Waves/, /^Patches/, /^Multiscale/];
  await expect(page.locator(".chapters h3")).toHaveText(chapters);
  await lab.press("When the peak leaks out");
  await expect(page.locator(".about dt")).toHaveText(["Goal", "Assumes", "Takes"]);
  await lab.press("It falls");
  await expect(page.locator(".prediction")).toContainText("Not quite. A wider peak is smoother");
  await lab.press("It stays the same");
  await expect(page.locator(".prediction")).toContainText("Not quite. The grids are the same");
  await lab.press("Try it");
  expect(await lab.scenario()).toBe("method=p3-m1&eps=0.5");

  await lab.press("Next", "Next");
  const verdict = page.locator(".task .verdict");
  await expect(verdict).toHaveText("Not yet. So far you have: error 26%.");
  await expect(page.locator(".explanation")).toBeEmpty();
  await expect(page.locator(".gesture")).toHaveText("Drag the orange patch or its edges.");
  await lab.set("H", "1/32");
  await expect(verdict).toContainText("coarse cell H");
  await lab.press("Back to the task");
  await widenPatch(lab);
  await expect(verdict).toHaveText("Done.");
  await expect(page.locator(".explanation")).toContainText("Why this worksThe steep flanks now lie inside the patch");
  await lab.press("Next", "Back");
  await expect(page.locator(".explanation")).toContainText("The steep flanks");
  await expect(page.locator(".task h4")).toHaveText("✓ Your task");
});

test("hints come before the solution, which does not count as done", async ({ lab, page }) => {
  await lab.open(TASK);
  await expect(lab.button("Show a solution")).toHaveCount(0);
  await lab.press("Hint", "Another hint", "Show a solution");
  await expect(page.locator(".task .verdict")).toContainText("it was shown to you");
  await lab.press("Next", "Next", "Finish");
  await expect(page.locator(".lesson")).toContainText("Tasks done: 0 of 2.");
});

test("reload, Back and Share keep the lesson, its step and the theme", async ({ lab, page, browser }) => {
  const server = await serve();
  const expectPlace = async (on, step) => {
    await expect(on.locator(".lesson h3")).toContainText(`${step}/5`);
    await expect(on.locator(".lab")).toHaveAttribute("data-theme", "dark");
  };
  await page.goto(`${server.origin}/index.html?lesson=when-the-peak-leaks`);
  await lab.choose("Theme", "dark");
  await lab.press("Next", "Next");
  await widenPatch(lab);
  await expect(page.locator(".task .verdict")).toHaveText("Done.");
  await expect(page).toHaveURL(/patch=-0.375,0.375,-0.375,0.375/);
  const scenario = await lab.scenario();
  await page.reload();
  await expectPlace(page, 3);
  expect(await lab.scenario()).toBe(scenario);
  await expect(page.locator(".task h4")).toHaveText("✓ Your task");

  await lab.press("Share");
  const elsewhere = await browser.newPage();
  await elsewhere.goto(await page.getByRole("textbox", { name: "Link", exact: true }).inputValue());
  await expectPlace(elsewhere, 3);
  await expect(elsewhere.locator(".task .verdict")).toContainText("it was shown to you");
  await elsewhere.close();

  await page.goBack();
  await expectPlace(page, 2);
  await page.goto(`${server.origin}/index.html`);
  await lab.press("Lessons");
  await expect(page.locator(".lessons li", { hasText: "When the peak leaks" })).toContainText("you are at step 2");
  server.close();
});

test("where storage is forbidden, progress lasts as long as the page", async ({ page }) => {
  const server = await serve();
  await page.goto(
    server.page(`<iframe sandbox="allow-scripts" src="index.html?${TASK}" width="1240" height="700"></iframe>`),
  );
  const lab = new Lab(page, page.frameLocator("iframe"));
  await widenPatch(lab);
  await expect(lab.scope.locator(".task .verdict")).toHaveText("Done.");
  await lab.press("Next", "Back");
  await expect(lab.scope.locator(".task h4")).toHaveText("✓ Your task");
  server.close();
});

test("what version 1 has stored opens whole: progress, the place in the course, and the draft", async ({
  lab,
  page,
}) => {
  const record = { step: 2, isFinished: false, answers: { 0: 1 }, guesses: { 0: 0 }, tasks: { 2: "done" } };
  const lessons = { overlap: { step: 5, isFinished: true }, "when-the-peak-leaks": record };
  await lab.open();
  const stored = JSON.stringify({ version: 1, wasOfferedTour: true, lessons, draft: "# Mine" });
  await page.evaluate((text) => localStorage.setItem("patchlab", text), stored);
  await lab.press("Lessons");
  await expect(page.locator(".lessons li").first()).toContainText("finished");
  await lab.press("When the peak leaks out");
  await expect(page.locator(".task h4")).toHaveText("✓ Your task");
  await lab.press("Back", "Back");
  await expect(page.locator(".option").nth(1)).toHaveAttribute("aria-pressed", "true");
  await lab.press("Lessons", "Write a lesson");
  await expect(page.getByLabel("The lesson in Markdown")).toHaveValue("# Mine");
});

test("damaged progress is ignored, and a later version's is left alone", async ({ lab, page }) => {
  const later = '{"version":3,"lessons":[]}';
  for (const stored of ["{", '{"version":1,"lessons":{"when-the-peak-leaks":{"tasks":7,"step":"x"}}}', later]) {
    await lab.open();
    await page.evaluate((text) => localStorage.setItem("patchlab", text), stored);
    await lab.open(TASK);
    await expect(page.locator(".task .verdict")).toContainText("Not yet.");
  }
  expect(await page.evaluate(() => localStorage.getItem("patchlab"))).toBe(later);
});

for (const [index, name] of COURSE.entries()) {
  test(`every number in ${name} is on the screen, and the lesson leads on`, async ({ lab, page }) => {
    test.slow();
    const expectOnScreen = async (claim) => {
      const reading = page.locator(`.readings dd[data-path="${await claim.getAttribute("data-path")}"]`);
      await expect(reading).toHaveText(await claim.textContent());
      await expect(reading).toBeInViewport({ ratio: 1 });
    };
    await lab.open(`lesson=${name}`);
    let claims = 0;
    for (let isLast = false; !isLast; ) {
      await expect(page.locator(".notice, .lesson .fault").filter({ visible: true })).toHaveCount(0);
      if (await page.locator(".option").count()) await page.locator(".option").first().click();
      for (const claim of await page.locator(".lesson strong.claim").all()) await expectOnScreen(claim);
      for (const claim of await page.locator(".lesson button.claim").all()) {
        await claim.click();
        await lab.idle();
        await expectOnScreen(claim);
      }
      claims += await page.locator(".lesson .claim").count();
      if (await page.locator(".task").count()) {
        await lab.press("Restart step");
        await expect(page.locator(".task .verdict")).toContainText("Not yet.");
        while (!(await lab.button("Show a solution").count())) await page.locator(".task .tools button").last().click();
        await lab.press("Show a solution");
        await expect(page.locator(".task .verdict")).toContainText("This meets the goal");
      }
      isLast = (await lab.button("Finish").count()) > 0;
      await lab.press(isLast ? "Finish" : "Next");
    }
    expect(claims).toBeGreaterThan(3);
    await expect(page.locator(".lesson h3")).toHaveText("In summary");
    if (index + 1 === COURSE.length) return;
    await page.getByRole("button", { name: /^Next lesson/ }).click();
    await expect(page).toHaveURL(new RegExp(`lesson=${COURSE[index + 1]}&`));
  });
}

for (const [name, source] of Object.entries(readCourse())) {
  const steps = source.split(/^## /m);
  const step = steps.findIndex((text) => text.includes("```theorem"));
  const bounds = [...steps[step].matchAll(/^(?:bound|floor):.*?\|.*?\|([^|\n]*)/gm)].map(([, label]) => label.trim());
  const ownCurve = /(?:dashed line|The curve) “(.*?)”/.exec(steps[step].split("**On the chart.**")[1])?.[1];

  test(`the theorem of ${name} unfolds, and its bound is on the chart`, async ({ lab, page }) => {
    test.slow();
    await lab.open(`lesson=${name}&lesson-step=${step}`);
    await expect(page.getByText("Assumptions.", { exact: true })).toBeHidden();
    await page.locator(".theorem summary").click();
    await lab.press("Show the chart");
    for (const label of bounds.length > 0 ? bounds : [ownCurve])
      await expect(page.locator(`canvas[aria-label*="${label}"]`).first()).toBeVisible({ timeout: 60_000 });
  });
}

test("a theorem's bound leaves the chart when the scenario is no longer the theorem's", async ({ lab, page }) => {
  await lab.open("lesson=reading-the-screen&lesson-step=6");
  await page.locator(".theorem summary").click();
  await lab.press("Show the chart");
  const chart = page.locator(".study canvas").first();
  await expect(chart).toHaveAttribute("aria-label", /fitted/);
  await lab.set("H", "1/4");
  await expect(chart).not.toHaveAttribute("aria-label", /fitted/);
});

test("a lecturer's own lesson comes from a file or an address, and its markup stays text", async ({ lab, page }) => {
  const markup = '<img src=x onerror="document.title=1"> [link](javascript:document.title=1) $\\href{javascript:1}{x}$';
  const lesson = `# Mine <b>\n\n## One\n\n\`\`\`scenario\nmethod=uzawa\nview=slice\n\`\`\`\n\n${markup}\n`;
  const open = async (text) => {
    await lab.press("Lessons");
    await page
      .locator("dialog input[type=file]")
      .setInputFiles({ name: "mine.md", mimeType: "text/plain", buffer: Buffer.from(text) });
  };
  await lab.open();
  await open(lesson);
  await expect(page.locator(".lesson h2")).toHaveText("Mine <b>");
  await expect(page.locator(".prose")).toContainText("<img src=x");
  await expect(page.locator(".prose :is(img, a, [href])")).toHaveCount(0);
  expect([await lab.scenario(), await page.title()]).toEqual(["method=uzawa", "Patchlab"]);
  await open(lesson.replace("view=slice", "h=7"));
  await expect(page.locator(".notice")).toContainText("step at line 3 of the lesson: h: “7” is out of range");

  const server = await serve();
  await page.goto(`${server.origin}/index.html?lesson=lessons/07-why-h-half.md`);
  await expect(page.locator(".lesson h2")).toHaveText("Why H½");
  await page.goto(
    server.page(
      `<script type="module" src="patchlab.js"></script><patch-lab><script type="text/markdown">${lesson}</script></patch-lab>`,
    ),
  );
  await expect(page.locator(".lesson h2")).toHaveText("Mine <b>");
  server.close();
});

test("a lesson's mathematics shows as TeX sets it, whatever Markdown would make of it", async ({ lab, page }) => {
  await lab.open();
  await lab.drop("week.md", readFileSync(new URL("../../data/written-elsewhere.md", import.meta.url)));
  const lesson = page.locator(".lesson");
  await expect(lesson.locator("h2 msub")).toHaveText("uh");
  await expect(lesson.locator("h3 msub")).toHaveText("Vh");
  await expect(lesson.locator(".display").first()).toHaveText("a(u,v)−(f,v)=0");
  await expect(lesson.locator("em msup")).toHaveText("u∗");
  await expect(lesson.locator("td")).toHaveText([/^[‖∥]u[‖∥]0$/, "|u|1"]);
  await expect(lesson.locator("ol").last()).toHaveAttribute("start", "2");
  await expect(lesson.locator(".tml-overline")).toHaveCSS("border-top-style", "solid");
  await expect(lesson.locator(".tml-underline")).toHaveCSS("border-bottom-style", "solid");
  await expect(lesson.locator(".tml-cancel")).toHaveCSS("position", "absolute");
  await expect(lesson.locator(".tml-tag")).toHaveText("(7)");
  const text = await lesson.textContent();
  expect(text).toContain("Table\u00a01 & λ <b> cost $5 and $10");
  expect(text).not.toMatch(/author|private/);
  await expect(lesson.locator(".fault")).toHaveCount(0);
});
