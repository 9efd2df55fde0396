"""The methods. An oracle is a function from a scenario to its figures.

Modules:
    two_subdomains  Alternating and parallel Schwarz, Dirichlet-Neumann and Neumann-Neumann
    schwarz         Additive and restricted Schwarz on many subdomains
    substructuring  BDDC and FETI-DP
    partitions      Additive Schwarz and BDDC with free sides, centres and weights
    typed           Preconditioners that are typed as matrix formulas
    multigrid       V-cycles, W-cycles and full multigrid
    waves           Restricted Schwarz for Helmholtz's equation
    multiplier      The multiplier method for a fine patch
    patches         The patch iterators
    levels          Patches within patches
    hybrid          Uzawa's iteration for the primal hybrid method
    homogenization  The cell problems, and Schwarz with a homogenised coarse space
    bases           Coarse elements, MsFEM and LOD
    upscaling       DG upscaling
"""

from collections.abc import Callable

from ..scenario import Figures, Scenario
from . import (
    bases,
    homogenization,
    hybrid,
    multigrid,
    multiplier,
    partitions,
    patches,
    schwarz,
    substructuring,
    two_subdomains,
    typed,
    upscaling,
    waves,
)

ORACLES: dict[str, Callable[[Scenario], Figures]] = {
    "alternating-schwarz": two_subdomains.schwarz,
    "parallel-schwarz": two_subdomains.schwarz,
    "dirichlet-neumann": two_subdomains.without_overlap,
    "neumann-neumann": two_subdomains.without_overlap,
    "additive-schwarz": lambda scenario: (partitions if partitions.applies(scenario) else schwarz).additive(scenario),
    "restricted-schwarz": schwarz.restricted,
    "bddc": lambda scenario: (partitions.bddc if partitions.applies(scenario) else substructuring.figures)(scenario),
    "feti-dp": substructuring.figures,
    "own": typed.figures,
    "multigrid": multigrid.figures,
    "wave-schwarz": waves.figures,
    "p1-m1": multiplier.figures,
    "p2-m1": multiplier.figures,
    "p3-m1": multiplier.figures,
    "patch": patches.figures,
    "harmonic": patches.figures,
    "uzawa": hybrid.figures,
    "homogenized-schwarz": homogenization.figures,
    "coarse-fem": bases.figures,
    "msfem": bases.figures,
    "lod": bases.figures,
    "dg-upscaling": upscaling.figures,
}
"""The oracle for each value of the key `method`."""
