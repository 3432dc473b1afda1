"""Earth pressure on walls, from the settings' [[earth]]."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from hormibim.loading.cases import EARTH
from hormibim.model.building import Building
from hormibim.model.errors import InputError
from hormibim.model.geometry import Floats
from hormibim.model.loads import AreaLoad
from hormibim.model.units import KN
from hormibim.settings import Settings
from hormibim.settings.elements import EarthEntry
from hormibim.structure.meshes import polygons_of
from hormibim.structure.parts import Plate, Structure, corners_of

BAND = 0.25  # m of height under one even pressure
PROBE = 1.0  # m to each side of a wall, where its floors are looked for
DEEPEST_COVER = 50.0  # m of earth over a wall; a higher level is in another unit or datum


def earth_loads(building: Building, structure: Structure, settings: Settings) -> Iterator[AreaLoad]:
    for entry in settings.earth:
        chosen = building.selections[entry.select]
        walls = [plate for plate in structure.plates if plate.kind == "wall" and plate.elements[0] in chosen]
        if not walls:
            raise InputError(
                f'[[earth]] select = "{entry.select}" picks no load-bearing wall. Correct it, or remove it.'
            )
        _check_level(entry, walls)
        for wall in walls:
            yield from _on_wall(wall, entry, _push(wall, entry, structure))


def _check_level(entry: EarthEntry, walls: Sequence[Plate]) -> None:
    heights = np.concatenate([corners_of(wall)[:, 2] for wall in walls])
    if entry.level_m is not None and not heights.min() < entry.level_m <= heights.max() + DEEPEST_COVER:
        raise InputError(
            f'[[earth]] select = "{entry.select}": level_m = {entry.level_m:g}, but its walls stand from '
            f"{heights.min():.2f} to {heights.max():.2f} m. Give the ground's level in the model's own coordinates, "
            "in metres."
        )


def _on_wall(wall: Plate, entry: EarthEntry, push: Floats) -> Iterator[AreaLoad]:
    x0, y0, x1, y1 = wall.outline.bounds
    surface = y1 if entry.level_m is None else float((entry.level_m - wall.frame.origin[2]) / wall.frame.axes[1, 2])
    top = min(surface, y1)
    for low, high in pairwise(np.linspace(y0, top, max(math.ceil((top - y0) / BAND), 0) + 1).tolist()):
        band = shapely.MultiPolygon(polygons_of(wall.outline.intersection(shapely.box(x0, low, x1, high))))
        pressure = entry.k * (entry.weight_kn_m3 * (surface - (low + high) / 2) + entry.surcharge_kn_m2) * KN
        if not band.is_empty:
            yield AreaLoad(EARTH, wall.name, band, push * pressure)


def _push(wall: Plate, entry: EarthEntry, structure: Structure) -> Floats:
    """The earth is on the side with less floor."""
    normal = wall.frame.axes[2]
    if entry.towards is not None:
        lean = float(normal[:2] @ entry.towards)
    else:
        centre = wall.point_at(*wall.outline.centroid.coords[0])
        floors = [plate for plate in structure.plates if plate.kind == "slab"]
        lean = sum(
            side * bool(shapely.contains_xy(floor.outline, *floor.frame.to_local(centre + side * PROBE * normal)[:2]))
            for floor in floors
            for side in (-1, 1)
        )
    if abs(lean) < 1e-6:
        raise InputError(
            f'[[earth]] select = "{entry.select}": which side of {wall.name} the earth is on cannot be told. '
            "Give towards = [x, y], the way that it pushes."
        )
    return np.asarray(normal * math.copysign(1, lean))
