// Seeded scenarios from all laboratories, with the keys that make a run expensive drawn over their whole ranges.

/** @typedef {() => number} Random A number from 0 up to 1. */

/**
 * The same numbers for the same seed, from a linear congruential generator.
 * @param {number} seed
 * @returns {Random}
 */
function generator(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/**
 * Square patches round the origin, each `shrink` times as wide as the one before.
 * @param {number} count
 * @param {number} shrink
 */
export function concentric(count, shrink) {
  const halfWidths = Array.from({ length: count }, (_, level) => Number((0.5 * shrink ** level).toPrecision(6)));
  return halfWidths.map((half) => [-half, half, -half, half].join(",")).join(";");
}

const SOLVERS = ["direct", "direct", "direct", "cholesky", "cg"];
const COEFFICIENTS = ["1", "1", "1", "1%2Bx^2%2By^2", "1%2B1e4*(x>0.3)", "2%2Bsin(40x)*cos(40y)"];
const MEDIA = ["paper", "laminate", "checkerboard", "inclusion", "anisotropic", "painted"];
const CONTRASTS = ["auto", "auto", "1e-4", "100", "1e4"];
/** @param {number[]} counts */
const oneOver = (...counts) => counts.map((count) => `1/${count}`);

const PATCH_KEYS = {
  H: oneOver(8, 16, 32, 64, 128, 200, 320),
  ratio: [1, 2, 4, 4, 8, 16, 32],
  a: COEFFICIENTS,
  f: ["", "", "", "1"],
  eps: [0.25, 0.25, 0.05],
  k: [0.5, 0.5, 0.5, 32],
  solver: SOLVERS,
};
const SWEEPS = ["patch", "patch-sor", "patch-cg", "harmonic", "harmonic-cg"];

/** For each kind of scenario, the values from which each key is drawn. An empty value leaves the key out. */
const KINDS = [
  {
    method: ["p1-m1", "p2-m1", "p3-m1", "p1-m2", "p2-m2", "p3-m2"],
    ...PATCH_KEYS,
    patch: ["", "", "-0.75,0.75,-0.75,0.75", "none"],
    mesh: ["", "", "conforming"],
    domain: ["", "", "l-shape"],
  },
  {
    method: SWEEPS,
    ...PATCH_KEYS,
    patch: ["", "-0.27,0.26,-0.24,0.29", "-0.7,0.7,-0.7,0.7", "none"],
    mesh: ["", "", "unstructured", "conforming"],
    degree: ["", "", "", "1,2", "2,2"],
    angle: ["", "", "30"],
    cells: ["", "", "", "", "2,1024", "300"],
  },
  {
    method: SWEEPS,
    patch: [2, 4, 8, 16].flatMap((count) => [0.5, 0.8, 0.98].map((shrink) => concentric(count, shrink))),
    cells: [8, 16, 16, 32, 64],
    a: COEFFICIENTS,
    degree: ["", "", "", "2,2"],
    solver: SOLVERS,
  },
  {
    method: ["alternating-schwarz", "parallel-schwarz", "optimized-schwarz", "dirichlet-neumann", "neumann-neumann"],
    h: oneOver(32, 64, 128, 256),
    a: COEFFICIENTS,
    cut: ["", "1/2"],
    tol: ["", "", "1e-12"],
    solver: SOLVERS,
  },
  {
    method: ["additive-schwarz", "restricted-schwarz", "multiplicative-schwarz", "bddc", "feti-dp"],
    h: oneOver(64, 128, 128, 256, 512),
    layout: ["2x2", "4x4", "8x8", "16x16", "32x32"],
    overlap: ["", "1"],
    coarse: ["none", "nicolaides", "grid", "geneo"],
    threshold: ["", "", "0.9"],
    krylov: ["none", "gmres"],
    a: COEFFICIENTS,
    paint: ["", "", "0.125,0.875,0.375,0.5"],
    solver: SOLVERS,
  },
  {
    method: ["own"],
    preconditioner: [
      "jacobi",
      "gauss-seidel",
      "ssor",
      "multiplicative",
      "optimised",
      "deflated",
      "balanced",
      "w-cycle",
      "bpx",
      "M=inv(A^2)*A",
      "M=inv(A%2Btril(A))",
    ],
    h: oneOver(32, 64, 128, 128, 256, 512),
    layout: ["2x2", "4x4", "8x8", "16x16"],
    coarse: ["nicolaides", "grid", "geneo"],
    krylov: ["", "", "none", "cg", "gmres"],
    a: COEFFICIENTS,
  },
  {
    method: ["multigrid"],
    h: oneOver(64, 128, 256, 512, 1024),
    cycle: ["v", "v", "w", "full", "none"],
    smoother: ["jacobi", "gauss-seidel", "red-black"],
    sweeps: ["", "", "2,0", "8"],
    levels: ["", "", "2"],
    krylov: ["none", "cg"],
    a: COEFFICIENTS,
    paint: ["", "", "0.125,0.875,0.375,0.5"],
  },
  {
    method: ["wave-schwarz"],
    k: [5, 20, 40, 80, 160],
    h: oneOver(64, 128, 128, 256, 512),
    layout: ["2x1", "2x2", "4x4", "8x8", "16x16", "auto"],
    transmission: ["dirichlet", "impedance"],
    krylov: ["none", "gmres", "gmres"],
    coarse: ["", "", "nicolaides"],
    neumann: ["", "", "top,bottom", "left,right,top,bottom"],
    a: ["", "", "1%2Bx^2%2By^2", "2%2Bsin(40x)*cos(40y)"],
  },
  {
    method: ["uzawa", "feti-cg"],
    layout: ["l-shape", "strips", "4x4", "8x8"],
    h: oneOver(32, 64, 128, 256, 512),
    pairing: ["h12", "l2"],
    reaction: ["", "0", "1"],
    solver: SOLVERS,
  },
  {
    method: ["homogenized-schwarz"],
    medium: MEDIA,
    contrast: CONTRASTS,
    eps: oneOver(2, 4, 8, 16, 32, 64),
    ratio: [4, 8, 16, 32, 64],
    coarse: ["corrector", "galerkin", "plain", "none"],
    solver: SOLVERS,
  },
  {
    method: ["stokes-schwarz"],
    holes: [0.1, 0.3, 0.5],
    eps: oneOver(2, 4, 8, 16, 32),
    ratio: [12, 16, 32, 64],
    coarse: ["corrector", "plain", "none"],
    subspaces: ["periods", "periods", "vertices"],
  },
  {
    method: ["coarse-fem", "msfem", "lod", "lod"],
    medium: [...MEDIA, "random", "random", "random"],
    contrast: CONTRASTS,
    eps: oneOver(8, 16, 32, 64),
    ratio: [4, 8, 16],
    H: oneOver(2, 4, 8, 16, 32, 64),
    layers: [1, 2, 3, 5],
    oversampling: [0, 1, 2],
    solver: SOLVERS,
  },
  {
    method: ["dg-upscaling"],
    medium: ["none", "none", "none", "paper", "checkerboard", "random"],
    H: oneOver(2, 4, 8, 16, 32, 64, 128),
    ratio: [1, 2, 4, 8, 16, 32, 64],
    solver: SOLVERS,
  },
];

/**
 * Queries that take the kinds in turn. The solver refuses some of them.
 * @param {number} count
 * @param {number} seed
 */
export function sample(count, seed) {
  const random = generator(seed);
  return Array.from({ length: count }, (_, index) =>
    Object.entries(KINDS[index % KINDS.length] ?? {})
      .map(([key, values]) => `${key}=${values[Math.floor(random() * values.length)]}`)
      .filter((pair) => !pair.endsWith("="))
      .join("&"),
  );
}
