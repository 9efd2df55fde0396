import { readdirSync } from "node:fs";
import { expect, test } from "./lab.mjs";
import { serve } from "./server.mjs";

test("a student predicts, and solves a task by dragging", async ({ lab, page }) => {
  await lab.open();
  await lab.press("Lessons", "When the peak leaks out", "It falls about four times");
  await expect(page.locator(".prediction")).toContainText("Not quite.");
  await expect(page.locator(".lesson .display math")).toBeVisible();
  const verdict = page.locator(".task .verdict");
  await expect(verdict).toContainText("Not yet. Now H¹ error (exact): 0.2");
  await lab.set("H", "1/32");
  await expect(verdict).toHaveText("Change only patch, and put back H.");
  await lab.press("Restart step");
  await lab.drag([0.27, 0.27], [0.52, 0.52]);
  await lab.drag([-0.27, -0.27], [-0.52, -0.52]);
  await expect(verdict).toContainText("Done.");
});

for (const file of readdirSync(new URL("../../lessons", import.meta.url))) {
  test(`every step of ${file} opens, and accepts its solution`, async ({ lab, page }) => {
    await lab.open(`lesson=${file.replace(/^\d+-|\.md$/g, "")}`);
    for (let isLast = false; !isLast; ) {
      await expect(page.locator(".task .verdict")).toContainText("Not yet.");
      await expect(page.locator(".notice, .lesson .fault").filter({ visible: true })).toHaveCount(0);
      // The slack is for fonts, which differ between machines.
      const cutOff = await page
        .locator(".lesson .display")
        .evaluateAll((nodes) =>
          nodes.filter((node) => node.scrollWidth > 1.1 * node.clientWidth).map((node) => node.textContent),
        );
      expect.soft(cutOff).toEqual([]);
      await lab.press("Show a solution");
      await expect(page.locator(".task .verdict")).toContainText("Done.");
      isLast = await lab.button("Next").isDisabled();
      if (!isLast) await lab.press("Next");
    }
  });
}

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
  await page.goto(`${server.origin}/index.html?lesson=lessons/06-why-h-half.md`);
  await expect(page.locator(".lesson h2")).toHaveText("Why H½");
  await page.goto(
    server.page(
      `<script type="module" src="patchlab.js"></script><patch-lab><script type="text/markdown">${lesson}</script></patch-lab>`,
    ),
  );
  await expect(page.locator(".lesson h2")).toHaveText("Mine <b>");
  server.close();
});
