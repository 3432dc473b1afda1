"""Where long bars are lapped: where their layer works little, and so that the pieces use up whole stock bars.

The rows of one diameter are planned together, since the offcut of one is a piece for another.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hormibim.analysis.spacing import thinned
from hormibim.design.plates.recall import Recall
from hormibim.detailing.plates.fitting import Run
from hormibim.detailing.shapes import round_down
from hormibim.model.geometry import Floats
from hormibim.model.units import MM

PIECE_STEP = 0.5  # m; a lapped bar is cut to a multiple, and its last lap takes up the difference
SHORTEST_PIECE = 2.0  # m
SCRAP = 0.25  # of the stock: a longer offcut is kept for other work, and no bar is lapped to avoid it
# Costs are in metres of the bar.
OFFCUT_COST = 0.8  # of each metre: a few end up as short bars elsewhere
LONE_OFFCUT_COST = 0.2  # before it is known what other rows can use
LAP_COST = 0.2  # for handling one more bar
WORK_COST = 2.0  # of a lap where its layer works hardest
KEPT, OFFERED = 200, 12  # of a row's ways to be cut: while they are sought, and for each number of pieces
PLANNED_ROWS = 8  # the largest are planned together; each of the rest takes what suits it alone
LEAST_PLANNED = 4  # bars in such a row
ONE_SUPPORT = 1.0  # m; nearer ones count as one

Pieces = tuple[int, ...]  # cut lengths in mm, from the start of a run

_plans = Recall[list[list[Run]]](32)


@dataclass(frozen=True, eq=False)
class Length:
    """A row of bars, as if the stock had no end."""

    whole: Run
    count: int
    lap: float
    bend_radius: float
    supports: Sequence[float] = ()  # the places along it at which it crosses one
    over_supports: bool = False  # it works hardest there, not in the spans

    def work_at(self, places: Floats) -> Floats:
        """From 0 to 1. It follows from the spans alone, so that no slight change of forces moves a lap."""
        if not self.supports:
            return np.zeros(len(places))
        ends = thinned([*self.supports, self.whole.start, self.whole.end], ONE_SUPPORT)
        in_span = np.sin(np.pi * np.interp(places, ends, np.arange(len(ends)))) ** 2
        return np.asarray(1 - in_span if self.over_supports else in_span)

    @property
    def hooks(self) -> tuple[float, float]:
        """What each end adds to the cut length."""
        first, last = (replace(self.whole, ends=(end, "straight")) for end in self.whole.ends)
        return first.cut_length(self.bend_radius) - self.span, last.cut_length(self.bend_radius) - self.span

    @property
    def span(self) -> float:
        return self.whole.end - self.whole.start

    def runs(self, pieces: Pieces) -> list[Run]:
        if len(pieces) == 1:
            return [self.whole]
        whole, hooks = self.whole, self.hooks
        runs, start = [], whole.start - hooks[0]
        for piece in pieces[:-1]:
            runs.append(whole.part(max(start, whole.start), start + piece * MM, "lap"))
            start += piece * MM - self.lap
        return [*runs, whole.part(max(whole.end + hooks[1] - pieces[-1] * MM, whole.start + MM), whole.end, "lap")]


def lapped(rows: Sequence[Length], stock: float) -> list[list[Run]]:
    """The runs of each row. All are of one diameter."""
    if len(rows) == 1 and rows[0].whole.cut_length(rows[0].bend_radius) <= (1 - SCRAP) * stock:
        return [[rows[0].whole]]
    key = tuple((row.whole, row.count, row.lap, row.bend_radius, row.over_supports, *row.supports) for row in rows)
    return _plans((stock, key), lambda: _planned(rows, stock))


def _planned(rows: Sequence[Length], stock: float) -> list[list[Run]]:
    largest = sorted((row for row in rows if row.count >= LEAST_PLANNED), key=lambda row: -row.count)[:PLANNED_ROWS]
    options = {row: _options(row, stock, row in largest) for row in rows}
    chosen = {row: min(options[row], key=len) for row in rows}

    def cost(row: Length, pieces: Pieces) -> float:
        wanted: Counter[int] = Counter()
        for other in largest:
            for piece in pieces if other is row else chosen[other]:
                wanted[piece] += other.count
        return round(row.count * options[row][pieces] + OFFCUT_COST * _offcuts(wanted, round(stock / MM)) * MM, 6)

    for row in 2 * [row for row in largest if len(options[row]) > 1]:
        chosen[row] = min(options[row], key=lambda pieces: cost(row, pieces))
    return [row.runs(chosen[row]) for row in rows]


def _options(row: Length, stock: float, may_add_a_lap: bool) -> dict[Pieces, float]:
    """Each with its cost but for offcuts. The first has the fewest laps, and suits the row alone."""
    length = row.whole.cut_length(row.bend_radius)
    if length <= stock:
        whole: dict[Pieces, float] = {(round(round_down(length + 1e-4) / MM),): length}
        return whole | _cut_in(2, row, stock) if may_add_a_lap and length > (1 - SCRAP) * stock else whole
    row = replace(row, lap=min(row.lap, round_down(stock) - PIECE_STEP))
    fewest = math.ceil((length - row.lap) / (round_down(stock) - row.lap))
    return _cut_in(fewest, row, stock) | (_cut_in(fewest + 1, row, stock) if may_add_a_lap else {})


def _cut_in(count: int, row: Length, stock: float) -> dict[Pieces, float]:
    longest, hooks = round_down(stock), row.hooks
    shortest = min(max(SHORTEST_PIECE, 2 * row.lap, row.lap + max(hooks)), longest)
    sizes = np.arange(longest, shortest - 1e-6, -PIECE_STEP)
    total = row.span + sum(hooks) + (count - 1) * row.lap
    pieces, worked = np.zeros((1, 0)), np.zeros(1)
    for laps in range(count - 1):
        pieces = np.column_stack([np.repeat(pieces, len(sizes), axis=0), np.tile(sizes, len(pieces))])
        middles = row.whole.start - hooks[0] + pieces.sum(axis=1) - (laps + 0.5) * row.lap
        worked = np.repeat(worked, len(sizes)) + row.work_at(middles)
        left, later = total - pieces.sum(axis=1), count - 1 - laps
        fits = np.flatnonzero((left <= later * longest + 1e-6) & (left > later * row.lap + hooks[1]))
        kept = fits[_best(WORK_COST * worked[fits], pieces[fits], longest)[:KEPT]]
        pieces, worked = pieces[kept], worked[kept]
    spare = np.floor((longest - np.maximum(total - pieces.sum(axis=1), shortest)) / PIECE_STEP + 1e-6)
    pieces = np.column_stack([pieces, longest - PIECE_STEP * spare])
    costs = pieces.sum(axis=1) + WORK_COST * worked + LAP_COST * (count - 1)
    return {
        tuple(np.rint(pieces[index] / MM).astype(int).tolist()): float(costs[index])
        for index in _best(costs, pieces, longest)[:OFFERED]
    }


def _best(costs: Floats, pieces: Floats, stock: float) -> list[int]:
    """The cheapest first, were each piece cut from stock of its own."""
    offcuts = ((stock + 1e-9) % pieces / ((stock + 1e-9) // pieces)).sum(axis=1)
    return list(np.argsort((costs + LONE_OFFCUT_COST * offcuts).round(6), kind="stable").tolist())


def _offcuts(wanted: Counter[int], stock: int) -> float:
    """In mm, when each stock bar gives the longest pieces that it still has room for."""
    left, wasted = {size: float(wanted[size]) for size in sorted(wanted, reverse=True)}, 0.0
    while left:
        room, cuts = stock, {}
        for size in left:
            if size <= room:
                cuts[size], room = divmod(room, size)
        bars = min(left[size] / times for size, times in cuts.items())
        wasted += bars * room
        left = {size: rest for size, count in left.items() if (rest := count - bars * cuts.get(size, 0)) > 1e-6}
    return wasted
