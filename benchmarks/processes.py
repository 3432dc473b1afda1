"""Times whole commands, as a user runs them."""

from __future__ import annotations

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import psutil

from samples.modeller import Modeller
from samples.tower import build

ROOT = Path(__file__).parents[1]
WEIGHING = 2.0  # s between readings of memory; each takes a moment of a core


class Cost(NamedTuple):
    seconds: float
    gigabytes: float


def python(*arguments: object, cores: int | None = None) -> Cost:
    """Wall time, and the peak memory of it and its forks together. `cores` holds them to so many."""
    held = None if cores is None else lambda: os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
    # An installed program has its bytecode, and a checkout may be told not to keep any.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    command, ended, readings = [sys.executable, *map(str, arguments)], threading.Event(), [0]

    def weigh(pid: int) -> None:
        while not ended.wait(WEIGHING):
            with suppress(psutil.Error):
                if forks := psutil.Process(pid).children(recursive=True):
                    readings.append(sum(each.memory_full_info().pss for each in (psutil.Process(pid), *forks)))

    start = time.perf_counter()
    with subprocess.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.DEVNULL, preexec_fn=held) as process:
        threading.Thread(target=weigh, args=(process.pid,), daemon=True).start()
        _, status, usage = os.wait4(process.pid, 0)
        ended.set()
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        raise RuntimeError(f"{arguments} ended with {os.waitstatus_to_exitcode(status)}")
    return Cost(time.perf_counter() - start, max(usage.ru_maxrss * 1024, *readings) / 2**30)


def design_tower(folder: Path, storeys: int = 10, bays: int = 5, settings: str = "", cores: int | None = None) -> Cost:
    """Into a new folder, so that no earlier run helps."""
    model = build(Modeller("Torre"), storeys, bays, bays).save(folder / f"tower-{storeys}-{bays}.ifc")
    model.with_suffix(".toml").write_text(settings)
    with TemporaryDirectory(dir=folder) as out:
        cost = python("-m", "hormibim", "design", model, "--out", out, "--quiet", cores=cores)
        if not Path(out, "results.json").exists():
            raise RuntimeError(f"{model} was not designed")
    return cost
