// Builds dist/ and serves it on loopback.

import { join } from "node:path";
import { context } from "esbuild";
import { build, buildPage } from "./build.mjs";
import { root } from "./shell.mjs";

/** Listens on PORT, or else on the first free port from 8000. */
async function serve() {
  const server = await context({ logLevel: "silent" });
  const wanted = process.env.PORT ? { port: Number(process.env.PORT) } : {};
  // A course page on another origin may load patchlab.js from here only with this header.
  const cors = { origin: "*" };
  const { port } = await server.serve({ servedir: join(root, "dist"), host: "127.0.0.1", cors, ...wanted });
  console.log(`Patchlab is at http://127.0.0.1:${port}/ (Ctrl+C stops it)`);
}

/** The page works before its wasm module is optimised, so it is served without waiting for that. */
export async function start() {
  let isServing = false;
  await build(async () => {
    await buildPage();
    await serve();
    isServing = true;
    console.log("You can use it now. In a minute or two, dist/ is built again with a smaller, optimised solver.");
  });
  if (!isServing) await serve();
}
