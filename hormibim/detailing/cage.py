"""A cage is drawn in its member's axes, with no host, and then set into the world."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from hormibim.model.bars import BarSet, Role, Shape
from hormibim.model.geometry import Floats
from hormibim.structure.parts import Member

# The four ways round that a flat shape in the y–z plane can be put, none of them a mirror.
FLIPS = np.array([np.diag(signs) for signs in ((1.0, 1, 1), (-1, -1, 1), (-1, 1, -1), (1, -1, -1))])
_UNMOVED = np.eye(4)[None]


def loose(
    role: Role, shape: Shape, origins: ArrayLike, turns: Floats | None = None, spacing: float | None = None
) -> BarSet:
    places = np.reshape(origins, (-1, 3))
    placements = _UNMOVED.repeat(len(places), axis=0)
    placements[:, :3, 3] = places
    if turns is not None:
        placements[:, :3, :3] = turns
    return BarSet("", "", role, shape, placements, spacing)


def moved(bars: BarSet, along: float) -> BarSet:
    placements = bars.placements.copy()
    placements[:, 0, 3] += along
    return replace(bars, placements=placements)


def turn_about_x(direction: ArrayLike) -> Floats:
    """Takes z to this direction of the y–z plane."""
    y, z = np.asarray(direction, dtype=float) / np.linalg.norm(np.asarray(direction, dtype=float))
    return np.array([[1.0, 0, 0], [0, z, y], [0, -y, z]])


def gathered(sets: Iterable[BarSet]) -> list[BarSet]:
    """Like bars that stand at one x, as one set."""
    groups: dict[tuple[object, ...], list[BarSet]] = {}
    for bars in sets:
        shape = bars.shape
        key = bars.role, shape.diameter, (shape.corners.round(4) + 0.0).tobytes(), round(bars.placements[0, 0, 3], 3)
        groups.setdefault(key, []).append(bars)
    return [replace(like[0], placements=np.concatenate([bars.placements for bars in like])) for like in groups.values()]


def set_into(member: Member, cage: Sequence[BarSet], host: str | None = None) -> list[BarSet]:
    """Each bar belongs to the designed element where its middle is, unless a `host` is given."""
    designed = [segment for segment in member.segments if segment.designed]
    starts, ends = np.array([(segment.start, segment.end) for segment in designed]).T
    middles = np.concatenate([np.zeros(0), *map(_middles, cage)])[:, None]
    nearest = np.maximum(starts - middles, middles - ends).argmin(axis=1).tolist()
    every = (host or designed[index].element for index in nearest)
    sets, matrix = [], member.frame.matrix
    for bars in cage:
        world, hosts = matrix @ bars.placements, list(islice(every, bars.count))
        owners = [host] if host else dict.fromkeys(hosts)
        for guid in owners:
            mine = world if len(owners) == 1 else world[[own == guid for own in hosts]]
            sets.append(BarSet(guid, member.name, bars.role, bars.shape, mine, bars.spacing, bars.mark))
    return sets


@lru_cache(maxsize=1024)
def _middles(bars: BarSet) -> Floats:
    """Of each bar, along x. One cage is set into many like members."""
    x = bars.shape.corners @ bars.placements[:, 0, :3].T + bars.placements[:, 0, 3]
    return np.asarray((x.min(axis=0) + x.max(axis=0)) / 2)


def shared_out(member: Member, sets: list[BarSet]) -> list[BarSet]:
    """An element that is left with no bar, as one inside a joint is, takes the nearest from an element with many."""
    sets = list(sets)
    for segment in member.segments:
        if not segment.designed or any(bars.host == segment.element for bars in sets):
            continue
        hosts = [bars.host for bars in sets]
        spare = [index for index, bars in enumerate(sets) if hosts.count(bars.host) > 1 and bars.role != "starter"]
        middle = (segment.start + segment.end) / 2

        def away(index: int, middle: float = middle) -> float:
            x = member.frame.to_local(sets[index].placed(sets[index].shape.corners))[..., 0]
            return float(max(x.min() - middle, middle - x.max(), 0) + np.ptp(x) / 1000)

        if spare:
            index = min(spare, key=away)
            sets[index] = replace(sets[index], host=segment.element)
    return sets
