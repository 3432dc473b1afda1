"""The legs of stirrups and ties, read from their geometry."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hormibim.model.bars import BarSet, Shape
from hormibim.model.geometry import Floats, Frame

LEG_SHARE = 0.6  # of a link's extent: a straight part that long is a leg
SAME_PLACE = 0.027  # m; a closed link and its cross-ties act as one


@dataclass(frozen=True, eq=False)
class Legs:
    """The places along a member where links stand, ascending, and what each has in one direction."""

    x: Floats
    area: Floats  # of all legs
    outer: Floats  # of one leg of the closed link; 0 where there is none
    apart: Floats  # the widest gap between legs

    def within(self, start: float, end: float) -> Legs:
        rows = (self.x >= start) & (self.x <= end)
        return Legs(self.x[rows], self.area[rows], self.outer[rows], self.apart[rows])

    def per_metre(self, areas: Floats, x: Floats, window: Floats | float) -> Floats:
        """Of `area` or `outer`: the mean over a window round each x, moved to lie between the first and last link."""
        if len(self.x) < 2:
            return np.asarray(np.full(len(x), areas.sum()) / window)
        length = np.minimum(window, self.x[-1] - self.x[0])
        start = np.clip(x - length / 2, self.x[0], self.x[-1] - length)
        total = np.cumsum(areas) - areas / 2
        mean = (np.interp(start + length, self.x, total) - np.interp(start, self.x, total)) / length
        return np.asarray(np.where((x > self.x[0] - window) & (x < self.x[-1] + window), mean, 0.0))

    def gaps(self, x: Floats) -> Floats:
        """Between the closed links on either side of each x; past the last, the distance to it."""
        closed = self.x[self.outer > 0]
        if not len(closed):
            return np.full(len(x), max(np.ptp(x), 1.0))
        after = np.searchsorted(closed, x)
        edges = (
            np.minimum(x, closed[np.maximum(after - 1, 0)]),
            np.maximum(x, closed[np.minimum(after, len(closed) - 1)]),
        )
        return np.asarray(edges[1] - edges[0])


def legs_of(sets: Sequence[BarSet], frame: Frame, axis: int) -> Legs:
    """Those that run along the member's y (1) or z (2). A hoop has two."""
    rows = [np.zeros((0, 4))]
    by_shape: dict[Shape, list[BarSet]] = {}
    for bars in sets:
        by_shape.setdefault(bars.shape, []).append(bars)
    for like in by_shape.values():
        bars = replace(like[0], placements=np.concatenate([each.placements for each in like]))
        corners = frame.to_local(bars.placed(bars.shape.corners))
        x, along, across = corners[:, :, 0].mean(axis=1), corners[..., axis], corners[..., 3 - axis]
        extent = np.ptp(corners[..., 1:], axis=1)
        is_closed = bars.shape.length > 1.6 * extent[0].sum()
        long = np.abs(np.diff(along, axis=1)) > LEG_SHARE * (
            extent[:, axis - 1 : axis] if is_closed else extent.max(axis=1, keepdims=True)
        )
        if long.any() or not is_closed:
            x, places = x[long.any(axis=1)], np.where(long, across[:, 1:], np.nan)[long.any(axis=1)]
        else:
            places = across
        sides = [np.nanmin(places, axis=1), np.nanmax(places, axis=1)][: 1 + is_closed]
        rows += [
            np.column_stack([x, side, np.full(len(x), bars.shape.area), np.full(len(x), is_closed)]) for side in sides
        ]
    legs = np.concatenate(rows)
    if not len(legs):
        return Legs(*np.zeros((4, 0)))
    legs = legs[np.argsort(legs[:, 0], kind="stable")]
    place = np.cumsum(np.diff(legs[:, 0], prepend=-np.inf) > SAME_PLACE) - 1
    x, side, area, closed = legs[np.lexsort((legs[:, 1], place))].T
    firsts = np.flatnonzero(np.diff(place, prepend=-1))
    gaps = np.where(np.diff(place, prepend=-1) == 0, np.diff(side, prepend=0), 0)
    weight = closed + 1e-9
    middle = np.add.reduceat(x * weight, firsts) / np.add.reduceat(weight, firsts)
    return Legs(
        middle,
        np.add.reduceat(area, firsts),
        np.maximum.reduceat(area * closed, firsts),
        np.maximum.reduceat(gaps, firsts),
    )
