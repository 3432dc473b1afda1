"""Buckling (17.4), and the bars and ties of columns (25.2)."""

from __future__ import annotations

import numpy as np

from hormibim.codes.cirsoc_201_1982.bending import laws_of
from hormibim.codes.cirsoc_201_1982.materials import GAMMA_DUCTILE, TITLE, working_of
from hormibim.codes.protocol.columns import Buckling, Columns
from hormibim.codes.slender import USUAL_CREEP, alignment_factor, end_moments, general_method
from hormibim.codes.working import Worked, Working
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.model.units import CM, MM
from hormibim.sections import Section, Values

LEAST_FORCE = 1.0  # N; stands for no compression, where an eccentricity is taken
LEAST_PSI = 0.4  # Cuaderno 220 trusts no end of a frame's column to be stiffer


class Columns1982(Columns):
    clause = f"{TITLE} 17.2, 17.4"
    tie_clause = f"{TITLE} 25.2.2"
    simplified_slenderness = 70.0
    greatest_slenderness = 200.0
    least_side = 20 * CM
    least_diameter = 12 * MM
    greatest_bar_spacing = 30 * CM
    widest_bare_side = 40 * CM
    greatest_unheld_spacing = 15 * 8 * MM

    def buckling_factor(self, psi_a: float, psi_b: float, sway: bool) -> Worked:
        """A column with a free or pinned end keeps Euler's length."""
        least = 0.0 if np.isinf(max(psi_a, psi_b)) else LEAST_PSI
        return alignment_factor(max(psi_a, least), max(psi_b, least), sway, f"{TITLE} 17.4.2")

    def design_moment(self, material: Material, section: Section, column: Buckling) -> Worked:
        working = working_of("17.4.3")
        n, m1, m2 = end_moments(column)
        force = working.given("N", np.maximum(n, LEAST_FORCE), "kN")
        working.given("M2", m2, "kN·m")
        d = float(working.given("d", section.height(column.axis), "cm"))
        radius = working.given("i", section.radius(column.axis), "cm")
        slenderness = float(working.let("λ", working.given("sk", column.length, "cm") / radius, "", "{sk} / {i}"))
        if slenderness > self.greatest_slenderness:
            return working.result("M", np.where(n > 0, np.inf, m2), "kN·m", "λ > 200", f"{TITLE} 17.4.1")
        ends = working.given("M1/M2", np.divide(m1, m2, out=np.ones(m2.shape), where=(m2 > 0) & (not column.sway)))
        limit = working.let("λlim", 45 - 25 * ends, "", "45 − 25·{M1/M2}", f"{TITLE} 17.4.1")
        middle = np.maximum(0.65 + 0.35 * ends, 0.4) * m2 / force
        e = working.let("e", middle, "cm", "100·max(0.65 + 0.35·{M1/M2}; 0.4)·{M2} / {N}")
        is_slender = (n > 0) & (slenderness > limit) & (e / d < 3.5 * max(slenderness / 70, 1.0))
        if not is_slender.any():
            return working.result("M", m2, "kN·m", "{M2}")

        crept = _creep_eccentricity(working, material, section, column, e, slenderness)
        if slenderness > self.simplified_slenderness:
            working.clause = f"{TITLE} 17.4.4"
            bow = column.length / 300 * column.imperfect
            first_order = force * (e + crept + bow)
            working.let("M0", first_order, "kN·m", f"{{N}}·({{e}} + {{ek}}{' + {ev}' * column.imperfect}) / 100")
            laws = laws_of(material)
            moment = general_method(working, section, column, first_order, laws, load_factor=GAMMA_DUCTILE).value
            return working.result("M", np.where(is_slender, np.maximum(moment, m2), m2), "kN·m", "max({Md}; {M2})")
        added = _added_eccentricity(working, d, e / d, slenderness)
        moment = np.where(is_slender, np.maximum(force * (e + added + crept), m2), m2)
        return working.result("M", moment, "kN·m", "max({N}·({e} + {f} + {ek}) / 100; {M2})")

    def least_steel(self, material: Material, area: Values, n: Values) -> Worked:
        working = working_of("25.2.2.1")
        least = 0.008 * working.given("Ab", area, "cm²") + np.zeros(np.shape(n))
        return working.result("As,min", least, "cm²", "0.008·{Ab}")

    def greatest_steel(self, material: Material, area: Values, at_lap: bool = False) -> Floats:
        return np.asarray(0.09 * area)

    def least_bars(self, circular: bool) -> int:
        return 6 if circular else 4

    def tie_diameter(self, bar: float) -> float:
        """The code asks this of bars over 20 mm. Thinner ties would hold only the bars nearer their corners."""
        return 8 * MM

    def tie_spacing(self, bar: float, tie: float, side: float, at_ends: bool = False) -> float:
        spacing = min(12 * bar, side)
        return min(spacing, 15 * CM) if at_ends else spacing


def _added_eccentricity(working: Working, d: float, ratio: Floats, slenderness: float) -> Floats:
    """f of equations 18 to 20, imperfection included."""
    share = np.where(ratio < 0.3, np.sqrt(0.1 + ratio) / 100, np.clip(3.5 - ratio, 0.0, 1.0) / 160)
    working.let("k", share, "", "e/d < 0.3: √(0.1 + e/d) / 100; min(3.5 − e/d; 1) / 160")
    return working.let("f", d * max(slenderness - 20, 0.0) * share, "cm", "{k}·{d}·({λ} − 20)")


def _creep_eccentricity(
    working: Working, material: Material, section: Section, column: Buckling, e: Floats, slenderness: float
) -> Floats:
    """ek of Cuaderno 220, 4.2.2, where 17.4.7 asks for it."""
    if slenderness <= (45 if column.sway else 70):
        return working.given("ek", np.zeros(e.shape), "cm")
    clause = f"{TITLE} 17.4.7"
    bow = working.let("ev", column.length / 300, "cm", "{sk} / 300", f"{TITLE} 17.4.6") * column.imperfect
    lasting = working.given("Nφ", np.maximum(np.multiply(column.n, column.sustained), LEAST_FORCE), "kN")
    planned = e if column.sustained_moment is None else np.abs(column.sustained_moment) / lasting
    working.given("eφ", planned, "cm")
    gross = working.given("EbIb", material.modulus * section.inertia(column.axis), "MN·m²")
    stiffness = (0.6 + 20 * working.given("μ0", section.steel / section.area)) * gross
    working.let("EI", stiffness, "MN·m²", "(0.6 + 20·{μ0})·{EbIb}", clause)
    safety = np.pi**2 * stiffness / (column.length**2 * lasting)
    working.let("ν", safety, "", "π²·{EI}·10⁷ / ({sk}²·{Nφ})", clause)
    creep = working.given("φ", USUAL_CREEP if column.creep is None else column.creep)
    # So near buckling, the growth is held where it is already past what any section carries.
    growth = np.expm1(np.minimum(0.8 * creep / np.maximum(safety - 1, np.finfo(float).eps), 20.0))
    crept = np.where(planned < 2 * section.height(column.axis), (planned + bow) * growth, 0.0)
    formula = f"({{eφ}}{' + {ev}' * column.imperfect})·(exp(0.8·{{φ}} / ({{ν}} − 1)) − 1)"
    return working.let("ek", crept + np.zeros(e.shape), "cm", formula, clause)
