// Imports a module of www/ that needs neither a DOM nor the solver.

import { fileURLToPath } from "node:url";
import { build } from "esbuild";

export async function load(path) {
  const entryPoints = [fileURLToPath(new URL(`../www/${path}`, import.meta.url))];
  const { outputFiles } = await build({ entryPoints, bundle: true, format: "esm", write: false });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].text).toString("base64")}`);
}
