"""The line along which each member is analysed, and its stiffness there.

A beam that carries a slab lies on the slab's mid-plane, with the stiffness of the flanged section less the flanges'
own, which the slab has. Its moment is then the whole flanged beam's, with no axial couple between beam and slab.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import compress

import numpy as np
import shapely

from hormibim.analysis.profiles import Inertia, inertia_of
from hormibim.analysis.spacing import thinned
from hormibim.model.geometry import Floats, Ints
from hormibim.structure.parts import Member, Plate, Structure

# Of the span, on each side: a fifth of the 0.7·L between points of no moment.
FLANGE_SHARE = 0.14
# Supports of a beam nearer than this bound no span.
SHORTEST_SPAN = 0.6
# A slab's mid-plane may stray this far from one level of the beam, over their contact, and still lie along it.
LEVEL = 0.05

_IN_SHEAR = np.array([0, 1, 0, 0, 1])


@dataclass(frozen=True, eq=False)
class Axis:
    member: Member
    level: float | None  # the member's z of the slab that it carries; None: it lies on its centroids

    @cached_property
    def inertias(self) -> list[Inertia]:
        return [inertia_of(segment.profile) for segment in self.member.segments]

    @cached_property
    def span_ends(self) -> Floats:
        held = (joint.at for joint in self.member.joints if joint.holds)
        return np.array(thinned([0.0, self.member.length], SHORTEST_SPAN, thinned(held, SHORTEST_SPAN)))

    @cached_property
    def _ends(self) -> Floats:
        return np.array([segment.end for segment in self.member.segments[:-1]])

    @cached_property
    def _offsets(self) -> Floats:
        return np.array([[0, each.y, each.z if self.level is None else self.level] for each in self.inertias])

    @cached_property
    def _origins(self) -> Floats:
        return self.member.frame.to_world(self._offsets)

    def segments_at(self, x: Floats) -> Ints:
        return np.searchsorted(self._ends, x)

    def local(self, x: Floats, within: Floats | None = None) -> Floats:
        """Its points, (n, 3), in the member's axes; at a change of section, those of the segment at `within`."""
        points = self._offsets[self.segments_at(x if within is None else within)]
        points[:, 0] = x
        return points

    def place(self, point: Floats) -> float:
        """The x nearest a point of the world."""
        frame = self.member.frame
        return min(max(float((point - frame.origin) @ frame.axes[0]), 0.0), self.member.length)

    def world(self, x: float) -> Floats:
        return np.asarray(self._origins[self._ends.searchsorted(x)] + x * self.member.frame.axes[0])

    def rigidities(self, x: Floats) -> Floats:
        """(n, 5): EA, GJ, the EI behind My and Mz, and G times the shear area."""
        sections = np.array([[e.area, e.torsion, e.about_y, e.about_z, e.area / 1.2] for e in self.inertias])
        materials = [segment.material for segment in self.member.segments]
        moduli = np.array([each.modulus / (1 + (1 + 2 * each.poisson) * _IN_SHEAR) for each in materials])
        segments = self.segments_at(x)
        values = sections[segments]
        if self.member.flanges:
            values[:, 2] = self._flanged(x, segments)
        return np.asarray(values * moduli[segments])

    def _flanged(self, x: Floats, segments: Ints) -> Floats:
        flanges = self.member.flanges
        lengths = np.diff([0.0, *self.span_ends, self.member.length])
        spans = lengths[np.searchsorted(self.span_ends, x)].clip(min=SHORTEST_SPAN)
        present = np.array([(flange.start <= x) & (x <= flange.end) for flange in flanges]).T

        def inertia(segment: int, span: float, here: tuple[bool, ...]) -> float:
            wings = tuple(
                (flange.side, flange.bottom, flange.top, round(min(flange.reach, FLANGE_SHARE * span), 3))
                for flange in compress(flanges, here)
            )
            return _with_wings(self.member.segments[segment].profile, self.member.segments[segment].web, wings)

        stretches = list(zip(segments.tolist(), spans.tolist(), map(tuple, present.tolist()), strict=True))
        known = {stretch: inertia(*stretch) for stretch in set(stretches)}
        return np.array([known[stretch] for stretch in stretches])


@lru_cache(maxsize=4096)
def _with_wings(
    profile: shapely.Polygon, web: tuple[float, ...], wings: tuple[tuple[int, float, float, float], ...]
) -> float:
    """The second moment of a section with its flanges, less what they have about their own middles."""
    whole: shapely.Polygon | shapely.MultiPolygon = profile
    own = 0.0
    for side, bottom, top, width in wings:
        face = web[2] if side > 0 else web[0]
        wing = shapely.box(face, bottom, face + side * width, top)
        joined = whole.union(wing) if wing.area > 0 else whole
        if isinstance(joined, shapely.Polygon | shapely.MultiPolygon):
            own += (joined.area - whole.area) * (top - bottom) ** 2 / 12
            whole = joined
    return max(inertia_of(whole).about_y - own, inertia_of(profile).about_y)


def axes_of(structure: Structure) -> dict[str, Axis]:
    return {member.name: Axis(member, _slab_level(member, structure)) for member in structure.members}


def _slab_level(member: Member, structure: Structure) -> float | None:
    """The level of the slab that lies along most of a beam."""
    if member.kind in ("column", "pile"):
        return None
    lengths: defaultdict[float, float] = defaultdict(float)
    for index in structure.contacts_of[member.name]:
        contact = structure.contacts[index]
        plate = structure.bodies[contact.first if contact.second == member.name else contact.second]
        if isinstance(plate, Plate) and plate.kind != "footing" and contact.length > 0:
            slope = float(plate.frame.axes[2] @ member.frame.axes[2])
            if abs(slope) > 0.9:
                ends = np.array([contact.start, contact.end])
                levels = member.frame.to_local(ends)[:, 2] - plate.frame.to_local(ends)[:, 2] / slope
                if np.ptp(levels) < LEVEL:
                    lengths[round(float(levels.mean()), 9)] += contact.length
    if sum(lengths.values()) < member.length / 4:
        return None
    return max(lengths, key=lambda level: (round(lengths[level], 2), level))
