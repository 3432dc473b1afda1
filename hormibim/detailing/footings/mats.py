"""A footing's mats: two layers at the bottom, and two at the top where it needs them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from shapely import Polygon

from hormibim.design.footings.demands import Face
from hormibim.design.footings.footing import Footing
from hormibim.design.footings.steel import Need, Steel
from hormibim.design.job import Job
from hormibim.design.shop import stocked_from
from hormibim.detailing.footings.layers import Layer
from hormibim.detailing.footings.zones import Choices, Zone, choose_zones, provided, thinned
from hormibim.detailing.obstacles import Obstacles
from hormibim.model.bars import BarSet
from hormibim.model.units import CM, MM

LIFTS = tuple(size * CM for size in (0, 1.3, 2.6, 4, 6, 9))  # tried in turn, where other bars hold a layer's level
SAME_MESH = 1.1  # times its steel, that the outer layer may take to match the inner
TOP_LEAST = 0.5  # of the bottom mat's least steel


@dataclass(frozen=True, eq=False)
class Mats:
    sets: tuple[BarSet, ...]
    offsets: tuple[float, float]  # from the underside to the centre of the bars along x and along y


def plan_layers(job: Job, footing: Footing, steel: Steel, face: Face) -> list[Layer]:
    plate, least = footing.plate, steel.least * (1 if face == "bottom" else TOP_LEAST)
    choices, offset, layers = _choices(job, footing, steel.thickest), plate.material.cover, []
    zones = [choose_zones(plate.outline, axis, steel.of(face, axis), least, choices) for axis in range(2)]
    uses = [_use(zones[axis], steel.of(face, axis)) for axis in range(2)]
    if _takes_one_mesh(plate.outline, zones[1 - steel.outer], zones[steel.outer], steel.of(face, steel.outer)):
        zones, uses = [zones[1 - steel.outer]] * 2, [max(uses)] * 2
    for axis in (steel.outer, 1 - steel.outer):
        thin = partial(thinned, needs=steel.of(face, axis), least=least, choices=choices)
        layers.append(
            Layer(footing, job.code, face, axis, zones[axis], offset, uses[axis], job.settings.detailing.stock_m, thin)
        )
        offset += layers[-1].thickness
    return layers


def offsets_of(layers: Sequence[Layer]) -> tuple[float, float]:
    x, y = (layer.offset + layer.thickness / 2 for layer in sorted(layers, key=lambda layer: layer.axis))
    return x, y


def lay_mats(job: Job, footing: Footing, steel: Steel, with_top: bool, obstacles: Obstacles) -> Mats:
    own = Obstacles()
    sets: list[BarSet] = []
    laid: list[Layer] = []
    faces: tuple[Face, ...] = ("bottom", "top") if with_top else ("bottom",)
    for face in faces:
        lifted = 0.0
        for planned in plan_layers(job, footing, steel, face):
            layer, bars = _at_best_level(
                replace(planned, offset=planned.offset + lifted), [obstacles, own][: 1 + bool(sets)]
            )
            lifted = layer.offset - planned.offset
            own.add(bars)
            sets += bars
            laid.append(layer)
    return Mats(tuple(sets), offsets_of(laid[:2]))


def _at_best_level(planned: Layer, obstacles: Sequence[Obstacles]) -> tuple[Layer, list[BarSet]]:
    """A bar left out and a loss of depth weigh alike: each as a share of the layer's strength."""
    height, best = planned.footing.plate.thickness, None
    for lift in LIFTS:
        if best and best[0] <= lift / height:
            break
        layer = replace(planned, offset=planned.offset + lift)
        bars, missing = layer.lay(obstacles)
        if best is None or missing + lift / height < best[0]:
            best = missing + lift / height, layer, bars
    assert best is not None
    return best[1:]


def _use(zones: Sequence[Zone], needs: Sequence[Need]) -> float:
    return max((need.at_edge / max(provided(zones, need.low, need.high), need.area) for need in needs), default=0)


def _takes_one_mesh(outline: Polygon, inner: Sequence[Zone], outer: Sequence[Zone], needs: Sequence[Need]) -> bool:
    """A square footing gets the same bars both ways where that costs little: nobody can then lay it turned."""
    left, bottom, right, top = outline.bounds
    if abs(left - bottom) + abs(right - top) > MM or outline.area < 0.99 * (right - left) ** 2:
        return False
    cheap = 1 <= sum(zone.area for zone in inner) / sum(zone.area for zone in outer) <= SAME_MESH
    return cheap and all(provided(inner, need.low, need.high) >= need.area for need in needs)


def _choices(job: Job, footing: Footing, thickest: float) -> Choices:
    code, plate = job.code, footing.plate
    stout = stocked_from(code.footings.least_diameter, code, job.settings.detailing)
    sizes = [size for size in stout if size <= thickest + 1e-6] or stout[:1]
    widest = {size: code.limits.greatest_spacing("footing", plate.thickness, size) for size in sizes}
    return Choices(widest, plate.material.cover)
