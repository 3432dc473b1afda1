"""Which bars lack cover in the real concrete.

A bar can only lack it near a face of some solid. So each rod near a face is probed on that side, and the probe must
lie in some solid: in the same one, or in the one that is cast against that face.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, reduce

import numpy as np

from hormibim.model.geometry import Bools, Floats, Ints, crossed, unit
from hormibim.model.rods import Rods, spread
from hormibim.model.solids import OFF_EDGE, Solids, encloses
from hormibim.structure.boxes import bounds_of

SLACK = 0.006  # m of cover that may be lacking: modelled faces stray, and round ones are facets
MODELLING_GAP = 0.03  # m between two solids that are poured as one
PROBE_STEP = 0.15  # m along a rod
BAND = 1.0  # m of height by which bars are filed
PAIRS = 2_000_000  # of rods and faces compared at once, to bound memory


@dataclass(frozen=True, eq=False)
class _Faces:
    """The planes of a solid, each with the box of its triangles."""

    normal: Floats
    offset: Floats
    low: Floats
    high: Floats


def bare_places(rods: Rods, cover: Floats, concrete: Solids) -> dict[int, Floats]:
    """A bar -> a place where it lacks its cover. `cover` is by bar."""
    if not len(rods):
        return {}
    firsts = np.flatnonzero(np.diff(rods.bar, prepend=-1))
    counts = np.diff(np.r_[firsts, len(rods)])
    low, high = np.minimum.reduceat(rods.boxes[0], firsts, axis=1), np.maximum.reduceat(rods.boxes[1], firsts, axis=1)
    probes: list[Floats] = []
    rows: list[Ints] = []
    meshes = [mesh for mesh in concrete.meshes.values() if len(mesh)]
    boxes = bounds_of(meshes) + float(cover.max()) * np.array([[-1], [1]])
    for mesh, (least, greatest), bars in zip(meshes, boxes[..., None], _bars_in(boxes, low, high), strict=True):
        which, index = spread(counts[bars])
        near = firsts[bars][which] + index
        for axis in range(3):
            near = near[
                (rods.boxes[0][axis].take(near) <= greatest[axis]) & (rods.boxes[1][axis].take(near) >= least[axis])
            ]
        if not len(near):
            continue
        faces = _faces(mesh)
        for part in np.array_split(near, len(near) * len(faces.offset) // PAIRS + 1):
            points, own = _probes(rods.take(part), cover[rods.bar[part]] - SLACK, faces)
            probes.append(points)
            rows.append(part[own])
    points, row = np.concatenate([*probes, rods.start[firsts]]), np.concatenate([*rows, firsts])
    bare = ~_contains(concrete, points)
    points, row = points[bare], row[bare]
    in_gap = _in_gap(concrete, points, rods.take(row))
    return {int(bar): place for bar, place in zip(rods.bar[row[~in_gap]], points[~in_gap], strict=True)}


def _bars_in(boxes: Floats, low: Floats, high: Floats) -> Iterator[Ints]:
    """For each box, the bars whose own boxes meet it. The solids of a floor have few heights between them."""
    at_height: dict[tuple[float, float], tuple[Ints, Floats, Floats]] = {}
    for least, greatest in boxes:
        bottom, top = math.floor(least[2] / BAND) * BAND, math.ceil(greatest[2] / BAND) * BAND
        if (bottom, top) not in at_height:
            level = np.flatnonzero((low[2] <= top) & (high[2] >= bottom))
            at_height[bottom, top] = level, low[:, level], high[:, level]
        bars, (x0, y0, z0), (x1, y1, z1) = at_height[bottom, top]
        beside = (x0 <= greatest[0]) & (x1 >= least[0]) & (y0 <= greatest[1]) & (y1 >= least[1])
        yield bars[beside & (z0 <= greatest[2]) & (z1 >= least[2])]


def _in_gap(concrete: Solids, points: Floats, rods: Rods) -> Bools:
    """Whether there is concrete again just beyond each probe, or just on both sides of it."""
    along, outward = unit(rods.end - rods.start), points - rods.start
    outward -= along * (outward * along).sum(axis=1, keepdims=True)
    outward /= np.maximum(np.linalg.norm(outward, axis=1, keepdims=True), 1e-9)
    aside = np.cross(along, outward)
    found = _contains(
        concrete, (points + MODELLING_GAP * np.array([outward, along, -along, aside, -aside])).reshape(-1, 3)
    ).reshape(5, -1)
    return np.asarray(found[0] | found[1] & found[2] | found[3] & found[4])


def _contains(concrete: Solids, points: Floats) -> Bools:
    """The same as `concrete.contains`, for very many points: each solid sifts only those at its own height."""
    order = np.argsort(points[:, 2])
    x, y, z = np.ascontiguousarray(points[order].T)
    inside = np.zeros(len(points), bool)
    meshes = [mesh for mesh in concrete.meshes.values() if len(mesh) and len(points)]
    boxes = bounds_of(meshes)
    for index in np.argsort(-(boxes[:, 1, :2] - boxes[:, 0, :2]).prod(axis=1)):
        low, high = boxes[index].tolist()
        rows = slice(*np.searchsorted(z, [low[2] - 1e-5, high[2]]))
        near = (
            ~inside[rows]
            & (x[rows] >= low[0] - 1e-5)
            & (x[rows] <= high[0])
            & (y[rows] >= low[1] - 1e-5)
            & (y[rows] <= high[1])
        )
        if near.any():
            inside[rows][near] = encloses(meshes[index], points.take(order[rows][near], axis=0) + OFF_EDGE)
    found = np.empty_like(inside)
    found[order] = inside
    return found


def _faces(mesh: Floats) -> _Faces:
    origin = mesh[0, 0]
    faces = _faces_about_origin(((mesh - origin).round(9) + 0.0).tobytes())
    return _Faces(faces.normal, faces.offset + faces.normal @ origin, faces.low + origin, faces.high + origin)


@lru_cache(maxsize=256)
def _faces_about_origin(corners: bytes) -> _Faces:
    """A building repeats few solids."""
    mesh = np.frombuffer(corners).reshape(-1, 3, 3)
    normals = crossed(mesh[:, 1] - mesh[:, 0], mesh[:, 2] - mesh[:, 0])
    real = np.linalg.norm(normals, axis=1) > 1e-9
    return _planes(mesh[real], unit(normals[real]))


def _planes(mesh: Floats, normals: Floats) -> _Faces:
    keys = np.column_stack([normals, (normals * (mesh[:, 0] - mesh[:1, 0])).sum(axis=1)]).round(3) + 0.0
    _, first, plane = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    low, high = np.full((len(first), 3), np.inf), np.full((len(first), 3), -np.inf)
    np.minimum.at(low, plane, mesh.min(axis=1))
    np.maximum.at(high, plane, mesh.max(axis=1))
    return _Faces(normals[first], (normals[first] * mesh[first, 0]).sum(axis=1), low, high)


def _probes(rods: Rods, cover: Floats, faces: _Faces) -> tuple[Floats, Ints]:
    """Points that must be concrete, and the rod of each."""
    first, second = rods.start @ faces.normal.T - faces.offset, rods.end @ faces.normal.T - faces.offset
    farthest = (cover + rods.radius)[:, None]
    rod, face = np.nonzero((np.maximum(first, second) > -farthest) & (np.minimum(first, second) < farthest))
    start, normal = rods.start.take(rod, axis=0), faces.normal.take(face, axis=0)
    step = rods.end.take(rod, axis=0) - start
    length, height, rise = np.linalg.norm(step, axis=1), first[rod, face], second[rod, face] - first[rod, face]
    reach = cover[rod] + rods.radius[rod] * np.sqrt(np.maximum(1 - (rise / length) ** 2, 0))
    # The share of each rod that is within reach of the plane, on its inner side, and of the face's box.
    values, changes = np.column_stack([height, start]), np.column_stack([rise, step])
    changes = np.where(np.abs(changes) < 1e-12, 1e-12, changes)
    bounds = (
        np.column_stack([-reach, faces.low[face] - reach[:, None]]),
        np.column_stack([reach, faces.high[face] + reach[:, None]]),
    )
    shares = (bounds[0] - values) / changes, (bounds[1] - values) / changes
    enters = reduce(np.maximum, np.minimum(*shares).T, np.zeros(len(rod)))
    leaves = reduce(np.minimum, np.maximum(*shares).T, np.ones(len(rod)))
    counts = np.where(leaves > enters, ((leaves - enters) * length / PROBE_STEP).astype(int) + 1, 0)
    pair, index = spread(counts)
    share = enters[pair] + (leaves - enters)[pair] * (index + 0.5) / counts[pair]
    return start[pair] + step[pair] * share[:, None] + normal[pair] * reach[pair, None], rod[pair]
