"""Shear by the zones of τ0 (17.5.3 to 17.5.5), and torsion (17.5.6), under service loads."""

from __future__ import annotations

import numpy as np

from hormibim.codes.cirsoc_201_1982.bending import LEAST_LEVER_ARM, laws_of
from hormibim.codes.cirsoc_201_1982.materials import TITLE, given, given_stirrup_stress, tabled, working_of
from hormibim.codes.protocol.shear import Shear, Torsion
from hormibim.codes.working import Worked, Working
from hormibim.model.geometry import Bools, Floats
from hormibim.model.materials import Material
from hormibim.model.units import CM
from hormibim.sections import Rib, Values, bending_capacity

USUAL_LEVER_ARM = 0.85  # of the effective depth, where the tension steel is not known
# Near a support few bars are left, but the truss keeps the lever arm of the span.
GREATEST_TRUSS_ARM = 0.9
LEAST_HEIGHT_FOR_ZONE_3 = 45 * CM
LEAST_SHARE = 0.4  # of τ0, that stirrups always carry


class Shear1982(Shear):
    spacing_clause = f"{TITLE} 18.8.2.1"

    def critical_distance(self, depth: Values) -> Floats:
        return np.asarray(depth / 2)

    def without_stirrups(self, material: Material, rib: Rib, n: Values = 0.0) -> Worked:
        working = working_of("17.5.5.1")
        web = _given_web(working, material, rib, 1.0)
        size = np.clip(0.2 / working.given("d0", rib.height, "m") + 0.33, 0.5, 1.0)
        working.let("k1", size, "", "min(max(0.2 / {d0} + 0.33; 0.5); 1)")
        limit = given(working, "τ011", material) * np.where(_is_pulled(material, rib, n), 0.0, 1.0)
        return working.result("Qadm", size * limit * web, "kN", "{k1}·{τ011}·{b0}·{z} / 10")

    def crushing(self, material: Material, rib: Rib, n: Values = 0.0) -> Worked:
        working = working_of("17.5.3")
        web, limit = _given_web(working, material, rib), _given_limit(working, material, rib)
        return working.result("Qmax", limit * web + np.zeros(np.shape(n)), "kN", "{τ0,max}·{b0}·{z} / 10")

    def required(self, material: Material, rib: Rib, v: Values, n: Values = 0.0) -> Worked:
        working = working_of("17.5.5")
        web = _given_web(working, material, rib)
        tau0 = working.let("τ0", working.given("Q", v, "kN") / web, "MPa", "10·{Q} / ({b0}·{z})")
        first, second = given(working, "τ012", material), given(working, "τ02", material)
        working.given("zona", 1.0 + (tau0 > first) + (tau0 > second))
        share = np.where(tau0 <= first, LEAST_SHARE, np.clip(tau0 / second, LEAST_SHARE, 1.0))
        share = working.let("η", np.where(_is_pulled(material, rib, n), 1.0, share), "", "0.4 ≤ τ0 / τ02 ≤ 1")
        tau = working.let("τ", share * tau0, "MPa", "{η}·{τ0}")
        area = tau * rib.width / given_stirrup_stress(working, material)
        return working.result("as,est", area, "cm²/m", "100·{τ}·{b0} / {σs,adm}")

    def with_stirrups(self, material: Material, rib: Rib, stirrups: Values, n: Values = 0.0) -> Worked:
        working = working_of("17.5.5")
        web, limit = _given_web(working, material, rib), _given_limit(working, material, rib)
        tau = working.given("as,est", stirrups, "cm²/m") * given_stirrup_stress(working, material) / rib.width
        working.let("τ", tau, "MPa", "{as,est}·{σs,adm} / (100·{b0})")
        first, second = given(working, "τ012", material), given(working, "τ02", material)
        reduced = np.minimum(tau / LEAST_SHARE, np.maximum(np.sqrt(tau * second), first))
        tau0 = np.minimum(np.where(_is_pulled(material, rib, n), tau, np.maximum(tau, reduced)), limit)
        working.let("τ0,adm", tau0, "MPa", "min({τ} / 0.4; max({τ012}; √({τ}·{τ02}); {τ}); {τ0,max})")
        return working.result("Qadm", tau0 * web, "kN", "{τ0,adm}·{b0}·{z} / 10")

    def shift(self, material: Material, rib: Rib, with_stirrups: bool = True) -> Floats:
        """18.7.2: the effective depth, for upright stirrups under reduced shear and for slabs."""
        return np.asarray(rib.depth, dtype=float)

    def least_stirrups(self, material: Material, rib: Rib) -> Worked:
        """The least is a share of τ0, which `required` holds."""
        return working_of("18.8.2.2").result("as,min", np.zeros(np.shape(rib.area)), "cm²/m", "")

    def greatest_spacing(self, material: Material, rib: Rib, v: Values) -> Floats:
        """Table 31."""
        tau0 = v / _given_web(working_of("18.8.2.1"), material, rib)
        zones = [tau0 <= tabled("τ012", material.fck), tau0 <= tabled("τ02", material.fck)]
        first, second, third = (np.minimum(k * rib.height, s * CM) for k, s in ((0.8, 30), (0.6, 25), (0.3, 20)))
        return np.select(zones, [first, second], third)

    def greatest_leg_spacing(self, rib: Rib) -> Floats:
        return np.asarray(np.clip(rib.height, 40 * CM, 80 * CM))


class Torsion1982(Torsion):
    def negligible(self, material: Material, rib: Rib) -> Floats:
        return 0.25 * tabled("τ02", material.fck) * _torsion_modulus(rib)

    def required(self, material: Material, rib: Rib, t: Values, v: Values = 0.0) -> tuple[Worked, Worked]:
        working = working_of("17.5.6")
        core, perimeter = _given_core(working, rib)
        leg = working.given("MT", t, "kN·m") / (2 * core * given_stirrup_stress(working, material))
        stirrups = working.result("as,est", leg, "cm²/m", "10⁵·{MT} / (2·{Ak}·{σs,adm})")
        return stirrups, working.result("Asl", leg * perimeter, "cm²", "{as,est}·{uk} / 100")

    def capacity(self, material: Material, rib: Rib, stirrups: Values, longitudinal: Values, v: Values = 0.0) -> Worked:
        working = working_of("17.5.6")
        core, perimeter = _given_core(working, rib)
        along = working.given("Asl", longitudinal, "cm²") / perimeter
        leg = np.minimum(working.given("as,est", stirrups, "cm²/m"), along)
        torque = 2 * core * given_stirrup_stress(working, material) * leg
        return working.result("MT,adm", torque, "kN·m", "2·{Ak}·{σs,adm}·min({as,est}; 100·{Asl} / {uk}) / 10⁵")

    def crushing(self, material: Material, rib: Rib, t: Values, v: Values) -> Worked:
        working = working_of("17.5.7")
        web = _given_web(working, material, rib)
        shear = working.let("τ0", working.given("Q", v, "kN") / web, "MPa", "10·{Q} / ({b0}·{z})")
        twist = working.given("MT", t, "kN·m") / working.given("WT", _torsion_modulus(rib), "cm³")
        working.let("τT", twist, "MPa", "10³·{MT} / {WT}")
        limit = given(working, "τ02", material)
        use = np.maximum(twist, np.where(twist > limit / 4, (shear + twist) / 1.3, 0.0)) / limit
        return working.result("η", use, "", "max({τT}; ({τ0} + {τT}) / 1.3) / {τ02}")

    def greatest_spacing(self, material: Material, rib: Rib, t: Values) -> Floats:
        _, perimeter = _given_core(working_of("18.8.6"), rib)
        return np.asarray(np.minimum(perimeter / 8, 20 * CM) + np.zeros(np.shape(t)))


def _given_web(working: Working, material: Material, rib: Rib, greatest_arm: float = GREATEST_TRUSS_ARM) -> Floats:
    """b0·z, with the lever arm of the rib's own steel at failure."""
    arm = bending_capacity(rib, laws_of(material)).lever_arm / rib.depth
    share = np.where(np.asarray(rib.tension) > 0, np.clip(arm, LEAST_LEVER_ARM, greatest_arm), USUAL_LEVER_ARM)
    return working.given("b0", rib.width, "cm") * working.given("z", share * rib.depth, "cm")


def _given_limit(working: Working, material: Material, rib: Rib) -> Floats:
    deep = np.asarray(rib.height) >= LEAST_HEIGHT_FOR_ZONE_3 * (1 - 1e-6)
    return working.given("τ0,max", np.where(deep, tabled("τ03", material.fck), tabled("τ02", material.fck)), "MPa")


def _is_pulled(material: Material, rib: Rib, n: Values) -> Bools:
    """Under a mean tension past τ02 / 2 the whole section may be cracked, and the concrete is given no share."""
    return np.asarray(-n / rib.area > tabled("τ02", material.fck) / 2)


def _torsion_modulus(rib: Rib) -> Floats:
    """Saint-Venant's, of a rectangle."""
    short, long = np.minimum(rib.width, rib.height), np.maximum(rib.width, rib.height)
    return np.asarray(short**2 * long / (3 + 1.8 * short / long))


def _given_core(working: Working, rib: Rib) -> tuple[Floats, Floats]:
    """The area and perimeter of the rectangle between the corner bars."""
    width, height = (np.maximum(side - 2 * (rib.height - rib.depth), side / 3) for side in (rib.width, rib.height))
    return working.given("Ak", width * height, "cm²"), working.given("uk", 2 * (width + height), "cm")
