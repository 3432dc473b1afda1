"""Contacts and supports as stiff springs between points that each body reaches by a rigid arm.

A rigid motion opens no gap in any of them, so they pass forces in exact equilibrium, and a loop of them is harmless.
What a hinge frees keeps a very soft spring, so that a mechanism moves far and is seen, instead of being singular.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.sparse import bsr_array, coo_array, csr_array

from hormibim.analysis.bodies import Motion
from hormibim.analysis.discretise import Layout, Model, footprint
from hormibim.analysis.plates import Shell
from hormibim.analysis.rigid import carry, without_noise
from hormibim.analysis.rods import Rod
from hormibim.analysis.seats import Seat
from hormibim.model.geometry import Bools, Floats, Ints, unit

# N/m and N·m/rad: ten thousand times a usual column's or beam's own, and far from the limits of the arithmetic.
POINT_TIE = np.array([1e13] * 3 + [1e12] * 3)
# For each metre of a line: the stiffness of a few centimetres of concrete.
LINE_TIE = np.array([3e11] * 3 + [1e10] * 3)
# What a freed movement keeps, as a share of the body's EI in N·m², and at least.
FREED = np.array([1e-7] * 3 + [1e-5] * 3)
SOFTEST = 1.0
# Where a footprint has no extent, as in a wall's thickness, the plate's own rotations count with this arm.
ROTATION_ARM = 0.02

_QUARTERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / np.sqrt(3)


@dataclass(frozen=True, eq=False)
class Ties:
    seats: Ints  # the index of each tie's seat
    points: Floats  # (ties, 3)
    gaps: csr_array  # (6·ties, freedoms): the motion of the first body less the second's, in the world
    stiff: Floats  # (ties, 6)
    soft: Floats  # (ties, 6)
    freed: Floats  # (ties, 6, 6): projects a gap onto the movements that are free
    on_line: Bools

    def springs(self, locked: Bools) -> csr_array:
        """(6·ties, 6·ties). A locked tie frees nothing."""
        freed = without_noise(self.freed) * ~locked[:, None, None]
        held = without_noise(np.eye(6) - freed)
        blocks = self.stiff[:, :, None] * held + self.soft[:, :, None] * freed
        count = len(blocks)
        places = np.arange(count + 1, dtype=np.int32)
        matrix = csr_array(bsr_array((blocks, places[:-1], places), shape=(6 * count,) * 2))
        matrix.eliminate_zeros()
        return matrix


def ties_of(layout: Layout, first_freedom: Mapping[str, int], freedoms: int) -> Ties:
    asked: defaultdict[str, list[tuple[Ints, float, Floats, Floats]]] = defaultdict(list)
    entries: list[tuple[Floats, Ints, Ints]] = [(np.empty(0), np.empty(0, int), np.empty(0, int))]
    spread: defaultdict[str, list[tuple[int, float, Floats, Floats]]] = defaultdict(list)
    places: list[Floats] = [np.empty((0, 3))]
    stiff: list[Floats] = [np.empty((0, 6))]
    soft, freed, counts = [], [], []
    count = 0
    for seat in layout.seats:
        points, springs = _points_and_springs(seat, layout)
        rows = count + np.arange(len(points))
        for name, sign in ((seat.first, 1.0), (seat.second, -1.0)):
            if name is None:
                continue
            body, other = layout.bodies[name], layout.bodies.get(seat.other(name) or "")
            if isinstance(body, Shell) and isinstance(other, Rod) and not seat.is_line:
                samples = seat.on(name) + _QUARTERS @ footprint(other.axis, seat.on(name), body.plate)
                spread[name].append((count, sign, samples, points[0]))
            else:
                asked[name].append((rows, sign, points if seat.is_line else seat.on(name)[None], points))
        count += len(points)
        counts.append(len(points))
        places.append(points)
        stiff.append(springs)
        soft.append(np.maximum(FREED * _rigidity(layout.bodies[seat.first]) / len(points), SOFTEST))
        freed.append(_freed(seat, layout, len(points)))

    for name, requests in asked.items():
        rows, anchors, points = (np.concatenate([each[column] for each in requests]) for column in (0, 2, 3))
        signs = np.concatenate([np.full(len(each[0]), each[1]) for each in requests])
        entries.append(_entries(layout.bodies[name].motion(anchors, points), rows, signs, first_freedom[name]))
    for name, prints in spread.items():
        rows, signs, samples, points = (np.array(column) for column in zip(*prints, strict=True))
        entries.append(_entries(_mean_motion(layout.bodies[name], samples, points), rows, signs, first_freedom[name]))
    values, rows, columns = (np.concatenate(column) for column in zip(*entries, strict=True))
    return Ties(
        np.repeat([seat.index for seat in layout.seats], counts).astype(int),
        np.concatenate(places),
        coo_array((values, (rows.astype(np.int32), columns.astype(np.int32))), shape=(6 * count, freedoms)).tocsr(),
        np.concatenate(stiff),
        np.repeat(np.reshape(soft, (-1, 6)), counts, axis=0),
        np.repeat(np.reshape(freed, (-1, 6, 6)), counts, axis=0),
        np.repeat([seat.is_line for seat in layout.seats], counts).astype(bool),
    )


def _points_and_springs(seat: Seat, layout: Layout) -> tuple[Floats, Floats]:
    if not seat.is_line:
        return seat.on_first[None], POINT_TIE[None]
    start, end = seat.on_first
    stops = layout.stops[seat.index]
    lengths = np.diff([0, *(stops[:-1] + stops[1:]) / 2, 1]) * np.linalg.norm(end - start)
    springs = np.outer(lengths, LINE_TIE if seat.second else POINT_TIE)
    return start + stops[:, None] * (end - start), springs


def _rigidity(body: Model) -> float:
    if isinstance(body, Rod):
        return float(body.rigidities[:, 2:4].min())
    return body.plate.material.modulus * body.plate.thickness**3 / 12


def _freed(seat: Seat, layout: Layout, points: int) -> Floats:
    if seat.second is None:
        support = layout.structure.supports[seat.index - len(layout.structure.contacts)]
        return np.diag(1.0 - np.array(support.fixity))
    freed = np.zeros((6, 6))
    rods = [body for name in (seat.first, seat.second) if isinstance(body := layout.bodies[name], Rod)]
    if seat.is_line:
        direction = unit(seat.on_first[1] - seat.on_first[0])
        along = np.outer(direction, direction)
        # Tied in displacement alone, a member bends with the plate and its moment has no steps.
        freed[3:, 3:] = along * seat.hinged + (np.eye(3) - along) * (bool(rods) and points > 1)
    elif seat.hinged:
        # A member on hinges does not spin about its own axis.
        direction = rods[0].axis.member.frame.axes[0] if rods else np.zeros(3)
        freed[3:, 3:] = np.eye(3) - np.outer(direction, direction)
    return freed


def _mean_motion(body: Model, samples: Floats, points: Floats) -> Motion:
    """The rigid motion that best fits a plate's at the samples, (n, 4, 3): it spreads a force over a footprint."""
    flat = samples.reshape(-1, 3)
    at_samples = body.motion(flat, flat)
    rigid = carry(samples - points[:, None])
    weighted = rigid.transpose(0, 1, 3, 2) * np.array([1.0] * 3 + [ROTATION_ARM**2] * 3)
    fit = np.linalg.solve((weighted @ rigid).sum(axis=1, keepdims=True), weighted)
    blocks = fit.reshape(-1, 1, 6, 6) @ at_samples.blocks
    return Motion(at_samples.nodes.reshape(len(points), -1), blocks.reshape(len(points), -1, 6, 6))


def _entries(motion: Motion, ties: Ints, signs: Floats, first_freedom: int) -> tuple[Floats, Ints, Ints]:
    blocks = without_noise(motion.blocks)
    tie, node, row, column = np.nonzero(blocks)
    values = blocks[tie, node, row, column] * signs[tie]
    return values, 6 * ties[tie] + row, first_freedom + 6 * motion.nodes[tie, node] + column
