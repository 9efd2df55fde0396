import { expect, expectShown, isYellow, solve, test } from "./lab.mjs";

test("results follow a dragged patch, which snaps to coarse edges", async ({ lab, page }) => {
  await lab.open();
  const before = await lab.number("h1");
  await lab.drag([0.15, -0.15], [0.67, 0.12], { release: false });
  const scenario = "method=p3-m1&patch=0.25,0.75,0,0.5";
  await expect(lab.root).toHaveAttribute("data-scenario", scenario);
  expectShown(await lab.number("h1"), (await solve(scenario)).errors.exact.h1);
  expect(await lab.number("h1")).toBeGreaterThan(2 * before);
  await page.mouse.up();

  const [red, green, blue] = await lab.colour(0.748, 0.3);
  expect(red > 200 && green < 150 && blue < 80, "γ is drawn in orange").toBe(true);
  await expect(page.locator(".warnings")).toContainText("leaks out of the patch");
  await expect(page).toHaveURL(new RegExp(`\\?${scenario}$`));
  await page.reload();
  expect(await lab.scenario()).toBe(scenario);
});

for (const width of [1100, 1200, 1280]) {
  test(`the map holds still under a drag, ${width} px wide`, async ({ lab, page }) => {
    await page.setViewportSize({ width, height: 720 });
    await lab.open("method=p1-m2");
    const before = await page.locator(".handles").boundingBox();
    await lab.drag([0.15, -0.15], [0.53, -0.4], { release: false });
    await expect(page.locator(".step")).toContainText(/Iteration \d\d of/);
    await lab.idle();
    expect(await page.locator(".handles").boundingBox()).toEqual(before);
  });
}

test("the bright spot follows a dragged peak", async ({ lab }) => {
  await lab.open("patch=-0.75,0.75,-0.75,0.75&ratio=8&eps=0.35");
  expect(isYellow(await lab.colour(0.01, 0.02))).toBe(true);
  await lab.drag([0, 0], [0.4, -0.3]);
  const [x, y] = new URLSearchParams(await lab.scenario()).get("peak").split(",").map(Number);
  expect(Math.hypot(x - 0.4, y + 0.3)).toBeLessThan(0.01);
  expect([isYellow(await lab.colour(0.41, -0.28)), isYellow(await lab.colour(0.01, 0.02))]).toEqual([true, false]);
});

test("corners and edges resize the patch, and it stays in Ω", async ({ lab }) => {
  await lab.open();
  await lab.drag([0.26, 0.26], [0.5, 1.2]);
  expect(await lab.scenario()).toBe("method=p3-m1&patch=-0.25,0.5,-0.25,1");
  expect(await lab.number("unknowns")).toBe(15 * 15 + 23 * 39);
  await lab.drag([-0.26, 0.5], [0.9, 0.1]);
  expect(await lab.scenario()).toBe("method=p3-m1&patch=0.375,0.5,-0.25,1");
});

test("the keyboard moves and resizes the patch and moves the peak", async ({ lab, page }) => {
  await lab.open("H=1/12");
  await page.locator(".patch").focus();
  for (const key of ["ArrowRight", "Shift+ArrowUp", "Tab", "ArrowDown"]) await page.keyboard.press(key);
  expect(await lab.scenario()).toBe("method=p3-m1&H=1/12&patch=-1/6,1/3,-0.25,1/3&peak=0,-0.01");
});

test("the patch iterators keep the problem and free the patch", async ({ lab, page }) => {
  await lab.open("eta=20");
  await lab.set("method", "patch");
  expect(await lab.scenario()).toBe("method=patch&eta=20");
  await expect(page.locator(".badge")).toHaveText("nested");
  expect(await lab.number("gamma")).toBeCloseTo(0.256, 3);

  await lab.drag([0.15, -0.15], [0.16, -0.145]);
  await expect(page.locator(".badge")).toContainText("neither");
  const { gammaSquared } = await solve(await lab.scenario());
  expect(gammaSquared).toBeGreaterThan(0.9);
  expect(await lab.number("gamma")).toBeCloseTo(gammaSquared, 3);
  await expect(page.locator(".convergence .legend").first()).toContainText("predicted 0.9");

  await page.getByText("options").click();
  await page.getByLabel("snap patches").check();
  await page.keyboard.press("Escape");
  await lab.drag([-0.15, -0.15], [-0.04, -0.15]);
  expect(await lab.scenario()).toBe("method=patch&eta=20&patch=-0.125,0.375,-0.25,0.25");
  await lab.set("ratio", "2.5");
  await expect(page.locator(".badge")).toHaveText("boundary-conforming");
});

test("patches are added and removed, and may not overlap", async ({ lab, page }) => {
  await lab.open("method=harmonic&peak=0,0;0.6,0.6");
  await page.getByText("options").click();
  await lab.press("Add patch");
  const two = "method=harmonic&patch=-0.25,0.25,-0.25,0.25;0.35,0.85,0.35,0.85&peak=0,0;0.6,0.6";
  expect(await lab.scenario()).toBe(two);
  await lab.drag([0.75, 0.75], [0.2, 0.2]);
  await expect(page.locator(".notice")).toContainText("Patches 1 and 2 overlap");
  await page.keyboard.press("Delete");
  expect(await lab.scenario()).toBe("method=harmonic&peak=0,0;0.6,0.6");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 780 }, deviceScaleFactor: 3, hasTouch: true, isMobile: true });

  test("a finger drags the patch without scrolling the page", async ({ lab, page }) => {
    await lab.open();
    const device = await page.context().newCDPSession(page);
    const touch = async (type, ...place) => {
      const [x, y] = await lab.at(...place);
      await device.send("Input.dispatchTouchEvent", { type, touchPoints: type === "touchEnd" ? [] : [{ x, y }] });
    };
    await touch("touchStart", 0.17, -0.17);
    for (const y of [0, 0.15, 0.33]) await touch("touchMove", 0.17, y);
    await touch("touchEnd", 0, 0);
    await expect(lab.root).toHaveAttribute("data-scenario", "method=p3-m1&patch=-0.25,0.25,0.25,0.75");
    expect(await page.evaluate(() => [scrollY, document.documentElement.scrollWidth])).toEqual([0, 390]);
  });

  test("every canvas has the screen's pixels", async ({ lab, page }) => {
    await lab.open();
    const ratios = await page
      .locator("canvas")
      .evaluateAll((all) => all.map((c) => c.width / c.getBoundingClientRect().width));
    expect(ratios).toHaveLength(4);
    for (const ratio of ratios) expect(ratio).toBeCloseTo(3, 3);
  });
});
