"""The report of `solve`, and how the solver's bytes become its arrays. docs/scenarios.md explains the fields."""

from typing import Any, Literal, TypedDict, cast

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

Floats = NDArray[np.float64]

TENSORS = ("homogenized", "homogenizedLower", "homogenizedExact", "permeability")


class Solution(TypedDict, total=False):
    """A function by its values at the corners of triangles. Only a flow has a velocity.

    For a wave, `values` is the real part of u, and `imaginary` is its imaginary part.
    """

    x: Floats
    y: Floats
    triangles: NDArray[np.int64]
    values: Floats
    imaginary: Floats
    velocity: Floats


class Report(TypedDict, total=False):
    """The result of `solve`. A field that does not apply to the method is absent."""

    scenario: str
    converged: bool
    outcome: Literal["converged", "round-off", "stagnated", "diverged", "unfinished"]
    iterations: int
    history: list[dict[str, float]]
    rate: float
    spectralRadius: float
    gammaSquared: float
    omega: float
    rho: float
    theta: float
    robin: float
    coarseUnknowns: int
    partition: dict[str, float]
    conditionNumber: float
    cost: dict[str, float]
    smoothingFactor: float
    homogenized: Floats
    homogenizedLower: Floats
    homogenizedExact: Floats
    permeability: Floats
    flow: float
    fineFlow: float
    cellsPerWavelength: float
    suppliedPower: float
    absorbedPower: float
    nesting: Literal["nested", "conforming", "neither"]
    errors: dict[str, dict[str, float]]
    energy: float
    unknowns: int
    warnings: list[str]
    solution: Solution
    matrices: dict[str, Any]


def with_arrays(report: dict[str, Any]) -> Report:
    """The report that the extension module returns, with arrays in place of its bytes and tuples."""
    report.update({name: np.array(report[name]) for name in TENSORS if name in report})
    if "solution" in report:
        report["solution"] = {name: _field(name, data) for name, data in report["solution"].items()}
    if "matrices" in report:
        report["matrices"] = {name: _matrix(*parts) for name, parts in report["matrices"].items()}
    return cast(Report, report)


def _field(name: str, data: bytearray) -> NDArray[Any]:
    if name == "triangles":
        return np.frombuffer(data, np.int64).reshape(-1, 3)
    return np.frombuffer(data).reshape(-1, 2) if name == "velocity" else np.frombuffer(data)


def _matrix(
    shape: list[int], real: bytearray, imaginary: bytearray | None, indices: tuple[bytearray, bytearray] | None
) -> NDArray[Any] | csr_array:
    """A vector or a list of points comes without indices, and becomes a dense array."""
    height, width = shape
    values: NDArray[Any] = np.frombuffer(real)
    if imaginary is not None:
        values = values + 1j * np.frombuffer(imaginary)
    if indices is None:
        return values if width == 1 else values.reshape(height, width)
    # SuperLU and PyAMG take only indices of 32 bits.
    rows, columns = (np.frombuffer(part, np.int64).astype(np.int32) for part in indices)
    return csr_array((values, (rows, columns)), shape=(height, width))
