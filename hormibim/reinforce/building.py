"""Reinforces a whole structure, in the order in which its bars give way to each other."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from hormibim.design.footings import create_footings
from hormibim.design.job import Job
from hormibim.model.building import Element
from hormibim.parallel import aside
from hormibim.reinforce.foundations import reinforce_foundations
from hormibim.reinforce.frames import begin_frames, place_frames
from hormibim.reinforce.plates import plan_plates, reinforce_plates
from hormibim.reinforce.result import Reinforcement
from hormibim.reinforce.special import reinforce_special
from hormibim.verify.buildable import lacking_cover, unbuildable


def reinforce_building(job: Job, start: Callable[[str], None]) -> tuple[Job, tuple[Element, ...], Reinforcement]:
    """The job with the footings that it lacked, those footings, and all the bars."""
    start("design")
    job, created = create_footings(job)
    start("detailing")
    begun = begin_frames(job)
    with aside(partial(plan_plates, job), _lent_to_plates(job)) as planned:
        frames, site = place_frames(begun), planned()
    sets, others = frames.sets, Reinforcement()
    with aside(lambda: (frames.verified(), lacking_cover(job, sets))) as checked:
        for reinforce in (reinforce_special, reinforce_foundations):
            others += reinforce(job, sets + others.sets)
        others += reinforce_plates(site, sets + others.sets)
        verified, bare = checked()
    with aside(partial(lacking_cover, job, others.sets)) as probed:
        findings = (*unbuildable(job, sets + others.sets), *bare, *probed())
    return job, created, Reinforcement(sets) + verified + others + Reinforcement(findings=findings)


def _lent_to_plates(job: Job) -> list[object]:
    """What a plate's plan refers to."""
    structure = job.structure
    return [job, job.code, job.settings, structure.concrete, *structure.bodies.values(), *job.forces.plates.values()]
