"""The thin lines that part the members on a sheet."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress, groupby
from typing import NamedTuple

from hormibim.drafting.paper.figures import Box
from hormibim.drafting.paper.spreading import TOUCHING, abreast, turned

SAME_LINE = 4.0  # mm; less than the margin of a cell, so that a side can move this far and touch no view
SLIVER = 16.0  # mm


class _Rule(NamedTuple):
    """Upright, once the sheet is turned."""

    turn: complex
    x: float
    low: float
    high: float


def dividers(
    cells: Sequence[Box], ruled: Sequence[bool], frame: Box, corners: Sequence[Box]
) -> tuple[tuple[complex, complex], ...]:
    """A rule parts each ruled cell from its neighbours, and ends on the frame, on a corner or on another rule."""
    cells = _in_line(cells, [frame, *corners])
    views = {turn: [turned(box, turn) for box in (*cells, frame, *corners)] for turn in (1, 1j)}
    waiting = [
        (turn, x, cell)
        for turn, boxes in views.items()
        for cell in compress(boxes, ruled)
        for x in (cell.low.real, cell.high.real)
        if any(other is not cell and abreast(cell, other) and _has_side(other, x) for other in boxes[: len(cells)])
    ]
    rules = set[_Rule]()
    while waiting:
        turn, x, cell = waiting.pop()
        rule = _Rule(turn, *_carried_on(x, cell, views[turn]))
        if rule not in rules:
            rules.add(rule)
            other = 1j / turn
            for end in (complex(x, y) / turn * other for y in (rule.low, rule.high)):
                met = (box for box in views[other][: len(cells)] if _is_on_side(end, box))
                waiting += [(other, end.real, box) for box in met if not _has_side(views[other][len(cells)], end.real)]
    single = _single(_joined(rules))
    return tuple((complex(x, low) / turn, complex(x, high) / turn) for turn, x, low, high in single)


def _in_line(cells: Sequence[Box], fixed: Sequence[Box]) -> list[Box]:
    """Sides that nearly line up do so."""
    xs, ys = ([(corner / along).real for box in fixed for corner in box] for along in (1, 1j))

    def snapped(value: float, known: list[float]) -> float:
        nearest = min(known, key=lambda other: abs(other - value))
        known.append(nearest if abs(nearest - value) < SAME_LINE else value)
        return known[-1]

    return [Box(*(complex(snapped(at.real, xs), snapped(at.imag, ys)) for at in cell)) for cell in cells]


def _has_side(box: Box, x: float) -> bool:
    return min(abs(box.low.real - x), abs(box.high.real - x)) < TOUCHING


def _is_on_side(spot: complex, box: Box) -> bool:
    return _has_side(box, spot.real) and box.low.imag + TOUCHING < spot.imag < box.high.imag - TOUCHING


def _carried_on(x: float, cell: Box, walls: Sequence[Box]) -> tuple[float, float, float]:
    crossed = [box for box in walls if box.low.real + TOUCHING < x < box.high.real - TOUCHING]
    levels = [y for box in crossed for y in (box.low.imag, box.high.imag)]
    low = max((y for y in levels if y < cell.low.imag + TOUCHING), default=cell.low.imag)
    return round(x, 2), low, min((y for y in levels if y > cell.high.imag - TOUCHING), default=cell.high.imag)


def _joined(rules: set[_Rule]) -> list[_Rule]:
    lines = []
    for (turn, x), spans in groupby(sorted(rules, key=lambda rule: (rule.turn.imag, *rule[1:])), lambda rule: rule[:2]):
        joined: list[list[float]] = []
        for span in spans:
            if joined and span.low < joined[-1][1] + TOUCHING:
                joined[-1][1] = max(joined[-1][1], span.high)
            else:
                joined.append([span.low, span.high])
        lines += [_Rule(turn, x, low, high) for low, high in joined]
    return lines


def _single(rules: Sequence[_Rule]) -> list[_Rule]:
    """Where two run side by side, with too little between them for any view, the first is kept."""
    kept: list[_Rule] = []
    for rule in rules:
        pieces = [rule]
        near = (other for other in kept if other.turn == rule.turn and abs(other.x - rule.x) < SLIVER)
        for other in (other for other in near if min(other.high, rule.high) - max(other.low, rule.low) > SLIVER):
            ends = ((p._replace(high=min(p.high, other.low)), p._replace(low=max(p.low, other.high))) for p in pieces)
            pieces = [piece for pair in ends for piece in pair if piece.high - piece.low > TOUCHING]
        kept += pieces
    return kept
