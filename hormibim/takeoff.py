"""An Outcome's steel and concrete, set by set and element by element: what the IFC and the reports both list."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from hormibim.detailing.bending import Bending, bending_of
from hormibim.model.bars import BarSet
from hormibim.model.building import Element, Storey
from hormibim.model.checks import Check, Verdict
from hormibim.model.materials import Material
from hormibim.model.solids import volume
from hormibim.outcome import Outcome
from hormibim.structure.meshes import is_closed
from hormibim.words import Language, say

# A floor's top may stand this far over its storey's level.
ABOVE_LEVEL = 0.5


@dataclass(frozen=True, eq=False)
class Row:
    """One set, as the schedule has it."""

    bars: BarSet
    bending: Bending
    grade: str  # B 500 S

    @property
    def mass(self) -> float:
        return self.bars.count * self.bending.mass


@dataclass(frozen=True, eq=False)
class Entry:
    """One element that results.json accounts for."""

    verdict: Verdict
    element: Element | None
    storey: Storey | None
    material: Material | None
    rows: tuple[Row, ...]
    volume: float  # of its own solid, overlaps with its neighbours included

    @property
    def guid(self) -> str:
        return self.verdict.guid

    @property
    def label(self) -> str:
        return self.verdict.name or self.guid

    @property
    def mass(self) -> float:
        return sum(row.mass for row in self.rows)

    @cached_property
    def governing(self) -> Check | None:
        """Its worst check of strength or service. A rule of detailing is always near 1: it governs only if broken."""
        return max(self.verdict.checks, key=lambda check: (_tells_of_load(check), check.ratio), default=None)

    @property
    def needs_attention(self) -> bool:
        return self.verdict.status in ("fails", "skipped")

    def reason(self, language: Language) -> str:
        return " ".join(dict.fromkeys(say(reason, language) for reason in self.verdict.reasons))


@dataclass(frozen=True, eq=False)
class Takeoff:
    outcome: Outcome
    entries: tuple[Entry, ...]

    @classmethod
    def of(cls, outcome: Outcome) -> Takeoff:
        materials = _materials(outcome)
        grades = {material: outcome.code.materials.steel_name(material) for material in set(materials.values())}
        rows = defaultdict(list)
        for bars in (bars for bars in outcome.sets if bars.count):
            grade = grades[materials[bars.host]] if bars.host in materials else ""
            rows[bars.host].append(Row(bars, bending_of(bars.shape), grade))
        elements = {element.guid: element for element in outcome.building.elements}
        entries = []
        for verdict in outcome.verdicts:
            element = elements.get(verdict.guid)
            storey = _storey(element, outcome.building.storeys) if element else None
            own, size = tuple(rows.pop(verdict.guid, ())), _volume(element, outcome) if element else 0.0
            entries.append(Entry(verdict, element, storey, materials.get(verdict.guid), own, size))
        if rows:
            raise ValueError(f"bars are hosted by {next(iter(rows))}, which has no verdict")
        return cls(outcome, tuple(entries))

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        return tuple(row for entry in self.entries for row in entry.rows)

    @cached_property
    def by_mark(self) -> Mapping[str, list[Row]]:
        """In the order of the marks."""
        marks = defaultdict(list)
        for row in sorted(self.rows, key=lambda row: int(row.bars.mark)):
            marks[row.bars.mark].append(row)
        return dict(marks)

    @property
    def marks(self) -> dict[str, str]:
        """A Bending's key -> its mark: what the next revision starts from."""
        return {rows[0].bending.key: mark for mark, rows in self.by_mark.items()}

    @property
    def mass(self) -> float:
        return sum(row.mass for row in self.rows)

    def count(self, status: str) -> int:
        return sum(entry.verdict.status == status for entry in self.entries)

    @property
    def passes(self) -> bool:
        return not any(entry.needs_attention for entry in self.entries)


def _tells_of_load(check: Check) -> bool:
    return check.unit.startswith(("kN", "kPa", "MPa")) or check.name in ("deflection", "crack-width") or check.ratio > 1


def _materials(outcome: Outcome) -> dict[str, Material]:
    """The concrete of each element."""
    structure = outcome.structure
    found = {piece.element: plate.material for plate in structure.plates for piece in plate.pieces}
    found |= {segment.element: segment.material for member in structure.members for segment in member.segments}
    return {guid: material for guid, material in found.items() if material.substance == "concrete"}


def _volume(element: Element, outcome: Outcome) -> float:
    """A mesh that is open, or wound both ways, has no volume of its own: it has that of the solid it was taken for."""
    part = outcome.structure.recognised.get(element.guid)
    if part and len(element.triangles) and not is_closed(element.triangles):
        return part.volume
    return abs(volume(element.triangles))


def _storey(element: Element, storeys: tuple[Storey, ...]) -> Storey | None:
    """The one that the model puts it in; for a created element with none, the one that it stands in."""
    named = next((storey for storey in storeys if storey.guid == element.storey), None)
    if named or not (storeys and element.created and len(element.triangles)):
        return named
    foot = float(element.triangles[..., 2].min())
    return next((storey for storey in reversed(storeys) if storey.level <= foot + ABOVE_LEVEL), storeys[0])
