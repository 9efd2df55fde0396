"""Partitions a mesh's dual graph with METIS.

Usage: metis_cut.py < {"triangles": [[a, b, c], ...], "parts": N}
Prints the number of cut edges, and the number of triangles in the largest part.
"""

import json
import sys
from typing import TypeAlias

import numpy as np
import pymetis
from numpy.typing import NDArray

Indices: TypeAlias = NDArray[np.int64]


def neighbours(triangles: Indices) -> Indices:
    """The pairs of triangles that share an edge."""
    ends = np.sort(triangles[:, [1, 2, 2, 0, 0, 1]].reshape(-1, 2), axis=1)
    edges = ends[:, 0] * (ends.max() + 1) + ends[:, 1]
    order = np.argsort(edges, kind="stable")
    shared = np.flatnonzero(np.diff(edges[order]) == 0)
    return np.column_stack([order[shared], order[shared + 1]]) // 3


def by_metis(pairs: Indices, count: int, parts: int) -> Indices:
    """Each triangle's part, with pymetis's default options."""
    arcs = np.unique(np.concatenate([pairs, pairs[:, ::-1]]), axis=0)
    starts = np.searchsorted(arcs[:, 0], np.arange(count + 1))
    _, owners = pymetis.part_graph(parts, pymetis.CSRAdjacency(starts, np.ascontiguousarray(arcs[:, 1])))
    return np.array(owners)


def main() -> None:
    given = json.load(sys.stdin)
    pairs = neighbours(np.array(given["triangles"]))
    owners = by_metis(pairs, len(given["triangles"]), given["parts"])
    print(np.sum(owners[pairs[:, 0]] != owners[pairs[:, 1]]), np.bincount(owners).max())


if __name__ == "__main__":
    main()
