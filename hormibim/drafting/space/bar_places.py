"""Where the bars of many sets lie, found for all of them at once."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hormibim.model.bars import BarSet
from hormibim.model.geometry import Floats, Ints


def counts_of(sets: Sequence[BarSet]) -> Ints:
    return np.array([len(bars.placements) for bars in sets], dtype=int)


def middles_of(sets: Sequence[BarSet]) -> Floats:
    """(bars, 3): the mean of each bar's corners, in the world."""
    if not sets:
        return np.zeros((0, 3))
    corners, sizes = _corners(sets)
    means = np.add.reduceat(corners, _starts(sizes)) / sizes[:, None]
    placements = np.concatenate([bars.placements for bars in sets])
    return _turned(placements, means.repeat(counts_of(sets), axis=0)) + placements[:, :3, 3]


def boxes_of(sets: Sequence[BarSet]) -> tuple[Floats, Floats]:
    """The low and the high corner of a box round each set, in the world. It is loose where bars lie askew."""
    if not sets:
        return np.zeros((0, 3)), np.zeros((0, 3))
    (corners, sizes), counts = _corners(sets), counts_of(sets)
    low, high = (bound.reduceat(corners, _starts(sizes)).repeat(counts, axis=0) for bound in (np.minimum, np.maximum))
    placements = np.concatenate([bars.placements for bars in sets])
    centres = _turned(placements, (low + high) / 2) + placements[:, :3, 3]
    reach = _turned(np.abs(placements), (high - low) / 2)
    return np.minimum.reduceat(centres - reach, _starts(counts)), np.maximum.reduceat(centres + reach, _starts(counts))


def _corners(sets: Sequence[BarSet]) -> tuple[Floats, Ints]:
    each = [bars.shape.corners for bars in sets]
    return np.concatenate(each), np.array([len(corners) for corners in each])


def _starts(sizes: Ints) -> Ints:
    return np.asarray(sizes.cumsum() - sizes)


def _turned(placements: Floats, vectors: Floats) -> Floats:
    return np.asarray(np.einsum("nij,nj->ni", placements[:, :3, :3], vectors))
