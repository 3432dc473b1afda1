"""Where two bodies touch: at a point or along a line."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.model.geometry import Floats, Ints, unit
from hormibim.parallel import each_of
from hormibim.structure.boxes import bounds_of, meeting
from hormibim.structure.forms import GAP
from hormibim.structure.meshes import carried_over, hull_of, polygons_of
from hormibim.structure.parts import Body, Member, Plate, Segment, corners_of

Range = tuple[float, float]

ALONGSIDE = math.sin(math.radians(6))  # directions closer than this run together
BLUNT = math.cos(math.radians(50))
SHORTEST_LINE = 0.3  # m; a shorter touch is a point
GRAZE = 0.02  # m; boxes that share less than this, two ways, meet only at an edge
_GRID = np.array([(a, b) for a in (0.05, 0.5, 0.95) for b in (0.05, 0.5, 0.95)])


@dataclass(frozen=True, eq=False)
class Touch:
    one: Body
    other: Body
    start: Floats
    end: Floats
    ranges: Mapping[str, Range] = field(default_factory=dict)  # on each member: the other's faces, along x
    slight: bool = False  # only corners meet; it counts where a body has nothing better

    @property
    def middle(self) -> Floats:
        return (self.start + self.end) / 2

    @property
    def is_line(self) -> bool:
        return math.dist(self.start.tolist(), self.end.tolist()) > 1e-6

    def opposite(self, body: Body) -> Body:
        return self.other if body.name == self.one.name else self.one


def hull_round(touches: Sequence[Touch]) -> BaseGeometry:
    return hull_of([point for touch in touches for point in (touch.start, touch.end)])


def find_touches(members: Sequence[Member], plates: Sequence[Plate], gap: float = GAP) -> list[Touch]:
    segments = [(member, segment) for member in members for segment in member.segments]
    corners = np.reshape([corners_of(*each) for each in segments], (-1, 8, 3))
    boxes, sheets = bounds_of(list(corners)), bounds_of([corners_of(plate, outer=True) for plate in plates])
    near: dict[tuple[str, str], list[tuple[int, int]]] = {}
    for i, j in meeting(boxes, boxes, gap).tolist():
        if i < j and segments[i][0] is not segments[j][0]:
            near.setdefault((segments[i][0].name, segments[j][0].name), []).append((i, j))
    rows = np.reshape([pair for pairs in near.values() for pair in pairs], (-1, 2)).astype(int)
    overlaps = _overlaps(corners[rows[:, 0]], corners[rows[:, 1]])
    meets = dict(zip(map(tuple, rows.tolist()), (overlaps.min(axis=1) > -gap).tolist(), strict=True))
    shares = np.sort(overlaps[:, :6].reshape(-1, 2, 3))[..., 1].max(axis=1, initial=-np.inf) >= GRAZE
    firm = set(map(tuple, rows[shares].tolist()))
    close = [own for pairs in near.values() if (own := [pair for pair in pairs if meets[pair]])]
    faces = _faces(segments, [*close, *([(j, i) for i, j in pairs] for pairs in close)], gap)
    tasks: list[Callable[[], Iterable[Touch]]] = []
    for ((i, j), *_), on_one, on_other in zip(close, faces[: len(close)], faces[len(close) :], strict=True):
        (one, mine), (other, theirs) = segments[i], segments[j]
        slight = firm.isdisjoint(near[one.name, other.name])
        tasks.append(partial(_between_members, one, other, mine, theirs, (on_one, on_other), slight))
    beside: dict[tuple[str, int], list[int]] = {}
    for i, j in meeting(boxes, sheets, gap).tolist():
        beside.setdefault((segments[i][0].name, j), []).append(i)
    for (_, j), found in beside.items():
        tasks.append(partial(_member_and_plate, segments[found[0]][0], [segments[i][1] for i in found], plates[j], gap))
    tasks += [partial(_between_plates, plates[i], plates[j], gap) for i, j in meeting(sheets, sheets, gap) if i < j]
    return [touch for own in each_of(lambda task: list(task()), tasks, [*members, *plates]) for touch in own]


def _overlaps(first: Floats, second: Floats) -> Floats:
    """How far pairs of boxes overlap along each axis that could separate them; their own six come first."""
    mine, theirs = (unit(boxes[:, [4, 2, 1]] - boxes[:, :1]) for boxes in (first, second))
    crossed = np.cross(mine[:, :, None], theirs[:, None]).reshape(-1, 9, 3)
    crossed = np.where(np.linalg.norm(crossed, axis=2, keepdims=True) > 0.1, crossed, mine[:, :1])
    axes = np.concatenate([mine, theirs, unit(crossed)], axis=1).transpose(0, 2, 1)
    a, b = (first - first[:, :1]) @ axes, (second - first[:, :1]) @ axes
    return np.asarray(np.minimum(a.max(axis=1), b.max(axis=1)) - np.maximum(a.min(axis=1), b.min(axis=1)))


def _between_members(
    one: Member, other: Member, mine: Segment, theirs: Segment, faces: tuple[Range, Range], slight: bool
) -> list[Touch]:
    u, v = one.frame.axes[0], other.frame.axes[0]
    cosine = float(u @ v)
    if 1 - cosine**2 < ALONGSIDE**2:
        low, high = sorted(one.frame.to_local([other.point_at(0), other.point_at(other.length)])[:, 0])
        low, high = max(low, 0.0), min(high, one.length)
        stations = (low, high) if high - low > max(SHORTEST_LINE, 2 * _breadth(mine)) else ((low + high) / 2,) * 2
        start, end = (one.point_at(x) for x in stations)
        first, last = sorted(other.frame.to_local([start, end])[:, 0].tolist())
        return [Touch(one, other, start, end, {one.name: stations, other.name: (first, last)}, slight)]
    p, q = one.point_at((mine.start + mine.end) / 2), other.point_at((theirs.start + theirs.end) / 2)
    s, t = (float((q - p) @ way) / (1 - cosine**2) for way in (u - cosine * v, cosine * u - v))
    ranges = {one.name: faces[0], other.name: faces[1]}
    # Axes that meet at a shallow angle cross far from where the solids do.
    x = one.frame.to_local(p + s * u)[0].clip(*_near(faces[0], one, _breadth(theirs)))
    y = other.frame.to_local(q + t * v)[0].clip(*_near(faces[1], other, _breadth(mine)))
    if abs(cosine) > BLUNT and _ends_near(one, float(x)) and _ends_near(other, float(y)):
        # A ridge or a kink: the two overlap far past their mitre, which is all the joint that there is.
        half = max(_breadth(mine), _breadth(theirs)) / 2 * math.tan(math.acos(abs(cosine)) / 2)
        ranges = {one.name: (x - half, x + half), other.name: (y - half, y + half)}
    point = (one.point_at(float(x)) + other.point_at(float(y))) / 2
    return [Touch(one, other, point, point, ranges, slight)]


def _ends_near(member: Member, x: float) -> bool:
    return min(x, member.length - x) < _breadth(member.segment_at(x))


def _near(faces: Range, member: Member, breadth: float) -> Range:
    return max(faces[0] - breadth, -breadth), min(faces[1] + breadth, member.length + breadth)


def _breadth(segment: Segment) -> float:
    y0, z0, y1, z1 = segment.bounds
    return max(y1 - y0, z1 - z0)


def _faces(
    segments: Sequence[tuple[Member, Segment]], meetings: Sequence[list[tuple[int, int]]], gap: float
) -> list[Range]:
    """Where lines along one member enter and leave another, from the pairs of their segments that meet."""
    rows = np.reshape([pair for pairs in meetings for pair in pairs], (-1, 2)).astype(int)
    starts = np.cumsum([0, *map(len, meetings)])[:-1]
    within, around = (
        np.column_stack([np.fmin.reduceat(enter, starts), np.fmax.reduceat(leave, starts)])
        for enter, leave in (_passages(segments, rows, grown, gap) for grown in (0.0, gap + 0.05))
    )
    return [
        _abreast(*segments[pairs[0][0]], *segments[pairs[0][1]]) if math.isnan(enter) else (enter, leave)
        for pairs, (enter, leave) in zip(meetings, np.where(np.isnan(within), around, within).tolist(), strict=True)
    ]


def _passages(segments: Sequence[tuple[Member, Segment]], pairs: Ints, grown: float, gap: float) -> Floats:
    """(2, pairs): the median x at which lines through the first's section enter and leave the second; or NaN."""
    axes = np.reshape([member.frame.axes for member, _ in segments], (-1, 3, 3))
    origins = np.reshape([member.frame.origin for member, _ in segments], (-1, 1, 3))
    boxes = np.reshape([(s.start - gap, *s.bounds[:2], s.end + gap, *s.bounds[2:]) for _, s in segments], (-1, 2, 1, 3))
    mine, theirs = pairs.T
    inverse = axes[theirs].transpose(0, 2, 1)
    turn, origin = axes[mine] @ inverse, (origins[mine] - origins[theirs]) @ inverse
    along = np.where(np.abs(turn[:, :1]) < 1e-9, 1e-9, turn[:, :1])
    least, greatest = boxes[mine, ..., 1:].swapaxes(0, 1)
    across = _GRID * (greatest - least + 2 * grown) + (least - grown)
    cuts = (boxes[theirs].swapaxes(0, 1) - (across @ turn[:, 1:] + origin)) / along
    enter, leave = np.minimum(*cuts).max(axis=2), np.maximum(*cuts).min(axis=2)
    hits = np.sort(np.where(enter < leave, [enter, leave], np.nan))
    count, every = (enter < leave).sum(axis=1), np.arange(len(pairs))
    return np.asarray((hits[:, every, (count - 1) // 2] + hits[:, every, count // 2]) / 2)


def _abreast(member: Member, mine: Segment, other: Member, theirs: Segment) -> Range:
    """The stretch of a member beside another that no line along it enters."""
    at = float(np.clip(member.frame.to_local(corners_of(other, theirs))[:, 0].mean(), mine.start, mine.end))
    nearest = other.point_at(float(np.clip(other.frame.to_local(member.point_at(at))[0], theirs.start, theirs.end)))
    at = float(member.frame.to_local(nearest)[0])
    return at - _breadth(theirs) / 2, at + _breadth(theirs) / 2


def _outer(plate: Plate) -> Range:
    return -plate.thickness / 2 - plate.finishes[0], plate.thickness / 2 + plate.finishes[1]


def _merged(ranges: list[Range], gap: float) -> list[Range]:
    merged: list[Range] = []
    for low, high in sorted(ranges):
        if merged and low <= merged[-1][1] + gap:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        else:
            merged.append((low, high))
    return merged


def _crossings(outline: BaseGeometry, origin: Floats, along: Floats, across: Range, within: Range) -> list[Range]:
    """The stretches of a strip, along a line in the plane, that the outline has."""
    side = np.array([-along[1], along[0]])
    corners = np.array([(within[0], across[0]), (within[1], across[0]), (within[1], across[1]), (within[0], across[1])])
    strip = shapely.polygons(origin + corners[:, :1] * along + corners[:, 1:] * side)
    stations = [(shapely.get_coordinates(part) - origin) @ along for part in polygons_of(outline.intersection(strip))]
    return [(float(x.min()), float(x.max())) for x in stations]


def _onto(plate: Plate, points: Floats) -> Floats:
    """Points of the plate's plane, moved together until their middle is on its outline; in the world."""
    middle = points.mean(axis=0)
    if not shapely.intersects_xy(plate.outline, *middle):
        way = shapely.get_coordinates(shapely.shortest_line(shapely.Point(middle), plate.outline))
        points = points + (way[1] - way[0])
    return plate.frame.to_world(np.column_stack([points, np.zeros(len(points))]))


def _member_and_plate(member: Member, segments: list[Segment], plate: Plate, gap: float) -> Iterator[Touch]:
    along = plate.frame.axes @ member.frame.axes[0]
    low, high = _outer(plate)
    if abs(along[2]) >= ALONGSIDE:
        yield from _piercing(member, segments, plate, gap)
        return
    direction, ranges, deep = unit(along[:2]), [], False
    for segment in segments:
        box = plate.frame.to_local(corners_of(member, segment))
        origin = plate.frame.to_local(member.point_at((segment.start + segment.end) / 2))
        origin -= along * (segment.start + segment.end) / 2
        half = float(np.ptp(box[:4, 2])) / 2
        level = float(box[:, 2].mean() - along[2] * (segment.start + segment.end) / 2)
        slope = along[2] if abs(along[2]) > 1e-9 else 1e-9
        enter, leave = sorted(((low - gap - half - level) / slope, (high + gap + half - level) / slope))
        within = max(enter, segment.start - gap), min(leave, segment.end + gap)
        if within[0] < within[1]:
            across = (box[:, :2] - origin[:2]) @ np.array([-direction[1], direction[0]])
            found = _crossings(plate.outline, origin[:2], direction, (across.min() - gap, across.max() + gap), within)
            ranges += found
            inner = (across.min() + GRAZE / 2, across.max() - GRAZE / 2)
            if found and not deep:
                sunk = min(box[:, 2].max(), high) - max(box[:, 2].min(), low) > GRAZE
                deep = sunk or bool(_crossings(plate.outline, origin[:2], direction, inner, within))
    for start, end in _merged(ranges, gap):
        first, last = float(np.clip(start, 0, member.length)), float(np.clip(end, 0, member.length))
        stations = (first, last) if last - first > SHORTEST_LINE else ((first + last) / 2,) * 2
        ends = _onto(plate, plate.frame.to_local([member.point_at((first + last) / 2)])[:, :2] + np.outer(
            np.subtract(stations, (first + last) / 2), along[:2]))  # fmt: skip
        yield Touch(member, plate, ends[0], ends[1], {member.name: (first, last)}, not deep)


def _piercing(member: Member, segments: list[Segment], plate: Plate, gap: float) -> Iterator[Touch]:
    along = plate.frame.axes @ member.frame.axes[0]
    low, high = _outer(plate)
    for segment in segments:
        box = plate.frame.to_local(corners_of(member, segment))
        if box[:, 2].min() > high + gap or box[:, 2].max() < low - gap:
            continue
        centre = plate.frame.to_local(member.point_at((segment.start + segment.end) / 2))
        at = (segment.start + segment.end) / 2 - centre[2] / along[2]
        breadth = _breadth(segment) / 2 + high - low
        nearest = float(np.clip(at, segment.start - breadth, segment.end + breadth))
        section = box[:4] + along * (nearest - segment.start)
        footprint = hull_of(section)
        if shapely.dwithin(footprint, plate.outline, gap):
            point = _onto(plate, (centre + along * (nearest - (segment.start + segment.end) / 2))[None, :2])[0]
            half = min(plate.thickness / 2 / abs(along[2]), plate.thickness)
            slight = not plate.outline.covers(footprint) and _grazes(footprint, plate, gap)
            yield Touch(member, plate, point, point, {member.name: (nearest - half, nearest + half)}, slight)
            return


def _grazes(footprint: BaseGeometry, plate: Plate, gap: float) -> bool:
    shared = footprint.buffer(gap, join_style="mitre").intersection(plate.outline).area
    return shared < 2.5 * gap**2 and shared < footprint.area / 4


def _between_plates(one: Plate, other: Plate, gap: float) -> Iterator[Touch]:
    line = np.cross(one.frame.axes[2], other.frame.axes[2])
    sine = float(np.linalg.norm(line))
    if sine < ALONGSIDE:
        small, large = sorted((one, other), key=lambda plate: plate.outline.area)
        yield from _side_by_side(small, large, gap)
        return
    line /= sine
    centre = one.point_at(*one.outline.centroid.coords[0])
    normals = np.array([one.frame.axes[2], other.frame.axes[2], line])
    origin = centre + np.linalg.solve(normals, [0, (other.frame.origin - centre) @ normals[1], 0])
    cosine = abs(float(normals[0] @ normals[1]))
    stretches = []
    for plate, across in ((one, other), (other, one)):
        reach = (np.abs(_outer(across)).max() + cosine * np.abs(_outer(plate)).max() + gap) / sine
        reach = min(reach, 2 * (one.thickness + other.thickness) + gap)
        start, direction = plate.frame.to_local(origin)[:2], plate.frame.axes[:2] @ line
        stretches.append(_merged(_crossings(plate.outline, start, direction, (-reach, reach), (-1e3, 1e3)), gap))
    for a, b in stretches[0]:
        for c, d in stretches[1]:
            low, high = max(a, c), min(b, d)
            if high - low > SHORTEST_LINE:
                yield Touch(one, other, origin + low * line, origin + high * line)
            elif high - low > -gap:
                point = origin + (low + high) / 2 * line
                yield Touch(one, other, point, point, slight=high - low < 0.1 or one.kind == other.kind)


def _side_by_side(small: Plate, large: Plate, gap: float) -> Iterator[Touch]:
    """Edge to edge, or one on the other: along the smaller one's edges."""
    if not _levels_meet(small, large, shapely.get_coordinates(small.outline), gap):
        return
    reach = carried_over(large.outline, large.frame, small.frame).buffer(gap, join_style="mitre")
    shared = shapely.line_merge(small.outline.boundary.intersection(reach)).simplify(gap / 2)
    for line in shapely.get_parts(shared):
        for start, end in pairwise(shapely.get_coordinates(line)):
            if np.linalg.norm(end - start) > 2 * gap and _levels_meet(small, large, (start + end)[None] / 2, gap):
                short = np.linalg.norm(end - start) <= SHORTEST_LINE
                ends = [small.point_at(*((start + end) / 2 if short else point)) for point in (start, end)]
                yield Touch(small, large, ends[0], ends[1], slight=bool(short))


def _levels_meet(small: Plate, large: Plate, points: Floats, gap: float) -> bool:
    heights = large.frame.to_local(small.frame.to_world(np.pad(points, ((0, 0), (0, 1)))))[:, 2]
    below, above = sorted(np.multiply(_outer(small), np.sign(small.frame.axes[2] @ large.frame.axes[2])))
    low, high = _outer(large)
    return bool(heights.min() + below <= high + gap and heights.max() + above >= low - gap)
