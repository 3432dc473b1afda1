"""Which bodies are alike, so that they are drawn once."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeVar

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from hormibim.drafting.space.bar_places import counts_of, middles_of
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Floats, Frame

T = TypeVar("T")

GRAIN = 0.005  # m; nobody sets out finer
DODGE = 0.07  # m; a spread bar is slid up to this much to clear another, and the sheets give its nominal spacing
OFF_ROUND = 0.137  # of a grain: round sizes must not fall on the boundary between two


def grouped(items: Iterable[T], key: Callable[[T], Hashable]) -> list[list[T]]:
    """In the order in which each kind first comes."""
    groups: dict[Hashable, list[T]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())


def coarse(values: ArrayLike) -> tuple[int, ...]:
    flat = np.asarray(values).ravel().tolist()  # they are so few that NumPy would be slower
    return tuple([math.floor(value / GRAIN + 0.5 + OFF_ROUND) for value in flat])


def outline_key(corners: ArrayLike) -> Hashable:
    """The same wherever the outline starts."""
    width, values = np.shape(corners)[-1], coarse(corners)
    return frozenset(values[first : first + width] for first in range(0, len(values), width))


def polygon_key(polygon: BaseGeometry) -> Hashable:
    return _polygon_key(shapely.to_wkb(polygon))


@lru_cache(maxsize=1024)
def _polygon_key(packed: bytes) -> Hashable:
    return outline_key(shapely.get_coordinates(shapely.simplify(shapely.from_wkb(packed), GRAIN / 5)))


@dataclass(frozen=True, eq=False)
class Likeness:
    """A body's shape, and which marks lie where in it, however the bars are split into sets."""

    key: Hashable
    places: Floats  # (bars, 4): the middle of each, and its mark
    slack: Floats

    @classmethod
    def of(cls, shape: Hashable, sets: Sequence[BarSet], frame: Frame) -> Likeness:
        counts = Counter[tuple[str, str]]()
        for bars in sets:
            counts[bars.mark, bars.role] += bars.count
        kinds = np.reshape([(int(bars.mark), DODGE if bars.spacing else GRAIN) for bars in sets], (-1, 2))
        marks, slack = kinds.repeat(counts_of(sets), axis=0).T
        places = np.column_stack([frame.to_local(middles_of(sets)), marks])
        return cls((shape, frozenset(counts.items())), places, slack)

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.places)

    def matches(self, other: Likeness) -> bool:
        if self.key != other.key:
            return False
        moved = np.linalg.norm(self.places - other.places, axis=1) > other.slack  # most come in the same order
        return not moved.any() or bool((self._tree.query(other.places[moved])[0] <= other.slack[moved]).all())


def alike(items: Iterable[T], likeness: Callable[[T], Likeness]) -> list[list[T]]:
    firsts: dict[Hashable, list[tuple[Likeness, list[T]]]] = defaultdict(list)
    groups: list[list[T]] = []
    for item in items:
        own = likeness(item)
        group = next((group for first, group in firsts[own.key] if first.matches(own)), None)
        if group is None:
            groups.append(group := [])
            firsts[own.key].append((own, group))
        group.append(item)
    return groups
