"""Where a flat bar can lie among the bars near a member: slide its outline square to its plane, and see what it hits.

A beam's bar slides across the width, a stirrup along the length, and a skin bar up the side.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, reduce

import numpy as np

from hormibim.detailing.obstacles import Obstacles
from hormibim.detailing.room import AROUND, local_box, world_box
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Bools, Floats, extent
from hormibim.model.rods import TOUCH, Rods, nearest
from hormibim.structure.parts import Member

BESIDE = 0.03  # m outside a member, from where a bar could still touch one of its own
FAR = 1e3  # m
SKEW_PIECE = 0.012  # m; a skew rod is cut until each piece is this near to parallel with an axis
PLAY = 0.9 * TOUCH  # of overlap allowed here, so that a bar that touches a bend is not refused for its chords


@dataclass(frozen=True, eq=False)
class Lanes:
    """Rods in a member's axes."""

    rods: Rods

    @classmethod
    def around(cls, member: Member, placed: Obstacles) -> Lanes:
        """The bars of other members."""
        rods = placed.within(*world_box(member, AROUND, BESIDE), without=member.name)
        rods = replace(rods, start=member.frame.to_local(rods.start), end=member.frame.to_local(rods.end))
        return cls(_in_pieces(_clipped(rods, *local_box(member, AROUND, BESIDE))))

    def plus(self, lines: Floats, diameter: float, gap: float = 0.0) -> Lanes:
        """With more bars, (bars, points, 3), whose parts along x others must keep `gap` away from."""
        rods = Rods.along(lines, diameter)
        step = np.abs(rods.end - rods.start)
        along = step[:, 1:].sum(axis=1) < 1e-6
        return Lanes(Rods.joined([self.rods, _in_pieces(replace(rods, radius=rods.radius + gap * along))]))

    def with_sets(self, sets: Sequence[BarSet]) -> Lanes:
        return Lanes(Rods.joined([self.rods, _in_pieces(Rods.of(sets))]))

    def between(self, start: float, end: float) -> Lanes:
        """Cut off at these x."""
        low, high = self.rods.boxes
        rods = self.rods.take(np.flatnonzero((high[0] > start) & (low[0] < end)))
        return Lanes(_clipped(rods, np.array([start, -FAR, -FAR]), np.array([end, FAR, FAR])))

    def moved(self, along: float) -> Lanes:
        shift = np.array([along, 0, 0])
        return Lanes(replace(self.rods, start=self.rods.start + shift, end=self.rods.end + shift))

    def likeness(self, origin: float) -> bytes:
        """Equal where the rods are, to a tenth of a millimetre, counting x from this origin."""
        rods = self.moved(-origin).rods
        rows = np.rint(np.column_stack([rods.start, rods.end, rods.radius]) * 1e4).astype(np.int32)
        return rows[np.lexsort(rows.T)].tobytes()

    def admits(self, sets: Sequence[BarSet]) -> bool:
        return all(self.clear(lines, diameter).all() for lines, diameter in _bundles(tuple(sets)))

    def blocked(
        self, outlines: Floats, diameter: float, axis: int, start: float = -np.inf, end: float = np.inf
    ) -> tuple[Floats, Floats]:
        """Least and greatest, (outlines, rods), of the places along `axis` where each outline would hit each rod.

        `outlines` is (outlines, points, 2), in the other two axes. Where it hits nothing, the least is inf.
        Rods that block no place from `start` to `end` may be left out.
        """
        plane = [other for other in range(3) if other != axis]
        (low, high), radius = self.rods.boxes, diameter / 2 - PLAY
        near = (low[axis] < end + diameter) & (high[axis] > start - diameter)
        for other, least, greatest in zip(plane, *extent(outlines), strict=True):
            near &= (low[other] < greatest + radius) & (high[other] > least - radius)
        rows = np.flatnonzero(near)
        rods = self.rods.take(rows)
        first, second = outlines[:, :-1, None], outlines[:, 1:, None]
        chord_low, chord_high = np.minimum(first, second) - radius, np.maximum(first, second) + radius
        met = np.ones((*first.shape[:2], len(rows)), bool)
        for index, other in enumerate(plane):
            met &= (chord_low[..., index] < high[other][rows]) & (chord_high[..., index] > low[other][rows])
        outline, chord, rod = np.nonzero(met)
        tails, heads = (ends[:, plane].take(rod, axis=0) for ends in (rods.start, rods.end))
        gaps = np.full((len(outlines), len(rows)), np.inf)
        apart = nearest(outlines[outline, chord], outlines[outline, chord + 1], tails, heads)[0]
        np.minimum.at(gaps, (outline, rod), apart)
        squared = (rods.radius + radius) ** 2 - gaps**2
        hit = (squared > 0).any(axis=0)
        half = np.where(squared > 0, np.sqrt(np.maximum(squared, 0)), -np.inf)[:, hit]
        ends = rods.start[hit, axis], rods.end[hit, axis]
        return np.minimum(*ends) - half, np.maximum(*ends) + half

    def free(self, outlines: Floats, diameter: float, axis: int, places: Floats) -> Bools:
        """(outlines, places), for places in ascending order."""
        low, high = self.blocked(outlines, diameter, axis, places.min(initial=np.inf), places.max(initial=-np.inf))
        outline, rod = np.nonzero(low < high)
        cover = np.zeros((len(outlines), len(places) + 1), int)
        np.add.at(cover, (outline, np.searchsorted(places, low[outline, rod], "right")), 1)
        np.add.at(cover, (outline, np.searchsorted(places, high[outline, rod], "left")), -1)
        return np.asarray(np.cumsum(cover, axis=1)[:, :-1] == 0)

    def clear(self, lines: Floats, diameter: float) -> Bools:
        """Whether each of these bars, (bars, points, 3), of any shape, hits nothing."""
        (low, high), (least, greatest) = self.rods.boxes, extent(lines)
        near = (low < greatest[:, None] + diameter) & (high > least[:, None] - diameter)
        rows = np.flatnonzero(near.all(axis=0))
        if not len(rows):
            return np.ones(len(lines), bool)
        rods, first, second = self.rods.take(rows), lines[:, :-1], lines[:, 1:]
        least, greatest = np.minimum(first, second) - diameter / 2, np.maximum(first, second) + diameter / 2
        met = np.ones((*first.shape[:2], len(rows)), bool)
        for axis in range(3):
            met &= (least[..., axis, None] < high[axis, rows]) & (greatest[..., axis, None] > low[axis, rows])
        if not met.any():
            return np.ones(len(lines), bool)
        bar, chord, rod = np.nonzero(met)
        gaps = nearest(lines[bar, chord], lines[bar, chord + 1], rods.start[rod], rods.end[rod])[0]
        return np.asarray(np.bincount(bar[gaps < rods.radius[rod] + diameter / 2 - PLAY], minlength=len(lines)) == 0)


@lru_cache(maxsize=128)
def _bundles(sets: tuple[BarSet, ...]) -> list[tuple[Floats, float]]:
    """The chords of a cage, in lots that each fill a small box: like bars along one face, or one set of links."""
    lots: dict[Hashable, list[BarSet]] = {}
    for bars in sets:
        lots.setdefault((bars.role, bars.shape.diameter) if bars.role in ("top", "bottom") else bars, []).append(bars)
    found = [(Rods.of(lot), lot[0].shape.diameter) for lot in lots.values()]
    return [(np.stack([rods.start, rods.end], axis=1), diameter) for rods, diameter in found]


def _clipped(rods: Rods, low: Floats, high: Floats) -> Rods:
    step = rods.end - rods.start
    safe = np.where(np.abs(step) < 1e-12, 1e-12, step)
    first, second = (low - rods.start) / safe, (high - rods.start) / safe
    enters = reduce(np.maximum, np.minimum(first, second).T, np.zeros(len(rods)))
    leaves = reduce(np.minimum, np.maximum(first, second).T, np.ones(len(rods)))
    clipped = replace(rods, start=rods.start + step * enters[:, None], end=rods.start + step * leaves[:, None])
    return clipped.take(np.flatnonzero(enters < leaves))


def _in_pieces(rods: Rods) -> Rods:
    return rods.straightened(SKEW_PIECE)
