"""Additive Schwarz and BDDC on rectangles with free sides, and on subdomains that are given as sets of triangles."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from ..algebra import (
    Array,
    Indices,
    Mask,
    Sparse,
    assemble_matrix,
    condition_number,
    dirichlet_solver,
    eigenvalues_of_product,
    galerkin_solver,
    inverse,
    one,
)
from ..scenario import Figures, Scenario
from ..triangles import Box, Grid

CHECKERBOARD = "1%2Bx%2B9999*step(sin(4pi*x)*sin(4pi*y))"
"""The one formula for a that this oracle knows, as it stands in a link."""


def applies(scenario: Scenario) -> bool:
    """Whether the scenario needs more than equal boxes on the unit square."""
    return any(key in scenario for key in ("width", "centres", "weights"))


class Problem:
    """−div(a ∇u) = 1 on (0, width) × (0, 1), with u = 0 on the sides that are not free. Vectors are on the free nodes."""

    def __init__(self, scenario: Scenario) -> None:
        scenario.ignore_stopping_rule()
        scenario.choice("domain", ["unit-square", "rectangle"], "unit-square")
        self.width, self.cells = scenario.integer("width", "1"), scenario.reciprocal("h")
        self.grid = Grid(Box(0, self.width, 0, 1), self.width * self.cells, self.cells)
        x, y = self.grid.nodes.T
        sides = {"left": x == 0, "right": x == self.width, "bottom": y == 0, "top": y == 1}
        free_sides = scenario.text("neumann", "none").split(",")
        self.free = np.flatnonzero(~np.any([on for name, on in sides.items() if name not in free_sides], axis=0))
        # a is linear on each triangle, so its mean is its value at the centroid.
        x, y = self.grid.centroids.T
        checkerboard = 1 + x + 9999 * (np.sin(4 * np.pi * x) * np.sin(4 * np.pi * y) > 0)
        self.a = checkerboard if scenario.choice("a", ["1", CHECKERBOARD], "1") == CHECKERBOARD else np.ones(len(x))
        self.matrix = self.matrix_of(np.full(len(x), True))

    def matrix_of(self, chosen: Mask) -> Sparse:
        """∫ a ∇φᵢ·∇φⱼ over the chosen triangles."""
        gradients = self.grid.hat_gradients
        local = np.einsum("e,eid,ejd->eij", chosen * self.a * self.grid.areas, gradients, gradients)
        return assemble_matrix(self.grid.size, self.grid.triangles, local)[self.free][:, self.free]

    def energy(self) -> float:
        """a(u, u) for the single-domain solution."""
        load = self.grid.load(one)[self.free]
        return float(load @ inverse(self.matrix)(load))

    def nodes_of(self, chosen: Mask) -> Mask:
        """Whether each node of the grid, free or not, is a corner of a chosen triangle."""
        return np.isin(np.arange(self.grid.size), self.grid.triangles[chosen])

    def subdomains(self, scenario: Scenario, overlap: int) -> list[Mask]:
        """The triangles of each widened subdomain. A box grows by cells, and any other by the triangles at its nodes."""
        if scenario.text("layout") != "centres":
            columns, rows = (int(count) for count in scenario.text("layout").split("x"))
            width, height, margin = self.width / columns, 1 / rows, overlap / self.cells
            corners = [(i * width, j * height) for j in range(rows) for i in range(columns)]
            boxes = [Box(x - margin, x + width + margin, y - margin, y + height + margin) for x, y in corners]
            return [box.holds(self.grid.centroids) for box in boxes]
        centres = np.array(scenario.tuples("centres"))
        nearest = np.linalg.norm(self.grid.centroids[:, None] - centres, axis=2).argmin(axis=1)
        parts = [nearest == number for number in range(len(centres))]
        for _ in range(overlap):
            parts = [self.nodes_of(part)[self.grid.triangles].any(axis=1) for part in parts]
        return parts

    def depths(self, part: Mask) -> Array:
        """At the free nodes, the least number of edges to the cut boundary of a subdomain, and zero outside it."""
        triangles = self.grid.triangles[part]
        ends = (triangles.ravel(), np.roll(triangles, 1, axis=1).ravel())
        graph = sparse.csr_array((np.ones(triangles.size), ends), shape=(self.grid.size, self.grid.size))
        cut = np.flatnonzero(self.nodes_of(part) & self.nodes_of(~part))
        depths = dijkstra(graph, directed=False, indices=cut, unweighted=True, min_only=True)
        return np.where(np.isfinite(depths), depths, 0)[self.free]


def additive(scenario: Scenario) -> Figures:
    """The condition number of MA for M = Z (ZᵀAZ)⁻¹ Zᵀ + Σ Rᵢᵀ Aᵢ⁻¹ Rᵢ, where Z holds the χᵢ or nothing."""
    problem = Problem(scenario)
    parts = problem.subdomains(scenario, scenario.integer("overlap"))
    depths = np.column_stack([problem.depths(part) for part in parts])
    solvers = [dirichlet_solver(problem.matrix, np.flatnonzero(depth)) for depth in depths.T]
    if scenario.choice("coarse", ["none", "nicolaides"]) == "nicolaides":
        solvers.append(galerkin_solver(problem.matrix, sparse.csr_array(depths / depths.sum(axis=1, keepdims=True))))

    def preconditioner(residual: Array) -> Array:
        return np.sum([solve(residual) for solve in solvers], axis=0)

    return {"conditionNumber": condition_number(problem.matrix, preconditioner), "energy": problem.energy()}


def bddc(scenario: Scenario) -> Figures:
    """The condition number of (R_Dᵀ T⁻¹ R_D) (RᵀTR), as in `substructuring`, with the cross points as primal nodes.

    R_D weights each copy of a node by its subdomain's share of the diagonal of A, or by ½.
    """
    problem = Problem(scenario)
    parts = problem.subdomains(scenario, 0)
    by_coefficient = scenario.choice("weights", ["half", "coefficient"]) == "coefficient"
    held = np.array([problem.nodes_of(part)[problem.free] for part in parts])
    holders = held.sum(axis=0)
    cross_points = np.flatnonzero(holders > 2)
    originals: Indices = cross_points
    weights, blocks = np.ones(len(cross_points)), []
    for part, mine in zip(parts, held, strict=True):
        neumann = problem.matrix_of(part)
        own = np.flatnonzero(mine & (holders == 2))
        unknowns = np.concatenate([np.flatnonzero(mine[cross_points]), len(originals) + np.arange(len(own))])
        originals = np.concatenate([originals, own])
        shares = neumann.diagonal()[own] / problem.matrix.diagonal()[own] if by_coefficient else np.full(len(own), 0.5)
        weights = np.concatenate([weights, shares])
        columns = neumann[:, originals[unknowns]].toarray()
        inside = dirichlet_solver(neumann, np.flatnonzero(mine & (holders == 1)))
        blocks.append((unknowns, columns[originals[unknowns]] - columns.T @ inside(columns)))
    torn = np.zeros((len(originals), len(originals)))
    for unknowns, schur_complement in blocks:
        torn[np.ix_(unknowns, unknowns)] += schur_complement
    copy = (originals[:, None] == np.unique(originals)).astype(float)
    weighted = weights[:, None] * copy
    eigenvalues = eigenvalues_of_product(weighted.T @ np.linalg.solve(torn, weighted), copy.T @ torn @ copy)
    return {"conditionNumber": eigenvalues[-1] / eigenvalues[0], "energy": problem.energy()}
