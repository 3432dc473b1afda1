"""What the elevations of beams and columns share. Both are drawn with the member along x, and turned afterwards."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Canvas, Spot
from hormibim.drafting.paper.figures import Box, Lines, Path, Text, line, points
from hormibim.drafting.paper.lettering import LINE_PITCH, NORMAL, SMALL, width_of
from hormibim.drafting.space.cages import ACROSS_ROLES, Zone, lies_across
from hormibim.drafting.space.cutting import (
    Window,
    around,
    broken_edges,
    cut,
    edges_within,
    merged,
    silhouette_each,
)
from hormibim.drafting.space.outlines import corners_in_world, outlines_in
from hormibim.drafting.space.projection import Projection
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Frame
from hormibim.model.solids import Solids
from hormibim.settings.sheets import Layer
from hormibim.structure.parts import Member

STUB = 6.0  # mm of paper that neighbours are drawn beyond the member
BESIDE = 0.6  # m from the cut within which what meets the member is seen
ON_EDGE = 0.005  # m; a line this near to the outline of the cut is not drawn again
THIN = 0.6  # mm; a stirrup narrower than this on paper is one line


def window_of(member: Member, sets: Sequence[BarSet], projection: Projection) -> Window:
    frame, stub = projection.frame, STUB / projection.per_metre
    corners = [corners_in_world(member), *(bars.placed(bars.shape.corners).reshape(-1, 3) for bars in sets)]
    every = frame.to_local(np.concatenate(corners))
    (left, bottom, _), (right, top, _) = every.min(axis=0) - stub, every.max(axis=0) + stub
    return left, bottom, right, top


def draw_concrete(desk: Desk, canvas: Canvas, member: Member, projection: Projection, window: Window) -> None:
    """The cut along the member, and what meets it beside the cut."""
    frame = projection.frame
    nearby = around(desk.structure.concrete, frame, window, BESIDE)
    mass = cut(around(nearby, frame, window).meshes.values(), frame)
    outlines = outlines_in(member, frame)
    if missed := [each for each in outlines if not mass.intersects(each.centroid)]:
        mass = merged([mass, *missed])
    canvas.add(*projection.lines(edges_within(mass, window), "cut"))
    canvas.add(*projection.lines(broken_edges(mass, window), "axes"))
    if beside := list(_beside(desk, member, nearby, frame, window)):
        edges, of_beams = (np.array(each) for each in zip(*beside, strict=True))
        seen = shapely.difference(edges, mass.buffer(ON_EDGE, join_style="mitre"))
        hidden = shapely.intersection(edges[of_beams], mass.buffer(-ON_EDGE, join_style="mitre"))
        canvas.add(*_joined(seen, projection, "seen"), *_joined(hidden, projection, "hidden"))


def _joined(lines: Iterable[BaseGeometry], projection: Projection, layer: Layer) -> list[Path]:
    return [path for each in lines if not each.is_empty for path in projection.lines(shapely.line_merge(each), layer)]


def _beside(
    desk: Desk, member: Member, nearby: Solids, frame: Frame, window: Window
) -> Iterator[tuple[BaseGeometry, bool]]:
    """The outline of each body that meets the member, within the joint, and whether it is a beam."""
    meeting = {
        joint: [guid for guid in desk.structure.bodies[joint.other].elements if guid in nearby.meshes]
        for joint in member.joints
        if joint.other is not None
        and joint.other in desk.structure.bodies
        and joint.other_kind in ("column", "beam", "wall")
        and joint.end - joint.start < member.length / 2
    }
    guids = list(dict.fromkeys(guid for own in meeting.values() for guid in own))
    outlines = dict(zip(guids, silhouette_each(map(nearby.meshes.__getitem__, guids), frame), strict=True))
    for joint, own in meeting.items():
        reach = (joint.start - 0.01, window[1], joint.end + 0.01, window[3])
        edges = edges_within(merged([outlines[guid] for guid in own]), reach)
        if not edges.is_empty:
            yield edges, joint.other_kind == "beam"


def draw_cage(canvas: Canvas, sets: Sequence[BarSet], projection: Projection) -> None:
    """Every bar in its place; those that hide each other, once."""
    seen, edge_on = set(), []
    for bars in sets:
        spots = projection.paper(bars.placed(bars.shape.corners))
        across = lies_across(bars, projection.frame)
        if across and Box.around(spots[0]).width < THIN:
            lines = projection.paper(bars.centre_lines)
            x = lines.real.mean(axis=1)
            edge_on.append(np.column_stack([x + 1j * lines.imag.min(axis=1), x + 1j * lines.imag.max(axis=1)]))
            continue
        for index, corners in enumerate(spots.round(1)):
            if (key := corners.tobytes()) not in seen:
                seen.add(key)
                canvas.add(projection.bar(bars, index, "stirrups" if across or bars.role in ACROSS_ROLES else "bars"))
    if edge_on:
        ends = np.concatenate(edge_on)
        canvas.add(Lines("stirrups", ends[np.unique(ends.round(1) @ [1, 1e6], return_index=True)[1]]))


def draw_zones(
    desk: Desk,
    canvas: Canvas,
    zones: Sequence[Zone],
    projection: Projection,
    y: float,
    sense: int,
    supports: Sequence[float] = (),
) -> float:
    """The stirrup zones as a chain at `y`, with their labels above it (1) or below (-1). Gives the labels' far edge."""
    stops: list[float] = []
    for zone, following in zip(zones, [*(zone.start for zone in zones[1:]), np.inf], strict=False):
        joined = following - zone.end < 1.6 * max(zone.spacing or 0, 0.2) and not any(
            zone.end < x < following for x in supports
        )
        for stop in (zone.start,) if joined else (zone.start, zone.end):
            stops += [stop] * all(abs(stop - other) * projection.per_metre > 1 for other in stops)
    canvas.chain([projection.at(round(stop, 2)) + 1j * (y - 5 * sense) for stop in stops], 1j * y)
    pitch, depth = LINE_PITCH * SMALL, 0.0
    ends = [-np.inf] * len(zones)  # of the last label in each tier
    for zone in zones:
        lines = [desk.words.stirrups(b, count, zone.spacing) for b, count in zone.entries]
        middle, half = projection.at((zone.start + zone.end) / 2), max(width_of(s, SMALL) for s in lines) / 2 + 0.8
        tier = next(tier for tier, end in enumerate(ends) if end < middle.real - half)
        ends[tier : tier + len(lines)] = [middle.real + half] * len(lines)
        reach = (tier + len(lines)) * pitch + 1
        baseline = y + 4.6 + tier * pitch if sense > 0 else y - reach
        spots = [Spot(middle + shift + 1j * (baseline + sense * more)) for more in (0, pitch) for shift in (0, 3, -3)]
        canvas.label("\n".join(lines), spots, middle + 1j * y, SMALL)
        depth = max(depth, reach + (4.6 if sense > 0 else 1))
    return y + sense * depth


def draw_cut_mark(canvas: Canvas, name: str, x: float, bottom: float, top: float) -> None:
    canvas.add(line("cut", complex(x, top + 1), complex(x, top + 4.5), complex(x + 1.5, top + 4.5)))
    canvas.add(line("cut", complex(x, bottom - 1), complex(x, bottom - 4), complex(x + 1.5, bottom - 4)))
    spots = [Spot(complex(x + 2.3, top + 2), "left"), Spot(complex(x - 1, top + 2), "right")]
    canvas.label(name, [*spots, Spot(complex(x + 2.3, bottom - 4.5), "left")], complex(x, top + 4.5), NORMAL)


def level_mark(string: str, at: complex, along: complex = 1) -> tuple[Lines, Text]:
    """A triangle that stands on the level, with the figure to its right."""
    tip, left, right, end = (at + along * spot for spot in (0, -1.2 + 2j, 1.2 + 2j, 3.5 + width_of(string, SMALL)))
    strokes = points([(tip, left), (left, right), (right, tip), (at - 2 * along, end)])
    return Lines("text", strokes), Text(string, at + along * (2.5 + 1j), SMALL, "left", along)


def support_mark(at: complex) -> Path:
    """The ground holds the member here."""
    return Path("seen", at + points([0, -2 - 3.2j, 2 - 3.2j]), closed=True)
