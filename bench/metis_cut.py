"""Partitions a mesh's dual graph with METIS, and measures that partition and Patchlab's in the same way.

Usage: metis_cut.py < {"triangles": [[a, b, c], ...], "owners": [part, ...], "parts": N}
Prints the cut edges, the largest part and the smallest part: first Patchlab's, and then METIS's.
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


def measures(pairs: Indices, owners: Indices, parts: int) -> list[int]:
    sizes = np.bincount(owners, minlength=parts)
    return [int(np.sum(owners[pairs[:, 0]] != owners[pairs[:, 1]])), int(sizes.max()), int(sizes.min())]


def main() -> None:
    given = json.load(sys.stdin)
    pairs, owners, parts = neighbours(np.array(given["triangles"])), np.array(given["owners"]), given["parts"]
    print(*measures(pairs, owners, parts), *measures(pairs, by_metis(pairs, len(owners), parts), parts))


if __name__ == "__main__":
    main()
