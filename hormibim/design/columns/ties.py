"""The ties that a storey of a column needs, to hold its bars and for its shear."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hormibim.design.columns.layouts import Layout
from hormibim.design.columns.loads import Loads
from hormibim.design.shop import Shop, bar_area
from hormibim.model.geometry import Ints
from hormibim.sections import Rib, Section

ROOMY_SPACING = 0.1  # m; a thicker tie is taken sooner than a closer one
END_ZONE = 0.5  # m under a floor and over it, at the least, with the closer ties of an end
ROUND_WEB = 0.9  # of a circle's diameter: the side of the square that stands for it in shear
STRETCHED_BARS = 0.375  # of a column's bars, on the face that shear's moment stretches
SHEAR_MARGIN = 1.05  # for the depth that the bars may yet lose


@dataclass(frozen=True)
class TieNeed:
    spacing: float
    at_ends: float


@lru_cache(maxsize=256)
def shear_rib(section: Section, web: tuple[float, float, float, float], is_round: bool) -> Rib:
    """Under Vy and under Vz, with the bars of the stretched half."""
    sizes = ROUND_WEB * np.full(2, section.height("y")) if is_round else np.subtract(web[2:], web[:2])
    arms = np.minimum(np.abs(section.offsets).max(axis=0) * (2 / np.pi if is_round else 1), 0.45 * sizes)
    return Rib(
        sizes[::-1], sizes, sizes / 2 + arms, STRETCHED_BARS * section.steel, (1 - STRETCHED_BARS) * section.steel
    )


def tie_legs(layout: Layout) -> Ints:
    """Against Vy and against Vz."""
    return np.array([2 + len(places) for places in layout.held[::-1]])


def tie_need(shop: Shop, layout: Layout, web: tuple[float, float, float, float], loads: Loads, tie: float) -> TieNeed:
    code, material = shop.code, shop.material
    rib = shear_rib(layout.section(lapped=True), web, layout.form.is_round)
    shear = loads.shear * SHEAR_MARGIN
    axial = np.array([[loads.least_axial], [loads.n.max()]])
    area = np.broadcast_to(code.shear.required(material, rib, shear, axial).value, (2, 2)).max(axis=0)
    torsion = 0.0
    if loads.torque > code.torsion.negligible(material, rib).min():
        torsion = float(code.torsion.required(material, rib, loads.torque, shear)[0].value.max())
    allowed = bar_area(tie) / np.maximum(area / tie_legs(layout) + torsion, 1e-9)
    allowed = np.where(area > 0, np.minimum(allowed, code.shear.greatest_spacing(material, rib, shear)), allowed)
    spacings = (
        code.columns.tie_spacing(layout.diameter, tie, layout.form.least_side, at_ends) for at_ends in (False, True)
    )
    return TieNeed(*(shop.spacing_within(min(spacing, float(allowed.min()))) for spacing in spacings))


def tie_diameter(
    shop: Shop, layout: Layout, web: tuple[float, float, float, float], loads: list[Loads], thickest: float
) -> float:
    """The thinnest that holds the `thickest` bar that it goes round, and needs no crowding."""
    sizes = [size for size in shop.stirrups if size >= shop.code.columns.tie_diameter(thickest) - 1e-9] or [
        shop.stirrups[-1]
    ]
    roomy = min(
        ROOMY_SPACING,
        shop.spacing_within(shop.code.columns.tie_spacing(layout.diameter, sizes[0], layout.form.least_side)),
    )
    for size in sizes[:-1]:
        if all(tie_need(shop, layout, web, own, size).spacing >= roomy - 1e-9 for own in loads):
            return size
    return sizes[-1]
