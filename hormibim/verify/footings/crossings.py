"""Which of a footing's bars cross a cut, how deep, and how well anchored: from their geometry alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hormibim.codes import Code
from hormibim.codes.protocol.anchorage import Bond
from hormibim.design.footings.cuts import Cut
from hormibim.design.footings.demands import Face
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Floats
from hormibim.structure.parts import Plate

GLANCING = 0.1  # cosine under which a bar runs along a cut rather than across it
HOOK_REACH = 3.0  # diameters, at the least, from where a bend begins to its outer face
WIDEST_SHARE = 0.3  # m to each side of a bar over which it can stand for the mat


@dataclass(frozen=True, eq=False)
class Crossing:
    """The bars that cross a cut within its window."""

    area: float  # square to the cut, anchored or not
    anchored: float  # the same, each bar counted as far as it is anchored
    offset: float  # from their face of the footing to their centroid
    diameter: float  # the greatest
    hook: float  # the mean length in a hook, beyond the cut
    straight: float  # the mean length from the cut to where the bars bend or end


@dataclass(frozen=True, eq=False)
class PlacedMat:
    """The level stretches of the bars near one face, in the footing's x and y."""

    starts: Floats
    ends: Floats
    offsets: Floats
    diameters: Floats
    hooks: Floats  # (bars, 2): the length that goes on past the start and past the end
    anchorages: Floats  # (bars, 2): the length that develops the bar in full, straight and up to a hook

    @classmethod
    def of(cls, sets: Sequence[BarSet], plate: Plate, face: Face, code: Code) -> PlacedMat:
        rows = [np.zeros((0, 10))]
        for bars in sets:
            line = bars.shape.polyline
            steps = np.linalg.norm(np.diff(line, axis=0), axis=1)
            points = plate.frame.to_local(bars.placed(line))
            main = int((steps * (np.abs(np.diff(points[0, :, 2])) < 0.1 * steps)).argmax())
            hooks = [steps[:main].sum(), steps[main + 1 :].sum()]
            offsets = plate.thickness / 2 + points[:, main, 2] * (1 if face == "bottom" else -1)
            size, poor = bars.shape.diameter, face == "top" and code.anchorage.is_poor(plate.thickness, offsets[0])
            full = [float(code.anchorage.length(plate.material, Bond(size, poor, hooked))) for hooked in (False, True)]
            constant = np.tile([size, *hooks, *full], (bars.count, 1))
            table = np.column_stack([points[:, main, :2], points[:, main + 1, :2], offsets, constant])
            rows.append(table[offsets < plate.thickness / 2])
        every = np.concatenate(rows)
        return cls(every[:, :2], every[:, 2:4], every[:, 4], every[:, 5], every[:, 6:8], every[:, 8:])

    def across(self, cut: Cut) -> Crossing:
        first, last = (self.starts - cut.origin) @ cut.normal, (self.ends - cut.origin) @ cut.normal
        lengths = np.linalg.norm(self.ends - self.starts, axis=1)
        cosines = (last - first) / lengths
        # A bend begins a little before its leg, so a bar still counts at a cut that falls in its hook.
        rows = np.flatnonzero((np.abs(cosines) > GLANCING) & (first * last < (4 * self.diameters) * lengths))
        share = np.clip(first[rows] / (first - last)[rows], 0, 1)
        along = (self.starts[rows] + share[:, None] * (self.ends - self.starts)[rows] - cut.origin) @ cut.tangent
        straights = np.column_stack([share, 1 - share]) * lengths[rows, None]
        along_bar = (straights + self.hooks[rows]) / self.anchorages[rows, :1]
        by_hook = (straights + HOOK_REACH * self.diameters[rows, None]) / self.anchorages[rows, 1:]
        held = np.minimum(np.maximum(along_bar, by_hook * (self.hooks[rows] > 0)).min(axis=1), 1)
        areas = np.pi * self.diameters[rows] ** 2 / 4 * np.abs(cosines[rows]) * _within(along, cut)
        if (area := float(areas.sum())) <= 0:
            return Crossing(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
        outward, counted = (cosines[rows] > 0).astype(int), areas > 0
        return Crossing(
            area,
            float(areas @ held),
            float((self.offsets[rows] * areas).sum()) / area,
            float(self.diameters[rows][counted].max()),
            float((self.hooks[rows, outward] * areas).sum()) / area,
            float((straights[np.arange(len(rows)), outward] * areas).sum()) / area,
        )


def _within(along: Floats, cut: Cut) -> Floats:
    """Each bar stands for the width halfway to its neighbours: the share of that which lies in the window."""
    shares = np.zeros(len(along))
    for low, high in cut.pieces:
        rows = np.flatnonzero((along > low) & (along < high))
        rows = rows[np.argsort(along[rows])]
        if len(rows):
            places = along[rows]
            limits = np.concatenate([[low], (places[1:] + places[:-1]) / 2, [high]])
            start = np.maximum(limits[:-1], places - WIDEST_SHARE) - 1e-9
            end = np.minimum(limits[1:], places + WIDEST_SHARE) + 1e-9
            shares[rows] = (end.clip(*cut.window) - start.clip(*cut.window)) / (end - start)
    return shares
