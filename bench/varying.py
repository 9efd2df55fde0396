"""−div(a ∇u) = 1 with a = 1 + x² + y and u = 0 on the boundary, in pyamg, NGSolve and SciPy.

Each peer is handed its matrices or its mesh, and only its set-up and its solve are timed.

Usage: varying.py pyamg|geneo|bddc CELLS TRIES
       varying.py ngsolve MESH TRIES
       varying.py mesh MESH
"""

import sys
from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse import linalg
from timing import report

TOLERANCE = 1e-8
BOXES = 16
OVERLAP = 2
THRESHOLD = 0.5

Array = Any
Solver = Callable[[Array], Array]


def neumann_matrix(n: int, columns: range, rows: range) -> tuple[Array, Array]:
    """The matrix of a block of cells on the block's free nodes, and the numbers of those nodes among all unknowns."""
    x, y = np.meshgrid(np.array(columns) / n, np.array(rows) / n)
    # The means of a on the lower and on the upper triangle of each cell.
    lower = 1 + x**2 + 4 * x / (3 * n) + 1 / (2 * n**2) + y + 1 / (3 * n)
    upper = 1 + x**2 + 2 * x / (3 * n) + 1 / (6 * n**2) + y + 2 / (3 * n)
    node = np.arange((len(rows) + 1) * (len(columns) + 1)).reshape(len(rows) + 1, -1)
    a, b, c, d = node[:-1, :-1], node[:-1, 1:], node[1:, 1:], node[1:, :-1]
    starts, ends, weights = (np.ravel(part) for part in ([a, b, c, d], [b, c, d, a], [lower, lower, upper, upper]))
    links = sparse.csr_array((weights / 2, (starts, ends)), shape=(node.size, node.size))
    matrix = sparse.diags_array((links + links.T).sum(axis=1)) - links - links.T
    i, j = np.meshgrid(np.arange(columns.start, columns.stop + 1), np.arange(rows.start, rows.stop + 1))
    free = np.flatnonzero((i % n != 0) & (j % n != 0))
    return sparse.csr_array(matrix)[free][:, free], ((j - 1) * (n - 1) + i - 1).ravel()[free]


def system(n: int) -> tuple[Array, Array]:
    matrix = neumann_matrix(n, range(n), range(n))[0]
    indices = (matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32))
    return sparse.csr_array((matrix.data, *indices)), np.full(matrix.shape[0], 1 / n**2)


def banded(matrix: Array) -> Solver:
    """LAPACK's banded Cholesky, which on boxes of this size is quicker than SuperLU."""
    entries = sparse.tril(matrix).tocoo()
    band = np.zeros(((entries.row - entries.col).max() + 1, matrix.shape[0]), order="F")
    band[entries.row - entries.col, entries.col] = entries.data
    factor = lapack.dpbtrf(band, lower=1, overwrite_ab=1)[0]
    return lambda load: lapack.dpbtrs(factor, load, lower=1)[0]


def energy_by_cg(matrix: Array, load: Array, precondition: Solver, start: Array = None) -> float:
    preconditioner = linalg.LinearOperator(matrix.shape, precondition, dtype=float)
    solution, failure = linalg.cg(matrix, load, x0=start, rtol=TOLERANCE, M=preconditioner)
    assert not failure
    return float(load @ solution)


def pyamg(n: int) -> Callable[[], float]:
    """Classical AMG in CG, which on this problem is quicker than smoothed aggregation."""
    from pyamg import ruge_stuben_solver

    matrix, load = system(n)
    return lambda: float(load @ ruge_stuben_solver(matrix).solve(load, tol=TOLERANCE, accel="cg"))


def boxes(n: int, overlap: int) -> list[tuple[range, range]]:
    spans = [range(max(k * n // BOXES - overlap, 0), min((k + 1) * n // BOXES + overlap, n)) for k in range(BOXES)]
    return [(columns, rows) for rows, columns in product(spans, spans)]


def geneo(n: int) -> Callable[[], float]:
    """Two-level additive Schwarz in CG."""
    matrix, load = system(n)
    subdomains, total = [], np.zeros(len(load))
    for columns, rows in boxes(n, OVERLAP):
        neumann, unknowns = neumann_matrix(n, columns, rows)
        places = (unknowns % (n - 1) + 1, columns), (unknowns // (n - 1) + 1, rows)
        cuts = [abs(place - end) for place, span in places for end in (span.start, span.stop) if end % n]
        depth = np.min(cuts, axis=0).astype(float)
        total[unknowns] += depth
        subdomains.append((neumann, unknowns, depth))

    def modes(neumann: Array, chi: Array) -> Array:
        weighted = sparse.csr_array(neumann * chi[:, None] * chi)
        inverse = linalg.LinearOperator(neumann.shape, banded(neumann + 0.05 * weighted), dtype=float)
        for count in (6, 12, 24):
            values, vectors = linalg.eigsh(neumann, count, weighted, sigma=-0.05, OPinv=inverse, tol=1e-6)
            if values.max() >= THRESHOLD:
                break
        return chi[:, None] * vectors[:, values < THRESHOLD]

    def solve() -> float:
        locals_, columns = [], []
        for neumann, unknowns, depth in subdomains:
            inner = np.flatnonzero(depth)
            locals_.append((unknowns[inner], banded(neumann[inner][:, inner])))
            columns += [(unknowns, mode) for mode in modes(neumann, depth / total[unknowns]).T]
        rows, values = (np.concatenate(part) for part in zip(*columns, strict=True))
        restriction = sparse.csr_array((values, rows, np.cumsum([0] + [len(mode) for _, mode in columns])))
        coarse = linalg.splu(sparse.csc_array(restriction @ matrix @ restriction.T), permc_spec="MMD_AT_PLUS_A")

        def precondition(residual: Array) -> Array:
            correction = restriction.T @ coarse.solve(restriction @ residual)
            for unknowns, local in locals_:
                correction[unknowns] += local(residual[unknowns])
            return correction

        return energy_by_cg(matrix, load, precondition)

    return solve


def bddc(n: int) -> Callable[[], float]:
    """BDDC in CG, with the cross points as primal nodes. CG starts from the solution inside the subdomains."""
    matrix, load = system(n)
    subdomains = [neumann_matrix(n, columns, rows) for columns, rows in boxes(n, 0)]
    holders = np.bincount(np.concatenate([unknowns for _, unknowns in subdomains]))
    primal = np.cumsum(holders > 2) - 1

    def solve() -> float:
        interiors, torn, entries = [], [], []
        for neumann, unknowns in subdomains:
            inner, loose, pinned = (np.flatnonzero(test(holders[unknowns])) for test in TESTS)
            interiors.append((unknowns[inner], banded(neumann[inner][:, inner])))
            rows = neumann[loose]
            local, coupling = banded(rows[:, loose]), rows[:, pinned].toarray()
            basis, numbers = -local(coupling), primal[unknowns[pinned]]
            block = neumann[pinned][:, pinned].toarray() + coupling.T @ basis
            entries.append((block.ravel(), np.repeat(numbers, len(numbers)), np.tile(numbers, len(numbers))))
            torn.append((unknowns[loose], local, basis, numbers))
        values, i, j = (np.concatenate(part) for part in zip(*entries, strict=True))
        coarse = linalg.splu(sparse.csc_array((values, (i, j))))

        def inside(residual: Array) -> Array:
            correction = np.zeros_like(residual)
            for unknowns, local in interiors:
                correction[unknowns] = local(residual[unknowns])
            return correction

        def precondition(residual: Array) -> Array:
            shares, forces, mean = residual / holders, residual[holders > 2], np.zeros_like(residual)
            for unknowns, _, basis, numbers in torn:
                forces[numbers] += shares[unknowns] @ basis
            values = coarse.solve(forces)
            for unknowns, local, basis, numbers in torn:
                mean[unknowns] += local(shares[unknowns]) + basis @ values[numbers]
            mean /= holders
            mean[holders > 2] = values
            return mean + inside(residual - matrix @ mean)

        return energy_by_cg(matrix, load, precondition, inside(load))

    return solve


TESTS: list[Callable[[Array], Array]] = [lambda count: count == 1, lambda count: count <= 2, lambda count: count > 2]
"""By the number of subdomains that hold a node: whether the node is inner, not primal, and primal."""


def write_mesh(path: Path) -> None:
    """Netgen's mesh of the unit square with about 50,000 triangles, in FreeFEM's format and in Netgen's own."""
    from netgen.geom2d import unit_square

    mesh = unit_square.GenerateMesh(maxh=0.0068)
    mesh.Save(str(path.with_suffix(".vol")))
    nodes, triangles = mesh.Coordinates()[:, :2], mesh.Elements2D().NumPy()["nodes"][:, :3]
    with path.open("w") as file:
        print(len(nodes), len(triangles), 0, file=file)
        np.savetxt(file, nodes, "%.12g %.12g 0")
        np.savetxt(file, triangles, "%d %d %d 0")


def ngsolve(path: Path) -> Callable[[], float]:
    """The space, assembly and sparse Cholesky, on the mesh with each triangle cut into four."""
    import ngsolve as ng

    coarse = ng.Mesh(str(path.with_suffix(".vol"))).ngmesh
    coarse.Refine()
    coarse.Save(str(path.with_suffix(".fine.vol")))
    mesh = ng.Mesh(str(path.with_suffix(".fine.vol")))

    def solve() -> float:
        space = ng.H1(mesh, order=1, dirichlet=".*")
        u, v = space.TnT()
        a = (1 + ng.x * ng.x + ng.y).Compile()
        form = ng.BilinearForm(a * ng.grad(u) * ng.grad(v) * ng.dx(bonus_intorder=2), symmetric=True).Assemble()
        load = ng.LinearForm(v * ng.dx).Assemble().vec
        solution = load.CreateVector()
        solution.data = form.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky") * load
        return float(ng.InnerProduct(load, solution))

    return solve


if __name__ == "__main__":
    name, subject = sys.argv[1:3]
    if name == "mesh":
        write_mesh(Path(subject))
    elif name == "ngsolve":
        report(ngsolve(Path(subject)), int(sys.argv[3]))
    else:
        report({"pyamg": pyamg, "geneo": geneo, "bddc": bddc}[name](int(subject)), int(sys.argv[3]))
