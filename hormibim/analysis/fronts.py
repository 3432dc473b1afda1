"""The order in which to eliminate a sparse symmetric matrix, in dense fronts.

It works on the graph of triples: a node's three freedoms in its plane, or its three out of it.
"""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from itertools import pairwise

import numpy as np
from scipy.sparse import csc_array, csr_array, diags_array, triu
from scipy.sparse.linalg import spilu

from hormibim.analysis.shells import BENDING, MEMBRANE
from hormibim.model.geometry import Ints

# A front joins its parent if that adds few zero blocks, or leaves them this share of the whole: handling a front
# costs as much as the arithmetic on them.
FEW_ZEROS = 250
ZEROS_SHARE = 0.2


def elimination_order(matrix: csr_array) -> tuple[Ints, Ints]:
    """The freedoms in order, and where each front starts among them. A front follows all that feed it."""
    freedoms = (6 * np.arange(matrix.shape[0] // 6)[:, None] + np.concatenate([MEMBRANE, BENDING])).reshape(-1, 3)
    triple = np.empty(matrix.shape[0], np.int32)
    triple[freedoms] = np.arange(len(freedoms))[:, None]
    links = matrix.tocoo()
    graph = csr_array((np.ones(links.nnz, bool), (triple[links.row], triple[links.col])))
    triples, starts = _ordered(graph.indices.astype(np.int32).tobytes(), graph.indptr.astype(np.int32).tobytes())
    return freedoms[triples].ravel(), 3 * starts


@lru_cache(maxsize=2)
def _ordered(neighbours: bytes, row_starts: bytes) -> tuple[Ints, Ints]:
    """The same for the triples. Floors that differ only in stiffness have one graph."""
    columns, rows = np.frombuffer(neighbours, np.int32), np.frombuffer(row_starts, np.int32)
    graph = csr_array((np.ones(len(columns)), columns, rows), copy=True)

    # SciPy gives a minimum-degree order only with a factorisation: this one drops all that it can.
    dominant = csc_array(diags_array(2 * graph.sum(axis=1) + 1) - graph)
    ordered = spilu(dominant, 1, 1, None, "MMD_AT_PLUS_A", 0, 1, 1, {"SymmetricMode": True})
    by_degree = np.argsort(ordered.perm_c)
    fronts = _fronts(*_tree(triu(graph[by_degree][:, by_degree], 1, format="csr")))
    return by_degree[np.concatenate(fronts)], np.cumsum([0, *map(len, fronts)])


def _tree(later: csr_array) -> tuple[list[int], list[int]]:
    """Eliminates the graph: each triple hands those that it is joined to on to the first of them, its parent."""
    neighbours, count = later.indices.tolist(), later.shape[0]
    handed: dict[int, set[int]] = {}
    parents, borders = [], []
    for triple, (start, end) in enumerate(pairwise(later.indptr.tolist())):
        border = handed.pop(triple, None) or set()
        border.update(neighbours[start:end])
        border.discard(triple)
        parent = triple + 1 if triple + 1 in border else min(border, default=count)
        parents.append(parent)
        borders.append(len(border))
        if (other := handed.get(parent)) is not None:
            border, other = (border, other) if len(border) > len(other) else (other, border)
            border |= other
        handed[parent] = border
    return parents, borders


def _fronts(parents: list[int], borders: list[int]) -> list[list[int]]:
    """From each triple's parent in the elimination tree and the count of later ones that it is joined to."""
    root = len(parents)
    held = [[each] for each in range(root)]
    zeros = [0] * root
    children: defaultdict[int, list[int]] = defaultdict(list)
    for child, parent in enumerate(parents):
        if parent < root:
            size = len(held[child]) + len(held[parent])
            added = len(held[child]) * (len(held[parent]) + borders[parent] - borders[child])
            total = zeros[child] + zeros[parent] + added
            allowed = max(ZEROS_SHARE * size * (size / 2 + borders[parent]), 4 * FEW_ZEROS * (added <= FEW_ZEROS))
            if total <= allowed:
                held[child] += held[parent]
                held[parent], zeros[parent] = held[child], total
                children[parent] += children.pop(child, [])
                continue
        children[parent].append(child)
    found, pending = [], children[root]
    while pending:
        front = pending.pop()
        found.append(held[front])
        pending += children[front]
    return found[::-1]
