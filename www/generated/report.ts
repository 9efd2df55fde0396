// Generated from the Rust types by tests/native/types.rs.

/**
 * What one application of a preconditioner costs.
 */
export type CostReport = {
/**
 * The multiplications and divisions. A solve counts as two substitutions with sparse factors.
 */
multiplications: number,
/**
 * The same count, in units of one product of A with a vector.
 */
products: number,
/**
 * The unknowns of the largest matrix that is factored. Diagonal and triangular matrices need no factors.
 */
largestFactor: number, };

/**
 * Relative errors of the last iterate.
 */
export type Errors = {
/**
 * Against the exact solution.
 */
exact?: Norms,
/**
 * Against the exact solution's nodal values.
 */
nodal?: Norms,
/**
 * Against a direct solve on one fine grid; only on request.
 */
reference?: Norms, };

/**
 * How the fine grid lies on the coarse one.
 */
export type Nesting = "nested" | "conforming" | "neither";

/**
 * The size of an error, relative to that of the function it is measured against.
 */
export type Norms = {
/**
 * The relative error in L².
 */
l2: number,
/**
 * The relative error in the H¹ seminorm.
 */
h1: number,
/**
 * The relative error in L∞.
 */
linf: number, };

/**
 * How a run ended.
 */
export type Outcome = "converged" | "stagnated" | "diverged" | "unfinished" | "round-off";

/**
 * How well the mesh is cut into subdomains, before they are widened.
 */
export type PartitionReport = {
/**
 * The number of subdomains that are not empty.
 */
subdomains: number,
/**
 * The triangles of the largest subdomain, over the mean number in a subdomain. It is 1 if all are equal.
 */
balance: number,
/**
 * The number of edges between triangles of different subdomains.
 */
cutEdges: number,
/**
 * The total length of those edges.
 */
cutLength: number, };

/**
 * The result of [`solve`]. A field that does not apply to the method is absent.
 */
export type Report = {
/**
 * The query that repeats this run.
 */
scenario: string,
/**
 * Whether the iteration reached its limit, to the tolerance or to round-off.
 */
converged: boolean,
/**
 * How the run ended.
 */
outcome: Outcome,
/**
 * Counted as in the method's paper.
 */
iterations: number,
/**
 * One record per step.
 */
history: Array<Step>,
/**
 * The observed mean reduction of the residual per step.
 */
rate?: number,
/**
 * The asymptotic rate of a stationary iteration, from an eigenvalue solve.
 */
spectralRadius?: number,
/**
 * γ̃², the squared cosine of the angle between the coarse and the fine space.
 */
gammaSquared?: number,
/**
 * The relaxation that was used.
 */
omega?: number,
/**
 * The step of Uzawa's method that was used.
 */
rho?: number,
/**
 * The relaxation of the interface values that was used.
 */
theta?: number,
/**
 * The Robin parameter that was used.
 */
robin?: number,
/**
 * The dimension of the coarse space, for a method on many subdomains.
 */
coarseUnknowns?: number,
/**
 * The subdomains of a method on many of them.
 */
partition?: PartitionReport,
/**
 * The condition number of the preconditioned operator.
 */
conditionNumber?: number,
/**
 * What one application of a typed preconditioner, or one multigrid cycle, costs.
 */
cost?: CostReport,
/**
 * For multigrid with Jacobi's smoother on the Laplacian: the largest share of a rough wave that one sweep leaves.
 */
smoothingFactor?: number,
/**
 * The effective tensor, as rows.
 */
homogenized?: [[number, number], [number, number]],
/**
 * A lower bound for the true effective tensor, of which `homogenized` is an upper one.
 */
homogenizedLower?: [[number, number], [number, number]],
/**
 * The true effective tensor, where a formula is known.
 */
homogenizedExact?: [[number, number], [number, number]],
/**
 * The permeability of the unit cell, as rows.
 */
permeability?: [[number, number], [number, number]],
/**
 * The flow through Ω, if u drives it from one side to the other: the energy over the drop of u.
 */
flow?: number,
/**
 * The flow of the fine solution, for a multiscale method.
 */
fineFlow?: number,
/**
 * For a wave: the cells to a wavelength, where the wave is slowest.
 */
cellsPerWavelength?: number,
/**
 * For a wave that a load drives: Im ∫ f u, the power that the load supplies.
 */
suppliedPower?: number,
/**
 * For such a wave: k ∫ √a |u|² along the absorbing sides, the power that leaves Ω.
 */
absorbedPower?: number,
/**
 * How the fine grid lies on the coarse one.
 */
nesting?: Nesting,
/**
 * Relative errors of the last iterate.
 */
errors: Errors,
/**
 * a(u, u). For a wave it is ∫ a |∇u|².
 */
energy: number,
/**
 * Free nodes on all grids.
 */
unknowns: number,
/**
 * What the user should know.
 */
warnings: Array<string>,
/**
 * The last iterate; only on request.
 */
solution?: Solution,
/**
 * The method's matrices on the free nodes, by their names; only on request.
 */
matrices?: { [key in string]: SparseMatrix }, };

/**
 * A function by its values at the corners of triangles.
 *
 * A function that is not linear on its cells is sampled on subdivided ones. Where it jumps, a point stands once for
 * each side.
 */
export type Solution = {
/**
 * The first coordinate of each point.
 */
x: Array<number>,
/**
 * The second coordinate of each point.
 */
y: Array<number>,
/**
 * The numbers of each triangle's three points, counted from 0.
 */
triangles: Array<[number, number, number]>,
/**
 * The value at each point. For a flow, the value is the pressure, and for a wave it is the real part of u.
 */
values: Array<number>,
/**
 * For a wave, the imaginary part of u at each point.
 */
imaginary?: Array<number>,
/**
 * For a flow, the velocity at each point.
 */
velocity?: Array<[number, number]>, };

/**
 * A matrix by its stored entries, each of which stands once.
 */
export type SparseMatrix = {
/**
 * The numbers of rows and of columns.
 */
shape: [number, number],
/**
 * The row of each entry, counted from 0.
 */
rows: Array<number>,
/**
 * The column of each entry, counted from 0.
 */
columns: Array<number>,
/**
 * The value of each entry, or its real part.
 */
values: Array<number>,
/**
 * For a complex matrix, the imaginary part of each entry.
 */
imaginary?: Array<number>, };

/**
 * One step of an iteration.
 */
export type Step = {
/**
 * Counted as in the method's paper.
 */
iteration: number,
/**
 * What the method drives to zero.
 */
residual: number,
/**
 * What the stopping rule compares with `tol`.
 */
criterion?: number, };
