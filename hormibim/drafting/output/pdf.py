"""All the sheets as one vector PDF, with searchable text and a bookmark for each."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache, partial
from itertools import groupby, pairwise
from pathlib import Path as FilePath

from reportlab import rl_config
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfgen.canvas import Canvas

from hormibim.drafting.output.ideographs import font_for
from hormibim.drafting.output.pens import DASHES, OVER_MASKS, PENS, UNDER_MASKS
from hormibim.drafting.paper.figures import Circle, Dimension, Figure, Fill, Lines, Path, Text, arc_of, points
from hormibim.drafting.paper.lettering import CAPITAL, CONDENSED, typeface
from hormibim.drafting.paper.sheet import Sheet
from hormibim.drafting.paper.view import Placed, View
from hormibim.settings.sheets import Layer

POINTS_PER_MM = 72 / 25.4
WIDEST_CURVE = math.radians(100)
POINT = "%.2f %.2f"  # templates format numbers faster than f-strings do
LINE_TO, STROKE, CURVE_TO = f"{POINT} l", f"{POINT} m {POINT} l ", f"{POINT} {POINT} {POINT} c"


def write_pdf(sheets: Sequence[Sheet], path: FilePath) -> None:
    pdfmetrics.registerFont(typeface())
    rl_config.useA85 = 0  # encoding the streams as ASCII would take longer than drawing them
    canvas = Canvas(str(path), invariant=True, pageCompression=True)
    canvas.setTitle(sheets[0].fields["project"])
    canvas.setCreator("HormiBIM")
    canvas.setAuthor(sheets[0].fields["author"])
    shown = cache(partial(_shown, canvas))
    drawn = cache(lambda view: _operators(view.figures, shown))  # many views recur
    for sheet in sheets:
        canvas.setPageSize((sheet.size.real * POINTS_PER_MM, sheet.size.imag * POINTS_PER_MM))
        canvas.scale(POINTS_PER_MM, POINTS_PER_MM)
        number = sheet.fields["number"]
        canvas.bookmarkPage(number)
        canvas.addOutlineEntry(f"{number} {sheet.fields['title']}", number)
        for part in _parts_of(sheet):
            canvas.addLiteral(f"q 1 0 0 1 {_at(part.shift)} cm 1 j\n{drawn(part.view)}\nQ")
        canvas.showPage()
    canvas.save()


def _parts_of(sheet: Sheet) -> Iterable[Placed]:
    block = sheet.title_block
    yield Placed(View(0, sheet.frame))
    yield Placed(View(0, (*block.figures, *(slot.filled(sheet.fields) for slot in block.slots))), sheet.title_shift)
    for placed in sheet.views:
        yield from placed.view.parts(placed.shift)


def _operators(figures: Iterable[Figure], shown: Callable[[str], str]) -> str:
    """Layer by layer, and the lettering over them all."""
    layers: dict[Layer, list[str]] = defaultdict(list)
    lettering, masks = [], []
    for figure in figures:
        if isinstance(figure, Dimension):
            layers["dimensions"].append(_strokes(figure.strokes))
            figure = figure.text
        if isinstance(figure, Text):
            lettering.append(f"{_lettered(figure.along, figure.height)} {_at(figure.start)} Tm {shown(figure.string)}")
            if figure.masked:
                masks.append(_traced(Path("text", points(figure.mask), True)))
        else:
            layers[figure.layer].append(_painted(figure))
    under, over = (
        [f"{_pen(layer)}\n{' '.join(layers[layer])}" for layer in each if layer in layers]
        for each in (UNDER_MASKS, OVER_MASKS)
    )
    return "\n".join([*under, *(["1 g", *masks, "f"] if masks else []), *over, "0 g BT", *lettering, "ET"])


@cache
def _pen(layer: Layer) -> str:
    pen = PENS[layer]
    ink, dashes = " ".join(map(str, pen.ink)), " ".join(map(str, DASHES[pen.linetype]))
    return f"{ink} RG {ink} rg {pen.weight} w [{dashes}] 0 d"


def _painted(figure: Path | Lines | Fill | Circle) -> str:
    if isinstance(figure, Path):
        return f"{_traced(figure)} S"
    if isinstance(figure, Lines):
        return _strokes(figure.ends.tolist())
    if isinstance(figure, Fill):
        return " ".join([*(_traced(Path(figure.layer, ring, True)) for ring in figure.rings), "f*"])
    return f"q 1 0 0 1 {_at(figure.centre)} cm {_ring(figure.radius)} {'f' if figure.filled else 's'} Q"


def _strokes(ends: Iterable[Sequence[complex]]) -> str:
    return "".join([STROKE % (a.real, a.imag, b.real, b.imag) for a, b in ends]) + "S"


@lru_cache(maxsize=256)
def _ring(radius: float) -> str:
    return f"{_at(-radius)} m {_arc(-radius, radius, 1)} {_arc(radius, -radius, 1)}"


def _traced(path: Path) -> str:
    spots = path.points.tolist()
    if path.bulges is None:
        steps = [LINE_TO % (spot.real, spot.imag) for spot in spots[1:]]
    else:
        stretches = zip(pairwise(spots + spots[:1] * path.closed), path.bulges.tolist(), strict=False)
        steps = [_arc(start, end, bulge) if bulge else f"{_at(end)} l" for (start, end), bulge in stretches]
    return f"{_at(spots[0])} m {' '.join(steps)}{' h' * path.closed}"


def _arc(start: complex, end: complex, bulge: float) -> str:
    """As one Bézier curve, or two if it turns by much over a right angle."""
    centre, sweep = arc_of(start, end, bulge)
    radii = [start - centre, end - centre]
    if abs(sweep) > WIDEST_CURVE:
        sweep /= 2
        radii.insert(1, radii[0] * cmath.rect(1, sweep))
    handle = 4j / 3 * math.tan(sweep / 4)
    curves = []
    for first, last in pairwise(radii):
        a, b, c = centre + first * (1 + handle), centre + last * (1 - handle), centre + last
        curves.append(CURVE_TO % (a.real, a.imag, b.real, b.imag, c.real, c.imag))
    return " ".join(curves)


def _at(spot: complex) -> str:
    return POINT % (spot.real, spot.imag)


@lru_cache(maxsize=256)
def _lettered(along: complex, height: float) -> str:
    """The size and the turn of a text, as the start of its matrix."""
    across, up = along * height / CAPITAL * CONDENSED, 1j * along * height / CAPITAL
    return f"{across.real:z.4f} {across.imag:z.4f} {up.real:z.4f} {up.imag:z.4f}"


def _shown(canvas: Canvas, string: str) -> str:
    """The operators that choose the fonts and show the string, wherever it is put."""
    lettering = canvas.beginText()
    runs = [(typeface().fontName, string)] if string.isascii() else groupby(string, font_for)
    for font, characters in runs:
        lettering.setFont(font, 1)
        lettering.textOut("".join(characters))
    return lettering.getCode().split(" Tm ", 1)[1].removesuffix("ET")
