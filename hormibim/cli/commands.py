"""One function a command. Each gives the exit code."""

from __future__ import annotations

import json
from argparse import Namespace

import hormibim
from hormibim.cli.progress import by_stage, shown_progress
from hormibim.model.errors import InputError
from hormibim.reports.cells import printable


def design(given: Namespace) -> int:
    from hormibim.cli.summary import summary_of
    from hormibim.parallel import on_cores
    from hormibim.settings.files import settings_beside

    settings = hormibim.settings_for(given.model, config=given.config, code=given.code)
    with on_cores(), shown_progress(given.quiet) as show:
        delivery = hormibim.design_model(given.model, given.out, settings, progress=by_stage(show))
    print(summary_of(delivery, given.config or settings_beside(given.model)))
    return 0 if delivery.passes else 1


def inspect(given: Namespace) -> int:
    print(hormibim.inspect_model(given.model, hormibim.settings_for(given.model, config=given.config, code=given.code)))
    return 0


def init(given: Namespace) -> int:
    from hormibim.pipeline import understand
    from hormibim.reports.starter import starter_settings
    from hormibim.settings.files import load_settings, settings_beside

    path = settings_beside(given.model) or given.model.parent / f"{given.model.stem}.toml"
    if path.exists() and not given.force:
        raise InputError(f"{path} already exists. Edit it, or give --force to replace it.")
    settings = load_settings(None, code=given.code)
    text = starter_settings(given.model.name, settings, *understand(given.model, settings))
    draft = path.with_name(f".{path.name}.part")
    try:
        draft.write_text(text, encoding="utf-8")
        draft.replace(path)
    except OSError as error:
        if draft.is_file():
            draft.unlink()
        raise InputError(f"{path} cannot be written ({error.strerror}). Copy the model to another folder.") from None
    print(f"Wrote {path}. Edit it; `hormibim design` uses it while it lies beside the model.")
    return 0


def calc(given: Namespace) -> int:
    from hormibim.calc import calculate

    result = calculate(given.member)
    if given.out:
        from hormibim.delivery import deliver_outcome

        by_hand = [(part.title, part.steps) for part in result.parts]
        deliver_outcome(result.outcome(), given.out, given.member.stem, result.curves, by_hand)
    print(json.dumps(result.as_json(), ensure_ascii=False, indent=2) if given.json else result.as_text())
    return 0 if result.passes else 1


def batch(given: Namespace) -> int:
    from hormibim.batch import Limits, design_folder
    from hormibim.cli.summary import batch_summary

    with shown_progress(given.quiet) as show:
        results = design_folder(
            given.folder,
            given.out,
            config=given.config,
            code=given.code,
            limits=Limits(given.timeout, given.memory),
            jobs=given.jobs,
            scheduler=given.scheduler,
            force=given.force,
            progress=lambda done, total, result: show(done, total, f"{printable(result.model)}: {result.state}"),
        )
    print(batch_summary(results, given.out))
    return 0 if all(result.state == "ok" for result in results) else 1


def blender(given: Namespace) -> int:
    from hormibim.blender.build import build_extension

    if given.out.suffix != ".zip":
        raise InputError(f"{given.out} does not end in .zip. Give the name of the file to write.")
    try:
        build_extension(given.out)
    except OSError as error:
        raise InputError(f"{given.out} cannot be written ({error.strerror}). Give another path.") from None
    print(f"Wrote {given.out}. In Blender: Edit > Preferences > Get Extensions > Install from Disk.")
    return 0
