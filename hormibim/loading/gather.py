"""Every load on a structure, with what was assumed to get it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from hormibim.codes import Code
from hormibim.loading.actions import file_loads
from hormibim.loading.carriers import Carriers, nearest_on
from hormibim.loading.cases import CASES, DEAD, EARTH, SELF_WEIGHT
from hormibim.loading.defaults import default_values
from hormibim.loading.earth import earth_loads
from hormibim.loading.given import Given, given_values, point_load, spread_loads
from hormibim.loading.self_weight import self_weight
from hormibim.loading.slips import likely_slips
from hormibim.model.building import Building
from hormibim.model.loads import AreaLoad, Load, Loading
from hormibim.model.solids import Solids
from hormibim.model.units import KN
from hormibim.settings import Settings
from hormibim.structure.forms import GAP, Recognised
from hormibim.structure.parts import Body, Structure
from hormibim.structure.remarks import Remarks, label
from hormibim.words import Message, message


def gather_loads(building: Building, structure: Structure, settings: Settings, code: Code) -> Loading:
    parts, remarks, carriers = structure.recognised, Remarks(), Carriers(structure)
    bodies: dict[str, list[Body]] = {guid: [] for guid in parts}
    for body in structure.bodies.values():
        for guid in body.elements:
            bodies[guid].append(body)
    present = [part for part in parts.values() if part.weight > 0 and not part.floats]
    carried = [load for part in present if not part.bears for load in carriers.loads(part, DEAD, part.weight)]
    loads = [*self_weight(structure), *carried, *earth_loads(building, structure, settings)]
    values = given_values(building, parts, settings)
    slips = likely_slips(values, parts, settings)
    actions = file_loads(building.analytical, structure, loads)
    covered = _covered(values, parts, carriers) | actions.covered
    values |= default_values(present, covered, _finished(structure, carried), code, remarks)
    for key, value in values.items():
        if value and not parts[key.guid].floats:
            loads += spread_loads(parts[key.guid], bodies[key.guid], key, value, carriers)
    for entry in settings.loads:
        for guid in sorted(building.selections[entry.select] & parts.keys()) if entry.point_kn else ():
            part = parts[parts[guid].twin_of or guid]
            if part.guid == guid or part.guid not in building.selections[entry.select]:
                loads.append(point_load(part, bodies[part.guid], entry.case, np.array(entry.point_kn) * KN, entry.at))
    used = {SELF_WEIGHT, *(load.case for load in loads)}
    _remark_on(structure, [*loads, *actions.loads], carriers, used | {case.kind for case in actions.cases}, remarks)
    cases = tuple(case for case in CASES if case.name in used)
    said = (*slips, *remarks.messages())
    return actions.added_to(Loading(cases, tuple(loads), said, dict(_doubts(structure, bodies))))


def _covered(values: Mapping[Given, float], parts: Mapping[str, Recognised], carriers: Carriers) -> set[Given]:
    """The loads that need no default: a load given to a floor's finish is given to the slab under it."""
    covered = set(values)
    for key in values:
        part = parts[key.guid]
        if key.spread == "area" and not part.bears and part.weight:
            loads = Carriers(carriers.structure).loads(part, key.case, 1.0)
            covered |= {Given(guid, key.case, "area") for guid in _mostly_under(carriers.structure, loads, 0.95)}
    return covered


def _finished(structure: Structure, carried: Sequence[Load]) -> set[str]:
    layered = {guid for guid, part in structure.recognised.items() if any(panel.finishes[1] for panel in part.panels)}
    return layered | _mostly_under(structure, carried, 0.7)


def _mostly_under(structure: Structure, loads: Sequence[Load], share: float) -> set[str]:
    """The slabs that have at least this share of their area under these loads."""
    found = set()
    for plate in structure.plates:
        regions = [load.region for load in loads if isinstance(load, AreaLoad) and load.body == plate.name]
        for piece in plate.pieces if regions else ():
            if sum(region.intersection(piece.outline).area for region in regions) > share * piece.outline.area:
                found.add(piece.element)
    return found


def _remark_on(
    structure: Structure, loads: Sequence[Load], carriers: Carriers, used: set[str], remarks: Remarks
) -> None:
    parts = structure.recognised
    loaded = {load.body for load in loads if load.case != SELF_WEIGHT} | {c.second for c in structure.contacts}
    for beam in structure.members:
        if beam.kind == "beam" and beam.segments[0].designed and beam.name not in loaded:
            for guid in beam.elements:
                remarks.note("loading.bare_beams", parts[guid].element)
    if "snow" not in used:
        remarks.once(message("loading.no_snow"))
    if EARTH not in used and any(plate.kind == "wall" and plate.designed for plate in structure.plates):
        remarks.once(message("loading.no_earth"))
    if carriers.on_ground > KN:
        remarks.once(message("loading.on_ground", weight=carriers.on_ground / KN))
    lost = carriers.lost | {guid: part.weight for guid, part in parts.items() if part.floats}
    for guid in lost:
        remarks.note("loading.lost", parts[guid].element, weight=sum(lost.values()) / KN)


def _doubts(structure: Structure, bodies: Mapping[str, list[Body]]) -> Iterator[tuple[str, Message]]:
    """Concrete that could not be analysed may load what it touches with more than its weight."""
    parts = structure.recognised
    for part in parts.values():
        unknown = not part.bears and not part.floats and part.left_out and part.left_out[0] == "skipped"
        if not unknown or part.kind == "stair" or not part.volume:
            continue
        corners = np.unique(part.element.triangles.reshape(-1, 3), axis=0)
        for guid, solid in structure.concrete.near(corners.min(axis=0) - GAP, corners.max(axis=0) + GAP).meshes.items():
            if bodies[guid] and _touches(corners, solid, bodies[guid][0]):
                yield guid, message("loading.doubt", name=label(part.element), guid=part.guid)


def _touches(corners: np.ndarray, solid: np.ndarray, body: Body) -> bool:
    towards = np.array([nearest_on(body, corner) for corner in corners[:200]]) - corners[:200]
    steps = towards / np.maximum(np.linalg.norm(towards, axis=1, keepdims=True), GAP) * GAP
    return bool(Solids({"": solid}).contains(corners[:200] + steps).any())
