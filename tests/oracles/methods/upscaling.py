"""DG upscaling after Chaumont-Frelet et al., as docs/upscaling.md defines it.

The form is the symmetric interior penalty form on the broken functions of the fine grid:

    a(u, v) = Σ_cells ∫ A∇u·∇v − Σ_edges ∫ ({A∇u·n} [v] + [u] {A∇v·n} − γ [u] [v]).

The solution is sought among the sums of a broken coarse function and a broken fine function that vanishes on the
coarse edges. The oracle solves that system whole, without the Schur complement that the crate forms.
"""

import numpy as np
from scipy import sparse

from .. import media
from ..algebra import (
    Array,
    Function,
    Sparse,
    assemble_matrix,
    galerkin_solver,
    inverse,
    matrix_from_rows,
    one,
    restriction,
)
from ..quadrature import gauss, gauss_on_square
from ..scenario import Figures, Scenario
from ..squares import GAUSS_3, Squares, shape_gradients, shape_values

GAUSS_5 = gauss_on_square(5)


def edge_terms(grid: Squares, tensors: Array, penalty: float, axis: int) -> Sparse:
    """The form's terms on the edges whose normal n points along the axis, for a tensor A on each cell.

    An edge has a side 0 before it and a side 1 after it, and [u] = u₀ − u₁. With δ = n·An on each side, the mean
    weights side 0 by δ₁/(δ₀ + δ₁) and side 1 by δ₀/(δ₀ + δ₁), and γ is penalty/h times the harmonic mean of δ. On ∂Ω
    the inner side stands alone.

    In the subscripts, e is an edge, s its side, q a point on it, and i and j run over the corners of its two cells.
    """
    normal, tangent = np.eye(2, dtype=np.intp)[[axis, 1 - axis]]
    along, across = np.divmod(np.arange(grid.per_side * (grid.per_side + 1)), grid.per_side + 1)
    neighbours = np.column_stack([across - 1, across])
    exists = (neighbours >= 0) & (neighbours < grid.per_side)
    # Beyond ∂Ω the inner cell stands in, so that the harmonic mean is its own δ. Its copy gets the weight zero.
    cells = grid.cell_at(np.clip(neighbours, 0, grid.per_side - 1)[..., None] * normal + along[:, None, None] * tangent)

    conormals = tensors[cells] @ normal
    delta = conormals @ normal
    side_weights = exists * delta[:, ::-1]
    side_weights /= side_weights.sum(axis=1, keepdims=True)
    gamma = penalty / grid.h * 2 * delta.prod(axis=1) / delta.sum(axis=1)

    rule = gauss(2)
    on_edge = rule.points[:, None] * tangent
    points = np.stack([on_edge + normal, on_edge])  # In the unit cell of each side
    jump = np.einsum("es,sqi->eqsi", exists * np.array([1, -1]), shape_values(points))
    mean_flux = np.einsum("es,esd,sqid->eqsi", side_weights, conormals, shape_gradients(points) / grid.h)
    jump, mean_flux = jump.reshape(len(cells), -1, 8), mean_flux.reshape(len(cells), -1, 8)

    def integral(first: Array, second: Array) -> Array:
        return grid.h * np.einsum("q,eqi,eqj->eij", rule.weights, first, second)

    local = gamma[:, None, None] * integral(jump, jump) - integral(jump, mean_flux) - integral(mean_flux, jump)
    return assemble_matrix(grid.broken_count, grid.broken_unknowns[cells].reshape(-1, 8), local)


def interior_penalty_matrix(grid: Squares, coefficient: Function, penalty: float) -> Sparse:
    """The matrix of the form, in which A is replaced by its mean over the 3 × 3 Gauss points of each cell."""
    tensors = np.einsum("q,eqcd->ecd", GAUSS_3.weights, coefficient(grid.points()))
    cell_terms = grid.broken_matrix(grid.cell_stiffness(lambda points: tensors[:, None] @ media.identity(points)))
    return cell_terms + edge_terms(grid, tensors, penalty, axis=0) + edge_terms(grid, tensors, penalty, axis=1)


def upscaling_basis(fine: Squares, ratio: int) -> Sparse:
    """The four bilinear functions of each coarse cell, and the fine functions of all corners off the coarse edges."""
    coarse = Squares(fine.per_side // ratio)
    parents = fine.cell_positions // ratio
    values = shape_values(fine.corner_positions / ratio - parents[:, None])
    unknowns = np.repeat(coarse.broken_unknowns[coarse.cell_at(parents)], 4, axis=0)
    coarse_functions = matrix_from_rows(coarse.broken_count, unknowns, values.reshape(-1, 4))
    off_coarse_edges = fine.broken_unknowns[(fine.corner_positions % ratio != 0).all(axis=-1)]
    return sparse.hstack([coarse_functions, restriction(fine.broken_count, off_coarse_edges).T], format="csr")


def for_sine(grid: Squares, basis: Sparse, penalty: float, frequency: float) -> Figures:
    """The errors for −Δu = 2ω²u, whose solution is u = sin(ωx) sin(ωy)."""

    def exact(points: Array) -> Array:
        return np.sin(frequency * points).prod(axis=-1)

    matrix = interior_penalty_matrix(grid, media.identity, penalty)
    solution = galerkin_solver(matrix, basis)(2 * frequency**2 * grid.broken_load(exact, GAUSS_5))

    points, at_corners = grid.points(GAUSS_5), solution[grid.broken_unknowns]
    exact_gradient = frequency * np.cos(frequency * points) * np.sin(frequency * points[..., ::-1])
    values = at_corners @ shape_values(GAUSS_5.points).T
    gradient = np.einsum("ei,qid->eqd", at_corners, shape_gradients(GAUSS_5.points)) / grid.h

    def norm(field: Array) -> float:
        return float(np.sqrt(np.einsum("eq...,q->...", field**2, GAUSS_5.weights).sum()))

    return {
        "errors.exact.l2": norm(values - exact(points)) / norm(exact(points)),
        "errors.exact.h1": norm(gradient - exact_gradient) / norm(exact_gradient),
    }


def in_medium(grid: Squares, basis: Sparse, penalty: float, coefficient: Function) -> Figures:
    """The energy a(u, u) for −div(A∇u) = 1, and the errors against the solution among all broken fine functions."""
    matrix, load = interior_penalty_matrix(grid, coefficient, penalty), grid.broken_load(one)
    solution = galerkin_solver(matrix, basis)(load)
    return {"energy": solution @ (matrix @ solution), **grid.reference_errors(solution, inverse(matrix)(load))}


def figures(scenario: Scenario) -> Figures:
    """The figures in the scenario's medium or, if it has none, for u = sin(kπx) sin(kπy)."""
    ratio, penalty = scenario.integer("ratio"), scenario.number("penalty")
    grid = Squares(scenario.reciprocal("H") * ratio)
    basis = upscaling_basis(grid, ratio)
    if "medium" in scenario:
        return in_medium(grid, basis, penalty, media.oscillating(scenario))
    return for_sine(grid, basis, penalty, scenario.integer("k") * np.pi)
