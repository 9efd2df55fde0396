// Patches within patches, turned ones, and free sides.

import { expect, solve, test } from "../lab.mjs";

const NEST = "method=harmonic&ratio=2&eta=0&patch=-0.5,0.5,-0.5,0.5;-0.25,0.25,-0.25,0.25";
const keyOf = async (lab, key) => new URLSearchParams(await lab.scenario()).get(key);

test("a patch is drawn inside another, on its grid lines, and a button adds more", async ({ lab }) => {
  await lab.open("method=harmonic&ratio=2&patch=-0.5,0.5,-0.5,0.5");
  await lab.press("Options", "Draw a patch");
  await lab.drag([-0.26, 0.18], [0.26, -0.26]);
  expect(await keyOf(lab, "patch")).toBe("-0.5,0.5,-0.5,0.5;-0.25,0.25,-0.25,0.1875");
  await lab.press("Add one inside", "Add one inside");
  await expect(lab.page.locator(".step")).toContainText("level 4");
  await expect(lab.page.locator(".badge")).toContainText("nested");
  await lab.choose("Zoom to", "patch 2, on level 2");
  await lab.press("Options", "Remove patch");
  expect(await keyOf(lab, "patch")).toBe("-0.5,0.5,-0.5,0.5");
});

test("a parent takes its child along, and a child stays in its parent", async ({ lab, page }) => {
  await lab.open(NEST);
  await page.getByRole("button", { name: "Options" }).click();
  await page.getByLabel("snap patches to the grid").check();
  await lab.idle();
  await lab.drag([0.4, 0.4], [0.65, 0.4]);
  expect(await keyOf(lab, "patch")).toBe("-0.25,0.75,-0.5,0.5;0,0.5,-0.25,0.25");
  await lab.drag([0.25, 0], [-0.9, 0.07]);
  expect(await keyOf(lab, "patch")).toBe("-0.25,0.75,-0.5,0.5;-0.25,0.25,-0.1875,0.3125");
  // The parent's right side stops at its child's.
  await lab.drag([0.76, 0], [0, 0]);
  expect(await keyOf(lab, "patch")).toBe("-0.25,0.25,-0.5,0.5;-0.25,0.25,-0.1875,0.3125");
  await expect(page.locator(".notice")).toContainText("one wholly inside the other");
});

test("the view zooms to any level", async ({ lab, page }) => {
  await lab.open(`${NEST};0,0.0625,0,0.0625`);
  const share = async () => {
    const [patch, map] = await Promise.all(
      [".patch >> nth=2", ".handles"].map((part) => page.locator(part).boundingBox()),
    );
    return patch.width / map.width;
  };
  expect(await share()).toBeCloseTo(1 / 32, 2);
  await lab.choose("Zoom to", "patch 3, on level 3");
  expect(await share()).toBeCloseTo(2 / 3, 2);
  await lab.choose("Zoom to", "all of Ω");
  expect(await share()).toBeCloseTo(1 / 32, 2);
});

test("a knob and a key turn a patch with its children, and it stops short of the boundary", async ({ lab, page }) => {
  await lab.open("method=patch-cg&ratio=2&eta=0&patch=-0.5,0.5,-0.25,0.25;0.125,0.375,-0.125,0.125");
  const knob = await page.locator(".knob").first().boundingBox();
  await page.mouse.move(knob.x + knob.width / 2, knob.y + knob.height / 2);
  await page.mouse.down();
  await page.mouse.move(...(await lab.at(0, -0.6)), { steps: 6 });
  await page.mouse.up();
  expect([await keyOf(lab, "angle"), await keyOf(lab, "patch")]).toEqual([
    "90",
    "-0.5,0.5,-0.25,0.25;-0.125,0.125,0.125,0.375",
  ]);
  await page.locator(".patch").first().press("Shift+R");
  expect(await keyOf(lab, "angle")).toBe("85");
  await lab.drag([0, -0.3], [0, -0.99]);
  const [, , low, high] = (await keyOf(lab, "patch")).split(";")[0].split(",").map(Number);
  const reach = 0.5 * Math.sin((85 * Math.PI) / 180) + 0.25 * Math.cos((85 * Math.PI) / 180);
  expect((low + high) / 2 - reach).toBeCloseTo(-1, 6);
  await lab.set("method", "Multiplier method");
  await expect(page.locator("#key-method-message")).toContainText("the sweeps can");
});

test("refining goes step by step until the error is small enough, and can be stopped", async ({ lab, page }) => {
  await lab.open("problem=corner");
  await lab.press("Options");
  await page.getByLabel("The error to reach").fill("4");
  await page.locator("patch-lab").evaluate((host) => {
    globalThis.errors = [];
    host.addEventListener("result", ({ detail }) => globalThis.errors.push(detail.errors.exact.h1));
  });
  await lab.button("Refine until the error is below").click();
  await expect(page.locator(".notice")).toContainText("Done");
  const [last, ...earlier] = (await page.evaluate(() => globalThis.errors)).toReversed();
  expect([last < 0.04, earlier.length > 1, earlier.every((error) => error > 0.04)]).toEqual([true, true, true]);
  expect((await solve(await lab.scenario())).errors.exact.h1).toBe(last);

  await lab.press("Options");
  await page.getByLabel("The error to reach").fill("0.01");
  await lab.button("Refine until the error is below").click();
  await lab.press("Stop");
  const stopped = await lab.scenario();
  await page.waitForTimeout(1200);
  expect(await lab.scenario()).toBe(stopped);
});

test("a click frees a side, and the last fixed one stays", async ({ lab, page }) => {
  await lab.open("domain=unit-square&f=1&patch=none");
  for (const place of [
    [1, 0.3],
    [0.3, 1],
    [0.3, -1],
  ]) {
    await page.mouse.click(...(await lab.at(...place)));
    await lab.idle();
  }
  expect(await keyOf(lab, "neumann")).toBe("right,top,bottom");
  await expect(page.locator(".statement")).toContainText("u = 0 on fixed sides, ∂u/∂ν = 0 on free ones");
  await expect(page.locator(".landmarks")).toContainText("free side");
  await page.getByRole("switch", { name: /left/ }).press("Enter");
  await expect(page.locator(".notice")).toContainText("only up to a constant");
  await page.getByRole("switch", { name: /top/ }).press("Space");
  expect(await keyOf(lab, "neumann")).toBe("right,bottom");
});

test("H/h says that it is not in use while the cells are given, and keeps the focus when it takes over", async ({
  lab,
  page,
}) => {
  await lab.open("method=patch-cg&problem=ridge");
  const [name, slider] = [".name", '[type="range"]'].map((part) => page.locator(`[data-key="ratio"] ${part}`));
  await expect(name).toHaveText("H/h not in use");
  await slider.press("ArrowRight");
  await expect(name).toHaveText("H/h refinement");
  await expect(slider).toBeFocused();
});
