// Builds the Python package from python/ and dist/patchlab.js.

import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./shell.mjs";
import { ensurePython } from "./toolchain.mjs";

/** @returns {string} The wheel's path. */
export function buildWheel() {
  const folder = join(root, "wheels");
  rmSync(folder, { recursive: true, force: true });
  const options = ["--quiet", "--no-deps", "--no-build-isolation", "--wheel-dir", folder];
  run(ensurePython("packaging", ["hatchling==1.33.0"]), ["-m", "pip", "wheel", ...options, "./python"]);
  const wheel = join(folder, readdirSync(folder)[0] ?? "");
  console.log(`Built ${wheel}`);
  return wheel;
}
