"""A strip of plate 1 m wide under one code: its strength in bending, its bars, and their bond."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from hormibim.codes import Code
from hormibim.codes.protocol.anchorage import Bond
from hormibim.design.shop import stocked_from
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.model.units import MM
from hormibim.sections import Rib, Values, bending_capacity
from hormibim.settings import Settings
from hormibim.structure.parts import Plate

RATIOS = np.r_[0.0, np.geomspace(2e-4, 0.06, 120)]  # As / (b·d); lines between these stray under 0.02 %
THICKEST_BAR = 1 / 9  # of the plate's thickness
POUR_GAP = 0.025  # m between two meshes, for the concrete to pass


@dataclass(frozen=True, eq=False)
class Strip:
    plate: Plate
    code: Code
    settings: Settings
    covers: tuple[float, float]  # from each of the plate's nominal faces

    @cached_property
    def diameters(self) -> tuple[float, ...]:
        """Those that the office stocks and that suit this thickness."""
        usable = stocked_from(self.settings.plates.least_diameter_mm * MM, self.code, self.settings.detailing)
        room = (self.plate.thickness - sum(self.covers) - POUR_GAP) / 4
        thickest = min(max(THICKEST_BAR * self.plate.thickness, 12 * MM), 25 * MM, room if room >= usable[0] else 1.0)
        return tuple(size for size in usable if size <= thickest + 1e-6) or (usable[0],)

    @property
    def trimmer(self) -> float:
        """The diameter of the bars along edges and corners, where their layer has room."""
        least = self.settings.plates.trimmer_mm * MM - 1e-6
        return next((size for size in self.diameters if size >= least), self.diameters[-1])

    @property
    def is_central(self) -> bool:
        """Too thin for a mesh on each face."""
        return self.plate.thickness - sum(self.covers) < 4 * self.diameters[0] + POUR_GAP - 1e-6

    @property
    def depth(self) -> float:
        """A usual effective depth, for use before the bars are chosen."""
        return self.plate.thickness / 2 if self.is_central else self.plate.thickness - max(self.covers) - 10 * MM

    @property
    def lever(self) -> float:
        """See `demands.design_moments`. A central mesh takes the whole of a membrane force, not half."""
        return 2 * self.depth if self.is_central else self.depth

    def rib(self, depth: Values, steel: Values = 0.0) -> Rib:
        return Rib(1.0, self.plate.thickness, depth, steel)

    def moment(self, steel: Values, depth: Values) -> Floats:
        return np.asarray(np.interp(steel / depth, RATIOS, _strengths(self.code, self.plate.material)) * depth**2)

    def steel(self, moment: Values, depth: Values) -> Floats:
        """For this moment, but never so much that it would not yield."""
        strengths = _strengths(self.code, self.plate.material)
        gains = np.diff(strengths) / np.diff(RATIOS)
        useful = int(np.argmax(np.r_[gains, 0.0] < 0.3 * gains[0])) + 1
        return np.asarray(np.interp(moment / depth**2, strengths[:useful], RATIOS[:useful]) * depth)

    def is_poor(self, face: int, way: int) -> bool:
        """Level bars of a wall have most of the pour beneath them."""
        if self.plate.kind == "wall":
            return way == 0
        below_top = self.covers[1] if face else self.plate.thickness - self.covers[0]
        return self.code.anchorage.is_poor(self.plate.thickness - below_top, below_top)

    def anchorage(self, diameter: float, face: int, way: int, hooked: bool = False) -> float:
        return _bond_length(self.code, self.plate.material, diameter, self.is_poor(face, way), hooked, None)

    def lap(self, diameter: float, face: int, way: int, spacing: float) -> float:
        return _bond_length(self.code, self.plate.material, diameter, self.is_poor(face, way), False, spacing)

    def mandrel(self, diameter: float) -> float:
        return self.code.anchorage.mandrel(self.plate.material, diameter, "hook")


@lru_cache(maxsize=32)
def _strengths(code: Code, material: Material) -> Floats:
    """M / (b·d²) at each of RATIOS: with no compression steel, one curve serves every depth."""
    moments = bending_capacity(Rib(1.0, 1.1, 1.0, RATIOS[1:]), code.bending.laws(material)).moment
    return np.asarray(np.maximum.accumulate(np.r_[0.0, moments]))


@lru_cache(maxsize=1024)
def _bond_length(
    code: Code, material: Material, diameter: float, poor: bool, hooked: bool, lapped: float | None
) -> float:
    """`lapped` is the spacing of bars that all lap at one place; None for an anchorage."""
    if lapped is None:
        return float(code.anchorage.length(material, Bond(diameter, poor, hooked)))
    return float(code.anchorage.lap(material, Bond(diameter, poor, spacing=lapped)))
