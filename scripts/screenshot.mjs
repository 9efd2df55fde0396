// Takes the README's picture of the built page.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";
import { root } from "./shell.mjs";
import { ensureChromium, QUIET } from "./toolchain.mjs";

const browser = await chromium.launch({ executablePath: ensureChromium(), args: QUIET });
const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, deviceScaleFactor: 1.5 });
await page.goto(pathToFileURL(join(root, "dist/index.html")).href);
await page.locator('.lab[aria-busy="false"][data-scenario]').waitFor();
await page.screenshot({ path: join(root, "docs/screenshot.png") });
await browser.close();
