"""The table of columns, and the elevation of each type with its laps and tie zones."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import pairwise

import numpy as np

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Canvas, Spot
from hormibim.drafting.paper.figures import Box, line
from hormibim.drafting.paper.lettering import NORMAL, SMALL, wrapped
from hormibim.drafting.paper.packing import compacted
from hormibim.drafting.paper.tables import Cell, column_widths, lettered, row_heights, table
from hormibim.drafting.paper.view import Panel, View, runs, stack
from hormibim.drafting.space.cages import zones_of
from hormibim.drafting.space.floors import SAME_FLOOR
from hormibim.drafting.space.likeness import Likeness, coarse, grouped, outline_key
from hormibim.drafting.space.outlines import prisms_of
from hormibim.drafting.space.projection import Projection, facing
from hormibim.drafting.views import elevations
from hormibim.drafting.views.beams import stirrup_sketches
from hormibim.drafting.views.captions import like_notes, names_of, titled, with_details
from hormibim.drafting.views.member_sections import Cage, CrossSection, section_view
from hormibim.drafting.views.pulled_bars import Pulled, draw_pulled, gathered, in_rows
from hormibim.model.geometry import Frame
from hormibim.structure.parts import Member

LEAST_LIFT = 0.6  # m between floors that count as two
SECTION_AT = 0.7  # of a lift's clear height: above the laps, under the cranks
SHORTEST_LAP = 0.15  # m
HEAD_WIDTH = 36.0  # mm for the names over a column of the table
MOST_NAME_LINES = 8
TABLE_TITLE = 20.0  # mm


def plan_frame(desk: Desk, column: Member) -> Frame:
    """The column's section as it lies on the plans: x is its side nearest to theirs."""
    sides = np.concatenate([column.frame.axes[1:], -column.frame.axes[1:]])
    right = sides[np.argmax(sides @ (desk.grid.frame.axes[0] + 0.01 * desk.grid.frame.axes[1]))]
    return Frame.of(column.point_at(0), right, column.frame.axes[0])


def column_likeness(desk: Desk, column: Member) -> Likeness:
    frame = plan_frame(desk, column)
    corners = [frame.to_local(prism) for prism in prisms_of(column)]
    shape = tuple(outline_key([each.min(axis=0), each.max(axis=0)]) for each in corners)
    return Likeness.of((shape, coarse([frame.origin[2], *_floors(desk, column)])), desk.sets_of[column.name], frame)


def _floors(desk: Desk, column: Member) -> list[float]:
    """The foot, the top of each floor that holds the column, and its head."""
    tops = [0.0]
    for joint in sorted(column.joints, key=lambda joint: joint.end):
        z = column.point_at(joint.end)[2]
        at_floor = any(abs(floor.level - z) < SAME_FLOOR for floor in desk.floors)
        if joint.other_kind in ("beam", "slab") and joint.end > LEAST_LIFT and at_floor:
            tops[len(tops) - (joint.end - tops[-1] < LEAST_LIFT) :] = [joint.end]
    return [*(top for top in tops if top < column.length - LEAST_LIFT or top == 0), column.length]


def _cage(desk: Desk, column: Member) -> Cage:
    frame = plan_frame(desk, column)
    return Cage(column, desk.sets_of[column.name], frame.axes[0], frame.axes[1])


def _lifts(desk: Desk, column: Member) -> list[tuple[float, CrossSection]]:
    """The level at the top of each lift, and its section."""
    cage, found = _cage(desk, column), []
    for foot, head in pairwise(_floors(desk, column)):
        soffit = min((j.start for j in column.joints if (foot + head) / 2 < j.start < head), default=head)
        found.append((float(column.point_at(head)[2]), cage.at(foot + SECTION_AT * (soffit - foot))))
    return found


def column_table(desk: Desk, types: Sequence[Sequence[Member]]) -> list[Panel]:
    """Types across, storeys up. A table too large for a sheet is split, and each part repeats its headings."""
    lifts = [_lifts(desk, like[0]) for like in types]
    levels: list[float] = []
    for level in sorted((level for each in lifts for level, _ in each), reverse=True):
        levels += [level] * (not levels or levels[-1] - level > LEAST_LIFT)
    drawn: dict[Hashable, View] = {}
    body: list[list[Cell]] = [[""] * len(types) for _ in levels]
    for index, each in enumerate(lifts):
        for level, section in each:
            key = section.key, tuple(bars.spacing for bars, _ in section.hoops)
            drawn[key] = drawn.get(key) or _cell(desk, section)
            body[max(row for row, top in enumerate(levels) if top >= level)][index] = drawn[key]
    heads: list[Cell] = [_heading(like) for like in types]
    sides: list[Cell] = ["\n".join(wrapped(desk.words("under", level=desk.level_name(z)), NORMAL, 26)) for z in levels]
    widths, side = column_widths([heads, *body]), column_widths([[cell] for cell in sides])[0]
    panels = []
    for across in runs(widths, desk.room.real - side, 0):
        head = ["", *heads[across]]
        lines = [[name, *row[across]] for name, row in zip(sides, body, strict=True) if any(row[across])]
        for down in runs(row_heights(lines), desk.room.imag - row_heights([head])[0] - TABLE_TITLE, 0):
            columns = [column for like in types[across] for column in like]
            panels += titled(desk, table([head, *lines[down]]), desk.words("column_table"), (), columns)
    return panels


def _heading(columns: Sequence[Member]) -> str:
    lines = wrapped(names_of(columns), NORMAL, HEAD_WIDTH)
    return "\n".join(lines if len(lines) <= MOST_NAME_LINES else [*lines[: MOST_NAME_LINES - 1], f"… ({len(columns)})"])


def _cell(desk: Desk, section: CrossSection) -> View:
    words = desk.words
    lines = [words.bars(bars, len(at)) for bars, at in section.dots]
    for like in grouped(section.hoops, lambda hoop: hoop[0].mark):
        lines.append(words.stirrup(like[0][0], len(like)))
    drawing = Panel.of(section_view(desk, section, desk.settings.section_scale, labelled=False))
    return stack([drawing, Panel.of(lettered(lines or ["–"]))], 1.5).merged().views[0].view


def column_panels(desk: Desk, columns: Sequence[Member], scale: int) -> list[Panel]:
    """`columns` are alike, and the first is drawn."""
    column = columns[0]
    cage = _cage(desk, column)
    sets = [*cage.along, *cage.across]
    origin = column.frame.to_world([0, *column.segments[-1].profile.centroid.coords[0]])
    projection = Projection(facing(origin, column.frame.axes[0], -cage.frame.axes[0]), scale)
    canvas, window = desk.canvas(scale), elevations.window_of(column, sets, projection)
    box = Box(projection.at(*window[:2]), projection.at(*window[2:]))
    elevations.draw_concrete(desk, canvas, column, projection, window)
    elevations.draw_cage(canvas, sets, projection)
    zones = zones_of(cage.across, column.frame, _floors(desk, column))
    edge = elevations.draw_zones(desk, canvas, zones, projection, box.high.imag + 2, 1)
    _draw_floors(desk, canvas, column, projection, edge + 2, box.high.imag)
    pulled = gathered([bars for bars in cage.along if bars not in desk.in_details], projection, complex(0.08, np.inf))
    _draw_laps(canvas, pulled, projection, box.low.imag - 4)
    for bar in in_rows(desk, pulled, box.low.imag - 5, -1)[0]:
        draw_pulled(desk, canvas, bar)
    lean = column.frame.axes[0]
    view = canvas.finish().turned(1j * complex(np.sqrt(1 - (tilt := -lean @ _level(cage)) ** 2), tilt))
    title = desk.words("pile" if column.kind == "pile" else "column", name=desk.name(column))
    parts = titled(desk, view, title, like_notes(desk, columns), columns)
    panels = compacted(parts, desk.room) if len(parts) > 1 else parts
    ties = stirrup_sketches(desk, cage.across, desk.settings.section_scale)
    return with_details(desk, panels, ties, desk.words("ties_of", name=title))


def _level(cage: Cage) -> np.typing.NDArray[np.float64]:
    """The level direction to the right of the elevation."""
    right = np.append(cage.frame.axes[0, :2], 0.0)
    return np.asarray(right / np.linalg.norm(right))


def _draw_floors(desk: Desk, canvas: Canvas, column: Member, projection: Projection, y: float, face: float) -> None:
    stations = _floors(desk, column)
    canvas.chain([projection.at(station) + 1j * (y - 3) for station in stations], 1j * y)
    for station in stations:
        x = projection.at(station).real
        canvas.add(line("axes", complex(x, face), complex(x, y + 14)))
        shown = desk.words.level(float(column.point_at(station)[2]))
        canvas.label(shown, [Spot(complex(x + 1, y + 14), "left", -1j)], complex(x, y + 14), SMALL)


def _draw_laps(canvas: Canvas, pulled: Sequence[Pulled], projection: Projection, y: float) -> None:
    """Where one bar goes on from another: the shortest overlap at each place."""
    spans = sorted({(bar.box.low.real, bar.box.high.real) for bar in pulled})
    laps = [
        (start, end)
        for first, end in spans
        for start, last in spans
        if first < start and end < last and SHORTEST_LAP < (end - start) / projection.per_metre < 2.5
    ]
    shown: list[tuple[float, float]] = []
    for start, end in sorted(laps, key=lambda lap: lap[1] - lap[0]):
        if all(end < other[0] or start > other[1] for other in shown):
            shown.append((start, end))
            foot = complex(start, y + 8)
            canvas.dimension(foot, canvas.whole_cm(complex(end, y + 8), foot), 1j * y)
