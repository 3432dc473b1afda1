"""Closed triangle meshes, and which points lie in their union."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from numpy.typing import ArrayLike

from hormibim.model.geometry import Bools, Floats, Frame, crossed, extent

# Moves a probe off the edges that faces share, by an amount that no drawing would use.
OFF_EDGE = np.array([1.37e-6, 2.91e-6, 0.83e-6])


def volume(triangles: Floats) -> float:
    """Positive where the faces are wound outward."""
    return float(np.linalg.det(triangles - triangles[0, 0]).sum() / 6) if len(triangles) else 0.0


def extrude(outline: shapely.Polygon | shapely.MultiPolygon, frame: Frame, low: float, high: float) -> Floats:
    """The outline, in the frame's x and y, swept along its z: triangles in the world."""
    faces = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(outline)))
    cap = shapely.get_coordinates(faces).reshape(-1, 4, 2)[:, :3]

    def lifted(points: Floats, z: float) -> Floats:
        return np.concatenate([points, np.full((*points.shape[:-1], 1), z)], axis=-1)

    sides = []
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(outline))):
        bottom, top = (lifted(shapely.get_coordinates(ring), z) for z in (low, high))
        sides += [np.stack([bottom[:-1], bottom[1:], top[1:]], 1), np.stack([bottom[:-1], top[1:], top[:-1]], 1)]
    return frame.to_world(np.concatenate([lifted(cap[:, ::-1], low), lifted(cap, high), *sides]))


@dataclass(frozen=True, eq=False)
class Solids:
    """Solids that may touch and overlap, by guid."""

    meshes: Mapping[str, Floats]

    def contains(self, points: ArrayLike) -> Bools:
        """Whether each point, (..., 3), is in some solid."""
        probes = np.reshape(points, (-1, 3)) + OFF_EDGE
        found = np.zeros(len(probes), bool)
        if len(probes) and self._guids:
            low, high = self._boxes
            for index in self._meeting(*extent(probes)):
                rows = np.flatnonzero(~found & ((probes >= low[index]) & (probes <= high[index])).all(axis=1))
                if len(rows):
                    found[rows] = encloses(self.meshes[self._guids[index]], probes[rows])
        return found.reshape(np.shape(points)[:-1])

    def near(self, low: ArrayLike, high: ArrayLike) -> Solids:
        """The solids whose boxes meet this box."""
        guids = [self._guids[index] for index in self._meeting(np.asarray(low), np.asarray(high))]
        return Solids({guid: self.meshes[guid] for guid in guids})

    def _meeting(self, low: Floats, high: Floats) -> list[int]:
        met = (self._boxes[0] <= high) & (self._boxes[1] >= low)
        return list((met[:, 0] & met[:, 1] & met[:, 2]).nonzero()[0].tolist())

    @cached_property
    def _guids(self) -> list[str]:
        return [guid for guid, mesh in self.meshes.items() if len(mesh)]

    @cached_property
    def _boxes(self) -> tuple[Floats, Floats]:
        meshes = [self.meshes[guid] for guid in self._guids]
        low, high = [mesh.min(axis=(0, 1)) for mesh in meshes], [mesh.max(axis=(0, 1)) for mesh in meshes]
        return np.reshape(low, (-1, 3)), np.reshape(high, (-1, 3))


def encloses(triangles: Floats, points: Floats) -> Bools:
    """Inside, the faces above a point that look up outnumber those that look down."""
    origin = triangles[0, 0]
    planes, offsets, sense = _prisms((triangles - origin).tobytes())
    winding = np.zeros(len(points))
    step = max(1, 400_000 // max(len(sense), 1))
    for first in range(0, len(points), step):
        within = planes @ (points[first : first + step] - origin).T >= offsets
        winding[first : first + step] = sense @ (within[0] & within[1] & within[2] & within[3])
    return np.asarray(winding != 0)


@lru_cache(maxsize=1024)
def _prisms(triangles: bytes) -> tuple[Floats, Floats, Floats]:
    """Four half-spaces bound the prism under each face: one for each edge, and the face's own plane."""
    corners = np.frombuffer(triangles).reshape(-1, 3, 3)
    normals = crossed(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    level = np.abs(normals[:, 2]) > 1e-11
    corners, normals = corners[level], normals[level]
    edges = np.roll(corners, -1, axis=1) - corners
    sense = np.sign(normals[:, 2])
    walls = np.stack([-edges[..., 1], edges[..., 0], np.zeros(edges.shape[:2])], axis=-1)
    planes = np.concatenate([walls, -normals[:, None]], axis=1) * sense[:, None, None]
    offsets = np.einsum("tpd,tpd->pt", planes, np.concatenate([corners, corners[:, :1]], axis=1))
    return np.ascontiguousarray(planes.swapaxes(0, 1)), offsets[..., None], sense
