"""What the report shows of an element when it is picked, already in words: checks, working, diagrams and bars."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import chain
from typing import Any

import numpy as np

from hormibim.model.checks import Check, Diagram, Step
from hormibim.model.geometry import Floats
from hormibim.model.units import MM, SHOWN_UNITS
from hormibim.reports.cells import printable
from hormibim.reports.language import Voice
from hormibim.reports.page.scene import origin_of, rounded
from hormibim.reports.results import ratio_of
from hormibim.takeoff import Entry, Takeoff
from hormibim.words import catalogue

SCRIPT_WORDS = "panel_"  # the keys of the catalogue that the page's scripts use


class _Texts(dict[str, int]):
    """Each text once: formulas and clauses repeat thousands of times."""

    def __missing__(self, text: str) -> int:
        return self.setdefault(text, len(self))


def details_of(takeoff: Takeoff, voice: Voice) -> dict[str, Any]:
    outcome, texts, origin = takeoff.outcome, _Texts(), origin_of(takeoff)
    body_of = {guid: body.name for body in outcome.structure.bodies.values() for guid in body.elements}
    diagrams = defaultdict(list)
    for diagram in outcome.diagrams:
        diagrams[diagram.body].append(_diagram(diagram, voice))
    checks = _Checks(texts, origin, voice)
    elements = [
        _element(entry, voice)
        | {
            "body": body_of.get(entry.guid),
            "governing": entry.governing and entry.verdict.checks.index(entry.governing),
            "checks": checks.of(entry.verdict.checks),
        }
        for entry in takeoff.entries
    ]
    words = catalogue(voice.language, "report")
    return {
        "elements": elements,
        "diagrams": list(diagrams.items()),
        "texts": list(texts),
        "words": {key.removeprefix(SCRIPT_WORDS): text for key, text in words.items() if key.startswith(SCRIPT_WORDS)},
    }


def sheets_by_element(takeoff: Takeoff, sheets: Sequence[Mapping[str, Any]]) -> list[list[list[str]]]:
    """The number and the file of each sheet on which it is drawn."""
    sheets_of = defaultdict(list)
    for sheet in sheets:
        for guid in sheet["elements"]:
            sheets_of[guid].append([str(sheet["number"]), sheet["file"]])
    return [sheets_of[entry.guid] for entry in takeoff.entries]


def _element(entry: Entry, voice: Voice) -> dict[str, Any]:
    facts = [voice.named("kind", entry.verdict.kind).capitalize(), voice.storey(entry.storey)]
    if entry.material and entry.rows:
        aggregate = voice.outcome.settings.materials.aggregate_mm * MM
        facts += [voice.outcome.code.materials.concrete_name(entry.material, aggregate), f"{entry.mass:.1f} kg"]
    counts: Counter[tuple[str, str, float, int]] = Counter()
    for row in entry.rows:
        counts[row.bars.mark, row.bars.role, row.bending.diameter, row.bending.length] += row.bars.count
    return {
        "name": printable(entry.label),
        "storeyName": voice.storey(entry.storey),
        "facts": " · ".join([*facts, voice("created")] if entry.verdict.created else facts),
        "verdict": voice.named("status", entry.verdict.status),
        "reason": printable(entry.reason(voice.language)),
        "bars": [
            [mark, voice.named("role", role), f"{count}Ø{diameter:g}", length]
            for (mark, role, diameter, length), count in counts.items()
        ],
    }


class _Checks:
    """Most lines of working recur in many elements, and are put into words once."""

    def __init__(self, texts: _Texts, origin: Floats, voice: Voice) -> None:
        self._texts, self._origin = texts, origin
        self._title = cache(lambda name: texts[voice.named("check", name).capitalize()])
        self._cells = cache(lambda step: [texts[text] for text in cells_of(step)])

    def of(self, checks: Sequence[Check]) -> list[dict[str, Any]]:
        places = rounded(np.reshape([check.at for check in checks], (-1, 3)) - self._origin)
        return [
            {
                "name": check.name,
                "title": self._title(check.name),
                "clause": self._texts[check.clause],
                "combination": self._texts[check.combination],
                "demand": _shown(check.demand, check.unit),
                "capacity": _shown(check.capacity, check.unit),
                "ratio": ratio_of(check),
                "at": at,
                "working": list(chain.from_iterable(map(self._cells, check.working))),
            }
            for check, at in zip(checks, places, strict=True)
        ]


def cells_of(step: Step) -> tuple[str, str, str, str, str]:
    return step.symbol, step.formula, step.numbers, _shown(step.value, step.unit), step.clause


def _shown(value: float, unit: str) -> str:
    """Four figures, and never an exponent for a large one."""
    number = value / SHOWN_UNITS[unit]
    if not math.isfinite(number):
        return "—"
    return f"{number:.0f} {unit}".strip() if abs(number) >= 1000 else f"{number + 0.0:.4g} {unit}".strip()


def _diagram(diagram: Diagram, voice: Voice) -> dict[str, Any]:
    unit = SHOWN_UNITS[diagram.unit]
    return {
        "title": f"{voice.named('diagram', diagram.name)} ({diagram.unit})",
        "downward": diagram.name == "moment",
        "stations": rounded(diagram.stations),
        "demand": rounded(diagram.demand / unit, 1),
        "capacity": rounded(diagram.capacity / unit, 1),
    }
