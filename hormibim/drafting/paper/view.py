"""Finished views, and the panels in which they are packed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from hormibim.drafting.paper.figures import Box, Circle, Dimension, Figure, Text, box_of
from hormibim.drafting.paper.lettering import NORMAL, width_of

GAP = 6.0  # between the views of a panel


@dataclass(frozen=True)
class Axis:
    """A grid line, with its name in a bubble past its end."""

    name: str
    start: complex
    end: complex
    both_ends: bool = False

    def moved(self, shift: complex, turn: complex = 1) -> Axis:
        return replace(self, start=self.start * turn + shift, end=self.end * turn + shift)


def bubble_radius(name: str) -> float:
    return max(3.5, width_of(name, NORMAL) / 2 + 1)


def bubble(name: str, centre: complex) -> tuple[Figure, ...]:
    return Circle("text", centre, bubble_radius(name)), Text(name, centre - 0.5j * NORMAL, NORMAL, "centre")


@dataclass(frozen=True, eq=False)
class View:
    """Figures at one scale. A scale of 0 is for tables and titles, which have none."""

    scale: int
    figures: tuple[Figure, ...]
    axes: tuple[Axis, ...] = ()
    known_box: Box | None = None
    insets: tuple[Placed, ...] = ()  # other views, at its scale or with none, that are drawn as part of it

    @cached_property
    def box(self) -> Box:
        return self.known_box or box_of(self.flat)

    def parts(self, shift: complex = 0) -> Iterator[Placed]:
        """Itself and its insets, and theirs: those that have figures of their own."""
        if self.figures:
            yield Placed(self, shift)
        for inset in self.insets:
            yield from inset.view.parts(shift + inset.shift)

    @property
    def flat(self) -> tuple[Figure, ...]:
        """Its figures and those of its insets."""
        return (*self.figures, *(figure.moved(inset.shift) for inset in self.insets for figure in inset.view.flat))

    @cached_property
    def is_dimensioned(self) -> bool:
        return any(isinstance(f, Dimension) for f in self.figures) or any(i.view.is_dimensioned for i in self.insets)

    def turned(self, turn: complex) -> View:
        figures = tuple(figure.moved(0, turn) for figure in self.flat)
        box = Box.around(self.box.corners * turn) if turn.real * turn.imag == 0 else None
        return View(self.scale, figures, tuple(axis.moved(0, turn) for axis in self.axes), box)


@dataclass(frozen=True, eq=False)
class Placed:
    view: View
    shift: complex = 0

    @property
    def box(self) -> Box:
        box = self.view.box
        return Box(box.low + self.shift, box.high + self.shift)


@dataclass(frozen=True, eq=False)
class Panel:
    """Views that stay together on a sheet."""

    views: tuple[Placed, ...]
    elements: frozenset[str] = frozenset()  # the guids of what it shows
    tail: int = 0  # its last so many views share a scale, and go to the sheet as one viewport
    others: tuple[Panel, ...] = ()  # the arrangements of its views that are worth trying, the best first
    ruled: bool = False  # a line round it tells its views from its neighbours'
    datum: complex = 0  # where the origin of its drawing is
    back: int = 0  # it fills gaps, from the sheet of the panel that comes so many before it

    @classmethod
    def of(cls, view: View) -> Panel:
        return cls((Placed(view),))

    @cached_property
    def box(self) -> Box:
        if len(self.views) == 1:
            return self.views[0].box
        return Box.around([corner for placed in self.views for corner in placed.box])

    @cached_property
    def area(self) -> float:
        return self.box.width * self.box.height

    @property
    def arrangements(self) -> tuple[Panel, ...]:
        return self.others or (self,)

    def at(self, top_left: complex) -> tuple[Placed, ...]:
        shift = top_left - self.box.top_left
        return tuple(Placed(placed.view, placed.shift + shift) for placed in self.views)

    def settled(self) -> Panel:
        if not self.tail:
            return self
        return Panel((*self.views[: -self.tail], *Panel(self.views[-self.tail :]).merged().views), self.elements)

    def merged(self) -> Panel:
        """As one view, and so one viewport. Its views must share their scale, or have none."""
        view = View(max(placed.view.scale for placed in self.views), (), (), self.box, self.views)
        return Panel((Placed(view),), self.elements)


def _joined(panels: Sequence[Panel], corners: Iterable[complex]) -> Panel:
    views = tuple(placed for panel, corner in zip(panels, corners, strict=True) for placed in panel.at(corner))
    return Panel(views, frozenset().union(*(panel.elements for panel in panels)))


def row(panels: Sequence[Panel], gap: float = GAP) -> Panel:
    return _joined(panels, (sum(p.box.width + gap for p in panels[:index]) for index in range(len(panels))))


def stack(panels: Sequence[Panel], gap: float = GAP) -> Panel:
    return _joined(panels, (-1j * sum(p.box.height + gap for p in panels[:index]) for index in range(len(panels))))


def runs(sizes: Sequence[float], room: float, gap: float = GAP) -> list[slice]:
    """Consecutive items, as many at a time as the room takes, and at least one."""
    found, first, used = [], 0, 0.0
    for index, size in enumerate(sizes):
        if index > first and used + size > room:
            found.append(slice(first, index))
            first, used = index, 0.0
        used += size + gap
    return [*found, slice(first, len(sizes))] if sizes else []


def even_runs(sizes: Sequence[float], room: float) -> list[slice]:
    """As few runs as the room allows, of about one length."""
    found, least = runs(sizes, room, 0), 0.0
    for _ in range(8):
        trial = runs(sizes, middle := (least + room) / 2, 0)
        found, least, room = (trial, least, middle) if len(trial) <= len(found) else (found, middle, room)
    return found


def lined_up(main: Panel, under: Panel, beside: Panel) -> Panel:
    """Sections under a drawing and to its right, with their datums in line with its own."""
    left = main.datum.real - (under.datum - under.box.top_left).real
    top = main.datum.imag - (beside.datum - beside.box.top_left).imag
    right = max(main.box.high.real, left + under.box.width)
    corners = (main.box.top_left, complex(left, main.box.low.imag - GAP), complex(right + GAP, top))
    return _joined((main, under, beside), corners)


def rows(panels: Sequence[Panel], width: float) -> list[Panel]:
    return [row(panels[run]) for run in runs([panel.box.width for panel in panels], width)]


def stacks(panels: Sequence[Panel], height: float) -> list[Panel]:
    return [stack(panels[run]) for run in runs([panel.box.height for panel in panels], height)]
