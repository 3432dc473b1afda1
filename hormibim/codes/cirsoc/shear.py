"""One-way shear: Vu ≤ φ·(Vc + Vs). Each edition has its own Vc."""

from __future__ import annotations

from abc import abstractmethod

import numpy as np

from hormibim.codes.cirsoc.edition import PHI_SHEAR, Chapter, Edition, given_root, given_stirrup_strength, root
from hormibim.codes.protocol.shear import Shear
from hormibim.codes.working import Worked, Working
from hormibim.model.geometry import Bools, Floats
from hormibim.model.materials import Material
from hormibim.model.units import MM, MPA
from hormibim.sections import Rib, Values

GREATEST_SPACING = 400 * MM


class CirsocShear(Chapter, Shear):
    def __init__(self, edition: Edition) -> None:
        super().__init__(edition)
        self.spacing_clause = edition.clause("stirrup-spacing")

    @abstractmethod
    def concrete_share(self, material: Material, rib: Rib, n: Values, has_least_stirrups: bool | Bools) -> Worked:
        """Vc."""

    def critical_distance(self, depth: Values) -> Floats:
        return np.asarray(depth, dtype=float)

    def without_stirrups(self, material: Material, rib: Rib, n: Values = 0.0) -> Worked:
        working = self.working("shear")
        vc = working.take(self.concrete_share(material, rib, n, False))
        return working.result("φVc", working.given("φ", PHI_SHEAR) * vc, "kN", "{φ}·{Vc}")

    def crushing(self, material: Material, rib: Rib, n: Values = 0.0) -> Worked:
        working = self.working("shear-limit")
        vc = working.take(self.concrete_share(material, rib, n, True))
        most = self._most_for_stirrups(working, material, rib)
        return working.result("φVn,max", working.given("φ", PHI_SHEAR) * (vc + most), "kN", "{φ}·({Vc} + {Vs,max})")

    def required(self, material: Material, rib: Rib, v: Values, n: Values = 0.0) -> Worked:
        """With the Vc of a web that has the least stirrups, which every beam gets."""
        working = self.working("stirrups")
        vc = working.take(self.concrete_share(material, rib, n, True))
        nominal = working.given("Vu", v, "kN") / working.given("φ", PHI_SHEAR)
        vs = working.let("Vs", np.maximum(nominal - vc, 0.0), "kN", "{Vu} / {φ} − {Vc}")
        fyt = given_stirrup_strength(working, material)
        return working.result("Av/s", vs / (fyt * rib.depth), "cm²/m", "10³·{Vs} / ({fyt}·{d})")

    def with_stirrups(self, material: Material, rib: Rib, stirrups: Values, n: Values = 0.0) -> Worked:
        working = self.working("shear")
        has_least = np.asarray(stirrups >= self.least_stirrups(material, rib).value * (1 - 1e-9))
        vc = working.take(self.concrete_share(material, rib, n, has_least))
        most = self._most_for_stirrups(working, material, rib)
        steel = working.given("Av/s", stirrups, "cm²/m") * given_stirrup_strength(working, material) * rib.depth
        formula = "min({Av/s}·{fyt}·{d} / 10³; {Vs,max})"
        vs = working.let("Vs", np.minimum(steel, most), "kN", formula, self.edition.clause("stirrups"))
        return working.result("φVn", working.given("φ", PHI_SHEAR) * (vc + vs), "kN", "{φ}·({Vc} + {Vs})")

    def shift(self, material: Material, rib: Rib, with_stirrups: bool = True) -> Floats:
        """Bars run d past the point where bending no longer needs them."""
        return np.asarray(rib.depth, dtype=float)

    def least_stirrups(self, material: Material, rib: Rib) -> Worked:
        working, edition = self.working("least-stirrups"), self.edition
        stress = max(edition.sixteenth * given_root(working, material), edition.least_web_stress)
        area = stress * working.given("bw", rib.width, "cm") / given_stirrup_strength(working, material)
        formula = f"max({edition.sixteenth:.3g}·{{√f'c}}; {edition.least_web_stress / MPA:g})·100·{{bw}} / {{fyt}}"
        return working.result("Av,min/s", area, "cm²/m", formula)

    def greatest_spacing(self, material: Material, rib: Rib, v: Values) -> Floats:
        vs = v / PHI_SHEAR - self.concrete_share(material, rib, 0.0, True).value
        heavy = vs > self.edition.third * root(material) * rib.width * rib.depth
        return np.asarray(np.minimum(rib.depth / 2, GREATEST_SPACING) / np.where(heavy, 2, 1))

    def greatest_leg_spacing(self, rib: Rib) -> Floats:
        return np.asarray(np.minimum(rib.depth, GREATEST_SPACING))

    def _most_for_stirrups(self, working: Working, material: Material, rib: Rib) -> Floats:
        share = self.edition.two_thirds
        most = share * root(material) * rib.width * rib.depth
        formula = f"{share:.3g}·{{√f'c}}·{{bw}}·{{d}} / 10"
        return working.let("Vs,max", most, "kN", formula, self.edition.clause("shear-limit"))


def given_web(working: Working, material: Material, rib: Rib) -> Floats:
    """√f'c·bw·d."""
    return given_root(working, material) * working.given("bw", rib.width, "cm") * working.given("d", rib.depth, "cm")
