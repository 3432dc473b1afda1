"""The building's second-order effects (P-Δ), its tilt, and the drift of its storeys.

Each storey of each column and wall leans with its heaviest ultimate load. That load is the same for every part, so
parts still add up, and the factors of the first-order solution serve to iterate.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hormibim.analysis.envelopes import Envelope
from hormibim.analysis.storeys import Storeys, storeys_of
from hormibim.analysis.system import System
from hormibim.codes import code_named
from hormibim.model.checks import Check, Finding, Step
from hormibim.model.geometry import Bools, Floats
from hormibim.model.loads import LimitState, LoadCase
from hormibim.settings import Settings
from hormibim.structure.parts import Body, Member
from hormibim.words import Message, message

# Stability indices: the share by which a storey's load, leaning on its drift, adds to that drift.
NEGLIGIBLE = 0.1  # the codes' 10 %
SLENDER = 0.25  # beyond it the cracked stiffness is too rough a guess: columns are checked with sway lengths too
UNSTABLE = 0.6
# The iteration ends when no leaning force changes by this share of what the tilt or the lateral load gives.
SETTLED = 5e-3
ITERATIONS = 20
TILT = LoadCase("tilt", "dead", "I")


@dataclass(frozen=True, eq=False)
class Sway:
    moved: Floats  # (freedoms, parts), and four parts more where the tilt counts: each way along x and y
    tilt_factors: Floats | None = None  # in each ultimate combination
    slender: frozenset[str] = frozenset()  # the columns that need sway lengths
    checks: Sequence[Check] = ()
    findings: Sequence[Finding] = ()
    assumptions: Sequence[Message] = ()


def with_sway(
    system: System,
    moved: Floats,
    parts: Sequence[LoadCase],
    envelopes: Mapping[LimitState, Envelope],
    settings: Settings,
) -> Sway:
    if not moved.size or not settings.analysis.second_order or "ultimate" not in envelopes:
        columns = frozenset(member.name for member in system.layout.structure.members if member.kind == "column")
        return Sway(moved, slender=columns)
    storeys = storeys_of(system)
    lateral = np.array([case.kind in ("wind", "seismic") for case in parts])
    upright = np.unique(storeys.compression.indices)
    loads = (
        storeys.compression[:, upright]
        @ (system.bodies.rows(upright) @ moved)
        * ~lateral
        @ envelopes["ultimate"].factors.T
    )
    if not (totals := loads.sum(axis=0)).max() > 0:
        return Sway(moved)
    heaviest, cracked = loads[:, totals.argmax()], settings.analysis.cracked_stiffness

    leaning = system.solve(storeys.drift.T @ np.kron(heaviest[:, None], np.eye(2)))
    drifts = (storeys.drift @ leaning).reshape(-1, 2, 2)
    indices = np.linalg.norm(drifts, 2, axis=(1, 2)) / storeys.heights / cracked * (heaviest > 0)
    stable = indices < UNSTABLE
    own = np.array([_element(body, at) is not None for body, at in zip(storeys.bodies, storeys.middles, strict=True)])
    index = float(indices[stable & own].max(initial=0))
    checks, said = _drifts(storeys, moved, parts, settings)
    sway = Sway(
        moved,
        slender=frozenset(body.name for body, each in zip(storeys.bodies, indices, strict=True) if each > SLENDER),
        checks=checks,
        findings=_unstable(storeys, indices),
    )
    if not lateral.any() and index < NEGLIGIBLE:
        return replace(sway, assumptions=[message("lateral.stiff", index=index)] if (stable & own).any() else [])

    tilt = _tilt(storeys, settings)
    if not stable.all():
        leaning = system.solve(storeys.drift.T @ np.kron((heaviest * stable)[:, None], np.eye(2)))
    springs = np.repeat(heaviest * stable / storeys.heights / cracked, 2)
    floor = tilt * float(np.abs(heaviest).max())
    moved = _second_order(system, storeys, springs, np.hstack([moved, tilt * leaning]), floor)
    said.insert(0, message("lateral.second_order", index=index, cracked=cracked, tilt=1 / tilt))
    shares = (totals / totals.max()).clip(min=0)
    return replace(sway, moved=np.hstack([moved, -moved[:, -2:]]), tilt_factors=shares, assumptions=said)


def with_tilt(envelopes: Mapping[LimitState, Envelope], factors: Floats) -> dict[LimitState, Envelope]:
    """The tilt's four parts may each be absent, so that an envelope takes the sense that does harm."""
    return {
        state: Envelope(
            each.labels,
            np.hstack([each.factors, np.outer(factors if state == "ultimate" else [0] * len(each.labels), np.ones(4))]),
            np.append(each.optional, [True] * 4),
        )
        for state, each in envelopes.items()
    }


def _second_order(system: System, storeys: Storeys, springs: Floats, first_order: Floats, floor: float) -> Floats:
    moved, step = first_order.copy(), first_order
    active = np.arange(moved.shape[1])
    pushes = springs[:, None] * (storeys.drift @ step)
    enough = SETTLED * np.maximum(np.abs(pushes).max(axis=0), floor)
    for _ in range(ITERATIONS):
        matters = np.abs(pushes).max(axis=0) > enough[active]
        if not matters.any():
            break
        active, step = active[matters], system.solve(storeys.drift.T @ pushes[:, matters])
        moved[:, active] += step
        pushes = springs[:, None] * (storeys.drift @ step)
    return moved


def _tilt(storeys: Storeys, settings: Settings) -> float:
    feet, heads = (storeys.middles[:, 2] + sign * storeys.heights / 2 for sign in (-1, 1))
    lowest = int((feet < heads.min() - storeys.heights.min() / 2).sum())
    return code_named(settings.code).actions.sway_imperfection(float(heads.max() - feet.min()), lowest)


def _element(body: Body, at: Floats) -> str | None:
    """The element there, if it is ours to reinforce."""
    x, y, _ = body.frame.to_local(at)
    if isinstance(body, Member):
        segment = body.segment_at(x)
        return segment.element if segment.designed else None
    return body.element_at(x, y) if body.designed else None


def _unstable(storeys: Storeys, indices: Floats) -> list[Finding]:
    worst = {
        element: float(indices[each])
        for each in np.argsort(indices)
        if indices[each] >= UNSTABLE and (element := _element(storeys.bodies[each], storeys.middles[each]))
    }
    return [
        Finding(element, "fails", message("lateral.unstable", index=index, limit=UNSTABLE))
        for element, index in worst.items()
    ]


def _drifts(
    storeys: Storeys, moved: Floats, parts: Sequence[LoadCase], settings: Settings
) -> tuple[list[Check], list[Message]]:
    """Each column's first-order drift under the worst case of wind, uncracked, and of earthquake, cracked."""
    chosen = settings.analysis
    in_columns: Bools = np.array([body.kind == "column" for body in storeys.bodies])
    checks, said = [], []
    for kind, factor, limit in (
        ("wind", 1.0, chosen.wind_drift_limit),
        ("seismic", chosen.seismic_drift_factor / chosen.cracked_stiffness, chosen.seismic_drift_limit),
    ):
        if not (own := [index for index, case in enumerate(parts) if case.kind == kind]):
            continue
        drifts = factor * np.linalg.norm((storeys.drift @ moved[:, own]).reshape(-1, 2, len(own)), axis=1)
        symbols, worst = [parts[own[each]].symbol for each in drifts.argmax(axis=1)], drifts.max(axis=1)
        for each in np.flatnonzero(in_columns):
            if element := _element(storeys.bodies[each], storeys.middles[each]):
                height, drift = float(storeys.heights[each]), float(worst[each])
                working = (
                    Step("h", height, "m"),
                    Step("Δ", drift, "mm"),
                    Step("Δlim", height / limit, "mm", f"h/{limit:g}"),
                )
                clause = f"[analysis] {kind}_drift_limit"
                checks.append(
                    Check(
                        element,
                        "drift",
                        clause,
                        drift,
                        height / limit,
                        "mm",
                        symbols[each],
                        storeys.middles[each],
                        working,
                    )
                )
        if (ratios := worst / storeys.heights).max() > 0:
            said.append(
                message("lateral.drift", combination=symbols[ratios.argmax()], ratio=1 / ratios.max(), limit=limit)
            )
    return checks, said
