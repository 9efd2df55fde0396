"""Computes the figures in tests/data/reference.json from their scenarios. Run it with `npm run reference`."""

import argparse
import json
import math
import sys
import time
from functools import cache
from pathlib import Path
from typing import TypedDict

from .methods import ORACLES
from .scenario import Figures, Scenario, Unsupported

REFERENCE = Path(__file__).parent.parent / "data" / "reference.json"


class Case(TypedDict):
    """A scenario, and the figures that the crate must reach to the relative tolerance `within`."""

    scenario: str
    within: float
    expect: Figures


@cache
def compute(query: str) -> Figures:
    """All figures that the method's oracle gives for a scenario."""
    scenario = Scenario(query)
    figures = ORACLES[scenario.choice("method", list(ORACLES))](scenario)
    if scenario.unread:
        raise Unsupported(f"the oracle does not read {', '.join(sorted(scenario.unread))}")
    return figures


def digits(case: Case) -> int:
    """The significant digits that are stored."""
    return 5 if case["within"] >= 1e-3 else 12


def recompute(case: Case) -> Figures:
    """The figures that the case names, rounded as they are stored."""
    figures = compute(case["scenario"])
    for path in case["expect"]:
        if not math.isfinite(figures.get(path, math.nan)):
            raise Unsupported(f"the oracle gives no {path}")
    return {path: float(f"{figures[path]:.{digits(case)}g}") for path in case["expect"]}


def agrees(case: Case, path: str, computed: float) -> bool:
    """Whether the stored figure is the computed one, but for what round-off may change on another machine.

    That is one step of an iteration, one unit of the last digit, or a relative 1e-9. It is far less than `within`.
    """
    stored = case["expect"][path]
    if path == "iterations":
        return abs(computed - stored) <= 1
    return math.isclose(computed, stored, rel_tol=max(10.0 ** (1 - digits(case)), 1e-9))


def renew(family: str, cases: list[Case]) -> int:
    """Replaces the figures of a family by computed ones. Prints those that disagree, and returns their number."""
    start = time.process_time()
    disagreements = 0
    for case in cases:
        try:
            figures = recompute(case)
        except Unsupported as cause:
            sys.exit(f"Cannot compute {case['scenario']}: {cause}.")
        for path, computed in figures.items():
            if not agrees(case, path, computed):
                disagreements += 1
                print(f"{path} of {case['scenario']}: stored {case['expect'][path]}, computed {computed}")
        case["expect"] = figures
    count = sum(len(case["expect"]) for case in cases)
    print(f"{family}: {count - disagreements} of {count} figures agree ({time.process_time() - start:.1f} s)")
    return disagreements


def as_text(families: dict[str, list[Case]]) -> str:
    """JSON with one case on each line."""
    blocks = [
        f" {json.dumps(family)}: [\n" + ",\n".join(f"  {json.dumps(case)}" for case in cases) + "\n ]"
        for family, cases in families.items()
    ]
    return "{\n" + ",\n".join(blocks) + "\n}\n"


def main() -> None:
    """Rewrites the file, or with --check fails if a stored figure disagrees."""
    families: dict[str, list[Case]] = json.loads(REFERENCE.read_text(encoding="utf-8"))
    parser = argparse.ArgumentParser(prog="npm run reference --", description=__doc__)
    parser.add_argument("--check", action="store_true", help="compare with the stored figures, and write nothing")
    parser.add_argument("family", nargs="*", help=f"any of {', '.join(families)}; by default all")
    arguments = parser.parse_args()
    for family in arguments.family:
        if family not in families:
            parser.error(f"there is no family called {family}. Use {', '.join(families)}.")

    disagreements = sum(renew(family, families[family]) for family in arguments.family or families)
    if not arguments.check:
        REFERENCE.write_text(as_text(families), encoding="utf-8", newline="\n")
        print(f"Wrote {REFERENCE}")
    elif disagreements:
        sys.exit("The stored figures are not the oracles'. If the oracles are right, run: npm run reference")


if __name__ == "__main__":
    main()
