"""Breaks a view that is too large for the paper into parts that meet at match lines."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np
import shapely

from hormibim.drafting.paper.canvas import Canvas, Spot
from hormibim.drafting.paper.figures import (
    ARC_CHORDS,
    Box,
    Circle,
    Dimension,
    Figure,
    Fill,
    Lines,
    Path,
    Points,
    Text,
    box_of,
    line,
    pairs_of,
    points,
    points_of,
)
from hormibim.drafting.paper.lettering import SMALL
from hormibim.drafting.paper.view import Axis, View, bubble_radius

OVERLAP = 8.0  # drawn past a match line, so that the support on it shows in both parts
OVERHANG = 26.0  # past a match line: the room for labels and dimensions that straddle it, and for bubbles
RIM = 4.0  # inside a match line, as far as a bubble or a note on another side of the part may reach
TRIALS = 60  # places tried for each match line


def broken(view: View, width: float, height: float, onward: Callable[[int], str]) -> list[View]:
    """The parts, by rows from the top left. `onward` words the note that sends the reader to a part, counted from 1."""
    box = view.box
    if box.width <= width and box.height <= height:
        return [view]
    view = replace(view, figures=view.flat, insets=())
    boxes = [box_of([figure]) for figure in view.figures]
    xs, ys = _cuts(view, boxes, 1, width), _cuts(view, boxes, 1j, height)[::-1]
    windows = {
        (column, row): Box(complex(left, bottom), complex(right, top))
        for row, (top, bottom) in enumerate(pairwise(ys))
        for column, (left, right) in enumerate(pairwise(xs))
    }
    shown = {place: _sorted_out(view.figures, boxes, window) for place, window in windows.items()}
    worth = (place for place, window in windows.items() if _worth_showing(chain(*shown[place]), window))
    numbers = {place: number for number, place in enumerate(worth, 1)}
    parts = []
    for column, row in numbers:
        canvas, window = Canvas(view.scale), windows[column, row]
        inner, outer = shown[column, row]
        canvas.add(*outer)
        neighbours = ((column, row + 1), (column + 1, row), (column, row - 1), (column - 1, row))
        for (start, end), place in zip(pairwise([*window.corners, window.low]), neighbours, strict=True):
            if place in numbers:
                _match_line(canvas, start, end, onward(numbers[place]), outer)
        for axis in view.axes:
            _rename(canvas, axis, window)
        rim = canvas.finish()
        whole = Box.around([*rim.box, *(corner for box in boxes if _is_inner(box, window) for corner in box)])
        parts.append(replace(rim, figures=(*inner, *rim.figures), known_box=whole))
    return parts


def _is_inner(box: Box, window: Box) -> bool:
    low, high = box.low - window.low, window.high - box.high
    return min(low.real, low.imag, high.real, high.imag) > RIM


def _sorted_out(figures: Sequence[Figure], boxes: Sequence[Box], window: Box) -> tuple[list[Figure], list[Figure]]:
    """Those well inside the window; and those at its edge, which alone can be in the way of a note or a bubble."""
    inner, outer = [], []
    for figure, box in zip(figures, boxes, strict=True):
        if _is_inner(box, window):
            inner.append(figure)
        else:
            outer.append((figure, box))
    return inner, list(_within(outer, window))


def _worth_showing(figures: Iterable[Figure], window: Box) -> bool:
    """Not a corner that only the grid reaches."""
    marks = (
        figure for figure in figures if figure.layer not in ("axes", "dimensions") and not isinstance(figure, Circle)
    )
    return any(box_of([f]).meets(window) and not (isinstance(f, Text) and f.width < 7) for f in marks)


def _cuts(view: View, boxes: list[Box], along: complex, room: float) -> list[float]:
    """Nearly even stretches, parted where the fewest labels and dimensions straddle the line."""
    low, high = (view.box.low / along).real, (view.box.high / along).real
    if high - low <= room:
        return [low, high]
    spans = [
        (b.low, b.high)
        for figure, b in zip(view.figures, boxes, strict=True)
        if isinstance(figure, Text) and figure.width > OVERLAP
    ]
    feet = [figure.feet for figure in view.figures if isinstance(figure, Dimension)]
    extents = np.sort((np.reshape([*spans, *feet], (-1, 2)) / along).real, axis=1)
    stops = (np.ravel(feet) / along).real
    cuts = [low]
    while high - cuts[-1] > room - OVERHANG:
        longest = room - OVERHANG * (1 if len(cuts) == 1 else 2)
        to_come = math.ceil((high - cuts[-1] - longest - OVERHANG) / (room - 2 * OVERHANG))
        even = (high - cuts[-1]) / (max(to_come, 1) + 1)
        shortest = max(high - cuts[-1] - max(to_come, 1) * (room - 2 * OVERHANG) - OVERHANG, 0.6 * min(even, longest))
        first, last = cuts[-1] + min(shortest, longest), cuts[-1] + longest
        trials = np.append(np.linspace(first, last, TRIALS), stops[(stops > first) & (stops < last)])
        straddling = ((extents[:, :1] < trials - 0.1) & (extents[:, 1:] > trials + 0.1)).sum(axis=0)
        lost = ((extents[:, :1] < trials - OVERHANG) & (extents[:, 1:] > trials + OVERHANG)).sum(axis=0)
        cuts.append(float(trials[np.argmin(straddling + 10 * lost + np.abs(trials - cuts[-1] - even) / room)]))
    return [*cuts, high]


def _within(boxed: Iterable[tuple[Figure, Box]], window: Box) -> Iterator[Figure]:
    drawn, widest = window.grown(OVERLAP), window.grown(OVERHANG)
    for figure, box in boxed:
        if isinstance(figure, Text | Dimension | Circle):
            if drawn.holds(box.centre) and widest.holds(box.low) and widest.holds(box.high):
                yield figure
            elif isinstance(figure, Text) and window.holds(box.centre):
                yield figure.moved(_nudge(box, widest))
        elif drawn.holds(box.low) and drawn.holds(box.high):
            yield figure
        elif box.meets(drawn):
            yield from clipped(figure, drawn)


def _nudge(box: Box, into: Box) -> complex:
    short, over = into.low - box.low, into.high - box.high
    return complex(max(short.real, 0) + min(over.real, 0), max(short.imag, 0) + min(over.imag, 0))


def clipped(figure: Path | Lines | Fill, box: Box) -> Iterator[Figure]:
    limits = (box.low.real, box.low.imag, box.high.real, box.high.imag)
    if isinstance(figure, Fill):
        area = shapely.Polygon(pairs_of(figure.rings[0]), [pairs_of(ring) for ring in figure.rings[1:]])
        for part in shapely.get_parts(shapely.clip_by_rect(area, *limits)):
            yield Fill(figure.layer, tuple(points_of(ring) for ring in shapely.get_rings(part)))
    elif isinstance(figure, Lines):
        parts = shapely.get_parts(shapely.clip_by_rect(shapely.linestrings(pairs_of(figure.ends)), *limits))
        if len(ends := points_of(parts)):
            yield Lines(figure.layer, ends.reshape(-1, 2))
    else:
        for part in shapely.get_parts(shapely.clip_by_rect(shapely.LineString(pairs_of(figure.outline)), *limits)):
            yield _with_arcs(points_of(part), figure)


def _with_arcs(chords: Points, whole: Path) -> Path:
    """A stretch of a path, with the arcs that it holds entire made true again."""
    if whole.bulges is None:
        return Path(whole.layer, chords)
    arcs: dict[tuple[complex, ...], float] = {
        ends: bulge
        for ends, bulge in zip(pairwise(whole.points.tolist()), whole.bulges.tolist(), strict=False)
        if bulge
    }
    kept, bulges, index = [], [], 0
    while index < len(chords):
        kept.append(chords[index])
        bulges.append(arcs.get(tuple(chords[index : index + ARC_CHORDS + 1 : ARC_CHORDS].tolist()), 0.0))
        index += ARC_CHORDS if bulges[-1] else 1
    return Path(whole.layer, np.array(kept), bulges=np.array(bulges))


def _match_line(canvas: Canvas, start: complex, end: complex, note: str, shown: list[Figure]) -> None:
    """`start` to `end` runs anticlockwise round the part. The line is left open where it meets lettering."""
    written = [f.text if isinstance(f, Dimension) else f for f in shown]
    boxes = [
        box_of([f]).grown(0.5) for f in written if isinstance(f, Text) or (isinstance(f, Circle) and f.layer == "text")
    ]
    gaps = [shapely.Polygon(pairs_of(box.corners)) for box in boxes if box.meets(Box.around([start, end]))]
    left = shapely.LineString(pairs_of(points([start, end]))).difference(shapely.union_all(gaps))
    canvas.add(*(Path("match", points_of(piece)) for piece in shapely.get_parts(left) if not piece.is_empty))
    upright = abs((end - start).imag) > abs((end - start).real)
    outward = -1j * (end - start) / abs(end - start)
    spots = [
        Spot(start + (end - start) * share + outward * reach, "centre", 1j if upright else 1)
        for reach in (OVERLAP + 4, OVERHANG - 4)
        for share in (0.5, 0.35, 0.65, 0.25, 0.75)
    ]
    canvas.label(note, spots, None, SMALL)


def _rename(canvas: Canvas, axis: Axis, window: Box) -> None:
    """Gives a bubble to an axis that crosses the part and has its own in another."""
    drawn = window.grown(OVERLAP)
    if not axis.name or drawn.holds(axis.end) or (axis.both_ends and drawn.holds(axis.start)):
        return
    for piece in clipped(line("axes", axis.start, axis.end), drawn):
        if bubble_radius(axis.name) < (OVERHANG - OVERLAP) / 2 - 1:
            start, end = piece.outline[[0, -1]]
            canvas.axis(Axis(axis.name, end, end + (end - start) / abs(end - start)))
