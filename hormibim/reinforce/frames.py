"""Beams and columns together, in the order in which their bars give way to each other."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from hormibim.design.corners import Corner, cornered_ends, find_corners
from hormibim.design.job import Job
from hormibim.design.shop import shop_for
from hormibim.detailing.obstacles import Obstacles
from hormibim.model.bars import BarSet
from hormibim.model.checks import Finding
from hormibim.parallel import aside, each_of, lots_of
from hormibim.reinforce.beam_order import in_order, share_cages
from hormibim.reinforce.beam_rounds import Beam, place_beam_bars, read_beam
from hormibim.reinforce.beams import place_web, verify_beam
from hormibim.reinforce.columns import Column, needed_steel, place_column_bars, read_column, tie_column, verify_column
from hormibim.reinforce.result import Reinforcement
from hormibim.structure.parts import Member
from hormibim.words import message

MEMBER_FAULTS = (ArithmeticError, IndexError, KeyError, ValueError)  # what a shape that nobody foresaw can raise

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Frames:
    """Once their bars are placed, other bars need no more of them, so the checks can be written up meanwhile."""

    job: Job
    columns: list[Column]
    beams: list[Beam]
    findings: list[Finding]

    @property
    def sets(self) -> tuple[BarSet, ...]:
        cages = [column.sets for column in self.columns] + [beam.built.sets for beam in self.beams]
        return tuple(bars for cage in cages for bars in cage)

    def verified(self) -> Reinforcement:
        """All but the bars."""
        guard = _Guard(list(self.findings))
        try:
            needed = needed_steel(self.columns)
        except MEMBER_FAULTS:
            found = (guard(column.stack.member, needed_steel, [column]) for column in self.columns)
            needed = {cut: area for own in found for areas in own for cut, area in areas.items()}
        parts = [guard(column.stack.member, verify_column, self.job, column, needed) for column in self.columns]
        parts += [guard(beam.line.member, verify_beam, beam) for beam in self.beams]
        return sum((part for own in parts for part in own), Reinforcement(findings=tuple(guard.findings)))


def reinforce_frames(job: Job) -> Reinforcement:
    frames = place_frames(begin_frames(job))
    return Reinforcement(frames.sets) + frames.verified()


def begin_frames(job: Job) -> Frames:
    """With the columns' main bars, and the steel that the beams need: all that a member settles on its own."""
    corners = find_corners(job.structure)
    members = [
        member
        for member in job.structure.members
        if member.name in job.forces.members and any(segment.designed for segment in member.segments)
    ]
    shops = [shop_for(job, segment.material) for member in members for segment in member.segments if segment.designed]
    shared = [job.structure.concrete, *members, *(segment for each in members for segment in each.segments), *shops]
    stacks = [member for member in members if member.kind in ("column", "pile")]
    with aside(partial(_beams, job, members, corners), shared) as read:
        lots = each_of(partial(_columns, job, corners), lots_of(stacks), shared)
        beams, unread = read()
    findings = [finding for _, own in lots for finding in own]
    return Frames(job, [column for own, _ in lots for column in own], beams, findings + unread)


def place_frames(begun: Frames) -> Frames:
    """Beam bars line by line, then ties and stirrups, which step aside for all of those."""
    job, placed, guard = begun.job, Obstacles(), _Guard(list(begun.findings))
    for column in begun.columns:
        placed.add(column.sets)
    beams = [beam for beam in begun.beams if guard(beam.line.member, place_beam_bars, job, beam, placed)]
    ties: dict[Hashable, list[BarSet]] = {}
    columns = [column for column in begun.columns if guard(column.stack.member, tie_column, column, placed, ties)]
    beams = [beam for beam in beams if guard(beam.line.member, place_web, job, beam, placed)]
    return Frames(job, columns, beams, guard.findings)


def _columns(job: Job, corners: Sequence[Corner], members: Sequence[Member]) -> tuple[list[Column], list[Finding]]:
    """With their main bars."""
    guard = _Guard()
    columns = [
        column
        for member in members
        for column in guard(member, read_column, job, member, cornered_ends(corners, member))
        if column.searches
    ]
    try:
        place_column_bars(columns)
    except MEMBER_FAULTS:
        columns = [column for column in columns if guard(column.stack.member, place_column_bars, [column])]
    return columns, guard.findings


def _beams(job: Job, members: Sequence[Member], corners: Sequence[Corner]) -> tuple[list[Beam], list[Finding]]:
    """With the steel that they need, in the order in which they take their levels."""
    guard = _Guard()
    beams = [
        beam for member in members if member.kind == "beam" for beam in guard(member, read_beam, job, member, corners)
    ]
    share_cages(beams)
    return in_order(beams), guard.findings


@dataclass
class _Guard:
    """Keeps one member that cannot be detailed from stopping the rest: its elements are skipped, and say why."""

    findings: list[Finding] = field(default_factory=list)

    def __call__(self, member: Member, step: Callable[..., T], *arguments: object) -> list[T]:
        try:
            return [step(*arguments)]
        except MEMBER_FAULTS as error:
            if os.environ.get("HORMIBIM_DEBUG"):
                raise
            reason = message("frames.not_detailed", cause=f"{type(error).__name__}: {error}")
            designed = dict.fromkeys(segment.element for segment in member.segments if segment.designed)
            self.findings += [Finding(guid, "skipped", reason) for guid in designed]
            return []
