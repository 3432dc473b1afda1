"""Spreads packed panels over their sheet. Each gets a cell, and the cells share out the paper that is left."""

from __future__ import annotations

from collections.abc import Sequence

from hormibim.drafting.paper.figures import Box

MOST_GROWTH = 0.8  # of a cell's size: a few small panels stay together
MOST_DROP = 0.25  # of a panel's height, from the top of its cell
MOST_INDENT = 0.5  # of its width
NEARLY_LEVEL = 20.0  # mm
ROUNDS = 3
TOUCHING = 1e-3  # mm


def spread(boxes: Sequence[Box], gutter: float, frame: Box, corners: Sequence[Box]) -> tuple[list[Box], list[complex]]:
    """Each box's cell, and where its top left goes. `corners` are taken, and reach the frame's right side."""
    cells = _widened([box.grown(gutter / 2) for box in boxes], frame, corners)
    cells = _widened([turned(cell, 1j) for cell in cells], turned(frame, 1j), [turned(box, 1j) for box in corners])
    cells = [turned(cell, -1j) for cell in cells]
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
    lowest = [cell.low.imag + gutter / 2 + box.height for cell, box in zip(cells, boxes, strict=True)]
    return cells, [_levelled(place, least, places) for place, least in zip(places, lowest, strict=True)]


def _levelled(place: complex, lowest: float, others: Sequence[complex]) -> complex:
    """Down to the title of a neighbour that is nearly level with it."""
    near = (other.imag for other in others if max(lowest, place.imag - NEARLY_LEVEL) < other.imag < place.imag)
    return complex(place.real, min(near, default=place.imag))


def turned(box: Box, turn: complex) -> Box:
    return Box.around([box.low * turn, box.high * turn])


def abreast(box: Box, other: Box) -> bool:
    return min(box.high.imag, other.high.imag) - max(box.low.imag, other.low.imag) > TOUCHING


def _widened(cells: list[Box], frame: Box, corners: Sequence[Box]) -> list[Box]:
    """Cells that stand abreast keep their order, and take equal shares of the room that they have together."""
    order = sorted(range(len(cells)), key=lambda index: cells[index].low.real)
    before = {i: [j for j in order[:rank] if abreast(cells[i], cells[j])] for rank, i in enumerate(order)}
    after = {i: [j for j in order if i in before[j]] for i in reversed(order)}
    limits = [min([frame.high.real, *(box.low.real for box in corners if abreast(box, cell))]) for cell in cells]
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
