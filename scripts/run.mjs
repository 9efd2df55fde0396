// The entry point of the commands in package.json, and of packing or installing from git.

import { ensurePackages, ensureWasmToolchain } from "./toolchain.mjs";

const command = process.argv[2];
try {
  ensurePackages();
  ensureWasmToolchain();
  // These import npm packages, which a new clone has only now.
  if (command === "test") {
    await (await import("./test.mjs")).test(process.argv.slice(3));
  } else {
    await (await import("./build.mjs")).build();
    if (command === "bench") await (await import("../bench/run.mjs")).bench(process.argv.slice(3));
    if (command === "wheel") (await import("./wheel.mjs")).buildWheel();
    if (command === "start") await (await import("./serve.mjs")).start();
  }
} catch (error) {
  console.error(`\n${error instanceof Error ? error.message : error}`);
  process.exit(1);
}
