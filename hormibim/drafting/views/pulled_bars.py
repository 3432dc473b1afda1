"""Bars drawn again outside their member, pulled apart in rows, with their leg lengths."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hormibim.detailing.bending import NO_STRAIGHT, bending_of
from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Canvas, beside
from hormibim.drafting.paper.figures import Box, Path
from hormibim.drafting.paper.lettering import NORMAL, SMALL, width_of
from hormibim.drafting.space.cages import ACROSS_ROLES
from hormibim.drafting.space.likeness import grouped
from hormibim.drafting.space.projection import Projection
from hormibim.drafting.views.sketches import leg_spots
from hormibim.model.bars import BarSet
from hormibim.model.units import CM, MM

SAME_PLACE = 0.08  # m; like bars whose hooks are staggered by less are drawn as one
MOST_COMPARED = 30  # bars in a heap; more are a mesh, and all lie alike
END_ROOM = 5.0  # mm beside a bar, for the figure of its hook
LABEL_ROOM, FIGURE_ROOM = 5.0, 5.2  # over and under its longest leg


@dataclass(frozen=True, eq=False)
class Leg:
    start: complex
    end: complex
    outside: float  # m


@dataclass(frozen=True, eq=False)
class Pulled:
    """Like bars that coincide in the view, as one."""

    bars: BarSet
    count: int
    path: Path
    legs: tuple[Leg, ...]
    shift: complex = 0
    datum: float | None = None  # the x from which its start is dimensioned

    @cached_property
    def box(self) -> Box:
        return Box.around(self.path.points + self.shift)

    @property
    def longest(self) -> Leg:
        return max(self.legs, key=lambda leg: abs(leg.end - leg.start))

    @property
    def level(self) -> float:
        return (self.longest.start + self.longest.end).imag / 2 + self.shift.imag

    def moved(self, shift: complex) -> Pulled:
        return replace(self, shift=self.shift + shift)

    def turned(self, turn: complex) -> Pulled:
        legs = tuple(Leg(leg.start * turn, leg.end * turn, leg.outside) for leg in self.legs)
        return replace(self, path=self.path.moved(0, turn), legs=legs, shift=self.shift * turn)


def legs_of(bars: BarSet, index: int, projection: Projection) -> tuple[Leg, ...]:
    shape, bending, placement = bars.shape, bending_of(bars.shape), bars.placements[index]
    if len(shape.corners) == 2:
        start, end = projection.paper(shape.corners @ placement[:3, :3].T + placement[:3, 3]).tolist()
        return (Leg(start, end, bending.legs[0] * MM),)
    ends = np.array([shape.corners[0], *(p for b in shape.bends for p in (b.start, b.end)), shape.corners[-1]])
    lengths = np.linalg.norm(ends[1::2] - ends[::2], axis=1) / MM
    real = lengths >= NO_STRAIGHT
    real[[0, -1]] = True
    spots = projection.paper(ends @ placement[:3, :3].T + placement[:3, 3]).reshape(-1, 2)[real].tolist()
    outside = list(bending.legs) if len(spots) == len(bending.legs) else [0] * len(spots)
    if any(outside):
        forward, backward = (np.abs(lengths[real] - bending.straights[::sense]).sum() for sense in (1, -1))
        outside = outside[::-1] if backward < forward else outside
    return tuple(Leg(start, end, size * MM) for (start, end), size in zip(spots, outside, strict=True))


def gathered(sets: Sequence[BarSet], projection: Projection, tolerance: complex) -> list[Pulled]:
    """Bars of one mark count as one where their middles are within the tolerance, in metres, along x and y.

    Skin bars stay apart from main ones, which would otherwise seem to be more.
    """
    found = []
    for like in grouped(sets, lambda bars: (bars.mark, bars.role == "skin")):
        heaps: list[tuple[complex, list[tuple[BarSet, int]]]] = []
        for bars in like:
            spots = projection.paper(bars.placed(bars.shape.corners)) / projection.per_metre
            middles = (spots.real.min(axis=1) + spots.real.max(axis=1)) / 2 + 1j * spots.imag.mean(axis=1)
            for index, middle in enumerate(middles.tolist()):
                for at, heap in heaps:
                    if abs((middle - at).real) < tolerance.real and abs((middle - at).imag) < tolerance.imag:
                        heap.append((bars, index))
                        break
                else:
                    heaps.append((middle, [(bars, index)]))
        for _, heap in heaps:
            bars, index = _best_seen(heap, projection) if 1 < len(heap) < MOST_COMPARED else heap[0]
            found.append(
                Pulled(
                    bars,
                    len(heap),
                    projection.bar(bars, index, "stirrups" if bars.role in ACROSS_ROLES else "bars"),
                    legs_of(bars, index, projection),
                )
            )
    return found


def _best_seen(heap: Sequence[tuple[BarSet, int]], projection: Projection) -> tuple[BarSet, int]:
    """The one whose hooks show most."""
    up = projection.frame.axes[1]
    heights = [(bars.shape.corners @ (up @ bars.placements[index, :3, :3])).tolist() for bars, index in heap]
    return heap[max(range(len(heap)), key=lambda row: max(heights[row]) - min(heights[row]))]


def in_rows(desk: Desk, pulled: Sequence[Pulled], edge: float, sense: int) -> tuple[list[Pulled], float]:
    """Moves the bars up (1) or down (-1) into rows that start at `edge`, the longest first. Also gives the far edge."""
    taken: list[Box] = []
    moved = []
    for bar in sorted(pulled, key=lambda bar: (-round(bar.box.width / 20), bar.box.low.real)):
        box, half_label = bar.box, width_of(desk.words.cut_bars(bar.bars, bar.count), NORMAL) / 2 + 1
        left = min(box.low.real - END_ROOM, box.centre.real - half_label)
        right = max(box.high.real + END_ROOM, box.centre.real + half_label)
        left = left if bar.datum is None else min(left, bar.datum)
        under = FIGURE_ROOM if len(bar.legs) > 1 or bar.datum is not None else 1.5
        low, high = min(box.low.imag - 1, bar.level - under), max(box.high.imag + 1, bar.level + LABEL_ROOM)
        near = sense * edge
        for other in sorted((b for b in taken if b.low.real < right and b.high.real > left), key=lambda b: b.low.imag):
            if other.low.imag < near + high - low:
                near = max(near, other.high.imag)
        taken.append(Box(complex(left, near), complex(right, near + high - low)))
        moved.append(bar.moved(1j * (near - low if sense > 0 else -near - high)))
    return moved, sense * max((box.high.imag for box in taken), default=sense * edge)


def draw_pulled(desk: Desk, canvas: Canvas, bar: Pulled) -> None:
    longest = bar.longest
    start, end = longest.start + bar.shift, longest.end + bar.shift
    canvas.add(bar.path.moved(bar.shift))
    if bar.datum is not None:
        foot = complex(bar.datum, bar.level)
        canvas.dimension(canvas.whole_cm(complex(bar.box.low.real, bar.level), foot), foot, foot - 4.4j)
    spots = [*beside(start, end, side=1), *beside(start, end, side=-1)]
    canvas.label(desk.words.cut_bars(bar.bars, bar.count), spots, (start + end) / 2)
    for leg in bar.legs if len(bar.legs) > 1 else ():
        first, last, shown = leg.start + bar.shift, leg.end + bar.shift, desk.words.number(leg.outside / CM)
        if leg is longest and leg.outside:
            canvas.label(shown, beside(first, last, SMALL, side=-1), None, SMALL)
        elif leg.outside and abs(last - first) > 0.3:
            canvas.label(shown, leg_spots(first, last, bar.box.centre, shown), None, SMALL)
