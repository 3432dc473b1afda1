"""results.json: strict JSON, in English, in the units that the contract names."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, get_args

from hormibim.model.checks import Check, Status
from hormibim.model.units import KN, SHOWN_UNITS
from hormibim.reports.changes import Changes
from hormibim.takeoff import Entry, Takeoff
from hormibim.words import Message, say

FORMAT = 1
HIGHEST_RATIO = 999.0  # stands for a demand on no capacity: JSON has no infinity
LARGEST_FIGURE = 1e12


def results_of(takeoff: Takeoff, changes: Changes | None = None) -> dict[str, Any]:
    """All that need not wait for the other outputs."""
    outcome = takeoff.outcome
    return {
        "format": FORMAT,
        "code": outcome.code.name,
        "summary": {status: takeoff.count(status) for status in get_args(Status)}
        | {"bars": sum(row.bars.count for row in takeoff.rows), "steel_kg": round(takeoff.mass, 1)},
        "assumptions": list(dict.fromkeys(say(assumption, "en") for assumption in outcome.assumptions)),
        "warnings": [],
        "load_cases": [
            {
                "name": balance.case.name,
                "kind": balance.case.kind,
                "applied_kn": _vector(balance.applied / KN),
                "reactions_kn": _vector(balance.reactions / KN),
            }
            for balance in outcome.forces.balances
        ],
        "elements": [_element(entry) for entry in takeoff.entries],
        "changes": changes and asdict(changes),
        "seconds": {},
    }


def closing_of(warnings: Sequence[Message], seconds: Mapping[str, float]) -> dict[str, Any]:
    """The rest."""
    return {
        "warnings": [say(warning, "en") for warning in warnings],
        "seconds": {stage: round(taken, 3) for stage, taken in seconds.items()},
    }


def write_results(results: Mapping[str, Any], path: Path) -> None:
    """One line an element, so that a text diff of two runs reads well."""

    def written(value: object) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)

    def spread(value: object) -> str:
        if isinstance(value, list) and value:
            return "[\n    " + ",\n    ".join(map(written, value)) + "\n  ]"
        return written(value)

    text = "{\n" + ",\n".join(f"  {written(key)}: {spread(value)}" for key, value in results.items()) + "\n}\n"
    path.write_bytes(text.encode(errors="replace"))


def ratio_of(check: Check) -> float:
    ratio = float(check.ratio)
    return round(ratio, 4) if ratio < HIGHEST_RATIO else HIGHEST_RATIO


def _element(entry: Entry) -> dict[str, Any]:
    verdict = entry.verdict
    return {
        "guid": verdict.guid,
        "name": verdict.name,
        "kind": verdict.kind,
        "storey": entry.storey and entry.storey.name,
        "status": verdict.status,
        "reason": entry.reason("en") or None,
        "created": verdict.created,
        "steel_kg": round(entry.mass, 2),
        "required_steel_kg": _figure(round(verdict.required_steel, 2)),
        "concrete_m3": round(entry.volume, 4) if entry.material else 0.0,
        "marks": sorted({row.bars.mark for row in entry.rows}, key=int),
        "checks": [_check(check) for check in verdict.checks],
    }


def _check(check: Check) -> dict[str, Any]:
    return {
        "name": check.name,
        "clause": check.clause,
        "demand": _figure(check.demand / SHOWN_UNITS[check.unit]),
        "capacity": _figure(check.capacity / SHOWN_UNITS[check.unit]),
        "unit": check.unit,
        "ratio": ratio_of(check),
        "combination": check.combination,
        "at_m": _vector(check.at.tolist()),
    }


def _figure(value: float) -> float | None:
    return None if math.isnan(value) else float(f"{max(-LARGEST_FIGURE, min(value, LARGEST_FIGURE)):.6g}")


def _vector(values: Iterable[float]) -> list[float | None]:
    return [round(float(value), 4) + 0.0 if math.isfinite(value) else None for value in values]
