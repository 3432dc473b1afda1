"""Footings and the soil under them. Their shear, punching and least steel are in those chapters."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

from hormibim.codes.working import Worked, Working


@dataclass(frozen=True)
class Band:
    """A strip of a footing, from its centre line outward on both sides, and its share of one way's steel."""

    start: float
    end: float
    share: float  # of both sides together


class Footings(Protocol):
    clause: str  # of bending in a flexible footing
    rigid_clause: str  # of the ties of a rigid one
    soil_clause: str
    least_height: float
    least_diameter: float
    edge_allowance: float  # the peak pressure may reach this many times the allowable one
    overturning_safety: float  # on characteristic loads
    sliding_safety: float

    def side_steel(self, width: float, height: float) -> Worked:
        """In a cap on one row of piles: upright, and level, for each metre of its two side faces together."""
        return Working(self.rigid_clause).result("As,min", 0.0, "cm²/m", "")

    def is_rigid(self, overhang: float, height: float) -> bool:
        """Whether it is designed by struts and ties, given its greatest overhang. Never, in some codes."""

    def moment_section(self, side: float, masonry: bool = False) -> float:
        """How far inside the face of a column or wall of this side the moment is taken."""

    def bands(self, width: float, length: float, column: float, height: float) -> tuple[Band, ...]:
        """How the bars that run along `length` are spread over `width`; `column` is its side along `width`."""
