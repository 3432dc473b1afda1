"""Spreads packed panels over their sheet. Each gets a cell, and the cells share out the paper that is left."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress, groupby

from hormibim.drafting.paper.figures import Box

MOST_GROWTH = 0.8  # of a cell's size: a few small panels stay together
MOST_DROP = 0.25  # of a panel's height, from the top of its cell
MOST_INDENT = 0.5  # of its width
ROUNDS = 3
TOUCHING = 1e-3  # mm


def spread(boxes: Sequence[Box], gutter: float, frame: Box, corners: Sequence[Box]) -> tuple[list[Box], list[complex]]:
    """Each box's cell, and where its top left goes. `corners` are taken, and reach the frame's right side."""
    cells = _widened([box.grown(gutter / 2) for box in boxes], frame, corners)
    cells = _widened([_turned(cell, 1j) for cell in cells], _turned(frame, 1j), [_turned(box, 1j) for box in corners])
    cells = [_turned(cell, -1j) for cell in cells]
    drops = [
        min((cell.height - box.height) / 2, gutter / 2 + MOST_DROP * box.height)
        for cell, box in zip(cells, boxes, strict=True)
    ]
    places = []
    for cell, box in zip(cells, boxes, strict=True):
        # The titles of a row stay in line.
        row = (drop for other, drop in zip(cells, drops, strict=True) if abs((other.high - cell.high).imag) < TOUCHING)
        places.append(
            cell.top_left + min((cell.width - box.width) / 2, gutter / 2 + MOST_INDENT * box.width) - 1j * min(row)
        )
    return cells, places


def dividers(cells: Sequence[Box], ruled: Sequence[bool], stops: Sequence[Box]) -> tuple[tuple[complex, complex], ...]:
    """The sides along which a ruled cell meets another cell, each carried on to the next side or to one of `stops`."""
    lines = []
    for turn in (1, 1j):
        turned, walls = [_turned(cell, turn) for cell in cells], [_turned(box, turn) for box in (*cells, *stops)]
        sides = {
            _carried_on(x, cell, walls)
            for cell in compress(turned, ruled)
            for x in (cell.low.real, cell.high.real)
            if any(other is not cell and _abreast(cell, other) and _has_side(other, x) for other in turned)
        }
        for x, spans in groupby(sorted(sides), lambda side: side[0]):
            joined: list[list[float]] = []
            for _, low, high in spans:
                if joined and low < joined[-1][1] + TOUCHING:
                    joined[-1][1] = max(joined[-1][1], high)
                else:
                    joined.append([low, high])
            lines += [(complex(x, low) / turn, complex(x, high) / turn) for low, high in joined]
    return tuple(lines)


def _has_side(box: Box, x: float) -> bool:
    return min(abs(box.low.real - x), abs(box.high.real - x)) < TOUCHING


def _carried_on(x: float, cell: Box, walls: Sequence[Box]) -> tuple[float, float, float]:
    crossed = [box for box in walls if box.low.real + TOUCHING < x < box.high.real - TOUCHING]
    levels = [y for box in crossed for y in (box.low.imag, box.high.imag)]
    low = max((y for y in levels if y < cell.low.imag + TOUCHING), default=cell.low.imag)
    return round(x, 2), low, min((y for y in levels if y > cell.high.imag - TOUCHING), default=cell.high.imag)


def _turned(box: Box, turn: complex) -> Box:
    return Box.around([box.low * turn, box.high * turn])


def _abreast(box: Box, other: Box) -> bool:
    return min(box.high.imag, other.high.imag) - max(box.low.imag, other.low.imag) > TOUCHING


def _widened(cells: list[Box], frame: Box, corners: Sequence[Box]) -> list[Box]:
    """Cells that stand abreast keep their order, and take equal shares of the room that they have together."""
    order = sorted(range(len(cells)), key=lambda index: cells[index].low.real)
    before = {i: [j for j in order[:rank] if _abreast(cells[i], cells[j])] for rank, i in enumerate(order)}
    after = {i: [j for j in order if i in before[j]] for i in reversed(order)}
    limits = [min([frame.high.real, *(box.low.real for box in corners if _abreast(box, cell))]) for cell in cells]
    ones = [1.0] * len(cells)
    left, right = _reaches(before, ones, [0.0] * len(cells)), _reaches(after, ones, [0.0] * len(cells))
    widths, edge = [cell.width for cell in cells], [frame.low.real] * len(cells)
    for _ in range(ROUNDS):
        starts, ends = _reaches(before, widths, edge), _reaches(after, widths, [-limit for limit in limits])
        for i, cell in enumerate(cells):
            share = max(-ends[i] - starts[i] - widths[i], 0) / (left[i] + 1 + right[i])
            widths[i] = min(widths[i] + share, (1 + MOST_GROWTH) * cell.width)
    starts, widened = _reaches(before, widths, edge), []
    for i, cell in enumerate(cells):
        end, stop = starts[i] + widths[i], min([limits[i], *(starts[j] for j in after[i])])
        widened.append(Box(complex(starts[i], cell.low.imag), complex(max(end, stop), cell.high.imag)))
    return widened


def _reaches(before: dict[int, list[int]], sizes: Sequence[float], least: Sequence[float]) -> list[float]:
    """Where each starts, when it stands against the farthest of those before it. They come in that order."""
    starts = list(least)
    for i, others in before.items():
        starts[i] = max([starts[i], *(starts[j] + sizes[j] for j in others)])
    return starts
