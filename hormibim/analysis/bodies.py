"""What every discretised body offers the system, and the simplest of them: a rigid block."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import coo_array

from hormibim.analysis.rigid import about_root, carry, turn
from hormibim.model.geometry import Floats, Ints
from hormibim.model.loads import AreaLoad, LineLoad, Load, PointLoad
from hormibim.structure.parts import Plate

# Gauss's three points on 0..1, and their weights: exact for a varying load on a cubic.
GAUSS = 0.5 + np.sqrt(0.15) * np.array([-1.0, 0.0, 1.0])
GAUSS_WEIGHTS = np.array([5.0, 8.0, 5.0]) / 18


@dataclass(frozen=True, eq=False)
class Spots:
    """Loads as forces and moments at points, in a body's axes."""

    loads: Ints  # which of the body's loads each comes from
    points: Floats  # (n, 3)
    wrenches: Floats  # (n, 6)
    cells: Ints  # the cell at whose centre it acts; −1 where it acts elsewhere

    @classmethod
    def of(cls, load: int, points: Floats, forces: Floats, cells: Ints | None = None) -> Spots:
        wrenches = np.zeros((len(points), 6))
        wrenches[:, : forces.shape[-1]] = forces
        return cls(np.full(len(points), load), points, wrenches, np.full(len(points), -1) if cells is None else cells)

    @classmethod
    def joined(cls, every: Sequence[Spots]) -> Spots:
        every = every or [cls.of(0, np.empty((0, 3)), np.empty((0, 3)))]
        return cls(
            np.concatenate([each.loads for each in every]),
            np.concatenate([each.points for each in every]),
            np.concatenate([each.wrenches for each in every]),
            np.concatenate([each.cells for each in every]),
        )


@dataclass(frozen=True, eq=False)
class Motion:
    """The world's six components of motion at some points, each from a few nodes' freedoms."""

    nodes: Ints  # (points, k)
    blocks: Floats  # (points, k, 6, 6)


def along_line(load: LineLoad, stops: Floats) -> tuple[Floats, Floats]:
    """A line load as forces at shares of its length: three between each pair of stops, which run from 0 to 1."""
    widths = np.diff(stops)[:, None]
    shares = (stops[:-1, None] + widths * GAUSS).ravel()
    lengths = (widths * GAUSS_WEIGHTS).ravel() * np.linalg.norm(load.end - load.start)
    return shares, (load.at_start + shares[:, None] * (load.at_end - load.at_start)) * lengths[:, None]


def resultant(load: Load, plate: Plate) -> tuple[Floats, Floats]:
    """A point of the world, and the load's force and moment there."""
    if isinstance(load, PointLoad):
        return load.at, np.concatenate([load.force, load.moment])
    if isinstance(load, AreaLoad):
        centre = shapely.get_coordinates((load.region if load.region.area else plate.outline).centroid)[0]
        return plate.point_at(*centre), np.concatenate([load.total, np.zeros(3)])
    shares, forces = along_line(load, np.array([0.0, 1.0]))
    wrenches = about_root(np.hstack([forces, 0 * forces]), shares[:, None] * (load.end - load.start))
    return load.start, wrenches.sum(axis=0)


@dataclass(frozen=True, eq=False)
class Block:
    """A plate that moves as one piece: a pad footing, or a plate that could not be meshed."""

    plate: Plate
    node_count: int = 1

    @property
    def likeness(self) -> Hashable:
        return None

    @property
    def centre(self) -> Floats:
        centres = shapely.get_coordinates(self.plate.outline.centroid)
        return np.append(centres[0], 0.0) if len(centres) else np.zeros(3)

    def stiffness(self) -> coo_array:
        return coo_array((6, 6))

    def motion(self, anchors: Floats, points: Floats) -> Motion:
        frame = self.plate.frame
        blocks = turn(frame.axes).T @ carry(frame.to_local(points) - self.centre)
        return Motion(np.zeros((len(points), 1), int), blocks[:, None])

    def spots(self, loads: Sequence[Load]) -> Spots:
        frame = self.plate.frame
        resultants = (resultant(load, self.plate) for load in loads)
        return Spots.joined(
            [
                Spots.of(index, frame.to_local(point)[None], turn(frame.axes) @ wrench)
                for index, (point, wrench) in enumerate(resultants)
            ]
        )

    def nodal(self, spots: Spots) -> Motion:
        return Motion(np.zeros((len(spots.points), 1), int), carry(spots.points - self.centre)[:, None])
