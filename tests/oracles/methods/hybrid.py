"""Uzawa's iteration for the primal hybrid method of Bernardi, Chacón Rebollo and Chacón Vera.

The problem is −Δu = 1 on an L-shape, with u = 0 on the boundary. The L is torn into three unit squares, and a
multiplier λ on the two interfaces pulls them together:

    A u = F − BᵀGλ,   λ ← λ + ρ B u.

B takes the jump across the interfaces, and G is the Gram matrix of the product of H^{1/2}_{00}.
"""

import numpy as np
from scipy.linalg import block_diag

from ..algebra import Array, Sparse, dirichlet_solver, eigenvalues_of_product, norm, one, restriction
from ..quadrature import gauss
from ..scenario import Figures, Scenario, Unsupported
from ..triangles import Box, Grid, Mesh

SQUARES = [Box(-1, 0, 0, 1), Box(0, 1, 0, 1), Box(0, 1, -1, 0)]
"""The upper left, the middle and the lower right subdomain."""

HULL = Box(-1, 1, -1, 1)
NOTCH = Box(-1, 0, -1, 0)


def gram_matrix(cells: int) -> Array:
    """(u, v) = ∫ uv + ∬ (u(x) − u(y)) (v(x) − v(y)) / |x − y|² + ∫ uv/d for the inner hat functions of (0, 1).

    d is the distance from the nearer end. The rules for x and y have no point in common, so x − y is never zero.
    """

    def hats(points: Array) -> Array:
        return np.maximum(0, 1 - np.abs(cells * points[:, None] - np.arange(1, cells)))

    (x, x_weights), (y, y_weights) = gauss(12, cells), gauss(13, cells)
    quotients = (hats(x)[:, None] - hats(y)) / np.subtract.outer(x, y)[..., None]
    double_integral = np.einsum("x,y,xyi,xyj->ij", x_weights, y_weights, quotients, quotients, optimize=True)
    single_integrals = hats(x).T * (x_weights * (1 + 1 / np.minimum(x, 1 - x))) @ hats(x)
    return single_integrals + double_integral


def torn_mesh(cells: int) -> tuple[Mesh, Sparse]:
    """The three squares' grids as one mesh, in which a node of an interface stands twice, and the jump B."""
    grids = [Grid(square, cells, cells) for square in SQUARES]
    triangles = [grid.triangles + index * grid.size for index, grid in enumerate(grids)]
    mesh = Mesh(np.vstack([grid.nodes for grid in grids]), np.vstack(triangles))
    # Each square's node numbers, by row and column.
    upper_left, middle, lower_right = np.arange(mesh.size).reshape(3, cells + 1, cells + 1)
    left_or_below = np.concatenate([upper_left[1:-1, -1], lower_right[-1, 1:-1]])
    right_or_above = np.concatenate([middle[1:-1, 0], middle[0, 1:-1]])
    return mesh, restriction(mesh.size, left_or_below) - restriction(mesh.size, right_or_above)


def figures(scenario: Scenario) -> Figures:
    """The spectral radius max |1 − ρμ| over the eigenvalues μ of B A⁻¹ Bᵀ G, and the energy of the limit."""
    scenario.ignore_stopping_rule()
    cells = scenario.reciprocal("h")
    mesh, jump = torn_mesh(cells)
    solve = dirichlet_solver(mesh.stiffness, np.flatnonzero(HULL.surrounds(mesh.nodes) & ~NOTCH.holds(mesh.nodes)))
    dual_matrix = jump @ solve(jump.T.toarray())
    gram = gram_matrix(cells)
    eigenvalues = eigenvalues_of_product(dual_matrix, block_diag(gram, gram))
    radius = np.abs(1 - scenario.number("rho") * eigenvalues).max()
    if radius >= 1:
        raise Unsupported("the iteration diverges")

    # The limit has no jump, so its flux Gλ solves B A⁻¹ Bᵀ (Gλ) = B A⁻¹ F.
    load = mesh.load(one)
    flux = np.linalg.solve(dual_matrix, jump @ solve(load))
    return {"spectralRadius": radius, "energy": norm(mesh.stiffness, solve(load - jump.T @ flux)) ** 2}
