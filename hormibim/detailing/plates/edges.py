"""What a plate's edges and openings get: trimmers along them, and diagonals at their corners."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString

from hormibim.design.plates.meshes import Layer
from hormibim.detailing.plates.clearway import boxes_of
from hormibim.detailing.plates.fitting import SHORTEST_BAR
from hormibim.detailing.plates.fixer import hosted
from hormibim.detailing.plates.lanes import FIRST_LANE, stretches
from hormibim.detailing.plates.meshes import Mesher
from hormibim.detailing.shapes import LENGTH_STEP, round_down, round_up, straight
from hormibim.model.bars import BarSet, Role
from hormibim.model.geometry import UP, Floats, Frame, unit
from hormibim.model.rods import Rods
from hormibim.model.units import MM

SHORTEST_EDGE = 0.35  # m; the mesh alone serves a smaller hole
CHORD = 0.04  # m by which a straight trimmer may stray from a curved edge
SQUARE = 0.002  # of its length, that an edge may stray from a plate's axis and still follow it


def lay_trimmers(mesher: Mesher, layers: Sequence[Layer]) -> list[BarSet]:
    """A bar on each face along every free edge. Those on the plate's axes join its rows; skew ones are returned."""
    fixer, strip = mesher.fixer, mesher.fixer.strip
    skew: list[BarSet] = []
    for start, end in _free_sides(mesher):
        along = unit(end - start)
        inward = np.array([-along[1], along[0]])
        inward *= 1 if fixer.plate.outline.contains(shapely.Point((start + end) / 2 + 2 * CHORD * inward)) else -1
        inset = inward * (fixer.room.cover + FIRST_LANE)
        way = int(np.abs(along).argmax())
        for layer in (one for one in layers if one.way == way):
            diameter = max(layer.diameter, min(strip.trimmer, layer.thickest))
            anchorage = round_up(strip.anchorage(diameter, layer.face, way)) + LENGTH_STEP
            if abs(along[1 - way]) > SQUARE:
                ends = start + inset - along * anchorage, end + inset + along * anchorage
                skew += _skew_bar(mesher, layers, layer.face, "trimmer", diameter, ends, inward)
                continue
            low, high = sorted((start[way], end[way]))
            lane = np.array([(start + inset)[1 - way]])
            within, family = (low - anchorage, high + anchorage), mesher.family("trimmer", layer, diameter, None)
            found = stretches(mesher.own[way], mesher.region(layer, diameter), way, lane, (anchorage,) * 2, within)
            for stretch in found:
                mesher.lay(layer, family, mesher.run(layer, family, stretch), stretch, lane, 2 * FIRST_LANE)
    mesher.finish()
    return skew + _diagonals(mesher, layers, strip.trimmer)


def _free_sides(mesher: Mesher) -> Iterator[tuple[Floats, Floats]]:
    for line in shapely.get_parts(shapely.line_merge(mesher.free_edges)):
        for start, end in pairwise(shapely.get_coordinates(line.simplify(CHORD))):
            if np.linalg.norm(end - start) >= SHORTEST_EDGE:
                yield start, end


def _diagonals(mesher: Mesher, layers: Sequence[Layer], diameter: float) -> list[BarSet]:
    """Across each re-entrant corner between free edges, where cracks start."""
    fixer, found = mesher.fixer, []
    half = round_up(fixer.strip.anchorage(diameter, 1, 0))
    for ring in shapely.get_rings(shapely.orient_polygons(fixer.plate.outline.simplify(CHORD))):
        corners = shapely.get_coordinates(ring)[:-1]
        sides = np.roll(corners, -1, axis=0) - corners
        lengths = np.linalg.norm(sides, axis=1)
        long = np.minimum(lengths, np.roll(lengths, 1)) >= SHORTEST_EDGE
        before, after = unit(np.roll(sides, 1, axis=0)), unit(sides)
        turns_right = before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0] < -0.7
        for index in np.flatnonzero(
            long & turns_right & shapely.dwithin(mesher.free_edges, shapely.points(corners), MM)
        ):
            along, inward = unit(before[index] + after[index]), unit(before[index] - after[index])
            middle = corners[index] + inward * (fixer.room.cover + FIRST_LANE)
            for face in sorted({layer.face for layer in layers}):
                ends = middle - along * half, middle + along * half
                found += _skew_bar(mesher, layers, face, "diagonal", diameter, ends, inward)
    return found


def _skew_bar(
    mesher: Mesher,
    layers: Sequence[Layer],
    face: int,
    role: Role,
    diameter: float,
    ends: tuple[Floats, Floats],
    inward: Floats,
) -> list[BarSet]:
    """Behind both layers of its face, at the first free place in from the edge; in lapped lengths if it is long."""
    fixer, inner = mesher.fixer, next(layer for layer in layers if layer.face == face and not layer.is_outer)
    level = inner.behind(diameter)
    if inner.outward * level < diameter / 2:
        return []
    along, stock = unit(ends[1] - ends[0]), fixer.strip.settings.detailing.stock_m
    lap = fixer.strip.lap(diameter, face, 0, 1.0)
    if np.linalg.norm(ends[1] - ends[0]) > stock:
        middle = (ends[0] + ends[1]) / 2
        halves = (ends[0], middle + along * lap / 2), (middle - along * lap / 2, ends[1])
        return [bars for half in halves for bars in _skew_bar(mesher, layers, face, role, diameter, half, inward)]
    for shortened, shift in ((cut, shift) for cut in (0.0, lap / 2) for shift in np.arange(0, 0.12, 0.015)):
        line = LineString([ends[0] + along * shortened + inward * shift, ends[1] - along * shortened + inward * shift])
        inside = max(
            shapely.get_parts(line.intersection(mesher.region(inner, diameter).shape)), key=shapely.length, default=None
        )
        if inside is None or inside.length < max(2 * SHORTEST_BAR, line.length / 2):
            continue
        length = round_down(inside.length + 1e-4, 2 * LENGTH_STEP)
        start = np.append(shapely.get_coordinates(inside.centroid)[0] - along * length / 2, level)
        direction = np.append(along, 0.0)
        boxes = boxes_of(Rods.along(np.array([[start, start + direction * length]]), diameter))
        if fixer.clearway.is_free(boxes):
            fixer.clearway.add(boxes)
            placement = fixer.plate.frame.matrix @ Frame.of(start, direction, UP).matrix
            return hosted(fixer.plate, role, straight(diameter, length), placement[None], None)
    return []
