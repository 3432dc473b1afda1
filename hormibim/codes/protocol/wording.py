"""How a country's sheets name members and label bars."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from hormibim.model.units import CM, MM
from hormibim.words import Message, message

Term = Literal[
    "column", "columns", "slab", "footing", "footings", "cap", "wall", "stirrup", "stirrups", "ties", "lap", "cover"
]


@dataclass(frozen=True)
class Wording:
    country: str  # the prefix of its keys in words/*/terms.toml
    column_prefix: str  # P1, C1
    spaced_format: str
    stirrup_format: str
    mark_format: str
    lengths_in_metres: bool
    fck_symbol: str = "fck"
    fyk_symbol: str = "fyk"

    def term(self, term: Term) -> Message:
        """In lower case: pilar or columna."""
        return message(f"terms.{self.country}_{term}")

    def bars(self, count: int, diameter: float) -> str:
        return f"{count}Ø{diameter / MM:g}"

    def spaced(self, diameter: float, spacing: float) -> str:
        return self.spaced_format.format(diameter=diameter / MM, spacing=round(spacing / CM, 1))

    def stirrups(self, diameter: float, spacing: float, count: int | None = None) -> str:
        return self.stirrup_format.format(count=count or "", spaced=self.spaced(diameter, spacing)).strip()

    def mark(self, mark: str) -> str:
        return self.mark_format.format(mark=mark)

    def length(self, length: float) -> str:
        return "L=" + (f"{length:.2f}".replace(".", ",") if self.lengths_in_metres else f"{length / CM:.0f}")


SPAIN = Wording("spain", "P", "Ø{diameter:g}/{spacing:g}", "{count}e{spaced}", "P{mark}", False)
ARGENTINA = Wording(
    "argentina", "C", "Ø{diameter:g} c/{spacing:g}", "{count} estr. {spaced}", "Pos. {mark}", True, "f'c", "fy"
)
