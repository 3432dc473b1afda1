"""The few loads, out of every combination and pattern, that can govern a storey of a column."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product

import numpy as np

from hormibim.analysis.forces import MY, MZ, VY, VZ, N, T
from hormibim.design.columns.bracing import Bay, Bracing
from hormibim.design.columns.stack import Stack, Storey
from hormibim.design.job import Job
from hormibim.model.geometry import Bools, Floats, Ints

# An interaction surface is convex, so only loads that stick out in some direction can govern. These are its normals,
# as the weight of N against moments divided by the section's depth, and as angles between My and Mz.
AXIAL_WEIGHTS = (-0.45, -0.2, 0.0, 0.2, 0.45, 50.0)
ANGLES = np.radians([0, 22.5, 45, 67.5, 90])
OFF_FACE = 1e-4  # m; keeps a section on the storey's side of a jump in the forces
BETWEEN_ENDS = 1.02  # a moment this much over both ends' shows a load on the way


@dataclass(frozen=True, eq=False)
class Loads:
    """Forces that act together, by load point. What each axis has is (2, points): about y, then z."""

    bays: tuple[Bay, Bay]
    n: Floats
    sustained: Floats  # the permanent share of n
    first: Floats  # end moments of the bay
    second: Floats
    permanent: Floats  # the greatest permanent moment
    at_foot: Floats  # at the storey's own ends
    at_head: Floats
    combination: Ints
    stretched: bool  # some load puts bars in tension
    shear: Floats  # (2,): the greatest Vy and Vz
    shear_combination: Ints
    least_axial: float
    torque: float


def read_loads(job: Job, stack: Stack, storey: Storey, bracing: tuple[Bracing, Bracing]) -> Loads:
    """`bracing` is about y and about z."""
    forces, envelope = job.forces.members[stack.member.name], job.forces.envelopes["ultimate"]
    bays = bracing[0].bay(storey), bracing[1].bay(storey)
    y0, z0, y1, z1 = storey.segment.bounds
    depths = np.array([z1 - z0, y1 - y0])
    own = _between(forces.stations, forces.values, storey.foot, storey.head)
    weights, combination = _weights(envelope.factors, envelope.optional, own, depths)
    dead = weights * np.array([case.kind == "dead" for case in job.forces.parts])
    ends, permanent = [], []
    for bay, column in zip(bays, (MY, MZ), strict=True):
        along = _between(forces.stations, forces.values[..., column], bay.start, bay.end)
        ends.append(_end_moments(weights @ along))
        permanent.append(np.abs(dead @ along).max(axis=1))
    first, second = np.array(ends).swapaxes(0, 1)
    axial, at_ends = weights @ own[..., N], np.einsum("lp,pem->eml", weights, own[:, [0, -1]][..., [MY, MZ]])
    n = np.r_[axial.max(axis=1), axial.min(axis=1)]
    kept = _outermost(n, np.tile(first, 2), np.tile(second, 2), np.tile(at_ends, 2), depths)
    point, n = kept % len(weights), n[kept]
    sustained = np.clip((dead @ own[:, 0, N])[point] / np.maximum(n, 1.0), 0, 1)
    shears = np.abs(np.einsum("lp,psm->mls", weights, own[..., [VY, VZ, T]])).max(axis=2)
    greatest = np.maximum(np.abs(first), np.abs(second))
    stretched = bool((6 * (greatest / depths[:, None]).sum(axis=0) > axial.min(axis=1)).any())
    return Loads(
        bays, n, sustained, first[:, point], second[:, point], np.array(permanent)[:, point],
        at_ends[0][:, point], at_ends[1][:, point], combination[point], stretched,
        shears[:2].max(axis=1), combination[shears[:2].argmax(axis=1)], float(axial.min()), float(shears[2].max()),
    )  # fmt: skip


def _between(stations: Floats, values: Floats, start: float, end: float) -> Floats:
    """(parts, stations, ...) at both ends and at the stations between them."""
    index = np.interp(
        [start + OFF_FACE, end - OFF_FACE], stations + np.arange(len(stations)) * 1e-9, np.arange(len(stations))
    )
    low = np.minimum(index.astype(int), len(stations) - 2)
    share = (index - low).reshape(2, *[1] * (values.ndim - 2))
    ends = values[:, low] * (1 - share) + values[:, low + 1] * share
    return np.concatenate([ends[:, :1], values[:, low[0] + 1 : low[1] + 1], ends[:, 1:]], axis=1)


def _weights(factors: Floats, optional: Bools, own: Floats, depths: Floats) -> tuple[Floats, Ints]:
    """(loads, parts): each combination, with the patterns that most bend the foot, the head or the middle."""
    moments = own[:, [0, -1]][..., [MY, MZ]] / depths
    places = np.stack([moments[:, 0], moments[:, 1], moments.mean(axis=1)])
    senses = np.array(list(product((-1, 0, 1), repeat=2)))
    bending = (places @ senses.T).transpose(0, 2, 1).reshape(-1, len(own))
    harm = np.concatenate([bending + weight * own[:, 0, N] for weight in (-0.3, 0.0, 0.3)])
    patterns = np.array(list({row.tobytes(): row for row in (harm > 0) | ~optional}.values()))
    weights = (factors[:, None] * patterns).reshape(-1, len(own))
    return weights, np.repeat(np.arange(len(factors)), len(patterns))


def _end_moments(moments: Floats) -> Floats:
    """Of each load, (loads, stations); with a load between the ends, its greatest moment at both."""
    ends, greatest = moments[:, [0, -1]].T, moments[np.arange(len(moments)), np.abs(moments).argmax(axis=1)]
    return np.where(np.abs(greatest) > BETWEEN_ENDS * np.abs(ends).max(axis=0), greatest, ends)


def _outermost(n: Floats, first: Floats, second: Floats, at_ends: Floats, depths: Floats) -> Ints:
    greatest = np.maximum(np.abs(first), np.abs(second))
    equivalent = np.maximum(0.2 * greatest + 0.4 * np.abs(first + second), 0.4 * greatest)
    moments = np.stack([greatest, equivalent, np.abs(at_ends[1])]) / depths[:, None]
    bending = np.einsum("am,kml->kal", np.column_stack([np.cos(ANGLES), np.sin(ANGLES)]), moments)
    return np.unique((bending[:, :, None] + np.array(AXIAL_WEIGHTS)[:, None] * n).argmax(axis=-1))
