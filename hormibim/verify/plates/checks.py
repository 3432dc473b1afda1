"""Every check of one plate."""

from __future__ import annotations

from collections.abc import Sequence

from hormibim.design.plates.plan import Plan
from hormibim.model.bars import BarSet
from hormibim.model.checks import Check
from hormibim.verify.plates.bending import (
    bending_checks,
    crack_checks,
    cracks_of,
    least_steel_checks,
    tension_steel_checks,
)
from hormibim.verify.plates.deflection import deflection_checks
from hormibim.verify.plates.laps import lap_checks
from hormibim.verify.plates.legs import legs_of
from hormibim.verify.plates.punching import loaded_area, punching_check
from hormibim.verify.plates.shear import shear_checks, shears_of
from hormibim.verify.plates.steel import links_of, measured, tally
from hormibim.verify.plates.walls import compression_checks, strut_checks


def check_plate(plan: Plan, sets: Sequence[BarSet]) -> list[Check]:
    """`sets` are the bars of plates that lie in this one, its neighbours' too."""
    legs, links = legs_of(plan.strip, sets), links_of(plan.strip, sets)
    steel = measured(plan.strip, plan.stations, tally(plan.strip, plan.stations, legs))
    checks = [
        *bending_checks(plan, steel),
        *shear_checks(plan, shears_of(plan, steel, links)),
        *crack_checks(plan, cracks_of(plan, steel)),
        *least_steel_checks(plan, steel),
        *lap_checks(plan, steel, legs),
    ]
    if plan.plate.kind == "wall":
        return [*checks, *compression_checks(plan, steel), *strut_checks(plan)]
    checks += tension_steel_checks(plan, steel)
    checks += [punching_check(plan, one, loaded_area(plan, steel, one), links) for one in plan.bearings]
    return checks if plan.plate.on_ground else [*checks, *deflection_checks(plan, steel)]
