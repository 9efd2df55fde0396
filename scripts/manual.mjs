// Builds the manual's site in dist/manual/ from docs/, with MkDocs.

import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { build } from "esbuild";
import { Links } from "./manual/links.mjs";
import { readManual } from "./manual/pages.mjs";
import { renderPage } from "./manual/render.mjs";
import { copyOfSource } from "./manual/sources.mjs";
import { root, run } from "./shell.mjs";
import { ensurePython } from "./toolchain.mjs";

const MKDOCS = ["mkdocs==1.6.1", "mkdocs-material==9.8.3", "pymdown-extensions==14.1", "markdown==3.11.5"];

/** The packages of which the site holds a part, and therefore the licence. */
const PACKAGES = ["@fontsource/stix-two-math", "iframe-worker", "temml"];

const [STAGE, SITE] = [join(root, "target/manual"), join(root, "dist/manual")];

/**
 * Writes a file for MkDocs to read.
 * @param {string} name
 * @param {string | Buffer} content
 */
function stage(name, content) {
  mkdirSync(dirname(join(STAGE, name)), { recursive: true });
  writeFileSync(join(STAGE, name), content);
}

function stagePages() {
  cpSync(join(root, "docs"), STAGE, { recursive: true });
  const pages = readManual();
  const links = new Links(pages);
  for (const page of pages) stage(basename(page.path), renderPage(page, links));
  for (const path of links.sources) stage(...copyOfSource(path));
  if (links.faults.length > 0) throw new Error(links.faults.join("\n"));
}

async function stageAssets() {
  await build({
    absWorkingDir: root,
    entryPoints: ["www/manual/manual.css", "www/manual/figures.ts"],
    outdir: join(STAGE, "assets"),
    bundle: true,
    minify: true,
    target: "es2022",
    loader: { ".woff2": "file" },
  });
  /** @param {string} path */
  const read = (path) => readFileSync(join(root, path), "utf8");
  stage("assets/iframe-worker.js", read("node_modules/iframe-worker/shim/index.js"));
  stage("assets/icon.svg", decodeURIComponent(/"data:image\/svg\+xml,([^"]+)"/.exec(read("index.html"))?.[1] ?? ""));
  const licences = PACKAGES.map((name) => `${name}\n\n${read(`node_modules/${name}/LICENSE`)}`);
  stage("assets/licences.txt", licences.join("\n----\n\n"));
}

try {
  rmSync(STAGE, { recursive: true, force: true });
  stagePages();
  await stageAssets();
  const args = ["-m", "mkdocs", "build", "--config-file", "scripts/manual/mkdocs.yml"];
  run(ensurePython("manual", MKDOCS), args, { NO_MKDOCS_2_WARNING: "1" });
  // The page for wrong addresses works only at the top of a server, and the search needs no language but English.
  for (const unused of ["404.html", "assets/javascripts/lunr"]) rmSync(join(SITE, unused), { recursive: true });
  // Help offers the manual once it finds this picture, so it comes last. See www/glossary/manual.ts.
  cpSync(join(SITE, "assets/icon.svg"), join(SITE, "patchlab-manual.svg"));
  console.log("Built dist/manual/.");
} catch (error) {
  console.error(`\n${error instanceof Error ? error.message : error}`);
  process.exit(1);
}
