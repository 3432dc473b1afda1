"""Shear and torsion. `rib.tension` is the steel anchored beyond the section; `v` and `t` are magnitudes.

`stirrups` is an area for each metre of member: of all legs in shear, of one leg in torsion. A slab is a rib 1 m wide.
"""

from __future__ import annotations

from typing import Protocol

from hormibim.codes.working import Worked
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.sections import Rib, Values


class Shear(Protocol):
    spacing_clause: str  # of the greatest spacing of stirrups, and of their legs

    def critical_distance(self, depth: Values) -> Floats:
        """From a direct support's face to the section whose shear the stirrups are designed for."""

    def without_stirrups(self, material: Material, rib: Rib, n: Values = 0.0) -> Worked:
        """The capacity of a slab, wall or footing."""

    def in_footing(self, material: Material, rib: Rib) -> Worked:
        """The same for a stiff footing on the soil, which some codes treat more kindly."""
        return self.without_stirrups(material, rib)

    def crushing(self, material: Material, rib: Rib, n: Values = 0.0) -> Worked:
        """The shear that no stirrups can raise, to be checked at the support's face."""

    def required(self, material: Material, rib: Rib, v: Values, n: Values = 0.0) -> Worked:
        """Stirrups for strength alone. Finite even past crushing."""

    def with_stirrups(self, material: Material, rib: Rib, stirrups: Values, n: Values = 0.0) -> Worked:
        """The capacity with these stirrups, never above crushing."""

    def shift(self, material: Material, rib: Rib, with_stirrups: bool = True) -> Floats:
        """How far the moment diagram is moved, the unfavourable way, to curtail bars."""

    def least_stirrups(self, material: Material, rib: Rib) -> Worked: ...

    def greatest_spacing(self, material: Material, rib: Rib, v: Values) -> Floats:
        """Between stirrups, along the member."""

    def greatest_leg_spacing(self, rib: Rib) -> Floats:
        """Between legs, across the member."""


class Torsion(Protocol):
    """Of the web's rectangle, whose corner bars lie `height − depth` from its faces."""

    def negligible(self, material: Material, rib: Rib) -> Floats:
        """The torque below which no steel is needed for it."""

    def required(self, material: Material, rib: Rib, t: Values, v: Values = 0.0) -> tuple[Worked, Worked]:
        """One leg's area for each metre, and the longitudinal area all round; both add to shear's and bending's.

        Where the struts' angle varies, the two hold only together, and for the same `v` in `capacity`.
        """

    def capacity(self, material: Material, rib: Rib, stirrups: Values, longitudinal: Values, v: Values = 0.0) -> Worked:
        """The torque resisted with the steel that shear and bending leave over."""

    def crushing(self, material: Material, rib: Rib, t: Values, v: Values) -> Worked:
        """The struts' use by torsion and shear together: at most 1 passes."""

    def greatest_spacing(self, material: Material, rib: Rib, t: Values) -> Floats: ...
