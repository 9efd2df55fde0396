// The wheel, in JupyterLab.

import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { expect, Lab, solve } from "../page/lab.mjs";
import { expectAlive, site, test, tool } from "./sites.mjs";

test.use({ viewport: { width: 1280, height: 1200 } });

/** Starts a server on loopback that keeps its files in the folder and looks for no news. Gives it and its address. */
function jupyterLab(folder) {
  const token = randomUUID();
  const options = [
    ...[
      "--no-browser",
      "--allow-root",
      "--ip=127.0.0.1",
      "--port=0",
      `--IdentityProvider.token=${token}`,
      "--expose-app-in-browser",
    ],
    ...["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"],
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
  ];
  const own = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"].map((name) => [name, join(folder, ".home")]);
  const env = { ...process.env, ...Object.fromEntries(own), PYTHONPATH: join(folder, "installed") };
  const server = spawn(tool("jupyter-lab"), options, { cwd: folder, env });
  return new Promise((resolve, reject) => {
    let log = "";
    server.stderr.on("data", (text) => {
      log += text;
      const [origin] = /http:\/\/127\.0\.0\.1:[1-9]\d*/.exec(log) ?? [];
      if (origin) resolve([server, `${origin}/lab/tree/patches.ipynb?token=${token}`]);
    });
    server.on("exit", () => reject(new Error(log)));
  });
}

test("Lab shows the figure, its scenario goes both ways, and the report comes back as a dict", async ({ page }) => {
  const [folder, run] = site("jupyter");
  run(tool("python"), "-m", "pip", "install", "--no-deps", "--no-index", "--target", "installed", process.env.WHEEL);
  const [server, address] = await jupyterLab(folder);
  try {
    await page.goto(address);
    await expect(page.getByText("| Idle")).toBeVisible({ timeout: 90_000 });
    const command = (id, args) => page.evaluate(([id, args]) => jupyterapp.commands.execute(id, args), [id, args]);
    const runCell = async (index, source) => {
      await page.evaluate(
        ([index, source]) => {
          const { content } = jupyterapp.shell.currentWidget;
          content.activeCellIndex = index;
          if (source) content.activeCell.model.sharedModel.setSource(source);
        },
        [index, source],
      );
      await command("notebook:run-cell");
      return page.locator(".jp-Cell").nth(index).locator(".jp-OutputArea").textContent();
    };
    const expectPrinted = (text, source) => expect.poll(() => runCell(1, source)).toContain(text);
    const expectReported = async (scenario) => expectPrinted(`${scenario} ${(await solve(scenario)).iterations}`);

    await runCell(0);
    const lab = new Lab(page);
    await lab.idle();
    await expectReported("method=harmonic&eta=3");
    await expectAlive(lab);
    await expectReported(await lab.scenario());
    await runCell(2);
    await lab.root.scrollIntoViewIfNeeded();
    await expect(lab.root).toHaveAttribute("data-scenario", /ratio=2.*patch=-0.5,0,-0.5,0;0.25,0.5,0.25,0.5/);

    await runCell(2, 'lab.scenario = {"method": "patch", "f": "x + 2 y", "H": 0.25}; lab.options = {"solution": True}');
    const { energy, solution } = await solve({ method: "patch", f: "x + 2 y", H: 0.25 }, { solution: true });
    await expectPrinted(
      `dict ${energy} ${solution.x.length}`,
      "r = lab.report; print(r and f\"{type(r).__name__} {r['energy']} {len(r['solution']['x'])}\")",
    );
    await runCell(2, "lab.set(H='tall')");
    await expectPrinted("None H: “tall” is not a number", "print(lab.report, lab.fault)");
    await expect(lab.root).toHaveAttribute("data-scenario", /H=1\/4/);

    await command("apputils:change-theme", { theme: "JupyterLab Dark" });
    await expect(lab.root).toHaveAttribute("data-theme", "dark");
  } finally {
    server.kill();
  }
});
