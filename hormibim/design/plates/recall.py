"""Like floors have the same geometry in their own axes, so what follows from it alone is worked out once."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

T = TypeVar("T")


class Recall(Generic[T]):
    """The last few results of one function. They are shared, so nobody may change them."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._known: dict[Hashable, T] = {}

    def __call__(self, key: Hashable, work: Callable[[], T]) -> T:
        """`key` must hold all that the work depends on, exactly."""
        found = self._known.get(key)
        if found is None:
            found = work()
            self._known = dict([*self._known.items(), (key, found)][-self._size :])
        return found
