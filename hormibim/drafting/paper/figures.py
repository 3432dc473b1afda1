"""What can be drawn. A point is a complex number, x + iy, in millimetres of paper; to turn is to multiply.

Figures are named tuples, which are made in a third of the time of frozen dataclasses: a set has some 100,000.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.geometry.base import BaseGeometry

from hormibim.drafting.paper.lettering import ABOVE, BELOW, NORMAL, width_of
from hormibim.model.geometry import Floats
from hormibim.settings.sheets import Layer

Points = NDArray[np.complex128]
Align = Literal["left", "centre", "right"]
LEAD: dict[Align, float] = {"left": 0.0, "centre": 0.5, "right": 1.0}  # share of a text that comes before its point

FEW_POINTS = 32  # up to here, plain Python bounds them faster than NumPy does
ARC_CHORDS = 4
TICK = 0.8  # half the extent of a dimension's oblique stroke
OVERSHOOT = 1.2  # of an extension line past the dimension line
EXTENSION = 4.0  # extension lines have this length at most, so that they do not run across the drawing
SAME_STOP = 0.4
MASK_MARGIN = 0.4
CLEARANCE = 0.8  # between an extension line and what it measures


def points(values: ArrayLike) -> Points:
    return np.asarray(values, dtype=complex)


def points_of(geometry: BaseGeometry | NDArray[np.object_]) -> Points:
    coordinates = shapely.get_coordinates(geometry)
    return coordinates.view(complex)[:, 0]


def pairs_of(spots: Points) -> Floats:
    """As x and y, for Shapely."""
    return np.stack([spots.real, spots.imag], axis=-1)


def distinct(stops: Iterable[float]) -> list[float]:
    """In order, without those that the paper cannot tell from the one before."""
    ordered = sorted(stops)
    return ordered[:1] + [stop for before, stop in pairwise(ordered) if stop - before > SAME_STOP]


def readable(direction: complex) -> complex:
    """The unit direction, or its opposite, in which text reads from the bottom or the right of the sheet."""
    along = direction / abs(direction) if direction else 1
    return along if along.real > 1e-3 or (along.real > -1e-3 and along.imag > 0) else -along


class Box(NamedTuple):
    low: complex
    high: complex

    @classmethod
    def around(cls, spots: ArrayLike) -> Box:
        if isinstance(spots, np.ndarray) and spots.size > FEW_POINTS:
            xs, ys = spots.real, spots.imag
            return cls(complex(xs.min(), ys.min()), complex(xs.max(), ys.max()))
        few = spots if isinstance(spots, list) else points(spots).ravel().tolist()
        across, up = [spot.real for spot in few], [spot.imag for spot in few]
        return cls(complex(min(across), min(up)), complex(max(across), max(up)))

    @property
    def width(self) -> float:
        return self.high.real - self.low.real

    @property
    def height(self) -> float:
        return self.high.imag - self.low.imag

    @property
    def centre(self) -> complex:
        return (self.low + self.high) / 2

    @property
    def top_left(self) -> complex:
        return complex(self.low.real, self.high.imag)

    @property
    def corners(self) -> Points:
        return points([self.low, self.low + self.width, self.high, self.top_left])

    def grown(self, margin: float) -> Box:
        return Box(self.low - margin * (1 + 1j), self.high + margin * (1 + 1j))

    def meets(self, other: Box) -> bool:
        ahead, behind = other.high - self.low, self.high - other.low
        return min(ahead.real, ahead.imag, behind.real, behind.imag) >= 0

    def holds(self, spot: complex) -> bool:
        return self.low.real <= spot.real <= self.high.real and self.low.imag <= spot.imag <= self.high.imag


class Path(NamedTuple):
    """A polyline. The bulge at a point, tan(angle / 4), makes the stretch that starts there an arc, as in DXF."""

    layer: Layer
    points: Points
    closed: bool = False
    bulges: Floats | None = None

    @property
    def outline(self) -> Points:
        return points(self.chords)

    @property
    def chords(self) -> list[complex]:
        """Its points, with arcs as chords."""
        ring: list[complex] = self.points.tolist()
        ring += ring[:1] * self.closed
        if self.bulges is None:
            return ring
        chords = ring[:1]
        for (start, end), bulge in zip(pairwise(ring), self.bulges.tolist(), strict=False):
            if bulge:
                centre, sweep = arc_of(start, end, bulge)
                turn = cmath.rect(1, sweep / ARC_CHORDS)
                chords += [centre + (start - centre) * turn**step for step in range(1, ARC_CHORDS)]
            chords.append(end)
        return chords

    def moved(self, shift: complex, turn: complex = 1) -> Path:
        return Path(self.layer, self.points * turn + shift, self.closed, self.bulges)


def arc_of(start: complex, end: complex, bulge: float) -> tuple[complex, float]:
    """Its centre, and its sweep, anticlockwise."""
    return (start + end) / 2 + 1j * (end - start) * (1 - bulge**2) / (4 * bulge), 4 * math.atan(bulge)


class Lines(NamedTuple):
    layer: Layer
    ends: Points  # (n, 2)

    @property
    def outline(self) -> Points:
        return self.ends.ravel()

    def moved(self, shift: complex, turn: complex = 1) -> Lines:
        return Lines(self.layer, self.ends * turn + shift)


class Fill(NamedTuple):
    layer: Layer
    rings: tuple[Points, ...]  # the boundary, then its holes

    @property
    def outline(self) -> Points:
        return self.rings[0]

    def moved(self, shift: complex, turn: complex = 1) -> Fill:
        return Fill(self.layer, tuple(ring * turn + shift for ring in self.rings))


class Circle(NamedTuple):
    layer: Layer
    centre: complex
    radius: float
    filled: bool = False

    @property
    def outline(self) -> Points:
        return self.centre + self.radius * _DODECAGON

    def moved(self, shift: complex, turn: complex = 1) -> Circle:
        return Circle(self.layer, self.centre * turn + shift, self.radius, self.filled)


_DODECAGON: Points = np.exp(2j * np.pi * np.arange(13) / 12)


class Text(NamedTuple):
    """One line; `at` is on its baseline."""

    string: str
    at: complex
    height: float = NORMAL
    align: Align = "left"
    along: complex = 1
    layer: Layer = "text"
    masked: bool = False  # the lines under it are hidden

    @property
    def width(self) -> float:
        return width_of(self.string, self.height)

    @property
    def start(self) -> complex:
        return self.at if self.align == "left" else self.at - LEAD[self.align] * self.width * self.along

    @property
    def middle(self) -> complex:
        return self.start + (self.width + 1j * self.height) / 2 * self.along

    @property
    def corners(self) -> list[complex]:
        up, run = 1j * self.height * self.along, self.width * self.along
        start = self.at - LEAD[self.align] * run
        low, high = start - BELOW * up, start + ABOVE * up
        return [low, low + run, high + run, high]

    @property
    def mask(self) -> list[complex]:
        """The corners of what it hides: close round its capitals, so that a line beside it stays whole."""
        run, up = (self.width + 2 * MASK_MARGIN) * self.along, 1j * (self.height + 2 * MASK_MARGIN) * self.along
        low = self.start - MASK_MARGIN * (1 + 1j) * self.along
        return [low, low + run, low + run + up, low + up]

    @property
    def outline(self) -> Points:
        return points(self.corners)

    def moved(self, shift: complex, turn: complex = 1) -> Text:
        string, at, height, align, along, layer, masked = self
        return Text(string, at * turn + shift, height, align, along * turn, layer, masked)


class Dimension(NamedTuple):
    """The distance between two points in the direction `along`, shown on a line that passes `through` a third."""

    start: complex
    end: complex
    through: complex
    along: complex
    text: Text

    @property
    def layer(self) -> Layer:
        return "dimensions"

    @property
    def feet(self) -> tuple[complex, complex]:
        """The ends of the dimension line."""
        start, end, through, along, _ = self
        return through + ((start - through) / along).real * along, through + ((end - through) / along).real * along

    @property
    def strokes(self) -> list[tuple[complex, complex]]:
        """The dimension line, and at each end a tick and an extension line."""
        feet, tick = self.feet, TICK * (1 + 1j) * self.along
        strokes = [feet]
        for point, foot in zip((self.start, self.end), feet, strict=True):
            reach = abs(foot - point)
            outward = (foot - point) / reach if reach > 1e-6 else 1j * self.along
            back = max(min(reach - CLEARANCE, EXTENSION), OVERSHOOT)
            strokes += [(foot - tick, foot + tick), (foot - back * outward, foot + OVERSHOOT * outward)]
        return strokes

    @property
    def outline(self) -> Points:
        return points([*(end for ends in self.strokes for end in ends), *self.text.corners])

    def moved(self, shift: complex, turn: complex = 1) -> Dimension:
        start, end, through = (point * turn + shift for point in (self.start, self.end, self.through))
        return Dimension(start, end, through, self.along * turn, self.text.moved(shift, turn))


Figure = Path | Lines | Fill | Circle | Text | Dimension


def line(layer: Layer, *through: complex) -> Path:
    return Path(layer, points(through))


def rectangle(layer: Layer, box: Box) -> Path:
    return Path(layer, box.corners, closed=True)


def box_of(figures: Iterable[Figure]) -> Box:
    spots: list[complex] = []
    for figure in figures:
        if isinstance(figure, Text):
            spots += figure.corners
        elif isinstance(figure, Circle):
            spots += Box(figure.centre, figure.centre).grown(figure.radius)
        else:
            spots += figure.chords if isinstance(figure, Path) else figure.outline.tolist()
    return Box.around(spots or [0])
