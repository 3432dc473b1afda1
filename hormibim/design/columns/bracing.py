"""Buckling lengths, from what holds a column at each floor and how stiffly."""

from __future__ import annotations

import math
from dataclasses import dataclass

from hormibim.design.columns.stack import SHORTEST_STOREY, Floor, Stack, Storey
from hormibim.design.job import Job
from hormibim.model.checks import Step
from hormibim.model.geometry import Floats
from hormibim.sections import Axis
from hormibim.structure.parts import Joint, Member, Plate

BRACING_COSINE = 0.3  # a beam more nearly square to a direction does not hold the column that way
SLAB_STRIP = 10  # thicknesses: the width of slab that restrains a column, beyond its own
SLAB_SPAN = 30  # thicknesses: the span taken for that strip


@dataclass(frozen=True)
class Bay:
    """The length between what holds a column against bending about one axis."""

    start: float
    end: float
    length: float  # buckling length
    sway: bool
    steps: tuple[Step, ...]


class Bracing:
    """The floors that hold a stack against bending about one axis. Each restrains the bays under and over it."""

    def __init__(self, job: Job, stack: Stack, axis: Axis) -> None:
        self._job, self._member, self._axis = job, stack.member, axis
        self._way = stack.member.frame.axes[2 if axis == "y" else 1]
        self._held = [floor for floor in stack.floors if any(_holds(job, joint, self._way) for joint in floor.joints)]
        contacts = (job.structure.contacts[index] for index in job.structure.contacts_of[stack.member.name])
        self._hinged = {name for contact in contacts if contact.hinged for name in (contact.first, contact.second)}
        self._known: dict[Floor, float] = {}

    def bay(self, storey: Storey) -> Bay:
        job, member, held = self._job, self._member, self._held
        middle = (storey.foot + storey.head) / 2
        below = next((floor for floor in held[::-1] if floor.at <= middle), None)
        above = next((floor for floor in held if floor.at > middle), None)
        start, end = below.end if below else 0.0, above.start if above else member.length
        length = (above.at if above else end) - (below.at if below else start)
        if factors := job.settings.detailing.buckling_factors:
            factor = factors[self._axis == "z"]
            return Bay(start, end, max(factor * length, 0.01), factor > 1, (Step("α", factor, ""),))
        if member.kind == "pile":
            return Bay(start, end, 0.01, False, ())
        sway = above is None or job.forces.members[member.name].sways
        ends = [self._restraint(floor) for floor in (below, above) if floor]
        psi = ([] if below else [_foot(job, member)]) + ends + ([] if above else [math.inf])
        if sway and min(psi) == math.inf:
            psi[0] = 10.0  # the analysis found it stable, so something restrains it: take it as barely so
        found = job.code.columns.buckling_factor(psi[0], psi[1], sway)
        return Bay(start, end, float(found) * length, sway, (Step("l", length, "m"), *found.steps()))

    def _restraint(self, floor: Floor) -> float:
        if floor not in self._known:
            self._known[floor] = self._psi(floor)
        return self._known[floor]

    def _psi(self, floor: Floor) -> float:
        """ψ: the stiffness of the columns that meet there, over that of the beams and slabs."""
        job, member, held, index = self._job, self._member, self._held, self._held.index(floor)
        at_foot = floor.start < SHORTEST_STOREY
        if at_foot and any(joint.other_kind in (None, "footing", "pile", "wall") for joint in floor.joints):
            return _foot(job, member)
        ends = [held[index - 1].at if index else 0.0, held[index + 1].at if index + 1 < len(held) else floor.at]
        columns = sum(
            _stiffness(member, (floor.at + end) / 2, self._axis) / abs(end - floor.at)
            for end in ends
            if abs(end - floor.at) > SHORTEST_STOREY + floor.end - floor.start
        )
        rigid = (joint for joint in floor.joints if joint.other not in self._hinged)
        beams = sum(_floor_stiffness(job, member, joint, self._way) for joint in rigid)
        return columns / beams if beams else math.inf


def _holds(job: Job, joint: Joint, way: Floats) -> bool:
    other = job.structure.bodies.get(joint.other or "")
    if isinstance(other, Member) and other.kind == "beam" and joint.start > SHORTEST_STOREY:
        return bool(abs(other.frame.axes[0] @ way) > BRACING_COSINE)
    return True


def _foot(job: Job, member: Member) -> float:
    pinned = any(support.body == member.name and not all(support.fixity[3:5]) for support in job.structure.supports)
    return math.inf if pinned else 0.0


def _stiffness(member: Member, x: float, axis: Axis) -> float:
    segment = member.segment_at(x)
    y0, z0, y1, z1 = segment.bounds if segment.outline == "circle" else segment.web
    depth = z1 - z0 if axis == "y" else y1 - y0
    area = segment.profile.area if segment.outline == "circle" else (y1 - y0) * (z1 - z0)
    return segment.material.modulus * area * depth**2 / (16 if segment.outline == "circle" else 12)


def _floor_stiffness(job: Job, column: Member, joint: Joint, way: Floats) -> float:
    """Σ EI/L of what one joint brings."""
    other = job.structure.bodies.get(joint.other or "")
    if other is None:
        return 0.0
    if isinstance(other, Plate):
        if other.kind != "slab" or other.material.substance != "concrete" or other.one_way is not None:
            return 0.0
        strip = math.sqrt(column.segment_at(joint.at).profile.area) + SLAB_STRIP * other.thickness
        return other.material.modulus * strip * other.thickness**2 / 12 / SLAB_SPAN
    x = float(other.frame.to_local(column.point_at(joint.at))[0])
    if other.kind != "beam" or other.segment_at(x).material.substance != "concrete":
        return 0.0
    supports = [support.at - x for support in other.joints if support.holds]
    spans = [min((away * side for away in supports if away * side > 1.0), default=math.inf) for side in (1, -1)]
    return float(_stiffness(other, x, "y") * (other.frame.axes[0] @ way) ** 2 * sum(1 / span for span in spans))
