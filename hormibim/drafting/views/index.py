"""The list of sheets, and the building in elevation with its levels."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Spot
from hormibim.drafting.paper.figures import line
from hormibim.drafting.paper.lettering import NORMAL, SMALL, shortened
from hormibim.drafting.paper.tables import Cell, row_heights, table
from hormibim.drafting.paper.view import Axis, Panel, runs
from hormibim.drafting.space.cutting import merged
from hormibim.drafting.space.outlines import corners_in_world, outline_in, outlines_in
from hormibim.drafting.space.projection import Projection, facing
from hormibim.drafting.views.captions import titled
from hormibim.drafting.views.elevations import level_mark
from hormibim.model.geometry import UP

WIDTHS = (20.0, 116.0, 48.0)
SCALES = (25, 50, 100, 200, 500)


def index_panels(desk: Desk, entries: Sequence[tuple[str, str, str]]) -> list[Panel]:
    """Each entry is a sheet's number, title and scales."""
    head: list[Cell] = [desk.words(key) for key in ("number", "title", "scale")]
    lines: list[list[Cell]] = [
        [shortened(text, NORMAL, width - 4) for text, width in zip(entry, WIDTHS, strict=True)] for entry in entries
    ]
    blocks = runs(row_heights(lines), desk.room.imag - 20, 0)
    tables = (table([head, *lines[block]], ("centre", "left", "centre"), WIDTHS) for block in blocks)
    return [panel for view in tables for panel in titled(desk, view, desk.words("index"))]


def overview_scales(desk: Desk) -> list[int]:
    """From the largest that the paper takes to the usual one, which leaves room for the foundations."""
    corners = desk.grid.frame.to_local(np.concatenate([corners_in_world(b) for b in desk.structure.bodies.values()]))
    length, width, height = np.ptp(corners, axis=0)
    size = complex(max(length, width), height)
    usual = min(desk.scale_for(size, SCALES[1:], 0.35), desk.scale_for(size, SCALES[-2:], 0.8))
    return [scale for scale in SCALES if desk.scale_for(size, SCALES, 0.9) <= scale <= usual]


def overview(desk: Desk, axis: int, scale: int) -> list[Panel]:
    """The whole structure seen along one of the grid's directions."""
    frame = facing(desk.grid.frame.origin, desk.grid.frame.axes[axis], UP)
    bodies = desk.structure.bodies.values()
    frames = merged([each for body in bodies if body.kind != "wall" for each in outlines_in(body, frame)])
    walls = merged([outline_in(body, frame) for body in bodies if body.kind == "wall"])
    projection, canvas = Projection(frame, scale), desk.canvas(scale)
    canvas.add(*projection.fills(frames), *projection.lines(frames, "seen"), *projection.lines(walls, "hidden"))
    box = canvas.box
    levels = [floor.level for floor in desk.floors]
    for level in levels:
        y = projection.at(0, level)
        canvas.add(line("axes", box.low.real - 4 + y, box.high.real + 4 + y))
        canvas.add(level_mark("", box.high.real + 6 + y)[0])
        canvas.label(desk.level_name(level), [Spot(box.high.real + 9 + y + 1j, "left")], box.high.real + 6 + y, SMALL)
    heights = [box.low.imag, *(projection.at(level).real for level in levels), box.high.imag]
    canvas.chain([complex(box.low.real, y) for y in heights], box.low.real - 8, 1j)
    stops = []
    for grid_line in desk.grid.square_to(1j**axis):
        x = (grid_line.start / 1j**axis).real * projection.per_metre
        if box.low.real - 1 < x < box.high.real + 1:
            canvas.axis(Axis(grid_line.name, complex(x, box.low.imag - 3), complex(x, box.high.imag + 12)))
            stops.append(complex(x, box.high.imag))
    canvas.chain(stops, 1j * (box.high.imag + 7))
    canvas.dimension(box.low, box.low + box.width, box.low - 9j)
    return titled(desk, canvas.finish(), desk.words("overview", axis="XY"[axis]))
