"""Slabs, walls and stairs, in the order that lets the bars of each pass those of its neighbours."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from shapely.errors import ShapelyError

from hormibim.design.job import Job
from hormibim.detailing.plates.folds import fold_bars
from hormibim.detailing.plates.placed import Placed
from hormibim.detailing.plates.room import room_of
from hormibim.model.bars import BarSet
from hormibim.model.checks import Finding
from hormibim.parallel import each_of
from hormibim.reinforce.plate_cage import PlateCage
from hormibim.reinforce.plate_findings import assumptions_of, cures_for, refusals_for
from hormibim.reinforce.result import Reinforcement
from hormibim.structure.parts import Plate
from hormibim.verify.plates.checks import check_plate
from hormibim.words import message

KINDS = ("wall", "stair", "slab")


def plan_plates(job: Job, plates: Iterable[Plate] | None = None) -> PlateSite:
    """The steel that each needs, which no other bar has a say in. By default, of every slab, wall and stair."""
    if plates is None:
        plates = [plate for plate in job.structure.plates if plate.designed and plate.kind in KINDS]
    site = PlateSite()
    for plate in sorted(plates, key=lambda plate: (plate.kind != "wall", round(_lowest(plate), 2))):
        with site.minding(plate):
            room = room_of(plate, job.structure.concrete)
            if refusals := refusals_for(job, plate, room):
                site.findings += refusals
            else:
                site.cages[plate] = PlateCage(job, plate, room)
    return site


def reinforce_plates(site: PlateSite, others: Sequence[BarSet]) -> Reinforcement:
    """Among the bars that are there already.

    A bar can slide past the bars that it meets end on, but not past one that lies across its path. So the level bars
    of all walls go first; then their upright ones, from the lowest wall up, and those of their corners;
    then the bars at folds; then the slabs.
    """
    placed, laid = Placed(others), list[BarSet]()

    def add(sets: Sequence[BarSet]) -> None:
        laid.extend(sets)
        placed.add(sets)

    for plate, cage in site.each(walls=True):
        with site.minding(plate):
            add(cage.lay_meshes(placed, ways=[0]))
    for plate, cage in site.each(walls=True):
        with site.minding(plate):
            add(cage.complete(placed, ways=[1]))
    for plate, cage in site.each(walls=True):
        with site.minding(plate):
            add(cage.lay_corners(placed))
    slabs = {plate.name: (cage.plan, cage.layers) for plate, cage in site.each(walls=False)}
    for plate, _ in site.each(walls=False):
        with site.minding(plate):
            for sets in fold_bars(plate.name, slabs, placed):
                add(sets)
    for plate, cage in site.each(walls=False):
        with site.minding(plate):
            add(cage.complete(placed, ways=[cage.plan.outer_way, 1 - cage.plan.outer_way]))
    whole = Reinforcement(tuple(laid), assumptions=assumptions_of(list(site.cages.values())))
    checked = each_of(partial(_verified, placed), list(site.cages.values()))
    return sum(checked, whole) + Reinforcement(findings=tuple(site.findings))


@dataclass(eq=False)
class PlateSite:
    cages: dict[Plate, PlateCage] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def each(self, walls: bool) -> list[tuple[Plate, PlateCage]]:
        return [(plate, cage) for plate, cage in self.cages.items() if (plate.kind == "wall") == walls]

    @contextmanager
    def minding(self, plate: Plate) -> Iterator[None]:
        """A plate whose shape defeats the program is named, and the rest go on."""
        try:
            # GEOS leaves these flags raised after buffers that are sound; a check that is nan is refused below.
            with np.errstate(divide="ignore", invalid="ignore"):
                yield
        except (ArithmeticError, LookupError, ValueError, ShapelyError) as error:
            self.cages.pop(plate, None)
            reason = message("plates.defeated", error=f"{type(error).__name__}: {error}")
            self.findings += [Finding(guid, "skipped", reason) for guid in plate.elements]


def _verified(placed: Placed, cage: PlateCage) -> Reinforcement:
    site = PlateSite()  # of its own: what a fork adds to the shared one is lost
    with site.minding(cage.plan.plate):
        checks = check_plate(cage.plan, cage.bars_in(placed))
        if any(np.isnan([check.demand, check.capacity]).any() for check in checks):
            raise ArithmeticError("a check has no value")
        cures, required = cures_for(cage.plan, checks), cage.required_masses()
        return Reinforcement(checks=tuple(checks), findings=cures, required=tuple(required))
    return Reinforcement(findings=tuple(site.findings))


def _lowest(plate: Plate) -> float:
    corners = np.array(plate.outline.exterior.coords)[:, :2]
    return float((corners @ plate.frame.axes[:2, 2]).min() + plate.frame.origin[2])
