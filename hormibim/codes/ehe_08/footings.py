"""Article 58: what EHE-08 asks of a pile cap, besides Spain's rules for footings."""

from __future__ import annotations

from hormibim.codes.spain.footings import SpanishFootings
from hormibim.codes.working import Worked, Working


class EheFootings(SpanishFootings):
    def side_steel(self, width: float, height: float) -> Worked:
        working = Working("EHE-08 58.4.1.2.1.2")
        counted = min(working.given("b", width, "cm"), working.given("h", height, "cm") / 2)
        return working.result("As,min", 0.004 * counted, "cm²/m", "0.004·min({b}; {h} / 2)·100")
