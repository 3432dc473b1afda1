"""Finds frame corners: two members that both end at one joint, in one upright plane, at an angle."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from hormibim.model.geometry import Floats, Frame, unit
from hormibim.model.materials import Material
from hormibim.structure.parts import Member, Segment, Structure

OUTER, INNER = 1, -1  # the sides of an arm

SLIGHTEST, SHARPEST = math.radians(3), math.radians(135)  # turns that make a corner
SQUARE = math.sin(math.radians(2))  # how far from its plane an arm's axis or side may point
SHARED_WIDTH = 0.7  # of the narrower arm, that must lie within the other
OVERRUN = 0.15  # m that an arm may run on past the corner's outside, or stop short of its inside
SECTION_INSET = 1.6  # m from its end, where an arm's section is read, clear of the joint's own shape
BLUNT = math.cos(math.radians(60))
FARTHEST_TIP = 2.0  # depths
LEVEL = 0.05  # of a unit axis: less rise is level


@dataclass(frozen=True, eq=False)
class Arm:
    """In the corner's x and z. `t` runs along it from the origin, and `s` from its axis towards the outside."""

    member: Member
    end: Literal["start", "end"]
    segment: Segment
    along: Floats
    outward: Floats
    outside: Floats  # the same direction, in the member's y and z
    height: float
    sides: tuple[float, float]  # in the corner's y
    origin: float  # the corner's, in the member's x
    face: float = 0.0  # the t of the section through the re-entrant edge

    @property
    def width(self) -> float:
        return self.sides[1] - self.sides[0]

    @property
    def length(self) -> float:
        """The t of its far end."""
        return self.member.length - self.origin if self.end == "start" else self.origin

    def station(self, t: float) -> float:
        return self.origin + (t if self.end == "start" else -t)

    def offset(self, side: int, inset: float = 0.0) -> float:
        """The s of a line this far inside a face."""
        return side * (self.height / 2 - inset)

    def point(self, t: float, s: float) -> Floats:
        return np.asarray(t * self.along + s * self.outward)

    def crossings(self, line: Floats, t: float) -> list[tuple[float, float]]:
        """Where a line of x and z passes the section at t, within the arm: its s, and the length of line before."""
        ts, ss = line @ self.along - t, line @ self.outward
        lengths = np.r_[0.0, np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))]
        found = []
        for index in np.flatnonzero((ts[:-1] < 0) != (ts[1:] < 0)):
            share = ts[index] / (ts[index] - ts[index + 1])
            s, before = (float(each[index] + share * (each[index + 1] - each[index])) for each in (ss, lengths))
            found += [(s, before)] if abs(s) < self.height / 2 else []
        return found


@dataclass(frozen=True, eq=False)
class Corner:
    """The frame's origin is where the axes meet, its y is square to the plane, and its z points to the outside."""

    frame: Frame
    arms: tuple[Arm, Arm]  # a column first

    @property
    def angle(self) -> float:
        """By which the axis turns."""
        return math.pi - math.acos(float(np.clip(self.arms[0].along @ self.arms[1].along, -1, 1)))

    @cached_property
    def material(self) -> Material:
        """The weaker concrete, with the thicker cover."""
        both = [arm.segment.material for arm in self.arms]
        return replace(min(both, key=lambda one: one.fck), cover=max(one.cover for one in both))

    @property
    def sides(self) -> tuple[float, float]:
        return max(arm.sides[0] for arm in self.arms), min(arm.sides[1] for arm in self.arms)

    @property
    def is_knee(self) -> bool:
        return self.arms[0].member.kind != self.arms[1].member.kind

    def other(self, arm: Arm) -> Arm:
        return self.arms[arm is self.arms[0]]

    def meeting(self, arm: Arm, s: float, other_s: float) -> Floats:
        """Of a line along this arm and one along the other."""
        return np.asarray(np.linalg.solve([arm.outward, self.other(arm).outward], [s, other_s]))

    def to_world(self, points: Floats, y: float = 0.0) -> Floats:
        return self.frame.to_world(np.insert(points, 1, y, axis=-1))


def find_corners(structure: Structure) -> tuple[Corner, ...]:
    """Ridges and kinks; and knees with no other concrete at the joint, which would make it a floor's joint."""
    found: dict[frozenset[tuple[str, str]], Corner] = {}
    tips = {member: (member.point_at(0.0), member.point_at(member.length)) for member in structure.members}
    for contact in structure.contacts:
        first, second = structure.bodies[contact.first], structure.bodies[contact.second]
        if contact.hinged or not (isinstance(first, Member) and isinstance(second, Member)):
            continue
        apart = min(math.dist(one.tolist(), other.tolist()) for one in tips[first] for other in tips[second])
        if abs(first.frame.axes[0] @ second.frame.axes[0]) < BLUNT and apart > _reach(first) + _reach(second):
            continue
        corner = _corner(structure, *sorted((first, second), key=lambda member: member.kind != "column"))
        if corner and not any(_shares_the_joint(structure, corner)):
            found[frozenset((arm.member.name, arm.end) for arm in corner.arms)] = corner
    ends = [end for key in found for end in key]
    return tuple(corner for key, corner in found.items() if all(ends.count(end) == 1 for end in key))


def _reach(member: Member) -> float:
    """More than its end can lie from where the axes meet, in a corner that is not blunt."""
    return (
        FARTHEST_TIP
        * max(max(segment.web[2] - segment.web[0], segment.web[3] - segment.web[1]) for segment in member.segments)
        + OVERRUN
    )


def cornered_ends(corners: Sequence[Corner], member: Member) -> tuple[bool, bool]:
    """Whether its start and its end are arms of a corner."""
    ends = {arm.end for corner in corners for arm in corner.arms if arm.member.name == member.name}
    return "start" in ends, "end" in ends


def _corner(structure: Structure, first: Member, second: Member) -> Corner | None:
    members = (first, second)
    normal = np.cross(first.frame.axes[0], second.frame.axes[0])
    sine = float(np.linalg.norm(normal))
    if {first.kind, second.kind} - {"beam", "column"} or sine < math.sin(SLIGHTEST) or abs(normal[2]) > SQUARE * sine:
        return None
    tips = np.array([[member.point_at(0.0), member.point_at(member.length)] for member in members])
    apart = np.linalg.norm(tips[0][:, None] - tips[1][None], axis=-1)
    ends = [int(end) for end in np.unravel_index(apart.argmin(), (2, 2))]
    segments = [_section_near(member, end) for member, end in zip(members, ends, strict=True)]
    if not all(_is_an_arm(member, segment, normal / sine) for member, segment in zip(members, segments, strict=True)):
        return None
    alongs = np.array([member.frame.axes[0] * (1 - 2 * end) for member, end in zip(members, ends, strict=True)])
    webs = [_web_corners(member, segment) for member, segment in zip(members, segments, strict=True)]
    centres = np.array([web.mean(axis=0) for web in webs])
    steps = np.linalg.lstsq(alongs.T * [1, -1], centres[1] - centres[0])[0]
    outside = -unit(alongs.sum(axis=0))
    frame = Frame.of(centres[0] + steps[0] * alongs[0], np.cross(normal, outside), outside)
    one, two = (_arm(frame, members[i], ends[i], segments[i], alongs[i], webs[i]) for i in range(2))
    rough = Corner(frame, (one, two))
    inside, apex = (rough.meeting(one, one.offset(side), two.offset(side)) for side in (INNER, OUTER))
    corner = Corner(frame, (replace(one, face=float(inside @ one.along)), replace(two, face=float(inside @ two.along))))
    is_wide = corner.sides[1] - corner.sides[0] >= SHARED_WIDTH * min(one.width, two.width)
    ends_here = all(_ends_in_the_joint(structure, corner, arm, apex) for arm in corner.arms)
    return corner if is_wide and ends_here and corner.angle <= SHARPEST else None


def _section_near(member: Member, end: int) -> Segment:
    inset = min(SECTION_INSET, member.length / 2)
    return member.segment_at(member.length - inset if end else inset)


def _is_an_arm(member: Member, segment: Segment, normal: Floats) -> bool:
    is_square = float(np.abs(member.frame.axes[1:] @ normal).min()) < SQUARE
    return is_square and segment.designed and segment.material.substance == "concrete" and segment.outline != "circle"


def _web_corners(member: Member, segment: Segment) -> Floats:
    return member.frame.to_world([(0.0, y, z) for y in segment.web[::2] for z in segment.web[1::2]])


def _arm(frame: Frame, member: Member, end: int, segment: Segment, along: Floats, web: Floats) -> Arm:
    direction = unit((frame.axes @ along)[::2])
    outward = np.array([-direction[1], direction[0]]) * np.sign(direction[0])
    local = frame.to_local(web)
    height, sides = float(np.ptp(local[:, ::2] @ outward)), (float(local[:, 1].min()), float(local[:, 1].max()))
    origin = float(member.frame.to_local(frame.origin)[0])
    outside = (member.frame.axes @ (outward @ frame.axes[::2]))[1:]
    return Arm(member, "end" if end else "start", segment, direction, outward, outside, height, sides, origin)


def _ends_in_the_joint(structure: Structure, corner: Corner, arm: Arm, apex: Floats) -> bool:
    """By its own solid: at a blunt corner, its member runs on far into the other."""
    tip, last = arm.length - arm.member.length, arm.member.segments[0 if arm.end == "start" else -1]
    if len(solid := structure.concrete.meshes.get(last.element, ())):
        tip = max(tip, float((corner.frame.to_local(solid)[..., ::2] @ arm.along).min()))
    behind = min(float(apex @ arm.along), -arm.height / 2)
    return behind - OVERRUN <= tip <= max(arm.face, 0.0) + OVERRUN and arm.length > arm.face + arm.height


def _shares_the_joint(structure: Structure, corner: Corner) -> Iterator[bool]:
    """For each other body there, whether its bars belong in the joint too."""
    reach, names = max(arm.height for arm in corner.arms), {arm.member.name for arm in corner.arms}
    for arm in corner.arms:
        low, high = sorted((arm.station(-reach), arm.station(max(arm.face, 0.0))))
        near = {joint.other for joint in arm.member.joints if joint.other and joint.start < high and joint.end > low}
        near |= {
            flange.plate for flange in arm.member.flanges if flange.start < high + reach and flange.end > low - reach
        }
        for body in (structure.bodies[name] for name in near - names if name in structure.bodies):
            material = body.segments[0].material if isinstance(body, Member) else body.material
            goes_on = isinstance(body, Member) and abs(body.frame.axes[0] @ corner.frame.axes[1]) < LEVEL
            yield material.substance == "concrete" and (corner.is_knee or (goes_on and body.kind == "beam"))
