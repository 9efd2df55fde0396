// The scripts' leave to change the system, with stand-ins for sudo and apt-get that only note that they were run.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { test } from "node:test";

const toolchain = new URL("../scripts/toolchain.mjs", import.meta.url).href;
const AT_A_TERMINAL = "import pty, sys; pty.spawn(sys.argv[1:])";

/** Asks for a program that is missing, and gives what was run for it and what was said. */
function ask({ user = 1000, during = "test", leave = "", typed }) {
  const folder = mkdtempSync(join(tmpdir(), "patchlab-"));
  const log = join(folder, "log");
  for (const name of ["sudo", "apt-get"])
    writeFileSync(join(folder, name), `#!/bin/sh\necho ${name} >> '${log}'\n`, { mode: 0o755 });
  const script = `process.getuid = () => ${user};
    (await import("${toolchain}")).ensureProgram("MISSING", ["missing-program"], ["missing-package"]);`;
  const node = [process.execPath, "--input-type=module", "--eval", script];
  const [program, ...args] = typed === undefined ? node : ["python3", "-c", AT_A_TERMINAL, ...node];
  const env = { PATH: folder + delimiter + process.env.PATH, npm_lifecycle_event: during, PATCHLAB_INSTALL: leave };
  const { stdout, stderr } = spawnSync(program, args, { env, input: typed, encoding: "utf8" });
  const ran = existsSync(log) ? readFileSync(log, "utf8").split("\n")[0] : "nothing";
  rmSync(folder, { recursive: true });
  return { ran, said: stdout + stderr };
}

const options = { skip: process.platform === "win32" };

test("installing the package runs neither sudo nor apt-get, and says what to run", options, () => {
  for (const circumstances of [{}, { user: 0 }, { typed: "y\n" }]) {
    const { ran, said } = ask({ during: "prepare", ...circumstances });
    assert.equal(ran, "nothing");
    assert.match(said, /apt-get install .* missing-package/);
  }
});

test("a terminal is asked first", options, () => {
  assert.deepEqual(
    ["y\n", "n\n", "\n"].map((typed) => ask({ typed }).ran),
    ["sudo", "nothing", "nothing"],
  );
  assert.match(ask({ typed: "n\n" }).said, /Run this\?\s+sudo .*missing-package.*\s+\[y\/N\]/);
});

test("without a terminal, sudo needs leave and root needs none", options, () => {
  assert.deepEqual(
    [{}, { leave: "yes" }, { user: 0 }, { user: 0, leave: "no" }].map((circumstances) => ask(circumstances).ran),
    ["nothing", "sudo", "apt-get", "nothing"],
  );
});
