"""The steel that a rigid footing needs, as areas over windows of its width."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from hormibim.analysis.footings import IN_A_ROW
from hormibim.codes import Code, Worked
from hormibim.codes.perimeters import column_sides
from hormibim.codes.working import Working
from hormibim.design.footings.cuts import AXES, Cut
from hormibim.design.footings.demands import TIE_LEVER, Demand, Demands, Face
from hormibim.design.footings.footing import Bearer, Footing
from hormibim.model.geometry import Floats
from hormibim.model.units import MM
from hormibim.sections import Rib

DENSEST = 0.01  # steel ratio past which more bars are a poor cure for shear or punching
RATIOS = np.geomspace(0.0005, DENSEST, 150)
HALVINGS = 9  # of the logarithm of the range of ratios, when seeking the one that punching needs
SKEW = 0.99  # cosine under which a cut leans on the bars of both ways
PILE_BAND = 0.1  # m to each side of a pile that its tie may use
TOP_SHARE = 0.1  # of a pile cap's ties, laid on its top face (EHE-08 58.4.1.2.1.2)


@dataclass(frozen=True)
class Need:
    """Bars along one axis must give this area between two values of the other coordinate."""

    face: Face
    axis: int
    low: float
    high: float
    area: float
    at: tuple[float, float]  # between these values of the bars' own coordinate
    cause: str  # needs with one cause may share a band of closer bars
    at_edge: float = 0.0  # of the area, still stressed at the first crack from the edge

    @property
    def density(self) -> float:
        return self.area / (self.high - self.low)


@dataclass(frozen=True)
class Steel:
    needs: tuple[Need, ...]
    least: float  # on the bottom, for each metre and each way
    enough: bool  # False: the section is too shallow for any bars
    outer: int  # the axis whose bars lie nearest the faces
    thickest: float = 25 * MM  # two layers of these still pass under the starters' feet

    def raised(self, factors: Mapping[str, float]) -> Steel:
        """By a factor for each cause's first word, and one for "least"."""
        needs = tuple(replace(need, area=need.area * factors.get(need.cause.split()[0], 1)) for need in self.needs)
        return replace(self, needs=needs, least=self.least * factors.get("least", 1))

    def of(self, face: Face, axis: int) -> list[Need]:
        return [need for need in self.needs if (need.face, need.axis) == (face, axis)]


def footing_steel(demands: Demands, offsets: Sequence[float]) -> Steel:
    """`offsets` are from a face to the centre of the bars along x and y; if equal, the busier go outermost."""
    needs: list[Need] = []
    enough = True
    moments = demands.sagging + (demands.hogging if demands.needs_top else [])
    if moments:
        depths = np.array([demand.height - offset_at(demand.cut, offsets) for demand in moments])
        strengths, compression = strength_steel(demands, moments, depths)
        areas, fits = (strengths, True) if demands.rigid else _with_shear(demands, moments, depths, strengths)
        enough = bool(fits and (compression <= 0).all())
        for demand, strength, area, depth in zip(moments, strengths, areas, depths, strict=True):
            needs += _spread(demands, demand, float(strength), float(area), float(depth))
    depth = demands.footing.plate.thickness - float(np.mean(offsets))
    for column in demands.columns if demands.can_punch(depth) else ():
        ratio = punching_ratio(demands, column, depth)
        enough &= ratio is not None
        for axis in range(2) if ratio else ():
            cut = punching_cut(demands, column, axis, depth)
            # Bending's share of these bars fades towards the edge; the rest is anchored in full.
            bent = [need for need in needs if (need.face, need.axis, need.cause) == ("bottom", axis, "bending")]
            fading = min(((need.area - need.at_edge) / (need.high - need.low) for need in bent), default=0.0)
            density = (ratio or 0) * depth
            needs += _needs(cut, "bottom", density * cut.width, "punching", max(1 - fading / density, 0))
    densest = [max((need.density for need in needs if need.axis == axis), default=0) for axis in range(2)]
    outer = offsets[1] < offsets[0] if offsets[0] != offsets[1] else densest[1] > 1.01 * densest[0]
    return Steel(tuple(needs), float(least_steel(demands)), enough, int(outer))


def least_steel(demands: Demands) -> Worked:
    """For each metre."""
    plate = demands.footing.plate
    heights = [float(demands.heights(cut).mean()) for cut in demands.cuts] or [plate.thickness]
    rib = Rib(1.0, max(heights), max(heights) - plate.material.cover)
    return demands.code.limits.least_distributed(plate.material, rib, "footing")


def offset_at(cut: Cut, offsets: Sequence[float]) -> float:
    return float(cut.normal**2 @ offsets)


def rib_of(moments: Sequence[Demand], depths: Floats, areas: Floats | float = 0.0) -> Rib:
    widths, heights = np.array([[demand.crown, demand.height] for demand in moments]).T
    return Rib(widths, heights, depths, areas)


def tie_steel(demands: Demands, moment: Floats | float, depth: Floats | float) -> Worked:
    working = Working(demands.code.footings.rigid_clause)
    lever = TIE_LEVER * working.given("d", depth, "m")
    force = working.let("Td", working.given("Md", moment, "kN·m") / lever, "kN", f"{{Md}} / ({TIE_LEVER}·{{d}})")
    stress = demands.code.struts.tie_stress(demands.footing.plate.material)
    area = force / working.take(stress)
    return working.result("As", area, "cm²", f"{{Td}}·10 / {{{stress.lines[-1].symbol}}}")


def shear_section(demands: Demands, cut: Cut, depth: float) -> tuple[Floats, Rib] | None:
    """The shear in each state, and the section that takes it; None where no section lies that far out."""
    distance = float(demands.code.shear.critical_distance(depth))
    distance = max(distance, depth) if cut.free else distance
    if demands.rigid or cut.bearer is None or cut.reach <= distance:
        return None
    height = float(demands.heights(cut, distance).mean())
    offset = float(demands.heights(cut).max()) - depth
    return cut.total(distance), Rib(cut.width, height, max(height - offset, offset))


def punching_cut(demands: Demands, column: Bearer, axis: int, depth: float) -> Cut:
    """Through a column, over the width in which bars help against punching."""
    half = demands.code.punching.steel_width(column.patch, depth) / 2
    return Cut.through(demands.footing.plate.outline, column.centre, AXES[axis], half)


def punching_depth(demands: Demands, column: Bearer, depth: float) -> float:
    """Less, in a tapered footing, what its top has fallen at half a depth from the column."""
    footing = demands.footing
    if footing.solid is None:
        return depth
    ring = column.patch.buffer(depth / 2).exterior
    heights = footing.height_at([ring.interpolate(share, normalized=True).coords[0] for share in np.arange(16) / 16])
    return depth - (footing.plate.thickness - float(heights[heights > 0].mean())) if heights.any() else depth


def punching_ratio(demands: Demands, column: Bearer, depth: float) -> float | None:
    """The least steel ratio at which it needs no punching steel; None where none will do."""
    material, rules = demands.footing.plate.material, demands.code.punching
    local = punching_depth(demands, column, depth)
    area = demands.loaded_area(column, local, DENSEST)

    def passes(ratio: float) -> bool:
        return bool(rules.without_steel(material, replace(area, ratio=ratio)).ratio.max() <= 1)

    low, high = float(RATIOS[0]), DENSEST
    if rules.crushing(material, area).ratio.max() > 1:
        return None
    if passes(low):
        return 0.0
    if not passes(high):
        return None
    for _ in range(HALVINGS):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if passes(middle) else (middle, high)
    return high * local / depth


def band_cuts(demands: Demands, demand: Demand) -> Iterator[tuple[Cut, float, str]]:
    """Windows of a cut that must hold a share of its steel: over each row of piles, or as the code spreads it."""
    cut, footing = demand.cut, demands.footing
    if cut.whole or cut.bearer is None or demand.face == "top":
        return
    if footing.piles:
        places = np.array([pile.centre - cut.origin for pile in footing.piles])
        beyond = np.flatnonzero(places @ cut.normal > 0)
        rows, counts = np.unique(np.round(places[beyond] @ cut.tangent, 2), return_counts=True)
        half = float(np.ptp(footing.piles[0].extent(cut.tangent))) / 2 + PILE_BAND
        for row, count in zip(rows, counts, strict=True):
            low, high = row - half, row + half
            window = (
                cut.window[0] if low - cut.window[0] < half else low,
                cut.window[1] if cut.window[1] - high < half else high,
            )
            yield replace(cut, window=window), count / len(beyond), "band over piles"
    elif len(footing.bearers) == 1 and cut.bearer.kind == "column":
        length, side = np.ptp(footing.hull @ cut.normal), np.ptp(cut.bearer.extent(cut.tangent))
        bands = demands.code.footings.bands(cut.width, float(length), float(side), demand.height)
        # The bands stay whole inside the footing, wherever the column stands.
        middle = sum(cut.window) / 2
        for index, band in enumerate(bands if len(bands) > 1 else ()):
            halves = [(-band.end, band.end)] if band.start == 0 else [(-band.end, -band.start), (band.start, band.end)]
            for low, high in halves:
                yield replace(cut, window=(middle + low, middle + high)), band.share / len(halves), f"band {index}"


def strength_steel(demands: Demands, moments: Sequence[Demand], depths: Floats) -> tuple[Floats, Floats]:
    """Tension steel for the moments alone, and the compression steel that would go with it."""
    values, ties = np.array([demand.moment for demand in moments]), np.array([demand.tie for demand in moments])
    if ties.all():
        return tie_steel(demands, values, depths).value, np.zeros(len(moments))
    tension, compression = demands.code.bending.required(
        demands.footing.plate.material, rib_of(moments, depths), values
    )
    return np.where(ties, tie_steel(demands, values, depths).value, tension.value), compression.value * ~ties


def _with_shear(demands: Demands, moments: Sequence[Demand], depths: Floats, areas: Floats) -> tuple[Floats, bool]:
    """A flexible footing's steel, raised to the least and to what its shear needs; and whether that is enough."""
    code, material, fits = demands.code, demands.footing.plate.material, True
    areas = np.maximum(areas, code.limits.least_tension(material, rib_of(moments, depths), "footing", areas).value)
    for index, demand in enumerate(moments):
        if demand.face == "bottom" and (section := shear_section(demands, demand.cut, float(depths[index]))):
            shears, rib = section
            trials = np.maximum(RATIOS * rib.width * rib.depth, areas[index])
            resisted = code.shear.in_footing(material, replace(rib, tension=trials)).value
            passing = np.broadcast_to(resisted, trials.shape) >= shears.max()
            fits &= bool(passing.any())
            areas[index] = trials[passing.argmax()] if passing.any() else areas[index]
    return areas, fits


def _spread(demands: Demands, demand: Demand, strength: float, area: float, depth: float) -> list[Need]:
    cut = demand.cut
    hooked = cut.free and demand.face == "bottom"
    share = demands.edge_share(demand, demands.first_crack(demand), depth) if hooked else 0.0
    needs = _needs(cut, demand.face, area, "bending", share)
    for band, part, cause in band_cuts(demands, demand):
        needs += _needs(band, "bottom", part * strength, cause, share if demands.footing.piles else 0.0)
    if demands.footing.piles and demand.face == "bottom":
        needs += _needs(cut, "top", TOP_SHARE * area, "bending", 0.0)
    return needs


def _needs(cut: Cut, face: Face, area: float, cause: str, edge_share: float) -> list[Need]:
    """A skew cut asks for the same density both ways, which resists alike in every direction."""
    needs = []
    for axis in np.flatnonzero(np.abs(cut.normal) > np.sqrt(1 - SKEW**2)) if cut.width > 0 else ():
        for stretch in cut.stretches[np.diff(cut.stretches)[:, 0] > 1e-3]:
            ends = np.sort(cut.points(stretch), axis=0)
            (low, high), (start, end) = ends[:, 1 - axis].tolist(), ends[:, axis].tolist()
            part = area / cut.width * (high - low)
            needs.append(Need(face, int(axis), low, high, part, (start, end), cause, part * edge_share))
    return needs


def side_steel(code: Code, footing: Footing) -> Worked:
    """Of a pile cap: for each metre, both ways, its two long faces together. Only one on a row of piles needs any."""
    piles = shapely.MultiPoint([pile.centre for pile in footing.piles])
    in_a_row = len(footing.piles) > 1 and piles.convex_hull.buffer(-IN_A_ROW / 2).is_empty
    width = float(column_sides(footing.plate.outline)[1].min())
    return code.footings.side_steel(width * in_a_row, footing.plate.thickness)
