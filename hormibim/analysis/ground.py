"""The soil under plates and footings, and around piles, as springs on their nodes.

A pad under a column alone is fixed, like a support with no footing. Rafts, and footings that share their load
through walls or slabs, settle on springs. So that they do not sink away from what is fixed, their common mean
settlement is taken out by an even pressure; a ground slab that carries nothing loses its own likewise.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csc_array

from hormibim.analysis.bodies import Block
from hormibim.analysis.discretise import Layout
from hormibim.analysis.footings import contacts_with, rocking, subgrade_under
from hormibim.analysis.plates import Shell
from hormibim.analysis.profiles import inertia_of
from hormibim.analysis.rods import Rod
from hormibim.analysis.ties import POINT_TIE
from hormibim.model.geometry import Floats
from hormibim.settings.soil import Soil

# Friction holds a plate sideways this many times more stiffly than the subgrade holds it up.
FRICTION = 10.0
# The mean settlement is resisted this many times more stiffly than the subgrade would.
LEVELLING = 1000.0


@dataclass(frozen=True, eq=False)
class Ground:
    springs: Floats  # (freedoms,)
    means: csc_array  # (freedoms, groups): each column gives the mean deflection of some plates
    levelling: Floats  # (groups,): the stiffness against it

    def reactions(self, moved: Floats) -> Floats:
        """(freedoms, parts)."""
        reactions, bedded = np.zeros(moved.shape), np.flatnonzero(self.springs)
        reactions[bedded] = -self.springs[bedded, None] * moved[bedded]
        if len(self.levelling):
            reactions -= self.means @ (self.levelling[:, None] * (self.means.T @ moved))
        return reactions


def ground_of(layout: Layout, first_freedom: Mapping[str, int], freedoms: int, soil: Soil) -> Ground:
    structure, springs = layout.structure, np.zeros(freedoms)
    rafts = {
        name
        for name, body in layout.bodies.items()
        if isinstance(body, Shell) and body.plate.on_ground
        if contacts_with(body.plate, structure, "column", "wall", "footing")
    }
    groups: defaultdict[str, list[int]] = defaultdict(list)
    for name, body in layout.bodies.items():
        own = springs[first_freedom[name] :][: 6 * body.node_count].reshape(-1, 6)
        upward = range(first_freedom[name] + 2, first_freedom[name] + own.size, 6)
        if isinstance(body, Rod):
            if body.axis.member.kind == "pile":
                lengths = np.diff([0, *body.middles, body.x[-1]])
                own[:, 1:3] = (subgrade_under(None, soil) * np.sqrt(body.axis.inertias[0].area) * lengths)[:, None]
        elif isinstance(body, Shell) and body.plate.on_ground:
            own[:, :3] = subgrade_under(body.plate, soil) * np.outer(body.mesh.node_areas, [FRICTION, FRICTION, 1])
            groups["" if name in rafts else name] += upward
        elif isinstance(body, Block) and body.plate.on_ground and not contacts_with(body.plate, structure, "pile"):
            plate, subgrade = body.plate, subgrade_under(body.plate, soil)
            own[0] = POINT_TIE
            if plate.outline.area and (rafts or contacts_with(plate, structure, "wall", "slab", "footing")):
                inertia = inertia_of(plate.outline)
                sliding, spinning = FRICTION * inertia.area, FRICTION * (inertia.about_y + inertia.about_z)
                own[0] = subgrade * np.array(
                    [sliding, sliding, inertia.area, inertia.about_y, inertia.about_z, spinning]
                )
                groups[""] += upward
            else:
                own[0, 3:5] = np.minimum(own[0, 3:5], rocking(plate, structure, subgrade))

    rows = np.array([row for group in groups.values() for row in group], dtype=int)
    columns = np.repeat(np.arange(len(groups)), [len(group) for group in groups.values()]).astype(int)
    totals = np.bincount(columns, springs[rows])
    means = coo_array((springs[rows] / totals[columns], (rows, columns)), shape=(freedoms, len(groups)))
    return Ground(springs, means.tocsc(), LEVELLING * totals)
