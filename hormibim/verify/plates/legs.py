"""The straight stretches of a plate's bars that run along one of its ways, and the laps between them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from scipy.spatial import cKDTree

from hormibim.design.plates.strip import Strip
from hormibim.model.bars import BarSet, Shape
from hormibim.model.geometry import Floats

PARALLEL = math.cos(math.radians(3))
SHORTEST_LEG = 0.08  # m
CLOSED = math.radians(400)  # a bar that turns by more is a hoop, anchored all round
LEAST_TURN = math.radians(80)  # of a bend that works as a hook
LAPPED_WITHIN = 5  # diameters between axes: bars more than four clear of each other are anchored, not lapped
BENDING_ROLES = (
    "top", "bottom", "top-extra", "bottom-extra", "edge", "trimmer", "vertical", "horizontal", "starter", "diagonal",
    "tie",
)  # fmt: skip
MESH_ROLES = ("top", "bottom", "vertical", "horizontal", "starter")
UPRIGHT_ROLES = ("vertical", "starter")  # they lap with those of the wall below

# Columns of a table of legs. BEFORE and AFTER are the lengths of bar beyond a leg's ends. The LAP at each end is its
# overlap with the bar that takes over there, or 0; and the thinner of those two bars is the one that is LAPPED.
WAY, LANE, Z, DIAMETER, SPACING, IN_MESH, START, END = range(8)
BEFORE, AFTER, START_HOOKED, END_HOOKED, START_LAP, END_LAP, LAPPED = range(8, 15)


def legs_of(strip: Strip, sets: Iterable[BarSet]) -> Floats:
    """(legs, 15)."""
    alike: dict[tuple[Shape, float, bool, int], list[Floats]] = defaultdict(list)
    rows: dict[tuple[str, str], int] = {}
    for bars in (one for one in sets if one.role in BENDING_ROLES):
        row = rows.setdefault(("", "") if bars.role in UPRIGHT_ROLES else (bars.body, bars.role), len(rows))
        alike[bars.shape, bars.spacing or 0.0, bars.role in MESH_ROLES, row].append(bars.placements)
    ends, facts = [np.zeros((0, 2, 3))], [np.zeros((0, 7))]
    counts, kinds = [0], [0]
    for (shape, spacing, in_mesh, row), group in alike.items():
        corners, table = _straight_legs(shape)
        turned = np.concatenate(group)
        ends.append((corners @ turned[:, :3, :3].transpose(0, 2, 1) + turned[:, None, :3, 3]).reshape(-1, 2, 3))
        facts.append(np.array([(shape.diameter, spacing, in_mesh, *leg) for leg in table] * len(turned)).reshape(-1, 7))
        counts.append(len(facts[-1]))
        kinds.append(row)
    first, last = strip.plate.frame.to_local(np.concatenate(ends)).transpose(1, 0, 2)
    run, middle, known = last - first, (first + last) / 2, np.concatenate(facts)
    every, way = np.arange(len(run)), np.abs(run[:, :2]).argmax(axis=1)
    along = run[every, way]
    kept = (np.abs(along) > PARALLEL * np.linalg.norm(run, axis=1)) & (np.abs(middle[:, 2]) < strip.plate.thickness / 2)
    span = np.sort([first[every, way], last[every, way]], axis=0)
    beyond = np.where(along[:, None] > 0, known[:, 3:], known[:, [4, 3, 6, 5]])
    legs = np.column_stack([way, middle[every, 1 - way], middle[:, 2], known[:, :3], *span, beyond])[kept]
    return np.column_stack([legs, _laps(legs, np.repeat(kinds, counts)[kept].astype(float))])


def _laps(legs: Floats, kinds: Floats) -> Floats:
    """(legs, 3). Two bars of one kind lap where they lie side by side, and each ends straight within the other."""
    laps = np.zeros((len(legs), 3))
    if len(legs) < 2:
        return laps
    places = np.column_stack([2 * kinds + legs[:, WAY], legs[:, [LANE, Z]]])
    pairs = cKDTree(places).query_pairs(LAPPED_WITHIN * legs[:, DIAMETER].max(), output_type="ndarray")
    first, second = np.where(legs[pairs[:, 0], START] < legs[pairs[:, 1], START], pairs.T, pairs.T[::-1])
    one, other = legs[first], legs[second]
    overlap, thinner = one[:, END] - other[:, START], np.minimum(one[:, DIAMETER], other[:, DIAMETER])
    lapped = (overlap > 0) & (one[:, AFTER] + other[:, BEFORE] == 0)
    lapped &= np.minimum(other[:, START] - one[:, START], other[:, END] - one[:, END]) > SHORTEST_LEG
    lapped &= np.linalg.norm(places[first] - places[second], axis=1) <= LAPPED_WITHIN * thinner
    np.maximum.at(laps[:, 0], second[lapped], overlap[lapped])
    np.maximum.at(laps[:, 1], first[lapped], overlap[lapped])
    laps[first[lapped], 2] = thinner[lapped]
    return laps


def _straight_legs(shape: Shape) -> tuple[Floats, list[tuple[float, float, bool, bool]]]:
    """Their ends, two by two; and of each the length of bar beyond each end, and whether it hooks there."""
    corners = shape.corners.tolist()
    lengths = [math.dist(*pair) for pair in pairwise(corners)]
    hooks, cuts, turned = [False], [0.0], 0.0
    for index, radius in enumerate(shape.radii.tolist()):
        before, after, across = lengths[index], lengths[index + 1], math.dist(corners[index], corners[index + 2])
        turn = math.acos(max(min((across**2 - before**2 - after**2) / (2 * before * after), 1.0), -1.0))
        hooks.append(turn > LEAST_TURN)
        turned += turn
        cuts.append(radius * (2 * math.tan(turn / 2) - turn))
    hooks.append(False)
    long = [index for index, length in enumerate(lengths) if length >= SHORTEST_LEG]
    table = [
        (sum(lengths[:i]) - sum(cuts[: i + 1]), sum(lengths[i + 1 :]) - sum(cuts[i + 1 :]), hooks[i], hooks[i + 1])
        for i in long
    ]
    if turned > CLOSED:
        long = [index for index in long if 1 < index < len(lengths) - 1]
        table = [(math.inf, math.inf, True, True)] * len(long)
    return np.reshape([corners[i : i + 2] for i in long], (-1, 3)), table
