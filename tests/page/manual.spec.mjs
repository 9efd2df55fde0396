// The manual's site, and the way to it from Help.

import { copyFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, Lab, PAGE, test } from "./lab.mjs";
import { serve } from "./server.mjs";

let server;
test.beforeAll(async () => {
  server = await serve();
});
test.afterAll(() => server.close());

for (const place of ["a server", "file://"]) {
  test(`Help leads to a manual with search, mathematics and live figures, on ${place}`, async ({ lab, context }) => {
    const start = place === "file://" ? PAGE : `${server.origin}/index.html`;
    const requests = [];
    context.on("request", (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
    await lab.page.goto(start);
    await lab.idle();
    expect(requests).toEqual([start]);
    await lab.press("Help");
    const link = lab.page.getByRole("link", { name: "Read the manual" });
    const [manual] = await Promise.all([context.waitForEvent("page"), link.click()]);
    await manual.waitForLoadState();

    await manual.getByRole("textbox", { name: "Search" }).pressSequentially("Helmholtz");
    await manual.locator('.md-search-result__link[href*="waves.html"]').first().click();
    await expect(manual.locator("article math").first()).toBeVisible();
    const loaded = () => [...document.fonts].filter(({ status }) => status === "loaded").map(({ family }) => family);
    await expect.poll(async () => String(await manual.evaluate(loaded))).toContain("Manual Math");

    const figure = manual.locator(".live-figure").first();
    await expect(figure.locator("img")).toHaveJSProperty("naturalWidth", 1000);
    await figure.getByRole("button", { name: "Run this figure" }).click();
    expect(await new Lab(manual, figure.frameLocator("iframe")).scenario()).toContain("method=wave-schwarz");
    await figure.getByRole("button", { name: "Show the picture" }).click();
    await expect(figure.locator("img")).toBeVisible();

    const folder = new URL(".", start).href;
    expect(requests.filter((address) => !address.startsWith(folder))).toEqual([]);
  });
}

test("a page without a manual beside it has no dead link", async ({ lab, page }) => {
  const copy = test.info().outputPath("index.html");
  copyFileSync(new URL(PAGE), copy);
  await page.goto(pathToFileURL(copy).href);
  await lab.press("Help");
  const [published, offer] = [process.env.PATCHLAB_MANUAL_URL, page.locator("dialog .manual")];
  if (published) await expect(offer.getByRole("link")).toHaveAttribute("href", published);
  else await expect(offer).toContainText("comes without its manual");
});
