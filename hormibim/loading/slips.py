"""Loads that may be meant, and so are applied, but that more often are a slip of unit or sign."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

from hormibim.loading.given import Given
from hormibim.model.units import KN
from hormibim.settings import Settings
from hormibim.structure.forms import Recognised
from hormibim.structure.remarks import label
from hormibim.words import Message, message

# In kN/m², kN/m and kN. Loads typed in N/mm² or kN/mm fall under these ranges, and those in kp or N over them.
USUAL = {"kN/m²": (0.05, 50), "kN/m": (0.05, 500), "kN": (0, 20_000)}
UNITS = {"area": "kN/m²", "line": "kN/m"}
WEIGHTS = ("dead", "live", "snow")


def likely_slips(values: Mapping[Given, float], parts: Mapping[str, Recognised], settings: Settings) -> list[Message]:
    """One for each doubtful value, at the first element that has it."""
    found: dict[tuple[str, float, str], Message] = {}
    for name, case, value, unit in _typed(values, parts, settings):
        least, most = USUAL[unit]
        if value < 0 and case in WEIGHTS:
            key = "loading.upward"
        elif value and not least <= abs(value) < most:
            key = "loading.odd_size"
        else:
            continue
        found.setdefault((key, value, unit), message(key, name=name, value=abs(value), unit=unit))
    return list(found.values())


def _typed(
    values: Mapping[Given, float], parts: Mapping[str, Recognised], settings: Settings
) -> Iterator[tuple[str, str, float, str]]:
    """Where each load is, its case, its size (negative if it lifts) and its unit."""
    for key, value in values.items():
        yield label(parts[key.guid].element), key.case, value / KN, UNITS[key.spread]
    for entry in settings.loads:
        if entry.point_kn:
            size = math.hypot(*entry.point_kn)
            yield entry.select, entry.case, -size if entry.point_kn[2] > 0 else size, "kN"
