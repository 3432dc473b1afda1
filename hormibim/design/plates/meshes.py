"""The base mesh of each layer: the one that costs least together with the extra bars that it leaves to add."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import shapely
from scipy import ndimage

from hormibim.codes import Worked
from hormibim.design.plates.stations import Stations
from hormibim.design.plates.strip import Strip
from hormibim.design.shop import bar_area
from hormibim.model.geometry import Bools, Floats
from hormibim.model.units import MM

FIXING_COST = 8e-6  # m² of steel: handling and tying a bar costs as much as 0.06 kg more in each metre of it
WALL_EXTRA_COST = 2.0  # of extra bars, which on a wall must be hung one by one
MARGIN = 1.03  # on required steel, for the bars that will be moved aside
USUAL = 0.98  # the share of stations whose steel is under that of the spans; the rest are corners
CANTILEVER = 0.4  # a slab with less than this share of its area between its supports hangs from them
OVERHANG = 0.6  # m; a support farther than this from the edge is an inner one
THINNEST_EXTRA = 10 * MM  # a layer always has room for these


@dataclass(frozen=True)
class Layer:
    """The bars of one face that run one way. Each rests on the `seat`, the plane between that face's two layers."""

    face: int
    way: int
    diameter: float
    spacing: float
    thickest: float  # of the extra bars that fit in it
    seat: float  # the plate's z
    is_outer: bool

    @property
    def outward(self) -> int:
        return 2 * self.face - 1

    @property
    def area(self) -> float:
        """For each metre."""
        return bar_area(self.diameter) / self.spacing

    def level(self, diameter: float) -> float:
        return self.seat + self.outward * diameter / 2 * (1 if self.is_outer else -1)

    def behind(self, diameter: float) -> float:
        """The level of a bar that lies just inside an inner layer."""
        return self.seat - self.outward * (self.thickest + diameter / 2)


def loop_level(layers: Sequence[Layer], layer: Layer, diameter: float) -> float | None:
    """Where a bar of this layer turns back along the other face; None if the plate has only one."""
    others = {one.is_outer: one for one in layers if one.face != layer.face}
    if not others:
        return None
    if not layer.is_outer or diameter <= others[True].thickest:
        return others[layer.is_outer].level(diameter)
    # Too thick for the outer layer there, it passes behind the inner one and the loops that lie in that.
    thickest = max(one.thickest for one in layers if not one.is_outer)
    return replace(others[False], thickest=thickest).behind(diameter)


def required_steel(strip: Strip, stations: Stations, moments: Floats, depths: Floats | float) -> Floats:
    """For strength, and across each layer the code's share of it: (faces, ways, nx, ny)."""
    steel = strip.steel(moments, depths)
    if strip.plate.kind != "wall":
        steel = np.maximum(steel, strip.code.limits.secondary_share * steel[:, ::-1])
    return np.asarray(steel * stations.checked)


def least_distributed(strip: Strip, way: int) -> Worked:
    """Both faces together."""
    plate, limits = strip.plate, strip.code.limits
    if plate.kind == "wall":
        return limits.least_wall(plate.material, plate.thickness, vertical=way == 1)
    return limits.least_distributed(plate.material, strip.rib(strip.depth), plate.kind)


def against_brittleness(strip: Strip, required: Floats) -> Floats:
    """Where the code's least steel grows with what strength requires, that steel; elsewhere 0."""
    if strip.plate.kind == "wall":
        return np.zeros(required.shape)
    rule = partial(strip.code.limits.least_tension, strip.plate.material, strip.rib(strip.depth), strip.plate.kind)
    least = rule(required).value + np.zeros(required.shape)
    return np.asarray(least * (least > rule(0.0).value))


def least_steel(strip: Strip, stations: Stations, required: Floats) -> Floats:
    """For each layer's base mesh, (faces, ways).

    Some codes ask for less against brittleness where strength needs little. The main layers of a suspended slab do not
    take that relief.
    """
    plate, limits, rib = strip.plate, strip.code.limits, strip.rib(strip.depth)
    shared = np.array([float(least_distributed(strip, way)) for way in (0, 1)]) / (1 if strip.is_central else 2)
    least = np.tile(shared, (2, 1))
    if plate.kind == "wall":
        return least
    least = np.maximum(least, limits.least_tension(plate.material, rib, plate.kind, 0.0).value)
    if not plate.on_ground:
        least = np.maximum(least, limits.least_tension(plate.material, rib, plate.kind).value * _main_layers(stations))
        # For the fixity of supports that the analysis takes as hinges.
        least[1] = np.maximum(least[1], limits.end_fixity_share * np.quantile(required[0], USUAL, axis=(1, 2)))
    return np.asarray(least)


def _main_layers(stations: Stations) -> Bools:
    """(faces, ways): those that cross supports: at the bottom of a span, and on top of an inner one or a cantilever.

    They follow from the supports alone: were it from the forces, a slight change in those could change a whole mesh.
    """
    outline = stations.plate.outline
    supports = [one for one in stations.junctions if one.holds or one.continues]
    between = shapely.GeometryCollection([one.axis for one in supports]).convex_hull.intersection(outline)
    inside = outline.buffer(-OVERHANG, join_style="mitre")
    inner = [one for one in supports if inside.intersects(one.axis.centroid)]
    spanning, continuous = (
        [any(not one.lies_along(way) for one in own) for way in (0, 1)] for own in (supports, inner)
    )
    return np.array([[False, False], spanning] if between.area < CANTILEVER * outline.area else [spanning, continuous])


def choose_layers(strip: Strip, stations: Stations, required: Floats, least: Floats, outer: int) -> tuple[Layer, ...]:
    """Outer layers first. A wall has one mesh on both faces, so that it cannot be fixed back to front."""
    alike = strip.is_central or strip.plate.kind == "wall"
    required = np.maximum(required, against_brittleness(strip, required))
    if alike:
        required, least = required.max(axis=0, keepdims=True), least.max(axis=0, keepdims=True)
    meshes = [
        [_cheapest_mesh(strip, stations, steel[way], float(floor[way]), way) for way in (0, 1)]
        for steel, floor in zip(required, least, strict=True)
    ]
    layers = []
    for way in (outer, 1 - outer):
        for face in (0,) if strip.is_central else (0, 1):
            ways = meshes[0 if alike else face]
            seat = (2 * face - 1) * (strip.plate.thickness / 2 - strip.covers[face] - ways[outer][2])
            layers.append(Layer(face, way, *ways[way], 0.0 if strip.is_central else seat, way == outer))
    return tuple(layers)


def _cheapest_mesh(
    strip: Strip, stations: Stations, required: Floats, least: float, way: int
) -> tuple[float, float, float]:
    """Its diameter, its spacing, and the thickest extra bar that it will need."""
    plate, sizes = strip.plate, np.array(strip.diameters)
    is_wall = plate.kind == "wall"
    anchored = 2 * round(strip.anchorage(float(sizes[min(1, len(sizes) - 1)]), 1, way) / stations.step) + 1
    needs = MARGIN * ndimage.maximum_filter1d(required, anchored, axis=way)[stations.checked[way]]
    needs = np.quantile(needs, np.linspace(0.005, 0.995, 100)) if len(needs) else np.zeros(1)
    peak, areas = MARGIN * required.max(), np.pi * sizes**2 / 4
    options = []
    for diameter, spacing in _legal_meshes(strip, way == 1 or not is_wall):
        base = bar_area(diameter) / spacing
        extras = areas[np.minimum(np.searchsorted(areas, (needs - base) * spacing), len(areas) - 1)]
        extra_cost = np.where(needs > base, np.maximum((extras + FIXING_COST) / spacing, needs - base), 0.0).mean()
        cost = base + FIXING_COST / spacing + (WALL_EXTRA_COST if is_wall else 1.0) * extra_cost
        # The peak may take three extra bars between each two of the mesh.
        short = max(least - base, 0.0) + max(peak - base - 3 * areas[-1] / spacing, 0.0)
        options.append((round(short, 7), cost, diameter, spacing))
    _, _, diameter, spacing = min(options)
    wanted = max((1.15 * peak - bar_area(diameter) / spacing) * spacing, bar_area(THINNEST_EXTRA) - 1e-9)
    return diameter, spacing, max(diameter, float(sizes[min(int(np.searchsorted(areas, wanted)), len(sizes) - 1)]))


def _legal_meshes(strip: Strip, is_main: bool) -> list[tuple[float, float]]:
    plate, meshes = strip.plate, []
    spacings = sorted(spacing * MM for spacing in strip.settings.plates.spacings_mm)
    for diameter in strip.diameters:
        widest = strip.code.limits.greatest_spacing(plate.kind, plate.thickness, diameter, is_main)
        legal = [spacing for spacing in spacings if spacing <= widest + 1e-6]
        meshes += [(diameter, spacing) for spacing in legal or [math.floor(widest / (25 * MM)) * 25 * MM]]
    return meshes
