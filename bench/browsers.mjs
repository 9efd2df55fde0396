// The wait for the first result in the other browsers.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../scripts/shell.mjs";
import { browsers, launch, until } from "../scripts/webdriver.mjs";
import { markPictures, quantile } from "./page.mjs";

const ROUNDS = 5;

/**
 * Milliseconds from navigation to the first picture, in a browser that has just started.
 * @param {import("../scripts/webdriver.mjs").Recipe} recipe
 * @returns {Promise<number>}
 */
async function firstPicture(recipe) {
  const folder = mkdtempSync(join(tmpdir(), "patchlab-"));
  const [page, html] = [join(folder, "index.html"), readFileSync(join(root, "dist/index.html"), "utf8")];
  writeFileSync(
    page,
    html.replace("<body>", () => `<body><script>(${markPictures})()</script>`),
  );
  const browser = await launch(recipe, folder);
  try {
    // The browser's own start is no part of the wait.
    await new Promise((resolve) => setTimeout(resolve, 3000));
    await browser.call("url", { url: pathToFileURL(page).href });
    return await until(() => browser.run(() => performance.getEntriesByName("picture")[0]?.startTime), "a picture");
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

export async function otherBrowsers() {
  const entrants = [...browsers()].map(([name, recipe]) => ({ name, recipe, times: /** @type {number[]} */ ([]) }));
  for (let round = 0; round < ROUNDS; round++)
    for (const { recipe, times } of entrants) times.push(await firstPicture(recipe));
  return [
    ["From navigation to the first picture", `median of ${ROUNDS}, ms`, "slowest"],
    ...entrants.map(({ name, times }) => [name, quantile(times, 0.5), quantile(times, 1)]),
  ];
}
