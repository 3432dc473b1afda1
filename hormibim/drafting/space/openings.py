"""The openings of a wall or a slab, each with the bars that trim it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from hormibim.drafting.space.likeness import Likeness, alike, grouped, outline_key
from hormibim.drafting.space.runs import Run
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Frame
from hormibim.structure.parts import Plate

NEAR = 0.2  # m from an opening's side, within which a trimmer passes or a U-bar turns
LONGEST_OVERHANG = 2.0  # m by which its bars may be longer than half its perimeter
LARGEST = 12.0  # m; a court is trimmed as the outer edge is
DOOR_SIDES = 0.6  # of its perimeter, that the wall runs along at least


@dataclass(frozen=True, eq=False)
class Opening:
    outline: shapely.Polygon  # in the plate's frame
    runs: tuple[Run, ...]

    @property
    def sets(self) -> list[BarSet]:
        """Its own bars alone."""
        bars = grouped((bar for run in self.runs for bar in run.members), lambda bar: bar.bars)
        return [replace(like[0].bars, placements=like[0].bars.placements[[bar.index for bar in like]]) for like in bars]


def is_trimming(bars: BarSet) -> bool:
    """A bent diagonal ties the plate to another, at a fold."""
    return bars.role in ("trimmer", "edge") or (bars.role == "diagonal" and len(bars.shape.corners) == 2)


def openings_of(plate: Plate, frame: Frame, runs: Sequence[Run]) -> list[list[Opening]]:
    """Those that have bars among `runs`, like ones together. `frame` is the runs', square to the plate's."""
    shift = frame.to_local(plate.frame.origin)[:2]
    voids = [shapely.transform(void, lambda corners: corners + shift) for void in _voids(plate)]
    trimming = [run for run in runs if is_trimming(run.first)] if voids else []
    owners = [_owner(run, voids) for run in trimming]
    found = (
        Opening(void, tuple(run for run, owner in zip(trimming, owners, strict=True) if owner == index))
        for index, void in enumerate(voids)
    )
    return alike((opening for opening in found if opening.runs), lambda opening: _likeness(opening, frame))


def _voids(plate: Plate) -> list[shapely.Polygon]:
    """Its holes, and a wall's doors."""
    voids, solid = [shapely.Polygon(ring) for ring in plate.outline.interiors], shapely.Polygon(plate.outline.exterior)
    if plate.kind == "wall":
        for notch in shapely.get_parts(solid.convex_hull.difference(solid)):
            if notch.area > 0.1 and notch.exterior.intersection(solid.buffer(0.01)).length > DOOR_SIDES * notch.length:
                voids.append(notch)
    sizes = (np.ptp(shapely.get_coordinates(void), axis=0).max() for void in voids)
    return sorted((void for void, size in zip(voids, sizes, strict=True) if size < LARGEST), key=lambda v: v.bounds)


def _owner(run: Run, voids: Sequence[shapely.Polygon]) -> int | None:
    """The opening that its first bar and its last both lie by; of several, the nearest to its middle."""
    ends = np.array([[complex(x, bar.across) for x in (bar.start, bar.end)] for bar in run.members]) * run.along
    lines = shapely.linestrings(ends[[0, -1]].view(float).reshape(2, 2, 2))
    near = [index for index, void in enumerate(voids) if shapely.dwithin(lines, void, NEAR).all()]
    middle = shapely.Point(run.middle.real, run.middle.imag)
    nearest = min(near, key=lambda index: voids[index].distance(middle), default=None)
    # A bar along the plate's own edge may pass an opening on its way.
    overhang = np.abs(ends[:, 1] - ends[:, 0]).max() - (0 if nearest is None else voids[nearest].length / 2)
    return nearest if overhang < LONGEST_OVERHANG else None


def _likeness(opening: Opening, frame: Frame) -> Likeness:
    centre = np.array(opening.outline.centroid.coords[0])
    shape = outline_key(shapely.get_coordinates(opening.outline) - centre)
    return Likeness.of(shape, opening.sets, Frame(frame.to_world([*centre, 0]), frame.axes))
