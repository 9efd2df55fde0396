// Typing a preconditioner, and the multigrid laboratory.

import { violations } from "../axe.mjs";
import { expect, PHONE, solve, test } from "../lab.mjs";
import { expectNoMisfits, recordCanvasText } from "../misfits.mjs";

const ONE_LEVEL = "M = sum(R[i]'*inv(R[i]*A*R[i]')*R[i])";
const BALANCING = [
  "M_BNN^{-1} = Q + (I - Q A) M_ASM^{-1} (I - A Q),",
  "Q = R_0^T (R_0 A R_0^T)^{-1} R_0,",
  "M_ASM^{-1} = \\sum_{i=1}^N R_i^T (R_i A R_i^T)^{-1} R_i.",
].join("\n");

const editor = (page) => page.getByRole("textbox", { name: "The formula of the preconditioner M" });
const fault = (page) => page.locator("#formula-fault");
const outcome = (page) => page.locator(".outcome");
const formulaOf = async (lab) => new URLSearchParams(await lab.scenario()).get("preconditioner");

async function expectIterationsOf(lab, query) {
  await lab.idle();
  await expect(outcome(lab.page)).toContainText(`Converged in ${(await solve(query)).iterations} iteration`);
}

/** Moves the mouse to a given name within the editor. */
async function pointAt(page, name) {
  const box = await page.locator(".workbench pre").getByText(name, { exact: true }).first().boundingBox();
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 2 });
}

test.describe("the workbench", () => {
  test("runs balancing as a book prints it, key by key, and keeps it in the link", async ({ lab, page }) => {
    await lab.open();
    await lab.press("Workbench");
    await editor(page).clear();
    await editor(page).pressSequentially(BALANCING);
    await expectIterationsOf(lab, "method=own&preconditioner=balanced");
    await expect(editor(page)).toHaveValue(BALANCING);
    await expect(page.locator(".workbench .lines math")).toHaveCount(3);
    await expect(page.locator(".workbench .reading")).toContainText("M_BNN⁻¹ is the preconditioner");
    await expect(page).toHaveURL(/I%20-%20A%20Q/);
    await page.reload();
    await expectIterationsOf(lab, "method=own&preconditioner=balanced");
    await expect(editor(page)).toHaveValue(BALANCING);
  });

  test("marks a fault in place while the last good formula keeps running", async ({ lab, page }) => {
    await lab.open("method=own");
    await editor(page).fill(ONE_LEVEL);
    const faults = [
      ["M = inv(daig(A))", "the functions are inv, diag", "daig"],
      ["M = Z*A", /Z is 961.×.9.*A is 961.×.961.*many\?$/, "Z*A"],
      ["M = sum(Rc[i]'*inv(N[i])*Rc[i])", /subdomain 6.*floats/, "inv(N[i])"],
      ["B = 2*B\nM = B", "circular", "B"],
      ["M = inv(inv(A) + I)", "dense matrix", "inv(A)"],
    ];
    for (const [text, cause, marked] of faults) {
      await editor(page).fill(text);
      await expect(fault(page)).toContainText(cause);
      expect((await page.locator(".workbench pre .wrong").allTextContents()).join("")).toContain(marked);
      await expect(editor(page)).toHaveValue(text);
      expect(await formulaOf(lab)).toBe(ONE_LEVEL);
    }
    await lab.press("Go back to it");
    await expect(editor(page)).toHaveValue(ONE_LEVEL);
    await expect(fault(page)).toBeEmpty();
  });

  test("offers GMRES for an unsymmetric M, and blames an eigenvalue for divergence", async ({ lab, page }) => {
    await lab.open("method=own");
    await editor(page).fill("M = sum(R[i]'*D[i]*inv(R[i]*A*R[i]')*R[i])");
    await expect(page.locator(".side")).toContainText("M is not symmetric");
    await page.getByRole("button", { name: /Use GMRES instead/ }).click();
    await expectIterationsOf(lab, "method=restricted-schwarz&coarse=none&krylov=gmres");
    await lab.set("krylov", "none");
    await editor(page).fill(ONE_LEVEL);
    await expect(outcome(page)).toContainText("Diverg");
    await expect(page.locator(".side")).toContainText("λ = 4");
  });

  test("completes names, and shows a name's size, pattern and place", async ({ lab, page }) => {
    await lab.open("method=own");
    await pointAt(page, "R[i]");
    const card = page.locator(".inspection");
    await expect(card).toContainText("121 × 961");
    await expect(card.getByRole("img")).toBeVisible();
    expect(await violations(page)).toEqual([]);

    await editor(page).fill("M = ");
    await editor(page).pressSequentially("in");
    await expect(page.getByRole("option", { name: /^inv/ })).toBeVisible();
    await expect(card).toBeHidden();
    await editor(page).press("Tab");
    await editor(page).pressSequentially("A)");
    expect(await formulaOf(lab)).toBe("M = inv(A)");
  });

  test("a recipe, Undo and Reset each replace a text that is at fault", async ({ lab, page }) => {
    await lab.open("method=own");
    const spoil = async () => {
      await editor(page).fill("M = (");
      await expect(fault(page)).not.toBeEmpty();
    };
    await spoil();
    await lab.choose("Recipes", "V-cycle");
    await expectIterationsOf(lab, "method=multigrid");
    await expect(editor(page)).toHaveValue(/sweep\(K\[l\]/);
    await spoil();
    await lab.press("Undo");
    await expect(editor(page)).toHaveValue(/# The coarse correction/);
    await editor(page).fill("M = I");
    await spoil();
    await lab.press("Reset");
    await expect(editor(page)).toHaveValue(/# The coarse correction/);
    await expect(fault(page)).toBeEmpty();
  });

  test("the player marks the stage of a sweep that it is at", async ({ lab, page }) => {
    await lab.open("method=own&preconditioner=two-grid&step=0");
    for (const stage of ["S", "Q", "S"]) {
      await lab.press("Next half step");
      await expect(page.locator(".player")).toContainText(`correct the remaining residual with ${stage}`);
      await expect(page.locator(".workbench pre .playing")).toHaveText(stage);
    }
  });

  test("one formula is pinned against another", async ({ lab, page }) => {
    await lab.open("method=own&preconditioner=M=I");
    await lab.press("Pin this run");
    await editor(page).fill(ONE_LEVEL);
    await lab.idle();
    await expect(page.locator(".convergence .pins")).toContainText(/M ?= ?I: 58 steps/);
  });

  test("a built-in method opens with the same run", async ({ lab, page }) => {
    for (const query of [
      "method=multiplicative-schwarz&layout=2x4&f=x",
      "method=multigrid&cycle=w&smoother=red-black",
    ]) {
      await lab.open(query);
      await lab.press("Open in the workbench");
      await expect(editor(page)).toBeVisible();
      await expectIterationsOf(lab, query);
    }
  });

  test("a locked formula can be read but not changed", async ({ lab, page }) => {
    await lab.open("method=own&lock=preconditioner");
    await expect(editor(page)).not.toBeEditable();
    await expect(page.getByRole("combobox", { name: "Recipes" })).toHaveCount(0);
  });

  test("a task takes a typed formula, but not the exact inverse or a recipe", async ({ lab, page }) => {
    await lab.open("lesson=build-a-preconditioner&lesson-step=3");
    const verdict = page.locator(".task .verdict");
    await expect(page.getByRole("combobox", { name: "Recipes" })).toHaveCount(0);
    await editor(page).fill("M = inv(A)");
    await expect(verdict).toContainText("largest factored matrix 3969");
    await editor(page).fill(ONE_LEVEL);
    await expect(verdict).toHaveText("Done.");
    await editor(page).fill("M = (");
    await lab.press("Next");
    await expect(editor(page)).toHaveValue(/^A\[i\] = .*\nM = sum/);
  });
});

test("multigrid's player walks down the grids and up", async ({ lab, page }) => {
  await lab.open("method=multigrid&start=random&h=1/8&step=0");
  const pictures = new Set();
  for (const words of [
    /smooth on the 8.×.8 grid/,
    /restrict the residual to the 4.×.4 grid/,
    /smooth on the 4.×.4 grid/,
    /restrict the residual to the 2.×.2 grid/,
    /solve exactly on the 2.×.2 grid/,
    /add it on the 4.×.4 grid/,
  ]) {
    await lab.press("Next half step");
    await expect(page.locator(".player")).toContainText(words);
    pictures.add(await lab.image());
  }
  expect(pictures.size).toBe(6);
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("the editor and its fault fit", async ({ lab, page }) => {
    await page.addInitScript(recordCanvasText);
    await lab.open("method=own&preconditioner=w-cycle");
    await editor(page).fill("M = Z*A");
    await expect(fault(page)).toContainText("961");
    await expectNoMisfits(lab.root, ".parts, .results, .side", "a fault");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(PHONE.viewport.width);
  });
});

test("the drawing of the cycle leaves the player its buttons and its slider", async ({ lab, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await lab.open("method=multigrid&start=random&step=1");
  const [cycle, slider] = await Promise.all(
    [".cycle", ".transport input"].map((part) => page.locator(part).boundingBox()),
  );
  expect(slider.width).toBeGreaterThan(40);
  expect(cycle.y).toBeGreaterThan(slider.y + slider.height / 2);
});
