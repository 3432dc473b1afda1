"""5.2, 5.8 and 9.5: columns, by nominal curvature."""

from __future__ import annotations

import math

import numpy as np

from hormibim.codes.ce_2021 import national
from hormibim.codes.ce_2021.bending import CeBending
from hormibim.codes.ce_2021.materials import STEEL_MODULUS, creep, fcd, fyd
from hormibim.codes.protocol.columns import Buckling, Columns
from hormibim.codes.slender import PINNED_PSI, effective_creep, end_moments, general_method
from hormibim.codes.working import Worked, Working
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.model.units import MM, MPA
from hormibim.sections import Section, Values

# 5.8.3.2(3): no end is quite fixed.
LEAST_FLEXIBILITY = 0.1


class CeColumns(Columns):
    clause = "CE A19.6.1, A19.5.8"
    tie_clause = "CE A19.9.5.3"
    # The text bounds neither; these are EHE-08's.
    simplified_slenderness = 100.0
    greatest_slenderness = 200.0
    least_side = 0.0
    least_diameter = national.COLUMN_DIAMETER
    greatest_bar_spacing = 350 * MM
    greatest_unheld_spacing = 150 * MM  # 9.5.3(6)

    def buckling_factor(self, psi_a: float, psi_b: float, sway: bool) -> Worked:
        """(5.15) and (5.16). A cracked beam resists a turn with 2·EI / L, so k = ψ / 2."""
        working = Working("CE A19.5.8.3.2")
        k1, k2 = (min(max(psi / 2, LEAST_FLEXIBILITY), PINNED_PSI) for psi in (psi_a, psi_b))
        working.given("k1", k1)
        working.given("k2", k2)
        if sway:
            factor = max(math.sqrt(1 + 10 * k1 * k2 / (k1 + k2)), (1 + k1 / (1 + k1)) * (1 + k2 / (1 + k2)))
            formula = "max(√(1 + 10·{k1}·{k2} / ({k1} + {k2})); (1 + {k1} / (1 + {k1}))·(1 + {k2} / (1 + {k2})))"
        else:
            factor = 0.5 * math.sqrt((1 + k1 / (0.45 + k1)) * (1 + k2 / (0.45 + k2)))
            formula = "0.5·√((1 + {k1} / (0.45 + {k1}))·(1 + {k2} / (0.45 + {k2})))"
        return working.result("l0/l", factor, "", formula)

    def design_moment(self, material: Material, section: Section, column: Buckling) -> Worked:
        working = Working("CE A19.5.8.8")
        n, m1, m2 = end_moments(column)
        force = working.given("NEd", np.maximum(n, 0.0), "kN")
        working.given("l0", column.length, "mm")
        h = float(working.given("h", section.height(column.axis), "mm"))
        slenderness = column.length / float(working.given("i", section.radius(column.axis), "mm"))
        working.let("λ", slenderness, "", "{l0} / {i}", "CE A19.5.8.3.2")
        if slenderness > self.greatest_slenderness:
            return working.result("MEd", np.where(n > 0, np.inf, m2), "kN·m", "λ > 200")
        bow = working.let("ei", column.imperfect * column.length / 400, "mm", "l0 / 400", "CE A19.5.2")
        least = working.let("e0", column.imperfect * max(h / 30, 20 * MM), "mm", "max(h / 30; 20)", "CE A19.6.1")
        end = working.let("M02", m2 + force * bow, "kN·m", "M2 + NEd·ei")
        other = np.where(column.sway | (m2 <= force * bow), end, m1 + force * bow)
        working.let("M01", other, "kN·m", "M1 + NEd·ei")
        middle = np.maximum(0.6 * end + 0.4 * other, 0.4 * end)
        working.let("M0e", middle, "kN·m", "max(0.6·{M02} + 0.4·{M01}; 0.4·{M02})")
        usual = float(creep(material.fck, 2 * section.area / section.outline.length))
        lasting = working.let("φef", effective_creep(column, usual), "", "φ·M0Eqp / M0Ed", "CE A19.5.8.4")
        if slenderness > self.simplified_slenderness:
            working.clause = "CE A19.5.8.6"
            first_order, laws = np.maximum(end, force * least), CeBending().laws(material)
            return general_method(working, section, column, first_order, laws, creep=float(lasting.max()))

        nu = working.let("n", force / (section.area * fcd(material)), "", "NEd / (Ac·fcd)")
        omega = working.let(
            "ω", section.steel * fyd(material) / (section.area * fcd(material)), "", "As·fyd / (Ac·fcd)"
        )
        limit = _lower_slenderness(working, nu, omega, lasting, np.divide(other, end, np.ones_like(end), where=end > 0))
        deflection = _deflection(working, material, section, column, (nu, omega, lasting), slenderness)
        added = working.let("M2", force * deflection * (slenderness > limit), "kN·m", "{NEd}·{e2} / 10³·[{λ} > {λlim}]")
        moment = np.maximum(np.maximum(middle + added, end), force * least)
        return working.result("MEd", moment, "kN·m", "max({M0e} + {M2}; {M02}; {NEd}·{e0} / 10³)")

    def least_steel(self, material: Material, area: Values, n: Values) -> Worked:
        working = Working("CE A19.9.5.2")
        working.given("Ac", area, "cm²")
        force = working.given("NEd", np.maximum(n, 0.0), "kN")
        stress = working.given("fyc,d", min(fyd(material), national.COLUMN_STEEL_STRESS), "MPa")
        share, ratio = national.COLUMN_STEEL_FOR_FORCE, national.COLUMN_STEEL_RATIO
        formula = f"max({share}·{{NEd}}·10 / {{fyc,d}}; {ratio}·{{Ac}})"
        return working.result("As,min", np.maximum(share * force / stress, ratio * area), "cm²", formula)

    def greatest_steel(self, material: Material, area: Values, at_lap: bool = False) -> Floats:
        """9.5.2(3)."""
        return np.asarray((2 if at_lap else 1) * national.GREATEST_STEEL * area)

    def least_bars(self, circular: bool) -> int:
        """9.5.2(4)."""
        return 4

    def tie_diameter(self, bar: float) -> float:
        """9.5.3(1)."""
        return max(6 * MM, bar / 4)

    def tie_spacing(self, bar: float, tie: float, side: float, at_ends: bool = False) -> float:
        """9.5.3(3) and (4)."""
        diameters, greatest = national.TIE_SPACING
        return (0.6 if at_ends else 1.0) * min(diameters * bar, side, greatest)


def _lower_slenderness(working: Working, nu: Floats, omega: Floats, lasting: Floats, ends: Floats) -> Floats:
    """(5.13), with the Eurocode's B: the printed 1 + √(1 + 2ω) is a slip, as its own default of 1.1 shows."""
    working.given("rm", ends)
    factors = np.sqrt(1 + 2 * omega) * (1.7 - ends) / (1 + 0.2 * lasting)
    limit = national.SLENDERNESS * factors / np.sqrt(np.maximum(nu, 1e-6))
    formula = f"{national.SLENDERNESS:g}" + " / (1 + 0.2·{φef})·√(1 + 2·{ω})·(1.7 − {rm}) / √{n}"
    return working.let("λlim", limit, "", formula, "CE A19.5.8.3.1")


def _deflection(
    working: Working,
    material: Material,
    section: Section,
    column: Buckling,
    ratios: tuple[Floats, Floats, Floats],
    slenderness: float,
) -> Floats:
    """e2 of (5.33) to (5.37)."""
    nu, omega, lasting = ratios
    spread = math.sqrt(section.steel_inertia(column.axis) / section.steel)
    depth = working.let("d", section.height(column.axis) / 2 + spread, "mm", "h / 2 + is")
    for_force = np.clip((1 + omega - nu) / (0.6 + omega), 0.0, 1.0)
    working.let("Kr", for_force, "", "min((1 + {ω} − {n}) / (1 + {ω} − 0.4); 1)")
    fck = working.given("fck", material.fck, "MPa") / MPA
    for_creep = np.maximum(1 + (0.35 + fck / 200 - slenderness / 150) * lasting, 1.0)
    working.let("Kφ", for_creep, "", "max(1 + (0.35 + {fck} / 200 − {λ} / 150)·{φef}; 1)")
    curvature = for_force * for_creep * working.given("εyd", fyd(material) / STEEL_MODULUS) / (0.45 * depth)
    return working.let(
        "e2", curvature * (column.length / np.pi) ** 2, "mm", "{Kr}·{Kφ}·{εyd} / (0.45·{d})·{l0}² / 9.87"
    )
