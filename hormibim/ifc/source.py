"""Opens an IFC file as it comes: zipped, in any encoding, or damaged, which is refused with its cause."""

from __future__ import annotations

import re
from pathlib import Path

import ifcopenshell

from hormibim.ifc.own import strip_own
from hormibim.ifc.source_bytes import text_of
from hormibim.ifc.source_syntax import damage_in, mended, place_of, unwrapped
from hormibim.model.errors import InputError

# Each edition of a schema is read as its last: they differ in nothing that a building uses.
SCHEMAS = {"IFC2X3": "IFC2X3", "IFC4": "IFC4", "IFC4X3": "IFC4X3_ADD2"}
EXPORT_AGAIN = "Export the model again, as IFC2X3, IFC4 or IFC4X3."

_SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'")
_HARMLESS = re.compile(r"guid|globalid|enumeration literal", re.IGNORECASE)  # faults that lose no geometry
_LINKS = (
    ("IfcProduct", "ObjectPlacement", "IfcObjectPlacement"),
    ("IfcRelContainedInSpatialStructure", "RelatingStructure", "IfcProduct"),
)
_LOOKALIKES = {
    r"(?i)<(!doctype )?html": "is a web page, not the model. Download it again.",
    r"(?is)<.*ifc": "is ifcXML, which is not read. Export the model as .ifc.",
    r"version \S+git-lfs": "is a Git LFS pointer, not the model. Run `git lfs pull`.",
}


def read_text(path: Path) -> str:
    """The model as plain ASCII text, without what an earlier run added to it."""
    text = text_of(path)
    schema = _checked_schema(text, path)
    return mended(strip_own(text), schema)


def open_model(path: Path) -> ifcopenshell.file:
    """A copy of the model in memory; the file is only read."""
    text = read_text(path)
    if cause := damage_in(text):
        raise _damaged(path, cause)
    text = unwrapped(text)
    ifcopenshell.get_log()
    try:
        model = parse(text)
    except (RuntimeError, ValueError, ifcopenshell.Error) as error:
        raise _damaged(path, str(error)) from None
    faults = [line for line in ifcopenshell.get_log().splitlines() if line.lower().startswith("[error]")]
    faults = [line for line in faults if not _HARMLESS.search(line)]
    if faults or not model.good():
        cause = re.sub(r"^(\[[^]]*\]\s*)+", "", faults[0])[:120] if faults else "its syntax is broken"
        raise _damaged(path, re.sub(r"at offset (\d+)", lambda at: place_of(text, int(at[1])), cause))
    if cause := _wrong_link(model):
        raise _damaged(path, cause)
    return model


def parse(text: str) -> ifcopenshell.file:
    """From the text that `read_text` gives."""
    return ifcopenshell.file.from_string(_SCHEMA.sub(lambda named: f"FILE_SCHEMA(('{_edition(named[1])}'", text, 1))


def _edition(schema: str) -> str:
    return SCHEMAS.get(schema.upper().split("_")[0], "")


def _wrong_link(model: ifcopenshell.file) -> str | None:
    """The parser does not check what an entity points at. These links are followed again when the bars are written."""
    for owner, attribute, expected in _LINKS:
        for entity in model.by_type(owner):
            target = getattr(entity, attribute, None)
            if target is not None and not (isinstance(target, ifcopenshell.entity_instance) and target.is_a(expected)):
                return f"the {attribute} of #{entity.id()} is not an {expected}"
    return None


def _damaged(path: Path, cause: str) -> InputError:
    return InputError(f"{path.name} is damaged ({cause}). {EXPORT_AGAIN}")


def _checked_schema(text: str, path: Path) -> str:
    if not text:
        raise InputError(f"{path.name} is empty. {EXPORT_AGAIN}")
    for start, refusal in _LOOKALIKES.items():
        if re.match(start, text[:2000]):
            raise InputError(f"{path.name} {refusal}")
    if not re.match(r"(/\*.*?\*/\s*)*ISO-10303-21", text[:10_000], re.DOTALL):
        raise InputError(f"{path.name} is not an IFC file: it does not start with ISO-10303-21. {EXPORT_AGAIN}")
    if "END-ISO-10303-21" not in text[-10_000:]:
        raise InputError(f"{path.name} is cut short: it does not end with END-ISO-10303-21. Copy or export it again.")
    named = _SCHEMA.search(text)
    schema = named[1].upper() if named else "not stated"
    if not _edition(schema):
        raise InputError(f"{path.name}: its schema is {schema[:40]}, which is not read. {EXPORT_AGAIN}")
    return _edition(schema)
