"""What every sheet carries in its corner, and the room that this leaves for the views."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.figures import Box
from hormibim.drafting.paper.page import GUTTER, Page
from hormibim.drafting.paper.sheet import TitleBlock, frame_box, standard_title_block
from hormibim.drafting.paper.view import Panel, Placed, stack
from hormibim.drafting.views.specification import key_detail, specification
from hormibim.model.errors import InputError
from hormibim.settings import Settings
from hormibim.words import say

INSET = 7.0  # mm from the frame to the views


@dataclass(frozen=True, eq=False)
class Furniture:
    title_block: TitleBlock
    notes: Placed
    key: Placed  # a detail for the sheets that have only tables
    area: Box
    corner: Box  # that the title block and the notes take

    def page_for(self, first: Panel) -> Page:
        dimensioned = any(placed.view.is_dimensioned for placed in first.views)
        return Page.round_about(self.area, [self.corner] if dimensioned else [self.corner, self.key.box])

    def added_to(self, views: Sequence[Placed]) -> tuple[Placed, ...]:
        dimensioned = any(placed.view.is_dimensioned for placed in views)
        return (*views, self.notes) if dimensioned else (*views, self.notes, self.key)

    @property
    def rooms(self) -> tuple[complex, complex]:
        """The largest for any panel; and the one over the corner, for a drawing."""
        beside = complex(self.corner.low.real - GUTTER - self.area.low.real, self.area.height)
        over, over_key = (
            complex(self.area.width, self.area.high.imag - box.high.imag - GUTTER)
            for box in (self.corner, self.key.box)
        )
        return max(beside, over_key, key=lambda size: size.real * size.imag), over


def furniture_of(desk: Desk) -> Furniture:
    block, frame = title_block_of(desk.outcome.settings), frame_box(desk.settings.paper)
    notes, corner = stack([key_detail(desk), specification(desk)], 3), complex(frame.high.real, frame.low.imag)
    key, table = notes.at(corner + 1j * (block.box.height + notes.box.height) - notes.box.width)
    taken = Box(corner - max(block.box.width, notes.box.width), complex(corner.real, table.box.high.imag))
    return Furniture(block, table, key, frame.grown(-INSET), taken)


def title_block_of(settings: Settings) -> TitleBlock:
    sheets = settings.sheets
    if sheets.title_block is None:
        return standard_title_block(lambda key: say(f"sheets.{key}", settings.language))
    from hormibim.drafting.output.office_block import read_office_block  # loads ezdxf, which is slow

    block, frame = read_office_block(sheets.title_block, sheets.title_tags), frame_box(sheets.paper)
    width, height = block.box.width / frame.width, block.box.height / frame.height
    if width > 1 or height > 0.5 or width * height > 0.25:
        raise InputError(
            f"The title block in {sheets.title_block.name} is {block.box.width:.0f} × {block.box.height:.0f} mm, too "
            f"large for {sheets.paper}. Draw the title block alone, with no frame, in millimetres of paper."
        )
    return block
