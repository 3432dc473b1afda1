"""Array types and local axes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]

UP = np.array([0.0, 0.0, 1.0])
_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def unit(vectors: ArrayLike) -> Floats:
    """Each vector of the last axis, scaled to length 1."""
    array = np.asarray(vectors, dtype=float)
    return np.asarray(array / np.sqrt(np.add.reduce(array * array, axis=-1, keepdims=True)))


def crossed(first: Floats, second: Floats) -> Floats:
    """`np.cross` along the last axis, which on a few vectors takes ten times as long."""
    ahead = first.take(_NEXT, axis=-1) * second.take(_LAST, axis=-1)
    return np.asarray(ahead - first.take(_LAST, axis=-1) * second.take(_NEXT, axis=-1))


def extent(points: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest of each coordinate. NumPy reduces long rows many times faster than long columns."""
    rows = np.ascontiguousarray(points.reshape(-1, points.shape[-1]).T)
    return rows.min(axis=1), rows.max(axis=1)


@dataclass(frozen=True, eq=False)
class Frame:
    """Right-handed local axes. The rows of `axes` are x, y and z in world coordinates."""

    origin: Floats
    axes: Floats

    @classmethod
    def of(cls, origin: ArrayLike, x: ArrayLike, z: ArrayLike) -> Frame:
        """Axes with this x, and with z as near the given one as is square to it."""
        along = unit(x)
        side = unit(crossed(np.asarray(z, dtype=float), along))
        return cls(np.asarray(origin, dtype=float), np.array([along, side, crossed(along, side)]))

    def to_world(self, points: ArrayLike) -> Floats:
        return np.asarray(np.asarray(points, dtype=float) @ self.axes + self.origin)

    def to_local(self, points: ArrayLike) -> Floats:
        return np.asarray((np.asarray(points, dtype=float) - self.origin) @ self.axes.T)

    @property
    def matrix(self) -> Floats:
        """4×4, local to world."""
        matrix = np.eye(4)
        matrix[:3, :3], matrix[:3, 3] = self.axes.T, self.origin
        return matrix
