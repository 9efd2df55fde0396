"""The multiplier method of Glowinski, He, Rappaz and Wagner (2004), whose equation numbers these are.

The solution is a coarse function v outside the patch and a fine function w inside. A line source λ on the patch's
boundary γ is adjusted until the fluxes of v and w agree. The grids are nested, and all loads use the rule of degree 2.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from ..algebra import Array, Operator, assemble_matrix, assemble_vector, dirichlet_solver, norm, relative_error
from ..peak import DOMAIN, Peak
from ..quadrature import DEGREE_2
from ..scenario import Figures, Scenario, Unsupported
from ..triangles import Box, Grid, Mesh

EDGE_MASS = np.array([[2, 1], [1, 2]]) / 6
"""∫ φᵢ φⱼ along an edge of length 1."""


class Side:
    """The triangles on one side of γ, with their load vector and their edges on γ."""

    def __init__(self, mesh: Mesh, patch: Box, peak: Peak) -> None:
        self.mesh = mesh
        self.load = mesh.load(peak.source, DEGREE_2)
        edges = mesh.triangles[:, [[0, 1], [1, 2], [2, 0]]]
        on_interface = patch.borders(mesh.nodes[edges].mean(axis=2))
        self.edges = edges[on_interface]
        self.triangle_of_edge = np.nonzero(on_interface)[0]
        tangents = mesh.nodes[self.edges[:, 1]] - mesh.nodes[self.edges[:, 0]]
        self.lengths = np.linalg.norm(tangents, axis=1)
        # Corners run anticlockwise, so the normal that points out of this side is to the right of the tangent.
        self.normals = np.column_stack([tangents[:, 1], -tangents[:, 0]]) / self.lengths[:, None]

    def normal_moments(self, field: Array) -> Array:
        """∫_γ (g·n) φᵢ for a vector field g that is linear on each edge, and given at the edge's two ends."""
        normal_component = np.einsum("eid,ed->ei", field, self.normals)
        return assemble_vector(self.mesh.size, self.edges, self.lengths[:, None] * normal_component @ EDGE_MASS)


FluxRule: TypeAlias = Callable[[Side], Operator]
"""A way to measure a function's flux out of a side: u ↦ ∫_γ (∂u/∂n) φᵢ."""


def gradient_flux(side: Side) -> Operator:
    """Rule P1 (12) takes the gradient in the triangle beside γ."""

    def flux(values: Array) -> Array:
        gradient = side.mesh.gradient(values)[side.triangle_of_edge]
        return side.normal_moments(np.stack([gradient, gradient], axis=1))

    return flux


def projected_flux(side: Side) -> Operator:
    """Rule P2 (13) takes the L² projection D of the gradient onto the side's P1 functions: ∫ D φᵢ = ∫ ∇u φᵢ."""
    mesh = side.mesh
    project = dirichlet_solver(mesh.mass, np.unique(mesh.triangles))

    def flux(values: Array) -> Array:
        moments = np.zeros((mesh.size, 2))
        np.add.at(moments, mesh.triangles, (mesh.gradient(values) * mesh.areas[:, None] / 3)[:, None])
        return side.normal_moments(project(moments)[side.edges])

    return flux


def weak_flux(side: Side) -> Operator:
    """Rule P3 (14) takes Green's formula: ∫_γ (∂u/∂n) φᵢ = ∫ ∇u·∇φᵢ − ∫ f φᵢ."""
    return lambda values: side.mesh.stiffness @ values - side.load


FLUX_RULES: dict[str, FluxRule] = {"p1-m1": gradient_flux, "p2-m1": projected_flux, "p3-m1": weak_flux}


def fixed_point(
    coarse: Grid, fine: Grid, peak: Peak, rule: FluxRule, tolerance: float, max_iterations: int
) -> tuple[Array, Array]:
    """v and w from the iteration M1 (15), λ ← λ − δ, where δ is the jump of the flux in the coarse functions on γ.

    The iteration stops when ‖δ‖ in L²(γ) changes by less than the tolerance times its first value.
    """
    patch = fine.box
    inside = Side(fine, patch, peak)
    outside = Side(coarse.part(~patch.holds(coarse.centroids)), patch, peak)
    flux_inside, flux_outside = rule(inside), rule(outside)
    interface_mass = assemble_matrix(coarse.size, outside.edges, outside.lengths[:, None, None] * EDGE_MASS)
    solve_interface = dirichlet_solver(interface_mass, np.unique(outside.edges))
    solve_coarse = dirichlet_solver(coarse.stiffness, coarse.inner)
    solve_fine = dirichlet_solver(fine.stiffness, fine.inner)
    coarse_load = coarse.load(peak.source, DEGREE_2)
    to_fine = coarse.interpolation(fine.nodes)

    multiplier = np.zeros(coarse.size)
    jump_norms = []
    for _ in range(max_iterations):
        v = solve_coarse(coarse_load + interface_mass @ multiplier)  # (10)
        w = to_fine @ v
        w += solve_fine(inside.load - fine.stiffness @ w)  # (11)
        # The two sides' normals are opposite, so the sum of their fluxes is the jump.
        jump = solve_interface(to_fine.T @ flux_inside(w) + flux_outside(v))
        jump_norms.append(norm(interface_mass, jump))
        if len(jump_norms) > 1 and abs(jump_norms[-1] - jump_norms[-2]) < tolerance * jump_norms[0]:
            return v, w
        multiplier -= jump
    raise Unsupported(f"the iteration does not stop within {max_iterations} steps")


def figures(scenario: Scenario) -> Figures:
    """The errors against the P1 solution on a grid that is as fine as the patch's all over Ω."""
    scenario.choice("quadrature", ["paper"])
    scenario.choice("split", ["none"])
    peak = Peak.of(scenario)
    patches = scenario.tuples("patch")
    coarse_size = scenario.number("H")
    fine_size = coarse_size / scenario.integer("ratio")
    if len(patches) > 1:
        raise Unsupported("the oracle takes one patch")
    patch = Box(*patches[0])
    coarse, fine = Grid.with_cell_size(DOMAIN, coarse_size), Grid.with_cell_size(patch, fine_size)
    rule = FLUX_RULES[scenario.text("method")]
    v, w = fixed_point(coarse, fine, peak, rule, scenario.number("tol"), scenario.integer("maxIterations", "1000"))

    uniform = Grid.with_cell_size(DOMAIN, fine_size)
    reference = dirichlet_solver(uniform.stiffness, uniform.inner)(uniform.load(peak.source, DEGREE_2))
    nodes = uniform.nodes
    solution = np.where(patch.holds(nodes), fine.interpolation(nodes) @ w, coarse.interpolation(nodes) @ v)
    return {
        "errors.reference.l2": relative_error(uniform.mass, solution, reference),
        "errors.reference.h1": relative_error(uniform.stiffness, solution, reference),
        "errors.reference.linf": np.abs(solution - reference).max() / np.abs(reference).max(),
    }
