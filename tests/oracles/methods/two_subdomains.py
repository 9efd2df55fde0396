"""Two subdomains that meet at x = `cut`.

The spectral radii come from the matrices of the iterations, and not from the closed forms in docs/subdomains.md.
"""

import numpy as np
from scipy.linalg import inv

from ..algebra import Array, eigenvalues_of_product, spectral_radius
from ..poisson import Poisson
from ..scenario import Figures, Scenario
from ..triangles import Box


def schwarz(scenario: Scenario) -> Figures:
    """Each subdomain reaches `overlap` cells beyond the cut, and solves with the other's values on its side.

    A solve on subdomain i maps the error e to (I − Rᵢᵀ Aᵢ⁻¹ Rᵢ A) e.
    """
    problem = Poisson(scenario)
    cut, overlap = scenario.number("cut"), scenario.integer("overlap") / problem.cells
    solve_left = problem.local_solver(Box(0, cut + overlap, 0, 1))
    solve_right = problem.local_solver(Box(cut - overlap, 1, 0, 1))

    def alternating(error: Array) -> Array:
        error = error - solve_left(problem.matrix @ error)
        return error - solve_right(problem.matrix @ error)

    def parallel(errors: Array) -> Array:
        """Each subdomain has an iterate of its own, and starts from the other's."""
        left, right = np.split(errors, 2)
        return np.concatenate([right - solve_left(problem.matrix @ right), left - solve_right(problem.matrix @ left)])

    if scenario.text("method") == "alternating-schwarz":
        radius = spectral_radius(problem.size, alternating)
    else:
        radius = spectral_radius(2 * problem.size, parallel)
    return {"spectralRadius": radius, "energy": problem.energy()}


def without_overlap(scenario: Scenario) -> Figures:
    """An iteration multiplies the error on the interface by I − θ M (S₁ + S₂), with the Schur complements Sᵢ.

    M is S₂⁻¹ for Dirichlet-Neumann, whose Neumann problem is on the right, and S₁⁻¹ + S₂⁻¹ for Neumann-Neumann.
    """
    problem = Poisson(scenario)
    cut = scenario.number("cut")
    interface = np.flatnonzero(np.isclose(problem.nodes[:, 0], cut))
    left = problem.schur_complement(Box(0, cut, 0, 1), interface)
    right = problem.schur_complement(Box(cut, 1, 0, 1), interface)
    preconditioner = inv(right)
    if scenario.text("method") == "neumann-neumann":
        preconditioner += inv(left)
    factors = 1 - scenario.number("theta") * eigenvalues_of_product(preconditioner, left + right)
    return {"spectralRadius": np.abs(factors).max(), "energy": problem.energy()}
