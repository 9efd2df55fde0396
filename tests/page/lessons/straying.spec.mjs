// A student who leaves a step's example or its beginning, and what a lecturer hands out.

import { readFileSync } from "node:fs";
import { expect, PHONE, test } from "../lab.mjs";

test("a step says when the figure has left its example, and Reset brings the example back", async ({ lab, page }) => {
  await lab.open("lesson=resonance");
  const [start, notice] = [await lab.scenario(), page.getByText("The figure has left this step’s example")];
  await page.locator(".prose button", { hasText: "75%" }).click();
  expect(await lab.scenario()).toContain("method=coarse-fem");
  await expect(notice).toBeHidden();
  await lab.press("Waves");
  await expect(notice).toBeVisible();
  await lab.press("Reset");
  expect(await lab.scenario()).toBe(start);
  await expect(notice).toBeHidden();
});

test("a handout has neither the marking notes nor the projector's theme", async ({ lab, page }) => {
  await lab.open("theme=projector");
  const exercise = readFileSync(new URL("../../../samples/exercise-patches.md", import.meta.url), "utf8");
  await lab.drop("exercise.md", exercise.replace(/^```(explain.*?)^```/ms, "~~~$1~~~"));
  await expect(page.locator(".lesson")).toBeVisible();
  await lab.press("Share");
  const link = await page.getByRole("dialog").getByRole("textbox").first().inputValue();
  await page.goto(link);
  await lab.press("Lessons", "Edit the open lesson");
  const source = await page.locator(".editor textarea").inputValue();
  expect(link).not.toContain("projector");
  expect(source).toContain("```explain");
  expect(source).toContain("~~~explain");
  expect(source).not.toContain("marking:");
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("Next shows the new step's beginning below the figure", async ({ lab, page }) => {
    await lab.open("lesson=short-waves");
    for (let turn = 0; turn < 3; turn++) {
      await lab.press("Next");
      const [figure, heading] = await Promise.all(
        [".field", ".lesson > .caption"].map((part) => page.locator(part).boundingBox()),
      );
      expect(heading.y).toBeGreaterThanOrEqual(figure.y + figure.height);
      await expect(page.locator(".lesson h3")).toBeInViewport();
    }
  });
});
