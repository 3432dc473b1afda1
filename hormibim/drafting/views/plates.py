"""Footings, walls and stairs: each type face on, with its runs of bars, and in section."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Canvas, Spot
from hormibim.drafting.paper.figures import Box, Path, distinct, points, points_of
from hormibim.drafting.paper.lettering import NORMAL, SMALL
from hormibim.drafting.paper.packing import compacted
from hormibim.drafting.paper.view import Axis, Panel, View, lined_up
from hormibim.drafting.space.cutting import cut, merged, widest_spot
from hormibim.drafting.space.footings import is_on_side, piles_under, starters_in
from hormibim.drafting.space.likeness import Likeness, coarse, grouped, polygon_key
from hormibim.drafting.space.openings import openings_of
from hormibim.drafting.space.outlines import corners_in_world, outline_in
from hormibim.drafting.space.projection import Projection
from hormibim.drafting.space.runs import Run, runs_of
from hormibim.drafting.views.bar_runs import draw_runs
from hormibim.drafting.views.captions import like_notes, titled
from hormibim.drafting.views.opening_details import Kinds, mark_openings, opening_details, without_openings
from hormibim.drafting.views.plate_sections import AROUND, plate_section
from hormibim.drafting.views.run_table import table_panels, varying_runs
from hormibim.drafting.views.setting_out import diagonals_of
from hormibim.drafting.views.side_bars import side_panels
from hormibim.drafting.views.slabs import is_upper
from hormibim.model.bars import BarSet
from hormibim.model.geometry import UP, Floats, Frame
from hormibim.structure.parts import Contact, Plate

CLOSE_SECTION = 8.0  # m; a shorter section of a thin plate is drawn at 1:25, to part its layers
ROOM_FOR_A_RUN = 900.0  # mm² of paper; with less, a plate is drawn larger, or else lettered smaller
MANY = 20  # plates of one kind, which are then drawn smaller
CUT_AT = (0.5, 0.35, 0.65, 0.2, 0.8)  # shares of the length of a wall
MOST_STOPS = 14  # in the chain of an outline; a curve gets its overall size alone


def centred(plate: Plate) -> Frame:
    left, bottom, right, top = plate.outline.bounds
    return Frame(plate.point_at((left + right) / 2, (bottom + top) / 2), plate.frame.axes)


def plate_likeness(desk: Desk, plate: Plate) -> Likeness:
    frame = centred(plate)
    own = desk.sets_of[plate.name]
    near = desk.sets_near(corners_in_world(plate)) if plate.kind == "footing" else []
    others = [bars for bars in near if bars.body != plate.name]
    ties = [bars for bars in others if bars.host in plate.elements and bars.role != "starter"]
    piles = frozenset(polygon_key(pile) for pile in _piles(desk, plate, frame))
    shape = polygon_key(outline_in(plate, frame)), coarse([plate.thickness, frame.axes[2, 2]]), piles
    return Likeness.of(shape, [*own, *ties, *starters_in(plate, others)], frame)


def _piles(desk: Desk, plate: Plate, frame: Frame) -> list[BaseGeometry]:
    return [outline_in(pile, frame) for pile in piles_under(desk.structure, plate)] if plate.kind == "footing" else []


def plate_panels(desk: Desk, plates: Sequence[Plate]) -> list[Panel]:
    """`plates` are alike, and the first is drawn."""
    plate = plates[0]
    frame, sets = centred(plate), [bars for bars in desk.sets_of[plate.name] if not is_on_side(bars, plate)]
    faces = {"": sets} if plate.kind == "wall" else _faces(plate, sets)
    runs = {face: runs_of(own, frame) for face, own in faces.items()}
    openings = openings_of(plate, frame, [run for own in runs.values() for run in own])
    runs = {face: without_openings(own, openings) for face, own in runs.items()}
    scale, places = _scale(desk, plate, max(map(len, runs.values()), default=0)), _cut_places(desk, plate, frame)
    notes, panels = like_notes(desk, plates, desk.words("thick", cm=desk.words.cm(plate.thickness))), list[Panel]()
    kind = "cap" if plate.kind == "footing" and piles_under(desk.structure, plate) else plate.kind
    tables = list[Panel]()
    for face, own in runs.items():
        title = desk.words(f"{kind}_type", name=desk.name(plate))
        title = desk.words(f"{face}_face", name=title) if len(runs) > 1 else title
        varying = varying_runs(desk, own, _sides(plate))
        view = _face_on(desk, plate, own, varying.labels, openings, scale, places)
        for part in titled(desk, view, title, notes, plates):
            panels.append(part)
            tables += table_panels(desk, varying, part, title)
    panels += side_panels(desk, plates, Projection(frame, scale))
    for name, (axis, at) in places.items():
        view = plate_section(desk, plate, frame, axis, at, _section_scale(desk, plate, axis, scale), len(plates) == 1)
        panels += titled(desk, view, f"{desk.name(plate)}: {name}–{name}", (), plates, NORMAL)
    if plate.kind == "wall" and len(panels) == 3:
        panels = _lined_up(desk, *panels)
    return compacted([*panels, *opening_details(desk, plates, openings, frame, frame), *tables], desk.room)


def _lined_up(desk: Desk, elevation: Panel, level: Panel, upright: Panel) -> list[Panel]:
    """As one, if the paper takes it. A section at a larger scale lines up with nothing, and starts at the top."""
    if upright.views[0].view.scale != elevation.views[0].view.scale:
        upright = replace(upright, datum=upright.box.top_left + elevation.datum - elevation.box.top_left)
    whole = lined_up(elevation, level, upright)
    return [whole] if desk.fits(whole) else [elevation, level, upright]


def _sides(plate: Plate) -> str:
    """A wall's one view shows both its faces, so its labels tell them apart."""
    return "wall" * (plate.kind == "wall")


def _size(plate: Plate) -> complex:
    left, bottom, right, top = plate.outline.bounds
    return complex(right - left, top - bottom)


def _is_crowded(plate: Plate, runs: int, scale: int) -> bool:
    """Labels also take the paper just round it."""
    size = _size(plate) * 1000 / scale + 30 * (1 + 1j)
    return runs * ROOM_FOR_A_RUN > size.real * size.imag


def _scale(desk: Desk, plate: Plate, runs: int) -> int:
    size = _size(plate)
    many = plate.kind != "stair" and sum(other.kind == plate.kind for other in desk.structure.plates) > MANY
    small = max(size.real, size.imag) < (2 if many else 3 if plate.kind == "footing" else 5)
    close = (small or _is_crowded(plate, runs, 50)) and desk.scale_for(size, (25, 50), 0.6) == 25
    return desk.settings.elevation_scale or (25 if close else 50)


def _section_scale(desk: Desk, plate: Plate, axis: int, scale: int) -> int:
    """A wall's level section lies under its elevation, at the same scale."""
    extent = (_size(plate) / 1j**axis).real
    if plate.kind == "footing" or (plate.kind == "wall" and not axis) or extent > CLOSE_SECTION:
        return scale
    return min(scale, desk.scale_for(extent * (1j if plate.kind == "wall" else 1), (25, 50), 0.8))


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
        spot = _narrowest_under(max(above, key=lambda contact: contact.length), outline, frame) if above else spot
    elif not (clear := _clear_of_walls(desk, plate, outline, frame)).buffer(-0.2).contains(shapely.Point(spot)):
        spot = widest_spot(clear)
    slopes = np.abs(frame.axes[:2, 2])
    axes = [int(np.argmax(slopes))] if plate.kind != "wall" and slopes.max() > 0.05 else [0, 1]
    left, bottom, right, top = outline.bounds
    if abs(right - left - top + bottom) < 0.01 and len({bars.mark for bars in desk.sets_of[plate.name]}) == 1:
        axes = axes[:1]  # a square mat is the same both ways
    return {name: (axis, float(spot[1 - axis])) for name, axis in zip("AB", axes, strict=False)}


def _narrowest_under(contact: Contact, outline: BaseGeometry, frame: Frame) -> Floats:
    """Where a section across a strip shows its width, and not the length of another that joins it."""
    start, end = frame.to_local([contact.start, contact.end])[:, :2]
    spots, across = start + np.outer(CUT_AT, end - start), (end - start)[::-1] * (1, -1)
    chords = shapely.intersection(shapely.linestrings(np.stack([spots - across, spots + across], axis=1)), outline)
    return np.asarray(spots[np.argmin(np.round(shapely.length(chords), 1))])


def _clear_of_walls(desk: Desk, plate: Plate, outline: BaseGeometry, frame: Frame) -> BaseGeometry:
    """A section along a wall that meets this one would show neither its thickness nor its usual bars."""
    walls = [body for body in desk.structure.touching(plate.name) if body.kind == plate.kind == "wall"]
    clear = outline.difference(merged([outline_in(wall, frame) for wall in walls]))
    return clear if clear.area > outline.area / 2 else outline


def _face_on(
    desk: Desk,
    plate: Plate,
    runs: Sequence[Run],
    keys: Mapping[Run, str],
    openings: Kinds,
    scale: int,
    places: dict[str, tuple[int, float]],
) -> View:
    frame = centred(plate)
    projection, canvas, outline = Projection(frame, scale), desk.canvas(scale), outline_in(plate, frame)
    canvas.add(*projection.lines(outline, "seen"))
    for part in shapely.get_parts(outline):
        for hole in part.interiors:
            canvas.add(*projection.lines(diagonals_of(shapely.Polygon(hole)), "table"))
    standing: BaseGeometry = shapely.Polygon()
    if plate.kind == "footing":
        above = Frame(frame.origin + UP * (plate.thickness / 2 + 0.03), frame.axes)
        standing = shapely.clip_by_rect(cut(_standing_on(desk, plate), above), *outline.bounds)
        canvas.add(*projection.fills(standing), *projection.lines(standing, "cut"))
    piles = _piles(desk, plate, frame)
    canvas.add(*(path for pile in piles for path in projection.lines(pile, "hidden")))
    mark_openings(desk, canvas, openings, frame, projection)
    height = SMALL if _is_crowded(plate, len(runs), scale) else NORMAL
    draw_runs(desk, canvas, runs, frame, projection, height=height, faces=_sides(plate), keys=keys)
    box = canvas.box
    _draw_outline_sizes(canvas, outline, standing, projection, box)
    _draw_pile_axes(canvas, piles, Box.around(points_of(outline) * projection.per_metre), projection)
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


def _draw_pile_axes(canvas: Canvas, piles: Sequence[BaseGeometry], cap: Box, projection: Projection) -> None:
    """Set out from the cap's sides, over it and to its right."""
    centres = points_of(shapely.centroid(np.array(piles, object))) * projection.per_metre
    for along, outward in ((1, 1j), (1j, 1)) if piles else ():
        offsets = distinct(((np.append(centres, cap) - cap.high) / along).real.tolist())
        canvas.chain([cap.high + offset * along for offset in offsets], cap.high + 13 * outward, along)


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
        stops = [box.low + at * along for at in distinct(((corners - box.low) / along).real.round(2).tolist())]
        steps = 2 < len(stops) <= MOST_STOPS
        if steps:
            canvas.chain(stops, edge + 12 * outward, along)
        end = box.low + along * (box.width if along == 1 else box.height)
        canvas.dimension(box.low, end, edge + (12 + 6 * steps) * outward, along)
