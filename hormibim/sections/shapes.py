"""The two ways to give sections: one of any shape, or many rectangles and tees at once."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np
import shapely
from shapely import Polygon, box
from shapely.geometry.polygon import orient

from hormibim.model.geometry import Floats
from hormibim.sections.laws import Values

Axis = Literal["y", "z"]

# A polygon of so many sides and a circle's area has that circle's strength within 0.05 %.
CIRCLE_SIDES = 32


@dataclass(frozen=True, eq=False)
class Rib:
    """Rectangular or T sections bent about one axis. Fields broadcast; depths run from the compressed face."""

    width: Values  # of the web
    height: Values
    depth: Values  # to the centroid of the tension steel
    tension: Values = 0.0  # area of steel
    compression: Values = 0.0
    compression_depth: Values | None = None  # None: height − depth
    flange_width: Values = 0.0  # of a flange on the compressed face, web included
    flange_depth: Values = 0.0

    @property
    def top_depth(self) -> Floats:
        """Of the compression steel."""
        return np.asarray(self.height - self.depth if self.compression_depth is None else self.compression_depth)

    @cached_property
    def overhangs(self) -> Floats:
        """The flange's width beyond the web."""
        return np.asarray(np.maximum(self.flange_width - self.width, 0.0))

    @cached_property
    def area(self) -> Floats:
        return np.asarray(self.width * self.height + self.overhangs * self.flange_depth)

    @cached_property
    def centroid(self) -> Floats:
        """The depth of the gross section's, where axial force acts."""
        return np.asarray((self.width * self.height**2 + self.overhangs * self.flange_depth**2) / 2 / self.area)

    @property
    def inertia(self) -> Floats:
        """Of the gross section."""
        about_top = (self.width * self.height**3 + self.overhangs * self.flange_depth**3) / 3
        return np.asarray(about_top - self.area * self.centroid**2)

    @property
    def section_modulus(self) -> Floats:
        """Of the gross section, at the stretched face."""
        return np.asarray(self.inertia / (self.height - self.centroid))


@dataclass(frozen=True, eq=False)
class Section:
    """Any outline with bars, in a member's y and z. Forces act at the outline's centroid.

    N is positive in compression; My stretches the −z face and Mz the −y face.
    """

    outline: Polygon
    bars: Floats  # (bars, 2)
    areas: Floats  # (bars,)

    @classmethod
    def rectangle(cls, width: float, height: float, bars: Floats, areas: Values) -> Section:
        """Centred on the origin, with its width along y."""
        outline = box(-width / 2, -height / 2, width / 2, height / 2)
        return cls(outline, np.asarray(bars, dtype=float), np.broadcast_to(areas, len(bars)))

    @classmethod
    def circle(cls, diameter: float, axis_distance: float, count: int, area: float) -> Section:
        """With `count` bars of this area each, the first on the z axis."""
        step = 2 * np.pi / CIRCLE_SIDES
        corners = _ring(CIRCLE_SIDES, diameter / 2 * np.sqrt(step / np.sin(step)), start=step / 2)
        return cls(Polygon(corners), _ring(count, diameter / 2 - axis_distance, np.pi / 2), np.full(count, area))

    @cached_property
    def area(self) -> float:
        return self.outline.area

    @property
    def steel(self) -> float:
        return float(self.areas.sum())

    def with_steel(self, total: float) -> Section:
        """The same layout, scaled to this area."""
        return replace(self, areas=self.areas * total / self.steel)

    @property
    def centroid(self) -> Floats:
        return self._gross.centroid

    @property
    def edges(self) -> tuple[Floats, Floats]:
        """Starts and ends, from the centroid, with the concrete on their left."""
        return self._gross.edges

    @cached_property
    def offsets(self) -> Floats:
        """The bars, from the centroid."""
        return np.asarray(self.bars - self.centroid)

    @cached_property
    def is_balanced(self) -> bool:
        """Whether the steel's centroid is the concrete's, to a tenth of a millimetre."""
        return bool(np.abs(self.areas @ self.offsets).max() <= 1e-4 * self.steel)

    def height(self, axis: Axis) -> float:
        """In the plane of bending about this axis."""
        return self._gross.heights[lever_index(axis)]

    def inertia(self, axis: Axis) -> float:
        """Of the gross section."""
        return self._gross.inertias[lever_index(axis)]

    @cached_property
    def _gross(self) -> _Gross:
        return _gross_of(self.outline)

    @cached_property
    def axis_distance(self) -> float:
        """From the outer face to the nearest bar."""
        return float(shapely.distance(self.outline.exterior, shapely.points(self.bars)).min())

    def radius(self, axis: Axis) -> float:
        """Of gyration, of the gross section."""
        return float(np.sqrt(self.inertia(axis) / self.area))

    def steel_inertia(self, axis: Axis) -> float:
        return float(self.areas @ self.offsets[:, lever_index(axis)] ** 2)


@dataclass(frozen=True, eq=False)
class _Gross:
    """What the sections of one outline share, whatever their bars."""

    centroid: Floats
    edges: tuple[Floats, Floats]
    heights: list[float]  # with y and with z as the lever
    inertias: list[float]


@lru_cache(maxsize=256)
def _gross_of(outline: Polygon) -> _Gross:
    centroid, turned = np.array(outline.centroid.coords[0]), orient(outline)
    rings = [np.array(ring.coords)[:, :2] - centroid for ring in (turned.exterior, *turned.interiors)]
    a, b = np.concatenate([ring[:-1] for ring in rings]), np.concatenate([ring[1:] for ring in rings])
    cross = a[:, 0] * b[:, 1] - b[:, 0] * a[:, 1]
    return _Gross(centroid, (a, b), np.ptp(a, axis=0).tolist(), (cross @ (a * a + a * b + b * b) / 12).tolist())


def lever_index(axis: Axis) -> int:
    """Which of y and z is the lever of a moment about this axis."""
    return 1 if axis == "y" else 0


def _ring(count: int, radius: float, start: float) -> Floats:
    angles = start + 2 * np.pi * np.arange(count) / count
    return np.asarray(radius * np.column_stack([np.cos(angles), np.sin(angles)]))
