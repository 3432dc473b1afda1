"""A body as the structure has it: its outline from any side, and its heights."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from itertools import groupby
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.drafting.space.cutting import hull_of, mapped, merged, silhouette
from hormibim.model.geometry import Floats, Frame
from hormibim.model.solids import extrude
from hormibim.structure.parts import Body, Member, Plate, Segment

B = TypeVar("B", bound=Body)
T = TypeVar("T")


def once_a_body(find: Callable[[B], T]) -> Callable[[B], T]:
    """Many views ask the same of a body. The answer is kept for as long as the body is."""
    found: WeakKeyDictionary[B, T] = WeakKeyDictionary()

    @wraps(find)
    def kept(body: B) -> T:
        if body not in found:
            found[body] = find(body)
        return found[body]

    return kept


def prism_of(member: Member, segment: Segment) -> Floats:
    """The corners of a segment, in the world."""
    section = shapely.get_coordinates(segment.profile)
    corners = np.empty((2, len(section), 3))
    corners[0, :, 0], corners[1, :, 0], corners[..., 1:] = segment.start, segment.end, section
    return member.frame.to_world(corners.reshape(-1, 3))


@once_a_body
def prisms_of(member: Member) -> list[Floats]:
    """One for each stretch of one size."""
    stretches = (list(same) for _, same in groupby(member.segments, lambda segment: segment.bounds))
    return [prism_of(member, replace(same[0], end=same[-1].end)) for same in stretches]


@once_a_body
def solid_of(plate: Plate) -> Floats:
    return extrude(plate.outline, plate.frame, -plate.thickness / 2, plate.thickness / 2)


def outline_in(body: Body, frame: Frame) -> BaseGeometry:
    """Seen along the frame's z."""
    return merged(outlines_in(body, frame)) if isinstance(body, Member) else _plate_outline(body, frame)


def outlines_in(body: Body, frame: Frame) -> list[BaseGeometry]:
    """Likewise, in pieces that may overlap."""
    if isinstance(body, Member):
        return [hull_of(frame.to_local(prism)[:, :2]) for prism in prisms_of(body)]
    return [_plate_outline(body, frame)]


def _plate_outline(plate: Plate, frame: Frame) -> BaseGeometry:
    if abs(plate.frame.axes[2] @ frame.axes[2]) < 0.2:
        return silhouette([solid_of(plate)], frame)
    return mapped(plate.outline, lambda flat: frame.to_local(flat @ plate.frame.axes[:2] + plate.frame.origin)[:, :2])


def corners_in_world(body: Body) -> Floats:
    """Of a member's prisms, or of a plate's mid-plane."""
    if isinstance(body, Member):
        return np.concatenate(prisms_of(body))
    return np.asarray(shapely.get_coordinates(body.outline) @ body.frame.axes[:2] + body.frame.origin)


@once_a_body
def heights_of(body: Body) -> tuple[float, float]:
    """The least and the greatest, of a member's axis or a plate's mid-plane."""
    ends = body.frame.to_world([(0, 0, 0), (body.length, 0, 0)]) if isinstance(body, Member) else corners_in_world(body)
    return float(ends[:, 2].min()), float(ends[:, 2].max())
