"""Where walls meet in an L or a T: an upright bar in each corner of the loop that their U-bars close."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from hormibim.design.plates.junctions import JOINED, Junction
from hormibim.design.plates.meshes import Layer
from hormibim.detailing.plates.meshes import Mesher
from hormibim.detailing.plates.room import Region

SERVED = 0.05  # m; a corner with an upright bar this near needs no other
SHORTEST_CORNER = 0.6  # m of height
WIDEST_CORNER = 1.0  # m; walls that share more than this lie along each other


def corners_of(junctions: Sequence[Junction], outline: shapely.Polygon) -> list[Junction]:
    """Those whose concrete this wall has some of."""
    return [
        one
        for one in junctions
        if one.kind == "wall"
        and one.cast
        and one.runs_along(1)
        and one.axis.length > SHORTEST_CORNER
        and one.width < WIDEST_CORNER
        and outline.dwithin(one.axis.centroid, JOINED)
    ]


def lay_corner_bars(mesher: Mesher, corners: Sequence[Junction]) -> None:
    """After the meshes of all the walls, whose own bars serve where they stand in a corner."""
    fixer = mesher.fixer
    for layer in (one for one in mesher.layers if one.way == 1):
        level = next(one for one in mesher.layers if one.way == 0)
        diameter = max(layer.diameter, min(fixer.strip.trimmer, layer.thickest))
        inset = fixer.room.cover + level.thickest + diameter
        family = mesher.family("trimmer", layer, diameter, None)
        for corner in corners:
            left, _, right, _ = corner.bounds
            places = [left + inset, right - inset] if right - left > 2 * inset + SERVED else [(left + right) / 2]
            lanes = np.array([lane for lane in places if not _is_served(mesher, layer, corner, lane)])
            if len(lanes):
                found = mesher.rising(layer, diameter, lanes, Region(corner.footprint))
                for stretch, own in found.items():
                    mesher.lay(layer, family, mesher.run(layer, family, stretch), stretch, own, SERVED)
    mesher.finish()


def _is_served(mesher: Mesher, layer: Layer, corner: Junction, lane: float) -> bool:
    middle, level = (corner.bounds[1] + corner.bounds[3]) / 2, layer.level(layer.diameter)
    near = mesher.fixer.clearway.window(
        1, (middle, middle), (lane - SERVED, lane + SERVED), (level - SERVED / 2, level + SERVED / 2)
    )
    return bool((near.along[1] - near.along[0] > SHORTEST_CORNER / 2).any())
