"""Where a plate's bars may lie: the real concrete in its plane, its own and its neighbours', less the cover."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from shapely.errors import GEOSException
from shapely.geometry.base import BaseGeometry

from hormibim.detailing.plates.placed import world_box
from hormibim.model.geometry import Bools, Floats, Ints
from hormibim.model.solids import Solids
from hormibim.structure.parts import Plate

REACH = 2.0  # m beyond its outline that a plate's bars may run: the longest lap, through a floor
UNDER_FACE = 0.0015  # m; a face is sought this far inside its nominal plane, off the planes that modellers use
SETBACKS = (0.0, 0.005, 0.01, 0.02, 0.035, 0.05)  # m by which a real face may lie inside the nominal one
BETWEEN = (0.35, 0.6, 0.8)  # more cuts from the middle to a face, where the concrete changes on the way
TWO_LAYERS = 0.024  # m, of the bars of a thin plate
JOINT_GAP = 0.025  # m; a narrower gap between solids is a slip of modelling, and is concreted
SLACK = 0.001  # m


@dataclass(frozen=True, eq=False)
class Region:
    shape: BaseGeometry

    @cached_property
    def edges(self) -> Floats:
        """(edges, 2 ends, x and y)."""
        points, ring = shapely.get_coordinates(shapely.get_rings(shapely.get_parts(self.shape)), return_index=True)
        return np.asarray(np.stack([points[:-1], points[1:]], axis=1)[ring[:-1] == ring[1:]])

    def crossings(self, way: int, lanes: Floats) -> tuple[Ints, Floats, Floats]:
        """Each stretch of a lane inside the region: its lane, its two ends, and each end's skew, d(along)/d(across)."""
        along, across = self.edges[..., way], self.edges[..., 1 - way]
        lane, edge = np.nonzero((across[:, 0] > lanes[:, None]) != (across[:, 1] > lanes[:, None]))
        skew = (along[edge, 1] - along[edge, 0]) / (across[edge, 1] - across[edge, 0])
        at = along[edge, 0] + skew * (lanes[lane] - across[edge, 0])
        order = np.lexsort((at, lane))
        return lane[order][::2], at[order].reshape(-1, 2), skew[order].reshape(-1, 2)

    def limits(self, way: int, start: float, end: float, lanes: Floats) -> tuple[Floats, Floats]:
        """How far a bar between these ends may slide from each lane. Where it crosses an edge, least > greatest."""
        along, across = self.edges[..., way], self.edges[..., 1 - way]
        met = (along.max(axis=1) > start + SLACK) & (along.min(axis=1) < end - SLACK)
        along, across = along[met], across[met]
        run = along[:, 1:] - along[:, :1]
        square = np.abs(run) < 1e-9
        shares = (np.clip(along, start + SLACK, end - SLACK) - along[:, :1]) / np.where(square, 1.0, run)
        ends = across[:, :1] + np.where(square, [0.0, 1.0], shares) * (across[:, 1:] - across[:, :1])
        low, high = ends.min(axis=1), ends.max(axis=1)
        below = (low + high) / 2 < lanes[:, None]
        least = np.where(below, high, -np.inf).max(axis=1, initial=-np.inf)
        return least, np.where(below, np.inf, low).min(axis=1, initial=np.inf)

    def holds(self, x: Floats, y: Floats) -> Bools:
        return np.asarray(shapely.dwithin(self.shape, shapely.points(*np.broadcast_arrays(x, y)), SLACK))


@dataclass(frozen=True, eq=False)
class Room:
    faces: tuple[BaseGeometry, BaseGeometry]  # the concrete that reaches each face, and lies behind it
    cover: float
    covers: tuple[float, float]  # from the nominal faces
    _insets: dict[tuple[int | None, float], Region] = field(default_factory=dict)

    @cached_property
    def concrete(self) -> BaseGeometry:
        """That which goes from face to face."""
        return _areas(self.faces[0].intersection(self.faces[1]))

    def for_bars(self, face: int | None, diameter: float) -> Region:
        """Where the axis of such a bar may lie. With no face: of one that goes from face to face."""
        if (face, diameter) not in self._insets:
            concrete = self.concrete if face is None else self.faces[face]
            inset = concrete.buffer(-self.cover - diameter / 2, join_style="mitre").simplify(SLACK / 4)
            shapely.prepare(inset)
            self._insets[face, diameter] = Region(inset)
        return self._insets[face, diameter]


def room_of(plate: Plate, concrete: Solids) -> Room:
    half, cover = plate.thickness / 2, plate.material.cover
    slicer = _Slicer(plate, concrete)
    core = slicer.cut(UNDER_FACE)
    wanted = 0.9 * core.intersection(plate.outline).area
    faces, covers = [], []
    for outward in (-1, 1):
        tried = []
        for setback in SETBACKS:
            face = slicer.cut(outward * (half - UNDER_FACE - setback))
            tried.append((face.intersection(plate.outline).area, setback, face))
            if tried[-1][0] >= wanted or setback + cover > half / 2:
                break
        _, setback, face = max(tried, key=lambda trial: (round(trial[0], 2), -trial[1]))
        top = outward * (half - UNDER_FACE - setback)
        for cut in (core, *(slicer.cut(top * share) for share in BETWEEN if slicer.changes(UNDER_FACE, top))):
            face = _areas(face.intersection(cut))
        # In a thin plate, the cover behind a face's bars reaches past the middle.
        behind = outward * max(half - setback - 2 * cover - TWO_LAYERS, cover - half)
        if outward * behind < 0 and slicer.changes(UNDER_FACE, behind):
            face = _areas(face.intersection(slicer.cut(behind)))
        faces.append(_closed(face))
        covers.append(cover + setback)
    return Room((faces[0], faces[1]), cover, (covers[0], covers[1]))


def bounds_of(plate: Plate, margin: float) -> tuple[Floats, Floats]:
    low, high = np.reshape(plate.outline.bounds, (2, 2))
    return np.append(low - margin, -plate.thickness / 2), np.append(high + margin, plate.thickness / 2)


class _Slicer:
    """Cuts the concrete near a plate by planes parallel to it. Solids that are alike in all of them are cut once."""

    def __init__(self, plate: Plate, concrete: Solids) -> None:
        low, high = bounds_of(plate, REACH)
        meshes = list(concrete.near(*world_box(plate.frame, low, high)).meshes.values()) or [np.zeros((0, 3, 3))]
        triangles = plate.frame.to_local(np.concatenate(meshes))
        solid = np.repeat(np.arange(len(meshes)), [len(mesh) for mesh in meshes])
        self._lows, self._highs = triangles[..., 2].min(axis=1), triangles[..., 2].max(axis=1)
        normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        self._slanting = np.abs(normals[:, 2]) > 0.01 * np.linalg.norm(normals, axis=1)
        self._slanting &= ((triangles.max(axis=1) > low) & (triangles.min(axis=1) < high))[:, :2].all(axis=1)
        varies = np.isin(solid, solid[self._met(low[2] + UNDER_FACE, high[2] - UNDER_FACE)])
        self._around, self._varying = shapely.box(*low[:2], *high[:2]), (triangles[varies], solid[varies])
        self._prisms = self._union(_sections(triangles[~varies], solid[~varies], UNDER_FACE))

    def cut(self, z: float) -> BaseGeometry:
        return shapely.union(self._prisms, self._union(_sections(*self._varying, z)))

    def changes(self, first: float, second: float) -> bool:
        return bool(self._met(min(first, second), max(first, second)).any())

    def _met(self, low: float, high: float) -> Bools:
        return np.asarray(self._slanting & (self._highs > low) & (self._lows < high))

    def _union(self, sections: Floats) -> BaseGeometry:
        return _areas(shapely.union_all(sections).intersection(self._around))


def _sections(triangles: Floats, solid: Ints, z: float) -> Floats:
    """Of each solid that the plane cuts."""
    above = triangles[..., 2] > z
    face, corner = np.nonzero(above != np.roll(above, -1, axis=1))
    if not len(face):
        return np.array([shapely.Polygon()])
    # From the lower end always, so that the two faces on an edge find the very same point.
    first, second, falls = triangles[face, corner], triangles[face, (corner + 1) % 3], above[face, corner, None]
    low, high = np.where(falls, second, first), np.where(falls, first, second)
    points = low[:, :2] + (high - low)[:, :2] * (z - low[:, 2:]) / (high - low)[:, 2:]
    lines = shapely.linestrings(points.round(5).reshape(-1, 2, 2))
    outlines = shapely.multilinestrings(lines, indices=np.unique(solid[face[::2]], return_inverse=True)[1])
    areas = np.full(len(outlines), shapely.Polygon(), dtype=object)
    with suppress(GEOSException):
        areas = shapely.build_area(outlines)
    # Where the lines do not simply join end to end, they are first cut where they meet.
    loose = (np.abs(shapely.length(areas) - shapely.length(outlines)) > SLACK) | ~shapely.is_valid(areas)
    if loose.any():
        areas[loose] = shapely.build_area(shapely.unary_union(outlines[loose, None], grid_size=1e-5, axis=1))
    return np.asarray(areas)


def _areas(shape: BaseGeometry) -> BaseGeometry:
    """Without the lines and points along which shapes only touch."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon(list(parts[shapely.area(parts) > SLACK**2]))


def _closed(shape: BaseGeometry) -> BaseGeometry:
    grown = shape.buffer(JOINT_GAP / 2, join_style="mitre")
    return grown.buffer(-JOINT_GAP / 2, join_style="mitre").simplify(SLACK / 4)
