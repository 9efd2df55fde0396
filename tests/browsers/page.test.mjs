// The whole page in Firefox and WebKit: each tab, a drag, a lesson, exports, and the compact layout.

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, before, describe, test } from "node:test";
import { solve } from "../../dist/patchlab.js";
import { root } from "../../scripts/shell.mjs";
import { browsers, launch, until } from "../../scripts/webdriver.mjs";
import { serve } from "../page/server.mjs";

for (const [name, recipe] of browsers()) {
  describe(name, () => {
    const folder = mkdtempSync(join(tmpdir(), "patchlab-"));
    let browser;
    let server;
    before(async () => {
      server = await serve();
      browser = await launch(recipe, folder);
    });
    after(async () => {
      server.close();
      await browser?.close();
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    });
    afterEach(async ({ name: title }) => {
      mkdirSync(join(root, "test-results"), { recursive: true });
      const file = `${name}-${title.replace(/\W+/g, "-")}.png`;
      writeFileSync(join(root, "test-results", file), await browser.call("screenshot"), "base64");
      assert.deepEqual(await browser.run(() => window.errors), []);
    });

    const scenario = () =>
      until(() => browser.run((lab) => lab.querySelector('.lab[aria-busy="false"]')?.dataset.scenario), "a result");
    const open = async (address) => {
      await browser.call("url", { url: address });
      await browser.run(() => {
        window.errors = [];
        for (const type of ["error", "unhandledrejection"])
          addEventListener(type, (event) => window.errors.push(String(event.message ?? event.reason)));
      });
      return scenario();
    };
    const expectText = (selector, pattern) =>
      until(async () => {
        assert.match(await browser.run((lab, selector) => lab.querySelector(selector).textContent, selector), pattern);
        return true;
      }, selector);
    const press = async (label) => {
      const middle = (lab, label) => {
        const button = [...lab.querySelectorAll("button")].find(
          (node) => node.offsetWidth > 0 && [node.textContent, node.getAttribute("aria-label")].includes(label),
        );
        button.scrollIntoView({ block: "nearest" });
        const { x, y, width, height } = button.getBoundingClientRect();
        return [x + width / 2, y + height / 2];
      };
      // A dialog that has grown moves to the middle again, and its buttons with it.
      let known;
      const resting = async () => {
        const earlier = known;
        known = await browser.run(middle, label);
        return String(known) === String(earlier) && known;
      };
      await browser.stroke(await until(resting, label));
      await scenario();
    };
    /** Between points of (−1, 1)². */
    const drag = async (from, to) => {
      const { x, y, width, height } = await browser.run((lab) =>
        lab.querySelector(".handles").getBoundingClientRect().toJSON(),
      );
      const along = (t) => from.map((start, i) => start + t * (to[i] - start));
      await browser.stroke(
        ...[0, 0.3, 0.6, 1].map(along).map(([u, v]) => [x + ((u + 1) / 2) * width, y + ((1 - v) / 2) * height]),
      );
    };

    test("each tab is solved as in Node, and drawn", async () => {
      await open(`${server.origin}/index.html`);
      for (const [tab, method] of [
        ["Subdomains", "alternating-schwarz"],
        ["Multiscale", "homogenized-schwarz&eps=1/16"],
        ["Multigrid", "multigrid&start=random"],
        ["Waves", "wave-schwarz"],
        ["Workbench", "own"],
        ["Patches", "p3-m1"],
      ]) {
        await press(tab);
        await until(async () => (await scenario()) === `method=${method}`, tab);
        const { iterations } = await solve(`method=${method}`);
        await expectText(".outcome", new RegExp(`in ${iterations} iterations`));
        await expectText(".finding", /error/);
        const colours = await browser.run((lab) =>
          [...lab.querySelectorAll(".stage canvas")]
            .filter((canvas) => canvas.offsetWidth > 0)
            .map((canvas) => {
              const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
              return new Set(new Uint32Array(data.buffer)).size;
            }),
        );
        assert.ok(
          colours.length >= 2 && colours[0] > 200 && colours.every((count) => count > 20),
          `${tab}: ${colours}`,
        );
      }
    });

    test("from a file, a drag moves the patch and selects no text", async () => {
      await open(new URL("../../dist/index.html", import.meta.url).href);
      await drag([0.15, 0.15], [0.4, 0.15]);
      await until(async () => (await scenario()) === "method=p3-m1&patch=0,0.5,-0.25,0.25", "the moved patch");
      const selection = (lab) => {
        const style = getComputedStyle(lab.querySelector(".landmarks"));
        return [String(getSelection()), style.userSelect ?? style.webkitUserSelect];
      };
      assert.deepEqual(await browser.run(selection), ["", "none"]);
    });

    test("a lesson takes a prediction and checks a task", async () => {
      await open(`${server.origin}/index.html?lesson=when-the-peak-leaks`);
      await press("It stays the same");
      await expectText(".prediction", /Not quite/);
      await press("Next");
      await press("Next");
      await expectText(".task .verdict", /Not yet/);
      await drag([0.27, 0.27], [0.4, 0.4]);
      await scenario();
      await drag([-0.27, -0.27], [-0.4, -0.4]);
      await expectText(".task .verdict", /^Done\.$/);
    });

    test("a table, a picture and an animation are exported", async () => {
      await open(`${server.origin}/index.html?tol=0.1`);
      await press("Data");
      const offered = (lab) =>
        lab.querySelector(".outbox textarea")?.value ?? lab.querySelector(".outbox img")?.naturalWidth;
      const exports = [
        ["History: CSV", /^iteration,residual,criterion\n0,/],
        ["Picture of the field: PNG", /^1920$/],
        ["Convergence: SVG", /^<svg .*index\.html\?method=p3-m1&amp;tol=0\.1/s],
        ["The player’s steps, animated: GIF", /^1280$/],
      ];
      for (const [label, pattern] of exports) {
        await press(label);
        await until(async () => pattern.test(await browser.run(offered)), label);
      }
    });

    test("in a column, the element fits one screen", async () => {
      await open(
        server.page('<script type="module" src="patchlab.js"></script><patch-lab style="width: 640px"></patch-lab>'),
      );
      await expectText(".finding", /error/);
      const boxes = await browser.run((lab) =>
        [".lab", ".field canvas", ".convergence canvas", ".finding", "#key-eta"].map((part) =>
          lab.querySelector(part).getBoundingClientRect().toJSON(),
        ),
      );
      assert.equal(boxes[0].height, 720);
      assert.ok(
        boxes.every(({ bottom }) => bottom <= boxes[0].bottom) && boxes[1].height > 150 && boxes[2].height > 110,
        JSON.stringify(boxes),
      );
    });
  });
}
