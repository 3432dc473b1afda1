"""Bending with membrane forces, crack width and least steel, from the bars as placed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hormibim.codes import Worked
from hormibim.design.plates.meshes import least_distributed
from hormibim.design.plates.plan import Plan
from hormibim.model.checks import Check, Step
from hormibim.model.geometry import Bools, Floats
from hormibim.verify.plates.steel import Steel

NAMES = ("sagging", "hogging")
Index = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Cracks:
    ratios: Floats  # (faces, ways, nx, ny)
    loaded: Bools  # the places, in order, of `widths`
    widths: Worked


def bending_checks(plan: Plan, steel: Steel) -> list[Check]:
    """For each element and face: where the moment is greatest, and where it is nearest the capacity."""
    demand, strip = plan.moments(), plan.strip
    ratios = demand.values / np.maximum(strip.moment(steel.anchored, steel.depth), 1.0)
    places: list[tuple[str, Index]] = []
    for guid, among in plan.stations.elements.items():
        for face in (0, 1):
            found = (worst(field[face], among) for field in (demand.values, ratios))
            places += [(guid, (face, *at)) for at in dict.fromkeys(found) if demand.values[face][at] > 0]
    if not places:
        return []
    index = tuple(np.array([at for _, at in places]).T)
    capacity = strip.code.bending.capacity(
        plan.plate.material, strip.rib(steel.depth[index], steel.anchored[index] + 1e-9)
    )
    return [
        Check(
            guid, NAMES[at[0]], capacity.clause, float(demand.values[at]), float(capacity.value[row]), "kN·m/m",
            demand.label(at), plan.world(at), (*_bending_steps(plan, steel, at), *capacity.steps(row)),
        )
        for row, (guid, at) in enumerate(places)
    ]  # fmt: skip


def cracks_of(plan: Plan, steel: Steel) -> Cracks:
    code, material = plan.job.code, plan.plate.material
    moments = plan.moments(code.service.crack_state).values
    # Well under the cracking moment there is nothing to compute, but each plate keeps its worst place.
    uncracked = 0.5 * code.materials.tensile_strength(material.fck) * plan.plate.thickness**2 / 6
    loaded = (moments >= min(uncracked, moments.max())) & (moments > 0) & (steel.anchored > 0)
    rib = plan.strip.rib(steel.depth[loaded], steel.anchored[loaded])
    widths = code.service.crack_width(material, rib, moments[loaded], steel.diameter[loaded], steel.spacing[loaded])
    ratios = np.zeros(moments.shape)
    ratios[loaded] = widths.value / code.service.crack_limit(material)
    return Cracks(ratios, loaded, widths)


def crack_checks(plan: Plan, cracks: Cracks) -> Iterator[Check]:
    service = plan.job.code.service
    demand, limit = plan.moments(service.crack_state), service.crack_limit(plan.plate.material)
    rows = np.cumsum(cracks.loaded).reshape(cracks.loaded.shape) - 1
    for guid, among in plan.stations.elements.items():
        at = worst(cracks.ratios + 1e-12 * demand.values, among)
        working = cracks.widths.steps(int(rows[at])) if cracks.loaded[at] else (Step("M", demand.values[at], "kN·m/m"),)
        width, label = float(cracks.ratios[at] * limit), demand.label(at)
        yield Check(guid, "crack-width", cracks.widths.clause, width, limit, "mm", label, plan.world(at), working)


def least_steel_checks(plan: Plan, steel: Steel) -> Iterator[Check]:
    """Against shrinkage: both faces together, as the mean over each element, in its weaker way."""
    least = [least_distributed(plan.strip, way) for way in (0, 1)]
    both = steel.area.sum(axis=0) / (2 if plan.strip.is_central else 1)
    for guid, among in plan.stations.elements.items():
        checks = []
        for way, rule in enumerate(least):
            own = among & plan.stations.checked[way]
            if own.any():
                mean = float(np.average(both[way][own], weights=plan.stations.widths[way][own]))
                at = plan.world(worst(-both[way], own))
                checks.append(Check(guid, "least-steel", rule.clause, float(rule), mean, "cm²/m", "", at, rule.steps()))
        if checks:
            yield max(checks, key=lambda check: check.ratio)


def tension_steel_checks(plan: Plan, steel: Steel) -> Iterator[Check]:
    """Where each layer of a slab bends most: enough steel to outlast cracking, and not so much that it cannot yield."""
    strip, limits, moments = plan.strip, plan.job.code.limits, plan.moments().values
    for guid, among in plan.stations.elements.items():
        places = [(face, way, *worst(moments[face, way], among)) for face in (0, 1) for way in (0, 1)]
        places = [at for at in places if moments[at] > 0]
        if not places:
            continue
        index = tuple(np.array(places).T)
        stretched = [among & (moments[at[:2]] > moments[at] / 2) for at in places]
        area = np.array(
            [max(steel.area[at[:2]][zone].mean(), steel.area[at]) for at, zone in zip(places, stretched, strict=True)]
        )
        rib = strip.rib(strip.depth)
        least = limits.least_tension(
            plan.plate.material, rib, plan.plate.kind, strip.steel(moments[index], strip.depth)
        )
        needed = np.broadcast_to(least.value, area.shape)
        row = int((needed - area).argmax())
        at = plan.world(places[row])
        yield Check(
            guid, "least-steel", least.clause, float(needed[row]), float(area[row]), "cm²/m", "", at, least.steps(row)
        )
        row, greatest = int(moments[index].argmax()), float(limits.greatest_steel(plan.plate.material, rib))
        at, clause = plan.world(places[row]), limits.greatest_clause
        yield Check(guid, "greatest-steel", clause, float(steel.anchored[places[row]]), greatest, "cm²/m", "", at)


def worst(field: Floats, among: Bools) -> Index:
    return tuple(int(index) for index in np.unravel_index(np.where(among, field, -np.inf).argmax(), field.shape))


def _bending_steps(plan: Plan, steel: Steel, at: Index) -> tuple[Step, ...]:
    way, sign = "xy"[at[1]], "−" if at[0] else ""
    k = "k·" if way == "x" else "(1/k)·"
    formula = f"{sign}m{way} + n{way}·z/2 + {k}|{sign}mxy + nxy·z/2|"
    return (
        Step("z", plan.strip.lever, "mm"),
        Step(f"m*{way}", float(plan.moments().values[at]), "kN·m/m", formula, clause="Wood–Armer"),
        Step(f"As,{way}", float(steel.area[at]), "cm²/m"),
        Step(f"As,{way},ef", float(steel.anchored[at]), "cm²/m", "Σ Aφ·min(1, l / lb)"),
    )
