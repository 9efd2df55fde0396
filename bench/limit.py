"""−Δu = 1 on the unit square with N² cells, by the quickest means that there are. What can be made beforehand is not timed.

Usage: limit.py transform|ngsolve N TRIES
"""

import sys
from collections.abc import Callable

import numpy as np
from scipy.fft import dstn, idstn
from timing import report


def transform(n: int) -> Callable[[], float]:
    """Two sine transforms and a division, with no grid and no assembly."""
    along = 4 * np.sin(np.pi / 2 * np.arange(1, n) / n) ** 2
    eigenvalues, load = along[:, None] + along, np.full((n - 1, n - 1), 1 / n**2)
    return lambda: float(np.vdot(load, idstn(dstn(load, type=1) / eigenvalues, type=1)))


def ngsolve(n: int) -> Callable[[], float]:
    """The space, assembly and sparse Cholesky, on a grid that is there already."""
    import ngsolve as ng
    from ngsolve.meshes import MakeStructured2DMesh

    mesh = MakeStructured2DMesh(quads=False, nx=n, ny=n)

    def solve() -> float:
        space = ng.H1(mesh, order=1, dirichlet=".*")
        u, v = space.TnT()
        form = ng.BilinearForm(ng.grad(u) * ng.grad(v) * ng.dx, symmetric=True).Assemble()
        load = ng.LinearForm(v * ng.dx).Assemble().vec
        solution = load.CreateVector()
        solution.data = form.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky") * load
        return float(ng.InnerProduct(load, solution))

    return solve


if __name__ == "__main__":
    report({"transform": transform, "ngsolve": ngsolve}[sys.argv[1]](int(sys.argv[2])), int(sys.argv[3]))
