"""Reinforces a whole structure, in the order in which its bars give way to each other."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from hormibim.design.footings import create_footings
from hormibim.design.job import Job
from hormibim.model.building import Element
from hormibim.parallel import aside
from hormibim.reinforce.foundations import reinforce_foundations
from hormibim.reinforce.frames import place_frames
from hormibim.reinforce.plates import reinforce_plates
from hormibim.reinforce.result import Reinforcement
from hormibim.reinforce.special import reinforce_special
from hormibim.verify.buildable import lacking_cover, unbuildable


def reinforce_building(job: Job, start: Callable[[str], None]) -> tuple[Job, tuple[Element, ...], Reinforcement]:
    """The job with the footings that it lacked, those footings, and all the bars."""
    start("design")
    job, created = create_footings(job)
    start("detailing")
    frames = place_frames(job)
    sets, others = frames.sets, Reinforcement()
    with aside(lambda: (frames.verified(), lacking_cover(job, sets))) as checked:
        for reinforce in (reinforce_special, reinforce_foundations, reinforce_plates):
            others += reinforce(job, sets + others.sets)
        verified, bare = checked()
    with aside(partial(lacking_cover, job, others.sets)) as probed:
        findings = (*unbuildable(job, sets + others.sets), *bare, *probed())
    return job, created, Reinforcement(sets) + verified + others + Reinforcement(findings=findings)
