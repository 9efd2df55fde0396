"""Q1 elements on the unit square.

A continuous function is the vector of its values at the nodes. A broken function may jump between cells, and has four
values for each cell. Nodes and cells are numbered row by row from the lower left, and so are the corners of a cell.

In the subscripts of `einsum`, e is a cell, i and j are its corners, q is a quadrature point, and c and d are x or y.
"""

import numpy as np

from .algebra import Array, Function, Indices, Sparse, assemble_matrix, assemble_vector, relative_error, restriction
from .media import identity
from .quadrature import Rule, gauss_on_square
from .scenario import Figures

CORNERS = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])
GAUSS_3 = gauss_on_square(3)


def shape_values(points: Array) -> Array:
    """The four bilinear functions on (0, 1)² that are 1 at one corner and 0 at the others."""
    s, t = points[..., 0], points[..., 1]
    return np.stack([(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t], axis=-1)


def shape_gradients(points: Array) -> Array:
    """The gradients of the four bilinear functions on (0, 1)². On a cell of size h they are 1/h times as large."""
    s, t = points[..., 0], points[..., 1]
    return np.stack([np.stack([t - 1, 1 - t, -t, t], axis=-1), np.stack([s - 1, -s, 1 - s, s], axis=-1)], axis=-1)


def hats(coarse_cells: int, ratio: int) -> Array:
    """The hat functions of an interval's coarse nodes, as columns of values on a grid that is `ratio` times finer."""
    fine_nodes = np.arange(coarse_cells * ratio + 1) / ratio
    return np.maximum(0, 1 - np.abs(fine_nodes[:, None] - np.arange(coarse_cells + 1)))


class Squares:
    """The grid of n × n cells. A position is a pair of whole numbers, the column and the row."""

    def __init__(self, per_side: int) -> None:
        self.per_side = per_side
        self.h = 1 / per_side
        self.node_count = (per_side + 1) ** 2
        self.broken_count = 4 * per_side**2
        row, column = np.divmod(np.arange(per_side**2), per_side)
        self.cell_positions = np.column_stack([column, row])
        self.corner_positions = self.cell_positions[:, None] + CORNERS
        self.cell_nodes = self.node_at(self.corner_positions)
        self.broken_unknowns = np.arange(self.broken_count).reshape(-1, 4)
        self.inner = self.nodes_between(np.array([0, 0]), np.array([per_side, per_side]))

    def node_at(self, positions: Indices) -> Indices:
        """The numbers of the nodes at these positions."""
        return positions[..., 1] * (self.per_side + 1) + positions[..., 0]

    def cell_at(self, positions: Indices) -> Indices:
        """The numbers of the cells whose lower left corners are at these positions."""
        return positions[..., 1] * self.per_side + positions[..., 0]

    def nodes_between(self, lower: Indices, upper: Indices) -> Indices:
        """The nodes strictly inside the rectangle with these two corners."""
        columns, rows = np.meshgrid(np.arange(lower[0] + 1, upper[0]), np.arange(lower[1] + 1, upper[1]))
        return self.node_at(np.stack([columns, rows], axis=-1)).ravel()

    def points(self, rule: Rule = GAUSS_3) -> Array:
        """The rule's points in each cell."""
        return (self.cell_positions[:, None] + rule.points) * self.h

    def cell_stiffness(self, coefficient: Function) -> Array:
        """∫ A∇φⱼ·∇φᵢ on each cell, by 3 × 3 Gauss points. The area h² cancels the gradients' factors 1/h."""
        gradients = shape_gradients(GAUSS_3.points)
        products = np.einsum("q,qic,qjd->qcdij", GAUSS_3.weights, gradients, gradients)
        return np.einsum("eqcd,qcdij->eij", coefficient(self.points()), products, optimize=True)

    def cell_mass(self) -> Array:
        """∫ φᵢ φⱼ on each cell."""
        values = shape_values(GAUSS_3.points)
        return np.tile(self.h**2 * (values.T * GAUSS_3.weights) @ values, (self.per_side**2, 1, 1))

    def continuous_matrix(self, local: Array) -> Sparse:
        """The cells' matrices, assembled for continuous functions."""
        return assemble_matrix(self.node_count, self.cell_nodes, local)

    def broken_matrix(self, local: Array) -> Sparse:
        """The cells' matrices, assembled for broken functions: a block diagonal matrix."""
        return assemble_matrix(self.broken_count, self.broken_unknowns, local)

    def broken_load(self, source: Function, rule: Rule = GAUSS_3) -> Array:
        """∫ f φᵢ on each cell."""
        local = self.h**2 * (source(self.points(rule)) * rule.weights) @ shape_values(rule.points)
        return assemble_vector(self.broken_count, self.broken_unknowns, local)

    def breaking(self) -> Sparse:
        """The matrix that writes a continuous function as a broken one. Its transpose assembles a broken load."""
        return restriction(self.node_count, self.cell_nodes.ravel())

    def reference_errors(self, solution: Array, reference: Array) -> Figures:
        """The relative errors of a broken function, in L² and in the H¹ seminorm summed over the cells."""
        mass, laplacian = self.broken_matrix(self.cell_mass()), self.broken_matrix(self.cell_stiffness(identity))
        return {
            "errors.reference.l2": relative_error(mass, solution, reference),
            "errors.reference.h1": relative_error(laplacian, solution, reference),
        }
