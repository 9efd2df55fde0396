// The built page, as the tests use it.

import { test as base, expect } from "@playwright/test";

export { solve } from "../../dist/patchlab.js";
export { expect };
export const PHONE = { viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true };
/** One method of each family. */
export const FAMILIES = [
  "alternating-schwarz",
  "additive-schwarz",
  "p3-m1",
  "patch",
  "uzawa",
  "homogenized-schwarz",
  "stokes-schwarz",
  "lod",
  "dg-upscaling",
  "multigrid",
  "wave-schwarz",
  "own",
];
export const PAGE = new URL("../../dist/index.html", import.meta.url).href;

const IDLE = '.lab[aria-busy="false"][data-scenario]';

const HEADER_TOOLS = ["Take a tour", "Help", "Undo", "Redo", "Reset", "Data", "Share"];

let saved = 0;

/** Runs in the page, and gives up after a while. */
function untilItMatches(node, selector) {
  return new Promise((resolve) => {
    const check = () => node.matches(selector) && end();
    const [observer, timer] = [new MutationObserver(check), setTimeout(() => end(), 3000)];
    const end = () => {
      observer.disconnect();
      clearTimeout(timer);
      resolve();
    };
    observer.observe(node, { attributes: true });
    check();
  });
}

/**
 * Runs in the page. When a panel opens or closes, the map's box changes at once, but the map takes its final place only
 * with the next picture from the worker. This waits for that picture, and gives up after a while.
 */
async function untilMapFitsItsBox(handles) {
  const [stage, deadline] = [handles.closest(".stage"), performance.now() + 3000];
  const canvas = stage.querySelector("canvas");
  const fits = () => Math.abs((canvas.height / canvas.width) * stage.clientWidth - stage.clientHeight) < 2;
  while (!fits() && performance.now() < deadline) await new Promise((resolve) => setTimeout(resolve, 10));
}

export class Lab {
  /** `scope` is where the laboratory is: the page itself, a frame, or one element of several. */
  constructor(page, scope = page) {
    this.page = page;
    this.scope = scope;
    this.root = scope.locator(".lab");
  }

  async open(query = "") {
    await this.page.goto(`${PAGE}?${query}`);
    await this.idle();
  }

  async idle() {
    // An assertion polls, ever more rarely, and each look costs more than this watch. It still has the last word.
    await this.root.evaluate(untilItMatches, IDLE, { timeout: 30_000 }).catch(() => undefined);
    await expect(this.scope.locator(IDLE)).toBeVisible();
  }

  /** The scenario whose results are on screen. */
  async scenario() {
    await this.idle();
    return this.root.getAttribute("data-scenario");
  }

  button(name) {
    return this.scope.getByRole("button", { name, exact: true });
  }

  async press(...names) {
    for (const name of names) {
      // A phone folds most of the header's tools away.
      const isFolded = await this.scope.locator('.unfold[aria-expanded="false"]').isVisible();
      if (isFolded && HEADER_TOOLS.includes(name)) await this.button("More tools").click();
      await this.button(name).click();
      await this.idle();
    }
  }

  async set(key, text) {
    const input = this.scope.locator(`#key-${key}`);
    if (!(await input.isVisible())) await this.#unfold(key);
    if (await input.evaluate((node) => node.tagName === "SELECT")) {
      await input.selectOption(text);
    } else {
      await input.fill(text);
      await input.press("Enter");
    }
  }

  /** Opens the problem's editor or More settings, whichever has this key. */
  async #unfold(key) {
    const isOfProblem = (await this.scope.locator(`.problem-editor #key-${key}`).count()) > 0;
    const opener = this.button("Edit the problem");
    if (!isOfProblem || !(await opener.isVisible())) await this.scope.getByText("More settings").click();
    if (isOfProblem) await opener.click();
  }

  async drop(name, content) {
    const transfer = ([name, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([Uint8Array.from(bytes)], name));
      return data;
    };
    const dataTransfer = await this.page.evaluateHandle(transfer, [name, [...Buffer.from(content)]]);
    await this.root.dispatchEvent("drop", { dataTransfer });
  }

  /** Presses a button that downloads a file, and gives the file's path. */
  async save(name) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(name).click()]);
    const path = test.info().outputPath(`${++saved}-${download.suggestedFilename()}`);
    await download.saveAs(path);
    return path;
  }

  /** Chooses an option, by its value or its words, in the menu with this name. */
  async choose(menu, option) {
    await this.scope.getByRole("combobox", { name: menu, exact: true }).selectOption(option);
    await this.idle();
  }

  /** The glossary's answer on the first mention of a term within a part of the page. */
  async ask(part, term) {
    await this.scope.locator(`${part} [data-term="${term}"]`).first().click();
    return this.scope.getByRole("tooltip");
  }

  async number(name) {
    await this.idle();
    const text = await this.scope.locator(`[data-name="${name}"]`).textContent();
    return Number(text.replaceAll("−", "-").replaceAll(",", ""));
  }

  /** Where a point of (−1, 1)² is on screen. */
  async at(x, y) {
    const handles = this.scope.locator(".handles");
    await handles.evaluate(untilMapFitsItsBox);
    const box = await handles.boundingBox();
    return [box.x + ((x + 1) / 2) * box.width, box.y + ((1 - y) / 2) * box.height];
  }

  async drag(from, to, { release = true } = {}) {
    await this.page.mouse.move(...(await this.at(...from)));
    await this.page.mouse.down();
    await this.page.mouse.move(...(await this.at(...to)), { steps: 8 });
    if (release) await this.page.mouse.up();
  }

  /** The same with a quick finger, by these points of the screen. The events carry their times, so a busy machine swipes as fast. */
  async swipe(...points) {
    const device = await this.page.context().newCDPSession(this.page);
    let timestamp = Date.now() / 1000;
    const send = (type, touchPoints) => {
      timestamp += 0.012;
      return device.send("Input.dispatchTouchEvent", { type, touchPoints, timestamp });
    };
    for (const [i, [x, y]] of points.entries()) await send(i ? "touchMove" : "touchStart", [{ x, y }]);
    await send("touchEnd", []);
  }

  /** The map's colour at a point of (−1, 1)². */
  colour(x, y) {
    return this.scope.locator(".field canvas").evaluate(
      (canvas, [across, down]) => {
        const [own, map] = [canvas, canvas.parentElement.querySelector(".handles")].map((node) =>
          node.getBoundingClientRect(),
        );
        const scale = canvas.width / own.width;
        const [column, row] = [map.x - own.x + across * map.width, map.y - own.y + down * map.height];
        return [...canvas.getContext("2d").getImageData(column * scale, row * scale, 1, 1).data];
      },
      [(x + 1) / 2, (1 - y) / 2],
    );
  }

  async image(panel = ".field") {
    await this.idle();
    return this.scope
      .locator(`${panel} canvas`)
      .first()
      .evaluate((canvas) => canvas.toDataURL());
  }
}

/** Every test also fails on an uncaught error. */
export const test = base.extend({
  lab: async ({ page }, use) => {
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await use(new Lab(page));
    expect(errors).toEqual([]);
  },
});

export function isYellow([red, green, blue]) {
  return red > 200 && green > 200 && blue < 170;
}

/** Equal to the three digits that the page shows. */
export function expectShown(shown, computed) {
  expect(Math.abs(shown / computed - 1)).toBeLessThan(0.0051);
}
