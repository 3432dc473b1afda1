"""Each kind of opening by itself, with its trimmers, U-bars and diagonals, which the larger views then leave out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Canvas, Spot
from hormibim.drafting.paper.figures import Box, points_of
from hormibim.drafting.paper.lettering import NORMAL, SMALL
from hormibim.drafting.paper.view import Panel, View
from hormibim.drafting.space.cutting import broken_edges, edges_within, mapped, widest_spot
from hormibim.drafting.space.openings import Opening
from hormibim.drafting.space.outlines import outline_in
from hormibim.drafting.space.projection import Projection
from hormibim.drafting.space.runs import Run
from hormibim.drafting.views.bar_runs import draw_runs
from hormibim.drafting.views.captions import titled
from hormibim.drafting.views.setting_out import diagonals_of
from hormibim.model.geometry import Frame
from hormibim.structure.parts import Plate

MARGIN = 0.15  # m of concrete shown beyond the bars
CLOSE = 4.5  # m; a smaller detail is drawn at 1:25

Kinds = Sequence[Sequence[Opening]]


def without_openings(runs: Sequence[Run], kinds: Kinds) -> list[Run]:
    detailed = {run for like in kinds for opening in like for run in opening.runs}
    return [run for run in runs if run not in detailed]


def mark_openings(desk: Desk, canvas: Canvas, kinds: Kinds, frame: Frame, projection: Projection) -> None:
    """Names each on the view of its plate. `frame` is the openings'."""
    for number, like in enumerate(kinds, 1):
        for opening in like:
            at = projection.point(frame.to_world([*widest_spot(opening.outline), 0]))
            if opening.outline.contains(centre := opening.outline.centroid):
                at = projection.point(frame.to_world([centre.x, centre.y, 0]))
            spots = [Spot(at + rise) for rise in (-1j, 3j, -5j)]
            canvas.label(desk.words("opening_key", number=number), spots, at, SMALL)


def opening_details(desk: Desk, plates: Sequence[Plate], kinds: Kinds, frame: Frame, seen: Frame) -> list[Panel]:
    """`frame` is the openings', and `seen` has the axes of the plate's own view."""
    panels = []
    for number, like in enumerate(kinds, 1):
        title = desk.words("opening", name=desk.name(plates[0]), number=number)
        notes = [desk.words("openings_alike", count=len(like))] * (len(like) > 1)
        panels += titled(desk, _detail(desk, plates[0], like[0], frame, seen), title, notes, plates, NORMAL)
    return panels


def _detail(desk: Desk, plate: Plate, opening: Opening, frame: Frame, seen: Frame) -> View:
    void = mapped(opening.outline, lambda flat: seen.to_local(flat @ frame.axes[:2] + frame.origin)[:, :2])
    corners = [seen.to_local(bars.placed(bars.shape.corners)).reshape(-1, 3)[:, :2] for bars in opening.sets]
    every = np.concatenate([*corners, shapely.get_coordinates(void)])
    (left, bottom), (right, top) = every.min(axis=0) - MARGIN, every.max(axis=0) + MARGIN
    size, window = complex(right - left, top - bottom), (left, bottom, right, top)
    scale = desk.scale_for(size, (25, 50, 100) if max(size.real, size.imag) < CLOSE else (50, 100), 0.7)
    projection, canvas, concrete = Projection(seen, scale), desk.canvas(scale), outline_in(plate, seen)
    canvas.add(*projection.lines(edges_within(concrete, window), "seen"))
    canvas.add(*projection.lines(broken_edges(concrete, window), "axes"))
    canvas.add(*projection.lines(diagonals_of(void), "table"))
    draw_runs(desk, canvas, opening.runs, frame, projection, height=SMALL, faces=plate.kind)
    trimmers = [projection.paper(b.placed(b.shape.corners)).ravel() for b in opening.sets if b.role == "trimmer"]
    hole = Box.around(points_of(void) * projection.per_metre)
    _draw_sizes(canvas, hole, Box.around(np.concatenate([hole.corners, *trimmers])), projection.at(left, bottom))
    return canvas.finish()


def _draw_sizes(canvas: Canvas, hole: Box, trimmers: Box, corner: complex) -> None:
    """The opening, and how far its trimmers run past it."""
    for along, edge in ((1, corner - 7j), (1j, corner - 5)):
        start = edge - along * (edge / along).real
        first, last, before, after = (start + along * (spot / along).real for spot in (*hole, *trimmers))
        canvas.chain([canvas.whole_cm(before, first), first, last, canvas.whole_cm(after, last)], edge, along)
