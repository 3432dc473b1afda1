"""The floors of a structure, by geometry: a model often files a beam under the storey below it, or under none."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from hormibim.drafting.space.outlines import once_a_body
from hormibim.model.building import Storey
from hormibim.model.geometry import Floats
from hormibim.structure.parts import Body, Member, Structure

SAME_FLOOR = 1.0  # m; steps, upstands and dropped slabs stay on their floor's plan
LEVEL = 0.05  # m of rise within which a body is level
LEAST_SHARE = 0.05  # of the largest floor's extent: less is a landing or a lintel, and joins the floor above it


@dataclass(frozen=True, eq=False)
class Floor:
    name: str | None  # the storey's, where one is at this level
    level: float
    bodies: tuple[Body, ...]


@once_a_body
def top_points(body: Body) -> Floats:
    """The ends of a beam's top, or the corners of a plate's upper face."""
    if isinstance(body, Member):
        return body.frame.to_world([(x, 0, s.bounds[3]) for s in body.segments for x in (s.start, s.end)])
    corners = shapely.get_coordinates(body.outline.exterior)
    return body.frame.to_world(np.column_stack([corners, np.full(len(corners), body.thickness / 2)]))


@once_a_body
def top_of(body: Body) -> float:
    return float(top_points(body)[:, 2].max())


@once_a_body
def is_level(body: Body) -> bool:
    return bool(np.ptp(top_points(body)[:, 2]) < LEVEL)


def floors_of(structure: Structure, storeys: Sequence[Storey]) -> list[Floor]:
    """Lowest first. The largest bodies set the levels, and the rest join the nearest."""
    bodies = [body for body in structure.bodies.values() if body.kind in ("beam", "slab", "stair", "corbel")]
    tops = {body: top_points(body)[:, 2] for body in bodies}
    flat = [body for body in bodies if is_level(body) and body.kind in ("beam", "slab")] or bodies
    sizes = {body: body.length if isinstance(body, Member) else body.outline.area for body in flat}
    found: dict[float, float] = {}
    for body in sorted(flat, key=lambda body: -sizes[body]):
        top = float(tops[body].max())
        level = next((level for level in found if abs(level - top) < SAME_FLOOR), top)
        found[level] = found.get(level, 0.0) + sizes[body]
    levels = sorted(level for level, size in found.items() if size >= LEAST_SHARE * max(found.values()))
    on: dict[float, list[Body]] = {level: [] for level in levels}
    for body in bodies:
        top = float(tops[body].max())
        near = min(levels, key=lambda level: abs(level - top))
        above = next((level for level in levels if level > top), None)
        if above is None and top > near + SAME_FLOOR:
            above = max(float(heights.max()) for heights in tops.values())  # a pitched roof has a plan of its own
        on.setdefault(near if abs(near - top) < SAME_FLOOR or above is None else above, []).append(body)
    return [Floor(storey_at(storeys, level), level, tuple(on[level])) for level in sorted(on) if on[level]]


def storey_at(storeys: Sequence[Storey], level: float) -> str | None:
    nearest = min(storeys, key=lambda storey: abs(storey.level - level), default=None)
    return nearest.name if nearest and abs(nearest.level - level) < SAME_FLOOR / 2 else None
