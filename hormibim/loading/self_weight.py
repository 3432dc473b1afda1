"""The structure's own weight. Where bodies overlap, the concrete weighs once."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import chain, pairwise

import numpy as np
import shapely

from hormibim.loading.cases import DEAD, SELF_WEIGHT
from hormibim.model.geometry import UP, Bools, Floats
from hormibim.model.loads import AreaLoad, LineLoad, Load
from hormibim.parallel import each_of
from hormibim.structure.boxes import bounds_of, meeting
from hormibim.structure.parts import Body, Member, Plate, Segment, Structure, corners_of

# The earlier kind keeps the concrete that two share. A slab keeps all of its own, so that its load is even.
PRECEDENCE = ("footing", "slab", "column", "pile", "beam", "corbel", "wall", "stair", "other")
ACROSS, DOWN = 6, 60  # points that sample a section: slabs cut beams by depth
PLATE_POINTS = 4000


def self_weight(structure: Structure) -> Iterator[Load]:
    bodies = sorted(structure.bodies.values(), key=lambda body: PRECEDENCE.index(body.kind))
    corners = {body: np.array([corners_of(*solid) for solid in _solids([body])]) for body in bodies}
    boxes = bounds_of(list(corners.values()))
    earlier: dict[Body, list[Body]] = {body: [] for body in bodies}
    for i, j in meeting(boxes, boxes, -0.005).tolist():
        if j < i and _is_concrete(bodies[j]) and _is_concrete(bodies[i]):
            earlier[bodies[i]].append(bodies[j])

    def of_body(body: Body) -> list[Load]:
        if isinstance(body, Member):
            return list(_of_member(body, earlier[body], corners))
        return list(_of_plate(body, earlier[body], structure))

    outlines = [piece.outline for plate in structure.plates for piece in plate.pieces]
    return chain.from_iterable(each_of(of_body, bodies, outlines))


def _solids(bodies: Sequence[Body]) -> list[tuple[Body, Segment | None]]:
    return [(body, segment) for body in bodies for segment in (body.segments if isinstance(body, Member) else [None])]


def _is_concrete(body: Body) -> bool:
    return (body.segments[0].material if isinstance(body, Member) else body.material).substance == "concrete"


def _of_member(member: Member, others: Sequence[Body], corners: Mapping[Body, Floats]) -> Iterator[LineLoad]:
    marks = [x for joint in member.joints for x in (joint.start, joint.end)]
    marks += [x for flange in member.flanges for x in (flange.start, flange.end)]
    # A column takes whole sections of a beam, and leaves nothing to ask of the rest.
    others = sorted(others, key=lambda body: body.kind != "column")
    solids = _solids(others)
    local = member.frame.to_local(np.concatenate([np.empty((0, 8, 3)), *(corners[body] for body in others)]))
    low, high = local.min(axis=1), local.max(axis=1)
    for segment in member.segments:
        inner = sorted({round(x, 4) for x in marks if segment.start + 0.01 < x < segment.end - 0.01})
        edges = np.array([segment.start, *inner, segment.end])
        middles, grid = (edges[:-1] + edges[1:]) / 2, _grid(segment.profile)
        taken, free = np.zeros((len(middles), len(grid)), bool), np.ones(len(middles), bool)
        beside = ((low[:, 1:] < segment.bounds[2:]) & (high[:, 1:] > segment.bounds[:2])).all(axis=1)
        crossed = (low[:, :1] < middles) & (middles < high[:, :1]) & beside[:, None]
        points = member.frame.to_world(grid) + middles[:, None, None] * member.frame.axes[0]
        for index in np.flatnonzero(crossed.any(axis=1)).tolist():
            if (rows := crossed[index] & free).any():
                taken[rows] |= _inside(*solids[index], points[rows])
                free[:] = ~taken.all(axis=1)
        for (start, end), shared in zip(pairwise(edges.tolist()), taken.mean(axis=1).tolist(), strict=True):
            if shared < 1:
                weight = -UP * segment.profile.area * segment.material.weight * (1 - shared)
                yield LineLoad(SELF_WEIGHT, member.name, *axis_between(member, start, end), weight, weight)


@lru_cache(maxsize=256)
def _grid(profile: shapely.Polygon) -> Floats:
    """Points spread over a section, at x = 0."""
    y0, z0, y1, z1 = profile.bounds
    ys, zs = y0 + (np.arange(ACROSS) + 0.5) / ACROSS * (y1 - y0), z0 + (np.arange(DOWN) + 0.5) / DOWN * (z1 - z0)
    grid = np.stack(np.meshgrid(0.0, ys, zs), axis=-1).reshape(-1, 3)
    inside = shapely.contains_xy(profile, grid[:, 1], grid[:, 2])
    return grid[inside] if inside.any() else grid


def axis_between(member: Member, start: float, end: float) -> tuple[Floats, Floats]:
    """Two points a stretch apart exactly, even where the section steps."""
    middle, half = member.point_at((start + end) / 2), member.frame.axes[0] * (end - start) / 2
    return middle - half, middle + half


def _of_plate(plate: Plate, others: Sequence[Body], structure: Structure) -> Iterator[AreaLoad]:
    share = 1.0
    if others:
        x0, y0, x1, y1 = plate.outline.bounds
        # An additive sequence spreads points evenly without lining them up with any edge.
        spread = (0.5 + np.arange(PLATE_POINTS)[:, None] * np.array([0.8191725134, 0.6710436067, 0.5497004779])) % 1
        points = np.array([x0, y0, -plate.thickness / 2]) + spread * np.array([x1 - x0, y1 - y0, plate.thickness])
        points = points[shapely.contains_xy(plate.outline, points[:, 0], points[:, 1])]
        taken = np.any([_inside(*solid, plate.frame.to_world(points)) for solid in _solids(others)], axis=0)
        share -= float(taken.sum()) / max(len(points), 1)
    for piece in plate.pieces:
        part = structure.recognised.get(piece.element)
        extra = part.surcharge if part else 0.0
        # Steps and tapers are the element's own concrete; other layers are not.
        own, layers = (0.0, extra) if any(plate.finishes) else (extra, 0.0)
        yield AreaLoad(
            SELF_WEIGHT, plate.name, piece.outline, -UP * (plate.thickness * plate.material.weight + own) * share
        )
        if layers:
            yield AreaLoad(DEAD, plate.name, piece.outline, -UP * layers)


def _inside(body: Body, segment: Segment | None, points: Floats) -> Bools:
    """Whether each point is in a plate, or in a segment of a member."""
    axes = body.frame.axes
    x, y, z = (axes @ points.reshape(-1, 3).T - (axes @ body.frame.origin)[:, None]).reshape(3, *points.shape[:-1])
    if isinstance(body, Plate):
        found = np.abs(z) < body.thickness / 2
        found[found] = shapely.contains_xy(body.outline, x[found], y[found])
        return np.asarray(found)
    assert segment is not None
    y0, z0, y1, z1 = segment.bounds
    found = (x >= segment.start) & (x <= segment.end) & (y > y0) & (y < y1) & (z > z0) & (z < z1)
    if segment.outline != "rectangle":
        found[found] = shapely.contains_xy(segment.profile, y[found], z[found])
    return np.asarray(found)
