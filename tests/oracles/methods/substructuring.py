"""BDDC and FETI-DP on boxes that do not overlap.

Both work with torn functions on the interface. A cross point keeps one value, and any other node of the interface has
a value for each of its two boxes. T is the sum of the boxes' Schur complements on the torn functions.
"""

import numpy as np

from ..algebra import Array, Indices, eigenvalues_of_product, restriction
from ..poisson import Poisson, boxes
from ..scenario import Figures, Scenario
from ..triangles import Box


def tear(problem: Poisson, subdomains: list[Box]) -> tuple[Array, Indices]:
    """T, and for each torn unknown the node of which it is a copy. The cross points come first."""
    holders = np.sum([box.holds(problem.nodes) for box in subdomains], axis=0)
    cross_points = np.flatnonzero(holders > 2)
    originals = cross_points
    blocks = []
    for box in subdomains:
        shared = np.flatnonzero(box.holds(problem.nodes[cross_points]))
        own = np.flatnonzero(box.holds(problem.nodes) & (holders == 2))
        unknowns = np.concatenate([shared, len(originals) + np.arange(len(own))])
        originals = np.concatenate([originals, own])
        blocks.append((unknowns, problem.schur_complement(box, originals[unknowns])))
    torn_matrix = np.zeros((len(originals), len(originals)))
    for unknowns, schur_complement in blocks:
        torn_matrix[np.ix_(unknowns, unknowns)] += schur_complement
    return torn_matrix, originals


def bddc_eigenvalues(torn_matrix: Array, copy: Array) -> Array:
    """The eigenvalues of (R_Dᵀ T⁻¹ R_D) (RᵀTR). R copies a node's value to its torn unknowns, and R_Dᵀ averages."""
    weighted = copy / copy.sum(axis=0)
    return eigenvalues_of_product(weighted.T @ np.linalg.solve(torn_matrix, weighted), copy.T @ torn_matrix @ copy)


def feti_dp_eigenvalues(torn_matrix: Array, copy: Array) -> Array:
    """The eigenvalues of (B_D T B_Dᵀ) (B T⁻¹ Bᵀ). B takes the difference of a node's two copies, and B_D = B/2."""
    jump = copy.T[copy.sum(axis=0) == 2]
    jump[np.arange(len(jump)), jump.argmax(axis=1)] = -1
    return eigenvalues_of_product(jump @ torn_matrix @ jump.T / 4, jump @ np.linalg.solve(torn_matrix, jump.T))


def figures(scenario: Scenario) -> Figures:
    """The condition number of the preconditioned operator, and the energy of the limit."""
    problem = Poisson(scenario)
    torn_matrix, originals = tear(problem, boxes(problem.layout(scenario)))
    copy = restriction(problem.size, originals)[:, np.unique(originals)].toarray()
    spectrum = bddc_eigenvalues if scenario.text("method") == "bddc" else feti_dp_eigenvalues
    eigenvalues = spectrum(torn_matrix, copy)
    return {"conditionNumber": eigenvalues[-1] / eigenvalues[0], "energy": problem.energy()}
