"""The steel that a plate has at each station, measured from the bars' geometry alone."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from hormibim.design.plates.stations import Stations
from hormibim.design.plates.strip import Strip
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Floats
from hormibim.verify.plates.legs import (
    AFTER,
    BEFORE,
    DIAMETER,
    END,
    END_HOOKED,
    END_LAP,
    LANE,
    SPACING,
    START,
    START_HOOKED,
    START_LAP,
    WAY,
    Z,
)

MIDDLE = 0.12  # of the thickness; a bar this near the mid-plane serves whichever face is stretched


@dataclass(frozen=True, eq=False)
class Steel:
    """For each metre, as (faces, ways, nx, ny)."""

    area: Floats
    anchored: Floats  # each bar counted as far as its anchorage lets it work
    depth: Floats
    diameter: Floats
    spacing: Floats


def tally(strip: Strip, stations: Stations, legs: Floats) -> Floats:
    """Sums over the bars at each station, which add from one table of legs to another: (5, faces, ways, nx, ny)."""
    sums = np.zeros((5, 2, *stations.checked.shape))
    for face in (0, 1):
        on_face = strip.is_central | ((2 * face - 1) * legs[:, Z] > -MIDDLE * strip.plate.thickness)
        for way in (0, 1):
            own = legs[on_face & (legs[:, WAY] == way)]
            if len(own):
                sums[:, face, way] = _layer_sums(strip, stations, own, face, way)
    return sums


def measured(strip: Strip, stations: Stations, sums: Floats) -> Steel:
    widths = np.stack([stations.across(stations.widths[way], way) for way in (0, 1)]) * stations.step
    spread = np.stack([stations.across(sums[:, :, way], way) for way in (0, 1)], axis=2) / np.maximum(widths, 0.02)
    area, anchored, first_moment, girth, count = spread
    present = anchored > 1e-9
    depth = np.divide(first_moment, anchored, out=np.full(area.shape, strip.depth), where=present)
    diameter = np.divide(4 * area, math.pi * girth, out=np.full(area.shape, strip.diameters[0]), where=present)
    return Steel(area, anchored, depth, diameter, 1 / np.maximum(count, 1.0))


def links_of(strip: Strip, sets: Iterable[BarSet]) -> Floats:
    """(legs, 4): x, y, area and nominal spacing of each leg that crosses the plate from mesh to mesh."""
    plate, tables = strip.plate, [np.zeros((0, 4))]
    least = 0.8 * (plate.thickness - sum(strip.covers)) - 4 * strip.diameters[0]
    for bars in (one for one in sets if one.role == "punching"):
        corners = plate.frame.to_local(bars.placed(bars.shape.corners))
        middles = (corners[:, 1:] + corners[:, :-1]) / 2
        crossing = (np.abs(np.diff(corners[..., 2], axis=1)) > least) & (np.abs(middles[..., 2]) < plate.thickness / 4)
        places = middles[crossing][:, :2]
        tables.append(np.column_stack([places, np.tile([bars.shape.area, bars.spacing or 0.0], (len(places), 1))]))
    return np.concatenate(tables)


def _layer_sums(strip: Strip, stations: Stations, legs: Floats, face: int, way: int) -> Floats:
    along = stations.points[..., way].T if way == 0 else stations.points[..., way]  # (lanes, along)
    place = (legs[:, LANE] - stations.origin[1 - way]) / stations.step
    inside = (place > 0) & (place < len(along) - 1)
    legs, place = legs[inside], place[inside]
    # A lapped bar takes up its force over the code's lap, which is longer than its anchorage.
    bars, kind = np.unique(legs[:, DIAMETER] + 1j * legs[:, SPACING], return_inverse=True)
    lengths = [
        (*(strip.anchorage(size, face, way, hook) for hook in (False, True)), strip.lap(size, face, way, spacing))
        for size, spacing in zip(bars.real.tolist(), bars.imag.tolist(), strict=True)
    ]
    straight, hooked, lap = np.reshape(lengths, (-1, 3))[kind].T[:, :, None]
    at_start, at_end = (np.where(legs[:, [side]] > 0, lap, straight) for side in (START_LAP, END_LAP))
    area = math.pi * legs[:, DIAMETER] ** 2 / 4
    # Depth is taken from the real face, where that lies inside the nominal one.
    setback = strip.covers[1 - face] - strip.plate.material.cover
    depth = strip.plate.thickness / 2 - setback + (2 * face - 1) * legs[:, Z]
    # Each bar counts in the two lanes of stations that it lies between.
    lane, weight = np.r_[place.astype(int), place.astype(int) + 1], np.r_[1 - place % 1, place % 1]
    leg = np.tile(np.arange(len(legs)), 2)
    column, at = legs[leg].T[:, :, None], along[lane]
    behind, ahead = at - column[START], column[END] - at
    present = ((behind >= 0) & (ahead >= 0)).astype(float)
    shares = [(behind + column[BEFORE]) / at_start[leg], (ahead + column[AFTER]) / at_end[leg]]
    for share, within, side in zip(shares, (behind, ahead), (START_HOOKED, END_HOOKED), strict=True):
        bent = np.flatnonzero(legs[leg, side])
        share[bent] = np.maximum(share[bent], (within[bent] + column[DIAMETER, bent] / 2) / hooked[leg[bent]])
    working = np.minimum(*shares).clip(0.0, 1.0) * present
    order = np.argsort(lane, kind="stable")
    rows = order, np.searchsorted(lane[order], np.arange(len(along) + 1))
    sums = np.array(
        [
            sparse.csr_array(((weight * factor[leg])[order], *rows), shape=(len(along), len(leg))) @ field
            for field, factor in zip(
                (present, working, working, present, present),
                (area, area, area * depth, legs[:, DIAMETER], np.ones(len(legs))),
                strict=True,
            )
        ]
    )
    return np.asarray(sums.transpose(0, 2, 1) if way == 0 else sums)
