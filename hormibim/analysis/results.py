"""From the displacements to the forces in members, plates, contacts and supports."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hormibim.analysis.bodies import Spots
from hormibim.analysis.forces import Balance, MemberForces, PlateForces, T
from hormibim.analysis.plates import Shell
from hormibim.analysis.recovery import Recovery
from hormibim.analysis.rigid import about_root
from hormibim.analysis.rods import Rod
from hormibim.analysis.stability import sheds_torsion
from hormibim.analysis.system import System
from hormibim.model.geometry import Floats, Ints
from hormibim.model.loads import LoadCase, Loading


@dataclass(frozen=True, eq=False)
class Solution:
    system: System
    loaded: Floats  # (freedoms, parts)
    moved: Floats  # (freedoms, parts)
    spots: Mapping[str, Spots]
    part_of: Mapping[str, Ints]

    @cached_property
    def _tied(self) -> Floats:
        return self.system.tied(self.moved)

    @cached_property
    def _soil(self) -> Floats:
        return self.system.ground.reactions(self.moved)

    def members(self) -> dict[str, MemberForces]:
        system = self.system
        carried = -system.ties.gaps.T @ (self._tied * np.repeat(system.ties.on_line, 6)[:, None]) + self._soil
        found = {}
        for name, rod in system.layout.bodies.items():
            if isinstance(rod, Rod):
                moved, loaded, spread = (system.of(name, each) for each in (self.moved, self.loaded, carried))
                spots, parts = self.spots.get(name) or Spots.joined([]), self.part_of.get(name, np.empty(0, int))
                found[name] = rod.forces(moved, loaded, spread, spots, parts)
                if sheds_torsion(rod):
                    found[name].values[..., T] = 0
        return found

    def plates(self) -> dict[str, PlateForces]:
        shells = {name: body for name, body in self.system.layout.bodies.items() if isinstance(body, Shell)}
        alike: defaultdict[Hashable, list[str]] = defaultdict(list)
        for name, shell in shells.items():
            alike[shell.likeness].append(name)
        found = {}
        for names in alike.values():
            recovery = Recovery.of(shells[names[0]])
            for name in names:
                pressures = self.system.of(name, self._soil)[:, 2] / shells[name].mesh.node_areas[:, None]
                found[name] = recovery.forces(self.system.of(name, self.moved), pressures)
        return {name: found[name] for name in shells}

    @cached_property
    def _passed(self) -> Floats:
        """(parts, contacts and then supports, 6): what each passes from its first body, about its middle."""
        ties, structure = self.system.ties, self.system.layout.structure
        middles = [(each.start + each.end) / 2 for each in structure.contacts]
        middles += [(each.start + each.end) / 2 for each in structure.supports]
        parts = self.moved.shape[1]
        arms = ties.points - np.reshape(middles, (-1, 3))[ties.seats]
        passed = np.zeros((len(middles), parts, 6))
        np.add.at(
            passed, ties.seats, about_root(self._tied.reshape(len(arms), 6, parts).transpose(0, 2, 1), arms[:, None])
        )
        return passed.transpose(1, 0, 2)

    def passed(self) -> tuple[Floats, Floats]:
        """The contacts' forces, and the supports' reactions."""
        contacts = len(self.system.layout.structure.contacts)
        return self._passed[:, :contacts], -self._passed[:, contacts:]

    def balances(self, parts: Sequence[LoadCase], loading: Loading) -> tuple[Balance, ...]:
        reactions = self.passed()[1][..., :3].sum(axis=1)
        for name, body in self.system.layout.structure.bodies.items():
            reactions += self.system.of(name, self._soil)[:, :3].sum(axis=0).T @ body.frame.axes
        return tuple(
            Balance(case, loading.applied(case.name), reactions[[part == case for part in parts]].sum(axis=0))
            for case in loading.cases
        )
