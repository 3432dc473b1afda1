"""From a file, zipped or not and in any encoding, to its text."""

from __future__ import annotations

import codecs
import re
import zipfile
import zlib
from lzma import LZMAError
from pathlib import Path

from hormibim.model.errors import InputError

MOST_BYTES = 500 * 2**20  # a parsed model takes about ten times its text in memory
NAMED = 3  # of the files in a zip that is refused
WESTERN_UTF8 = rb"(?:[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}|\xef\xbb\xbf)+"


def text_of(path: Path) -> str:
    """Without the marks and padding that editors and transfers leave at its ends."""
    return _decoded(_bytes_of(path)).lstrip("\ufeff").lstrip().rstrip("\0\x1a")


def _bytes_of(path: Path) -> bytes:
    try:
        _check_size(path.stat().st_size, path)
        with path.open("rb") as file:
            zipped = file.read(2) == b"PK"
        return _unzipped(path) if zipped else path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check the name and the folder.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Give the path of an IFC file.") from None


def _unzipped(path: Path) -> bytes:
    try:
        with zipfile.ZipFile(path) as archive:
            # macOS adds a "._" twin of each file.
            entries = [entry for entry in archive.infolist() if not re.search(r"(^|/)\._|^__MACOSX", entry.filename)]
            models = [entry for entry in entries if entry.filename.lower().endswith(".ifc")]
            if len(models) != 1:
                names = ", ".join(entry.filename for entry in (models or entries)[:NAMED]) or "nothing"
                raise InputError(
                    f"{path.name} holds {len(models)} .ifc files (it has {names}). "
                    "Zip exactly one, or give it unzipped."
                )
            _check_size(models[0].file_size, path)
            return archive.read(models[0])
    except (zipfile.BadZipFile, zlib.error, LZMAError, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"{path.name} cannot be unzipped ({error}). Copy or export it again.") from None


def _check_size(size: int, path: Path) -> None:
    if size > MOST_BYTES:
        raise InputError(
            f"{path.name} holds {size / 2**20:,.0f} MB of IFC, and the limit is {MOST_BYTES // 2**20} MB. "
            "Export the structure alone, or one building at a time."
        )


def _decoded(raw: bytes) -> str:
    """IFC text should be ASCII with escapes, but exporters write their system's code page."""
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16", errors="replace")
    if b"\0" in raw[:2] and b"I" in raw[:2]:
        return raw.decode("utf-16-le" if raw[1] == 0 else "utf-16-be", errors="replace")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        pass
    # Western text has its accents one at a time; other scripts fill whole words with high bytes.
    runs = re.findall(rb"[\x80-\xff]+", raw)
    # A UTF-8 file that was then edited in Windows-1252, or the other way round.
    if any(re.fullmatch(WESTERN_UTF8, run) for run in runs) and all(
        len(run) < 3 or re.fullmatch(WESTERN_UTF8, run) for run in runs
    ):
        text = raw.decode("utf-8", errors="surrogateescape")
        return re.sub("[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text)
    if re.search(rb"(\x83[\x40-\x96]){2}|(\x82[\x9f-\xf1]){2}", raw):
        return raw.decode("cp932", errors="replace")
    if sum(len(run) for run in runs if len(run) > 3) > sum(map(len, runs)) / 2:
        cyrillic = sum(byte >= 0xC0 for run in runs for byte in run) > 0.95 * sum(map(len, runs))
        return raw.decode("cp1251" if cyrillic else "gb18030", errors="replace")
    return raw.decode("cp1252", errors="replace")
