"""Restricted Schwarz for −Δu − k²u = f on the unit square, with ∂u/∂ν = iku on the sides that do not reflect."""

from collections import Counter
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import linalg

from ..algebra import Array, Mask, Sparse, assemble_matrix
from ..poisson import UNIT_SQUARE, boxes
from ..quadrature import DEGREE_5, subdivided
from ..scenario import Figures, Scenario
from ..triangles import Box, Grid
from .schwarz import widened

Waves: TypeAlias = NDArray[np.complex128]
Solver: TypeAlias = Callable[[Waves], Waves]

BUMP = "exp(-200((x-0.3)^2%2B(y-0.6)^2))"
"""The one formula for f that this oracle knows."""

SIDES = {"left": (0, 0.0), "right": (0, 1.0), "bottom": (1, 0.0), "top": (1, 1.0)}
"""Each side's name, with the coordinate that is constant on it and that constant."""


class Helmholtz:
    """The matrices on all nodes of the grid."""

    def __init__(self, scenario: Scenario) -> None:
        self.k = scenario.number("k")
        self.cells = scenario.reciprocal("h")
        self.grid = Grid(UNIT_SQUARE, self.cells, self.cells)
        self.reflecting = [SIDES[name] for name in scenario.text("neumann", "").split(",") if name]
        self.matrix = self.matrix_of(np.ones(len(self.grid.triangles), dtype=bool))

    def edge_mass(self, chosen: Mask) -> Sparse:
        """∫ φᵢ φⱼ over the boundary of the chosen triangles, without the reflecting sides."""
        corners = np.sort(self.grid.triangles[chosen]).tolist()
        counts = Counter(edge for a, b, c in corners for edge in ((a, b), (b, c), (a, c)))
        rim = np.array([edge for edge, count in counts.items() if count == 1])
        for axis, value in self.reflecting:
            rim = rim[(self.grid.nodes[rim][..., axis] != value).any(axis=1)]
        return assemble_matrix(self.grid.size, rim, np.tile((1 + np.eye(2)) / (6 * self.cells), (len(rim), 1, 1)))

    def matrix_of(self, chosen: Mask) -> Sparse:
        """K − k²M − ikM_Γ on the chosen triangles."""
        part = self.grid.part(chosen)
        return part.stiffness - self.k**2 * part.mass - 1j * self.k * self.edge_mass(chosen)

    def load(self, scenario: Scenario) -> Waves:
        """∫ f φᵢ for the formula `BUMP`, or for a source of radius 1/k and integral 1."""
        if "f" in scenario:
            scenario.choice("f", [BUMP])
            centre, sharpness, height = [0.3, 0.6], 200.0, 1.0
        else:
            sharpness = max(self.k, 10) ** 2
            centre, height = scenario.tuples("source")[0], sharpness / np.pi

        def source(points: Array) -> Array:
            return np.asarray(height * np.exp(-sharpness * ((points - centre) ** 2).sum(axis=-1)))

        return self.grid.load(source, subdivided(DEGREE_5)).astype(np.complex128)

    def local_solver(self, box: Box, has_impedance: bool) -> Solver:
        """Rᵢᵀ Aᵢ⁻¹ Rᵢ."""
        nodes = np.flatnonzero((box.holds if has_impedance else box.surrounds)(self.grid.nodes))
        matrix = self.matrix_of(box.holds(self.grid.centroids)) if has_impedance else self.matrix
        factors = linalg.splu(sparse.csc_array(matrix[nodes][:, nodes]))

        def solve(residual: Waves) -> Waves:
            correction = np.zeros_like(residual)
            correction[nodes] = factors.solve(residual[nodes])
            return correction

        return solve


def preconditioner_of(problem: Helmholtz, scenario: Scenario) -> Solver:
    """The coarse correction, if there is one, and then Σ Rᵢᵀ Dᵢ Aᵢ⁻¹ Rᵢ for the residual that is left."""
    layout = Grid(UNIT_SQUARE, *(int(count) for count in scenario.text("layout").split("x")))
    has_impedance = scenario.choice("transmission", ["dirichlet", "impedance"]) == "impedance"
    width = scenario.integer("overlap") / problem.cells
    solvers = [problem.local_solver(widened(box, width), has_impedance) for box in boxes(layout)]
    holders = np.array([box.holds(problem.grid.nodes) for box in boxes(layout)])
    shares = holders / holders.sum(axis=0)
    has_coarse = scenario.choice("coarse", ["none", "grid"], "none") == "grid"
    hats = layout.interpolation(problem.grid.nodes)
    coarse = linalg.splu(sparse.csc_array(hats.T @ problem.matrix @ hats))

    def precondition(residual: Waves) -> Waves:
        first = hats @ coarse.solve(hats.T @ residual) if has_coarse else np.zeros_like(residual)
        rest = residual - problem.matrix @ first
        return np.asarray(first + np.sum(shares * [solve(rest) for solve in solvers], axis=0))

    return precondition


def gmres_steps(matrix: Sparse, precondition: Solver, load: Waves, tolerance: float) -> int:
    """The steps of SciPy's GMRES, without restarts, on A M y = b."""
    operator = linalg.LinearOperator(matrix.shape, lambda y: matrix @ precondition(y), dtype=np.complex128)
    residuals: list[float] = []
    linalg.gmres(
        operator, load, rtol=tolerance, restart=400, maxiter=1, callback=residuals.append, callback_type="pr_norm"
    )
    return len(residuals)


def figures(scenario: Scenario) -> Figures:
    """The energy and the power of the direct solution, with the count of GMRES or the radius of the plain iteration."""
    problem = Helmholtz(scenario)
    load, precondition = problem.load(scenario), preconditioner_of(problem, scenario)
    wave = linalg.spsolve(sparse.csc_array(problem.matrix), load)
    results = {"energy": np.vdot(wave, problem.grid.stiffness @ wave).real, "suppliedPower": np.vdot(load, wave).imag}
    if scenario.choice("krylov", ["none", "gmres"]) == "gmres":
        return results | {"iterations": gmres_steps(problem.matrix, precondition, load, scenario.number("tol"))}
    iteration = linalg.LinearOperator(
        problem.matrix.shape, lambda error: error - precondition(problem.matrix @ error), dtype=np.complex128
    )
    start = np.random.default_rng(0).standard_normal(problem.grid.size).astype(np.complex128)
    values = linalg.eigs(iteration, k=6, v0=start, ncv=60, return_eigenvectors=False)
    return results | {"spectralRadius": float(np.abs(values).max())}
