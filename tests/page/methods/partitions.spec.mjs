// The subdomains in colours, their centres, and the matrix in their blocks.

import { readFileSync } from "node:fs";
import { violations } from "../axe.mjs";
import { expect, PHONE, solve, test } from "../lab.mjs";

const SCHWARZ = "method=additive-schwarz";
const CENTRES = `${SCHWARZ}&layout=centres&coarse=nicolaides`;

/** From the unit square to the coordinates of `Lab.at`. */
const at = (x, y) => [2 * x - 1, 2 * y - 1];
const brightness = ([red, green, blue]) => red + green + blue;
const shown = (page) => page.getByRole("combobox", { name: "Show", exact: true });
const lit = (page) => page.locator("[data-block]").evaluateAll((paths) => paths.map((path) => path.dataset.block));

async function centresOf(lab) {
  const text = new URLSearchParams(await lab.scenario()).get("centres");
  return text?.split(";").map((centre) => centre.split(",").map(Number));
}

/** Where the matrix is on screen, so far across and down. */
async function onMatrix(page, across, down) {
  const box = await page.locator(".matrix canvas").boundingBox();
  return [box.x + across * box.width, box.y + down * box.height];
}

test("the subdomains have colours, a darker overlap, and their numbers in the readout", async ({ lab, page }) => {
  await lab.open(`${SCHWARZ}&layout=2x2&quantity=subdomains&overlays=none`);
  const [left, overlap, right] = await Promise.all([0.2, 0.47, 0.8].map((x) => lab.colour(...at(x, 0.2))));
  expect(left).not.toEqual(right);
  expect(brightness(overlap)).toBeLessThan(0.9 * brightness(left));
  await page.mouse.move(...(await lab.at(...at(0.8, 0.2))));
  await expect(page.locator(".readout")).toContainText("subdomain 2 at");
  await expect(page.locator(".partition-facts")).toHaveText(/balance 1.00\s+cut length 2 \(64 edges\)/);
  await expect(await lab.ask(".partition-facts", "balance")).toContainText("largest subdomain");
  await page.keyboard.press("Escape");
  await lab.press("surface", "slice");
  await lab.choose("Show", "solution");
  await expect(page.locator(".partition-facts")).toHaveCount(0);
});

test("the menu of partitions shows the subdomains, and Undo and Reset take both back", async ({ lab, page }) => {
  await lab.open(`${SCHWARZ}&view=surface`);
  await lab.set("partition", "auto");
  const scenario = await lab.scenario();
  expect(scenario).toContain("layout=auto");
  await expect(shown(page)).toHaveValue("subdomains");
  await expect(lab.button("map")).toHaveAttribute("aria-pressed", "true");
  await expect(page.locator('[data-fact="balance"]')).toHaveText((await solve(scenario)).partition.balance.toFixed(2));
  await lab.press("Undo");
  expect(await lab.scenario()).toBe(SCHWARZ);
  await expect(shown(page)).toHaveValue("solution");
  await lab.press("Redo");
  await lab.set("partition", "boxes");
  // The coarse space that had to give way comes back.
  expect(await lab.scenario()).toBe(SCHWARZ);
  await lab.set("partition", "centres");
  await lab.press("Reset");
  expect(await lab.scenario()).toBe(SCHWARZ);
  await expect(page.locator("#key-partition")).toHaveValue("boxes");
});

test("locks hold the menu and the centres", async ({ lab, page }) => {
  await lab.open(`${CENTRES}&lock=layout,centres`);
  await expect(page.locator("#key-partition")).toBeDisabled();
  await expect(lab.button("Add centre")).toHaveCount(0);
  await lab.drag(at(0.21, 0.23), at(0.4, 0.4));
  await page.mouse.dblclick(...(await lab.at(...at(0.5, 0.1))));
  expect(await centresOf(lab)).toBeUndefined();
});

test("a task that frees the layout offers the menu, and counts its choice as the student's", async ({ lab, page }) => {
  const task = "Cut it evenly.\ngoal: partition.balance < 1.06\nchange: layout\nsolution: layout=auto";
  await lab.open();
  await lab.drop(
    "week.md",
    `# T\n\n## S\n\n~~~scenario\n${CENTRES}\n~~~\n\n~~~task\n${task}\n~~~\n`.replaceAll("~", "`"),
  );
  await expect(page.locator(".settings #key-partition")).toBeVisible();
  await expect(lab.button("Add centre")).toHaveCount(0);
  await lab.set("partition", "auto");
  await expect(page.locator(".lesson")).toContainText("Done.");
});

test("a centre is dragged finely, and one Undo takes the drag back", async ({ lab, page }) => {
  await lab.open(`${CENTRES}&quantity=subdomains`);
  const before = await page.locator(".handles").boundingBox();
  await lab.drag(at(0.21, 0.23), at(0.333, 0.117));
  const [[x, y], ...others] = await centresOf(lab);
  expect(Math.hypot(x - 0.333, y - 0.117)).toBeLessThan(0.006);
  expect(others).toHaveLength(4);
  expect(await page.locator(".handles").boundingBox()).toEqual(before);
  expect(page.url()).not.toContain("marker");
  await lab.press("Undo");
  expect(await centresOf(lab)).toBeUndefined();
  await expect(lab.button("Undo")).toBeDisabled();
});

test("centres are added and removed, and the marker, the sides and the brush still work", async ({ lab, page }) => {
  await lab.open(`${CENTRES}&domain=l-shape`);
  await lab.press("Add centre", "Add centre");
  for (const [x, y] of (await centresOf(lab)).slice(5)) expect(x > 0 || y > 0).toBe(true);
  await page.mouse.dblclick(...(await lab.at(0.3, -0.2)));
  expect(await centresOf(lab)).toHaveLength(8);
  await expect(page).toHaveURL(/marker=/);
  await page.mouse.click(...(await lab.at(0.1, 1)));
  expect(await lab.scenario()).toContain("neumann=");
  await lab.press("paint");
  await lab.drag([0.2, 0.2], [0.6, 0.3]);
  expect(await lab.scenario()).toContain("paint=");
  for (let i = 0; i < 6; i++) await lab.press("Remove centre");
  expect(await centresOf(lab)).toHaveLength(2);
  await expect(lab.button("Remove centre")).toBeDisabled();
});

test("the keyboard moves, adds and removes centres", async ({ lab, page }) => {
  await lab.open(CENTRES);
  await page.locator(".centre").first().focus();
  for (const key of ["ArrowRight", "PageDown", "Delete", "ArrowUp", "+"]) await page.keyboard.press(key);
  const centres = await centresOf(lab);
  expect(centres.slice(0, 2)).toEqual([
    [0.23, 0.23],
    [0.52, 0.58],
  ]);
  await expect(page.locator(".centre").nth(4)).toBeFocused();
});

test("a block of the matrix lights up its subdomains, and the reverse", async ({ lab, page }) => {
  await lab.open(`${SCHWARZ}&layout=2x2`);
  await lab.press("matrix");
  await expect(page).toHaveURL(/view=matrix/);
  await page.reload();
  await lab.idle();
  await expect(shown(page)).toHaveValue("subdomains");
  const name = page.locator(".block-name");
  await page.mouse.move(...(await onMatrix(page, 0.4, 0.4)));
  expect(await lit(page)).toEqual(["2"]);
  await page.mouse.move(...(await onMatrix(page, 0.4, 0.1)));
  expect(await lit(page)).toEqual(["1", "2"]);
  await expect(name).toHaveText("These entries join the subdomains 1 and 2.");
  await page.mouse.click(...(await onMatrix(page, 0.1, 0.1)));
  await expect(page.locator(".matrix-caption")).toContainText(`adds the ${17 * 17 - 16 * 16} orange rows`);
  await page.mouse.move(...(await lab.at(...at(0.8, 0.8))));
  await expect(name).toHaveText("Subdomain 4 owns 225 unknowns.");
  await page.mouse.move(0, 0);
  expect(await lit(page)).toEqual([]);
  expect(await violations(page)).toEqual([]);
});

test("the keyboard goes through BDDC's matrix to the interfaces", async ({ lab, page }) => {
  await lab.open("method=bddc&layout=2x2&view=matrix&marker=0.9,0.9");
  await page.locator(".matrix canvas").focus();
  await page.keyboard.press("ArrowRight");
  expect(await lit(page)).toEqual(["4", "interfaces"]);
  await page.keyboard.press("ArrowDown");
  await expect(page.locator(".block-name")).toHaveText("The interfaces have 61 unknowns.");
  for (const key of ["ArrowUp", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  await expect(page).toHaveURL(/marker=0\.2\d*,0\.7/);
});

test("a method without blocks has no view of the matrix", async ({ lab, page }) => {
  await lab.open(`${SCHWARZ}&view=matrix`);
  await lab.set("method", "alternating-schwarz");
  await lab.idle();
  await expect(page.locator(".matrix")).toBeHidden();
  await expect(lab.button("matrix")).toHaveCount(0);
  await lab.open("method=p3-m1&view=matrix");
  await expect(page.locator(".notice")).toContainText("view: use one of map, surface, slice.");
});

test("the subdomains and the matrix can be exported", async ({ lab }) => {
  await lab.open(`${SCHWARZ}&layout=2x2&h=1/8&view=matrix`);
  await lab.press("Data");
  for (const name of ["Picture of the field: PNG", "Picture of the matrix: PNG"])
    expect(readFileSync(await lab.save(name)).readUInt32BE(16)).toBe(1920);
  const numbers = /Name="subdomains"[^>]*>([^<]*)/.exec(readFileSync(await lab.save("Field “subdomain”: VTU"), "utf8"));
  expect(new Set(numbers[1].trim().split(/\s+/))).toEqual(new Set(["1", "2", "3", "4"]));
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("a finger drags a centre, and lights up a block", async ({ lab, page }) => {
    await lab.open(`${CENTRES}&view=matrix`);
    await page.locator(".field .stage").evaluate((stage) => stage.scrollIntoView());
    await page.evaluate(() => scrollBy(0, -20));
    await lab.swipe(...(await Promise.all([0.21, 0.3, 0.4].map((x) => lab.at(...at(x, 0.23))))));
    expect((await centresOf(lab))[0][0]).toBeCloseTo(0.4, 1);
    await page.touchscreen.tap(...(await onMatrix(page, 0.05, 0.05)));
    await expect.poll(() => lit(page)).toEqual(["1"]);
    await expect(page.locator(".matrix canvas")).toBeInViewport({ ratio: 1 });
    await expect(page.locator(".field canvas")).toBeInViewport({ ratio: 0.9 });
  });
});
