"""Least and greatest steel and spacings in beams, slabs, walls and footings. A plate is a rib 1 m wide."""

from __future__ import annotations

from typing import Protocol

from hormibim.codes.working import Worked
from hormibim.model.building import Kind
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.sections import Rib, Values


class Limits(Protocol):
    greatest_clause: str  # of `greatest_steel`
    secondary_share: float  # of a one-way slab's main steel, laid across it
    span_steel_at_end_support: float  # the share of a span's bottom steel that runs into an end support
    span_steel_at_inner_support: float
    end_fixity_share: float  # of the span's moment, resisted on top at a support taken as pinned

    def least_tension(self, material: Material, rib: Rib, kind: Kind, required: Values | None = None) -> Worked:
        """On a face that bending stretches. Some codes ask less where strength `required` little."""

    def least_distributed(self, material: Material, rib: Rib, kind: Kind) -> Worked:
        """Against shrinkage, each way, in a slab, stair or footing: both faces together."""

    def least_compression(self, material: Material, rib: Rib) -> Floats:
        """On the face of a beam that bending never stretches."""

    def least_wall(self, material: Material, thickness: Values, vertical: bool) -> Worked:
        """For each metre, both faces together."""

    def greatest_steel(self, material: Material, rib: Rib) -> Floats:
        """On one face."""

    def skin_steel(self, material: Material, rib: Rib) -> Floats:
        """On each side of a web, for each metre of height; 0 where only `greatest_spacing` calls for side bars."""

    def clear_spacing(self, diameter: float, aggregate: float, kind: Kind = "beam") -> float:
        """The least, between parallel bars."""

    def greatest_spacing(self, kind: Kind, height: float, diameter: float, main: bool = True) -> float:
        """Between the axes of bars on a face; in a beam, up its sides too. In a wall, the main bars are vertical."""
