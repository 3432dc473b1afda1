"""Column stacks, from their loads to their checks. Main bars go in before any beam's; ties after."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from hormibim.design.columns.choice import Search, searches_of, settle
from hormibim.design.columns.loads import Loads
from hormibim.design.columns.sizing import smallest_section
from hormibim.design.columns.stack import Stack, Storey, read_stack
from hormibim.design.columns.strength import ratios, steel_needed
from hormibim.design.columns.ties import TieNeed, tie_diameter, tie_need
from hormibim.design.job import Job
from hormibim.detailing.cage import set_into, shared_out
from hormibim.detailing.columns.bars import Base, ColumnCage, Tier, detail_bars
from hormibim.detailing.columns.ties import TiePlan, detail_ties, plan_ties, starter_ties
from hormibim.detailing.lanes import Lanes
from hormibim.detailing.obstacles import Obstacles
from hormibim.detailing.room import Room
from hormibim.model.bars import BarSet
from hormibim.model.checks import Finding
from hormibim.model.units import CM, STEEL_DENSITY
from hormibim.reinforce.result import Reinforcement
from hormibim.structure.parts import Member
from hormibim.verify.columns import Cut, column_checks, column_diagrams, cut_columns
from hormibim.words import Message, message

ROUNDS = 8  # of detailing again with stronger bars
UNDER_FOOT = 0.3  # m from a column's foot to a contact with what it stands on
MORE_THAN_NEEDED = 0.5  # of a shortfall in capacity: what the next layout must at least add in steel


@dataclass(eq=False)
class Column:
    stack: Stack
    searches: list[Search]
    room: Room
    base: Base
    base_element: str | None
    cage: ColumnCage = field(init=False)
    sets: list[BarSet] = field(init=False)
    cuts: list[Cut] = field(init=False)
    plans: list[TiePlan] = field(init=False)
    ties: list[BarSet] = field(init=False)

    @property
    def loads(self) -> dict[Storey, Loads]:
        return {storey: loads for search in self.searches for storey, loads in search.loads.items()}


def read_column(job: Job, member: Member, cornered: tuple[bool, bool]) -> Column:
    stack = read_stack(job, member, cornered)
    return Column(stack, searches_of(job, stack), Room(job.structure.concrete, member), *_base(job, stack))


def place_column_bars(columns: Sequence[Column]) -> None:
    """Where the bars as placed resist less than their layout did, the lift takes its next one."""
    pending = list(columns)
    for _ in range(ROUNDS):
        settle([column.searches for column in pending])
        for column in pending:
            _detail(column)
        for column, cuts in zip(
            pending, cut_columns([(column.stack, column.loads, column.sets) for column in pending]), strict=True
        ):
            column.cuts = cuts
        pending = [column for column in pending if _rejects(column)]
        if not pending:
            break
    for column in columns:
        column.plans = [
            plan_ties(column.stack, tier, _tie_needs(tier, search), column.room)
            for tier, search in zip(column.cage.tiers, column.searches, strict=True)
        ]


def _tie_needs(tier: Tier, search: Search) -> dict[Storey, TieNeed]:
    return {
        storey: tie_need(tier.lift.shop, tier.layout, storey.segment.web, loads, tier.own_tie)
        for storey, loads in search.loads.items()
    }


def needed_steel(columns: Sequence[Column]) -> dict[Cut, float]:
    """The area that strength asks for, of the cuts in which it may be more than the code's least."""
    strained = [cut for column in columns for cut in column.cuts if cut.ratio * cut.trial.section.steel > _least(cut)]
    worst = [int(ratios(cut.trial, cut.resisted).argmax()) for cut in strained]
    return dict(zip(strained, steel_needed([cut.trial for cut in strained], worst).tolist(), strict=True))


def _least(cut: Cut) -> float:
    shop = cut.lift.shop
    return float(shop.code.columns.least_steel(shop.material, cut.weakest.area, cut.loads.n).value.max())


def _detail(column: Column) -> None:
    ties, member = [], column.stack.member
    for index, search in enumerate(column.searches):
        thickest = max(own.choice.layout.diameter for own in column.searches[max(index - 1, 0) : index + 1])
        ties.append(
            tie_diameter(
                search.lift.shop, search.choice.layout, search.lift.segment.web, list(search.loads.values()), thickest
            )
        )
    column.cage = detail_bars(column.stack, column.searches, ties, column.room, column.base)
    column.sets = set_into(member, column.cage.sets) + set_into(member, column.cage.starters, column.base_element)


def _rejects(column: Column) -> bool:
    rejected = False
    for search in column.searches:
        ratio = max(cut.ratio for cut in column.cuts if cut.lift is search.lift)
        if ratio > 1 and not search.exhausted:
            search.reject()
            search.at_least = max(
                search.at_least, search.choice.layout.area * (1 + MORE_THAN_NEEDED * (min(ratio, 1.5) - 1))
            )
            rejected = True
    return rejected


def _base(job: Job, stack: Stack) -> tuple[Base, str | None]:
    """The concrete under a column, and its element."""
    member, structure = stack.member, job.structure
    foot, found = member.point_at(0.0), []
    for index in structure.contacts_of[member.name]:
        contact = structure.contacts[index]
        if contact.first == member.name and member.frame.to_local(contact.middle)[0] < UNDER_FOOT:
            body = structure.bodies[contact.second]
            x, y, _ = body.frame.to_local(foot)
            if isinstance(body, Member):
                segment = body.segment_at(x)
                material, element = segment.material, segment.element if segment.designed else None
            else:
                material, element = body.material, body.element_at(x, y) if body.designed else None
            if material.substance == "concrete":
                found.append((Base(body.kind, material.cover), element))
    deepest_first = ("footing", "pile", "column", "beam", "wall", "slab", "stair", "corbel", "other")
    return min(
        found,
        key=lambda pair: deepest_first.index(pair[0].kind),
        default=(Base("other", member.segments[0].material.cover), None),
    )


def tie_column(column: Column, placed: Obstacles, drawn: dict[Hashable, list[BarSet]]) -> None:
    member = column.stack.member
    lanes = Lanes.around(member, placed).with_sets(column.cage.sets + column.cage.starters)
    ties = set_into(member, detail_ties(column.plans, lanes, drawn))
    if column.base.kind == "footing" and column.base_element:
        ties += set_into(member, starter_ties(column.cage, column.room, lanes), column.base_element)
    placed.add(ties)
    column.ties, column.sets = ties, shared_out(member, column.sets + ties)


def verify_column(job: Job, column: Column, needed: Mapping[Cut, float]) -> Reinforcement:
    """`needed` is the area of steel for each strained cut."""
    stack = column.stack
    checks = tuple(column_checks(job, stack, column.cuts, column.sets))
    failed = {
        check.element
        for check in checks
        if check.ratio > 1 and check.name in ("axial", "axial-bending", "shear", "least-steel", "greatest-steel")
    }
    required = []
    for cut in column.cuts:
        area = max(min(needed.get(cut, 0.0), 2 * cut.present), _least(cut))
        guid = stack.elements_of(cut.storey)[0]
        tie_mass = sum(bars.mass for bars in column.ties if bars.host == guid) * _share_of_element(
            stack, cut.storey, guid
        )
        required.append((guid, STEEL_DENSITY * area * (cut.storey.top - cut.storey.foot) + tie_mass))
    return Reinforcement(
        (),
        checks,
        tuple(_cures(column, failed)),
        tuple(column_diagrams(job, stack, column.cuts)),
        tuple(required),
        _assumptions(column),
    )


def _share_of_element(stack: Stack, storey: Storey, guid: str) -> float:
    heights = [own.top - own.foot for own in stack.storeys if stack.elements_of(own)[0] == guid]
    return (storey.top - storey.foot) / sum(heights)


def _cures(column: Column, failed: set[str]) -> list[Finding]:
    findings: dict[str, Finding] = {}
    for search in column.searches:
        guids = {guid for storey in search.lift.storeys for guid in column.stack.elements_of(storey)} & failed
        weak = any(cut.ratio > 1 for cut in column.cuts if cut.lift is search.lift) or search.exhausted
        if guids and (weak or not guids & findings.keys()):
            size = smallest_section(search)
            if size is None:
                cure = message("frames.no_size")
            elif search.choice.layout.form.is_round:
                cure = message("frames.larger_round", diameter=size[0] / CM)
            else:
                cure = message("frames.larger_column", width=size[0] / CM, depth=size[1] / CM)
            findings |= {guid: Finding(guid, "fails", cure) for guid in sorted(guids)}
    return list(findings.values())


def _assumptions(column: Column) -> tuple[Message, ...]:
    stack = column.stack
    said = ["frames.pile_braced"] * (stack.member.kind == "pile")
    said += ["frames.no_starters"] * (not stack.rooted and not stack.cornered[0] and stack.member.kind != "pile")
    return tuple(message(key) for key in said)
