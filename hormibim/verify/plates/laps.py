"""The length of the laps in a plate's meshes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hormibim.codes.protocol.anchorage import Bond
from hormibim.design.plates.plan import Plan
from hormibim.model.checks import Check
from hormibim.model.geometry import Bools, Floats, Ints
from hormibim.verify.plates.legs import END, END_LAP, IN_MESH, LANE, LAPPED, SPACING, WAY, Z
from hormibim.verify.plates.steel import Steel, measured, tally

LEAST_LEFT = 0.5  # of a strip's steel; where short laps leave less, they are a row of laps and no stray bar
USE_STEPS = 10  # the share of the steel that works is rounded up, so that like laps are worked out once


def lap_checks(plan: Plan, steel: Steel, legs: Floats) -> Iterator[Check]:
    """The worst of each element, for the share of the steel that works at its two ends.

    A stray bar that overlaps another by less is no lap: the section must then do without it.
    """
    lapped = np.flatnonzero((legs[:, END_LAP] > 0) & (legs[:, IN_MESH] > 0))
    if not len(lapped):
        return
    strip, stations, laps = plan.strip, plan.stations, legs[lapped]
    way, face = laps[:, WAY].astype(int), (laps[:, Z] > 0).astype(int)
    ends = [(face, way, *_stations_at(plan, laps, laps[:, END] - by)) for by in (laps[:, END_LAP], 0.0)]
    needed = strip.steel(plan.moments().values, steel.depth)
    uses = np.max([needed[at] / np.maximum(steel.anchored[at], 1e-9) for at in ends], axis=0)
    uses = np.clip(np.ceil(USE_STEPS * uses), 1, USE_STEPS) / USE_STEPS
    kinds, kind = np.unique(np.column_stack([face, way, laps[:, [LAPPED, SPACING]], uses]), axis=0, return_inverse=True)
    lengths = [
        strip.code.anchorage.lap(plan.plate.material, Bond(size, strip.is_poor(int(f), int(w)), use=use, spacing=gap))
        for f, w, size, gap, use in kinds.tolist()
    ]
    ratios = np.array([float(length) for length in lengths])[kind] / laps[:, END_LAP]
    _, _, rows, lanes = ends[1]
    counted: Bools = stations.checked[way, rows, lanes]
    if (short := ratios > 1).any():
        left = measured(strip, stations, tally(strip, stations, np.delete(legs, lapped[short], axis=0))).anchored
        spare = left >= np.maximum(needed, LEAST_LEFT * steel.anchored)
        counted &= ~(short & spare[ends[0]] & spare[ends[1]])
    for guid, among in stations.elements.items():
        if (own := among[rows, lanes] & counted).any():
            worst = int((ratios * own).argmax())
            length, at = lengths[kind[worst]], plan.world((int(rows[worst]), int(lanes[worst])))
            found = float(laps[worst, END_LAP])
            yield Check(guid, "lap", length.clause, float(length), found, "cm", "", at, length.steps())


def _stations_at(plan: Plan, laps: Floats, along: Floats) -> tuple[Ints, Ints]:
    stations = plan.stations
    points = np.where(laps[:, WAY] == 0, [along, laps[:, LANE]], [laps[:, LANE], along]).T
    indices = np.clip(np.rint((points - stations.origin) / stations.step), 0, np.array(stations.points.shape[:2]) - 1)
    return indices[:, 0].astype(int), indices[:, 1].astype(int)
