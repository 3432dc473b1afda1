"""The tables that relieve a plan: a run has only a key there, and its figures here."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.figures import Box, Text
from hormibim.drafting.paper.lettering import NORMAL, SMALL
from hormibim.drafting.paper.tables import column_widths, row_heights, table
from hormibim.drafting.paper.view import Panel, even_runs
from hormibim.drafting.space.grid import PARALLEL
from hormibim.drafting.space.runs import Run
from hormibim.drafting.views.bar_runs import run_label
from hormibim.drafting.views.captions import titled
from hormibim.model.geometry import Frame
from hormibim.model.units import CM

TALLEST = 0.3  # of the room, so that a block goes under the plan or beside it
MOST_MARKS = 3  # in the label of a run
ONE_LINE = 3.0  # m; runs are numbered across the plan in bands this deep


@dataclass(frozen=True, eq=False)
class RunTable:
    head: tuple[str, ...]
    lines: Mapping[Run, list[str]]  # each starts with its key
    labels: Mapping[Run, str]  # on the plan


def varying_runs(desk: Desk, every: Sequence[Run], faces: str) -> RunTable:
    """Those with too many marks for a label. Extra bars keep theirs, with their dimensions."""
    long = [
        run for run in every if len(run.stretches(run.members)) > MOST_MARKS and not run.first.role.endswith("extra")
    ]
    keys = {run: desk.words("varying_key", number=number) for number, run in enumerate(long, 1)}
    lines = {run: [key, run_label(desk, run, faces)] for run, key in keys.items()}
    head = desk.words("runs_key"), desk.words("runs_order")
    return RunTable(head, lines, {run: run_label(desk, run, faces, key) for run, key in keys.items()})


def extra_runs(desk: Desk, every: Sequence[Run], frame: Frame) -> RunTable:
    """The runs of extra bars that lie square to the grid, in the order of reading."""
    x, y = (desk.grid.flat(frame.to_world(axis)) - desk.grid.flat(frame.origin) for axis in ((1, 0, 0), (0, 1, 0)))
    found = []
    for run in every:
        along = run.along.real * x + run.along.imag * y
        if run.first.role.endswith("extra") and abs(along.real * along.imag) < PARALLEL:
            ends = (complex(at, bar.across) * run.along for bar in run.members for at in (bar.start, bar.end))
            box = Box.around([desk.grid.flat(frame.origin) + end.real * x + end.imag * y for end in ends])
            reaches = [_reach(desk, box, direction) for direction in (1, 1j)]
            if all(reaches):
                found.append((box.centre, run, [run_label(desk, run), "XY"[abs(along.imag) > 0.7], *reaches]))
    found.sort(key=lambda each: (-round(each[0].imag / ONE_LINE), each[0].real))
    lines = {run: [desk.words("run_key", number=n), *line] for n, (_, run, line) in enumerate(found, 1)}
    head = tuple(desk.words(f"runs_{key}") for key in ("key", "bars", "along", "x", "y"))
    return RunTable(head, lines, {run: line[0] for run, line in lines.items()})


def _reach(desk: Desk, box: Box, direction: complex) -> str:
    """(B) −120 … +130, or (A) +40 … (B) −25; nothing where no axis is square to it."""
    square = {line.name for line in desk.grid.square_to(direction)}
    axes = [axis for axis in desk.grid.across(box.centre, direction) if axis[1] in square]
    if not axes:
        return ""
    half, ends = ((box.high - box.low) / direction).real / 2, []
    for at in (-half, half):
        distance, name = min(axes, key=lambda axis: abs(axis[0] - at))
        offset = round((at - distance) / CM)
        ends.append((name, f"{'+' if offset >= 0 else '−'}{abs(offset)}"))
    (first, start), (last, end) = ends
    return f"({first}) {start}" + (f" … ({last}) {end}" if first != last else f" … {end}" * (start != end))


def table_panels(desk: Desk, runs: RunTable, plan: Panel, title: str) -> list[Panel]:
    """Of the lines whose keys the plan shows: it may be one part of a larger one."""
    figures = (figure for placed in plan.views for part in placed.view.parts() for figure in part.view.figures)
    shown = {figure.string.split(":")[0] for figure in figures if isinstance(figure, Text)} if runs.lines else ()
    head, lines = runs.head, [line for line in runs.lines.values() if line[0] in shown]
    widths = column_widths([head, *lines], SMALL)
    panels = []
    for block in even_runs(row_heights(lines, SMALL), TALLEST * desk.room.imag):
        view = table([head, *lines[block]], ("centre", "left", "centre", "centre", "centre"), widths, SMALL)
        keys = dict.fromkeys(lines[block][end][0] for end in (0, -1))
        panels += titled(desk, view, f"{title}, {'–'.join(keys)}", height=NORMAL)
    return panels
