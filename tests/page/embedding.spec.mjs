import { expect, expectShown, Lab, solve, test } from "./lab.mjs";
import { serve } from "./server.mjs";

// Two ports are two origins: the course's, and that of the server with dist/.
let course;
let files;
let script;
test.beforeAll(async () => {
  [course, files] = await Promise.all([serve(), serve()]);
  script = `<script type="module" src="${files.origin}/patchlab.js"></script>`;
});
test.afterAll(() => [course, files].map((server) => server.close()));

const MOVED = "method=p3-m1&patch=0,0.5,-0.25,0.25";

async function dragRight(lab) {
  await lab.idle();
  await lab.drag([0.15, 0.15], [0.4, 0.15]);
  await expect(lab.root).toHaveAttribute("data-scenario", MOVED);
}

test("the module loads from another origin, into a page with hostile styles", async ({ lab, page }) => {
  const styles =
    "<style>* { color: red; font-size: 40px; letter-spacing: 9px } button, canvas { display: none }</style>";
  await page.goto(course.page(`${styles}<input autofocus>${script}<patch-lab></patch-lab>`));
  await lab.idle();
  await expect(page.locator("input[autofocus]")).toBeFocused();
  await expect(page.locator(".finding")).toHaveCSS("font-size", "14px");
  await expect(page.locator(".outcome")).toHaveCSS("letter-spacing", "normal");
  await dragRight(lab);
  expect(page.workers()).toHaveLength(1);
});

test("attributes choose the scenario, the panels, the locks and the theme", async ({ lab, page }) => {
  const attributes =
    'method="harmonic" H="1/16" maxIterations="50" panels="field controls" lock="eps patch" theme="dark"';
  await page.goto(course.page(`${script}<patch-lab scenario="eta=3" ${attributes}></patch-lab>`));
  const scenario = "method=harmonic&H=1/16&eta=3&maxIterations=50";
  expect(await lab.scenario()).toBe(scenario);
  for (const part of [".header", ".middle", ".player", ".results"]) await expect(page.locator(part)).toBeHidden();
  await expect(page.locator("#key-eps")).toBeDisabled();
  await expect(lab.root).toHaveCSS("background-color", "rgb(17, 21, 27)");
  await lab.drag([0.15, 0.15], [0.4, 0.15]);
  expect(await lab.scenario()).toBe(scenario);

  await page.locator("patch-lab").evaluate((host) => {
    host.setAttribute("panels", "results");
    host.setAttribute("ratio", "2");
  });
  await expect(lab.root).toHaveAttribute("data-scenario", scenario.replace("&eta", "&ratio=2&eta"));
  expectShown(await lab.number("h1"), (await solve(`${scenario}&ratio=2`)).errors.exact.h1);
});

test("the host reads, sets and hears", async ({ lab, page }) => {
  await page.goto(course.page(`${script}<patch-lab></patch-lab>`));
  await lab.idle();
  const heard = await page.locator("patch-lab").evaluate(async (host) => {
    const next = (type) =>
      new Promise((resolve) => host.addEventListener(type, (event) => resolve(event.detail), { once: true }));
    const events = Promise.all([next("scenariochange"), next("result")]);
    host.scenario = { method: "uzawa", h: "1/4" };
    const [changed, { iterations }] = await events;
    const refusal = await host.set("rho", -1).catch((error) => error.message);
    await host.set("h", "1/16");
    await host.undo();
    await host.seek(0);
    return { changed, iterations, refusal, energy: (await host.report()).energy };
  });
  expect(heard).toMatchObject({
    changed: "method=uzawa&h=1/4",
    iterations: 17,
    refusal: expect.stringContaining("rho:"),
  });
  expect(heard.energy).toBeCloseTo(0.1891, 4);
  await expect(page.locator(".step")).toContainText("Iteration 1 of 17");
});

test("an element idles off screen, and frees its worker when it is removed", async ({ lab, page }) => {
  await page.goto(
    course.page(
      `${script}<patch-lab></patch-lab><div style="height: 3000px"></div><patch-lab method="uzawa"></patch-lab>`,
    ),
  );
  const [first, second] = [0, 1].map((i) => new Lab(lab.page, page.locator("patch-lab").nth(i)));
  await first.idle();
  await expect(second.root).toBeAttached();
  expect([page.workers().length, await second.root.getAttribute("data-scenario")]).toEqual([1, null]);
  await second.root.scrollIntoViewIfNeeded();
  expect([await second.scenario(), await first.scenario(), page.workers().length]).toEqual([
    "method=uzawa",
    "method=p3-m1",
    2,
  ]);
  await page.evaluate(() => document.body.replaceChildren());
  await expect.poll(() => page.workers().length).toBe(0);
});

test.describe("at pixel ratio 2", () => {
  test.use({ deviceScaleFactor: 2 });

  test("dragging is true inside a box that CSS has scaled, and the canvas has its pixels", async ({ lab, page }) => {
    const box = "width: 900px; transform: translate(40px, 20px) scale(1.3); transform-origin: 0 0";
    await page.goto(course.page(`${script}<div style="${box}"><patch-lab panels="field"></patch-lab></div>`));
    await dragRight(lab);
    const sharpness = () =>
      page.locator(".field canvas").evaluate((canvas) => canvas.width / canvas.getBoundingClientRect().width);
    await expect.poll(sharpness).toBeCloseTo(2, 2);
  });
});

test("a sandboxed frame of another origin works, ends a drag released outside it, and offers text to copy", async ({
  lab,
  page,
}) => {
  const frame = `<iframe sandbox="allow-scripts" src="${files.origin}/index.html" width="1100" height="680"></iframe>`;
  await page.goto(course.page(`<input autofocus>${frame}`));
  const inner = new Lab(lab.page, page.frameLocator("iframe"));
  await inner.idle();
  await expect(page.locator("input")).toBeFocused();
  await dragRight(inner);
  await inner.drag([0.4, 0.15], [0.6, 0.15], { release: false });
  await page.mouse.move(1270, 400);
  await page.mouse.up();
  const released = await inner.scenario();
  await page.mouse.move(...(await inner.at(-0.5, -0.5)), { steps: 4 });
  expect(await inner.scenario()).toBe(released);

  await inner.press("Data", "History: CSV");
  await expect(inner.scope.locator(".outbox textarea")).toHaveValue(/^iteration,residual,criterion\n0,/);
});

test("a long drag stays under Safari's limit on changes of address", async ({ lab, page }) => {
  await page.addInitScript(() => {
    const replace = history.replaceState.bind(history);
    globalThis.times = [];
    history.replaceState = (...args) => replace(...args) ?? globalThis.times.push(performance.now());
  });
  await lab.open("method=harmonic");
  for (const y of [0.3, -0.3, 0.3, -0.3]) await lab.drag([0, 0], [0, y / 30]);
  await lab.drag([-0.15, -0.15], [0.3, 0.3]);
  await expect(page).toHaveURL(/patch=/);
  const times = await page.evaluate(() => globalThis.times);
  for (const [i, time] of times.slice(1).entries()) expect(time - times[i]).toBeGreaterThan(30_000 / 100);
});

test("messages are obeyed from the parent alone, and only from the origin that is named", async ({ lab, page }) => {
  const frame = (id, query) => `<iframe id="${id}" src="${files.origin}/index.html?panels=results&${query}"></iframe>`;
  const sibling = `<iframe id="sibling" src="${course.page("")}"></iframe>`;
  await page.goto(
    course.page(frame("open", `origin=${course.origin}`) + frame("closed", `origin=${files.origin}`) + sibling),
  );
  const [open, closed] = ["#open", "#closed"].map((id) => new Lab(lab.page, page.frameLocator(id)));
  await Promise.all([open.idle(), closed.idle()]);
  await page
    .frames()[3]
    .evaluate(() => parent.frames[0].postMessage({ patchlab: 1, call: "set", args: ["eta", 7] }, "*"));
  const replies = await page.evaluate(async () => {
    const messages = [];
    addEventListener("message", ({ data }) => messages.push(data));
    frames[1].postMessage({ patchlab: 1, id: "closed", call: "set", args: ["eta", 7] }, "*");
    const calls = [["set", "ratio", 2], ["set", "eps", "x"], ["remove"], ["report"]];
    for (const [id, [call, ...args]] of calls.entries()) frames[0].postMessage({ patchlab: 1, id, call, args }, "*");
    while (!messages.some(({ id }) => id === 3)) await new Promise((resolve) => setTimeout(resolve, 20));
    return messages;
  });
  const reply = (id) => replies.find((message) => message.id === id);
  expect([reply(1).error, reply(2).error]).toEqual([
    expect.stringContaining("eps:"),
    expect.stringContaining("no such call"),
  ]);
  expect([reply(3).result.scenario, reply("closed")]).toEqual(["method=p3-m1&ratio=2", undefined]);
  expect(replies).toContainEqual({ patchlab: 1, event: "scenariochange", detail: "method=p3-m1&ratio=2" });
  expect(await closed.scenario()).toBe("method=p3-m1");
});

test("under a policy that forbids workers and inline styles, the page's thread solves", async ({ lab, page }) => {
  const policy = `default-src 'none'; script-src ${files.origin} 'wasm-unsafe-eval'; worker-src 'none'`;
  await page.goto(course.page(`${script}<patch-lab></patch-lab>`, { "content-security-policy": policy }));
  await dragRight(lab);
  expect(page.workers()).toHaveLength(0);
});

test("under a policy that forbids WebAssembly, the element says why", async ({ page }) => {
  await page.goto(
    course.page(`${script}<patch-lab></patch-lab>`, { "content-security-policy": `script-src ${files.origin}` }),
  );
  await expect(page.getByRole("alert")).toContainText("'wasm-unsafe-eval' in script-src");
});

test("the sample course page works", async ({ lab, page }) => {
  await page.goto(`${files.origin}/samples/course.html`);
  const placing = new Lab(lab.page, page.locator("#placing"));
  await placing.root.scrollIntoViewIfNeeded();
  await placing.idle();
  await placing.drag([-0.15, -0.15], [0.35, 0.225]);
  const { errors } = await solve("peak=0.5,0.375&patch=0.25,0.75,0.125,0.625");
  await expect(page.locator("#error")).toHaveText(`${(100 * errors.exact.h1).toFixed(1)}%`);
  await page.locator("#tear").scrollIntoViewIfNeeded();
  await expect(page.locator("#tear .step")).toContainText("Iteration 1 of 17, first");
  await page.locator("#play").click();
  await expect(page.locator("#tear .step")).toContainText("Iteration 2");
  await page.locator("iframe").scrollIntoViewIfNeeded();
  await expect(page.frameLocator("iframe").locator(".lesson h2")).toHaveText("A tiny shift");
});

test("in the sample slides, the arrows move the patch and the clicker turns the page", async ({ lab, page }) => {
  await page.goto(`${files.origin}/samples/slides.html`);
  const first = new Lab(lab.page, page.locator("patch-lab").first());
  await dragRight(first);
  await page.keyboard.press("ArrowRight");
  expect(await first.scenario()).toBe("method=p3-m1&patch=0.125,0.625,-0.25,0.25");
  await page.keyboard.press("PageDown");
  await expect(page.locator("section.present .step")).toContainText("Iteration 1 of 17");
});

test("Share gives a link, snippets and an offline copy that all open the scenario", async ({ lab, page }, info) => {
  const scenario = "method=harmonic&eta=3";
  await page.goto(`${files.origin}/index.html?${scenario}&view=slice`);
  await lab.press("Share");
  await page.getByLabel("keep the view").check();
  const text = (name) => page.getByRole("textbox", { name, exact: true }).inputValue();
  const [link, frame, snippet] = [await text("Link"), await text("Iframe"), await text("Element")];
  expect(link).toBe(`${files.origin}/index.html?${scenario}&view=slice&quantity=solution`);
  const qr = await page
    .locator(".qr")
    .evaluate((c) => [c.width, [...c.getContext("2d").getImageData(0, 0, c.width, c.width).data]]);
  expect((await import("jsqr")).default(Uint8ClampedArray.from(qr[1]), qr[0], qr[0]).data).toBe(link);

  await page.goto(course.page(frame));
  expect(await new Lab(page, page.frameLocator("iframe")).scenario()).toBe(scenario);
  // A copy can be saved from the page, from the element, and from a copy of either.
  for (const [i, address] of [link, course.page(snippet)].entries()) {
    await page.goto(address);
    for (const generation of [0, 1]) {
      expect(await lab.scenario()).toBe(scenario);
      await lab.press("Share");
      const [download] = await Promise.all([page.waitForEvent("download"), lab.button("Save an offline copy").click()]);
      await download.saveAs(info.outputPath(`copy-${i}-${generation}.html`));
      await page.goto(`file://${info.outputPath(`copy-${i}-${generation}.html`)}`);
    }
    expect(await lab.scenario()).toBe(scenario);
  }
});

test("a lock on a key that no method has is refused", async ({ lab, page }) => {
  await lab.open("lock=H,rho,method");
  await expect(page.locator(".notice")).toBeHidden();
  await lab.open("lock=ratio,refinement");
  await expect(page.locator(".notice")).toContainText("lock: “refinement” is not known");
  await expect(page.locator("#key-ratio")).toBeDisabled();
});
