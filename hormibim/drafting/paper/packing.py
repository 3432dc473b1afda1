"""Packs panels onto sheets, in reading order, round what every sheet carries."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate

from hormibim.drafting.paper.figures import Box
from hormibim.drafting.paper.page import GUTTER, Page
from hormibim.drafting.paper.view import Panel

# Shares of a sheet.
SPARSE = 0.3  # covered
FULL = 0.8  # covered: no other order would get more in
LARGE = 0.12
MOST_COMPACTED = 0.7

MOST_REORDERED = 12  # panels; with more, the small ones have filled the gaps
THRIFTY = 1.3  # times the paper of the best arrangement

Chapter = tuple[str, Sequence[Sequence[Panel]]]  # its name, and the panels of each subject, which keep their order

# The ways in which a sheet is filled anew: which members go first, and which arrangement of each is tried first.
_Key = Callable[[Panel], float]
_ORDERS: tuple[tuple[_Key, _Key], ...] = (
    (lambda panel: -panel.box.height, lambda panel: panel.area),
    (lambda panel: -panel.box.width, lambda panel: panel.box.height),
    (lambda panel: -panel.area, lambda panel: panel.box.width),
    (lambda panel: 0, lambda panel: panel.box.width),
)


def pack(chapters: Sequence[Chapter], area: Box, page_for: Callable[[Panel], Page]) -> list[Page]:
    """A chapter starts a new sheet, unless sharing saves one, or fills one that would be left sparse."""
    pages: list[Page] = []
    whole = area.width * area.height
    for chapter in chapters:
        shared = _continued(pages, max(len(pages) - 1, 0), chapter, whole, page_for)
        if pages and len(shared) > len(pages):
            closed = [*pages[:-2], *_evened(pages[-2:], whole, page_for)]
            if closed[-1].covered > SPARSE * whole:
                shared = min(_continued(closed, len(pages), chapter, whole, page_for), shared, key=len)
        elif pages and len(shared) == len(pages):
            under = _continued([*pages[:-1], pages[-1].ruled_off()], len(pages) - 1, chapter, whole, page_for)
            shared = min(under, shared, key=len)
        pages = shared
    for last in range(len(pages) - 1, 0, -1):
        pages[last - 1 : last + 1] = _evened(pages[last - 1 : last + 1], whole, page_for)
    return pages


def _evened(pair: list[Page], whole: float, page_for: Callable[[Panel], Page]) -> list[Page]:
    """The last subjects of a sheet go on to the next, if that has only the end of their chapter."""
    if len(pair) < 2 or pair[1].covered > SPARSE * whole:
        return pair
    (full, sparse), splits = pair, []
    for split in range(len(full.asked) - 1, 0, -1):
        panel, chapter = full.asked[split]
        if chapter not in sparse.chapters:
            break
        moved = sum(each.area for each, _ in full.panels[split:])
        least = min(full.covered - moved, sparse.covered + moved)
        if not panel.back and least > sparse.covered:
            splits.append((least, split))
    for _, split in sorted(splits, reverse=True):
        pages: list[Page] = []
        for own in (full.asked[:split], [*full.asked[split:], *sparse.asked]):
            first = len(pages)
            for asked in own:
                _put(pages, first, asked, whole, page_for)
        if len(pages) == 2:
            return pages
    return pair


def _continued(
    before: list[Page], first: int, chapter: Chapter, whole: float, page_for: Callable[[Panel], Page]
) -> list[Page]:
    """Plans keep their order; a large member may go one sheet back, and a small one into any gap of its chapter."""
    pages, latest, opened = [*before[:first], *(page.copy() for page in before[first:])], first, False
    for panels in chapter[1]:
        taken: list[int] = []
        for panel in panels:
            start = taken[max(len(taken) - (panel.back or 1), 0)] if taken else first
            ordered = panel.area > LARGE * whole or not (panel.ruled or taken)
            start = max(start, latest - panel.ruled) if ordered else start
            taken.append(_put(pages, start, (panel, chapter[0]), whole, page_for))
            latest = max(latest, taken[-1]) if ordered else latest
            first, opened = first if opened else taken[-1], True
    return pages


def _put(
    pages: list[Page], first: int, asked: tuple[Panel, str], whole: float, page_for: Callable[[Panel], Page]
) -> int:
    """On the first sheet that takes the panel. Gives that sheet's index."""
    for index in range(first, len(pages)):
        if pages[index].takes(*asked):
            return index
    if first < len(pages) and (page := _refilled(pages[-1], asked, whole)):
        pages[-1] = page
        return len(pages) - 1
    pages.append(page := page_for(asked[0]))
    if not page.takes(*asked):
        page.put(asked[0], max(page.free, key=lambda box: box.height).top_left)
        page.asked.append(asked)
    return len(pages) - 1


def _refilled(page: Page, more: tuple[Panel, str], whole: float) -> Page | None:
    """The sheet with one more panel, if its members fit in some other order. Plans and tables keep theirs."""
    asked = [*page.asked, more]
    members = sum(panel.ruled for panel, _ in asked)
    if not members or len(asked) > MOST_REORDERED or page.covered + more[0].area > FULL * whole:
        return None
    chapters = [*page.chapters, more[1]]
    for order, preference in _ORDERS:
        trial = page.emptied()
        ranked = sorted(asked, key=lambda a: (chapters.index(a[1]), a[0].ruled, a[0].ruled * order(a[0])))
        if all(trial.takes(panel, name, sorted(panel.arrangements, key=preference)) for panel, name in ranked):
            return trial
    return None


def compacted(panels: list[Panel], room: complex) -> list[Panel]:
    """The panels as one, in the least area or near it; or as they are, if that would take most of a sheet."""
    widths = [panel.box.width for panel in panels]
    options = []
    for width in {
        max(widths),
        *accumulate(widths, lambda total, more: total + GUTTER + more),
        *(widths[0] + GUTTER + w for w in widths),
    }:
        page = Page([Box(0, complex(min(width, room.real), room.imag))])
        if all(map(page.takes, panels)):
            options.append(Panel(page.views, page.elements))
    options = sorted({panel.box: panel for panel in options}.values(), key=_bulk)
    if not options or options[0].area > MOST_COMPACTED * room.real * room.imag:
        return panels
    one_scale = len({placed.view.scale for placed in options[0].views} - {0}) < 2
    thrifty = (panel for panel in options if panel.area <= THRIFTY * options[0].area)
    best, *others = (replace(panel.merged() if one_scale else panel, ruled=True) for panel in thrifty)
    return [replace(best, others=(best, *others))]


def _bulk(panel: Panel) -> tuple[float, float]:
    """Of two arrangements with about the same area, the lower is better."""
    return panel.area * panel.box.height**0.1, panel.box.width
