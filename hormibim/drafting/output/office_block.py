"""An office's own title block: a DXF whose attributes are filled for each sheet."""

from __future__ import annotations

import cmath
import math
import unicodedata
from collections.abc import Iterator, Mapping
from pathlib import Path as FilePath

import ezdxf
import ezdxf.path
from ezdxf import disassemble
from ezdxf.addons.importer import Importer
from ezdxf.document import Drawing
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.hatch import Hatch
from ezdxf.entities.mtext import MText
from ezdxf.entities.text import Text as DxfText
from ezdxf.enums import InsertUnits
from ezdxf.filemanagement import readfile
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf.const import DXFError
from ezdxf.math import Matrix44
from ezdxf.units import conversion_factor

from hormibim.drafting.paper.figures import LEAD, Align, Box, Figure, Fill, Path, Points, Text, box_of, points
from hormibim.drafting.paper.lettering import LINE_PITCH, plain
from hormibim.drafting.paper.sheet import Slot, TitleBlock
from hormibim.model.errors import InputError
from hormibim.settings.sheets import TitleField

FLATNESS = 0.05  # mm that a curve may stray in the PDF
USUAL_TAGS: dict[TitleField, tuple[str, ...]] = {
    "project": ("PROJECT", "PROYECTO", "OBRA"),
    "title": ("TITLE", "TITULO", "PLANO"),
    "scale": ("SCALE", "ESCALA"),
    "number": ("NUMBER", "NUMERO", "SHEET", "HOJA"),
    "revision": ("REVISION", "REV"),
    "date": ("DATE", "FECHA"),
    "author": ("AUTHOR", "AUTOR"),
    "client": ("CLIENT", "CLIENTE", "PROMOTOR", "COMITENTE"),
}
_ALIGNS: tuple[Align, ...] = ("left", "centre", "right")


def read_office_block(path: FilePath, tags: Mapping[TitleField, str]) -> TitleBlock:
    _, entities = _read(path)
    definitions = [entity for entity in entities if isinstance(entity, DxfText) and entity.dxftype() == "ATTDEF"]
    known = {_key(definition.dxf.tag) for definition in definitions}
    listed = ", ".join(sorted(known))
    if missing := [tag for tag in tags.values() if _key(tag) not in known]:
        raise InputError(f"{path.name} has no attribute {missing[0]}. In title_tags, give one of {listed}.")
    fields = {tag: field for field, usual in USUAL_TAGS.items() if field not in tags for tag in usual}
    fields |= {_key(tag): field for field, tag in tags.items()}
    if not known & set(fields):
        raise InputError(
            f"No attribute of {path.name} ({listed}) is known. Say which is which in [sheets.title_tags], "
            f'as in number = "{min(known)}".'
        )
    drawn = disassemble.recursive_decompose(entity for entity in entities if entity.dxftype() != "ATTDEF")
    figures = tuple(figure for entity in drawn for figure in _figures(entity))
    texts = [_text(definition) for definition in definitions]
    box = box_of(figures or texts)
    slots = (
        Slot(definition.dxf.tag, fields.get(_key(definition.dxf.tag)), text, _room(text, figures, texts, box))
        for definition, text in zip(definitions, texts, strict=True)
    )
    return TitleBlock(figures, tuple(slots), box, path)


def copy_office_block(path: FilePath, block: BaseLayout) -> None:
    source, entities = _read(path)
    assert block.doc
    importer = Importer(source, block.doc)
    importer.import_entities(entities, block)
    importer.finalize()


def _read(path: FilePath) -> tuple[Drawing, list[DXFEntity]]:
    """The entities, in mm, of the model space, layout or block that has the most attributes."""
    try:
        document = readfile(path)
    except (OSError, DXFError, ValueError, StopIteration) as error:
        cause = "there is no such file" if isinstance(error, FileNotFoundError) else "it is not a whole DXF file"
        raise InputError(f"title_block = {path} cannot be read: {cause}. Save the title block as DXF.") from error
    holder = max(document.blocks, key=lambda block: len(block.query("ATTDEF")))
    if not holder.query("ATTDEF"):
        raise InputError(f"{path.name} has no attributes. Define one (ATTDEF) for each field, such as TITLE or NUMBER.")
    entities: list[DXFEntity] = [entity for entity in holder if entity.dxftype() != "VIEWPORT"]
    drawn = box_of(figure for entity in disassemble.recursive_decompose(entities) for figure in _figures(entity))
    # Templates are often drawn in mm whatever unit they declare; a block under 30 units wide is not.
    if document.units and 0 < drawn.width < 30:
        factor = conversion_factor(InsertUnits(document.units), InsertUnits.Millimeters)
        for entity in entities:
            if hasattr(entity, "transform"):
                entity.transform(Matrix44.scale(factor))
    return document, entities


def _key(tag: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFD", tag) if not unicodedata.combining(letter)).upper()


def _figures(entity: DXFEntity) -> Iterator[Figure]:
    if isinstance(entity, DxfText):
        yield _text(entity)
    elif isinstance(entity, MText):
        yield from _paragraph(entity)
    elif isinstance(entity, Hatch):
        if entity.dxf.solid_fill and (rings := tuple(map(_flat, ezdxf.path.from_hatch(entity)))):
            yield Fill("text", rings)
    else:
        try:
            parts = [_flat(part) for part in ezdxf.path.make_path(entity).sub_paths() if len(part)]
        except TypeError:  # not a curve
            return
        yield from (Fill("text", (part,)) if entity.dxftype() == "SOLID" else Path("seen", part) for part in parts)


def _flat(curve: ezdxf.path.Path) -> Points:
    return points([complex(vertex.x, vertex.y) for vertex in curve.flattening(FLATNESS)])


def _text(entity: DxfText) -> Text:
    _, at, _ = entity.get_placement()
    along, height = cmath.rect(1, math.radians(entity.dxf.rotation)), entity.dxf.height
    centred = entity.dxf.halign == 4
    align = "centre" if centred else _ALIGNS[entity.dxf.halign if entity.dxf.halign < 3 else 0]
    drop = 0.5 if centred else {2: 0.5, 3: 1.0}.get(entity.dxf.valign, 0.0)
    return Text(plain(entity.plain_text()), complex(at.x, at.y) - 1j * along * drop * height, height, align, along)


def _paragraph(entity: MText) -> Iterator[Text]:
    lines, height = list(entity.plain_text(split=True)), entity.dxf.char_height
    row, column = divmod(entity.dxf.attachment_point - 1, 3)
    along = cmath.rect(1, math.radians(entity.get_rotation()))
    top = row / 2 * height * (1 + LINE_PITCH * (len(lines) - 1))
    for index, string in enumerate(lines):
        rise = top - height * (1 + LINE_PITCH * index)
        at = complex(entity.dxf.insert.x, entity.dxf.insert.y) + 1j * along * rise
        yield Text(plain(string), at, height, _ALIGNS[column], along)


def _room(text: Text, figures: tuple[Figure, ...], others: list[Text], box: Box) -> float:
    """The width that a value may take before it meets a rule or another text."""
    origin = text.at + 0.5j * text.height * text.along
    stops = []
    for figure in (*figures, *(other._replace(string="M") for other in others if other is not text)):
        ring = (figure.outline - origin) / text.along
        for start, end in zip(ring.tolist(), [*ring[1:].tolist(), ring[0]], strict=True):
            if (start.imag > 0) != (end.imag > 0):
                stops.append(start.real + (end.real - start.real) * start.imag / (start.imag - end.imag))
    ahead = min((stop for stop in stops if stop > text.height), default=box.width)
    behind = min((-stop for stop in stops if stop < -text.height), default=box.width)
    lead = LEAD[text.align]
    return float(min(ahead / (1 - lead) if lead < 1 else math.inf, behind / lead if lead else math.inf)) - 1
