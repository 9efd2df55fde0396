// A git repository from which the tests install the packages.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/shell.mjs";

// Cargo compiles a crate again if a file is newer than its last build, as every file of a new clone is.
// So git runs a hook that dates the clone's files as in the working tree. A missing file still makes cargo compile.
const DATED_CLONES = {
  GIT_CONFIG_COUNT: "1",
  GIT_CONFIG_KEY_0: "core.hooksPath",
  GIT_CONFIG_VALUE_0: join(root, "tests/hooks"),
  PATCHLAB_WORKING_TREE: root,
};

// Sharing the target folder saves compiling the dependencies again.
// The libgit2 in some distributions' cargo cannot clone, and git itself always can.
export const SHARED_BUILD = {
  CARGO_TARGET_DIR: join(root, "target"),
  CARGO_NET_GIT_FETCH_WITH_CLI: "true",
  ...DATED_CLONES,
};

/** Makes the folder a repository of the working tree, so that what is not yet committed is tested too. */
export function copyAsRepository(folder) {
  const git = (cwd, ...args) => execFileSync("git", args, { cwd, encoding: "utf8", stdio: "pipe" });
  for (const file of git(root, "ls-files", "--cached", "--others", "--exclude-standard").trim().split("\n")) {
    if (existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  git(folder, "init", "--quiet");
  git(folder, "add", ".");
  git(folder, "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "--quiet", "--message=copy");
  return folder;
}
