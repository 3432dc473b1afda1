"""A column's storeys against their loads, with the bars and ties as placed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from hormibim.design.columns.loads import Loads
from hormibim.design.columns.stack import Lift, Stack, Storey
from hormibim.design.columns.strength import BUCKLED, Trial, end_trial, ratios, resisted, slender_trial
from hormibim.design.columns.ties import END_ZONE, shear_rib
from hormibim.design.job import Job
from hormibim.model.bars import BarSet
from hormibim.model.checks import Check, Diagram, Step
from hormibim.model.geometry import Floats
from hormibim.sections import Section, axial_limits
from hormibim.verify.crossing import Crossing, cross
from hormibim.verify.links import Legs, legs_of

STATIONS = 25  # in a storey, at which its bars are counted
OFF_FACE = 0.002  # m
FREE_END = 0.1  # m at an end with no concrete beyond it, where the bars begin
PLACING = 0.005  # m; ties are set out to no finer than this
NO_BARS = (np.zeros((1, 2)), np.full(1, 1e-9))


@dataclass(frozen=True, eq=False)
class Cut:
    """The section of a storey that fares worst."""

    storey: Storey
    lift: Lift
    loads: Loads
    x: float
    trial: Trial
    resisted: Floats
    weakest: Section  # between its ends
    present: float  # the least area of bars in it
    thinnest: float

    @property
    def ratio(self) -> float:
        return float(ratios(self.trial, self.resisted).max())


def cut_columns(columns: Sequence[tuple[Stack, Mapping[Storey, Loads], Sequence[BarSet]]]) -> list[list[Cut]]:
    """For each stack, storey by storey."""
    tried = [list(_sections(stack, loads, sets)) for stack, loads, sets in columns]
    moments = iter(resisted([cut.trial for storeys in tried for cuts in storeys for cut in cuts]))
    for cut in (cut for storeys in tried for cuts in storeys for cut in cuts):
        cut.resisted[:] = next(moments)
    return [[max(cuts, key=lambda cut: cut.ratio) for cuts in storeys] for storeys in tried]


def _sections(stack: Stack, loads: Mapping[Storey, Loads], sets: Sequence[BarSet]) -> Iterator[list[Cut]]:
    """The weakest section of each storey under its whole design moment, and each end that is weaker under its own."""
    built_in = not stack.rooted, not stack.head_is_built_in
    x = np.array([np.linspace(storey.foot + OFF_FACE, storey.head - OFF_FACE, STATIONS) for storey in stack.storeys])
    if built_in[0]:
        x[0] = np.maximum(x[0], min(x[0, 0] + FREE_END, x[0].mean()))
    if built_in[1]:
        x[-1] = np.minimum(x[-1], max(x[-1, -1] - FREE_END, x[-1].mean()))

    def is_compressed(place: float) -> bool:
        lift = next((lift for lift in stack.lifts if place <= lift.top), stack.lifts[-1])
        return not loads[lift.storeys[0]].stretched

    main = [bars for bars in sets if bars.role in ("main", "starter")]
    shops = dict.fromkeys(lift.shop for lift in stack.lifts)
    crossings = {
        shop: cross(main, stack.member.frame, x.ravel(), shop, is_compressed=is_compressed, built_in=built_in)
        for shop in shops
    }
    storeys = [(lift, storey) for lift in stack.lifts for storey in lift.storeys]
    for number, (lift, storey) in enumerate(storeys):
        crossing, rows = crossings[lift.shop], number * STATIONS + np.arange(STATIONS)
        centre = storey.segment.centroid
        arms = np.hypot(crossing.y[:, rows] - centre[0], crossing.z[:, rows] - centre[1])
        strength = (crossing.anchored[:, rows] * arms).sum(axis=0)
        # Within an anchorage length of an end, a section has about that end's moment.
        zone = min(
            lift.shop.grip(float(crossing.diameter.max(initial=0.012))).straight, (storey.head - storey.foot) / 3
        )
        inner = np.flatnonzero((x[number] >= storey.foot + zone) & (x[number] <= storey.head - zone))
        middle = int(inner[strength[inner].argmin()]) if len(inner) else STATIONS // 2
        weakest = _section(storey, crossing, rows[middle])
        whole = slender_trial(lift.shop, weakest, loads[storey], storey.segment.outline == "circle")
        trials = [(middle, whole)]
        for at_head, own in (
            (False, np.arange(inner[0] if len(inner) else middle)),
            (True, np.arange(inner[-1] + 1 if len(inner) else middle, STATIONS)),
        ):
            if len(own) and strength[own].min() < strength[middle] * (1 - 1e-3):
                station = int(own[strength[own].argmin()])
                trials.append(
                    (
                        station,
                        end_trial(lift.shop, _section(storey, crossing, rows[station]), loads[storey], whole, at_head),
                    )
                )
        there = crossing.present[:, rows[middle]]
        present, thinnest = (
            float(crossing.area[:, rows[np.r_[inner, middle]]].sum(axis=0).min()),
            float(crossing.diameter[there].min(initial=0.04)),
        )
        yield [
            Cut(
                storey,
                lift,
                loads[storey],
                float(x[number, station]),
                trial,
                np.zeros(len(trial.n)),
                weakest,
                present,
                thinnest,
            )
            for station, trial in trials
        ]


def _section(storey: Storey, crossing: Crossing, row: int) -> Section:
    areas = crossing.anchored[:, row]
    points = np.column_stack([crossing.y[:, row], crossing.z[:, row]])[areas > 0]
    return Section(storey.segment.profile, *((points.round(6), areas[areas > 0]) if len(points) else NO_BARS))


def column_checks(job: Job, stack: Stack, cuts: Sequence[Cut], sets: Sequence[BarSet]) -> Iterator[Check]:
    ties = [bars for bars in sets if bars.role == "tie"]
    legs = legs_of(ties, stack.member.frame, 1), legs_of(ties, stack.member.frame, 2)
    point_at = cache(stack.member.point_at)
    for cut in cuts:
        rows = [*_strength(job, cut), *_ties(job, cut, legs)]
        for guid in stack.elements_of(cut.storey):
            for name, clause, demand, capacity, unit, label, x, steps in rows:
                yield Check(guid, name, clause, float(demand), float(capacity), unit, label, point_at(x), steps)


Row = tuple[str, str, float, float, str, str, float, tuple[Step, ...]]


def _strength(job: Job, cut: Cut) -> Iterator[Row]:
    rules, material, labels = job.code.columns, cut.lift.shop.material, job.forces.envelopes["ultimate"].labels
    loads, trial, section = cut.loads, cut.trial, cut.weakest
    tension, compression = axial_limits(section, job.code.bending.laws(material))
    steel = (Step("Ac", section.area, "cm²"), Step("As", section.steel, "cm²"))
    most, least = int(loads.n.argmax()), int(loads.n.argmin())
    yield (
        "axial",
        rules.clause,
        max(loads.n[most], 0.0),
        compression,
        "kN",
        labels[loads.combination[most]],
        cut.storey.foot,
        steel,
    )
    if loads.n[least] < 0:
        yield "tension", rules.clause, -loads.n[least], -tension, "kN", labels[loads.combination[least]], cut.x, steel
    worst = int(ratios(trial, cut.resisted).argmax())
    moment = float(np.hypot(trial.my[worst], trial.mz[worst]))
    point = trial.points[worst]
    if moment >= BUCKLED:  # no moment balances it: its first-order one is shown against nothing
        moment, resisted = (
            max(float(np.abs([loads.first[:, point], loads.second[:, point]]).max()), 0.02 * abs(trial.n[worst])),
            0.0,
        )
    else:
        resisted = float(cut.resisted[worst])
    bay = loads.bays[worst // len(loads.n)] if len(trial.workings) == 2 else max(loads.bays, key=lambda bay: bay.length)
    forces = [Step("N", float(trial.n[worst]), "kN")] + [
        Step(name, min(abs(float(value[worst])), BUCKLED), "kN·m")
        for name, value in (("My", trial.my), ("Mz", trial.mz))
    ]
    steps = (
        *bay.steps,
        *trial.steps(worst),
        *forces,
        Step("As", trial.section.steel, "cm²"),
        Step("Mu", resisted, "kN·m", clause=rules.clause),
    )
    yield "axial-bending", rules.clause, moment, resisted, "kN·m", labels[loads.combination[point]], cut.x, steps
    needed = rules.least_steel(material, section.area, loads.n)
    governing = int(np.argmax(needed.value))
    yield (
        "least-steel",
        needed.clause,
        float(np.max(needed.value)),
        cut.present,
        "cm²",
        "",
        cut.x,
        needed.steps(governing),
    )
    yield (
        "greatest-steel",
        needed.clause,
        section.steel,
        float(rules.greatest_steel(material, section.area)),
        "cm²",
        "",
        cut.x,
        (),
    )


def _ties(job: Job, cut: Cut, legs: tuple[Legs, Legs]) -> Iterator[Row]:
    code, material, storey, loads = job.code, cut.lift.shop.material, cut.storey, cut.loads
    labels, web = job.forces.envelopes["ultimate"].labels, storey.segment.web
    rib = shear_rib(cut.weakest, web, storey.segment.outline == "circle")
    margin = min(FREE_END, (storey.head - storey.foot) / 2)
    x = np.linspace(storey.foot + margin, storey.head - margin, 4 * STATIONS)
    own = [way.within(storey.foot, storey.head) for way in legs]
    areas = np.array(
        [
            way.per_metre(way.area, x, max(float(depth), 0.45)).min()
            for way, depth in zip(own, np.broadcast_to(rib.depth, 2), strict=True)
        ]
    )
    if loads.torque > code.torsion.negligible(material, rib).min():
        leg = float(code.torsion.required(material, rib, loads.torque, loads.shear)[0].value.max())
        struts = code.torsion.crushing(material, rib, loads.torque, loads.shear)
        yield (
            "torsion-crushing",
            struts.clause,
            float(struts.value.max()),
            1.0,
            "",
            "",
            cut.x,
            struts.steps(int(struts.value.argmax())),
        )
        yield (
            "torsion",
            struts.clause,
            leg,
            float(own[0].per_metre(own[0].outer, x, 0.45).min()),
            "cm²/m",
            "",
            cut.x,
            (Step("Td", loads.torque, "kN·m"),),
        )
        areas = np.maximum(areas - 2 * leg, 0)
    extremes = (code.shear.with_stirrups(material, rib, areas, n) for n in (loads.least_axial, loads.n.max()))
    shear = max(extremes, key=lambda worked: (loads.shear / np.maximum(worked.value, 1e-9)).max())
    way = int((loads.shear / np.maximum(shear.value, 1e-9)).argmax())
    yield (
        "shear",
        shear.clause,
        loads.shear[way],
        shear.value[way],
        "kN",
        labels[loads.shear_combination[way]],
        cut.x,
        shear.steps(way),
    )
    tie = float(np.sqrt(4 * own[0].outer.max(initial=0) / np.pi))
    side = min(np.subtract(storey.segment.bounds[2:], storey.segment.bounds[:2]))
    gaps, at_end = np.maximum(own[0].gaps(x) - PLACING, 0), np.minimum(x - storey.foot, storey.head - x) < END_ZONE / 2
    limits = np.array([code.columns.tie_spacing(cut.thinnest, tie, side, at_ends) for at_ends in (False, True)])[
        at_end.astype(int)
    ]
    worst = int((gaps / limits).argmax())
    yield "tie-spacing", code.columns.tie_clause, gaps[worst], limits[worst], "cm", "", float(x[worst]), ()


def column_diagrams(job: Job, stack: Stack, cuts: Sequence[Cut]) -> Iterator[Diagram]:
    """The axial force, and the moment about the axis that is bent more, each with what the storey resists."""
    forces, envelope = job.forces.members[stack.member.name], job.forces.envelopes["ultimate"]
    least, greatest = envelope.least(forces.values).value, envelope.greatest(forces.values).value
    storey = np.minimum(np.searchsorted([cut.storey.top for cut in cuts], forces.stations), len(cuts) - 1)
    limits = np.array([axial_limits(cut.weakest, job.code.bending.laws(cut.lift.shop.material)) for cut in cuts])
    yield Diagram(
        stack.member.name, "axial", "kN", forces.stations, np.array([least[:, 0], greatest[:, 0]]), limits[storey].T
    )
    bent = 4 + int(np.maximum(greatest, -least)[:, 4:].max(axis=0).argmax())
    moments = np.array([cut.resisted[ratios(cut.trial, cut.resisted).argmax()] for cut in cuts])[storey]
    yield Diagram(
        stack.member.name,
        "moment",
        "kN·m",
        forces.stations,
        np.array([least[:, bent], greatest[:, bent]]),
        np.array([-moments, moments]),
    )
