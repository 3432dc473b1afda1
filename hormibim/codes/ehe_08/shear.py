"""Article 44: shear, with upright stirrups and struts at 45°."""

from __future__ import annotations

import numpy as np

from hormibim.codes.ehe_08.materials import GAMMA_C, f1cd, fcd, fctm, fyd_at_2_per_mil
from hormibim.codes.protocol.shear import Shear
from hormibim.codes.working import Worked, Working
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.model.units import MM, MPA
from hormibim.sections import Rib, Values

LEVER_ARM = 0.9  # of d


def size_factor(d: Values) -> Floats:
    """ξ of 44.2.3.2: shallow members carry more shear per unit area."""
    return np.asarray(np.minimum(1 + np.sqrt(200 * MM / d), 2.0))


def concrete_stresses(
    working: Working, material: Material, d: Values, ratio: Values, factor: float
) -> tuple[Floats, Floats]:
    """τ and its least value τmin, without axial force. `factor` is 0.18, or 0.15 beside stirrups."""
    working.given("d", d, "mm")
    working.given("γc", GAMMA_C)
    fcv = working.given("fcv", min(material.fck, 60 * MPA), "MPa") / MPA
    rho = working.given("ρl", np.minimum(ratio, 0.02))
    xi = working.let("ξ", size_factor(d), "", "min(1 + √(200 / {d}); 2)")
    formula = str(factor) + " / {γc}·{ξ}·∛(100·{ρl}·{fcv})"
    tau = working.let("τ", factor / GAMMA_C * xi * np.cbrt(100 * rho * fcv) * MPA, "MPa", formula)
    least = 0.075 / GAMMA_C * xi**1.5 * np.sqrt(fcv) * MPA
    return tau, working.let("τmin", least, "MPa", "0.075 / {γc}·{ξ}^1.5·√{fcv}")


def stepped_spacing(use: Values, size: Values) -> Floats:
    """44.2.3.4.1 and 45.2.3: stirrups close up as the struts' strength is used."""
    spacings = [np.minimum(share * size, cap) for share, cap in ((0.75, 0.6), (0.6, 0.45), (0.3, 0.3))]
    return np.where(use <= 1 / 5, spacings[0], np.where(use <= 2 / 3, spacings[1], spacings[2]))


class EheShear(Shear):
    spacing_clause = "EHE-08 44.2.3.4.1"

    def critical_distance(self, depth: Values) -> Floats:
        return np.asarray(depth, dtype=float)

    def without_stirrups(self, material: Material, rib: Rib, n: Values = 0.0) -> Worked:
        working = Working("EHE-08 44.2.3.2.1.2")
        tau, least, axial = _stresses(working, material, rib, n, 0.18)
        capacity = np.maximum(np.maximum(tau, least) + 0.15 * axial, 0.0) * rib.width * rib.depth
        return working.result("Vu2", capacity, "kN", "(max({τ}; {τmin}) + 0.15·{σ'cd})·{b0}·{d} / 10³")

    def crushing(self, material: Material, rib: Rib, n: Values = 0.0) -> Worked:
        working = Working("EHE-08 44.2.3.1")
        working.given("b0", rib.width, "mm")
        working.given("d", rib.depth, "mm")
        strength = working.given("f1cd", f1cd(material), "MPa")
        on_concrete = n - (rib.tension + rib.compression) * fyd_at_2_per_mil(material)
        use = np.maximum(on_concrete, 0.0) / (rib.area * fcd(material))
        k = working.given("K", np.interp(use, (0, 0.25, 0.5, 1), (1, 1.25, 1.25, 0)))
        return working.result("Vu1", k * strength * rib.width * rib.depth / 2, "kN", "{K}·{f1cd}·{b0}·{d} / 2 / 10³")

    def required(self, material: Material, rib: Rib, v: Values, n: Values = 0.0) -> Worked:
        working = Working("EHE-08 44.2.3.2.2")
        concrete, least = _concrete_share(working, material, rib, n)
        working.given("Vrd", v, "kN")
        steel = np.maximum(v - concrete, 0.0) * np.greater(v, least)
        working.let("Vsu", steel, "kN", "max({Vrd} − {Vcu}; 0)·[{Vrd} > {Vu2,min}]")
        stress = working.given("fyα,d", fyd_at_2_per_mil(material), "MPa")
        return working.result("Aα", steel / (LEVER_ARM * rib.depth * stress), "cm²/m", "{Vsu}·10⁴ / (0.9·{d}·{fyα,d})")

    def with_stirrups(self, material: Material, rib: Rib, stirrups: Values, n: Values = 0.0) -> Worked:
        working = Working("EHE-08 44.2.3")
        crushing = working.take(self.crushing(material, rib, n))
        working.clause = "EHE-08 44.2.3.2.2"
        concrete, least = _concrete_share(working, material, rib, n)
        working.given("Aα", stirrups, "cm²/m")
        stress = working.given("fyα,d", fyd_at_2_per_mil(material), "MPa")
        steel = working.let("Vsu", LEVER_ARM * rib.depth * stirrups * stress, "kN", "0.9·{d}·{Aα}·{fyα,d} / 10⁴")
        web = working.let("Vu2", np.maximum(concrete + steel, least), "kN", "max({Vcu} + {Vsu}; {Vu2,min})")
        working.let("sd", self.shift(material, rib), "mm", "0.9·{d}", "EHE-08 44.2.3.4.2")
        working.clause = "EHE-08 44.2.3"
        return working.result("Vu", np.minimum(crushing, web), "kN", "min({Vu1}; {Vu2})")

    def shift(self, material: Material, rib: Rib, with_stirrups: bool = True) -> Floats:
        """44.2.3.4.2 at its greatest, z·cot θ."""
        return np.asarray((LEVER_ARM if with_stirrups else 1.0) * rib.depth)

    def least_stirrups(self, material: Material, rib: Rib) -> Worked:
        working = Working("EHE-08 44.2.3.4.1")
        working.given("b0", rib.width, "mm")
        strength = working.given("fct,m", fctm(material.fck), "MPa")
        stress = working.given("fyα,d", fyd_at_2_per_mil(material), "MPa")
        return working.result(
            "Aα,min", strength * rib.width / (7.5 * stress), "cm²/m", "{fct,m}·{b0} / (7.5·{fyα,d})·10"
        )

    def greatest_spacing(self, material: Material, rib: Rib, v: Values) -> Floats:
        return stepped_spacing(v / (f1cd(material) * rib.width * rib.depth / 2), rib.depth)

    def greatest_leg_spacing(self, rib: Rib) -> Floats:
        return np.asarray(np.minimum(rib.depth, 0.5))


def _stresses(
    working: Working, material: Material, rib: Rib, n: Values, factor: float
) -> tuple[Floats, Floats, Floats]:
    working.given("b0", rib.width, "mm")
    tau, least = concrete_stresses(working, material, rib.depth, rib.tension / (rib.width * rib.depth), factor)
    return tau, least, working.given("σ'cd", np.minimum(n / rib.area, min(0.3 * fcd(material), 12 * MPA)), "MPa")


def _concrete_share(working: Working, material: Material, rib: Rib, n: Values) -> tuple[Floats, Floats]:
    """Vcu, and the least value of Vu2, which is the whole web's and not added to the stirrups'."""
    tau, least, axial = _stresses(working, material, rib, n, 0.15)
    cracks = np.sqrt(np.clip(1 + n / (rib.area * fctm(material.fck)), 0.25, 4.0))  # cot θe
    beta = working.given("β", np.where(cracks >= 1, 1 / np.maximum(2 * cracks - 1, 1), 1 / np.maximum(2 - cracks, 1)))
    web = rib.width * rib.depth
    share, floor = np.maximum(tau + 0.15 * axial, 0.0) * beta * web, np.maximum(least + 0.15 * axial, 0.0) * web
    working.let("Vcu", share, "kN", "({τ} + 0.15·{σ'cd})·{β}·{b0}·{d} / 10³")
    return share, working.let("Vu2,min", floor, "kN", "({τmin} + 0.15·{σ'cd})·{b0}·{d} / 10³")
