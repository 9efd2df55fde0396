// Firefox and WebKit, through the few calls of WebDriver that the tests need.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const { FIREFOX, GECKODRIVER, MINIBROWSER, WEBKITDRIVER, XVFB_RUN } = process.env;

/** For each browser that this machine has: the driver's command, and what to ask of it. */
export const BROWSERS = {
  Firefox: (port, downloads) => [
    [GECKODRIVER, "--host=127.0.0.1", `--port=${port}`, "--websocket-port=0"],
    {
      "moz:firefoxOptions": {
        binary: FIREFOX,
        args: ["-headless"],
        prefs: {
          "browser.download.folderList": 2,
          "browser.download.dir": downloads,
          "browser.download.alwaysOpenPanel": false,
        },
      },
    },
  ],
  ...(WEBKITDRIVER && {
    WebKit: (port) => [
      [
        XVFB_RUN,
        "--auto-servernum",
        "--server-args=-screen 0 1400x1000x24",
        WEBKITDRIVER,
        "--host=127.0.0.1",
        `--port=${port}`,
      ],
      { "webkitgtk:browserOptions": { binary: MINIBROWSER, args: ["--automation"] } },
    ],
  }),
};

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  server.close();
  return port;
}

/** Tries until `attempt` gives something. */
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

/** `folder` takes whatever the browser writes. */
export async function launch(name, folder) {
  const port = await freePort();
  const [[program, ...args], capabilities] = BROWSERS[name](port, folder);
  const driver = spawn(program, args, {
    cwd: folder,
    env: { ...process.env, HOME: folder },
    stdio: "ignore",
    detached: true,
  });
  const stop = () => process.kill(-driver.pid);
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
    await until(() => send("GET", "/status"), `the driver of ${name}`);
    const { sessionId } = await send("POST", "/session", { capabilities: { alwaysMatch: capabilities } });
    const call = (path, body) => send(body ? "POST" : "GET", `/session/${sessionId}/${path}`, body);
    await call("window/rect", { width: 1280, height: 860 });
    return {
      call,
      /** Runs a function in the page. Its first argument is the laboratory's shadow root. */
      run: (action, ...args) =>
        call("execute/sync", {
          script: `return (${action})(document.querySelector("patch-lab")?.shadowRoot, ...arguments)`,
          args,
        }),
      /** Presses the mouse at the first point, and releases it at the last. */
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
