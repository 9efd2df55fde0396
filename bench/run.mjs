// `npm run bench`: all measurements in one run, printed as Markdown. `npm run bench -- peers` runs one part.

import { cpus, totalmem } from "node:os";
import { chromium } from "@playwright/test";
import { ensureChromium, QUIET } from "../scripts/toolchain.mjs";
import { otherBrowsers } from "./browsers.mjs";
import { costs } from "./costs.mjs";
import { counts } from "./counts.mjs";
import { bases, scaling } from "./growth.mjs";
import { dragging, largest, opening } from "./page.mjs";
import { partitions } from "./partitions.mjs";
import { againstPeers, limits } from "./peers.mjs";
import { reading } from "./readers.mjs";
import { rock } from "./rock.mjs";
import { varying } from "./varying.mjs";
import { waves } from "./waves.mjs";
import { editing, typedAgainstBuiltIn } from "./workbench.mjs";

/** @type {Record<string, (browser: import("@playwright/test").Browser) => Promise<(string | number)[][]>>} */
const parts = {
  peers: againstPeers,
  limits,
  varying,
  scaling,
  bases,
  partitions,
  rock,
  typed: typedAgainstBuiltIn,
  editing,
  opening,
  browsers: otherBrowsers,
  dragging,
  waves,
  largest,
  costs,
  counts,
  reading,
};

/** @param {string[]} names */
export async function bench(names) {
  const browser = await chromium.launch({ executablePath: ensureChromium(), args: QUIET });
  console.log(
    `\n${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Chromium ${browser.version()}`,
  );
  try {
    for (const name of names.length > 0 ? names : Object.keys(parts)) {
      const part = parts[name];
      if (!part) throw new Error(`There is no part called ${name}. Use ${Object.keys(parts).join(", ")}.`);
      const [head = [], ...rows] = await part(browser);
      const lines = [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`);
      console.log(`\n${name}\n\n${lines.join("\n")}`);
    }
  } finally {
    await browser.close();
  }
}
