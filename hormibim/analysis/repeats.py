"""Floors that repeat are factorised once, and condensed onto the columns and walls that hold them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import coo_array, csr_array

from hormibim.analysis.cholesky import Cholesky, condense, factorise
from hormibim.analysis.discretise import Layout
from hormibim.analysis.plates import Shell
from hormibim.model.geometry import Floats, Ints
from hormibim.structure.parts import Member

# Of a row's stiffness: floors that differ by less differ by rounding. Refinement takes out what that leaves.
SAME_STIFFNESS = 1e-12
# Entries of the dense matrix that a floor leaves on its supports, for each of its own freedoms; more would not pay.
DENSEST = 50

Rows = Callable[[Ints], csr_array]  # of a stiffness matrix, for these freedoms


@dataclass(eq=False)
class _Kind:
    """Floors with one stiffness: the freedoms of each, and those of the rest that each is joined to."""

    rows: csr_array  # of the first
    response: Floats  # to one arbitrary motion, by which it is known
    inner: list[Ints] = field(default_factory=list)
    outer: list[Ints] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Factors:
    kinds: Sequence[tuple[Cholesky, Ints, Ints]]  # with the inner freedoms in order, and the outer: (freedoms, floors)
    others: Ints
    rest: Cholesky

    def solve(self, loads: Floats) -> Floats:
        """(freedoms, parts). The floors of a kind are solved side by side, as so many more parts."""
        moved, halfway = np.empty(loads.shape), []
        moved[self.others] = loads[self.others]
        for factors, inner, outer in self.kinds:
            values = np.zeros((len(inner) + len(outer), inner.shape[1], loads.shape[1]))
            loads.take(inner, axis=0, out=values[: len(inner)], mode="clip")  # unbuffered
            factors.forward(values.reshape(len(values), -1))
            np.add.at(moved, outer, values[len(inner) :])
            halfway.append(values)
        moved[self.others] = self.rest.solve(moved[self.others])
        for (factors, inner, outer), values in zip(self.kinds, halfway, strict=True):
            values[len(inner) :] = moved[outer]
            factors.backward(values.reshape(len(values), -1))
            moved[inner] = values[: len(inner)]
        return moved


def floors_of(layout: Layout, first: Mapping[str, int]) -> Iterator[Ints]:
    """The freedoms of each slab whose mesh another has too, and of its beams, in an order that like floors share."""
    slabs = [body for body in layout.bodies.values() if isinstance(body, Shell) and body.plate.kind == "slab"]
    for slab in slabs:
        if sum(other.mesh is slab.mesh for other in slabs) > 1:
            places = {
                body.name: slab.plate.frame.to_local([body.point_at(0), body.point_at(body.length)]).round(3).tolist()
                for body in layout.structure.touching(slab.plate.name)
                if isinstance(body, Member) and body.kind == "beam"
            }
            names = [slab.plate.name, *sorted(places, key=lambda name: (places[name], name))]
            yield np.concatenate([first[name] + np.arange(6 * layout.bodies[name].node_count) for name in names])


def factorise_floors(rows_of: Rows, count: int, floors: Sequence[Ints]) -> Factors | Cholesky:
    """`floors` are sets of whole nodes that may be alike. Only their stiffness says whether they are."""
    kinds = [kind for kind in _kinds(rows_of, count, floors) if len(kind.inner) > 1]
    if not kinds:
        return factorise(rows_of(np.arange(count)))
    is_other = np.ones(count, bool)
    is_other[np.concatenate([inner for kind in kinds for inner in kind.inner])] = False
    others, place = np.flatnonzero(is_other), np.cumsum(is_other) - 1
    condensed, rows, columns, values = [], [], [], []
    for kind in kinds:
        factors, left = condense(kind.rows[:, np.concatenate([kind.inner[0], kind.outer[0]])])
        in_order = np.column_stack(kind.inner)[factors.order[: len(kind.inner[0])]]
        condensed.append((factors, in_order, np.column_stack(kind.outer)))
        row, column = np.nonzero(left)
        rows += [place[outer[row]] for outer in kind.outer]
        columns += [place[outer[column]] for outer in kind.outer]
        values += [left[row, column]] * len(kind.outer)
    rest = rows_of(others)[:, others]
    passed = coo_array((np.concatenate(values), (np.concatenate(rows), np.concatenate(columns))), shape=rest.shape)
    return Factors(condensed, others, factorise(csr_array(rest + passed.tocsr()), rest.diagonal()))


def _kinds(rows_of: Rows, count: int, floors: Sequence[Ints]) -> list[_Kind]:
    """A floor that touches an earlier one is left with the rest, and so is one that nothing holds."""
    kinds: list[_Kind] = []
    taken = np.zeros(count, bool)
    arbitrary = np.random.default_rng(0).uniform(1, 2, count)
    for inner in floors:
        rows, joined = rows_of(inner), np.zeros(count // 6, bool)
        joined[rows.indices // 6] = True
        joined[inner // 6] = False
        outer = np.flatnonzero(joined.repeat(6))
        if taken[inner].any() or taken[outer].any() or not 0 < len(outer) ** 2 <= DENSEST * len(inner):
            continue
        taken[inner], motion = True, np.zeros(count)
        motion[np.concatenate([inner, outer])] = arbitrary[: len(inner) + len(outer)]
        response, slack = rows @ motion, SAME_STIFFNESS * (abs(rows) @ motion)
        like = (kind for kind in kinds if (len(kind.inner[0]), len(kind.outer[0])) == (len(inner), len(outer)))
        kind = next((kind for kind in like if (np.abs(kind.response - response) <= slack).all()), None)
        if kind is None:
            kinds.append(kind := _Kind(rows, response))
        kind.inner.append(inner)
        kind.outer.append(outer)
    return kinds
