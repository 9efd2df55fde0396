import { expect, PAGE, test } from "./lab.mjs";

test("a bad value gets a message at its control, and the picture stays", async ({ lab, page }) => {
  await lab.open();
  const picture = await lab.image();
  const cases = [
    ["eps", "<b>wide</b>", "“<b>wide</b>” is not a number; use a number from 0.01 to 2."],
    ["H", "0.3", "such as 2/7"],
    ["ratio", "1000", "use at most 1200000"],
    ["mesh", "unstructured", "needs γ on coarse edges"],
  ];
  for (const [key, text, message] of cases) {
    await lab.set(key, text);
    await expect(page.locator(`[data-key="${key}"] .fault`)).toContainText(message);
    expect([await lab.scenario(), await lab.image()]).toEqual(["method=p3-m1", picture]);
  }
  await lab.set("eps", "1/5");
  expect(await lab.scenario()).toBe("method=p3-m1&eps=0.2");
  await expect(page.locator(".fault:not(:empty)")).toHaveCount(0);
});

test("a damaged link opens with what is good in it", async ({ lab, page }) => {
  await lab.open("method=p2-m2&eta=5&k=99");
  expect(await lab.scenario()).toBe("method=p2-m2&eta=5");
  await expect(page.locator(".notice")).toContainText("k: “99” is out of range");
  await expect(page.locator('[data-key="k"] .fault')).toBeVisible();
});

test("divergence and stagnation are named", async ({ lab, page }) => {
  await lab.open("method=p1-m1&cells=2");
  await expect(page.locator(".outcome")).toContainText("Stagnated");
  await lab.set("tol", "1e-12");
  await lab.set("patch", "-0.25,0.375,-0.25,0.125");
  await expect(page.locator(".outcome")).toContainText("Diverged");
});

test("heavy work can be cancelled or overtaken", async ({ lab, page }) => {
  await lab.open("eta=5");
  await lab.set("solver", "cg");
  await lab.idle();
  await lab.set("ratio", "250");
  await page.locator(".progress").getByRole("button", { name: "Cancel" }).click();
  expect(await lab.scenario()).toBe("method=p3-m1&eta=5&solver=cg");
  await expect(page.locator("#key-ratio")).toHaveValue("4");
  await lab.set("ratio", "250");
  await lab.set("ratio", "2");
  expect(await lab.scenario()).toBe("method=p3-m1&ratio=2&eta=5&solver=cg");
});

test("without workers the solver runs on the page's thread", async ({ lab, page }) => {
  await page.addInitScript(() => {
    globalThis.Worker = class {
      constructor() {
        throw new Error("forbidden");
      }
    };
  });
  await page.goto(PAGE);
  await lab.idle();
  await lab.drag([0.15, 0.15], [0.28, 0.15]);
  expect([await lab.scenario(), page.workers().length]).toEqual(["method=p3-m1&patch=-0.125,0.375,-0.25,0.25", 0]);
});
