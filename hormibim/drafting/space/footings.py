"""What a footing has besides its mats: piles under it, starters in it, and bars on its sides."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from hormibim.model.bars import BarSet
from hormibim.structure.parts import Member, Plate, Structure

SIDE_ROLES = ("stirrup", "skin")


def piles_under(structure: Structure, footing: Plate) -> list[Member]:
    return [body for body in structure.touching(footing.name) if isinstance(body, Member) and body.kind == "pile"]


def is_on_side(bars: BarSet, plate: Plate) -> bool:
    return plate.kind == "footing" and bars.role in SIDE_ROLES


def starters_in(footing: Plate, sets: Sequence[BarSet]) -> Iterator[BarSet]:
    """Of each set, the bars that are cast with the footing: those of a wall may stand on several."""
    for bars in (bars for bars in sets if bars.role == "starter"):
        corners = footing.frame.to_local(bars.placed(bars.shape.corners))
        x, y, z = corners[np.arange(bars.count), corners[..., 2].argmin(axis=1)].T
        if (inside := shapely.contains_xy(footing.outline, x, y) & (np.abs(z) < footing.thickness / 2)).any():
            yield replace(bars, placements=bars.placements[inside])
