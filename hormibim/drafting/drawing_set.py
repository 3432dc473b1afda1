"""From views to the numbered set of sheets, and from that to files."""

from __future__ import annotations

import json
import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from hormibim.drafting.chapters import Chapters, Task
from hormibim.drafting.desk import Desk
from hormibim.drafting.furniture import Furniture, furniture_of
from hormibim.drafting.output.pdf import write_pdf
from hormibim.drafting.output.pens import PENS, Conventions
from hormibim.drafting.paper.lettering import plain
from hormibim.drafting.paper.packing import Page, pack
from hormibim.drafting.paper.sheet import Sheet
from hormibim.drafting.paper.view import Panel
from hormibim.drafting.views.captions import caption
from hormibim.drafting.views.index import index_panels
from hormibim.outcome import Outcome
from hormibim.parallel import aside
from hormibim.settings.sheets import TitleField
from hormibim.words import Message, message

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class DrawingSet:
    sheets: tuple[Sheet, ...]
    conventions: Conventions
    faults: tuple[Message, ...]  # views that could not be drawn


def lay_out(outcome: Outcome, wanted: Chapters) -> DrawingSet:
    furniture = furniture_of(Desk(outcome, 0))
    desk, faults = Desk(outcome, *furniture.rooms), list[Message]()
    drawn = {name: _chapter(desk, name, tasks, faults) for name, tasks in wanted.items()}
    pages, fields = _paginated(desk, furniture, drawn)
    entries: list[tuple[str, str, str]] = []
    # The index takes room, which may add a sheet to it. Its rows only grow, so this settles.
    while (
        "index" in drawn
        and (found := [(f["number"], f["title"], f["scale"]) for f in fields]) != entries[: len(fields)]
    ):
        entries = found + [("", "", "")] * (len(entries) - len(found))
        pages, fields = _paginated(desk, furniture, drawn | {"index": [index_panels(desk, entries), *drawn["index"]]})
    sheets = (
        Sheet(
            desk.settings.paper,
            furniture.added_to(page.views),
            furniture.title_block,
            each,
            page.elements,
            page.rules,
        )
        for page, each in zip(pages, fields, strict=True)
    )
    layers = {layer: desk.settings.layers.get(layer) or desk.words(f"layer_{layer}") for layer in PENS}
    return DrawingSet(tuple(sheets), Conventions(layers, desk.words.decimal, desk.settings.true_size), tuple(faults))


def _paginated(
    desk: Desk, furniture: Furniture, drawn: dict[str, list[list[Panel]]]
) -> tuple[list[Page], list[dict[TitleField, str]]]:
    chapters = [(name, subjects) for name, subjects in drawn.items() if any(subjects)]
    pages = pack(chapters, furniture.area, furniture.page_for) or [Page([])]
    return pages, [_fields(desk, pages, page) for page in pages]


def _chapter(
    desk: Desk, name: str, tasks: Callable[[Desk], Iterator[Task]], faults: list[Message]
) -> list[list[Panel]]:
    """A view that cannot be drawn leaves a note in its place, so that nobody builds without it."""

    def missing(subject: str, error: Exception) -> list[Panel]:
        _log.debug("%s could not be drawn", subject, exc_info=True)
        faults.append(message("sheets.not_drawn", name=subject, cause=f"{type(error).__name__}: {error}"))
        return [Panel.of(caption(plain(subject), 0, [desk.words("missing_view")], 0))]

    subjects = []
    try:
        for task in tasks(desk):
            try:
                subjects.append(task.draw())
            except Exception as error:
                subjects.append(missing(task.subject, error))
    except Exception as error:
        subjects.append(missing(desk.words(f"chapter_{name}"), error))
    return subjects


def _fields(desk: Desk, pages: Sequence[Page], page: Page) -> dict[TitleField, str]:
    settings, names = desk.settings, []
    for chapter in page.chapters:
        sharing = [other for other in pages if chapter in other.chapters]
        place = next(index for index, other in enumerate(sharing, 1) if other is page)
        names.append(desk.words(f"chapter_{chapter}") + f" ({place}/{len(sharing)})" * (len(sharing) > 1))
    number = next(index for index, other in enumerate(pages, 1) if other is page)
    scales = sorted(page.scales, reverse=True)
    return {
        "project": plain(settings.project or desk.outcome.building.name),
        "title": ". ".join(names),
        "scale": ", ".join(f"1:{scale}" for scale in scales) or "–",
        "number": f"{settings.prefix}{number:0{max(2, len(str(len(pages))))}}",
        "revision": plain(settings.revision),
        "date": plain(settings.date),
        "author": plain(settings.author),
        "client": plain(settings.client),
    }


def write_set(drawings: DrawingSet, folder: Path, pdf_name: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    sheets = drawings.sheets
    paths = [folder / f"{sheet.fields['number']}.dxf" for sheet in sheets]
    with aside(partial(write_pdf, sheets, folder / pdf_name)) as written:
        from hormibim.drafting.output.dxf import write_dxfs  # ezdxf takes 0.3 s to load: meanwhile the PDF is written

        write_dxfs(sheets, paths, drawings.conventions)
        written()
    listed = [
        {"number": s.fields["number"], "title": s.fields["title"], "file": path.name, "elements": sorted(s.elements)}
        for s, path in zip(sheets, paths, strict=True)
    ]
    index = json.dumps({"pdf": pdf_name, "sheets": listed}, ensure_ascii=False)
    (folder / "index.json").write_text(index, encoding="utf-8")
