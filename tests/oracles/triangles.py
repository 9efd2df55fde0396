"""P1 elements. A function is the vector of its values at the nodes, and φᵢ is the hat function of node i."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from .algebra import Array, Function, Indices, Mask, Sparse, assemble_matrix, assemble_vector, matrix_from_rows
from .quadrature import DEGREE_5, Rule

ROUND_OFF = 1e-9
"""A point this near to a line lies on the line."""


class Box(NamedTuple):
    """The rectangle (left, right) × (bottom, top)."""

    left: float
    right: float
    bottom: float
    top: float

    def depth(self, points: Array) -> Array:
        """The distance from the nearest side for points inside, and a negative number for points outside."""
        x, y = points[..., 0], points[..., 1]
        return np.minimum(np.minimum(x - self.left, self.right - x), np.minimum(y - self.bottom, self.top - y))

    def surrounds(self, points: Array) -> Mask:
        """Whether each point is in the open box."""
        return self.depth(points) > ROUND_OFF

    def holds(self, points: Array) -> Mask:
        """Whether each point is in the closed box."""
        return self.depth(points) > -ROUND_OFF

    def borders(self, points: Array) -> Mask:
        """Whether each point is on a side."""
        return self.holds(points) & ~self.surrounds(points)


class Mesh:
    """The coordinates of the nodes, and the three nodes of each triangle.

    In the subscripts of `einsum`, e is an element, i and j are its corners, q is a quadrature point and d is x or y.
    """

    def __init__(self, nodes: Array, triangles: Indices) -> None:
        self.nodes = nodes
        self.triangles = triangles
        self.size = len(nodes)
        self.corners = nodes[triangles]
        self.centroids = self.corners.mean(axis=1)

    @cached_property
    def signed_areas(self) -> Array:
        """The area of each triangle, which is negative if the corners run clockwise."""
        return np.linalg.det(self.corners[:, 1:] - self.corners[:, :1]) / 2

    @cached_property
    def areas(self) -> Array:
        """The area |K| of each triangle."""
        return np.abs(self.signed_areas)

    @cached_property
    def hat_gradients(self) -> Array:
        """∇φᵢ on each triangle: the edge opposite corner i, turned by a right angle and divided by 2|K|."""
        opposite = np.roll(self.corners, -2, axis=1) - np.roll(self.corners, -1, axis=1)
        turned = np.stack([-opposite[..., 1], opposite[..., 0]], axis=-1)
        return turned / (2 * self.signed_areas[:, None, None])

    @cached_property
    def stiffness(self) -> Sparse:
        """∫ ∇φᵢ·∇φⱼ."""
        local = np.einsum("e,eid,ejd->eij", self.areas, self.hat_gradients, self.hat_gradients)
        return assemble_matrix(self.size, self.triangles, local)

    @cached_property
    def mass(self) -> Sparse:
        """∫ φᵢ φⱼ. A triangle gives |K|/6 on the diagonal and |K|/12 off it."""
        return assemble_matrix(self.size, self.triangles, self.areas[:, None, None] * (1 + np.eye(3)) / 12)

    def quadrature(self, rule: Rule) -> tuple[Array, Array]:
        """The rule's points on each triangle, and their weights times the area."""
        return rule.points @ self.corners, np.outer(self.areas, rule.weights)

    def load(self, source: Function, rule: Rule = DEGREE_5) -> Array:
        """∫ f φᵢ. The values of the hat functions at a point are its barycentric coordinates."""
        points, weights = self.quadrature(rule)
        return assemble_vector(self.size, self.triangles, (weights * source(points)) @ rule.points)

    def gradient(self, values: Array) -> Array:
        """A function's gradient on each triangle."""
        return np.einsum("eid,ei->ed", self.hat_gradients, values[self.triangles])

    def part(self, chosen: Mask) -> "Mesh":
        """The chosen triangles. All nodes keep their numbers, so matrices of parts can be added."""
        return Mesh(self.nodes, self.triangles[chosen])

    def nodes_inside(self, box: Box) -> Indices:
        """The numbers of the nodes in the open box."""
        return np.flatnonzero(box.surrounds(self.nodes))


class Grid(Mesh):
    """A box in equal cells, each split from lower left to upper right. Nodes are numbered row by row, upwards."""

    def __init__(self, box: Box, columns: int, rows: int) -> None:
        self.box = box
        self.columns = columns
        self.rows = rows
        x, y = np.meshgrid(np.linspace(box.left, box.right, columns + 1), np.linspace(box.bottom, box.top, rows + 1))
        column, row = np.meshgrid(np.arange(columns), np.arange(rows))
        cells = self.cell_nodes(column.ravel(), row.ravel())
        super().__init__(np.column_stack([x.ravel(), y.ravel()]), np.vstack([cells[:, [0, 1, 3]], cells[:, [0, 3, 2]]]))
        self.inner = self.nodes_inside(box)

    @staticmethod
    def with_cell_size(box: Box, size: float) -> "Grid":
        """The grid whose cells come nearest to squares of this side."""
        return Grid(box, round((box.right - box.left) / size), round((box.top - box.bottom) / size))

    def cell_nodes(self, column: Indices, row: Indices) -> Indices:
        """The lower left, lower right, upper left and upper right nodes of these cells."""
        per_row = self.columns + 1
        return (row * per_row + column)[:, None] + np.array([0, 1, per_row, per_row + 1])

    def interpolation(self, points: Array) -> Sparse:
        """The matrix φⱼ(xᵢ), which evaluates a function at the points xᵢ. Outside the box the value is zero."""
        x = (points[:, 0] - self.box.left) / (self.box.right - self.box.left) * self.columns
        y = (points[:, 1] - self.box.bottom) / (self.box.top - self.box.bottom) * self.rows
        column = np.clip(x.astype(np.intp), 0, self.columns - 1)
        row = np.clip(y.astype(np.intp), 0, self.rows - 1)
        s, t = x - column, y - row
        hats = np.column_stack([1 - np.maximum(s, t), np.maximum(s - t, 0), np.maximum(t - s, 0), np.minimum(s, t)])
        return matrix_from_rows(self.size, self.cell_nodes(column, row), hats * self.box.holds(points)[:, None])

    def basis_on(self, mesh: Mesh) -> Sparse:
        """The hat functions of the inner nodes, as columns of values at the nodes of a finer mesh."""
        return self.interpolation(mesh.nodes)[:, self.inner]
