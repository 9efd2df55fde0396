import { expect, expectShown, PHONE, solve, test } from "../lab.mjs";

const WAVES = "method=wave-schwarz";

const picture = (page) => page.locator(".field canvas").evaluate((canvas) => canvas.toDataURL());

/** Waits until the figure has shown three different pictures. */
async function expectMotion(page) {
  const seen = new Set();
  await expect.poll(async () => seen.add(await picture(page)).size, { intervals: [50] }).toBeGreaterThan(2);
}

test("the wave moves when asked, in every view, and comes to rest at the time 0", async ({ lab, page }) => {
  for (const view of ["map", "surface", "slice"]) {
    await lab.open(`${WAVES}&view=${view}`);
    const still = await lab.image();
    await lab.press("Move the wave");
    await expectMotion(page);
    await expect(page).toHaveURL(/motion=on/);
    await lab.press("Stop the wave");
    await expect.poll(async () => (await picture(page)) === still).toBe(true);
  }
});

test("the wave goes on moving through a drag, and the verdict still comes", async ({ lab, page }) => {
  await lab.open(`${WAVES}&motion=on`);
  await lab.drag([-0.26, 0.24], [0.5, -0.5]);
  const scenario = await lab.scenario();
  expect(scenario).toMatch(/source=0\.7[45]\d*,0\.2[45]\d*$/);
  await expect(page.locator(".finding:not(.outdated)")).toContainText("grid’s error");
  expectShown(await lab.number("supplied-power"), (await solve(scenario)).suppliedPower);
  await expectMotion(page);
  await lab.press("Undo");
  expect(await lab.scenario()).toBe(WAVES);
});

test("a quantity that is no wave stands still, and the tab comes back as it was left", async ({ lab, page }) => {
  await lab.open(WAVES);
  await lab.press("Move the wave");
  await lab.choose("Show", "amplitude");
  await expect(page.locator(".motion")).toHaveCount(0);
  await lab.choose("Show", "wave");
  await expectMotion(page);
  await lab.press("Multigrid");
  await expect(page.locator(".motion")).toHaveCount(0);
  await expect(page).not.toHaveURL(/motion=on/);
  await lab.press("Waves");
  await expectMotion(page);
});

test("a click makes a side reflect, and a closed room warns of its resonance", async ({ lab, page }) => {
  await lab.open(`${WAVES}&k=4.44&neumann=left,right,bottom`);
  await expect(page.locator(".warnings li")).toHaveCount(0);
  await page.mouse.click(...(await lab.at(0.5, 1)));
  expect(await lab.scenario()).toContain("neumann=left,right,bottom,top");
  await expect(page.getByRole("switch", { name: "The side “top” reflects" })).toBeChecked();
  await expect(page.locator(".warnings")).toContainText("Ω is near resonance");
  await expect(page.locator(".statement")).toContainText("∂u/∂ν = 0 on ∂Ω");
});

test("paint slows the wave, and the painting goes along to another tab", async ({ lab }) => {
  await lab.open(WAVES);
  const before = await lab.number("cells-per-wavelength");
  await lab.press("paint");
  await lab.drag([0.2, -0.6], [0.6, -0.2]);
  expect(await lab.scenario()).toMatch(/paint=/);
  expectShown(await lab.number("cells-per-wavelength"), before * Math.sqrt(0.5));
  await lab.press("Multigrid");
  expect(await lab.scenario()).toMatch(/contrast=0.5.*paint=/);
  await lab.press("Waves");
  expect(await lab.scenario()).toMatch(/^method=wave-schwarz&paint=[^&]*$/);
});

test("the menu chooses a plane wave or a formula, and brings the source back", async ({ lab, page }) => {
  await lab.open(`${WAVES}&source=0.2,0.2`);
  await lab.set("excitation", "plane");
  await lab.set("angle", "45");
  expect(await lab.scenario()).toContain("excitation=plane&angle=45");
  await expect(page.locator(".peak")).toHaveCount(0);
  await lab.set("f", "x");
  expect(await lab.scenario()).toContain("excitation=load");
  await lab.set("excitation", "source");
  expect(await lab.scenario()).not.toContain("f=");
  await expect(page.getByRole("application", { name: /Source 1 at 0.20?, 0.20?/ })).toBeVisible();
});

test("two subdomains have the chart of factors, and many the spectrum alone", async ({ lab, page }) => {
  await lab.open(`${WAVES}&layout=2x1&neumann=top,bottom&chart=frequencies`);
  await expect(page.locator(".convergence canvas")).toHaveAttribute("aria-label", /exact, half-planes, measured/);
  await lab.set("layout", "4x4");
  await lab.idle();
  await expect(page.locator(".convergence option")).toHaveText(["Convergence", "Preconditioned spectrum"]);
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("a finger drags the source", async ({ lab, page }) => {
    await lab.open(WAVES);
    await page.locator(".field canvas").scrollIntoViewIfNeeded();
    await lab.swipe(await lab.at(-0.26, 0.24), await lab.at(0, 0), await lab.at(0.5, -0.5));
    expect(await lab.scenario()).toMatch(/source=0\.7/);
  });
});
