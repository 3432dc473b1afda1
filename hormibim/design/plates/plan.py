"""All that is known of a plate before any bar is laid."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.analysis.forces import PlateForces
from hormibim.design.job import Job
from hormibim.design.plates.demands import Demand, design_moments, design_shears, shifted
from hormibim.design.plates.junctions import JOINED, Junction, footprints, junctions_of
from hormibim.design.plates.punching import Bearing, bearings_of
from hormibim.design.plates.stations import Sampler, Stations, sampler_of, stations_of
from hormibim.design.plates.strip import Strip
from hormibim.design.plates.wall_ends import wall_ends
from hormibim.model.geometry import Bools, Floats
from hormibim.model.loads import LimitState
from hormibim.structure.parts import Plate

PUNCHING_ZONE = 2.0  # depths from a column's face, within which punching stands in for shear
FLIGHT_SLOPE = 0.05  # rise over run, past which a slab's outer bars run up the slope


@dataclass(frozen=True, eq=False)
class Plan:
    job: Job
    strip: Strip
    stations: Stations
    forces: PlateForces
    sampler: Sampler
    _moments: dict[LimitState, Demand] = field(default_factory=dict)

    @property
    def plate(self) -> Plate:
        return self.strip.plate

    @property
    def junctions(self) -> tuple[Junction, ...]:
        return self.stations.junctions

    def moments(self, state: LimitState = "ultimate") -> Demand:
        """(faces, ways, nx, ny). The ultimate ones are shifted along the bars, as shear cracks make them."""
        if state not in self._moments:
            envelope, strip = self.job.forces.envelopes[state], self.strip
            demand = design_moments(self.stations, self.sampler, self.forces, envelope, strip.lever)
            if state == "ultimate":
                shift = float(strip.code.shear.shift(self.plate.material, strip.rib(strip.depth), with_stirrups=False))
                values = shifted(demand.values, shift, self.stations.step) * self.stations.checked
                demand = Demand(values, demand.combinations, demand.labels)
            demand.values[0] *= self._clear_of_supports
            self._moments[state] = demand
        return self._moments[state]

    @cached_property
    def _clear_of_supports(self) -> Bools:
        """Over a beam or wall cast with it, a slab has no underside to stretch."""
        beneath = [one for one in self.junctions if one.cast and one.holds and not one.continues]
        beneath = [] if self.plate.kind == "wall" else beneath
        return self.stations.outside(footprints(beneath, JOINED / 2).buffer(-JOINED / 2 - self.stations.step / 4))

    @cached_property
    def shears(self) -> Demand:
        """(ways, nx, ny), from the code's distance off the faces of supports."""
        depth, solid = self.strip.depth, [one for one in self.junctions if not one.continues]
        beside = float(self.job.code.shear.critical_distance(depth))
        lines = footprints((one for one in solid if one.holds or one.cast), beside - self.stations.step / 2)
        points = footprints(one for one in solid if one.is_point).buffer(PUNCHING_ZONE * depth, quad_segs=3)
        among = self.stations.outside(shapely.union(lines, points))
        return design_shears(self.stations, self.sampler, self.forces, self.job.forces.envelopes["ultimate"], among)

    @cached_property
    def bearings(self) -> list[Bearing]:
        return [] if self.plate.kind == "wall" else [*bearings_of(self), *wall_ends(self)]

    @cached_property
    def outer_way(self) -> int:
        """Level bars on a wall; up the slope of a flight; across the folds of a landing; else the harder way."""
        if self.plate.kind == "wall":
            return 0
        slopes = np.abs(self.plate.frame.axes[:2, 2])
        if slopes.max() > FLIGHT_SLOPE and self.plate.kind == "stair":
            return int(slopes.argmax())
        totals = self.moments().values.sum(axis=(0, 2, 3))
        # Floors that bend alike both ways all get the same order.
        return int(totals[1] > 1.1 * totals[0])

    def world(self, at: tuple[int, ...]) -> Floats:
        """Of the station whose indices end `at`."""
        return self.plate.point_at(*self.stations.points[at[-2], at[-1]])


def plan_of(job: Job, plate: Plate, concrete: BaseGeometry, covers: tuple[float, float]) -> Plan:
    stations, forces = stations_of(plate, junctions_of(plate, job.structure), concrete), job.forces.plates[plate.name]
    return Plan(job, Strip(plate, job.code, job.settings, covers), stations, forces, sampler_of(stations, forces))
