"""Each column and wall between one floor and the next, as a strut that leans when the floors drift."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array, csr_array

from hormibim.analysis.plates import Shell
from hormibim.analysis.rods import Rod
from hormibim.analysis.spacing import thinned
from hormibim.analysis.system import System
from hormibim.model.geometry import Floats, Ints
from hormibim.structure.parts import Body

# Joints nearer than this, one above the other, are one floor.
LOWEST_STOREY = 1.5
# A line of contact that rises more than this is no floor: it is a corner, or a stair.
LEVEL_LINE = 0.3
# A wall's nodes within this of its nearest to a floor move with that floor.
AT_FLOOR = 0.1


@dataclass(frozen=True, eq=False)
class Storeys:
    """What stands free above its last joint is not here: its designer takes it as a cantilever."""

    bodies: tuple[Body, ...]
    middles: Floats  # (storeys, 3)
    heights: Floats
    drift: csr_array  # (2·storeys, freedoms): its head's motion less its foot's, along world x and y
    compression: csr_array  # (storeys, freedoms): from the forces that hold each body's nodes


def storeys_of(system: System) -> Storeys:
    floors: defaultdict[str, list[float]] = defaultdict(list)
    for seat in system.layout.seats:
        for name in filter(None, (seat.first, seat.second)):
            heights = seat.on(name)[..., 2].ravel().tolist()
            if abs(heights[-1] - heights[0]) < LEVEL_LINE:
                floors[name].append((heights[0] + heights[-1]) / 2)

    bodies: list[Body] = []
    middles, rises = [np.empty((0, 3))], []
    entries: list[tuple[Floats, Ints, Ints]] = [(np.empty(0), np.empty(0, int), np.empty(0, int))]
    for name, model in system.layout.bodies.items():
        body = system.layout.structure.bodies[name]
        if body.kind not in ("column", "wall") or not isinstance(model, Rod | Shell):
            continue
        local = model.points if isinstance(model, Rod) else np.pad(model.mesh.points, ((0, 0), (0, 1)))
        points = body.frame.to_world(local)
        sizes = np.ones(len(points)) if isinstance(model, Rod) else model.mesh.node_areas
        levels = sorted(floors[name])
        for low, high in pairwise(thinned([*levels[:1], *levels[::-1]], LOWEST_STOREY)):
            foot, head = (_row(points[:, 2], level, sizes, isinstance(model, Rod)) for level in (low, high))
            bottom, top = foot @ points, head @ points
            if (rise := top[2] - bottom[2]) < LOWEST_STOREY / 2:
                continue
            above = np.clip((points[:, 2] - bottom[2]) / rise, 0, 1)
            weights = np.array([head - foot, head - foot, -above])[:, :, None] * body.frame.axes.T[:, None]
            row, node, freedom = np.nonzero(weights)
            entries.append(
                (weights[row, node, freedom], 3 * len(bodies) + row, system.first[name] + 6 * node + freedom)
            )
            bodies.append(body)
            middles.append((bottom + top)[None] / 2)
            rises.append(rise)
    values, rows, columns = (np.concatenate(each) for each in zip(*entries, strict=True))
    whole = coo_array((values, (rows, columns)), shape=(3 * len(bodies), len(system.ground.springs))).tocsr()
    vertical = np.arange(whole.shape[0]) % 3 == 2
    return Storeys(tuple(bodies), np.concatenate(middles), np.array(rises), whole[~vertical], whole[vertical])


def _row(heights: Floats, level: float, sizes: Floats, single: bool) -> Floats:
    """Weights that give the mean over the nodes at a level."""
    apart = np.abs(heights - level)
    weights = sizes * (apart <= apart.min() + (0 if single else AT_FLOOR))
    return np.asarray(weights / weights.sum())
