"""The bars placed so far, for later ones to keep clear of. Ask about many candidates at once: a call costs 1 ms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from hormibim.model.bars import BarSet
from hormibim.model.geometry import Bools
from hormibim.model.rods import Clashes, Grid, Rods


class Obstacles:
    """Bars may touch. Candidates are tested against what was added, not against each other."""

    def __init__(self, sets: Iterable[BarSet] = ()) -> None:
        self._added: list[Rods] = []
        self._bodies: list[set[str]] = []
        self._low, self._high = np.zeros((0, 3)), np.zeros((0, 3))
        self.add(sets)

    def add(self, sets: Iterable[BarSet]) -> None:
        added = list(sets)
        rods = Rods.of(added)
        if len(rods):
            self._added.append(rods)
            self._bodies.append({bars.body for bars in added})
            self._low = np.vstack([self._low, rods.boxes[0].min(axis=1)])
            self._high = np.vstack([self._high, rods.boxes[1].max(axis=1)])

    def clashing(self, bars: BarSet, gap: float = 0.0) -> Bools:
        """For each bar of the set, whether it cuts into a placed bar or comes within `gap` of one."""
        return self.clashing_sets([bars], gap)[0]

    def clashing_sets(self, sets: Sequence[BarSet], gap: float = 0.0) -> list[Bools]:
        counts = [bars.count for bars in sets]
        hit = np.isin(np.arange(sum(counts)), self.clashes(Rods.of(sets), gap).first)
        return np.split(hit, np.cumsum(counts)[:-1]) if sets else []

    def clashes(self, candidates: Rods, gap: float = 0.0) -> Clashes:
        """Where: `first` numbers the candidate bar, and `at` is a point of it."""
        grid = Grid(replace(candidates, radius=candidates.radius + gap))
        low, high = grid.rods.boxes
        return grid.clashes(Grid(self.within(low.min(axis=1, initial=np.inf), high.max(axis=1, initial=-np.inf))))

    def within(self, low: ArrayLike, high: ArrayLike, without: str | None = None) -> Rods:
        """The rods whose boxes meet this box of the world, for callers that work out free lanes themselves.

        `without` names a body whose bars are left out, where they were added by themselves.
        """
        least, greatest = np.reshape(low, (3, 1)), np.reshape(high, (3, 1))
        near = np.flatnonzero(((self._low <= greatest.T) & (self._high >= least.T)).all(axis=1))
        parts = [self._added[index] for index in near if self._bodies[index] != {without}]
        met = [((rods.boxes[0] <= greatest) & (rods.boxes[1] >= least)).all(axis=0) for rods in parts]
        return Rods.joined([rods.take(np.flatnonzero(rows)) for rods, rows in zip(parts, met, strict=True)])
