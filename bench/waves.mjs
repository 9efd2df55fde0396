// Waves: a dragged source, the wave in motion, and a short wave on a fine grid.

import { drag, IDLE, open, quantile } from "./page.mjs";
import { inWasm, round } from "./timing.mjs";

const DEFAULT = "method=wave-schwarz";
const SHORT_WAVE = `${DEFAULT}&k=80&h=1/256`;

/** @param {import("@playwright/test").Browser} browser */
export async function waves(browser) {
  const page = await open(browser, DEFAULT);
  const { times, pace } = await drag(page, 7, 140, ".peak");
  await page.locator(IDLE).waitFor();
  await page.getByRole("button", { name: "Move the wave" }).click();
  const moving = await page.evaluate(async () => {
    performance.clearMarks();
    await new Promise((resolve) => setTimeout(resolve, 2000));
    return performance.getEntriesByName("picture").length / 2;
  });
  await page.close();

  const large = await open(browser, SHORT_WAVE);
  const question = large.getByRole("button", { name: "Run it" });
  await question.or(large.locator('.lab[aria-busy="true"]')).first().waitFor();
  if (await question.isVisible()) await question.click();
  await large.locator('.outcome[data-outcome="converged"]').waitFor();
  const onPage = await large.evaluate(() => performance.now());
  await large.close();
  const { time, memory } = await inWasm(browser, SHORT_WAVE, 0);
  return [
    ["Waves", "measured", "target"],
    ["Dragging the source: pictures a second", Math.round(pace), 30],
    ["Dragging the source: median and 95%, ms", `${quantile(times, 0.5)}, ${quantile(times, 0.95)}`, ""],
    ["The wave in motion: pictures a second", Math.round(moving), ""],
    ["k = 80 and h = 1/256: from navigation to the converged picture, s", round(onPage / 1000), 5],
    ["k = 80 and h = 1/256: the first `solve`, s and MB", `${round(time / 1000)}, ${round(memory / 1e6)}`, ""],
  ];
}
