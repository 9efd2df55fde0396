import { expect, Lab, test } from "./lab.mjs";
import { serve } from "./server.mjs";

let server;
test.beforeAll(async () => {
  server = await serve();
});
test.afterAll(() => server.close());

test("the tour is offered once, visits each part of the screen, and can be skipped", async ({ lab, page }) => {
  await page.goto(`${server.origin}/index.html`);
  await lab.press("Take a tour");
  const visited = new Set();
  for (let step = 1; step <= 7; step++) {
    await expect(page.locator(".tour")).toContainText(`${step} of 7`);
    await expect(page.locator(".tour")).toBeInViewport({ ratio: 1 });
    visited.add(await page.locator(".toured").getAttribute("class"));
    await page.keyboard.press("Enter");
  }
  expect(visited.size).toBe(7);
  await expect(page.locator(".tour")).toBeHidden();

  await page.reload();
  await lab.idle();
  await expect(lab.button("Take a tour")).toBeHidden();
  await lab.press("Help", "Take the tour", "Skip");
  await expect(page.locator(".tour, .toured").filter({ visible: true })).toHaveCount(0);
});

test("an embed never offers the tour", async ({ page }) => {
  await page.goto(
    server.page(
      '<script type="module" src="patchlab.js"></script><patch-lab></patch-lab><iframe src="index.html" width="1100" height="700"></iframe>',
    ),
  );
  for (const lab of [new Lab(page), new Lab(page, page.frameLocator("iframe"))]) {
    await lab.root.scrollIntoViewIfNeeded();
    await lab.idle();
    await expect(lab.button("Lessons")).toBeVisible();
    await expect(lab.button("Take a tour")).toBeHidden();
  }
});

test("each card of the overview has a picture, and each case of the gallery opens", async ({ lab, page }) => {
  test.slow();
  await lab.open();
  await lab.press("Methods");
  for (const canvas of await page.locator(".overview canvas").all()) {
    await canvas.scrollIntoViewIfNeeded();
    await expect(canvas).toHaveClass("drawn", { timeout: 30_000 });
  }
  for (const [list, count] of Object.entries({ ".methods": 33, ".gallery": 29 })) {
    const pictures = await page.locator(`${list} canvas`).evaluateAll((all) => all.map((canvas) => canvas.toDataURL()));
    expect(new Set(pictures).size, list).toBe(count);
    for (const picture of pictures) expect(picture.length).toBeGreaterThan(5000);
  }
  const opened = new Set();
  for (let i = 0; i < 29; i++) {
    await page.locator(".gallery button").nth(i).click();
    opened.add(await lab.image());
    await expect(page.locator(".notice")).toBeHidden();
    await lab.press("Methods");
  }
  expect(opened.size).toBe(29);
});
