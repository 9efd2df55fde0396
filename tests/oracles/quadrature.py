"""Quadrature rules. The weights add up to 1, so an integral is the weighted sum times the element's size."""

from typing import NamedTuple

import numpy as np

from .algebra import Array


class Rule(NamedTuple):
    """Points and their weights. On a triangle, a point is given by its three barycentric coordinates."""

    points: Array
    weights: Array


def gauss(count: int, cells: int = 1) -> Rule:
    """Gauss's rule with `count` points on each of the equal cells of (0, 1). Its degree is 2 count − 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    shifted = np.arange(cells)[:, None] + (points + 1) / 2
    return Rule(shifted.ravel() / cells, np.tile(weights / 2, cells) / cells)


def gauss_on_square(count: int) -> Rule:
    """The product of two Gauss rules, on (0, 1)²."""
    points, weights = gauss(count)
    return Rule(np.array([(x, y) for y in points for x in points]), np.outer(weights, weights).ravel())


def symmetric_points(a: float) -> Array:
    """The three points of a triangle that have the barycentric coordinates a, a and 1 − 2a in some order."""
    return np.array([[1 - 2 * a, a, a], [a, 1 - 2 * a, a], [a, a, 1 - 2 * a]])


def subdivided(rule: Rule) -> Rule:
    """The rule on each of the four triangles into which the midpoints of its edges cut a triangle."""
    a, b, c = np.eye(3)
    ab, bc, ca = (a + b) / 2, (b + c) / 2, (c + a) / 2
    quarters = np.array([(a, ab, ca), (b, bc, ab), (c, ca, bc), (ab, bc, ca)])
    return Rule(np.vstack([rule.points @ corners for corners in quarters]), np.tile(rule.weights, 4) / 4)


DEGREE_2 = Rule(symmetric_points(1 / 6), np.full(3, 1 / 3))

ROOT_15 = np.sqrt(15)
DEGREE_5 = Rule(
    np.vstack([np.full(3, 1 / 3), symmetric_points((6 - ROOT_15) / 21), symmetric_points((6 + ROOT_15) / 21)]),
    np.repeat([9 / 40, (155 - ROOT_15) / 1200, (155 + ROOT_15) / 1200], [1, 3, 3]),
)
