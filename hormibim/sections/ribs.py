"""Rectangles and tees at failure in plain bending, with or without axial force: the quick path."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hormibim.model.geometry import Bools, Floats, Ints
from hormibim.sections.laws import Laws, ParabolaRectangle, Safety, Values
from hormibim.sections.planes import GAUSS, SQUASHED, failure_plane, first_stage
from hormibim.sections.roots import find_roots
from hormibim.sections.shapes import Rib

# Of the concrete's whole strength: a millionth of the lightest reinforcement's.
BALANCE = 1e-9
# Stands for no distance between the two layers, as in a central mesh.
SHORTEST_ARM = 1e-9

_POINTS, _WEIGHTS = np.array(GAUSS)[:, :1], np.array(GAUSS)[:, 1]


@dataclass(frozen=True, eq=False)
class RibState:
    """A rib at failure. Forces and moments have the code's safety in them; stresses are the laws' own."""

    tension: Floats  # areas of steel; inf where none would do
    compression: Floats
    moment: Floats
    neutral_axis: Floats  # depth
    lever_arm: Floats  # from the tension steel to the concrete's resultant
    stretch: Floats  # of the tension steel
    concrete_force: Floats  # before the safety factor
    tension_stress: Floats
    compression_stress: Floats


class _Ribs(NamedTuple):
    """A Rib's fields as flat arrays of one length."""

    width: Floats
    height: Floats
    depth: Floats
    top_depth: Floats
    overhangs: Floats
    flange_depth: Floats
    centroid: Floats

    def pick(self, which: Ints) -> _Ribs:
        return self if len(which) == len(self.width) else _Ribs(*(field[which] for field in self))


class _Plane(NamedTuple):
    x: Floats
    stretch: Floats
    force: Floats  # of the concrete
    moment: Floats  # of the concrete, about the tension steel
    tension_stress: Floats
    compression_stress: Floats
    safety: Floats

    def put(self, which: Ints, others: _Plane) -> None:
        for whole, part in zip(self, others, strict=True):
            whole[which] = part


def bending_capacity(rib: Rib, laws: Laws, n: Values = 0.0) -> RibState:
    """The moment resisted about the gross centroid; 0 where the axial force alone is too much."""
    shape, ribs, (tension, compression, n) = _flatten(rib, rib.tension, rib.compression, n)
    scale = laws.concrete.strength * ribs.width * ribs.height

    def excess(stage: Floats, which: Ints) -> Floats:
        plane = _plane(ribs.pick(which), laws, stage)
        force = plane.force + compression[which] * plane.compression_stress - tension[which] * plane.tension_stress
        return np.asarray((plane.safety * force - n[which]) / scale[which])

    every = np.arange(n.size)
    low, high = np.full(n.size, first_stage(laws)), np.full(n.size, SQUASHED)
    at_low, at_high = excess(low, every), excess(high, every)
    carried = (at_low <= BALANCE) & (laws.axial_share * (at_high * scale + n) >= n * (1 - BALANCE))
    # Beams and slabs fail near the stage at which a full block balances their steel: start the bracket there.
    guess = np.clip(1.5 * (tension * laws.steel_strength + n) / scale, 0.05, 1.0)
    at_guess = excess(guess, every)
    below = at_guess > 0
    low, at_low = np.where(below, low, guess), np.where(below, at_low, at_guess)
    high, at_high = np.where(below, guess, high), np.where(below, at_guess, at_high)
    plane = _plane(ribs, laws, find_roots(excess, low, high, at_low, at_high, BALANCE))
    about_steel = plane.moment + compression * plane.compression_stress * (ribs.depth - ribs.top_depth)
    moment = plane.safety * about_steel - n * (ribs.depth - ribs.centroid)
    resists = carried & (moment > 10 * BALANCE * scale * ribs.height)
    return _state(shape, ribs, plane, tension, compression, np.where(resists, moment, 0.0))


def bending_steel(rib: Rib, laws: Laws, m: Values, n: Values = 0.0) -> RibState:
    """The steel for a moment `m` ≥ 0 about the gross centroid, by moments about the tension steel (Ehlers).

    Compression steel comes in where the tension steel would stretch less than the laws call ductile. Under a tension
    that acts between the two layers, `compression` is the steel of the less stretched face.
    """
    shape, ribs, (m, n) = _flatten(rib, m, n)
    plane, tension, compression = _steel(ribs, laws, m, n)
    folded = np.flatnonzero(_folds(ribs, laws, n))
    if folded.size:
        harshest = float(laws.safety.multiplier(-laws.crushing_strain))
        brittle = replace(laws, safety=Safety(factors=(harshest, harshest)), ductile_stretch=None)
        part, tension[folded], compression[folded] = _steel(ribs.pick(folded), brittle, m[folded], n[folded])
        plane.put(folded, part)
    return _state(shape, ribs, plane, tension, compression, m)


def _folds(ribs: _Ribs, laws: Laws, n: Floats) -> Bools:
    """Where n is so great that past the ductile plane the safety factor takes more than the concrete adds.

    The interaction diagram folds back there, and a little more tension steel would make a ductile design fail.
    """
    folds = np.zeros(n.size, dtype=bool)
    if laws.safety.factors[0] == laws.safety.factors[1] or not np.any(n > 0):
        return folds
    ductile = _plane(ribs, laws, _stage_at(ribs, laws, laws.least_stretch))
    for share in (0.01, 0.3, 0.6, 1.0):
        stretch = laws.least_stretch + share * (laws.safety.stretches[0] - laws.least_stretch)
        later = _plane(ribs, laws, _stage_at(ribs, laws, stretch))
        folds |= later.safety * (n / ductile.safety + later.force - ductile.force) < n * (1 - BALANCE)
    return folds & (n > 0)


def _stage_at(ribs: _Ribs, laws: Laws, stretch: float) -> Floats:
    """Where the concrete crushes with the steel at this stretch."""
    return laws.crushing_strain / (laws.crushing_strain + stretch) * ribs.depth / ribs.height


def _steel(ribs: _Ribs, laws: Laws, m: Floats, n: Floats) -> tuple[_Plane, Floats, Floats]:
    about_steel = m + n * (ribs.depth - ribs.centroid)
    scale = laws.concrete.strength * ribs.width * ribs.depth**2

    def excess(stage: Floats, which: Ints) -> Floats:
        plane = _plane(ribs.pick(which), laws, stage)
        return np.asarray((plane.safety * plane.moment - about_steel[which]) / scale[which])

    limit = _stage_at(ribs, laws, laws.least_stretch)
    at_limit = excess(limit, np.arange(n.size))
    plane = _plane(ribs, laws, find_roots(excess, np.zeros(n.size), limit, -about_steel / scale, at_limit, BALANCE))
    arm = np.maximum(ribs.depth - ribs.top_depth, SHORTEST_ARM)
    pulled = about_steel < 0
    top_force = np.where(pulled | (at_limit < 0), (about_steel / plane.safety - plane.moment) / arm, 0.0)
    top_stress = np.where(pulled, -laws.steel_strength, plane.compression_stress)
    compression = np.where(top_force * top_stress > 0, top_force / np.where(top_stress, top_stress, 1.0), 0.0)
    compression[(top_force > 0) & (top_stress <= 0)] = np.inf
    tension = (plane.force + top_force - n / plane.safety) / plane.tension_stress

    pressed = np.flatnonzero((tension < 0) & (at_limit < 0))
    if pressed.size:
        pressed_plane, tension[pressed], compression[pressed] = _steel_under_compression(
            ribs.pick(pressed), laws, m[pressed], n[pressed], limit[pressed]
        )
        plane.put(pressed, pressed_plane)
    tension = np.maximum(tension, 0.0)
    lacking = np.maximum(_steel_for_axial_cap(ribs, laws, n) - tension - compression, 0.0)
    return plane, tension + lacking / 2, compression + lacking / 2


def _steel_under_compression(
    ribs: _Ribs, laws: Laws, m: Floats, n: Floats, limit: Floats
) -> tuple[_Plane, Floats, Floats]:
    """Where no tension steel is needed: by moments about the top steel, with bottom steel only if all is squashed."""
    about_top = n * (ribs.centroid - ribs.top_depth) - m
    arm = np.maximum(ribs.depth - ribs.top_depth, SHORTEST_ARM)
    scale = laws.concrete.strength * ribs.width * ribs.depth**2

    def excess(stage: Floats, which: Ints) -> Floats:
        plane = _plane(ribs.pick(which), laws, stage)
        return np.asarray((plane.safety * (plane.force * arm[which] - plane.moment) - about_top[which]) / scale[which])

    every, squashed = np.arange(n.size), np.full(n.size, SQUASHED)
    at_squashed = excess(squashed, every)
    stage = find_roots(excess, limit, squashed, excess(limit, every), at_squashed, BALANCE)
    plane = _plane(ribs, laws, np.where(at_squashed < 0, SQUASHED, stage))
    bottom_force = np.maximum(-at_squashed, 0.0) * scale / plane.safety / arm
    top_force = np.maximum(n / plane.safety - plane.force - bottom_force, 0.0)
    squash_stress = laws.steel_stress(np.array(laws.squash_strain))
    return plane, bottom_force / squash_stress, top_force / plane.compression_stress


def _steel_for_axial_cap(ribs: _Ribs, laws: Laws, n: Floats) -> Floats:
    strain = np.array(laws.squash_strain)
    concrete = laws.concrete.stress(strain) * (ribs.width * ribs.height + ribs.overhangs * ribs.flange_depth)
    return np.asarray((n / laws.axial_share / laws.safety.multiplier(-strain) - concrete) / laws.steel_stress(strain))


def _plane(ribs: _Ribs, laws: Laws, stage: Floats) -> _Plane:
    x, curvature = failure_plane(laws, stage, ribs.height, ribs.depth)
    force, about_top = _block(laws, x, curvature, ribs.width, ribs.height)
    if ribs.overhangs.any():
        flange_force, flange_about_top = _block(laws, x, curvature, ribs.overhangs, ribs.flange_depth)
        force, about_top = force + flange_force, about_top + flange_about_top
    stretch = curvature * (ribs.depth - x)
    stresses = -laws.steel_stress(-stretch), laws.steel_stress(curvature * (x - ribs.top_depth))
    return _Plane(x, stretch, force, force * ribs.depth - about_top, *stresses, laws.safety.multiplier(stretch))


def _block(laws: Laws, x: Floats, curvature: Floats, width: Floats, height: Floats) -> tuple[Floats, Floats]:
    """The force on a rectangle of concrete that starts at the top, and its moment about the top."""
    concrete = laws.concrete
    plateau = np.minimum(np.maximum(x - concrete.plateau_strain / curvature, 0.0), height)
    force = concrete.strength * plateau
    moment = force * plateau / 2
    if isinstance(concrete, ParabolaRectangle):
        length = np.minimum(np.maximum(x, 0.0), height) - plateau
        depths = plateau + _POINTS * length
        parts = length * concrete.stress(curvature * (x - depths))
        force, moment = force + _WEIGHTS @ parts, moment + _WEIGHTS @ (parts * depths)
    return force * width, moment * width


def _flatten(rib: Rib, *more: Values) -> tuple[tuple[int, ...], _Ribs, list[Floats]]:
    fields = (rib.width, rib.height, rib.depth, rib.top_depth, rib.overhangs, rib.flange_depth, rib.centroid, *more)
    shape = np.broadcast(*fields).shape
    flat = [np.full(shape, field, dtype=float).ravel() for field in fields]
    count = len(_Ribs._fields)
    return shape, _Ribs(*flat[:count]), flat[count:]


def _state(
    shape: tuple[int, ...], ribs: _Ribs, plane: _Plane, tension: Floats, compression: Floats, moment: Floats
) -> RibState:
    lever_arm = np.divide(plane.moment, plane.force, out=ribs.depth.copy(), where=plane.force > 0)
    stresses = plane.tension_stress, plane.compression_stress
    fields = tension, compression, moment, plane.x, lever_arm, plane.stretch, plane.force, *stresses
    return RibState(*(field.reshape(shape) for field in fields))
