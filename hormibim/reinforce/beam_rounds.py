"""A beam's top and bottom bars: detailed, verified as placed, and detailed again until they pass."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from hormibim.design.beams.cracking import with_crack_steel
from hormibim.design.beams.demand import Demand, read_demand
from hormibim.design.beams.line import BOTTOM, TOP, Line, read_line
from hormibim.design.beams.steel import (
    Longitudinal,
    Transverse,
    bending_steel_of,
    holding_spacing,
    longitudinal_steel,
    reserved_steel,
    transverse_steel,
    web_rib,
)
from hormibim.design.corners import Corner
from hormibim.design.job import Job
from hormibim.detailing.beams.courses import Course, courses_of
from hormibim.detailing.beams.longitudinal import Cage, Site
from hormibim.detailing.beams.web import choose_stirrup
from hormibim.detailing.cage import set_into
from hormibim.detailing.lanes import Lanes
from hormibim.detailing.obstacles import Obstacles
from hormibim.detailing.room import Room
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Floats
from hormibim.structure.parts import Member
from hormibim.verify.beams.bending import Steel, bending_measures, steel_of
from hormibim.verify.beams.measures import Measure
from hormibim.verify.beams.service import service_measures

ROUNDS = 6  # of detailing again with more steel
SECOND_LAYER = 0.008  # m by which the centre of a face's steel has moved in, where it has one
HEAVY = 0.006  # of the web, on one face; a beam with less needs no compression steel unless it is a strut
GREATEST_RAISE = 1.5  # of the steel at a station, in one round
SPARE = 1.01  # on a first raise, so that the next round passes; more on each later one
STIFFENED = 1.2  # a deflection up to this much over its limit is met with more steel


@dataclass(eq=False)
class Beam:
    line: Line
    demand: Demand
    steel: Longitudinal  # that it requires
    need: Transverse
    room: Room
    courses: list[Course]
    likes: Likes = field(init=False)
    built: Built = field(init=False)


@dataclass(eq=False)
class Likes:
    """Beams that are detailed for the worst of them, and the cages drawn so far, each tried before a new one is."""

    beams: list[Beam]
    cages: list[tuple[bytes, Built]] = field(default_factory=list)  # with the concrete round each
    users: dict[Cage, list[Beam]] = field(default_factory=dict)
    webs: list[tuple[Cage, tuple[int, ...], list[BarSet]]] = field(default_factory=list)  # and the hangers in each


@dataclass(frozen=True, eq=False)
class Built:
    """One round's top and bottom bars, and how they fare."""

    cage: Cage
    sets: list[BarSet]
    steel: Steel
    measures: list[Measure]

    @property
    def mass(self) -> float:
        return sum(bars.mass for bars in self.sets)

    @property
    def excess(self) -> float:
        return excess_of(self.measures)


def read_beam(job: Job, member: Member, corners: Sequence[Corner]) -> Beam:
    line = read_line(job, member, corners)
    demand = read_demand(job, line)
    steel = with_crack_steel(line, longitudinal_steel(line, demand), demand.insets, _crack_moments(line, demand))
    need = transverse_steel(line, demand, web_rib(line, demand.insets, steel.strength, demand))
    room = Room(job.structure.concrete, member)
    courses = [course for face in (TOP, BOTTOM) for course in courses_of(line, room, face)]
    beam = Beam(line, demand, steel, need, room, courses)
    beam.likes = Likes([beam])
    return beam


def _crack_moments(line: Line, demand: Demand) -> Floats:
    moments = demand.service.get(line.shop.code.service.crack_state)
    return moments.value if moments else np.zeros(demand.bending.shape)


def place_beam_bars(job: Job, beam: Beam, placed: Obstacles) -> None:
    line, demand = beam.line, beam.demand
    site = Site(line, beam.courses, Lanes.around(line.member, placed))
    drawn = (
        built
        for concrete, built in beam.likes.cages
        if concrete == site.concrete and site.lanes.admits(built.cage.sets)
    )
    shared = next(
        (built for other in drawn if not (built := _checked(job, beam, other.cage, other.steel)).excess), None
    )
    beam.built = shared or _in_rounds(job, beam, site)
    if not shared:
        beam.likes.cages.append((site.concrete, beam.built))
    beam.likes.users.setdefault(beam.built.cage, []).append(beam)
    placed.add(beam.built.sets)
    real = beam.built.steel
    is_heavy = (
        real.anchored > HEAVY * line.width * line.height
    ).any() or demand.axial.max() > HEAVY * 10 * line.shop.material.fck * (line.width * line.height).min()
    compression = bending_steel_of(line, replace(demand, insets=real.inset))[1][::-1] if is_heavy else 0 * real.inset
    holding = holding_spacing(line, compression, real.thinnest, beam.built.cage.stirrup.diameter)
    beam.need = transverse_steel(line, demand, web_rib(line, real.inset, real.anchored, demand), holding)


def _checked(job: Job, beam: Beam, cage: Cage, steel: Steel | None = None) -> Built:
    line, demand = beam.line, beam.demand
    sets = set_into(line.member, cage.sets)
    steel = steel or steel_of(line, sets, demand.insets)
    bending = bending_measures(job, line, demand, steel, beam.steel.tension)
    return Built(cage, sets, steel, bending + service_measures(job, line, demand.service, steel))


def _in_rounds(job: Job, beam: Beam, site: Site) -> Built:
    """Goes round again, with more steel where the bars as placed fall short, and keeps the round that fares best."""
    line, demand, likes = beam.line, beam.demand, beam.likes.beams
    stirrup = choose_stirrup(line, Transverse.covering([like.need for like in likes]))
    moments = np.max([_crack_moments(line, like.demand) for like in likes], axis=0)
    levels = site.levels(stirrup, demand.insets)
    steel = with_crack_steel(line, Longitudinal.covering([like.steel for like in likes]), levels, moments)
    rounds = [built := _checked(job, beam, site.detail(steel, demand.insets, stirrup))]
    insets, thinnest = None, 0.0
    if built.excess and (built.steel.inset - levels).max() > SECOND_LAYER:
        # With a second layer, the depth is not what was assumed: it may be compression steel that is wanted.
        real = [longitudinal_steel(line, replace(like.demand, insets=built.steel.inset)) for like in likes]
        steel = with_crack_steel(line, Longitudinal.covering(real), levels, moments)
        rounds.append(built := _checked(job, beam, site.detail(steel, None, stirrup)))
    else:
        insets = demand.insets
    while (
        built.excess
        and len(rounds) < ROUNDS
        and (raised := _raised(line, demand, steel, built, SPARE ** len(rounds) ** 2))
    ):
        is_layered = (built.steel.inset - built.steel.outer_inset).max() > SECOND_LAYER
        if built.cage.missing or (is_layered and len(rounds) > ROUNDS / 2):
            thinnest = 1.01 * min((bars.shape.diameter for bars in built.sets), default=thinnest)
        if not built.cage.missing or len(rounds) % 2 == 0:
            steel = raised
        rounds.append(built := _checked(job, beam, site.detail(steel, insets, stirrup, thinnest)))
    # Of rounds that all fail, one that only fails a little less is not worth much more steel.
    return min(rounds, key=lambda built: built.excess and built.excess + built.mass / max(rounds[0].mass, 1.0))


def _raised(line: Line, demand: Demand, steel: Longitudinal, built: Built, spare: float) -> Longitudinal | None:
    """None where more steel would not help."""
    factor, least = np.ones(steel.strength.shape), steel.least.copy()
    strength = steel.strength.copy()
    tension, compression = bending_steel_of(line, replace(demand, insets=built.steel.inset))
    for measure in built.measures:
        if not measure.fails:
            continue
        if measure.name == "greatest-steel":
            return None
        ratio = np.where(measure.ratio > 1, np.minimum(measure.ratio, GREATEST_RAISE) * spare, 1.0)
        if measure.name == "least-steel":
            least[measure.face] = _widened(least[measure.face] * (ratio > 1), line.x, least[measure.face])
        elif measure.name in ("sagging", "hogging"):
            face, short = int(measure.face or 0), measure.ratio > 1
            lacking = (tension[face] + reserved_steel(line, demand)) / np.maximum(built.steel.anchored[face], 1e-9)
            factor[face] = np.maximum(factor[face], np.where(short, np.clip(lacking, 1, GREATEST_RAISE) * spare, 1))
            strength[1 - face] = np.maximum(strength[1 - face], short * compression[face] * spare)
        elif measure.face is not None:
            factor[measure.face] = np.maximum(factor[measure.face], ratio)
        elif measure.name == "deflection":
            for index in np.unique(line.span_of[ratio > 1]):
                rows = line.span_of == index
                worst, face = float(measure.ratio[rows].max()), TOP if line.spans[index].is_cantilever else BOTTOM
                if worst <= STIFFENED:
                    factor[face, rows] = np.maximum(factor[face, rows], (worst * spare) ** 2)
    if (factor == 1).all() and (least == steel.least).all():
        return None
    strength = np.where(factor > 1, np.maximum(strength, built.steel.anchored) * factor, strength)
    return Longitudinal(strength, least, steel.tension)


def _widened(short: Floats, x: Floats, least: Floats) -> Floats:
    """The least steel, raised a little round the stations where it is short."""
    return np.asarray(np.maximum(least, np.where(np.abs(x[:, None] - x) < 0.25, short * 1.1, 0).max(axis=1)))


def excess_of(measures: Sequence[Measure]) -> float:
    """0 where all pass."""
    return sum(min(float(measure.ratio.max()), 3.0) - 0.9 for measure in measures if measure.fails)
