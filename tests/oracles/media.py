"""The periodic media of docs/media.md, and tables. A medium gives a 2 × 2 tensor A(y) at each point of the unit cell."""

from collections.abc import Callable

import numpy as np

from .algebra import Array, Function, one
from .scenario import Scenario


def isotropic(conductivity: Array) -> Array:
    """The tensors a I."""
    return conductivity[..., None, None] * np.eye(2)


def identity(points: Array) -> Array:
    """A = I, for which the operator is the Laplacian."""
    return isotropic(one(points))


def paper(y: Array, contrast: float) -> Array:
    """Neuss's medium 1/((2 + p sin 2πy₁)(2 + p sin 2πy₂)), with p = 2(√c − 1)/(√c + 1) for the contrast c."""
    amplitude = 2 * (np.sqrt(contrast) - 1) / (np.sqrt(contrast) + 1)
    return isotropic(1 / np.prod(2 + amplitude * np.sin(2 * np.pi * y), axis=-1))


def laminate(y: Array, contrast: float) -> Array:
    """The contrast for y₁ > ½, and 1 elsewhere."""
    return isotropic(np.where(y[..., 0] > 0.5, contrast, 1))


def checkerboard(y: Array, contrast: float) -> Array:
    """The contrast in the lower right and the upper left quarter, and 1 elsewhere."""
    return isotropic(np.where((y[..., 0] > 0.5) != (y[..., 1] > 0.5), contrast, 1))


def inclusion(y: Array, contrast: float) -> Array:
    """The contrast in a central square of area ¼, and 1 elsewhere."""
    return isotropic(np.where(np.abs(y - 0.5).max(axis=-1) < 0.25, contrast, 1))


def anisotropic(y: Array, contrast: float) -> Array:
    """I + (c − 1) ddᵀ for y₁ > ½, where c is the contrast and d = (1, 1)/√2, and I elsewhere."""
    return np.eye(2) + (y[..., 0] > 0.5)[..., None, None] * (contrast - 1) * np.full((2, 2), 0.5)


MEDIA: dict[str, Callable[[Array, float], Array]] = {
    medium.__name__: medium for medium in (paper, laminate, checkerboard, inclusion, anisotropic)
}


def unit_cell(scenario: Scenario) -> Function:
    """y ↦ A(y) for the scenario's medium."""
    name = scenario.choice("medium", list(MEDIA), "paper")
    contrast = scenario.number("contrast", "361" if name == "paper" else "10")
    return lambda y: MEDIA[name](y, contrast)


def oscillating(scenario: Scenario) -> Function:
    """x ↦ A(x/ε) for the scenario's medium, continued periodically."""
    medium, periods = unit_cell(scenario), scenario.reciprocal("eps")
    return lambda x: medium(x * periods % 1)


def tabulated(scenario: Scenario) -> Function:
    """The table, such as `2x1:1,10`, over the unit square with its first row at the top.

    The function takes the quadrature points of each cell, and gives all of them the table's value at their centre.
    """
    shape, body = scenario.text("table").split(":")
    columns, rows = (int(count) for count in shape.split("x"))
    values = np.array([float(value) for value in body.split(",")]).reshape(rows, columns)

    def coefficient(points: Array) -> Array:
        x, y = points.mean(axis=1).T
        return isotropic(values[((1 - y) * rows).astype(int), (x * columns).astype(int)][:, None] * one(points))

    return coefficient
