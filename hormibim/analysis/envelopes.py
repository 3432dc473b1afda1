"""The worst of every combination, with each span's live load present only where it does harm."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hormibim.model.geometry import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Extreme:
    value: Floats
    combination: Ints  # indexes the envelope's labels


@dataclass(frozen=True, eq=False)
class Envelope:
    """The combinations of one limit state, over load parts.

    A part is one solved load: a whole case, or one share of a patterned case. Every array of effects has the parts
    on its first axis, and anything linear in them is an effect too.
    """

    labels: tuple[str, ...]
    factors: Floats  # (combinations, parts)
    optional: Bools  # (parts,): it may be absent

    def greatest(self, effect: Floats) -> Extreme:
        """(parts, ...) -> (...)."""
        # Where a part may be absent, it counts from 0 up.
        present = np.maximum(effect.reshape(len(effect), math.prod(effect.shape[1:])), self._floors)
        values = (self.factors @ present).reshape(len(self.factors), *effect.shape[1:])
        return Extreme(values.max(axis=0), values.argmax(axis=0))

    @cached_property
    def _floors(self) -> Floats:
        return np.where(self.optional, 0.0, -np.inf)[:, None]

    def least(self, effect: Floats) -> Extreme:
        opposite = self.greatest(-effect)
        return Extreme(-opposite.value, opposite.combination)

    def concurrent(self, effects: Floats, directions: Floats) -> Floats:
        """Effects that act together: (parts, ..., k) -> (combinations, directions, ..., k).

        For each direction, (k,), the pattern is the one that goes farthest along it.
        """
        fixed, free = ~self.optional, self.optional
        always = np.tensordot(self.factors[:, fixed], effects[fixed], 1)
        patterns = [effects[free] * (effects[free] @ direction > 0)[..., None] for direction in directions]
        return np.stack([always + np.tensordot(self.factors[:, free], pattern, 1) for pattern in patterns], axis=1)
