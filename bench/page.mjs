// What a user of the built page waits for.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { root } from "../scripts/shell.mjs";

/** @typedef {import("@playwright/test").Browser} Browser */

const METHODS = [
  "p1-m1",
  "p2-m1",
  "p3-m1",
  "p1-m2",
  "p2-m2",
  "p3-m2",
  "patch",
  "patch-sor",
  "patch-cg",
  "harmonic",
  "harmonic-cg",
];
const TWO_SUBDOMAINS = [
  "alternating-schwarz",
  "parallel-schwarz",
  "optimized-schwarz",
  "dirichlet-neumann",
  "neumann-neumann",
];
const CENTRES = [
  "additive-schwarz&layout=centres",
  "additive-schwarz&layout=centres&quantity=subdomains",
  "additive-schwarz&layout=centres&view=matrix",
  "bddc&layout=centres&quantity=subdomains",
];
const LARGEST = [
  "method=homogenized-schwarz&eps=1/32&ratio=32",
  ...[
    "additive-schwarz",
    "additive-schwarz&coarse=geneo",
    "restricted-schwarz&krylov=gmres",
    "multiplicative-schwarz&krylov=gmres",
    "bddc",
    "feti-dp",
    "bddc&a=1%2Bx^2%2By",
  ].map((method) => `method=${method}&layout=16x16&h=1/512`),
];
export const IDLE = '.lab[aria-busy="false"][data-scenario]';

/** Runs before the page does. A picture is an image put on the field's canvas. */
export function markPictures() {
  const put = CanvasRenderingContext2D.prototype.putImageData;
  /** @param {unknown[]} args */
  CanvasRenderingContext2D.prototype.putImageData = function (...args) {
    if (!this.canvas.closest(".matrix")) performance.mark("picture");
    Reflect.apply(put, this, args);
  };
}

/**
 * @param {Browser} browser
 * @param {string} query
 */
export async function open(browser, query, file = join(root, "dist/index.html")) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(600_000);
  await page.addInitScript(markPictures);
  await page.goto(`${pathToFileURL(file)}?${query}`);
  return page;
}

/**
 * @param {number[]} times
 * @param {number} share
 */
export function quantile(times, share) {
  return Number((times.toSorted((a, b) => a - b)[Math.floor(share * (times.length - 1))] ?? Number.NaN).toFixed(1));
}

/** @param {Browser} browser */
export async function opening(browser) {
  // EARLIER_PAGE may name the index.html of another release. The pages take turns, so that both meet the same machine.
  const files = [join(root, "dist/index.html"), ...(process.env.EARLIER_PAGE ? [process.env.EARLIER_PAGE] : [])];
  const pages = files.map((file) => ({ file, times: /** @type {number[]} */ ([]) }));
  for (let i = 0; i < 9; i++) {
    for (const { file, times } of pages) {
      const page = await open(browser, "", file);
      await page.locator(IDLE).waitFor();
      times.push(await page.evaluate(() => performance.getEntriesByName("picture")[0]?.startTime ?? Number.NaN));
      await page.close();
    }
  }
  return [
    ["From navigation to the first picture", "median of 9, ms", "kB gzipped"],
    ...pages.map(({ file, times }) => [
      file,
      quantile(times, 0.5),
      Math.round(gzipSync(readFileSync(file)).length / 1000),
    ]),
  ];
}

/**
 * Drags the patch, the cut or a subdomain's centre to and fro, one move to a frame. Each time runs from the pointer's event until the converged
 * run's field and interface charts have been drawn.
 * @param {import("@playwright/test").Page} page
 * @param {number} step In CSS pixels.
 * @param {number} moves
 * @param {string} [handle] The selector of what is dragged.
 * @returns {Promise<{ times: number[], blocked: number, pace: number }>}
 */
export async function drag(page, step, moves, handle = ".patch, .line.cut, .centre.selected") {
  await page.locator(IDLE).waitFor();
  const box = (await page.locator(handle).boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
  const [x, y] = [box.x + Math.min(15, box.width / 2), box.y + Math.min(15, box.height / 2)];
  await page.mouse.move(x, y);
  await page.mouse.down();
  const measured = await page.locator(".lab").evaluate(
    async (lab, given) => {
      let blocked = 0;
      new PerformanceObserver((tasks) => {
        blocked = Math.max(blocked, ...tasks.getEntries().map((task) => task.duration));
      }).observe({ type: "longtask" });
      /** @param {number} i */
      const move = (i) => {
        const offset = given.step * Math.abs(((i + 6) % 10) - 5);
        const place = { clientX: given.x + offset, clientY: given.y + offset / 2 };
        const event = new PointerEvent("pointermove", { pointerId: 1, buttons: 1, bubbles: true, ...place });
        lab.querySelector(given.handle)?.dispatchEvent(event);
      };
      const times = [];
      for (let i = 0; i < given.moves; i++) {
        await new Promise(requestAnimationFrame);
        const shown = new Promise((resolve) => {
          const watcher = new MutationObserver(() => {
            if (!lab.querySelector('.outcome:not([data-outcome=""])')) return;
            watcher.disconnect();
            resolve(performance.now());
          });
          watcher.observe(lab, { attributeFilter: ["data-scenario"] });
          // A move that ends in the same cell changes nothing, and is not timed.
          setTimeout(() => resolve(Number.NaN), 500);
        });
        const start = performance.now();
        move(i);
        times.push((await shown) - start);
      }
      // Then without waiting for the pictures, as a hand does.
      performance.clearMarks();
      const begun = performance.now();
      for (let i = given.moves; i < given.moves + 120; i++) {
        await new Promise(requestAnimationFrame);
        move(i);
      }
      const pace = (1000 * performance.getEntriesByName("picture").length) / (performance.now() - begun);
      return { times, blocked, pace };
    },
    { handle, x, y, step, moves },
  );
  await page.mouse.up();
  // The first moves are spent while the browser still optimises the code.
  return { ...measured, times: measured.times.slice(20).filter(Number.isFinite) };
}

/** @param {Browser} browser */
export async function dragging(browser) {
  /** @type {(string | number)[][]} */
  const rows = [
    ["From a pointer move to the picture", "median, ms", "95%, ms", "pictures a second", "longest task over 50 ms"],
  ];
  for (const query of [
    ...[...METHODS, ...TWO_SUBDOMAINS, ...CENTRES].map((method) => `method=${method}`),
    "H=1/32&ratio=8",
  ]) {
    const page = await open(browser, query);
    // The multiplier methods move a coarse cell at a time, which is about 30 px, and the cut a cell of half that.
    const step = /=p\d/.test(query) ? 32 : /schwarz|neumann/.test(query) ? 16 : 8;
    const { times, blocked, pace } = await drag(page, step, query.includes("H=") ? 60 : 140);
    rows.push([`\`${query}\``, quantile(times, 0.5), quantile(times, 0.95), Math.round(pace), blocked || "none"]);
    await page.close();
  }
  const page = await open(browser, "");
  await drag(page, 32, 40);
  // The same grids from an empty cache: each is reached from other grids, in a worker that is warm.
  const cold = await page.locator("patch-lab").evaluate(async (host) => {
    const times = [];
    for (let i = 0; i < 12; i++) {
      performance.clearMarks();
      const [start, result] = [
        performance.now(),
        new Promise((resolve) => host.addEventListener("result", resolve, { once: true })),
      ];
      Reflect.set(host, "scenario", i % 2 ? "" : "H=1/32&ratio=8");
      await result;
      if (i % 2 === 0) times.push((performance.getEntriesByName("picture").at(-1)?.startTime ?? Number.NaN) - start);
    }
    return times;
  });
  await page.close();
  return [...rows, ["`H=1/32&ratio=8`, cold", quantile(cold, 0.5), "", "", ""]];
}

/** @param {Browser} browser */
export async function largest(browser) {
  /** @type {(string | number)[][]} */
  const rows = [["On the page, with its pictures", "unknowns", "seconds", "solver's MB"]];
  for (const query of LARGEST) {
    const page = await open(browser, query);
    const question = page.getByRole("button", { name: "Run it" });
    await question.or(page.locator('.lab[aria-busy="true"]')).first().waitFor();
    if (await question.isVisible()) await question.click();
    const start = performance.now();
    await page.locator('.outcome[data-outcome="converged"]').waitFor();
    const seconds = (performance.now() - start) / 1000;
    const memory = Number(await page.locator(IDLE).getAttribute("data-memory")) / 1e6;
    const unknowns = (await page.locator('[data-name="unknowns"]').textContent()) ?? "";
    await page.close();
    rows.push([`\`${query}\``, unknowns, seconds.toFixed(1), Math.round(memory)]);
  }
  return rows;
}
