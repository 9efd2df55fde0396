"""The benchmark's problems in scikit-fem.

Usage: peer.py multiplier|harmonic|uzawa|plain N TRIES
"""

import sys
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.fft import dstn, idstn
from scipy.sparse.linalg import splu
from scipy.spatial import Delaunay
from skfem import Basis, ElementTriP1, FacetBasis, LinearForm, MeshTri
from skfem.models.poisson import laplace, mass, unit_load
from timing import report

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
P1 = ElementTriP1()


def peak(points: Array, eps: float, eta: float) -> Array:
    x, y = points
    r2 = x * x + y * y
    gap = np.maximum(eps**2 - r2, 1e-6)
    bump = -4 * eta * np.exp(1 / eps**2 - 1 / gap) * (r2 + r2 * r2 - eps**4) / gap**4
    return np.pi**2 / 2 * np.cos(np.pi * x / 2) * np.cos(np.pi * y / 2) + bump


def assembled(basis: Basis, eps: float, eta: float) -> Array:
    """The load vector, with the load evaluated once for all three basis functions."""
    return LinearForm(lambda v, w: w.f * v).assemble(basis, f=peak(basis.global_coordinates(), eps, eta))


def square(x0: float, y0: float, side: float, cells: int) -> MeshTri:
    steps = np.linspace(0, side, cells + 1)
    return MeshTri.init_tensor(x0 + steps, y0 + steps)


def factored(matrix: sp.spmatrix, free: Indices) -> Callable[[Array], Array]:
    """Factors once, with SuperLU's ordering for symmetric matrices."""
    block = matrix.tocsr()[free][:, free].tocsc()
    block.eliminate_zeros()
    lu = splu(block, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})

    def solve(load: Array) -> Array:
        u = np.zeros(len(load))
        u[free] = lu.solve(load[free])
        return u

    return solve


def transformed(cells: int) -> Callable[[Array], Array]:
    """On a square's structured grid the matrix is the five-point stencil, which the sine transform diagonalises."""
    along = 4 * np.sin(np.pi / 2 * np.arange(1, cells) / cells) ** 2
    eigenvalues = along[:, None] + along

    def solve(load: Array) -> Array:
        inner = load.reshape(cells + 1, -1)[1:-1, 1:-1]
        return np.pad(idstn(dstn(inner, type=1) / eigenvalues, type=1), 1).ravel()

    return solve


def reach(points: Array) -> Array:
    return np.abs(points).max(axis=0)


def plain(n: int) -> float:
    basis = Basis(square(-1, -1, 2, n), P1, intorder=2)
    load = assembled(basis, 0.25, 10)
    return float(load @ transformed(n)(load))


def multiplier(n: int) -> float:
    coarse_mesh = square(-1, -1, 2, 2 * n)
    coarse, fine = Basis(coarse_mesh, P1, intorder=2), Basis(square(-0.25, -0.25, 0.5, 2 * n), P1, intorder=2)
    outside = coarse.with_elements(lambda x: reach(x) > 0.25)
    a_fine, a_outside = (laplace.assemble(basis) for basis in (fine, outside))
    f_coarse, f_fine, f_outside = (assembled(basis, 0.25, 10) for basis in (coarse, fine, outside))
    gamma = np.flatnonzero(np.isclose(reach(coarse.doflocs), 0.25))
    is_rim = np.isclose(reach(fine.doflocs), 0.25)
    edges = coarse_mesh.facets_satisfying(lambda x: np.isclose(reach(x), 0.25))
    edges = edges[np.isin(coarse_mesh.facets[:, edges], gamma).all(axis=0)]
    edges = edges[np.isclose(np.diff(coarse.doflocs[:, coarse_mesh.facets[:, edges]], axis=1)[:, 0].prod(axis=0), 0)]
    on_gamma = factored(mass.assemble(FacetBasis(coarse_mesh, P1, facets=edges)), gamma)
    on_domain = on_patch = transformed(2 * n)
    # The fine residual vanishes off the rim, so the coarse functions are needed on the rim only.
    rim = np.flatnonzero(is_rim)
    to_rim = coarse.probes(fine.doflocs[:, rim]).tocsr()
    source = np.zeros(coarse.N)
    jumps: list[float] = []
    while len(jumps) < 2 or abs(jumps[-1] - jumps[-2]) >= 1e-3 * jumps[0]:
        v, w = on_domain(f_coarse + source), np.zeros(fine.N)
        w[rim] = to_rim @ v
        w += on_patch(f_fine - a_fine @ w)
        residual = to_rim.T @ (a_fine @ w - f_fine)[rim] + a_outside @ v - f_outside
        jumps.append(np.sqrt(residual @ on_gamma(residual)))
        source[gamma] -= residual[gamma]
    return float(v @ a_outside @ v + w @ a_fine @ w)


def conforming_mesh(n: int) -> Delaunay:
    """Equilateral triangles of side 1/n, with nodes along the outlines of the domain and the patch."""
    rows = round(4 * n / np.sqrt(3))
    x, y = np.meshgrid(np.linspace(-1, 1, 2 * n + 1), np.linspace(-1, 1, rows + 1))
    inner = np.array([(x + np.arange(rows + 1)[:, None] % 2 / (2 * n)).ravel(), y.ravel()])
    parts = [inner[:, (reach(inner) < 1 - 0.45 / n) & (abs(reach(inner) - 0.2) > 0.55 / n)]]
    for half in (1, 0.2):
        along = np.linspace(-half, half, round(2 * half * n), endpoint=False)
        side = np.full_like(along, half)
        parts += [[along, -side], [side, along], [-along, side], [-side, -along]]
    return Delaunay(np.hstack(parts).T)


def mixed_terms(coarse: Delaunay, fine: Basis, load: Array) -> tuple[sp.spmatrix, Array]:
    """a(fine, coarse), and the coarse load under the patch, from the fine grid's quadrature points."""
    points = np.reshape(fine.global_coordinates(), (2, -1)).T
    holders, weights = coarse.find_simplex(points), fine.dx.ravel()
    nodes, slopes, origins = coarse.simplices[holders], coarse.transform[holders, :2], coarse.transform[holders, 2]
    slopes = np.concatenate([slopes, -slopes.sum(axis=1, keepdims=True)], axis=1)
    values = np.einsum("pij,pj->pi", slopes, points - origins) + [0, 0, 1]
    fine_slopes = np.array([function[0].grad.reshape(2, -1) for function in fine.basis])
    entries = np.einsum("p,pid,jdp->pij", weights, slopes, fine_slopes)
    fine_nodes = np.repeat(fine.element_dofs.T, fine.dx.shape[1], axis=0)
    rows, columns = np.broadcast_arrays(nodes[:, :, None], fine_nodes[:, None])
    matrix = sp.csr_matrix((entries.ravel(), (rows.ravel(), columns.ravel())), shape=(coarse.npoints, fine.N))
    return matrix, np.bincount(nodes.ravel(), (values.T * weights * load.ravel()).T.ravel(), coarse.npoints)


def harmonic(n: int) -> float:
    grid, cells = conforming_mesh(n), 23 * n // 10
    coarse_mesh = MeshTri(np.ascontiguousarray(grid.points.T), np.ascontiguousarray(grid.simplices.T))
    coarse, fine = Basis(coarse_mesh, P1, intorder=2), Basis(square(-0.2, -0.2, 0.4, cells), P1, intorder=2)
    coupling, f_inside = mixed_terms(grid, fine, peak(fine.global_coordinates(), 0.3, 20))
    f_coarse = assembled(coarse.with_elements(lambda x: reach(x) > 0.2), 0.3, 20) + f_inside
    f_fine, a_coarse, a_fine = assembled(fine, 0.3, 20), laplace.assemble(coarse), laplace.assemble(fine)
    on_domain, under_patch = (factored(a_coarse, np.flatnonzero(reach(coarse.doflocs) < r - 1e-9)) for r in (1, 0.2))
    on_patch = transformed(cells)

    def energy(v: Array, w: Array) -> float:
        return float(v @ a_coarse @ v + 2 * v @ coupling @ w + w @ a_fine @ w)

    v, w = np.zeros(coarse.N), np.zeros(fine.N)
    while True:
        residual = f_coarse - coupling @ w
        next_v = on_domain(residual) - under_patch(residual)
        next_w = on_patch(f_fine - coupling.T @ next_v)
        change, v, w = energy(next_v - v, next_w - w), next_v, next_w
        if change < 1e-8 * energy(v, w):
            return energy(v, w)


def half_product(n: int) -> Array:
    k = np.abs(np.arange(-2, n + 1.0))
    matrix = scipy.linalg.toeplitz(np.diff(k * k * np.log(np.maximum(k, 1)), 4))
    t, share = np.polynomial.legendre.leggauss(8)
    x = (np.arange(n)[:, None] + (t + 1) / 2).ravel()
    weight = np.tile(share / 2, n) * (1 / n + 1 / np.minimum(x, n - x) - 2 / x - 2 / (n - x))
    hats = np.maximum(1 - np.abs(x - np.arange(1, n)[:, None]), 0)
    return matrix + (hats * weight) @ hats.T


def uzawa(n: int) -> float:
    bases = [Basis(square(x, y, 1, n), P1, intorder=1) for x, y in ((-1, 0), (0, 0), (0, -1))]
    matrix = sp.block_diag([laplace.assemble(basis) for basis in bases], format="csr")
    load, points = np.concatenate([unit_load.assemble(b) for b in bases]), np.hstack([b.doflocs for b in bases])
    is_free = (reach(points) < 1 - 1e-9) & (points.max(axis=0) > 1e-9)
    solve, product = factored(matrix, np.flatnonzero(is_free)), half_product(n)
    # For each interface, its nodes in the first subdomain and then in the second.
    seams = np.array([np.flatnonzero(is_free & np.isclose(points[axis], 0)).reshape(2, -1) for axis in (0, 1)])
    u = solve(load)
    while True:
        force = 0.12 * (u[seams[:, 0]] - u[seams[:, 1]]) @ product
        load[seams[:, 0]] -= force
        load[seams[:, 1]] += force
        previous, u = u, solve(load)
        if (u - previous) @ matrix @ (u - previous) <= 1e-14 * (previous @ matrix @ previous):
            return float(u @ matrix @ u)


def main() -> None:
    problem = {"multiplier": multiplier, "harmonic": harmonic, "uzawa": uzawa, "plain": plain}[sys.argv[1]]
    report(lambda: problem(int(sys.argv[2])), int(sys.argv[3]))


if __name__ == "__main__":
    main()
