// Every check, in stages. `npm test -- native page` runs only those named.

import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { build } from "./build.mjs";
import { lint } from "./lint.mjs";
import { reference } from "./reference.mjs";
import { root, run, runAside, runPackage } from "./shell.mjs";
import {
  ensureBrowserTools,
  ensureHeadlessChromium,
  ensurePackages,
  ensureProgram,
  ensurePython,
  QUIET,
} from "./toolchain.mjs";
import { anonymousPaths } from "./wasm.mjs";
import { browsers } from "./webdriver.mjs";
import { buildWheels } from "./wheel.mjs";

const HOSTS = [
  "jupyter-book==1.0.4.post1",
  "mkdocs-material==9.8.3",
  "pypandoc-binary==1.17",
  "jupyterlab==4.7.0",
  "anywidget==0.11.0",
];

/** @type {Promise<void> | undefined} */
let building;

/** Several stages test dist/. */
function built() {
  building ??= build();
  return building;
}

function browser() {
  return { CHROMIUM: ensureHeadlessChromium(), CHROMIUM_ARGS: QUIET.join(" ") };
}

/**
 * Checks the types, and tests dist/ in Node and in Chromium.
 * @param {string[]} [choice] Playwright's arguments that choose among its tests. Without any, all of them run.
 */
export function testPage(choice = []) {
  runPackage("typescript/bin/tsc", ["--project", "www"]);
  runPackage("typescript/bin/tsc", ["--project", "scripts"]);
  const files = [
    "library",
    "released",
    "lessons",
    "gallery",
    "overview",
    "homework",
    "judge",
    "marks",
    "answers",
    "marking",
    "markdown",
    "tables",
    "handouts",
    "vary",
    "words",
    "algorithms",
    "installing",
    "bindgen",
    "imports",
    "manual",
  ];
  run(process.execPath, ["scripts/manual.mjs"]);
  const PDFLATEX = ensureProgram("PDFLATEX", ["pdflatex"], ["texlive-latex-base"]);
  // Node would leave one core idle.
  const cores = `--test-concurrency=${availableParallelism()}`;
  run(process.execPath, ["--test", cores, ...files.map((name) => `tests/${name}.test.mjs`)], { PDFLATEX });
  runPackage("@playwright/test/cli.js", ["test", "--config", "tests/page", ...choice], {
    ...browser(),
    PYTHON: ensurePython("readers", ["meshio==5.3.5", "scipy", "pillow"]),
    PDFTOPPM: ensureProgram("PDFTOPPM", ["pdftoppm"], ["poppler-utils"]),
  });
}

/** @type {Record<string, () => void | Promise<void>>} */
const stages = {
  lint,

  async native() {
    await reference(["--check"]);
    await runAside("cargo", ["test", "--locked"]);
  },

  wasm() {
    const { chromium, chromedriver, firefox } = ensureBrowserTools();
    const capabilities = {
      "goog:chromeOptions": { binary: chromium, args: QUIET },
      "moz:firefoxOptions": { binary: firefox },
    };
    writeFileSync(join(root, "webdriver.json"), JSON.stringify(capabilities));
    const browsers = ["--chrome", "--chromedriver", chromedriver, "--firefox"];
    const args = ["test", "--mode", "no-install", "--release", "--headless", ...browsers, "--", "--test", "browser"];
    // With the build's own flags, the crates are compiled once for both.
    args.push(...anonymousPaths());
    return runAside("wasm-pack", args, { WASM_BINDGEN_TEST_TIMEOUT: "180" });
  },

  async page() {
    await built();
    testPage();
  },

  async browsers() {
    await built();
    // Installing may have to ask, which the tests cannot.
    browsers();
    await runAside(process.execPath, ["--test", "tests/browsers/page.test.mjs"]);
  },

  async hosts() {
    await built();
    ensurePackages("tests/hosts");
    const env = { ...browser(), HOSTS_PYTHON: ensurePython("hosts", HOSTS) };
    await runAside(process.execPath, ["node_modules/@playwright/test/cli.js", "test", "--config", "tests/hosts"], env);
  },

  async python() {
    await built();
    // In the profile of the native tests, the dependencies are compiled already.
    const { whole, widgetOnly } = buildWheels(join(root, "target/test-wheels"), "dev");
    const env = { ...browser(), HOSTS_PYTHON: ensurePython("hosts", HOSTS), WHEEL: whole, WIDGET_WHEEL: widgetOnly };
    runPackage("@playwright/test/cli.js", ["test", "--config", "tests/python"], env);
  },

  package() {
    return runAside(process.execPath, ["--test", "tests/package.test.mjs"], browser());
  },
};

/** A stage that keeps one core busy shares its turn with another. Packing rewrites dist/, so nothing that reads it runs then. */
const TURNS = [["lint"], ["native", "wasm", "package"], ["page"], ["hosts", "browsers"], ["python"]];

/** @param {string} name */
async function runStage(name) {
  const start = Date.now();
  await stages[name]?.();
  console.log(`${name} took ${Math.round((Date.now() - start) / 1000)} s`);
}

/** @param {string[]} names */
export async function test(names) {
  const unknown = names.find((name) => !Object.hasOwn(stages, name));
  if (unknown) throw new Error(`There is no stage called ${unknown}. Use ${Object.keys(stages).join(", ")}.`);
  for (const turn of TURNS) {
    const chosen = turn.filter((name) => names.length === 0 || names.includes(name));
    if (chosen.length > 0) console.log(`\n== ${chosen.join(" and ")} ==`);
    const failure = (await Promise.allSettled(chosen.map(runStage))).find((result) => result.status === "rejected");
    if (failure) throw failure.reason;
  }
}
