"""Each sheet as a DXF file: its views at true size in model space, and a layout with a viewport on each."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from hormibim.drafting.output.blank import Blank, blanks_for
from hormibim.drafting.output.entities import Emitter, Pictures
from hormibim.drafting.output.pens import OVER_MASKS, UNDER_MASKS, Conventions
from hormibim.drafting.paper.figures import Dimension, Text
from hormibim.drafting.paper.sheet import Sheet
from hormibim.drafting.paper.view import View
from hormibim.settings.sheets import Layer

VIEWPORT_MARGIN = 0.5  # mm, so that no line weight is clipped
FIRST_VIEWPORT = 2  # 1 is the layout's own


def write_dxfs(sheets: Sequence[Sheet], paths: Sequence[Path], conventions: Conventions) -> None:
    own = [sorted({placed.view.scale for placed in sheet.views} - {0}) or [1] for sheet in sheets]
    scales = sorted({scale for each in own for scale in each})
    blanks = blanks_for(sheets[0], sorted({each[-1] for each in own}), scales, conventions)
    for sheet, path, (*_, scale) in zip(sheets, paths, own, strict=True):
        text = _sheet_text(sheet, blanks[scale], scale, conventions)
        path.write_bytes(text.encode("utf-8", errors="replace"))


def _sheet_text(sheet: Sheet, blank: Blank, scale: int, conventions: Conventions) -> str:
    """Model space is arranged as the sheet is, inside a copy of its frame, for programs that show no layouts."""
    handles, pictures, spread = count(blank.first_handle), Pictures(blank.records), conventions.factor(scale)
    model = Emitter(handles, pictures, conventions.layers, blank.model, factor=spread)
    paper = replace(model, owner=blank.paper, in_paper_space=True, factor=1)
    block = sheet.title_block
    title = [] if block.source else list(map(replace(model, owner=blank.title, factor=1).entities, block.figures))
    texts = {slot.tag: slot.filled(sheet.fields) for slot in block.slots}
    # The copy has plain text, as LibreCAD shows no attributes.
    values = [text.moved(sheet.title_shift) for text in texts.values() if text.string]
    entities = [blank.title_insert(texts), *map(paper.entities, sheet.frame)]
    entities += map(model.entities, (*sheet.frame, *values))
    for number, placed in enumerate(sheet.views, FIRST_VIEWPORT):
        view, box = placed.view, placed.box.grown(VIEWPORT_MARGIN)
        factor, target = conventions.factor(view.scale or scale), box.centre * spread
        entities.append(paper.viewport(number, box, target, factor))
        # LibreCAD would measure every view with the length factor of the header, which is the smallest scale's.
        spelled = not conventions.true_size and view.scale != scale
        emitter = replace(model, factor=factor, dimension_style=f"1-{view.scale}", spelled=spelled)
        entities += _view(view, emitter, target - view.box.centre * factor)
    additions = (pictures.records, title, pictures.blocks, entities)
    return blank.filled(sheet.fields["number"], f"{next(handles):X}", additions)


def _view(view: View, emitter: Emitter, origin: complex) -> list[str]:
    """Layer by layer, so that tints lie under lines."""
    layers: dict[Layer, list[str]] = defaultdict(list)
    masked_dimensions, masks = [], []
    for part in view.parts():
        own = replace(emitter, origin=origin + part.shift * emitter.factor)
        for figure in part.view.figures:
            if isinstance(figure, Dimension) and figure.text.masked:
                masked_dimensions += [own.mask(figure.text), own.entities(figure)]
                continue
            layers[figure.layer].append(own.entities(figure))
            if isinstance(figure, Text) and figure.masked:
                masks.append(own.mask(figure))
    under, over = ([entity for layer in each for entity in layers[layer]] for each in (UNDER_MASKS, OVER_MASKS))
    return [*under, *masked_dimensions, *masks, *over]
