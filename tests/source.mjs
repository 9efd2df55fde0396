// Imports a module of www/ that needs no DOM.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const BINDINGS = new URL("../pkg/patchlab.js", import.meta.url).href;
const sharedSolver = {
  name: "shared solver",
  setup: (builder) => builder.onResolve({ filter: /pkg\/patchlab$/ }, () => ({ path: BINDINGS, external: true })),
};

/** Starts the solver that those modules use, and gives its bindings. */
export async function solver() {
  const bindings = await import(BINDINGS);
  bindings.initSync({ module: readFileSync(new URL("../pkg/patchlab_bg.wasm", import.meta.url)) });
  return bindings;
}

export async function load(path) {
  const entryPoints = [fileURLToPath(new URL(`../www/${path}`, import.meta.url))];
  const { outputFiles } = await build({
    entryPoints,
    bundle: true,
    format: "esm",
    write: false,
    plugins: [sharedSolver],
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].text).toString("base64")}`);
}
