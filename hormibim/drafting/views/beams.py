"""A continuous beam: its elevation between its bars pulled apart, and a section wherever the steel changes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from hormibim.detailing.bending import bending_of
from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.canvas import Canvas, Spot, beside
from hormibim.drafting.paper.figures import Box, line
from hormibim.drafting.paper.lettering import NORMAL, SMALL
from hormibim.drafting.paper.view import Axis, Panel, View
from hormibim.drafting.space.cages import stations_of, zones_of
from hormibim.drafting.space.floors import is_level, top_points
from hormibim.drafting.space.grid import letters
from hormibim.drafting.space.likeness import Likeness, coarse, grouped, polygon_key
from hormibim.drafting.space.projection import Projection, facing
from hormibim.drafting.views import elevations
from hormibim.drafting.views.captions import like_notes, subtitled, titled, with_details
from hormibim.drafting.views.member_sections import Cage, CrossSection, section_view
from hormibim.drafting.views.pulled_bars import SAME_PLACE, Pulled, draw_pulled, gathered, in_rows
from hormibim.drafting.views.sketches import sketch
from hormibim.model.bars import BarSet
from hormibim.structure.parts import Member

FROM_FACE = 0.2  # m from a support to the section beside it
AT_AXIS = 0.01  # m
SHORT_SPAN = 1.2  # m of clear length under which one section is enough
NEAR_AXIS = 0.3  # m from a support within which a grid line is its axis
STEEPEST_TURNED = 200.0  # mm of rise on paper; past it a sloping beam is drawn level


@dataclass(frozen=True)
class Support:
    start: float
    end: float
    names: tuple[str, ...]

    @property
    def at(self) -> float:
        return (self.start + self.end) / 2


def beam_likeness(desk: Desk, beam: Member) -> Likeness:
    segments = tuple((coarse([s.start, s.end]), polygon_key(s.profile)) for s in beam.segments)
    supports = tuple(coarse([support.start, support.end]) for support in supports_of(desk, beam))
    return Likeness.of((segments, supports, coarse(beam.frame.axes[0, 2])), desk.sets_of[beam.name], beam.frame)


def supports_of(desk: Desk, beam: Member) -> list[Support]:
    """What holds the beam, with those that overlap as one. A wall that runs along under it marks no span."""
    supports: list[Support] = []
    for joint in beam.joints:
        if joint.holds and joint.end - joint.start < max(1.5, 0.3 * beam.length) and joint.other_kind != "slab":
            other = desk.structure.bodies.get(joint.other or "")
            names = (desk.name(other),) if other else ()
            if supports and joint.start < supports[-1].end:
                last = supports.pop()
                supports.append(Support(min(last.start, joint.start), max(last.end, joint.end), last.names + names))
            else:
                supports.append(Support(joint.start, joint.end, names))
    return supports


def beam_panels(desk: Desk, beams: Sequence[Member], scale: int) -> list[Panel]:
    """`beams` are alike, and the first is drawn."""
    beam = beams[0]
    cage = Cage(beam, desk.sets_of[beam.name], -beam.frame.axes[1], beam.frame.axes[2])
    sections = [cage.at(station) for station in _stations(beam, supports_of(desk, beam))]
    sections = _completed(sections, cage)
    kinds = dict(zip(letters(), grouped(sections, lambda section: section.key), strict=False))
    view = _elevation(desk, beams, cage, kinds, scale)
    slope = complex(np.hypot(*beam.frame.axes[0, :2]), beam.frame.axes[0, 2])
    if not is_level(beam) and abs(slope.imag) * view.box.width < min(STEEPEST_TURNED, desk.room.imag / 2):
        view = view.turned(slope)
    title = desk.words("beam", name=desk.name(beam))
    notes = like_notes(desk, beams, _where(desk, beams))
    section_scale = desk.settings.section_scale
    cuts = {name: section_view(desk, like[0], section_scale) for name, like in kinds.items()}
    top = max(cut.box.high.imag for cut in cuts.values())
    details = [subtitled(cut, f"{name}–{name}", name == "A", top) for name, cut in cuts.items()]
    details += stirrup_sketches(desk, cage.across, section_scale)
    return with_details(desk, titled(desk, view, title, notes, beams), details, desk.words("sections_of", name=title))


def stirrup_sketches(desk: Desk, sets: Sequence[BarSet], scale: int) -> list[Panel]:
    return [
        subtitled(
            sketch(desk, bending_of(like[0].shape), scale, _is_tall(like[0]), "stirrups"),
            desk.words.cut_bars(like[0], sum(bars.count for bars in like)),
            scaled=False,
        )
        for like in grouped(sets, lambda bars: bars.mark)
    ]


def _is_tall(bars: BarSet) -> bool:
    x, y, z = np.ptp(bars.placed(bars.shape.corners)[0], axis=0)
    return bool(z > np.hypot(x, y))


def _where(desk: Desk, beams: Sequence[Member]) -> str:
    tops = [top_points(beam)[:, 2] for beam in beams]
    if not is_level(beams[0]):
        return desk.words("rises", start=desk.words.level(tops[0][0]), end=desk.words.level(tops[0][-1]))
    levels = sorted({round(float(top.max()), 2) for top in tops})
    return ", ".join(map(desk.level_name if len(levels) < 4 else desk.words.level, levels))


def _clear_spans(beam: Member, supports: Sequence[Support]) -> list[tuple[float, float]]:
    faces = [0.0, *(face for support in supports for face in (support.start, support.end)), beam.length]
    return [(start, end) for start, end in zip(faces[::2], faces[1::2], strict=True) if end - start > FROM_FACE]


def _stations(beam: Member, supports: Sequence[Support]) -> list[float]:
    """The middle of every span and of every other size, and beside each support once."""
    stations: list[float] = []
    spans = _clear_spans(beam, supports) or [(0.0, beam.length)]
    for start, end in spans:
        if end - start > SHORT_SPAN:
            stations += [start + FROM_FACE] * (start > 0) + [end - FROM_FACE] * (end == spans[-1][1] < beam.length)
        stations.append((start + end) / 2)
    for segment in beam.segments:
        middle = (segment.start + segment.end) / 2
        if not any(segment.start < x < segment.end for x in stations) and any(a < middle < b for a, b in spans):
            stations.append(middle)
    return sorted(stations)


def _completed(sections: list[CrossSection], cage: Cage) -> list[CrossSection]:
    """With more, until every bar that runs along the beam is in some section."""
    beam = cage.member
    for bars in cage.along:
        shown = {cut.mark for section in sections for cut, _ in section.dots}
        if bars.mark not in shown and bars.role in ("top", "bottom", "skin"):
            middle = float(np.clip(stations_of(bars, beam.frame)[0], FROM_FACE, beam.length - FROM_FACE))
            inside = any(joint.start < middle < joint.end < joint.start + SHORT_SPAN for joint in beam.joints)
            if not inside and all(abs(middle - section.station) > FROM_FACE for section in sections):
                sections = [*sections, cage.at(middle)]
    return sorted(sections, key=lambda section: section.station)


def _elevation(
    desk: Desk, beams: Sequence[Member], cage: Cage, kinds: dict[str, list[CrossSection]], scale: int
) -> View:
    beam, sets = beams[0], [*cage.along, *cage.across]
    web = max(beam.segments, key=lambda segment: segment.end - segment.start).web
    origin = beam.frame.to_world([0, (web[0] + web[2]) / 2, 0])
    projection, canvas = Projection(facing(origin, beam.frame.axes[0], beam.frame.axes[2]), scale), desk.canvas(scale)
    window = elevations.window_of(beam, sets, projection)
    box = Box(projection.at(*window[:2]), projection.at(*window[2:]))
    elevations.draw_concrete(desk, canvas, beam, projection, window)
    for start, end, level in {(flange.start, flange.end, round(flange.bottom, 3)) for flange in beam.flanges}:
        canvas.add(line("hidden", projection.at(start, level), projection.at(end, level)))
    for joint in (joint for joint in beam.joints if joint.other is None):
        canvas.add(elevations.support_mark(projection.at(joint.at, beam.segment_at(joint.at).bounds[1])))
    elevations.draw_cage(canvas, sets, projection)
    for name, like in kinds.items():
        for section in like:
            _, bottom, _, top = (projection.per_metre * y for y in beam.segment_at(section.station).bounds)
            elevations.draw_cut_mark(canvas, name, projection.at(section.station).real, bottom, top)
    axes = [support.at for support in supports_of(desk, beam)]
    zones = zones_of(cage.across, beam.frame, axes)
    foot = elevations.draw_zones(desk, canvas, zones, projection, box.low.imag - 4, -1, axes)
    # A corner's own bars are dimensioned in its detail.
    pulled = gathered(
        [bars for bars in cage.along if bars not in desk.in_details],
        projection,
        complex(SAME_PLACE, (web[3] - web[1]) / 3),
    )
    pulled = [_located(bar, [projection.at(x).real for x in axes], projection.at(AT_AXIS).real) for bar in pulled]
    middle = projection.at((web[1] + web[3]) / 2).real
    upper, head = in_rows(desk, [bar for bar in pulled if bar.level > middle + 0.5], box.high.imag + 1, 1)
    lower, foot = in_rows(desk, [bar for bar in pulled if bar.level <= middle + 0.5], foot, -1)
    for bar in (*upper, *lower):
        draw_pulled(desk, canvas, bar)
    _draw_spans(desk, canvas, beams, projection, head + 5, foot)
    return canvas.finish()


def _located(bar: Pulled, axes: Sequence[float], near: float) -> Pulled:
    """A bar is set out from the support nearest to its start, unless it starts in the first or ends in the last."""
    left, right = bar.box.low.real, bar.box.high.real
    if not axes or bar.bars.role == "skin" or left < axes[0] + near or right > axes[-1] - near:
        return bar
    axis = min(axes, key=lambda x: abs(x - left))
    return replace(bar, datum=axis) if abs(axis - left) > near / 2 else bar


def _draw_spans(
    desk: Desk, canvas: Canvas, beams: Sequence[Member], projection: Projection, y: float, foot: float
) -> None:
    """The supports' axes with their names, the spans between them, and each span's size."""
    beam = beams[0]
    supports = supports_of(desk, beam)
    plumb = 1j if is_level(beam) else complex(*projection.frame.axes[:2, 2])
    names = [_axis_names(desk, like) for like in beams]
    for index, support in enumerate(supports):
        x, shared = projection.at(support.at).real, {each[index] for each in names}
        name = shared.pop() if len(shared) == 1 else ""
        canvas.axis(Axis(name * (plumb == 1j), complex(x, foot), complex(x, y + 7)))
        if plumb != 1j and name:
            at = projection.point(beam.point_at(support.at))
            canvas.axis(Axis(name, at - 15 * plumb, at + (y + 7 - at.imag) / plumb.imag * plumb))
        if len(beams) == 1 and support.names:
            spots = [Spot(complex(x + 4.5, y + 9.5), "left"), Spot(complex(x - 4.5, y + 9.5), "right")]
            canvas.label(support.names[0], spots if name else [Spot(complex(x, y + 8.5))], None, SMALL)
    stops = [support.at for support in supports]
    stops = [0.0] * (not supports or supports[0].start > 0.02) + stops
    stops += [beam.length] * (not supports or supports[-1].end < beam.length - 0.02)
    canvas.chain([projection.at(stop) + 1j * (y - 3) for stop in stops], 1j * y)
    for start, end in pairwise(stops):
        size = desk.words.size(beam.segment_at((start + end) / 2))
        canvas.label(size, beside(projection.at(start) + 1j * y, projection.at(end) + 1j * y, NORMAL, 1, 3.9))


def _axis_names(desk: Desk, beam: Member) -> list[str]:
    start, end = desk.grid.flat(beam.point_at(0)), desk.grid.flat(beam.point_at(beam.length))
    axes = desk.grid.across(start, (end - start) / abs(end - start)) if abs(end - start) > NEAR_AXIS else []
    names = []
    for support in supports_of(desk, beam):
        at = support.at * abs(end - start) / beam.length
        off, name = min(((abs(distance - at), name) for distance, name in axes), default=(np.inf, ""))
        names.append(name if off < min(NEAR_AXIS, (support.end - support.start) / 2 + 0.01) else "")
    return names
