"""A demand and a capacity at every station of a beam, and the checks that each element takes from them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hormibim.codes import Worked
from hormibim.design.beams.line import Line
from hormibim.model.checks import Check, Step
from hormibim.model.geometry import Floats, Ints

ALWAYS_GIVEN = ("sagging", "hogging", "shear", "deflection", "crack-width")
WITH_PEAK = ("sagging", "hogging", "shear")  # given under their greatest demand as well as at their worst place
SAME = 1e-6  # a demand this little over its capacity is rounding


@dataclass(frozen=True, eq=False)
class Measure:
    name: str
    clause: str
    unit: str
    demand: Floats
    capacity: Floats
    labels: Sequence[str] = ("",)
    combination: Ints | None = None  # indexes the labels
    steps: Callable[[int], tuple[Step, ...]] = lambda station: ()
    face: int | None = None  # whose steel would help

    @cached_property
    def ratio(self) -> Floats:
        return np.asarray(self.demand / np.maximum(self.capacity, 1e-12))

    @property
    def fails(self) -> bool:
        return bool((self.ratio > 1 + SAME).any())


def required_step(worked: Worked, place: int | tuple[int, int]) -> Step:
    """A rule's result alone, as the steel that is necessary."""
    last = worked.lines[-1]
    return Step(last.symbol + ",nec", float(worked.value[place]), last.unit, clause=worked.clause)


def checks_of(line: Line, measures: Sequence[Measure]) -> Iterator[Check]:
    by_name: dict[str, list[Measure]] = {}
    for measure in measures:
        by_name.setdefault(measure.name, []).append(measure)
    ratios = {name: np.array([measure.ratio for measure in like]) for name, like in by_name.items()}
    for guid, rows in line.elements.items():
        for name, like in by_name.items():
            which, row = divmod(int(ratios[name][:, rows].argmax()), len(rows))
            measure, worst = like[which], int(rows[row])
            if measure.demand[worst] <= 0 and name not in ALWAYS_GIVEN:
                continue
            stations = [worst]
            if name in WITH_PEAK and measure.demand[worst] < 0.999 * measure.demand[rows].max():
                peak = rows[measure.demand[rows] >= 0.999 * measure.demand[rows].max()]
                stations.insert(0, int(peak[measure.ratio[peak].argmax()]))
            yield from (_check(line, guid, measure, station) for station in stations)


def _check(line: Line, guid: str, measure: Measure, station: int) -> Check:
    demand, capacity = float(measure.demand[station]), float(measure.capacity[station])
    demand = capacity if capacity < demand <= capacity * (1 + SAME) else demand
    label = measure.labels[0 if measure.combination is None else measure.combination[station]]
    at = line.points[station]
    return Check(guid, measure.name, measure.clause, demand, capacity, measure.unit, label, at, measure.steps(station))
