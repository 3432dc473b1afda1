"""Sections and outlines of the real concrete, in the x and y of a view's frame."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from hormibim.model.geometry import Floats, Frame, Ints
from hormibim.model.solids import Solids

Window = tuple[float, float, float, float]  # least x, y, greatest x, y

NEXT = np.array([1, 2, 0])  # corner of a triangle
OFF_FACE = 1.3e-4  # moves a cut off the faces that lie in it
SNAP = 1e-5  # the ends of a cut's segments are joined on this grid
MANY_AREAS = 60  # fewer are merged faster by one buffer than by a union
HAIRLINE = 1.5e-3  # a gap between solids that is narrower than twice this is not drawn


def around(solids: Solids, frame: Frame, window: Window, depth: float = 0.01) -> Solids:
    corners = frame.to_world([(x, y, z) for x in window[::2] for y in window[1::2] for z in (-depth, depth)])
    return solids.near(corners.min(axis=0), corners.max(axis=0))


def cut(meshes: Iterable[Floats], frame: Frame) -> BaseGeometry:
    """What the frame's x–y plane cuts of the solids, as one mass."""
    return merged(cut_each(meshes, frame))


def cut_each(meshes: Iterable[Floats], frame: Frame) -> list[BaseGeometry]:
    """One area for each mesh that the plane meets."""
    triangles, owners = _together(meshes, frame)
    above = triangles[..., 2] > OFF_FACE
    faces, corners = np.nonzero(above != above[:, NEXT])
    if not len(faces):
        return []
    first, last = triangles[faces, corners], triangles[faces, NEXT[corners]]
    # From the lower end, so that the two faces of an edge find the very same point.
    rising = (first[:, 2] < last[:, 2])[:, None]
    low, high = np.where(rising, first, last), np.where(rising, last, first)
    ends = (low + (high - low) * (OFF_FACE - low[:, 2:]) / (high - low)[:, 2:])[:, :2].reshape(-1, 2, 2)
    _, starts, owners = np.unique(owners[faces[::2]], return_index=True, return_inverse=True)
    # Each face is cut in the sense of its winding, which gives the area, and so tells a convex cut.
    flat = ends - ends[starts[owners], :1]
    swept = (flat[:, 0, 0] * flat[:, 1, 1] - flat[:, 0, 1] * flat[:, 1, 0]) * np.where(rising[::2, 0], 0.5, -0.5)
    areas, cuts = np.abs(np.bincount(owners, swept)), _hulls(ends, owners)
    for index in np.flatnonzero(np.abs(shapely.area(cuts) - areas) >= SNAP * areas):
        edges = shapely.union_all(shapely.linestrings(ends[owners == index]), grid_size=SNAP)
        cuts[index] = shapely.build_area(edges)
    return list(cuts)


def _together(meshes: Iterable[Floats], frame: Frame) -> tuple[Floats, Ints]:
    """All their triangles in the frame, and the mesh of each."""
    solid = [mesh for mesh in meshes if len(mesh)]
    corners = np.concatenate([np.zeros((0, 3, 3)), *solid]).reshape(-1, 3)
    return frame.to_local(corners).reshape(-1, 3, 3), np.arange(len(solid)).repeat([len(mesh) for mesh in solid])


def _hulls(pieces: Floats, owners: Ints) -> NDArray[np.object_]:
    """Round each owner's pieces, (n, corners, 2)."""
    lines = shapely.linestrings(pieces.reshape(-1, 2), indices=owners.repeat(pieces.shape[1]))
    return np.asarray(shapely.convex_hull(lines))


def merged(areas: Sequence[BaseGeometry]) -> BaseGeometry:
    if len(areas) == 1:
        return shapely.simplify(areas[0], HAIRLINE / 3)
    every = np.array(areas, dtype=object)
    every = every[~shapely.is_empty(every)]
    if len(every) > 1:
        every = every[_distinct(every)]
    if len(every) < 2:
        return shapely.simplify(every[0], HAIRLINE / 3) if len(every) else shapely.Polygon()
    swollen: BaseGeometry
    if len(every) < MANY_AREAS:
        swollen = shapely.GeometryCollection(list(every)).buffer(HAIRLINE, join_style="mitre")
    else:
        swollen = shapely.union_all(shapely.buffer(every, HAIRLINE, join_style="mitre"))
    return shapely.simplify(shapely.buffer(swollen, -HAIRLINE, join_style="mitre"), HAIRLINE / 3)


def _distinct(areas: NDArray[np.object_]) -> list[int]:
    """Like members hide each other, and merging takes the time of all that is given."""
    corners, owners = shapely.get_coordinates(areas, return_index=True)
    spots = np.rint(corners / SNAP).view(complex)[:, 0].tolist()
    ends = pairwise([0, *np.bincount(owners).cumsum().tolist()])
    return list({frozenset(spots[start:end]): index for index, (start, end) in enumerate(ends)}.values())


def silhouette(meshes: Iterable[Floats], frame: Frame) -> BaseGeometry:
    """The solids' outline, seen along the frame's z."""
    return merged(silhouette_each(meshes, frame))


def silhouette_each(meshes: Iterable[Floats], frame: Frame) -> list[BaseGeometry]:
    """One outline for each mesh that has faces."""
    triangles, owners = _together(meshes, frame)
    if not len(owners):
        return []
    flat = triangles[..., :2]
    first, second = flat[:, 1] - flat[:, 0], flat[:, 2] - flat[:, 0]
    areas = (first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) / 2
    outlines = _hulls(flat, owners)
    whole = shapely.area(outlines)
    for index in np.flatnonzero(np.abs(np.bincount(owners, areas.clip(0)) - whole) >= 1e-4 * whole):
        faces = flat[(owners == index) & (areas > SNAP**2)]
        outlines[index] = shapely.union_all(shapely.polygons(faces), grid_size=SNAP)
    return list(outlines)


def hull_of(corners: Floats) -> BaseGeometry:
    return shapely.LineString(corners).convex_hull


def mapped(geometry: BaseGeometry, move: Callable[[Floats], Floats]) -> BaseGeometry:
    return shapely.transform(geometry, lambda corners: np.asarray(move(corners), dtype=float))


def widest_spot(area: BaseGeometry) -> Floats:
    """The point that is farthest from the edges."""
    return np.asarray(shapely.get_coordinates(shapely.maximum_inscribed_circle([area], 0.05))[0])


def edges_within(area: BaseGeometry, window: Window) -> BaseGeometry:
    """The boundary, left open where the window ends and the concrete goes on."""
    if area.is_empty:
        return area
    return shapely.line_merge(shapely.clip_by_rect(shapely.boundary(area), *window))


def broken_edges(area: BaseGeometry, window: Window) -> BaseGeometry:
    """Where the window cuts the concrete short."""
    return shapely.intersection(shapely.box(*window).exterior, area)
