"""A font for the Chinese, Japanese and Korean in a model's names, which DejaVu Sans lacks."""

from __future__ import annotations

import struct
from functools import cache

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFError, TTFont

from hormibim.drafting.paper.lettering import advances, typeface

FIRST_IDEOGRAPH, LAST_IDEOGRAPH = "\u2e80", "\uffef"
FIRST_HANGUL, LAST_HANGUL = "\uac00", "\ud7af"

# TrueType files of Windows, macOS and Linux. ReportLab looks for a bare name in the system's folders of fonts.
INSTALLED = (
    "msyh.ttc",
    "msgothic.ttc",
    "malgun.ttf",
    "/System/Library/Fonts/Supplemental/Arial Unicode.ttf",
    "/usr/share/fonts/truetype/wqy/wqy-microhei.ttc",
    "/usr/share/fonts/truetype/wqy/wqy-zenhei.ttc",
    "/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf",
)


def font_for(character: str) -> str:
    """An installed font, which is embedded; or else one of those that PDF readers supply."""
    if ord(character) in advances() or not FIRST_IDEOGRAPH <= character <= LAST_IDEOGRAPH:
        return typeface().fontName
    for font in map(_opened, INSTALLED):
        if font and ord(character) in font.face.charWidths:
            return font.fontName
    if FIRST_HANGUL <= character <= LAST_HANGUL:
        return _supplied("HYGothic-Medium")
    return _supplied("STSong-Light" if character.encode("gb2312", "ignore") else "HeiseiKakuGo-W5")


@cache
def _opened(file: str) -> TTFont | None:
    try:
        font = TTFont(file, file)
    except (TTFError, OSError, struct.error):  # missing, damaged, or its licence forbids embedding
        return None
    pdfmetrics.registerFont(font)
    return font


@cache
def _supplied(name: str) -> str:
    pdfmetrics.registerFont(UnicodeCIDFont(name))
    return name
