// The Python package, installed from a git address and from both wheels.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/shell.mjs";
import { expectAlive } from "../hosts/sites.mjs";
import { expect, solve } from "../page/lab.mjs";
import { copyAsRepository, SHARED_BUILD } from "../repository.mjs";
import { test } from "./installs.mjs";
import { withWidget } from "./jupyter.mjs";

test.use({ viewport: { width: 1280, height: 1200 } });

/** Python gets the numbers and the matrices that JavaScript gets. */
async function expectSolves(environment) {
  const program = `import json, numpy, patchlab
report = patchlab.solve(method="lod", H=1/8, table=numpy.array([[1, 50, 3], [20, 1, 700]]))
print(json.dumps([report["energy"], list(report), list(report["matrices"]), report["matrices"]["basis"].sum()]))`;
  const [energy, fields, names, sum] = JSON.parse(await environment.runAlone(program));
  const report = await solve("method=lod&H=1/8&table=1,50,3;20,1,700", { solution: true, matrices: true });
  expect([fields, names]).toEqual([Object.keys(report), Object.keys(report.matrices)]);
  expect(energy / report.energy).toBeCloseTo(1, 10);
  expect(sum / report.matrices.basis.values.reduce((a, b) => a + b)).toBeCloseTo(1, 10);
}

test("the package from a git address solves and shows the widget", async ({ page, environment }) => {
  const address = `git+${pathToFileURL(copyAsRepository(join(environment.folder, "repository")))}`;
  // In the profile of the native tests, the dependencies are compiled already.
  await environment.install([address], { ...SHARED_BUILD, MATURIN_PEP517_ARGS: "--profile dev" });
  await expectSolves(environment);
  await withWidget(page, environment);
});

test("the wheel solves, passes Python's tests, and runs the notebook on Schwarz's method", async ({ environment }) => {
  expect(process.env.WHEEL).toMatch(/-cp310-abi3-/);
  if (process.platform === "linux") expect(process.env.WHEEL).toMatch(/-(many|musl)linux/);
  await environment.install([process.env.WHEEL]);
  await expectSolves(environment);
  const notices = "import importlib.metadata as m; print(m.distribution('patchlab').read_text('licenses/NOTICES'))";
  expect(await environment.runAlone(notices)).toMatch(/pyo3 \d/);
  await environment.install(["pytest", "nbclient", "ipykernel", "matplotlib", "maturin"]);
  const pytest = ["-B", "-m", "pytest", "--quiet", "-p", "no:cacheprovider", join(root, "tests/python")];
  const own = ["JUPYTER_DATA_DIR", "IPYTHONDIR", "MPLCONFIGDIR"].map((name) => [name, environment.folder]);
  console.log(await environment.run(pytest, { ...Object.fromEntries(own), OPENBLAS_NUM_THREADS: "1" }));
});

test("Lab shows the figure, its scenario goes both ways, and the report comes back as a dict", async ({
  page,
  environment,
}) => {
  await environment.install([process.env.WHEEL]);
  await withWidget(page, environment, async ({ lab, command, runCell, expectPrinted, expectReported }) => {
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

    await runCell(2, 'lab.scenario = "method=additive-schwarz&layout=2x2"; lab.options = {"matrices": True}');
    await expectPrinted(
      "D1 D2 D3 D4 R1 R2 R3 R4 Z load nodes stiffness",
      "print(*sorted(lab.report['matrices']) if lab.report else [])",
    );

    await command("apputils:change-theme", { theme: "JupyterLab Dark" });
    await expect(lab.root).toHaveAttribute("data-theme", "dark");
  });
});

test("the wheel for every system shows the widget, and says why it cannot solve", async ({ page, environment }) => {
  expect(process.env.WIDGET_WHEEL).toMatch(/-py3-none-any\.whl$/);
  await environment.install([process.env.WIDGET_WHEEL]);
  await withWidget(page, environment);
  await expect(environment.runAlone("import patchlab; patchlab.solve()")).rejects.toThrow("has only the widget");
});
