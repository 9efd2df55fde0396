"""The linear algebra that all the methods share."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import linalg

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
Sparse: TypeAlias = sparse.csr_array
Operator: TypeAlias = Callable[[Array], Array]

Function: TypeAlias = Callable[[Array], Array]
"""A function on the plane. The last axis of its argument holds x and y."""


def one(points: Array) -> Array:
    """The function 1."""
    return np.ones(points.shape[:-1])


def assemble_matrix(size: int, unknowns: Indices, local: Array) -> Sparse:
    """Adds local[e, i, j] at the row unknowns[e, i] and the column unknowns[e, j], for each element e."""
    rows = np.broadcast_to(unknowns[:, :, None], local.shape)
    columns = np.broadcast_to(unknowns[:, None, :], local.shape)
    return sparse.csr_array((local.ravel(), (rows.ravel(), columns.ravel())), shape=(size, size))


def assemble_vector(size: int, unknowns: Indices, local: Array) -> Array:
    """Adds local[e, i] at the entry unknowns[e, i], for each element e."""
    return np.bincount(unknowns.ravel(), local.ravel(), size).astype(np.float64)


def matrix_from_rows(width: int, columns: Indices, entries: Array) -> Sparse:
    """The matrix whose row r has entries[r, i] in the column columns[r, i]."""
    rows = np.broadcast_to(np.arange(len(columns))[:, None], columns.shape)
    return sparse.csr_array((entries.ravel(), (rows.ravel(), columns.ravel())), shape=(len(columns), width))


def restriction(size: int, chosen: Indices) -> Sparse:
    """The matrix R that picks the chosen entries of a vector. Rᵀ extends by zero."""
    return matrix_from_rows(size, chosen[:, None], np.ones((len(chosen), 1)))


def inverse(matrix: Sparse) -> Operator:
    """b ↦ A⁻¹b for a symmetric positive definite A, which is factored once. b may have several columns."""
    factors = linalg.splu(
        sparse.csc_array(matrix), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
    )
    return factors.solve


def galerkin_solver(matrix: Sparse, basis: Sparse) -> Operator:
    """b ↦ Z (ZᵀAZ)⁻¹ Zᵀ b, the Galerkin solution of Au = b in the span of the columns of Z."""
    solve = inverse(basis.T @ matrix @ basis)
    return lambda load: basis @ solve(basis.T @ load)


def dirichlet_solver(matrix: Sparse, free: Indices) -> Operator:
    """b ↦ the u that satisfies the free rows of Au = b, and is zero at all other unknowns."""
    solve = inverse(matrix[free][:, free])

    def solution(load: Array) -> Array:
        values = np.zeros(load.shape)
        values[free] = solve(load[free])
        return values

    return solution


def norm(gram: Sparse, vector: Array) -> float:
    """√(vᵀGv): the L² norm if G is the mass matrix, and the H¹ seminorm if G is the Laplacian's stiffness matrix."""
    return float(np.sqrt(max(vector @ (gram @ vector), 0.0)))


def relative_error(gram: Sparse, approximation: Array, reference: Array) -> float:
    """‖approximation − reference‖ / ‖reference‖, in the norm of the Gram matrix."""
    return norm(gram, approximation - reference) / norm(gram, reference)


def seeded_vector(size: int) -> Array:
    """A start for eigenvalue solves. A symmetric start would miss the unsymmetric eigenvectors."""
    return np.random.default_rng(0).random(size)


def spectral_radius(size: int, operator: Operator) -> float:
    """The greatest modulus of an eigenvalue, by Arnoldi's method."""
    matrix = linalg.LinearOperator((size, size), operator, dtype=float)
    return float(np.abs(linalg.eigs(matrix, k=4, v0=seeded_vector(size), return_eigenvectors=False)).max())


def condition_number(matrix: Sparse, preconditioner: Operator) -> float:
    """λ_max / λ_min of MA, by Lanczos's method for the symmetric problem AMAv = λAv."""
    product = linalg.LinearOperator(matrix.shape, lambda v: matrix @ preconditioner(matrix @ v), dtype=float)
    start = seeded_vector(matrix.shape[0])
    ends = linalg.eigsh(product, k=2, M=matrix, which="BE", v0=start, ncv=60, tol=1e-7, return_eigenvectors=False)
    return float(ends.max() / ends.min())


def eigenvalues_of_product(first: Array, second: Array) -> Array:
    """The eigenvalues, in ascending order, of a product of two dense symmetric positive semidefinite matrices."""
    return np.sort(np.linalg.eigvals(first @ second).real)
