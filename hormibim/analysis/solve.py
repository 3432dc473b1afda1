"""The stage: one linear model of members and plates together, solved for every part of every load."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import get_args

import numpy as np
from scipy.sparse import coo_array

from hormibim.analysis import stability
from hormibim.analysis.bodies import Spots
from hormibim.analysis.discretise import Layout, discretise
from hormibim.analysis.envelopes import Envelope
from hormibim.analysis.footings import subgrade_under
from hormibim.analysis.forces import Forces
from hormibim.analysis.ground import ground_of
from hormibim.analysis.patterns import split_into_parts
from hormibim.analysis.results import Solution
from hormibim.analysis.sway import TILT, with_sway, with_tilt
from hormibim.analysis.system import System, first_freedoms
from hormibim.analysis.ties import ties_of
from hormibim.model.checks import Finding
from hormibim.model.geometry import Floats, Ints
from hormibim.model.loads import Combination, LimitState, Load, LoadCase, Loading
from hormibim.model.units import KN
from hormibim.parallel import aside
from hormibim.settings import Settings
from hormibim.structure.parts import Structure, Support
from hormibim.words import Message, message

# Times that the model is solved again after stiffening what moved too far.
STIFFENINGS = 4


def analyse(structure: Structure, loading: Loading, combinations: Sequence[Combination], settings: Settings) -> Forces:
    floating = stability.floating(structure)
    props = tuple(Support(group[0].name, group[0].frame.origin, group[0].frame.origin) for group in floating)
    loads: defaultdict[str, list[Load]] = defaultdict(list)
    for load in loading.loads:
        loads[load.body].append(load)

    layout = discretise(
        replace(structure, supports=structure.supports + props), loads, settings.analysis, settings.soil
    )
    first, freedoms = first_freedoms(layout)
    with aside(partial(_spread, layout, loading, loads, settings), loading.cases) as spread:
        ties = ties_of(layout, first, freedoms)
        ground = ground_of(layout, first, freedoms, settings.soil)
        system = System(layout, first, ties, ground, np.zeros(len(ties.seats), bool))
        if loads:
            system.factorise()
        spots, parts, part_of, nodal = spread()
    loaded = nodal.toarray()
    system, moved = _settled(system, loaded)
    findings = stability.findings_on([body for group in floating for body in group], message("analysis.floating"))
    findings += _findings(system, moved)
    said = _assumptions(system, parts, settings)

    envelopes = _envelopes(parts, combinations)
    sway = with_sway(system, moved, parts, envelopes, settings)
    if sway.tilt_factors is not None:
        parts, envelopes = parts + 4 * [TILT], with_tilt(envelopes, sway.tilt_factors)
        loaded = np.pad(loaded, ((0, 0), (0, 4)))
    solution = Solution(system, loaded, sway.moved, spots, part_of)
    contacts, reactions = solution.passed()
    balances = solution.balances(parts, loading)
    if not stability.is_balanced(balances, loading):
        findings += stability.findings_on(structure.bodies.values(), message("analysis.unbalanced"))
    return Forces(
        parts=tuple(parts),
        envelopes=envelopes,
        members={name: replace(own, sways=name in sway.slender) for name, own in solution.members().items()},
        plates=solution.plates(),
        contacts=contacts,
        reactions=reactions[:, : len(structure.supports)],
        balances=balances,
        assumptions=(*said, *sway.assumptions),
        findings=(*findings, *sway.findings),
        checks=tuple(sway.checks),
    )


def _spread(
    layout: Layout, loading: Loading, loads: Mapping[str, list[Load]], settings: Settings
) -> tuple[dict[str, Spots], list[LoadCase], dict[str, Ints], coo_array]:
    """Each body's spots of load, the parts, the part of each spot, and what each part puts on every freedom."""
    spots = {name: layout.bodies[name].spots(own) for name, own in loads.items()}
    parts, part_of = split_into_parts(layout, loading.cases, loads, spots, settings.analysis.live_patterns)
    first, freedoms = first_freedoms(layout)
    loaded = np.zeros((freedoms, len(parts)))
    for name, own in spots.items():
        body = layout.bodies[name]
        motion = body.nodal(own)
        values = (own.wrenches[:, None, None] @ motion.blocks)[:, :, 0]
        places = (6 * motion.nodes[..., None] + np.arange(6)) * len(parts) + part_of[name][:, None, None]
        rows = loaded[first[name] :][: 6 * body.node_count]
        rows += np.bincount(places.ravel(), values.ravel(), rows.size).reshape(rows.shape)
    return spots, parts, part_of, coo_array(loaded)  # mostly zeros, and it may be sent from another core


def _settled(system: System, loaded: Floats) -> tuple[System, Floats]:
    if not loaded.size:
        return system, loaded
    moved = system.solve(loaded)
    for _ in range(STIFFENINGS):
        if (stiffer := stability.stiffened(system, moved)) is None:
            break
        system = stiffer
        moved = system.solve(loaded)
    return system, moved


def _envelopes(parts: Sequence[LoadCase], combinations: Sequence[Combination]) -> dict[LimitState, Envelope]:
    optional = np.array([case.kind == "live" for case in parts], dtype=bool)
    envelopes = {}
    for state in get_args(LimitState):
        if own := [combination for combination in combinations if combination.state == state]:
            factors = np.array([[combination.factors.get(case.name, 0.0) for case in parts] for combination in own])
            envelopes[state] = Envelope(tuple(combination.label for combination in own), factors, optional)
    return envelopes


def _findings(system: System, moved: Floats) -> list[Finding]:
    findings = stability.findings_on(system.layout.unmeshed, message("analysis.unmeshed"))
    findings += stability.findings_on(stability.held_by_locking(system), message("analysis.mechanism"))
    if moved.size:
        findings += stability.findings_on(stability.overturned(system, moved), message("analysis.overturned"))
    return findings


def _assumptions(system: System, parts: Sequence[LoadCase], settings: Settings) -> list[Message]:
    layout, chosen = system.layout, settings.analysis
    said = [message("analysis.method", factor=chosen.column_axial_factor)]
    if layout.structure.plates:
        key = "analysis.mesh" if layout.size == chosen.mesh_m else "analysis.coarser_mesh"
        said.append(message(key, size=layout.size, asked=chosen.mesh_m, nodes=chosen.mesh_nodes))
    if chosen.shed_torsion and layout.structure.members:
        said.append(message("analysis.torsion"))
    if (live := sum(case.kind == "live" for case in parts)) > 1:
        said.append(message("analysis.patterns", parts=live))
    if moduli := [subgrade_under(plate, settings.soil) for plate in layout.structure.plates if plate.on_ground]:
        said.append(message("analysis.soil", subgrade=", ".join(f"{each / KN:.0f}" for each in sorted(set(moduli)))))
    if locked := stability.held_by_locking(system):
        said.append(message("analysis.locked", count=len(locked), example=locked[0].name))
    return said
