// Every check, in stages. `npm test -- native page` runs only those named.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "./build.mjs";
import { root, run, runPackage } from "./shell.mjs";
import {
  ensureBrowserTools,
  ensureChromium,
  ensureLinters,
  ensureProgram,
  ensurePython,
  QUIET,
  TARGET,
} from "./toolchain.mjs";

function browser() {
  return { CHROMIUM: ensureChromium(), CHROMIUM_ARGS: QUIET.join(" ") };
}

/** @type {Record<string, () => void | Promise<void>>} */
const stages = {
  lint() {
    ensureLinters();
    run("cargo", ["fmt", "--check"]);
    for (const target of [[], ["--target", TARGET]]) {
      run("cargo", ["clippy", "--locked", "--all-targets", ...target, "--", "-D", "warnings"]);
    }
    runPackage("@biomejs/biome/bin/biome", ["ci", "--error-on-warnings"]);
    run(ensureProgram("SHELLCHECK", ["shellcheck"], ["shellcheck"]), ["scripts/wasm-target.sh", ".ci/run"]);
    const python = ensurePython("linters", ["ruff==0.17.8", "mypy==2.5.0"]);
    for (const command of ["check", "format --check"])
      run(python, ["-m", "ruff", ...command.split(" "), "--no-cache", "--line-length=120", "bench"]);
    run(python, [
      "-m",
      "mypy",
      "--disallow-untyped-defs",
      "--ignore-missing-imports",
      "--cache-dir=target/mypy",
      "bench",
    ]);
  },

  native() {
    run("cargo", ["test", "--locked"]);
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
    run("wasm-pack", args, { WASM_BINDGEN_TEST_TIMEOUT: "180" });
  },

  async page() {
    await build();
    runPackage("typescript/bin/tsc", ["--project", "www"]);
    runPackage("typescript/bin/tsc", ["--project", "scripts"]);
    run(process.execPath, [
      "--test",
      ...["library", "lessons", "markdown", "tables", "words"].map((name) => `tests/${name}.test.mjs`),
    ]);
    const env = { ...browser(), PYTHON: ensurePython("readers", ["meshio==5.3.5", "scipy"]) };
    runPackage("@playwright/test/cli.js", ["test", "--config", "tests/page"], env);
  },

  package() {
    run(process.execPath, ["--test", "tests/package.test.mjs"], browser());
  },
};

/** @param {string[]} names */
export async function test(names) {
  for (const name of names.length > 0 ? names : Object.keys(stages)) {
    const stage = stages[name];
    if (!stage) throw new Error(`There is no stage called ${name}. Use ${Object.keys(stages).join(", ")}.`);
    console.log(`\n== ${name} ==`);
    await stage();
  }
}
