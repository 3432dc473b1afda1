"""The end of a wall that stops within a slab, which may punch through it as a column would."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely import Point, Polygon

from hormibim.analysis.forces import VX_PLATE, VY_PLATE
from hormibim.design.plates.junctions import Junction, footprints
from hormibim.design.plates.punching import Bearing, action_of
from hormibim.design.plates.stations import interpolation
from hormibim.model.geometry import Floats

if TYPE_CHECKING:
    from hormibim.design.plates.plan import Plan

LOADED_LENGTH = 3.0  # depths of the wall that bear as a column; past that, its sides are in one-way shear
CONTOUR = 2.0  # depths from the wall, at which the slab's shear is summed
CONTOUR_STEP = 0.05  # m
FAR = 1e3  # m


def wall_ends(plan: Plan) -> list[Bearing]:
    """Of the walls that hold a slab, or stand on a raft: each end with open plate on its three sides."""
    is_raft = plan.plate.kind == "footing"
    bearing = [one for one in plan.junctions if not one.continues and one.holds != is_raft]
    walls = [one for one in bearing if one.kind == "wall" and not one.is_point]
    return [end for wall in walls for end in _free_ends(plan, wall, [one for one in bearing if one is not wall])]


def _free_ends(plan: Plan, wall: Junction, others: list[Junction]) -> Iterator[Bearing]:
    ends, depth = shapely.get_coordinates(wall.axis), plan.strip.depth
    length = min(LOADED_LENGTH * depth, wall.axis.length / 2)
    for tip, other in (ends, ends[::-1]):
        ahead = (tip - other) / wall.axis.length
        axes = np.array([ahead, [-ahead[1], ahead[0]]])
        column = _box(tip, axes, -length, 0.0, wall.width / 2)
        around = _box(tip, axes, -length, depth, wall.width / 2 + depth)
        if not plan.plate.outline.covers(around) or footprints(others).intersects(around):
            continue
        # The perimeter is open towards the rest of the wall, as that of a column at an edge.
        parts = shapely.get_parts(plan.plate.outline.intersection(_box(tip, axes, -length, FAR, FAR)))
        plate = min(parts, key=Point(tip).distance)
        summed = _shear_across(plan, column.buffer(CONTOUR * depth), plate)
        yield _bearing(plan, column, plate, np.column_stack([summed, _share(plan, wall, ahead, column)]))


def _box(tip: Floats, axes: Floats, start: float, end: float, half: float) -> Polygon:
    return Polygon(tip + np.array([[start, -half], [end, -half], [end, half], [start, half]]) @ axes)


def _shear_across(plan: Plan, zone: Polygon, plate: Polygon) -> Floats:
    """(parts,): the upward force with which what lies in the zone holds the plate round it."""
    ring = shapely.get_coordinates(shapely.segmentize(shapely.orient_polygons(zone).exterior, CONTOUR_STEP))
    middles, steps = (ring[1:] + ring[:-1]) / 2, np.diff(ring, axis=0)
    kept = shapely.contains_xy(plate, *middles.T)
    weights, nodes = interpolation(plan.forces, middles[kept])
    shears = plan.forces.values[:, nodes][..., [VX_PLATE, VY_PLATE]]
    return np.asarray(np.einsum("pnkd,nk,nd->p", shears, weights, steps[kept, ::-1] * [1, -1]))


def _share(plan: Plan, wall: Junction, ahead: Floats, column: Polygon) -> Floats:
    """(parts,): its part of the wall's whole force, were that spread in a straight line. No coarse mesh blurs this."""
    plate, span = plan.plate, wall.axis.length
    middle, centre = shapely.get_coordinates([wall.axis.centroid, column.centroid])
    action = action_of(plan, wall, plate.point_at(*middle))
    force, moment = action[:, :3] @ plate.frame.axes[2], action[:, 3:] @ plate.frame.axes[:2].T @ [-ahead[1], ahead[0]]
    line = force / span - 12 * moment * ((centre - middle) @ ahead) / span**3
    soil = plan.forces.soil_pressures[:, np.linalg.norm(plan.forces.points - centre, axis=1).argmin()]
    return np.asarray(line * column.area / wall.width + soil * column.area)


def _bearing(plan: Plan, column: Polygon, plate: Polygon, estimates: Floats) -> Bearing:
    """The greater of the estimates, (parts, 2), which are net of the soil's pressure already."""
    envelope = plan.job.forces.envelopes["ultimate"]
    sense = 1.0 if envelope.greatest(estimates).value.max() >= -envelope.least(estimates).value.min() else -1.0
    forces = envelope.concurrent(sense * estimates, np.eye(2)).max(axis=(1, 2), initial=0.0)
    none = np.zeros(len(forces))
    return Bearing(column, int(sense > 0), forces, none, none, none, envelope.labels, plate)
