"""Which boxes meet."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from hormibim.model.geometry import Floats, Ints


def bounds_of(clouds: Sequence[Floats]) -> Floats:
    """(n, 2, 3): the least and greatest corner of each cloud of points. None may be empty."""
    if not len(clouds):
        return np.empty((0, 2, 3))
    flat = [cloud.reshape(-1, 3) for cloud in clouds]
    points, starts = np.concatenate(flat), np.cumsum([0, *map(len, flat[:-1])])
    return np.stack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)], axis=1)


def meeting(first: Floats, second: Floats, reach: float) -> Ints:
    """(pairs, 2): the indices of boxes, each (2, 3), that come within reach of each other, in order."""
    if not len(first) or not len(second):
        return np.empty((0, 2), int)
    tree = shapely.STRtree(np.asarray(shapely.box(*second[:, 0, :2].T, *second[:, 1, :2].T)))
    i, j = tree.query(shapely.box(*(first[:, 0, :2] - reach).T, *(first[:, 1, :2] + reach).T))
    level = (first[i, 0, 2] <= second[j, 1, 2] + reach) & (second[j, 0, 2] <= first[i, 1, 2] + reach)
    pairs = np.column_stack([i[level], j[level]])
    return pairs[np.lexsort(pairs.T[::-1])]


def groups_of(count: int, links: Sequence[tuple[int, int]]) -> list[list[int]]:
    """The indices that the links connect, each group in order."""
    leader = list(range(count))

    def lead(index: int) -> int:
        while leader[index] != index:
            leader[index] = leader[leader[index]]
            index = leader[index]
        return index

    for first, second in links:
        leader[lead(first)] = lead(second)
    groups: dict[int, list[int]] = {}
    for index in range(count):
        groups.setdefault(lead(index), []).append(index)
    return list(groups.values())
