"""Fits a row of straight or hooked bars among the others, giving up as little as it can.

A bar first slides sideways; then draws an end back; then drops a hook; then sinks a little. Where bars still lie across
its path it is cut, and a splice bar that passes behind them laps with both parts. Verification counts what results.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from hormibim.detailing.plates.clearway import Profile, Window
from hormibim.detailing.plates.fixer import Family, Fixer
from hormibim.detailing.plates.room import Region
from hormibim.detailing.shapes import LENGTH_STEP, round_down
from hormibim.model.geometry import Bools, Floats
from hormibim.model.units import MM

End = Literal["straight", "lap", "hook", "loop"]
Span = tuple[float, float]
BENDS = {"straight": 0, "lap": 0, "hook": 1, "loop": 2}
SIMPLER: tuple[End, ...] = ("loop", "hook", "straight")

RETREAT_STEP = 0.015  # m
SHORT_RETREAT = 0.09  # m; past the corner bar of a beam, and still well inside it
LONG_RETREAT = 0.6  # m; out of a neighbour that lets no bar in
SINK_STEP = 0.004  # m
SLIGHT_SINK = 0.012  # m, that costs a whole bar less than a splice would
DEEPEST_SINK = 0.1  # m; under two layers of a beam's bars
MOST = 0.75  # of a row's bars
SHORTEST_BAR = 0.25  # m


@dataclass(frozen=True)
class Run:
    """A bar along a lane. Hooks turn towards `tip`, the z at which they end; a loop then turns back along it."""

    start: float
    end: float
    ends: tuple[End, End]
    level: float
    tip: float
    back: float = 0.0  # the length of a loop's last leg

    @property
    def profile(self) -> Profile:
        first, last = (
            [(at, self.tip), (at + sense * self.back, self.tip)][: BENDS[kind]]
            for at, sense, kind in zip((self.start, self.end), (1, -1), self.ends, strict=True)
        )
        return [*first[::-1], (self.start, self.level), (self.end, self.level), *last]

    @property
    def legs(self) -> float:
        """The length of its hooks and loops, to their corners."""
        turned = sum(BENDS[kind] > 0 for kind in self.ends)
        return turned * abs(self.tip - self.level) + self.ends.count("loop") * self.back

    def cut_length(self, bend_radius: float) -> float:
        bends = BENDS[self.ends[0]] + BENDS[self.ends[1]]
        return self.end - self.start + self.legs - bends * bend_radius * (2 - math.pi / 2)

    def drawn_back(self, side: int, by: float, end: End) -> Run:
        if side:
            return replace(self, end=self.end - by, ends=(self.ends[0], end))
        return replace(self, start=self.start + by, ends=(end, self.ends[1]))

    def part(self, start: float, end: float, cut: End = "straight") -> Run:
        """It keeps the ends that it shares with the whole."""
        ends = self.ends[0] if start <= self.start else cut, self.ends[1] if end >= self.end else cut
        return replace(self, start=start, end=end, ends=ends)

    def rounded(self, bend_radius: float, legs: Span) -> list[Run]:
        """The ways to a round cut length, best first: in a loop, at a straight end, or by moving or cutting hooks.

        `legs` are the shortest and longest that a hook may be.
        """
        bends, length = sum(BENDS[kind] for kind in self.ends), self.cut_length(bend_radius)
        spare = max(length - round_down(length + 1e-4), 0.0)
        if "loop" in self.ends:
            return [replace(self, back=self.back - spare / self.ends.count("loop"))]
        first = 0.5 if self.ends[0] == self.ends[1] else float(self.ends[0] == "straight" or self.ends[1] == "hook")
        cuts = [(first * spare, spare)]
        if bends == 2:
            cuts += [(share * cut, cut) for cut in (spare, spare + LENGTH_STEP) for share in (0.0, 1.0, 0.25, 0.75)]
        runs = [replace(self, start=self.start + before, end=self.end - cut + before) for before, cut in cuts]
        leg = self.tip - self.level
        for changed in (abs(leg) - spare / 2, abs(leg) + (LENGTH_STEP - spare) / 2) if bends == 2 else ():
            if legs[0] <= changed <= legs[1]:
                runs.append(replace(self, tip=self.level + math.copysign(changed, leg)))
        return runs


@dataclass(frozen=True, eq=False)
class Fitting:
    fixer: Fixer
    family: Family
    region: Region
    inward: int  # the sense of z in which the bars may sink
    reach: float  # that they may slide
    lap: float

    def at_level(self, run: Run, lanes: Floats, retreat: float = SHORT_RETREAT) -> Floats:
        """Where each bar went, or nan for those that would have to sink."""
        return self._fitted(self._window(run, lanes), run, lanes, retreat)

    def anyhow(self, run: Run, lanes: Floats) -> None:
        """For bars that found no place at their level."""
        lanes = self._sunk(run, lanes, SLIGHT_SINK, SHORT_RETREAT)
        for barriers, found in self._barriers(run, lanes).items():
            splices = _merged(
                [(max(low - self.lap, run.start), min(high + self.lap, run.end)) for low, high in barriers]
            )
            if not barriers or sum(high - low for low, high in splices) > MOST * (run.end - run.start):
                found = self._sunk(run, found, DEEPEST_SINK, SHORT_RETREAT)
                found, splices = self._sunk(run, found, DEEPEST_SINK, LONG_RETREAT), []
            for low, high in np.reshape([run.start, *np.ravel(barriers), run.end], (-1, 2)).tolist():
                if high - low > 2 * SHORTEST_BAR:
                    self._sunk(run.part(low, high), found, DEEPEST_SINK, SHORT_RETREAT)
            for low, high in splices:
                self._sunk(run.part(low, high, "lap"), found, DEEPEST_SINK, SHORT_RETREAT)

    @property
    def _shortest_hook(self) -> float:
        return self.family.bend_radius + self.fixer.strip.code.anchorage.tail(self.family.diameter, 90)

    def _window(self, run: Run, lanes: Floats) -> Window:
        return self.fixer.window(self.family, run.start, run.end, lanes, self.reach)

    def _sunk(self, run: Run, lanes: Floats, deepest: float, retreat: float) -> Floats:
        """Places bars as near their level as they fit, and gives back the lanes that are left."""
        strip, radius = self.fixer.strip, self.family.bend_radius
        past_middle = strip.plate.thickness / 2 - max(strip.covers) - self.family.diameter / 2
        deepest = min(deepest, min(past_middle, 2 * self.family.diameter) - self.inward * run.level)
        window = None
        for sink in np.arange(0.0, max(deepest, 0.0) + 1e-9, SINK_STEP).tolist():
            if not len(lanes):
                break
            level = run.level + self.inward * sink
            first, last = (
                end if not BENDS[end] or self.inward * (run.tip - level) > 2 * radius else "straight"
                for end in run.ends
            )
            window = window or self._window(run, lanes)
            left = np.isnan(self._fitted(window, replace(run, level=level, ends=(first, last)), lanes, retreat))
            lanes, window = lanes[left], window if left.all() else None
        return lanes

    def _barriers(self, run: Run, lanes: Floats) -> dict[tuple[Span, ...], Floats]:
        """The stretches of the run that no sliding gets past, with the lanes in which they stand."""
        found: dict[tuple[Span, ...], list[float]] = defaultdict(list)
        if not len(lanes):
            return {}
        window, radius = self._window(run, lanes), self.family.diameter / 2
        level = (window.z[0] < run.level + radius) & (window.z[1] > run.level - radius)
        window = Window(window.along[:, level], window.across[:, level], window.z[:, level])
        spans = np.stack(
            [np.floor((window.along[0] - radius) / LENGTH_STEP), np.ceil((window.along[1] + radius) / LENGTH_STEP)], 1
        )
        stuck: dict[Span, Bools] = {}
        for index, lane in enumerate(lanes.tolist()):
            met = (window.across[0] < lane + radius) & (window.across[1] > lane - radius)
            clusters = _merged(np.clip(spans[met] * LENGTH_STEP, run.start, run.end).tolist(), SHORTEST_BAR)
            for span in clusters:
                if span not in stuck:
                    stuck[span] = np.isnan(
                        self._slid(window, replace(run, ends=("straight", "straight")).part(*span), lanes)
                    )
            # Where each can be passed, but not all in one lane, the bar is spliced at the middle one.
            middle = clusters[len(clusters) // 2 : len(clusters) // 2 + 1]
            found[tuple([span for span in clusters if stuck[span][index]] or middle)].append(lane)
        return {barriers: np.array(own) for barriers, own in found.items()}

    def _fitted(self, window: Window, run: Run, lanes: Floats, retreat: float) -> Floats:
        found = self._slid(window, run, lanes)
        possible = _count(found)
        if possible < len(lanes):
            retreat, core = max(min(retreat, (run.end - run.start - SHORTEST_BAR) / 2), 0.0), run
            for side in (0, 1):
                core = core if run.ends[side] == "lap" else core.drawn_back(side, retreat, "straight")
            possible = _count(self._slid(window, core, lanes))
            # A few bars may differ from the rest; where more would, all take the shape that fits.
            if _count(found) < MOST * possible:
                run = self._with_best_ends(window, run, core, lanes, retreat, possible)
                found = self._slid(window, run, lanes)
        found = self._fix(window, run, lanes, found)
        if 0 < _count(found) < possible:
            left = np.isnan(found)
            found[left] = self.at_level(run, lanes[left], retreat)
        return found

    def _with_best_ends(self, window: Window, run: Run, core: Run, lanes: Floats, retreat: float, possible: int) -> Run:
        best = core
        for side in (side for side in (0, 1) if run.ends[side] != "lap"):
            whole = replace(best, end=run.end) if side else replace(best, start=run.start)
            has_tail = abs(run.tip - run.level) >= self._shortest_hook - MM
            kinds = [kind for kind in SIMPLER[-1 - BENDS[run.ends[side]] :] if kind != "hook" or has_tail]
            steps = np.arange(0, retreat, max(RETREAT_STEP, retreat / 12)).tolist()
            trials = (whole.drawn_back(side, by, kind) for kind in kinds for by in steps)
            best = next((one for one in trials if _count(self._slid(window, one, lanes)) >= MOST * possible), best)
        return best

    def _slid(self, window: Window, run: Run, lanes: Floats) -> Floats:
        least, greatest = self.region.limits(self.family.way, run.start, run.end, lanes)
        limits = np.maximum(least, lanes - self.reach), np.minimum(greatest, lanes + self.reach)
        return window.slide(self.family.outline(run.profile), self.family.diameter / 2, lanes, *limits)

    def _fix(self, window: Window, run: Run, lanes: Floats, found: Floats) -> Floats:
        """Rounding moves a hook, which must then find its place again; if it cannot, the length stays as it is."""
        strip, radius = self.fixer.strip, self.family.bend_radius
        longest = strip.plate.thickness / 2 - max(strip.covers) - self.inward * run.level
        for neat in run.rounded(radius, (self._shortest_hook, longest)) if _count(found) else ():
            again = self._slid(window, neat, lanes) if run.ends == ("hook", "hook") else found
            if _count(again) >= _count(found):
                run, found = neat, again
                break
        self.fixer.fix(self.family, run.profile, found)
        return found


def _merged(spans: Sequence[Sequence[float]], gap: float = 0.0) -> list[Span]:
    merged: list[Span] = []
    for low, high in sorted(spans, key=min):
        if merged and low <= merged[-1][1] + gap:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        else:
            merged.append((low, high))
    return merged


def _count(lanes: Floats) -> int:
    return int(np.count_nonzero(~np.isnan(lanes)))
