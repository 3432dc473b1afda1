"""Bars as straight rods, and which of them cut into each other: found on a hashed grid, over arrays."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from hormibim.model.bars import BarSet, Shape
from hormibim.model.geometry import Floats, Ints

CHORD_ERROR = 0.0007  # m by which a chord may stray from its bend
TOUCH = 0.001  # m of overlap that is still only touching: less than the ribs of a bar
CELL = 0.12  # m; about the spacing of bars, so that a cell holds a few
CELL_BITS = 21  # of a key for each axis; cells 250 km apart share a key, which only costs a test
LOT = 8192  # rods filed at once, so that the arrays stay in the processor's cache
BATCH = 500_000  # pairs tested at once, to bound memory


@lru_cache(maxsize=4096)
def chords(shape: Shape) -> Floats:
    """The centre line, with as few chords in each bend as keep within CHORD_ERROR."""
    points = [shape.corners[:1]]
    for bend in shape.bends:
        step = 2 * math.acos(1 - min(CHORD_ERROR / bend.radius, 0.5))
        share = np.linspace(0, 1, math.ceil(bend.angle / step) + 1)[:, None]
        first, last = bend.start - bend.centre, bend.end - bend.centre
        blend = np.sin((1 - share) * bend.angle) * first + np.sin(share * bend.angle) * last
        points.append(bend.centre + blend / math.sin(bend.angle))
    line = np.concatenate([*points, shape.corners[-1:]])
    return np.asarray(line[np.r_[True, np.linalg.norm(np.diff(line, axis=0), axis=1) > 1e-6]])


@dataclass(frozen=True, eq=False)
class Rods:
    """Straight stretches of bars. `bar` numbers the bar of each, and never decreases."""

    start: Floats
    end: Floats
    radius: Floats
    bar: Ints

    @classmethod
    def of(cls, sets: Sequence[BarSet]) -> Rods:
        """Bars are numbered through the sets, in order."""
        if not sets:
            return cls.joined([])
        lines = [bars.placed(chords(bars.shape)) for bars in sets]
        counts, corners = np.array([own.shape[:2] for own in lines]).T
        bar = np.arange(counts.sum()).repeat((corners - 1).repeat(counts))
        radius = np.repeat([bars.shape.diameter / 2 for bars in sets], counts * (corners - 1))
        points = np.concatenate([own.reshape(-1, 3) for own in lines])
        rows = np.arange(len(bar)) + bar  # each bar has one more point than it has rods
        return cls(points.take(rows, axis=0), points[1:].take(rows, axis=0), radius, bar)

    @classmethod
    def along(cls, lines: Floats, diameter: float) -> Rods:
        """From centre lines, (bars, points, 3)."""
        bar = np.repeat(np.arange(len(lines)), lines.shape[1] - 1)
        return cls(lines[:, :-1].reshape(-1, 3), lines[:, 1:].reshape(-1, 3), np.full(len(bar), diameter / 2), bar)

    @classmethod
    def joined(cls, parts: Sequence[Rods]) -> Rods:
        if not parts:
            return cls(np.zeros((0, 3)), np.zeros((0, 3)), np.zeros(0), np.zeros(0, int))
        return cls(*(np.concatenate([getattr(part, name) for part in parts]) for name in cls.__dataclass_fields__))

    def __len__(self) -> int:
        return len(self.bar)

    def take(self, rows: Ints) -> Rods:
        return Rods(self.start.take(rows, axis=0), self.end.take(rows, axis=0), self.radius[rows], self.bar[rows])

    def cut(self, pieces: Ints) -> Rods:
        """Each rod in that many equal pieces."""
        rows, index = spread(pieces)
        step = ((self.end - self.start) / pieces[:, None]).take(rows, axis=0)
        start = self.start.take(rows, axis=0) + step * index[:, None]
        return Rods(start, start + step, self.radius[rows], self.bar[rows])

    def straightened(self, within: float) -> Rods:
        """With each skew rod cut into pieces that stray less than this from the direction of an axis."""
        x, y, z = np.abs(self.end - self.start).T
        middle = np.maximum(np.minimum(x, y), np.minimum(np.maximum(x, y), z))
        return self.cut((middle / within).astype(int) + 1) if (middle >= within).any() else self

    @cached_property
    def boxes(self) -> tuple[Floats, Floats]:
        """Least and greatest corners, (3, rods)."""
        start, end = np.ascontiguousarray(self.start.T), np.ascontiguousarray(self.end.T)
        return np.minimum(start, end) - self.radius, np.maximum(start, end) + self.radius


@dataclass(frozen=True, eq=False)
class Clashes:
    """Pairs of bars that cut into each other, each pair once."""

    first: Ints
    second: Ints
    at: Floats


class Grid:
    """Rods, filed under the cells that they pass through."""

    def __init__(self, rods: Rods) -> None:
        # Only a skew rod has a box much larger than itself.
        self.rods = rods.straightened(CELL)
        low, high = self.rods.boxes
        lots = [slice(first, first + LOT) for first in range(0, max(len(self.rods), 1), LOT)]
        counts, keys = map(np.concatenate, zip(*(_cells(low[:, lot], high[:, lot]) for lot in lots), strict=True))
        rows = np.arange(len(counts)).repeat(counts)
        order = np.argsort(keys, kind="stable")
        self._keys, self._rows = keys[order], rows[order]

    def clashes(self, other: Grid) -> Clashes:
        """Between these bars, first, and the other's."""
        low, high = np.searchsorted(other._keys, self._keys, "left"), np.searchsorted(other._keys, self._keys, "right")
        return self._tested(other, low, high)

    def own_clashes(self) -> Clashes:
        """Among these bars. A bar may lie on itself, as the ends of a stirrup do."""
        new_cell = np.diff(self._keys, prepend=-1) != 0
        new_bar = new_cell | (np.diff(self.rods.bar[self._rows], prepend=-1) != 0)
        low, high = (np.r_[np.flatnonzero(new)[1:], len(new)][np.cumsum(new) - 1] for new in (new_bar, new_cell))
        return self._tested(self, low, high)

    def _tested(self, other: Grid, low: Ints, high: Ints) -> Clashes:
        first, second = [np.zeros(0, int)], [np.zeros(0, int)]
        places: list[Floats] = [np.zeros((0, 3))]
        for mine, theirs in self._boxes_met(other, low, high):
            a, b = self.rods.take(mine), other.rods.take(theirs)
            gap, at = nearest(a.start, a.end, b.start, b.end)
            cuts = gap < a.radius + b.radius - TOUCH
            first.append(a.bar[cuts])
            second.append(b.bar[cuts])
            places.append(at[cuts])
        one, two = np.concatenate(first), np.concatenate(second)
        once = np.unique(one << 32 | two, return_index=True)[1]
        return Clashes(one[once], two[once], np.concatenate(places)[once])

    def _boxes_met(self, other: Grid, low: Ints, high: Ints) -> Iterator[tuple[Ints, Ints]]:
        """Rows of the rods that share a cell and whose boxes overlap; `low` and `high` bound the other's entries."""
        entries = np.flatnonzero(high > low)
        counts = (high - low)[entries]
        (my_low, my_high), (their_low, their_high) = self.rods.boxes, other.rods.boxes
        cuts = np.searchsorted(np.cumsum(counts), np.arange(BATCH, counts.sum(), BATCH))
        for batch, sizes in zip(np.split(entries, cuts), np.split(counts, cuts), strict=True):
            which, index = spread(sizes)
            mine, theirs = self._rows[batch][which], other._rows[low[batch][which] + index]
            for axis in (2, 0, 1):
                overlap = np.minimum(my_high[axis][mine], their_high[axis][theirs])
                met = overlap - np.maximum(my_low[axis][mine], their_low[axis][theirs]) > TOUCH
                mine, theirs = mine[met], theirs[met]
            yield mine, theirs


def _cells(least: Floats, greatest: Floats) -> tuple[Ints, Ints]:
    """How many cells each box meets, and their keys."""
    low, high = (np.floor(corner / CELL).astype(np.int64) for corner in (least, greatest))
    sizes = high - low + 1
    counts = sizes.prod(axis=0)
    rows, index = spread(counts)
    keys = np.zeros(len(rows), np.int64)
    for axis in range(3):
        index, step = np.divmod(index, sizes[axis][rows])
        keys = keys << CELL_BITS | (low[axis][rows] + step) & (1 << CELL_BITS) - 1
    return counts, keys


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """Each row repeated by its count, and 0, 1, 2… within each."""
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]


def nearest(a: Floats, b: Floats, c: Floats, d: Floats) -> tuple[Floats, Floats]:
    """The least distance between segments ab and cd, and the point of ab where it is. The arrays broadcast."""
    ab, cd, ac = b - a, d - c, c - a

    def dot(first: Floats, second: Floats) -> Floats:
        return np.asarray(np.einsum("...i,...i->...", first, second))

    ab2, cd2, both = np.maximum(dot(ab, ab), 1e-18), np.maximum(dot(cd, cd), 1e-18), dot(ab, cd)
    on_ab, on_cd = dot(ac, ab), dot(ac, cd)
    # The closest points of the two lines, then each brought back within its segment in turn.
    crossing = np.maximum(ab2 * cd2 - both**2, 1e-10 * ab2 * cd2)
    share = ((on_ab * cd2 - on_cd * both) / crossing).clip(0, 1)
    other = ((share * both - on_cd) / cd2).clip(0, 1)
    share = ((other * both + on_ab) / ab2).clip(0, 1)
    apart = ab * share[..., None] - cd * other[..., None] - ac
    return np.sqrt(dot(apart, apart)), a + ab * share[..., None]
