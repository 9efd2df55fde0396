"""The problem of the classical subdomain methods: −Δu = 1 on the unit square, with u = 0 on its boundary, in P1."""

import numpy as np

from .algebra import Array, Indices, Operator, dirichlet_solver, inverse, one
from .scenario import Scenario, Unsupported
from .triangles import Box, Grid

UNIT_SQUARE = Box(0, 1, 0, 1)


class Poisson:
    """The system Au = b on the inner nodes of the grid. All vectors and node numbers here refer to those nodes."""

    def __init__(self, scenario: Scenario) -> None:
        scenario.ignore_stopping_rule()
        self.cells = scenario.reciprocal("h")
        self.grid = Grid(UNIT_SQUARE, self.cells, self.cells)
        self.nodes = self.grid.nodes[self.grid.inner]
        self.size = len(self.nodes)
        self.matrix = self.grid.stiffness[self.grid.inner][:, self.grid.inner]

    def energy(self) -> float:
        """a(u, u) = bᵀA⁻¹b for the single-domain solution, which is the limit of every subdomain method."""
        load = self.grid.load(one)[self.grid.inner]
        return float(load @ inverse(self.matrix)(load))

    def layout(self, scenario: Scenario) -> Grid:
        """The coarse grid whose cells are the subdomains."""
        columns, rows = (int(count) for count in scenario.text("layout").split("x"))
        if self.cells % columns or self.cells % rows:
            raise Unsupported("the layout must divide the grid")
        return Grid(UNIT_SQUARE, columns, rows)

    def local_solver(self, box: Box) -> Operator:
        """Rᵀ (R A Rᵀ)⁻¹ R, where R picks the nodes inside the box: the solve with zero on the box's sides."""
        return dirichlet_solver(self.matrix, np.flatnonzero(box.surrounds(self.nodes)))

    def schur_complement(self, box: Box, interface: Indices) -> Array:
        """S = N_ΓΓ − N_ΓI N_II⁻¹ N_IΓ, where N is the matrix of the box's triangles alone and I are its inner nodes.

        S maps values on the interface Γ to the flux of their harmonic extension into the box.
        """
        neumann = self.grid.part(box.holds(self.grid.centroids)).stiffness[self.grid.inner][:, self.grid.inner]
        columns = neumann[:, interface].toarray()
        return columns[interface] - columns.T @ self.local_solver(box)(columns)


def boxes(layout: Grid) -> list[Box]:
    """The subdomains, row by row from the lower left."""
    width, height = 1 / layout.columns, 1 / layout.rows
    return [
        Box(column * width, (column + 1) * width, row * height, (row + 1) * height)
        for row in range(layout.rows)
        for column in range(layout.columns)
    ]
