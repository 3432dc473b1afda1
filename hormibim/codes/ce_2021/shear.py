"""6.2 and 9.2.2: shear, with upright stirrups and the flattest struts that do not crush."""

from __future__ import annotations

import math

import numpy as np

from hormibim.codes.ce_2021 import national
from hormibim.codes.ce_2021.materials import cracked_strength, fcd, fyd
from hormibim.codes.protocol.shear import Shear
from hormibim.codes.working import Worked, Working
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.model.units import MM, MPA
from hormibim.sections import Rib, Values

LEVER_ARM = 0.9  # of d, 6.2.3(1)


def concrete_stress(working: Working, material: Material, d: Values, ratio: Values) -> Floats:
    """vRd,c of (6.2) and (6.47), without axial force."""
    working.given("d", d, "mm")
    fck = working.given("fck", material.fck, "MPa") / MPA
    rho = working.given("ρl", np.minimum(ratio, 0.02))
    k = working.let("k", np.minimum(1 + np.sqrt(200 * MM / d), 2.0), "", "min(1 + √(200 / {d}); 2)")
    least = national.V_MIN * k**1.5 * np.sqrt(fck) * MPA
    working.let("vmin", least, "MPa", f"{national.V_MIN}·{{k}}^1.5·√{{fck}}")
    stress = np.maximum(national.C_RD_C * k * np.cbrt(100 * rho * fck) * MPA, least)
    return working.let("vRd,c", stress, "MPa", f"max({national.C_RD_C:g}·{{k}}·∛(100·{{ρl}}·{{fck}}); {{vmin}})")


def web_strength(working: Working, material: Material) -> Floats:
    """ν·fcd, with ν of (6.6)."""
    working.given("fcd", fcd(material), "MPa")
    return working.given("ν", 0.6 * cracked_strength(material)) * fcd(material)


def flattest_struts(use: Values) -> Floats:
    """The greatest cot θ for forces that use this share of the struts' strength at 45°: sin 2θ ≥ use."""
    use = np.clip(use, 1e-9, 1.0)
    return np.asarray(np.minimum((1 + np.sqrt(1 - use**2)) / use, national.GREATEST_COT_THETA))


class CeShear(Shear):
    spacing_clause = "CE A19.9.2.2"

    def critical_distance(self, depth: Values) -> Floats:
        """6.2.1(8)."""
        return np.asarray(depth, dtype=float)

    def without_stirrups(self, material: Material, rib: Rib, n: Values = 0.0) -> Worked:
        working = Working("CE A19.6.2.2")
        working.given("bw", rib.width, "mm")
        stress = concrete_stress(working, material, rib.depth, rib.tension / (rib.width * rib.depth))
        axial = working.given("σcp", np.minimum(n / rib.area, 0.2 * fcd(material)), "MPa")
        capacity = np.maximum(stress + national.SHEAR_K1 * axial, 0.0) * rib.width * rib.depth
        return working.result("VRd,c", capacity, "kN", f"({{vRd,c}} + {national.SHEAR_K1}·{{σcp}})·{{bw}}·{{d}} / 10³")

    def crushing(self, material: Material, rib: Rib, n: Values = 0.0) -> Worked:
        working = Working("CE A19.6.2.3")
        return working.result(
            "VRd,max", _web(working, material, rib, n) / 2, "kN", "{αcw}·{bw}·{z}·{ν}·{fcd} / 2 / 10³"
        )

    def required(self, material: Material, rib: Rib, v: Values, n: Values = 0.0) -> Worked:
        working = Working("CE A19.6.2.3")
        concrete = working.take(self.without_stirrups(material, rib, n))
        crushing = working.take(self.crushing(material, rib, n))
        working.given("VEd", v, "kN")
        cot = flattest_struts(v / np.maximum(crushing, np.finfo(float).eps))
        working.let("cot θ", cot, "", "sin 2θ ≥ VEd / VRd,max")
        area = np.greater(v, concrete) * v / (LEVER_ARM * rib.depth * working.given("fywd", fyd(material), "MPa") * cot)
        return working.result("Asw/s", area, "cm²/m", "{VEd}·10⁴ / ({z}·{fywd}·{cot θ})·[{VEd} > {VRd,c}]")

    def with_stirrups(self, material: Material, rib: Rib, stirrups: Values, n: Values = 0.0) -> Worked:
        working = Working("CE A19.6.2.3")
        concrete = working.take(self.without_stirrups(material, rib, n))
        web = _web(working, material, rib, n)
        working.given("Asw/s", stirrups, "cm²/m")
        at_45 = stirrups * LEVER_ARM * rib.depth * working.given("fywd", fyd(material), "MPa")
        cot = np.sqrt(np.clip(web / np.maximum(at_45, np.finfo(float).eps) - 1, 1.0, national.GREATEST_COT_THETA**2))
        working.let("cot θ", cot, "", "VRd,s = VRd,max")
        steel = working.let("VRd,s", at_45 * cot, "kN", "{Asw/s}·{z}·{fywd}·{cot θ} / 10⁴")
        formula = "{αcw}·{bw}·{z}·{ν}·{fcd} / ({cot θ} + 1 / {cot θ}) / 10³"
        struts = working.let("VRd,max", web / (cot + 1 / cot), "kN", formula)
        capacity = np.minimum(np.maximum(steel, concrete), struts)
        return working.result("VRd", capacity, "kN", "min(max({VRd,s}; {VRd,c}); {VRd,max})")

    def shift(self, material: Material, rib: Rib, with_stirrups: bool = True) -> Floats:
        """(9.2) for the flattest struts, and 6.2.2(5)."""
        return np.asarray((LEVER_ARM * national.GREATEST_COT_THETA / 2 if with_stirrups else 1.0) * rib.depth)

    def least_stirrups(self, material: Material, rib: Rib) -> Worked:
        working = Working("CE A19.9.2.2")
        ratio = working.let("ρw,min", least_web_ratio(material), "‰", f"{national.LEAST_STIRRUPS}·√fck / fyk")
        return working.result("Asw/s,min", ratio * working.given("bw", rib.width, "mm"), "cm²/m", "{ρw,min}·{bw} / 100")

    def greatest_spacing(self, material: Material, rib: Rib, v: Values) -> Floats:
        """(9.6)."""
        return np.asarray(national.STIRRUP_SPACING * rib.depth * np.ones(np.shape(v)))

    def greatest_leg_spacing(self, rib: Rib) -> Floats:
        """(9.8)."""
        return np.asarray(np.minimum(national.STIRRUP_SPACING * rib.depth, national.GREATEST_LEG_SPACING))


def least_web_ratio(material: Material) -> float:
    """(9.5)."""
    return national.LEAST_STIRRUPS * math.sqrt(material.fck / MPA) / (material.fyk / MPA)


def _web(working: Working, material: Material, rib: Rib, n: Values) -> Floats:
    """αcw·bw·z·ν·fcd. Of (6.11), only the loss is counted: the gain is for prestress."""
    on_concrete = (n - (rib.tension + rib.compression) * national.COLUMN_STEEL_STRESS) / rib.area
    alpha = working.given("αcw", np.clip(2.5 * (1 - on_concrete / fcd(material)), 0.0, 1.0))
    width, arm = working.given("bw", rib.width, "mm"), working.given("z", LEVER_ARM * rib.depth, "mm")
    return np.asarray(alpha * width * arm * web_strength(working, material))
