"""A member's bars, sorted by how they lie: along it, or across it in zones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hormibim.drafting.space.likeness import grouped
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Floats, Frame

ACROSS_ROLES = ("stirrup", "tie", "hanger")
SPECIAL_ROLES = ("loop", "diagonal")
SAME_ZONE = 0.11  # m; inner stirrups and cross-ties stand this near their outer one
BREAK = 1.9  # spacings without a stirrup that end a zone


@dataclass(frozen=True, eq=False)
class Zone:
    """Stirrups at one spacing. Each entry is a set, and how many of its mark are here."""

    start: float
    end: float
    spacing: float | None
    entries: tuple[tuple[BarSet, int], ...]


def lies_across(bars: BarSet, frame: Frame) -> bool:
    along, *others = (frame.axes @ bars.placements[0, :3, :3] @ bars.shape.corners.T).tolist()
    across = max(max(values) - min(values) for values in others)
    return bars.role not in SPECIAL_ROLES and bool(max(along) - min(along) < 0.3 * across)


def stations_of(bars: BarSet, frame: Frame) -> Floats:
    corners, rows = bars.shape.corners, frame.axes[0] @ bars.placements[:, :3]
    return np.asarray(rows[:, :3] @ (corners.sum(axis=0) / len(corners)) + rows[:, 3] - frame.axes[0] @ frame.origin)


def zones_of(sets: Sequence[BarSet], frame: Frame, supports: Sequence[float] = ()) -> list[Zone]:
    """No zone runs on through a support."""
    found: list[Zone] = []
    for bars in sets:
        stations = np.sort(stations_of(bars, frame))
        gaps = np.diff(stations)
        pitch = bars.spacing or (float(np.median(gaps[gaps > 1e-3])) if (gaps > 1e-3).any() else None)
        for run in np.split(
            stations,
            np.flatnonzero((gaps > BREAK * (pitch or 1)) | (np.diff(np.searchsorted(supports, stations)) > 0)) + 1,
        ):
            found.append(Zone(float(run[0]), float(run[-1]), pitch and round(pitch, 3), ((bars, len(run)),)))
    zones: list[Zone] = []
    for zone in sorted(_chained(found, supports), key=lambda zone: (zone.start, zone.end)):
        last = zones[-1] if zones else None
        if last and max(zone.start - last.start, abs(zone.end - last.end)) < SAME_ZONE and zone.spacing == last.spacing:
            zones[-1] = Zone(last.start, last.end, last.spacing, _summed([*last.entries, *zone.entries]))
        else:
            zones.append(zone)
    return zones


def _chained(zones: list[Zone], supports: Sequence[float]) -> list[Zone]:
    """Joins the runs of one mark and spacing that follow each other: hosts split a zone into several sets."""
    joined: list[Zone] = []
    for like in grouped(sorted(zones, key=lambda zone: zone.start), lambda z: (z.entries[0][0].mark, z.spacing)):
        joined.append(like[0])
        for zone in like[1:]:
            last = joined[-1]
            if zone.start - last.end < 1.5 * (zone.spacing or SAME_ZONE) and not any(
                last.end < x < zone.start for x in supports
            ):
                entries = _summed([*last.entries, *zone.entries])
                joined[-1] = Zone(last.start, max(last.end, zone.end), last.spacing, entries)
            else:
                joined.append(zone)
    return joined


def _summed(entries: list[tuple[BarSet, int]]) -> tuple[tuple[BarSet, int], ...]:
    return tuple((like[0][0], sum(count for _, count in like)) for like in grouped(entries, lambda e: e[0].mark))
