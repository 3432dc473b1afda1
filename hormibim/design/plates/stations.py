"""The places where a plate is designed and checked: a grid that depends on its geometry, never on its finite elements.

Each station stands for a strip a few thicknesses wide, over which both forces and bars are averaged. That is the
redistribution which the codes allow across a slab, and it makes the peaks of an elastic solution finite.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from scipy import ndimage, sparse
from scipy.spatial import cKDTree
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from hormibim.analysis.forces import PlateForces
from hormibim.design.plates.junctions import JOINED, Junction, footprints, free_edges, likeness_of
from hormibim.design.plates.recall import Recall
from hormibim.model.geometry import Bools, Floats, Ints
from hormibim.structure.parts import Plate

STEPS = (0.2, 0.3)  # m; between these, stations are one thickness apart
SLAB_STRIP = 5  # stations: about a column's width plus three thicknesses
WALL_STRIP = 3  # narrower, to keep the lever arm of lintels and piers
EDGE_MARGIN = 0.2  # m; nearer a free edge no bar is anchored yet, and no force needs it to be
END_MARGIN = 0.13  # m, the same at any other end of the concrete: less than the thinnest wall
BESIDE_JUNCTION = 0.1  # m of plate that the bars of a beam or wall alongside serve: half a usual spacing
SAMPLES = 4  # across a cell, to measure how much of it is plate
NEAREST_CELLS = 6  # of the finite elements, tried for the one that holds a station


@dataclass(frozen=True, eq=False)
class Stations:
    """Arrays over stations are (along x, along y)."""

    plate: Plate
    junctions: tuple[Junction, ...]
    origin: Floats
    step: float
    points: Floats  # (nx, ny, 2): grid points, moved onto the nearby faces and axes of supports
    checked: Bools  # (ways, nx, ny)
    widths: Floats  # (ways, nx, ny): the share of each cell whose forces the plate's own bars carry
    strip: int

    def lines(self, way: int) -> Floats:
        return np.asarray(self.origin[way] + self.step * np.arange(self.points.shape[way]))

    def across(self, values: Floats, way: int) -> Floats:
        """The sum over each station's strip."""
        return np.asarray(ndimage.convolve1d(values, np.ones(self.strip), axis=values.ndim - 1 - way, mode="constant"))

    def spread(self, values: Floats, way: int, among: Bools | None = None) -> Floats:
        """The mean over each station's strip, and 0 where nothing is checked.

        In a corner between supports, a strip shrinks to the one point where elastic forces have no limit. Such a strip
        is filled out from the two next to it.
        """
        counted = self.checked[way] if among is None else self.checked[way] & among
        weights = self.widths[way] * counted
        total, width = self.across(values * weights, way), self.across(weights, way)
        wanted = np.minimum(ndimage.maximum_filter1d(width, 3, axis=way), self.strip // 2 + 1)
        totals, widths = (
            ndimage.convolve1d(one, [1.0, 0.0, 1.0], axis=one.ndim - 2 + way, mode="constant") for one in (total, width)
        )
        borrowed = np.maximum(wanted - width, 0.0) / np.maximum(widths, 1e-9)
        return np.asarray((total + borrowed * totals) / np.maximum(width + borrowed * widths, 1e-9) * counted)

    def outside(self, region: BaseGeometry) -> Bools:
        shapely.prepare(region)
        return ~np.asarray(shapely.contains_xy(region, self.points[..., 0], self.points[..., 1]))

    def nearest(self, point: Sequence[float] | Floats) -> tuple[int, int]:
        index = np.clip(np.rint((np.asarray(point) - self.origin) / self.step), 0, np.array(self.points.shape[:2]) - 1)
        return int(index[0]), int(index[1])

    @cached_property
    def elements(self) -> dict[str, Bools]:
        """The stations of each element. One too small to hold any takes those nearest to it."""
        anywhere: Bools = self.checked[0] | self.checked[1]
        if len(self.plate.elements) == 1 or not anywhere.any():
            return dict.fromkeys(self.plate.elements, anywhere)
        found = {guid: np.zeros_like(anywhere) for guid in self.plate.elements}
        for piece in self.plate.pieces:
            own = anywhere & ~self.outside(piece.outline.buffer(self.step / 4))
            if not own.any():
                distances = shapely.distance(piece.outline, shapely.points(self.points[anywhere]))
                own[anywhere] = distances <= distances.min() + self.step
            found[piece.element] |= own
        return found


@dataclass(frozen=True, eq=False)
class Sampler:
    """Takes values from the nodes of the finite elements to the stations."""

    weights: sparse.csr_array
    nodes: Ints  # the nearest to each station

    def __call__(self, values: Floats) -> Floats:
        """(..., nodes) -> (..., nx, ny)."""
        flat = self.weights @ values.reshape(-1, values.shape[-1]).T
        return np.asarray(flat.T.reshape(*values.shape[:-1], *self.nodes.shape))


_stations, _samplers = Recall[Stations](4), Recall[Sampler](4)


def stations_of(plate: Plate, junctions: tuple[Junction, ...], concrete: BaseGeometry) -> Stations:
    """`concrete` is the real one in the plate's plane, its neighbours' too."""
    alike = _stations((likeness_of(plate, junctions), concrete.wkb), lambda: _laid_out(plate, junctions, concrete))
    return replace(alike, plate=plate, junctions=junctions)


def _laid_out(plate: Plate, junctions: tuple[Junction, ...], concrete: BaseGeometry) -> Stations:
    is_wall = plate.kind == "wall"
    step = STEPS[0] if is_wall else float(np.clip(plate.thickness, *STEPS))
    low, high = np.reshape(plate.outline.bounds, (2, 2))
    counts = np.ceil((high - low) / step - 1e-6).astype(int) + 2
    origin = (low + high) / 2 - step * (counts - 1) / 2
    grid = origin + step * np.stack(np.meshgrid(*map(np.arange, counts), indexing="ij"), axis=-1)

    bearings = [one for one in junctions if not one.continues and (one.cast or (one.holds and not is_wall))]
    # Over an inner line of support the moment is taken at its axis; elsewhere, at the face.
    inner = {one: _inner_stretch(plate, one) for one in bearings if not is_wall and not one.is_point}
    faces = shapely.union_all([_at_ends(one, inner[one]) if one in inner else one.footprint for one in bearings])
    points, valid = _moved_into(grid, _checked_region(plate, junctions, faces, concrete), step)
    axes = shapely.union_all([axis for one, axis in inner.items() if one.holds]).difference(faces)
    points = _moved_onto(points, valid, axes, 0.501 * step)

    real = plate.outline.intersection(concrete)
    widths = np.stack([_widths(real, bearings, grid, points, way, step) for way in (0, 1)])
    checked = valid & (widths > 0) & _in_line_with_plate(bearings, points, valid)
    return Stations(plate, junctions, origin, step, points, checked, widths, WALL_STRIP if is_wall else SLAB_STRIP)


def sampler_of(stations: Stations, forces: PlateForces) -> Sampler:
    arrays = (stations.points, stations.checked, forces.points, forces.triangles)
    return _samplers(tuple((one.shape, one.tobytes()) for one in arrays), lambda: _sampler(stations, forces))


def _sampler(stations: Stations, forces: PlateForces) -> Sampler:
    rows = np.flatnonzero(stations.checked.any(axis=0))
    weights, nodes = interpolation(forces, stations.points.reshape(-1, 2)[rows])
    nearest = np.zeros(stations.points.shape[:2], int)
    nearest.flat[rows] = nodes[np.arange(len(rows)), weights.argmax(axis=1)]
    entries = weights.ravel(), (np.repeat(rows, 3), nodes.ravel())
    return Sampler(sparse.csr_array(entries, shape=(nearest.size, len(forces.points))), nearest)


def interpolation(forces: PlateForces, points: Floats) -> tuple[Floats, Ints]:
    """For each point, the weights of three nodes of the finite elements, and those nodes."""
    corners = forces.points[forces.triangles]
    count = min(NEAREST_CELLS, len(corners))
    near = np.reshape(cKDTree(corners.mean(axis=1)).query(points, k=count)[1], (len(points), count))
    arms = corners[near] - points[:, None, None]
    after, before = np.roll(arms, -1, axis=2), np.roll(arms, 1, axis=2)
    areas = after[..., 0] * before[..., 1] - after[..., 1] * before[..., 0]
    total = areas.sum(axis=2, keepdims=True)
    shares = np.divide(areas, total, out=np.full(areas.shape, -np.inf), where=np.abs(total) > 1e-12)
    best = np.arange(len(points)), shares.min(axis=2).argmax(axis=1)
    weights = np.maximum(shares[best], 1e-12)
    return weights / weights.sum(axis=1, keepdims=True), forces.triangles[near[best]]


def _in_line_with_plate(bearings: Sequence[Junction], points: Floats, valid: Bools) -> Bools:
    """Over a beam, a way's bars matter only where they come from the open plate: not where two beams cross."""
    members = footprints(one for one in bearings if one.cast and one.kind in ("beam", "column"))
    shapely.prepare(members)
    clear = valid & ~shapely.contains_xy(members, points[..., 0], points[..., 1])
    lines = (np.ones((3, 1), bool), np.ones((1, 3), bool))
    return np.array([ndimage.binary_propagation(clear if clear.any() else valid, line, valid) for line in lines])


def _inner_stretch(plate: Plate, junction: Junction) -> BaseGeometry:
    """The part of its axis that has plate on both sides."""
    ends = shapely.get_coordinates(junction.axis)
    along = (ends[1] - ends[0]) / junction.axis.length
    aside = (junction.width / 2 + EDGE_MARGIN) * np.array([-along[1], along[0]])
    inner: BaseGeometry = junction.axis
    for offset in (aside, -aside):
        inner = translate(translate(inner, *offset).intersection(plate.outline), *-offset)
    return inner


def _at_ends(junction: Junction, inner: BaseGeometry) -> BaseGeometry:
    """The part of its footprint at which the plate ends."""
    if inner.length > junction.axis.length - JOINED:
        return shapely.Polygon()
    return junction.footprint.difference(inner.buffer(junction.width / 2 + JOINED, cap_style="flat"))


def _checked_region(
    plate: Plate, junctions: Sequence[Junction], faces: BaseGeometry, concrete: BaseGeometry
) -> BaseGeometry:
    """A plate too narrow for its margins, or wholly within its supports, is checked along its middle."""
    edges, sliver = free_edges(plate, junctions), JOINED / 2 + 0.005
    for margin in (EDGE_MARGIN, EDGE_MARGIN / 2, EDGE_MARGIN / 4):
        region = plate.outline.difference(edges.buffer(margin, quad_segs=2)).difference(faces)
        region = region.intersection(concrete.buffer(-margin * END_MARGIN / EDGE_MARGIN, join_style="mitre"))
        region = region.buffer(-sliver, join_style="mitre").buffer(sliver - 0.002, join_style="mitre")
        if not region.is_empty:
            return region
    return plate.outline.representative_point().buffer(sliver)


def _moved_into(grid: Floats, region: BaseGeometry, step: float) -> tuple[Floats, Bools]:
    shapely.prepare(region)
    inside = np.asarray(shapely.contains_xy(region, grid[..., 0], grid[..., 1]))
    points = _moved_onto(grid, ~inside, region.boundary, step)
    return points, inside | (points != grid).any(axis=-1)


def _moved_onto(points: Floats, movable: Bools, lines: BaseGeometry, reach: float) -> Floats:
    moved = points.copy()
    if not lines.is_empty:
        zone = lines.buffer(reach, quad_segs=2)
        shapely.prepare(zone)
        near = movable & shapely.contains_xy(zone, points[..., 0], points[..., 1])
        shapely.prepare(lines)
        moved[near] = shapely.get_coordinates(shapely.shortest_line(lines, shapely.points(points[near])))[::2]
    return moved


def _widths(
    real: BaseGeometry, bearings: Sequence[Junction], grid: Floats, points: Floats, way: int, step: float
) -> Floats:
    alongside = [one for one in bearings if one.cast and one.runs_along(way)]
    strips = [one.axis.buffer(one.width / 2 + BESIDE_JUNCTION, cap_style="flat") for one in alongside]
    own = real.difference(shapely.union_all(strips))
    region = (own if own.area > 0.05 * real.area else real).buffer(0.001, join_style="mitre")
    shapely.prepare(region)
    probes = np.repeat(points[..., None, :], SAMPLES, axis=2)
    probes[..., 1 - way] = grid[..., 1 - way, None] + step * ((np.arange(SAMPLES) + 0.5) / SAMPLES - 0.5)
    return np.asarray(shapely.contains_xy(region, probes[..., 0], probes[..., 1]).mean(axis=-1))
