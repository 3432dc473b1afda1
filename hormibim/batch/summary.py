"""summary.csv, summary.html, and batch.json, from which a later run knows what is done. Saved after every model."""

from __future__ import annotations

import json
import os
from collections import Counter
from dataclasses import asdict
from pathlib import Path, PurePosixPath

from hormibim.batch.tasks import Result
from hormibim.model.errors import InputError
from hormibim.reports.cells import write_csv
from hormibim.reports.templates import render

STATE, TABLE, PAGE = "batch.json", "summary.csv", "summary.html"
COLUMNS = ("model", "state", "code", "ok", "fails", "skipped", "excluded", "steel_kg", "seconds", "message")


class Summary:
    def __init__(self, out: Path) -> None:
        self.out = out
        self.results: dict[str, Result] = {}
        self.fingerprints: dict[str, str] = {}
        self._earlier = self._read()

    def earlier(self, model: str, fingerprint: str) -> Result | None:
        """Only a design is kept: what was refused or stopped may go better now."""
        was, result = self._earlier.get(model, ("", None))
        return result if result and result.designed and was == fingerprint else None

    def save(self) -> None:
        results = list(self.results.values())
        reports = {r.model: f"{PurePosixPath(r.model).with_suffix('')}/report.html" for r in results if r.designed}
        models = [asdict(result) | {"fingerprint": self.fingerprints.get(result.model, "")} for result in results]
        rows = [[*(getattr(r, key) for key in COLUMNS), reports.get(r.model, ""), r.settings] for r in results]
        page = render("summary.html", results=results, reports=reports, states=Counter(r.state for r in results))
        drafts = {name: self.out / f".{name}.part" for name in (STATE, TABLE, PAGE)}
        try:
            self.out.mkdir(parents=True, exist_ok=True)
            drafts[STATE].write_text(json.dumps({"written_by": "HormiBIM", "models": models}, indent=1), "utf-8")
            write_csv(drafts[TABLE], (*COLUMNS, "report", "settings"), rows)
            drafts[PAGE].write_bytes(page.encode(errors="replace"))
            for name, draft in drafts.items():
                draft.replace(self.out / name)
        except OSError as error:
            for draft in filter(Path.is_file, drafts.values()):
                draft.unlink()
            raise InputError(f"{self.out}: the summary cannot be written ({error.strerror}).") from None

    def _read(self) -> dict[str, tuple[str, Result]]:
        try:
            models = json.loads((self.out / STATE).read_bytes())["models"]
            return {model["model"]: (model.pop("fingerprint"), Result(**model)) for model in models}
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            for path in filter(os.path.lexists, (self.out / name for name in (STATE, TABLE, PAGE))):
                raise InputError(
                    f"{path} is not from an earlier batch, and would be replaced. Move it, or give another folder."
                ) from None
            return {}


def is_whole(folder: Path) -> bool:
    """Whether a model's outputs are all still there."""
    try:
        return all((folder / name).is_file() for name in json.loads((folder / "revision.json").read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return False
