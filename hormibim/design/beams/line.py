"""A continuous beam as its designer sees it: supports, spans, stretches of one section, and stations."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from hormibim.codes import Code
from hormibim.design.beams.supports import END_ZONE, Node, Span, is_built_in, nodes_of, spans_between, with_ridges
from hormibim.design.corners import Corner, cornered_ends
from hormibim.design.job import Job
from hormibim.design.shop import Shop, shop_for
from hormibim.model.geometry import Floats, Ints
from hormibim.sections import Rib, Values
from hormibim.structure.parts import Member, Segment, Structure

TOP, BOTTOM = 1, 0  # index the first axis of whatever each face has
STATION_STEP = 0.1  # m; bars are cut to about this precision
OFF_FACE = 1e-3  # m; keeps a station on its span's side of a jump in the forces
TIP_ZONE = 0.3  # m; the same at a free tip, where the hooks are
LONGEST_CLIP = 0.8  # m of a free tip that may be cut away in part
SAME_SIZE = 0.005  # m
SLIGHT = (0.035, 0.02)  # m of width and of height that a section gives up, to share its neighbour's cage
STUB = 0.35  # m; a section that changes this near a support is taken to change in it
SHORTEST_STRETCH = 0.8  # m; a larger section shorter than this keeps its neighbour's cage
FLUSH = 0.03  # m between a slab's face and a beam's, for the slab to be its flange

Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Stretch:
    """Segments with one cage."""

    start: float
    end: float
    web: Box
    shop: Shop
    rooms: tuple[float, float]  # left on each face, inside the cover, for a slab's bars


@dataclass(frozen=True, eq=False)
class Line:
    member: Member
    nodes: tuple[Node, ...]
    spans: tuple[Span, ...]
    stretches: tuple[Stretch, ...]
    cornered: tuple[bool, bool]  # that end is an arm of a frame's corner
    anchored: tuple[bool, bool]  # at that end the bars go on into something that is detailed elsewhere
    x: Floats  # stations, in the spans' designed stretches
    span_of: Ints
    stretch_of: Ints
    flanges: Floats  # (2, 2, stations): by face, the whole width and the depth of the flange there

    @cached_property
    def webs(self) -> Floats:
        """(4, stations)."""
        return np.array([stretch.web for stretch in self.stretches])[self.stretch_of].T

    @cached_property
    def width(self) -> Floats:
        return np.asarray(self.webs[2] - self.webs[0])

    @cached_property
    def height(self) -> Floats:
        return np.asarray(self.webs[3] - self.webs[1])

    @cached_property
    def shop(self) -> Shop:
        """Of its weakest concrete."""
        return min((stretch.shop for stretch in self.stretches), key=lambda shop: shop.material.fck)

    @cached_property
    def elements(self) -> dict[str, Ints]:
        """The stations of each designed element; one that lies within a support has the nearest."""
        found: dict[str, list[int]] = {}
        for segment in self.member.segments:
            if segment.designed:
                away = np.maximum(np.maximum(segment.start - self.x, self.x - segment.end), 0)
                found.setdefault(segment.element, []).extend(np.flatnonzero(away == away.min()))
        return {guid: np.array(rows) for guid, rows in found.items()}

    @cached_property
    def points(self) -> Floats:
        """Of the web's centre at each station, in the world."""
        return self.member.frame.to_world(np.column_stack([self.x, *(self.webs[:2] + self.webs[2:]) / 2]))

    def ribs(self, insets: Floats, steel: Values = 0.0) -> Rib:
        """(2, stations): with each face stretched in turn, for steel of these areas this far from each face."""
        areas = np.broadcast_to(steel, insets.shape)
        flange_width, flange_depth = self.flanges[::-1].swapaxes(0, 1)
        depth = self.height - insets
        return Rib(self.width, self.height, depth, areas, areas[::-1], insets[::-1], flange_width, flange_depth)


def read_line(job: Job, member: Member, corners: Sequence[Corner] = ()) -> Line:
    cornered = cornered_ends(corners, member)
    nodes = with_ridges(nodes_of(member, job.structure), member, corners)
    spans, stretches = spans_between(nodes, member.length), _stretches(job, member, nodes)
    x, span_of = _stations(spans, stretches, _checked_length(job.structure, member, spans))
    stretch_of = np.clip(np.searchsorted([stretch.end for stretch in stretches], x), 0, len(stretches) - 1)
    flanges = np.zeros((2, 2, len(x)))
    for index, span in enumerate(spans):
        for number in np.unique(stretch_of[span_of == index]):
            rows = (span_of == index) & (stretch_of == number)
            for face in (BOTTOM, TOP):
                flanges[face][:, rows] = _flange(job.code, member, stretches[number], span, spans, face, x[rows])
    start, end = (corner or is_built_in(job.structure, member, at) for corner, at in zip(cornered, (0, 1), strict=True))
    return Line(member, nodes, spans, stretches, cornered, (start, end), x, span_of, stretch_of, flanges)


def _stretches(job: Job, member: Member, nodes: tuple[Node, ...]) -> tuple[Stretch, ...]:
    stretches: list[Stretch] = []
    for segment in member.segments:
        if segment.designed:
            new = Stretch(segment.start, segment.end, segment.web, shop_for(job, segment.material), (0.0, 0.0))
            joined = _joined(stretches[-1], new) if stretches else None
            stretches[-1:] = [joined] if joined else [*stretches[-1:], new]
    return tuple(replace(stretch, rooms=_rooms(member, stretch)) for stretch in _changed_in_supports(stretches, nodes))


def _joined(first: Stretch, second: Stretch) -> Stretch | None:
    if second.start - first.end > SAME_SIZE:
        return None
    web = common_box(first.web, second.web)
    loses = [bool((_sizes(stretch.web) - _sizes(web) > SLIGHT).any()) for stretch in (first, second)]
    short = [stretch.end - stretch.start < SHORTEST_STRETCH for stretch in (first, second)]
    if all(loses) or any(lost and not brief for lost, brief in zip(loses, short, strict=True)):
        return None
    shop = max(first.shop, second.shop, key=lambda shop: (shop.material.cover, -shop.material.fck))
    return Stretch(first.start, second.end, web, shop, first.rooms)


def _sizes(box: Box) -> Floats:
    return np.subtract(box[2:], box[:2])


def _changed_in_supports(stretches: list[Stretch], nodes: tuple[Node, ...]) -> list[Stretch]:
    """The smaller section is taken on to the support, where the larger one ends just past it."""
    for index in range(len(stretches) - 1):
        first, second = stretches[index : index + 2]
        web = common_box(first.web, second.web)
        for node in nodes if second.start - first.end < SAME_SIZE else ():
            after = node.end < first.end < node.end + STUB and (_sizes(second.web) - _sizes(web) <= SLIGHT).all()
            before = node.start - STUB < first.end < node.start and (_sizes(first.web) - _sizes(web) <= SLIGHT).all()
            if (after or before) and first.start < node.at < second.end:
                stretches[index : index + 2] = replace(first, end=node.at), replace(second, start=node.at)
    return stretches


def common_box(first: Box, second: Box) -> Box:
    return max(first[0], second[0]), max(first[1], second[1]), min(first[2], second[2]), min(first[3], second[3])


def _rooms(member: Member, stretch: Stretch) -> tuple[float, float]:
    beside = [flange for flange in member.flanges if flange.start < stretch.end and flange.end > stretch.start]
    room = stretch.shop.office.slab_room_mm * 1e-3
    bottom = any(abs(flange.bottom - stretch.web[1]) < FLUSH for flange in beside)
    return room * bottom, room * any(abs(flange.top - stretch.web[3]) < FLUSH for flange in beside)


def _checked_length(structure: Structure, member: Member, spans: tuple[Span, ...]) -> Floats:
    """Its first and last x: an end zone in from each end, or from where a free tip is cut on the skew."""
    margins = np.full(2, min(END_ZONE, member.length / 3))
    for end, (span, node) in enumerate(((spans[0], spans[0].left), (spans[-1], spans[-1].right))):
        if node is None:
            margins[end] = max(margins[end], min(TIP_ZONE, (span.end - span.start) / 2))
            back = np.arange(0.05, min(LONGEST_CLIP, (span.end - span.start) / 2), 0.05)
            y0, z0, y1, z1 = np.add(member.segment_at(end * member.length).web, np.array([1, 1, -1, -1]) * FLUSH)
            corners = [[(member.length - x if end else x, y, z) for y in (y0, y1) for z in (z0, z1)] for x in back]
            whole = np.asarray(
                structure.concrete.contains(member.frame.to_world(np.reshape(corners, (-1, 4, 3)))).all(axis=1)
            )
            margins[end] += back[whole.argmax()] * (not whole[0]) if whole.any() else 0.0
    return np.array([margins[0], member.length - margins[1]])


def _stations(spans: tuple[Span, ...], stretches: tuple[Stretch, ...], checked: Floats) -> tuple[Floats, Ints]:
    xs, span_of = [], []
    for index, span in enumerate(spans):
        for stretch in stretches:
            low, high = max(span.start, stretch.start, checked[0]), min(span.end, stretch.end, checked[1])
            if high - low > 4 * SAME_SIZE:
                xs.append(
                    np.linspace(low + OFF_FACE, high - OFF_FACE, math.ceil((high - low) / STATION_STEP - 0.01) + 1)
                )
                span_of.append(np.full(len(xs[-1]), index))
    if not xs:
        return np.array([(stretches[0].start + stretches[0].end) / 2]), np.zeros(1, int)
    return np.concatenate(xs), np.concatenate(span_of)


def _flange(
    code: Code, member: Member, stretch: Stretch, span: Span, spans: tuple[Span, ...], face: int, x: Floats
) -> Floats:
    """Width and depth, (2, stations), of the slab or of the profile's own flange on that face."""
    web = stretch.web[2] - stretch.web[0]
    level = stretch.web[3 if face == TOP else 1]
    reach, thickness = np.zeros((2, len(x))), np.zeros((2, len(x)))
    for side, (own_reach, own_thickness) in enumerate(
        own_flanges(member.segment_at(float(x[(len(x) - 1) // 2] + x[len(x) // 2]) / 2), face)
    ):
        reach[side], thickness[side] = own_reach, own_thickness
    for flange in member.flanges:
        if abs((flange.top if face == TOP else flange.bottom) - level) < FLUSH:
            rows = (x >= flange.start - STATION_STEP) & (x <= flange.end + STATION_STEP)
            reach[max(flange.side, 0), rows], thickness[max(flange.side, 0), rows] = (
                flange.reach,
                flange.top - flange.bottom,
            )
    # Points of no moment lie about 0.15 of the span from each end that is continuous.
    continuous = (span is not spans[0]) + (span is not spans[-1])
    between_zeros = (span.axes[1] - span.axes[0]) * (1 - 0.15 * continuous)
    kinds = list(map(tuple, np.vstack([reach, thickness]).T.tolist()))
    sizes = {}
    for kind in dict.fromkeys(kinds):
        sides = [(kind[side], kind[2 + side]) for side in (0, 1) if kind[side] > 0]
        widths = [code.bending.overhang(between_zeros, web, deep, wide, len(sides) == 2) for wide, deep in sides]
        sizes[kind] = web + sum(widths), min((deep for _, deep in sides), default=0.0)
    return np.array([sizes[kind] for kind in kinds]).T


def own_flanges(segment: Segment, face: int) -> list[tuple[float, float]]:
    """Reach and thickness, on each side, of what a T or an L has beside its web on that face."""
    sides = [(0.0, 0.0), (0.0, 0.0)]
    if segment.outline in ("tee", "ell"):
        for part in shapely.get_parts(segment.profile.difference(shapely.box(*segment.web).buffer(1e-4))):
            y0, z0, y1, z1 = part.bounds
            if y1 - y0 > FLUSH and abs((z1 - segment.web[3]) if face == TOP else (z0 - segment.web[1])) < FLUSH:
                sides[y0 > segment.web[0]] = (y1 - y0, part.area / (y1 - y0))
    return sides
