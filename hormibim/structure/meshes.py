"""Reading triangle meshes: their faces, sections and shadows."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import cast

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from hormibim.model.geometry import UP, Floats, Frame, Ints, crossed, unit

WORLD = Frame(np.zeros(3), np.eye(3))
SNAP = 1e-4  # m; corners this close are one
SLIVER = 1e-3  # m; cracks and kinks under this are rounding, not shape
PARALLEL = float(np.cos(np.radians(0.5)))


@dataclass(frozen=True, eq=False)
class Face:
    """All the triangles on one plane that look one way."""

    normal: Floats
    offset: float  # along the normal, from the mesh's first corner
    area: float
    triangles: Ints


def normals_of(triangles: Floats) -> tuple[Floats, Floats]:
    """Unit normals and areas."""
    normals = crossed(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    doubled = np.sqrt((normals * normals).sum(axis=1))
    return normals / np.maximum(doubled, 1e-30)[:, None], doubled / 2


def is_closed(triangles: Floats) -> bool:
    """A closed surface shows as much area one way as the other."""
    normals, areas = normals_of(triangles)
    return bool(np.linalg.norm(areas @ normals) < 1e-4 * areas.sum())


def faces_of(triangles: Floats, most: int = 200) -> list[Face]:
    """Largest first."""
    normals, areas = normals_of(triangles)
    centres = triangles.mean(axis=1) - triangles[0, 0]
    left, faces = areas.copy(), []
    for _ in range(most):
        seed = int(left.argmax())
        if left[seed] < SNAP**2:
            break
        offsets = centres @ normals[seed]
        rows = np.flatnonzero(
            (left > 0) & (normals @ normals[seed] > PARALLEL) & (abs(offsets - offsets[seed]) < 0.003)
        )
        left[rows] = 0
        faces.append(Face(unit(areas[rows] @ normals[rows]), float(offsets[seed]), float(areas[rows].sum()), rows))
    return sorted(faces, key=lambda face: -round(face.area, 6))


def polygons_of(geometry: BaseGeometry) -> list[Polygon]:
    parts = [geometry] if isinstance(geometry, Polygon) else shapely.get_parts(shapely.get_parts(geometry))
    return [part for part in parts if isinstance(part, Polygon) and not part.is_empty]


def hull_of(points: ArrayLike) -> BaseGeometry:
    """In plan: a third coordinate is ignored."""
    if not np.size(points):
        return Polygon()
    return cast(BaseGeometry, shapely.convex_hull(shapely.multipoints(np.asarray(points, dtype=float)[:, :2])))


def largest(geometry: BaseGeometry) -> Polygon:
    return max(polygons_of(geometry), key=lambda part: part.area, default=Polygon())


def closed_up(geometry: BaseGeometry, crack: float = SLIVER) -> BaseGeometry:
    """With cracks up to this wide filled, and needless corners gone."""
    try:
        with np.errstate(invalid="raise"):
            grown = geometry.buffer(crack / 2, join_style="mitre")
    except FloatingPointError:  # two corners that only rounding parts leave a side with no direction
        grown = geometry.simplify(1e-9).buffer(crack / 2, join_style="mitre")
    grown = grown.buffer(-crack / 2, join_style="mitre")
    return shapely.make_valid(grown.simplify(SNAP / 20).simplify(SLIVER / 2))


def shadow(local: Floats) -> BaseGeometry:
    """What triangles cover, seen along z."""
    normals, areas = normals_of(local)
    seen = local[areas * np.abs(normals[:, 2]) > 1e-7, :, :2]
    return closed_up(shapely.union_all(shapely.polygons(seen), grid_size=SNAP / 100)) if len(seen) else Polygon()


def section(local: Floats, z: float) -> BaseGeometry:
    """The solid's cut at this z, in x and y. An open mesh gives the hull of its cut."""
    heights = local[..., 2] - z
    above = heights > 0
    cut = above.any(axis=1) & ~above.all(axis=1)
    if not cut.any():
        return Polygon()
    corners, heights, above = local[cut, :, :2], heights[cut], above[cut]
    crossing = above != np.roll(above, -1, axis=1)
    share = heights[crossing] / (heights - np.roll(heights, -1, axis=1))[crossing]
    points = corners[crossing] + share[:, None] * (np.roll(corners, -1, axis=1) - corners)[crossing]
    lines = shapely.union_all(shapely.linestrings(points.reshape(-1, 2, 2)), grid_size=SNAP / 100)
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
    if not len(cells):
        return hull_of(points).simplify(SNAP / 20)
    holes = shapely.union_all([Polygon(ring) for cell in cells for ring in cell.interiors])
    solid = [cell for cell in cells if not holes.contains(cell.representative_point())]
    return shapely.union_all(solid).simplify(SNAP / 20)


def carried_over(outline: BaseGeometry, source: Frame, target: Frame, axes: tuple[int, int] = (0, 1)) -> BaseGeometry:
    """An outline drawn on two axes of one frame, seen on the same two of another."""

    def moved(points: NDArray[np.float64]) -> NDArray[np.float64]:
        local = np.zeros((len(points), 3))
        local[:, axes] = points
        return target.to_local(source.to_world(local))[:, axes].astype(np.float64)

    return shapely.transform(outline, moved)


def main_direction(vectors: Floats, weights: Floats) -> float:
    """The angle, from −45° to 45°, that most of these plane vectors lie along or square to."""
    if not len(vectors):
        return 0.0
    phases = np.exp(4j * np.arctan2(vectors[:, 1], vectors[:, 0]))
    bins = np.round(np.angle(phases) / np.radians(2)).astype(int) % 180
    totals = np.bincount(bins, weights, 180)
    best = int((totals + (np.roll(totals, 1) + np.roll(totals, -1)) / 2).argmax())
    near = np.abs((bins - best + 90) % 180 - 90) <= 1
    return float(np.angle(phases[near] @ weights[near]) / 4)


def outline_direction(outline: BaseGeometry) -> float:
    edges = [np.diff(shapely.get_coordinates(ring), axis=0) for ring in shapely.get_rings(polygons_of(outline))]
    joined = np.concatenate([np.empty((0, 2)), *edges])
    return main_direction(joined, np.linalg.norm(joined, axis=1))


def building_direction(meshes: Iterable[Floats]) -> Floats:
    """The level direction that most upright faces follow."""
    normals, areas = normals_of(np.concatenate([np.empty((0, 3, 3)), *meshes]))
    upright = np.abs(normals @ UP) < 0.01
    angle = main_direction(normals[upright], areas[upright])
    return np.array([np.cos(angle), np.sin(angle), 0.0])
