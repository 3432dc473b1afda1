"""The section that a beam or a column really has: its own solid, made whole by the concrete cast with it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from hormibim.model.geometry import Floats
from hormibim.model.solids import Solids
from hormibim.structure.forms import Panel, Prism, Run
from hormibim.structure.meshes import PARALLEL, closed_up, largest, polygons_of
from hormibim.structure.prisms import joined_runs, outline_of, same_section

STATION = 0.25  # m between the places where the concrete around is probed
SHORT_RUN = 0.6  # m; a shorter change of section is a cut made by a joint
END_ZONE = 1.0  # m; skew and clipped ends reach this far
PROBE_INSET = 0.012  # m
CAST_TOGETHER = 0.011  # m; a wider gap between a beam and its slab is a joint


def whole_runs(prism: Prism, concrete: Solids, slabs: Sequence[Panel]) -> list[Run]:
    """Modellers cut members where others cross them, and stop beams under their slab."""
    runs = smoothed(list(prism.runs))
    fullest = max((run.profile for run in runs), key=lambda profile: profile.area)
    bands = _slab_bands(prism, slabs)
    pieces = [piece for run in runs for piece in _filled(prism, run, _targets(run.profile, fullest, bands), concrete)]
    return smoothed(joined_runs(pieces))


def like_neighbours(prism: Prism, concrete: Solids) -> list[Run]:
    """Each run of a chain, with its neighbour's fuller section where the concrete is there all along it."""
    runs = list(prism.runs)
    for index, other in (*pairwise(range(len(runs) - 1, -1, -1)), *pairwise(range(len(runs)))):
        run, fuller = runs[other], runs[index].profile
        if run.profile.area < 0.97 * fuller.area and run.profile.difference(fuller).area < 0.03 * run.profile.area:
            pieces = _filled(prism, run, [fuller], concrete)
            runs[other] = pieces[0] if len(pieces) == 1 else run
    return runs


def smoothed(runs: list[Run]) -> list[Run]:
    """Without the short runs at the ends, or between two like ones."""
    length = runs[-1].end
    long = [i for i, run in enumerate(runs) if run.end - run.start >= min(SHORT_RUN, 0.4 * length)]
    if not long:
        long = [i for i, run in enumerate(runs) if run.profile.area > 0.4 * max(each.profile.area for each in runs)]
    kept = set(long)
    if runs[long[0]].start > END_ZONE:
        kept |= {i for i in range(long[0]) if runs[i].profile.area > 0.7 * runs[i + 1].profile.area}
    if length - runs[long[-1]].end > END_ZONE:
        kept |= {i for i in range(long[-1] + 1, len(runs)) if runs[i].profile.area > 0.7 * runs[i - 1].profile.area}
    for before, after in pairwise(long):
        alike = same_section(runs[before].profile, runs[after].profile)
        if runs[after].start - runs[before].end > (END_ZONE if alike else SHORT_RUN):
            kept |= set(range(before, after))
    chosen = [runs[i] for i in sorted(kept)]
    edges = [0.0, *((a.end + b.start) / 2 for a, b in pairwise(chosen)), length]
    return joined_runs(
        [Run(start, end, run.profile) for run, (start, end) in zip(chosen, pairwise(edges), strict=True)]
    )


def _slab_bands(prism: Prism, slabs: Sequence[Panel]) -> tuple[tuple[float, float], ...]:
    """The bottom and top, in the prism's z, of the slabs that run with it; highest first."""
    bands = set()
    for slab in slabs:
        if slab.frame.axes[2] @ prism.frame.axes[2] > PARALLEL:
            middle = -float(slab.frame.to_local(prism.frame.to_world([prism.length / 2, 0, 0]))[2])
            bands.add((round(middle - slab.thickness / 2, 5), round(middle + slab.thickness / 2, 5)))
    return tuple(sorted(bands, key=lambda band: -band[1]))


@lru_cache(maxsize=1024)
def _targets(profile: Polygon, fullest: Polygon, bands: tuple[tuple[float, float], ...]) -> tuple[Polygon, ...]:
    """The fuller sections that it may have, best first."""
    y0, z0, y1, z1 = profile.bounds
    targets = []
    for bottom, top in bands:
        if z0 < bottom <= z1 + CAST_TOGETHER:
            level = min(bottom, z1) - 0.002
            under = profile.intersection(shapely.box(y0, level - 0.002, y1, level))
            if not under.is_empty:
                targets.append(profile.union(shapely.box(under.bounds[0], level, under.bounds[2], top)))
    targets.append(profile.union(fullest))
    if outline_of(profile) not in ("rectangle", "circle"):
        targets.append(profile.envelope)
    return tuple(largest(closed_up(target)) for target in targets if target.area > 1.01 * profile.area)


@lru_cache(maxsize=1024)
def _probes(profile: Polygon, target: Polygon) -> Floats:
    """(n, 2): just inside the corners of what the section lacks."""
    missing = polygons_of(target.difference(profile).buffer(-PROBE_INSET, join_style="mitre"))
    return np.concatenate([np.empty((0, 2)), *(shapely.get_coordinates(part.exterior)[:-1] for part in missing)])


def _filled(prism: Prism, run: Run, targets: Sequence[Polygon], concrete: Solids) -> list[Run]:
    if not targets:
        return [run]
    edges = np.linspace(run.start, run.end, math.ceil((run.end - run.start) / STATION) + 1)
    middles = (edges[:-1] + edges[1:]) / 2
    choice = np.full(len(middles), len(targets))
    for index, target in reversed(list(enumerate(targets))):
        if len(probes := _probes(run.profile, target)):
            points = np.concatenate(np.broadcast_arrays(middles[:, None, None], probes[None]), axis=-1)[..., 1:]
            choice[concrete.contains(prism.frame.to_world(points)).all(axis=1)] = index
    profiles = [*targets, run.profile]
    changes = [0, *(np.flatnonzero(np.diff(choice)) + 1), len(choice)]
    return [Run(float(edges[a]), float(edges[b]), profiles[choice[a]]) for a, b in pairwise(changes)]
