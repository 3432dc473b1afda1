"""The one typeface: how wide its text is, and which characters may reach a sheet."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from reportlab.pdfbase.ttfonts import TTFont

# Heights of capitals on paper, in mm.
SMALL = 2.0
NORMAL = 2.5
HEADING = 3.5
LEAST = 1.8

CONDENSED = 0.8  # width factor
CAPITAL = 0.729  # of the em
ABOVE, BELOW = 1.15, 0.33  # of the height: room over and under the baseline, for accents and descenders
LINE_PITCH = 1.55  # of the height

# CAD reads %%c, \P, ^J, %<field>% and {…} as commands; look-alikes keep a name legible and inert.
_INERT = str.maketrans({"\\": "/", "{": "(", "}": ")", "^": "ˆ"})
_PERCENT_COMMAND = re.compile(r"%(?=[%<])")


@cache
def typeface() -> TTFont:
    """DejaVu Sans, which is wider than the fonts that CAD programs put in its place, so labels stay clear there."""
    package = find_spec("matplotlib")
    assert package and package.origin
    return TTFont("DejaVuSans", str(Path(package.origin).parent / "mpl-data/fonts/ttf/DejaVuSans.ttf"))


@cache
def advances() -> dict[int, float]:
    """Code point -> width in thousandths of an em."""
    return dict(typeface().face.charWidths)


@lru_cache(maxsize=50_000)
def width_of(string: str, height: float) -> float:
    widths = advances()
    ems = sum([widths.get(ord(character), 1000 / CONDENSED) for character in string]) / 1000
    return ems * CONDENSED * height / CAPITAL


@lru_cache(maxsize=10_000)
def plain(name: str) -> str:
    """A name from the model as one line of text, with nothing that a CAD program would obey."""
    visible = "".join(" " if unicodedata.category(character)[0] in "CZ" else character for character in name)
    return _PERCENT_COMMAND.sub("% ", " ".join(visible.split()).translate(_INERT))


def shortened(string: str, height: float, room: float) -> str:
    """Cut in the middle, because exported names differ at their ends."""
    keep = len(string)
    shown = string
    while width_of(shown, height) > room and keep > 1:
        keep = min(keep - 1, int(keep * room / width_of(shown, height)) + 1)
        shown = f"{string[: keep // 2]}…{string[len(string) - (keep + 1) // 2 :]}"
    return shown


def wrapped(string: str, height: float, room: float) -> list[str]:
    lines: list[str] = []
    for word in string.split(" "):
        if lines and width_of(f"{lines[-1]} {word}", height) <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(shortened(word, height, room))
    return lines
