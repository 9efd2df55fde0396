// The site's copies of the project's files outside docs/, so that links to those work without the repository.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { root } from "../shell.mjs";
import { escaped, fenced } from "./markup.mjs";

/** Files that another program opens, and that the site therefore offers as they are. */
const DOWNLOAD = /\.(ipynb|png|svg|pdf|zip|npy|msh|csv)$/;

/**
 * The address of a file's or a folder's copy, from the site's top. MkDocs would skip a name that begins with a dot.
 * @param {string} path Within the project.
 */
export function addressOfSource(path) {
  const visible = `source/${path.replace(/(^|\/)\./g, "$1dot-")}`;
  return DOWNLOAD.test(path) ? visible : `${visible}.html`;
}

/**
 * The name and the content of the copy for MkDocs. A text becomes a highlighted page, and a folder a list of its files.
 * @param {string} path Within the project.
 * @returns {[string, string | Buffer]}
 */
export function copyOfSource(path) {
  const [file, address] = [join(root, path), addressOfSource(path)];
  if (DOWNLOAD.test(path)) return [address, readFileSync(file)];
  const body = statSync(file).isDirectory()
    ? `This folder of Patchlab's source holds the following.\n\n${fenced(listing(file), "text")}`
    : `This is a file of Patchlab's source. ${downloadLink(file)}\n\n${fenced(readFileSync(file, "utf8"), extname(path).slice(1))}`;
  return [address.replace(/html$/, "md"), `---\nsearch:\n  exclude: true\n---\n\n# ${escaped(path)}\n\n${body}\n`];
}

/** @param {string} file */
function downloadLink(file) {
  const address = `data:application/octet-stream;base64,${readFileSync(file, "base64")}`;
  return `<a download="${escaped(basename(file))}" href="${address}">Download it.</a>`;
}

/** @param {string} folder */
function listing(folder) {
  const entries = readdirSync(folder, { withFileTypes: true });
  const own = entries.filter(({ name }) => !/^(__pycache__|node_modules)$/.test(name));
  return own.map((entry) => entry.name + (entry.isDirectory() ? "/" : "")).join("\n");
}
