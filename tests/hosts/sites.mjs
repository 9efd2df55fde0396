// The samples in samples/hosts, each in a folder of its own with the files that its recipe asks for.

import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "../../scripts/shell.mjs";
import { test as base, expect } from "../page/lab.mjs";

/** A site's theme may ask for fonts and scripts from elsewhere. No such request leaves the browser. */
export const test = base.extend({
  context: async ({ context }, use) => {
    await context.route(
      (url) => url.protocol.startsWith("http") && url.hostname !== "127.0.0.1",
      (route) => route.abort(),
    );
    await use(context);
  },
});

/** A program of the Python environment that has the hosts. */
export const tool = (name) => join(dirname(process.env.HOSTS_PYTHON), name);

/** Gives the folder, and a way to run programs in it. `files` is where Patchlab's two files go. */
export function site(name, files) {
  const folder = test.info().outputPath(name);
  cpSync(join(root, "samples/hosts", name), folder, { recursive: true });
  for (const file of files ? ["index.html", "patchlab.js"] : [])
    cpSync(join(root, "dist", file), join(folder, files, file));
  return [folder, (program, ...args) => execFileSync(program, args, { cwd: folder, stdio: "pipe" })];
}

/** The samples' figure is solved, fits its column, and follows a drag. */
export async function expectAlive(lab) {
  await lab.root.scrollIntoViewIfNeeded();
  expect(await lab.scenario()).toBe("method=harmonic&eta=3");
  expect((await lab.root.boundingBox()).height).toBeLessThanOrEqual(720);
  await lab.scope.locator(".handles").scrollIntoViewIfNeeded();
  await lab.drag([0.15, 0.15], [0.5, 0.15]);
  await expect(lab.root).toHaveAttribute("data-scenario", /patch=/);
}
