"""A view in the making. Geometry is drawn at once; labels wait until all of it is there, then find a free place."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, count, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.drafting.paper import occupancy
from hormibim.drafting.paper.figures import (
    Align,
    Box,
    Circle,
    Dimension,
    Figure,
    Fill,
    Lines,
    Path,
    Points,
    Text,
    box_of,
    line,
    pairs_of,
    points,
    readable,
)
from hormibim.drafting.paper.lettering import LINE_PITCH, NORMAL, SMALL, width_of
from hormibim.drafting.paper.occupancy import Occupancy
from hormibim.drafting.paper.view import Axis, View, bubble, bubble_radius
from hormibim.settings.sheets import Layer

OFF_LINE = 1.3  # from a line to the baseline of the text that stands on it
SECOND_CHOICE = 0.6  # what each step down a label's list of spots costs, in mm of covered line
LEADER_COST = 45.0  # a label covers up to this much line before it would rather move away on a leader
RING_COST = 15.0  # for each step by which a leader grows
CROSSING_COST = 45.0  # for a leader that runs through a text
DOT = 1.0  # a circle of less radius takes the same cells as a cross does
LEAST_MEASURE = 2.0  # mm of building: nothing shorter is worth a dimension

_WEIGHTS: dict[Layer, int] = {
    "bars": occupancy.BAR,
    "stirrups": occupancy.BAR,
    "cut": occupancy.OUTLINE,
    "seen": occupancy.OUTLINE,
    "text": occupancy.OUTLINE,
}


class Spot(NamedTuple):
    """A place for a label: the baseline of its last line."""

    at: complex
    align: Align = "centre"
    along: complex = 1
    leader: tuple[complex, ...] = ()


def beside(
    start: complex,
    end: complex,
    height: float = NORMAL,
    side: int = 0,
    gap: float = 0.0,
    rows: int = 1,
    ends: bool = False,
) -> list[Spot]:
    """Spots along a line, from its middle outward: over it (side 1), under it (-1) or either; then past its `ends`."""
    along = readable(end - start) if end != start else 1
    drop = OFF_LINE / 2 + (1.2 + LINE_PITCH * (rows - 1)) * height
    lifts = [gap + OFF_LINE] * (side >= 0) + [-gap - drop] * (side <= 0)
    shares = (0.5, 0.35, 0.65, 0.2, 0.8)
    run, asides = end - start, [start + 1j * lift * along for lift in lifts]
    spots = [Spot(aside + run * share, "centre", along) for share in shares for aside in asides]
    if ends:
        first, last = (start, end) if (run / along).real > 0 else (end, start)
        for lift in lifts:
            spots += [Spot(first + 1j * lift * along, "left", along), Spot(last + 1j * lift * along, "right", along)]
    return spots


class _Label(NamedTuple):
    lines: tuple[str, ...]
    spots: Sequence[Spot]
    anchor: complex | None
    height: float
    layer: Layer = "text"

    def at(self, spot: Spot) -> list[Text]:
        if len(self.lines) == 1:
            return [Text(self.lines[0], spot.at, self.height, spot.align, spot.along, self.layer)]
        rise = 1j * spot.along * LINE_PITCH * self.height
        return [
            Text(string, spot.at + rise * row, self.height, spot.align, spot.along, self.layer)
            for row, string in enumerate(reversed(self.lines))
        ]


class Canvas:
    def __init__(self, scale: int, decimal: str = ".") -> None:
        self.scale = scale
        self._decimal = decimal
        self._figures: list[Figure] = []
        self._dimensions: list[Dimension] = []
        self._labels: list[_Label] = []
        self._axes: list[Axis] = []
        self._avoided: list[BaseGeometry] = []

    @property
    def box(self) -> Box:
        """Of what is drawn so far, without the labels that wait."""
        return box_of([*self._figures, *self._dimensions])

    def add(self, *figures: Figure) -> None:
        """Texts given here stay where they are."""
        self._figures += figures

    def avoid(self, area: BaseGeometry) -> None:
        """Labels keep out of it if they can."""
        self._avoided.append(area)

    def label(self, string: str, spots: Sequence[Spot], anchor: complex | None = None, height: float = NORMAL) -> None:
        """Takes the best free spot, or else goes near `anchor` on a leader. With no anchor it may be left out."""
        self._labels.append(_Label(tuple(string.split("\n")), spots, anchor, height))

    def axis(self, axis: Axis) -> None:
        self._axes.append(axis)

    def dimension(self, start: complex, end: complex, through: complex, along: complex = 1) -> None:
        along = readable(along)
        measure = abs(((end - start) / along).real) * self.scale
        if measure >= LEAST_MEASURE:
            shown = f"{measure / 10:.1f}".removesuffix(".0").replace(".", self._decimal)
            text = Text(shown, through, SMALL, "centre", along, "dimensions")
            self._dimensions.append(Dimension(start, end, through, along, text))

    def whole_cm(self, point: complex, origin: complex) -> complex:
        """The point, slid to a whole number of centimetres from the origin: bars are not placed any finer."""
        reach, cm = abs(point - origin), 10 / self.scale
        return origin + (point - origin) / reach * round(reach / cm) * cm if reach else point

    def chain(self, stops: Iterable[complex], through: complex, along: complex = 1) -> None:
        for start, end in pairwise(sorted(stops, key=lambda stop: (stop / along).real)):
            self.dimension(start, end, through, along)

    def finish(self) -> View:
        strokes = self._strokes()
        areas = [figure.rings[0] for figure in self._figures if isinstance(figure, Fill)]
        texts = [figure for figure in self._figures if isinstance(figure, Text)]
        corners = points([corner for text in texts for corner in text.corners])
        drawn = Box.around(np.concatenate([*(ends.ravel() for ends in strokes.values()), *areas, corners]))
        taken = Occupancy(drawn)
        for weight, ends in strokes.items():
            taken.stroke(ends, weight)
        for area in self._avoided:
            taken.shade(area)
        for text in texts:
            taken.write(text)
        added = [figure for axis in self._axes for figure in _with_bubbles(axis, taken)]
        crossing: list[Sequence[complex]] = []
        for dimension in self._dimensions:
            added += _measured(dimension, taken, crossing)
        for label in self._labels:
            lines, leader = _place(label, taken, crossing)
            added += [*lines, *leader]
        added = _masked(added, crossing) if crossing else added
        placed = box_of([line("seen", *drawn), *(f.text if isinstance(f, Dimension) else f for f in added)])
        return View(self.scale, (*self._figures, *added), tuple(self._axes), placed)

    def _strokes(self) -> dict[int, Points]:
        """Every straight stretch, (n, 2), by what it costs to cover."""
        ends: dict[int, list[complex]] = defaultdict(list)
        ends[occupancy.FAINT] += [end for dimension in self._dimensions for ends in dimension.strokes for end in ends]
        ends[occupancy.FAINT] += [end for axis in self._axes for end in (axis.start, axis.end)]
        for figure in self._figures:
            if not isinstance(figure, Text | Fill):
                ends[_WEIGHTS.get(figure.layer, occupancy.FAINT)] += _ends(figure)
        return {weight: points(each).reshape(-1, 2) for weight, each in ends.items()}


def _ends(figure: Path | Lines | Circle | Dimension) -> list[complex]:
    """Of its straight stretches, one after another."""
    if isinstance(figure, Circle) and figure.radius < DOT:
        return [figure.centre + figure.radius * corner for corner in (-1 - 1j, 1 + 1j, -1 + 1j, 1 - 1j)]
    spots: list[complex] = figure.chords if isinstance(figure, Path) else figure.outline.tolist()
    if isinstance(figure, Lines):
        return spots
    ends = spots[1:] * 2
    ends[::2], ends[1::2] = spots[:-1], spots[1:]
    return ends


def _masked(figures: list[Figure], leaders: Sequence[Sequence[complex]]) -> list[Figure]:
    """With a mask under each text that one of the leaders runs through."""
    lines = shapely.MultiLineString(list(pairs_of(points(leaders))))
    texts = {
        i: f.text if isinstance(f, Dimension) else f for i, f in enumerate(figures) if isinstance(f, Text | Dimension)
    }
    struck = shapely.intersects(shapely.polygons(pairs_of(points([text.mask for text in texts.values()]))), lines)
    masked = list(figures)
    for index in compress(texts, np.ravel(struck)):
        figure, text = figures[index], texts[index]._replace(masked=True)
        masked[index] = figure._replace(text=text) if isinstance(figure, Dimension) else text
    return masked


def _with_bubbles(axis: Axis, taken: Occupancy) -> Iterator[Figure]:
    """The axis, with each bubble pushed outward until it is clear."""
    radius, ends = bubble_radius(axis.name), []
    for end, other, named in ((axis.start, axis.end, axis.both_ends), (axis.end, axis.start, True)):
        outward = (end - other) / abs(end - other)
        if named and axis.name:
            while math.isinf(taken.cost(Text("MM", end + outward * radius - 0.8j * radius, 1.5 * radius, "centre"))):
                end += outward * radius / 2
            centre = end + outward * radius
            taken.reserve(Box(centre, centre).grown(radius))
            yield from bubble(axis.name, centre)
        ends.append(end)
    yield line("axes", *ends)


def _measured(dimension: Dimension, taken: Occupancy, crossing: list[Sequence[complex]]) -> list[Figure]:
    first, last = dimension.feet
    text, along, middle = dimension.text, dimension.along, (first + last) / 2
    over, under, spare = 1.1j, -1j * (1.2 * SMALL + 0.6), (abs(last - first) - text.width) / 2
    aside = abs(last - first) / 2 + text.width / 2 + 1.2
    if spare > 0.3:
        shifts = [over, over + spare / 2, over - spare / 2, under, over + 3.2j]
    else:
        shifts = [over + 0.8j, under - 0.8j, over + aside, over - aside, over + 4j, under - 4j]
    spots = [Spot(middle + shift * along, "centre", along) for shift in shifts]
    (placed,), leader = _place(_Label((text.string,), spots, middle, SMALL, "dimensions"), taken, crossing)
    return [Dimension(dimension.start, dimension.end, dimension.through, along, placed), *leader]


def _place(label: _Label, taken: Occupancy, crossing: list[Sequence[complex]]) -> tuple[list[Text], list[Path]]:
    """Its lines and its leader. A leader that runs through another text is added to `crossing`."""
    cost, spot = _cheapest(label, label.spots, taken)
    if cost > LEADER_COST and label.anchor is not None:
        for ring in count():
            far_cost, far = _cheapest(label, _ring(label, label.anchor, ring), taken)
            if far_cost + ring * RING_COST < cost:
                cost, spot = far_cost + ring * RING_COST, far
            if cost <= (ring + 1) * RING_COST:
                break
    if spot is None:
        return [], []
    if spot.leader and taken.crosses_text(*spot.leader[:2]):
        crossing.append(spot.leader[:2])
    texts = [taken.write(text) for text in label.at(spot)]
    if not spot.leader:
        return texts, []
    leader = line("dimensions", *spot.leader)
    taken.trace(spot.leader, occupancy.OUTLINE)
    return texts, [leader]


def _cheapest(label: _Label, spots: Iterable[Spot], taken: Occupancy) -> tuple[float, Spot | None]:
    least, best = math.inf, None
    for rank, spot in enumerate(spots):
        cost = rank * SECOND_CHOICE
        if cost >= least:
            break
        cost += sum(map(taken.cost, label.at(spot)))
        if cost < least and spot.leader and taken.crosses_text(*spot.leader[:2]):
            cost += CROSSING_COST
        if cost < least:
            least, best = cost, spot
    return least, best


def _ring(label: _Label, anchor: complex, ring: int) -> Iterator[Spot]:
    """Spots round the anchor, each on a leader whose shoulder underlines the text."""
    along = label.spots[0].along if label.layer == "dimensions" else 1
    width = max(width_of(string, label.height) for string in label.lines) + 1
    for degrees in (
        60,
        120,
        -60,
        -120,
        25,
        155,
        -25,
        -155,
        *(85, 95, -85, -95, 5, 175, 42, 138, -42, -138) * (ring > 1),
    ):
        reach = cmath.rect(5 + 3.5 * ring + ring**2 / 5, math.radians(degrees))
        knee, sense = anchor + reach * along, math.copysign(1, reach.real)
        at = knee + (0.8 * sense + 1j) * along
        yield Spot(at, "left" if sense > 0 else "right", along, (anchor, knee, knee + sense * width * along))
