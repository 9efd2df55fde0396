// The writer of the bindings must have the crate's version of wasm-bindgen.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { checkVersions } from "../scripts/bindgen.mjs";

test("different versions of wasm-bindgen are refused, with the way to mend them", (context) => {
  const folder = mkdtempSync(join(tmpdir(), "patchlab-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const lock = (crate, version) => {
    writeFileSync(join(folder, crate), `[[package]]\r\nname = "${crate}"\r\nversion = "${version}"\r\n`);
    return join(folder, crate);
  };
  const program = lock("wasm-bindgen-cli-support", "0.2.1");
  checkVersions(lock("wasm-bindgen", "0.2.1"), program);
  assert.throws(() => checkVersions(lock("wasm-bindgen", "0.2.10"), program), /Write "=0\.2\.10" .*\s+cargo update/);
  assert.throws(() => checkVersions(program, program), /does not name a version of wasm-bindgen/);
});
