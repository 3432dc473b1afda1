"""The lanes of a layer, and the stretches of them that want a bar."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.affinity import scale
from shapely.geometry.base import BaseGeometry

from hormibim.design.plates.junctions import Junction, footprints, likeness_of
from hormibim.design.plates.recall import Recall
from hormibim.detailing.plates.fitting import SHORTEST_BAR
from hormibim.detailing.plates.room import Region
from hormibim.detailing.shapes import round_up
from hormibim.model.geometry import Floats, Ints
from hormibim.structure.parts import Plate

FIRST_LANE = 0.035  # m inside the cover: within the bends of the bars that end at that edge
LEAST_OWN = 0.05  # m; a lane that only grazes the plate gets no bar
THROUGH_COLUMN = 1.0  # m
COLUMN_STRIP = 4.0  # m to each side of a column, over which the slab spans to it: half of a long bay
SLIVER = 0.05  # m; a narrower strip beside a beam is that beam's cover
LOST_STEP = 0.1  # m
SAME_END = 3  # decimals of a metre in which two ends are one


@dataclass(frozen=True)
class Stretch:
    start: float
    end: float
    lost: tuple[float, float] = (0.0, 0.0)  # at each end, of the length wanted, where the concrete ends sooner

    @property
    def stopped(self) -> tuple[bool, bool]:
        return self.lost[0] > 0, self.lost[1] > 0


@dataclass(frozen=True, eq=False)
class Own(Region):
    """Where a plate's bars of one way belong. A stretch that lies wholly within other bodies wants none."""

    clear: Region

    def crossings(self, way: int, lanes: Floats) -> tuple[Ints, Floats, Floats]:
        lane, ends, skews = super().crossings(way, lanes)
        clear_lane, clear_ends, _ = self.clear.crossings(way, lanes)
        middles = clear_ends.mean(axis=1)
        kept = ((lane[:, None] == clear_lane) & (ends[:, :1] < middles) & (ends[:, 1:] > middles)).any(axis=1)
        return lane[kept], ends[kept], skews[kept]


_regions = Recall[Own](8)


def lanes_of(plate: Plate, way: int, spacing: float) -> Floats:
    """Centred on the plate, and a little closer than `spacing` where the first would lack its cover."""
    low, high = plate.outline.bounds[1 - way :: 2]
    count = max(math.ceil((high - low) / spacing - 0.01), 2)
    width = min((count - 1) * spacing, high - low - 2 * (plate.material.cover + FIRST_LANE))
    width = max(width, min(2 * FIRST_LANE, high - low - 2 * plate.material.cover - FIRST_LANE))
    if width < FIRST_LANE:
        return np.array([(low + high) / 2])
    return np.asarray((low + high) / 2 + np.linspace(-width / 2, width / 2, count))


def own_region(plate: Plate, junctions: Sequence[Junction], way: int) -> Own:
    """The plate, less the beams, columns and floors along this way, whose own bars serve there."""
    return _regions((likeness_of(plate, junctions), way), lambda: _own_region(plate, junctions, way))


def _own_region(plate: Plate, junctions: Sequence[Junction], way: int) -> Own:
    served = ("beam", "column", "slab", "footing") if plate.kind == "wall" else ("beam",)
    along = [one for one in junctions if one.cast and one.kind in served and one.runs_along(way)]
    columns = footprints(one for one in junctions if one.is_point and not one.continues)
    # A beam's bars run on through the columns at its ends.
    strips = shapely.union_all(
        [_lengthened(one.axis, THROUGH_COLUMN).buffer(one.width / 2, cap_style="flat") for one in along]
    )
    seams = [*(one.footprint for one in along), columns.intersection(strips)]
    own = plate.outline.difference(shapely.union_all(seams).buffer(0.01, join_style="mitre"))
    members = footprints(one for one in junctions if one.cast and one.kind in ("beam", "column"))
    clear = own.difference(members).buffer(-SLIVER / 2, join_style="mitre")
    if clear.area < 0.02 * plate.outline.area:
        return Own(plate.outline, Region(plate.outline))
    return Own(own, Region(clear.buffer(SLIVER / 2, join_style="mitre")))


def supports_crossed(supports: Sequence[Junction], way: int, lanes: Floats) -> list[float]:
    """The places along these lanes of the beams and walls that they cross, and of the columns that they pass."""
    places = []
    for one in supports:
        bounds, reach = one.bounds, COLUMN_STRIP * one.is_point
        if not one.lies_along(way) and bounds[1 - way] - reach <= lanes[-1] and bounds[3 - way] + reach >= lanes[0]:
            places.append((bounds[way] + bounds[2 + way]) / 2)
    return places


def _lengthened(axis: BaseGeometry, by: float) -> BaseGeometry:
    factor = 1 + 2 * by / axis.length
    return scale(axis, factor, factor)


def stretches(
    own: Region, room: Region, way: int, lanes: Floats, beyond: tuple[float, float], within: tuple[float, float]
) -> dict[Stretch, Floats]:
    """Each stretch with its lanes: across the plate and `beyond` it at each end, as far as there is room."""
    wanted: dict[int, list[list[float]]] = defaultdict(list)
    for lane, (start, end) in zip(*(part.tolist() for part in own.crossings(way, lanes)[:2]), strict=True):
        if min(end, within[1]) - max(start, within[0]) > LEAST_OWN:
            wanted[lane].append([start, end])
    found: dict[Stretch, list[int]] = defaultdict(list)
    for lane, (low, high) in zip(*(part.tolist() for part in room.crossings(way, lanes)[:2]), strict=True):
        spans: list[list[float]] = []
        for start, end in wanted[lane]:
            if min(end, high) - max(start, low) > LEAST_OWN:
                start, end = max(start - beyond[0], within[0]), min(end + beyond[1], within[1])
                if spans and start <= spans[-1][1] + SHORTEST_BAR:
                    spans[-1][1] = end
                else:
                    spans.append([start, end])
        for start, end in spans:
            first, last = round(max(start, low), SAME_END), round(min(end, high), SAME_END)
            if last - first >= SHORTEST_BAR:
                lost = round_up(max(low - start, 0.0), LOST_STEP), round_up(max(end - high, 0.0), LOST_STEP)
                found[Stretch(first, last, lost)].append(lane)
    return {stretch: lanes[indices] for stretch, indices in found.items()}
