"""Least and greatest steel, and spacings (17.2.3, 18.2, 20.1.6, 21.1.2 and 25.5.5)."""

from __future__ import annotations

import numpy as np

from hormibim.codes.cirsoc_201_1982.materials import TITLE, working_of
from hormibim.codes.protocol.limits import Limits
from hormibim.codes.working import Worked
from hormibim.model.building import Kind
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.model.units import CM, CM2
from hormibim.sections import Rib, Values

THREE_SIXES = 0.85 * CM2  # three 6 mm bars: the least, for each metre, across a slab or on a wall's face
DEEP_WEB = 1.0  # m; a deeper one needs skin bars


class Limits1982(Limits):
    greatest_clause = f"{TITLE} 17.2.3"
    secondary_share = 0.2
    span_steel_at_end_support = 1 / 3
    span_steel_at_inner_support = 1 / 4
    end_fixity_share = 1 / 3

    def least_tension(self, material: Material, rib: Rib, kind: Kind, required: Values | None = None) -> Worked:
        """The edition asks for none in bending. Plates keep the least mesh."""
        if kind in ("beam", "column", "corbel"):
            return working_of("17.2.3").result("As,min", np.zeros(np.shape(rib.area)), "cm²", "")
        return self.least_distributed(material, rib, kind)

    def least_distributed(self, material: Material, rib: Rib, kind: Kind) -> Worked:
        working = working_of("20.1.6.3")
        area = THREE_SIXES * working.given("b", rib.width, "m") + np.zeros(np.shape(rib.area))
        return working.result("As,min", area, "cm²", "0.85·{b}")

    def least_compression(self, material: Material, rib: Rib) -> Floats:
        return np.zeros(np.shape(rib.area))

    def least_wall(self, material: Material, thickness: Values, vertical: bool) -> Worked:
        """0.5 % of the section, all of it taken as needed; a fifth of that across."""
        working, ratio = working_of("25.5.5.2"), 0.005 if vertical else 0.001
        area = np.maximum(ratio * working.given("d", thickness, "cm"), 2 * THREE_SIXES)
        return working.result("As,min", area, "cm²", f"max({ratio:g}·100·{{d}}; 1.7)")

    def greatest_steel(self, material: Material, rib: Rib) -> Floats:
        return np.asarray(0.09 / 2 * rib.width * rib.height)

    def skin_steel(self, material: Material, rib: Rib) -> Floats:
        """8 % of the tension steel, over the stretched two thirds of both sides."""
        return np.where(np.asarray(rib.height) > DEEP_WEB, 0.08 * rib.tension / (2 * 2 / 3 * rib.height), 0.0)

    def clear_spacing(self, diameter: float, aggregate: float, kind: Kind = "beam") -> float:
        return max(2 * CM, diameter, aggregate)

    def greatest_spacing(self, kind: Kind, height: float, diameter: float, main: bool = True) -> float:
        if kind in ("beam", "column", "corbel"):
            return 30 * CM if main or height > DEEP_WEB else DEEP_WEB
        if not main:
            return 30 * CM
        return 20 * CM if kind == "wall" else min(15 * CM + height / 10, 30 * CM)
