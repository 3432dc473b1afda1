"""Slenderness, and the bars and ties of columns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

from hormibim.codes.working import Worked
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.sections import Axis, Section, Values


@dataclass(frozen=True, eq=False)
class Buckling:
    """A column or a strip of wall, bent about one axis. Forces may be arrays, one value a load point."""

    axis: Axis  # "y": the moments are My, and the section's depth lies along z
    length: float  # buckling length
    n: Values
    m1: Values  # first-order end moments, in either order, of one sign in single curvature.
    m2: Values  # With load between the ends, give the greatest moment as both.
    sway: bool = False
    sustained: Values = 0.6  # the share of n that is permanent
    sustained_moment: Values | None = None  # the permanent first-order moment; None: the same share as n
    creep: float | None = None  # φ; None: the code's usual value
    imperfect: bool = True  # with the least eccentricity or imperfection, which acts about one axis at a time


class Columns(Protocol):
    clause: str  # of the check under axial force and bending
    tie_clause: str
    simplified_slenderness: float  # λ up to which the code's own formula holds; beyond it, the general method
    greatest_slenderness: float
    least_side: float
    least_diameter: float
    greatest_bar_spacing: float
    widest_bare_side: float = 0.0  # a side no wider needs only its corner bars, whatever their spacing
    greatest_unheld_spacing: float  # a bar farther than this from a held one needs a cross-tie; so does every second

    def buckling_factor(self, psi_a: float, psi_b: float, sway: bool) -> Worked:
        """Buckling length ÷ length. ψ = Σ EI/L of columns ÷ Σ EI/L of beams at an end: 0 fixed, inf pinned or free."""

    def design_moment(self, material: Material, section: Section, column: Buckling) -> Worked:
        """The magnitude to check the section for, with second-order effects by the method that λ calls for.

        It depends on the section's bars. It is inf where the column buckles or λ is past the greatest.
        """

    def least_steel(self, material: Material, area: Values, n: Values) -> Worked:
        """All bars together, in a section of this gross area."""

    def greatest_steel(self, material: Material, area: Values, at_lap: bool = False) -> Floats: ...

    def bar_spacing(self, side: float) -> float:
        """The greatest, along a side of this length."""
        return side if side <= self.widest_bare_side + 1e-3 else self.greatest_bar_spacing

    def least_bars(self, circular: bool) -> int: ...

    def tie_diameter(self, bar: float) -> float:
        """The least, round bars of at most this diameter."""

    def tie_spacing(self, bar: float, tie: float, side: float, at_ends: bool = False) -> float:
        """The greatest, for the thinnest bar and the least side. `at_ends`: next to a joint, or along a lap."""
