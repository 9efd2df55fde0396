// The check of about two minutes. Compiling the crate for wasm alone takes longer, so what is tested depends on what changed.

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { build, buildPage } from "./build.mjs";
import { lint } from "./lint.mjs";
import { root, run } from "./shell.mjs";
import { testPage } from "./test.mjs";
import { WASM } from "./wasm.mjs";

/** Of the tests in Chromium, these open one method of each family and read its first screen. */
const PAGE_TESTS = ["story.spec", "--grep", "the first screen of"];

/** Of the native tests, those whose names contain one of these texts take a few seconds, and include all reference figures. */
const NATIVE_TESTS = [
  "agrees_with_the_separate_implementation",
  "the_reference",
  "tests::types",
  "tests::fem",
  "tests::formula",
  "tests::linalg",
  "tests::lab::links",
  "tests::lab::format_1",
  "tests::lab::scenario",
];

/** The files that are compiled into the wasm module: the crate, and the words that it includes. */
function solverFiles() {
  const sources = readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" });
  const included = readFileSync(join(root, "src/words.rs"), "utf8").match(/words\/[\w/-]+\.json/g) ?? [];
  const rust = sources.filter((name) => name.endsWith(".rs")).map((name) => join("src", name));
  return ["Cargo.toml", "Cargo.lock", ...rust, ...included];
}

/** One of the solver's files that is newer than the wasm module, if there is any. */
function changedSolverFile() {
  const built = statSync(WASM).mtimeMs;
  return solverFiles().find((file) => statSync(join(root, file)).mtimeMs > built);
}

export async function check() {
  lint();
  if (!existsSync(WASM)) await build();
  const changed = changedSolverFile();
  if (changed) {
    run("cargo", ["test", "--locked", "--lib", "--quiet", "--", ...NATIVE_TESTS]);
    console.log(`\nThe linters and the quick native tests passed. The page was not tested, since ${changed} is newer`);
    console.log("than its solver. To test the page, run `npm run build` and then this check again.");
  } else {
    await buildPage();
    testPage(PAGE_TESTS);
    console.log("\nThe linters, the types, the tests in Node and the first screens passed. `npm test` runs the rest.");
  }
}
