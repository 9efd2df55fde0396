import { readFileSync } from "node:fs";
import { expect, expectShown, isYellow, solve, test } from "./lab.mjs";

const FRAME = readFileSync(new URL("../data/meshes/frame.msh", import.meta.url));

test("a typed solution is solved, travels in the link, and survives a bad edit", async ({ lab, page }) => {
  await lab.open();
  await lab.set("problem", "own");
  await lab.set("u", "2x + e**(−50 r²) + πy");
  await lab.set("a", "2 + x");
  await expect(page).toHaveURL(/&a=2%20\+%20x/);
  const scenario = await lab.scenario();
  await page.reload();
  expect(await lab.scenario()).toBe(scenario);
  expectShown(await lab.number("h1"), (await solve({ u: "2*x+exp(-50*r^2)+pi*y", a: "2+x" })).errors.exact.h1);
  expect(isYellow(await lab.colour(0.97, 0.96))).toBe(true);

  for (const [key, text, message] of [
    ["a", "x", "coefficient is -1 at (-1, -1); it must be positive"],
    ["u", "1/x", "not finite at (0, -1)"],
    ["u", "<i>", "“<” has no meaning"],
  ]) {
    await lab.set(key, text);
    await expect(page.locator(`[data-key="${key}"] .fault`)).toContainText(message);
    expect(await lab.scenario()).toBe(scenario);
  }
  await lab.set("f", "1");
  await lab.idle();
  await expect(page.locator("#error-kind")).toHaveText("a uniform fine grid");
});

test("the indicator places the patch on the peak", async ({ lab }) => {
  await lab.open("peak=0.5,-0.375");
  await lab.choose("Show", "indicator");
  expect([isYellow(await lab.colour(-0.5, 0.45)), (await lab.colour(0.54, -0.35))[1] > 100]).toEqual([false, true]);
  await lab.press("Place the patch for me");
  await expect(lab.root).toHaveAttribute("data-scenario", /patch=0.25,0.75,-0.625,-0.125/);
});

test("a dropped mesh becomes the domain, and is saved with the scenario", async ({ lab, page }) => {
  await lab.open("method=harmonic");
  const drop = async (bytes) => {
    const dataTransfer = await page.evaluateHandle(
      (content) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(content)], "frame.msh"));
        return transfer;
      },
      [...bytes],
    );
    await lab.root.dispatchEvent("drop", { dataTransfer });
  };
  await drop(FRAME);
  await expect(page.locator(".warnings")).toContainText("quadrilaterals were split");
  expect([(await lab.colour(0, 0))[3], (await lab.colour(0.7, 0.1))[3]], "the hole is empty").toEqual([0, 255]);
  await lab.set("H", "0.25");
  await lab.press("Options", "Place the patch for me");
  await expect(page.locator(".patch")).toHaveCount(1);
  const scenario = await lab.scenario();
  await drop(FRAME.subarray(0, 200));
  await expect(page.locator(".notice")).toContainText(/“frame.msh” was not opened: line \d+: the file ends/);
  await lab.press("Data", "Scenario: JSON");
  expect((await solve(await page.locator(".outbox textarea").inputValue())).scenario).toBe(scenario);
});

test("a scenario too long for a server goes after the #, and opens from there", async ({ lab, page }) => {
  await lab.open();
  const nodes = Array.from({ length: 900 }, (_, i) => [(i % 30) / 29, Math.floor(i / 30) / 29]);
  const cells = nodes.map((_, i) => i).filter((i) => i % 30 < 29 && i < 870);
  const meshFile = `${nodes};${cells.map((i) => [i, i + 1, i + 31, i, i + 31, i + 30])}`;
  await page.locator("patch-lab").evaluate((host, text) => host.set("meshFile", text), meshFile);
  await expect(page).toHaveURL(/index.html#method=/);
  await page.reload();
  expect(await lab.number("unknowns")).toBe(28 * 28);
});
