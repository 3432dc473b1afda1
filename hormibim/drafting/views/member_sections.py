"""The cross-section of a beam or a column, with its bars, stirrups and sizes."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Canvas, Spot
from hormibim.drafting.paper.figures import Box, Circle, Lines, Path, Points, distinct, line, points, points_of
from hormibim.drafting.paper.lettering import SMALL, width_of
from hormibim.drafting.paper.view import View
from hormibim.drafting.space.bar_places import middles_of
from hormibim.drafting.space.cages import SAME_ZONE, lies_across
from hormibim.drafting.space.cutting import Window, around, cut_each, edges_within, merged
from hormibim.drafting.space.likeness import coarse, grouped, outline_key, polygon_key
from hormibim.drafting.space.projection import Projection, crossings, facing, local_lines
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Floats, Frame
from hormibim.structure.parts import Member

FLANGE = 0.12  # m of slab shown beside a beam
SMALLEST_DOT = 0.4  # mm of radius
TOGETHER = 0.02  # m between stirrups of one set that stand as a pair
COMB_PITCH = 3.8  # between the leaders of one face
MOST_CORNERS = 13  # of a profile whose every step is dimensioned


@dataclass(frozen=True, eq=False)
class CrossSection:
    member: Member
    station: float
    frame: Frame
    profile: shapely.Polygon  # in the frame
    dots: tuple[tuple[BarSet, Floats], ...]  # by mark: where its bars cross
    hoops: tuple[tuple[BarSet, int], ...]  # the stirrups nearest to the station, each a set and an index

    @property
    def key(self) -> Hashable:
        dots = frozenset((bars.mark, len(at), coarse(at[:, 1].mean() / 4)) for bars, at in self.dots)
        return polygon_key(self.profile), dots, frozenset(bars.mark for bars, _ in self.hoops)


class Cage:
    """A member's bars, ready to be cut anywhere. `right` and `up` are the directions of its sections."""

    def __init__(self, member: Member, sets: Sequence[BarSet], right: Floats, up: Floats) -> None:
        self.member = member
        self.frame = facing(member.frame.origin, right, up)
        self._sense = float(np.sign(self.frame.axes[2] @ member.frame.axes[0]))
        across = [lies_across(bars, member.frame) for bars in sets]
        self.across = [bars for bars, lies in zip(sets, across, strict=True) if lies]
        self.along = [bars for bars, lies in zip(sets, across, strict=True) if not lies]
        self._stirrups = [(bars, index) for bars in self.across for index in range(bars.count)]
        self._stations = member.frame.to_local(middles_of(self.across))[:, 0]
        lines = ((bars, local_lines(bars, self.frame)) for bars in self.along)
        self._lines = [(bars, each, float(each[..., 2].min()), float(each[..., 2].max())) for bars, each in lines]

    def at(self, station: float) -> CrossSection:
        member, depth = self.member, np.array([0, 0, station * self._sense])
        frame = Frame(member.frame.to_world([station, 0, 0]), self.frame.axes)
        turn = (self.frame.axes @ member.frame.axes.T)[:2, 1:]
        profile = shapely.transform(member.segment_at(station).profile, lambda corners: corners @ turn.T)
        cut_bars = [(bars, crossings(lines - depth)) for bars, lines, low, high in self._lines if low < depth[2] < high]
        by_mark = grouped((pair for pair in cut_bars if len(pair[1])), lambda pair: pair[0].mark)
        dots = tuple((like[0][0], np.concatenate([at for _, at in like])) for like in by_mark)
        return CrossSection(member, station, frame, profile, dots, self._hoops(station))

    def _hoops(self, station: float) -> tuple[tuple[BarSet, int], ...]:
        if not self.across:
            return ()
        off = np.abs(self._stations - self._stations[np.argmin(np.abs(self._stations - station))])
        found = []
        for like in grouped(np.flatnonzero(off < SAME_ZONE).tolist(), lambda row: self._stirrups[row][0]):
            nearest = min(like, key=off.__getitem__)
            if off[nearest] < SAME_ZONE / 2:
                found += [row for row in like if abs(self._stations[row] - self._stations[nearest]) < TOGETHER]
        return tuple(self._stirrups[row] for row in found)


def section_view(desk: Desk, section: CrossSection, scale: int, labelled: bool = True) -> View:
    """Many members share a section, which is then drawn once."""
    left, bottom, right, top = section.profile.bounds
    window = (left - FLANGE, bottom - FLANGE, right + FLANGE, top + FLANGE)
    areas: list[BaseGeometry] = [section.profile]
    if section.member.kind == "beam":
        areas += cut_each(around(desk.structure.concrete, section.frame, window).meshes.values(), section.frame)
    concrete = frozenset(outline_key(shapely.get_coordinates(a)) for a in shapely.clip_by_rect(areas, *window))
    steel = tuple((bars.mark, coarse(at)) for bars, at in section.dots)
    key = scale, labelled, concrete, steel, tuple((bars.mark, bars.spacing) for bars, _ in section.hoops)
    if key not in desk.drawn:
        if (scale, concrete) not in desk.drawn:
            desk.drawn[scale, concrete] = _concrete(merged(areas), window, Projection(section.frame, scale))
        desk.drawn[key] = _drawn(desk, section, desk.drawn[scale, concrete], labelled)
    return desk.drawn[key]


def _concrete(mass: BaseGeometry, window: Window, projection: Projection) -> View:
    fills = projection.fills(shapely.clip_by_rect(mass, *window))
    return View(projection.scale, (*fills, *projection.lines(edges_within(mass, window), "cut")))


def _drawn(desk: Desk, section: CrossSection, concrete: View, labelled: bool) -> View:
    canvas, projection = desk.canvas(concrete.scale), Projection(section.frame, concrete.scale)
    left, bottom, right, top = section.profile.bounds
    box, whole = Box(projection.at(left, bottom), projection.at(right, top)), concrete.box
    hoops = {hoop: projection.bar(*hoop, "stirrups") for hoop in section.hoops}
    canvas.add(*concrete.figures, *hoops.values())
    for bars, at in section.dots:
        radius = max(bars.shape.diameter / 2 * projection.per_metre, SMALLEST_DOT)
        canvas.add(*(Circle("bars", projection.at(x, y), radius, True) for x, y in at.tolist()))
    foot = whole.low.imag
    if labelled:
        foot = _label_bars(desk, canvas, section, projection, box, whole)
        _label_hoops(desk, canvas, hoops, box, whole)
    _draw_sizes(canvas, section, projection, whole.low.real - 4, foot - 5)
    return canvas.finish()


def _draw_sizes(canvas: Canvas, section: CrossSection, projection: Projection, left: float, foot: float) -> None:
    corners = points_of(shapely.simplify(section.profile, 0.002)) * projection.per_metre
    box = Box.around(corners)
    if section.member.segment_at(section.station).outline == "circle":
        diameter = round(2 * shapely.minimum_bounding_radius(section.profile), 2) * projection.per_metre
        corners = Box(box.centre, box.centre).grown(diameter / 2).corners
    elif len(corners) > MOST_CORNERS:
        corners = box.corners
    xs, ys = (distinct(values.tolist()) for values in (corners.real, corners.imag))
    canvas.chain([complex(x, box.low.imag) for x in xs], 1j * foot)
    canvas.chain([complex(box.low.real, y) for y in ys], left, 1j)


def _label_bars(
    desk: Desk, canvas: Canvas, section: CrossSection, projection: Projection, box: Box, whole: Box
) -> float:
    """Combs over and under the section for the bars of each face; leaders to the right for the rest."""
    reach = {1: whole.high.imag, -1: whole.low.imag}
    for bars, at in section.dots:
        spots = points((at[:, 0] + 1j * at[:, 1]) * projection.per_metre)
        share = (spots.imag - box.centre.imag) / box.height
        skin = np.abs(share) < 0.2 if bars.role != "skin" else np.ones(len(spots), bool)
        for sense in (1, -1):
            if len(face := spots[~skin & (np.sign(share) == sense)]):
                reach[sense] += sense * COMB_PITCH
                y = reach[sense] - (1.8 if sense > 0 else -0.8)
                _comb(canvas, desk.words.bars(bars, len(face)), face, complex(box.high.real + 1, y))
        if skin.any():
            outermost = max(spots[skin].tolist(), key=lambda spot: spot.real)
            _label_sideways(canvas, desk.words.bars(bars, int(skin.sum())), outermost, whole)
    return reach[-1] + 1.5


def _label_hoops(desk: Desk, canvas: Canvas, hoops: Mapping[tuple[BarSet, int], Path], box: Box, whole: Box) -> None:
    for like in grouped(hoops, lambda hoop: hoop[0].mark):
        outline = hoops[like[0]].points
        anchor = complex(outline.real.max(), outline.imag.mean() - box.height / 5)
        _label_sideways(canvas, desk.words.stirrup(like[0][0], len(like)), anchor, whole)


def _label_sideways(canvas: Canvas, string: str, anchor: complex, whole: Box) -> None:
    knees = [complex(whole.high.real + 2, anchor.imag + rise) for rise in (0, -4, 4, -8, 8)]
    width = width_of(string, SMALL) + 1
    spots = [Spot(knee + 0.6 + 0.9j, "left", 1, (anchor, knee, knee + width)) for knee in knees]
    canvas.label(string, spots, anchor, SMALL)


def _comb(canvas: Canvas, string: str, dots: Points, end: complex) -> None:
    feet = dots.real + 1j * end.imag
    canvas.add(Lines("dimensions", np.column_stack([dots, feet])))
    canvas.add(line("dimensions", complex(dots.real.min(), end.imag), end))
    canvas.label(string, [Spot(end + 0.8 - 0.5j * SMALL, "left")], end, SMALL)
