"""The patch iterators of He, Lozinski and Rappaz (2007).

The solution is a sum u_H + u_h of a coarse function on Ω and a fine function that vanishes on the patch's boundary.
A sweep solves for each in turn:

    a(u_H, v) = (f, v) − a(u_h, v) for all coarse v,   then   a(u_h, v) = (f, v) − a(u_H, v) for all fine v.

Algorithm 1 (`patch`) takes all coarse functions. Algorithm 2 (`harmonic`) takes only those that are a-orthogonal to
the coarse functions with support in the patch.
"""

import numpy as np
import shapely

from ..algebra import Array, Operator, Sparse, dirichlet_solver, eigenvalues_of_product, inverse
from ..peak import DOMAIN, Peak
from ..quadrature import DEGREE_5, subdivided
from ..scenario import Figures, Scenario, Unsupported
from ..triangles import Box, Grid, Mesh
from . import levels

RULE = subdivided(subdivided(DEGREE_5))
"""The peak is about as narrow as a coarse cell. Without subdivision the L² error at H = 1/10 is 1% too small."""

SLIVER = 1e-14
"""A piece with a smaller area is round-off, where edges of the two grids coincide."""


def intersection(coarse: Grid, fine: Grid) -> Mesh:
    """Triangles that cover Ω, on each of which all coarse and all fine functions are linear.

    Mixed terms are exact on this mesh, and both grids' loads come from the same points. Each triangle has three nodes
    of its own.
    """
    coarse_triangles, fine_triangles = shapely.polygons(coarse.corners), shapely.polygons(fine.corners)
    of_fine, of_coarse = shapely.STRtree(coarse_triangles).query(fine_triangles, predicate="intersects")
    inside = shapely.intersection(coarse_triangles[of_coarse], fine_triangles[of_fine])
    patch = fine.box
    outside = shapely.difference(coarse_triangles, shapely.box(patch.left, patch.bottom, patch.right, patch.top))
    polygons = np.concatenate([inside, outside])
    pieces = shapely.get_parts(shapely.constrained_delaunay_triangles(polygons[shapely.area(polygons) > SLIVER]))
    # Shapely repeats a polygon's first corner at the end.
    corners = shapely.get_coordinates(pieces[shapely.area(pieces) > SLIVER]).reshape(-1, 4, 2)[:, :3]
    return Mesh(corners.reshape(-1, 2), np.arange(3 * len(corners)).reshape(-1, 3))


def harmonic_solver(coarse: Grid, stiffness: Sparse, patch: Box) -> Operator:
    """Algorithm 2's coarse solve: the solution among all coarse functions, less the one among those in the patch."""
    sticks_out = ~patch.holds(coarse.corners).all(axis=1)
    supported_in_patch = np.flatnonzero(~np.isin(coarse.inner, coarse.triangles[sticks_out]))
    solve_all, solve_in_patch = inverse(stiffness), dirichlet_solver(stiffness, supported_in_patch)
    return lambda load: solve_all(load) - solve_in_patch(load)


class Sweep:
    """Block Gauss-Seidel for A_H u_H + C u_h = F_H and Cᵀ u_H + A_h u_h = F_h, where C holds the mixed terms."""

    def __init__(self, coarse: Grid, fine: Grid, harmonic: bool) -> None:
        self.mesh = intersection(coarse, fine)
        self.coarse_basis, self.fine_basis = coarse.basis_on(self.mesh), fine.basis_on(self.mesh)
        self.coarse_matrix = coarse.stiffness[coarse.inner][:, coarse.inner]
        self.fine_matrix = fine.stiffness[fine.inner][:, fine.inner]
        self.mixed = (self.coarse_basis.T @ self.mesh.stiffness @ self.fine_basis).tocsr()
        self.solve_fine = inverse(self.fine_matrix)
        self.solve_coarse = (
            harmonic_solver(coarse, self.coarse_matrix, fine.box) if harmonic else inverse(self.coarse_matrix)
        )

    def energy(self, coarse: Array, fine: Array) -> float:
        """a(u, u) for u = u_H + u_h."""
        return coarse @ (self.coarse_matrix @ coarse + 2 * (self.mixed @ fine)) + fine @ (self.fine_matrix @ fine)

    def solve(self, load: Array, tolerance: float, max_iterations: int) -> Array:
        """The first iterate with |uⁿ − uⁿ⁻¹|₁ < tolerance |uⁿ|₁. It and the load belong to the intersection's nodes."""
        coarse_load, fine_load = self.coarse_basis.T @ load, self.fine_basis.T @ load
        coarse, fine = np.zeros(len(coarse_load)), np.zeros(len(fine_load))
        for _ in range(max_iterations):
            old_coarse, old_fine = coarse, fine
            coarse = self.solve_coarse(coarse_load - self.mixed @ fine)
            fine = self.solve_fine(fine_load - self.mixed.T @ coarse)
            if self.energy(coarse - old_coarse, fine - old_fine) < tolerance**2 * self.energy(coarse, fine):
                return self.coarse_basis @ coarse + self.fine_basis @ fine
        raise Unsupported(f"the iteration does not stop within {max_iterations} steps")

    def rate(self) -> float:
        """The greatest eigenvalue below 1 of A_H⁻¹ C A_h⁻¹ Cᵀ, by which a sweep multiplies the coarse error.

        The eigenvalue 1 belongs to functions that lie in both spaces, and does not affect the sum u_H + u_h. C has
        rows only for the coarse nodes that meet the patch, so the other eigenvalues are those of a small matrix.
        """
        meeting = np.flatnonzero(abs(self.mixed).sum(axis=1))
        mixed = self.mixed[meeting]
        coarse_inverse = self.solve_coarse(np.eye(self.mixed.shape[0])[:, meeting])[meeting]
        eigenvalues = eigenvalues_of_product(coarse_inverse, mixed @ self.solve_fine(mixed.T.toarray()))
        return eigenvalues[eigenvalues < 1 - 1e-9][-1]


def figures(scenario: Scenario) -> Figures:
    """The rate of a sweep and the errors of the last iterate."""
    patches = scenario.tuples("patch")
    if len(patches) > 1:
        return levels.figures(scenario)
    peak = Peak.of(scenario)
    cells = scenario.tuples("cells")[0]
    coarse = Grid.with_cell_size(DOMAIN, scenario.number("H"))
    fine = Grid(Box(*patches[0]), round(cells[0]), round(cells[-1]))
    sweep = Sweep(coarse, fine, harmonic=scenario.text("method") == "harmonic")
    load = sweep.mesh.load(peak.source, RULE)
    solution = sweep.solve(load, scenario.number("tol"), scenario.integer("maxIterations", "1000"))
    return {"spectralRadius": sweep.rate(), **peak.errors(sweep.mesh, solution, RULE)}
