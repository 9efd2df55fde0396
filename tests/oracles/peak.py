"""The problem of the patch methods: −Δu = f on Ω = (−1, 1)², with u = 0 on ∂Ω and a known solution."""

from dataclasses import dataclass

import numpy as np

from .algebra import Array
from .quadrature import Rule
from .scenario import Figures, Scenario, Unsupported
from .triangles import Box, Mesh

DOMAIN = Box(-1, 1, -1, 1)
FREQUENCY = np.pi / 2


@dataclass(frozen=True)
class Peak:
    """u = cos(πx/2) cos(πy/2) + b, with the bump b = η exp(1/ε² − 1/(ε² − r²)) for r < ε and b = 0 beyond.

    η is the height, ε the radius, and r the distance from the centre.
    """

    height: float
    radius: float
    centre: Array

    @staticmethod
    def of(scenario: Scenario) -> "Peak":
        """The scenario's peak."""
        centres = np.array(scenario.tuples("peak"))
        peak = Peak(scenario.number("eta"), scenario.number("eps"), centres[0])
        if len(centres) > 1 or DOMAIN.depth(peak.centre) < peak.radius:
            raise Unsupported("the oracle takes one peak, which must vanish on the boundary")
        return peak

    def bump(self, points: Array) -> tuple[Array, Array, Array]:
        """b, r² and the gap ε² − r². Where b is zero the gap is set to 1, so that one may divide by it."""
        squared_distance = (points[..., 0] - self.centre[0]) ** 2 + (points[..., 1] - self.centre[1]) ** 2
        inside = squared_distance < self.radius**2
        gap = np.where(inside, self.radius**2 - squared_distance, 1)
        exponent = np.where(inside, 1 / self.radius**2 - 1 / gap, -np.inf)
        return self.height * np.exp(exponent), squared_distance, gap

    def solution(self, points: Array) -> Array:
        """u."""
        return background(points) + self.bump(points)[0]

    def gradient(self, points: Array) -> Array:
        """∇u, where ∇b = −2b (x − centre) / (ε² − r²)²."""
        bump, _, gap = self.bump(points)
        of_background = -FREQUENCY * np.sin(FREQUENCY * points) * np.cos(FREQUENCY * points[..., ::-1])
        return of_background - (2 * bump / gap**2)[..., None] * (points - self.centre)

    def source(self, points: Array) -> Array:
        """f = −Δu, where Δb = 4b (r² + r⁴ − ε⁴) / (ε² − r²)⁴."""
        bump, squared_distance, gap = self.bump(points)
        laplacian = 4 * bump * (squared_distance + squared_distance**2 - self.radius**4) / gap**4
        return 2 * FREQUENCY**2 * background(points) - laplacian

    def errors(self, mesh: Mesh, values: Array, rule: Rule) -> Figures:
        """The relative errors of a P1 function, in the L² norm and the H¹ seminorm."""
        points, weights = mesh.quadrature(rule)
        solution, gradient = self.solution(points), self.gradient(points)
        error = values[mesh.triangles] @ rule.points.T - solution
        gradient_error = mesh.gradient(values)[:, None] - gradient
        return {
            "errors.exact.l2": np.sqrt(np.sum(weights * error**2) / np.sum(weights * solution**2)),
            "errors.exact.h1": np.sqrt(
                np.sum(weights[..., None] * gradient_error**2) / np.sum(weights[..., None] * gradient**2)
            ),
        }


def background(points: Array) -> Array:
    """cos(πx/2) cos(πy/2)."""
    return np.cos(FREQUENCY * points[..., 0]) * np.cos(FREQUENCY * points[..., 1])
