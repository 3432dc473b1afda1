"""Footings, walls and stairs: each type face on, with its runs of bars, and in section."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Canvas, Spot
from hormibim.drafting.paper.figures import Box, Lines, Path, points, points_of, rectangle
from hormibim.drafting.paper.lettering import NORMAL, SMALL
from hormibim.drafting.paper.packing import compacted
from hormibim.drafting.paper.view import Axis, Panel, View
from hormibim.drafting.space.cutting import cut, widest_spot
from hormibim.drafting.space.floors import is_level, top_of
from hormibim.drafting.space.likeness import Likeness, coarse, grouped, polygon_key
from hormibim.drafting.space.outlines import heights_of, outline_in
from hormibim.drafting.space.projection import Projection, facing
from hormibim.drafting.space.runs import runs_of
from hormibim.drafting.views.bar_runs import draw_runs
from hormibim.drafting.views.captions import like_notes, titled
from hormibim.drafting.views.cuts import draw_cut_bars, draw_cut_concrete, label_seen, paper_box, sets_in
from hormibim.drafting.views.elevations import level_mark, support_mark
from hormibim.drafting.views.pulled_bars import draw_pulled, gathered, in_rows
from hormibim.drafting.views.slabs import is_upper
from hormibim.model.bars import BarSet
from hormibim.model.geometry import UP, Floats, Frame
from hormibim.structure.parts import Plate

BLINDING = 0.10  # m
AROUND = 0.3  # m of its neighbours that a section shows
STARTERS = 1.1  # m shown over a footing
CLOSE_SECTION = 8.0  # m; a shorter section of a thin plate is drawn at 1:25, to part its layers
STEP = 0.2  # m that the steps of a flight stand over its waist
MANY = 20  # plates of one kind, which are then drawn smaller
MOST_STOPS = 14  # in the chain of an outline; a curve gets its overall size alone


def centred(plate: Plate) -> Frame:
    left, bottom, right, top = plate.outline.bounds
    return Frame(plate.point_at((left + right) / 2, (bottom + top) / 2), plate.frame.axes)


def plate_likeness(desk: Desk, plate: Plate) -> Likeness:
    frame = centred(plate)
    own = desk.sets_of[plate.name]
    starters = [bars for bars in hosted_by(desk, plate) if bars.body != plate.name] if plate.kind == "footing" else []
    shape = polygon_key(outline_in(plate, frame)), coarse([plate.thickness, frame.axes[2, 2]])
    return Likeness.of(shape, [*own, *starters], frame)


def hosted_by(desk: Desk, plate: Plate) -> list[BarSet]:
    corners = plate.frame.to_world(np.pad(shapely.get_coordinates(plate.outline), ((0, 0), (0, 1))))
    return [bars for bars in desk.sets_near(corners) if bars.host in plate.elements]


def plate_panels(desk: Desk, plates: Sequence[Plate]) -> list[Panel]:
    """`plates` are alike, and the first is drawn."""
    plate = plates[0]
    frame, sets = centred(plate), desk.sets_of[plate.name]
    left, bottom, right, top = outline_in(plate, frame).bounds
    many = plate.kind != "stair" and sum(other.kind == plate.kind for other in desk.structure.plates) > MANY
    small = (
        max(right - left, top - bottom) < (2 if many else 3 if plate.kind == "footing" else 5)
        and desk.scale_for(complex(right - left, top - bottom), (25, 50), 0.6) == 25
    )
    scale = desk.settings.elevation_scale or (25 if small else 50)
    title = desk.words(f"{plate.kind}_type", name=desk.name(plate))
    notes = like_notes(desk, plates, desk.words("thick", cm=desk.words.cm(plate.thickness)))
    faces = {"": sets} if plate.kind == "wall" else _faces(plate, sets)
    places = _cut_places(desk, plate, frame)
    views = {face: _face_on(desk, plate, frame, own, scale, places) for face, own in faces.items()}
    panels = []
    for face, view in views.items():
        panels += titled(desk, view, title, [desk.words(f"{face}_steel"), *notes] if len(views) > 1 else notes, plates)
    for name, (axis, at) in places.items():
        extent = (right - left, top - bottom)[axis]
        size = extent * (1j if plate.kind == "wall" and axis else 1)
        close = plate.kind != "footing" and extent < CLOSE_SECTION and desk.scale_for(size, (25, 50), 0.8) == 25
        view = _section(desk, plate, frame, axis, at, min(scale, 25) if close else scale, len(plates) == 1)
        panels += titled(desk, view, f"{desk.name(plate)}: {name}–{name}", (), plates, NORMAL)
    return compacted(panels, desk.room)


def _faces(plate: Plate, sets: Sequence[BarSet]) -> dict[str, Sequence[BarSet]]:
    faces = grouped(sets, lambda bars: is_upper(bars, plate))
    return {
        "top" if is_upper(own[0], plate) else "bottom": own
        for own in sorted(faces, key=lambda own: is_upper(own[0], plate))
    }


def _cut_places(desk: Desk, plate: Plate, frame: Frame) -> dict[str, tuple[int, float]]:
    """Each section's name, the axis of the plate that it runs along, and where it is on the other."""
    outline = outline_in(plate, frame)
    spot: Floats = np.zeros(2)
    if plate.kind == "footing":
        contacts = [desk.structure.contacts[index] for index in desk.structure.contacts_of[plate.name]]
        above = [contact for contact in contacts if contact.second == plate.name]
        spot = frame.to_local(max(above, key=lambda contact: contact.length).middle)[:2] if above else spot
    elif not outline.buffer(-0.2).contains(shapely.Point(spot)):
        spot = widest_spot(outline)
    slopes = np.abs(frame.axes[:2, 2])
    axes = [int(np.argmax(slopes))] if plate.kind != "wall" and slopes.max() > 0.05 else [0, 1]
    left, bottom, right, top = outline.bounds
    if abs(right - left - top + bottom) < 0.01 and len({bars.mark for bars in desk.sets_of[plate.name]}) == 1:
        axes = axes[:1]  # a square mat is the same both ways
    return {name: (axis, float(spot[1 - axis])) for name, axis in zip("AB", axes, strict=False)}


def _face_on(
    desk: Desk, plate: Plate, frame: Frame, sets: Sequence[BarSet], scale: int, places: dict[str, tuple[int, float]]
) -> View:
    projection, canvas, outline = Projection(frame, scale), desk.canvas(scale), outline_in(plate, frame)
    canvas.add(*projection.lines(outline, "seen"))
    for part in shapely.get_parts(outline):
        for hole in part.interiors:
            low, right, high, left = paper_box(projection, hole.bounds).corners.tolist()
            canvas.add(Lines("table", points([(low, high), (left, right)])))
    standing: BaseGeometry = shapely.Polygon()
    if plate.kind == "footing":
        above = Frame(frame.origin + UP * (plate.thickness / 2 + 0.03), frame.axes)
        standing = shapely.clip_by_rect(cut(_standing_on(desk, plate), above), *outline.bounds)
        canvas.add(*projection.fills(standing), *projection.lines(standing, "cut"))
    draw_runs(desk, canvas, runs_of(sets, frame), frame, projection)
    box = canvas.box
    _draw_outline_sizes(canvas, outline, standing, projection, box)
    if plate.kind == "wall":
        _draw_wall_axes(desk, canvas, projection, box)
    for name, (axis, at) in places.items():
        along = 1j**axis
        middle = projection.at(at) * 1j ** (1 - axis)
        local = Box.around(box.corners / along)
        for edge, sense in ((local.low.real, -1), (local.high.real, 1)):
            start, end = (middle + along * (edge + sense * reach) for reach in (1, 4.5))
            canvas.add(
                Path(
                    "cut", points([start, end, end + 1.5j * along * (-1 if plate.kind == "wall" and axis == 0 else 1)])
                )
            )
            canvas.label(name, [Spot(end + sense * along * 2.5 - 1.2j), Spot(end + 3j * along - 1.2j)], end, NORMAL)
    return canvas.finish()


def _draw_wall_axes(desk: Desk, canvas: Canvas, projection: Projection, box: Box) -> None:
    """They tell from which side the wall is seen; where too few cross it, arrows point to the next."""
    frame, reach = projection.frame, max(box.high.real, -box.low.real) / projection.per_metre + AROUND
    along = desk.grid.flat(frame.to_world([1, 0, 0])) - desk.grid.flat(frame.origin)
    axes = desk.grid.across(desk.grid.flat(frame.origin), along)
    near = [(distance, name) for distance, name in axes if abs(distance) < reach]
    for distance, name in near:
        canvas.axis(
            Axis(name, projection.at(distance) + 1j * box.low.imag, projection.at(distance) + 1j * (box.high.imag + 7))
        )
    sides = [side for side in axes if side[0] > reach][:1], [side for side in axes if side[0] < -reach][-1:]
    for side, x, arrow in zip(sides, (box.high.real, box.low.real), ("{} →", "← {}"), strict=True):
        for _, name in side * (len(near) < 2):
            canvas.label(
                arrow.format(name), [Spot(complex(x, box.high.imag + rise)) for rise in (3, 7, 16)], None, SMALL
            )


def _standing_on(desk: Desk, plate: Plate) -> list[Floats]:
    contacts = (desk.structure.contacts[index] for index in desk.structure.contacts_of[plate.name])
    bodies = (desk.structure.bodies[name] for name in dict.fromkeys(contact.first for contact in contacts))
    return [mesh for body in bodies if body.kind in ("column", "wall") for mesh in desk.meshes(body)]


def _draw_outline_sizes(
    canvas: Canvas, outline: BaseGeometry, standing: BaseGeometry, projection: Projection, drawn: Box
) -> None:
    """Overall; and between the corners of the outline and the faces of what stands on it, if they are few."""
    corners = (
        np.append(points_of(outline.simplify(0.005)), points_of(shapely.envelope(shapely.get_parts(standing))))
        * projection.per_metre
    )
    box = Box.around(corners)
    for along, edge, outward in ((1, 1j * drawn.low.imag, -1j), (1j, drawn.low.real, -1)):
        reach = np.unique(((corners - box.low) / along).real.round(2))
        stops = [box.low + at * along for at in reach[np.r_[True, np.diff(reach) > 0.5]].tolist()]
        steps = 2 < len(stops) <= MOST_STOPS
        if steps:
            canvas.chain(stops, edge + 12 * outward, along)
        end = box.low + along * (box.width if along == 1 else box.height)
        canvas.dimension(box.low, end, edge + (12 + 6 * steps) * outward, along)


def _section(desk: Desk, plate: Plate, frame: Frame, axis: int, at: float, scale: int, levels: bool) -> View:
    origin, direction = frame.origin + at * frame.axes[1 - axis], frame.axes[axis]
    if plate.kind == "wall":
        plane = facing(origin, *((direction, -frame.axes[2]) if axis == 0 else (-frame.axes[2], direction)))
    else:
        plane = facing(origin, np.append(direction[:2], 0), UP)
    projection, canvas = Projection(plane, scale), desk.canvas(scale)
    meshes = desk.meshes(plate) if plate.kind != "wall" else []
    own = cut(meshes, plane) if meshes else outline_in(plate, plane)
    # An element may give several plates, as a stair does its flights.
    own = own.intersection(
        outline_in(plate, plane).envelope.buffer(STEP if plate.kind == "stair" else 0.02, join_style="mitre")
    )
    left, bottom, right, top = (outline_in(plate, plane) if own.is_empty else own).bounds
    window = (left - AROUND, bottom - AROUND, right + AROUND, top + (STARTERS if plate.kind == "footing" else AROUND))
    draw_cut_concrete(desk, canvas, projection, window)
    shown = [
        b
        for b in sets_in(desk, projection, window)
        if b.body == plate.name or (plate.on_ground and (b.role in ("starter", "main") or b.host in plate.elements))
    ]
    seen = draw_cut_bars(canvas, shown, projection, window)
    box = paper_box(projection, (left, bottom, right, top))
    foot = canvas.box.low.imag
    if plate.on_ground:
        foot = _draw_blinding(desk, canvas, box, projection)
    held = _draw_supports(desk, canvas, plate, projection, box) if plate.kind == "slab" else []
    canvas.chain([box.low, *held, box.low + box.width], 1j * (foot - 6 - 4 * bool(held)))
    if plate.kind in ("stair", "slab"):
        lying = [each.bars for each in seen if isinstance(each.figures[0], Path)]
        lying = [
            bars for bars in lying if bars.role not in ("edge", "trimmer") and (is_level(plate) or bars.shape.bends)
        ]
        _pull_apart(desk, canvas, lying, projection, complex(box.low.real, foot - 12))
    label_seen(
        desk, canvas, [each for each in seen if each.bars.body == plate.name or each.bars.host in plate.elements]
    )
    canvas.dimension(box.low, box.top_left, projection.at(window[0]).real - 3, 1j)
    if levels and (plate.kind != "wall" or axis == 1):
        z = heights_of(plate)[1] if plate.kind == "wall" else top_of(plate)
        canvas.add(*level_mark(desk.words.level(z), projection.at(window[2], z - origin[2]) + 3))
    return canvas.finish()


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
