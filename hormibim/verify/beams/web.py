"""Shear, torsion and hanging loads, against the stirrups as placed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from statistics import median

import numpy as np

from hormibim.design.beams.demand import Demand
from hormibim.design.beams.line import Line
from hormibim.design.beams.steel import HANGER_REACH, Hanging, Transverse, shear_window, sideways_rib, web_rib
from hormibim.design.job import Job
from hormibim.model.bars import BarSet
from hormibim.model.checks import Diagram, Step
from hormibim.model.geometry import Floats
from hormibim.verify.beams.bending import Steel
from hormibim.verify.beams.measures import Measure, required_step
from hormibim.verify.links import legs_of

PLACING = 0.005  # m; stirrups are set out to no finer than this


def web_measures(
    job: Job,
    line: Line,
    demand: Demand,
    steel: Steel,
    need: Transverse,
    hangings: Sequence[Hanging],
    sets: Sequence[BarSet],
) -> list[Measure]:
    code, material, labels = job.code, line.shop.material, job.forces.envelopes["ultimate"].labels
    legs = legs_of([bars for bars in sets if bars.role == "stirrup"], line.member.frame, 2)
    area, outer, gaps, apart = np.zeros((4, len(line.x)))
    windows = shear_window(line)
    for index in range(len(line.spans)):
        rows = line.span_of == index
        own, x, window = legs.within(*_reach(line, index)), line.x[rows], windows[rows]
        if rows.any():
            area[rows], outer[rows] = own.per_metre(own.area, x, window), own.per_metre(own.outer, x, window)
            gaps[rows] = np.maximum(own.gaps(x) - PLACING, 0)
            apart[rows] = median(own.apart.tolist()) if len(own.x) else 0.0
    rib = web_rib(line, steel.inset, steel.anchored, demand)
    for_shear = np.maximum(area - area / np.maximum(outer, 1e-12) * need.torsion, 0)
    shear, crushing = (
        code.shear.with_stirrups(material, rib, for_shear, demand.least_axial),
        code.shear.crushing(material, rib, demand.least_axial),
    )
    required = code.shear.required(material, rib, demand.reduced_shear.value, demand.least_axial)
    least = code.shear.least_stirrups(material, rib)

    def working(station: int) -> tuple[Step, ...]:
        return required_step(required, station), *shear.steps(station)

    combination, every = demand.shear.combination, np.ones(len(line.x))
    measures = [
        Measure("shear", shear.clause, "kN", demand.reduced_shear.value, shear.value, labels, combination, working),
        Measure(
            "web-crushing",
            crushing.clause,
            "kN",
            demand.shear.value,
            crushing.value * every,
            labels,
            combination,
            crushing.steps,
        ),
        Measure("least-stirrups", least.clause, "cm²/m", least.value * every, area, steps=least.steps),
        Measure("stirrup-spacing", code.shear.spacing_clause, "cm", gaps, need.spacing),
        Measure("leg-spacing", code.shear.spacing_clause, "cm", np.maximum(apart - PLACING, 0), need.leg_spacing),
    ]
    if demand.side_shear.value.any():
        across = code.shear.with_stirrups(material, sideways_rib(line, demand, rib), 2 * outer, demand.least_axial)
        measures.append(
            Measure(
                "side-shear",
                across.clause,
                "kN",
                demand.side_shear.value,
                across.value,
                labels,
                demand.side_shear.combination,
                across.steps,
            )
        )
    if demand.torsion.value.any():
        spare = np.maximum(outer * (1 - required.value / np.maximum(area, 1e-12)), 0)
        measures += _torsion(job, line, demand, steel, spare)
    return measures + [_hanger(job, line, hanging, sets) for hanging in hangings]


def _reach(line: Line, index: int) -> tuple[float, float]:
    span = line.spans[index]
    start = span.start if span.left and span.left.caged else span.axes[0] if index else 0.0
    end = (
        span.end
        if span.right and span.right.caged
        else span.axes[1]
        if span is not line.spans[-1]
        else line.member.length
    )
    return start, end


def _torsion(job: Job, line: Line, demand: Demand, steel: Steel, stirrups: Floats) -> list[Measure]:
    """Bending was checked without the bars that torsion needs, so those count here, as far as they are there."""
    rules, material, labels = job.code.torsion, line.shop.material, job.forces.envelopes["ultimate"].labels
    rib = replace(web_rib(line, steel.inset, steel.anchored, demand), depth=line.height - demand.insets.min(axis=0))
    torque, shear = demand.torsion, demand.reduced_shear.value
    bars = np.minimum(
        rules.required(material, rib, torque.value, shear)[1].value * (1 + 1e-6),
        2 * steel.anchored.min(axis=0),
    )
    resisted, struts = (
        rules.capacity(material, rib, stirrups, bars, shear),
        rules.crushing(material, rib, torque.value, demand.shear.value),
    )
    return [
        Measure(
            "torsion", resisted.clause, "kN·m", torque.value, resisted.value, labels, torque.combination, resisted.steps
        ),
        Measure(
            "torsion-crushing",
            struts.clause,
            "",
            struts.value * (torque.value > 0),
            np.ones(len(line.x)),
            labels,
            torque.combination,
            struts.steps,
        ),
    ]


def _hanger(job: Job, line: Line, hanging: Hanging, sets: Sequence[BarSet]) -> Measure:
    station = int(np.abs(line.x - (hanging.start + hanging.end) / 2).argmin())
    reach = HANGER_REACH * float(line.height[station]) + PLACING
    legs = legs_of([bars for bars in sets if bars.role == "hanger"], line.member.frame, 2)
    area, stress = (
        float(legs.within(hanging.start - reach, hanging.end + reach).area.sum()),
        job.code.struts.tie_stress(line.shop.material),
    )
    here = np.arange(len(line.x)) == station
    steps = (
        *stress.steps(),
        Step("As", area, "cm²"),
        Step("Fu", area * float(stress), "kN", "As·σ", clause=stress.clause),
    )
    combination = np.full(len(here), hanging.combination)
    labels = job.forces.envelopes["ultimate"].labels
    return Measure(
        "hanger",
        stress.clause,
        "kN",
        hanging.force * here,
        np.full(len(here), area * float(stress)),
        labels,
        combination,
        lambda _: steps,
    )


def shear_diagram(line: Line, demand: Demand, measures: Sequence[Measure]) -> Diagram:
    capacity = next(measure for measure in measures if measure.name == "shear").capacity
    return Diagram(line.member.name, "shear", "kN", line.x, demand.signed_shear, np.array([-capacity, capacity]))
