import { expect, PAGE, test } from "./lab.mjs";

test("a bad value gets a message at its control, and the picture stays", async ({ lab, page }) => {
  await lab.open();
  const picture = await lab.image();
  const cases = [
    ["eps", "<b>wide</b>", "“<b>wide</b>” is not a number; use a number from 0.01 to 2."],
    ["H", "0.3", "such as 2/7"],
    ["ratio", "1000", "use at most 1,200,000"],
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

test("a number that cannot be trusted is doubted, with a way out", async ({ lab, page }) => {
  const warnings = page.locator(".warnings");
  await lab.open("a=1%2B99 step(0.1-r)");
  await expect(warnings).toContainText("does not solve the problem");
  await expect(page.locator(".finding")).not.toContainText("%");
  await lab.press("Give the load f = 1 instead");
  await expect(warnings).toHaveText(/^The coefficient a is not resolved.*on grid lines\.$/);

  await lab.open("method=homogenized-schwarz&medium=laminate&contrast=1000");
  await expect(warnings).toContainText("too large");
  await lab.press("Use the Galerkin coarse matrix");
  await expect(warnings).toBeHidden();
  await lab.set("medium", "checkerboard");
  await expect(warnings).toContainText("the exact value is 31.6");
  await expect(page.locator('[data-name="tensor-exact"]')).toContainText("31.62");

  await lab.set("tol", "1e-30");
  await expect(page.locator(".outcome")).toContainText("At round-off");
});

test("heavy work can be cancelled or overtaken", async ({ lab, page }) => {
  const startHeavyWork = async () => {
    await lab.set("ratio", "120");
    await lab.button("Run it").click();
  };
  await lab.open("eta=5&solver=cg");
  await startHeavyWork();
  await page.locator(".progress").getByRole("button", { name: "Cancel" }).click();
  expect(await lab.scenario()).toBe("method=p3-m1&eta=5&solver=cg");
  await expect(page.locator("#key-ratio")).toHaveValue("4");
  await startHeavyWork();
  await lab.set("ratio", "2");
  expect(await lab.scenario()).toBe("method=p3-m1&ratio=2&eta=5&solver=cg");
});

test("a link to a heavy scenario asks before it runs, however few its unknowns", async ({ lab, page }) => {
  await page.goto(`${PAGE}?method=patch&cells=2,4096&H=1/200&patch=-1,1,-1,1`);
  await expect(page.locator(".notice")).toContainText(/may take up to .* GB of memory/);
  expect(page.workers()).toHaveLength(0);
  await lab.press("Not now");
  expect(await lab.scenario()).toBe("method=patch");
  await lab.button("Undo").click();
  await expect(page.locator("#key-cells")).toHaveValue("2,4096");
  await page.goto(`${PAGE}?H=1/352&ratio=4`);
  await lab.button("Run it").click();
  await expect(page.locator(".outcome")).toContainText("Converged");
});

test("an edit that makes a scenario heavy asks too, and a no takes the edit back", async ({ lab, page }) => {
  await lab.open("method=lod&medium=random&eps=1/32&H=1/16&ratio=4");
  const before = await lab.scenario();
  await lab.set("layers", "6");
  await expect(page.locator(".notice")).toContainText("The setting that adds most to that is");
  await expect(page.locator(".finding")).toBeEmpty();
  await lab.press("Not now");
  expect(await lab.scenario()).toBe(before);
  await expect(page.locator("#key-layers")).toHaveValue("1");
});

test("after a crash the page keeps the scenario, and starts it again only when asked", async ({ lab, page }) => {
  await lab.open("method=harmonic&eta=3");
  const [worker, picture] = [page.workers()[0], await lab.image()];
  await worker.evaluate(() => setTimeout(() => JSON.parse("broken")));
  await expect(page.locator(".notice")).toContainText("Starting this scenario again may crash");
  // A change of the view must not start it either.
  await page.setViewportSize({ width: 1100, height: 700 });
  await page.setViewportSize({ width: 1280, height: 720 });
  await lab.idle();
  await expect.poll(() => page.workers().length).toBe(0);
  await lab.press("Run it");
  expect([await lab.scenario(), await lab.image()]).toEqual(["method=harmonic&eta=3", picture]);
});

test("a map whose axes were kept through a drag looks like one that is painted afresh", async ({ lab }) => {
  await lab.open("method=harmonic&quantity=error");
  await lab.drag([0.15, 0.15], [0.4, 0.3]);
  const [scenario, dragged] = [await lab.scenario(), await lab.image()];
  await lab.open(`${scenario}&quantity=error`);
  expect(await lab.image()).toBe(dragged);
});

test("memory levels off over 2,000 random changes across all tabs", async ({ lab, page }) => {
  test.setTimeout(600_000);
  await lab.open();
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Performance.enable");
  const marks = [];
  for (let round = 0; round < 4; round++) {
    await page.locator("patch-lab").evaluate(async (host, seed) => {
      let state = seed + 1;
      const pick = (...choices) => {
        state = (state * 48271) % 2147483647;
        return choices[state % choices.length];
      };
      const patches = () =>
        `method=${pick("p3-m1", "p2-m2", "harmonic", "patch-cg")}&H=1/${pick(4, 8)}&ratio=${pick(1, 2, 3)}&` +
        pick("eps=0.3", "problem=corner", "f=1+x&neumann=top", "patch=0,0.5,0,0.75&mesh=conforming");
      const nested = () => `method=harmonic&H=1/4&ratio=2&patch=-0.5,0.5,-0.5,0.5;0,0.25,0,0.25&angle=0;${pick(0, 20)}`;
      const subdomains = () =>
        `h=1/${pick(8, 16)}&method=` +
        pick("alternating-schwarz", "neumann-neumann", "additive-schwarz&layout=2x2&coarse=geneo", "feti-dp");
      const preconditioned = () =>
        `h=1/${pick(8, 16)}&${pick("a=1", "a=exp(x*y)", "reaction=x", "neumann=top&table=2x1:1,9")}&method=` +
        pick(
          `multigrid&cycle=${pick("v", "w", "full")}&smoother=${pick("jacobi", "gauss-seidel", "red-black")}`,
          `own&preconditioner=${pick("two-level", "v-cycle", "jacobi")}`,
          "bddc&layout=auto",
          `wave-schwarz&k=${pick(3, 7)}&layout=${pick("2x1", "2x2")}&excitation=${pick("source", "plane")}`,
        );
      const others = () =>
        pick(
          `method=uzawa&h=1/${pick(4, 8)}`,
          `method=homogenized-schwarz&eps=1/${pick(2, 3, 4)}`,
          "method=stokes-schwarz&eps=1/2&ratio=8",
          `method=dg-upscaling&k=${pick(1, 2)}`,
          `method=${pick("msfem", "lod")}&medium=${pick("paper", "random")}&eps=1/4&ratio=4&H=1/4`,
        );
      for (let i = 0; i < 500; i++) {
        const result = new Promise((resolve) => host.addEventListener("result", resolve, { once: true }));
        host.scenario = `${pick(patches, nested, subdomains, preconditioned, others, others)()}&maxIterations=${100 + i}`;
        await result;
      }
      host.scenario = "";
    }, round);
    await lab.idle();
    await devtools.send("HeapProfiler.collectGarbage");
    const metrics = Object.fromEntries(
      (await devtools.send("Performance.getMetrics")).metrics.map(({ name, value }) => [name, value]),
    );
    marks.push({
      solver: Number(await lab.root.getAttribute("data-memory")),
      heap: metrics.JSHeapUsedSize,
      nodes: metrics.Nodes,
    });
  }
  for (const kind of ["solver", "heap", "nodes"]) expect(marks[3][kind], kind).toBeLessThan(1.15 * marks[1][kind]);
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
