"""7.3.3, 8.2 and section 9: least and greatest steel, and spacings."""

from __future__ import annotations

import numpy as np

from hormibim.codes.ce_2021 import national
from hormibim.codes.ce_2021.materials import fctm, fyd
from hormibim.codes.protocol.limits import Limits
from hormibim.codes.spain.least_steel import against_brittleness
from hormibim.codes.working import Worked, Working
from hormibim.model.building import Kind
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.model.units import MM, MPA
from hormibim.sections import Rib, Values


class CeLimits(Limits):
    greatest_clause = "CE A19.9.2.1.1"
    secondary_share = 0.2  # 9.3.1.1(2)
    span_steel_at_end_support = national.SPAN_STEEL_AT_SUPPORTS
    span_steel_at_inner_support = national.SPAN_STEEL_AT_SUPPORTS
    end_fixity_share = national.END_FIXITY

    def least_tension(self, material: Material, rib: Rib, kind: Kind, required: Values | None = None) -> Worked:
        """(9.1). Its relief to 1.2 times the steel required is for secondary members, and is not taken."""
        return against_brittleness("As,min", rib, fctm(material.fck), fyd(material), "CE A19.9.2.1.1")

    def least_distributed(self, material: Material, rib: Rib, kind: Kind) -> Worked:
        """The text has no geometric ratio: each way takes a main direction's least steel (9.3.1.1)."""
        return self.least_tension(material, rib, kind)

    def least_compression(self, material: Material, rib: Rib) -> Floats:
        return np.zeros(np.shape(rib.area))

    def least_wall(self, material: Material, thickness: Values, vertical: bool) -> Worked:
        working = Working("CE A19.9.6.2" if vertical else "CE A19.9.6.3")
        ratio = national.WALL_VERTICAL if vertical else national.WALL_HORIZONTAL[bool(material.fyk >= 500 * MPA)]
        counted = working.given("h", thickness if vertical else np.minimum(thickness, national.THICKEST_WALL), "cm")
        return working.result("As,min", ratio * counted, "cm²/m", f"{ratio}·{{h}}·100")

    def greatest_steel(self, material: Material, rib: Rib) -> Floats:
        """9.2.1.1(3)."""
        return np.asarray(national.GREATEST_STEEL * rib.area)

    def skin_steel(self, material: Material, rib: Rib) -> Floats:
        """7.3.3(3): (7.1) with kc = 0.4, k = 0.5 and σs = fyk, in beams from 1 m deep."""
        return np.where(
            np.greater_equal(rib.height, 1.0), 0.4 * 0.5 * fctm(material.fck) / material.fyk * rib.width / 2, 0.0
        )

    def clear_spacing(self, diameter: float, aggregate: float, kind: Kind = "beam") -> float:
        """8.2(2)."""
        return max(diameter, aggregate + national.SPACING_BEYOND_AGGREGATE, 20 * MM)

    def greatest_spacing(self, kind: Kind, height: float, diameter: float, main: bool = True) -> float:
        """9.2.3(4), 9.3.1.1(3), 9.6.2(3) and 9.6.3(2)."""
        if kind == "beam":
            return 350 * MM
        if kind == "wall":
            return min(3 * height, 400 * MM) if main else 400 * MM
        thicknesses, greatest = national.SLAB_SPACING
        return min(thicknesses * height, greatest)
