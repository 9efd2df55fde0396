import { expect, solve, test } from "./lab.mjs";

const state = (page) => page.locator(".study .state");

test("a refinement study can be cancelled, and finds orders 2 and 1", async ({ lab, page }) => {
  await lab.open();
  // The clock holds the study before its start, so that it cannot end before the click.
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await lab.button("Refinement").dispatchEvent("click");
  await page.locator(".study").getByRole("button", { name: "Cancel" }).dispatchEvent("click");
  await page.clock.resume();
  await expect(state(page)).toHaveText("Cancelled");
  await lab.button("Run again").click();
  await expect(state(page)).toHaveText("Done");
  await expect(page.locator(".study .legend")).toContainText(/L²: order (1\.9|2\.0)\d.*H¹: order (0\.9|1\.0)\d/);
  await expect(page.locator(".study tbody tr")).toHaveCount(5);
  await lab.set("method", "p1-m2");
  await expect(page.locator(".study h2")).toHaveText("Refinement study of P1-M2");
});

test("the presets recompute the papers' tables", async ({ lab, page }) => {
  await lab.open();
  await lab.press("Table 2");
  await expect(state(page)).toHaveText("Done");
  const row = page.locator(".study tbody tr", { hasText: "P3-M11/32" });
  await expect(row.locator("td")).toHaveText([
    "1/32",
    "5 (5)",
    "3.63e−3 (3.63e−3)",
    /^6\.1\de−2 \(6\.18e−2\)$/,
    /\(7\.39e−3\)/,
  ]);

  await lab.set("method", "harmonic");
  await expect(page.locator(".study h2")).toContainText("Table 2 of He, Lozinski and Rappaz");
  await expect(state(page)).toHaveText("Done");
  await expect(page.locator(".study table").last().locator("tbody tr").first()).toContainText(
    /H¹, ½9\.9\de−1 \(1\.00e0\)/,
  );
});

test("a click on the rate map moves the patch to that rate", async ({ lab, page }) => {
  await lab.open("method=harmonic");
  await lab.press("Rate map");
  await expect(state(page)).toHaveText("Done");
  await page.locator(".heat canvas").click();
  await expect(lab.root).toHaveAttribute("data-scenario", /patch=/);
  await expect(state(page)).toHaveText("Done");
  const mapped = Number((await page.locator(".heat .readout").textContent()).split("= ")[1]);
  expect(mapped).toBeCloseTo((await solve(await lab.scenario())).gammaSquared, 3);
  expect(await lab.number("gamma")).toBe(mapped);
});

test("the race and the cost chart fill in", async ({ lab, page }) => {
  await lab.open("ratio=2");
  await lab.press("Race");
  await expect(state(page)).toHaveText("Done");
  await expect(page.locator(".study tbody tr")).toHaveCount(11);
  await expect(page.locator(".study tbody")).not.toContainText("…");
  await lab.press("Cost");
  await expect(page.locator(".study h2")).toHaveText("Cost of P3-M1");
  await expect(page.locator(".study tbody tr").nth(1)).toContainText(/1\/8274.*225.*961/);
});
