"""Bars at the fold between a flight and a landing, or any two slabs that meet at an angle.

On the outside of the fold one bar turns with the concrete. On the inside such a bar would burst its cover, so two
cross there, and each is anchored along the far face of the other slab.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hormibim.design.plates.meshes import MARGIN, Layer
from hormibim.design.plates.plan import Plan
from hormibim.design.shop import bar_area
from hormibim.detailing.plates.clearway import Clearway, outline_of
from hormibim.detailing.plates.fixer import hosted, shape_of
from hormibim.detailing.plates.placed import Placed
from hormibim.detailing.shapes import LENGTH_STEP, bend_radius, bent, round_down, round_up
from hormibim.model.bars import BarSet, Shape
from hormibim.model.geometry import Bools, Floats, Frame, unit
from hormibim.model.solids import Solids
from hormibim.structure.parts import Contact

LEAST_FOLD = math.sin(math.radians(3))  # at a flatter one, straight bars lap
SQUARE = math.cos(math.radians(3))
FARTHEST_CORNER = 1.5  # m from the fold; where two faces meet farther off, the meshes' own bars cross
NEAR_FOLD = 0.6  # m, within which moments size the fold's bars
SHORTENINGS = (0.0, 0.1, 0.2, 0.3, 0.45)  # m off a leg that would leave the concrete
SINKS = (0.0, 0.012, 0.024, 0.036, 0.05)  # m, to pass the bars of a beam or wall at the fold
PROBES = 20  # along each leg, for its cover
ALONG_FOLD = np.array([0.0, 1.0, 0.0])

Slab = tuple[Plan, Sequence[Layer]]


@dataclass(frozen=True, eq=False)
class _Side:
    """One slab, seen along the fold: vectors are in the fold's x and z."""

    plan: Plan
    layers: Sequence[Layer]  # those that run square to the fold, lower face first
    origin: Floats
    away: Floats
    normal: Floats

    def line(self, face: int, diameter: float, sink: float) -> Floats:
        """A point of the bars' line on that face."""
        layer = self.layers[min(face, len(self.layers) - 1)]
        level = layer.level(min(diameter, layer.thickest)) - layer.outward * (
            max(diameter - layer.thickest, 0) / 2 + sink
        )
        return np.asarray(self.origin + self.normal * level)


def fold_bars(name: str, slabs: Mapping[str, Slab], placed: Placed) -> Iterator[list[BarSet]]:
    """Of the folds at which this slab rests on another. Each list must be placed before the next is asked for."""
    plan = slabs[name][0]
    for junction in plan.junctions:
        if (
            junction.continues
            and junction.holds
            and not junction.is_point
            and junction.other
            and junction.other in slabs
        ):
            contact = plan.job.structure.contacts[junction.index]
            yield from _bars_at(contact, slabs[name], slabs[junction.other], placed)


def _bars_at(contact: Contact, first: Slab, second: Slab, placed: Placed) -> Iterator[list[BarSet]]:
    normals = [plan.plate.frame.axes[2] for plan, _ in (first, second)]
    if np.linalg.norm(np.cross(*normals)) < LEAST_FOLD:
        return
    frame = Frame.of(contact.middle, np.cross(unit(np.cross(*normals)), normals[0]), normals[0])
    one, other = _side(frame, *first), _side(frame, *second)
    if one is None or other is None or one.away @ other.away > 0:
        return
    inside = int((one.away + other.away) @ (one.normal + other.normal) > 0)
    for start, end, faces in (
        (one, other, (1 - inside,) * 2),
        (one, other, (inside, 1 - inside)),
        (other, one, (inside, 1 - inside)),
    ):
        yield _row(frame, contact.length, start, end, faces, placed)


def _side(frame: Frame, plan: Plan, layers: Sequence[Layer]) -> _Side | None:
    axes = plan.plate.frame.axes
    way = int(np.abs(axes[:2] @ frame.axes[1]).argmin())
    if abs(axes[1 - way] @ frame.axes[1]) < SQUARE:
        return None
    at = plan.plate.frame.to_local(frame.origin)
    # The side on which more of the slab lies, just by the fold.
    probes = [plan.stations.nearest(at[:2] + np.eye(2)[way] * sense * NEAR_FOLD) for sense in (1, -1)]
    held = [np.linalg.norm(plan.stations.points[probe] - at[:2]) * plan.stations.widths[way][probe] for probe in probes]
    away, normal = ((frame.axes @ vector)[::2] for vector in (axes[way] * (1 if held[0] >= held[1] else -1), axes[2]))
    origin = frame.to_local(plan.plate.point_at(at[0], at[1]))[::2]
    return _Side(plan, [layer for layer in layers if layer.way == way], origin, away, normal)


def _row(frame: Frame, width: float, start: _Side, end: _Side, faces: Sequence[int], placed: Placed) -> list[BarSet]:
    """Along one face of the first slab, and on along one face of the second."""
    strip, plate = start.plan.strip, start.plan.plate
    layer = start.layers[min(faces[0], len(start.layers) - 1)]
    diameter, spacing = _size(frame, width, start, faces[0], layer), layer.spacing
    mandrel = strip.code.anchorage.mandrel(plate.material, diameter, "bend")
    lap = round_up(strip.lap(diameter, layer.face, layer.way, spacing)) + LENGTH_STEP
    count = max(math.ceil(width / spacing), 2)
    half = min((count - 1) * spacing, width - 2 * plate.material.cover - 4 * diameter) / 2
    lanes = np.linspace(-half, half, count)
    reach = np.array([FARTHEST_CORNER + lap, width / 2 + spacing, FARTHEST_CORNER + lap])
    clearway = Clearway(placed.rods(frame, -reach, reach), -reach, reach)
    window = clearway.window(0, *np.transpose([-reach, reach]))
    concrete = start.plan.job.structure.concrete
    for sink in SINKS:
        profile = _covered_profile(frame, concrete, start, end, faces, (diameter, mandrel, lap, sink))
        if profile is None:
            return []
        outline = outline_of([(x, z) for x, z in profile], diameter / 2, bend_radius(diameter, mandrel))
        slack = spacing / 2 - diameter
        found = window.slide(
            outline, diameter / 2, lanes, np.maximum(lanes - slack, -half), np.minimum(lanes + slack, half)
        )
        found = found[~np.isnan(found)]
        if len(found) >= 0.75 * count:
            shape = shape_of(diameter, profile, mandrel)
            found = found[_has_cover(frame, concrete, shape, found, plate.material.cover)]
            bars = BarSet.repeated("", "", "diagonal", shape, frame, np.outer(found, ALONG_FOLD))
            return hosted(plate, "diagonal", shape, bars.placements, spacing)
    return []


def _size(frame: Frame, width: float, side: _Side, face: int, layer: Layer) -> float:
    plan = side.plan
    offsets = np.abs(frame.to_local(plan.plate.frame.to_world(np.insert(plan.stations.points, 2, 0.0, axis=-1))))
    near = (offsets[..., 0] < NEAR_FOLD) & (offsets[..., 1] < width / 2)
    moment = float(plan.moments().values[face, layer.way][near].max(initial=0.0))
    needed = max(MARGIN * float(plan.strip.steel(moment, plan.strip.depth)), layer.area) * layer.spacing
    return next((size for size in plan.strip.diameters if bar_area(size) >= needed - 1e-9), plan.strip.diameters[-1])


def _covered_profile(
    frame: Frame,
    concrete: Solids,
    start: _Side,
    end: _Side,
    faces: Sequence[int],
    bar: tuple[float, float, float, float],
) -> Floats | None:
    """Each leg laps with its slab's mesh beyond both the corner and the fold, as far as there is concrete."""
    diameter, mandrel, lap, sink = bar
    first, second = start.line(faces[0], diameter, sink), end.line(faces[1], diameter, sink)
    along = np.linalg.solve(np.column_stack([start.away, -end.away]), second - first)
    corner = first + start.away * along[0]
    if np.linalg.norm(corner) > FARTHEST_CORNER:
        return None
    tips = []
    for side, past in zip((start, end), along, strict=True):
        lengths = round_up(max(-past, 0.0) + lap) - np.array(SHORTENINGS)
        for length in lengths[lengths > 10 * diameter]:
            leg = bent(diameter, np.insert(np.array([corner, corner + side.away * length]), 1, 0.0, axis=1), 0.0)
            if _has_cover(frame, concrete, leg, np.zeros(1), start.plan.plate.material.cover, ends=(-1,))[0]:
                tips.append(corner + side.away * length)
                break
    if len(tips) < 2:
        return None
    profile = np.array([tips[0], corner, tips[1]])
    length = bent(diameter, np.insert(profile, 1, 0.0, axis=1), mandrel).length
    profile[0] -= start.away * (length - round_down(length))
    return profile


def _has_cover(
    frame: Frame, concrete: Solids, shape: Shape, lanes: Floats, cover: float, ends: Sequence[int] = (0, -1)
) -> Bools:
    line, reach = shape.polyline, cover + shape.diameter / 2 - 0.003
    along = unit(np.diff(line, axis=0))
    points = np.linspace(line[:-1], line[1:], PROBES)[1:]
    normals = np.cross(along, ALONG_FOLD)
    around = [math.cos(turn) * normals + math.sin(turn) * ALONG_FOLD for turn in np.arange(8) * math.pi / 4]
    probes = [(points + reach * offset).reshape(-1, 3) for offset in around]
    probes += [line[end][None] + along[end] * (cover - 0.003) * (1 if end else -1) for end in ends]
    world = frame.to_world(np.concatenate(probes) + np.outer(lanes, ALONG_FOLD)[:, None])
    return np.asarray(concrete.contains(world).all(axis=1))
