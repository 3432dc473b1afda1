"""Corbels and frame corners: each type cut through its middle, with its own bars drawn again beside it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from shapely.geometry.base import BaseGeometry

from hormibim.design.corners import Corner
from hormibim.detailing.bending import bending_of
from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Canvas
from hormibim.drafting.paper.figures import Box, Path, points_of
from hormibim.drafting.paper.lettering import NORMAL
from hormibim.drafting.paper.packing import compacted
from hormibim.drafting.paper.view import Panel, View, rows
from hormibim.drafting.space.cages import ACROSS_ROLES
from hormibim.drafting.space.cutting import Window
from hormibim.drafting.space.likeness import Likeness, alike, coarse, grouped
from hormibim.drafting.space.projection import Projection, facing
from hormibim.drafting.space.special import Place
from hormibim.drafting.views.captions import titled, unsound_notes
from hormibim.drafting.views.cuts import Seen, draw_cut_bars, draw_cut_concrete, paper_box, sets_in
from hormibim.drafting.views.sketches import sketch

AROUND = 0.25  # m shown beyond its bars
SHAPES_WIDTH = 180.0  # mm
MOST_STOPS = 7
EDGE_ON = 0.2  # of its length, the width of a link that is seen as a line
BESIDE = 0.07  # m between bars that lap, as the view shows them
SHORTEST_LAP = 0.2  # m


def details_of(desk: Desk) -> list[list[Place]]:
    """Like ones together."""

    def likeness(place: Place) -> Likeness:
        sizes = [arm.height for arm in place.corner.arms] if place.corner else [place.members[0].length]
        return Likeness.of(coarse(sizes), place.sets, place.frame)

    return alike(desk.special_places, likeness)


def detail_panels(desk: Desk, places: Sequence[Place]) -> list[Panel]:
    """`places` are alike, and the first is drawn."""
    place, words = places[0], desk.words
    low, high = place.points.min(axis=0) - AROUND, place.points.max(axis=0) + AROUND
    scale = min(desk.settings.section_scale, 10 if (high - low).max() < 2.2 else 20)
    scale = desk.scale_for(complex(*(high - low)[:2]), (scale, 20, 25, 50), 0.8)
    names = [" / ".join(map(desk.name, each.members)) for each in places]
    members = list(dict.fromkeys(member for each in places for member in each.members))
    notes = [words("alike", count=len(places), names=", ".join(names))] * (len(places) > 1)
    view = _cut(desk, place, Projection(place.frame, scale), (low[0], low[1], high[0], high[1]), high[2])
    title = words("corner_type" if place.corner else "corbel_type", name=names[0])
    panels = titled(desk, view, title, [*notes, *unsound_notes(desk, members)], members)
    if not place.corner:
        top = facing(place.frame.to_world([0, -0.02, 0]), place.frame.axes[0], -place.frame.axes[2])
        view = _cut(desk, place, Projection(top, scale), (low[0], -high[2], high[0], -low[2]), 0.15)
        panels += titled(desk, view, words("detail_plan", name=names[0]), (), members, NORMAL)
    shapes = []
    for like in grouped((bars for bars in place.sets if bars.shape.bends), lambda bars: bars.mark):
        bending = bending_of(like[0].shape)
        pins = words("mandrel", mm=", ".join(map(str, sorted({turn.mandrel for turn in bending.turns}))))
        shape = sketch(desk, bending, max(scale, 20), layer="stirrups" if like[0].role in ACROSS_ROLES else "bars")
        shapes += titled(desk, shape, words.cut_bars(like[0], sum(bars.count for bars in like)), [pins], (), NORMAL)
    lines = [line.merged() for line in rows(shapes, max(panels[0].box.width, SHAPES_WIDTH))]
    return compacted([*panels, *lines], desk.room)


def _cut(desk: Desk, place: Place, projection: Projection, window: Window, depth: float) -> View:
    """The place's own bars are heavy; those of the members that meet there, faint."""
    canvas = desk.canvas(projection.scale)
    concrete = draw_cut_concrete(desk, canvas, projection, window)
    others = [bars for bars in sets_in(desk, projection, window, depth) if bars not in place.sets]
    faint = draw_cut_bars(canvas, others, projection, window, depth, faint=True)
    own = draw_cut_bars(canvas, place.sets, projection, window, depth)
    for like in grouped(own, lambda each: each.bars.mark):
        count = sum(bars.count for bars in place.sets if bars.mark == like[0].bars.mark)
        canvas.label(desk.words.cut_bars(like[0].bars, count), [], like[0].anchor)
    if place.corner:
        _draw_arms(canvas, place.corner, projection, paper_box(projection, window))
        _draw_laps(canvas, own, faint, projection)
    else:
        _draw_sizes(canvas, concrete, projection, paper_box(projection, window))
        if projection.frame is place.frame:
            tip = projection.point(place.members[0].point_at(place.members[0].length)).real
            _set_out_links(canvas, own, tip, projection.at(window[1]).real)
    return canvas.finish()


def _set_out_links(canvas: Canvas, own: Sequence[Seen], tip: float, foot: float) -> None:
    """A corbel's upright links from its tip, and its level ones from its top, which is the origin's level."""
    boxes = [Box.around(figure.outline) for each in own for figure in each.figures if figure.layer == "stirrups"]
    upright = [box.centre.real + 0j for box in boxes if box.width < EDGE_ON * box.height]
    level = [tip + 1j * box.centre.imag for box in boxes if box.height < EDGE_ON * box.width]
    for stops, through, along in ((upright, 1j * (foot - 15), 1), (level, tip + 16, 1j)):
        canvas.chain([tip, *(canvas.whole_cm(stop, tip) for stop in stops)], through, along)


def _draw_arms(canvas: Canvas, corner: Corner, projection: Projection, window: Box) -> None:
    """The depth of each, just past the edge of the view."""
    for arm in corner.arms:
        start, end = (projection.point(corner.to_world(arm.point(t, 0))) for t in (0, 1))
        steps = np.arange(0, window.width + window.height) * (end - start) / abs(end - start)
        edge = start + next(step for step in steps.tolist() if not window.holds(start + step))
        across = 1j * (end - start) * arm.height / 2
        canvas.dimension(edge - across, edge + across, edge + 9 * (end - start) / abs(end - start), across)


def _straights(seen: Sequence[Seen], least: float) -> list[tuple[complex, complex]]:
    paths = (
        f for each in seen if each.bars.role not in (*ACROSS_ROLES, "skin") for f in each.figures if isinstance(f, Path)
    )
    legs = (leg for path in paths for leg in zip(path.points[:-1].tolist(), path.points[1:].tolist(), strict=True))
    return [(start, end) for start, end in legs if abs(end - start) > least]


def _draw_laps(canvas: Canvas, own: Sequence[Seen], others: Sequence[Seen], projection: Projection) -> None:
    """Where a leg of the corner's bars runs beside a bar of an arm: the longest overlap along each face."""
    least, laps = SHORTEST_LAP * projection.per_metre, []
    beside = np.array(_straights(others, least), complex).reshape(-1, 2)
    for start, end in _straights(own, least):
        along = (end - start) / abs(end - start)
        local = (beside - start) / along
        near = local.real[np.abs(local.imag).max(axis=1) < BESIDE * projection.per_metre]
        laps += [(start + along * a, start + along * b) for a, b in np.sort(near.clip(0, abs(end - start))).tolist()]
    shown: list[complex] = []
    for start, end in sorted(laps, key=lambda lap: -abs(lap[1] - lap[0])):
        middle = (start + end) / 2
        if abs(end - start) > least and all(abs(middle - other) > 2 * least for other in shown):
            shown.append(middle)
            normal = 1j * (end - start) / abs(end - start)
            outward = normal * np.sign((middle / normal).real)
            canvas.dimension(
                start, canvas.whole_cm(end, start), middle + outward * (7 + projection.at(0.05).real), end - start
            )


def _draw_sizes(canvas: Canvas, concrete: BaseGeometry, projection: Projection, window: Box) -> None:
    """Between the corners of the concrete that are really there, and not made by the window."""
    spots = (points_of(concrete.simplify(0.002)) * projection.per_metre).tolist()
    inner, box = window.grown(-0.01), Box.around(spots or [0])
    for along, edge in ((1, box.low - 8j), (1j, box.high + 9)):
        low, high = ((corner / along).real for corner in (inner.low, inner.high))
        real = [spot for spot in spots if low < (spot / along).real < high]
        for candidates in (real, [spot for spot in real if inner.holds(spot)]):
            stops = {round((spot / along).real): spot for spot in sorted(candidates, key=inner.holds)}
            if len(stops) <= MOST_STOPS:
                canvas.chain(stops.values(), edge, along)
                break
