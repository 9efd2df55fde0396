"""Schwarz methods on many boxes, each widened by `overlap` cells. Rᵢ picks the nodes inside the widened box i."""

import numpy as np
from scipy import sparse

from ..algebra import Array, Sparse, condition_number, galerkin_solver, spectral_radius
from ..poisson import Poisson, boxes
from ..scenario import Figures, Scenario
from ..triangles import Box


def widened(box: Box, width: float) -> Box:
    """The box with each side moved outwards. A side that reaches ∂Ω is no cut, and so is moved to infinity."""
    left, bottom = (side - width if side - width > 1e-9 else -np.inf for side in (box.left, box.bottom))
    right, top = (side + width if side + width < 1 - 1e-9 else np.inf for side in (box.right, box.top))
    return Box(left, right, bottom, top)


def partition_of_unity(subdomains: list[Box], nodes: Array) -> Sparse:
    """Columns χᵢ that add up to 1, each proportional to the distance from the nearest cut side of its subdomain."""
    distances = np.column_stack([np.where(box.surrounds(nodes), box.depth(nodes), 0) for box in subdomains])
    return sparse.csr_array(distances / distances.sum(axis=1, keepdims=True))


def additive(scenario: Scenario) -> Figures:
    """The condition number of MA for M = Z (ZᵀAZ)⁻¹ Zᵀ + Σ Rᵢᵀ Aᵢ⁻¹ Rᵢ.

    The columns of Z are the hat functions of the boxes' cross points (`grid`), or the χᵢ (`nicolaides`).
    """
    problem = Poisson(scenario)
    layout = problem.layout(scenario)
    subdomains = [widened(box, scenario.integer("overlap") / problem.cells) for box in boxes(layout)]
    solvers = [problem.local_solver(box) for box in subdomains]
    coarse = scenario.choice("coarse", ["none", "grid", "nicolaides"], "grid")
    if coarse == "grid":
        solvers.append(galerkin_solver(problem.matrix, layout.basis_on(problem.grid)[problem.grid.inner]))
    if coarse == "nicolaides":
        solvers.append(galerkin_solver(problem.matrix, partition_of_unity(subdomains, problem.nodes)))

    def preconditioner(residual: Array) -> Array:
        return np.sum([solve(residual) for solve in solvers], axis=0)

    return {"conditionNumber": condition_number(problem.matrix, preconditioner), "energy": problem.energy()}


def restricted(scenario: Scenario) -> Figures:
    """The spectral radius of I − Σ Rᵢᵀ Dᵢ Aᵢ⁻¹ Rᵢ A. The Dᵢ share a node equally among the unwidened, closed boxes."""
    scenario.choice("coarse", ["none"], "grid")
    scenario.choice("krylov", ["none"], "none")
    problem = Poisson(scenario)
    unwidened = boxes(problem.layout(scenario))
    solvers = [problem.local_solver(widened(box, scenario.integer("overlap") / problem.cells)) for box in unwidened]
    holders = np.array([box.holds(problem.nodes) for box in unwidened])
    shares = holders / holders.sum(axis=0)

    def iteration(error: Array) -> Array:
        residual = problem.matrix @ error
        return error - np.sum(shares * [solve(residual) for solve in solvers], axis=0)

    return {"spectralRadius": spectral_radius(problem.size, iteration), "energy": problem.energy()}
