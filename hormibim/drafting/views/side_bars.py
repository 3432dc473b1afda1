"""The bars on the sides of a pile cap, seen from above: they stand or go round, so no run can show them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Canvas
from hormibim.drafting.paper.figures import Circle
from hormibim.drafting.paper.lettering import SMALL
from hormibim.drafting.paper.view import Panel
from hormibim.drafting.space.cutting import mapped
from hormibim.drafting.space.footings import is_on_side
from hormibim.drafting.space.outlines import outline_in
from hormibim.drafting.space.projection import Projection
from hormibim.drafting.views.captions import titled
from hormibim.model.bars import BarSet
from hormibim.structure.parts import Plate

DOT = 0.6  # mm of radius
END_RING = 0.9


def side_label(desk: Desk, bars: BarSet, count: int) -> str:
    return desk.words.cut_spread(bars, count, bars.spacing if count > 1 else None)


def side_panels(desk: Desk, footings: Sequence[Plate], projection: Projection) -> list[Panel]:
    """`footings` are alike, and the first is drawn, if it has such bars."""
    footing, canvas = footings[0], desk.canvas(projection.scale)
    if not (sets := [bars for bars in desk.sets_of[footing.name] if is_on_side(bars, footing)]):
        return []
    outline = outline_in(footing, projection.frame)
    canvas.add(*projection.lines(outline, "seen"))
    canvas.avoid(mapped(outline, lambda corners: corners * projection.per_metre))
    _draw_bars(desk, canvas, sets, projection)
    title = desk.words("side_bars", name=desk.words("footing_type", name=desk.name(footing)))
    return titled(desk, canvas.finish(), title, [desk.words("side_note")], footings)


def _draw_bars(desk: Desk, canvas: Canvas, sets: Sequence[BarSet], projection: Projection) -> None:
    """Each upright bar is a dot with its feet. Level bars lie over each other, and a ring marks where they end."""
    for bars in sets:
        corners = bars.placed(bars.shape.corners)
        spots, rises = projection.paper(corners), np.abs(np.diff(corners[0, :, 2]))
        if rises.max() > 2 * bars.shape.diameter:
            dots = spots[:, rises.argmax()].tolist()
            canvas.add(*(projection.bar(bars, index, "stirrups") for index in range(bars.count)))
            canvas.add(*(Circle("stirrups", dot, DOT, True) for dot in dots))
            anchor = dots[len(dots) // 2]
        else:
            ends = (Circle("dimensions", end, END_RING) for end in spots[0, [0, -1]].tolist())
            canvas.add(projection.bar(bars, 0, "bars"), *ends)
            steps = np.diff(spots[0])
            longest = int(np.abs(steps).argmax())
            anchor = spots[0, longest] + 0.3 * steps[longest]
        canvas.label(side_label(desk, bars, bars.count), [], complex(anchor), SMALL)
