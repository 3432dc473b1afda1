"""Names from a model stay text wherever they are shown."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path

FORMULA_STARTS = ("=", "+", "-", "@")
# Control codes, lone surrogates, the two non-characters that XML refuses, and the marks that reverse text.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff\u2028-\u202e\u2066-\u2069]+")


def printable(text: str) -> str:
    return UNPRINTABLE.sub(" ", text).strip()


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """UTF-8, with commas and decimal points."""
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(header)
        writer.writerows([_inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)


@lru_cache(maxsize=4096)
def _inert(text: str) -> str:
    """A spreadsheet would run it as a formula; where lists are split at `;`, it would split the cell there first."""
    text = re.sub(r";(?=[\s\"]*[-=+@])", ";'", printable(text))
    return f"'{text}" if text.startswith(FORMULA_STARTS) else text
