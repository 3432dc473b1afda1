"""A multifrontal Cholesky factorisation, on LAPACK.

SciPy's own sparse solver is an LU that works column by column. On buildings with walls this is several times faster,
in half the memory.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf
from scipy.sparse import csr_array

from hormibim.analysis.fronts import elimination_order
from hormibim.model.geometry import Floats, Ints

# Shares of a freedom's own stiffness, added in turn where rounding leaves no pivot. Refinement takes their effect out.
PIVOT_FLOORS = (0.0, 1e-15, 1e-13, 1e-11, 1e-8, 1.0)
# An update with more entries than this for each block of consecutive places is added block by block.
LONG_RUNS = 800


@dataclass(frozen=True, eq=False)
class Front:
    own: slice
    border: Ints
    diagonal: Floats  # the factor's lower triangle on its own freedoms
    below: Floats  # (border, own)


@dataclass(frozen=True, eq=False)
class Cholesky:
    order: Ints
    fronts: list[Front]

    def solve(self, loads: Floats) -> Floats:
        """(freedoms, parts)."""
        values = np.ascontiguousarray(loads[self.order], dtype=float)
        self.forward(values)
        self.backward(values)
        moved = np.empty_like(values)
        moved[self.order] = values
        return moved

    def forward(self, values: Floats) -> None:
        """Half solves loads that are in `order`, in place. Kept freedoms gain the loads that the others pass on."""
        for front in self.fronts:
            values[front.own] = solved = dtrsm(1.0, front.diagonal, values[front.own].T, side=1, lower=1, trans_a=1).T
            values[front.border] -= front.below @ solved

    def backward(self, values: Floats) -> None:
        """Finishes what `forward` began, with the motions of the kept freedoms put in their rows."""
        for front in reversed(self.fronts):
            left = values[front.own] - front.below.T @ values.take(front.border, axis=0)
            values[front.own] = dtrsm(1.0, front.diagonal, left.T, side=1, lower=1).T


def factorise(matrix: csr_array, stiffness: Floats | None = None) -> Cholesky:
    """Of a positive definite matrix with six freedoms to a node. `stiffness` is its diagonal before any condensing."""
    return condense(matrix, stiffness)[0]


def condense(matrix: csr_array, stiffness: Floats | None = None) -> tuple[Cholesky, Floats]:
    """Eliminates the freedoms whose rows are given, and gives what that adds to the stiffness of the later ones."""
    eliminated, kept = matrix.shape[0], matrix.shape[1] - matrix.shape[0]
    order, starts = elimination_order(matrix[:, :eliminated] if kept else matrix)
    order = np.concatenate([order, eliminated + np.arange(kept)])
    upper = _upper_triangle(matrix, order)
    rows = np.repeat(np.arange(eliminated), np.diff(upper.indptr))
    stiffness = upper.diagonal() if stiffness is None else stiffness[order]
    front_of = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(order)))
    place, counting = np.zeros(len(order), int), np.arange(len(order))
    waiting: defaultdict[int, list[tuple[Ints, Floats]]] = defaultdict(list)
    fronts = []
    for index, (start, end) in enumerate(pairwise(starts.tolist())):
        entries, updates, count = slice(upper.indptr[start], upper.indptr[end]), waiting.pop(index, []), end - start
        columns = upper.indices[entries]
        reached = np.concatenate([[start], columns[columns >= end], *(border for border, _ in updates)])
        reached.sort()
        border = reached[1:][(reached[1:] != reached[:-1]) & (reached[1:] >= end)]
        place[start:end], place[border] = counting[:count], counting[count : count + len(border)]

        # Its own columns, and what it leaves for later fronts.
        own, rest = np.zeros((count + len(border), count), order="F"), np.zeros((len(border),) * 2, order="F")
        own[place[columns], rows[entries] - start] = upper.data[entries]
        for freedoms, update in updates:
            _add(own, rest, place[freedoms], update)
        diagonal, below = _pivoted(own[:count], stiffness[start:end]), own[count:]
        if len(border):
            below = dtrsm(1.0, diagonal, below, side=1, lower=1, trans_a=1)
            update = dsyrk(-1.0, below, beta=1.0, c=rest, lower=1, overwrite_c=1)
            waiting[front_of[border[0]]].append((border, update))
        fronts.append(Front(slice(start, end), border, diagonal, below))
    added = np.zeros((kept, kept), order="F")
    for freedoms, update in waiting[len(starts) - 1]:
        _add_columns(added, freedoms - eliminated, update)
    return Cholesky(order, fronts), np.tril(added) + np.tril(added, -1).T


def _upper_triangle(matrix: csr_array, order: Ints) -> csr_array:
    position = np.argsort(order).astype(np.int32)
    rows, columns = np.repeat(position[: matrix.shape[0]], np.diff(matrix.indptr)), position[matrix.indices]
    kept = rows <= columns
    return csr_array((matrix.data[kept], (rows[kept], columns[kept])), shape=matrix.shape)


def _pivoted(block: Floats, stiffness: Floats) -> Floats:
    for floor in PIVOT_FLOORS:
        factor, failed_at = dpotrf(block + np.diag(floor * stiffness) if floor else block, lower=1, clean=0)
        if not failed_at:
            return np.asarray(factor)
    raise np.linalg.LinAlgError("the stiffness matrix is not positive definite")


def _add(own: Floats, rest: Floats, places: Ints, update: Floats) -> None:
    """Only the lower triangles count."""
    count = own.shape[1]
    split = int(places.searchsorted(count))
    _add_columns(own, places, update[:, :split])
    _add_columns(rest, places[split:] - count, update[split:, split:])


def _add_columns(dense: Floats, places: Ints, update: Floats) -> None:
    """The update's rows go to these places, and its columns to the first of them."""
    height, width = update.shape
    if not width:
        return
    edges = [0, *((places[1:] - places[:-1] != 1).nonzero()[0] + 1).tolist(), height]
    runs = [(start, end, int(places[start])) for start, end in pairwise(edges)]
    across = [(start, min(end, width), place) for start, end, place in runs if start < width]
    if update.size < LONG_RUNS * len(across) * (len(runs) - len(across) / 2):
        np.add.at(dense.ravel("F"), (places[:width, None] * len(dense) + places).ravel(), update.ravel("F"))
        return
    for index, (left, right, column) in enumerate(across):
        target, source = dense[:, column : column + right - left], update[:, left:right]
        for top, bottom, row in runs[index:]:
            target[row : row + bottom - top] += source[top:bottom]
