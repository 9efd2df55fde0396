"""Multiscale bases for −div(A ∇u) = f on the unit square, as docs/bases.md defines them.

A method has one basis function for each inner coarse node, and takes the Galerkin solution in their span. A basis is a
matrix whose columns are broken functions on the fine grid, because oversampled functions jump across coarse edges.
"""

from fractions import Fraction

import numpy as np
from scipy import sparse
from scipy.linalg import orth

from .. import media
from ..algebra import (
    Array,
    Function,
    Indices,
    Sparse,
    assemble_matrix,
    dirichlet_solver,
    galerkin_solver,
    inverse,
    matrix_from_rows,
    one,
)
from ..scenario import Figures, Scenario, whole
from ..squares import CORNERS, Squares, hats, shape_values

LOADS: dict[str, Function] = {"1": one, "x+2y": lambda points: points[..., 0] + 2 * points[..., 1]}
"""The formulas for f that the oracle knows."""


class TwoGrids:
    """A fine grid with its stiffness matrix, under a coarse grid. A coarse cell K is given by its position."""

    def __init__(self, fine_cells: int, coarse_cells: int, coefficient: Function) -> None:
        self.fine, self.coarse = Squares(fine_cells), Squares(coarse_cells)
        self.ratio = whole(Fraction(fine_cells, coarse_cells), "H/h")
        self.cell_stiffness = self.fine.cell_stiffness(coefficient)
        self.stiffness = self.fine.continuous_matrix(self.cell_stiffness)

    def hat_functions(self) -> Sparse:
        """The bilinear hat functions φ of all coarse nodes, as columns of values at the fine nodes."""
        hat = sparse.csr_array(hats(self.coarse.per_side, self.ratio))
        return sparse.kron(hat, hat, format="csr")

    def fine_cells_in(self, cell: Indices) -> Indices:
        """The fine cells that make up K."""
        return np.flatnonzero((self.fine.cell_positions // self.ratio == cell).all(axis=1))

    def neighbourhood(self, cell: Indices, rings: int) -> tuple[Indices, Indices]:
        """The fine positions of the two corners of K with rings of coarse cells round it, as far as Ω goes."""
        lower, upper = np.maximum(cell - rings, 0), np.minimum(cell + 1 + rings, self.coarse.per_side)
        return lower * self.ratio, upper * self.ratio


def coarse_basis(grids: TwoGrids) -> Sparse:
    """The hat functions themselves."""
    return grids.fine.breaking() @ grids.hat_functions()[:, grids.coarse.inner]


def msfem_basis(grids: TwoGrids, oversampling: int) -> Sparse:
    """Hou and Wu's basis.

    For each K, four functions solve −div(A∇Φ) = 0 on its neighbourhood, with bilinear boundary values. They are cut
    back to K, and combined so that each is 1 at one corner of K and 0 at the other three.
    """
    fine, coarse = grids.fine, grids.coarse
    rows, columns = np.divmod(np.arange(fine.node_count), fine.per_side + 1)
    node_positions = np.column_stack([columns, rows])
    values = np.zeros((fine.per_side**2, 4, 4))  # By fine cell, its corner, and the corner of K
    for cell in coarse.cell_positions:
        lower, upper = grids.neighbourhood(cell, oversampling)
        bilinear = shape_values((node_positions - lower) / (upper - lower))
        solve = dirichlet_solver(grids.stiffness, fine.nodes_between(lower, upper))
        harmonic = bilinear - solve(grids.stiffness @ bilinear)
        at_corners = harmonic[fine.node_at((cell + CORNERS) * grids.ratio)]
        inside = grids.fine_cells_in(cell)
        values[inside] = harmonic[fine.cell_nodes[inside]] @ np.linalg.inv(at_corners)
    coarse_nodes = coarse.cell_nodes[coarse.cell_at(fine.cell_positions // grids.ratio)]
    basis = matrix_from_rows(coarse.node_count, np.repeat(coarse_nodes, 4, axis=0), values.reshape(-1, 4))
    return basis[:, coarse.inner]


def quasi_interpolation(coarse_cells: int, ratio: int) -> Sparse:
    """I_H: the L² projection onto the bilinear functions of each coarse cell, averaged at the inner coarse nodes.

    I_H is the tensor product of the same operator on an interval. There a cell's projection is (PᵀMP)⁻¹ PᵀM, with the
    fine mass matrix M and the two linear functions P.
    """
    ends = np.arange(ratio)[:, None] + np.array([0, 1])
    mass = assemble_matrix(ratio + 1, ends, np.tile(np.array([[2, 1], [1, 2]]) / 6, (ratio, 1, 1))).toarray()
    linear = hats(1, ratio)
    projection = np.linalg.solve(linear.T @ mass @ linear, linear.T @ mass)
    averaged = np.zeros((coarse_cells + 1, coarse_cells * ratio + 1))
    for cell in range(coarse_cells):
        averaged[cell : cell + 2, cell * ratio : (cell + 1) * ratio + 1] += projection / 2
    on_interval = sparse.csr_array(averaged[1:-1])
    return sparse.kron(on_interval, on_interval, format="csc")


def solve_in_kernel(matrix: Sparse, constraints: Sparse, loads: Array) -> Array:
    """The Galerkin solutions of Aq = b among the vectors with Cq = 0.

    With a multiplier μ, q = A⁻¹(b − Cᵀμ) and C A⁻¹ Cᵀ μ = C A⁻¹ b. The constraints may depend on each other, so an
    orthonormal basis of their span stands in for them.
    """
    active = np.flatnonzero(abs(constraints).sum(axis=1) > 1e-12)
    normals = orth(constraints[active].toarray().T, rcond=1e-10)
    solve = inverse(matrix)
    unconstrained, responses = solve(loads), solve(normals)
    return unconstrained - responses @ np.linalg.solve(normals.T @ responses, normals.T @ unconstrained)


def lod_basis(grids: TwoGrids, layers: int) -> Sparse:
    """Målqvist and Peterseim's basis φ − Σ_K q_K.

    The corrector q_K solves a(q_K, w) = a_K(φ, w) among the fine functions w with I_H w = 0 that vanish outside the
    neighbourhood of K.
    """
    fine, coarse = grids.fine, grids.coarse
    interpolation = quasi_interpolation(coarse.per_side, grids.ratio)
    hat_functions = grids.hat_functions().toarray()
    basis = hat_functions.copy()
    for cell, coarse_nodes in zip(coarse.cell_positions, coarse.cell_nodes, strict=True):
        free = fine.nodes_between(*grids.neighbourhood(cell, layers))
        inside = grids.fine_cells_in(cell)
        stiffness_of_cell = assemble_matrix(fine.node_count, fine.cell_nodes[inside], grids.cell_stiffness[inside])
        loads = stiffness_of_cell[free] @ hat_functions[:, coarse_nodes]
        correctors = solve_in_kernel(grids.stiffness[free][:, free], interpolation[:, free], loads)
        basis[np.ix_(free, coarse_nodes)] -= correctors
    return fine.breaking() @ sparse.csr_array(basis[:, coarse.inner])


def figures(scenario: Scenario) -> Figures:
    """The energy, summed over the cells, and the errors against the solution on the fine grid."""
    fine_cells = scenario.reciprocal("h") if "h" in scenario else scenario.reciprocal("eps") * scenario.integer("ratio")
    coefficient = media.tabulated(scenario) if "table" in scenario else media.oscillating(scenario)
    grids = TwoGrids(fine_cells, scenario.reciprocal("H"), coefficient)
    match scenario.text("method"):
        case "msfem":
            basis = msfem_basis(grids, scenario.integer("oversampling", "0"))
        case "lod":
            basis = lod_basis(grids, scenario.integer("layers", "1"))
        case _:
            basis = coarse_basis(grids)
    fine = grids.fine
    source = LOADS[scenario.choice("f", list(LOADS), "1")]
    stiffness, load, breaking = fine.broken_matrix(grids.cell_stiffness), fine.broken_load(source), fine.breaking()
    solution = galerkin_solver(stiffness, basis)(load)
    reference = breaking @ dirichlet_solver(grids.stiffness, fine.inner)(breaking.T @ load)
    return {"energy": solution @ (stiffness @ solution), **fine.reference_errors(solution, reference)}
