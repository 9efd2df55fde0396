"""Patches within patches, on nested grids.

Each patch lies in the one before and has cells `ratio` times smaller. Both patch iterators then converge to the
Galerkin solution in the sum of the levels' spaces. The oracle writes every level's functions on a uniform grid that is
as fine as the last patch, and solves for that limit directly.
"""

from itertools import pairwise

import numpy as np
from scipy import sparse

from ..algebra import Sparse, galerkin_solver, norm
from ..peak import DOMAIN, Peak
from ..quadrature import DEGREE_5, subdivided
from ..scenario import Figures, Scenario, Unsupported
from ..triangles import Box, Grid

RULE = subdivided(DEGREE_5)


def basis_of_sum(grids: list[Grid], uniform: Grid) -> Sparse:
    """The hat functions of all levels, but for those that the next level can represent: the ones inside its patch."""
    columns = []
    for parent, child in pairwise(grids):
        on_sides = parent.nodes[child.box.borders(parent.nodes)]
        if len(on_sides) == 0 or not np.allclose([*on_sides.min(axis=0), *on_sides.max(axis=0)], corners(child.box)):
            raise Unsupported("the oracle needs each patch to be a union of cells of the one before")
        kept = np.flatnonzero(~child.box.surrounds(parent.nodes[parent.inner]))
        columns.append(parent.basis_on(uniform)[:, kept])
    return sparse.hstack([*columns, grids[-1].basis_on(uniform)], format="csr")


def corners(box: Box) -> list[float]:
    """The coordinates of the lower left and the upper right corner."""
    return [box.left, box.bottom, box.right, box.top]


def figures(scenario: Scenario) -> Figures:
    """The errors and the energy of the limit."""
    scenario.ignore_stopping_rule()
    peak = Peak.of(scenario)
    boxes = [DOMAIN, *(Box(*sides) for sides in scenario.tuples("patch"))]
    sizes = [scenario.number("H") / scenario.integer("ratio") ** level for level in range(len(boxes))]
    grids = [Grid.with_cell_size(box, size) for box, size in zip(boxes, sizes, strict=True)]
    uniform = Grid.with_cell_size(DOMAIN, sizes[-1])
    solution = galerkin_solver(uniform.stiffness, basis_of_sum(grids, uniform))(uniform.load(peak.source, RULE))
    return {"energy": norm(uniform.stiffness, solution) ** 2, **peak.errors(uniform, solution, RULE)}
