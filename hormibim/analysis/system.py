"""The stiffness of the whole structure, factorised once for every load."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, diags_array

from hormibim.analysis.cholesky import Cholesky
from hormibim.analysis.discretise import Layout
from hormibim.analysis.ground import Ground
from hormibim.analysis.repeats import Factors, factorise_floors, floors_of
from hormibim.analysis.stiffness import Stiffness
from hormibim.analysis.ties import Ties
from hormibim.model.geometry import Bools, Floats, Ints

# A solution is refined, a few times at most, until what it leaves unbalanced is this share of the load.
RESIDUAL = 1e-8
REFINEMENTS = 3


def first_freedoms(layout: Layout) -> tuple[dict[str, int], int]:
    """Where each body's freedoms start, and how many there are in all."""
    ends = np.cumsum([0, *(6 * body.node_count for body in layout.bodies.values())]).tolist()
    return dict(zip(layout.bodies, ends, strict=False)), ends[-1]


@dataclass(frozen=True, eq=False)
class System:
    layout: Layout
    first: Mapping[str, int]
    ties: Ties
    ground: Ground
    locked: Bools  # ties whose hinges are taken as fixed

    def of(self, name: str, values: Floats) -> Floats:
        """(nodes, 6, parts): a view of one body's rows."""
        count = self.layout.bodies[name].node_count
        return values[self.first[name] :][: 6 * count].reshape(count, 6, -1)

    @cached_property
    def springs(self) -> csr_array:
        return self.ties.springs(self.locked)

    @cached_property
    def bodies(self) -> Stiffness:
        return Stiffness.of(self.layout.bodies.values())

    def factorise(self) -> Cholesky | Factors:
        """Now, and not at the first solution."""
        return self._factors

    @cached_property
    def _factors(self) -> Cholesky | Factors:
        floors = list(floors_of(self.layout, self.first))
        return factorise_floors(self.rows, len(self.ground.springs), floors)

    def rows(self, freedoms: Ints) -> csr_array:
        """Of the whole stiffness."""
        return csr_array(self.bodies.rows(freedoms) + self._joining[freedoms])

    @cached_property
    def _joining(self) -> csr_array:
        gaps = self.ties.gaps
        joining = csr_array(gaps.T.tocsr() @ (self.springs @ gaps) + diags_array(self.ground.springs))
        joining.sort_indices()  # sorted rows are added faster
        return joining

    @cached_property
    def _levelled(self) -> tuple[Floats, Floats]:
        """Woodbury's identity keeps mean settlements, each of which joins many nodes, out of the factors."""
        means = self.ground.means
        responses = self._factors.solve(means.toarray())
        return responses, np.diag(1 / self.ground.levelling) + means.T @ responses

    def _solve_once(self, loads: Floats) -> Floats:
        moved = self._factors.solve(loads)
        if len(self.ground.levelling):
            responses, flexibility = self._levelled
            moved -= responses @ np.linalg.solve(flexibility, self.ground.means.T @ moved)
        return moved

    def solve(self, loads: Floats) -> Floats:
        """Displacements from loads, both (freedoms, parts)."""
        moved = self._solve_once(loads)
        for _ in range(REFINEMENTS):
            left = self.ground.reactions(moved)
            left += loads
            left -= self.bodies @ moved
            left -= self.ties.gaps.T @ self.tied(moved)
            rough = np.abs(left).sum(axis=0) > RESIDUAL * np.abs(loads).sum(axis=0)
            if not rough.any():
                break
            step = self._solve_once(left[:, rough])
            moved[:, rough] += step
            if np.abs(step).max() < np.sqrt(RESIDUAL) * np.abs(moved).max():
                break
        return moved

    def tied(self, moved: Floats) -> Floats:
        """(6·ties, parts): the force of each tie's first body on its second."""
        return np.asarray(self.springs @ (self.ties.gaps @ moved))
