"""The Planilla: every mark with its shape, count, cut length and mass, and the totals by diameter."""

from __future__ import annotations

from collections.abc import Sequence

from hormibim.detailing.bending import Bending, bending_of
from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.figures import Align
from hormibim.drafting.paper.tables import Cell, column_widths, row_heights, table
from hormibim.drafting.paper.view import Panel, even_runs
from hormibim.drafting.space.likeness import grouped
from hormibim.drafting.views.captions import titled
from hormibim.drafting.views.sketches import sketch
from hormibim.model.bars import BarSet
from hormibim.model.units import MM

ALIGNS: tuple[Align, ...] = ("centre", "centre", "right", "centre", "centre", "right", "right")
HEADINGS = ("mark", "diameter", "count", "shape", "mandrel", "length", "mass")
HEAD_ROOM = 26.0  # mm, for the title and the headings
TALLEST = 290.0  # mm: two blocks to the height of an A1 sheet, so that they fill what other views leave


def schedule_panels(desk: Desk) -> list[Panel]:
    words = desk.words
    marks = sorted(grouped(desk.outcome.sets, lambda bars: bars.mark), key=lambda like: int(like[0].mark))
    head: list[Cell] = [words(f"schedule_{key}", unit=words.length_unit) for key in HEADINGS]
    lines = [_line(desk, like) for like in marks]
    widths = column_widths([head, *lines])
    tallest = desk.room.imag if min(desk.room.imag, sum(row_heights(lines))) < TALLEST else desk.room.imag / 2 - 6
    blocks = even_runs(row_heights(lines), tallest - HEAD_ROOM)
    panels = []
    for number, block in enumerate(blocks, 1):
        title = words("schedule") + f" ({number}/{len(blocks)})" * (len(blocks) > 1)
        panels += titled(desk, table([head, *lines[block]], ALIGNS, widths), title)
    return [*panels, *_totals(desk, marks)] if marks else []


def _count(sets: Sequence[BarSet]) -> int:
    return sum(bars.count for bars in sets)


def _line(desk: Desk, sets: Sequence[BarSet]) -> list[Cell]:
    words, bending, count = desk.words, bending_of(sets[0].shape), _count(sets)
    figures = [words.length(sets[0]), words.number(count * bending.mass, 1)]
    mark = [words.mark(sets[0].mark), f"{bending.diameter:g}", str(count)]
    return [*mark, sketch(desk, bending), _mandrels(bending), *figures]


def _mandrels(bending: Bending) -> str:
    return "\n".join(map(str, sorted({turn.mandrel for turn in bending.turns if not bending.is_curve(turn)}))) or "–"


def _totals(desk: Desk, marks: Sequence[Sequence[BarSet]]) -> list[Panel]:
    words = desk.words
    bent = [(bending_of(like[0].shape), _count(like)) for like in marks]
    diameters = sorted(grouped(bent, lambda pair: pair[0].diameter), key=lambda like: like[0][0].diameter)
    lines: list[list[Cell]] = [[words(f"schedule_{key}") for key in ("diameter", "count", "metres", "mass")]]
    for name, like in (*((f"{like[0][0].diameter:g}", like) for like in diameters), (words("total"), bent)):
        metres, mass = sum(b.length * MM * count for b, count in like), sum(b.mass * count for b, count in like)
        lines.append([name, str(sum(count for _, count in like)), words.number(metres, 1), words.number(mass, 1)])
    return titled(desk, table(lines, ("centre", "right", "right", "right"), (20, 22, 28, 28)), words("totals"))
