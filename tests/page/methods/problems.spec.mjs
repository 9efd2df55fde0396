import { readFileSync } from "node:fs";
import { expect, expectShown, isYellow, solve, test } from "../lab.mjs";

const mesh = (name) => readFileSync(new URL(`../../data/meshes/${name}`, import.meta.url));
const FRAME = mesh("frame.msh");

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
    ["u", "<i>", "“i” is not a known name"],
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
  await lab.drop("frame.msh", FRAME);
  await expect(page.locator(".warnings")).toContainText("quadrilaterals were split");
  expect([(await lab.colour(0, 0))[3], (await lab.colour(0.7, 0.1))[3]], "the hole is empty").toEqual([0, 255]);
  await lab.set("H", "0.25");
  await lab.press("Options", "Place the patch for me");
  await expect(page.locator(".patch")).toHaveCount(1);
  const scenario = await lab.scenario();
  await lab.drop("frame.msh", FRAME.subarray(0, 200));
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

test("a formula shows as it is understood while it is typed, and a fault is marked in place", async ({ lab, page }) => {
  await lab.open("f=1");
  const [input, preview] = [page.locator("#key-f"), page.locator('[data-key="f"] .preview')];
  await input.fill("1/2pi");
  await expect(preview.locator("mfrac")).toHaveText("12");
  await expect(preview).toContainText("Only the first factor after / divides");
  await input.fill("𝜋 + <b>foo(x)");
  await expect(preview.locator("code")).toHaveText("𝜋 + <b>foo(x)");
  await expect(preview.locator("mark")).toHaveText("b");
  expect(await lab.scenario(), "nothing is solved before Enter").toMatch(/&f=1$/);
  await lab.set("f", "x[0] < 0 && y < 0 ? 1 : 2 % 3");
  await expect(preview.locator("mtable")).toBeVisible();
  await expect(page).toHaveURL(/%26%26/);
  await page.reload();
  await expect(input).toHaveValue("x[0] < 0 && y < 0 ? 1 : 2 % 3");
  await expect(preview).toBeHidden();
});

test("a mesh that falls apart says so, and a button joins it", async ({ lab, page }) => {
  await lab.open();
  await lab.drop("halves", mesh("unmerged-halves.msh"));
  await expect(page.locator(".warnings")).toContainText("falls apart");
  await lab.press("Join the mesh’s seams");
  await expect(page.locator(".warnings")).toBeEmpty();
  expect((await solve(await lab.scenario())).energy).toBeCloseTo(0.46094, 5);
});

test("a file is known by its content, and a mesh is never taken for a lesson", async ({ lab, page }) => {
  await lab.open();
  await lab.drop("plate.txt", `# A plate\n${mesh("medit.mesh")}`);
  await expect(page.locator("#key-meshFile")).toHaveValue("5 nodes, 4 triangles");
  const scenario = await lab.scenario();
  for (const [content, message] of [
    ["# vtk DataFile Version 2.0\nplate\nASCII\n", /VTK format.*meshio convert/],
    [Buffer.from('(1 "meshio")\n(2 3)\n\xf0\x3f', "latin1"), /ANSYS format.*gmsh22/],
    [Buffer.from([0xff, 0xd8, 0xff, 0xe0]), /not a scenario in JSON, a lesson in Markdown, a table/],
  ]) {
    await lab.drop("plate.md", content);
    await expect(page.locator(".notice")).toContainText(message);
  }
  expect(await lab.scenario()).toBe(scenario);
});

test("a mesh is drawn, read off and patched alike in any unit of length", async ({ lab, page }) => {
  const colours = [];
  for (const unit of [1, 1e-9, 2e6]) {
    const [places, patch] = [
      [0, 0, 1, 0, 1, 1, 0, 1, 0.5, 0.5],
      [0.2, 0.4, 0.2, 0.4],
    ].map((xs) => xs.map((x) => x * unit));
    await lab.open(`H=${unit / 11}&patch=${patch}&meshFile=${places};0,1,4,1,2,4,2,3,4,3,0,4`.replaceAll("+", ""));
    colours.push([await lab.colour(0.03, 0.1), await lab.colour(0.8, 0.37)].flat());
    await lab.drag([-0.4, -0.4], [0.2, 0.2]);
    const moved = Number(/patch=([^,]+)/.exec(await lab.scenario())[1]);
    expect(moved / unit).toBeCloseTo(0.5, 1);
    await page.mouse.move(...(await lab.at(-0.6, 0.1)));
    await expect(page.locator(".field .readout")).toContainText(/= \d/);
  }
  for (const other of colours) expect(Math.max(...other.map((x, i) => Math.abs(x - colours[0][i])))).toBeLessThan(25);
});
