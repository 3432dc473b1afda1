"""A raster of what is already on the paper, to price the places where a label could go."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.drafting.paper.figures import LEAD, Box, Points, Text, points
from hormibim.drafting.paper.lettering import ABOVE, BELOW
from hormibim.model.geometry import Floats, Ints

CELL = 0.4  # mm; a label keeps up to this much clear on every side
STEP = 0.7 * CELL  # samples this close miss no cell, at any angle
SIDE_ROOM = 0.3  # more at the ends of a text, so that two in a row do not read as one
GROWTH = 60.0  # mm added on every side when something falls outside

# What it costs to cover a cell. From BAR up it is forbidden.
FAINT, OUTLINE, SHADE, BAR, TEXT = 1, 4, 9, 100, 200

Cells = tuple[slice, slice] | tuple[Ints, Ints]


class Occupancy:
    def __init__(self, box: Box) -> None:
        self._box = box.grown(GROWTH / 2)
        self._grid = np.zeros((int(self._box.width / CELL) + 2, int(self._box.height / CELL) + 2), np.uint8)
        self._priced: dict[Text, Cells] = {}  # a text is priced before it is written

    def stroke(self, ends: Points, weight: int) -> None:
        """Marks straight lines, (n, 2)."""
        if len(ends):
            self._mark(self._cells_at(_samples(ends)), weight)

    def trace(self, through: Sequence[complex], weight: int) -> None:
        """Likewise, for one short polyline."""
        self._mark(self._cells_along(through), weight)

    def reserve(self, box: Box) -> None:
        cells = self._cells_in(box.low, box.high)
        self._grid[cells] = TEXT

    def shade(self, area: BaseGeometry) -> None:
        """Makes an area as dear as if it were all faint line, by marking one cell in nine."""
        if not area.is_empty:
            left, bottom, right, top = area.bounds
            x, y = np.meshgrid(np.arange(left, right, 3 * CELL), np.arange(bottom, top, 3 * CELL))
            if len(spots := (x + 1j * y)[shapely.contains_xy(area, x, y)]):
                self._mark(self._cells_at(spots), SHADE)

    def write(self, text: Text) -> Text:
        """Gives the text, with a mask if it lies on a line."""
        cells = self._priced.get(text) or self._cells_of(text)
        covered = self._grid[cells]
        # Its outermost cells are only its clearance.
        inner = (covered[1:-1, 1:-1] if covered.ndim == 2 else covered).tobytes()
        self._grid[cells] = TEXT
        return text._replace(masked=True) if FAINT in inner or OUTLINE in inner else text

    def cost(self, text: Text) -> float:
        """Roughly, the millimetres of faint line that the text would cover; infinite on a bar or another text."""
        cells = self._priced[text] = self._cells_of(text)
        covered = self._grid[cells].tobytes()  # so few bytes are searched faster than an array is
        if BAR in covered or TEXT in covered:
            return math.inf
        total = sum([weight * covered.count(weight) for weight in (FAINT, OUTLINE, SHADE) if weight in covered])
        return total * (CELL if isinstance(cells[0], slice) else STEP**2 / CELL)

    def crosses_text(self, start: complex, end: complex) -> bool:
        cells = self._cells_along((start, end))
        return TEXT in self._grid[cells].tobytes()

    def _mark(self, cells: Cells, weight: int) -> None:
        self._grid[cells] = np.maximum(self._grid[cells], weight)

    def _cells_of(self, text: Text) -> Cells:
        width, along = text.width, text.along
        low, high = complex(-SIDE_ROOM, -BELOW * text.height), complex(width + SIDE_ROOM, ABOVE * text.height)
        start = text.at - LEAD[text.align] * width * along
        if abs(along.real * along.imag) < 1e-4:
            return self._cells_in(start + low * along, start + high * along)
        x = np.linspace(low.real, high.real, int((high - low).real / STEP) + 2)
        y = np.linspace(low.imag, high.imag, int((high - low).imag / STEP) + 2)
        return self._cells_at((start + (x[:, None] + 1j * y) * along).ravel())

    def _cells_in(self, corner: complex, opposite: complex) -> Cells:
        first, last = (corner - self._box.low) / CELL, (opposite - self._box.low) / CELL
        left, right = (first.real, last.real) if first.real < last.real else (last.real, first.real)
        bottom, top = (first.imag, last.imag) if first.imag < last.imag else (last.imag, first.imag)
        columns, rows = self._grid.shape
        if left < 0 or bottom < 0 or right >= columns or top >= rows:
            self._grow(Box.around([corner, opposite]))
            return self._cells_in(corner, opposite)
        return slice(int(left), int(right) + 1), slice(int(bottom), int(top) + 1)

    def _cells_along(self, through: Sequence[complex]) -> Cells:
        self._cells_in(*Box.around(list(through)).grown(CELL))  # the raster grows to hold it
        corners, xs, ys = [(spot - self._box.low) / CELL for spot in through], [], []
        for start, end in pairwise(corners):
            shares = _shares(int(abs(end - start)) + 1)
            xs.append(start.real + (end - start).real * shares)
            ys.append(start.imag + (end - start).imag * shares)
        return np.concatenate(xs).astype(np.intp), np.concatenate(ys).astype(np.intp)

    def _cells_at(self, spots: Points) -> Cells:
        cells = (spots - self._box.low) / CELL
        x, y = cells.real.astype(np.intp), cells.imag.astype(np.intp)
        if min(x.min(), y.min()) < 1 or x.max() >= self._grid.shape[0] or y.max() >= self._grid.shape[1]:
            self._grow(Box.around(spots))
            return self._cells_at(spots)
        return x, y

    def _grow(self, box: Box) -> None:
        short, over = self._box.low - box.low, box.high - self._box.high
        pad = math.ceil((max(short.real, short.imag, over.real, over.imag) + GROWTH) / CELL)
        self._grid, self._box = np.pad(self._grid, pad), self._box.grown(pad * CELL)
        self._priced.clear()


@lru_cache(maxsize=512)
def _shares(steps: int) -> Floats:
    return np.arange(steps + 1) / steps


def _samples(ends: Points) -> Points:
    runs = ends[:, 1] - ends[:, 0]
    counts = (np.abs(runs) / CELL).astype(np.intp) + 2
    last = counts.cumsum()
    step = np.arange(last[-1]) - (last - counts).repeat(counts)
    return points(ends[:, 0].repeat(counts) + (runs / (counts - 1)).repeat(counts) * step)
