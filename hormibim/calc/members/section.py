"""One section under given forces: the steel that it needs, and its stresses in service."""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import replace
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from hormibim.calc.by_hand import Hand, materials_of
from hormibim.calc.calculation import Calculation, Part, part
from hormibim.calc.tables import CrossSection, Force, MemberFile
from hormibim.model.checks import Check
from hormibim.model.units import CM, CM2, KN, MM, MPA
from hormibim.settings.ranges import between
from hormibim.settings.table import Table
from hormibim.words import Message, message

SIZE_STEP_MM = 50
MOST_STEPS = 64  # of growth, in seeking a size that passes


class Shape(CrossSection):
    symmetric: bool = False  # equal steel on the two faces

    @model_validator(mode="after")
    def _is_even(self) -> Self:
        if self.symmetric and (self.flange_width_mm or self.compression_axis_distance_mm):
            raise ValueError("a symmetric section has no flange, and one axis distance")
        return self


class Forces(Table):
    m_knm: Force = 0  # a negative one stretches the top
    n_kn: Force = 0  # compression positive
    v_kn: Force = 0


class Service(Table):
    m_knm: Force
    tension_cm2: float | None = Field(default=None, gt=0, le=1e4)  # as placed; what strength requires, if left out
    compression_cm2: float | None = Field(default=None, ge=0, le=1e4)
    modulus_mpa: Annotated[float, between(5000, 60_000, "MPa", {"GPa": 1e3, "kp/cm²": 0.1})] | None = None


class File(MemberFile):
    section: Shape
    forces: Forces = Forces()
    service: Service | None = None

    @model_validator(mode="after")
    def _has_forces(self) -> Self:
        if "forces" not in self.model_fields_set and not (self.service and self.service.tension_cm2):
            raise ValueError("the section has no forces. Give m_knm, n_kn or v_kn under [forces]")
        if self.service and self.section.diameter_mm:
            raise ValueError("[service] takes a rectangle or a tee, not a circle")
        return self


def calculate(file: File) -> Calculation:
    hand = Hand(file.rules, file.concrete("beam"), file.section)
    parts, required, checks = _designed(hand, file.section, file.forces)
    if service := file.service:
        rib = replace(
            hand.rib(service.m_knm < 0),
            tension=(service.tension_cm2 or required["tension_cm2"]) * CM2,
            compression=(required["compression_cm2"] if service.compression_cm2 is None else service.compression_cm2)
            * CM2,
        )
        parts += hand.service(rib, abs(service.m_knm) * KN, service.modulus_mpa and service.modulus_mpa * MPA)
    worst = max(checks, key=lambda check: check.ratio)
    reasons = (
        (message("calc.governs", check=worst.name, clause=worst.clause), _cure(hand, file)) if worst.ratio > 1 else ()
    )
    return Calculation(
        file.name,
        "section",
        hand.code,
        (materials_of(hand.code, hand.material), *parts),
        required,
        tuple(checks),
        reasons,
        file.language,
    )


def _designed(hand: Hand, shape: Shape, forces: Forces) -> tuple[list[Part], dict[str, float], list[Check]]:
    code, material = hand.code, hand.material
    moment, axial, shear = forces.m_knm * KN, forces.n_kn * KN, abs(forces.v_kn) * KN
    if shape.symmetric or shape.diameter_mm:
        total, steps = hand.even_steel(moment, axial)
        rib = replace(hand.rib(), tension=total / 2, compression=total / 2)
    else:
        rib, steps = hand.bending(moment, axial)
    tension, compression = float(rib.tension), float(rib.compression)
    rib = rib if math.isfinite(tension + compression) else hand.rib(moment < 0)
    if axial > 0:
        least, most = (
            code.columns.least_steel(material, rib.area, axial),
            code.columns.greatest_steel(material, rib.area),
        )
        steel, clause = tension + compression, least.clause
    else:
        least, most = code.limits.least_tension(material, rib, "beam"), code.limits.greatest_steel(material, rib)
        steel, clause = max(tension, compression), code.limits.greatest_clause
    parts = [part("bending", steps), part("least", least.steps())]
    checks = [Check("", "greatest-steel", clause, steel, float(most), "cm²", "", np.zeros(3))]
    stirrups = 0.0
    if shear:
        stirrups, steps = hand.shear(rib, shear, axial)
        crushing = code.shear.crushing(material, rib, axial)
        parts.append(part("shear", steps))
        checks.append(
            Check("", "shear", crushing.clause, shear, float(crushing), "kN", "", np.zeros(3), crushing.steps())
        )
    areas = {
        "tension_cm2": tension,
        "compression_cm2": compression,
        "total_cm2": tension + compression,
        "stirrups_cm2_m": stirrups,
    }
    return parts, {key: area / CM2 for key, area in areas.items()}, checks


def _cure(hand: Hand, file: File) -> Message:
    """The least height, or diameter, that passes: by halving, since a larger section never does worse."""
    key = "diameter_mm" if file.section.diameter_mm else "height_mm"
    first = math.floor(file.section.height / MM / SIZE_STEP_MM)

    def passes(steps: int) -> bool:
        shape = file.section.model_copy(update={key: (first + steps) * SIZE_STEP_MM})
        return all(check.ratio <= 1 for check in _designed(replace(hand, section=shape), shape, file.forces)[2])

    steps = bisect_left(range(1, MOST_STEPS), True, key=passes) + 1
    if steps == MOST_STEPS:
        return message("calc.no_size")
    return message(f"calc.cure_{key.removesuffix('_mm')}", size=(first + steps) * SIZE_STEP_MM * MM / CM)
