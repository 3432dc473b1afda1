"""Finishes a beam once all top and bottom bars are in: its stirrups, its checks, and the cure where it fails."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hormibim.design.beams.sizing import smallest_section
from hormibim.design.beams.steel import (
    Hanging,
    Transverse,
    hangings,
    required_mass,
    skin_bars,
)
from hormibim.design.job import Job
from hormibim.design.shop import bar_area
from hormibim.detailing.beams.flanges import detail_flanges
from hormibim.detailing.beams.skin import detail_skin
from hormibim.detailing.beams.web import detail_stirrups
from hormibim.detailing.cage import set_into, shared_out
from hormibim.detailing.lanes import Lanes
from hormibim.detailing.obstacles import Obstacles
from hormibim.model.bars import BarSet
from hormibim.model.checks import Finding
from hormibim.model.geometry import Floats, Ints
from hormibim.model.units import CM
from hormibim.reinforce.beam_rounds import GREATEST_RAISE, Beam, excess_of
from hormibim.reinforce.result import Reinforcement
from hormibim.verify.beams.bending import moment_diagram
from hormibim.verify.beams.measures import SAME, Measure, checks_of
from hormibim.verify.beams.web import shear_diagram, web_measures
from hormibim.words import Message, message

WEB_ROUNDS = 3
CLOSER_STIRRUPS = ("shear", "side-shear", "torsion", "least-stirrups", "stirrup-spacing")  # the checks that they mend


def place_web(job: Job, beam: Beam, placed: Obstacles) -> None:
    """Its skin bars and stirrups."""
    member = beam.line.member
    web, measures = _web(job, beam, hangings(job, beam.line), Lanes.around(member, placed))
    placed.add(web)
    beam.built = replace(
        beam.built, sets=shared_out(member, beam.built.sets + web), measures=beam.built.measures + measures
    )


def verify_beam(beam: Beam) -> Reinforcement:
    line, measures = beam.line, beam.built.measures
    diagrams = moment_diagram(line, beam.demand, measures), shear_diagram(line, beam.demand, measures)
    assumptions = (message("frames.built_in"),) * any(
        end and not corner for end, corner in zip(line.anchored, line.cornered, strict=True)
    )
    return Reinforcement(
        (), tuple(checks_of(line, measures)), _cures(beam, measures), diagrams, _required(beam), assumptions
    )


def _web(job: Job, beam: Beam, carried: tuple[Hanging, ...], others: Lanes) -> tuple[list[BarSet], list[Measure]]:
    """A like beam's, if they fit and pass; else its own, closer each round until they pass."""
    line, cage = beam.line, beam.built.cage
    hangers = tuple(math.ceil(hanging.area / 2 / bar_area(cage.stirrup.diameter)) for hanging in carried)

    def checked(web: list[BarSet]) -> tuple[list[BarSet], list[Measure]]:
        sets = set_into(line.member, web)
        return sets, web_measures(job, line, beam.demand, beam.built.steel, beam.need, carried, sets)

    for other, other_hangers, web in beam.likes.webs:
        if (
            other is cage
            and other_hangers == hangers
            and others.admits(web)
            and not excess_of((shared := checked(web))[1])
        ):
            return shared
    lanes = others.with_sets(cage.sets)
    skin = detail_skin(line, cage, beam.room, lanes)
    lanes, need = (
        lanes.with_sets(skin),
        Transverse.covering([like.need for like in beam.likes.users[cage]]),
    )
    rounds = []
    for _ in range(WEB_ROUNDS):
        web = skin + detail_stirrups(line, cage, need, carried, beam.room, lanes)
        web += detail_flanges(line, cage, web, beam.room, lanes)
        rounds.append((web, *checked(web)))
        short = [
            measure.ratio > 1 + SAME for measure in rounds[-1][2] if measure.name in CLOSER_STIRRUPS and measure.fails
        ]
        if not short:
            break
        more = np.where(np.any(short, axis=0), GREATEST_RAISE, 1.0)
        need = replace(need, shear=need.shear * more, torsion=need.torsion * more, spacing=need.spacing / more)
    web, sets, measures = min(rounds, key=lambda one: round(excess_of(one[2]), 2))
    beam.likes.webs.append((cage, hangers, web))
    return sets, measures


def required_bars(beam: Beam) -> Floats:
    """The mass of longitudinal steel that the envelope and the minima ask for, at each station."""
    corners = 2 * bar_area(beam.line.shop.diameters[0])  # every bend of a stirrup must hold a bar
    skin = np.array([2 * count * bar_area(size) for count, size in map(skin_bars, beam.line.stretches)])
    return required_mass(beam.line, np.maximum(beam.steel.area, corners).sum(axis=0) + skin[beam.line.stretch_of])


def _required(beam: Beam) -> tuple[tuple[str, float], ...]:
    line = beam.line
    leg = line.width + line.height - 4 * line.shop.material.cover
    mass = required_bars(beam) + required_mass(line, beam.need.area * leg)
    sharers = np.bincount(np.concatenate(list(line.elements.values())), minlength=len(mass))
    return tuple((guid, float((mass[rows] / sharers[rows]).sum())) for guid, rows in line.elements.items())


def _cures(beam: Beam, measures: Sequence[Measure]) -> tuple[Finding, ...]:
    failing = [measure for measure in measures if measure.fails]
    return tuple(
        Finding(guid, "fails", _cure(beam, rows, failing))
        for guid, rows in beam.line.elements.items()
        if any((measure.ratio[rows] > 1 + SAME).any() for measure in failing)
    )


def _cure(beam: Beam, rows: Ints, failing: Sequence[Measure]) -> Message:
    line = beam.line
    sag, crack = (
        max((float(measure.ratio[rows].max()) for measure in failing if measure.name == name), default=0.0)
        for name in ("deflection", "crack-width")
    )
    unanchored = (beam.built.steel.anchored < beam.steel.strength / 2)[:, rows].any()
    size = smallest_section(
        line, beam.demand, rows, beam.built.steel.anchored, *((0.0, 0.0) if unanchored else (sag, crack))
    )
    if size is None:
        return message("frames.no_size")
    if size[0] * size[1] > line.width[rows].min() * line.height[rows].min() * (1 + SAME):
        return message("frames.larger_beam", width=size[0] / CM, height=size[1] / CM)
    worst = np.max([measure.ratio[rows] for measure in failing], axis=0).argmax()
    x, y, z = line.points[rows[worst]].tolist()
    return message("frames.no_room", x=x, y=y, z=z)
