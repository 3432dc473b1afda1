"""Of two bodies that touch, which rests on which, as far as geometry tells."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hormibim.model.geometry import Floats
from hormibim.structure.parts import Body, Member, corners_of
from hormibim.structure.touches import Touch

UPRIGHT = ("column", "wall", "pile")
STANDS_WITHIN = 0.15  # m; a column or a wall that reaches no farther than this below a floor stands on it
AT_THE_END = 0.1  # m
SAME_JOINT = 0.9  # m; beams that meet this near a column's axis meet in the column

# Where levels do not decide, the earlier rests on the later.
_ORDER = ("stair", "slab", "beam", "corbel", "wall", "column", "footing", "pile")


def foot_of(body: Body) -> float:
    corners = corners_of(body, body.segments[0]) if isinstance(body, Member) else corners_of(body)
    return float(corners[:, 2].min())


def underside(body: Body, near: Floats) -> float:
    """The level of its bottom, near a point."""
    if body.kind in UPRIGHT:
        return foot_of(body)
    local = body.frame.to_local(near)
    if isinstance(body, Member):
        x = float(np.clip(local[0], 0, body.length))
        return float(body.frame.to_world([x, 0, body.segment_at(x).profile.bounds[1]])[2])
    return float(body.frame.to_world([local[0], local[1], -body.thickness / 2])[2])


def ordered(touches: Sequence[Touch]) -> list[Touch]:
    """Each with `one` resting on `other`. Beams that meet in a column touch only it; one on a corbel, only that."""
    found = [
        touch if _both_beams(touch) or _rests(touch.one, touch.other, touch) else _swapped(touch) for touch in touches
    ]
    founded = _founded(found)
    found = [_swapped(t) if t.one.name in founded and t.other.kind == "beam" and not t.is_line else t for t in found]
    held: dict[str, list[Touch]] = {}
    for touch in found:
        if touch.one.kind == "beam" and touch.other.kind in (*UPRIGHT, "footing", "corbel") and not touch.slight:
            held.setdefault(touch.one.name, []).append(touch)
    holds = Counter({name: len(at) for name, at in held.items()})
    kept = [touch for touch in found if not (_both_beams(touch) and _in_a_column(touch, held))]
    columns = {touch.one.name: touch.other.name for touch in found if touch.one.kind == "corbel"}
    seated = {(touch.one.name, columns.get(touch.other.name)) for touch in found if touch.one.kind == "beam"}
    kept = [t for t in kept if (t.one.name, t.other.name) not in seated and not t.one.kind == t.other.kind == "corbel"]
    return [touch if not _both_beams(touch) or _beam_rests(touch, holds) else _swapped(touch) for touch in kept]


def _founded(touches: Sequence[Touch]) -> set[str]:
    """The columns on a footing, or as low as any: they hold the ground beams at their feet."""
    feet = {body.name: foot_of(body) for body in {touch.one for touch in touches} if body.kind == "column"}
    others = [foot_of(body) for body in {touch.other for touch in touches} if body.kind in (*UPRIGHT, "footing")]
    lowest = min([*feet.values(), *others], default=0.0)
    on_footings = {touch.one.name for touch in touches if touch.other.kind in ("footing", "pile")}
    return {name for name, foot in feet.items() if name in on_footings or foot < lowest + STANDS_WITHIN}


def _both_beams(touch: Touch) -> bool:
    return touch.one.kind == touch.other.kind == "beam"


def _swapped(touch: Touch) -> Touch:
    return replace(touch, one=touch.other, other=touch.one)


def _rests(one: Body, other: Body, touch: Touch) -> bool:
    kinds = {one.kind, other.kind}
    by_kind = kinds & {"footing", "pile", "stair"} or kinds == {"corbel", "column"} or not kinds & set(UPRIGHT)
    if by_kind and one.kind != other.kind:
        return _ORDER.index(one.kind) < _ORDER.index(other.kind)
    mine, theirs = underside(one, touch.middle), underside(other, touch.middle)
    if one.kind == other.kind:
        return mine >= theirs
    if kinds == {"wall", "column"}:
        return mine >= theirs if not touch.is_line else one.kind == "wall"
    return mine >= theirs - STANDS_WITHIN if one.kind in UPRIGHT else mine - STANDS_WITHIN > theirs


def _in_a_column(touch: Touch, held: dict[str, list[Touch]]) -> bool:
    def columns(beam: Body) -> set[str]:
        near = (each for each in held.get(beam.name, ()) if each.other.kind == "column")
        low, high = touch.ranges[beam.name]
        return {
            each.other.name
            for each in near
            if each.ranges[beam.name][0] <= high and low <= each.ranges[beam.name][1]
            and np.linalg.norm(each.middle - touch.middle) < SAME_JOINT
        }  # fmt: skip

    return bool(columns(touch.one) & columns(touch.other))


def _beam_rests(touch: Touch, holds: Counter[str]) -> bool:
    """A beam with no column rests on one that has; else the one that ends there; else the shallower."""

    def rank(beam: Body) -> tuple[bool, bool, float, int]:
        assert isinstance(beam, Member)
        low, high = touch.ranges[beam.name]
        passes = low > AT_THE_END and high < beam.length - AT_THE_END
        return holds[beam.name] > 0, passes, -round(underside(beam, touch.middle), 2), holds[beam.name]

    return rank(touch.one) <= rank(touch.other)
