"""Ruled tables whose cells hold text or small drawings."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

from hormibim.drafting.paper.figures import LEAD, Align, Box, Figure, Lines, Text, points, rectangle
from hormibim.drafting.paper.lettering import LINE_PITCH, NORMAL, width_of
from hormibim.drafting.paper.view import Placed, View

Cell = str | View  # a string may have several lines
PADDING = 1.5


def cell_size(cell: Cell, height: float = NORMAL) -> complex:
    """Width and height, with padding."""
    if isinstance(cell, View):
        return cell.box.high - cell.box.low + 2 * PADDING * (1 + 1j)
    lines = cell.split("\n")
    width = max(width_of(string, height) for string in lines)
    return complex(width + 2 * PADDING, height * (1 + LINE_PITCH * (len(lines) - 1)) + 1.6 * PADDING)


def column_widths(cells: Sequence[Sequence[Cell]], height: float = NORMAL) -> list[float]:
    return [max(cell_size(cell, height).real for cell in column) for column in zip(*cells, strict=True)]


def row_heights(cells: Sequence[Sequence[Cell]], height: float = NORMAL) -> list[float]:
    return [max(cell_size(cell, height).imag for cell in row) for row in cells]


def table(
    cells: Sequence[Sequence[Cell]],
    aligns: Sequence[Align] = (),
    widths: Sequence[float] = (),
    height: float = NORMAL,
    headed: bool = True,
) -> View:
    """Its top left corner is at 0. It takes the scale of the drawings in it."""
    xs = [0.0, *accumulate(widths or column_widths(cells, height))]
    ys = [0.0, *(-y for y in accumulate(row_heights(cells, height)))]
    rules = [(1j * y, xs[-1] + 1j * y) for y in ys[1:-1]] + [(x, x + 1j * ys[-1]) for x in xs[1:-1]]
    figures: list[Figure] = [rectangle("seen", Box(1j * ys[-1], xs[-1]))]
    if headed and len(cells) > 1:
        figures.append(Lines("seen", points([rules.pop(0)])))
    if rules:
        figures.append(Lines("table", points(rules)))
    insets = []
    for index, (row, (top, bottom)) in enumerate(zip(cells, pairwise(ys), strict=True)):
        for column, (cell, (left, right)) in enumerate(zip(row, pairwise(xs), strict=True)):
            align = aligns[column] if aligns and (index or not headed) else "centre"
            box = Box(complex(left, bottom), complex(right, top))
            if isinstance(cell, View):
                insets.append(Placed(cell, box.centre - cell.box.centre))
            else:
                figures += _content(cell, box, align, height)
    scale = max((inset.view.scale for inset in insets), default=0)
    return View(scale, tuple(figures), (), Box(1j * ys[-1], complex(xs[-1])), tuple(insets))


def _content(cell: str, box: Box, align: Align, height: float) -> list[Figure]:
    lines, pitch = cell.split("\n"), LINE_PITCH * height
    x = box.low.real + PADDING + LEAD[align] * (box.width - 2 * PADDING)
    top = box.centre.imag - height / 2 + pitch * (len(lines) - 1) / 2
    return [Text(string, complex(x, top - pitch * row), height, align) for row, string in enumerate(lines) if string]


def lettered(lines: Sequence[str], height: float = NORMAL) -> View:
    return View(0, tuple(Text(string, -1j * LINE_PITCH * height * row, height) for row, string in enumerate(lines)))
