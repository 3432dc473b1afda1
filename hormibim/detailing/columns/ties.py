"""A column's ties: in zones up each storey, and on through the floors wherever the beams' bars leave room."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from hormibim.design.columns.layouts import Form
from hormibim.design.columns.stack import Stack, Storey
from hormibim.design.columns.ties import END_ZONE, TieNeed
from hormibim.detailing.cage import FLIPS, moved, turn_about_x
from hormibim.detailing.columns.bars import ColumnCage, Tier
from hormibim.detailing.lanes import Lanes
from hormibim.detailing.room import FACE_SLACK, Room
from hormibim.detailing.shapes import hoop
from hormibim.detailing.stirrups import (
    FROM_FACE,
    Link,
    closed_links,
    link_sets,
    places_between,
    single_leg,
    spread_in_zones,
)
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Bools, Floats

HOOP_PLAY = 0.001  # m round the bars, which a hoop's chords need
STARTER_TIES = 3
SHALLOW_FLOOR = 0.3  # m; a floor no deeper has no ties in it
NEAR = 0.05  # m past a lift, within which a bar can be in the way of its ties

Zones = tuple[tuple[float, float], ...]  # the end and the spacing of each


@dataclass(frozen=True, eq=False)
class TiePlan:
    """What a lift's ties owe to the column alone, so it is settled before any beam's bars are."""

    tier: Tier
    stretches: tuple[tuple[float, float, Zones], ...]
    whole: Bools  # of its places, those with concrete all round


def plan_ties(stack: Stack, tier: Tier, needs: dict[Storey, TieNeed], room: Room) -> TiePlan:
    whole = _in_concrete(tier, places_between(tier.lift.foot, tier.lift.top), room)
    return TiePlan(tier, tuple(_stretches(stack, tier, needs)), whole)


def detail_ties(plans: Sequence[TiePlan], lanes: Lanes, drawn: dict[Hashable, list[BarSet]]) -> list[BarSet]:
    """`drawn` keeps the ties of each kind of lift, for the next that has the same bars and concrete round it."""
    sets = []
    for plan in plans:
        tier, foot, top = plan.tier, plan.tier.lift.foot, plan.tier.lift.top
        near = lanes.between(foot - NEAR, top + NEAR)
        key = tier.layout, tier.own_tie, plan.stretches, plan.whole.tobytes(), near.likeness(foot)
        if key not in drawn:
            ties = _Ties(tier, places_between(foot, top) - foot, plan.whole, near.moved(-foot))
            drawn[key] = [bars for start, end, zones in plan.stretches for bars in ties.between(start, end, zones)]
        sets += [moved(bars, foot) for bars in drawn[key]]
    return sets


def _stretches(stack: Stack, tier: Tier, needs: dict[Storey, TieNeed]) -> Iterator[tuple[float, float, Zones]]:
    """From the lift's foot: where each run of ties starts and ends, and its zones."""

    def stretch(start: float, end: float, *zones: tuple[float, float]) -> tuple[float, float, Zones]:
        foot = tier.lift.foot
        return (
            round(start - foot, 3),
            round(end - foot, 3),
            tuple((round(last - foot, 3), step) for last, step in zones),
        )

    for storey in tier.lift.storeys:
        need, foot, head = needs[storey], storey.foot, storey.head
        low, high = max(tier.lift.foot + tier.lap, foot + END_ZONE), head - END_ZONE
        middle = [(low, need.at_ends), (high, need.spacing)] * (need.at_ends < need.spacing < high - low)
        yield stretch(foot + FROM_FACE, head - FROM_FACE, *middle, (head, need.at_ends))
        if storey.sunk:
            yield stretch(tier.lift.foot + FROM_FACE, foot - FROM_FACE, (foot, need.at_ends))
        if storey.top - head > SHALLOW_FLOOR and not (stack.cornered[1] and storey is stack.storeys[-1]):
            under_top_bars = storey.top - 2 * FROM_FACE - tier.lift.shop.material.cover
            yield stretch(head + 2 * FROM_FACE, under_top_bars, (storey.top, need.spacing))


def starter_ties(cage: ColumnCage, room: Room, lanes: Lanes) -> list[BarSet]:
    """They hold the starters upright in the footing."""
    tier = cage.tiers[0]
    low, high = tier.lift.foot - cage.root + 0.12, tier.lift.foot - 0.12
    if high - low < 0.1:
        return []
    places = places_between(low, high)
    ties = _Ties(tier, places, _in_concrete(tier, places, room), lanes, crossed=False)
    spacing = tier.lift.shop.spacing_within(max((high - low) / (STARTER_TIES - 1) + 0.05, 0.2))
    return ties.between(low, high, ((high, spacing),))


class _Ties:
    """The ties of one lift, and the places that are free for each."""

    def __init__(self, tier: Tier, places: Floats, whole: Bools, lanes: Lanes, crossed: bool = True) -> None:
        self._places, self._lanes, self._diameter = places, lanes, tier.own_tie
        layout = tier.layout
        boxes = np.array(layout.form.boxes) + (layout.inset - layout.nesting) * np.array([1, 1, -1, -1])
        self._closed = [
            _round_links(tier, box)
            if layout.form.is_round
            else closed_links(tier.lift.shop, tier.own_tie, box, layout.mandrel)
            for box in boxes
        ]
        self._crossing = _cross_ties(tier, boxes[0]) if crossed else []
        self._frees = [
            [link.free(lanes, places + index * self._diameter) for link in links]
            for index, links in enumerate(self._closed)
        ]
        self._open = whole.copy()
        for frees in self._frees:
            self._open &= np.concatenate(frees).any(axis=0)

    def between(self, start: float, end: float, zones: Zones) -> list[BarSet]:
        free = self._open & (self._places >= start - 1e-6) & (self._places <= end + 1e-6)
        steps = [(int(np.searchsorted(self._places, last)), spacing) for last, spacing in zones]
        sets = []
        for taken, (_, spacing) in zip(spread_in_zones(free, steps), zones, strict=True):
            for index, (links, frees) in enumerate(zip(self._closed, self._frees, strict=True)):
                sets += link_sets("tie", links, frees, self._places + index * self._diameter, taken, spacing)
            for side, link in self._crossing if len(taken) else ():
                x = self._places[taken] + side * self._diameter
                fits = link.free(self._lanes, x)
                sets += link_sets("tie", (link,), [fits], x, np.flatnonzero(fits.any(axis=0)), spacing)
        return sets


def _round_links(tier: Tier, box: Floats) -> tuple[Link, ...]:
    diameter, outside = tier.own_tie, float((box[2:] - box[:2]).min()) + 2 * (tier.own_tie + HOOP_PLAY)
    lap = min(tier.lift.shop.lap(diameter, apart=1.0), math.pi * (outside - diameter) * 0.7)
    return (Link(hoop(diameter, outside, lap), (box[:2] + box[2:]) / 2, FLIPS[:1]),)


def _cross_ties(tier: Tier, box: Floats) -> list[tuple[int, Link]]:
    """Those of one direction lie on the closed tie, and the others under it."""
    middle, links = (box[:2] + box[2:]) / 2, []
    for axis, places in enumerate(tier.layout.held):
        length = float(box[3 - axis] - box[1 - axis]) + 2 * tier.own_tie
        turns = (turn_about_x((1.0, 0.0)) if axis else np.eye(3)) @ FLIPS[:2]
        for place in places:
            centre = np.where(np.arange(2) == axis, place, middle)
            links.append(
                (
                    1 - 2 * axis,
                    Link(single_leg(tier.lift.shop, tier.own_tie, length, tier.layout.mandrel), centre, turns),
                )
            )
    return links


def _in_concrete(tier: Tier, places: Floats, room: Room) -> Bools:
    whole, margin = np.zeros(len(places), bool), tier.lift.shop.material.cover + 2 * tier.own_tie
    for start, end in room.probes(_ring(tier.layout.form)).common():
        whole |= (places >= start + margin) & (places <= end - margin)
    return whole if whole.any() or places[0] < tier.lift.foot else ~whole


@lru_cache(maxsize=256)
def _ring(form: Form) -> Floats:
    """Points just inside the section's faces."""
    outline = form.profile.buffer(-FACE_SLACK, join_style="mitre").exterior
    ring = shapely.get_coordinates(outline if form.is_round else outline.segmentize(0.15))
    return ring[:: len(ring) // 16 + 1] if form.is_round else ring
