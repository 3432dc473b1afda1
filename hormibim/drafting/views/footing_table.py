"""The cuadro de zapatas."""

from __future__ import annotations

from collections.abc import Sequence

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.lettering import NORMAL, wrapped
from hormibim.drafting.paper.tables import Cell, column_widths, row_heights, table
from hormibim.drafting.paper.view import Panel, runs
from hormibim.drafting.space.footings import is_on_side, starters_in
from hormibim.drafting.space.likeness import grouped
from hormibim.drafting.space.outlines import corners_in_world
from hormibim.drafting.space.runs import runs_of
from hormibim.drafting.views.bar_runs import run_label
from hormibim.drafting.views.captions import names_of, titled
from hormibim.drafting.views.plans import footing_size
from hormibim.drafting.views.side_bars import side_label
from hormibim.drafting.views.slabs import is_upper
from hormibim.structure.parts import Plate

MOST_LINES = 6  # in a cell; the footing's own plan has every run
MOST_NAME_LINES = 20


def footing_table(desk: Desk, types: Sequence[Sequence[Plate]]) -> list[Panel]:
    steel = [_steel(desk, like[0]) for like in types]
    keys = [key for key in steel[0] if key != "sides" or any(each[key] for each in steel)]
    head: list[Cell] = [desk.words(f"footing_{key}") for key in ("names", "size", *keys)]
    lines: list[list[Cell]] = [
        [
            _cell(wrapped(names_of(like), NORMAL, 50), MOST_NAME_LINES),
            footing_size(desk, like[0]),
            *(_cell(each[key], MOST_LINES) for key in keys),
        ]
        for like, each in zip(types, steel, strict=True)
    ]
    widths, footings = column_widths([head, *lines]), [plate for like in types for plate in like]
    tables = (table([head, *lines[run]], widths=widths) for run in runs(row_heights(lines), desk.room.imag - 25, 0))
    return [panel for view in tables for panel in titled(desk, view, desk.words("footing_table"), (), footings)]


def _steel(desk: Desk, footing: Plate) -> dict[str, list[str]]:
    """The labels for each column of the table."""
    own = [bars for bars in desk.sets_of[footing.name] if bars.role != "starter"]
    found = runs_of([bars for bars in own if not is_on_side(bars, footing)], footing.frame)
    steel: dict[str, list[str]] = {"x": [], "y": [], "top": []}
    for run in found:
        key = "top" if is_upper(run.first, footing) else "x" if abs(run.along.real) > 0.7 else "y"
        steel[key].append(run_label(desk, run))
    sides = grouped((bars for bars in own if is_on_side(bars, footing)), lambda bars: bars.mark)
    starters = grouped(starters_in(footing, desk.sets_near(corners_in_world(footing))), lambda bars: bars.mark)
    return steel | {
        "sides": [side_label(desk, like[0], sum(bars.count for bars in like)) for like in sides],
        "starters": [desk.words.cut_bars(like[0], sum(bars.count for bars in like)) for like in starters],
    }


def _cell(lines: Sequence[str], most: int) -> str:
    return "\n".join([*lines[:most], *["…"] * (len(lines) > most)]) or "–"
