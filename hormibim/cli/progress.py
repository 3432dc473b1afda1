"""Progress, on standard error: a moving bar in a terminal, and one line a step anywhere else."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Show = Callable[[int, int, str], None]  # steps done, steps in all, and what is going on

STAGES = ("read", "structure", "analysis", "design", "detailing", "ifc", "schedule", "report", "drawings", "saving")


@contextmanager
def shown_progress(quiet: bool) -> Iterator[Show]:
    if quiet:
        yield lambda done, total, text: None
    elif not sys.stderr.isatty():
        yield lambda done, total, text: print(f"[{done}/{total}] {text}", file=sys.stderr, flush=True)
    else:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

        columns = SpinnerColumn(), BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
        with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task("starting", total=None)
            yield lambda done, total, text: bar.update(task, completed=done, total=total, description=text)


def by_stage(show: Show) -> Callable[[str], None]:
    """A stage that comes round again, or has no number, never moves the bar back."""
    reached = 0

    def started(stage: str) -> None:
        nonlocal reached
        reached = max(reached, STAGES.index(stage) if stage in STAGES else 0)
        show(reached, len(STAGES), stage)

    return started
