import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, PHONE, test } from "../lab.mjs";
import { python } from "../python.mjs";
import { serve } from "../server.mjs";

/** Notes every text that a canvas off the screen is given. */
function recordTexts() {
  const { fillText } = CanvasRenderingContext2D.prototype;
  globalThis.texts = [];
  CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    if (!this.canvas.isConnected) globalThis.texts.push(text);
    fillText.call(this, text, ...place);
  };
}

/** The left, right, top and bottom of the pixels of a picture that have about this colour. */
function boundsOf(path, colour) {
  const mask = `abs(np.asarray(Image.open(path).convert('RGB'), int) - ${JSON.stringify(colour)}).max(axis=2) < 14`;
  return python(`[[int(f(a)) for a in np.nonzero(${mask})[::-1] for f in (min, max)]][0]`, path);
}

test.describe("from a phone in the dark", () => {
  test.use(PHONE);

  test("a figure comes at print resolution on white, with axes, colour bar, names, title and link", async ({
    lab,
    page,
  }) => {
    const server = await serve();
    await page.addInitScript(recordTexts);
    await page.goto(`${server.origin}/index.html?method=harmonic&eta=3&theme=dark`);
    await lab.idle();
    await lab.press("Data");
    const path = await lab.save("Picture of the field: PNG");
    const [width, dots, corner] = python(
      "[[i.width, i.info['dpi'][0], i.convert('RGB').getpixel((0, 0))] for i in [Image.open(path)]][0]",
      path,
    );
    expect([width, Math.round(dots), corner]).toEqual([1920, 325, [255, 255, 255]]);
    const texts = await page.evaluate(() => globalThis.texts);
    expect(texts).toEqual(
      expect.arrayContaining(["x", "y", "−1", "3", "patch Λ", expect.stringMatching(/: solution$/)]),
    );
    const link = `${server.origin}/index.html?method=harmonic&eta=3&view=map&quantity=solution`;
    expect(texts.join("")).toContain(link);
    expect(readFileSync(await lab.save("Convergence: SVG"), "utf8")).toContain(link.replaceAll("&", "&amp;"));
    server.close();
  });
});

test("the player's steps become an animated picture, and a long run is thinned", async ({ lab, page }) => {
  await page.addInitScript(recordTexts);
  const frames = async (query) => {
    await lab.open(query);
    await lab.press("Data");
    const each =
      "[(i.seek(n), hash(i.convert('RGB').tobytes()))[1] for i in [Image.open(path)] for n in range(i.n_frames)]";
    return new Set(python(each, await lab.save("The player’s steps, animated: GIF"))).size;
  };
  expect(await frames("")).toBe(Number(await page.locator(".player input").getAttribute("max")) + 1);
  expect(await frames("method=uzawa&rho=0.02")).toBe(48);
  const steps = (await page.evaluate(() => globalThis.texts)).filter((text) => text.startsWith("Iteration"));
  expect(steps[0]).toMatch(/^Iteration 1 of \d+, first half/);
  expect(steps.at(-1)).toMatch(/^Iteration (\d+) of \1\b/);
});

for (const [name, width, landscape] of [
  ["a laptop", 1280, false],
  ["a laptop, sideways", 1280, true],
  ["a column", 700, false],
]) {
  test(`printed from ${name}, the patch lies where it does on the screen`, async ({ lab, page }, info) => {
    await page.setViewportSize({ width, height: 720 });
    await lab.open("patch=0,0.5,0.25,0.75&panels=tabs,story,field,convergence,controls,results,player");
    const [screen, paper, pdf] = ["screen.png", "paper", "page.pdf"].map((file) => info.outputPath(file));
    await page.screenshot({ path: screen });
    await page.pdf({
      path: pdf,
      format: "A4",
      landscape,
      margin: { left: "1cm", right: "1cm", top: "1cm", bottom: "1cm" },
    });
    expect(readFileSync(pdf, "latin1").match(/\/Type \/Page\b/g)).toHaveLength(1);
    execFileSync(process.env.PDFTOPPM, ["-png", "-singlefile", "-r", "200", pdf, paper]);
    // The patch's outline belongs to the page, and the rim's purple to the canvas.
    const place = (path) => {
      const [patch, map] = [boundsOf(path, [255, 122, 26]), boundsOf(path, [68, 1, 84])];
      return patch.map((side, i) => (side - map[i < 2 ? 0 : 2]) / (map[3] - map[2]));
    };
    const [seen, printed] = [place(screen), place(`${paper}.png`)];
    for (const [i, side] of seen.entries()) expect(Math.abs(printed[i] - side)).toBeLessThan(0.015);
    expect(await lab.scenario()).toContain("patch=0,0.5");
  });
}

test("a dark page prints its charts on their dark ground", async ({ lab, page }, info) => {
  await lab.open("theme=dark");
  await lab.set("ratio", "2");
  await lab.idle();
  const [paper, pdf] = ["paper", "page.pdf"].map((file) => info.outputPath(file));
  await page.pdf({ path: pdf, format: "A4", landscape: true });
  execFileSync(process.env.PDFTOPPM, ["-png", "-singlefile", "-r", "60", pdf, paper]);
  const upperHalf = "np.array_split(np.asarray(Image.open(path).convert('L')), 2)[0]";
  expect(python(`float((${upperHalf} > 245).mean())`, `${paper}.png`)).toBeLessThan(0.02);
});
