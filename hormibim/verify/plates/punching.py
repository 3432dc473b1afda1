"""Punching at a column, with the mesh and the links that lie round it."""

from __future__ import annotations

import math

import numpy as np
import shapely

from hormibim.codes import Verification
from hormibim.codes.protocol.punching import LoadedArea
from hormibim.design.plates.plan import Plan
from hormibim.design.plates.punching import Bearing
from hormibim.model.checks import Check
from hormibim.model.geometry import Floats, Ints
from hormibim.verify.plates.steel import Steel

FARTHEST_LINK = 8  # depths from the face; a link beyond belongs to something else
SECTORS = 8


def loaded_area(plan: Plan, steel: Steel, bearing: Bearing) -> LoadedArea:
    depths, ratios = zip(*(_mesh_across(plan, steel, bearing, way) for way in (0, 1)), strict=True)
    outline = shapely.union(bearing.plate or plan.plate.outline, bearing.column.buffer(0.001, join_style="mitre"))
    return LoadedArea(
        bearing.column,
        outline if isinstance(outline, shapely.Polygon) else bearing.plate or plan.plate.outline,
        sum(depths) / 2,
        math.sqrt(ratios[0] * ratios[1]),
        bearing.force,
        bearing.moment_x,
        bearing.moment_y,
        bearing.pressure,
        plan.plate.kind == "footing" and bearing.plate is None,
    )


def counted_stations(plan: Plan, column: shapely.Polygon, way: int) -> tuple[Ints, ...]:
    """Where one way's bars count: across the column, over the code's width."""
    stations, (low, high) = plan.stations, np.reshape(column.bounds, (2, 2))
    reach = np.empty(2)
    reach[way] = (high - low)[way] / 2 + max(plan.strip.depth, stations.step)
    reach[1 - way] = max(plan.job.code.punching.steel_width(column, plan.strip.depth) / 2, stations.step)
    first, last = (stations.nearest((low + high) / 2 + sense * reach) for sense in (-1, 1))
    rows, lanes = np.nonzero(stations.checked[way, first[0] : last[0] + 1, first[1] : last[1] + 1])
    return rows + first[0], lanes + first[1]


def _mesh_across(plan: Plan, steel: Steel, bearing: Bearing, way: int) -> tuple[float, float]:
    """The depth and ratio of one way's bars."""
    counted = counted_stations(plan, bearing.column, way)
    if not len(counted[0]):
        return plan.strip.depth, 0.0
    depth, area = (float(field[bearing.face, way][counted].mean()) for field in (steel.depth, steel.anchored))
    return depth, area / depth


def punching_check(plan: Plan, bearing: Bearing, area: LoadedArea, links: Floats) -> Check:
    rules, material = plan.job.code.punching, plan.plate.material
    resisting = rules.without_steel(material, area)
    steel, reach = _rings(area, links)
    if steel > 0 and resisting.ratio.max() > 1:
        resisting = min(resisting, rules.with_steel(material, area, steel, reach), key=_worst)
    governing = max(resisting, rules.crushing(material, area), key=_worst)
    ratios = np.broadcast_to(governing.ratio, bearing.force.shape)
    at, centre = int(ratios.argmax()), area.column.centroid
    demand, capacity = (np.broadcast_to(one, ratios.shape)[at] for one in (governing.demand, governing.capacity.value))
    guid = plan.plate.element_at(centre.x, centre.y)
    return Check(
        guid, "punching", governing.capacity.clause, float(demand), float(capacity),
        "kN", bearing.labels[at], plan.plate.point_at(centre.x, centre.y), governing.capacity.steps(at),
    )  # fmt: skip


def _worst(verification: Verification) -> float:
    return float(verification.ratio.max())


def _rings(area: LoadedArea, links: Floats) -> tuple[float, float]:
    """A ring's area ÷ its spacing, from the first two rings; and how far the links reach on their worst side."""
    centre = shapely.get_coordinates(area.column.centroid)[0]
    links = links[np.abs(links[:, :2] - centre).max(axis=1) < FARTHEST_LINK * area.depth + area.column.length / 4]
    if not len(links):
        return 0.0, 0.0
    distances = shapely.distance(area.column, shapely.points(links[:, :2]))
    spacing = float(links[distances.argmin(), 3])
    if distances.min() > area.depth / 2 + spacing / 4:
        return 0.0, 0.0
    steel = float(links[distances <= area.depth / 2 + 1.5 * spacing, 2].sum()) / (2 * spacing)
    offsets = links[:, :2] - centre
    sector = np.rint(np.arctan2(offsets[:, 1], offsets[:, 0]) / (2 * math.pi) * SECTORS).astype(int) % SECTORS
    reaches = []
    for index in range(SECTORS):
        steps = np.sort(np.append(distances[sector == index], 0.0))
        reach = float(steps[np.argmax(np.append(np.diff(steps) > 1.6 * spacing, True))])
        angle = 2 * math.pi * index / SECTORS
        beyond = centre + (area.column.length / 5 + reach + 2 * spacing) * np.array([math.cos(angle), math.sin(angle)])
        # Links that stop at the plate's edge have gone as far as any could.
        if area.plate is None or area.plate.contains(shapely.Point(beyond).buffer(spacing)):
            reaches.append(reach)
    return steel, min(reaches, default=float(distances.max()))
