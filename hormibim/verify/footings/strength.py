"""A rigid footing's strength, from its bars as placed."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from hormibim.codes import Worked
from hormibim.codes.protocol.anchorage import Bond
from hormibim.codes.working import Working
from hormibim.design.footings.cuts import Cut
from hormibim.design.footings.demands import TIE_LEVER, Demand, Demands
from hormibim.design.footings.footing import DOWN, Bearer
from hormibim.design.footings.steel import (
    band_cuts,
    least_steel,
    punching_cut,
    punching_depth,
    rib_of,
    shear_section,
    strength_steel,
    tie_steel,
)
from hormibim.model.bars import BarSet
from hormibim.model.checks import Check, Step
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.verify.footings.crossings import HOOK_REACH, Crossing, PlacedMat

NARROW = 0.3  # m; a strip no wider has nothing to shrink across it
WIDEST_SPREAD = 3.0  # times a column's side, to which its load may spread under it


@dataclass(frozen=True, eq=False)
class Verifier:
    demands: Demands
    sets: Sequence[BarSet]

    def checks(self) -> list[Check]:
        """At every cut and column; the caller keeps the worst."""
        return [
            *self._sagging(),
            *self._hogging(),
            *self._along_cuts(),
            *self._least_steel(),
            *self._under_columns(),
        ]

    @cached_property
    def _material(self) -> Material:
        return self.demands.footing.plate.material

    @cached_property
    def _bottom(self) -> PlacedMat:
        return PlacedMat.of(self.sets, self.demands.footing.plate, "bottom", self.demands.code)

    @cached_property
    def _crossings(self) -> list[Crossing]:
        return [self._bottom.across(demand.cut) for demand in self.demands.sagging]

    def _check(self, name: str, demand: float, capacity: Worked | float, unit: str, state: int | None, at: Floats,
               working: Sequence[Step], clause: str = "") -> Check:  # fmt: skip
        plate, labels = self.demands.footing.plate, self.demands.bearing.labels
        clause = capacity.clause if isinstance(capacity, Worked) else clause
        return Check(
            plate.element_at(*at) if len(plate.pieces) > 1 else plate.pieces[0].element,
            name, clause, float(demand), float(capacity), unit, "" if state is None else labels[state],
            plate.point_at(*at), tuple(dict.fromkeys(working)),
        )  # fmt: skip

    def _bending(self, moments: Sequence[Demand], crossings: Sequence[Crossing], name: str) -> Iterator[Check]:
        if not moments:
            return
        code, material = self.demands.code, self._material
        depths = np.array([demand.height - bars.offset for demand, bars in zip(moments, crossings, strict=True)])
        areas = np.array([bars.anchored for bars in crossings])
        bending = (
            None if all(one.tie for one in moments) else code.bending.capacity(material, rib_of(moments, depths, areas))
        )
        for index, demand in enumerate(moments):
            if demand.tie or bending is None:
                needed = tie_steel(self.demands, demand.moment, depths[index])
                working = Working(needed.clause)
                working.take(needed)
                share = working.given("As,real", areas[index], "cm²") / needed.value
                resisted = working.result("Mu", share * demand.moment, "kN·m", "{Md}·{As,real} / {As}")
                capacity, steps = float(resisted), resisted.steps()[:1] + resisted.steps()[2:]
            else:
                resisted, capacity, steps = bending, float(bending.value[index]), bending.steps(index)
            at = demand.cut.middle
            yield self._check(
                name, demand.moment, capacity, "kN·m", demand.state, at, demand.working + steps, resisted.clause
            )

    def _sagging(self) -> Iterator[Check]:
        """The nooks of a merged footing, which few bars cross, may count on the plain concrete."""
        demands = self.demands
        for demand, check in zip(
            demands.sagging, self._bending(demands.sagging, self._crossings, "sagging"), strict=True
        ):
            yield self._or_plain(demand, check) if len(demands.footing.bearers) > 1 and check.ratio > 1 else check

    def _hogging(self) -> Iterator[Check]:
        demands = self.demands
        if not demands.hogging:
            return
        top = PlacedMat.of(self.sets, demands.footing.plate, "top", demands.code)
        crossings = [top.across(demand.cut) for demand in demands.hogging]
        yield from map(self._or_plain, demands.hogging, self._bending(demands.hogging, crossings, "hogging"))

    def _or_plain(self, demand: Demand, check: Check) -> Check:
        plain = self.demands.plain_moment(demand)
        steps = (*demand.working, Step("Mu", plain, "kN·m", "0.35·φ·fct,m·b·h² / 6"))
        return check if check.capacity >= plain else replace(check, capacity=plain, working=steps)

    def _along_cuts(self) -> Iterator[Check]:
        if not self.demands.sagging:
            return
        depths = np.array(
            [one.height - bars.offset for one, bars in zip(self.demands.sagging, self._crossings, strict=True)]
        )
        needed = strength_steel(self.demands, self.demands.sagging, depths)[0]
        for demand, bars, depth, area in zip(self.demands.sagging, self._crossings, depths, needed, strict=True):
            cut = demand.cut
            yield from self._shear(cut, bars, float(depth))
            yield from self._bands(demand, float(area))
            if cut.free and bars.area > 0:
                yield from self._anchorage(demand, bars, float(depth), float(area))
            if self.demands.footing.piles and demand.tie:
                yield self._strut(cut, float(depth))

    def _least_steel(self) -> Iterator[Check]:
        """Each way, over the whole plan."""
        least, plate, mat = least_steel(self.demands), self.demands.footing.plate, self._bottom
        lengths = np.linalg.norm(mat.ends - mat.starts, axis=1)
        # The bars stop short of the edge by their cover and their bends.
        spans = (lengths + 2 * (plate.material.cover + 4 * mat.diameters)) * np.pi * mat.diameters**2 / 4
        density = spans @ ((mat.ends - mat.starts) / lengths[:, None]) ** 2 / plate.outline.area
        narrow = 2 * plate.outline.area / plate.outline.length < NARROW
        density = density.max() if narrow else density.min()
        if float(least) > 0:
            at = self.demands.footing.cells.centroid
            yield self._check("least-steel", float(least), density, "cm²/m", None, at, least.steps(), least.clause)

    def _shear(self, cut: Cut, bars: Crossing, depth: float) -> Iterator[Check]:
        if section := shear_section(self.demands, cut, depth):
            shears, rib = section
            resisted = self.demands.code.shear.in_footing(self._material, replace(rib, tension=bars.anchored))
            steps = (Step("Vd", float(shears.max()), "kN"), *resisted.steps())
            at = cut.middle + depth * cut.normal
            yield self._check("shear", shears.max(), resisted, "kN", int(shears.argmax()), at, steps)

    def _bands(self, demand: Demand, needed: float) -> Iterator[Check]:
        rules = self.demands.code.footings
        clause = rules.rigid_clause if demand.tie else rules.clause
        for band, share, _ in band_cuts(self.demands, demand):
            working = Working(clause)
            working.given("b", band.width, "m")
            wanted = working.given("α", share, "%") * working.given("As", needed, "cm²")
            steps = working.result("As,b", wanted, "cm²", "{α} %·{As}").steps()
            placed = self._bottom.across(band).anchored
            yield self._check("band-steel", float(wanted), placed, "cm²", demand.state, band.middle, steps, clause)

    def _anchorage(self, demand: Demand, bars: Crossing, depth: float, needed: float) -> Iterator[Check]:
        """From the usual first crack; or, failing that, from where the concrete would really crack, if anywhere."""
        check = self._anchored_from(self.demands.first_crack(demand), demand, bars, depth, needed)
        if check.ratio <= 1:
            yield check
        elif self.demands.footing.piles or demand.moment > self.demands.plain_moment(demand):
            yield self._anchored_from(self.demands.uncracked_from(demand), demand, bars, depth, needed)

    def _anchored_from(self, station: float, demand: Demand, bars: Crossing, depth: float, needed: float) -> Check:
        """The force that the shifted moment leaves there is held by the hook, or along the bar round it."""
        rules = self.demands.code.anchorage
        use = min(self.demands.edge_share(demand, station, depth) * needed / bars.area, 1.0)
        level, at = max(bars.straight - station, 0), demand.cut.middle + station * demand.cut.normal
        ways = [(False, level + bars.hook), *([(True, level + HOOK_REACH * bars.diameter)] if bars.hook else [])]
        lengths = [
            (rules.length(self._material, Bond(bars.diameter, hooked=hook, use=use)), there) for hook, there in ways
        ]
        length, there = min(lengths, key=lambda pair: float(pair[0]) / max(pair[1], 1e-9))
        return self._check("anchorage", float(length), there, "cm", demand.state, at, length.steps(), length.clause)

    def _strut(self, cut: Cut, depth: float) -> Check:
        """Over the most loaded pile beyond the cut, where the ties are anchored."""
        piles, code = self.demands.footing.piles, self.demands.code
        loads = (
            self.demands.bearing.pile_loads * (cut.distances > 0)
            if len(cut.distances) == len(piles)
            else self.demands.bearing.pile_loads
        )
        state, index = np.unravel_index(loads.argmax(), loads.shape)
        run = float(np.linalg.norm(piles[index].centre - (cut.origin - cut.normal * cut.side / 4)))
        allowed = code.struts.node_stress(self._material, 1 if len(piles) == 2 else 2)
        working = Working(allowed.clause)
        sine = np.sin(working.given("θ", math.atan2(TIE_LEVER * depth, run), "°"))
        force = working.given("Rd", float(loads[state, index]), "kN")
        stress = force / (working.given("Ap", piles[index].patch.area, "m²") * sine**2)
        steps = working.result("σc", stress, "MPa", "{Rd} / ({Ap}·sin²({θ}°)) / 1000").steps()
        return self._check(
            "strut", float(stress), allowed, "MPa", int(state), piles[index].centre, steps + allowed.steps()
        )

    def _under_columns(self) -> Iterator[Check]:
        demands = self.demands
        for column in demands.columns:
            yield self._bearing(column)
            guess = demands.footing.plate.thickness - self._material.cover
            offsets = [self._bottom.across(punching_cut(demands, column, axis, guess)).offset for axis in range(2)]
            depth = demands.footing.plate.thickness - float(np.mean(offsets))
            if demands.can_punch(depth):
                yield from self._punching(column, depth)

    def _punching(self, column: Bearer, depth: float) -> Iterator[Check]:
        demands, rules = self.demands, self.demands.code.punching
        cuts = [punching_cut(demands, column, axis, depth) for axis in range(2)]
        local = punching_depth(demands, column, depth)
        ratio = math.sqrt(math.prod(self._bottom.across(cut).anchored / max(cut.width, 1e-9) / local for cut in cuts))
        area = demands.loaded_area(column, local, ratio)
        for found in (rules.without_steel(self._material, area), rules.crushing(self._material, area)):
            state = int(found.ratio.argmax())
            demand, capacity = (
                np.broadcast_to(one, found.ratio.shape)[state] for one in (found.demand, found.capacity.value)
            )
            steps = found.capacity.steps(state)
            yield self._check(
                "punching", max(demand, 0), float(capacity), "kN", state, column.centre, steps, found.capacity.clause
            )

    def _bearing(self, column: Bearer) -> Check:
        footing = self.demands.footing
        forces = self.demands.bearing.loads[:, footing.loads.index(column), DOWN]
        half = math.sqrt(column.patch.area) / 2
        room = shapely.distance(column.patch.centroid, footing.plate.outline.boundary)
        spread = float(np.clip(min(room, half + footing.plate.thickness) / half, 1, WIDEST_SPREAD))
        resisted = self.demands.code.struts.bearing(self._material, column.patch.area, column.patch.area * spread**2)
        return self._check(
            "bearing", max(forces.max(), 0), resisted, "kN", int(forces.argmax()), column.centre, resisted.steps()
        )
