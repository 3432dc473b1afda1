"""Bar sets as IfcReinforcingBar, with a mapped item a bar, in one assembly a host."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from ifcopenshell import entity_instance as Entity

from hormibim.ifc.write_curves import swept_disk
from hormibim.ifc.write_properties import Definitions
from hormibim.ifc.write_step import listed, real, string
from hormibim.ifc.write_target import ORIGIN, Place, Target
from hormibim.model.bars import Shape
from hormibim.model.geometry import Floats, Frame, crossed
from hormibim.model.palette import bar_colour
from hormibim.model.units import MM
from hormibim.takeoff import Row

BAR_TYPES = {
    "stirrup": "SHEAR", "hanger": "SHEAR", "tie": "LIGATURE", "punching": "PUNCHING",
    "edge": "EDGE", "trimmer": "EDGE", "loop": "LIGATURE",
}  # fmt: skip
SHAPE_DECIMALS = 7  # of a metre, to which two shapes are one


@dataclass(eq=False)
class _Form:
    """A shape in axes of its own, which every set of that shape maps."""

    identity: tuple[object, ...]
    map: str
    row: Row
    products: list[str] = field(default_factory=list)


class BarWriter:
    def __init__(self, target: Target, definitions: Definitions, product_per_bar: bool = False) -> None:
        self._target, self._records, self._definitions = target, target.records, definitions
        self._product_per_bar = product_per_bar
        self._forms: dict[tuple[object, ...], _Form] = {}
        self._levelled: dict[tuple[bytes, bytes], tuple[Floats, Floats]] = {}
        self._operators: dict[bytes, str] = {}
        self._spreads: dict[bytes, list[str]] = {}

    def cage(self, guid: str, name: str, rows: Sequence[Row], host: str | None, container: Entity | None) -> None:
        """The sets of one element. `host` is its reference, where the file has it."""
        records, place = self._records, self._target.place_of(container)
        # The assembly's axes lie near its bars, so that their own numbers are small.
        matrix = np.linalg.inv(place.to_local)
        matrix[:3, 3] += matrix[:3, :3] @ (place.to_local @ rows[0].bars.placements[0, :, 3])[:3].round()
        within = Place(self._target.placement(matrix, place), np.linalg.inv(matrix))
        arguments = f"{string(name)},$,$,{within.reference},$,$,.SITE.,.REINFORCEMENT_UNIT."
        assembly = records.root("IFCELEMENTASSEMBLY", (guid,), arguments)
        seen: Counter[tuple[str, str]] = Counter()
        products = []
        for row in rows:
            like = row.bending.key, row.bars.role
            form, placements = self._form(row)
            for group in placements[:, None] if self._product_per_bar else [placements]:
                seen[like] += 1
                products.append(self._product((guid, *like, seen[like]), row, form, group, within))
        records.root("IFCRELAGGREGATES", (guid,), f"$,$,{assembly},{listed(products)}")
        if host:
            records.root("IFCRELASSIGNSTOPRODUCT", (guid,), f"$,$,({assembly}),$,{host}")
        self._target.contain(assembly, container)

    def write_types(self) -> None:
        """A type for each form, with its material. IFC2X3 has no bar types: there the bars carry the material."""
        types = []
        for form in self._forms.values():
            if not self._target.legacy:
                types.append(self._type(form))
            for holder in form.products if self._target.legacy else types[-1:]:
                self._definitions.material(holder, form.row.grade, "steel")
        if types and self._target.project is not None:
            self._records.root("IFCRELDECLARES", (), f"$,$,#{self._target.project.id()},{listed(types)}")

    def _product(self, identity: tuple[object, ...], row: Row, form: _Form, placements: Floats, within: Place) -> str:
        # Relative to the first bar, so that sets spread alike share their operators.
        shifts = placements.copy()
        shifts[:, :3, 3] -= placements[0, :3, 3]
        relative = (placements[0, :3, :3].T @ shifts[:, :3]).round(SHAPE_DECIMALS) + 0.0
        if (spread := relative.tobytes()) not in self._spreads:
            self._spreads[spread] = [self._operator(matrix) for matrix in relative]
        items = [self._records.add(f"IFCMAPPEDITEM({form.map},{operator})") for operator in self._spreads[spread]]
        placement = self._target.placement(placements[0], within)
        shape = self._target.shape("MappedRepresentation", items)
        name = string(f"{len(items)}Ø{row.bending.diameter:g} {row.bars.role}")
        arguments = f"{name},$,$,{placement},{shape},'{row.bars.mark}',{string(row.grade)},{self._sizes(row)}"
        product = self._records.root("IFCREINFORCINGBAR", identity, f"{arguments},{_bar_type(row)},.TEXTURED.")
        form.products.append(product)
        self._definitions.quantities(product, row, len(items))
        if self._target.schema == "IFC4":
            spacing = self._definitions.length(row.bars.spacing)
            self._definitions.properties(product, "Pset_ReinforcingBarCommon", {"BarSpacing": spacing})
        return product

    def _operator(self, matrix: Floats) -> str:
        key = matrix.tobytes()
        if key not in self._operators:
            records = self._records
            *axes, origin = matrix.T.tolist()
            turned = axes != [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
            x, y, z = map(records.direction, axes) if turned else "$$$"
            self._operators[key] = records.add(
                f"IFCCARTESIANTRANSFORMATIONOPERATOR3D({x},{y},{records.point(origin)},$,{z})"
            )
        return self._operators[key]

    def _form(self, row: Row) -> tuple[_Form, Floats]:
        """The set's form, and where each of its bars puts that."""
        shape = row.bars.shape
        key = shape.corners.tobytes(), shape.radii.tobytes()
        if key not in self._levelled:
            frame = _own_axes(shape)
            self._levelled[key] = frame.to_local(shape.corners).round(SHAPE_DECIMALS) + 0.0, frame.matrix
        corners, matrix = self._levelled[key]
        identity = (row.bending.key, row.grade, _bar_type(row), corners.tobytes(), shape.radii.round(7).tobytes())
        if identity not in self._forms:
            solid = swept_disk(self._target, Shape(shape.diameter, corners, shape.radii))
            self._target.paint(solid, string(f"Ø{row.bending.diameter:g}"), bar_colour(row.bending.diameter))
            body = self._target.body("AdvancedSweptSolid", [solid])
            mapped = self._records.add(f"IFCREPRESENTATIONMAP({self._records.axes(ORIGIN)},{body})")
            self._forms[identity] = _Form(identity, mapped, row)
        return self._forms[identity], row.bars.placements @ matrix

    def _type(self, form: _Form) -> str:
        row, records = form.row, self._records
        name = string(f"{row.bars.mark} Ø{row.bending.diameter:g} L={row.bending.length}")
        legs = listed(f"IFCLENGTHMEASURE({records.length(leg * MM)})" for leg in row.bending.legs)
        arguments = f"{name},$,$,$,({form.map}),'{row.bars.mark}',$,{_bar_type(row)},{self._sizes(row)},.TEXTURED."
        kind = records.root("IFCREINFORCINGBARTYPE", form.identity, f"{arguments},{string(row.bending.key)},{legs}")
        records.root("IFCRELDEFINESBYTYPE", form.identity, f"$,$,{listed(form.products)},{kind}")
        return kind

    def _sizes(self, row: Row) -> str:
        """NominalDiameter, CrossSectionArea and BarLength."""
        diameter = row.bars.shape.diameter
        area = real(math.pi * diameter**2 / 4 / self._target.square_metre, 9)
        return f"{self._records.length(diameter)},{area},{self._records.length(row.bending.length * MM)}"


def _bar_type(row: Row) -> str:
    return f".{BAR_TYPES.get(row.bars.role, 'MAIN')}."


def _own_axes(shape: Shape) -> Frame:
    """From the first end: x along the first leg, and z square to the first bend."""
    legs = np.diff(shape.corners[:3], axis=0)
    normal = crossed(legs[0], legs[-1])
    if normal @ normal < 1e-16:
        normal = np.eye(3)[2 - np.abs(legs[0][::-1]).argmin()]
    return Frame.of(shape.corners[0], legs[0], normal)
