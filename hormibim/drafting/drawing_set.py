"""From views to the numbered set of sheets, and from that to files."""

from __future__ import annotations

import json
import logging
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest
from pathlib import Path

from hormibim.drafting.chapters import Chapters, Task, opening_views
from hormibim.drafting.desk import Desk
from hormibim.drafting.furniture import Furniture, furniture_of
from hormibim.drafting.output.pdf import write_pdf
from hormibim.drafting.output.pens import PENS, Conventions
from hormibim.drafting.paper.lettering import plain
from hormibim.drafting.paper.packing import pack
from hormibim.drafting.paper.page import Page
from hormibim.drafting.paper.sheet import Sheet, frame_box
from hormibim.drafting.paper.view import Panel
from hormibim.drafting.views.captions import caption
from hormibim.drafting.views.index import index_panels, overview_scales
from hormibim.outcome import Outcome
from hormibim.settings.sheets import TitleField
from hormibim.words import Message, message

LEAST_FILL = 0.45  # of the sheets of a usual set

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
    pages = _indexed(desk, furniture, drawn) if "index" in drawn else _paginated(furniture, drawn)
    fields = [_fields(desk, pages, page) for page in pages]
    pages = [page.spread_over(frame_box(desk.settings.paper)) for page in pages]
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


def _paginated(furniture: Furniture, drawn: dict[str, list[list[Panel]]]) -> list[Page]:
    chapters = [(name, subjects) for name, subjects in drawn.items() if any(subjects)]
    return pack(chapters, furniture.area, furniture.page_for) or [Page([])]


def _indexed(desk: Desk, furniture: Furniture, drawn: dict[str, list[list[Panel]]]) -> list[Page]:
    """Room is kept for the list of sheets, which is written once they are packed."""
    covered = sum(panel.area for subjects in drawn.values() for panels in subjects for panel in panels)
    rows = math.ceil(covered / (LEAST_FILL * furniture.area.width * furniture.area.height)) + 1
    while True:
        kept = index_panels(desk, [("", "", "")] * rows)
        pages = _paginated(furniture, drawn | {"index": [kept, *drawn["index"]]})
        if len(pages) <= rows:
            break
        rows = len(pages) + 1
    if pages[0].chapters == ["index"] and not any("index" in page.chapters for page in pages[1:]):
        pages[0] = _enlarged(desk, furniture, kept) or pages[0]
    entries = [(f["number"], f["title"], f["scale"]) for f in (_fields(desk, pages, page) for page in pages)]
    written = dict(zip_longest(kept, index_panels(desk, entries)))
    for page in pages:
        swapped = ((written.get(panel, panel), corner) for panel, corner in page.panels)
        page.panels = [(panel, corner) for panel, corner in swapped if panel]
    return pages


def _enlarged(desk: Desk, furniture: Furniture, listing: list[Panel]) -> Page | None:
    """The index has a sheet to itself, so its elevations are as large as that takes."""
    for scale in overview_scales(desk)[:-1] if desk.structure.bodies else ():
        faults = list[Message]()
        views = _chapter(desk, "index", partial(opening_views, scale=scale), faults)
        for subjects in () if faults else ([*views[:-1], listing, views[-1]], [listing, *views]):
            first, *others = _paginated(furniture, {"index": subjects})
            if not others:
                return first
    return None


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
    from hormibim.drafting.output.dxf import write_dxfs  # ezdxf takes 0.3 s to load, which only this fork need spend

    folder.mkdir(parents=True, exist_ok=True)
    sheets = drawings.sheets
    paths = [folder / f"{sheet.fields['number']}.dxf" for sheet in sheets]
    write_dxfs(sheets, paths, drawings.conventions)
    write_pdf(sheets, folder / pdf_name)
    listed = [
        {"number": s.fields["number"], "title": s.fields["title"], "file": path.name, "elements": sorted(s.elements)}
        for s, path in zip(sheets, paths, strict=True)
    ]
    index = json.dumps({"pdf": pdf_name, "sheets": listed}, ensure_ascii=False)
    (folder / "index.json").write_text(index, encoding="utf-8")
