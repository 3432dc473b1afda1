"""The real concrete round a member, as lines parallel to its axis find it: notches, steps and skew ends."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from hormibim.model.geometry import Bools, Floats, Ints, crossed
from hormibim.model.solids import OFF_EDGE, Solids
from hormibim.structure.parts import Member

MODELLING_GAP = 0.025  # m between two solids that are poured as one
SLIVER = 0.014  # m; the same, where the gap runs along the member
END_MARGIN = 0.03  # m at each end of a member, where no bar is
FACE_SLACK = 0.004  # m by which a modelled face may stray from the section's
AROUND = 1.5  # m beyond a member's ends that its bars may reach
_IN_AND_OUT = np.array([1, -1])
_CORNERS = np.indices((2, 2, 2)).reshape(3, -1).T


@dataclass(frozen=True, eq=False)
class Probes:
    """The intervals of x along which each of some lines is in concrete."""

    count: int
    line: Ints
    start: Floats
    end: Floats

    def covered(self, start: Floats | float, end: Floats | float) -> Bools:
        """Whether each line is in concrete all the way: (..., lines) for intervals of shape (...)."""
        low, high = np.broadcast_arrays(start, end)
        whole = (self.start <= low[..., None] + 1e-6) & (self.end >= high[..., None] - 1e-6)
        covered = np.zeros((*low.shape, self.count), bool)
        *where, interval = np.nonzero(whole)
        covered[(*where, self.line[interval])] = True
        return covered

    def reach(self, x: float) -> Floats:
        """(2, lines): how far back and on each line stays in the concrete that it is in at x."""
        reach = np.full((2, self.count), x)
        here = (self.start <= x) & (self.end >= x)
        reach[:, self.line[here]] = self.start[here], self.end[here]
        return reach

    def common(self, lines: Bools | None = None) -> list[tuple[float, float]]:
        """Where all of these lines are in concrete."""
        chosen = np.ones(self.count, bool) if lines is None else lines
        rows = chosen[self.line]
        places = np.concatenate([self.start[rows], self.end[rows]])
        order = np.argsort(places, kind="stable")
        depth = np.cumsum(_IN_AND_OUT.repeat(rows.sum())[order])
        return [(places[order[i]], places[order[i + 1]]) for i in np.flatnonzero(depth == max(chosen.sum(), 1))]


class Room:
    def __init__(self, concrete: Solids, member: Member) -> None:
        self.concrete, self._length = concrete, member.length
        self._known: dict[bytes, Probes] = {}
        meshes = list(concrete.near(*world_box(member, AROUND, MODELLING_GAP)).meshes.values())
        triangles = member.frame.to_local(np.concatenate(meshes)) if meshes else np.zeros((0, 3, 3))
        normals = crossed(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        low, high = local_box(member, AROUND, SLIVER + MODELLING_GAP)
        flat = triangles[..., 1:].swapaxes(0, 1)
        least, greatest = np.minimum(np.minimum(*flat[:2]), flat[2]), np.maximum(np.maximum(*flat[:2]), flat[2])
        facing = (np.abs(normals[:, 0]) > 1e-10) & ((least <= high[1:]) & (greatest >= low[1:])).all(axis=1)
        self._corners, self._normals = triangles[facing, 0], normals[facing]
        # Seen along x, a line is within a face if it is on the inner side of its three edges.
        flat = flat[:, facing]
        edges = flat[[1, 2, 0]] - flat
        self._inward = edges[..., ::-1] * [-1, 1] * np.sign(self._normals[:, :1])
        self._offsets = (flat * self._inward).sum(axis=2)

    def probes(self, points: Floats) -> Probes:
        """Along the lines through these points of y and z. A sliver between two solids counts as concrete."""
        flat = np.reshape(points, (-1, 2)).round(5)
        if (key := flat.tobytes()) not in self._known:
            self._known[key] = self._closed(flat)
        return self._known[key]

    def _closed(self, flat: Floats) -> Probes:
        plain = self._plain(flat)
        doubtful = np.flatnonzero(~plain.covered(END_MARGIN, self._length - END_MARGIN))
        if not len(doubtful):
            return plain
        beside = self._plain(
            (flat[doubtful] + SLIVER * np.array([(1, 0), (-1, 0), (0, 1), (0, -1)])[:, None]).reshape(-1, 2)
        )
        side, index = np.divmod(beside.line, len(doubtful))
        pair, start, end = _overlaps(side // 2 * len(doubtful) + index, beside.start, beside.end, 2)
        lines = np.r_[plain.line, doubtful[pair % len(doubtful)]]
        return Probes(len(flat), *_overlaps(lines, np.r_[plain.start, start] - 1e-6, np.r_[plain.end, end] + 1e-6, 1))

    def _plain(self, points: Floats) -> Probes:
        line, x, entering = self._crossings(points + OFF_EDGE[1:])
        x = x + np.where(entering, -MODELLING_GAP, MODELLING_GAP) / 2
        line, start, end = _swept(line, x, np.where(entering, 1, -1), 1)
        return Probes(len(points), line, start + MODELLING_GAP / 2, end - MODELLING_GAP / 2)

    def _crossings(self, points: Floats) -> tuple[Ints, Floats, Bools]:
        sides = self._inward @ points.T >= self._offsets[..., None]
        face, line = np.divmod(np.flatnonzero(sides[0] & sides[1] & sides[2]), len(points))
        corners, normals = self._corners.take(face, axis=0), self._normals.take(face, axis=0)
        rise = (points.take(line, axis=0) - corners[:, 1:]) * normals[:, 1:]
        return line, corners[:, 0] - (rise[:, 0] + rise[:, 1]) / normals[:, 0], normals[:, 0] < 0


def _overlaps(line: Ints, start: Floats, end: Floats, depth: int) -> tuple[Ints, Floats, Floats]:
    return _swept(np.concatenate([line, line]), np.concatenate([start, end]), _IN_AND_OUT.repeat(len(line)), depth)


def _swept(line: Ints, x: Floats, step: Ints, depth: int) -> tuple[Ints, Floats, Floats]:
    """The intervals of each line in which the steps so far add up to `depth` or more."""
    order = np.lexsort((x, line))
    line, x, step = line[order], x[order], step[order]
    total = step.cumsum()
    inside = np.zeros(len(line) + 1, bool)  # before each step, and after the last
    inside[1:-1] = (total - (total - step)[line.searchsorted(line)] >= depth)[:-1] & (line[1:] == line[:-1])
    enters = inside[1:] > inside[:-1]
    return line[enters], x[enters], x[inside[1:] < inside[:-1]]


def local_box(member: Member, beyond: float, beside: float) -> tuple[Floats, Floats]:
    y0, z0, y1, z1 = zip(*(segment.bounds for segment in member.segments), strict=True)
    low, high = (
        (-beyond, min(y0) - beside, min(z0) - beside),
        (member.length + beyond, max(y1) + beside, max(z1) + beside),
    )
    return np.array(low), np.array(high)


def world_box(member: Member, beyond: float, beside: float) -> tuple[Floats, Floats]:
    low, high = local_box(member, beyond, beside)
    corners = member.frame.to_world(np.where(_CORNERS, high, low))
    return corners.min(axis=0), corners.max(axis=0)


def interval_at(intervals: list[tuple[float, float]], start: float, end: float) -> tuple[float, float]:
    """The one that shares most with this stretch; the stretch itself where there is none."""
    return max(intervals, key=lambda one: min(one[1], end) - max(one[0], start), default=(start, end))
