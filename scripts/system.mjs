// Changes to the system, as against the checkout and the user's cache. None is made without leave.

import { readSync } from "node:fs";
import { isatty } from "node:tty";
import { run } from "./shell.mjs";

/** @param {string} question */
function confirm(question) {
  process.stdout.write(`${question} [y/N] `);
  const answer = Buffer.alloc(256);
  return /^y(es)?$/i.test(answer.toString("utf8", 0, readSync(0, answer)).trim());
}

/**
 * Runs a shell command as root, or throws with the command if there is no leave to.
 * `PATCHLAB_INSTALL=yes` gives leave, and a terminal is asked. Root needs none, except while the package is being installed.
 * @param {string} purpose
 * @param {string} command
 */
export function runAsRoot(purpose, command) {
  const isRoot = process.getuid?.() === 0;
  const shown = isRoot ? command : `sudo sh -c ${quoted(command)}`;
  const mayRun = () => {
    if (process.env.PATCHLAB_INSTALL) return process.env.PATCHLAB_INSTALL === "yes";
    if (process.env.npm_lifecycle_event === "prepare") return false;
    return isatty(0) ? confirm(`\nPatchlab needs ${purpose}. Run this?\n  ${shown}\n`) : isRoot;
  };
  if (!mayRun())
    throw new Error(`Patchlab needs ${purpose}. Run this, or set PATCHLAB_INSTALL=yes to have it run:\n  ${shown}`);
  console.log(`\nInstalling ${purpose}`);
  const args = ["DEBIAN_FRONTEND=noninteractive", "sh", "-c", command];
  if (isRoot) run("env", args);
  else run("sudo", ["env", ...args]);
}

/**
 * As one word of a shell command.
 * @param {string} text
 */
export function quoted(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
