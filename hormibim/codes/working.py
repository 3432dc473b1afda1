"""A rule's result over many places, with the lines of a hand calculation for whichever place governs."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from hormibim.model.checks import Step
from hormibim.model.geometry import Floats
from hormibim.model.units import SHOWN_UNITS
from hormibim.sections import Values

Place = int | tuple[int, ...]

_FIELD = re.compile(r"\{([^{}]+)\}")
SHOWN_FIGURES = 4
# In the unit shown, anything smaller is rounding.
SHOWN_AS_ZERO = 1e-7


class Line(NamedTuple):
    """A Step for every place. In `formula`, `{d}` stands for the earlier line of that symbol."""

    symbol: str
    value: Values
    unit: str
    formula: str = ""
    clause: str = ""


@dataclass(frozen=True, eq=False)
class Worked:
    value: Floats  # SI, with the shape that the rule's inputs broadcast to
    clause: str
    lines: tuple[Line, ...] = ()

    def __float__(self) -> float:
        return float(np.asarray(self.value).item())

    def steps(self, at: Place = 0) -> tuple[Step, ...]:
        """The working at one place: a flat index into `value`, or one index an axis."""
        shape = self._shape
        if not isinstance(at, tuple):
            at = tuple(map(int, np.unravel_index(at if math.prod(shape) > 1 else 0, shape)))
        shown: dict[str, float] = {}
        steps = []
        for symbol, values, unit, with_fields, clause in self.lines:
            value = _value_at(values, at, shape)
            formula, template, symbols = _parsed(with_fields)
            numbers = template.format(*[_figures(shown[each]) for each in symbols]) if symbols else ""
            steps.append(Step(symbol, value, unit, formula, numbers, clause))
            shown[symbol] = value / SHOWN_UNITS[unit]
        return tuple(steps)

    @cached_property
    def _shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(self.value.shape, *{getattr(line.value, "shape", ()) for line in self.lines})


@dataclass(frozen=True, eq=False)
class Verification:
    """For the rules that settle the demand too. The capacity's working shows both."""

    demand: Floats
    capacity: Worked

    @property
    def ratio(self) -> Floats:
        return np.asarray(self.demand / np.maximum(self.capacity.value, np.finfo(float).eps))


def worse(*verifications: Verification) -> Verification:
    """The one with the greatest ratio anywhere."""
    return max(verifications, key=lambda each: float(each.ratio.max()))


class Working:
    """Keeps a rule's lines as it computes them. Nothing is formatted until `Worked.steps` is asked.

    working = Working("EHE-08 44.2.3.2")
    d = working.given("d", rib.depth, "mm")
    return working.result("ξ", 1 + np.sqrt(200 * MM / d), "", "1 + √(200 / {d})")
    """

    def __init__(self, clause: str) -> None:
        self.clause = clause
        self._lines: list[Line] = []

    def given(self, symbol: str, value: Values, unit: str = "") -> Floats:
        self._add(Line(symbol, value, unit))
        return np.asarray(value, dtype=float)

    def let(self, symbol: str, value: Values, unit: str, formula: str, clause: str = "") -> Floats:
        self._lines.append(Line(symbol, value, unit, formula, clause or self.clause))
        return np.asarray(value, dtype=float)

    def take(self, other: Worked) -> Floats:
        """Another rule's value, with its lines, less those that are here already."""
        for line in other.lines:
            self._add(line)
        return other.value

    def result(self, symbol: str, value: Values, unit: str, formula: str, clause: str = "") -> Worked:
        return Worked(self.let(symbol, value, unit, formula, clause), self.clause, tuple(self._lines))

    def _add(self, line: Line) -> None:
        for earlier in reversed(self._lines):
            if earlier.symbol == line.symbol:
                is_same = earlier.value is line.value or np.array_equal(earlier.value, line.value)
                if is_same and earlier.unit == line.unit:
                    return
                break
        self._lines.append(line)


def _value_at(values: Values, at: tuple[int, ...], shape: tuple[int, ...]) -> float:
    """As if broadcast, which would cost ten times as much."""
    if not isinstance(values, np.ndarray) or values.ndim == 0:
        return float(values)
    if values.shape == shape:
        return float(values.item(at))
    places = zip(at[-values.ndim :], values.shape, strict=True)
    return float(values.item(tuple(index if size > 1 else 0 for index, size in places)))


@lru_cache(maxsize=1024)
def _parsed(formula: str) -> tuple[str, str, tuple[str, ...]]:
    """In symbols; with a blank for each number; and the symbols of those blanks."""
    return _FIELD.sub(r"\1", formula), _FIELD.sub("{}", formula), tuple(_FIELD.findall(formula))


@lru_cache(maxsize=4096)
def _figures(value: float) -> str:
    if not math.isfinite(value):
        return "∞"
    if abs(value) < SHOWN_AS_ZERO:
        return "0"
    text = f"{value:.{SHOWN_FIGURES}g}"
    if "e" in text:
        text = np.format_float_positional(value, precision=SHOWN_FIGURES, fractional=False, trim="-")
    return f"({text})" if value < 0 else text
