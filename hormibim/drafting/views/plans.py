"""The structural plan of a floor, and the plan of the foundations."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Spot, beside
from hormibim.drafting.paper.figures import Box, points_of, readable
from hormibim.drafting.paper.lettering import NORMAL, SMALL
from hormibim.drafting.paper.view import Panel
from hormibim.drafting.space.cutting import merged, silhouette, widest_spot
from hormibim.drafting.space.floors import SAME_FLOOR, Floor, is_level, top_of, top_points
from hormibim.drafting.space.footings import piles_under
from hormibim.drafting.space.grid import PARALLEL
from hormibim.drafting.space.outlines import corners_in_world, heights_of, outline_in
from hormibim.drafting.views.beams import supports_of
from hormibim.drafting.views.captions import titled, unsound_notes
from hormibim.drafting.views.setting_out import Plan, Upright, plan_scale, uprights_at
from hormibim.structure.parts import Body, Member, Plate

OFF_GRID = 0.3  # m; a beam nearer to an axis is set out by its columns
RECTANGLE = 0.97  # of the box round it, that an outline fills
SHORTEST_SIDE = 15.0  # mm; the footing's own plan has the rest
NARROWEST_BAY = 12.0  # mm of paper that a name needs
PAST_END = 0.3  # m that a real solid may reach beyond its body
STEP = 0.02  # m between a body's top and its floor's level that is worth stating


def extent_of(outlines: Sequence[BaseGeometry]) -> Box:
    return Box.around(points_of(shapely.GeometryCollection(list(outlines))))


def under_floor(desk: Desk, level: float) -> list[Upright]:
    return uprights_at(desk, level - SAME_FLOOR - 0.3, level - 0.3, level - 0.3)


def seen_from_above(desk: Desk, body: Body) -> BaseGeometry:
    """The real solids of a beam or a flight, for their skew ends; a slab as the structure has it."""
    outline = outline_in(body, desk.grid.frame)
    if body.kind == "slab" or not (meshes := desk.meshes(body)):
        return outline
    real = silhouette(meshes, desk.grid.frame)
    if real.hausdorff_distance(outline) > PAST_END:  # its element is also another body's
        real = real.intersection(outline.buffer(PAST_END, join_style="mitre"))
    return real if real.area > 0 else outline


def floor_scale(desk: Desk, floor: Floor) -> int:
    uprights = (body for body in desk.structure.bodies.values() if body.kind in ("column", "wall"))
    bodies = [*floor.bodies, *(body for body in uprights if _reaches(body, floor.level))]
    corners = desk.grid.frame.to_local(np.concatenate([corners_in_world(body) for body in bodies]))
    return plan_scale(desk, Box.around(corners[:, 0] + 1j * corners[:, 1]), len(desk.floors))


def _reaches(body: Body, level: float) -> bool:
    foot, head = heights_of(body)
    return foot < level and head > level - SAME_FLOOR


def floor_plan(desk: Desk, floor: Floor, scale: int) -> list[Panel]:
    outlines = {body: seen_from_above(desk, body) for body in floor.bodies}
    uprights = under_floor(desk, floor.level)
    every = [*outlines.values(), *(upright.area for upright in uprights)]
    plan = Plan(desk, scale)
    canvas, projection = plan.canvas, plan.projection
    solid = plan.draw_uprights(uprights).buffer(0.002, join_style="mitre")
    beams = merged([outline for body, outline in outlines.items() if isinstance(body, Member)])
    slabs = [outline for body, outline in outlines.items() if body.kind == "slab"]
    for outline in (beams, *(outline for body, outline in outlines.items() if isinstance(body, Plate))):
        if not outline.is_empty:
            canvas.add(*projection.lines(shapely.line_merge(outline.boundary.difference(solid)), "seen"))
    for born in uprights_at(desk, floor.level + 0.1, floor.level + 0.3, floor.level + 0.3):
        if heights_of(born.body)[0] > floor.level - 0.3 and not solid.contains(born.area.representative_point()):
            canvas.add(*projection.lines(born.area, "hidden"))
            uprights.append(born)
    plan.name_uprights(uprights)
    _locate_columns(plan, uprights)
    for body, outline in outlines.items():
        if isinstance(body, Member):
            _name_beam(plan, body, floor.level)
        else:
            _name_plate(plan, body, outline.difference(beams))
    for slab in slabs:
        for hole in (ring for part in shapely.get_parts(slab) for ring in part.interiors):
            if (void := shapely.Polygon(hole)).difference(solid).area > 0.01:
                plan.cross_out(void, dimensioned=True)
    at_level = (body for body in outlines if body.kind == "slab" and abs(top_of(body) - floor.level) < SAME_FLOOR)
    plan.draw_grid(plan.box_of(shapely.GeometryCollection(every)), (outlines[slab].simplify(0.01) for slab in at_level))
    bodies = [*floor.bodies, *(upright.body for upright in uprights)]
    title = desk.words("floor_plan", level=desk.level_name(floor.level))
    return titled(desk, canvas.finish(), title, unsound_notes(desk, bodies), floor.bodies)


def _locate_columns(plan: Plan, uprights: Sequence[Upright]) -> None:
    for upright in uprights:
        if upright.body.kind == "column":
            box = plan.box_of(upright.area)
            plan.locate(box.centre, 1, -box.height / 2 - 4.5)
            plan.locate(box.centre, 1j, box.width / 2 + 2.5)


def _name_beam(plan: Plan, beam: Member, level: float) -> None:
    """In every span, since a reader finds a beam from the bay."""
    desk, stops = plan.desk, [0.0, *(support.at for support in supports_of(plan.desk, beam)), beam.length]
    spans = sorted(pairwise(stops), key=lambda span: span[0] - span[1])
    spots = dict(zip(stops, plan.projection.paper([beam.point_at(x) for x in stops]).tolist(), strict=True))
    for rank, (first, last) in enumerate(spans):
        start, end = spots[first], spots[last]
        if rank and abs(end - start) < 20:
            continue
        segment = beam.segment_at((first + last) / 2)
        string = f"{desk.name(beam)} {desk.words.size(segment)}"
        if is_level(beam) and abs(top_of(beam) - level) > STEP:
            string += f" ({desk.words.level(top_of(beam))})"
        half = (segment.bounds[2] - segment.bounds[0]) / 2 * plan.projection.per_metre
        plan.canvas.label(string, beside(start, end, SMALL, gap=half), None if rank else (start + end) / 2, SMALL)
        if not rank and abs(end - start) > 1:
            spot, across = start + 0.25 * (end - start), 1j * readable(end - start)
            foot = plan.nearest_axis(spot, across)
            if foot is not None and abs(foot - spot) > OFF_GRID * plan.projection.per_metre:
                plan.locate(spot, across)


def _name_plate(plan: Plan, plate: Plate, clear: BaseGeometry) -> None:
    words, tops = plan.desk.words, top_points(plate)[:, 2]
    level = words.level(tops.max()) if is_level(plate) else f"{words.level(tops.min())} … {words.level(tops.max())}"
    bays = sorted(shapely.get_parts(clear), key=lambda bay: -bay.area)
    if bays and bays[0].area > 0:
        centre = widest_spot(bays[0])
        at = plan.projection.at(*(bays[0].centroid.coords[0] if bays[0].contains(bays[0].centroid) else centre))
        spots = [Spot(at + shift - 2j) for shift in (0, 8j, -8j, 15, -15, 15 + 8j, -15 - 8j)]
        lines = f"{plan.desk.name(plate)}\n{words.thickness(plate.thickness)}  {level}"
        plan.canvas.label(lines, spots, at, NORMAL if plate.outline.area > 6 else SMALL)
    # Between beams, nothing else tells a bay that has a slab from one that has none.
    for bay in (bay for bay in bays[1:] if 4 * bay.area * plan.projection.per_metre > NARROWEST_BAY * bay.length):
        at = plan.projection.at(*(bay.centroid if bay.contains(bay.centroid) else bay.point_on_surface()).coords[0])
        plan.canvas.label(plan.desk.name(plate), [Spot(at + shift - 1j) for shift in (0, 4j, -4j, 8, -8)], None, SMALL)


def foundation_plan(desk: Desk, footings: Sequence[Plate]) -> list[Panel]:
    outlines = {footing: outline_in(footing, desk.grid.frame) for footing in footings}
    standing = {
        c.first for f in footings for i in desk.structure.contacts_of[f.name] for c in [desk.structure.contacts[i]]
    }
    tops = sorted({round(top_of(footing), 2) for footing in footings})
    found = {
        u.body: u for top in tops for u in uprights_at(desk, top - 0.1, top + 0.3, top + 0.1) if u.body.name in standing
    }
    uprights = list(found.values())
    ties = [m for m in desk.structure.members if m.kind == "beam" and tops[0] - 1 < top_of(m) < tops[-1] + 0.1]
    ties = [beam for beam in ties if any(joint.other_kind == "footing" for joint in beam.joints)]
    every = [*outlines.values(), *(upright.area for upright in uprights)]
    plan = Plan(desk, plan_scale(desk, extent_of(every)))
    plan.draw_uprights(uprights)
    for outline in outlines.values():
        plan.canvas.add(*plan.projection.lines(outline, "seen"))
    if ties:
        between = merged([seen_from_above(desk, beam) for beam in ties]).boundary.difference(
            merged([*outlines.values()])
        )
        plan.canvas.add(*plan.projection.lines(shapely.line_merge(between), "seen"))
    plan.name_uprights(uprights, sizes=False)
    for pile in dict.fromkeys(pile for footing in footings for pile in piles_under(desk.structure, footing)):
        _draw_pile(plan, pile)
    for footing, outline in outlines.items():
        _describe_footing(plan, footing, outline)
    for beam in ties:
        _name_beam(plan, beam, top_of(beam))
    plan.draw_grid(plan.box_of(shapely.GeometryCollection(every)))
    return titled(desk, plan.canvas.finish(), desk.words("foundation_plan"), unsound_notes(desk, footings), footings)


def _draw_pile(plan: Plan, pile: Member) -> None:
    outline = outline_in(pile, plan.desk.grid.frame)
    box = plan.box_of(outline)
    plan.canvas.add(*plan.projection.lines(outline, "hidden"))
    spots = [Spot(box.centre + 1j * rise) for rise in (-1, box.height / 2 + 1.2, -box.height / 2 - 3.2)]
    plan.canvas.label(plan.desk.name(pile), spots, box.centre, SMALL)


def footing_size(desk: Desk, footing: Plate) -> str:
    """A×B×h; of a strip that turns, or a raft, the depth alone."""
    left, bottom, right, top = footing.outline.bounds
    if not _is_rectangle(footing.outline):
        return f"h={desk.words.cm(footing.thickness)}"
    return "×".join(map(desk.words.cm, (right - left, top - bottom, footing.thickness)))


def _is_rectangle(outline: BaseGeometry) -> bool:
    return bool(outline.area > RECTANGLE * outline.envelope.area)


def _describe_footing(plan: Plan, footing: Plate, outline: BaseGeometry) -> None:
    desk, box = plan.desk, plan.box_of(outline)
    lines = f"{desk.name(footing)}\n{footing_size(desk, footing)}\n{desk.words.level(top_of(footing))}"
    if _is_rectangle(outline):
        for along, end, outward in ((1, box.low + box.width, -4.5j), (1j, box.top_left, -2.5)):
            axis = plan.nearest_axis((box.low + end) / 2, along)
            plan.canvas.chain([box.low, end, *([] if axis is None else [axis])], box.low + outward, along)
        spots = [
            Spot(box.high + 1.2 - 8.5j, "left"),
            Spot(box.top_left + 1.5j, "left"),
            Spot(box.high + 1.5j, "right"),
            Spot(box.top_left + 1.2 - 9.5j, "left"),
            Spot(box.centre + 2 + 2j, "left"),
        ]
        plan.canvas.label(lines, spots, box.centre, SMALL)
        return
    _set_out_sides(plan, outline)
    plan.canvas.label(lines, [], plan.projection.at(*widest_spot(outline)), SMALL)


def _set_out_sides(plan: Plan, outline: BaseGeometry) -> None:
    """A long side that follows the grid is dimensioned to it. A skew one gets its length, and its start is set out."""
    located = False
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(outline.simplify(0.01)))):
        for start, end in pairwise((points_of(ring) * plan.projection.per_metre).tolist()):
            if abs(end - start) < SHORTEST_SIDE:
                continue
            along = (end - start) / abs(end - start)
            if abs(along.real * along.imag) < PARALLEL:
                plan.locate(start + 0.35 * (end - start), readable(1j * along))
                continue
            plan.canvas.dimension(start, end, start - 4.5j * along, along)
            for direction in (1, 1j) * (not located):
                plan.locate(start, direction)
            located = True
