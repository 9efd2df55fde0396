// Firefox and WebKit, through the few calls of WebDriver that the tests and the benchmark need.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { ensureFirefox, ensureWebKit } from "./toolchain.mjs";

/** @typedef {(port: number, downloads: string) => { command: string[], capabilities: object }} Recipe */

/**
 * For each browser that this system can have: the driver's command, and what to ask of it.
 * @returns {Map<string, Recipe>}
 */
export function browsers() {
  const [{ FIREFOX, GECKODRIVER }, { WEBKITDRIVER, MINIBROWSER, XVFB_RUN = "" }] = [ensureFirefox(), ensureWebKit()];
  /** @type {Map<string, Recipe>} */
  const recipes = new Map();
  recipes.set("Firefox", (port, downloads) => {
    const prefs = {
      "browser.download.folderList": 2,
      "browser.download.dir": downloads,
      "browser.download.alwaysOpenPanel": false,
    };
    return {
      command: [GECKODRIVER, "--host=127.0.0.1", `--port=${port}`, "--websocket-port=0"],
      capabilities: { "moz:firefoxOptions": { binary: FIREFOX, args: ["-headless"], prefs } },
    };
  });
  if (!WEBKITDRIVER) return recipes;
  const screen = [XVFB_RUN, "--auto-servernum", "--server-args=-screen 0 1400x1000x24"];
  return recipes.set("WebKit", (port) => ({
    command: [...screen, WEBKITDRIVER, "--host=127.0.0.1", `--port=${port}`],
    capabilities: { "webkitgtk:browserOptions": { binary: MINIBROWSER, args: ["--automation"] } },
  }));
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  server.close();
  return port;
}

/**
 * Tries until `attempt` gives something.
 * @template T
 * @param {() => Promise<T>} attempt
 * @param {string} what
 */
export async function until(attempt, what) {
  let failure;
  for (const end = Date.now() + 60_000; Date.now() < end; await sleep(50)) {
    try {
      const value = await attempt();
      if (value) return value;
    } catch (error) {
      failure = error;
    }
  }
  throw new Error(`Waited in vain for ${what}`, { cause: failure });
}

/**
 * @param {Recipe} recipe
 * @param {string} folder It takes whatever the browser writes.
 */
export async function launch(recipe, folder) {
  const port = await freePort();
  const { command, capabilities } = recipe(port, folder);
  const [program = "", ...args] = command;
  const driver = spawn(program, args, {
    cwd: folder,
    env: { ...process.env, HOME: folder },
    stdio: "ignore",
    detached: true,
  });
  const stop = () => driver.pid && process.kill(-driver.pid);
  /** @type {(method: string, path: string, body?: object) => Promise<any>} */
  const send = async (method, path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      headers: { "content-type": "application/json" },
      body: body && JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  try {
    await until(() => send("GET", "/status"), program);
    const { sessionId } = await send("POST", "/session", { capabilities: { alwaysMatch: capabilities } });
    /** @type {(path: string, body?: object) => Promise<any>} */
    const call = (path, body) => send(body ? "POST" : "GET", `/session/${sessionId}/${path}`, body);
    await call("window/rect", { width: 1280, height: 860 });
    return {
      call,
      /**
       * Runs a function in the page. Its first argument is the laboratory's shadow root.
       * @param {(lab: ShadowRoot | undefined, ...args: never[]) => unknown} action
       * @param {unknown[]} args
       */
      run: (action, ...args) =>
        call("execute/sync", {
          script: `return (${action})(document.querySelector("patch-lab")?.shadowRoot, ...arguments)`,
          args,
        }),
      /**
       * Presses the mouse at the first point, and releases it at the last.
       * @param {[number, number][]} points
       */
      stroke(...points) {
        const [first, ...rest] = points.map(([x, y]) => ({
          type: "pointerMove",
          x: Math.round(x),
          y: Math.round(y),
          duration: 30,
        }));
        const actions = [first, { type: "pointerDown", button: 0 }, ...rest, { type: "pointerUp", button: 0 }];
        return call("actions", {
          actions: [{ type: "pointer", id: "mouse", parameters: { pointerType: "mouse" }, actions }],
        });
      },
      close: () => send("DELETE", `/session/${sessionId}`).finally(stop),
    };
  } catch (error) {
    stop();
    throw error;
  }
}
