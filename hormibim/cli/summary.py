"""What the console says when a design ends."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hormibim.reports.cells import printable

if TYPE_CHECKING:
    from hormibim.batch import Result
    from hormibim.delivery import Delivery

MOST_LISTED = 8
URGENT = "CHECK "  # an assumption that starts so is shown here too
NOTHING_DESIGNED = "NOTHING WAS REINFORCED, and no member was checked."


def summary_of(delivery: Delivery, settings_file: Path | None) -> str:
    results, totals = delivery.results, delivery.results["summary"]
    sheets = sum(path.suffix == ".dxf" for path in delivery.files)
    lines = [
        f"{delivery.outcome.building.name}, under {delivery.outcome.code.title}"
        + (f", with {settings_file}" if settings_file else ", with no settings file"),
        "{ok} ok, {fails} failing, {skipped} skipped, {excluded} excluded".format(**totals),
        f"{totals['bars']:,} bars, {totals['steel_kg']:,.0f} kg, {sheets} sheets, "
        f"in {sum(results['seconds'].values()):.1f} s",
        *([] if totals["ok"] or totals["fails"] else [NOTHING_DESIGNED]),
        *_troubles(results["elements"]),
        *(each for each in results["assumptions"] if each.startswith(URGENT)),
        *_revision(delivery),
        *(f"Warning: {warning}" for warning in results["warnings"]),
        *(f"An output that somebody had edited is now {path}" for path in delivery.kept),
        f"{len(results['assumptions'])} assumptions were made. Read them in {delivery.folder / 'report.html'}",
    ]
    return "\n".join(" " * (len(line) - len(line.lstrip(" "))) + printable(line) for line in lines)


def batch_summary(results: Sequence[Result], folder: Path) -> str:
    lines = [
        f"{result.state:10} {result.model}: "
        + (result.message or f"{result.ok} ok, {result.fails} failing, {result.skipped} skipped")
        for result in results
    ]
    states = ", ".join(f"{count} {state}" for state, count in Counter(result.state for result in results).items())
    kept = sum(result.unchanged for result in results)
    lines.append(f"{len(results)} models: {states}. {kept} had not changed. See {folder / 'summary.html'}")
    return "\n".join(map(printable, lines))


def _troubles(elements: list[dict[str, Any]]) -> list[str]:
    troubled = [element for status in ("fails", "skipped") for element in elements if element["status"] == status]
    lines = [
        f"  {element['status']:8}{element['name'] or element['guid']}"
        f"{' (' + element['storey'] + ')' if element['storey'] else ''}: {element['reason']}"
        for element in troubled[:MOST_LISTED]
    ]
    return lines + ([f"  … and {len(troubled) - MOST_LISTED} more"] if len(troubled) > MOST_LISTED else [])


def _revision(delivery: Delivery) -> list[str]:
    if delivery.revised is None:
        return []
    if not delivery.revised:
        return ["Nothing changed since the previous run."]
    changes = delivery.results["changes"]
    counts = Counter(element["change"] for element in changes["elements"])
    return [
        f"Since the previous run: {', '.join(f'{count} {change}' for change, count in counts.items())}; "
        f"{len(changes['marks'])} marks differ; {changes['steel_kg_after'] - changes['steel_kg_before']:+,.0f} kg."
    ]
