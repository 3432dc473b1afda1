"""A column stack as storeys, which are checked, and lifts, each of which has one set of bars."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from hormibim.design.job import Job
from hormibim.design.shop import Shop, shop_for
from hormibim.structure.parts import Joint, Member, Segment

DEEPEST_FLOOR = 1.6  # m; a longer joint is a wall alongside, which is not counted on as bracing
SHORTEST_STOREY = 0.15  # m; floors closer than this are one
SHORTEST_LIFT = 1.8  # m; a shorter one has no room for a lap, so its neighbour's bars run through it
CAPITAL = 0.8  # m; a larger section shorter than this keeps its neighbour's bars
LAP_ALLOWANCE = 2.2  # m of the stock length that a lap may take
SAME_SECTION = 0.003  # m
UNDERFOOT = 0.12  # m of concrete under a column, for bars to start in


@dataclass(frozen=True)
class Floor:
    """Joints that hold the column at one level, between their lowest and highest faces."""

    start: float
    end: float
    joints: tuple[Joint, ...]

    @property
    def at(self) -> float:
        return (self.start + self.end) / 2

    @property
    def has_beams(self) -> bool:
        return any(joint.other_kind == "beam" for joint in self.joints)


@dataclass(frozen=True, eq=False)
class Storey:
    foot: float
    head: float  # under the floor above
    top: float  # of that floor
    segment: Segment
    floor: Floor | None  # above
    sunk: float = 0.0  # by how much its bars start lower, under beams at the column's foot


@dataclass(frozen=True, eq=False)
class Lift:
    storeys: tuple[Storey, ...]
    shop: Shop

    @property
    def segment(self) -> Segment:
        return self.storeys[0].segment

    @property
    def foot(self) -> float:
        return self.storeys[0].foot - self.storeys[0].sunk

    @property
    def top(self) -> float:
        return self.storeys[-1].top


@dataclass(frozen=True, eq=False)
class Stack:
    member: Member
    floors: tuple[Floor, ...]
    lifts: tuple[Lift, ...]  # lowest first
    rooted: bool  # there is concrete under its foot
    cornered: tuple[bool, bool]

    @cached_property
    def storeys(self) -> tuple[Storey, ...]:
        return tuple(storey for lift in self.lifts for storey in lift.storeys)

    @property
    def head_is_built_in(self) -> bool:
        """Whether the last bars must be anchored in a floor. At a free head, or a frame's corner, they just end."""
        last = self.storeys[-1]
        return not self.cornered[1] and last.top - last.head > UNDERFOOT

    def above(self, lift: Lift) -> Lift | None:
        return next(
            (upper for lower, upper in pairwise(self.lifts) if lower is lift and upper.foot - lift.top < 0.01), None
        )

    def below(self, lift: Lift) -> Lift | None:
        return next((lower for lower in self.lifts if self.above(lower) is lift), None)

    def elements_of(self, storey: Storey) -> list[str]:
        """The designed elements that it checks: each has at least the storey nearest to it."""
        return self._elements[storey]

    @cached_property
    def _elements(self) -> dict[Storey, list[str]]:
        found: dict[Storey, dict[str, None]] = {storey: {} for storey in self.storeys}
        for segment in self.member.segments:
            if segment.designed:
                overlaps = [min(segment.end, storey.top) - max(segment.start, storey.foot) for storey in self.storeys]
                nearest = overlaps.index(max(overlaps))
                for index, (storey, overlap) in enumerate(zip(self.storeys, overlaps, strict=True)):
                    if overlap > CAPITAL / 2 or index == nearest:
                        found[storey][segment.element] = None
        return {storey: list(own) or [storey.segment.element] for storey, own in found.items()}


def same_section(first: Segment, second: Segment) -> bool:
    sizes = zip((*first.web, *first.bounds), (*second.web, *second.bounds), strict=True)
    return first.outline == second.outline and all(abs(one - other) < SAME_SECTION for one, other in sizes)


def read_stack(job: Job, member: Member, cornered: tuple[bool, bool] = (False, False)) -> Stack:
    floors = _floors(member)
    longest = job.settings.detailing.stock_m - min(LAP_ALLOWANCE, job.settings.detailing.stock_m / 2)
    groups: list[list[Storey]] = []
    for storey in _storeys(member, floors, longest):
        last = groups[-1] if groups else None
        brief = last and min(last[-1].top - last[0].foot, storey.top - storey.foot) < SHORTEST_LIFT
        alike = last and same_section(last[0].segment, storey.segment) and storey.foot - last[-1].top < 0.01
        if last and brief and alike and storey.top - last[0].foot <= longest:
            last.append(storey)
        else:
            groups.append([storey])
    lifts = tuple(
        Lift(
            tuple(group),
            shop_for(job, min((storey.segment.material for storey in group), key=lambda material: material.fck)),
        )
        for group in groups
    )
    foot = lifts[0].foot if lifts else 0.0
    under = member.point_at(foot + 1e-3) - member.frame.axes[0] * UNDERFOOT
    return Stack(member, floors, lifts, bool(job.structure.concrete.contains(under)) and not cornered[0], cornered)


def _floors(member: Member) -> tuple[Floor, ...]:
    clusters: list[list[Joint]] = []
    for joint in sorted(member.joints, key=lambda joint: joint.start):
        if not joint.holds or joint.end - joint.start > DEEPEST_FLOOR:
            continue
        if clusters and joint.start < max(other.end for other in clusters[-1]) + SHORTEST_STOREY:
            clusters[-1].append(joint)
        else:
            clusters.append([joint])
    return tuple(
        Floor(max(joints[0].start, 0.0), min(max(joint.end for joint in joints), member.length), tuple(joints))
        for joints in clusters
    )


def _storeys(member: Member, floors: tuple[Floor, ...], longest: float) -> list[Storey]:
    storeys, foot = [], 0.0
    for floor in (*floors, None):
        head, top = (floor.start, floor.end) if floor else (member.length, member.length)
        if head - foot >= SHORTEST_STOREY:
            parts = _parts(member, foot, head, longest - (top - head))
            storeys += [Storey(start, end, end, segment, None) for start, end, segment in parts[:-1]]
            storeys.append(Storey(parts[-1][0], head, top, parts[-1][2], floor))
        elif storeys:
            last = storeys.pop()
            storeys.append(replace(last, top=top))
        foot = top
    if not storeys:
        storeys.append(Storey(0.0, member.length, member.length, member.segment_at(member.length / 2), None))
    if floors and floors[0].has_beams and floors[0].end <= storeys[0].foot:
        storeys[0] = replace(storeys[0], sunk=storeys[0].foot)
    return [storey for storey in storeys if storey.segment.designed]


def _parts(member: Member, foot: float, head: float, longest: float) -> list[tuple[float, float, Segment]]:
    """Of one section each, and no longer than bars can be."""
    parts: list[tuple[float, float, Segment]] = []
    for segment in member.segments:
        start, end = max(segment.start, foot), min(segment.end, head)
        if end <= start:
            continue
        kept = _kept(parts[-1], (start, end, segment)) if parts else None
        parts[-1:] = [(parts[-1][0], end, kept)] if kept else [*parts[-1:], (start, end, segment)]
    return [
        (float(low), float(high), segment)
        for start, end, segment in parts
        for low, high in pairwise(np.linspace(start, end, math.ceil((end - start) / max(longest, 1.0)) + 1))
    ]


def _kept(lower: tuple[float, float, Segment], upper: tuple[float, float, Segment]) -> Segment | None:
    """The section that serves for both, if one does."""
    for (start, end, other), (_, _, segment) in sorted(
        ((lower, upper), (upper, lower)), key=lambda pair: pair[0][1] - pair[0][0]
    ):
        covers = same_section(other, segment) or (
            end - start < CAPITAL and other.profile.buffer(SAME_SECTION).contains(segment.profile)
        )
        if end - start < SHORTEST_STOREY or (covers and other.designed == segment.designed):
            return segment
    return None
