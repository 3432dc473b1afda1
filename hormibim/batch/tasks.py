"""One model, designed in a process of its own that is watched: whatever becomes of it, the answer is a Result."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import psutil

State = Literal["ok", "attention", "refused", "crashed", "timeout", "memory", "pending"]

WATCH_EVERY = 0.1  # s
GRACE = 2.0  # s that a process has to tidy up before it is killed
LONGEST_MESSAGE = 600
START = "import sys; sys.path.insert(0, sys.argv.pop(1)); from hormibim.cli import supervised; sys.exit(supervised())"


@dataclass(frozen=True)
class Limits:
    seconds: float = 1800
    gigabytes: float = 8


@dataclass(frozen=True)
class Task:
    """Paths are absolute, and must be the same on every machine of a cluster."""

    name: str  # the model's path under the folder
    model: Path
    out: Path
    config: Path | None
    code: str | None
    limits: Limits


@dataclass(frozen=True)
class Result:
    model: str
    state: State  # attention: designed, and some element fails or was skipped
    message: str = ""
    code: str = ""
    ok: int = 0
    fails: int = 0
    skipped: int = 0
    excluded: int = 0
    steel_kg: float = 0.0
    seconds: float = 0.0
    unchanged: bool = False  # kept from an earlier run
    settings: str = ""  # the file that they came from

    @property
    def designed(self) -> bool:
        return self.state in ("ok", "attention")


def run_task(task: Task, stop: threading.Event | None = None) -> Result:
    started = time.monotonic()
    one_core = os.environ | {"HORMIBIM_PROCESSES": "1"}  # the other models have the other cores
    with tempfile.TemporaryFile() as errors:
        # The process ends itself when this pipe closes, so that it never outlives its watcher.
        with subprocess.Popen(
            _command(task), stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=errors, env=one_core
        ) as child:
            ended = _watch(child, task.limits, stop or threading.Event())
            if ended:
                _end(child)
        errors.seek(0)
        said = errors.read().decode(errors="replace").strip()
    seconds = round(time.monotonic() - started, 1)
    if ended:
        return Result(task.name, *ended, seconds=seconds)
    if child.returncode in (0, 1) and "Traceback" not in said:
        return _designed(task, seconds)
    cause = " ".join(said.rpartition("hormibim: ")[2].split())
    if child.returncode == 2:
        return Result(task.name, "refused", cause[:LONGEST_MESSAGE], seconds=seconds)
    message = f"Its process ended with code {child.returncode}. {cause[-LONGEST_MESSAGE:]}".strip()
    return Result(task.name, "crashed", message, seconds=seconds)


def _command(task: Task) -> list[str]:
    options = {"out": task.out, "config": task.config, "code": task.code}
    given = [f"--{name}={value}" for name, value in options.items() if value]
    return [sys.executable, "-P", "-c", START, str(Path(__file__).parents[2]), "design", str(task.model), "-q", *given]


def _watch(child: subprocess.Popen[bytes], limits: Limits, stop: threading.Event) -> tuple[State, str] | None:
    """Until it ends, or until there is a reason to end it."""
    deadline = time.monotonic() + limits.seconds
    while not stop.is_set():
        with suppress(subprocess.TimeoutExpired):
            child.wait(WATCH_EVERY)
            return None
        if time.monotonic() > deadline:
            return "timeout", f"It was stopped after {limits.seconds:g} s. Raise --timeout, or design it alone."
        if _memory(child.pid) > limits.gigabytes * 2**30:
            return "memory", f"It was stopped at {limits.gigabytes:g} GB. Raise --memory, or split the model."
    return "pending", ""


def _memory(process: int) -> int:
    try:
        return psutil.Process(process).memory_info().rss
    except psutil.Error:
        return 0


def _end(child: subprocess.Popen[bytes]) -> None:
    descendants = []
    with suppress(psutil.Error):
        descendants = psutil.Process(child.pid).children(recursive=True)
    child.terminate()
    with suppress(subprocess.TimeoutExpired):
        child.wait(GRACE)
    child.kill()
    for process in descendants:
        with suppress(psutil.Error):
            process.kill()


def _designed(task: Task, seconds: float) -> Result:
    try:
        results = json.loads((task.out / "results.json").read_bytes())
    except (OSError, ValueError) as error:
        return Result(task.name, "crashed", f"Its results cannot be read ({error}).", seconds=seconds)
    totals = results["summary"]
    state: State = "attention" if totals["fails"] or totals["skipped"] else "ok"
    counts = {key: totals[key] for key in ("ok", "fails", "skipped", "excluded", "steel_kg")}
    message = "" if totals["ok"] or state != "ok" else "It was analysed, but has no concrete to reinforce."
    return Result(task.name, state, message, results["code"], seconds=seconds, **counts)
