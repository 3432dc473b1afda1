"""Reads any Table from a TOML file, as people save and type it."""

from __future__ import annotations

import codecs
import re
import tomllib
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from copy import deepcopy
from functools import reduce
from pathlib import Path
from typing import Any, TypeVar, cast

from pydantic import BaseModel, ValidationError

from hormibim.codes import code_named
from hormibim.model.errors import InputError
from hormibim.settings import Settings
from hormibim.settings.mistakes import explain_syntax, explain_values

TableT = TypeVar("TableT", bound=BaseModel)

LARGEST_FILE = 2_000_000  # bytes; typed settings are a few thousand
CODE_NICKNAMES = {"código estructural": "ce-2021", "codigo estructural": "ce-2021"}


def load_settings(path: Path | None, **overrides: object) -> Settings:
    """The file's settings, or the defaults, under what the command line gave (None is not given)."""
    given = {key: value for key, value in overrides.items() if value is not None}
    if path is None:
        return table_from(given, Settings, "the command line")
    text = read_text(path)
    keys = _parse(text, path.name)
    if isinstance(sheets := keys.get("sheets"), dict) and isinstance(sheets.get("title_block"), str):
        sheets["title_block"] = str(path.absolute().parent / sheets["title_block"])
    return table_from(keys | given, Settings, path.name, text)


def settings_beside(model: Path) -> Path | None:
    """`MODEL.toml`, where there is one."""
    found = settings_named(model.parent / f"{model.stem}.toml", f"{model.name}.toml")
    return None if found == model else found


def settings_named(path: Path, *misnomers: str) -> Path | None:
    """In any case, as on Windows. A file that was plainly meant to be it is refused, since it would go unread."""
    names = {_folded(name) for name in (path.name, f"{path.name}.txt", *misnomers)}
    try:
        if path.is_file():
            return path
        files = {
            name: each for each in path.parent.iterdir() if (name := _folded(each.name)) in names and each.is_file()
        }
    except OSError:
        return None
    if files and _folded(path.name) not in files:
        raise InputError(f"{min(files.values())} would not be read. Rename it to {path.name}, or move it away.")
    return files.get(_folded(path.name))


def load_table(path: Path, table: type[TableT]) -> TableT:
    text = read_text(path)
    return table_from(_parse(text, path.name), table, path.name, text)


def read_toml(path: Path) -> dict[str, Any]:
    """The raw keys, for a caller that must look before it knows which table to load."""
    return _parse(read_text(path), path.name)


def table_from(keys: Mapping[str, Any], table: type[TableT], origin: str, text: str = "") -> TableT:
    if isinstance(keys.get("code"), str):
        try:
            keys = {**keys, "code": code_named(CODE_NICKNAMES.get(keys["code"].casefold(), keys["code"])).name}
        except InputError as error:
            raise InputError(f"{origin}: code {error}") from None
    try:
        return table.model_validate(keys)
    except ValidationError as error:
        if (recased := _with_choices_recased(keys, error)) != keys:
            return table_from(recased, table, origin, text)
        raise InputError(explain_values(error, table, origin, text)) from None


def read_text(path: Path) -> str:
    """UTF-8, UTF-16 or Windows-1252, with any line end, and with the spaces that pasting leaves."""
    try:
        with path.open("rb") as stream:
            raw = stream.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    if raw.lstrip(codecs.BOM_UTF8).startswith(b"ISO-10303"):
        raise InputError(f"{path.name} is an IFC model, where a TOML file is expected.")
    if len(raw) > LARGEST_FILE:
        raise InputError(f"{path.name} is over {LARGEST_FILE // 10**6} MB, so it is not a file of settings.")
    for encoding in _encodings(raw):
        try:
            return re.sub(r"\r\n?", "\n", raw.decode(encoding)).replace("\N{NO-BREAK SPACE}", " ")
        except UnicodeDecodeError as error:
            if encoding == "utf-8-sig" and not raw.decode(errors="ignore").isascii():
                line = error.object.count(b"\n", 0, error.start) + 1
                raise InputError(f"{path.name}, line {line}: it mixes two encodings. Save it as UTF-8.") from None
    raise InputError(f"{path.name} is not text. Save it as UTF-8.")


def _with_choices_recased(keys: Mapping[str, Any], error: ValidationError) -> Mapping[str, Any]:
    """`"Dead"` is `"dead"`, and `"a3"` is `"A3"`."""
    recased = deepcopy(keys)
    for detail in (detail for detail in error.errors() if detail["type"] == "literal_error"):
        choices = {choice.casefold(): choice for choice in re.findall(r"'(.*?)'", detail["ctx"]["expected"])}
        *parents, key = detail["loc"]
        with suppress(KeyError, IndexError, TypeError):
            holder: Any = reduce(lambda table, part: table[part], parents, cast(Any, recased))
            holder[key] = choices[str(holder[key]).strip().casefold()]
    return recased


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _encodings(raw: bytes) -> tuple[str, ...]:
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ("utf-16",)
    if b"\0" in raw[:2]:
        return ("utf-16-be",) if raw[0] == 0 else ("utf-16-le",)
    return ("utf-8-sig", "cp1252")


def _parse(text: str, origin: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(explain_syntax(str(error), origin, text)) from None
    except (RecursionError, ValueError):
        raise InputError(f"{origin} is not valid TOML: a value is too long or nested too deeply.") from None
