// The entry point of the commands in package.json, and of packing or installing from git.

import { reference } from "./reference.mjs";
import { ensurePackages, ensureWasmToolchain } from "./toolchain.mjs";

const [command, ...args] = process.argv.slice(2);
try {
  if (command === "reference") {
    await reference(args);
  } else {
    ensurePackages();
    ensureWasmToolchain();
    // These import npm packages, which a new clone has only now.
    if (command === "test") {
      await (await import("./test.mjs")).test(args);
    } else if (command === "check") {
      await (await import("./check.mjs")).check();
    } else if (command === "start") {
      await (await import("./serve.mjs")).start();
    } else {
      await (await import("./build.mjs")).build();
      if (command === "bench") await (await import("../bench/run.mjs")).bench(args);
      if (command === "wheel") (await import("./wheel.mjs")).buildWheels();
    }
  }
} catch (error) {
  console.error(`\n${error instanceof Error ? error.message : error}`);
  process.exit(1);
}
