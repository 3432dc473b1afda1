"""A plate's forces at its nodes, from the motion of its mesh.

Shear and moment jump across a beam or a wall, where a mean of both sides would hide them. A node on such a line is
given once for each side, a hair's breadth into it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from hormibim.analysis.forces import MXX, MXY, MYY, PlateForces
from hormibim.analysis.mesh import Mesh, as_points
from hormibim.analysis.meshing import GAP, triangulate
from hormibim.analysis.plates import CellGroup, Shell
from hormibim.analysis.shells import centre_gradients
from hormibim.model.geometry import Floats, Ints

# How far each side's node stands from the line.
HAIR = 0.005


@dataclass(frozen=True, eq=False)
class Sides:
    """A mesh with its nodes on lines given once for each side."""

    cells: Ints
    original: Ints  # each node's number in the mesh
    areas: Floats  # (nodes,), tributary
    weights: Floats  # (cells, 4): each corner's share in the mean at its node
    points: Floats
    triangles: Ints


def sides_of(mesh: Mesh, outline: shapely.Polygon) -> Sides:
    cells = _split(mesh)
    original = np.zeros(int(cells.max()) + 1, int)
    original[cells] = mesh.cells
    shares = mesh.centre_weights * mesh.areas[:, None]
    areas = np.bincount(cells.ravel(), shares.ravel()).astype(float)
    weights, points = shares / areas[cells], mesh.points[original]
    if len(points) > len(mesh.points):
        inward = _over_cells(cells, weights).T @ mesh.centres - points
        inward /= np.linalg.norm(inward, axis=1, keepdims=True).clip(min=HAIR)
        points = points + HAIR * inward * (np.bincount(original)[original] > 1)[:, None]
        triangles = triangulate(points, outline)
    else:
        triangles = np.concatenate([cells[:, :3], cells[mesh.is_quad][:, [0, 2, 3]]])
    return Sides(cells, original, areas, weights, points, triangles)


@dataclass(frozen=True, eq=False)
class Recovery:
    """The linear maps from a shell's motion to its forces. Like shells share them."""

    sides: Sides
    groups: list[tuple[CellGroup, Floats, csr_array]]  # with the maps to the corners, and from those to the nodes
    slopes: tuple[csr_array, csr_array]  # (cells, nodes): along x and y, at the centres
    mean: csr_array  # (nodes, cells)
    arms: tuple[csr_array, csr_array]  # (nodes, cells): the mean, times the way from the centre to the node

    @classmethod
    def of(cls, shell: Shell) -> Recovery:
        mesh, sides = shell.mesh, sides_of(shell.mesh, shell.plate.outline)
        gradients = np.zeros((len(sides.cells), 2, 4))
        for chosen, corners in mesh.by_shape():
            gradients[chosen, :, :corners] = centre_gradients(mesh.points[mesh.cells[chosen, :corners]])
        arms = (mesh.points[mesh.cells] - mesh.centres[:, None]) * sides.weights[..., None]
        by_x, by_y = (_over_cells(sides.cells, gradients[:, axis]) for axis in range(2))
        mean, *along = (_over_cells(sides.cells, each).T.tocsr() for each in (sides.weights, *arms.transpose(2, 0, 1)))
        groups = [(group, *_to_nodes(group, sides)) for group in shell.groups]
        return cls(sides, groups, (by_x, by_y), mean, (along[0], along[1]))

    def forces(self, moved: Floats, pressures: Floats) -> PlateForces:
        """From the nodes' motions, (nodes, 6, parts), and the soil's pressure on them, (nodes, parts)."""
        sides, parts = self.sides, moved.shape[2]
        values = np.zeros((8, len(sides.points), parts))
        for group, to_corners, to_nodes in self.groups:
            at_corners = (to_corners @ moved.reshape(-1, parts).take(group.freedoms, 0)).reshape(-1, 3 * parts)
            values[group.column : group.column + 3] += (to_nodes @ at_corners).reshape(-1, 3, parts).swapaxes(0, 1)
        values[6:] = self._divergence(values[MXX], values[MXY]), self._divergence(values[MXY], values[MYY])
        values, deflections = np.ascontiguousarray(values.T), moved[sides.original, 2].T
        return PlateForces(sides.points, sides.triangles, sides.areas, values, deflections, pressures[sides.original].T)

    def _divergence(self, x: Floats, y: Floats) -> Floats:
        """(nodes, parts): a shear, from two moments."""
        by_x, by_y = self.slopes
        shear = self.mean @ (by_x @ x + by_y @ y)
        # At an edge or a support the mean is that of half a cell away: follow the slope on to the node.
        return np.asarray(shear + self.arms[0] @ (by_x @ shear) + self.arms[1] @ (by_y @ shear))


def _to_nodes(group: CellGroup, sides: Sides) -> tuple[Floats, csr_array]:
    corners = group.freedoms.shape[1] // 3
    to_corners = group.matrices.recovery[group.kinds].reshape(len(group.cells), 3 * corners, -1)
    nodes, weights = sides.cells[group.cells, :corners].ravel(), sides.weights[group.cells, :corners].ravel()
    return to_corners, csr_array((weights, (nodes, np.arange(len(nodes)))), shape=(len(sides.points), len(nodes)))


def _over_cells(cells: Ints, weights: Floats) -> csr_array:
    """(cells, nodes), from a weight for each corner."""
    return csr_array((weights.ravel(), (np.arange(cells.size) // 4, cells.ravel())))


def _split(mesh: Mesh) -> Ints:
    """The cells, renumbered so that those on either side of a line share no node along it."""
    if not len(mesh.lines):
        return mesh.cells
    on_line = shapely.STRtree(as_points(mesh.points)).query(shapely.linestrings(mesh.lines), "dwithin", GAP)
    lines_of = csr_array((np.ones(on_line.shape[1]), on_line[::-1]), shape=(len(mesh.points), len(mesh.lines)))
    corner = np.arange(mesh.cells.size)
    following = np.roll(corner.reshape(-1, 4), -1, axis=1).ravel()
    start, end = mesh.cells.ravel(), mesh.cells.ravel()[following]
    sides = np.minimum(start, end) << 32 | np.maximum(start, end)
    order = np.flatnonzero((start != end) & (lines_of[start].multiply(lines_of[end]).sum(axis=1) == 0))
    order = order[np.argsort(sides[order], kind="stable")]
    shared = np.flatnonzero(np.diff(sides[order]) == 0)
    one, other, repeated = order[shared], order[shared + 1], corner[start == end]
    links = np.hstack([[one, following[other]], [following[one], other], [repeated, following[repeated]]])
    graph = coo_array((np.ones(links.shape[1]), tuple(links)), shape=(len(corner),) * 2)
    return np.asarray(connected_components(graph, directed=False)[1].reshape(-1, 4), dtype=int)
