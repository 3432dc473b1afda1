"""The side faces of a pile cap: upright bars that turn in along both mats, and level ones that go round them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from shapely.ops import substring

from hormibim.codes.protocol.anchorage import Bond
from hormibim.design.footings.footing import Footing
from hormibim.design.footings.steel import side_steel
from hormibim.design.job import Job
from hormibim.design.shop import bar_area, stocked_from
from hormibim.detailing.obstacles import Obstacles
from hormibim.detailing.shapes import LENGTH_STEP, bent, round_down, round_up
from hormibim.model.bars import BarSet, Role, Shape
from hormibim.model.geometry import Floats, Frame, unit
from hormibim.model.units import CM, MM

SPACINGS = (0.25, 0.2, 0.15, 0.125, 0.1)  # m
THINNEST = 10 * MM
MARGIN = 1.25  # on the steel, for the lengths of side by the corners and the mats that take no bar
PAST_HOOKS = 0.03  # m inside the hooks of the mat, which move as their bars are cut to a round length
SHORTEST_SIDE = 0.4  # m, that gets upright bars
PAST_CORNER = 0.15  # m that a level bar runs on after its last bend
STEPS = (0.0, 2 * CM, -2 * CM, 4 * CM, -4 * CM)  # aside, where a bar meets another


@dataclass(frozen=True, eq=False)
class _Cage:
    job: Job
    footing: Footing
    diameter: float
    spacing: float
    ring: Polygon  # of the upright bars' axes
    low: float  # z of the mats' inner faces
    high: float

    @property
    def lap(self) -> float:
        bond = Bond(self.diameter, poor=True, spacing=self.spacing)
        return round_up(float(self.job.code.anchorage.lap(self.footing.plate.material, bond)))

    def shape(self, corners: Floats) -> Shape:
        """Its last leg is drawn out to a round cut length."""
        mandrel = self.job.code.anchorage.mandrel(self.footing.plate.material, self.diameter, "hook")
        length, last = bent(self.diameter, corners, mandrel).length, corners[-1] - corners[-2]
        end = corners[-1] + last / np.linalg.norm(last) * (round_up(length) - length)
        return bent(self.diameter, [*corners[:-1], end], mandrel)


def lay_sides(job: Job, footing: Footing, mats: Sequence[BarSet], obstacles: Obstacles) -> list[BarSet]:
    cage, own = _cage(job, footing, mats), Obstacles(mats)
    laid: list[BarSet] = []
    for trials, direction in (*_uprights(cage), *_belts(cage)) if cage else ():
        fitted = _fitted(trials, direction, (obstacles, own))
        own.add(fitted)
        laid += fitted
    return laid


def _cage(job: Job, footing: Footing, mats: Sequence[BarSet]) -> _Cage | None:
    """None where the cap has no room between its mats."""
    plate, sizes = footing.plate, stocked_from(THINNEST, job.code, job.settings.detailing)
    wanted = MARGIN * float(side_steel(job.code, footing)) / 2
    meshes = [(size, spacing) for size, spacing in product(sizes, SPACINGS) if bar_area(size) >= wanted * spacing]
    diameter, spacing = meshes[0] if meshes else (sizes[-1], SPACINGS[-1])
    thickest = max((bars.shape.diameter for bars in mats), default=0.0)
    ring = plate.outline.buffer(-plate.material.cover - thickest - PAST_HOOKS - diameter / 2, join_style="mitre")
    if not isinstance(ring, Polygon) or ring.is_empty:
        return None
    ring = shapely.orient_polygons(Polygon(shapely.get_coordinates(ring.exterior.simplify(MM))))
    top = float(footing.height_at(shapely.get_coordinates(ring.buffer(plate.material.cover, 1))).clip(min=0).min())
    low = max(_mat_faces(footing, mats, "bottom"), default=plate.material.cover - plate.thickness / 2)
    high = min([top - plate.thickness / 2 - plate.material.cover, *_mat_faces(footing, mats, "top")])
    return _Cage(job, footing, diameter, spacing, ring, low, high) if high - low > 16 * diameter else None


def _mat_faces(footing: Footing, mats: Sequence[BarSet], face: str) -> Iterator[float]:
    for bars in (one for one in mats if one.role == face):
        level = footing.plate.frame.to_local(bars.placements[:1, :3, 3])[0, 2]
        yield float(level) + bars.shape.diameter / 2 * (1 if face == "bottom" else -1)


def _uprights(cage: _Cage) -> Iterator[tuple[list[BarSet], Floats]]:
    """Across a narrow cap, the feet of the two sides lap, and make closed stirrups."""
    plate, size = cage.footing.plate, cage.diameter
    for index, (start, end) in enumerate(pairwise(shapely.get_coordinates(cage.ring.exterior))):
        length = float(np.linalg.norm(end - start))
        if length < SHORTEST_SIDE:
            continue
        frame = Frame.of(plate.point_at(*start), (end - start) @ plate.frame.axes[:2], plate.frame.axes[2])
        width = _width_behind(cage.ring, start, end)
        anchored = min(cage.lap, round_down(width - 2 * LENGTH_STEP))
        closing = min(round_up((width + cage.lap) / 2), round_down(width - 2 * LENGTH_STEP))
        feet = dict.fromkeys([closing if width < min(length, plate.thickness * 2) else anchored, anchored, 12 * size])
        # The feet of one side pass over those of the next.
        low, high = cage.low + size * (0.5 + index % 2), cage.high - size * (0.5 + index % 2)
        count = math.floor((length - 8 * size) / cage.spacing) + 1
        places = length / 2 + cage.spacing * (np.arange(count) - (count - 1) / 2)
        shapes = (
            cage.shape(np.array([[0, foot, low], [0, 0, low], [0, 0, high], [0, foot, high]]))
            for foot in feet
            if 12 * size <= foot <= width - LENGTH_STEP
        )
        yield [_set(cage, "stirrup", shape, frame, np.outer(places, [1, 0, 0])) for shape in shapes], frame.axes[0]


def _width_behind(ring: Polygon, start: Floats, end: Floats) -> float:
    """Of the concrete behind the middle of a side."""
    middle, inward = (start + end) / 2, unit([start[1] - end[1], end[0] - start[0]])
    across = LineString([middle, middle + ring.length * inward]).intersection(ring)
    return float(max((part.length for part in shapely.get_parts(across) if part.dwithin(Point(middle), MM)), default=0))


def _belts(cage: _Cage) -> Iterator[tuple[list[BarSet], Floats]]:
    """Just inside the upright bars, in lapped pieces that lie one diameter above each other in turn."""
    plate, size = cage.footing.plate, cage.diameter
    ring = cage.ring.buffer(-size - MM, join_style="mitre")
    if not isinstance(ring, Polygon) or ring.is_empty:
        return
    corners = shapely.get_coordinates(ring.exterior)
    sides = np.linalg.norm(np.diff(corners, axis=0), axis=1)
    path = LineString(np.concatenate([corners[:-1]] * 4))
    bends = np.cumsum(np.tile(sides, 4))
    first = ring.exterior.length + sides[: sides.argmax()].sum() + sides.max() / 2
    longest = cage.job.settings.detailing.stock_m - cage.lap - 2 * PAST_CORNER - 2 * LENGTH_STEP
    pieces = 2 * math.ceil(ring.exterior.length / 2 / max(longest, cage.lap))
    count = max(round((cage.high - cage.low) / cage.spacing), 1)
    levels = (cage.low + cage.high) / 2 + cage.spacing * (np.arange(count) - (count - 1) / 2)
    for piece in range(pieces):
        start = first + piece * ring.exterior.length / pieces - cage.lap / 2
        end = start + ring.exterior.length / pieces + cage.lap
        start = min([start, *(bends[np.abs(bends - start) < PAST_CORNER] - PAST_CORNER)])
        end = max([end, *(bends[np.abs(bends - end) < PAST_CORNER] + PAST_CORNER)])
        line = shapely.get_coordinates(substring(path, start, end))
        line = np.column_stack([line, np.full(len(line), size * (piece % 2 - 0.5))])
        yield [_set(cage, "skin", cage.shape(line), plate.frame, np.outer(levels, [0, 0, 1]))], plate.frame.axes[2]


def _set(cage: _Cage, role: Role, shape: Shape, frame: Frame, shifts: Floats) -> BarSet:
    plate = cage.footing.plate
    return BarSet.repeated(plate.pieces[0].element, plate.name, role, shape, frame, shifts, cage.spacing)


def _fitted(trials: Sequence[BarSet], direction: Floats, obstacles: Sequence[Obstacles]) -> list[BarSet]:
    """Each bar takes the first shape that finds room a few steps from its place. One that finds none is left out."""
    fitted, left = [], np.ones(trials[0].count if trials else 0, bool)
    for bars in trials:
        found = []
        for step in STEPS:
            moved = bars.placements[left]
            moved[:, :3, 3] += step * direction
            if len(moved):
                free = ~np.any([placed.clashing(replace(bars, placements=moved)) for placed in obstacles], axis=0)
                found.append(moved[free])
                left[left] = ~free
        if sum(map(len, found)):
            fitted.append(replace(bars, placements=np.concatenate(found)))
    return fitted
