"""The bars on the side faces of a pile cap."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from hormibim.codes import Code
from hormibim.codes.perimeters import column_sides
from hormibim.design.footings.footing import Footing
from hormibim.design.footings.steel import side_steel
from hormibim.model.bars import BarSet
from hormibim.model.checks import Check
from hormibim.model.geometry import Floats


def side_checks(code: Code, footing: Footing, sets: Sequence[BarSet]) -> Iterator[Check]:
    """The lesser of the upright bars that cross its mid-plane and the level ones that cross a section clear of laps."""
    least, plate = side_steel(code, footing), footing.plate
    if float(least) > 0:
        directions, sides = column_sides(plate.outline)
        along, centre = directions[sides.argmax()] @ plate.frame.axes[:2], plate.point_at(*footing.cells.centroid)
        upright = _crossing(sets, "stirrup", centre, plate.frame.axes[2]) / sides.max()
        sections = centre + np.outer(np.linspace(-0.35, 0.35, 5), sides.max() * along)
        level = min(_crossing(sets, "skin", origin, along) for origin in sections) / plate.thickness
        found = float(min(upright, level))
        yield Check(
            plate.pieces[0].element, "side-steel", least.clause, float(least), found, "cm²/m", "", centre, least.steps()
        )


def _crossing(sets: Sequence[BarSet], role: str, origin: Floats, normal: Floats) -> float:
    """The area that passes through a plane."""
    return sum(
        bars.shape.area * int(np.diff((bars.placed(bars.shape.corners) - origin) @ normal > 0, axis=1).sum())
        for bars in sets
        if bars.role == role
    )
