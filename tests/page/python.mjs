import { execFileSync } from "node:child_process";

const IMPORTS = {
  meshio: "import meshio",
  np: "import numpy as np",
  scipy: "import scipy.io",
  Image: "from PIL import Image",
};

/** Evaluates an expression of the file `path` with meshio, SciPy and Pillow. */
export function python(expression, path) {
  const imports = Object.keys(IMPORTS).flatMap((name) => (expression.includes(`${name}.`) ? IMPORTS[name] : []));
  const program = `import json, sys, zipfile\n${imports.join("\n")}\npath = sys.argv[1]\nprint(json.dumps(${expression}))`;
  return JSON.parse(execFileSync(process.env.PYTHON, ["-c", program, path], { encoding: "utf8" }));
}
