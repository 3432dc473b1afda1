"""Finishes a member from its touches: its ends, its joints, and the slabs that are its flanges."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Literal

import numpy as np
import shapely

from hormibim.model.geometry import Floats, Frame
from hormibim.model.solids import Solids
from hormibim.structure.forms import GAP
from hormibim.structure.meshes import PARALLEL
from hormibim.structure.parts import Flange, Joint, Member, Plate, Support
from hormibim.structure.touches import Touch

LONGEST_EXTENSION = 1.5  # m
STATION = 0.25  # m between the places where a flange is looked for
NARROWEST_FLANGE = 0.08  # m
SIDES: tuple[Literal[-1, 1], ...] = (-1, 1)


def finished(
    member: Member, touches: Mapping[str, list[Touch]], supports: Sequence[Support], concrete: Solids
) -> Member:
    joints = [joint for touch in touches[member.name] if (joint := _joint(member, touch))]
    first, last = _end(member, joints, concrete, -1), _end(member, joints, concrete, 1)
    if member.kind == "column":
        footings = [joint.end for joint in joints if joint.other_kind == "footing" and joint.start < GAP]
        first = max(0.0, min(max(footings, default=0.0), member.segments[0].end - GAP))
    segments = [replace(segment, start=segment.start - first, end=segment.end - first) for segment in member.segments]
    segments[0] = replace(segments[0], start=0.0)
    segments[-1] = replace(segments[-1], end=last - first)
    joints = [_within(joint, first, last) for joint in joints]
    joints += [Joint(None, None, 0.0, 0.0, True) for support in supports if support.body == member.name]
    member = replace(
        member,
        frame=Frame(member.frame.to_world([first, 0, 0]), member.frame.axes),
        segments=tuple(segments),
        joints=tuple(sorted(joints, key=lambda joint: (round(joint.at, 4), joint.start))),
    )
    return replace(member, flanges=tuple(_flanges(member, touches))) if member.kind == "beam" else member


def _joint(member: Member, touch: Touch) -> Joint | None:
    other, rests = touch.opposite(member), touch.one.name == member.name
    start, end = touch.ranges[member.name]
    if member.kind in ("column", "pile"):
        holds = not touch.is_line and other.kind != "corbel" and (rests or other.kind != "column")
        return Joint(other.name, other.kind, start, end, holds)
    if not rests and (touch.is_line or other.kind in ("slab", "stair")):
        return None
    return Joint(other.name, other.kind, start, end, rests)


def _within(joint: Joint, first: float, last: float) -> Joint:
    start, end = (float(min(max(x - first, 0.0), last - first)) for x in (joint.start, joint.end))
    return replace(joint, start=start, end=end)


def _end(member: Member, joints: Sequence[Joint], concrete: Solids, sense: int) -> float:
    """On to the far face of what this end meets, as far as there is concrete."""
    own = member.length if sense > 0 else 0.0
    segment = member.segments[-1 if sense > 0 else 0]
    if segment.material.substance != "concrete" or member.kind == "corbel":
        return own
    reach = 0.0
    for near, far in sorted(sorted(((j.start - own) * sense, (j.end - own) * sense)) for j in joints):
        if near <= reach + GAP:
            reach = max(reach, min(far, LONGEST_EXTENSION))
    if reach < 0.005:
        return own
    steps = np.linspace(0, reach, math.ceil(reach / 0.02) + 1)
    middles = (steps[:-1] + steps[1:]) / 2
    centre = segment.profile.centroid
    solid = concrete.contains(member.frame.to_world([[own + sense * x, centre.x, centre.y] for x in middles]))
    voids = np.flatnonzero(~solid & (middles > GAP))
    filled = np.flatnonzero(solid[: voids[0] if len(voids) else None])
    return own + sense * float(steps[filled[-1] + 1]) if len(filled) else own


def _flanges(beam: Member, touches: Mapping[str, list[Touch]]) -> Iterator[Flange]:
    slabs = {touch.one.name: touch.one for touch in touches[beam.name] if touch.is_line and touch.one.kind == "slab"}
    cuts = sorted(
        {
            0.0,
            beam.length,
            *(joint.at for joint in beam.joints if joint.holds and joint.start > GAP and joint.end < beam.length - GAP),
        }
    )
    spans = [np.linspace(low, high, math.ceil((high - low) / STATION) + 1) for low, high in pairwise(cuts)]
    for slab in slabs.values():
        assert isinstance(slab, Plate)
        cast = slab.material.substance == beam.segments[0].material.substance == "concrete" and slab.one_way is None
        if not cast or slab.frame.axes[2] @ beam.frame.axes[2] < PARALLEL:
            continue
        middle = -float(slab.frame.to_local(beam.frame.to_world([beam.length / 2, 0, 0]))[2])
        bottom, top = middle - slab.thickness / 2, middle + slab.thickness / 2
        edges = _edges(slab, beam, touches[slab.name])
        middles = np.concatenate([(stations[:-1] + stations[1:]) / 2 for stations in spans])
        ends = np.cumsum([len(stations) - 1 for stations in spans])[:-1]
        beside = {side: np.split(_reaches(beam, slab, middles, side, (bottom, top), edges), ends) for side in SIDES}
        for span, stations in enumerate(spans):
            for side in SIDES:
                reaches = beside[side][span].tolist()
                for wide, group in groupby(range(len(reaches)), lambda i: reaches[i] > NARROWEST_FLANGE):  # noqa: B023
                    rows = list(group)
                    if wide:
                        start, end = float(stations[rows[0]]), float(stations[rows[-1] + 1])
                        reach = sorted(reaches[row] for row in rows)[len(rows) // 4]
                        yield Flange(slab.name, start, end, side, bottom, top, reach)


def _edges(slab: Plate, beam: Member, touches: Sequence[Touch]) -> tuple[Floats, Floats]:
    """In the beam's x and y: the slab's edges and the lines of its other supports, and the share of the way to each."""
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(slab.outline)]
    edges = [slab.frame.to_world(np.pad(np.stack([r[:-1], r[1:]], 1), ((0, 0), (0, 0), (0, 1)))) for r in rings]
    lines = [(t.start, t.end) for t in touches if t.is_line and t.one.name == slab.name and t.other.name != beam.name]
    local = beam.frame.to_local(np.concatenate([*edges, np.reshape(lines, (-1, 2, 3))]))[..., :2]
    return local, np.r_[np.ones(len(local) - len(lines)), np.full(len(lines), 0.5)]


def _reaches(
    beam: Member, slab: Plate, xs: Floats, side: int, band: tuple[float, float], edges: tuple[Floats, Floats]
) -> Floats:
    webs = np.array([beam.segment_at(x).web for x in xs.tolist()]).reshape(-1, 4)
    face = webs[:, 2] if side > 0 else webs[:, 0]
    half = (webs[:, 2] - webs[:, 0]) / 2
    beside = slab.frame.to_local(beam.frame.to_world(np.column_stack([xs, face + side * GAP, np.zeros(len(xs))])))
    present = shapely.contains_xy(slab.outline, beside[:, 0], beside[:, 1])
    present &= np.minimum(webs[:, 3], band[1]) - np.maximum(webs[:, 1], band[0]) > GAP
    lines, shares = edges
    run = lines[:, 1, 0] - lines[:, 0, 0]
    along = (xs[:, None] - lines[:, 0, 0]) / np.where(np.abs(run) < 1e-9, 1e-9, run)
    away = side * (lines[:, 0, 1] + along * (lines[:, 1, 1] - lines[:, 0, 1]) - face[:, None])
    clear = np.where(shares < 1, (away - half[:, None]) * shares, away)
    reach = np.where((along >= 0) & (along <= 1) & (away > GAP), clear, np.inf).min(axis=1)
    return np.where(present & np.isfinite(reach), reach, 0.0)
