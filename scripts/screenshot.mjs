// Takes the README's picture of the built page.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";
import { root } from "./shell.mjs";
import { ensureChromium, QUIET } from "./toolchain.mjs";

const browser = await chromium.launch({ executablePath: ensureChromium(), args: QUIET });
const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, deviceScaleFactor: 1.5 });
const idle = page.locator('.lab[aria-busy="false"][data-scenario]');
await page.goto(pathToFileURL(join(root, "dist/index.html")).href);
await idle.waitFor();
// An early step, where the fluxes still differ.
await page.getByRole("slider", { name: "Half step" }).fill("3");
await page.getByRole("slider", { name: "Half step" }).blur();
await idle.waitFor();
await page.screenshot({ path: join(root, "docs/screenshot.png") });
await browser.close();
