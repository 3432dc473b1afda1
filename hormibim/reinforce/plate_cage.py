"""One plate's bars: the base mesh, then extra bars and links until the steel as placed is enough."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hormibim.design.job import Job
from hormibim.design.plates.compression import steel_for_compression
from hormibim.design.plates.links import may_have_links
from hormibim.design.plates.meshes import choose_layers, least_steel, required_steel
from hormibim.design.plates.plan import plan_of
from hormibim.detailing.plates.closures import lay_closures
from hormibim.detailing.plates.corners import corners_of, lay_corner_bars
from hormibim.detailing.plates.edges import lay_trimmers
from hormibim.detailing.plates.fixer import Fixer
from hormibim.detailing.plates.meshes import Mesher
from hormibim.detailing.plates.placed import Placed
from hormibim.detailing.plates.room import Room, bounds_of
from hormibim.detailing.plates.starters import lay_starters
from hormibim.model.bars import BarSet
from hormibim.model.units import STEEL_DENSITY
from hormibim.reinforce.plate_extras import lay_extras
from hormibim.reinforce.plate_links import lay_all_links
from hormibim.structure.parts import Plate
from hormibim.verify.plates.legs import legs_of
from hormibim.verify.plates.steel import tally


class PlateCage:
    def __init__(self, job: Job, plate: Plate, room: Room) -> None:
        self.room = room
        self.plan = plan = plan_of(job, plate, room.concrete, room.covers)
        self.required = required_steel(plan.strip, plan.stations, plan.moments().values, plan.strip.depth)
        self.least = least_steel(plan.strip, plan.stations, self.required)
        if plate.kind == "wall":
            self.least[:, 1] = steel_for_compression(plan, float(self.least[0, 1]))
        self.layers = choose_layers(plan.strip, plan.stations, self.required, self.least, plan.outer_way)

    def lay_meshes(self, placed: Placed, ways: Sequence[int]) -> list[BarSet]:
        mesher = self._mesher(placed)
        self._lay_meshes(mesher, ways)
        return mesher.fixer.sets()

    def complete(self, placed: Placed, ways: Sequence[int]) -> list[BarSet]:
        """The meshes of these ways, and all the other bars."""
        mesher, strip, stations = self._mesher(placed), self.plan.strip, self.plan.stations
        self._lay_meshes(mesher, ways)
        skew = lay_trimmers(mesher, self.layers)
        base, laid = mesher.fixer.sets(), len(mesher.fixer.rows)
        steel = lay_extras(self.plan, mesher, tally(strip, stations, legs_of(strip, [*self.bars_in(placed), *base])))
        if may_have_links(self.plan):
            lay_all_links(self.plan, mesher.fixer, self.layers, steel)
        return [*base, *skew, *mesher.fixer.sets(laid)]

    def lay_corners(self, placed: Placed) -> list[BarSet]:
        """Of a wall, once all the walls have their other bars."""
        corners = corners_of(self.plan.junctions, self.plan.plate.outline)
        if not corners:
            return []
        mesher = self._mesher(placed)
        lay_corner_bars(mesher, corners)
        return mesher.fixer.sets()

    def bars_in(self, placed: Placed) -> list[BarSet]:
        """Those of any plate; the bars of beams and columns have their own work to do."""
        structure, plate = self.plan.job.structure, self.plan.plate
        near = placed.near(plate.frame, *bounds_of(plate, 0.0))
        return [bars for bars in near if isinstance(structure.bodies.get(bars.body), Plate)]

    def required_masses(self) -> list[tuple[str, float]]:
        """Over all of each element, less the strips where the bars of beams and walls serve."""
        stations, plate = self.plan.stations, self.plan.plate
        areas = np.maximum(self.required, self.least[..., None, None])
        areas = areas.max(axis=0) if self.plan.strip.is_central else areas.sum(axis=0)
        served = np.minimum(stations.widths.sum(axis=(1, 2)) * stations.step**2 / plate.outline.area, 1.0)
        return [
            (piece.element, STEEL_DENSITY * piece.outline.area * float(served @ areas[:, among].mean(axis=1)))
            for piece in plate.pieces
            if (among := stations.elements[piece.element]).any()
        ]

    def _mesher(self, placed: Placed) -> Mesher:
        return Mesher(Fixer(self.plan.strip, self.room, placed), self.layers, self.plan.junctions)

    def _lay_meshes(self, mesher: Mesher, ways: Sequence[int]) -> None:
        rows = mesher.plan_meshes([layer for layer in self.layers if layer.way in ways])
        for way in ways:
            faces = [layer for layer in self.layers if layer.way == way]
            if self.plan.plate.kind != "footing":
                lay_closures(mesher, faces)
            for layer in faces:
                if self.plan.plate.kind == "wall" and way == 1:
                    lay_starters(mesher, layer)
                mesher.lay_mesh(layer, rows)
        mesher.finish()
