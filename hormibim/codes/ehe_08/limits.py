"""Articles 42.3, 55 and 69.4: least steel and spacings."""

from __future__ import annotations

import numpy as np

from hormibim.codes.ehe_08.materials import fctm, fyd
from hormibim.codes.protocol.limits import Limits
from hormibim.codes.spain.least_steel import against_brittleness
from hormibim.codes.working import Worked, Working
from hormibim.model.building import Kind
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.model.units import CM, MM, MPA
from hormibim.sections import Rib, Values

# Table 42.3.5, in ‰ of the gross section, for B 400 and B 500.
GEOMETRIC = {"beam": (3.3, 2.8), "slab": (2.0, 1.8), "wall, level": (4.0, 3.2), "wall, upright": (1.2, 0.9)}
THICKEST_WALL = 50 * CM  # that its level steel is reckoned on


class EheLimits(Limits):
    greatest_clause = "EN 1992-1-1 9.2.1.1"
    secondary_share = 0.25  # 55.2
    span_steel_at_end_support = 1 / 3  # 44.2.3.4.2
    span_steel_at_inner_support = 1 / 4
    end_fixity_share = 0.25

    def least_tension(self, material: Material, rib: Rib, kind: Kind, required: Values | None = None) -> Worked:
        working = Working("EHE-08 42.3.2, 42.3.5")
        if kind in ("slab", "stair", "footing"):
            ratio = _ratio(material, "slab") / 2
        else:
            ratio = _ratio(material, "wall, upright" if kind == "wall" else "beam")
        geometric = _geometric(working, ratio, rib.width * rib.height)
        mechanical = working.take(
            against_brittleness("As,mec", rib, fctm(material.fck), fyd(material), "EHE-08 42.3.2")
        )
        if required is None:
            return working.result("As,min", np.maximum(geometric, mechanical), "cm²", "max({As,geo}; {As,mec})")
        needed = working.given("As,nec", np.minimum(required, mechanical), "cm²")
        alpha = working.let("α", 1.5 - 0.5 * needed / mechanical, "", "1.5 − 0.5·{As,nec} / {As,mec}", "EHE-08 42.3.2")
        return working.result("As,min", np.maximum(geometric, alpha * needed), "cm²", "max({As,geo}; {α}·{As,nec})")

    def least_distributed(self, material: Material, rib: Rib, kind: Kind) -> Worked:
        working = Working("EHE-08 42.3.5")
        ratio = working.given("ρmin", _ratio(material, "slab") / (2 if kind == "footing" else 1), "‰")
        area = working.given("Ac", rib.width * rib.height, "cm²")
        return working.result("As,min", ratio * area, "cm²", "{ρmin}·{Ac} / 10³")

    def least_compression(self, material: Material, rib: Rib) -> Floats:
        return np.asarray(0.3 * _ratio(material, "beam") * rib.width * rib.height)

    def least_wall(self, material: Material, thickness: Values, vertical: bool) -> Worked:
        """Either face may be the stretched one, so each takes the upright ratio."""
        working = Working("EHE-08 42.3.5")
        ratio = 2 * _ratio(material, "wall, upright") if vertical else _ratio(material, "wall, level")
        working.given("ρmin", ratio, "‰")
        counted = working.given("e", thickness if vertical else np.minimum(thickness, THICKEST_WALL), "cm")
        return working.result("As,min", ratio * counted, "cm²/m", "{ρmin}·{e} / 10")

    def greatest_steel(self, material: Material, rib: Rib) -> Floats:
        """The code sets none in bending; more than Eurocode 2's 4 % cannot be cast."""
        return np.asarray(0.04 * rib.width * rib.height)

    def skin_steel(self, material: Material, rib: Rib) -> Floats:
        return np.zeros(np.shape(rib.height))

    def clear_spacing(self, diameter: float, aggregate: float, kind: Kind = "beam") -> float:
        """69.4.1.1."""
        return max(20 * MM, diameter, 1.25 * aggregate)

    def greatest_spacing(self, kind: Kind, height: float, diameter: float, main: bool = True) -> float:
        """42.3.1, and 55.2 for a slab's main bars."""
        if kind in ("slab", "stair") and main:
            return min(25 * CM, 2 * height)
        return min(30 * CM, 3 * height)


def _ratio(material: Material, row: str) -> float:
    return GEOMETRIC[row][bool(material.fyk >= 500 * MPA)] / 1000


def _geometric(working: Working, ratio: float, area: Values) -> Floats:
    working.given("ρmin", ratio, "‰")
    working.given("Ac", area, "cm²")
    return working.let("As,geo", ratio * area, "cm²", "{ρmin}·{Ac} / 10³", "EHE-08 42.3.5")
