"""A finished sheet, its frame, and the title block that is used when the office gives none."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from hormibim.drafting.paper.figures import Box, Figure, Text, line, rectangle
from hormibim.drafting.paper.lettering import HEADING, LEAST, NORMAL, shortened
from hormibim.drafting.paper.view import Placed
from hormibim.settings.sheets import Paper, TitleField

SIZES: dict[Paper, complex] = {"A0": 1189 + 841j, "A1": 841 + 594j, "A2": 594 + 420j, "A3": 420 + 297j}
FILING_MARGIN, MARGIN = 20.0, 10.0  # ISO 5457
TITLE_WIDTH = 130.0


@dataclass(frozen=True, eq=False)
class Slot:
    """An attribute of the title block. Its text gives the place and size, and the value where no field fills it."""

    tag: str
    field: TitleField | None
    text: Text
    room: float

    def filled(self, values: Mapping[TitleField, str]) -> Text:
        """Smaller letters first; only then a shorter text."""
        text = self.text._replace(string=values[self.field]) if self.field else self.text
        if text.width <= self.room:
            return text
        height = max(text.height * self.room / text.width * 0.99, min(LEAST, text.height))
        return text._replace(height=height, string=shortened(text.string, height, self.room))


@dataclass(frozen=True, eq=False)
class TitleBlock:
    figures: tuple[Figure, ...]
    slots: tuple[Slot, ...]
    box: Box
    source: Path | None = None  # the office's file, whose own entities go into the DXF


@dataclass(frozen=True, eq=False)
class Sheet:
    paper: Paper
    views: tuple[Placed, ...]
    title_block: TitleBlock
    fields: Mapping[TitleField, str]
    elements: frozenset[str] = frozenset()
    rules: tuple[tuple[complex, complex], ...] = ()

    @property
    def size(self) -> complex:
        return SIZES[self.paper]

    @property
    def title_shift(self) -> complex:
        """Takes the title block to the bottom right of the frame."""
        frame, block = frame_box(self.paper), self.title_block.box
        return frame.low + frame.width - (block.low + block.width)

    @property
    def frame(self) -> tuple[Figure, ...]:
        """The border, the trimmed edge, the centring marks between them, and the rules between panels."""
        border, middle = frame_box(self.paper), self.size / 2
        marks = (
            (1j * middle.imag + FILING_MARGIN - 5, 5),
            (1j * middle.imag + border.high.real, 5),
            (middle.real + 1j * (MARGIN - 5), 5j),
            (middle.real + 1j * border.high.imag, 5j),
        )
        strokes = (line("frame", start, start + run) for start, run in marks)
        return (
            rectangle("frame", border),
            rectangle("table", Box(0, self.size)),
            *(line("table", *ends) for ends in self.rules),
            *strokes,
        )


def frame_box(paper: Paper) -> Box:
    return Box(complex(FILING_MARGIN, MARGIN), SIZES[paper] - MARGIN * (1 + 1j))


def standard_title_block(caption: Callable[[str], str]) -> TitleBlock:
    cells: tuple[tuple[TitleField | None, Box, float], ...] = (
        ("project", Box(36j, 130 + 48j), HEADING),
        ("title", Box(22j, 130 + 36j), HEADING),
        ("client", Box(11j, 45 + 22j), NORMAL),
        ("author", Box(45 + 11j, 90 + 22j), NORMAL),
        ("scale", Box(0, 33 + 11j), NORMAL),
        ("date", Box(33, 53 + 11j), NORMAL),
        ("revision", Box(53, 66 + 11j), NORMAL),
        ("number", Box(66, 90 + 11j), 4.5),
        (None, Box(90, 130 + 22j), 0),
    )
    whole = Box(0, TITLE_WIDTH + 48j)
    figures: list[Figure] = [rectangle("frame", whole)]
    slots = []
    for field, box, height in cells:
        figures += [rectangle("seen", box), Text(caption(field or "signature"), box.top_left + 1.2 - 2.9j, LEAST)]
        if field:
            at = box.low + 2 + 1j * (box.height - 3.5 - height) / 2
            slots.append(Slot(field.upper(), field, Text("", at, height), box.width - 4))
    return TitleBlock(tuple(figures), tuple(slots), whole)
