"""The sections at which a rigid footing is designed, each with the forces on the part beyond it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon

from hormibim.design.footings.footing import DOWN, TIP_X, Bearer, Footing
from hormibim.design.footings.pressure import Bearing
from hormibim.model.geometry import Floats, Ints

LEAST_OVERHANG = 0.05  # m; under the cover, there is nothing to reinforce
WALL_SLICE = 1.0  # m to each side over which a strip's moment is averaged
SPAN_CUTS = 5  # between two columns: the greatest moment is then missed by under 3 %
AXES = np.eye(2)


@dataclass(frozen=True, eq=False)
class Cut:
    """A straight section, at a bearer's face or across a span. Distances run along `normal`, away from the bearer."""

    bearer: Bearer | None
    origin: Floats
    normal: Floats
    window: tuple[float, float]  # along the tangent, from the origin
    pieces: Floats  # (k, 2): the stretches of that line that lie in concrete, window or not
    side: float  # the bearer's, along the normal
    reach: float  # to the free edge, the farthest pile, or halfway to the next bearer
    free: bool  # a cantilever
    distances: Floats  # (points,)
    forces: Floats  # (states, points), upward
    slices: Floats  # (points, slices): weights that give the whole window the intensity of each slice
    blur: float  # the size of what each point stands for
    couples: Floats | float = 0.0  # (states,), of the loads beyond it
    whole: bool = False  # it crosses a footing of several columns, so its moment is exact and may be of either sign

    @classmethod
    def through(cls, outline: Polygon, origin: Floats, normal: Floats, half_width: float = np.inf) -> Cut:
        """With no forces: only to count the bars that cross it."""
        pieces, none = section_through(outline, origin, np.array([-normal[1], normal[0]])), np.zeros(0)
        return cls(None, origin, normal, (-half_width, half_width), pieces, 0.0, 0.0, False, none, none, none, 0.0)

    @cached_property
    def tangent(self) -> Floats:
        return np.array([-self.normal[1], self.normal[0]])

    @cached_property
    def stretches(self) -> Floats:
        """The pieces, within the window."""
        return np.asarray(np.clip(self.pieces, *self.window))

    @cached_property
    def width(self) -> float:
        return float(np.diff(self.stretches).sum())

    def points(self, along: Floats, beyond: float = 0.0) -> Floats:
        return np.asarray(self.origin + beyond * self.normal + np.multiply.outer(along, self.tangent))

    @cached_property
    def middle(self) -> Floats:
        stretches = self.stretches
        return self.points(stretches[np.diff(stretches).argmax()].mean())

    def total(self, start: float, pivot: float | None = None) -> Floats:
        """(states,): the force beyond `start`, or its moment about `pivot`, in the worst slice."""
        share = np.clip((self.distances - start) / self.blur + 0.5, 0, 1)
        if pivot is None:
            return np.asarray(np.abs(self.forces @ (self.slices * share[:, None])).max(axis=1))
        arms = (self.distances - pivot + (1 - share) * self.blur / 2) * share
        return np.asarray((self.forces @ (self.slices * arms[:, None])).max(axis=1) + self.couples)


def cuts_of(bearing: Bearing) -> list[Cut]:
    footing = bearing.footing
    several = len(footing.bearers) > 1 and not any(bearer.is_wall for bearer in footing.bearers)
    points, forces, blur = _reactions(bearing)
    cuts = list(_whole_cuts(bearing, points, forces, blur)) if several else []
    if bearing.local and not footing.piles:
        forces = np.maximum(forces, bearing.local[1] * footing.cells.areas)
    owners = _owners(footing, points)
    for index, bearer in enumerate(footing.bearers):
        mine = np.flatnonzero(owners == index)
        for normal in _normals(bearer):
            for cut in _cantilevers(footing, bearer, normal, points[mine], forces[:, mine], blur):
                if not several or (cut.free and cut.width < np.diff(cut.pieces).sum() - blur):
                    cuts.append(cut)
    return cuts


def section_through(outline: Polygon, origin: Floats, tangent: Floats) -> Floats:
    """(k, 2): where a line lies in the outline, along it from the origin."""
    return _section_through(outline, *origin.tolist(), *tangent.tolist())


@lru_cache(maxsize=1024)
def _section_through(outline: Polygon, x: float, y: float, along_x: float, along_y: float) -> Floats:
    """Like pads are cut along the same lines, when they are sized and again when they are checked."""
    origin, tangent = np.array([(x, y), (along_x, along_y)])
    far = float(np.abs(np.reshape(outline.bounds, (2, 2)) - origin).sum())
    met = shapely.get_parts(outline.intersection(LineString([origin - far * tangent, origin + far * tangent])))
    ends = [(shapely.get_coordinates(part) - origin) @ tangent for part in met if part.length > 1e-6]
    return np.reshape(sorted((end.min(), end.max()) for end in ends), (-1, 2))


def _reactions(bearing: Bearing) -> tuple[Floats, Floats, float]:
    """Where the ground pushes, how hard in each state, and over what size."""
    footing = bearing.footing
    if not footing.piles:
        return footing.cells.points, bearing.net * footing.cells.areas, footing.cells.size
    places = np.array([pile.centre for pile in footing.piles])
    return places, bearing.pile_loads - bearing.weights[:, None] / len(places), LEAST_OVERHANG


def _owners(footing: Footing, points: Floats) -> Ints:
    if len(footing.bearers) < 2:
        return np.zeros(len(points), int)
    return np.asarray(shapely.STRtree([bearer.patch for bearer in footing.bearers]).nearest(shapely.points(points)))


def _normals(bearer: Bearer) -> list[Floats]:
    across = np.array([-bearer.along[1], bearer.along[0]])
    return [bearer.along, -bearer.along, across, -across]


def _face(bearer: Bearer, normal: Floats) -> tuple[Floats, float]:
    """A point of the face, and the bearer's side."""
    low, high = bearer.extent(normal)
    return bearer.centre + high * normal, high - low


def _cantilevers(
    footing: Footing, bearer: Bearer, normal: Floats, points: Floats, forces: Floats, blur: float
) -> Iterator[Cut]:
    """What lies nearer to this bearer than to any other hangs from it."""
    origin, side = _face(bearer, normal)
    tangent, outline = np.array([-normal[1], normal[0]]), footing.plate.outline
    distances, along = (points - origin) @ normal, (points - origin) @ tangent
    pieces = section_through(outline, origin - 1e-4 * normal, tangent)
    if not (distances > 0).any() or not len(pieces):
        return
    alone, windows = len(footing.bearers) == 1, _windows(footing, bearer, tangent, along[distances > 0], pieces, blur)
    for index, window in enumerate(windows):
        shares = np.ones(len(along))
        shares *= np.clip((along - window[0]) / blur + 0.5, 0, 1) if index else 1
        shares *= np.clip((window[1] - along) / blur + 0.5, 0, 1) if index < len(windows) - 1 else 1
        rows, width = np.flatnonzero(shares), float(np.diff(np.clip(pieces, *window)).sum())
        reach = float(distances[rows].max(initial=-blur)) + (0 if footing.piles else blur / 2)
        edge = _edge_ahead(outline, origin + tangent * np.mean(window) * (len(windows) > 1), normal)
        free = alone or edge <= reach + blur
        # Beside a wall, a few cells round a corner may lie farther than the edge that its bars run to.
        reach = edge if free and not footing.piles and (abs(edge - reach) < blur or len(windows) > 1) else reach
        if min(reach, width) >= LEAST_OVERHANG:
            slices = (
                _slices(along, window, width) if alone and bearer.is_wall and not footing.piles else shares[rows, None]
            )
            yield Cut(
                bearer,
                origin,
                normal,
                window,
                pieces,
                side,
                reach,
                free,
                distances[rows],
                forces[:, rows],
                slices,
                blur,
            )


def _windows(
    footing: Footing, bearer: Bearer, tangent: Floats, along: Floats, pieces: Floats, blur: float
) -> list[tuple[float, float]]:
    """A lone bearer has the whole width, and one of several what lies beside it: a wall's, in stretches."""
    if len(footing.bearers) == 1 or footing.piles:
        return [(float(pieces.min()), float(pieces.max()))]
    low, high = bearer.extent(tangent)
    count = max(int((high - low) / (2 * WALL_SLICE)), 1) if bearer.is_wall else 1
    limits = np.linspace(min(low, along.min() - blur / 2), max(high, along.max() + blur / 2), count + 1)
    return list(pairwise(limits.tolist()))


def _edge_ahead(outline: Polygon, start: Floats, direction: Floats) -> float:
    ahead = section_through(outline, start, direction)
    return float(ahead[np.abs(np.clip(0, ahead[:, 0], ahead[:, 1])).argmin(), 1]) if len(ahead) else 0.0


def _slices(along: Floats, window: tuple[float, float], width: float) -> Floats:
    count = int((window[1] - window[0]) / WALL_SLICE)
    if count < 3:
        return np.ones((len(along), 1))
    stations = np.linspace(*window, count + 1)
    step = stations[1] - stations[0]
    return np.asarray(np.maximum(1 - np.abs(along[:, None] - stations[1:-1]) / step, 0) * width / step)


def _whole_cuts(bearing: Bearing, points: Floats, forces: Floats, blur: float) -> Iterator[Cut]:
    """Across a combined footing, at each column's faces and between the columns, as in a beam."""
    footing = bearing.footing
    centres = np.array([load.centre for load in footing.loads])
    places = np.concatenate([points, centres])
    every = np.concatenate([forces, -bearing.loads[..., DOWN]], axis=1)
    for axis in AXES:
        found: list[tuple[Bearer | None, Floats, Floats, float]] = []
        for bearer in footing.bearers:
            found += [(bearer, normal, *_face(bearer, normal)) for normal in (axis, -axis)]
        for first, second in pairwise(sorted(footing.bearers, key=lambda bearer: float(bearer.centre @ axis))):
            start, end = _face(first, axis)[0], _face(second, -axis)[0]
            if (end - start) @ axis > blur:
                found += [(None, axis, origin, 0.0) for origin in np.linspace(start, end, SPAN_CUTS + 2)[1:-1]]
        for owner, normal, origin, side in found:
            pieces = section_through(footing.plate.outline, origin - 1e-4 * normal, np.array([-normal[1], normal[0]]))
            distances = (places - origin) @ normal
            loaded = distances[len(points) :] > 0
            reach = float(distances[: len(points)].max()) + blur / 2
            if len(pieces) and reach > LEAST_OVERHANG + blur / 2:
                couples = -(bearing.loads[:, loaded, TIP_X:] @ normal).sum(axis=1)
                yield Cut(
                    owner, origin, normal, (float(pieces.min()), float(pieces.max())), pieces, side, reach,
                    not loaded.any(), distances, every, np.ones((len(places), 1)), blur, couples, whole=True,
                )  # fmt: skip
