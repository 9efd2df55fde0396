// Builds dist/, serves it on loopback, and adds the manual to it.

import { spawn } from "node:child_process";
import { join } from "node:path";
import { context } from "esbuild";
import { build, buildPage } from "./build.mjs";
import { output, root } from "./shell.mjs";

/** Builds the manual while the page is already being served. The page does not depend on the outcome. */
function addManual() {
  // Without a Python that can make a virtual environment, the build would install one, and might ask for sudo.
  if (!["python3", "python"].some((python) => output(python, ["-c", "import ensurepip; print(1)"]))) {
    console.log("The manual's site is left out, because it needs Python. The same pages are in docs/.");
    return;
  }
  const builder = spawn(process.execPath, ["scripts/manual.mjs"], { cwd: root, stdio: ["ignore", "ignore", "pipe"] });
  let complaints = "";
  builder.stderr.on("data", (text) => (complaints += text));
  builder.on("close", (status) =>
    console.log(status === 0 ? "The manual is ready: Help links to it." : `The manual was not built.\n${complaints}`),
  );
}

/** Listens on PORT, or else on the first free port from 8000. */
export async function serve() {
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
  addManual();
}
