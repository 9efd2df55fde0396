"""Additive Schwarz with a homogenised coarse space, after Neuss, whose equation numbers these are.

The problem is −div(A(x/ε) ∇u) = 1 on the unit square, with u = 0 on its boundary. A coarse cell is one period.
"""

import numpy as np
from scipy import sparse

from .. import media
from ..algebra import (
    Array,
    Function,
    Operator,
    Sparse,
    assemble_matrix,
    assemble_vector,
    dirichlet_solver,
    inverse,
    one,
)
from ..scenario import Figures, Scenario, Unsupported
from ..squares import GAUSS_3, Squares, hats, shape_gradients


def cell_problems(medium: Function, ratio: int) -> tuple[Array, Array]:
    """The correctors N₁ and N₂ as two columns of nodal values, and the effective tensor A⁰.

    Nₖ is periodic, has the mean zero, and solves ∫ A(eₖ + ∇Nₖ)·∇φ = 0 for all periodic φ (5). The column k of A⁰ is
    the mean flux ∫ A(eₖ + ∇Nₖ) (4).
    """
    cell = Squares(ratio)
    size = ratio**2
    # On a periodic grid, each node is the lower left corner of exactly one cell.
    nodes = cell.cell_at(cell.corner_positions % ratio)
    stiffness = assemble_matrix(size, nodes, cell.cell_stiffness(medium))
    tensors = medium(cell.points())
    local = cell.h * np.einsum("q,eqcd,qic->dei", GAUSS_3.weights, tensors, shape_gradients(GAUSS_3.points))
    loads = np.column_stack([assemble_vector(size, nodes, local[k]) for k in range(2)])  # ∫ Aeₖ·∇φ
    # The correctors are unique up to a constant, so one node is held at zero.
    correctors = dirichlet_solver(stiffness, np.arange(1, size))(-loads)
    mean_tensor = cell.h**2 * np.einsum("q,eqcd->cd", GAUSS_3.weights, tensors)
    return correctors - correctors.mean(axis=0), mean_tensor + loads.T @ correctors


def corrected_basis(correctors: Array, periods: int, ratio: int) -> Sparse:
    """φ + ε Σ Nₖ ∂φ/∂xₖ (11) at the inner fine nodes, for each inner coarse hat function φ(x, y) = ψ(x) ψ(y).

    On coarse edges the two one-sided slopes are averaged, which is what a central difference does.
    """
    hat = hats(periods, ratio)[:, 1:-1]
    values = sparse.csr_array(hat[1:-1])
    slopes = sparse.csr_array((hat[2:] - hat[:-2]) * ratio / 2)  # ε ψ'
    in_period = np.arange(1, periods * ratio) % ratio
    first, second = (sparse.diags_array(n[(in_period[:, None] * ratio + in_period).ravel()]) for n in correctors.T)
    # In a Kronecker product the second factor belongs to x, since x runs fastest in the numbering.
    return sparse.kron(values, values) + first @ sparse.kron(values, slopes) + second @ sparse.kron(slopes, values)


def conjugate_gradient_steps(matrix: Sparse, preconditioner: Operator, load: Array, tolerance: float) -> int:
    """The steps of preconditioned CG, from zero, until the residual's Euclidean norm has fallen by the tolerance."""
    residual = load
    direction = preconditioner(residual)
    product = residual @ direction
    for step in range(1, len(load) + 1):
        image = matrix @ direction
        residual = residual - product / (direction @ image) * image
        if np.linalg.norm(residual) < tolerance * np.linalg.norm(load):
            return step
        preconditioned = preconditioner(residual)
        old_product, product = product, residual @ preconditioned
        direction = preconditioned + product / old_product * direction
    raise Unsupported("CG does not reach the tolerance")


def figures(scenario: Scenario) -> Figures:
    """A⁰, and CG's steps with the preconditioner Z S₀⁻¹ Zᵀ + Σ Rᵢᵀ Sᵢ⁻¹ Rᵢ.

    Z is the corrected basis and S₀ the coarse stiffness matrix of A⁰. Subdomain i is the 2 × 2 periods round an inner
    coarse node (9).
    """
    scenario.choice("coarse", ["corrector"], "corrector")
    periods, ratio = scenario.reciprocal("eps"), scenario.integer("ratio")
    correctors, effective = cell_problems(media.unit_cell(scenario), ratio)
    fine, coarse = Squares(periods * ratio), Squares(periods)
    stiffness = fine.continuous_matrix(fine.cell_stiffness(media.oscillating(scenario)))[fine.inner][:, fine.inner]
    load = (fine.breaking().T @ fine.broken_load(one))[fine.inner]

    basis = corrected_basis(correctors, periods, ratio)
    homogenized = coarse.continuous_matrix(coarse.cell_stiffness(lambda x: media.identity(x) @ effective))
    solve_coarse = inverse(homogenized[coarse.inner][:, coarse.inner])

    # Each column holds the unknowns of a subdomain. The medium is periodic, so all subdomains have the same matrix.
    corners = Squares(periods - 1).cell_positions * ratio
    nodes = np.column_stack([fine.nodes_between(corner, corner + 2 * ratio) for corner in corners])
    subdomains = np.searchsorted(fine.inner, nodes)
    solve_local = inverse(stiffness[subdomains[:, 0]][:, subdomains[:, 0]])

    def preconditioner(residual: Array) -> Array:
        local = assemble_vector(len(residual), subdomains, solve_local(residual[subdomains]))
        return local + basis @ solve_coarse(basis.T @ residual)

    return {
        "iterations": conjugate_gradient_steps(stiffness, preconditioner, load, scenario.number("tol")),
        **{f"homogenized.{row}.{column}": effective[row, column] for row in range(2) for column in range(2)},
    }
