"""A case's scenario, such as `method=lod&H=1/8&layers=2`. docs/scenarios.md defines the keys and their defaults."""

from fractions import Fraction
from typing import TypeAlias

Figures: TypeAlias = dict[str, float]
"""Results under their paths in Patchlab's report, such as `errors.exact.h1`."""


class Unsupported(Exception):
    """The scenario asks for something that no oracle computes."""


class Scenario:
    """The keys and their values. `unread` holds the keys that no oracle has asked for, which make a result wrong."""

    def __init__(self, query: str) -> None:
        self.values = dict(pair.split("=", 1) for pair in query.split("&"))
        self.unread = set(self.values)

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def text(self, key: str, default: str | None = None) -> str:
        """The key's value as it is written."""
        self.unread.discard(key)
        value = self.values.get(key, default)
        if value is None:
            raise Unsupported(f"the oracle needs the key {key}")
        return value

    def choice(self, key: str, allowed: list[str], default: str | None = None) -> str:
        """A value that must be one of those that the oracle implements."""
        value = self.text(key, default)
        if value not in allowed:
            raise Unsupported(f"the oracle takes {key}={' or '.join(allowed)}, not {value}")
        return value

    def number(self, key: str, default: str | None = None) -> float:
        """A decimal number or a fraction."""
        return float(Fraction(self.text(key, default)))

    def integer(self, key: str, default: str | None = None) -> int:
        """A whole number."""
        return whole(Fraction(self.text(key, default)), key)

    def reciprocal(self, key: str) -> int:
        """n for a value 1/n, such as the number of cells of size h in the unit interval."""
        return whole(1 / Fraction(self.text(key)), f"1/{key}")

    def tuples(self, key: str, default: str | None = None) -> list[list[float]]:
        """Groups of numbers, such as `0,1,0,1;2,3,0,1`."""
        groups = self.text(key, default).split(";")
        return [[float(Fraction(number)) for number in group.split(",")] for group in groups]

    def ignore_stopping_rule(self) -> None:
        """For an oracle that computes an iteration's limit or spectrum, on which the stopping rule has no effect."""
        self.unread -= {"tol", "maxIterations"}


def whole(value: Fraction, name: str) -> int:
    """The value, which must be a whole number."""
    if value.denominator != 1:
        raise Unsupported(f"the oracle needs a whole number for {name}, not {value}")
    return value.numerator
