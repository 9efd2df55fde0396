// A lock holds against every route to the locked value.

import { expect, test } from "./lab.mjs";

const message = (page, key) => page.locator(`#key-${key}-message`);

test("a key that overrides or moves a locked one is locked with it", async ({ lab, page }) => {
  await lab.open("method=patch&lock=ratio,patch");
  for (const key of ["cells", "angle"]) await expect(page.locator(`#key-${key}`)).toBeDisabled();
});

test("a value to which the page would adapt a locked key is refused", async ({ lab, page }) => {
  await lab.open("lock=patch");
  await lab.set("H", "1/3");
  await expect(message(page, "H")).toHaveText("This would change patch, which is locked on this page.");
  await lab.set("H", "1/16");
  expect(await lab.scenario()).toBe("method=p3-m1&H=1/16");

  await lab.open("method=patch&f=x&lock=f");
  await lab.set("u", "y");
  await expect(message(page, "u")).toContainText("locked");
  await lab.open("method=additive-schwarz&lock=h");
  await lab.set("layout", "3x3");
  await expect(message(page, "layout")).toContainText("locked");
});

test("going to another method and back keeps a locked value", async ({ lab }) => {
  await lab.open("tol=1e-6&lock=tol");
  for (const method of ["harmonic", "p3-m1"]) await lab.set("method", method);
  expect(await lab.scenario()).toBe("method=p3-m1&tol=1e-6");
});

test("undo and Reset keep what the host has set", async ({ lab, page }) => {
  await lab.open("lock=ratio");
  await lab.set("eta", "3");
  await page.locator("patch-lab").evaluate((host) => host.set("ratio", 2));
  await lab.press("Undo");
  expect(await lab.scenario()).toBe("method=p3-m1&ratio=2&eta=3");
  await lab.press("Reset");
  expect(await lab.scenario()).toBe("method=p3-m1&ratio=2");
});

test("a locked figure offers no lessons, and the host's own lesson says when a lock stops its task", async ({
  lab,
  page,
}) => {
  await lab.open("lock=all");
  await expect(lab.button("Lessons")).toBeHidden();
  await lab.open("lock=all&lesson=when-the-peak-leaks&lesson-step=3");
  await expect(page.locator(".task")).toContainText("cannot be done here, because this page locks patch");
});
