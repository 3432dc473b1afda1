"""Draws one layer of a mat: each row cut to the outline, hooked, lapped, and moved off whatever is in its way."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Polygon

from hormibim.codes import Code
from hormibim.codes.protocol.anchorage import Bond
from hormibim.design.footings.cuts import AXES
from hormibim.design.footings.demands import Face
from hormibim.design.footings.footing import Footing
from hormibim.detailing.footings.zones import Zone
from hormibim.detailing.obstacles import Obstacles
from hormibim.detailing.shapes import LENGTH_STEP, bend_radius, hooked, round_down, round_up
from hormibim.model.bars import BarSet, Shape
from hormibim.model.geometry import Floats, Frame
from hormibim.model.units import CM

SHORTEST = 0.15  # m; a shorter bar holds nothing
SHORTEST_U = 10  # diameters between two hooks
SLOPE_COVER = 1.2  # covers, measured upright, give one square to a face that slopes up to 33°

# What a blocked bar tries in turn: a step aside, ends drawn back, and at last no hooks.
_STEPS = tuple(sign * size * CM for size in (1, 2, 3, 4, 6, 8) for sign in (1, -1))
_DODGES = (
    *((step, 0.0, True) for step in (0.0, *_STEPS)),
    *((step, back, True) for back in (0.05, 0.1) for step in (0.0, 2 * CM, -2 * CM)),
    *((step, 0.0, False) for step in (0.0, 2 * CM, -2 * CM)),
)


@dataclass(frozen=True)
class Bar:
    zone: Zone
    row: float
    start: float  # along the layer, between the centre lines of its legs
    length: float
    legs: tuple[float, float]


@dataclass(frozen=True)
class Run:
    """A row's stretch from edge to edge: one bar, or several lapped."""

    zone: Zone
    row: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Layer:
    footing: Footing
    code: Code
    face: Face
    axis: int
    zones: Sequence[Zone]
    offset: float  # from the face to the near side of its bars
    use: float  # of the bars' strength, to anchor beyond the first crack from the edge
    stock: float
    thinned: Callable[[Zone, float, float], Zone]  # the bars that a zone needs between two edges
    _hooks: dict[float, tuple[float, float]] = field(default_factory=dict, init=False)

    @property
    def thickness(self) -> float:
        return max(zone.diameter for zone in self.zones)

    def lay(self, obstacles: Sequence[Obstacles]) -> tuple[list[BarSet], float]:
        """Its sets, and the share of its runs for which no place was found."""
        waiting = self._runs([(zone, float(row), -np.inf, np.inf) for zone in self.zones for row in zone.rows])
        waiting = [replace(run, zone=self.thinned(run.zone, run.low, run.high)) for run in waiting]
        total, laid = len(waiting), []
        for step, back, hooks in _DODGES:
            movable = [run for run in waiting if 2 * abs(step) <= run.zone.spacing - 2.5 * run.zone.diameter]
            tried = {run: bars for run in movable if (bars := self._bars(self._moved(run, step), back, hooks))}
            blocked = self._blocked([bar for bars in tried.values() for bar in bars], obstacles)
            placed = {run: bars for run, bars in tried.items() if blocked.isdisjoint(bars)}
            laid += [bar for bars in placed.values() for bar in bars]
            waiting = [run for run in waiting if run not in placed]
            if not waiting:
                break
        return [bars for bars, _ in self._sets(laid)], len(waiting) / max(total, 1)

    @cached_property
    def _inside(self) -> Polygon:
        """Where a bar's axis may lie."""
        plate = self.footing.plate
        return plate.outline.buffer(-plate.material.cover - self.thickness / 2, join_style="mitre")

    def _runs(self, rows: Sequence[tuple[Zone, float, float, float]]) -> list[Run]:
        along, across = AXES[self.axis], AXES[1 - self.axis]
        far = float(np.abs(self.footing.plate.outline.bounds).max()) + 1
        table = np.array([row[1:] for row in rows]).reshape(-1, 3, 1)
        ends = table[:, :1] * across + table[:, 1:].clip(-far, far) * along
        parts, owners = shapely.get_parts(
            shapely.intersection(shapely.linestrings(ends), self._inside), return_index=True
        )
        spans = shapely.bounds(parts)[:, self.axis :: 2]
        runs = [
            Run(rows[owner][0], rows[owner][1], low, high)
            for owner, (low, high) in zip(owners, spans.tolist(), strict=True)
        ]
        return [run for run in map(self._under_top, runs) if run and run.high - run.low >= SHORTEST]

    def _moved(self, run: Run, step: float) -> Run | None:
        runs = self._runs([(run.zone, run.row + step, run.low, run.high)]) if step else [run]
        return runs[0] if len(runs) == 1 and runs[0].high - runs[0].low > 0.8 * (run.high - run.low) else None

    def _under_top(self, run: Run) -> Run | None:
        """Its longest stretch with concrete enough above it, in a footing that tapers or steps."""
        footing = self.footing
        if footing.solid is None or not run.high > run.low:
            return run
        stations = np.linspace(run.low, run.high, math.ceil((run.high - run.low) / LENGTH_STEP) + 1)
        cover = footing.plate.material.cover
        needed = self.offset + self.thickness + cover if self.face == "bottom" else footing.plate.thickness - 1e-3
        roomy = np.r_[False, self._least_height(stations, run.row) >= needed, False]
        starts, ends = np.flatnonzero(np.diff(roomy.astype(int))).reshape(-1, 2).T
        if not len(starts):
            return None
        longest = (ends - starts).argmax()
        return replace(run, low=float(stations[starts[longest]]), high=float(stations[ends[longest] - 1]))

    def _least_height(self, stations: ArrayLike, row: float) -> Floats:
        """Within a cover's distance of each place."""
        reach = self.footing.plate.material.cover + self.thickness / 2 - 1e-3
        places = np.multiply.outer(stations, AXES[self.axis]) + row * AXES[1 - self.axis]
        return np.asarray(self.footing.height_at(places[:, None] + reach * np.vstack([AXES, -AXES])).min(axis=1))

    def _bars(self, run: Run | None, back: float, hooks: bool) -> list[Bar]:
        if run is None:
            return []
        bar = self._whole(run, back, hooks)
        if bar.length + sum(bar.legs) <= self.stock:
            return [bar] if bar.length >= SHORTEST - run.zone.diameter else []
        # Lapped bars lie side by side, the odd ones on whichever side has the longer row.
        rows = [row for side in (1, -1) if (row := self._moved(run, side * run.zone.diameter))]
        if not rows:
            return []
        beside = max(rows, key=lambda row: round(row.high - row.low, 3))
        return self._lapped(self._whole(replace(run, low=beside.low, high=beside.high), back, hooks), beside.row)

    def _whole(self, run: Run, back: float, hooks: bool) -> Bar:
        diameter = run.zone.diameter
        length = round_down(run.high - run.low + diameter - 2 * back) - diameter
        start = (run.low + run.high - length) / 2
        hooks = hooks and self.face == "bottom" and length > SHORTEST_U * diameter
        return Bar(run.zone, run.row, start, length, self._legs(run, [start, start + length]) if hooks else (0.0, 0.0))

    def _lapped(self, bar: Bar, beside: float) -> list[Bar]:
        bond = Bond(bar.zone.diameter, poor=self.face == "top", spacing=bar.zone.spacing)
        lap = float(self.code.anchorage.lap(self.footing.plate.material, bond)) + LENGTH_STEP
        count = max(math.ceil((bar.length - lap) / max(self.stock - max(bar.legs) - lap - 2 * LENGTH_STEP, lap)), 2)
        each = round_up((bar.length + (count - 1) * lap) / count)
        starts = np.linspace(bar.start, bar.start + bar.length - each, count).tolist()
        legs = [(bar.legs[0], 0.0), *[(0.0, 0.0)] * (count - 2), (0.0, bar.legs[1])]
        return [Bar(bar.zone, beside if odd % 2 else bar.row, starts[odd], each, legs[odd]) for odd in range(count)]

    def _legs(self, run: Run, ends: Sequence[float]) -> tuple[float, float]:
        """As long as anchorage asks, or as the height lets them be; none where a hook has no room."""
        diameter, footing = run.zone.diameter, self.footing
        wanted, least = self._hook(diameter)
        above = footing.plate.material.cover * (1.0 if footing.solid is None else SLOPE_COVER)
        heights = [footing.plate.thickness] * 2 if footing.solid is None else self._least_height(ends, run.row).tolist()
        room = (height - above - self.offset - diameter / 2 for height in heights)
        first, last = (min(wanted, round_down(one, CM)) if one >= least else 0.0 for one in room)
        return first, last

    def _hook(self, diameter: float) -> tuple[float, float]:
        """The leg that anchors a bar, and the shortest that makes a hook."""
        if diameter not in self._hooks:
            rules, plate = self.code.anchorage, self.footing.plate
            level = 0.0 if self.footing.piles else plate.thickness / 2 - plate.material.cover - 2 * LENGTH_STEP
            radius = bend_radius(diameter, rules.mandrel(plate.material, diameter, "hook"))
            anchored = float(rules.length(plate.material, Bond(diameter, use=self.use))) - level
            least = radius + rules.tail(diameter, 90)
            self._hooks[diameter] = round_up(max(least, anchored - (math.pi / 2 - 1) * radius)), least
        return self._hooks[diameter]

    def _shape(self, diameter: float, length: float, legs: tuple[float, float]) -> Shape:
        mandrel = self.code.anchorage.mandrel(self.footing.plate.material, diameter, "hook")
        return _cut_round(diameter, length, mandrel, legs)

    def _sets(self, bars: Sequence[Bar]) -> Iterator[tuple[BarSet, list[Bar]]]:
        plate = self.footing.plate
        along, across = AXES[self.axis], AXES[1 - self.axis]
        alike: dict[tuple[str, float, float, float, tuple[float, float]], list[Bar]] = defaultdict(list)
        for bar in sorted(bars, key=lambda bar: bar.row):
            middle = (bar.start + bar.length / 2) * along + bar.row * across
            host = plate.element_at(*middle) if len(plate.pieces) > 1 else plate.pieces[0].element
            alike[host, bar.zone.diameter, bar.zone.spacing, round(bar.length, 4), bar.legs].append(bar)
        frame = Frame.of(plate.frame.origin, plate.frame.axes[self.axis], plate.frame.axes[2])
        side = 1 if self.axis == 0 else -1
        for (host, diameter, spacing, length, legs), group in alike.items():
            shape = self._shape(diameter, length, legs)
            level = (plate.thickness / 2 - self.offset - diameter / 2) * (1 if self.face == "top" else -1)
            spare = (length - shape.corners[-1, 0]) / 2
            shifts = [[bar.start + spare, side * bar.row, level] for bar in group]
            yield BarSet.repeated(host, plate.name, self.face, shape, frame, shifts, spacing), group

    def _blocked(self, bars: Sequence[Bar], obstacles: Sequence[Obstacles]) -> set[Bar]:
        if not bars:
            return set()
        sets, groups = zip(*self._sets(bars), strict=True)
        return {
            group[index]
            for placed in obstacles
            for group, hits in zip(groups, placed.clashing_sets(sets), strict=True)
            for index in np.flatnonzero(hits)
        }


@lru_cache(maxsize=1024)
def _cut_round(diameter: float, length: float, mandrel: float, legs: tuple[float, float]) -> Shape:
    """With its legs trimmed or its ends drawn in, so that it is cut to a round length."""
    cut = hooked(diameter, length, mandrel, *legs).length
    return hooked(diameter, length - (cut - round_down(cut)), mandrel, *legs)
