"""Starters: the bars that tie a wall to what it stands on, where none rise from a wall below."""

from __future__ import annotations

import numpy as np

from hormibim.design.plates.meshes import Layer
from hormibim.detailing.plates.fitting import SHORTEST_BAR
from hormibim.detailing.plates.lanes import Stretch, lanes_of, stretches
from hormibim.detailing.plates.meshes import EVERYWHERE, LAP_SLACK, Mesher
from hormibim.detailing.shapes import LENGTH_STEP, round_up
from hormibim.model.geometry import Bools, Floats

OVER_THE_MAT = 0.05  # m between a starter's foot and the cover, for the two layers of a footing or slab
LEAST_EMBEDDED = 0.06  # m; a starter that enters less is no use
SAME_FACE = 0.04  # m in z within which a bar from below laps with a wall's own


def lay_starters(mesher: Mesher, layer: Layer) -> None:
    """Before the wall's vertical bars, which then stand beside them."""
    strip, region = mesher.fixer.strip, mesher.region(layer, layer.diameter)
    lanes = lanes_of(strip.plate, 1, layer.spacing)
    lap = round_up(strip.lap(layer.diameter, layer.face, 1, layer.spacing)) + LAP_SLACK
    anchorage = round_up(strip.anchorage(layer.diameter, layer.face, 1)) + LENGTH_STEP
    if any(one.kind == "wall" and one.holds and one.lies_along(0) for one in mesher.junctions):
        # There they lap with the bars of the wall below, which stop a cover short of its top.
        anchorage = max(anchorage, lap + round_up(strip.plate.material.cover))
    family = mesher.family("starter", layer, layer.diameter, layer.spacing)
    for bars, standing in stretches(mesher.own[1], region, 1, lanes, (0.0, 0.0), EVERYWHERE).items():
        if bars.stopped[0]:
            continue
        bare = standing[~_has_bar_from_below(mesher, layer, bars.start, lap, standing)]
        within = (bars.start - anchorage - OVER_THE_MAT, bars.start + lap)
        for whole, found in stretches(mesher.own[1], region, 1, bare, (anchorage + OVER_THE_MAT, lap), within).items():
            start = whole.start + OVER_THE_MAT
            if start < bars.start - LEAST_EMBEDDED and whole.end - start > SHORTEST_BAR:
                stretch = Stretch(start, whole.end, (whole.lost[0], 0.0))
                run = mesher.hooked(layer, family, mesher.run(layer, family, stretch), stretch, found)
                mesher.lay(layer, family, run, stretch, found, layer.spacing / 2)


def _has_bar_from_below(mesher: Mesher, layer: Layer, foot: float, lap: float, lanes: Floats) -> Bools:
    level = layer.level(layer.diameter)
    across, z = (lanes[0] - layer.spacing, lanes[-1] + layer.spacing), (level - SAME_FACE, level + SAME_FACE)
    near = mesher.fixer.clearway.window(1, (foot + 0.6 * lap, foot + lap), across, z)
    rising = near.across[:, (near.along[0] < foot - LEAST_EMBEDDED) & (layer.outward * near.z.mean(axis=0) > -0.01)]
    return np.asarray((np.abs(rising.mean(axis=0) - lanes[:, None]) < 0.75 * layer.spacing).any(axis=1))
