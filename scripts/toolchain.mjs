// Installs what the build and the tests need, and skips what is there.

import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { find, output, prependToPath, root, run } from "./shell.mjs";
import { quoted, runAsRoot } from "./system.mjs";

export const TARGET = "wasm32-unknown-unknown";

/** Tools built from crates live outside the checkout, so that a new clone reuses them. */
export const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "patchlab");

/** @param {string} what */
function announce(what) {
  console.log(`\nInstalling ${what}`);
}

/** Found before Debian's Rust can put another Python first on PATH. */
const ownPython = find(["python3", "python"]);

/** @param {string[]} packages */
function aptInstall(packages) {
  if (!find(["apt-get"])) return;
  const install = `apt-get install -y -qq --no-install-recommends ${packages.join(" ")}`;
  runAsRoot(packages.join(", "), `apt-get update -qq && ${install}`);
}

/** @param {string} [folder] One with a package.json, within the project. */
export function ensurePackages(folder = ".") {
  /** @param {string} path */
  const read = (path) =>
    existsSync(join(root, folder, path)) ? JSON.parse(readFileSync(join(root, folder, path), "utf8")) : {};
  const locked = read("package-lock.json").packages;
  const isCurrent = Object.keys(read("package.json").devDependencies).every(
    (name) => read(`node_modules/${name}/package.json`).version === locked[`node_modules/${name}`].version,
  );
  if (isCurrent) return;
  announce(`npm packages into ${join(folder, "node_modules")}`);
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--prefix", folder]);
}

/** @param {string} rustc */
function hasWasmTarget(rustc) {
  const folder = output(rustc, ["--print", "target-libdir", "--target", TARGET]);
  return folder !== undefined && existsSync(folder) && readdirSync(folder).some((file) => file.startsWith("libstd-"));
}

function ensureWasmTarget() {
  if (hasWasmTarget("rustc")) return;
  if (!hasWasmTarget("/usr/bin/rustc")) {
    announce(`Rust's ${TARGET} target`);
    if (output("rustup", ["target", "add", TARGET]) !== undefined && hasWasmTarget("rustc")) return;
    if (!find(["apt-get"])) throw new Error(`Install Rust with rustup, then run: rustup target add ${TARGET}`);
    runAsRoot(
      "Debian's Rust and a wasm standard library for it, as rustup could not add the target",
      `bash ${quoted(join(root, "scripts/wasm-target.sh"))}`,
    );
  }
  // One compiler has to fill target/, so Debian's serves native builds too.
  prependToPath("/usr/bin");
}

/**
 * @param {string} crate
 * @param {string} program
 * @param {string} version
 */
function ensureCrate(crate, program, version) {
  if (output(program, ["--version"])?.split(/\s+/).includes(version)) return;
  announce(`${crate} ${version} into ${cache}`);
  // Unoptimised tools are fast enough, and build several times sooner.
  const build = join(cache, "build");
  const args = ["install", "--debug", "--force", "--root", cache, `${crate}@${version}`];
  try {
    // The tool's own lock file comes first, because the newest dependencies may need a newer Rust than the machine has.
    run("cargo", [...args, "--locked"], { CARGO_TARGET_DIR: build });
  } catch {
    // A registry's mirror may lack a version that the lock file names.
    run("cargo", args, { CARGO_TARGET_DIR: build });
  }
  rmSync(build, { recursive: true, force: true });
}

export function ensureWasmToolchain() {
  ensureWasmTarget();
  prependToPath(join(cache, "bin"));
}

/**
 * @param {string} crate
 * @param {string} [lock] The path of a Cargo.lock.
 * @returns {string}
 */
export function lockedVersion(crate, lock = join(root, "Cargo.lock")) {
  const version = new RegExp(`name = "${crate}"\\s+version = "(.+)"`).exec(readFileSync(lock, "utf8"))?.[1];
  if (!version) throw new Error(`${lock} does not name a version of ${crate}.`);
  return version;
}

export function ensureLinters() {
  if (output("cargo", ["clippy", "--version"]) && output("cargo", ["fmt", "--version"])) return;
  announce("clippy and rustfmt");
  run("rustup", ["component", "add", "clippy", "rustfmt"]);
}

/**
 * The path of a program that the variable names or the machine has, installing Debian's package if need be.
 * @param {string} variable
 * @param {string[]} names
 * @param {string[]} packages
 * @returns {string}
 */
export function ensureProgram(variable, names, packages) {
  const look = () => find([process.env[variable], ...names]);
  if (!look()) aptInstall(packages);
  const path = look();
  if (!path) throw new Error(`This command needs ${names[0]}. Install it, or set ${variable} to its path.`);
  return path;
}

export function ensureChromium() {
  const mac = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";
  return ensureProgram(
    "CHROMIUM",
    ["chromium", "chromium-browser", "google-chrome", mac],
    ["chromium", "fonts-dejavu-core"],
  );
}

/** Chromium without its windows, where Debian has it: a test's new profile then costs a third of the time. */
export function ensureHeadlessChromium() {
  const [whole, shell] = [ensureChromium(), "chromium-headless-shell"];
  const isDebians = existsSync("/var/lib/dpkg/info/chromium-common.list");
  return isDebians ? ensureProgram("CHROMIUM", [shell], [shell]) : whole;
}

export function ensureFirefox() {
  ensureCrate("geckodriver", "geckodriver", "0.37.1");
  const mac = "/Applications/Firefox.app/Contents/MacOS/firefox";
  return {
    FIREFOX: ensureProgram("FIREFOX", ["firefox", "firefox-esr", mac], ["firefox-esr"]),
    GECKODRIVER: "geckodriver",
  };
}

/**
 * WebKitGTK stands in for Safari. It exists on Linux alone.
 * @returns {Record<string, string>}
 */
export function ensureWebKit() {
  if (process.platform !== "linux") {
    console.log("WebKit is not tested on this system.");
    return {};
  }
  const WEBKITDRIVER = ensureProgram("WEBKITDRIVER", ["WebKitWebDriver"], ["webkit2gtk-driver"]);
  /** @type {(folder: string, pattern: RegExp) => string[]} */
  const within = (folder, pattern) =>
    existsSync(folder) ? readdirSync(folder).flatMap((name) => (pattern.test(name) ? join(folder, name) : [])) : [];
  const libraries = ["/usr/lib", "/usr/libexec", ...within("/usr/lib", /-linux-/)];
  const browsers = libraries
    .flatMap((folder) => within(folder, /^webkit/))
    .map((folder) => join(folder, "MiniBrowser"));
  return {
    WEBKITDRIVER,
    MINIBROWSER: ensureProgram("MINIBROWSER", ["MiniBrowser", ...browsers], ["webkit2gtk-driver"]),
    XVFB_RUN: ensureProgram("XVFB_RUN", ["xvfb-run"], ["xvfb", "xauth"]),
  };
}

export function ensureBrowserTools() {
  // wasm-pack needs the test runner that comes with this tool, in the version of the library.
  ensureCrate("wasm-bindgen-cli", "wasm-bindgen", lockedVersion("wasm-bindgen"));
  ensureCrate("wasm-pack", "wasm-pack", "0.15.1");
  return {
    chromium: ensureChromium(),
    chromedriver: ensureProgram("CHROMEDRIVER", ["chromedriver"], ["chromium-driver"]),
    firefox: ensureFirefox().FIREFOX,
  };
}

/** They keep Chromium from calling home, which a machine without a network makes slow. */
export const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/**
 * The Python of a virtual environment with these packages.
 * @param {string} name
 * @param {string[]} packages
 * @returns {string}
 */
export function ensurePython(name, packages) {
  const [folder, wanted] = [join(cache, name), packages.join(" ")];
  const python = join(folder, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
  const stamp = join(folder, "installed");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted && output(python, ["--version"])) return python;
  const base = [ownPython, "python3"].find(
    (candidate) => candidate && output(candidate, ["-c", "import ensurepip; print(1)"]),
  );
  if (!base) aptInstall(["python3-venv"]);
  announce(`${wanted} into ${folder}`);
  run(base ?? "python3", ["-m", "venv", "--clear", folder]);
  run(python, ["-m", "pip", "install", "--quiet", ...packages]);
  writeFileSync(stamp, wanted);
  return python;
}
