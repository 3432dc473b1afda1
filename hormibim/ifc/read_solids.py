"""The triangles of products, in world metres."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from ifcopenshell import entity_instance as Entity

from hormibim.model.geometry import UP, Floats, Frame
from hormibim.parallel import cores

NO_TRIANGLES = np.empty((0, 3, 3))
CHORD_ERROR = 0.001  # m; a round column keeps its area within 1 %

SMALL_SHAPES = ("SweptSolid", "Curve2D", "Curve3D", "BoundingBox")  # quicker to compare than to build


def read_triangles(model: ifcopenshell.file, products: Sequence[Entity]) -> dict[int, Floats]:
    """Entity id -> (n, 3, 3). A product with no body, or one that cannot be built, is left out."""
    shaped = [product for product in products if product.Representation]
    if not shaped:
        return {}
    for product in shaped:
        if product.ObjectPlacement and product.ObjectPlacement.is_a("IfcGridPlacement"):
            _place_locally(model, product)
    own_shapes = _share_shapes(shaped)
    found = _built(model, shaped)
    # Should one product spoil the shape that it shares, the others still have their own.
    if lost := [product for product in shaped if product.id() in own_shapes and product.id() not in found]:
        for product in lost:
            product.Representation = own_shapes[product.id()]
        found |= _built(model, lost)
    return found


def _built(model: ifcopenshell.file, products: Sequence[Entity]) -> dict[int, Floats]:
    settings = ifcopenshell.geom.settings()
    settings.set("mesher-linear-deflection", CHORD_ERROR)
    shapes = ifcopenshell.geom.iterator(settings, model, cores(), include=products)
    found: dict[int, Floats] = {}
    more = shapes.initialize()
    while more:
        shape = shapes.get()
        geometry, matrix = shape.geometry, np.array(shape.transformation.matrix).reshape(4, 4)
        corners = np.array(geometry.verts).reshape(-1, 3) @ matrix[:3, :3] + matrix[3, :3]
        triangles = corners[np.array(geometry.faces, dtype=int).reshape(-1, 3)]
        if len(triangles) and np.isfinite(triangles).all():
            found.setdefault(shape.id, triangles)
        more = shapes.next()
    return found


def axis_ends(axis: Entity) -> Floats | None:
    """The ends of a straight grid axis, (2, 2), in its grid's coordinates and the file's unit."""
    curve = axis.AxisCurve
    if curve.is_a("IfcPolyline") and len(curve.Points) == 2:
        return np.array([point.Coordinates[:2] for point in curve.Points])
    if curve.is_a("IfcIndexedPolyCurve") and len(curve.Points.CoordList) == 2:
        return np.array(curve.Points.CoordList)[:, :2]
    if curve.is_a("IfcTrimmedCurve") and curve.BasisCurve.is_a("IfcLine"):
        points = [trim for trim in (*curve.Trim1, *curve.Trim2) if trim.is_a("IfcCartesianPoint")]
        return np.array([point.Coordinates[:2] for point in points]) if len(points) == 2 else None
    return None


def _share_shapes(products: Sequence[Entity]) -> dict[int, Entity]:
    """Exporters write each of a hundred like beams in full. IfcOpenShell builds a shape once if they share it.

    Gives the shapes that were replaced, by their products' ids.
    """
    first: dict[Hashable, Entity] = {}
    contents: dict[int, Hashable] = {}
    replaced = {}
    for product in products:
        shape = product.Representation
        with suppress(AttributeError, TypeError, RuntimeError):  # a damaged one stays as it is
            if not all(each.RepresentationType in SMALL_SHAPES for each in shape.Representations):
                continue
            if not product.HasOpenings and (shared := first.setdefault(_content(shape, contents), shape)) is not shape:
                product.Representation, replaced[product.id()] = shared, shape
    return replaced


def _content(value: object, known: dict[int, Hashable]) -> Hashable:
    """Equal for entities that say the same, whatever their numbers."""
    if isinstance(value, tuple):
        return tuple([_content(part, known) for part in value])
    if not isinstance(value, Entity):
        return value
    number = value.id()
    if not number or number not in known:
        known[number] = value.is_a(), *[_content(value[index], known) for index in range(len(value))]
    return known[number]


def _place_locally(model: ifcopenshell.file, product: Entity) -> None:
    """IfcOpenShell builds nothing on an IfcGridPlacement, so the same place is given as a local one."""
    placement = product.ObjectPlacement
    origin = _intersection(placement.PlacementLocation)
    if origin is None:
        return
    along = np.array([1.0, 0.0, 0.0])
    if (reference := placement.PlacementRefDirection) is not None:
        if reference.is_a("IfcDirection"):
            along = np.array([*reference.DirectionRatios[:2], 0.0])
        elif (target := _intersection(reference)) is not None:
            along = target - origin
    axis = placement.PlacementLocation.IntersectingAxes[0]
    grid = (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)[0]
    x, _, z = Frame.of(origin, along, UP).axes.tolist()
    axes = model.createIfcAxis2Placement3D(
        model.createIfcCartesianPoint(origin.tolist()), model.createIfcDirection(z), model.createIfcDirection(x)
    )
    product.ObjectPlacement = model.createIfcLocalPlacement(grid.ObjectPlacement, axes)


def _intersection(crossing: Entity) -> Floats | None:
    offsets = [*crossing.OffsetDistances, 0.0]
    normals, distances = [], []
    for axis, offset in zip(crossing.IntersectingAxes, offsets, strict=False):
        if (ends := axis_ends(axis)) is None:
            return None
        along = (ends[1] - ends[0]) / np.linalg.norm(ends[1] - ends[0]) * (1 if axis.SameSense else -1)
        normals.append([-along[1], along[0]])
        distances.append(ends[0] @ normals[-1] + offset)
    if abs(np.linalg.det(normals)) < 1e-6:
        return None
    return np.array([*np.linalg.solve(normals, distances), offsets[2]])
