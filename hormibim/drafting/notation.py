"""How the sheets word things: in the settings' language, and in the notation of the code's country."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from hormibim.codes.protocol.wording import Term, Wording
from hormibim.detailing.bending import bending_of
from hormibim.model.bars import BarSet
from hormibim.model.units import CM, MM
from hormibim.structure.parts import Segment
from hormibim.words import Language, say

TERMS: tuple[Term, ...] = ("column", "columns", "slab", "footing", "footings", "cap", "wall", "stirrups", "ties", "lap")


@dataclass(frozen=True)
class Notation:
    language: Language
    wording: Wording

    def __call__(self, key: str, /, **values: object) -> str:
        """Words of the sheets' catalogue, with the country's terms filled in."""
        said = say(f"sheets.{key}", self.language, **{**self._terms, **values})
        return said[:1].upper() + said[1:]

    @cached_property
    def _terms(self) -> dict[str, object]:
        return {term: say(self.wording.term(term), self.language) for term in TERMS}

    @cached_property
    def decimal(self) -> str:
        return say("sheets.decimal", self.language)

    def thickness(self, thickness: float) -> str:
        return say("sheets.thickness", self.language, cm=self.cm(thickness))

    def number(self, value: float, places: int = 0) -> str:
        return f"{value:z.{places}f}".replace(".", self.decimal)

    def cm(self, length: float) -> str:
        return self.number(length / CM, 1).removesuffix(f"{self.decimal}0")

    def level(self, z: float) -> str:
        return "±" + self.number(0, 2) if abs(z) < 0.005 else f"{z:+.2f}".replace(".", self.decimal)

    def size(self, segment: Segment) -> str:
        left, bottom, right, top = segment.bounds
        if segment.outline == "circle":
            return f"Ø{self.number(max(right - left, top - bottom) / CM)}"
        width = segment.web[2] - segment.web[0] if segment.outline in ("tee", "ell") else right - left
        return f"{self.cm(width)}×{self.cm(top - bottom)}"

    def mark(self, mark: str) -> str:
        return self.wording.mark(mark)

    def marks(self, stretches: Iterable[tuple[str, int]]) -> str:
        """P7(2), 3, 12: each with its count, where that is over one."""
        return self.mark(", ".join(mark + f"({count})" * (count > 1) for mark, count in stretches))

    @property
    def length_unit(self) -> str:
        return "m" if self.wording.lengths_in_metres else "cm"

    def length(self, bars: BarSet) -> str:
        """The cut length, to the millimetre, in the country's unit."""
        cut = bending_of(bars.shape).length * MM
        return self.number(cut, 3).removesuffix("0") if self.length_unit == "m" else self.cm(cut)

    def bars(self, bars: BarSet, count: int) -> str:
        """P3 4Ø16."""
        return f"{self.mark(bars.mark)} {self.wording.bars(count, bars.shape.diameter)}"

    def cut_bars(self, bars: BarSet, count: int) -> str:
        """P3 4Ø16 L=525."""
        return f"{self.bars(bars, count)} L={self.length(bars)}"

    def diameter(self, bars: BarSet) -> str:
        return f"Ø{bars.shape.diameter / MM:g}"

    def spread(self, diameter: float, spacing: float) -> str:
        """Ø12/20."""
        return self.wording.spaced(diameter, spacing).replace(".", self.decimal)

    def steel(self, bars: BarSet, spacing: float | None) -> str:
        """Ø12/20; or Ø12, with no spacing."""
        return self.spread(bars.shape.diameter, spacing) if spacing else self.diameter(bars)

    def cut_spread(self, bars: BarSet, number: int | str, spacing: float | None) -> str:
        """P7 12Ø12/20 L=300."""
        return f"{self.mark(bars.mark)} {number}{self.steel(bars, spacing)} L={self.length(bars)}"

    def stirrup(self, bars: BarSet, count: int = 1) -> str:
        """P5 eØ8/15, or P5 2eØ8/15 where two stand together."""
        return self._marked(bars, str(count) * (count > 1), self.steel(bars, bars.spacing))

    def stirrups(self, bars: BarSet, count: int, spacing: float | None) -> str:
        """P5 14eØ8/15."""
        return self._marked(bars, str(count), self.steel(bars, spacing if count > 1 else None))

    def _marked(self, bars: BarSet, count: str, steel: str) -> str:
        """A colon keeps a mark and a count that stands alone from reading as one number."""
        text = self.wording.stirrup_format.format(count=count, spaced=steel).strip()
        return f"{self.mark(bars.mark)}{':' * text.startswith(f'{count} ')} {text}"


def naturally(name: str) -> list[int | str]:
    """Sorts V2 before V10."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"([0-9]{1,18})", name))]
