"""The benchmark's problems in scikit-fem. Prints the least time in milliseconds and the energy.

Usage: peer.py multiplier|harmonic|uzawa|plain N REPEATS
"""

import sys
import time
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.linalg import splu
from scipy.spatial import Delaunay
from skfem import Basis, BilinearForm, ElementTriP1, FacetBasis, LinearForm, MeshTri
from skfem.models.poisson import laplace, mass, unit_load
from skfem.supermeshing import elementwise_quadrature, intersect

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
P1 = ElementTriP1()


def peak_load(eps: float, eta: float) -> LinearForm:
    def load(x: Array, y: Array) -> Array:
        r2 = x * x + y * y
        gap = np.maximum(eps**2 - r2, 1e-6)
        peak = -4 * eta * np.exp(1 / eps**2 - 1 / gap) * (r2 + r2 * r2 - eps**4) / gap**4
        return np.pi**2 / 2 * np.cos(np.pi * x / 2) * np.cos(np.pi * y / 2) + peak

    return LinearForm(lambda v, w: load(w.x[0], w.x[1]) * v)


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


def reach(points: Array) -> Array:
    return np.abs(points).max(axis=0)


def plain(n: int) -> float:
    basis = Basis(square(-1, -1, 2, n), P1, intorder=2)
    matrix = laplace.assemble(basis)
    u = factored(matrix, np.flatnonzero(reach(basis.doflocs) < 1 - 1e-9))(peak_load(0.25, 10).assemble(basis))
    return float(u @ matrix @ u)


def multiplier(n: int) -> float:
    coarse_mesh, load = square(-1, -1, 2, 2 * n), peak_load(0.25, 10)
    coarse, fine = Basis(coarse_mesh, P1, intorder=2), Basis(square(-0.25, -0.25, 0.5, 2 * n), P1, intorder=2)
    outside = coarse.with_elements(lambda x: reach(x) > 0.25)
    a_coarse, a_fine, a_outside = (laplace.assemble(basis) for basis in (coarse, fine, outside))
    f_coarse, f_fine, f_outside = (load.assemble(basis) for basis in (coarse, fine, outside))
    gamma = np.flatnonzero(np.isclose(reach(coarse.doflocs), 0.25))
    is_rim = np.isclose(reach(fine.doflocs), 0.25)
    edges = coarse_mesh.facets_satisfying(lambda x: np.isclose(reach(x), 0.25))
    edges = edges[np.isin(coarse_mesh.facets[:, edges], gamma).all(axis=0)]
    edges = edges[np.isclose(np.diff(coarse.doflocs[:, coarse_mesh.facets[:, edges]], axis=1)[:, 0].prod(axis=0), 0)]
    on_gamma = factored(mass.assemble(FacetBasis(coarse_mesh, P1, facets=edges)), gamma)
    on_domain = factored(a_coarse, np.flatnonzero(reach(coarse.doflocs) < 1 - 1e-9))
    on_patch = factored(a_fine, np.flatnonzero(~is_rim))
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


def conforming_mesh(n: int) -> MeshTri:
    """Equilateral triangles of side 1/n, with nodes along the outlines of the domain and the patch."""
    rows = round(4 * n / np.sqrt(3))
    x, y = np.meshgrid(np.linspace(-1, 1, 2 * n + 1), np.linspace(-1, 1, rows + 1))
    inner = np.array([(x + np.arange(rows + 1)[:, None] % 2 / (2 * n)).ravel(), y.ravel()])
    parts = [inner[:, (reach(inner) < 1 - 0.45 / n) & (abs(reach(inner) - 0.2) > 0.55 / n)]]
    for half in (1, 0.2):
        along = np.linspace(-half, half, round(2 * half * n), endpoint=False)
        side = np.full_like(along, half)
        parts += [[along, -side], [side, along], [-along, side], [-side, -along]]
    points = np.hstack(parts)
    return MeshTri(points, np.ascontiguousarray(Delaunay(points.T).simplices.T))


def harmonic(n: int) -> float:
    coarse_mesh, fine_mesh = conforming_mesh(n), square(-0.2, -0.2, 0.4, 23 * n // 10)
    coarse, fine, load = Basis(coarse_mesh, P1, intorder=2), Basis(fine_mesh, P1, intorder=2), peak_load(0.3, 20)
    pieces, in_coarse, in_fine = intersect(coarse_mesh, fine_mesh)
    coarse_pieces, fine_pieces = (
        Basis(mesh, P1, quadrature=elementwise_quadrature(mesh, pieces, parents, intorder=2), elements=parents)
        for mesh, parents in ((coarse_mesh, in_coarse), (fine_mesh, in_fine))
    )
    coupling = BilinearForm(lambda u, v, _: (u.grad * v.grad).sum(axis=0)).assemble(fine_pieces, coarse_pieces)
    f_coarse = load.assemble(coarse.with_elements(lambda x: reach(x) > 0.2)) + load.assemble(coarse_pieces)
    f_fine, a_coarse, a_fine = load.assemble(fine_pieces), laplace.assemble(coarse), laplace.assemble(fine)
    on_domain, under_patch = (factored(a_coarse, np.flatnonzero(reach(coarse.doflocs) < r - 1e-9)) for r in (1, 0.2))
    on_patch = factored(a_fine, np.flatnonzero(reach(fine.doflocs) < 0.2 - 1e-9))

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
    times = []
    for _ in range(int(sys.argv[3])):
        start = time.perf_counter()
        energy = problem(int(sys.argv[2]))
        times.append(1e3 * (time.perf_counter() - start))
    print(min(times), energy)


if __name__ == "__main__":
    main()
