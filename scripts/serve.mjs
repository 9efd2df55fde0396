// Serves dist/ on loopback.

import { join } from "node:path";
import { context } from "esbuild";
import { root } from "./shell.mjs";

/** Listens on PORT, or else on the first free port from 8000. */
export async function start() {
  const server = await context({ logLevel: "silent" });
  const wanted = process.env.PORT ? { port: Number(process.env.PORT) } : {};
  // A course page on another origin may load patchlab.js from here only with this header.
  const cors = { origin: "*" };
  const { port } = await server.serve({ servedir: join(root, "dist"), host: "127.0.0.1", cors, ...wanted });
  console.log(`Patchlab is at http://127.0.0.1:${port}/ (Ctrl+C stops it)`);
}
