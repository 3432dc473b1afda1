"""Rectangles of extra bars that make up what a layer is short of."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from hormibim.design.plates.meshes import FIXING_COST, Layer
from hormibim.design.plates.stations import Stations
from hormibim.design.plates.strip import Strip
from hormibim.design.shop import bar_area
from hormibim.model.geometry import Bools, Floats
from hormibim.model.units import MM, STEEL_DENSITY

SET_COST = 8 / STEEL_DENSITY  # m³ of steel: one more set to draw, cut and set out is worth 8 kg
BRIDGED = 1.0  # m; over a shorter gap, bars that run on weigh less than two anchorages
LEAST_OVERRUN = 10  # diameters past the last station that needs the bar
BY_EDGE = 0.7  # of a zone's greatest need; where so much is wanted by an edge, the edge chooses its bars
LEAST_BARS = 3  # in a zone of its own


@dataclass(frozen=True)
class Zone:
    """Bars from `start` to `end` along the layer's way, between `low` and `high` across it."""

    diameter: float
    per_gap: int  # between each two bars of the mesh
    start: float
    end: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Ends:
    """What a layer's bars find to anchor in, at each station."""

    near: Bools  # the concrete ends too soon for a straight bar
    cramped: Bools  # bars that were laid there did not work in full
    looping: float  # the thickest bar that can turn back within the plate


def zones_for(strip: Strip, stations: Stations, layer: Layer, short: Floats, ends: Ends) -> list[Zone]:
    """`short` is steel for each metre, at each station. Where they are hard to anchor, bars are thinner and closer."""
    sizes = [size for size in strip.diameters if size <= layer.thickest + 1e-6]
    pitch = sizes[-1] + strip.code.limits.clear_spacing(sizes[-1], strip.settings.materials.aggregate_mm * MM, "slab")
    crowded = [count for count in (2, 3) if layer.spacing / (count + 1) >= pitch]
    choices = [(size, 1) for size in sizes] + [(sizes[-1], count) for count in crowded]
    cutter = _Cutter(
        stations,
        layer,
        replace(ends, near=ends.near.T, cramped=ends.cramped.T) if layer.way else ends,
        max(crowded, default=1),
        choices,
        np.array([count * bar_area(size) / layer.spacing for size, count in choices]),
        np.array([strip.anchorage(size, layer.face, layer.way) for size, _ in choices]),
    )
    return cutter.zones(short.T if layer.way else short, 0, 0, (True, True))


@dataclass(frozen=True, eq=False)
class _Cutter:
    """Arrays here are (along the bars, across them), and begin at some `row` and `lane` of the stations."""

    stations: Stations
    layer: Layer
    ends: Ends
    most_per_gap: int
    choices: list[tuple[float, int]]
    areas: Floats
    anchorages: Floats

    def zones(self, short: Floats, row: int, lane: int, open_sides: tuple[bool, bool]) -> list[Zone]:
        """One or more for each patch. A side is open where no other zone lies against it."""
        needy = short > 0
        joined = ndimage.maximum_filter1d(needy, int(BRIDGED / self.stations.step), axis=0)
        patches = ndimage.label(ndimage.maximum_filter1d(joined, 2, axis=1))[0] * needy
        found = []
        for number, (rows, lanes) in enumerate(ndimage.find_objects(patches), 1):
            patch = short[rows, lanes] * (patches[rows, lanes] == number)
            sides = (open_sides[0] or lanes.start > 0, open_sides[1] or lanes.stop < short.shape[1])
            found += self._cut(patch, row + rows.start, lane + lanes.start, sides)
        return found

    def _cut(self, short: Floats, row: int, lane: int, sides: tuple[bool, bool]) -> list[Zone]:
        """A patch is cut lengthwise where that saves more steel than another set costs."""
        window = np.s_[row : row + len(short), lane : lane + short.shape[1]]
        cramped = np.asarray((self.ends.cramped[window] & (short > 0)).any(axis=0))
        first, last = self._costs(short, cramped), self._costs(short[:, ::-1], cramped[::-1])
        savings = first[-1] - first[:-1] - last[-2::-1] if short.shape[1] > 1 else np.zeros(1)
        if savings.max() <= SET_COST:
            return [self._zone(short, row, lane, sides)]
        cut = int(savings.argmax()) + 1
        before = self.zones(short[:, :cut], row, lane, (sides[0], False))
        return before + self.zones(short[:, cut:], row, lane + cut, (False, sides[1]))

    def _costs(self, short: Floats, cramped: Bools) -> Floats:
        """Of covering the first lane, the first two, and so on. One cramped lane gives thin bars to all its zone."""
        worst, step = np.maximum.accumulate(short, axis=1), self.stations.step
        choice = np.minimum(np.searchsorted(self.areas, worst.max(axis=0)), len(self.areas) - 1)
        length = (worst > 0).sum(axis=0) * step + self.anchorages[choice]
        section = self.areas[choice] + FIXING_COST / self.layer.spacing
        for lanes in np.flatnonzero(np.logical_or.accumulate(cramped)):
            size, count = self._thinnest(float(worst[:, lanes].max()), math.inf, cramped=True)
            section[lanes] = count * (bar_area(size) + FIXING_COST) / self.layer.spacing
        return np.asarray(section * length * step * np.arange(1, short.shape[1] + 1))

    def _bars(self, choice: int, short: Floats, window: tuple[slice, slice]) -> tuple[float, int]:
        """By an edge, a thick bar that cannot turn does less than a thin one that can."""
        diameter, per_gap = self.choices[choice]
        cramped = self.ends.cramped[window][short > 0].any()
        by_edge = self.ends.near[window][short > BY_EDGE * short.max()].any() and self.ends.looping > 0
        thickest = self.ends.looping if by_edge else math.inf
        if not cramped and diameter <= thickest:
            return diameter, per_gap
        return self._thinnest(float(short.max()), thickest, bool(cramped))

    def _thinnest(self, need: float, thickest: float, cramped: bool) -> tuple[float, int]:
        """The thinnest bars that are enough; or, where they are not cramped, the fewest."""
        sizes = sorted({size for size, _ in self.choices if size <= thickest})
        options = [(size, count) for size in sizes for count in range(1, self.most_per_gap + 1)]
        wanted = min(need, self.areas[-1]) * self.layer.spacing - 1e-9
        enough = [(size, count) for size, count in options if count * bar_area(size) >= wanted]
        return min(enough, key=lambda bars: bars if cramped else bars[::-1], default=options[-1])

    def _zone(self, short: Floats, row: int, lane: int, sides: tuple[bool, bool]) -> Zone:
        stations, way, step = self.stations, self.layer.way, self.stations.step
        choice = min(int(np.searchsorted(self.areas, short.max())), len(self.areas) - 1)
        window = np.s_[row : row + len(short), lane : lane + short.shape[1]]
        diameter, per_gap = self._bars(choice, short, window)
        use = np.minimum(short * self.layer.spacing / (per_gap * bar_area(diameter)), 1.0)
        along = stations.points[..., way].T if way else stations.points[..., way]
        at = along[window][short > 0]
        overrun = np.maximum(use[short > 0] * self.anchorages[choice], LEAST_OVERRUN * diameter) + step / 2
        # Each station counts the bars of its whole strip, so the zone must fill as much of that as it uses.
        across = stations.lines(1 - way)[lane : lane + short.shape[1]]
        filled = (use.max(axis=0) - 0.5) * stations.strip * step + self.layer.spacing / 2
        low = min((across - filled).min(), across[0] - step / 2) if sides[0] else across[0] - step / 2
        high = max((across + filled).max(), across[-1] + step / 2) if sides[1] else across[-1] + step / 2
        narrow = max(LEAST_BARS * self.layer.spacing - high + low, 0.0) / 2 if all(sides) else 0.0
        return Zone(diameter, per_gap, (at - overrun).min(), (at + overrun).max(), low - narrow, high + narrow)
