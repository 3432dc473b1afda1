"""A member as a chain of cubic beam elements, and its forces by statics."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array

from hormibim.analysis.axes import Axis
from hormibim.analysis.bodies import Motion, Spots, along_line
from hormibim.analysis.forces import MemberForces
from hormibim.analysis.rigid import about_root, carry, turn, without_noise
from hormibim.analysis.spacing import filled, thinned
from hormibim.model.geometry import Floats, Ints
from hormibim.model.loads import LineLoad, Load, PointLoad

# Shorter elements would be stiff enough to spoil the arithmetic; a rigid arm bridges the difference.
SHORTEST_ELEMENT = 0.03
# A hinge is an element this long, with this share of its bending stiffness.
HINGE_LENGTH = 0.031
HINGE = 1e-6
# Forces are exact however long the elements are; this many to a span give its deflected shape.
ELEMENTS_A_SPAN = 6
ELEMENT_LENGTH = 1.5
# Stations are this far apart at most, and a span has no fewer than twenty.
STATION_STEP = 0.25
STATIONS_A_SPAN = 20
# Places nearer than this are one station.
SAME_STATION = 1e-3

_CURVATURE = np.outer([0, 1, 0, -1], [0, 1, 0, -1])
# Each plane of bending: its freedoms in an element, the sign of slope to rotation, and its column of rigidities.
_PLANES = ((np.array([2, 4, 8, 10]), -1.0, 2), (np.array([1, 5, 7, 11]), 1.0, 3))


def nodes_along(axis: Axis, joints: Sequence[float], ties: Sequence[float]) -> Floats:
    """A node at each end, joint, change of section and tie to a plate, as far as they keep apart."""
    changes = [segment.end for segment in axis.member.segments[:-1]]
    places = thinned([*joints, *ties, *changes], SHORTEST_ELEMENT, [0.0, axis.member.length])
    return filled(places, ELEMENT_LENGTH, ELEMENTS_A_SPAN)


@dataclass(frozen=True, eq=False)
class Rod:
    axis: Axis
    x: Floats  # of its nodes
    jumps: Floats  # the x at which a force is concentrated
    axial_factor: float = 1.0
    torsion_factor: float = 1.0
    shears: bool = False  # it deforms in shear too, on five sixths of its area
    hinges: tuple[float, ...] = ()  # an x within each short element that turns freely about y

    @property
    def node_count(self) -> int:
        return len(self.x)

    @property
    def likeness(self) -> Hashable:
        """Equal for rods whose stiffness, in their own axes, is."""
        return self._matrices.tobytes()

    @cached_property
    def points(self) -> Floats:
        return self.axis.local(self.x)

    @cached_property
    def middles(self) -> Floats:
        return (self.x[:-1] + self.x[1:]) / 2

    @cached_property
    def rigidities(self) -> Floats:
        return np.asarray(self.axis.rigidities(self.middles) * [self.axial_factor, self.torsion_factor, 1, 1, 1])

    @cached_property
    def _arms(self) -> Floats:
        """(elements, 12, 12): from the nodes to the element's ends, which lie on its own section's centroid."""
        arms = np.zeros((len(self.middles), 12, 12))
        arms[:, :6, :6] = carry(without_noise(self.axis.local(self.x[:-1], self.middles) - self.points[:-1]))
        arms[:, 6:, 6:] = carry(without_noise(self.axis.local(self.x[1:], self.middles) - self.points[1:]))
        return arms

    @cached_property
    def _matrices(self) -> Floats:
        lengths = np.diff(self.x)
        matrices = np.zeros((len(lengths), 12, 12))
        for freedom, column in ((0, 0), (3, 1)):
            spring = self.rigidities[:, column] / lengths
            matrices[:, freedom::6, freedom::6] = spring[:, None, None] * np.array([[1, -1], [-1, 1]])
        for freedoms, sign, column in _PLANES:
            # A cubic element resists two things: an even curvature, and the shear that its end moments give.
            flexural = self.rigidities[:, column]
            turning = flexural / lengths
            if column == 2:
                turning[np.searchsorted(self.x[1:-1], self.hinges)] *= HINGE
            shearing = 1 / (lengths**3 / (12 * flexural) + self.shears * lengths / self.rigidities[:, 4])
            slip = np.stack([np.ones_like(lengths), sign * lengths / 2] * 2, axis=1) * [1, 1, -1, 1]
            plane = shearing[:, None, None] * slip[:, :, None] * slip[:, None] + turning[:, None, None] * _CURVATURE
            matrices[:, freedoms[:, None], freedoms] = plane
        return np.asarray(self._arms.transpose(0, 2, 1) @ matrices @ self._arms)

    def stiffness(self) -> coo_array:
        elements, rows, columns = np.nonzero(self._matrices)
        places = (6 * elements + rows, 6 * elements + columns)
        return coo_array((self._matrices[elements, rows, columns], places), shape=(6 * len(self.x),) * 2)

    def nearest(self, x: Floats) -> Ints:
        return np.searchsorted(self.middles, x)

    def motion(self, anchors: Floats, points: Floats) -> Motion:
        frame = self.axis.member.frame
        nodes = self.nearest(frame.to_local(anchors)[:, 0])
        blocks = turn(frame.axes).T @ carry(frame.to_local(points) - self.points[nodes])
        return Motion(nodes[:, None], blocks[:, None])

    @cached_property
    def _places(self) -> Floats:
        """The stations, each once."""
        member = self.axis.member
        marks = [x for joint in member.joints for x in (joint.start, joint.at, joint.end) if 0 < x < member.length]
        marks += [segment.end for segment in member.segments]
        places = thinned([*self.jumps.tolist(), *marks], SAME_STATION, [0.0, member.length])
        ends = np.array(thinned(self.jumps.tolist(), SHORTEST_ELEMENT, [0.0, member.length]))
        step = float(np.clip(np.diff(ends).max() / STATIONS_A_SPAN, STATION_STEP / 2, STATION_STEP))
        wanted = [*((ends[:-1] + ends[1:]) / 2).tolist(), *filled(ends, step).tolist()]
        return np.array(thinned(wanted, step / 4, places))

    def spots(self, loads: Sequence[Load]) -> Spots:
        frame = self.axis.member.frame
        stops = np.union1d(self.x, self._places)
        every = []
        for index, load in enumerate(loads):
            if isinstance(load, PointLoad):
                point = frame.to_local(load.at)[None]
                on_axis = self.axis.local(point[:, 0].clip(0, self.x[-1]))
                wrench = turn(frame.axes) @ np.concatenate([load.force, load.moment])
                every.append(Spots.of(index, on_axis, about_root(wrench[None], point - on_axis)))
            elif isinstance(load, LineLoad):
                start, end = frame.to_local([load.start, load.end])[:, 0]
                inner = (stops - start) / (end - start) if abs(end - start) > SAME_STATION else stops[:0]
                shares, forces = along_line(load, np.array([0, *np.sort(inner[(inner > 0) & (inner < 1)]), 1]))
                points = self.axis.local((start + shares * (end - start)).clip(0, self.x[-1]))
                every.append(Spots.of(index, points, forces @ frame.axes.T))
            else:
                every.append(Spots.of(index, self.axis.local(self.x[-1:] / 2), frame.axes @ load.total))
        return Spots.joined(every)

    def nodal(self, spots: Spots) -> Motion:
        return self._interpolation(spots.points)

    def _interpolation(self, points: Floats) -> Motion:
        """At points of its axis."""
        x = points[:, 0]
        elements = np.searchsorted(self.x[1:-1], x)
        length = np.diff(self.x)[elements]
        s = (x - self.x[elements]) / length
        cubic = np.array(
            [1 - 3 * s**2 + 2 * s**3, length * s * (1 - s) ** 2, s**2 * (3 - 2 * s), length * s**2 * (s - 1)]
        )
        slope = np.array([6 * s * (s - 1) / length, (1 - s) * (1 - 3 * s), 6 * s * (1 - s) / length, s * (3 * s - 2)])
        shapes = np.zeros((len(x), 6, 12))
        shapes[:, 0, 0] = shapes[:, 3, 3] = 1 - s
        shapes[:, 0, 6] = shapes[:, 3, 9] = s
        for freedoms, sign, _ in _PLANES:
            signs = np.array([1, sign, 1, sign])
            shapes[:, freedoms[0], freedoms] = cubic.T * signs
            shapes[:, freedoms[1], freedoms] = slope.T * signs * sign
        if np.ptp(self.points[:, 1:], axis=0).any():
            shapes = carry(points - self.axis.local(x, self.middles[elements])) @ shapes @ self._arms[elements]
        return Motion(elements[:, None] + np.arange(2), shapes.reshape(-1, 6, 2, 6).transpose(0, 2, 1, 3))

    def forces(self, moved: Floats, loaded: Floats, carried: Floats, spots: Spots, parts: Ints) -> MemberForces:
        """From its nodes' motions, their share of its loads, and what plates put on them: all (nodes, 6, parts)."""
        stations, sides = self._stations()
        ends = self._matrices @ np.concatenate([moved[:-1], moved[1:]], axis=1)
        held = -loaded
        held[:-1] += ends[:, :6]
        held[1:] += ends[:, 6:]

        # Everything that acts before a station, summed about the member's origin.
        before = np.zeros((len(stations) + 1, moved.shape[2], 6))
        np.add.at(before, np.searchsorted(sides, self.x), about_root(held.transpose(0, 2, 1), self.points[:, None]))
        np.add.at(before, (np.searchsorted(sides, spots.points[:, 0]), parts), about_root(spots.wrenches, spots.points))
        points = self.axis.local(stations, sides)
        values = about_root(np.cumsum(before[:-1], axis=0), -points[:, None]) * np.array([1, 1, 1, -1, 1, -1])
        if carried.any():
            spread = self._on_spans(carried[:, :3])
            values[..., :3] += np.tensordot(self._smoothing(stations, sides), spread, 1).transpose(0, 2, 1)

        motion = self._interpolation(points)
        displacements = (motion.blocks[:, :, :3] @ moved[motion.nodes]).sum(axis=1).transpose(2, 0, 1)
        rigidities = self.rigidities[np.searchsorted(self.x[1:-1], sides), 2:4]
        return MemberForces(stations, np.ascontiguousarray(values.transpose(1, 0, 2)), displacements, rigidities)

    def _stations(self) -> tuple[Floats, Floats]:
        """The stations, and the same nudged to the side of a jump that each stands for."""
        places = self._places
        changes = [segment.end for segment in self.axis.member.segments[:-1]]
        doubled = np.zeros(len(places), bool)
        doubled[np.searchsorted((places[:-1] + places[1:]) / 2, [*self.jumps, *changes])] = True
        doubled[[0, -1]] = False
        index = np.repeat(np.arange(len(places)), 1 + doubled)
        after = np.append(True, index[1:] == index[:-1])
        nudge = np.where(after, 1.0, -1.0) * SAME_STATION * (doubled[index] | (index == 0) | (index == index[-1]))
        # Only concentrated forces may fall between a station and its nudged place, so it is as short as they allow.
        off = np.abs(self.jumps[:, None] - places).min(axis=1).max(initial=0) / SAME_STATION
        return places[index], np.maximum.accumulate(places[index] + nudge * (off + 1e-6))

    def _on_spans(self, carried: Floats) -> Floats:
        """At a joint a plate may pass a great force straight to the support. Only as much as beside it is a load."""
        tied, at_joint = carried.any(axis=(1, 2)), np.zeros(len(self.x), bool)
        at_joint[self.nearest(self.jumps)] = True
        free, spread = np.flatnonzero(tied & ~at_joint), carried.copy()
        for node in np.flatnonzero(tied & at_joint) if len(free) else ():
            after = int(np.searchsorted(free, node))
            spread[node] = carried[free[max(after - 1, 0) : after + 1]].sum(axis=0) / 2
        return spread

    def _smoothing(self, stations: Floats, sides: Floats) -> Floats:
        """(stations, nodes): turns the steps of shear that a plate's ties give into the slope of the load they mean."""
        bounds = np.concatenate([self.x[:1], self.middles, self.x[-1:]])
        spread = np.clip((stations[:, None] - bounds[:-1]) / np.diff(bounds), 0, 1)
        return np.asarray(spread - (sides[:, None] >= self.x))
