"""Crack widths and deflections of a beam, with its bars as placed."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from hormibim.codes import Worked
from hormibim.design.beams.cracking import NO_STEEL
from hormibim.design.beams.demand import Peak, distinct
from hormibim.design.beams.line import BOTTOM, TOP, Line
from hormibim.design.beams.supports import Span
from hormibim.design.job import Job
from hormibim.model.checks import Step
from hormibim.model.geometry import Floats, Ints
from hormibim.model.loads import LimitState
from hormibim.sections import Rib
from hormibim.verify.beams.bending import Steel
from hormibim.verify.beams.measures import Measure

NEUTRAL_AXIS = 0.35  # of the depth, in service: weighs inner layers against the outer one
END_WEIGHT = 0.25  # of a span's stiffness, that each end which hogs decides


def service_measures(job: Job, line: Line, moments: Mapping[LimitState, Peak], steel: Steel) -> list[Measure]:
    """None where the service combinations were not analysed."""
    rules, states = job.code.service, job.forces.envelopes
    ribs = line.ribs(steel.inset, np.maximum(steel.anchored, NO_STEEL))
    measures = _cracking(job, line, moments, steel) if rules.crack_state in states else []
    if all(state in states for state in (rules.deflection_state, "characteristic", "quasi-permanent")):
        measures += _deflection(job, line, moments, ribs)
    return measures


def _cracking(job: Job, line: Line, moments: Mapping[LimitState, Peak], steel: Steel) -> list[Measure]:
    """At the outer layer, with the inner ones as the steel there that would do the same."""
    rules, material = job.code.service, line.shop.material
    moment, labels = moments[rules.crack_state], job.forces.envelopes[rules.crack_state].labels
    depth, inner = line.height - steel.outer_inset, np.maximum(steel.inset - steel.outer_inset, 0)
    worth = np.clip(1 - inner / (depth * (1 - NEUTRAL_AXIS)), 0, 1) * (1 - inner / (depth * (1 - NEUTRAL_AXIS / 3)))
    ribs = line.ribs(steel.outer_inset, np.maximum(steel.anchored * worth, NO_STEEL))
    width = rules.crack_width(material, ribs, moment.value, steel.diameter, steel.spacing)
    limit = np.full(len(line.x), rules.crack_limit(material))

    def of_face(face: int) -> Measure:
        return Measure(
            "crack-width",
            width.clause,
            "mm",
            width.value[face],
            limit,
            labels,
            moment.combination[face],
            lambda station: width.steps((face, station)),
            face,
        )

    return [of_face(BOTTOM), of_face(TOP)]


def _deflection(job: Job, line: Line, moments: Mapping[LimitState, Peak], ribs: Rib) -> list[Measure]:
    rules, material, forces = job.code.service, line.shop.material, job.forces.members[line.member.name]
    greatest, sustained = (moments[state].value for state in ("characteristic", "quasi-permanent"))
    short, long = (
        rules.stiffness(material, ribs, greatest),
        rules.sustained_stiffness(material, ribs, greatest, sustained),
    )
    envelope, lasting = job.forces.envelopes[rules.deflection_state], job.forces.envelopes["quasi-permanent"]
    demand, capacity, combination = np.zeros(len(line.x)), np.ones(len(line.x)), np.zeros(len(line.x), int)
    steps: dict[int, tuple[Step, ...]] = {}
    limits: dict[int, Worked] = {}
    references: dict[int, tuple[int, int]] = {}
    stations, clause = distinct(forces.stations), ""
    probed = np.concatenate([line.x, *(span.axes for span in line.spans)])
    down = -np.array([np.interp(probed, stations, part) for part in forces.displacements[..., 2]])
    at_axes = down[:, len(line.x) :].reshape(len(down), -1, 2)
    stiffnesses = [np.broadcast_to(worked.value, greatest.shape) for worked in (short, long)]
    for index, span in enumerate(line.spans):
        rows = np.flatnonzero(line.span_of == index)
        if not len(rows):
            continue
        sag = _sag(span, line.x[rows], down.take(rows, axis=1), at_axes[:, index])
        total, permanent = envelope.greatest(sag), np.maximum(lasting.greatest(sag).value, 0)
        places, weights = _sections(span, rows, greatest)
        analysed = float(np.interp(line.x[places[1][0]], stations, forces.stiffness[:, 0]))
        at_once, in_time = (float(stiffness[places] @ weights) for stiffness in stiffnesses)
        demand[rows] = analysed * (permanent / in_time + np.maximum(total.value - permanent, 0) / at_once)
        limit = limits[index] = rules.deflection_limit(span.axes[1] - span.axes[0], span.is_cantilever)
        capacity[rows], combination[rows], clause = float(limit), total.combination, limit.clause
        worst = int(demand[rows].argmax())
        references[index] = (places[0][0], places[1][0])
        steps[index] = (
            Step("EI", analysed, "MN·m²"),
            Step("δ", float(total.value[worst]), "mm"),
            Step("δqp", float(permanent[worst]), "mm"),
            Step("EIe,m", at_once, "MN·m²", clause=short.clause),
            Step("EI∞,m", in_time, "MN·m²", clause=long.clause),
            Step("f", float(demand[rows][worst]), "mm", "δqp·EI / EI∞,m + (δ − δqp)·EI / EIe,m", clause=long.clause),
        )

    def working(station: int) -> tuple[Step, ...]:
        index = int(line.span_of[station])
        return *long.steps(references[index]), *steps[index], *limits[index].steps()

    return [Measure("deflection", clause, "mm", demand, capacity, envelope.labels, combination, working)]


def _sag(span: Span, x: Floats, down: Floats, at_axes: Floats) -> Floats:
    """(parts, len(x)): downward, from the chord between the supports, or from a cantilever's root."""
    start, end = span.axes
    if span.is_cantilever:
        tip = np.abs(x - (end if span.left else start)).argmin()
        down[:, tip] = at_axes[:, 1 if span.left else 0]
        return np.asarray(down - at_axes[:, [0 if span.left else 1]])
    share = (x - start) / (end - start)
    return np.asarray(down - at_axes[:, :1] * (1 - share) - at_axes[:, 1:] * share)


def _sections(span: Span, rows: Ints, moments: Floats) -> tuple[tuple[list[int], list[int]], Floats]:
    """The faces and stations whose stiffness stands for the span's, the main one first, and their weights."""
    if span.is_cantilever:
        root = int(rows[0 if span.left else -1])
        return ([int(moments[:, root].argmax())], [root]), np.ones(1)
    ends = [int(row) for row in rows[[0, -1]] if moments[TOP, row] > 0.2 * moments[BOTTOM, rows].max()]
    middle = int(rows[moments[BOTTOM, rows].argmax()])
    return ([BOTTOM] + [TOP] * len(ends), [middle, *ends]), np.array(
        [1 - END_WEIGHT * len(ends)] + [END_WEIGHT] * len(ends)
    )
