"""Articles 42.2, 42.3.3, 43 and 54: columns."""

from __future__ import annotations

import numpy as np

from hormibim.codes.ehe_08.bending import EheBending
from hormibim.codes.ehe_08.materials import STEEL_MODULUS, fcd, fctm, fyd, fyd_at_2_per_mil
from hormibim.codes.protocol.columns import Buckling, Columns
from hormibim.codes.slender import alignment_factor, effective_creep, end_moments, general_method
from hormibim.codes.working import Worked, Working
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.model.units import CM, MM
from hormibim.sections import Axis, Section, Values

# Stands for no compression, where an eccentricity is taken: 1 N.
LEAST_FORCE = 1.0


class EheColumns(Columns):
    clause = "EHE-08 42.1, 43"
    tie_clause = "EHE-08 42.3.1"
    simplified_slenderness = 100.0
    greatest_slenderness = 200.0
    least_side = 25 * CM
    least_diameter = 12 * MM
    greatest_bar_spacing = 35 * CM
    greatest_unheld_spacing = 15 * CM

    def buckling_factor(self, psi_a: float, psi_b: float, sway: bool) -> Worked:
        return alignment_factor(psi_a, psi_b, sway, "EHE-08 43.1.2")

    def design_moment(self, material: Material, section: Section, column: Buckling) -> Worked:
        working = Working("EHE-08 43.5.1")
        n, m1, m2 = end_moments(column)
        force = working.given("Nd", np.maximum(n, LEAST_FORCE), "kN")
        h = float(working.given("h", section.height(column.axis), "cm"))
        working.given("l0", column.length, "cm")
        radius = working.given("ic", section.radius(column.axis), "cm")
        slenderness = working.let("λ", column.length / radius, "", "{l0} / {ic}", "EHE-08 43.1.2")
        least = max(h / 20, 2 * CM) if column.imperfect else 0.0
        if column.imperfect:
            working.let("emin", least, "cm", "max({h} / 20; 2)", "EHE-08 42.2.1")
        e2 = working.given("e2", np.maximum(m2 / force, least), "cm")
        e1 = working.given("e1", np.where(column.sway | (m2 / force < least), e2, m1 / force), "cm")
        ee = working.let("ee", np.maximum(0.6 * e2 + 0.4 * e1, 0.4 * e2), "cm", "max(0.6·{e2} + 0.4·{e1}; 0.4·{e2})")
        if slenderness > self.greatest_slenderness:
            return working.result("Md", np.where(n > 0, np.inf, m2), "kN·m", "λ > 200", "EHE-08 43.1.1")
        if slenderness > self.simplified_slenderness:
            working.clause = "EHE-08 43.2"
            bowed = np.maximum(ee + column.imperfect * column.length / 400, e2)
            first_order = working.let("M0", force * bowed, "kN·m", "max(Nd·(ee + l0 / 400); Nd·e2)")
            creep = float(working.given("φef", float(effective_creep(column).max())))
            return general_method(working, section, column, first_order, EheBending().laws(material), creep=creep)

        beta = working.let("β", _layout_factor(section, column.axis), "", "(d − d')² / (4·is²)")
        limit = _lower_slenderness(working, force / (section.area * fcd(material)), e1, e2, h, float(beta))
        strain = working.given("εy", fyd(material) / STEEL_MODULUS)
        added = (1 + 0.12 * beta) * (strain + 0.0035) * (h + 20 * ee) / (h + 10 * ee) * column.length**2 / (50 * radius)
        formula = "(1 + 0.12·{β})·({εy} + 0.0035)·({h} + 20·{ee}) / ({h} + 10·{ee})·{l0}² / (50·{ic})"
        is_slender = slenderness > limit
        working.let("ea", added, "cm", formula)
        formula = "max({ee} + {ea}·[{λ} > {λinf}]; {e2})"
        total = working.let("etot", np.maximum(ee + added * is_slender, e2), "cm", formula)
        return working.result("Md", np.where(n > 0, force * total, m2), "kN·m", "{Nd}·{etot} / 100")

    def least_steel(self, material: Material, area: Values, n: Values) -> Worked:
        working = Working("EHE-08 42.3.3, 42.3.5")
        working.given("Ac", area, "cm²")
        working.given("Nd", n, "kN")
        working.given("fyd", fyd(material), "MPa")
        geometric = working.let("As,geo", 0.004 * area, "cm²", "0.004·{Ac}", "EHE-08 42.3.5")
        mechanical = working.let("As,mec", 0.1 * np.maximum(n, 0) / fyd(material), "cm²", "0.1·{Nd}·10 / {fyd}")
        compressed = working.given("fyc,d", fyd_at_2_per_mil(material), "MPa")
        least, formula = np.maximum(geometric, mechanical * fyd(material) / compressed), "{As,mec}·{fyd} / {fyc,d}"
        if np.any(np.less(n, 0)):
            tie = np.less(n, 0) * area * fctm(material.fck) / fyd(material)
            least = np.maximum(least, working.let("As,t", tie, "cm²", "Ac·fct,m / fyd", "EHE-08 42.3.4"))
            formula += "; {As,t}"
        return working.result("As,min", least, "cm²", f"max({{As,geo}}; {formula})")

    def greatest_steel(self, material: Material, area: Values, at_lap: bool = False) -> Floats:
        """42.3.3, with fyd for fyc,d, on the safe side. Lapped bars count once."""
        return np.asarray((2 if at_lap else 1) * area * fcd(material) / fyd(material))

    def least_bars(self, circular: bool) -> int:
        return 6 if circular else 4

    def tie_diameter(self, bar: float) -> float:
        """42.3.1."""
        return max(bar / 4, 6 * MM)

    def tie_spacing(self, bar: float, tie: float, side: float, at_ends: bool = False) -> float:
        """42.3.1."""
        return min(15 * bar, side, 30 * CM)


def _layout_factor(section: Section, axis: Axis) -> float:
    """β: 1 with bars on the two far faces, 1.5 on all four, 2 on a circle, 3 on the two sides."""
    spread = section.height(axis) - 2 * section.axis_distance
    return float(spread**2 / max(4 * section.steel_inertia(axis) / section.steel, spread**2 / 3))


def _lower_slenderness(working: Working, nu: Floats, e1: Floats, e2: Floats, h: float, beta: float) -> Floats:
    working.let("ν", nu, "", "Nd / (Ac·fcd)", "EHE-08 43.1.2")
    c = working.given("C", np.interp(beta, (1.0, 1.5, 3.0), (0.24, 0.20, 0.16)))
    # With no eccentricity about this axis, the formula would excuse any slenderness.
    shown = np.maximum(e2, h / 20)
    ends = np.where(e2 > 0, e1 / np.maximum(e2, np.finfo(float).eps), 1.0)
    limit = np.minimum(35 * np.sqrt(c / nu * (1 + 0.24 * h / shown + 3.4 * (ends - 1) ** 2)), 100.0)
    formula = "min(35·√({C} / {ν}·(1 + 0.24·{h} / max({e2}; {h} / 20) + 3.4·({e1} / {e2} − 1)²)); 100)"
    return working.let("λinf", limit, "", formula, "EHE-08 43.1.2")
