"""From a building's solids to its structure."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from hormibim.codes import Code
from hormibim.model.building import Building
from hormibim.model.checks import Finding
from hormibim.model.solids import Solids
from hormibim.parallel import each_of
from hormibim.settings import Settings
from hormibim.structure.analytical import bedded_plates, declared_supports, with_conditions
from hormibim.structure.bearing import UPRIGHT, ordered
from hormibim.structure.boxes import groups_of
from hormibim.structure.chains import chain_members
from hormibim.structure.corbels import with_corbels
from hormibim.structure.floors import make_plates
from hormibim.structure.forms import LeftOut, Recognised
from hormibim.structure.gaps import without_gaps
from hormibim.structure.ground import Ground, lies_on_ground, rafts_among, supports_of
from hormibim.structure.joints import finished
from hormibim.structure.masonry import idle_walls
from hormibim.structure.naming import names_for
from hormibim.structure.overlaps import as_repeat, without_casings, without_repeats, without_toppings
from hormibim.structure.parts import Body, Contact, Member, Plate, Structure, Support
from hormibim.structure.recognise import recognise
from hormibim.structure.remarks import Remarks
from hormibim.structure.touches import Touch, find_touches
from hormibim.words import message


def derive_structure(building: Building, settings: Settings, code: Code) -> Structure:
    remarks = Remarks()
    found = recognise(building, settings, code, remarks)
    for refine in (without_repeats, without_casings, without_toppings, with_corbels):
        found = refine(found)
    parts = {part.guid: part for part in found}
    concrete = _concrete(found)
    members = chain_members(found, concrete)
    members, plates = without_gaps(members, make_plates(found, members), parts, remarks)
    parts |= _swallowed(parts, [*members, *plates])
    touches = ordered(find_touches(members, plates))

    declared = bedded_plates(building.analytical, plates).keys()
    lying = _lying_on_ground(building, [*members, *plates], touches, parts) - declared
    if thick := rafts_among([plate for plate in plates if plate.name in lying], touches):
        plates = [replace(plate, kind="footing") if plate.name in thick else plate for plate in plates]
        touches = ordered(find_touches(members, plates))  # which of two bodies carries the other follows their kinds
        parts |= _as_rafts([plate for plate in plates if plate.name in thick], parts, remarks)
    floors = {plate.name for plate in plates if plate.name in lying and plate.kind == "slab"}
    bodies, touches = _bearing(members, plates, [touch for touch in touches if _acts_on(touch, floors)], parts)
    supports, bedded = _supports(building, bodies, touches, floors), lying | declared

    touches, standing = _load_paths(bodies, touches, bedded | {support.body for support in supports})
    parts |= _without_bodies(parts, bodies, standing)
    bodies = [replace(b, on_ground=True) if isinstance(b, Plate) and b.name in bedded else b for b in bodies]
    bodies = [body for body in bodies if body.name in standing]
    _remark_on(bodies, supports, parts, remarks)
    bodies = _finished(bodies, _by_body(bodies, touches), supports, concrete)
    return with_conditions(_named(bodies, touches, supports, parts, remarks), building.analytical)


def _ground(building: Building, bodies: Sequence[Body]) -> Ground:
    return Ground.under(bodies, next((storey.level for storey in building.storeys if storey.at_grade), None))


def _lying_on_ground(
    building: Building, bodies: Sequence[Body], touches: Sequence[Touch], parts: Mapping[str, Recognised]
) -> set[str]:
    ground, own = _ground(building, bodies), _by_body(bodies, touches)
    plates = (body for body in bodies if isinstance(body, Plate))
    return {plate.name for plate in plates if lies_on_ground(plate, own[plate.name], ground, parts)}


def _as_rafts(plates: Sequence[Plate], parts: Mapping[str, Recognised], remarks: Remarks) -> dict[str, Recognised]:
    rafts = {guid: replace(parts[guid], kind="footing") for plate in plates for guid in plate.elements}
    for part in rafts.values():
        remarks.note("structure.raft", part.element)
    return rafts


def _bearing(
    members: Sequence[Member], plates: Sequence[Plate], touches: Sequence[Touch], parts: Mapping[str, Recognised]
) -> tuple[list[Body], list[Touch]]:
    """All but the masonry that carries nothing."""
    bodies: list[Body] = [*members, *plates]
    idle = idle_walls(plates, _by_body(bodies, touches), parts)
    kept = [touch for touch in touches if not {touch.one.name, touch.other.name} & idle]
    return [body for body in bodies if body.name not in idle], kept


def _supports(building: Building, bodies: Sequence[Body], touches: Sequence[Touch], floors: set[str]) -> list[Support]:
    ground, own = _ground(building, bodies), _by_body(bodies, (touch for touch in touches if not touch.slight))
    found = [support for body in bodies for support in supports_of(body, own[body.name], ground, floors)]
    return declared_supports(building.analytical, bodies, found)


def _finished(
    bodies: Sequence[Body], touches: Mapping[str, list[Touch]], supports: Sequence[Support], concrete: Solids
) -> list[Body]:
    def finish(body: Body) -> Body:
        return finished(body, touches, supports, concrete) if isinstance(body, Member) else body

    segments = [segment for body in bodies if isinstance(body, Member) for segment in body.segments]
    return each_of(finish, bodies, [*bodies, *(part for one in segments for part in (one.profile, one.material))])


def _concrete(parts: Iterable[Recognised]) -> Solids:
    cast = (part for part in parts if (part.bears or part.twin_of) and part.material.substance == "concrete")
    return Solids({part.guid: part.element.triangles for part in cast})


def _by_body(bodies: Sequence[Body], touches: Iterable[Touch]) -> dict[str, list[Touch]]:
    own: dict[str, list[Touch]] = {body.name: [] for body in bodies}
    for touch in touches:
        own[touch.one.name].append(touch)
        own[touch.other.name].append(touch)
    return own


def _swallowed(parts: Mapping[str, Recognised], bodies: Sequence[Body]) -> dict[str, Recognised]:
    """Elements that lie wholly inside others of their line or floor."""
    used = {guid for body in bodies for guid in body.elements}
    solids = Solids({guid: parts[guid].element.triangles for guid in parts if guid in used})
    changed = {}
    for part in (part for part in parts.values() if part.bears and part.guid not in used):
        corners = part.element.triangles.reshape(-1, 3)
        low, high = corners.min(axis=0), corners.max(axis=0)
        shared = {
            guid: np.prod(np.minimum(high, mesh.max(axis=(0, 1))) - np.maximum(low, mesh.min(axis=(0, 1))))
            for guid, mesh in solids.near(low, high).meshes.items()
            if parts[guid].kind == part.kind
        }
        if shared:
            changed[part.guid] = as_repeat(part, parts[max(shared, key=lambda guid: shared[guid])])
        else:
            changed[part.guid] = replace(part, bears=False, left_out=("skipped", message("structure.unknown_shape")))
    return changed


def _acts_on(touch: Touch, floors: set[str]) -> bool:
    """A slab on the ground is cast apart: it carries only the stairs and ramps that start from it."""
    if touch.one.name in floors:
        return touch.other.kind == "slab" and touch.other.name not in floors
    return touch.other.name not in floors or touch.one.kind in ("stair", "slab")


def _load_paths(bodies: Sequence[Body], touches: list[Touch], grounded: set[str]) -> tuple[list[Touch], set[str]]:
    """The touches that count, and the names of the bodies that they join to the ground."""
    index = {body.name: number for number, body in enumerate(bodies)}

    def reached(links: list[Touch]) -> set[str]:
        groups = groups_of(len(bodies), [(index[touch.one.name], index[touch.other.name]) for touch in links])
        named = ({bodies[number].name for number in group} for group in groups)
        return set().union(*(names for names in named if names & grounded))

    firm = reached([touch for touch in touches if not touch.slight])
    touches = [touch for touch in touches if not touch.slight or not {touch.one.name, touch.other.name} <= firm]
    standing = reached(touches)
    return [touch for touch in touches if touch.one.name in standing], standing


def _without_bodies(
    parts: Mapping[str, Recognised], bodies: Sequence[Body], standing: set[str]
) -> dict[str, Recognised]:
    """Idle masonry becomes weight, and what floats is set aside."""
    kept = {guid for body in bodies if body.name in standing for guid in body.elements}
    floating = {guid for body in bodies if body.name not in standing for guid in body.elements}
    changed = {}
    for guid, part in parts.items():
        if part.bears and (guid not in kept or guid in floating):
            afloat: LeftOut | None = ("skipped", message("structure.floats")) if guid in floating else None
            changed[guid] = replace(
                part, bears=guid in kept, floats=guid not in kept and bool(afloat), left_out=part.left_out or afloat
            )
    return changed


def _remark_on(
    bodies: Sequence[Body], supports: Sequence[Support], parts: Mapping[str, Recognised], remarks: Remarks
) -> None:
    held = {support.body for support in supports if all(support.fixity)}
    for body in bodies:
        part = parts[body.elements[0]]
        if isinstance(body, Plate) and body.kind == "slab" and body.on_ground and part.on_ground is None:
            remarks.note("structure.on_ground", part.element)
        if body.name in held:
            remarks.note("structure.fixed_feet" if body.kind in UPRIGHT else "structure.propped", part.element)
        if body.kind == "wall" and part.material.substance != "concrete" and not part.load_bearing:
            remarks.note("structure.bearing_masonry", part.element)
    for part in parts.values():
        if part.twin_of:
            remarks.note("structure.twins", part.element)
        if part.kind == "wall" and not part.bears and part.material.substance != "concrete" and part.panels:
            remarks.note("structure.idle_walls", part.element)


def _is_hinged(touch: Touch) -> bool:
    """A floor or a beam on masonry, a deck on anything, and anything on a corbel can turn where they bear."""
    one, other = (b.segments[0].material if isinstance(b, Member) else b.material for b in (touch.one, touch.other))
    on_masonry = touch.other.kind == "wall" and other.substance != "concrete"
    if touch.one.kind in ("slab", "stair"):
        return touch.is_line and (on_masonry or one.substance != "concrete")
    return touch.other.kind == "corbel" or (on_masonry and touch.one.kind == "beam" and not touch.is_line)


def _named(
    bodies: Sequence[Body],
    touches: Sequence[Touch],
    supports: Sequence[Support],
    parts: Mapping[str, Recognised],
    remarks: Remarks,
) -> Structure:
    names = names_for(bodies, parts)
    members = [
        replace(
            body,
            name=names[body.name],
            joints=tuple(replace(joint, other=joint.other and names[joint.other]) for joint in body.joints),
            flanges=tuple(replace(flange, plate=names[flange.plate]) for flange in body.flanges),
        )
        for body in bodies
        if isinstance(body, Member)
    ]
    return Structure(
        members=tuple(members),
        plates=tuple(replace(body, name=names[body.name]) for body in bodies if isinstance(body, Plate)),
        contacts=tuple(Contact(names[t.one.name], names[t.other.name], t.start, t.end, _is_hinged(t)) for t in touches),
        supports=tuple(replace(support, body=names[support.body]) for support in supports),
        concrete=_concrete(parts.values()),
        kinds={guid: part.kind for guid, part in parts.items()},
        findings=tuple(Finding(guid, *part.left_out) for guid, part in parts.items() if part.left_out),
        assumptions=remarks.messages(),
        recognised=parts,
    )
