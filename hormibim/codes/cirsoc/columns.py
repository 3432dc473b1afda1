"""Slenderness by the moment magnifier, and the bars and ties of columns."""

from __future__ import annotations

import math

import numpy as np

from hormibim.codes.cirsoc.anchorage import SLACK
from hormibim.codes.cirsoc.bending import CRUSHING_STRAIN, CirsocBending
from hormibim.codes.cirsoc.edition import STEEL_MODULUS, Chapter, Edition
from hormibim.codes.protocol.columns import Buckling, Columns
from hormibim.codes.slender import alignment_factor, effective_creep, end_moments, general_method
from hormibim.codes.working import Worked, Working
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.model.units import MM
from hormibim.sections import Laws, ParabolaRectangle, Section, Values

STIFFNESS_FACTOR = 0.75
TIE_DIAMETERS = ((16 * MM, 6 * MM), (25 * MM, 8 * MM), (32 * MM, 10 * MM), (math.inf, 12 * MM))  # by the bar's


class CirsocColumns(Chapter, Columns):
    simplified_slenderness = 100.0
    greatest_slenderness = 200.0
    least_side = 200 * MM
    least_diameter = 12 * MM
    greatest_bar_spacing = 300 * MM
    greatest_unheld_spacing = 100 * MM  # 15 diameters of a 6 mm tie, clear, and a bar
    least_moment_factor: float  # Cm
    greatest_magnifier = math.inf

    def __init__(self, edition: Edition, bending: CirsocBending) -> None:
        super().__init__(edition)
        self.clause, self.bending = edition.clause("columns"), bending
        self.tie_clause = edition.clause("ties")

    def buckling_factor(self, psi_a: float, psi_b: float, sway: bool) -> Worked:
        return alignment_factor(psi_a, psi_b, sway, self.edition.clause("buckling-length"))

    def design_moment(self, material: Material, section: Section, column: Buckling) -> Worked:
        working = self.working("magnifier")
        n, m1, m2 = end_moments(column)
        force = working.given("Pu", np.maximum(n, 0.0), "kN")
        radius = working.given("r", section.radius(column.axis), "cm")
        slenderness = working.let("λ", working.given("klu", column.length, "cm") / radius, "", "{klu} / {r}")
        working.given("M2", m2, "kN·m")
        ends = np.divide(m1, m2, out=np.ones(m2.shape), where=(m2 > 0) & (not column.sway))
        limit = np.minimum(34 - 12 * working.given("M1/M2", ends), 40.0)
        is_slender = (slenderness > working.let("λlim", limit, "", "min(34 − 12·{M1/M2}; 40)")) & (n > 0)
        if not is_slender.any():
            return working.result("Mc", m2, "kN·m", "{M2}")
        if slenderness > self.greatest_slenderness:
            return working.result("Mc", np.where(n > 0, np.inf, m2), "kN·m", "λ > 200")

        least = force * (15 * MM + 0.03 * working.given("h", section.height(column.axis), "cm")) * column.imperfect
        working.let("M2,min", least, "kN·m", "{Pu}·(1.5 + 0.03·{h}) / 100" if column.imperfect else "")
        first_order = working.let("M0", np.maximum(m2, least), "kN·m", "max({M2}; {M2,min})")
        factor = np.where(m2 < least, 1.0, np.maximum(0.6 + 0.4 * ends, self.least_moment_factor))
        working.let("Cm", factor, "", f"max(0.6 + 0.4·M1/M2; {self.least_moment_factor:g}); M2 < M2,min: 1")
        if slenderness > self.simplified_slenderness:
            moment = np.maximum(self._general(working, material, section, column, factor * first_order), first_order)
            formula = "max(Md; M0)"
        else:
            magnifier, formula = self._magnifier(working, material, section, column, factor), "δ·M0"
            moment = np.multiply(magnifier, first_order, out=np.full(n.shape, np.inf), where=np.isfinite(magnifier))
        if math.isfinite(self.greatest_magnifier):
            moment = np.where(moment > self.greatest_magnifier * first_order, np.inf, moment)
            formula += f" ≤ {self.greatest_magnifier:g}·M0"
        return working.result("Mc", np.where(is_slender, moment, m2), "kN·m", formula)

    def least_steel(self, material: Material, area: Values, n: Values) -> Worked:
        working = self.working("least-column")
        least = 0.01 * working.given("Ag", area, "cm²") + np.zeros(np.shape(n))
        return working.result("Ast,min", least, "cm²", "0.01·{Ag}")

    def greatest_steel(self, material: Material, area: Values, at_lap: bool = False) -> Floats:
        return np.asarray(0.08 * area)

    def least_bars(self, circular: bool) -> int:
        return 6 if circular else 4

    def tie_diameter(self, bar: float) -> float:
        return next(tie for thickest, tie in TIE_DIAMETERS if bar <= thickest + SLACK)

    def _magnifier(
        self, working: Working, material: Material, section: Section, column: Buckling, factor: Floats
    ) -> Floats:
        """δ; inf where the column buckles. The stiffer of the code's two expressions of EI is taken."""
        concrete = working.given("EcIg", material.modulus * section.inertia(column.axis), "MN·m²")
        steel = working.given("EsIse", STEEL_MODULUS * section.steel_inertia(column.axis), "MN·m²")
        lasting = working.given("βd", np.clip(column.sustained, 0.0, 1.0))
        stiffness = np.maximum(0.4 * concrete, 0.2 * concrete + steel) / (1 + lasting)
        working.let("EI", stiffness, "MN·m²", "max(0.4·{EcIg}; 0.2·{EcIg} + {EsIse}) / (1 + {βd})")
        critical = working.let("Pc", np.pi**2 * stiffness / column.length**2, "kN", "π²·{EI}·10⁷ / {klu}²")
        spare = 1 - np.maximum(column.n, 0.0) / (STIFFNESS_FACTOR * critical) + np.zeros(factor.shape)
        magnifier = np.maximum(np.divide(factor, spare, out=np.full(spare.shape, np.inf), where=spare > 0), 1.0)
        return working.let("δ", magnifier, "", "max({Cm} / (1 − {Pu} / (0.75·{Pc})); 1)")

    def _general(
        self, working: Working, material: Material, section: Section, column: Buckling, first_order: Floats
    ) -> Floats:
        """On Hognestad's parabola, with the magnifier's margin against buckling."""
        working.clause = self.edition.clause("second-order")
        concrete = ParabolaRectangle(0.85 * material.fck)
        real = Laws(concrete, material.fyk, STEEL_MODULUS, CRUSHING_STRAIN, displaces_concrete=True)
        creep, laws = float(working.given("φef", effective_creep(column).max().item())), self.bending.laws(material)
        factor = 1 / STIFFNESS_FACTOR
        return general_method(
            working, section, column, first_order, laws, creep=creep, load_factor=factor, curvature_laws=real
        ).value
