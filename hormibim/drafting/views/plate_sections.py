"""The section of a footing, a wall, a landing or a flight."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Canvas, Spot
from hormibim.drafting.paper.figures import Box, Lines, Path, distinct, points_of, readable, rectangle
from hormibim.drafting.paper.lettering import SMALL
from hormibim.drafting.paper.view import View
from hormibim.drafting.space.cutting import cut
from hormibim.drafting.space.floors import is_level, top_of
from hormibim.drafting.space.outlines import outline_in, solid_of
from hormibim.drafting.space.projection import Projection, facing
from hormibim.drafting.views.cuts import draw_cut_bars, draw_cut_concrete, label_seen, paper_box, sets_in
from hormibim.drafting.views.elevations import level_mark, support_mark
from hormibim.drafting.views.pulled_bars import draw_pulled, gathered, in_rows
from hormibim.model.bars import BarSet
from hormibim.model.geometry import UP, Frame
from hormibim.structure.parts import Plate

BLINDING = 0.10  # m
AROUND = 0.3  # m of its neighbours that a section shows
STARTERS = 1.1  # m shown over a footing
STEP = 0.2  # m that the steps of a flight stand over its waist
LEAST_TREAD = 0.15  # m


def plate_section(desk: Desk, plate: Plate, frame: Frame, axis: int, at: float, scale: int, levels: bool) -> View:
    origin, direction = frame.origin + at * frame.axes[1 - axis], frame.axes[axis]
    if plate.kind == "wall":
        plane = facing(origin, *((direction, -frame.axes[2]) if axis == 0 else (-frame.axes[2], direction)))
    else:
        plane = facing(origin, np.append(direction[:2], 0), UP)
    projection, canvas = Projection(plane, scale), desk.canvas(scale)
    own = cut((plate.kind != "wall" and desk.meshes(plate)) or [solid_of(plate)], plane)
    # An element may give several plates, as a stair does its flights.
    own = own.intersection(
        outline_in(plate, plane).envelope.buffer(STEP if plate.kind == "stair" else 0.02, join_style="mitre")
    )
    left, bottom, right, top = (outline_in(plate, plane) if own.is_empty else own).bounds
    window = (left - AROUND, bottom - AROUND, right + AROUND, top + (STARTERS if plate.kind == "footing" else AROUND))
    draw_cut_concrete(desk, canvas, projection, window)
    founded = plate.on_ground or plate.kind == "footing"
    shown = [
        b
        for b in sets_in(desk, projection, window)
        if b.body == plate.name or (founded and (b.role in ("starter", "main") or b.host in plate.elements))
    ]
    seen = draw_cut_bars(canvas, shown, projection, window)
    box = paper_box(projection, (left, bottom, right, top))
    foot = canvas.box.low.imag
    if plate.on_ground:
        foot = _draw_blinding(desk, canvas, box, projection)
    lying = [each.bars for each in seen if isinstance(each.figures[0], Path)]
    lying = [bars for bars in lying if bars.role not in ("edge", "trimmer")]
    if plate.kind in ("stair", "slab") and not is_level(plate) and not own.is_empty:
        _draw_flight(desk, canvas, plate, own, lying, projection, levels)
    else:
        held = _draw_supports(desk, canvas, plate, projection, box) if plate.kind == "slab" else []
        canvas.chain([box.low, *held, box.low + box.width], 1j * (foot - 6 - 4 * bool(held)))
        canvas.dimension(box.low, box.top_left, projection.at(window[0]).real - 3, 1j)
        if plate.kind in ("stair", "slab"):
            _pull_apart(desk, canvas, lying, projection, complex(box.low.real, foot - 12))
        if levels and (plate.kind != "wall" or axis == 1):
            z = origin[2] + top if plate.kind == "wall" else top_of(plate)
            canvas.add(*level_mark(desk.words.level(z), projection.at(window[2], z - origin[2]) + 3))
    cast = (
        each
        for each in seen
        if each.bars.body == plate.name or each.bars.host in plate.elements or each.bars.role == "starter"
    )
    label_seen(desk, canvas, list(cast))
    return canvas.finish()


def _draw_flight(
    desk: Desk,
    canvas: Canvas,
    plate: Plate,
    concrete: BaseGeometry,
    sets: Sequence[BarSet],
    projection: Projection,
    levels: bool,
) -> None:
    """Its goings from nose to nose, its risers, its waist, and its bars pulled apart under its soffit."""
    drawn, box = canvas.box, paper_box(projection, concrete.bounds)
    normal = complex(*(projection.frame.axes @ plate.frame.axes[2])[:2])
    slope, treads = readable(normal / 1j), _treads(concrete, projection)
    rising = slope.imag > 0
    xs = [box.low.real, box.high.real, *((min if rising else max)(end.real for end in tread) for tread in treads)]
    canvas.chain([complex(x, drawn.high.imag) for x in distinct(xs)], 1j * (drawn.high.imag + 5))
    ys = [tread[0].imag for tread in treads] if len(treads) > 1 else [box.low.imag, box.high.imag]
    edge = drawn.low.real if rising else drawn.high.real
    canvas.chain([complex(edge, y) for y in distinct(ys)], edge + (-5 if rising else 7), 1j)
    middle = projection.point(plate.point_at(*plate.outline.centroid.coords[0]))
    half = projection.at(plate.thickness / 2) * 1j * slope
    canvas.dimension(middle - half, middle + half, middle, half)
    if levels:
        z = projection.frame.origin[2] + box.high.imag / projection.per_metre
        at = complex(drawn.high.real + 3 if rising else drawn.low.real - 16, box.high.imag)
        canvas.add(*level_mark(desk.words.level(z), at))
    pulled = [bar.turned(1 / slope) for bar in gathered(sets, projection, 0.1 + 0.1j)]
    soffit = (middle / slope).imag - projection.at(plate.thickness / 2 + AROUND).real - 10
    for bar in in_rows(desk, pulled, soffit, -1)[0]:
        draw_pulled(desk, canvas, bar.turned(slope))


def _treads(concrete: BaseGeometry, projection: Projection) -> list[tuple[complex, complex]]:
    """The level edges that face up: an anticlockwise outline runs leftward along them."""
    rings = shapely.get_exterior_ring(shapely.get_parts(shapely.orient_polygons(concrete.simplify(0.002))))
    edges = (edge for ring in rings if ring for edge in pairwise((points_of(ring) * projection.per_metre).tolist()))
    least = projection.at(LEAST_TREAD).real
    return [(start, end) for start, end in edges if abs((end - start).imag) < 0.1 and (start - end).real > least]


def _draw_supports(desk: Desk, canvas: Canvas, plate: Plate, projection: Projection, box: Box) -> list[complex]:
    """The lines on the ground that the section crosses."""
    lines = (projection.paper([s.start, s.end]) for s in desk.structure.supports if s.body == plate.name)
    held = [complex(start.real, box.low.imag) for start, end in lines if abs(end - start) < 0.1]
    canvas.add(*map(support_mark, held))
    return held


def _pull_apart(desk: Desk, canvas: Canvas, sets: Sequence[BarSet], projection: Projection, corner: complex) -> None:
    """Under `corner`, from whose x the level extra bars are set out."""
    pulled = gathered(sets, projection, 0.1 + 0.1j)
    level = [
        bar.bars.role.endswith("extra") and abs((bar.longest.end - bar.longest.start).imag) < 0.1 for bar in pulled
    ]
    pulled = [replace(bar, datum=corner.real) if flat else bar for bar, flat in zip(pulled, level, strict=True)]
    for bar in in_rows(desk, pulled, corner.imag, -1)[0]:
        draw_pulled(desk, canvas, bar)


def _draw_blinding(desk: Desk, canvas: Canvas, footing: Box, projection: Projection) -> float:
    depth = projection.at(BLINDING).real
    box = Box(footing.low - depth * 1j, footing.low + footing.width)
    xs = np.arange(box.low.real, box.high.real - depth, 2.0)
    canvas.add(rectangle("seen", box))
    canvas.add(Lines("table", np.column_stack([xs + 1j * box.low.imag, xs + depth + 1j * box.high.imag])))
    canvas.label(
        desk.words("blinding", cm=desk.words.cm(BLINDING)),
        [Spot(box.centre - 1j * (depth / 2 + 3.2))],
        box.centre,
        SMALL,
    )
    return box.low.imag - 4
