import { execFileSync } from "node:child_process";

/** Evaluates an expression of the file `path` with meshio, SciPy and Pillow. */
export function python(expression, path) {
  const program = `import json, sys, meshio, numpy as np, scipy.io, zipfile\nfrom PIL import Image\npath = sys.argv[1]\nprint(json.dumps(${expression}))`;
  return JSON.parse(execFileSync(process.env.PYTHON, ["-c", program, path], { encoding: "utf8" }));
}
