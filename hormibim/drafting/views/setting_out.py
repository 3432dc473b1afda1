"""What every plan stands on: the grid with its chains, the columns and walls cut, and dimensions to the grid."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Canvas, Spot, beside
from hormibim.drafting.paper.figures import Box, Lines, distinct, points, points_of, readable
from hormibim.drafting.paper.lettering import LINE_PITCH, SMALL
from hormibim.drafting.paper.view import Axis
from hormibim.drafting.space.cutting import cut, mapped, merged
from hormibim.drafting.space.grid import PARALLEL, Line
from hormibim.drafting.space.likeness import grouped
from hormibim.drafting.space.outlines import heights_of, solid_of
from hormibim.drafting.space.projection import Projection
from hormibim.model.geometry import Frame
from hormibim.structure.parts import Body, Member, Plate

CHAIN_GAP, CHAIN_PITCH = 14.0, 6.0  # from the concrete to the first chain, and on to the next
BEYOND = 1.5  # m outside the concrete within which an axis still belongs to the plan
ON_AXIS = 0.012  # m
WELL_FILLED = 0.7
MARGINS = 75.0  # mm that chains, bubbles and the title take round a plan


def plan_scale(desk: Desk, box: Box, copies: int = 1) -> int:
    """1:50 where the plans fit the paper and, being many, fill it. A floor too large at 1:100 is broken, not shrunk."""
    size = (box.high - box.low) * 20 + MARGINS * (1 + 1j)
    fitting = (desk.room.real + 100) // size.real * (desk.room.imag // size.imag) * (size.real < desk.room.real)
    filled = fitting * size.real * size.imag / (desk.room.real * desk.room.imag)
    return desk.settings.plan_scale or (50 if fitting and (copies <= 2 * fitting or filled > WELL_FILLED) else 100)


@dataclass(frozen=True, eq=False)
class Upright:
    """A column or a wall, cut by a level plane."""

    body: Body
    area: BaseGeometry
    height: float

    @property
    def is_concrete(self) -> bool:
        material = self.body.material if isinstance(self.body, Plate) else self.body.segments[0].material
        return material.substance == "concrete"


def uprights_at(desk: Desk, low: float, high: float, at: float) -> list[Upright]:
    """Those that reach into the band from `low` to `high`, each cut as near to `at` as it goes."""
    found = []
    for body in desk.structure.bodies.values():
        if body.kind in ("column", "wall", "pile"):
            foot, head = heights_of(body)
            if foot < high and head > low:
                z = min(max(at, foot + 0.02), head - 0.02)
                plane = Frame(desk.grid.frame.origin + np.array([0, 0, z]), desk.grid.frame.axes)
                area = cut([solid_of(body)], plane) if isinstance(body, Plate) else _column_cut(body, plane)
                found += [Upright(body, area, z)] * (not area.is_empty)
    return found


def _station(column: Member, z: float) -> float:
    return float((z - column.frame.origin[2]) / column.frame.axes[0, 2])


def _column_cut(column: Member, plane: Frame) -> BaseGeometry:
    station, lean = _station(column, plane.origin[2]), column.frame.axes[0]

    axes = column.frame.axes[1:]
    turn = (axes - lean * axes[:, 2:] / lean[2]) @ plane.axes[:2].T
    centre = plane.to_local(column.frame.origin + station * lean)[:2]
    return mapped(column.segment_at(station).profile, lambda section: section @ turn + centre)


@dataclass(frozen=True, eq=False)
class Plan:
    """A canvas that looks down on the building, square to its grid."""

    desk: Desk
    scale: int

    @cached_property
    def canvas(self) -> Canvas:
        return self.desk.canvas(self.scale)

    @cached_property
    def projection(self) -> Projection:
        return Projection(self.desk.grid.frame, self.scale)

    def box_of(self, geometry: BaseGeometry) -> Box:
        left, bottom, right, top = geometry.bounds
        return Box(self.projection.at(left, bottom), self.projection.at(right, top))

    def draw_uprights(self, uprights: Sequence[Upright]) -> BaseGeometry:
        """Concrete is cut and tinted; steel and masonry are outlined. Gives the concrete."""
        concrete = merged([upright.area for upright in uprights if upright.is_concrete])
        self.canvas.add(*self.projection.fills(concrete), *self.projection.lines(concrete, "cut"))
        for upright in uprights:
            if not upright.is_concrete:
                self.canvas.add(*self.projection.lines(upright.area, "seen"))
        return concrete

    def name_uprights(self, uprights: Sequence[Upright], sizes: bool = True) -> None:
        words = self.desk.words
        for upright in uprights:
            body, box, name = upright.body, self.box_of(upright.area), self.desk.name(upright.body)
            if isinstance(body, Plate):
                start, end = self.long_axis(upright.area)
                spots = beside(start, end, SMALL, gap=body.thickness / 2 * self.projection.per_metre)
                self.canvas.label(f"{name} {words.thickness(body.thickness)}", spots, box.centre, SMALL)
                continue
            lines = [name, *[words.size(body.segment_at(_station(body, upright.height)))] * sizes]
            down = -1j * (1.5 + SMALL * (1 + LINE_PITCH * (len(lines) - 1)))
            spots = [
                Spot(box.high + 1 + 1.5j, "left"),
                Spot(box.top_left - 1 + 1.5j, "right"),
                Spot(box.low + box.width + 1 + down, "left"),
                Spot(box.low - 1 + down, "right"),
            ]
            self.canvas.label("\n".join(lines), spots, box.centre, SMALL)

    def long_axis(self, area: BaseGeometry) -> tuple[complex, complex]:
        a, b, c, d = (points_of(shapely.oriented_envelope(area))[:4] * self.projection.per_metre).tolist()
        return ((a + d) / 2, (b + c) / 2) if abs(b - a) > abs(c - b) else ((a + b) / 2, (c + d) / 2)

    def nearest_axis(self, point: complex, along: complex) -> complex | None:
        """Where a line through the point, in this direction, meets the nearest axis that crosses it."""
        per_metre = self.projection.per_metre
        distance = min(
            (distance for distance, _ in self.desk.grid.across(point / per_metre, along)), key=abs, default=None
        )
        return None if distance is None else point + along * distance * per_metre

    def locate(self, point: complex, along: complex, aside: float = 0.0, rounded: bool = False) -> None:
        """A dimension from the point to the nearest axis, unless it is on it."""
        foot = self.nearest_axis(point, along)
        if foot is not None and abs(foot - point) > ON_AXIS * self.projection.per_metre:
            self.canvas.dimension(
                self.canvas.whole_cm(point, foot) if rounded else point, foot, point + 1j * along * aside, along
            )

    def cross_out(self, hole: shapely.Polygon, dimensioned: bool) -> None:
        self.canvas.add(*self.projection.lines(diagonals_of(hole), "table"))
        box = self.box_of(hole)
        if dimensioned and min(box.width, box.height) > 2:
            for along, far, aside in ((1, box.low + box.width, 3.5), (1j, box.top_left, -5.5)):
                self.canvas.dimension(box.low, far, box.low + 1j * along * aside, along)
                near = min((box.low, far), key=lambda end: abs((self.nearest_axis(end, along) or end) - end))
                self.locate(near, along, aside)

    def draw_grid(self, box: Box, edges: Iterable[BaseGeometry] = ()) -> None:
        """Bubbles and chains at the top and the left; at the bottom and the right, the edges and the overall size."""
        families = grouped(self.desk.grid.lines, lambda line: round(cmath.phase(readable(line.along)) / PARALLEL))
        for family in families:
            self._draw_family(family, box)
        corners = np.concatenate([box.corners, *(points_of(edge) * self.projection.per_metre for edge in edges)])
        for along, start, outward in ((1, box.low, -1j), (1j, box.low + box.width, 1)):
            stops = [start + at * along for at in distinct(((corners - start) / along).real.round(2).tolist())]
            steps = 2 < len(stops) < abs(stops[-1] - stops[0]) / 10
            if steps:
                self.canvas.chain(stops, start + outward * CHAIN_GAP, along)
            end = start + along * (box.width if along == 1 else box.height)
            self.canvas.dimension(start, end, start + outward * (CHAIN_GAP + CHAIN_PITCH * steps), along)

    def _draw_family(self, lines: Sequence[Line], box: Box) -> None:
        per_metre, along = self.projection.per_metre, readable(lines[0].along)
        outward = along if abs(along.imag) > 0.7 and along.imag > 0 else -along
        local = Box.around(box.corners / outward)  # x runs out to the bubbles
        square = abs(along.real * along.imag) < PARALLEL
        stops = []
        for line in lines:
            own = Box.around(points([line.start, line.end]) * per_metre / outward)
            y, slack = own.centre.imag, BEYOND * per_metre
            if local.low.imag - slack < y < local.high.imag + slack and own.high.real > local.low.real:
                near = local.low.real - 4 if square else max(local.low.real - 4, own.low.real)
                far = local.high.real if square or len(lines) > 1 else min(local.high.real, own.high.real)
                if far > near:
                    self.canvas.axis(
                        Axis(line.name, complex(near, y) * outward, complex(far + CHAIN_GAP + 6, y) * outward)
                    )
                    stops.append(complex(far + CHAIN_GAP - 3, y) * outward)
        if stops:
            edges = [complex(local.high.real + CHAIN_GAP - 3, y) * outward for y in (local.low.imag, local.high.imag)]
            through = complex(local.high.real + CHAIN_GAP, 0) * outward
            self.canvas.chain(stops + edges * square, through, 1j * outward)


def diagonals_of(hole: BaseGeometry) -> BaseGeometry:
    a, b, c, d = shapely.get_coordinates(shapely.oriented_envelope(hole))[:4]
    return shapely.intersection(shapely.MultiLineString([(a, c), (b, d)]), hole)


def tick_line(start: complex, middle: complex, end: complex) -> Lines:
    """A range line: where the bars of a run lie, from the first to the last."""
    tick, straight = 0.8 * (1 + 1j) * readable(end - start), abs(((middle - start) / readable(end - start)).imag) < 0.05
    line = [(start, end)] if straight else [(start, middle), (middle, end)]
    return Lines("dimensions", points([*line, (start - tick, start + tick), (end - tick, end + tick)]))
