"""The bodies' own stiffness, with nothing to join them: a block for each, which like bodies share."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from hormibim.analysis.discretise import Model
from hormibim.model.geometry import Floats, Ints


@dataclass(frozen=True, eq=False)
class Stiffness:
    """Block diagonal. It is never put together whole: that would take more time than to use it."""

    blocks: list[csr_array]  # each different one
    kinds: list[int]  # each body's block
    ends: Ints  # where each body's freedoms start, and where the last one's end

    @classmethod
    def of(cls, bodies: Iterable[Model]) -> Stiffness:
        known: dict[Hashable, int] = {}
        blocks: list[csr_array] = []
        kinds = []
        for body in bodies:
            kinds.append(known.setdefault(body.likeness, len(blocks)))
            if kinds[-1] == len(blocks):
                blocks.append(body.stiffness().tocsr())
        return cls(blocks, kinds, np.cumsum([0, *(blocks[kind].shape[0] for kind in kinds)]))

    def __matmul__(self, moved: Floats) -> Floats:
        forces = np.empty(moved.shape)
        for kind, start, end in zip(self.kinds, self.ends, self.ends[1:], strict=False):
            forces[start:end] = self.blocks[kind] @ moved[start:end]
        return forces

    def rows(self, freedoms: Ints) -> csr_array:
        stacked, tops = self._stacked
        bodies = np.searchsorted(self.ends, freedoms, "right") - 1
        firsts = self.ends[bodies]
        own = stacked[tops[bodies] + freedoms - firsts]
        columns = own.indices + np.repeat(firsts.astype(np.int32), np.diff(own.indptr))
        return csr_array((own.data, columns, own.indptr), shape=(len(freedoms), int(self.ends[-1])))

    @cached_property
    def _stacked(self) -> tuple[csr_array, Ints]:
        """The blocks one under another, and the row at which each body's starts."""
        values = np.concatenate([block.data for block in self.blocks])
        columns = np.concatenate([block.indices for block in self.blocks], dtype=np.int32)
        starts = np.concatenate([[0], *(np.diff(block.indptr) for block in self.blocks)]).cumsum(dtype=np.int32)
        sizes = [block.shape[0] for block in self.blocks]
        return csr_array((values, columns, starts), shape=(sum(sizes), max(sizes))), np.cumsum([0, *sizes])[self.kinds]
