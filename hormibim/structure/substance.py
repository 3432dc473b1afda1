"""What an element is made of. Names and flags are evidence, weighed here in one place with its shape."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from hormibim.codes import Code
from hormibim.model.building import Element, Kind, Layer
from hormibim.model.errors import InputError
from hormibim.model.geometry import Frame
from hormibim.model.materials import Material, Substance
from hormibim.model.units import GPA, KN, MM, MPA
from hormibim.settings import Settings
from hormibim.structure.forms import Panel, Prism
from hormibim.structure.vocabulary import exposure_named, material_named, strength_named

Basis = Literal["settings", "material", "name", "shape"]

OTHER_MATERIALS: dict[Substance, Material] = {
    "steel": Material("steel", 78.5 * KN, 210 * GPA, 0.3),
    "timber": Material("timber", 6 * KN, 10 * GPA, 0.3),
    "masonry": Material("masonry", 18 * KN, 3 * GPA),
    "finish": Material("finish", 20 * KN, 1 * GPA),
}
UNKNOWN_LAYER = 18 * KN  # N/m³: as heavy as masonry
THINNEST_CONCRETE = 0.10  # m; nothing thinner is taken for concrete by its shape alone
THICKEST_STEEL = 0.06  # m; a narrow section with thicker parts is timber
THICKEST_SHEET_METAL = 0.004  # m; a thicker "metal" layer is studs or a profiled deck, mostly air


@dataclass(frozen=True)
class Judgement:
    substance: Substance
    weight: float
    basis: Basis


def judge(element: Element, kind: Kind, prism: Prism | None, panels: tuple[Panel, ...]) -> Judgement:
    if named := _by_material(element):
        return Judgement(*named, "material")
    named = material_named(element.type_name) or material_named(element.name)
    if element.properties.fck or element.properties.strength_class:
        return Judgement("concrete", 25 * KN, "material")
    # A type's name often tells of a floor's finish or a stair's treads, and not of what carries them.
    if named and not (named[0] in ("finish", "masonry") and kind != "wall" and _looks_concrete(kind, prism, panels)):
        return Judgement(*named, "name")
    unnamed_wall = kind == "wall" and not element.layers and element.properties.load_bearing is not False
    if element.listed and unnamed_wall and element.properties.load_bearing:
        return Judgement("concrete", 25 * KN, "shape")
    pitched = element.ifc_class == "IfcRoof" and any(panel.frame.axes[2, 2] < 0.97 for panel in panels)
    if _looks_concrete(kind, prism, panels) and element.ifc_class in _STRUCTURAL_CLASSES and not pitched:
        return Judgement("concrete", 25 * KN, "shape")
    substance: Substance = "masonry" if kind == "wall" else "finish"
    if prism and element.listed:
        substance = "steel" if prism.profile.buffer(-THICKEST_STEEL / 2).is_empty else "timber"
    return Judgement(substance, OTHER_MATERIALS[substance].weight, "shape")


_STRUCTURAL_CLASSES = (
    "IfcBeam", "IfcColumn", "IfcMember", "IfcPile", "IfcFooting",
    "IfcSlab", "IfcRoof", "IfcRamp", "IfcRampFlight", "IfcStair", "IfcStairFlight",
)  # fmt: skip


def concrete_of(element: Element, kind: Kind, settings: Settings, code: Code) -> Material:
    """Each value from the settings, else the model, else the code. Refuses what is outside the code's scope."""
    typed, properties = settings.materials, element.properties
    fck = typed.fck_mpa * MPA if typed.fck_mpa else model_strength(element)
    cover = typed.cover_mm * MM if typed.cover_mm else properties.cover
    exposure = typed.exposure or model_exposure(element, code)
    return _concrete(code, fck, typed.fyk_mpa * MPA if typed.fyk_mpa else None, cover, exposure, kind)


@lru_cache(maxsize=256)
def _concrete(
    code: Code, fck: float | None, fyk: float | None, cover: float | None, exposure: str | None, kind: Kind
) -> Material:
    """Like elements share one, which later stages then compare at a glance."""
    return code.materials.concrete(fck, fyk, cover, exposure, kind)


def model_strength(element: Element) -> float | None:
    properties = element.properties
    names = [layer.name for layer in element.layers if (material_named(layer.name) or ("concrete",))[0] == "concrete"]
    strengths = (strength_named(name) for name in (properties.strength_class or "", *names) if name)
    return next(filter(None, strengths), None) or properties.fck


def model_exposure(element: Element, code: Code) -> str | None:
    """The model's class, where this code has it."""
    for name in filter(None, _exposures(element)):
        try:
            return code.materials.exposure_named(name)
        except InputError:
            continue
    return None


def foreign_exposure(element: Element, code: Code) -> str | None:
    """The model's class, where this code does not have it."""
    return None if model_exposure(element, code) else next(filter(None, _exposures(element)), None)


def _exposures(element: Element) -> list[str | None]:
    return [element.properties.exposure, *(exposure_named(layer.name) for layer in element.layers)]


def core_of(element: Element, panel: Panel) -> tuple[Panel, float]:
    """The layers of a wall or a slab that carry load, and the weight of the others in N/m²."""
    layers = [layer for layer in element.layers if layer.thickness > 0]
    total = sum(layer.thickness for layer in layers)
    if len(layers) < 2 or abs(total - panel.thickness) > 0.1 * total:
        return panel, 0.0
    first = last = layers.index(_core_layer(layers))
    while first > 0 and _is_concrete(layers[first]) and _is_concrete(layers[first - 1]):
        first -= 1
    while last + 1 < len(layers) and _is_concrete(layers[last]) and _is_concrete(layers[last + 1]):
        last += 1
    before, after = (sum(layer.thickness for layer in side) for side in (layers[:first], layers[last + 1 :]))
    along = 0.0 if element.layer_direction is None else float(element.layer_direction @ panel.frame.axes[2])
    if not panel.upright:
        # Exporters disagree on the sense of a floor's layers, but its finishes are on top.
        below, above = sorted((before, after))
    elif abs(along) > 0.7:
        below, above = (before, after) if along > 0 else (after, before)
    else:
        below = above = (before + after) / 2
    core = replace(
        panel,
        frame=Frame(panel.frame.to_world([0, 0, (below - above) / 2]), panel.frame.axes),
        thickness=panel.thickness - below - above,
        finishes=(below, above),
    )
    return core, sum(_layer_weight(layer) for layer in (*layers[:first], *layers[last + 1 :]))


def _meaning(layer: Layer) -> tuple[Substance, float] | None:
    return material_named(layer.name) or material_named(layer.category)


def _is_concrete(layer: Layer) -> bool:
    return (_meaning(layer) or ("",))[0] == "concrete"


def _core_layer(layers: list[Layer]) -> Layer:
    """Concrete thick enough to carry load, else the thickest layer that is no finish."""
    concrete = [layer for layer in layers if _is_concrete(layer) and layer.thickness >= THINNEST_CONCRETE - MM]
    solid = [layer for layer in layers if (_meaning(layer) or ("",))[0] != "finish"]
    return max(concrete or solid or layers, key=lambda layer: layer.thickness)


def _by_material(element: Element) -> tuple[Substance, float] | None:
    if layers := [layer for layer in element.layers if layer.thickness > 0]:
        return _meaning(_core_layer(layers))
    meanings = [meaning for layer in element.layers if (meaning := _meaning(layer))]
    order = ("concrete", "steel", "timber", "masonry", "finish")
    return min(meanings, key=lambda meaning: order.index(meaning[0]), default=None)


def _layer_weight(layer: Layer) -> float:
    substance, weight = _meaning(layer) or ("finish", UNKNOWN_LAYER)
    return weight * (min(layer.thickness, THICKEST_SHEET_METAL) if substance == "steel" else layer.thickness)


def _looks_concrete(kind: Kind, prism: Prism | None, panels: tuple[Panel, ...]) -> bool:
    """Steel sections are thin-walled, and timber ones narrow."""
    if prism:
        return not prism.profile.buffer(-0.7 * THINNEST_CONCRETE).is_empty
    if panels:
        return kind != "wall" and max(panel.thickness for panel in panels) >= THINNEST_CONCRETE - MM
    return kind == "footing"
