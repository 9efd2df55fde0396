// Runs tests/oracles, the NumPy/SciPy implementation that computes the figures in tests/data/reference.json.

import { runAside } from "./shell.mjs";
import { ensurePython } from "./toolchain.mjs";

/** The Python that has the oracles' packages. These versions need Python 3.11 or later. */
export function oraclesPython() {
  return ensurePython("oracles", ["numpy==2.4.6", "scipy==1.17.1", "shapely==2.1.2"]);
}

/** @param {string[]} args `--check` compares and writes nothing. Names of families leave the other families out. */
export function reference(args) {
  // With one thread, the order of sums does not depend on the number of cores.
  const env = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", PYTHONUTF8: "1" };
  return runAside(oraclesPython(), ["-B", "-m", "tests.oracles", ...args], env);
}
