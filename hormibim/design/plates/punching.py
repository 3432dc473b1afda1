"""The columns that may punch through a plate, and the forces with which they bear on it."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from hormibim.design.plates.junctions import JOINED, Junction
from hormibim.model.geometry import Floats
from hormibim.structure.parts import Member

if TYPE_CHECKING:
    from hormibim.design.plates.plan import Plan

# Patterns of live load are sought for the greatest force, and for the greatest stress on each side: as N, N·ex, N·ey.
PATTERNS = np.array([[1.0, 0, 0], [1, 3, 0], [1, -3, 0], [1, 0, 3], [1, 0, -3]])
DROP = 0.05  # m; a beam that is deeper than the slab by less is part of it
FRAMING_LENGTH = 3  # depths from a column, that a beam or wall must reach to cross every punching perimeter
CORNER = 0.35  # of the way round a column; with less plate about it, one beam is enough
SAME_COLUMN = 1  # decimals of a metre in which the columns above and below a plate stand at one place


@dataclass(frozen=True, eq=False)
class Bearing:
    """One value of each force for each combination and pattern."""

    column: Polygon
    face: int  # the stretched one
    force: Floats
    moment_x: Floats  # force × its offset along x
    moment_y: Floats
    pressure: Floats  # of the soil, round the column
    labels: tuple[str, ...]
    plate: Polygon | None = None  # the part that it draws on, where that is not the whole


def bearings_of(plan: Plan) -> list[Bearing]:
    stiff = np.array(
        [one.footprint for one in plan.junctions if not one.is_point and _stiffens(plan, one)], dtype=object
    )
    stacks: dict[tuple[float, ...], list[Junction]] = defaultdict(list)
    for one in plan.junctions:
        if one.is_point and not one.continues and one.kind != "beam" and not _is_framed(plan, one, stiff):
            stacks[tuple(shapely.get_coordinates(one.axis)[0].round(SAME_COLUMN))].append(one)
    return [_bearing(plan, stack) for stack in stacks.values()]


def _is_framed(plan: Plan, column: Junction, stiff: Floats) -> bool:
    """Beams or walls that leave a column on two sides or more carry the plate's shear to it, and nothing punches."""
    touching = stiff[shapely.dwithin(column.footprint, stiff, JOINED)]
    ring = column.footprint.buffer(FRAMING_LENGTH * plan.strip.depth, quad_segs=3).boundary
    sides = int(shapely.get_num_geometries(shapely.line_merge(_lines(ring, touching)))) if len(touching) else 0
    return sides > 1 or (sides == 1 and ring.intersection(plan.plate.outline).length < CORNER * ring.length)


def _lines(ring: BaseGeometry, shapes: Floats) -> BaseGeometry:
    parts = shapely.get_parts(ring.intersection(shapely.union_all(shapes)))
    return shapely.MultiLineString(list(parts[shapely.length(parts) > 0]))


def _stiffens(plan: Plan, junction: Junction) -> bool:
    other = plan.job.structure.bodies.get(junction.other or "")
    if isinstance(other, Member) and junction.cast:
        return max(segment.web[3] - segment.web[1] for segment in other.segments) > plan.plate.thickness + DROP
    return not junction.continues and (junction.holds or junction.cast)


def _bearing(plan: Plan, stack: list[Junction]) -> Bearing:
    plate, envelope = plan.plate, plan.job.forces.envelopes["ultimate"]
    column = min((one.footprint for one in stack), key=lambda footprint: footprint.area)
    assert isinstance(column, Polygon)
    centre = shapely.get_coordinates(column.centroid)[0]
    total = sum((action_of(plan, one, plate.point_at(*centre)) for one in stack), np.zeros((1, 6)))
    force, moment = total[:, :3] @ plate.frame.axes.T, total[:, 3:] @ plate.frame.axes.T
    sense = 1.0 if envelope.greatest(force[:, 2]).value >= -envelope.least(force[:, 2]).value else -1.0
    near = np.linalg.norm(plan.forces.points - centre, axis=1).argsort()[:9]
    # The soil relieves only a column that presses the plate onto it.
    soil = plan.forces.soil_pressures[:, near].mean(axis=1) * (sense < 0)
    effects = np.column_stack([sense * force[:, 2], -sense * moment[:, 1], sense * moment[:, 0], soil])
    n, along_x, along_y, pressure = envelope.concurrent(effects, np.pad(PATTERNS, ((0, 0), (0, 1)))).reshape(-1, 4).T
    labels = tuple(label for label in envelope.labels for _ in PATTERNS)
    return Bearing(column, int(sense > 0), np.maximum(n, 0.0), along_x, along_y, np.maximum(pressure, 0.0), labels)


def action_of(plan: Plan, junction: Junction, about: Floats) -> Floats:
    """Force and moment on the plate, (parts, 6), in world axes."""
    structure, forces = plan.job.structure, plan.job.forces
    action: Floats
    at: Floats
    if junction.other is None:
        support = structure.supports[junction.index]
        action, at = forces.reactions[:, junction.index], (support.start + support.end) / 2
    else:
        action = forces.contacts[:, junction.index] * (-1 if junction.holds else 1)
        at = structure.contacts[junction.index].middle
    return np.hstack([action[:, :3], action[:, 3:] + np.cross(at - about, action[:, :3])])
