"""What a beam's top and bottom bars resist, as they are placed and as far as they are anchored."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hormibim.design.beams.demand import Demand
from hormibim.design.beams.line import BOTTOM, TOP, Line
from hormibim.design.beams.steel import axial_offset, buckling_lengths, least_steel, reserved_steel, stocky_axial
from hormibim.design.job import Job
from hormibim.model.bars import BarSet
from hormibim.model.checks import Diagram, Step
from hormibim.model.geometry import Floats
from hormibim.verify.beams.measures import Measure
from hormibim.verify.crossing import cross

NAMES = {BOTTOM: "sagging", TOP: "hogging"}
FIRST_LAYER = 0.02  # m; a bar whose axis is no farther in than the outermost by this is in its layer


@dataclass(frozen=True, eq=False)
class Steel:
    """By face, (2, stations)."""

    present: Floats
    anchored: Floats
    inset: Floats  # from the face to the centroid of what is anchored
    outer_inset: Floats  # to the outer layer
    diameter: Floats  # the thickest
    thinnest: Floats
    spacing: Floats  # between the axes of the outer layer


def steel_of(line: Line, sets: Sequence[BarSet], usual: Floats) -> Steel:
    """A bar belongs to the face that it is nearer to. Where a face has none, its inset is the `usual` one."""

    def is_poor(x: float, z: float) -> bool:
        station = min(int(np.searchsorted(line.x, x)), len(line.x) - 1)
        return line.shop.code.anchorage.is_poor(z - line.webs[1, station], line.webs[3, station] - z)

    main = [bars for bars in sets if bars.role in ("top", "bottom")]
    crossing = cross(main, line.member.frame, line.x, line.shop, is_poor, built_in=line.anchored)
    insets = np.array([crossing.z - line.webs[1], line.webs[3] - crossing.z])
    mine = (
        crossing.present
        & (insets < insets[::-1])
        & (insets > 0)
        & (crossing.y > line.webs[0])
        & (crossing.y < line.webs[2])
    )
    present, anchored = crossing.area * mine, crossing.anchored * mine
    weight = anchored + 1e-6 * present
    inset = np.where(mine.any(axis=1), (weight * insets).sum(axis=1) / np.maximum(weight.sum(axis=1), 1e-18), usual)
    outer = mine & (insets <= np.where(mine, insets, np.inf).min(axis=1, initial=np.inf)[:, None] + FIRST_LAYER)
    spread = np.where(outer, crossing.y, -1e3).max(axis=1, initial=-1e3) - np.where(outer, crossing.y, 1e3).min(
        axis=1, initial=1e3
    )
    spacing = np.where(outer.sum(axis=1) > 1, spread / np.maximum(outer.sum(axis=1) - 1, 1), line.width)
    thickest = (crossing.diameter[:, None] * mine).max(axis=1, initial=0.006)
    thinnest = np.where(mine, crossing.diameter[:, None], np.inf).min(axis=1, initial=np.inf)
    outer_inset = np.where(outer.any(axis=1), (insets * outer).sum(axis=1) / np.maximum(outer.sum(axis=1), 1), usual)
    return Steel(present.sum(axis=1), anchored.sum(axis=1), inset, outer_inset, thickest, thinnest, spacing)


def bending_measures(job: Job, line: Line, demand: Demand, steel: Steel, tension: Floats) -> list[Measure]:
    """`tension` is what strength requires, which some codes' minimum depends on."""
    code, material, labels = job.code, line.shop.material, job.forces.envelopes["ultimate"].labels
    reserved = reserved_steel(line, demand)
    ribs = line.ribs(steel.inset, np.maximum(steel.anchored - reserved, 0))
    worked = code.bending.capacity(material, ribs, demand.axial)
    capacity = np.where(worked.value > 0, np.maximum(worked.value - axial_offset(line, ribs, demand), 0), 0)
    nominal = line.ribs(demand.insets)
    least, limit = least_steel(line, demand, tension), code.limits.least_tension(material, nominal, "beam", tension)
    greatest = np.broadcast_to(
        code.limits.greatest_steel(material, line.ribs(steel.inset, steel.anchored)), least.shape
    )

    def of_face(face: int) -> list[Measure]:
        def working(station: int) -> tuple[Step, ...]:
            return Step("As,nec", float(tension[face, station]), "cm²", clause=worked.clause), *worked.steps(
                (face, station)
            )

        def least_working(station: int) -> tuple[Step, ...]:
            return (
                limit.steps((face, station))
                if least[face, station] == np.broadcast_to(limit.value, least.shape)[face, station]
                else ()
            )

        combination, pull = demand.shifted.combination[face], np.maximum(-demand.axial[face] / 2, 0)
        return [
            Measure(
                NAMES[face],
                worked.clause,
                "kN·m",
                demand.shifted.value[face],
                capacity[face],
                labels,
                combination,
                working,
                face,
            ),
            Measure(
                "tension",
                worked.clause,
                "kN",
                pull * (capacity[face] <= 0),
                steel.anchored[face] * line.shop.steel_stress,
                labels,
                combination,
                face=face,
            ),
            Measure(
                "least-steel", limit.clause, "cm²", least[face], steel.present[face], steps=least_working, face=face
            ),
            Measure("greatest-steel", code.limits.greatest_clause, "cm²", steel.anchored[face], greatest[face]),
            Measure(
                "corner-steel",
                worked.clause,
                "cm²",
                reserved,
                steel.anchored[face],
                labels,
                demand.torsion.combination,
                face=face,
            ),
        ]

    stocky = stocky_axial(line, line.width, line.height, buckling_lengths(line))
    pressed = np.where(demand.greatest_axial > stocky / 10, demand.greatest_axial, 0)
    return [*of_face(BOTTOM), *of_face(TOP), Measure("axial", code.columns.clause, "kN", pressed, stocky)]


def moment_diagram(line: Line, demand: Demand, measures: Sequence[Measure]) -> Diagram:
    sagging, hogging = (next(measure for measure in measures if measure.name == NAMES[face]) for face in (BOTTOM, TOP))
    moments = np.array([-demand.bending[TOP], demand.bending[BOTTOM]])
    return Diagram(line.member.name, "moment", "kN·m", line.x, moments, np.array([-hogging.capacity, sagging.capacity]))
