"""Lends one model's work to other cores, in forked processes. The results are the same on any number of them.

A fork sees all that its parent had, so only results are copied; what it changes in place is lost.
It is safe on Linux alone, and only in a process that is ours, so nothing forks outside `on_cores`.
"""

from __future__ import annotations

import ctypes
import gc
import io
import os
import pickle
import signal
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from typing import Any, BinaryIO, NoReturn, TypeVar

from hormibim.model.errors import InputError

MOST_PROCESSES = 4  # beyond these, copying results takes what more cores would give
PR_SET_PDEATHSIG = 1  # Linux's prctl option: the signal that a process gets when its parent dies

T = TypeVar("T")
Item = TypeVar("Item")

_processes = ContextVar("processes", default=1)
_in_fork = ContextVar("in_fork", default=False)
_lent: ContextVar[dict[int, object]] = ContextVar("lent")


@contextmanager
def on_cores() -> Iterator[None]:
    """Allows as many processes as there are cores, or as HORMIBIM_PROCESSES says."""
    asked = os.environ.get("HORMIBIM_PROCESSES", "").strip()
    if asked and not (asked.isdecimal() and int(asked) > 0):
        raise InputError(f"HORMIBIM_PROCESSES is {asked!r}. Set it to a whole number from 1, or unset it.")
    present = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    token = _processes.set(int(asked) if asked else min(present, MOST_PROCESSES))
    try:
        yield
    finally:
        _processes.reset(token)
        gc.unfreeze()


def cores() -> int:
    """For libraries that have threads of their own."""
    return _processes.get()


def _hands(jobs: int) -> int:
    """How many processes share so many jobs."""
    return 1 if _in_fork.get() or sys.platform != "linux" else max(min(cores(), jobs), 1)


@contextmanager
def aside(work: Callable[[], T], shared: Iterable[object] = ()) -> Iterator[Callable[[], T]]:
    """Starts `work` on another core, and gives the call that waits for its result. Make that call once.

    Where the result refers to one of `shared`, it comes back as that very object and not as a copy.
    With no other core, or if the fork fails in any way, the call does the work itself: so errors are raised here,
    and the block must not change what the work reads.
    """
    if _hands(2) == 1:
        yield work
        return
    lent = {id(thing): thing for thing in shared}
    reading, writing = os.pipe()
    gc.freeze()  # a collection would write to, and so copy, every page that the two share
    child = _fork()
    if child == 0:
        os.close(reading)
        _answer(work, lent, writing)
    os.close(writing)
    try:
        with os.fdopen(reading, "rb") as pipe:
            yield partial(_received, pipe, lent, work)
    finally:
        if child is not None:
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)


def each_of(work: Callable[[Item], T], items: Sequence[Item], shared: Iterable[object] = ()) -> list[T]:
    """`[work(item) for item in items]`, with the items dealt out to the cores."""
    hands, lent = _hands(len(items)), list(shared)

    def hand(first: int) -> list[T]:
        return [work(item) for item in items[first::hands]]

    with ExitStack() as forks:
        others = [forks.enter_context(aside(partial(hand, first), lent)) for first in range(1, hands)]
        done = [hand(0), *(result() for result in others)]
    return [done[index % hands][index // hands] for index in range(len(items))]


def lots_of(items: Sequence[Item]) -> list[Sequence[Item]]:
    """The items in order, cut into a lot for each core: for work that is quicker on many at once."""
    count = _hands(len(items))
    return [items[len(items) * lot // count : len(items) * (lot + 1) // count] for lot in range(count)]


def _fork() -> int | None:
    # The other threads only show progress or wait on a pipe, and a fork uses none of their locks.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        try:
            return os.fork()
        except OSError:
            return None


def _answer(work: Callable[[], object], lent: dict[int, object], pipe: int) -> NoReturn:
    try:
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
        gc.disable()  # it ends soon
        _in_fork.set(True)
        packed = io.BytesIO()
        _Packer(packed, lent).dump(work())
        with os.fdopen(pipe, "wb") as stream:
            stream.write(packed.getbuffer())
    finally:
        os._exit(0)


def _received(pipe: BinaryIO, lent: dict[int, object], work: Callable[[], T]) -> T:
    token = _lent.set(lent)
    try:
        result: T = pickle.loads(pipe.read())
        return result
    except (EOFError, pickle.UnpicklingError):
        pass
    finally:
        _lent.reset(token)
    return work()


class _Packer(pickle.Pickler):
    def __init__(self, stream: BinaryIO, lent: dict[int, object]) -> None:
        super().__init__(stream, pickle.HIGHEST_PROTOCOL)
        self._lent = lent

    def reducer_override(self, thing: object) -> Any:
        return (_original, (id(thing),)) if id(thing) in self._lent else NotImplemented


def _original(address: int) -> object:
    return _lent.get()[address]
