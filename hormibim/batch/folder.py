"""Finds a folder's models and their settings, and designs those that have changed."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import cache
from pathlib import Path

from hormibim.batch.summary import Summary, is_whole
from hormibim.batch.tasks import Limits, Result, Task
from hormibim.batch.workers import connected, on_cluster, on_this_machine
from hormibim.model.errors import InputError
from hormibim.settings.files import load_settings, settings_beside, settings_named

MODEL_SUFFIXES = (".ifc", ".ifczip")
OUTPUT_ENDINGS = (".rebar.ifc", ".bars.ifc")
FOLDER_SETTINGS = "hormibim.toml"


def design_folder(
    folder: Path,
    out: Path,
    *,
    config: Path | None = None,
    code: str | None = None,
    limits: Limits | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    force: bool = False,
    progress: Callable[[int, int, Result], object] | None = None,
) -> list[Result]:
    """`progress` is told how many models are done, of how many, and the latest one's result."""
    load_settings(config, code=code)
    folder, out, config = folder.resolve(), out.resolve(), config and config.resolve()
    tasks = [
        Task(name.as_posix(), folder / name, out / name.with_suffix(""), config, code, limits or Limits())
        for name in _models(folder, out)
    ]
    summary = Summary(out)
    due = list(_sorted_out(tasks, summary, force))
    # The largest first, so that no core is left alone with one at the end.
    due.sort(key=lambda task: -task.model.stat().st_size)
    with ExitStack() as stack:
        client = scheduler and stack.enter_context(connected(scheduler))
        summary.save()
        results = on_cluster(due, jobs, client) if scheduler else on_this_machine(due, jobs)
        for done, result in enumerate(stack.enter_context(closing(results)), start=len(tasks) - len(due) + 1):
            summary.results[result.model] = replace(result, settings=summary.results[result.model].settings)
            summary.save()
            if progress:
                progress(done, len(tasks), result)
    return list(summary.results.values())


def _models(folder: Path, out: Path) -> list[Path]:
    """Relative paths. Hidden files, and the outputs of an earlier batch, are not models."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. For one model, use `hormibim design`.")
    found = []

    def unreadable(error: OSError) -> None:
        """It may hold models, so it gets a row of its own."""
        if Path(error.filename) == folder:
            raise InputError(f"{folder} cannot be read ({error.strerror}).")
        found.append(Path(error.filename).relative_to(folder))

    for parent, folders, names in os.walk(folder, onerror=unreadable):
        folders[:] = [name for name in folders if not name.startswith((".", "__MACOSX"))]
        for path in (Path(parent, name) for name in names if not name.startswith(".")):
            ours = path.name.endswith(OUTPUT_ENDINGS) and path.is_relative_to(out) and path.parent != folder
            if path.suffix.lower() in MODEL_SUFFIXES and not ours:
                found.append(path.relative_to(folder))
    if not found:
        raise InputError(f"{folder} holds no .ifc or .ifczip file.")
    return sorted(found)


def _with_settings(task: Task) -> Task:
    """The model's own; else those of the command line; else the nearest folder's."""
    folders = task.model.parents[: task.name.count("/") + 1]
    shared = (settings_named(folder / FOLDER_SETTINGS) for folder in folders)
    return replace(task, config=settings_beside(task.model) or task.config or next(filter(None, shared), None))


def _sorted_out(tasks: list[Task], summary: Summary, force: bool) -> Iterator[Task]:
    """Enters every model in the summary, and gives those that must be designed."""
    owners: dict[str, Task] = {}
    for found in tasks:
        try:
            if (owner := owners.setdefault(str(found.out).casefold(), found)) is not found:
                raise InputError(f"Its outputs would share a folder with those of {owner.name}. Rename one of them.")
            task = _with_settings(found)
            summary.fingerprints[task.name] = fingerprint = _fingerprint(task)
        except (InputError, OSError) as error:
            summary.results[found.name] = Result(found.name, "refused", " ".join(str(error).split()))
            continue
        earlier, settings = summary.earlier(task.name, fingerprint), str(task.config or "")
        if earlier and not force and is_whole(task.out):
            summary.results[task.name] = replace(earlier, unchanged=True, settings=settings)
        else:
            summary.results[task.name] = Result(task.name, "pending", settings=settings)
            yield task


def _fingerprint(task: Task) -> str:
    """Of all that the outputs depend on: the model, what its settings mean, and the program."""
    settings = load_settings(task.config, code=task.code)
    digest = hashlib.sha256(_program() + settings.model_dump_json(exclude_unset=True).encode())
    for path in filter(None, (task.model, settings.sheets.title_block)):
        if not path.is_file():
            raise InputError(f"{path} cannot be read. Check that it is there, and its permissions.")
        with path.open("rb") as stream:
            digest.update(hashlib.file_digest(stream, "sha256").digest())
    return digest.hexdigest()[:24]


@cache
def _program() -> bytes:
    sources = sorted(
        path for path in Path(__file__).parents[1].rglob("*.*") if path.suffix != ".pyc" and path.is_file()
    )
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).digest()
