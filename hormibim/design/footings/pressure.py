"""The loads that act together on a rigid footing, and how the soil or the piles answer them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from hormibim.analysis.forces import Forces
from hormibim.design.footings.footing import DOWN, PUSH_X, PUSH_Y, TIP_X, TIP_Y, Bearer, Footing
from hormibim.model.geometry import Bools, Floats, Ints
from hormibim.model.loads import LimitState

FARTHEST = 0.94  # of the way to the edge; a resultant beyond it overturns, and is drawn back to keep figures finite
MOST_FRICTION = 0.7  # tan 35°
NEWTON_STEPS = 25
SAME_LOAD = 10.0  # N and N·m within which two patterns of live load are one

# Live load is patterned for the worst of these mixes of force and moments, each scaled by the kern.
_MIXES = np.array([[1, 0, 0], [-1, 0, 0], *([n, x, y] for n in (1, -1 / 3) for x in (1, -1) for y in (1, -1))])


@dataclass(frozen=True, eq=False)
class Bearing:
    """A footing under every combination and pattern of one limit state. The first axis of its arrays is the state."""

    footing: Footing
    labels: tuple[str, ...]
    loads: Floats  # (states, loads, 5)
    weights: Floats  # its own, factored
    seismic: Bools
    subgrade: float

    @cached_property
    def resultant(self) -> Floats:
        """(states, 3): the downward force and its two moments about the centroid."""
        total = _about_centroid(self.footing, self.loads)
        total[:, 0] += self.weights
        if self.footing.tied:
            # What the base cannot hold by friction goes on through the ties, and so does not tip it.
            push = self.loads[..., [PUSH_X, PUSH_Y]].sum(axis=1)
            held = MOST_FRICTION * np.maximum(total[:, :1], 0) / np.maximum(np.linalg.norm(push, axis=1)[:, None], 1)
            total[:, 1:] -= push * np.maximum(1 - held, 0) * self.footing.plate.thickness / 2
        return total

    @cached_property
    def edges(self) -> tuple[Floats, Floats]:
        """The outward normals of the edges about which it could tip, and their distances from the centroid."""
        hull = self.footing.hull
        sides = np.roll(hull, -1, axis=0) - hull
        normals = sides[:, ::-1] * [1, -1] / np.linalg.norm(sides, axis=1, keepdims=True)
        return normals, (normals * hull).sum(axis=1)

    @cached_property
    def tipping(self) -> Floats:
        """How far the resultant has gone towards an edge: 1 at the edge."""
        normals, distances = self.edges
        force, moment = self.resultant[:, 0], (self.resultant[:, 1:] @ normals.T / distances).max(axis=1)
        return np.asarray(np.where(force > 0, moment / np.maximum(force, SAME_LOAD), np.inf))

    @cached_property
    def held(self) -> Floats:
        """The resultant, drawn back where the soil cannot answer it."""
        scale = FARTHEST / np.maximum(self.tipping, FARTHEST)
        return np.column_stack([np.maximum(self.resultant[:, 0], SAME_LOAD), self.resultant[:, 1:] * scale[:, None]])

    @cached_property
    def planes(self) -> Floats:
        """(states, 3): the pressure is this plane's height, where that is positive. Soil takes no tension."""
        cells = self.footing.cells
        products = (cells.basis[:, :, None] * cells.basis[:, None]).reshape(-1, 9) * cells.areas[:, None]
        whole = products.sum(axis=0).reshape(3, 3)
        planes = np.linalg.solve(whole, self.held.T).T
        rows = np.flatnonzero((planes[:, :1] + planes[:, 1:] @ self.footing.hull.T).min(axis=1) < 0)
        for _ in range(NEWTON_STEPS):
            if not len(rows):
                break
            stiffness = ((planes[rows] @ cells.basis.T > 0) @ products).reshape(-1, 3, 3) + 1e-9 * whole
            better = np.linalg.solve(stiffness, self.held[rows, :, None])[..., 0]
            moved = np.abs(better - planes[rows]).max(axis=1) > 1e-3 * np.abs(better).max(axis=1)
            planes[rows] = better
            rows = rows[moved]
        return planes

    @cached_property
    def own_pressure(self) -> Floats:
        """(states, 1): under its own weight."""
        return np.asarray(self.weights[:, None] / self.footing.cells.areas.sum())

    @cached_property
    def net(self) -> Floats:
        """(states, cells): what bends it. Negative where it hangs."""
        return np.asarray(np.maximum(self.planes @ self.footing.cells.basis.T, 0) - self.own_pressure)

    @cached_property
    def local(self) -> tuple[Floats, Floats] | None:
        """Net pressures, (states, cells), were each load to reach only the soil near it: without and with moments.

        None where the footing is rigid under all its loads at once.
        """
        footing = self.footing
        plate = footing.plate
        # Within a quarter wave of the elastic length, a footing is rigid against the soil.
        reach = math.pi / 4 * (plate.material.modulus * plate.thickness**3 / (3 * self.subgrade)) ** 0.25
        feet = shapely.get_coordinates([bearer.patch for bearer in footing.bearers])
        short = len(footing.bearers) < 2 or np.linalg.norm(np.ptp(feet, axis=0)) <= 2 * reach
        if short and all(load.kind != "masonry" for load in footing.loads):
            return None
        spreads = np.array([_spread(footing, load, reach) for load in footing.loads])
        even = np.maximum(self.loads[..., DOWN], 0) @ spreads[:, 0]
        return even, even + self.loads[..., TIP_X] @ spreads[:, 1] + self.loads[..., TIP_Y] @ spreads[:, 2]

    @cached_property
    def pile_loads(self) -> Floats:
        """(states, piles), by a rigid cap. A moment about a single row of piles is left to their heads."""
        places = np.array([pile.centre for pile in self.footing.piles])
        middle = places.mean(axis=0)
        force = self.resultant[:, :1]
        moments = self.resultant[:, 1:] + force * (self.footing.cells.centroid - middle)
        return np.asarray(force / len(places) + moments @ np.linalg.pinv(places - middle, rcond=0.02))

    def where(self, rows: Bools) -> Bearing:
        labels = tuple(label for label, kept in zip(self.labels, rows, strict=True) if kept)
        return Bearing(self.footing, labels, self.loads[rows], self.weights[rows], self.seismic[rows], self.subgrade)


def bearing_of(footing: Footing, forces: Forces, state: LimitState, subgrade: float) -> Bearing:
    envelope = forces.envelopes[state]
    effects = np.reshape([load.effects for load in footing.loads], (-1, len(forces.parts), 5)).swapaxes(0, 1)
    totals = _about_centroid(footing, effects)
    kern = np.r_[1.0, np.ptp(footing.hull, axis=0) / 6]
    patterns = ~envelope.optional | (_MIXES @ (totals / kern).T >= 0)
    present = patterns[_distinct(patterns)]
    factors = (envelope.factors[:, None] * present).reshape(-1, len(forces.parts))
    kinds, loads = np.array([case.kind for case in forces.parts]), np.tensordot(factors, effects, 1)
    dead = factors[:, kinds == "dead"].max(axis=1) if "dead" in kinds else np.ones(len(factors))
    seismic = np.asarray(factors[:, kinds == "seismic"].any(axis=1))
    states = np.column_stack([np.round(loads.reshape(len(loads), -1) / SAME_LOAD), dead, seismic])
    kept = np.sort(_distinct(states + 0.0))
    return Bearing(
        footing,
        tuple(envelope.labels[row // len(present)] for row in kept),
        loads[kept],
        dead[kept] * footing.weight,
        seismic[kept],
        subgrade,
    )


def _distinct(rows: Floats | Bools) -> Ints:
    """The first row of each kind, in the order of their bytes, which sort many times faster than their numbers."""
    return np.unique(np.ascontiguousarray(rows).view(f"V{rows[0].nbytes}"), return_index=True)[1]


def _about_centroid(footing: Footing, effects: Floats) -> Floats:
    """(n, loads, 5) -> (n, 3)."""
    arms = np.reshape([load.centre for load in footing.loads], (-1, 2)) - footing.cells.centroid
    moments = effects[..., TIP_X:].sum(axis=1) + effects[..., DOWN] @ arms
    return np.column_stack([effects[..., DOWN].sum(axis=1), moments])


def _spread(footing: Footing, load: Bearer, reach: float) -> Floats:
    """(3, cells): the pressures from a unit force and from unit moments. A wall's own plane is the whole footing's."""
    cells = footing.cells
    offsets = cells.points - load.centre
    distances = cells.distances_to(load.patch)
    # It fades round its reach, so that the spreads of a row of loads add up smoothly.
    near = np.clip(1.5 - (distances - distances.min()) / reach, 0, 1)
    if load.kind == "masonry":
        beside = cells.share_beyond(load.extent(load.along)[1] - np.abs(offsets @ load.along))
        near = near * beside if (near * beside).any() else near
    areas = near * cells.areas
    arms = offsets - areas @ offsets / areas.sum()
    if load.is_wall:
        arms = arms - np.outer(arms @ load.along, load.along)
    tilts = np.linalg.pinv(arms.T * areas @ arms, rcond=1e-4) @ arms.T
    return np.asarray(near * np.vstack([np.full(len(near), 1 / areas.sum()), tilts]))
