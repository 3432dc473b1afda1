"""report.html: one file that works offline, and prints as the calculation report."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from markupsafe import Markup

from hormibim.model.checks import Status, Step
from hormibim.model.materials import Material
from hormibim.model.palette import RATIO_COLOURS, STATUS_COLOURS
from hormibim.model.units import KN, MM
from hormibim.reports import schedule
from hormibim.reports.changes import Changes
from hormibim.reports.cutting import Plan, waste_of
from hormibim.reports.language import Voice
from hormibim.reports.page.details import cells_of, details_of, sheets_by_element
from hormibim.reports.page.scene import scene_of
from hormibim.reports.results import ratio_of
from hormibim.reports.templates import asset, render
from hormibim.takeoff import Entry, Takeoff
from hormibim.words import Message

SCRIPTS = ("three/three.min.js", "scene.js", "viewer.js", "figures.js", "panel.js", "page.js")

ByHand = Sequence[tuple[Message, Sequence[Step]]]  # the headings of a hand calculation, with their lines


@dataclass(frozen=True)
class Annexes:
    """What the report tells of, besides the design itself."""

    plans: tuple[Plan, ...] = ()
    changes: Changes | None = None
    warnings: Sequence[Message] = ()
    sheets: Sequence[Mapping[str, Any]] = ()  # as drawings/index.json lists them
    by_hand: ByHand = ()


@dataclass(frozen=True, eq=False)
class Exhibits:
    """What the page's scripts show. It is most of the work, and need not wait for the sheets."""

    takeoff: Takeoff
    scene: str  # these three are JSON objects
    elements: list[str]
    common: str  # the details that are no one element's

    @classmethod
    def of(cls, takeoff: Takeoff) -> Exhibits:
        details = details_of(takeoff, Voice(takeoff.outcome))
        elements = list(map(_as_script, details.pop("elements")))
        return cls(takeoff, _as_script(scene_of(takeoff)), elements, _as_script(details))

    def details(self, sheets: Sequence[Mapping[str, Any]]) -> str:
        pairs = zip(self.elements, sheets_by_element(self.takeoff, sheets), strict=True)
        elements = ",".join(_with(element, "sheets", _as_script(own)) for element, own in pairs)
        return _with(self.common, "elements", f"[{elements}]")


def write_report(exhibits: Exhibits, annexes: Annexes, path: Path) -> None:
    takeoff = exhibits.takeoff
    outcome, voice = takeoff.outcome, Voice(takeoff.outcome)
    entries = list(enumerate(takeoff.entries))
    page = render(
        "report.html",
        voice=voice,
        outcome=outcome,
        takeoff=takeoff,
        statuses=get_args(Status),
        assumptions=list(dict.fromkeys(map(voice, outcome.assumptions))),
        warnings=[voice(warning) for warning in annexes.warnings],
        reasons={status: _by_reason(entries, status, voice) for status in get_args(Status)},
        designed=[(index, entry) for index, entry in entries if entry.governing],
        changes=annexes.changes,
        by_hand=[(voice(title), list(map(cells_of, steps))) for title, steps in annexes.by_hand],
        indices={entry.guid: index for index, entry in entries},
        schedule=schedule,
        waste=waste_of(annexes.plans),
        materials=_materials(takeoff),
        ratio_of=ratio_of,
        ratio_colours=RATIO_COLOURS,
        status_colours=STATUS_COLOURS,
        KN=KN,
        MM=MM,
        scene=Markup(exhibits.scene),
        details=Markup(exhibits.details(annexes.sheets)),
        scripts=[asset(name) for name in SCRIPTS],
        licence=asset("three/LICENSE.txt"),
    )
    path.write_bytes(page.encode(errors="replace"))


def _by_reason(entries: list[tuple[int, Entry]], status: Status, voice: Voice) -> dict[str, list[tuple[int, Entry]]]:
    """Elements with the same reason are told together, the worst first."""
    groups = defaultdict(list)
    chosen = [(index, entry) for index, entry in entries if entry.verdict.status == status]
    for index, entry in sorted(chosen, key=lambda item: -ratio_of(item[1].governing) if item[1].governing else 0):
        groups[entry.reason(voice.language)].append((index, entry))
    return groups


def _materials(takeoff: Takeoff) -> dict[Material, list[str]]:
    kinds: dict[Material, list[str]] = defaultdict(list)
    for entry in takeoff.entries:
        if entry.material and entry.rows and entry.verdict.kind not in kinds[entry.material]:
            kinds[entry.material].append(entry.verdict.kind)
    return kinds


def _with(json_object: str, key: str, json_value: str) -> str:
    return f'{json_object[:-1]},"{key}":{json_value}}}'


def _as_script(data: object) -> str:
    """With no `<`, nothing in it can end its script element."""
    text = json.dumps(data, ensure_ascii=False, check_circular=False, allow_nan=False, separators=(",", ":"))
    return text.replace("<", "\\u003c")
