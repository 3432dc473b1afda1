"""Slips in an IFC file's text: those with one meaning are mended; those that the parser would misread are named."""

from __future__ import annotations

import re
from collections import Counter
from functools import lru_cache, partial
from typing import Any

import ifcopenshell
import ifcopenshell.util.attribute

from hormibim.ifc.own import STRING

_STRING_OR_COMMENT = re.compile(rf"{STRING}|/\*.*?\*/", re.DOTALL)
_RECORD = re.compile(rf"#\d+\s*=\s*(\w+)\s*\((?:{STRING}|[^';]++)*+;")
_TOKEN = re.compile(rf"({STRING}|/\*.*?\*/|[(),*])")
_BACKSLASH = re.compile(r"(\\\\|\\S\\.|\\P[A-I]\\|\\X\\[\dA-Fa-f]{2}|\\X[24]\\[\dA-Fa-f]*\\X0\\)|\\", re.DOTALL)
_INTEGER = re.compile(r"[(,]\s*[-+]?\d++\s*[,)]")
# A measure with two values, or a point with four.
_DECIMAL_COMMA = re.compile(r"(?:MEASURE|IFCREAL)\s*\(\s*-?\d+,|IFCCARTESIANPOINT\s*\(\s*\((?:[^,()]*+,){3}")


def mended(text: str, schema: str) -> str:
    """As plain ASCII."""
    if any(not escape for escape in _BACKSLASH.findall(text)):
        text = _STRING_OR_COMMENT.sub(_with_backslashes_doubled, text)
    if not text.isascii():
        text = re.sub(r"[\x80-\uffff]+|[^\x00-\uffff]+", _escaped, text)
    return _RECORD.sub(partial(_mended_record, schema), text)


def unwrapped(text: str) -> str:
    """A line end within a string is no part of it, though IfcOpenShell keeps it."""
    return _STRING_OR_COMMENT.sub(lambda string: string[0].replace("\r", "").replace("\n", ""), text)


def damage_in(text: str) -> str | None:
    """A lost entity may be an opening or a whole column, so the rest cannot be trusted."""
    bare = _STRING_OR_COMMENT.sub("", text)
    if bare.count("END-ISO-10303-21") > 1:
        return "it holds several models, one after another"
    numbers = Counter(re.findall(r"#(\d+)\s*=", bare))
    if missing := set(re.findall(r"#(\d+)", bare)) - numbers.keys():
        return _open_quote(text) or (
            f"it refers to #{min(missing, key=int)}, which it does not hold; {len(missing)} missing in all"
        )
    if numbers.total() > len(numbers):
        meanings = Counter(number for number, _ in set(re.findall(r"#(\d+)\s*=([^;]*)", bare)))
        if twice := [number for number, count in meanings.items() if count > 1]:
            return f"#{min(twice, key=int)} stands for two different entities"
    if found := _DECIMAL_COMMA.search(bare.upper()):
        return f"decimal commas {place_of(bare, found.end())}, where IFC needs points; see the regional settings"
    return None


def place_of(text: str, offset: int) -> str:
    entities = re.findall(r"(#\d+)\s*=", text[:offset])
    return f"in {entities[-1]}" if entities else "in its header"


def _open_quote(text: str) -> str | None:
    for number, line in enumerate(text.splitlines(), start=1):
        if re.fullmatch(r"#\d+\s*=.*;\s*", line) and "'" in _STRING_OR_COMMENT.sub("", line):
            return f"line {number} has a lone apostrophe, which IFC writes as two"
    return None


def _with_backslashes_doubled(string: re.Match[str]) -> str:
    """Exporters write Windows paths as they are."""
    return _BACKSLASH.sub(lambda found: found[1] or "\\\\", string[0])


def _escaped(letters: re.Match[str]) -> str:
    width = 2 if ord(letters[0][0]) <= 0xFFFF else 4
    return f"\\X{width}\\{letters[0].encode(f'utf-{8 * width}-be').hex().upper()}\\X0\\"


def _mended_record(schema: str, record: re.Match[str]) -> str:
    """IfcOpenShell makes no solid where `*` (derived) stands for `$` (unset), or an integer for a real."""
    optional, real = _attributes(schema, record[1])
    if not (optional and "*" in record[0]) and not (real and _INTEGER.search(record[0])):
        return record[0]
    tokens, depth, position = _TOKEN.split(record[0]), 0, 0
    for index, token in enumerate(tokens):
        depth += (token == "(") - (token == ")")
        position += token == "," and depth == 1
        if token == "*" and position in optional:
            tokens[index] = "$"
        elif position in real and token.strip().lstrip("+-").isdecimal():
            tokens[index] = f"{token.rstrip()}."
    return "".join(tokens)


@lru_cache(maxsize=2048)
def _attributes(schema: str, name: str) -> tuple[frozenset[int], frozenset[int]]:
    """The places of those that may be unset, and of those that hold reals."""
    try:
        entity = ifcopenshell.schema_by_name(schema).declaration_by_name(name)
        attributes, derived = entity.all_attributes(), entity.derived()
    except (RuntimeError, AttributeError):
        return frozenset(), frozenset()
    optional = (place for place, each in enumerate(attributes) if each.optional() and not derived[place])
    real = (place for place, each in enumerate(attributes) if _holds_reals(each))
    # A mesh's long lists of indices are not worth reading for its normals.
    return frozenset(optional), frozenset(() if name.upper() == "IFCTRIANGULATEDFACESET" else real)


def _holds_reals(attribute: Any) -> bool:
    kind = ifcopenshell.util.attribute.get_primitive_type(attribute)
    while isinstance(kind, tuple) and kind[0] != "select":
        kind = kind[1]
    return bool(kind == "float")
