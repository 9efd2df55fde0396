// Whether the page keeps its promise: nothing that starts without a question takes more than about 10 s or 500 MB.

import { IDLE, open, quantile } from "./page.mjs";
import { concentric, sample } from "./sample.mjs";

/** @typedef {import("@playwright/test").Browser} Browser */
/** @typedef {{ query: string, seconds: number, megabytes: number }} Measured */

const [MOST_SECONDS, MOST_MEGABYTES] = [10, 500];
const [COUNT, SEED] = [Number(process.env.COSTS_COUNT ?? 200), Number(process.env.COSTS_SEED ?? 1)];

/** Scenarios with few unknowns for their cost. */
const DECEPTIVE = {
  "16 nested patches, each 0.8 of the last, `cells=16`": `method=patch&cells=16&patch=${concentric(16, 0.8)}`,
  "16 nested patches, each 0.98 of the last, `cells=110`": `method=patch&cells=110&patch=${concentric(16, 0.98)}`,
  "Slivers of 2 × 4096 cells over `H=1/200`": "method=patch&cells=2,4096&H=1/200&patch=-1,1,-1,1",
  "LOD with three layers and `solver=cg`": "method=lod&medium=random&eps=1/32&H=1/32&layers=3&solver=cg",
  "GenEO on four boxes at `h=1/256`": "method=additive-schwarz&h=1/256&layout=2x2&coarse=geneo&threshold=0.9&overlap=1",
};

/**
 * Gives a scenario to a page that is at rest, and waits for its picture, its errors and its verdict.
 * @param {Browser} browser
 * @param {string} query
 * @returns {Promise<Measured | "asks" | "refused">}
 */
async function measure(browser, query) {
  const page = await open(browser, "");
  try {
    await page.locator(IDLE).waitFor();
    const start = performance.now();
    const isAccepted = await page.locator("patch-lab").evaluate((host, scenario) => {
      let isFaulty = false;
      host.addEventListener("fault", () => (isFaulty = true), { once: true });
      Reflect.set(host, "scenario", scenario);
      return new Promise((resolve) => setTimeout(() => resolve(!isFaulty), 50));
    }, query);
    if (!isAccepted) return "refused";
    if (await page.getByRole("button", { name: "Run it" }).isVisible()) return "asks";
    await page.locator(IDLE).waitFor();
    const seconds = (performance.now() - start) / 1000;
    // The solver's memory never shrinks, and is reported with the next picture.
    await page.locator("patch-lab").evaluate((host) => Reflect.set(host, "scenario", "H=1/4"));
    const memory = await page.locator(`${IDLE}[data-scenario$="H=1/4"]`).getAttribute("data-memory");
    return { query, seconds, megabytes: Number(memory) / 1e6 };
  } finally {
    await page.close();
  }
}

/** @param {Browser} browser */
export async function costs(browser) {
  /** @type {(string | number)[][]} */
  const rows = [["On the page, to the end of the verdict", "seconds", "solver's MB"]];
  /** @param {string} name @param {Awaited<ReturnType<typeof measure>>} result */
  const add = (name, result) =>
    rows.push(
      typeof result === "string" ? [name, result, ""] : [name, result.seconds.toFixed(1), Math.round(result.megabytes)],
    );
  for (const [name, query] of Object.entries(DECEPTIVE)) add(name, await measure(browser, query));

  /** @type {Awaited<ReturnType<typeof measure>>[]} */
  const results = [];
  for (const query of sample(COUNT, SEED)) results.push(await measure(browser, query));
  const unasked = results.filter((result) => typeof result !== "string");
  const [asks, refused] = ["asks", "refused"].map((kind) => results.filter((result) => result === kind).length);
  rows.push([
    `Of ${COUNT} seeded scenarios, ${refused} are refused, ${asks} ask, and ${unasked.length} start at once`,
    "",
    "",
  ]);
  const [times, memories] = [unasked.map(({ seconds }) => seconds), unasked.map(({ megabytes }) => megabytes)];
  rows.push(["The median of those", quantile(times, 0.5), Math.round(quantile(memories, 0.5))]);
  rows.push(["The most", quantile(times, 1), Math.round(quantile(memories, 1))]);
  for (const result of unasked.filter(
    ({ seconds, megabytes }) => seconds > MOST_SECONDS || megabytes > MOST_MEGABYTES,
  )) {
    add(`**Over the limit:** \`${result.query}\``, result);
    process.exitCode = 1;
  }
  return rows;
}
