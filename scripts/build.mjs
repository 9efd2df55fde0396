// Builds dist/: the page as one file, and the library as one module with its types.

import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import * as zstd from "@bokuweb/zstd-wasm";
import * as esbuild from "esbuild";
import { lessonFiles, readCourse } from "./course.mjs";
import { notices } from "./notices.mjs";
import { root } from "./shell.mjs";
import { buildWasm, optimiseWasm, WASM } from "./wasm.mjs";

/** @param {string} path */
const read = (path) => readFileSync(join(root, path), "utf8");

/**
 * Serves the modules that www/assets.d.ts declares.
 * @param {Record<string, () => unknown>} assets
 * @returns {esbuild.Plugin}
 */
function inlined(assets) {
  return {
    name: "inlined assets",
    setup(builder) {
      builder.onResolve({ filter: /^asset:/ }, ({ path }) => ({
        path: path.slice("asset:".length),
        namespace: "asset",
      }));
      builder.onLoad({ filter: /./, namespace: "asset" }, async ({ path }) => ({
        contents: `export default ${JSON.stringify(await assets[path]?.())}`,
      }));
    },
  };
}

/**
 * The library also loads in Node, for `solve`. lit-html's build for Node is that for browsers, but can do without a DOM.
 * @type {esbuild.Plugin}
 */
const litWithoutDom = {
  name: "lit-html without a DOM",
  setup: (builder) =>
    builder.onResolve({ filter: /^lit-html/ }, ({ path }) => ({ path: fileURLToPath(import.meta.resolve(path)) })),
};

/**
 * @param {string} entry
 * @param {esbuild.BuildOptions} options
 * @returns {Promise<string>}
 */
async function bundle(entry, options = {}) {
  const common = { bundle: true, minify: true, target: "es2022", absWorkingDir: root };
  const result = await esbuild.build({ ...common, ...options, entryPoints: [entry], write: false });
  return result.outputFiles[0]?.text ?? "";
}

/**
 * Loads start.js only where a policy blocks inline scripts. Otherwise the first script removes the second before that
 * runs, and a browser does not fetch the script of an SVG ahead of time. So the page alone still makes no request.
 */
const FALLBACK = `<script>new MutationObserver((_,observer)=>{const fallback=document.querySelector("#fallback");if(fallback){fallback.remove();observer.disconnect()}}).observe(document.body,{childList:true})</script>
<svg id="fallback" width="0" height="0" display="none"><script href="start.js"></script></svg>`;

/** Where Help leads when no manual stands beside the page. A release gives the address of its own. */
function publishedManual() {
  const address = process.env.PATCHLAB_MANUAL_URL ?? "";
  if (address && !/^https?:\/\/\S+$/.test(address))
    throw new Error(`PATCHLAB_MANUAL_URL must begin with https:// or http://, but is “${address}”.`);
  return address;
}

/** Writes dist/ from pkg/ and www/. */
export async function buildPage() {
  await zstd.init();
  // Zstandard packs the module a seventh smaller than the best gzip, which is all that browsers unpack themselves.
  const wasm = Buffer.from(zstd.compress(readFileSync(WASM), 19)).toString("base64");
  const plugins = [
    litWithoutDom,
    inlined({
      worker: () => bundle("www/engine/worker.ts", { format: "iife" }),
      styles: () => bundle("www/index.css", { loader: { ".woff2": "dataurl" } }),
      lessons: readCourse,
      "manual-url": publishedManual,
    }),
  ];
  // The program is one function that is handed itself, and so can write itself into an offline copy wherever it runs.
  const body = await bundle("www/index.ts", { format: "iife", globalName: "exported", plugins });
  const program = `function(PACKED_WASM){${notices()}${body}return exported}`.replace(/<(\/script|!--)/gi, "\\x3C$1");
  // WebKit takes a time that is quadratic in a script's length to read it, so the module stands in an attribute.
  const start = "program(document.currentScript.dataset.wasm).openPage(program)";
  const script = `<script data-wasm="${wasm}">{const program=${program};${start}}</script>`;
  const page = read("index.html").replace("<!-- script -->", () => script + FALLBACK);
  const files = {
    "index.html": page,
    "start.js": 'customElements.get("patch-lab") ?? import("./patchlab.js#page");\n',
    "patchlab.js": `const program=${program},{solve,widget,openLibrary}=program("${wasm}");
openLibrary(program,import.meta.url);
export{solve,widget as default};
`,
    "patchlab.d.ts": read("www/public.ts").replace(/^import type .*\n/m, () => read("www/generated/report.ts")),
  };
  rmSync(join(root, "dist"), { recursive: true, force: true });
  mkdirSync(join(root, "dist/lessons"), { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, "dist", name), text);
  for (const [name, text] of lessonFiles()) writeFileSync(join(root, "dist/lessons", name), text);
  cpSync(join(root, "samples"), join(root, "dist/samples"), { recursive: true });
  for (const file of ["dist/reveal.js", "dist/reveal.css", "LICENSE"]) {
    cpSync(join(root, "node_modules/reveal.js", file), join(root, "dist/samples/reveal", file.replace("dist/", "")));
  }
  console.log(`Built dist/. The page is ${Math.round(gzipSync(page).length / 1000)} kB gzipped.`);
}

/** @param {() => Promise<void>} [beforeOptimising] It is called if the module is new, so that optimising will take a minute. */
export async function build(beforeOptimising) {
  await buildWasm();
  await optimiseWasm(beforeOptimising);
  await buildPage();
}
