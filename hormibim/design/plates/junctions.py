"""Where other bodies, and the ground, meet a plate: as footprints in its x and y."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import LineString, MultiPoint, Point
from shapely.geometry.base import BaseGeometry

from hormibim.design.plates.recall import Recall
from hormibim.model.building import Kind
from hormibim.model.geometry import Floats
from hormibim.structure.parts import Member, Plate, Structure

FOLD = math.cos(math.radians(60))  # plates that meet at less than this angle continue each other
ALONG = math.cos(math.radians(25))  # a bar at less than this angle to a beam runs along it, not across
SHORTEST_LINE = 0.05  # m; a shorter contact is a point
JOINED = 0.06  # m; an edge this near a footprint belongs to the junction

_unions = Recall[BaseGeometry](32)


@dataclass(frozen=True, eq=False)
class Junction:
    other: str | None  # a body's name; None for the ground
    kind: Kind | None
    footprint: BaseGeometry  # a line where another plate continues this one
    axis: LineString | Point
    holds: bool  # the plate rests on it
    cast: bool  # reinforced concrete, cast with the plate
    index: int  # of its contact; for the ground, of its support

    @property
    def is_point(self) -> bool:
        return isinstance(self.axis, Point)

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        return self.footprint.bounds

    @cached_property
    def likeness(self) -> Hashable:
        """All but what it joins."""
        return self.kind, self.holds, self.cast, *shapely.to_wkb([self.footprint, self.axis])

    @cached_property
    def continues(self) -> bool:
        return self.footprint.area == 0

    @property
    def width(self) -> float:
        """Of one along a line."""
        return self.footprint.area / self.axis.length

    def runs_along(self, way: int) -> bool:
        return not self.continues and self.lies_along(way)

    def lies_along(self, way: int) -> bool:
        return self._ways[way]

    @cached_property
    def _ways(self) -> list[bool]:
        if self.is_point:
            return [False, False]
        start, end = shapely.get_coordinates(self.axis)
        return list((np.abs(end - start) > ALONG * self.axis.length).tolist())


def junctions_of(plate: Plate, structure: Structure) -> tuple[Junction, ...]:
    found = []
    for index in structure.contacts_of[plate.name]:
        contact = structure.contacts[index]
        holds = contact.first == plate.name
        other = structure.bodies[contact.second if holds else contact.first]
        ends = np.array([contact.start, contact.end])
        if isinstance(other, Member):
            sections = _member_sections(other, ends)
            material = other.segment_at(float(other.frame.to_local(contact.middle)[0])).material
        else:
            sections, material = _plate_sections(other, plate, ends), other.material
        flat = [plate.frame.to_local(section)[:, :2] for section in sections]
        footprint = MultiPoint(np.concatenate(flat)).convex_hull
        axis = _axis(np.array([(section.min(axis=0) + section.max(axis=0)) / 2 for section in flat]))
        cast = material.substance == "concrete" and not contact.hinged
        found.append(Junction(other.name, other.kind, footprint, axis, holds, cast, index))
    for index, support in enumerate(structure.supports):
        if support.body == plate.name:
            axis = _axis(plate.frame.to_local([support.start, support.end])[:, :2])
            footprint = axis.buffer(plate.thickness / 2, cap_style="square")
            found.append(Junction(None, None, footprint, axis, True, False, index))
    return tuple(found)


def footprints(junctions: Iterable[Junction], margin: float = 0.0) -> BaseGeometry:
    """Their union. With no margin, those that are only lines are left out."""
    own = list(junctions)
    return _unions((margin, *(one.likeness for one in own)), lambda: _united(own, margin))


def likeness_of(plate: Plate, junctions: Iterable[Junction]) -> Hashable:
    """The same for plates that have one shape and meet others in the same places."""
    return plate.kind, plate.thickness, plate.outline.wkb, *(one.likeness for one in junctions)


def _united(junctions: Iterable[Junction], margin: float) -> BaseGeometry:
    shapes = np.array([junction.footprint for junction in junctions], dtype=object)
    if margin and len(shapes):
        shapes = shapely.buffer(shapes, margin, join_style="mitre", cap_style="square", mitre_limit=1.5)
    return shapely.union_all([shapely.Polygon(), *shapes[shapely.area(shapes) > 0]])


def free_edges(plate: Plate, junctions: Iterable[Junction]) -> BaseGeometry:
    """The edges, those of openings too, beyond which bars find no reinforced concrete to anchor in."""
    return plate.outline.boundary.difference(footprints((one for one in junctions if one.cast), JOINED))


def _axis(ends: Floats) -> LineString | Point:
    return LineString(ends) if np.linalg.norm(ends[1] - ends[0]) > SHORTEST_LINE else Point(ends.mean(axis=0))


def _member_sections(member: Member, ends: Floats) -> list[Floats]:
    """Its cross-section at each end of a contact, in the world. A beam's flanges belong to the slab."""
    stations = member.frame.to_local(ends)[:, 0]
    segment = member.segment_at(float(stations.mean()))
    ring = shapely.get_coordinates(
        segment.profile.convex_hull if member.kind == "column" else shapely.box(*segment.web)
    )
    return [member.frame.to_world(np.column_stack([np.full(len(ring), x), ring])) for x in stations]


def _plate_sections(other: Plate, plate: Plate, ends: Floats) -> list[Floats]:
    if abs(other.frame.axes[2] @ plate.frame.axes[2]) > FOLD:
        return [end[None] for end in ends]
    half = other.thickness / 2
    return [other.frame.to_world([[x, y, -half], [x, y, half]]) for x, y, _ in other.frame.to_local(ends)]
