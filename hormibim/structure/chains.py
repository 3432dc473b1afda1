"""Chains collinear pieces into continuous beams and column stacks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon

from hormibim.model.geometry import Frame
from hormibim.model.solids import Solids
from hormibim.structure.boxes import bounds_of, groups_of, meeting
from hormibim.structure.forms import GAP, Outline, Prism, Recognised, Run
from hormibim.structure.meshes import largest
from hormibim.structure.parts import Member, Segment
from hormibim.structure.prisms import outline_of, same_section, web_of
from hormibim.structure.sections import like_neighbours, whole_runs

WIDEST_JOINT = 1.5  # m of column, wall or floor that may stand between two pieces
DRIFT = 0.012  # m that a piece may stray, over its length, from the line of its chain
SHORTEST_SEGMENT = 0.01  # m
SAME_PLACE = 12  # decimals of a metre, or of a cosine, beyond which there is only rounding


def chain_members(parts: Sequence[Recognised], concrete: Solids) -> list[Member]:
    """Members end where their solids do, and are named after their first element's guid."""
    linear = [(part, part.prism) for part in parts if part.prism and part.bears and part.kind != "corbel"]
    slabs = [
        part for part in parts if part.kind == "slab" and part.guid in concrete.meshes and not part.named_on_ground
    ]
    boxes = bounds_of([part.element.triangles for part, _ in linear])
    beside: dict[int, list[int]] = {}
    for i, j in meeting(boxes, bounds_of([slab.element.triangles for slab in slabs]), GAP):
        beside.setdefault(int(i), []).append(int(j))
    whole = []
    for index, (part, prism) in enumerate(linear):
        if part.material.substance == "concrete":
            panels = [panel for j in beside.get(index, ()) for panel in slabs[j].panels if part.kind == "beam"]
            prism = Prism(prism.frame, tuple(whole_runs(prism, concrete, panels)))
        else:
            prism = Prism(prism.frame, (replace(prism.runs[0], end=prism.length, profile=prism.profile),))
        whole.append((part, prism))
    pairs = meeting(boxes, boxes, WIDEST_JOINT)
    axes = np.reshape([prism.frame.axes[0] for _, prism in whole], (-1, 3))
    pairs = pairs[(pairs[:, 0] < pairs[:, 1]) & (abs(np.einsum("ij,ij->i", *axes[pairs.T])) > 0.9995)]
    links = [(int(i), int(j)) for i, j in pairs if _continues(whole[i], whole[j], concrete)]
    members = [member for group in groups_of(len(whole), links) for member in _members([whole[i] for i in group])]
    by_guid = {part.guid: part for part in parts}
    members = [_evened(member, by_guid, concrete) for member in members]
    for part in parts:
        for number, prism in enumerate([part.prism] if part.prism and part.kind == "corbel" else part.corbels):
            segments = tuple(segment_of(part, run.start, run.end, run.profile) for run in prism.runs)
            members.append(Member(f"{part.guid}/{number}", "corbel", prism.frame, segments, storey=part.element.storey))
    return members


def _seen_from(frame: Frame, prism: Prism, profile: Polygon) -> Polygon:
    turn = prism.frame.axes[1:] @ frame.axes[1:].T
    shift = frame.to_local(prism.frame.to_world([prism.length / 2, 0, 0]))[1:]
    return _placed(profile, (np.concatenate([turn, shift[None]]).round(SAME_PLACE) + 0.0).tobytes())


@lru_cache(maxsize=1024)
def _placed(profile: Polygon, placement: bytes) -> Polygon:
    """A building has few sections, placed in few ways."""
    rows = np.frombuffer(placement).reshape(3, 2)
    return largest(shapely.transform(profile, lambda points: points @ rows[:2] + rows[2]))


@lru_cache(maxsize=1024)
def _in_common(one: Polygon, other: Polygon) -> tuple[float, tuple[float, float]]:
    """How much of the smaller one's hull the two share, and the centre of that."""
    mine, theirs = one.convex_hull, other.convex_hull
    shared = mine.intersection(theirs)
    if not shared.area:
        return 0.0, (0.0, 0.0)
    return shared.area / min(mine.area, theirs.area), (shared.centroid.x, shared.centroid.y)


def _continues(first: tuple[Recognised, Prism], second: tuple[Recognised, Prism], concrete: Solids) -> bool:
    (part, prism), (other_part, other) = first, second
    if (part.kind, part.material.substance) != (other_part.kind, other_part.material.substance):
        return False
    ends = prism.frame.to_local(other.ends)
    if np.linalg.norm(ends[1, 1:] - ends[0, 1:]) > DRIFT * min(1.0, 2 * other.length / prism.length):
        return False
    if np.abs(ends[0, 1:]).max() > np.abs(prism.profile.bounds).max() + np.abs(other.profile.bounds).max():
        return False
    turned = abs(prism.frame.axes[1] @ other.frame.axes[1])
    if 0.02 < turned < 0.9998 and outline_of(other.profile) != "circle" != outline_of(prism.profile):
        return False
    shared, centre = _in_common(prism.profile, _seen_from(prism.frame, other, other.profile))
    if shared < 0.5:
        return False
    low, high = sorted(ends[:, 0])
    start, end = (prism.length, low) if low > 0 else (high, 0.0)
    if end - start <= GAP:
        # Two that run side by side for long, sharing only part of their section, are two members.
        return start - end < WIDEST_JOINT or shared > 0.9
    across = np.arange(start + GAP / 2, min(end, start + WIDEST_JOINT), GAP)
    probes = prism.frame.to_world([[x, *centre] for x in across])
    return (
        end - start <= WIDEST_JOINT and part.material.substance == "concrete" and bool(concrete.contains(probes).all())
    )


def _members(pieces: list[tuple[Recognised, Prism]]) -> list[Member]:
    """Two pieces side by side may both continue a wider one: the second is a member of its own."""
    member = _member(pieces)

    def is_beside(prism: Prism) -> bool:
        x, y, z = member.frame.to_local(prism.ends.mean(axis=0))
        return not shapely.contains_xy(member.segment_at(x).profile.convex_hull, y, z)

    beside = [(part, prism) for part, prism in pieces if part.guid not in member.elements and is_beside(prism)]
    return [member, *(_members(beside) if beside else ())]


def _member(pieces: list[tuple[Recognised, Prism]]) -> Member:
    """A piece that lies wholly inside others gives no segment."""
    frame = max((prism for _, prism in pieces), key=lambda prism: round(prism.length, 3)).frame
    spans = [sorted(frame.to_local(prism.ends)[:, 0].tolist()) for _, prism in pieces]
    order = sorted(range(len(pieces)), key=lambda index: (round(spans[index][0], 3), -spans[index][1]))
    base = spans[order[0]][0]
    frame = Frame(frame.to_world([base, 0, 0]), frame.axes)
    segments: list[Segment] = []
    for index in order:
        (part, prism), (low, high) = pieces[index], (x - base for x in spans[index])
        reached = segments[-1].end if segments else 0.0
        if segments and high < reached + GAP:
            continue
        # A column runs on to the foot of the next; beams meet halfway.
        boundary = (low + reached) / 2 if part.kind == "beam" else low
        boundary = max(boundary, segments[-1].start + SHORTEST_SEGMENT) if segments else 0.0
        if segments:
            segments[-1] = replace(segments[-1], end=boundary)
        backwards = prism.frame.axes[0] @ frame.axes[0] < 0
        for run in reversed(prism.runs) if backwards else prism.runs:
            end = high - run.start if backwards else low + run.end
            if end > boundary + SHORTEST_SEGMENT or not segments or segments[-1].element != part.guid:
                end = max(end, boundary + SHORTEST_SEGMENT)
                segments.append(segment_of(part, boundary, end, _seen_from(frame, prism, run.profile)))
                boundary = end
    first = pieces[order[0]][0]
    return Member(first.guid, first.kind, frame, tuple(segments), storey=first.element.storey)


def _evened(member: Member, parts: Mapping[str, Recognised], concrete: Solids) -> Member:
    """A joint may leave a mere sliver of an element."""
    if member.segments[0].material.substance != "concrete":
        return member
    runs = like_neighbours(
        Prism(member.frame, tuple(Run(s.start, s.end, s.profile) for s in member.segments)), concrete
    )
    segments: list[Segment] = []
    for segment, run in zip(member.segments, runs, strict=True):
        if segments and segments[-1].element == segment.element and same_section(segments[-1].profile, run.profile):
            segments[-1] = replace(segments[-1], end=run.end)
        else:
            segments.append(segment_of(parts[segment.element], run.start, run.end, run.profile))
    return replace(member, segments=tuple(segments))


def segment_of(part: Recognised, start: float, end: float, profile: Polygon) -> Segment:
    shape = _shape(profile, part.material.substance == "concrete")
    return Segment(part.guid, start, end, *shape, part.material, part.left_out is None)


@lru_cache(maxsize=1024)
def _shape(profile: Polygon, concrete: bool) -> tuple[Polygon, Outline, tuple[float, float, float, float]]:
    """A segment's profile, outline and web."""
    outline = outline_of(profile)
    if outline == "rectangle":
        profile = shapely.box(*np.round(profile.bounds, 6))
    return profile, outline, web_of(profile) if concrete else profile.bounds
