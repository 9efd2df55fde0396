// Installs the program in scripts/bindgen, which writes the JavaScript bindings of the wasm module.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { root, runAside } from "./shell.mjs";
import { cache, lockedVersion } from "./toolchain.mjs";

const SOURCE = "scripts/bindgen";
export const BINDGEN_MANIFEST = `${SOURCE}/Cargo.toml`;

/**
 * Throws unless the two lock files agree, because wasm-bindgen reads only modules of its own version.
 * @param {string} crateLock
 * @param {string} programLock
 */
export function checkVersions(crateLock, programLock) {
  const wanted = lockedVersion("wasm-bindgen", crateLock);
  const found = lockedVersion("wasm-bindgen-cli-support", programLock);
  if (found === wanted) return;
  throw new Error(
    `The crate uses wasm-bindgen ${wanted}, but ${SOURCE} uses ${found}. Write "=${wanted}" in ${BINDGEN_MANIFEST}, and run:\n` +
      `  cargo update --manifest-path ${BINDGEN_MANIFEST}`,
  );
}

/**
 * Compiles the program into the folder, on the cores that other work leaves idle.
 * @param {string} folder
 */
async function install(folder) {
  console.log(`\nInstalling the writer of the bindings into ${folder}`);
  mkdirSync(cache, { recursive: true });
  const build = mkdtempSync(join(cache, "build-"));
  const args = ["install", "--quiet", "--debug", "--locked", "--force", "--path", SOURCE, "--root", folder];
  try {
    await runAside("cargo", args, { CARGO_TARGET_DIR: build }, constants.priority.PRIORITY_LOW);
  } finally {
    rmSync(build, { recursive: true, force: true });
  }
}

/**
 * Gives the program's path once it is installed. If the versions differ, this throws at once.
 * @returns {Promise<string>}
 */
export function ensureBindgen() {
  checkVersions(join(root, "Cargo.lock"), join(root, SOURCE, "Cargo.lock"));
  // Each state of the source has its own folder, so that checkouts of different ages can share the cache.
  const hash = createHash("sha256");
  for (const file of ["Cargo.toml", "Cargo.lock", "main.rs"]) hash.update(readFileSync(join(root, SOURCE, file)));
  const folder = join(cache, "bindgen", hash.digest("hex").slice(0, 16));
  const program = join(folder, "bin", process.platform === "win32" ? "patchlab-bindgen.exe" : "patchlab-bindgen");
  return existsSync(program) ? Promise.resolve(program) : install(folder).then(() => program);
}
