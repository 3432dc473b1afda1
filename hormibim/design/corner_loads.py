"""The moments that close and open a frame corner, and the steel that they ask for."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from hormibim.analysis.forces import MY, MZ, N
from hormibim.codes.protocol.columns import Buckling
from hormibim.codes.protocol.special import Elbow
from hormibim.design.columns.bracing import Bracing
from hormibim.design.columns.stack import read_stack
from hormibim.design.corners import Arm, Corner
from hormibim.design.job import Job
from hormibim.design.shop import Shop, shop_for
from hormibim.model.geometry import Floats
from hormibim.sections import Axis, Rib, Section, Values

OFF_FACE = 1e-3  # m; keeps a section on its arm's side of a jump in the forces
SLIGHT = 0.02  # of the cracking moment: less bends nothing
TRIED_RATIOS = (0.01, 0.02, 0.04)  # of a column's steel: the first with which it stands gives its sway moment
DEEP_BARS = 0.13  # m inside the cover
USUAL_INSET = 0.05  # m from a face to the centre of its bars


@dataclass(frozen=True, eq=False)
class Bending:
    """The loads that stretch one side of a corner: (arms, loads), at the arms' faces."""

    corner: Corner
    shop: Shop
    side: int
    moments: Floats  # the plane's own, with the sway's and the share of the moment across it
    axial: Floats
    labels: tuple[str, ...]

    def acts(self) -> bool:
        arm, material = self.corner.arms[0], self.corner.material
        cracking = self.shop.code.materials.tensile_strength(material.fck) * arm.width * arm.height**2 / 6
        return bool(self.moments.max() > SLIGHT * cracking or self.axial.min() < -SLIGHT * cracking / arm.height)

    def rib(self, arm: Arm, depth: Values, steel: Values = 0.0) -> Rib:
        return Rib(arm.width, arm.height, depth, steel)

    def loads(self, arm: Arm) -> tuple[Floats, Floats]:
        index = self.corner.arms.index(arm)
        return self.moments[index], self.axial[index]

    def required(self, arm: Arm, depths: Floats) -> Floats:
        """At each depth, for strength alone."""
        rib = self.rib(arm, depths[:, None])
        tension, _ = self.shop.code.bending.required(self.corner.material, rib, *self.loads(arm))
        return np.asarray(tension.value.max(axis=1))

    def least(self, arm: Arm, required: Floats) -> Floats:
        rib = self.rib(arm, arm.height - USUAL_INSET)
        return self.shop.code.limits.least_tension(self.corner.material, rib, "beam", required).value

    def deep_elbow(self) -> Elbow:
        """For bars a little deeper than they are likely to come, so that what is sized before them is enough."""
        first, second = (
            arm.height - self.corner.material.cover - min(DEEP_BARS, arm.height / 5) for arm in self.corner.arms
        )
        elbow = self.elbow((first, second))
        return replace(elbow, steel=1.08 * elbow.steel)

    def elbow(self, depths: tuple[float, float] | None = None) -> Elbow:
        """Of the arm that needs more steel."""
        arms, (low, high) = self.corner.arms, self.corner.sides
        depths = depths or (arms[0].height - USUAL_INSET, arms[1].height - USUAL_INSET)
        steel = [float(self.required(arm, np.array([depth]))[0]) for arm, depth in zip(arms, depths, strict=True)]
        worst = int(np.argmax(steel))
        return Elbow(self.corner.angle, high - low, min(arm.height for arm in arms), depths[worst], steel[worst])


def bending_of(job: Job, corner: Corner, side: int) -> Bending:
    """A knee is designed at its faces, and a ridge at the worse of its faces and its apex."""
    envelope = job.forces.envelopes["ultimate"]
    places = [[arm.face + OFF_FACE for arm in corner.arms], *([] if corner.is_knee else [[OFF_FACE] * 2])]
    effects = np.array([[_forces(job, arm, t) for arm, t in zip(corner.arms, ts, strict=True)] for ts in places])
    at_node = np.broadcast_to(_forces(job, corner.arms[0], OFF_FACE), (len(places), 1, *effects.shape[2:]))
    by_part = np.concatenate([effects, at_node], axis=1).transpose(2, 0, 1, 3).reshape(effects.shape[2], len(places), 9)
    lever = 0.4 * corner.arms[0].height
    harm = np.array([[side, -weight, 0, side, -weight, 0, 0, 0, 0] for weight in (0.0, lever)])
    together = envelope.concurrent(by_part, harm)
    loads = together.reshape(-1, 3, 3).transpose(2, 1, 0)
    (moment, axial, across), slender = loads[:, :2], np.array([[arm.height / arm.width] for arm in corner.arms])
    sway = _sway_moment(job, corner, loads[0, 2], loads[1, 2])
    total = np.maximum(side * moment + sway, 0.0) + np.abs(across) * slender * (side * moment + sway > 0)
    factor = job.code.special.corner_factor(corner.material, corner.angle)
    labels = tuple(np.repeat(envelope.labels, len(harm) * len(places)).tolist())
    return Bending(corner, shop_for(job, corner.material), side, factor * total, factor * axial, labels)


def forces_at(job: Job, name: str, x: float) -> Floats:
    """(parts, 6), between a member's stations."""
    forces = job.forces.members[name]
    count = len(forces.stations)
    index = float(np.interp(x, forces.stations + np.arange(count) * 1e-9, np.arange(count)))
    low = min(int(index), count - 2)
    return np.asarray(forces.values[:, low] * (low + 1 - index) + forces.values[:, low + 1] * (index - low))


def _forces(job: Job, arm: Arm, t: float) -> Floats:
    """(parts, 3): the moment that stretches the outside, the axial force, and the moment across the plane."""
    values, (y, z) = forces_at(job, arm.member.name, arm.station(t)), arm.outside
    closing, across = -(values[:, MY] * z + values[:, MZ] * y), values[:, MY] * y - values[:, MZ] * z
    return np.column_stack([closing, values[:, N], across])


def _sway_moment(job: Job, corner: Corner, moment: Floats, axial: Floats) -> Floats:
    """What a swaying column adds at its head, where the analysis has left that to the column's design."""
    arm = corner.arms[0]
    if not corner.is_knee:
        return np.zeros(len(moment))
    stack = read_stack(job, arm.member)
    axis: Axis = "y" if abs(arm.outside[1]) > abs(arm.outside[0]) else "z"
    bay = Bracing(job, stack, axis).bay(stack.storeys[-1 if arm.end == "end" else 0])
    if not bay.sway:
        return np.zeros(len(moment))
    y, z = (side / 2 - USUAL_INSET for side in (arm.width, arm.height))
    section = Section.rectangle(arm.width, arm.height, np.array([[-y, -z], [y, -z], [y, z], [-y, z]]), 1.0)
    column = Buckling("y", bay.length, axial, moment, moment, True, creep=job.settings.detailing.creep)
    for ratio in TRIED_RATIOS:
        total = job.code.columns.design_moment(corner.material, section.with_steel(ratio * section.area), column).value
        if math.isfinite(total.max()):
            break
    return np.where(np.isfinite(total), np.maximum(total - np.abs(moment), 0.0), 0.0)
