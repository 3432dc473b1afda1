"""The solids, the bars and the derived structure, packed for the report's viewer and for Blender.

Coordinates are metres from `origin`, so that single precision serves. Long arrays are base64, little-endian.
"""

from __future__ import annotations

import base64
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from hormibim.model.bars import BarSet
from hormibim.model.geometry import Floats
from hormibim.model.palette import bar_colour, utilisation_colour
from hormibim.model.units import MM
from hormibim.reports.results import LARGEST_FIGURE, ratio_of
from hormibim.structure.parts import Body, Member
from hormibim.takeoff import Entry, Takeoff

NO_TRIANGLES = np.empty((0, 3, 3))


def scene_of(takeoff: Takeoff) -> dict[str, Any]:
    structure, storeys = takeoff.outcome.structure, takeoff.outcome.building.storeys
    meshes = [entry.element.triangles if entry.element else NO_TRIANGLES for entry in takeoff.entries]
    triangles = np.concatenate([NO_TRIANGLES, *meshes])
    origin = origin_of(takeoff)
    places = {guid: place for body in structure.bodies.values() for guid, place in _places(body, origin).items()}
    return {
        "origin": origin.tolist(),
        "metre": takeoff.outcome.building.metre,
        "triangles": _packed(triangles - origin, "<f4"),
        "elements": [
            _element(entry, len(mesh), storeys.index(entry.storey) if entry.storey else -1) | places.get(entry.guid, {})
            for entry, mesh in zip(takeoff.entries, meshes, strict=True)
        ],
        **_bars([(n, row.bars) for n, entry in enumerate(takeoff.entries) for row in entry.rows], origin),
        "supports": [rounded([support.start - origin, support.end - origin]) for support in structure.supports],
    }


def origin_of(takeoff: Takeoff) -> Floats:
    corners = [e.element.triangles[0, 0] for e in takeoff.entries if e.element and len(e.element.triangles)]
    return np.asarray(np.median(corners, axis=0).round()) if corners else np.zeros(3)


def rounded(values: ArrayLike, decimals: int = 3) -> Any:
    numbers = np.asarray(values, dtype=float)
    if not np.isfinite(numbers).all():
        numbers = np.nan_to_num(numbers, posinf=LARGEST_FIGURE, neginf=-LARGEST_FIGURE)
    return (numbers.round(decimals) + 0.0).tolist()


def _element(entry: Entry, triangles: int, storey: int) -> dict[str, Any]:
    verdict, ratio = entry.verdict, ratio_of(entry.governing) if entry.governing else 0.0
    return {
        "guid": entry.guid,
        "kind": verdict.kind,
        "status": verdict.status,
        "storey": storey,
        "colour": utilisation_colour(verdict.status, ratio),
        "triangles": triangles,
    }


def _places(body: Body, origin: Floats) -> dict[str, dict[str, Any]]:
    """Where each element lies in its body: the body's axes, and its share of the axis or of the mid-plane."""
    frame = {"frame": rounded([body.frame.origin - origin, *body.frame.axes], 6)}
    places = {}
    for guid in body.elements:
        if isinstance(body, Member):
            own = [segment for segment in body.segments if segment.element == guid]
            start, end = own[0].start, own[-1].end
            lines = [[[x, *own[0].centroid] for x in (start, end)]]
            extent: dict[str, Any] = {"span": rounded([start, end]), "round": own[0].outline == "circle"}
        else:
            outlines = [piece.outline for piece in body.pieces if piece.element == guid]
            rings = shapely.get_rings(shapely.get_parts(outlines))
            lines = [[[x, y, 0.0] for x, y in ring.coords] for ring in rings]
            extent = {"thickness": body.thickness}
        places[guid] = frame | extent | {"lines": [rounded(body.frame.to_world(line) - origin) for line in lines]}
    return places


def _bars(sets: Sequence[tuple[int, BarSet]], origin: Floats) -> dict[str, Any]:
    """A set is [element, shape, count]; its bars follow each other in `turn` and `shift`."""
    shapes: dict[tuple[float, bytes], int] = {}
    drawn: list[dict[str, Any]] = []
    listed = []
    for element, bars in sets:
        key = bars.shape.diameter, bars.shape.corners.round(5).tobytes() + bars.shape.radii.tobytes()
        if key not in shapes:
            shapes[key] = len(drawn)
            line = bars.shape.polyline - bars.shape.corners[0]
            drawn.append({"diameter": round(key[0] / MM, 1), "line": rounded(line, 4)})
        listed.append([element, shapes[key], bars.count])
    rotations = np.concatenate([np.empty((0, 3, 3)), *(bars.placements[:, :3, :3] for _, bars in sets)])
    starts = np.concatenate([np.empty((0, 3)), *(bars.placed(bars.shape.corners[:1])[:, 0] for _, bars in sets)])
    rows = np.ascontiguousarray(rotations.reshape(-1, 9).round(6) + 0.0)
    turns: dict[bytes, int] = {}
    turn = [turns.setdefault(row, len(turns)) for row in rows.view("V72").ravel().tolist()]
    return {
        "shapes": drawn,
        "colours": {f"{size:g}": bar_colour(size) for size in sorted({shape["diameter"] for shape in drawn})},
        "sets": listed,
        "turns": [np.frombuffer(each).tolist() for each in turns],
        "turn": _packed(turn, "<u4"),
        "shift": _packed(starts - origin, "<f4"),
    }


def _packed(values: ArrayLike, kind: str) -> str:
    return base64.b64encode(np.asarray(values).astype(kind).tobytes()).decode()
