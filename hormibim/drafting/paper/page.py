"""One sheet while it is being filled."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from hormibim.drafting.paper.dividers import dividers
from hormibim.drafting.paper.figures import Box
from hormibim.drafting.paper.spreading import spread
from hormibim.drafting.paper.view import Panel, Placed

GUTTER = 10.0  # between panels
ONE_ROW = 0.4  # of a panel's height, between places that read as the same row
SLACK = 1e-6


@dataclass
class Page:
    """A sheet being filled. `free` holds every largest empty rectangle."""

    free: list[Box]
    panels: list[tuple[Panel, complex]] = field(default_factory=list)  # each with its top left corner
    asked: list[tuple[Panel, str]] = field(default_factory=list)  # each with all its arrangements, and its chapter
    corners: tuple[Box, ...] = ()  # that the title block and the notes take
    blank: tuple[Box, ...] = ()  # what was free at first
    rules: tuple[tuple[complex, complex], ...] = ()

    @classmethod
    def round_about(cls, area: Box, corners: Sequence[Box]) -> Page:
        page = cls([area], corners=tuple(corners))
        for corner in corners:
            page.block(corner)
        page.blank = tuple(page.free)
        return page

    def copy(self) -> Page:
        return Page(list(self.free), list(self.panels), list(self.asked), self.corners, self.blank)

    def ruled_off(self) -> Page:
        """With only the paper under all its panels left free."""
        page, bottom = self.copy(), min(_box_at(*each).low.imag for each in self.panels)
        whole = Box.around([corner for box in self.blank for corner in box])
        page.block(Box(complex(whole.low.real, bottom), whole.high))
        return page

    def emptied(self) -> Page:
        return Page(list(self.blank), [], [], self.corners, self.blank)

    def spread_over(self, frame: Box) -> Page:
        """The finished page, with a rule wherever a panel that wants one meets another."""
        panels = [panel for panel, _ in self.panels]
        cells, corners = spread([_box_at(*each) for each in self.panels], GUTTER, frame, self.corners)
        rules = dividers(cells, [panel.ruled for panel in panels], frame, self.corners)
        return Page([], list(zip(panels, corners, strict=True)), self.asked, rules=rules)

    @property
    def chapters(self) -> list[str]:
        return list(dict.fromkeys(chapter for _, chapter in self.asked))

    @property
    def covered(self) -> float:
        return sum(panel.area for panel, _ in self.panels)

    @property
    def views(self) -> tuple[Placed, ...]:
        return tuple(placed for panel, corner in self.panels for placed in panel.settled().at(corner))

    @property
    def scales(self) -> set[int]:
        return {placed.view.scale for panel, _ in self.panels for placed in panel.views} - {0}

    @property
    def elements(self) -> frozenset[str]:
        return frozenset(guid for panel, _ in self.panels for guid in panel.elements)

    def corner_for(self, panel: Panel) -> complex | None:
        """The leftmost place in the highest row where the panel fits."""
        size = panel.box
        width, height = size.width - SLACK, size.height - SLACK
        fits = [box for box in self.free if width <= box.width and height <= box.height]
        top = max((box.high.imag for box in fits), default=0.0)
        row = (box.top_left for box in fits if box.high.imag > top - ONE_ROW * size.height)
        return min(row, key=lambda at: (round(at.real), -at.imag), default=None)

    def takes(self, panel: Panel, chapter: str = "", options: Sequence[Panel] = ()) -> bool:
        """Puts it in, in the first of its arrangements that fits."""
        for option in options or panel.arrangements:
            if (corner := self.corner_for(option)) is not None:
                self.put(option, corner)
                self.asked.append((panel, chapter))
                return True
        return False

    def put(self, panel: Panel, corner: complex) -> None:
        self.panels.append((panel, corner))
        self.block(_box_at(panel, corner))

    def block(self, box: Box) -> None:
        used = box.grown(GUTTER)
        pieces = {piece for free in self.free if free.meets(used) for piece in _around(free, used)}
        self.free = [free for free in self.free if not free.meets(used)]
        for piece in sorted(pieces, key=lambda piece: (-piece.width * piece.height, piece.low.real, piece.low.imag)):
            if not any(larger.holds(piece.low) and larger.holds(piece.high) for larger in self.free):
                self.free.append(piece)


def _box_at(panel: Panel, corner: complex) -> Box:
    return Box(corner - 1j * panel.box.height, corner + panel.box.width)


def _around(free: Box, used: Box) -> list[Box]:
    pieces = [
        Box(free.low, complex(min(used.low.real, free.high.real), free.high.imag)),
        Box(complex(max(used.high.real, free.low.real), free.low.imag), free.high),
        Box(free.low, complex(free.high.real, min(used.low.imag, free.high.imag))),
        Box(complex(free.low.real, max(used.high.imag, free.low.imag)), free.high),
    ]
    return [piece for piece in pieces if min(piece.width, piece.height) > GUTTER]
