"""The units and the geometry of a structural model's members, connections and actions."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, reduce

import ifcopenshell
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np
import shapely
from ifcopenshell import entity_instance as Entity

from hormibim.model.analytical import Face
from hormibim.model.errors import InputError
from hormibim.model.geometry import UP, Floats, Frame

# A member or an edge shorter than this has no direction.
SHORTEST = 1e-4
# Tiles of one face share their edges to within this, and its corners lie this near one plane.
SEAM = 1e-6
FLAT = 0.02
# In metres: beyond these, a point is damaged or in another unit.
LONGEST, FARTHEST = 1000.0, 1e8


def _size_of(unit: Entity) -> float:
    if unit.is_a("IfcDerivedUnit"):
        return math.prod(_size_of(each.Unit) ** each.Exponent for each in unit.Elements)
    if unit.is_a("IfcConversionBasedUnit"):
        return float(unit.ConversionFactor.ValueComponent[0]) * _size_of(unit.ConversionFactor.UnitComponent)
    power = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1)
    return float(ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix)) ** power


@dataclass(frozen=True, eq=False)
class Items:
    model: ifcopenshell.file
    metre: float

    @cached_property
    def _units(self) -> dict[str, Entity]:
        assignments = self.model.by_type("IfcUnitAssignment")[:1]
        return {getattr(unit, "UnitType", ""): unit for each in assignments for unit in each.Units}

    def unit(self, kind: str, metres: int = 0) -> float:
        """The size in SI of a unit of force times length to a power, where the file names none of that kind."""
        if kind in self._units:
            return _size_of(self._units[kind])
        return float((_size_of(self._units["FORCEUNIT"]) if "FORCEUNIT" in self._units else 1.0) * self.metre**metres)

    def placement(self, product: Entity) -> Frame:
        placement = product.ObjectPlacement
        if placement is None:
            groups = (getattr(link, "RelatingGroup", None) for link in product.HasAssignments)
            placement = next(filter(None, (getattr(group, "SharedPlacement", None) for group in groups)), None)
        matrix = np.asarray(ifcopenshell.util.placement.get_local_placement(placement))
        return Frame(matrix[:3, 3] * self.metre, matrix[:3, :3].T)

    def condition_axes(self, connection: Entity) -> Floats:
        system = getattr(connection, "ConditionCoordinateSystem", None)
        own = ifcopenshell.util.placement.get_axis2placement(system)[:3, :3].T if system else np.eye(3)
        return np.asarray(own @ self.placement(connection).axes)

    def _item(self, product: Entity | None, kind: str) -> Entity | None:
        shapes = product.Representation.Representations if product and product.Representation else ()
        return next((item for shape in shapes for item in shape.Items if item.is_a(kind)), None)

    def _world(self, product: Entity, points: list[Entity]) -> Floats:
        coordinates = [(*getattr(each, "VertexGeometry", each).Coordinates, 0.0)[:3] for each in points]
        world = self.placement(product).to_world(np.array(coordinates) * self.metre)
        if not (np.abs(world).max() < FARTHEST and np.ptp(world, axis=0).max() < LONGEST):
            raise InputError(
                f"#{product.id()} ({product.is_a()}) of the structural model is over {LONGEST:,.0f} m long, or far off "
                "the earth. Check its points and the project's length unit, and export again."
            )
        return world

    def point(self, product: Entity | None) -> Floats | None:
        vertex = self._item(product, "IfcVertexPoint")
        return None if vertex is None else np.asarray(self._world(product, [vertex])[0])

    def edge(self, product: Entity | None) -> Floats | None:
        """(2, 3). None for a curved one too."""
        edge = self._item(product, "IfcEdge")
        if edge is None or len(corners := _along(edge)) != 2:
            return None
        ends = self._world(product, corners)
        return ends if np.linalg.norm(ends[1] - ends[0]) > SHORTEST else None

    def axes(self, product: Entity, ends: Floats) -> Frame:
        """A curve member's own: z is its `Axis`, or its placement's z."""
        placed, along = self.placement(product).axes, ends[1] - ends[0]
        given = getattr(product, "Axis", None)
        wanted = (np.array(given.DirectionRatios) @ placed if given else placed[2], UP, placed[0], placed[1])
        return Frame.of(ends[0], along, next(z for z in wanted if np.linalg.norm(np.cross(z, along)) > SHORTEST / 10))

    def face(self, product: Entity | None) -> Face | None:
        """In the axes of its plane, where it names one. None for one that is not flat."""
        face = self._item(product, "IfcFace")
        loops = [_around(bound.Bound) for bound in face.Bounds] if face else []
        if face is None or not loops or min(map(len, loops)) < 3:
            return None
        rings = [self._world(product, loop) for loop in loops]
        frame = self._plane(product, face, rings[0])
        if frame is None or max(np.ptp(frame.to_local(ring)[:, 2]) for ring in rings) > FLAT:
            return None
        # Taken in turn, in or out, further bounds serve both as holes and as the tiles that some exporters write.
        tiles = (shapely.make_valid(shapely.Polygon(frame.to_local(ring)[:, :2])) for ring in rings)
        outline = reduce(shapely.symmetric_difference, tiles)
        if len(rings) > 1:
            outline = outline.buffer(SEAM, join_style="mitre").buffer(-SEAM, join_style="mitre").simplify(SEAM)
        return (
            Face(frame, outline)
            if isinstance(outline, shapely.Polygon | shapely.MultiPolygon) and outline.area
            else None
        )

    def _plane(self, product: Entity, face: Entity, ring: Floats) -> Frame | None:
        normal = np.cross(ring - ring[0], np.roll(ring, -1, axis=0) - ring[0]).sum(axis=0)
        if np.linalg.norm(normal) < SHORTEST**2:
            return None
        surface = getattr(face, "FaceSurface", None)
        surface = getattr(surface, "BasisSurface", surface)
        if surface is not None and surface.is_a("IfcPlane"):
            matrix, placed = ifcopenshell.util.placement.get_axis2placement(surface.Position), self.placement(product)
            origin, axes = placed.to_world(matrix[:3, 3] * self.metre), matrix[:3, :3].T @ placed.axes
            if np.linalg.norm(np.cross(axes[2], normal)) < 1e-3 * np.linalg.norm(normal):
                origin = origin + axes[2] * ((ring[0] - origin) @ axes[2])
                return Frame.of(origin, axes[0], axes[2] if face.SameSense else -axes[2])
        return Frame.of(ring[0], max(ring - ring[0], key=lambda run: run @ run), normal)


def _along(edge: Entity) -> list[Entity]:
    """Its vertices or points, in order; none if it is curved."""
    if edge.is_a("IfcOrientedEdge"):
        return _along(edge.EdgeElement)[:: 1 if edge.Orientation else -1]
    curve = getattr(edge, "EdgeGeometry", None)
    if curve is not None and curve.is_a("IfcPolyline"):
        return [edge.EdgeStart, *curve.Points[1:-1][:: 1 if edge.SameSense else -1], edge.EdgeEnd]
    curve = getattr(curve, "BasisCurve", curve)
    return [edge.EdgeStart, edge.EdgeEnd] if curve is None or curve.is_a("IfcLine") else []


def _around(loop: Entity) -> list[Entity]:
    if loop.is_a("IfcPolyLoop"):
        return list(loop.Polygon)
    edges = [_along(edge) for edge in getattr(loop, "EdgeList", ())]
    return [corner for edge in edges for corner in edge[:-1]] if all(edges) else []
