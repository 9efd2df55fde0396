import { expect, FAMILIES, solve, test } from "./lab.mjs";

const FIRST_SCREENS = {
  "alternating-schwarz": ["−Δu = 1 in Ω = (0, 1)², u = 0 on ∂Ω", ["Ω₁", "Ω₂", "Γ₁", "Γ₂"], ["cut", "overlap", "h"]],
  "additive-schwarz": ["−Δu = 1 in Ω = (0, 1)², u = 0 on ∂Ω", ["Ω", "a subdomain"], ["layout", "overlap", "coarse"]],
  "p3-m1": ["−Δu = f in Ω = (−1, 1)², u = 0 on ∂Ω", ["Ω", "patch Λ", "edge γ"], ["method", "ratio", "eps", "eta"]],
  patch: ["−Δu = f in Ω = (−1, 1)², u = 0 on ∂Ω", ["Ω", "patch Λ", "edge γ"], ["method", "ratio", "eps", "eta"]],
  uzawa: ["−Δu = 1 in the L-shape Ω, u = 0 on ∂Ω", ["Ω", "Γ₁", "a subdomain"], ["method", "h"]],
  "homogenized-schwarz": ["−div(A(x/ε) ∇u) = 1 in Ω = (0, 1)², u = 0", ["Ω", "a subdomain", "a period"], ["eps"]],
  "stokes-schwarz": ["−ε² Δu + ∇p = (y, 0), div u = 0", ["Ω", "a subdomain", "a period"], ["eps", "holes"]],
  lod: ["−div(A(x/ε) ∇u) = 1 in Ω = (0, 1)², u = 0", ["Ω", "support of Φ", "a coarse cell"], ["H", "layers", "eps"]],
  "dg-upscaling": ["−Δu = f in Ω = (0, 1)², u = 0 on ∂Ω", ["Ω", "a coarse cell"], ["H", "ratio"]],
  multigrid: ["−Δu = 1 in Ω = (0, 1)², u = 0 on ∂Ω", ["Ω"], ["h", "smoother", "cycle"]],
  "wave-schwarz": ["−Δu − k²u = f in Ω = (0, 1)², ∂u/∂ν = iku on ∂Ω", ["Ω"], ["k", "transmission", "layout"]],
  own: ["−Δu = 1 in Ω = (0, 1)², u = 0 on ∂Ω", ["Ω", "a subdomain"], ["preconditioner", "layout", "overlap"]],
};

const percent = (share) => `${Math.round(100 * share)}%`;

for (const method of FAMILIES) {
  test(`the first screen of ${method} says what is solved, how, how well, and what next`, async ({ lab, page }) => {
    const [statement, names, keys] = FIRST_SCREENS[method];
    await lab.open(`method=${method}`);
    await expect(page.locator(".statement")).toContainText(statement);
    await expect(page.locator(".gesture")).toContainText("Drag");
    await expect(page.locator(".finding")).toContainText(/solver|solves for \d+ unknowns|no iteration/);
    await expect(page.locator(".finding")).toContainText(/grid/);
    // The next thing to try on the workbench is another formula, so its verdict has only one suggestion.
    const suggestions = method === "own" ? [0] : [0, 1];
    await expect(page.locator(".suggestions button")).toHaveCount(suggestions.length);
    const parts = ".statement, .data, .idea, .gesture, .finding, .comparison, .suggestions, canvas, .transport";
    for (const part of await page.locator(`${parts}, ${keys.map((key) => `#key-${key}`)}`).all())
      await expect(part).toBeInViewport({ ratio: 1 });
    expect(await page.locator(".landmarks span").allTextContents()).toEqual(expect.arrayContaining(names));
    expect(await page.locator(".control").filter({ visible: true }).count()).toBeLessThanOrEqual(7);

    for (const i of suggestions) {
      await page.locator(".suggestions button").nth(i).click();
      expect(await lab.scenario()).not.toBe(`method=${method}`);
      await expect(page.locator(".notice")).toBeHidden();
      await lab.press("Undo");
    }
  });
}

test("the verdict's figures are those of the solves that it speaks of", async ({ lab, page }) => {
  for (const [query, uniform] of [
    ["", "H=1/32"],
    ["H=1/16&ratio=2&eta=20", "H=1/32"],
  ]) {
    const [own, bare, fine] = await Promise.all(
      ["", "&patch=none", `&patch=none&${uniform}`].map((change) => solve(query + change)),
    );
    await lab.open(query);
    await expect(page.locator(".finding")).toContainText(`${percent(own.errors.exact.h1)}. That comes from the grids`);
    await expect(page.locator(".comparison")).toContainText(`it would be ${percent(bare.errors.exact.h1)}`);
    const times = Number(/([\d.]+) times the unknowns/.exec(await page.locator(".comparison").textContent())[1]);
    expect(Math.abs(times - fine.unknowns / own.unknowns)).toBeLessThanOrEqual(0.5);
  }
  await lab.open("method=patch&patch=-0.245,0.255,-0.25,0.25&maxIterations=1");
  await expect(page.locator(".outcome")).toContainText("Not converged");
});

test("the flux and the iteration are chosen apart, by names in words", async ({ lab }) => {
  await lab.open("eta=5");
  await lab.choose("flux", "Projected gradient (P2)");
  await lab.choose("iteration", "Conjugate gradients (M2)");
  expect(await lab.scenario()).toBe("method=p2-m2&eta=5");
  await lab.choose("method", "Harmonic sweeps (Algorithm 2)");
  expect(await lab.scenario()).toBe("method=harmonic&eta=5");
});

test("at rest, earlier jumps stay, and a view with nothing left in it shows an early step", async ({ lab, page }) => {
  await lab.open();
  await expect(page.locator(".traces .legend")).toContainText("the first iterations");
  await expect(page.locator(".remark")).toHaveText("");
  for (const view of ["uzawa&quantity=error", "homogenized-schwarz&quantity=subdomain"]) {
    await lab.open(`method=${view}`);
    await expect(page.locator(".remark")).toContainText(/iteration \d/i);
    const summary = await page.locator(".field canvas").getAttribute("aria-label");
    expect(Number(/ to ([\d.e−]+)\./.exec(summary)[1].replace("−", "-"))).toBeGreaterThan(1e-4);
  }
});

test("a measured rate stands beside the prediction for the same quantity", async ({ lab, page }) => {
  const legend = page.locator(".convergence .legend:not(.pins)");
  const rates = async () => (await legend.textContent()).match(/(?<=×)[\d.]+/g).map(Number);
  await lab.open("method=p1-m1&tol=1e-10");
  const [[measured, predicted], report] = [await rates(), await solve("method=p1-m1&tol=1e-10")];
  expect(predicted).toBeCloseTo(report.spectralRadius, 3);
  expect(Math.abs(measured - predicted)).toBeLessThan(Math.abs(report.rate - predicted) / 3);
  await lab.open("method=homogenized-schwarz");
  await expect(legend).toHaveText(/^residualerror: ×.*bound 2×/);
  const [error, bound] = await rates();
  expect(error).toBeLessThanOrEqual(bound);
});

test("no setting lingers unseen, and the words follow the scenario", async ({ lab, page }) => {
  await lab.open("method=uzawa");
  await lab.set("layout", "3x3");
  await expect(page.locator(".statement")).toContainText("−Δu + u = 1");
  await lab.set("layout", "l-shape");
  expect(await lab.scenario()).toBe("method=uzawa");

  await lab.open();
  await lab.set("domain", "unit-square");
  expect(await lab.scenario()).toContain("peak=0.5,0.5");
  await lab.open("tol=1e-8");
  await expect(page.locator(".more summary")).toContainText("1e-8");

  await lab.open("patch=none");
  const told = await page.locator(".problem, .field, .idea, .iteration, .player, .words").allInnerTexts();
  expect(told.join(" ")).not.toMatch(/patch|γ|λ/i);

  await lab.open("problem=inclusion&step=0");
  await lab.press("Equations");
  await expect(page.locator('.equation [data-term="coefficient"]').first()).toBeVisible();
  await lab.set("problem", "peak");
  await expect(page.locator('.equation [data-term="coefficient"]')).toHaveCount(0);
});

test("a link may name a quantity by the label that it once had", async ({ lab, page }) => {
  const links = {
    harmonic: { "coarse part": "coarse-part", "slowest mode": "slowest-mode", indicator: "indicator" },
    uzawa: { "torn solution": "solution", "single-domain solution": "single-domain" },
    "homogenized-schwarz": { "N₁, N₂": "cell-solutions", coefficient: "coefficient" },
    "stokes-schwarz&eps=1/2": { "w₁, w₂": "cell-flows" },
    "dg-upscaling": { ū: "coarse-part", û: "fine-part", "all three": "all-parts", basis: "basis" },
  };
  for (const [method, labels] of Object.entries(links)) {
    for (const [label, id] of Object.entries(labels)) {
      await lab.open(`method=${method}&quantity=${encodeURIComponent(label)}`);
      await expect(page.getByRole("combobox", { name: "Show" })).toHaveValue(id);
      await expect(page.locator(".notice")).toBeHidden();
    }
  }
});
