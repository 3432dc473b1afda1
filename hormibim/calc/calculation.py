"""What `calc` finds for one member: the hand calculation, the bars, and their checks."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from hormibim.codes import Code
from hormibim.model.checks import Check, Status, Step
from hormibim.model.errors import InputError
from hormibim.model.units import MM, SHOWN_UNITS
from hormibim.words import Language, Message, message, say

if TYPE_CHECKING:
    from hormibim.drafting import Interaction
    from hormibim.model.bars import BarSet
    from hormibim.outcome import Outcome


@dataclass(frozen=True)
class Part:
    """One heading of the calculation. Scripts find it by `key`."""

    key: str
    title: Message
    steps: tuple[Step, ...]


def part(key: str, steps: Iterable[Step], **values: object) -> Part:
    """Titled by the key's first word, in the `calc` catalogue. A line that repeats an earlier one is left out."""
    return Part(key, message(f"calc.{key.split()[0]}", **values), tuple(dict.fromkeys(steps)))


@dataclass(frozen=True, eq=False)
class Calculation:
    name: str
    member: str
    code: Code
    parts: tuple[Part, ...]
    required: Mapping[str, float]  # by strength alone, in the units that the keys name
    checks: tuple[Check, ...]
    reasons: tuple[Message, ...] = ()  # why it does not pass, and the cure
    language: Language = "es"  # of its text; its JSON is in English
    designed: Outcome | None = None  # None: a section has no bars
    curves: tuple[Interaction, ...] = ()  # for its sheet

    @classmethod
    def of(cls, outcome: Outcome, member: str, parts: Iterable[Part], required: Mapping[str, float]) -> Calculation:
        verdicts = [verdict for verdict in outcome.verdicts if verdict.status != "excluded"]
        checks = tuple(check for verdict in verdicts for check in verdict.checks)
        reasons = tuple(reason for verdict in verdicts for reason in verdict.reasons)
        return cls(
            outcome.building.name,
            member,
            outcome.code,
            tuple(parts),
            required,
            checks,
            reasons,
            outcome.settings.language,
            outcome,
        )

    @property
    def passes(self) -> bool:
        return not self.reasons

    @property
    def status(self) -> Status:
        return "ok" if self.passes else "fails"

    @property
    def sets(self) -> tuple[BarSet, ...]:
        return self.designed.sets if self.designed else ()

    @property
    def assumptions(self) -> tuple[Message, ...]:
        return self.designed.assumptions if self.designed else ()

    def outcome(self) -> Outcome:
        if self.designed is None:
            raise InputError(
                f'a {self.member} has no bars to draw. Leave out --out, or use member = "beam" or "column".'
            )
        return self.designed

    def as_text(self) -> str:
        from hormibim.calc.text import as_text

        return as_text(self)

    def as_json(self) -> dict[str, Any]:
        return {
            "required": {key: _number(value) for key, value in self.required.items()},
            "name": self.name,
            "member": self.member,
            "code": self.code.name,
            "status": self.status,
            "reason": " ".join(say(reason, "en") for reason in self.reasons) or None,
            "assumptions": [say(assumption, "en") for assumption in self.assumptions],
            "working": [
                {"key": part.key, "title": say(part.title, "en"), "steps": [_step(step) for step in part.steps]}
                for part in self.parts
            ],
            "checks": [_check(check) for check in self.checks],
            "bars": [_bars(bars) for bars in self.sets],
            "steel_kg": _number(sum(bars.mass for bars in self.sets)),
        }


def _number(value: float, unit: str = "") -> float | None:
    """JSON has no infinity."""
    return float(f"{value / SHOWN_UNITS[unit]:.6g}") + 0.0 if math.isfinite(value) else None


def _step(step: Step) -> dict[str, Any]:
    return step._asdict() | {"value": _number(step.value, step.unit)}


def _check(check: Check) -> dict[str, Any]:
    return {
        "name": check.name,
        "clause": check.clause,
        "demand": _number(check.demand, check.unit),
        "capacity": _number(check.capacity, check.unit),
        "unit": check.unit,
        "ratio": _number(check.ratio),
        "combination": check.combination,
        "at_m": [round(float(value), 3) + 0.0 for value in check.at],
        "steps": [_step(step) for step in check.working],
    }


def _bars(bars: BarSet) -> dict[str, Any]:
    return {
        "mark": bars.mark,
        "role": bars.role,
        "count": bars.count,
        "diameter_mm": _number(bars.shape.diameter, "mm"),
        "spacing_mm": _number(bars.spacing, "mm") if bars.spacing else None,
        "length_mm": round(bars.shape.length / MM),
        "mass_kg": _number(bars.mass),
    }
