"""A plate as a mesh of shell cells."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import coo_array

from hormibim.analysis import shells
from hormibim.analysis.bodies import Motion, Spots, along_line, resultant
from hormibim.analysis.mesh import Mesh
from hormibim.analysis.rigid import carry, turn
from hormibim.analysis.spacing import divisions
from hormibim.model.geometry import Floats, Ints
from hormibim.model.loads import AreaLoad, LineLoad, Load
from hormibim.structure.parts import Plate

# Joists and planks keep this share of their stiffness across the span: enough to hold their edges, too little to
# carry load.
ACROSS_JOISTS = 1e-3
# Cells whose corners agree to this many decimals of a metre are worked out once.
LIKE_CELLS = 9
# A region that differs from the outline by less than this share of its area is the whole plate.
WHOLE = 1e-6


@dataclass(frozen=True, eq=False)
class CellGroup:
    """The triangles or the quadrilaterals of a mesh, in bending or as a membrane."""

    cells: Ints
    freedoms: Ints  # (cells, 3·corners)
    kinds: Ints  # of each cell, in the matrices
    matrices: shells.CellMatrices
    column: int  # where its three forces start in PlateForces.values


@dataclass(frozen=True, eq=False)
class Shell:
    plate: Plate
    mesh: Mesh
    bending_factor: float = 1.0

    @property
    def node_count(self) -> int:
        return len(self.mesh.points)

    @property
    def likeness(self) -> Hashable:
        """Equal for shells whose stiffness, in their own axes, is."""
        plate = self.plate
        span = None if plate.one_way is None else tuple(plate.one_way)
        return self.mesh, plate.material, round(plate.thickness, LIKE_CELLS), self.bending_factor, span

    @cached_property
    def groups(self) -> list[CellGroup]:
        plate, material = self.plate, self.plate.material
        in_plane = shells.isotropic(material.poisson)
        across = in_plane if plate.one_way is None else shells.one_way(plate.one_way, ACROSS_JOISTS)
        across = self.bending_factor * across
        stretching = material.modulus * plate.thickness
        groups = []
        for cells, corners in self.mesh.by_shape():
            nodes = self.mesh.cells[cells, :corners]
            xy = self.mesh.points[nodes] - self.mesh.points[nodes[:, :1]]
            keys = np.ascontiguousarray(xy.round(LIKE_CELLS).reshape(len(xy), -1) + 0.0)
            _, chosen, kinds = np.unique(keys.view(f"V{16 * corners}").ravel(), return_index=True, return_inverse=True)
            for own, matrices, column in (
                (shells.MEMBRANE, shells.membrane(xy[chosen], stretching * in_plane), 0),
                (shells.BENDING, shells.bending(xy[chosen], stretching * plate.thickness**2 / 12 * across), 3),
            ):
                freedoms = (6 * nodes[..., None] + own).reshape(len(cells), -1).astype(np.int32)
                groups.append(CellGroup(cells, freedoms, kinds, matrices, column))
        return groups

    def stiffness(self) -> coo_array:
        values = np.concatenate([group.matrices.stiffness[group.kinds].ravel() for group in self.groups])
        freedoms = [group.freedoms for group in self.groups]
        rows = np.concatenate([np.repeat(each, each.shape[1], axis=1).ravel() for each in freedoms])
        columns = np.concatenate([np.tile(each, each.shape[1]).ravel() for each in freedoms])
        return coo_array((values, (rows, columns)), shape=(6 * self.node_count,) * 2)

    def motion(self, anchors: Floats, points: Floats) -> Motion:
        frame = self.plate.frame
        cells, weights = self.mesh.locate(frame.to_local(anchors)[:, :2])
        local = self._interpolation(cells, weights, frame.to_local(points), curved=True)
        return Motion(local.nodes, turn(frame.axes).T @ local.blocks)

    def nodal(self, spots: Spots) -> Motion:
        cells, weights = spots.cells.copy(), self.mesh.centre_weights[spots.cells]
        if (loose := cells < 0).any():
            cells[loose], weights[loose] = self.mesh.locate(spots.points[loose, :2])
        return self._interpolation(cells, weights, spots.points, curved=False)

    def _interpolation(self, cells: Ints, weights: Floats, points: Floats, curved: bool) -> Motion:
        nodes = self.mesh.cells[cells]
        corners = self.mesh.points[nodes]
        place = np.einsum("pk,pkd->pd", weights, corners)
        blocks = np.repeat(carry(points - np.pad(place, ((0, 0), (0, 1))))[:, None], 4, axis=1)
        if curved:
            # Half of what each corner's slope would add makes the deflection exact where it is a parabola.
            arms = place[:, None] - corners
            blocks[..., 2, 3] += arms[..., 1] / 2
            blocks[..., 2, 4] -= arms[..., 0] / 2
        return Motion(nodes, blocks * weights[..., None, None])

    def spots(self, loads: Sequence[Load]) -> Spots:
        return Spots.joined([self._spots_of(index, load) for index, load in enumerate(loads)])

    def _spots_of(self, index: int, load: Load) -> Spots:
        frame = self.plate.frame
        if isinstance(load, LineLoad):
            steps = divisions(float(np.linalg.norm(load.end - load.start)), self.mesh.size)
            shares, forces = along_line(load, np.linspace(0, 1, steps + 1))
            points = frame.to_local(load.start + shares[:, None] * (load.end - load.start))
            return Spots.of(index, points, forces @ frame.axes.T)
        if isinstance(load, AreaLoad):
            cells, areas, centres = self._covered(load.region)
            if areas.sum() > 0:
                forces = np.outer(areas / areas.sum(), frame.axes @ load.total)
                return Spots.of(index, np.pad(centres, ((0, 0), (0, 1))), forces, cells)
        point, wrench = resultant(load, self.plate)
        return Spots.of(index, frame.to_local(point)[None], turn(frame.axes) @ wrench)

    def _covered(self, region: shapely.Polygon | shapely.MultiPolygon) -> tuple[Ints, Floats, Floats]:
        """The cells under a region (−1 for those cut by its edge), with the area and centre of what is covered."""
        mesh, outline = self.mesh, self.plate.outline
        if abs(region.area - outline.area) < WHOLE * outline.area and np.allclose(region.bounds, outline.bounds):
            return np.arange(len(mesh.cells)), mesh.areas, mesh.centres
        valid = shapely.make_valid(region)
        shapely.prepare(valid)
        near = mesh.tree.query(valid, predicate="intersects")
        whole = shapely.covers(valid, mesh.polygons[near])
        cut = shapely.intersection(mesh.polygons[near[~whole]], valid)
        cut = cut[shapely.area(cut) > 0]
        return (
            np.concatenate([near[whole], np.full(len(cut), -1)]),
            np.concatenate([mesh.areas[near[whole]], shapely.area(cut)]),
            np.concatenate([mesh.centres[near[whole]], shapely.get_coordinates(shapely.centroid(cut))]),
        )
