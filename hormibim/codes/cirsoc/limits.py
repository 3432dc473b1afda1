"""Least and greatest steel, and spacings."""

from __future__ import annotations

import math
from abc import abstractmethod

import numpy as np

from hormibim.codes.cirsoc.edition import Chapter, Edition
from hormibim.codes.protocol.limits import Limits
from hormibim.codes.working import Worked
from hormibim.model.building import Kind
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.model.units import MM, MPA
from hormibim.sections import Rib, Values

BEAMS: tuple[Kind, ...] = ("beam", "column", "corbel")
DEEP_WEB = 900 * MM  # a deeper web needs skin bars
SKIN_SPACING = 300 * MM  # of crack control, with the steel at two thirds of 420 MPa
# The code sizes no skin bar; its commentary finds the spacing to matter, and 10 mm bars to do.
SKIN_BAR = math.pi * (10 * MM) ** 2 / 4


class CirsocLimits(Chapter, Limits):
    secondary_share = 0.0  # the shrinkage steel is all that is asked across a one-way slab
    span_steel_at_end_support = 1 / 3
    span_steel_at_inner_support = 1 / 4
    end_fixity_share = 0.0

    def __init__(self, edition: Edition) -> None:
        super().__init__(edition)
        self.greatest_clause = edition.clause("least-column")  # which also gives a column's greatest

    @abstractmethod
    def shrinkage_ratio(self, material: Material) -> float:
        """Of the gross section."""

    def least_tension(self, material: Material, rib: Rib, kind: Kind, required: Values | None = None) -> Worked:
        if kind == "wall":
            return self._least_on_a_wall_face(material, rib)
        if kind not in BEAMS:
            return self._of_gross_section("least-slab", self.shrinkage_ratio(material), rib.width, rib.height)
        working = self.working("least-beam")
        stress = max(math.sqrt(working.given("f'c", material.fck, "MPa") / MPA) / 4, 1.4) * MPA
        web = working.given("bw", rib.width, "cm") * working.given("d", rib.depth, "cm")
        least = stress * web / working.given("fy", material.fyk, "MPa")
        formula = "max(√{f'c} / 4; 1.4)·{bw}·{d} / {fy}"
        if required is None:
            return working.result("As,min", least, "cm²", formula)
        third_more = 4 / 3 * working.given("As", required, "cm²")
        return working.result("As,min", np.minimum(least, third_more), "cm²", f"min({formula}; 4/3·{{As}})")

    def least_distributed(self, material: Material, rib: Rib, kind: Kind) -> Worked:
        return self._of_gross_section("shrinkage", self.shrinkage_ratio(material), rib.width, rib.height)

    def least_compression(self, material: Material, rib: Rib) -> Floats:
        return np.zeros(np.shape(rib.area))

    def least_wall(self, material: Material, thickness: Values, vertical: bool) -> Worked:
        """The ratios of a wall that carries shear in its plane, which every wall tied to a floor may."""
        return self._of_gross_section("least-wall", 0.0025, 1.0, thickness)

    def greatest_steel(self, material: Material, rib: Rib) -> Floats:
        """Half of a column's. What bounds a beam's steel is its strain, which `bending` holds."""
        return np.asarray(0.04 * rib.width * rib.height)

    def skin_steel(self, material: Material, rib: Rib) -> Floats:
        return np.where(np.asarray(rib.height) > DEEP_WEB, SKIN_BAR / SKIN_SPACING, 0.0)

    def clear_spacing(self, diameter: float, aggregate: float, kind: Kind = "beam") -> float:
        least, diameters = (40 * MM, 1.5) if kind == "column" else (25 * MM, 1.0)
        return max(least, diameters * diameter, 4 / 3 * aggregate)

    def greatest_spacing(self, kind: Kind, height: float, diameter: float, main: bool = True) -> float:
        """In a slab, that of the critical sections of a two-way one."""
        if kind in BEAMS:
            return SKIN_SPACING if main or height > DEEP_WEB else DEEP_WEB
        return min((2 if main and kind != "wall" else 3) * height, 300 * MM)

    def _least_on_a_wall_face(self, material: Material, rib: Rib) -> Worked:
        return self._of_gross_section("least-wall", 0.0025 / 2, rib.width, rib.height)

    def _of_gross_section(self, topic: str, ratio: float, width: Values, height: Values) -> Worked:
        working = self.working(topic)
        area = ratio * working.given("b", width, "cm") * working.given("h", height, "cm")
        return working.result("As,min", area, "cm²", f"{ratio:.3g}·{{b}}·{{h}}")
