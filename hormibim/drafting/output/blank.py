"""A DXF file with no views in it. ezdxf writes it once for all the sheets that share their smallest scale."""

from __future__ import annotations

import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise

from ezdxf._options import options
from ezdxf.document import Drawing
from ezdxf.entities.insert import Insert
from ezdxf.lldxf.tagwriter import TagWriter

from hormibim.drafting.output.entities import TEXT_STYLE
from hormibim.drafting.output.pens import Conventions
from hormibim.drafting.output.styles import dimension_settings, styled_document
from hormibim.drafting.paper.figures import Text
from hormibim.drafting.paper.lettering import CONDENSED
from hormibim.drafting.paper.sheet import Sheet

TITLE_BLOCK = "TITLE_BLOCK"
UNNAMED = "NUMBER_OF_THE_SHEET"  # the layout, until a sheet gives it its name
HANDLE_SEED = "$HANDSEED\n  5\n"


@dataclass(frozen=True, eq=False)
class Blank:
    parts: tuple[str, ...]  # its text, parted where a sheet's own goes in
    insert: Insert  # the title block, on the layout
    first_handle: int  # that is free
    # The handles of the owners.
    model: str
    paper: str
    title: str
    records: str

    def title_insert(self, texts: Mapping[str, Text]) -> str:
        for attribute in self.insert.attribs:
            text = texts[attribute.dxf.tag]
            attribute.dxf.text, attribute.dxf.height = text.string, text.height
        stream = io.StringIO()
        self.insert.export_dxf(TagWriter(stream, "AC1024"))
        return stream.getvalue()

    def filled(self, number: str, seed: str, additions: Sequence[Sequence[str]]) -> str:
        """`additions` are block records, the title block's entities, blocks and entities, in that order."""
        first, *rest = (part.replace(UNNAMED, number) for part in self.parts)
        head, tail = first.split(HANDLE_SEED)
        pieces = [head, HANDLE_SEED, seed, tail[tail.index("\n") :]]
        for added, part in zip(additions, rest, strict=True):
            pieces += [*added, part]
        return "".join(pieces)


def blanks_for(
    sheet: Sheet, smallest: Sequence[int], scales: Sequence[int], conventions: Conventions
) -> dict[int, Blank]:
    """One with model space at each of the `smallest` scales. Each of `scales` gets a dimension style."""
    shift, layer, texts = sheet.title_shift, {"layer": conventions.layers["frame"]}, {}
    with _reproducible():
        document = styled_document(conventions.layers)
        for each in scales:
            settings = dimension_settings(conventions.factor(each), each, conventions.decimal)
            document.dimstyles.add(f"1-{each}", dxfattribs={**settings, "dimtxsty": TEXT_STYLE})
        document.layouts.rename("Layout1", UNNAMED)
        paper, model = document.paperspace(UNNAMED), document.modelspace()
        paper.page_setup((sheet.size.real, sheet.size.imag), (0, 0, 0, 0), "mm", name=f"ISO_full_bleed_{sheet.paper}")
        _define_title_block(document, sheet, conventions)
        copy = model.add_blockref(TITLE_BLOCK, (0, 0), layer)
        for scale in smallest:
            spread, stream = conventions.factor(scale), io.StringIO()
            _set_header(document, sheet.size * spread, spread, scale, conventions.decimal)
            copy.set_scale(spread).dxf.insert = (shift.real * spread, shift.imag * spread)
            document.write(stream)
            texts[scale] = stream.getvalue()
    insert = paper.add_blockref(TITLE_BLOCK, (shift.real, shift.imag), layer)
    insert.add_auto_attribs({slot.tag: slot.text.string for slot in sheet.title_block.slots})
    title = document.block_records.get(TITLE_BLOCK)
    assert title.endblk
    end, free = title.endblk.dxf.handle, int(document.entitydb.next_handle(), 16)
    owners = (
        model.block_record_handle,
        paper.block_record_handle,
        title.dxf.handle,
        document.block_records.head.dxf.handle,
    )
    return {scale: Blank(_parted(text, end), insert, free, *owners) for scale, text in texts.items()}


def _parted(text: str, title_end: str) -> tuple[str, ...]:
    places = (
        ("TABLE\n  2\nBLOCK_RECORD", "ENDTAB"),
        ("SECTION\n  2\nBLOCKS", f"ENDBLK\n  5\n{title_end}"),
        ("SECTION\n  2\nBLOCKS", "ENDSEC"),
        ("SECTION\n  2\nENTITIES", "ENDSEC"),
    )
    cuts = (text.index(f"\n  0\n{marker}\n", text.index(f"  0\n{after}\n")) + 1 for after, marker in places)
    return tuple(text[start:end] for start, end in pairwise([0, *cuts, len(text)]))


@contextmanager
def _reproducible() -> Iterator[None]:
    """With no clock and no random GUID in it, a second run gives the same file."""
    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


def _define_title_block(document: Drawing, sheet: Sheet, conventions: Conventions) -> None:
    """An office's block is copied whole; ours gets its attributes here, and its lines with each sheet."""
    block, title = document.blocks.new(TITLE_BLOCK), sheet.title_block
    if title.source:
        from hormibim.drafting.output.office_block import copy_office_block  # loads more of ezdxf

        copy_office_block(title.source, block)
        return
    for slot in title.slots:
        style = {"layer": conventions.layers["text"], "style": TEXT_STYLE, "width": CONDENSED, "prompt": slot.tag}
        block.add_attdef(slot.tag, (slot.text.at.real, slot.text.at.imag), height=slot.text.height, dxfattribs=style)


def _set_header(document: Drawing, size: complex, spread: int, scale: int, decimal: str) -> None:
    header = document.header
    for name, value in dimension_settings(spread, scale, decimal).items():
        header[f"${name.upper()}"] = value
    header["$DIMTXSTY"] = header["$TEXTSTYLE"] = TEXT_STYLE
    header["$LWDISPLAY"] = header["$PSLTSCALE"] = 1
    header["$PSVPSCALE"] = 1 / spread  # LibreCAD's printing scale
    document.modelspace().reset_extents((0, 0, 0), (size.real, size.imag, 0))
    document.set_modelspace_vport(1.1 * size.imag, (size.real / 2, size.imag / 2))
