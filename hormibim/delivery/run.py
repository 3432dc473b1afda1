"""One run: read, design, write, and the time that each stage took."""

from __future__ import annotations

import json
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from hormibim import drafting
from hormibim.delivery.ledger import Ledger
from hormibim.delivery.staging import files_in, open_folder, publish, staged
from hormibim.ifc.own import marks_in
from hormibim.ifc.write import write_bars_alone, write_enriched
from hormibim.model.building import Building
from hormibim.model.errors import InputError
from hormibim.outcome import Outcome
from hormibim.parallel import aside
from hormibim.pipeline import design_building
from hormibim.reports.bcf import write_issues
from hormibim.reports.bvbs import write_bvbs
from hormibim.reports.changes import Changes, Snapshot, changes_between
from hormibim.reports.cutting import cutting_plans
from hormibim.reports.page import Annexes, ByHand, Exhibits, write_report
from hormibim.reports.results import closing_of, results_of, write_results
from hormibim.reports.schedule import write_schedule
from hormibim.reports.workbook import write_workbook
from hormibim.settings import Settings
from hormibim.takeoff import Takeoff
from hormibim.words import Message

Progress = Callable[[str], object]

FIXED_NAMES = ("results.json", "schedule.csv", "schedule.xlsx", "schedule.abs", "report.html", "drawings/index.json")


@dataclass(frozen=True, eq=False)
class Delivery:
    folder: Path
    files: tuple[Path, ...]
    results: dict[str, Any]  # as results.json has them
    outcome: Outcome
    passes: bool  # nothing fails, and nothing was skipped
    revised: bool | None  # whether anything differs from the folder's previous run; None if it had none
    kept: tuple[Path, ...]  # where outputs that somebody had edited now are


@dataclass
class Clock:
    progress: Progress | None
    seconds: dict[str, float] = field(default_factory=dict)
    _stage: str = ""
    _since: float = 0.0

    def start(self, stage: str) -> None:
        """Ends the stage before it."""
        self.stop()
        self._stage = stage
        if self.progress:
            self.progress(stage)

    def stop(self) -> None:
        now = time.perf_counter()
        if self._stage:
            self.seconds[self._stage] = self.seconds.get(self._stage, 0.0) + now - self._since
        self._stage, self._since = "", now


@dataclass(frozen=True, eq=False)
class _Order:
    """Where a design comes from and goes to."""

    source: Path | None
    folder: Path
    stem: str
    previous: Ledger | None
    draw: Callable[[Outcome, Path], tuple[Message, ...]] = drafting.write_drawings
    by_hand: ByHand = ()


def deliver_model(
    model: Path, read: Callable[[], Building], folder: Path, settings: Settings, progress: Progress | None = None
) -> Delivery:
    """`read` gives the model's building."""
    clock = Clock(progress)
    clock.start("read")
    drafting.check_settings(settings)
    building = read()
    previous = _opened(folder, model.stem)
    marks = previous.marks if previous else marks_in(model)
    outcome = design_building(building, settings, previous=marks, stage=clock.start)
    return _deliver(outcome, _Order(model, folder, model.stem, previous), clock)


def deliver_outcome(
    outcome: Outcome, folder: Path, stem: str, curves: Sequence[drafting.Interaction] = (), by_hand: ByHand = ()
) -> Delivery:
    """For one member that was typed: its IFC is a new one, and its report starts with the hand calculation."""
    draw = partial(drafting.write_member_sheet, curves=curves)
    return _deliver(outcome, _Order(None, folder, stem, _opened(folder, stem), draw, by_hand), Clock(None))


def _opened(folder: Path, stem: str) -> Ledger | None:
    with _disk_errors(folder):
        return open_folder(folder, (*FIXED_NAMES, f"{stem}.rebar.ifc"))


def _deliver(outcome: Outcome, order: _Order, clock: Clock) -> Delivery:
    clock.start("ifc")
    takeoff, folder, previous = Takeoff.of(outcome), order.folder, order.previous
    with _disk_errors(folder), staged(folder) as stage:
        with aside(partial(order.draw, outcome, stage / "drawings")) as drawn:
            snapshot = Snapshot.of(takeoff)
            fresh = changes_between(previous.snapshot, snapshot) if previous else None
            # A run that changes nothing writes the same files, so it still tells of the last revision.
            changes = fresh or (previous.changes if previous else None)
            results = results_of(takeoff, changes)
            warnings = _write(takeoff, changes, order, stage, clock, drawn)
        clock.stop()
        results |= closing_of(warnings, clock.seconds)
        write_results(results, stage / "results.json")
        files = files_in(stage)
        ledger = Ledger(
            written_by="HormiBIM",
            files=files | _the_source(order, files),
            marks=(previous.marks if previous and order.source else {}) | takeoff.marks,
            snapshot=snapshot,
            changes=changes,
        )
        kept = publish(stage, ledger)
    paths = tuple(folder / name for name in files)
    return Delivery(folder, paths, results, outcome, takeoff.passes, bool(fresh) if previous else None, tuple(kept))


def _write(
    takeoff: Takeoff,
    changes: Changes | None,
    order: _Order,
    stage: Path,
    clock: Clock,
    drawn: Callable[[], tuple[Message, ...]],
) -> tuple[Message, ...]:
    """`drawn` waits for the sheets, and gives their warnings."""
    enriched = f"{order.stem}.rebar.ifc"
    write_enriched(order.source, takeoff, stage / enriched)
    if takeoff.outcome.settings.outputs.bars_only_ifc:
        write_bars_alone(order.source, takeoff, stage / f"{order.stem}.bars.ifc")
    clock.start("schedule")
    plans = cutting_plans(takeoff)
    write_schedule(takeoff, stage / "schedule.csv")
    write_bvbs(takeoff, stage / "schedule.abs")
    write_workbook(takeoff, plans, stage / "schedule.xlsx")
    clock.start("report")
    exhibits = Exhibits.of(takeoff)
    if not takeoff.passes:
        write_issues(takeoff, enriched, stage / "issues.bcf")
    clock.start("drawings")
    warnings = drawn()
    clock.start("saving")
    sheets = json.loads((stage / "drawings" / "index.json").read_bytes())["sheets"]
    write_report(exhibits, Annexes(plans, changes, warnings, sheets, order.by_hand), stage / "report.html")
    return warnings


def _the_source(order: _Order, files: dict[str, str]) -> dict[str, str]:
    """An earlier output that is now the input stays as it is."""
    previous, source, folder = order.previous, order.source, order.folder
    if previous is None or source is None:
        return {}
    same = {name: was for name, was in previous.files.items() if (folder / name).resolve() == source.resolve()}
    if same.keys() & files.keys():
        raise InputError(f"{source} is one of the files that this run would replace. Give another folder.")
    return same


@contextmanager
def _disk_errors(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{folder}: the outputs cannot be written ({error.strerror or error}). Make room, or give another folder."
        ) from error
