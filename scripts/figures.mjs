// Takes the manual's pictures of the built page: each figure from its query, and the first screen for the README.
// With arguments, it takes only the pictures whose paths contain one of them.

import { mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";
import { figuresIn, readManual, withPanels } from "./manual/pages.mjs";
import { root, run } from "./shell.mjs";
import { ensureHeadlessChromium, ensureProgram, QUIET } from "./toolchain.mjs";

/** @import { Browser, BrowserContextOptions } from "@playwright/test" */
/** @typedef {{ path: string, query: string, screen: BrowserContextOptions, style?: string }} Picture */

/** This is the narrowest page that shows the field and both charts. */
const FIGURE = { viewport: { width: 1000, height: 600 } };
const WHOLE = { viewport: { width: 1280, height: 720 }, deviceScaleFactor: 1.5 };

/** A picture cannot be dragged, so it does not ask for that. */
const WITHOUT_HINTS = ".hint { visibility: hidden }";

/** @returns {Picture[]} */
function pictures() {
  /** @type {Map<string, string>} */
  const queries = new Map();
  for (const { path, query } of readManual().flatMap(figuresIn)) {
    if ((queries.get(path) ?? query) !== query) throw new Error(`Two figures with different queries are both ${path}.`);
    queries.set(path, query);
  }
  const figures = [...queries].map(([path, query]) => {
    return { path, query: withPanels(query, "field,traces,convergence"), screen: FIGURE, style: WITHOUT_HINTS };
  });
  return [{ path: join("docs", "screenshot.png"), query: "", screen: WHOLE }, ...figures];
}

/**
 * @param {Browser} browser
 * @param {Picture} picture
 */
async function take(browser, { path, query, screen, style }) {
  const page = await browser.newPage({ ...screen, reducedMotion: "reduce" });
  page.setDefaultTimeout(180_000);
  await page.goto(`${pathToFileURL(join(root, "dist/index.html"))}?${query}`);
  const notice = page.locator(".notice:not(.news):visible");
  await page.locator('.lab[aria-busy="false"][data-scenario]').or(notice).first().waitFor();
  // A study starts a moment after the run has ended.
  await page.waitForTimeout(500);
  await page.locator("progress:visible").first().waitFor({ state: "detached" });
  await page.waitForTimeout(500);
  if (await notice.count()) throw new Error(`The page objects to the query of ${path}: ${await notice.innerText()}`);
  await page.screenshot({ path: join(root, path), style });
  await page.close();
}

const [all, wanted] = [pictures(), process.argv.slice(2)];
const pngquant = ensureProgram("PNGQUANT", ["pngquant"], ["pngquant"]);
mkdirSync(join(root, "docs/figures"), { recursive: true });
for (const file of readdirSync(join(root, "docs/figures"))) {
  const isUsed = all.some(({ path }) => path === join("docs/figures", file));
  if (!isUsed && file.endsWith(".png")) rmSync(join(root, "docs/figures", file));
}
const browser = await chromium.launch({ executablePath: ensureHeadlessChromium(), args: QUIET });
try {
  for (const picture of all.filter(({ path }) => wanted.length === 0 || wanted.some((part) => path.includes(part)))) {
    await take(browser, picture);
    // A palette of 128 colours without dithering makes the file several times smaller.
    run(pngquant, ["--force", "--strip", "--nofs", "--speed=1", "--output", picture.path, "128", picture.path]);
    console.log(`${picture.path}: ${Math.round(statSync(join(root, picture.path)).size / 1000)} kB`);
  }
} finally {
  await browser.close();
}
