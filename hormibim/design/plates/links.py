"""Where a slab gets upright links, and which: round a column that would punch, or where shear is high."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.codes.protocol.punching import LoadedArea
from hormibim.design.plates.plan import Plan
from hormibim.design.shop import bar_area
from hormibim.model.geometry import Bools, Floats
from hormibim.model.units import MM
from hormibim.sections import Rib

SPACING_STEP = 25 * MM
THICKEST_LINK = 1 / 16  # of the depth: a thicker one cannot be anchored in so short a leg
CLEAR_OF_COLUMN = 0.2  # depths; nearer its face, no crack crosses a link
FARTHEST = 6  # depths; a slab that needs links farther out is too thin


@dataclass(frozen=True, eq=False)
class LinkZone:
    """A link where each two lines cross inside the region."""

    region: BaseGeometry
    lines: tuple[Floats, Floats]  # their x, and their y
    diameter: float
    spacing: float


def may_have_links(plan: Plan) -> bool:
    return not plan.strip.is_central and plan.plate.thickness >= plan.job.code.punching.least_height_for_steel - MM


def punching_links(plan: Plan, area: LoadedArea, margin: float) -> LinkZone | None:
    """`margin` raises the steel and its reach, where the links that were laid first fell short."""
    wanted = plan.job.code.punching.required(plan.plate.material, area)
    if not wanted.reach <= FARTHEST * area.depth:
        return None
    widest = max(math.floor(min(wanted.spacing, wanted.leg_spacing) / SPACING_STEP + 1e-6), 3)
    first = 0.8 * min(wanted.first, area.depth / 2)
    for steps in range(widest, 2, -1):
        spacing = steps * SPACING_STEP
        reach = max(wanted.reach, first + spacing) + (margin - 0.4) * spacing
        outside = first + spacing * np.arange(math.ceil((reach - first) / spacing) + 1)
        x, y = (_round_column(area.column.bounds[axis::2], outside, spacing) for axis in (0, 1))
        region = area.column.buffer(reach + spacing / 3).difference(area.column.buffer(CLEAR_OF_COLUMN * area.depth))
        region = region.intersection(area.plate or plan.plate.outline)
        rings = region.intersection(area.column.buffer(first + 1.4 * spacing))
        legs = max(int(shapely.contains_xy(rings, x[:, None], y).sum()), 1)
        leg = margin * float(wanted.area.value.max()) * 2 * spacing / legs
        sizes = _link_sizes(plan)
        if leg <= bar_area(sizes[-1]) or steps == 3:
            return LinkZone(region, (x, y), next((one for one in sizes if bar_area(one) >= leg), sizes[-1]), spacing)
    return None


def shear_links(plan: Plan, rib: Rib, failing: Bools, margin: float) -> LinkZone:
    """Round the failing stations, (ways, nx, ny), whose ribs these are."""
    shear, material, demand = plan.job.code.shear, plan.plate.material, plan.shears.values[failing]
    wanted = np.maximum(shear.required(material, rib, demand).value, shear.least_stirrups(material, rib).value)
    density, sizes = margin * float(wanted.max()), _link_sizes(plan)
    spacing = min(float(shear.greatest_spacing(material, rib, demand).min()), math.sqrt(bar_area(sizes[-1]) / density))
    spacing = max(math.floor(spacing / SPACING_STEP + 1e-6), 3) * SPACING_STEP
    diameter = next((size for size in sizes if bar_area(size) >= density * spacing**2), sizes[-1])
    places = shapely.MultiPoint(plan.stations.points[failing.any(axis=0)])
    region = places.buffer(max(2 * spacing, plan.stations.step), cap_style="square")
    x, y = (np.arange(region.bounds[axis] + spacing / 2, region.bounds[axis + 2], spacing) for axis in (0, 1))
    return LinkZone(region, (x, y), diameter, spacing)


def _link_sizes(plan: Plan) -> list[float]:
    sizes = plan.strip.diameters
    return [size for size in sizes if size <= min(THICKEST_LINK * plan.strip.depth, 16 * MM)] or [sizes[0]]


def _round_column(faces: Sequence[float], outside: Floats, spacing: float) -> Floats:
    low, high = faces
    gaps = math.ceil((high - low + 2 * outside[0]) / spacing - 0.2)
    across = np.linspace(low - outside[0], high + outside[0], gaps + 1)[1:-1]
    return np.concatenate([low - outside[::-1], across, high + outside])
