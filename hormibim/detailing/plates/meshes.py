"""Lays a layer's base mesh and its extra bars: hooked where they stop short, lapped where the stock runs out."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.design.plates.junctions import Junction, free_edges
from hormibim.design.plates.meshes import Layer, loop_level
from hormibim.design.plates.zones import Zone
from hormibim.detailing.plates.fitting import Fitting, Run
from hormibim.detailing.plates.fixer import Family, Fixer
from hormibim.detailing.plates.lanes import LOST_STEP, Stretch, lanes_of, own_region, stretches, supports_crossed
from hormibim.detailing.plates.laps import Length, lapped
from hormibim.detailing.plates.room import Region
from hormibim.detailing.shapes import LENGTH_STEP, round_down, round_up
from hormibim.model.bars import Role
from hormibim.model.geometry import Floats
from hormibim.model.units import CM, MM

EVERYWHERE = (-math.inf, math.inf)
LAP_SLACK = 2 * LENGTH_STEP  # each of two lapped bars may lose a step when its length is rounded
EXTRA_STEP = 0.25  # m, for the length of extra bars
SHORTEST_EXTRA = 1.0  # m; a shorter bar spans too few of the mesh's to be tied in place
REGULAR = 3  # so many like bars keep their own length; fewer take the nearest step
BY_THE_EDGE = 0.1  # m from a bar's end to the edge that stopped it, besides the cover


@dataclass(frozen=True, eq=False)
class MeshRow:
    layer: Layer
    family: Family
    stretch: Stretch
    lanes: Floats
    runs: Sequence[Run]  # one after another, lapped


@dataclass(eq=False)
class Mesher:
    fixer: Fixer
    layers: Sequence[Layer]
    junctions: Sequence[Junction]
    _blocked: list[tuple[Fitting, Run, Floats]] = field(default_factory=list)

    @cached_property
    def own(self) -> tuple[Region, Region]:
        return own_region(self.fixer.plate, self.junctions, 0), own_region(self.fixer.plate, self.junctions, 1)

    @cached_property
    def free_edges(self) -> BaseGeometry:
        edges = free_edges(self.fixer.plate, self.junctions)
        shapely.prepare(edges)
        return edges

    def plan_meshes(self, layers: Sequence[Layer]) -> list[MeshRow]:
        """The rows of these layers, before any gives way to another bar."""
        lengths = {row: self._length(row) for layer in layers for row in self._whole_rows(layer)}
        stock, runs = self.fixer.strip.settings.detailing.stock_m, dict[MeshRow, list[Run]]()
        for diameter in {layer.diameter for layer in layers}:
            alike = [row for row in lengths if row.layer.diameter == diameter]
            runs.update(zip(alike, lapped([lengths[row] for row in alike], stock), strict=True))
        return [replace(row, runs=runs[row]) for row in lengths]

    def lay_mesh(self, layer: Layer, rows: Sequence[MeshRow]) -> None:
        """Bars that must sink wait for `finish`, so that they do not take the level of a layer still to come."""
        for row in rows:
            if row.layer == layer:
                self._lay_row(row, layer.spacing / 2)

    def lay_zone(self, layer: Layer, zone: Zone, number: int) -> None:
        base = lanes_of(self.fixer.plate, layer.way, layer.spacing)
        pitch = base[1] - base[0] if len(base) > 1 else layer.spacing
        shares = np.arange(1, zone.per_gap + 1) / (zone.per_gap + 1)
        lanes = (np.append(base[0] - pitch, base)[:, None] + pitch * shares).ravel()
        lanes = lanes[(lanes >= zone.low) & (lanes < zone.high)]
        spare = (round_up(max(zone.end - zone.start, SHORTEST_EXTRA), EXTRA_STEP) - zone.end + zone.start) / 2
        spacing = layer.spacing / zone.per_gap
        family = replace(self.family(self._role(layer, True), layer, zone.diameter, spacing), group=number)
        within = (zone.start - spare, zone.end + spare)
        for stretch, found in self.stretches(layer, zone.diameter, lanes, within, is_extra=True).items():
            run = self.hooked(layer, family, self.run(layer, family, stretch), stretch, found)
            run = self._looped(layer, family, run, stretch, found)
            self.lay(layer, family, run, stretch, found, pitch / (zone.per_gap + 1))

    def may_loop(self, layer: Layer, diameter: float) -> bool:
        tip, radius = loop_level(self.layers, layer, diameter), self.family("edge", layer, diameter, None).bend_radius
        return tip is not None and abs(tip - layer.level(diameter)) >= 2 * radius + MM

    def finish(self) -> None:
        for fitting, run, lanes in self._blocked:
            fitting.anyhow(run, lanes)
        self._blocked.clear()

    def family(self, role: Role, layer: Layer, diameter: float, spacing: float | None) -> Family:
        return Family(role, layer.way, diameter, spacing, self.fixer.strip.mandrel(diameter))

    def stretches(
        self, layer: Layer, diameter: float, lanes: Floats, within: tuple[float, float], is_extra: bool = False
    ) -> dict[Stretch, Floats]:
        strip = self.fixer.strip
        if strip.plate.kind == "wall" and layer.way == 1 and not is_extra:
            return self.rising(layer, diameter, lanes, self.own[1])
        beyond = (round_up(strip.anchorage(diameter, layer.face, layer.way)) + LENGTH_STEP,) * 2
        return stretches(self.own[layer.way], self.region(layer, diameter), layer.way, lanes, beyond, within)

    def rising(self, layer: Layer, diameter: float, lanes: Floats, own: Region) -> dict[Stretch, Floats]:
        """A wall's upright bars stand on the floor, and rise through the next one to lap with the wall above."""
        above = self._floor_above() + round_up(self.fixer.strip.lap(diameter, layer.face, 1, layer.spacing))
        return stretches(own, self.region(layer, diameter), 1, lanes, (0.0, above + LAP_SLACK), EVERYWHERE)

    def region(self, layer: Layer, diameter: float) -> Region:
        return self.fixer.room.for_bars(None if self.fixer.strip.is_central else layer.face, diameter)

    def run(self, layer: Layer, family: Family, stretch: Stretch) -> Run:
        level = layer.level(family.diameter)
        return Run(stretch.start, stretch.end, ("straight", "straight"), level, level)

    def hooked(
        self, layer: Layer, family: Family, run: Run, stretch: Stretch, lanes: Floats, at_free_edges: bool = True
    ) -> Run:
        """At each end that is stopped short, if the plate is thick enough there for the code's tail."""
        strip = self.fixer.strip
        room = strip.plate.thickness / 2 - strip.covers[1 - layer.face] + layer.outward * run.level
        leg = family.bend_radius + strip.code.anchorage.tail(family.diameter, 90)
        for side, at in enumerate((run.start, run.end)):
            if leg <= room + MM and stretch.stopped[side] and self._may_hook(family, at, lanes, at_free_edges):
                run = run.drawn_back(side, 0.0, "hook")
        return replace(run, tip=run.level - layer.outward * min(max(round_up(leg, CM), 12 * family.diameter), room))

    def lay(self, layer: Layer, family: Family, whole: Run, stretch: Stretch, lanes: Floats, gap: float) -> None:
        """Each bar may slide until it is `gap` from its lane."""
        row = MeshRow(layer, family, stretch, lanes, [whole])
        (runs,) = lapped([self._length(row)], self.fixer.strip.settings.detailing.stock_m)
        self._lay_row(replace(row, runs=runs), gap)

    def _whole_rows(self, layer: Layer) -> Iterator[MeshRow]:
        plate = self.fixer.plate
        family = self.family(self._role(layer, False), layer, layer.diameter, layer.spacing)
        every = lanes_of(plate, layer.way, layer.spacing)
        for stretch, lanes in self.stretches(layer, layer.diameter, every, EVERYWHERE).items():
            run = self.run(layer, family, stretch)
            # In walls and at free edges, U-bars anchor the mesh; bottom bars run straight into their supports.
            if plate.kind == "footing" or (plate.kind != "wall" and layer.face == 1):
                run = self.hooked(layer, family, run, stretch, lanes, at_free_edges=plate.kind == "footing")
            yield MeshRow(layer, family, stretch, lanes, [run])

    def _length(self, row: MeshRow) -> Length:
        length = Length(row.runs[0], len(row.lanes), self._lap(row) + LAP_SLACK, row.family.bend_radius)
        plate, stock = self.fixer.plate, self.fixer.strip.settings.detailing.stock_m
        if plate.kind == "wall" or length.span < stock / 2:
            return length
        # A plate on the soil spans upwards, between what stands on it.
        supports = [one for one in self.junctions if one.holds != plate.on_ground and not one.continues]
        crossed = supports_crossed(supports, row.layer.way, row.lanes)
        return replace(length, supports=crossed, over_supports=bool(row.layer.face) != plate.on_ground)

    def _lap(self, row: MeshRow) -> float:
        return self.fixer.strip.lap(row.family.diameter, row.layer.face, row.layer.way, row.layer.spacing)

    def _lay_row(self, row: MeshRow, gap: float) -> None:
        layer, family, runs, lanes = row.layer, row.family, row.runs, row.lanes
        if len(runs) == 1 and len(lanes) < REGULAR and any(row.stretch.stopped):
            runs = [self._stepped(runs[0], row.stretch)]
        region, lap = self.region(layer, family.diameter), round_up(self._lap(row)) + LENGTH_STEP
        fitting = Fitting(self.fixer, family, region, -layer.outward, gap - family.diameter / 2, lap)
        for run in runs:
            found = fitting.at_level(run, lanes)
            if np.isnan(found).any():
                self._blocked.append((fitting, run, lanes[np.isnan(found)]))
            lanes = np.sort(np.where(np.isnan(found), lanes, found))

    def _role(self, layer: Layer, is_extra: bool) -> Role:
        if self.fixer.plate.kind == "wall":
            return "vertical" if layer.way else "horizontal"
        if is_extra:
            return "top-extra" if layer.face else "bottom-extra"
        return "top" if layer.face else "bottom"

    def _floor_above(self) -> float:
        """How far the floors and beams on a wall rise above it."""
        tops = [one.footprint.bounds[3] for one in self.junctions if one.cast and one.runs_along(0)]
        return max([0.0] + [top - self.fixer.plate.outline.bounds[3] for top in tops])

    def _looped(self, layer: Layer, family: Family, run: Run, stretch: Stretch, lanes: Floats) -> Run:
        """Where no hook fits, or one cannot make up the anchorage lost, the bar turns back along the other face."""
        strip, diameter = self.fixer.strip, family.diameter
        tip = loop_level(self.layers, layer, diameter)
        if tip is None or not self.may_loop(layer, diameter):
            return run
        height = abs(tip - run.level)
        saved = strip.anchorage(diameter, layer.face, layer.way) - strip.anchorage(
            diameter, layer.face, layer.way, True
        )
        made_up = max(saved, abs(run.tip - run.level)) + EXTRA_STEP
        sides = [
            side
            for side, at in enumerate((run.start, run.end))
            if stretch.lost[side] > (made_up if run.ends[side] == "hook" else LOST_STEP)
            and self._may_hook(family, at, lanes, at_free_edges=True)
        ]
        if not sides:
            return run
        back = min(max(max(stretch.lost) - height, 15 * diameter), (run.end - run.start) / len(sides) - LENGTH_STEP)
        for side in sides if back > 15 * diameter - MM else ():
            run = replace(run.drawn_back(side, 0.0, "loop"), tip=tip, back=round_down(back))
        return run

    def _may_hook(self, family: Family, at: float, lanes: Floats, at_free_edges: bool) -> bool:
        along = np.full(len(lanes), at)
        x, y = (lanes, along) if family.way else (along, lanes)
        if not self.fixer.room.for_bars(None, family.diameter).holds(x, y).all():
            return False
        near = self.fixer.room.cover + BY_THE_EDGE
        return at_free_edges or bool(shapely.dwithin(self.free_edges, shapely.points(x, y), near).mean() < 0.9)

    def _stepped(self, run: Run, stretch: Stretch) -> Run:
        """A length from the office's steps, taken off the ends at the edge. Hooks stay nearer to it."""
        step, length = self.fixer.strip.settings.plates.length_step_mm * MM, run.end - run.start
        closed = self.fixer.plate.kind == "wall" or all(stretch.stopped)
        if length < 4 * step or run.ends.count("straight") == 1 or not closed:
            step = max(round_down(step / 2), LENGTH_STEP)
        spare = length - round_down(length, step)
        first = 0.5 if all(stretch.stopped) else float(stretch.stopped[0])
        return replace(run, start=run.start + first * spare, end=run.end - (1 - first) * spare)
