"""The structure as an engineer sees it: members, plates, and how they touch each other and the ground."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from shapely import MultiPolygon, Point, Polygon, get_coordinates

from hormibim.model.building import Kind
from hormibim.model.checks import Finding
from hormibim.model.geometry import Floats, Frame
from hormibim.model.materials import Material
from hormibim.model.solids import Solids
from hormibim.structure.forms import Outline, Recognised
from hormibim.words import Message

Fixity = tuple[bool, bool, bool, bool, bool, bool]  # three displacements, then three rotations
FIXED: Fixity = (True, True, True, True, True, True)
PINNED: Fixity = (True, True, True, False, False, False)


@dataclass(frozen=True, eq=False)
class Segment:
    """A stretch of a member with one element and one section. One element may give several."""

    element: str
    start: float  # along the member's x
    end: float
    profile: Polygon  # in the member's y and z; a beam under a slab reaches the slab's top
    outline: Outline
    web: tuple[float, float, float, float]  # the rectangle that holds the stirrups: least y, z, greatest y, z
    material: Material
    designed: bool = True  # False: it carries load, but is not ours to reinforce

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        return self.profile.bounds

    @cached_property
    def centroid(self) -> tuple[float, ...]:
        return tuple(get_coordinates(self.profile.centroid)[0].tolist())


@dataclass(frozen=True)
class Flange:
    """A concrete slab beside a beam, cast with it. The code says how much of it works."""

    plate: str
    start: float
    end: float
    side: Literal[-1, 1]  # of the member's y
    bottom: float  # in the member's z
    top: float
    reach: float  # from the web's face to the slab's edge, or halfway to the next beam


@dataclass(frozen=True)
class Joint:
    """Where another body, or the ground, meets a member."""

    other: str | None  # a body's name; None for the ground
    other_kind: Kind | None
    start: float  # the other's faces, along the member's x
    end: float
    holds: bool  # it holds this member up (a beam) or sideways (a column), judged by geometry

    @property
    def at(self) -> float:
        return (self.start + self.end) / 2


@dataclass(frozen=True, eq=False)
class Member:
    """A continuous beam or a column stack, straight from end to end.

    x runs along it: upward in a column, and in a beam from its end of least world x, then y. A beam's z is up, in
    its vertical plane; a column's y and z follow its sides. Segments follow each other with no gap from 0 to
    `length`, through every joint and on to the far face of what the ends meet: a beam runs across its last column,
    and a column to the top of its last floor. A column starts on top of what it stands on.
    """

    name: str
    kind: Kind
    frame: Frame
    segments: tuple[Segment, ...]
    joints: tuple[Joint, ...] = ()  # in order along x; they may overlap
    flanges: tuple[Flange, ...] = ()
    storey: str | None = None  # guid; a column's lowest
    hinges: tuple[tuple[float, int], ...] = ()  # ends released about y: the joint's x, and the side of it that turns

    @property
    def length(self) -> float:
        return self.segments[-1].end

    @property
    def elements(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(segment.element for segment in self.segments))

    def segment_at(self, x: float) -> Segment:
        for segment in self.segments:
            if x <= segment.end:
                return segment
        return self.segments[-1]

    def point_at(self, x: float) -> Floats:
        """The centroid of the section there, in the world."""
        return self.frame.to_world([x, *self.segment_at(x).centroid])


@dataclass(frozen=True, eq=False)
class Piece:
    """The share of a plate that one element gives. The pieces of a plate tile its outline."""

    element: str
    outline: Polygon | MultiPolygon


@dataclass(frozen=True, eq=False)
class Plate:
    """A flat body of one thickness: a slab, wall, footing or stair flight.

    The frame's origin is on the mid-plane, and z is its normal: upward, except in a wall, where x is level and y is
    up. x follows the plate's main direction. Slabs that touch at one level are one plate, whose outline runs on over
    the beams, columns and walls cast with it.
    """

    name: str
    kind: Kind
    frame: Frame
    outline: Polygon
    thickness: float
    pieces: tuple[Piece, ...]
    material: Material
    designed: bool = True
    on_ground: bool = False  # the soil bears on its underside
    one_way: Floats | None = None  # joists or planks: the direction, in x and y, in which it spans
    storey: str | None = None
    finishes: tuple[float, float] = (0.0, 0.0)  # thickness of the other layers on its −z and +z faces
    subgrade: float | None = None  # N/m³, where the model gives it

    @property
    def elements(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(piece.element for piece in self.pieces))

    def element_at(self, x: float, y: float) -> str:
        point = Point(x, y)
        return min(self.pieces, key=lambda piece: piece.outline.distance(point)).element

    def point_at(self, x: float, y: float) -> Floats:
        return self.frame.to_world([x, y, 0.0])


Body = Member | Plate


def corners_of(body: Body, segment: Segment | None = None, outer: bool = False) -> Floats:
    """(8, 3): the box round a plate, or round a segment of a member. The first four are at least local x."""
    if isinstance(body, Member):
        segment = segment or body.segments[0]
        y0, z0, y1, z1 = segment.bounds
        x0, x1 = segment.start, segment.end
    else:
        x0, y0, x1, y1 = body.outline.bounds
        below, above = body.finishes if outer else (0.0, 0.0)
        z0, z1 = -body.thickness / 2 - below, body.thickness / 2 + above
    return body.frame.to_world([(x, y, z) for x in (x0, x1) for y in (y0, y1) for z in (z0, z1)])


@dataclass(frozen=True, eq=False)
class Contact:
    """Two bodies move together at a point (start equals end) or along a line, in the world.

    The place lies in or between both solids, seldom on either's axis or mid-plane: each reaches it by a rigid offset.
    As far as geometry tells, `first` rests on `second`; a slab rests on the column that runs through it.
    """

    first: str
    second: str
    start: Floats
    end: Floats
    hinged: bool = False  # it passes forces and no moment about itself: masonry, timber, steel on concrete

    @property
    def middle(self) -> Floats:
        return (self.start + self.end) / 2

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.end - self.start))


@dataclass(frozen=True, eq=False)
class Support:
    """The ground holds a body at a point or along a line: the foot of a column, pile or wall with no footing."""

    body: str
    start: Floats
    end: Floats
    fixity: Fixity = FIXED  # in world axes


@dataclass(frozen=True, eq=False)
class Structure:
    """Every body here has a path to the ground. Names are unique across members and plates."""

    members: tuple[Member, ...]
    plates: tuple[Plate, ...]
    contacts: tuple[Contact, ...]
    supports: tuple[Support, ...]
    concrete: Solids  # the real solids of all structural concrete, notches and all
    kinds: Mapping[str, Kind] = field(default_factory=dict)  # guid -> what the element was taken for
    findings: tuple[Finding, ...] = ()  # elements skipped or excluded before any design
    assumptions: tuple[Message, ...] = ()
    recognised: Mapping[str, Recognised] = field(default_factory=dict)  # by guid, for the loads

    @cached_property
    def bodies(self) -> Mapping[str, Body]:
        every: tuple[Body, ...] = (*self.members, *self.plates)
        return {body.name: body for body in every}

    @cached_property
    def contacts_of(self) -> Mapping[str, list[int]]:
        """A body's name -> the indices of its contacts."""
        found: dict[str, list[int]] = {name: [] for name in self.bodies}
        for index, contact in enumerate(self.contacts):
            found[contact.first].append(index)
            found[contact.second].append(index)
        return found

    def touching(self, name: str) -> list[Body]:
        """The other bodies that one has contacts with, each once."""
        contacts = (self.contacts[index] for index in self.contacts_of[name])
        names = dict.fromkeys(each for contact in contacts for each in (contact.first, contact.second))
        return [self.bodies[other] for other in names if other != name]
