"""From the world to the paper."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry, BaseMultipartGeometry

from hormibim.drafting.paper.figures import Fill, Path, Points, points_of
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Floats, Frame, unit
from hormibim.model.units import MM
from hormibim.settings.sheets import Layer

FACING = 0.99  # cosine: a bend this square to the eye is drawn as a true arc


def facing(origin: ArrayLike, right: ArrayLike, up: ArrayLike) -> Frame:
    """The axes of a view: x to the right, y up, z towards the eye."""
    return Frame.of(origin, right, np.cross(unit(right), unit(up)))


@dataclass(frozen=True, eq=False)
class Projection:
    frame: Frame
    scale: int

    @cached_property
    def per_metre(self) -> float:
        return 1 / (MM * self.scale)

    def at(self, x: float, y: float = 0.0) -> complex:
        """A point of the view's own plane."""
        return complex(x, y) * self.per_metre

    def paper(self, world: ArrayLike) -> Points:
        return np.asarray((np.asarray(world) - self.frame.origin) @ self._onto)

    @cached_property
    def _onto(self) -> Points:
        return np.asarray((self.frame.axes[0] + 1j * self.frame.axes[1]) * self.per_metre)

    def point(self, world: ArrayLike) -> complex:
        return complex(self.paper(world))

    def lines(self, geometry: BaseGeometry, layer: Layer) -> list[Path]:
        """The curves, or the boundaries, of something in the view's plane."""
        paths = []
        for spots in (curve for part in _parts(geometry) for curve in self._curves(part) if len(curve) > 1):
            closed = len(spots) > 3 and spots[0] == spots[-1]
            paths.append(Path(layer, spots[:-1] if closed else spots, bool(closed)))
        return paths

    def fills(self, geometry: BaseGeometry) -> list[Fill]:
        areas = (part for part in _parts(geometry) if part.area > 0)
        return [Fill("hatch", tuple(ring[:-1] for ring in self._curves(area))) for area in areas]

    def _curves(self, part: BaseGeometry) -> list[Points]:
        holed = isinstance(part, shapely.Polygon) and shapely.get_num_interior_rings(part)
        return [points_of(curve) * self.per_metre for curve in (shapely.get_rings(part) if holed else [part])]

    def bar(self, bars: BarSet, index: int, layer: Layer) -> Path:
        """One bar's centre line. Bends that face the eye are true arcs; the others, chords."""
        shape = bars.shape
        arcs = [point for bend in shape.bends for point in (bend.start, bend.middle, bend.end)]
        placement = bars.placements[index]
        world = np.array([shape.corners[0], *arcs, shape.corners[-1]]) @ placement[:3, :3].T + placement[:3, 3]
        spots = self.paper(world).tolist()
        kept, bulges = [spots[0]], [0.0]
        for number, bend in enumerate(shape.bends):
            start, middle, end = spots[3 * number + 1 : 3 * number + 4]
            turning = ((middle - start).conjugate() * (end - middle)).imag
            square_on = (2 * bend.radius * self.per_metre * math.sin(bend.angle / 4)) ** 2 * math.sin(bend.angle / 2)
            if abs(turning) > FACING * square_on:
                kept += [start, end]
                bulges += [math.copysign(math.tan(bend.angle / 4), turning), 0.0]
            else:
                kept += [start, middle, end]
                bulges += [0.0] * 3
        return Path(layer, np.array([*kept, spots[-1]]), bulges=np.array([*bulges, 0.0]) if any(bulges) else None)


def _parts(geometry: BaseGeometry) -> list[BaseGeometry]:
    return list(shapely.get_parts(geometry)) if isinstance(geometry, BaseMultipartGeometry) else [geometry]


def local_lines(bars: BarSet, frame: Frame) -> Floats:
    """(bars, points, 3): the centre lines in a frame."""
    return frame.to_local(bars.centre_lines)


def crossings(lines: Floats) -> Floats:
    """(n, 2): where centre lines, in a view's frame, pass through its plane at a steep angle."""
    first, last = lines[:, :-1].reshape(-1, 3), lines[:, 1:].reshape(-1, 3)
    run = last - first
    through = ((first[:, 2] > 0) != (last[:, 2] > 0)) & (np.abs(run[:, 2]) > 0.5 * np.linalg.norm(run, axis=1))
    return np.asarray((first[through] - run[through] * first[through, 2:] / run[through, 2:])[:, :2])
