"""The bars that cross each section of a member, where they cross it, and how much of each is anchored there."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hormibim.design.shop import Shop
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Bools, Floats, Frame

ALONG = 0.9  # a leg whose cosine with the axis is greater runs along the member
LAP_GAP = 0.006  # m; bars this near to touching, whose ends overlap, are lapped
BUILT_IN = 0.15  # m from a first or last station, within which a bar reaches an end that is anchored elsewhere


@dataclass(frozen=True, eq=False)
class Crossing:
    """Arrays are (bars, stations), in the member's axes."""

    diameter: Floats  # (bars,)
    y: Floats
    z: Floats
    present: Bools
    share: Floats  # of the bar's strength that is anchored on both sides

    @cached_property
    def area(self) -> Floats:
        return np.asarray(np.pi * self.diameter[:, None] ** 2 / 4 * self.present)

    @cached_property
    def anchored(self) -> Floats:
        return np.asarray(self.area * self.share)


@dataclass(frozen=True, eq=False)
class _Bar:
    diameter: float
    line: Floats  # the corners of its part along the member, by ascending x
    beyond: tuple[float, float]  # the length of bar past each end of that part, less what the bends cut off

    def at(self, x: Floats | float) -> Floats:
        return np.array([np.interp(x, self.line[:, 0], self.line[:, axis]) for axis in (1, 2)])


def cross(
    sets: Sequence[BarSet],
    frame: Frame,
    x: Floats,
    shop: Shop,
    is_poor: Callable[[float, float], bool] = lambda x, z: False,
    is_compressed: Callable[[float], bool] = lambda x: False,
    built_in: tuple[bool, bool] = (False, False),
) -> Crossing:
    """A bar gains its strength evenly from each end: over its anchorage length, or over its lap where it is lapped."""
    bars = [bar for bars in sets for bar in _along(bars, frame)]
    laps = _laps(bars)
    places, present, share = (
        np.zeros((len(bars), 2, len(x))),
        np.zeros((len(bars), len(x)), bool),
        np.ones((len(bars), len(x))),
    )
    for index, bar in enumerate(bars):
        places[index], present[index] = bar.at(x), True
        middle = float(bar.line[0, 0] + bar.line[-1, 0]) / 2
        poor = is_poor(middle, float(bar.at(middle)[1]))
        grip = shop.grip(bar.diameter, poor)
        for end, sense in enumerate((1, -1)):
            tip, leg = bar.line[-end, 0], bar.beyond[end]
            if built_in[end] and sense * (tip - x[-end]) < BUILT_IN:
                continue
            run = sense * (x - tip)
            present[index] &= run >= 0
            if (index, end) in laps:
                centre, apart = laps[index, end]
                gained = run / shop.lap(bar.diameter, poor, is_compressed(centre), apart)
            else:
                # A hook is measured to its outer face, and a path along the bar's axis.
                gained = grip.share(run + bar.diameter / 2 * (leg > bar.diameter and not grip.counts_legs), leg)
            share[index] = np.minimum(share[index], gained)
    return Crossing(np.array([bar.diameter for bar in bars]), places[:, 0], places[:, 1], present, np.clip(share, 0, 1))


def _along(bars: BarSet, frame: Frame) -> list[_Bar]:
    found, shape = [], bars.shape
    lengths = np.linalg.norm(shape.corners[1:] - shape.corners[:-1], axis=1)
    legs = lengths.tolist()
    cut = [0, *(bend.radius * (2 * math.tan(bend.angle / 2) - bend.angle) for bend in shape.bends), 0]
    lines = frame.to_local(bars.placed(shape.corners))
    runs_along = np.abs(lines[:, 1:, 0] - lines[:, :-1, 0]) > ALONG * lengths
    for corners, along in zip(lines, runs_along.tolist(), strict=True):
        if any(along):
            first, last = along.index(True), len(along) - along[::-1].index(True)
            beyond = sum(legs[:first]) - sum(cut[: first + 1]), sum(legs[last:]) - sum(cut[last:])
            order = 1 if corners[last, 0] > corners[first, 0] else -1
            found.append(
                _Bar(shape.diameter, corners[first : last + 1][::order], (beyond[order < 0], beyond[order > 0]))
            )
    return found


def _laps(bars: Sequence[_Bar]) -> dict[tuple[int, int], tuple[float, float]]:
    """A bar and its end -> the middle of its lap, and the distance to the nearest other lap there."""
    if not bars:
        return {}
    starts, ends = (np.array([bar.line[end] for bar in bars]) for end in (0, -1))
    radius = np.array([bar.diameter for bar in bars]) / 2
    first, second = starts[:, None, 0], ends[:, None, 0]
    overlaps = (first < first.T) & (second > first.T) & (second < second.T)
    touches = np.linalg.norm(ends[:, None, 1:] - starts[:, 1:], axis=-1) <= radius[:, None] + radius + LAP_GAP
    earlier, later = np.nonzero(overlaps & touches)
    middle, half = (ends[earlier, 0] + starts[later, 0]) / 2, (ends[earlier, 0] - starts[later, 0]) / 2
    apart = np.linalg.norm(starts[later, None, 1:] - starts[later, 1:], axis=-1)
    beside = (np.abs(middle[:, None] - middle) < half[:, None] + half) & ~np.eye(len(middle), dtype=bool)
    nearest = np.where(beside, apart, np.inf).min(axis=1, initial=np.inf)
    return {
        (int(bar), end): (float(middle[lap]), float(nearest[lap]))
        for end, which in ((1, earlier), (0, later))
        for lap, bar in enumerate(which)
    }
