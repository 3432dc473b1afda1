"""Gives a footing to each column and wall that the model leaves on the ground."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hormibim.design.footings.sizing import Seat, Sized, size_footings
from hormibim.design.job import Job
from hormibim.model.building import Element
from hormibim.model.checks import Finding
from hormibim.model.guids import own_guid
from hormibim.model.solids import Solids, extrude
from hormibim.structure.parts import Body, Contact, Member, Piece, Plate, Support
from hormibim.words import message


def create_footings(job: Job) -> tuple[Job, tuple[Element, ...]]:
    """The supports stay, since the analysis stood on them; each footing takes their reactions through its contacts."""
    structure = job.structure
    seats = [
        Seat(structure.bodies[support.body], support, -job.forces.reactions[:, index])
        for index, support in enumerate(structure.supports)
        if _needs_footing(structure.bodies[support.body], support)
    ]
    if not seats or not job.settings.soil.create_footings:
        return job, ()
    sized = sorted(size_footings(job, seats), key=lambda one: tuple(np.round(one.plate.frame.origin[[1, 0]], 1)))
    bare = {seat.element for seat in set(seats).difference(*(one.seats for one in sized))}
    unfounded = [Finding(guid, "skipped", message("foundations.not_sized")) for guid in sorted(bare)]
    notes = [message("foundations.created", count=len(sized))] if sized else []
    names = (name for number in range(1, 10**6) if (name := f"Z{number}") not in structure.bodies)
    plates = [_plate(one, next(names)) for one in sized]
    elements = tuple(_element(plate, one.seats) for plate, one in zip(plates, sized, strict=True))
    stands = [(seat, plate) for plate, one in zip(plates, sized, strict=True) for seat in one.seats]
    contacts = [
        Contact(seat.body.name, plate.name, seat.support.start, seat.support.end, not all(seat.support.fixity))
        for seat, plate in stands
    ]
    structure = replace(
        structure,
        plates=(*structure.plates, *plates),
        contacts=(*structure.contacts, *contacts),
        concrete=Solids({**structure.concrete.meshes, **{element.guid: element.triangles for element in elements}}),
        kinds={**structure.kinds, **dict.fromkeys((element.guid for element in elements), "footing")},
        assumptions=(*structure.assumptions, *notes),
    )
    added = [seat.forces[:, None] for seat, _ in stands]
    forces = replace(job.forces, contacts=np.concatenate([job.forces.contacts, *added], axis=1))
    forces = replace(forces, findings=(*forces.findings, *unfounded))
    return replace(job, structure=structure, forces=forces), elements


def _needs_footing(body: Body, support: Support) -> bool:
    if not support.fixity[2]:
        return False
    along, up, _ = body.frame.to_local((support.start + support.end) / 2)
    if isinstance(body, Member):
        return body.kind == "column" and body.segments[0].material.substance == "concrete" and along < body.length / 2
    run = support.end - support.start
    return body.kind == "wall" and bool(np.linalg.norm(run[:2]) > abs(run[2])) and up < body.outline.centroid.y


def _plate(sized: Sized, name: str) -> Plate:
    """Its guid follows from its first host and its place there, so that a second run gives the same."""
    host, place = min((seat.element, seat.place) for seat in sized.seats)
    piece = Piece(own_guid("footing", host, place), sized.plate.outline)
    return replace(sized.plate, name=name, pieces=(piece,), storey=sized.seats[0].body.storey)


def _element(plate: Plate, seats: Sequence[Seat]) -> Element:
    solid = extrude(plate.outline, plate.frame, -plate.thickness / 2, plate.thickness / 2)
    shape = "STRIP_FOOTING" if any(seat.body.kind == "wall" for seat in seats) else "PAD_FOOTING"
    return Element(plate.pieces[0].element, plate.name, "IfcFooting", solid, plate.storey, shape, created=True)
