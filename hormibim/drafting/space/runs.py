"""A plate's bars as a plan shows them: runs of parallel bars, each drawn as one with its range."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from hormibim.drafting.space.likeness import grouped
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Floats, Frame

BREAK = 2.6  # spacings without a bar that end a run; bars are moved aside to clear others
LOOSE_PITCH = 0.2  # m, for bars that have no spacing
SAME_START = 0.06  # m
STEEPEST = 3.0  # times their spacing, by which the bars of a skew strip may be stepped
FEW = 4  # a run of no more bars joins its neighbours, as bars of varying length
MID_PLANE = 0.015  # m from it, within which a bar belongs to neither face
SAME_DIRECTION = 0.03  # rad
UPRIGHT = 0.3  # sine of the lean up to which a line on the paper reads as upright


@dataclass(frozen=True, eq=False)
class Bar:
    """`start` and `end` are along its direction, and `across` is square to it, to the left."""

    bars: BarSet
    index: int
    start: float
    end: float
    across: float
    depth: float


@dataclass(frozen=True, eq=False)
class Run:
    along: complex  # in the plate's x + iy
    members: tuple[Bar, ...]  # from right to left
    right: complex  # of the view that shows it, in the plate's x + iy

    @property
    def first(self) -> BarSet:
        return self.members[0].bars

    def stretches(self, members: Sequence[Bar]) -> list[tuple[str, int]]:
        """Each mark and its count, as they lie on the view: from the left, or from the bottom."""
        across = 1j * self.along / self.right
        sense = math.copysign(1, across.real if abs(across.real) > UPRIGHT else across.imag)
        ordered = sorted(members, key=lambda bar: sense * bar.across)
        return [(mark, len(list(like))) for mark, like in groupby(bar.bars.mark for bar in ordered)]

    @property
    def middle(self) -> complex:
        first, last = self.members[0], self.members[-1]
        return complex(first.start + last.end, first.across + last.across) / 2 * self.along

    def on_face(self, sense: int) -> list[Bar]:
        """Its bars on the side of the plate's z (1), or on the other (-1)."""
        return [bar for bar in self.members if sense * bar.depth > MID_PLANE]

    @property
    def spacing(self) -> float | None:
        """The nominal one, or its double where laps are staggered."""
        nominal, places = self.first.spacing, np.unique(np.round([bar.across for bar in self.members], 2))
        if not nominal or len(places) < 2:
            return None
        return nominal * max(1, round(float(np.median(np.diff(places))) / nominal))


def main_leg(bars: BarSet) -> Floats:
    """The ends of the shape's longest leg."""
    corners = bars.shape.corners
    longest = int(np.argmax(np.linalg.norm(np.diff(corners, axis=0), axis=1).round(3)))
    return corners[longest : longest + 2]


def runs_of(sets: Sequence[BarSet], frame: Frame, seen: Frame | None = None) -> list[Run]:
    """`seen` is the view that will show them, if it is turned from `frame`."""
    right = complex(*(frame.axes @ (seen or frame).axes[0])[:2])
    lying: list[tuple[int, complex, Bar]] = []
    for bars in sets:
        corners = frame.to_local(bars.placed(bars.shape.corners))
        # The longest leg as it is seen: that of a U-bar may run through the thickness.
        longest = int(np.argmax(np.linalg.norm(np.diff(corners[0, :, :2], axis=0), axis=1).round(3)))
        legs = corners[:, longest : longest + 2]
        flat, steps = corners[..., 0] + 1j * corners[..., 1], legs[:, 1] - legs[:, 0]
        angles = (np.arctan2(steps[:, 1], steps[:, 0]) + math.pi / 4) % math.pi - math.pi / 4
        local = flat * np.exp(-1j * angles)[:, None]
        across = ((legs[:, 0, 0] + 1j * legs[:, 0, 1]) * np.exp(-1j * angles)).imag
        table = np.column_stack(
            [angles, local.real.min(axis=1), local.real.max(axis=1), across, corners[..., 2].mean(axis=1)]
        )
        for index, (angle, *place) in enumerate(table.tolist()):
            lying.append((round(angle / SAME_DIRECTION), cmath.rect(1, angle), Bar(bars, index, *place)))
    runs = []
    for like in grouped(
        lying, lambda item: (item[0], item[2].bars.role, item[2].bars.shape.diameter, item[2].bars.spacing)
    ):
        runs += [Run(like[0][1], tuple(members), right) for members in _joined(_even([bar for _, _, bar in like]))]
    return runs


def _reach(bar: Bar) -> float:
    return BREAK * (bar.bars.spacing or LOOSE_PITCH)


def _even(bars: list[Bar]) -> list[list[Bar]]:
    """Bars of one mark that start level with each other, side by side."""
    found = []
    for like in grouped(sorted(bars, key=lambda bar: bar.across), lambda bar: bar.bars.mark):
        growing: list[list[Bar]] = []
        for bar in like:
            for run in reversed(growing):
                if abs(run[-1].start - bar.start) < SAME_START and bar.across - run[-1].across < _reach(bar):
                    run.append(bar)
                    break
            else:
                growing.append([bar])
        found += growing
    return found


def _joined(runs: list[list[Bar]]) -> list[list[Bar]]:
    """Along a skew or curved edge every bar has its own length: such neighbours make one run."""
    joined: list[list[Bar]] = []
    for run in sorted((run for run in runs if len(run) <= FEW), key=lambda run: run[0].across):
        bar = run[0]
        for other in reversed(joined):
            last = other[-1]
            if bar.across - last.across < _reach(bar) and _follows(bar, last):
                other += run
                other.sort(key=lambda each: each.across)
                break
        else:
            joined.append(list(run))
    return [*(run for run in runs if len(run) > FEW), *joined]


def _follows(bar: Bar, last: Bar) -> bool:
    """Side by side; or of about one length, and stepped along a skew strip."""
    shorter, longer = sorted((last.end - last.start, bar.end - bar.start))
    if min(last.end, bar.end) - max(last.start, bar.start) > 0.6 * longer:
        return True
    step = abs(bar.start + bar.end - last.start - last.end) / 2
    return bool(bar.bars.spacing) and shorter > 0.6 * longer and step < STEEPEST * (bar.across - last.across)
