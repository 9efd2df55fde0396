// The formatters and linters of every language in the project.

import { join } from "node:path";
import { BINDGEN_MANIFEST } from "./bindgen.mjs";
import { checkImports } from "./imports.mjs";
import { oraclesPython } from "./reference.mjs";
import { root, run, runPackage } from "./shell.mjs";
import { ensureLinters, ensureProgram, ensurePython, TARGET } from "./toolchain.mjs";

export function lint() {
  ensureLinters();
  run("cargo", ["fmt", "--check"]);
  checkImports(join(root, "src"));
  for (const target of [
    ["--features", "python"],
    ["--target", TARGET],
  ]) {
    run("cargo", ["clippy", "--locked", "--all-targets", ...target, "--", "-D", "warnings"]);
  }
  // The writer of the bindings is a package of its own.
  const bindgen = ["--manifest-path", BINDGEN_MANIFEST];
  run("cargo", ["fmt", "--check", ...bindgen]);
  run("cargo", ["clippy", "--locked", ...bindgen, "--target-dir", "target/bindgen", "--", "-D", "warnings"]);
  runPackage("@biomejs/biome/bin/biome", ["ci", "--error-on-warnings"]);
  run(ensureProgram("SHELLCHECK", ["shellcheck"], ["shellcheck"]), [
    "scripts/wasm-target.sh",
    ".ci/run",
    "tests/hooks/post-checkout",
  ]);
  const python = ensurePython("linters", ["ruff==0.17.8", "mypy==2.5.0"]);
  const ruff = ["--no-cache", "--line-length=120", "bench", "python", "tests/oracles", "tests/python"];
  run(python, ["-m", "ruff", "check", ...ruff]);
  run(python, ["-m", "ruff", "format", "--check", ...ruff]);
  const mypy = ["-m", "mypy", "--disallow-untyped-defs", "--ignore-missing-imports", "--cache-dir=target/mypy"];
  run(python, [...mypy, "bench"]);
  // mypy finds NumPy's types in the oracles' own environment.
  run(python, [...mypy, "--python-executable", oraclesPython(), "tests/oracles"]);
  run(python, [...mypy, "--python-executable", oraclesPython(), "python/patchlab", "python/backend", "tests/python"]);
}
