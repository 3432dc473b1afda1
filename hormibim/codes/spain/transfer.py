"""How a column's moment and a slab's free edges raise the punching stress: the β of the CEB's plastic distribution."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable

import numpy as np

from hormibim.codes.perimeters import Perimeter, column_sides
from hormibim.codes.protocol.punching import LoadedArea
from hormibim.codes.working import Verification
from hormibim.model.geometry import Floats

# An edge whose outward normal is this near a column's side, as a cosine, is free on that side.
FACING = 0.35
# Stands for no force, where an eccentricity is taken: 1 N.
LEAST_FORCE = 1.0
# A perimeter within so many metres of one line is a plain section of a narrow plate, and bending takes its moment.
STRAIGHT = 1e-3
# In effective depths: rings that reach farther would be in the next span.
LONGEST_REACH = 10


def net_force(area: LoadedArea, perimeter: Perimeter) -> Floats:
    return np.asarray(np.maximum(area.force - area.pressure * perimeter.enclosed, 0.0))


def reduced_length(area: LoadedArea, perimeter: Perimeter) -> float:
    """u1*: the legs that run to a free edge count for at most 1.5 d, or half the column's side."""
    lost = sum(legs * (side - min(1.5 * area.depth, side / 2)) for side, legs in _free_sides(area, perimeter))
    return max(perimeter.length - lost, perimeter.length / 2)


def face_length(area: LoadedArea, perimeter: Perimeter) -> float:
    """u0: the column's own perimeter, of which 3 d counts towards free edges."""
    free, whole = _free_sides(area, perimeter), area.column.convex_hull.length
    if not free:
        return whole
    sides = float(column_sides(area.column)[1].sum())
    if perimeter.position == "corner":
        return min(3 * area.depth, whole / 2)
    toward = free[0][0]
    return (sides - toward + min(3 * area.depth, 2 * toward)) * whole / (2 * sides)


def moment_factor(area: LoadedArea, perimeter: Perimeter, force: Floats) -> Floats:
    """β − 1 = k·e·u / W, for both ways together.

    An eccentricity from a free edge into the slab is left out: the reduced perimeter stands for it.
    """
    directions, sides = column_sides(area.column)
    squares = np.zeros(np.broadcast(force, area.moment_x, area.moment_y).shape)
    if not perimeter.length:
        return squares
    is_round = area.column.area < 0.8 * sides.prod() and len(area.column.exterior.coords) > 9
    for direction, side, other in zip(directions, sides, sides[::-1], strict=True):
        offset = (area.moment_x * direction[0] + area.moment_y * direction[1]) / np.maximum(force, LEAST_FORCE)
        if _is_free(area, perimeter, direction):
            offset = np.minimum(offset * np.sign(perimeter.inward @ direction), 0.0)
        k = 0.6 if is_round else np.interp(side / other, (0.5, 1, 2, 3), (0.45, 0.6, 0.7, 0.8))
        if (modulus := perimeter.plastic_modulus(direction)) > STRAIGHT * perimeter.length:
            squares = squares + (k * offset * perimeter.length / modulus) ** 2
    return np.sqrt(squares)


def reach_for(outside: Callable[[float], Verification], depth: float) -> float:
    """The least distance from the column to the last ring, in quarters of d, at which the slab outside it passes."""
    reaches = np.arange(1.25, LONGEST_REACH, 0.25) * depth
    first = bisect_left(reaches, True, key=lambda reach: bool(outside(float(reach)).ratio.max() <= 1))
    return float(reaches[min(first, len(reaches) - 1)])


def _free_sides(area: LoadedArea, perimeter: Perimeter) -> list[tuple[float, int]]:
    """The column's sides that run to a free edge, and how many legs of the perimeter run along each."""
    if perimeter.position == "inner" or area.footing:
        return []
    directions, sides = column_sides(area.column)
    if perimeter.position == "corner":
        return [(float(side), 1) for side in sides]
    return [(float(sides[np.abs(directions @ perimeter.inward).argmax()]), 2)]


def _is_free(area: LoadedArea, perimeter: Perimeter, direction: Floats) -> bool:
    if perimeter.position == "inner" or area.footing:
        return False
    return bool(abs(perimeter.inward @ direction) > FACING * np.hypot(*perimeter.inward))
