"""Footings, from their loads to verified bars: rigid ones by statics, and rafts as slabs on springs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from hormibim.design.footings.demands import Demands
from hormibim.design.footings.footing import Footing, footing_of
from hormibim.design.footings.sizing import DEFEATS, USUAL_BAR, smallest_that_passes
from hormibim.design.footings.stability import (
    allowable_pressure,
    bearing_under,
    ground_checks,
    raft_pressures,
    sliding_together,
)
from hormibim.design.footings.steel import Steel, footing_steel
from hormibim.design.job import Job
from hormibim.detailing.footings.mats import Mats, lay_mats, offsets_of, plan_layers
from hormibim.detailing.footings.sides import lay_sides
from hormibim.detailing.footings.zones import required_volume
from hormibim.detailing.obstacles import Obstacles
from hormibim.detailing.shapes import LENGTH_STEP
from hormibim.model.bars import BarSet
from hormibim.model.checks import Check, Finding
from hormibim.model.units import KPA, MM, STEEL_DENSITY
from hormibim.reinforce.plates import plan_plates, reinforce_plates
from hormibim.reinforce.result import Reinforcement
from hormibim.reinforce.stepped_rafts import at_least_height
from hormibim.structure.parts import Plate
from hormibim.verify.footings.sides import side_checks
from hormibim.verify.footings.strength import Verifier
from hormibim.words import Message, message

LEVEL = 0.996  # cosine of 5°: a footing that leans more is not on level ground
ROUNDS = 5  # of detailing, where bars that had to move have lost capacity
# Checks that more bars can mend: the steel that is then raised, and by what power of the check's ratio.
MENDABLE = {
    "sagging": ("bending", 1), "hogging": ("bending", 1), "anchorage": ("bending", 1), "shear": ("bending", 3),
    "band-steel": ("band", 1), "least-steel": ("least", 1), "punching": ("punching", 2),
}  # fmt: skip
HOPELESS = 3.0  # a ratio that the remaining rounds cannot mend
LEAST_RAISE, GREATEST_RAISE = 1.04, 1.5  # in one round


def reinforce_foundations(job: Job, placed: Sequence[BarSet]) -> Reinforcement:
    plates = [plate for plate in job.structure.plates if plate.kind == "footing" and plate.designed]
    if not plates:
        return Reinforcement()
    top = max(plate.frame.origin[2] + plate.thickness for plate in plates)
    near = [bars for bars in placed if bars.placed(bars.shape.corners)[..., 2].min() < top]
    obstacles, result = Obstacles(near), Reinforcement(assumptions=assumptions_on(job))
    # The deepest come first, and keep their level where footings overlap.
    for plate in sorted(plates, key=lambda plate: (plate.name in job.forces.plates, -plate.thickness)):
        try:
            part = _reinforced(job, plate, (*near, *result.sets), obstacles)
        except DEFEATS as error:
            reason = message("plates.defeated", error=f"{type(error).__name__}: {error}")
            part = Reinforcement(findings=_findings(plate, "skipped", reason))
        obstacles.add(part.sets)
        result += part
    return result


def _reinforced(job: Job, plate: Plate, placed: Sequence[BarSet], obstacles: Obstacles) -> Reinforcement:
    """A raft too uneven for a slab's meshes is tried at its least height; failing that, it is taken as rigid."""
    if plate.name in job.forces.plates:
        if (raft := _raft(job, plate, placed)).sets:
            return raft
        lower = at_least_height(job, plate)
        if lower and (raft := _raft(*lower, placed)).sets and not raft.findings:
            said = message("foundations.least_height", name=plate.name, height=lower[1].thickness)
            return raft + Reinforcement(assumptions=(said,))
    if plate.frame.axes[2, 2] < LEVEL:
        return Reinforcement(findings=_findings(plate, "skipped", message("foundations.sloping")))
    return reinforce_footing(job, footing_of(job, plate), obstacles)


def reinforce_footing(job: Job, footing: Footing, obstacles: Obstacles) -> Reinforcement:
    demands = Demands(bearing_under(job, footing, "ultimate"), job.code)
    steel = footing_steel(demands, [footing.plate.material.cover + USUAL_BAR] * 2)
    steel = footing_steel(demands, offsets_of(plan_layers(job, footing, steel, "bottom")))
    mats, strength = _detailed(job, demands, steel, obstacles)
    sides: list[BarSet] = []
    if footing.piles:
        sides = lay_sides(job, footing, mats.sets, obstacles)
        strength += side_checks(job.code, footing, sides)
    ground = ground_checks(job, footing)
    failing = any(check.ratio > 1 for check in (*ground, *strength))
    if footing.tied and not footing.piles:
        ground.append(sliding_together(job, footing))
    checks = _worst(footing.plate, [*ground, *strength])
    cure = _findings(footing.plate, "fails", _cure(job, footing)) if failing else ()
    return Reinforcement((*mats.sets, *sides), checks, cure, required=_required(demands, steel))


def _detailed(job: Job, demands: Demands, steel: Steel, obstacles: Obstacles) -> tuple[Mats, list[Check]]:
    """The first mats that pass; or else the lightest, since more bars were then no cure."""
    tried = []
    for turn in range(ROUNDS):
        mats = lay_mats(job, demands.footing, steel, demands.needs_top, obstacles)
        checks = Verifier(demands, mats.sets).checks()
        short = sorted((one for one in checks if one.name in MENDABLE and one.ratio > 1), key=lambda one: one.ratio)
        tried.append((len(short), mats, checks))
        if not short or not steel.enough or max(one.ratio for one in short) > HOPELESS:
            break
        steel = steel.raised({MENDABLE[one.name][0]: _raise_for(one, turn) for one in short})
        if any(one.name == "anchorage" for one in short):
            steel = replace(steel, thickest=max(bars.shape.diameter for bars in mats.sets) - MM)
    return min(tried, key=lambda one: one[0])[1:]


def _raise_for(check: Check, turn: int) -> float:
    """Bolder each time, since a small raise may round to the same bars."""
    return min(LEAST_RAISE ** (2**turn) * min(check.ratio, GREATEST_RAISE) ** MENDABLE[check.name][1], GREATEST_RAISE)


def _raft(job: Job, plate: Plate, placed: Sequence[BarSet]) -> Reinforcement:
    checks = raft_pressures(job, plate)
    failing = [check.element for check in checks if check.ratio > 1]
    findings = tuple(Finding(element, "fails", message("foundations.raft_cure")) for element in dict.fromkeys(failing))
    return reinforce_plates(plan_plates(job, [plate]), placed) + Reinforcement(checks=tuple(checks), findings=findings)


def _worst(plate: Plate, checks: Sequence[Check]) -> tuple[Check, ...]:
    """One of each name, and each pile's load. The elements of one footing stand or fall together."""
    worst: dict[object, Check] = {}
    for check in sorted(checks, key=lambda check: -check.ratio):
        worst.setdefault((check.name, check.at.tobytes() if check.name == "pile-load" else None), check)
    order = {name: index for index, name in enumerate(dict.fromkeys(check.name for check in checks))}
    kept = sorted(worst.values(), key=lambda check: order[check.name])
    return tuple(replace(check, element=element) for element in plate.elements for check in kept)


def _cure(job: Job, footing: Footing) -> Message:
    better = smallest_that_passes(job, footing)
    if better is None:
        return message("foundations.more_piles" if footing.piles else "foundations.no_size")
    plate = better.plate
    if plate.thickness <= footing.plate.thickness and plate.outline.area <= footing.plate.outline.area * 1.001:
        return message("foundations.no_room" if footing.solid is None else "foundations.full_height")
    length, width = np.ptp(better.hull, axis=0)
    if plate.outline.area < 0.99 * length * width:
        margin = (length - np.ptp(footing.hull[:, 0])) / 2
        if margin < LENGTH_STEP / 2:
            return message("foundations.deeper", height=plate.thickness)
        return message("foundations.wider", margin=float(margin), height=plate.thickness)
    return message("foundations.size", length=float(length), width=float(width), height=plate.thickness)


def _findings(plate: Plate, status: Literal["fails", "skipped"], reason: Message) -> tuple[Finding, ...]:
    return tuple(Finding(element, status, reason) for element in plate.elements)


def _required(demands: Demands, steel: Steel) -> tuple[tuple[str, float], ...]:
    plate = demands.footing.plate
    volume = sum(
        required_volume(plate.outline, axis, steel.of(face, axis), steel.least * (face == "bottom"))
        for face in ("bottom", "top")
        for axis in range(2)
    )
    return tuple(
        (piece.element, STEEL_DENSITY * volume * piece.outline.area / plate.outline.area) for piece in plate.pieces
    )


def assumptions_on(job: Job) -> tuple[Message, ...]:
    soil = job.settings.soil
    said = [message("foundations.method", friction=soil.friction_deg)]
    if soil.allowable_kpa is None and soil.capacity_kpa is None:
        said.insert(0, message("foundations.usual_soil", pressure=allowable_pressure(soil) / KPA))
    if soil.pile_kn is None and any(member.kind == "pile" for member in job.structure.members):
        said.append(message("foundations.usual_pile"))
    return tuple(said)
