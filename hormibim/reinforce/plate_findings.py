"""What users are told of plates: the cure for one that fails, and what was assumed."""

from __future__ import annotations

import math
from collections.abc import Sequence

from hormibim.design.job import Job
from hormibim.design.plates.plan import Plan
from hormibim.detailing.plates.room import Room
from hormibim.model.checks import Check, Finding
from hormibim.model.units import CM, MM
from hormibim.reinforce.plate_cage import PlateCage
from hormibim.structure.parts import Plate
from hormibim.words import Message, message

# The power of the thickness with which each capacity grows, on the low side, so that the cure is enough.
GROWTH = {"shear": 0.8, "punching": 1.4, "deflection": 2.2, "axial": 1.0, "axial-bending": 1.5, "in-plane-shear": 1.0}
CROWDED = 0.012  # of b·d: about the most steel that a plate's lanes hold
LEAST_SOLID = 0.8  # of a plate's outline, that must be real concrete from face to face
WORST_RATIO = 20.0
USEFUL_AXIAL = 0.7  # of its squash load, under which a wall resists its least eccentricity and its slenderness
LEAST_GROWTH = 1.25


def refusals_for(job: Job, plate: Plate, room: Room) -> list[Finding]:
    """Why no bars can be designed for this plate, if they cannot."""
    least = 2 * (plate.material.cover + job.settings.plates.least_diameter_mm * MM)
    solid = room.concrete.intersection(plate.outline).area / plate.outline.area
    if plate.name not in job.forces.plates:
        return [Finding(guid, "skipped", message("plates.no_forces")) for guid in plate.elements]
    if plate.thickness < least - MM:
        reason = message("plates.too_thin", cm=plate.thickness / CM, least=math.ceil(least / CM))
        return [Finding(guid, "skipped", reason) for guid in plate.elements]
    if solid < LEAST_SOLID:
        reason = message("plates.not_flat", share=100 * solid, cm=plate.thickness / CM)
        return [Finding(guid, "skipped", reason) for guid in plate.elements]
    return []


def cures_for(plan: Plan, checks: Sequence[Check]) -> tuple[Finding, ...]:
    """For each element that fails: the thickness that would pass, or the place where its bars fall short."""
    findings = []
    for guid in plan.plate.elements:
        failing = [check for check in checks if check.element == guid and check.ratio > 1]
        if not failing:
            continue
        growth = max(_growth(plan, check) for check in failing)
        crushing = [check.ratio for check in checks if check.element == guid and check.name == "axial"]
        if max(crushing, default=0.0) > USEFUL_AXIAL:
            # Near its squash load a wall has no moment to spare, and that ratio says nothing of its thickness.
            others = (_growth(plan, check) for check in failing if check.name != "axial-bending")
            growth = max(max(crushing) / USEFUL_AXIAL, LEAST_GROWTH, *others)
        if growth > 1:
            reason = message("plates.thicker", cm=math.ceil(plan.plate.thickness * growth / CM))
        else:
            x, y, z = max(failing, key=lambda check: check.ratio).at
            reason = message("plates.no_room", x=float(x), y=float(y), z=float(z))
        findings.append(Finding(guid, "fails", reason))
    return tuple(findings)


def assumptions_of(cages: Sequence[PlateCage]) -> tuple[Message, ...]:
    central = sum(len(cage.plan.plate.elements) for cage in cages if cage.plan.strip.is_central)
    said = [message("plates.strips")] if cages else []
    return tuple([*said, message("plates.central", count=central)] if central else said)


def _growth(plan: Plan, check: Check) -> float:
    """The factor on the thickness; 1 where it is not the thickness that is short."""
    if check.name in GROWTH:
        return float(min(check.ratio, WORST_RATIO) ** (1 / GROWTH[check.name]))
    if check.name in ("sagging", "hogging"):
        depth = plan.strip.depth
        return max(math.sqrt(check.demand / float(plan.strip.moment(CROWDED * depth, depth))), 1.0)
    return 1.0
