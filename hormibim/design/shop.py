"""The bars on offer for one concrete, with the lengths and bends that the code asks of them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from hormibim.codes import Code
from hormibim.codes.protocol.anchorage import Bend, Bond
from hormibim.design.job import Job
from hormibim.model.geometry import Floats
from hormibim.model.materials import Material
from hormibim.model.units import MM
from hormibim.sections import Values
from hormibim.settings.detailing import Detailing

# Unless the office lists its own: thinner bars sag in the cage, and thicker ones need couplers.
USUAL_DIAMETERS = (10 * MM, 32 * MM)
SELDOM_STOCKED = 14 * MM
CRANK_RUN = 6  # lengths of a crank for each of its offset


def bar_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


@dataclass(frozen=True)
class Grip:
    """The lengths that anchor one bar for its full strength."""

    straight: float
    hooked: float  # to the outer face of a standard hook
    least: float  # a shorter length anchors nothing
    leg: float  # of a standard hook, from the bar's axis
    radius: float  # of that hook's centre line
    counts_legs: bool

    def share(self, run: Values, leg: Values = 0.0) -> Floats:
        """Of its strength, what a bar anchors with this straight run and this length of bar past its corner."""
        path = run + leg * self.counts_legs
        as_hook = np.where(np.greater_equal(leg, self.leg - self.radius / 2 - 1e-6), run / self.hooked, 0)
        return np.asarray(np.maximum(path / self.straight, as_hook).clip(0, 1) * (path >= self.least - 1e-4))

    def leg_for(self, lacking: Values) -> Floats:
        """From the bar's axis: the leg that makes up for this much of a straight length."""
        return np.asarray(np.maximum(np.maximum(lacking + self.radius / 2, 0) * self.counts_legs, self.leg))


@dataclass(frozen=True)
class Shop:
    code: Code
    material: Material
    office: Detailing
    aggregate: float

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Every length is looked up by its shop, whose settings take long to hash."""
        return hash((self.code, self.material, self.office, self.aggregate))

    @cached_property
    def diameters(self) -> tuple[float, ...]:
        """Of main bars, ascending."""
        if self.office.diameters_mm:
            return self._sold(self.office.diameters_mm)
        least, greatest = USUAL_DIAMETERS
        usual = (size for size in self.code.materials.diameters if least - 1e-9 <= size <= greatest + 1e-9)
        return tuple(size for size in usual if not math.isclose(size, SELDOM_STOCKED))

    @cached_property
    def stirrups(self) -> tuple[float, ...]:
        return self._sold(self.office.stirrup_diameters_mm)

    @cached_property
    def spacings(self) -> tuple[float, ...]:
        return tuple(sorted({spacing * MM for spacing in self.office.stirrup_spacings_mm}))

    @cached_property
    def steel_stress(self) -> float:
        """Of a yielding bar, with the code's safety in it."""
        laws = self.code.bending.laws(self.material)
        return float(laws.steel_strength * laws.safety.multiplier(math.inf))

    def spacing_within(self, greatest: float) -> float:
        """The widest of the office's spacings that does not pass this one, or else the closest."""
        return max((step for step in self.spacings if step <= greatest + 1e-6), default=self.spacings[0])

    def clear(self, diameter: float) -> float:
        return self.code.limits.clear_spacing(diameter, self.aggregate)

    def mandrel(self, diameter: float, bend: Bend = "hook") -> float:
        return self.code.anchorage.mandrel(self.material, diameter, bend)

    def grip(self, diameter: float, poor: bool = False) -> Grip:
        return _grip(self, diameter, poor)

    def lap(self, diameter: float, poor: bool = False, compressed: bool = False, apart: float = 0.0) -> float:
        """With every bar of the section lapped at one place, and the laps this far `apart`."""
        return _lap(self, diameter, poor, compressed, math.floor(min(apart, 1.0) * 100 + 1e-6) / 100)

    def _sold(self, typed: tuple[float, ...]) -> tuple[float, ...]:
        for size in typed:
            self.code.materials.check_diameter(size * MM)
        return tuple(sorted({size * MM for size in typed}))


def stocked_from(least: float, code: Code, office: Detailing) -> Sequence[float]:
    """The office's diameters, or else the code's, from this one up; the thickest, where none reaches it."""
    sold = sorted(size * MM for size in office.diameters_mm) if office.diameters_mm else code.materials.diameters
    return [size for size in sold if size >= least - 1e-6] or sold[-1:]


def shop_for(job: Job, material: Material) -> Shop:
    return _shop(job.code, material, job.settings.detailing, job.settings.materials.aggregate_mm * MM)


_shop = lru_cache(maxsize=64)(Shop)


@lru_cache(maxsize=1024)
def _grip(shop: Shop, diameter: float, poor: bool) -> Grip:
    def length(use: float = 1.0, hooked: bool = False) -> float:
        bar = Bond(diameter, poor, hooked, use=use, spacing=diameter + shop.clear(diameter))
        return float(shop.code.anchorage.length(shop.material, bar))

    radius = (shop.mandrel(diameter) + diameter) / 2
    least = min(length(use=0.0), length(use=0.0, hooked=True))
    return Grip(
        length(),
        length(hooked=True),
        least,
        radius + shop.code.anchorage.tail(diameter, 90),
        radius,
        shop.code.anchorage.counts_legs,
    )


@lru_cache(maxsize=1024)
def _lap(shop: Shop, diameter: float, poor: bool, compressed: bool, apart: float) -> float:
    bar = Bond(diameter, poor, compressed=compressed, spacing=max(apart, diameter + shop.clear(diameter)))
    return float(shop.code.anchorage.lap(shop.material, bar))
