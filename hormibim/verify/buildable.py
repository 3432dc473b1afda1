"""Can every bar be built? Clashes, cover, stock length and mandrels, over all the bars together."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from hormibim.design.job import Job
from hormibim.model.bars import BarSet
from hormibim.model.checks import Finding
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.model.rods import Grid, Rods
from hormibim.model.units import MM
from hormibim.structure.parts import Body, Member
from hormibim.verify.cover import bare_places
from hormibim.words import message

LINKS = ("stirrup", "hanger", "tie", "punching")  # bent on the small mandrels
CUTTING = 0.005  # m over the stock length that is rounding
MANDREL_SLACK = 0.97
LEAST_COVER = 0.01  # m; asked for where the settings give the bars' axis distance in place of a cover


def check_buildable(job: Job, sets: Sequence[BarSet]) -> tuple[Finding, ...]:
    """One finding for each element and kind of fault, with how many bars have it and the place of one."""
    return unbuildable(job, sets) + lacking_cover(job, sets)


def unbuildable(job: Job, sets: Sequence[BarSet]) -> tuple[Finding, ...]:
    """Bars that clash, are longer than the stock, or are bent too tight."""
    if not sets:
        return ()
    rods, counts = Rods.of(sets), [bars.count for bars in sets]
    clashes = Grid(rods).own_clashes()
    starts = rods.start[np.flatnonzero(np.diff(rods.bar, prepend=-1))]
    long = [bars.shape.length > job.settings.detailing.stock_m + CUTTING for bars in sets]
    tight = [
        _is_bent_too_tight(job, bars, material) for bars, material in zip(sets, _materials(job, sets), strict=True)
    ]
    faults: dict[str, Mapping[int, Floats]] = {
        "clash": dict(
            zip([*clashes.first.tolist(), *clashes.second.tolist()], np.tile(clashes.at, (2, 1)), strict=True)
        ),
        "stock": {int(bar): starts[bar] for bar in np.flatnonzero(np.repeat(long, counts))},
        "mandrel": {int(bar): starts[bar] for bar in np.flatnonzero(np.repeat(tight, counts))},
    }
    return tuple(finding for kind, places in faults.items() for finding in _findings(kind, places, sets))


def lacking_cover(job: Job, sets: Sequence[BarSet]) -> tuple[Finding, ...]:
    if not sets:
        return ()
    covers = [_cover(job, bars, material) for bars, material in zip(sets, _materials(job, sets), strict=True)]
    places = bare_places(Rods.of(sets), np.repeat(covers, [bars.count for bars in sets]), job.structure.concrete)
    return tuple(_findings("cover", places, sets))


def _findings(kind: str, places: Mapping[int, Floats], sets: Sequence[BarSet]) -> Iterator[Finding]:
    """`places` are by bar, numbered through the sets."""
    set_of = np.repeat(np.arange(len(sets)), [bars.count for bars in sets])
    by_host: dict[str, list[tuple[BarSet, Floats]]] = {}
    for bar, place in places.items():
        bars = sets[set_of[bar]]
        by_host.setdefault(bars.host, []).append((bars, place))
    for host, faults in by_host.items():
        bars, (x, y, z) = faults[0][0], faults[0][1].tolist()
        yield Finding(
            host,
            "fails",
            message(f"frames.{kind}", count=len(faults), diameter=bars.shape.diameter / MM, x=x, y=y, z=z),
        )


def _materials(job: Job, sets: Sequence[BarSet]) -> list[Material]:
    by_body = {name: _material(job.structure.bodies[name]) for name in {bars.body for bars in sets}}
    return [by_body[bars.body] for bars in sets]


def _material(body: Body) -> Material:
    if not isinstance(body, Member):
        return body.material
    concrete = [segment for segment in body.segments if segment.designed] or list(body.segments)
    return min((segment.material for segment in concrete), key=lambda material: material.cover)


def _cover(job: Job, bars: BarSet, material: Material) -> float:
    by_axis = job.settings.detailing.axis_distance_mm and isinstance(job.structure.bodies[bars.body], Member)
    return LEAST_COVER if by_axis else material.cover


def _is_bent_too_tight(job: Job, bars: BarSet, material: Material) -> bool:
    shape = bars.shape
    if not len(shape.radii):
        return False
    least = job.code.anchorage.mandrel(material, shape.diameter, "stirrup" if bars.role in LINKS else "hook")
    return bool(2 * shape.radii.min() - shape.diameter < MANDREL_SLACK * least)
