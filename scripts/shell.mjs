// Running other programs.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { setPriority } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

const isWindows = process.platform === "win32";

/**
 * Runs a program in the project's folder, and throws if it fails.
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 */
export function run(program, args, env = {}) {
  const shell = isWindows && program === "npm";
  const result = spawnSync(program, args, { cwd: root, stdio: "inherit", env: { ...process.env, ...env }, shell });
  if (result.status !== 0) {
    throw new Error(`Failed: ${[program, ...args].join(" ")}${result.error ? ` (${result.error.message})` : ""}`);
  }
}

/**
 * The same beside other work. What the program prints is held back until it ends, so that it stays in one piece.
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 * @param {number} [priority] One of `os.constants.priority`.
 */
export async function runAside(program, args, env = {}, priority) {
  const child = spawn(program, args, { cwd: root, env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  if (child.pid && priority !== undefined) setPriority(child.pid, priority);
  /** @type {Buffer[]} */
  const printed = [];
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => printed.push(chunk));
  const [status] = await once(child, "close");
  process.stdout.write(Buffer.concat(printed));
  if (status !== 0) throw new Error(`Failed: ${[program, ...args].join(" ")}`);
}

/**
 * Runs a command of one of the project's npm packages.
 * @param {string} script Its path within node_modules.
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 */
export function runPackage(script, args, env) {
  run(process.execPath, [join(root, "node_modules", script), ...args], env);
}

/**
 * What a program prints, or undefined if it is missing or fails.
 * @param {string} program
 * @param {string[]} args
 * @returns {string | undefined}
 */
export function output(program, args) {
  const result = spawnSync(program, args, { cwd: root, encoding: "utf8", maxBuffer: 1 << 26 });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/**
 * The first of these programs that exists. Each is a full path or a name on PATH.
 * @param {(string | undefined)[]} candidates
 * @returns {string | undefined}
 */
export function find(candidates) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return candidates
    .flatMap((name) => {
      if (!name) return [];
      return /[\\/]/.test(name) ? [name] : folders.map((folder) => join(folder, isWindows ? `${name}.exe` : name));
    })
    .find((path) => existsSync(path));
}

/** @param {string} folder */
export function prependToPath(folder) {
  process.env.PATH = `${folder}${delimiter}${process.env.PATH}`;
}
