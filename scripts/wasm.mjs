// Compiles the crate to pkg/, so that the result is the same on every machine and names none of its folders.

import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { ensureBindgen } from "./bindgen.mjs";
import { output, root, run, runAside } from "./shell.mjs";
import { TARGET } from "./toolchain.mjs";

export const WASM = join(root, "pkg/patchlab_bg.wasm");

/** @typedef {{ name: string, version: string, license: string, authors: string[], manifest_path: string, source: string | null }} Crate */

/**
 * @param {string[]} [options] They choose the crates, which are otherwise those of the wasm.
 * @returns {{ packages: Crate[], target_directory: string }}
 */
export function metadata(options = ["--filter-platform", TARGET]) {
  const text = output("cargo", ["metadata", "--locked", "--format-version", "1", ...options]);
  if (!text) throw new Error("cargo metadata failed. Run it by hand to see why.");
  return JSON.parse(text);
}

/**
 * Options for cargo that rename the folders of the crates and of Rust in the messages of panics.
 * @returns {string[]}
 */
export function anonymousPaths() {
  const crates = metadata().packages.filter(({ source }) => source);
  const folders = new Set(crates.map((crate) => dirname(dirname(crate.manifest_path))));
  const rust = join(output("rustc", ["--print", "sysroot"]) ?? "", "lib/rustlib/src/rust");
  const renamings = [...[...folders].map((folder) => `${folder}=crates`), `${rust}=rust`];
  const flags = renamings.map((renaming) => `--remap-path-prefix=${renaming}`);
  return ["--config", `target.${TARGET}.rustflags=${JSON.stringify(flags)}`];
}

/**
 * Most of the crate is never hot. With less inlining of the functions that are not marked `#[inline]`, and no unrolling
 * of loops of unknown length, the page is 120 kB smaller and the solver about 2% slower.
 */
const SMALLER_CODE = ["-Cllvm-args=-inline-threshold=60", "-Cllvm-args=-unroll-runtime=false"];

/** Writes the wasm module and its bindings. */
export async function buildWasm() {
  // On a new machine this program is compiled meanwhile, since the crate itself keeps only one core busy.
  const bindgen = ensureBindgen();
  // Were the cdylib listed in Cargo.toml, this build and that of the tests would overwrite each other.
  const module = ["--lib", "--crate-type", "cdylib", "--release", "--target", TARGET];
  try {
    run("cargo", ["rustc", "--locked", ...module, ...anonymousPaths(), "--", ...SMALLER_CODE]);
  } finally {
    await bindgen;
  }
  const wasm = join(metadata().target_directory, TARGET, "release/patchlab.wasm");
  run(await bindgen, [wasm, "pkg"]);
}

/** Sorted by name, the copies of a generic function lie side by side, where packing finds what they share. */
const OPTIMISATIONS = ["-O2", "--one-caller-inline-max-function-size=20", "--reorder-functions-by-name"];

/**
 * This takes a minute, so the latest result is kept.
 * @param {() => Promise<void>} [beforeWaiting] It is called first, unless the kept result serves.
 */
export async function optimiseWasm(beforeWaiting) {
  const inputs = [WASM, join(root, "node_modules/binaryen/package.json")].map((path) => readFileSync(path));
  const folder = join(metadata().target_directory, "wasm-opt");
  const kept = join(
    folder,
    createHash("sha256").update(Buffer.concat(inputs)).update(OPTIMISATIONS.join()).digest("hex"),
  );
  if (existsSync(kept)) {
    copyFileSync(kept, WASM);
    return;
  }
  await beforeWaiting?.();
  // The server of `npm start` answers only while this process is not blocked.
  const program = join(root, "node_modules/binaryen/bin/wasm-opt");
  await runAside(process.execPath, [program, ...OPTIMISATIONS, WASM, "-o", WASM]);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  copyFileSync(WASM, kept);
}
