"""Picks the cheapest layout that carries each lift, from the top of a stack down, with the beams in mind."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice

import numpy as np

from hormibim.design.columns.bracing import Bracing
from hormibim.design.columns.layouts import Form, Layout, form_of, layouts_of
from hormibim.design.columns.loads import Loads, read_loads
from hormibim.design.columns.stack import Lift, Stack, Storey, same_section
from hormibim.design.columns.strength import Trial, end_trial, ratios, resisted, slender_trial, steel_needed
from hormibim.design.job import Job
from hormibim.design.shop import CRANK_RUN, Shop, bar_area
from hormibim.model.units import STEEL_DENSITY
from hormibim.structure.parts import Member

GREATEST_CRANK = 0.075  # m; a bar farther than this from its place above is spliced by a dowel
BEAM_BAR_PITCH = 0.041  # m; of usual bars in a beam, to count the lanes that a layout leaves them
LANE_COST = 1.0  # kg for each such lane lost
LEGS_AMONG_BEAMS = 1.5  # on the cost of bars that turn inside a joint full of beams' bars
UNDER_BEAM_BARS = 0.1  # m below the cover, at which they turn there
OTHER_LAYOUT = 0.85  # of the steel that one layout needs: no other does with less

Passage = tuple[float, float, float, float]  # a beam's y in the column's y and z, and its least and greatest lane


@dataclass(frozen=True)
class Choice:
    layout: Layout
    legs: bool = False  # the bars that end in the floor above turn inward


@dataclass(eq=False)
class Search:
    """What is known so far of one lift."""

    stack: Stack
    lift: Lift
    loads: dict[Storey, Loads]
    choices: list[tuple[float, Choice]]  # with their costs, cheapest first
    at_least: float = 0.0  # area
    tried: dict[Choice, bool] = field(default_factory=dict)
    choice: Choice = field(init=False)
    exhausted: bool = False

    def reject(self) -> None:
        self.tried[self.choice] = False


def searches_of(job: Job, stack: Stack) -> list[Search]:
    turn, searches = _ring_turn(job, stack), []
    bracing = Bracing(job, stack, "y"), Bracing(job, stack, "z")
    for index, lift in enumerate(stack.lifts):
        if not index or not same_section(lift.segment, stack.lifts[index - 1].segment):
            form = form_of(lift.segment, turn)
        loads = {storey: read_loads(job, stack, storey, bracing) for storey in lift.storeys}
        searches.append(_new_search(job, stack, lift, form, loads))
    return searches


def _new_search(job: Job, stack: Stack, lift: Lift, form: Form, loads: dict[Storey, Loads]) -> Search:
    rules, shop, area = job.code.columns, lift.shop, form.profile.area
    axial = np.concatenate([load.n for load in loads.values()])
    least = float(rules.least_steel(shop.material, area, axial).value.max())
    most = most_steel(stack, lift, form)
    every = _priced(form, shop, round(lift.top - lift.foot, 2), _passages(job, stack, lift))
    choices = [pair for pair in every if least <= pair[1].layout.area <= most] or [
        min(every, key=lambda pair: abs(pair[1].layout.area - most))
    ]
    floor = lift.storeys[-1].floor
    if embedment(stack, lift) is not None:
        dearer = LEGS_AMONG_BEAMS if floor and floor.has_beams else 1.1
        choices += [(cost * dearer, Choice(choice.layout, True)) for cost, choice in choices]
    return Search(stack, lift, loads, sorted(choices, key=lambda pair: pair[0]))


def most_steel(stack: Stack, lift: Lift, form: Form) -> float:
    rules, material, area = lift.shop.code.columns, lift.shop.material, form.profile.area
    at_lap = float(rules.greatest_steel(material, area, at_lap=True)) / 2 if _is_lapped(stack, lift) else math.inf
    return min(float(rules.greatest_steel(material, area)), at_lap)


def settle(stacks: Sequence[Sequence[Search]]) -> None:
    """Gives each search a choice that passes, or its strongest. Each round tries one for every lift, all at once."""
    while untried := [search for searches in stacks for search in _proposed(searches)]:
        trials = [list(trials_of(search)) for search in untried]
        moments = iter(resisted([trial for own in trials for trial in own], exact=False))
        failed = []
        for search, own in zip(untried, trials, strict=True):
            found = [ratios(trial, next(moments)) for trial in own]
            worst = max(range(len(own)), key=lambda index: found[index].max())
            search.tried[search.choice] = bool(found[worst].max() <= 1)
            whole = math.isclose(own[worst].section.steel, search.choice.layout.area)
            if not search.tried[search.choice] and whole and found[worst].max() > 1.15 and not _is_very_slender(search):
                failed.append((search, own[worst], int(found[worst].argmax())))
        needed = steel_needed([trial for _, trial, _ in failed], [index for _, _, index in failed])
        for (search, _, _), area in zip(failed, needed, strict=True):
            search.at_least = max(search.at_least, OTHER_LAYOUT * area)


def _is_very_slender(search: Search) -> bool:
    """Its moment then falls as its steel grows, so the steel for one trial's moment is no bound."""
    radius = search.choice.layout.form.least_side / 4
    longest = max(bay.length for loads in search.loads.values() for bay in loads.bays)
    return longest / radius > 60


def _proposed(searches: Sequence[Search]) -> Iterator[Search]:
    """Bars never get thinner on the way down, and a bar with none under it costs a dowel."""
    upper: Search | None = None
    for search in reversed(searches):
        above = upper.choice.layout if upper and search.stack.above(search.lift) else None
        thinnest = min(above.diameter, max(choice.layout.diameter for _, choice in search.choices)) if above else 0.0
        open_choices = (
            (cost, choice)
            for cost, choice in search.choices
            if choice.layout.diameter >= thinnest
            and choice.layout.area >= search.at_least
            and search.tried.get(choice, True)
        )
        cheapest = list(islice(open_choices, 12))
        search.exhausted = not cheapest
        if search.exhausted:
            search.choice = max(search.choices, key=lambda pair: (pair[1].layout.area, -pair[0]))[1]
        else:
            search.choice = min(cheapest, key=lambda pair: pair[0] + _dowel_cost(pair[1].layout, above))[1]
            if search.choice not in search.tried:
                yield search
        upper = search


def trials_of(search: Search) -> Iterator[Trial]:
    stack, lift, layout = search.stack, search.lift, search.choice.layout
    for storey, loads in search.loads.items():
        lapped = storey is lift.storeys[0] and _is_lapped(stack, lift)
        whole = slender_trial(lift.shop, layout.section(lapped), loads, layout.form.is_round)
        yield whole
        embedded = embedment(stack, lift)
        if storey is lift.storeys[-1] and embedded is not None:
            drop, leg = _legs(layout, storey) if search.choice.legs else (0.0, 0.0)
            share = max(float(lift.shop.grip(layout.diameter).share(embedded - drop, leg)), 1e-3)
            if share < 1:
                yield end_trial(lift.shop, layout.section(share=share), loads, whole, at_head=True)


def embedment(stack: Stack, lift: Lift) -> float | None:
    """How far its bars go into the floor above, where they end in it."""
    upper, last = stack.above(lift), lift.storeys[-1]
    if upper is None:
        ends = stack.head_is_built_in or lift is not stack.lifts[-1]
    else:
        shift = np.abs(np.subtract(lift.segment.web, upper.segment.web)).max() * math.sqrt(2)
        ends = not same_section(lift.segment, upper.segment) and shift > crank_limit(last)
    return last.top - last.head - lift.shop.material.cover - 0.03 if ends and last.floor else None


def crank_limit(storey: Storey) -> float:
    """The offset that a bar can make inside the floor above."""
    return min(GREATEST_CRANK, (storey.top - storey.head) / CRANK_RUN if storey.floor else math.inf)


def leg_drop(storey: Storey, room: float) -> float:
    """Below the cover, to the top of the legs of bars that end in the floor above."""
    return UNDER_BEAM_BARS if storey.floor and storey.floor.has_beams else room


def _legs(layout: Layout, storey: Storey) -> tuple[float, float]:
    """By how much bars that turn inward end lower, and about how long their legs can be."""
    drop = leg_drop(storey, layout.shop.office.slab_room_mm / 1000)
    return drop, 0.9 * (layout.form.least_side - 2 * layout.inset) - layout.diameter


def _is_lapped(stack: Stack, lift: Lift) -> bool:
    return stack.rooted or lift is not stack.lifts[0]


@lru_cache(maxsize=256)
def _priced(form: Form, shop: Shop, height: float, passages: tuple[Passage, ...]) -> list[tuple[float, Choice]]:
    return [(_cost(layout, height, passages), Choice(layout)) for layout in layouts_of(form, shop)]


def _cost(layout: Layout, height: float, passages: tuple[Passage, ...]) -> float:
    shop, form = layout.shop, layout.form
    bars = STEEL_DENSITY * layout.area * (height + shop.lap(layout.diameter)) + layout.count * shop.office.bar_cost_kg
    spacing = shop.spacing_within(shop.code.columns.tie_spacing(layout.diameter, layout.tie, form.least_side))
    crossing = sum(len(places) for places in layout.held)
    each = STEEL_DENSITY * bar_area(layout.tie) * (form.profile.length + crossing * (form.least_side + 0.1))
    ties = height / spacing * (each + (1 + crossing) * shop.office.bar_cost_kg / 3)
    return bars + ties + LANE_COST * sum(_lanes_lost(layout, passage) for passage in passages)


@lru_cache(maxsize=8192)
def _lanes_lost(layout: Layout, passage: Passage) -> int:
    low, high = passage[2:]
    reach, lane, count = layout.diameter / 2 + 0.008, low, 0
    for bar in [*np.sort(layout.lanes[0] @ np.array(passage[:2])).tolist(), math.inf]:
        while lane <= min(bar - reach, high):
            lane, count = lane + BEAM_BAR_PITCH, count + 1
        lane = max(lane, bar + reach)
    return int((high - low) / BEAM_BAR_PITCH) + 1 - count


@lru_cache(maxsize=8192)
def _dowel_cost(layout: Layout, above: Layout | None) -> float:
    if above is None:
        return 0.0
    apart = np.linalg.norm(above.lanes[0][:, None] - layout.lanes[0], axis=-1).min(axis=1)
    dowel = (
        STEEL_DENSITY * bar_area(above.diameter) * 2 * above.shop.lap(above.diameter) + above.shop.office.bar_cost_kg
    )
    unmatched = int((apart > 0.02).sum())
    return unmatched * dowel + layout.shop.office.shape_cost_kg * (layout != above)


def _beams_at(job: Job, storeys: Sequence[Storey]) -> list[tuple[Member, float]]:
    joints = [joint for storey in storeys if storey.floor for joint in storey.floor.joints]
    bodies = [(job.structure.bodies.get(joint.other or ""), joint.at) for joint in joints]
    return [(body, at) for body, at in bodies if isinstance(body, Member) and body.kind == "beam"]


def _passages(job: Job, stack: Stack, lift: Lift) -> tuple[Passage, ...]:
    frame, found = stack.member.frame, []
    for beam, at in _beams_at(job, lift.storeys):
        segment = beam.segment_at(float(beam.frame.to_local(stack.member.point_at(at))[0]))
        if segment.designed:
            way, offset = frame.axes[1:] @ beam.frame.axes[1], float(beam.frame.to_local(frame.to_world([at, 0, 0]))[1])
            inset = segment.material.cover + 0.024
            passage = np.array([*way, segment.web[0] + inset - offset, segment.web[2] - inset - offset])
            if tuple(way.round(3)) < (0, 0):
                passage = -passage[[0, 1, 3, 2]]
            found.append(tuple((passage.round(3) + 0.0).tolist()))
    return tuple(sorted(found))


def _ring_turn(job: Job, stack: Stack) -> float:
    """A ring of bars faces the beams, which then find the widest lanes between them."""
    beams = _beams_at(job, stack.storeys)
    if not beams:
        return 0.0
    y, z = stack.member.frame.axes[1:] @ max(beams, key=lambda pair: round(pair[0].length, 2))[0].frame.axes[0]
    return math.atan2(z, y) % math.pi
