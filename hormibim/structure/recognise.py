"""From an element to what it is: its kind by shape, its material, and whether it is ours to reinforce."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from hormibim.codes import Code
from hormibim.model.building import Building, Element, Kind
from hormibim.model.errors import InputError
from hormibim.model.geometry import Bools, Floats
from hormibim.model.materials import Material
from hormibim.model.solids import Solids, extrude, volume
from hormibim.model.units import CM, GPA, KN, MPA
from hormibim.settings import Settings
from hormibim.settings.elements import ElementEntry
from hormibim.structure.forms import GAP, LeftOut, Panel, Prism, Recognised
from hormibim.structure.meshes import building_direction, is_closed, normals_of
from hormibim.structure.panels import flights_of, footing_of, panels_of
from hormibim.structure.prisms import STEEP, prism_of
from hormibim.structure.remarks import Remarks
from hormibim.structure.substance import (
    OTHER_MATERIALS,
    THICKEST_SHEET_METAL,
    Judgement,
    concrete_of,
    core_of,
    foreign_exposure,
    judge,
    model_strength,
)
from hormibim.structure.vocabulary import Trait, traits_of
from hormibim.words import message

KINDS: dict[str, Kind] = {
    "IfcBeam": "beam", "IfcMember": "beam", "IfcColumn": "column", "IfcPile": "pile",
    "IfcSlab": "slab", "IfcRoof": "slab", "IfcRamp": "slab", "IfcRampFlight": "slab",
    "IfcWall": "wall", "IfcFooting": "footing", "IfcStair": "stair", "IfcStairFlight": "stair",
}  # fmt: skip
LINEAR = ("beam", "column", "pile")
LONGEST = 500.0  # m; a longer element is a slip
SMALLEST_VOLUME = 2e-4  # m³
STEPS = 0.085  # m of concrete, on average, that steps add over a flight
WALL_ASPECT = 5  # a section longer than this many thicknesses is a wall's
WIDEST_BEAM = 2.0  # m
PIER_ASPECT = 4  # a lone wall no longer than this many thicknesses is a column
THINNEST_WALL = 0.12  # m; thinner concrete is a partition, unless flagged load-bearing
THINNEST_SLAB = 0.07  # m; thinner concrete is a topping
THINNEST_RAFT = 0.25  # m; a thinner base slab is a floor on the ground
DECK_MODULUS = 0.5 * GPA  # a floor that is not concrete only hands its load on to the beams


def recognise(building: Building, settings: Settings, code: Code, remarks: Remarks) -> list[Recognised]:
    """Every element that is listed or that weighs, in the file's order."""
    oversize = {
        e.guid for e in building.elements if len(e.triangles) and np.ptp(e.triangles, axis=(0, 1)).max() > LONGEST
    }
    elements = [
        replace(
            element, triangles=element.triangles[:0] if element.guid in oversize else _wound_outward(element.triangles)
        )
        for element in building.elements
    ]
    direction = building_direction(element.triangles for element in elements if element.listed)
    walls = Solids({element.guid: element.triangles for element in elements if element.ifc_class == "IfcWall"})
    found = []
    for element in elements:
        entry = _entry_for(element, building, settings)
        try:
            part = _recognised(element, entry, direction, walls, settings, code, remarks)
        except (shapely.errors.ShapelyError, ValueError, IndexError, np.linalg.LinAlgError):
            part = _unreadable(element, "structure.unknown_shape")
        if element.guid in oversize:
            part = _unreadable(element, "structure.oversize")
        if element.listed or element.ifc_class != "IfcBuildingElementProxy" or part.material.substance == "concrete":
            found.append(part)
        elif len(element.triangles):
            remarks.note("structure.proxies", element)
    return found


def _wound_outward(triangles: Floats) -> Floats:
    triangles = triangles[_measures(triangles).with_area]
    measures = _measures(triangles)
    return triangles[:, ::-1] if measures.volume < 0 and measures.closed else triangles


class _Measures(NamedTuple):
    with_area: Bools  # of each triangle
    closed: bool
    volume: float


def _measures(triangles: Floats) -> _Measures:
    return _measures_about_origin((triangles - triangles[:1, :1]).tobytes())


@lru_cache(maxsize=256)
def _measures_about_origin(corners: bytes) -> _Measures:
    """A building repeats few solids, so each is measured once."""
    triangles = np.frombuffer(corners).reshape(-1, 3, 3)
    return _Measures(normals_of(triangles)[1] > 1e-10, is_closed(triangles), volume(triangles))


def _entry_for(element: Element, building: Building, settings: Settings) -> ElementEntry:
    """What the settings say of it; a later entry overrules an earlier one."""
    values: dict[str, object] = {}
    for entry in settings.elements:
        if element.guid in building.selections.get(entry.select, ()):
            values |= entry.model_dump(exclude_none=True)
    return ElementEntry.model_validate({**values, "select": ""})


def _unreadable(element: Element, reason: str) -> Recognised:
    kind = KINDS.get(element.ifc_class, "other")
    judgement = judge(element, kind, None, ())
    concrete = judgement.substance == "concrete" or (judgement.basis == "shape" and kind != "wall")
    material = Material("concrete" if concrete else judgement.substance, judgement.weight, 0.0)
    left_out: LeftOut = "skipped" if concrete and element.listed else "excluded", message(reason)
    size = abs(volume(element.triangles))
    return Recognised(element, kind, material, size, bears=False, left_out=left_out)


def _recognised(
    element: Element,
    entry: ElementEntry,
    direction: Floats,
    walls: Solids,
    settings: Settings,
    code: Code,
    remarks: Remarks,
) -> Recognised:
    if not len(element.triangles):
        return _unreadable(element, "structure.no_body")
    _, closed, size = _measures(element.triangles)
    if closed and size < SMALLEST_VOLUME:
        return replace(_unreadable(element, "structure.no_size"), left_out=("excluded", message("structure.no_size")))
    traits = traits_of(" ".join([element.name, element.type_name, *(layer.name for layer in element.layers)]))
    kind, prism, panels = _form(element, entry, traits, direction, walls)
    if not closed and (prism or panels):
        element = replace(element, triangles=_solid_of(prism, panels))
        size = volume(element.triangles)
        remarks.note("structure.open_meshes", element)
    judgement = judge(element, kind, prism, panels)
    if entry.material:
        weight = OTHER_MATERIALS[entry.material].weight if entry.material != "concrete" else 25 * KN
        judgement = Judgement(entry.material, weight, "settings")
    elif judgement.basis == "shape" and element.listed:
        remarks.note(f"structure.taken_as_{judgement.substance}", element)
    if element.ifc_class in KINDS and kind != KINDS[element.ifc_class] and not entry.kind:
        remarks.note("structure.other_kind", element, kind=message(f"structure.kind_{kind}"))
    size = abs(size)
    if kind == "stair" and not closed:
        size += sum(STEPS * panel.outline.area for panel in panels if panel.frame.axes[2, 2] < 0.99)
    cores = [core_of(element, panel) for panel in panels] if kind in ("slab", "wall", "footing") else []
    panels = tuple(core for core, _ in cores) or panels
    part = Recognised(
        element,
        kind,
        _material(judgement, kind),
        size,
        prism,
        panels,
        guessed=judgement.basis == "shape",
        surcharge=cores[0][1] if cores else 0.0,
        on_ground=entry.on_ground,
        named_on_ground=element.predefined_type == "BASESLAB" or bool(traits & {"on-ground", "raft"}),
        load_bearing=entry.load_bearing,
    )
    if judgement.substance != "concrete":
        return _not_concrete(part, entry)
    return _concrete(part, entry, traits, settings, code, remarks)


def _solid_of(prism: Prism | None, panels: tuple[Panel, ...]) -> Floats:
    if prism:
        across = replace(prism.frame, axes=prism.frame.axes[[1, 2, 0]])
        return np.concatenate([extrude(run.profile, across, run.start, run.end) for run in prism.runs])
    return np.concatenate([extrude(p.outline, p.frame, -p.thickness / 2, p.thickness / 2) for p in panels])


def _form(
    element: Element, entry: ElementEntry, traits: frozenset[Trait], direction: Floats, walls: Solids
) -> tuple[Kind, Prism | None, tuple[Panel, ...]]:
    """The class says where to start looking; the shape decides."""
    triangles = element.triangles
    kind = entry.kind or KINDS.get(element.ifc_class) or _kind_by_proportions(element, traits, direction)
    if kind == "footing" and element.predefined_type == "FOOTING_BEAM" and not entry.kind:
        kind = "beam"
    if kind in LINEAR:
        stands = None if element.ifc_class == "IfcMember" and not entry.kind else kind != "beam"
        prism = prism_of(triangles, direction, stands)
        if prism is None:
            return kind, None, ()
        steep = abs(prism.frame.axes[0, 2]) > STEEP
        flat = None if entry.kind else _flat_kind(prism, steep)
        if flat and (panels := panels_of(triangles, flat == "wall")):
            return flat, None, panels
        return "beam" if not steep else "pile" if kind == "pile" else "column", prism, ()
    if kind == "stair":
        return kind, None, flights_of(triangles)
    if kind == "footing":
        return kind, None, footing_of(triangles)
    panels = panels_of(triangles, {"wall": True, "slab": False}.get(kind))
    if entry.kind:
        return kind, None, panels
    if kind == "wall" and _is_pier(element, panels, walls) and (prism := prism_of(triangles, direction, True)):
        return "column", prism, ()
    if kind == "slab" and _is_footing(element, panels or footing_of(triangles), traits):
        return "footing", None, footing_of(triangles)
    return kind, None, panels


def _kind_by_proportions(element: Element, traits: frozenset[Trait], direction: Floats) -> Kind:
    if element.ifc_class != "IfcBuildingElementProxy":
        return "other"
    corners = element.triangles.reshape(-1, 3) - element.triangles[0, 0]
    plan = np.ptp(corners[:, :2] @ np.linalg.eigh(np.cov(corners[:, :2].T))[1], axis=0)
    narrow, long, height = plan.min(), plan.max(), np.ptp(corners[:, 2])
    if "footing" in traits:
        return "footing"
    prism = prism_of(element.triangles, direction)
    if prism and prism.length**2 > 9 * prism.profile.envelope.area:
        return "column" if abs(prism.frame.axes[0, 2]) > STEEP else "beam"
    if height > long and long < WALL_ASPECT * narrow:
        return "column"
    return "wall" if height > WALL_ASPECT * narrow else "slab" if narrow > WALL_ASPECT * height else "beam"


def _flat_kind(prism: Prism, steep: bool) -> Kind | None:
    """Some exporters call every wall and floor a beam or a column."""
    y0, z0, y1, z1 = prism.profile.bounds
    thin, wide = sorted((y1 - y0, z1 - z0))
    if wide < WALL_ASPECT * thin + CM or thin < THINNEST_WALL or prism.profile.area < 0.95 * thin * wide:
        return None
    if steep or (z1 - z0 > y1 - y0 and prism.length < 3 * wide):
        return "wall"
    return "slab" if y1 - y0 > WIDEST_BEAM else None


def _is_pier(element: Element, panels: tuple[Panel, ...], walls: Solids) -> bool:
    if len(panels) != 1:
        return False
    x0, y0, x1, y1 = panels[0].outline.bounds
    if x1 - x0 > PIER_ASPECT * panels[0].thickness + CM or y1 - y0 < 2 * (x1 - x0) or panels[0].thickness < 0.195:
        return False
    low, high = element.triangles.min(axis=(0, 1)), element.triangles.max(axis=(0, 1))
    reach = np.array([GAP, GAP, -(y1 - y0) / 4])
    return len(walls.near(low - reach, high + reach).meshes) <= 1


def _is_footing(element: Element, panels: tuple[Panel, ...], traits: frozenset[Trait]) -> bool:
    if not panels or element.predefined_type in ("LANDING", "ROOF") or panels[0].frame.axes[2, 2] < 0.999:
        return False
    panel = max(panels, key=lambda each: each.outline.area)
    stocky = panel.outline.buffer(-5 * panel.thickness).is_empty
    base = element.predefined_type == "BASESLAB" or "raft" in traits
    if base or "footing" in traits:
        return panel.thickness >= THINNEST_RAFT - 0.001 or (stocky and "footing" in traits)
    return panel.thickness >= 0.4 and panel.outline.area < 25 and stocky and element.predefined_type != "FLOOR"


def _material(judgement: Judgement, kind: Kind) -> Material:
    if judgement.substance == "concrete":
        return Material("concrete", judgement.weight, 0.0)
    material = replace(OTHER_MATERIALS[judgement.substance], weight=judgement.weight)
    return replace(material, modulus=DECK_MODULUS) if kind in ("slab", "stair") else material


def _not_concrete(part: Recognised, entry: ElementEntry) -> Recognised:
    substance = part.material.substance
    if substance == "steel" and part.panels and part.panels[0].thickness > 10 * THICKEST_SHEET_METAL:
        hollow = THICKEST_SHEET_METAL / part.panels[0].thickness
        part = replace(part, material=replace(part.material, weight=part.material.weight * hollow))
    frames = part.prism is not None and substance != "finish"
    floors = part.kind in ("slab", "footing") or (part.kind == "wall" and substance in ("masonry", "timber"))
    bears = frames or (floors and bool(part.panels))
    if entry.load_bearing is not None:
        bears = entry.load_bearing and bool(part.prism or part.panels)
    return replace(part, bears=bears, left_out=("excluded", message(f"structure.is_{substance}")))


def _concrete(
    part: Recognised, entry: ElementEntry, traits: frozenset[Trait], settings: Settings, code: Code, remarks: Remarks
) -> Recognised:
    element = part.element
    part = _with_concrete(part, settings, code, remarks)
    if not part.prism and not part.panels:
        if 2 * part.volume < THINNEST_SLAB * normals_of(element.triangles)[1].sum() and part.kind == "stair":
            return replace(part, bears=False, left_out=("excluded", message("structure.treads")))
        return replace(part, bears=False, left_out=("skipped", message("structure.unknown_shape")))
    if part.kind in ("stair", "footing") and not part.panels[0].finishes[1]:
        extra = (part.volume - sum(panel.volume for panel in part.panels)) * part.material.weight
        part = replace(part, surcharge=extra / sum(panel.outline.area for panel in part.panels))
    thinnest = {"wall": THINNEST_WALL, "slab": THINNEST_SLAB, "stair": THINNEST_SLAB}.get(part.kind, 0.0)
    thin = bool(part.panels) and max(panel.thickness for panel in part.panels) < thinnest - 0.001
    thin |= part.prism is not None and all(_is_thin(run.profile) for run in part.prism.runs)
    finish = part.kind == "other" or "blinding" in traits or (thin and not element.properties.load_bearing)
    if entry.load_bearing is False or (finish and not entry.load_bearing):
        reason = "structure.not_bearing" if entry.load_bearing is False else "structure.thin"
        return replace(
            part,
            bears=part.kind == "slab" and thin and element.predefined_type != "LANDING",
            left_out=("excluded", message(reason)),
        )
    if element.properties.load_bearing is False and entry.load_bearing is None:
        remarks.note("structure.flag_overruled", element)
    if entry.floor in ("joists", "planks") and part.kind == "slab" and entry.weight_kn_m2:
        turn = None if entry.span_deg is None else math.radians(entry.span_deg)
        return replace(
            part,
            material=replace(part.material, weight=entry.weight_kn_m2 * KN / part.panels[0].thickness),
            joists=True,
            span_direction=None if turn is None else np.array([math.cos(turn), math.sin(turn), 0.0]),
            left_out=("excluded", message("structure.joists")),
        )
    if entry.reinforce is False:
        return replace(part, left_out=("excluded", message("structure.left_out")))
    if element.has_bars and not entry.reinforce:
        return replace(part, left_out=("excluded", message("structure.has_bars")))
    hollow = part.prism is not None and len(part.prism.profile.interiors) > 1
    if ("prestressed" in traits or hollow) and not entry.reinforce:
        return replace(part, joists=part.kind == "slab", left_out=("excluded", message("structure.prestressed")))
    if "ribbed" in traits and part.kind == "slab" and entry.floor is None:
        remarks.note("structure.ribbed", element)
    if "precast" in traits:
        remarks.note("structure.precast", element)
    return part


@lru_cache(maxsize=1024)
def _is_thin(profile: shapely.Polygon) -> bool:
    return profile.buffer(-THINNEST_SLAB / 2).is_empty


def _with_concrete(part: Recognised, settings: Settings, code: Code, remarks: Remarks) -> Recognised:
    element, typed = part.element, settings.materials
    try:
        material = concrete_of(element, part.kind, settings, code)
    except InputError as refusal:
        # The settings' own values are refused here; only the model's strength is left to blame.
        plain = replace(element, layers=(), properties=replace(element.properties, fck=None, strength_class=None))
        material = concrete_of(plain, part.kind, settings, code)
        reason = message("structure.out_of_scope", refusal=str(refusal))
        return replace(part, material=material, left_out=("skipped", reason))
    if not typed.fck_mpa:
        key = "structure.fck_from_model" if model_strength(element) else "structure.fck_default"
        remarks.note(key, element, fck=material.fck / MPA)
    if not typed.exposure and (foreign := foreign_exposure(element, code)):
        remarks.note("structure.foreign_exposure", element, named=foreign, taken=material.exposure)
    if not typed.cover_mm and not element.properties.cover:
        remarks.note("structure.cover_default", element, cover=material.cover * 1000, exposure=material.exposure)
    if not typed.fyk_mpa:
        remarks.once(message("structure.fyk_default", steel=code.materials.steel_name(material)))
    return replace(part, material=material)
