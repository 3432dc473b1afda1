"""Figures as the text of DXF entities.

ezdxf makes the document. It takes about 150 µs to make and write an entity, and a large set has some 100,000, so
these few kinds are formatted here and joined to what it writes.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from hormibim.drafting.paper.figures import Box, Circle, Dimension, Figure, Fill, Lines, Path, Points, Text
from hormibim.drafting.paper.lettering import CONDENSED
from hormibim.settings.sheets import Layer

TEXT_STYLE = "unicode"  # LibreCAD picks its font by the style's name; the others by its file
BAR_DOT = "BAR_SECTION"
HORIZONTAL_ALIGNMENT = {"left": 0, "centre": 1, "right": 2}
OWN_BLOCK, TEXT_PLACED_BY_HAND = 32, 128
OUTER_POLYLINE, INNER_POLYLINE = 3, 18
ZOOM_LOCKED = 0x4000
VERTEX = "10\n%.3f\n20\n%.3f\n"
POINTS = {code: f"1{code}\n%.3f\n2{code}\n%.3f\n3{code}\n0\n" for code in "0134"}
LINE = f"0\nLINE\n5\n%X\n%s{POINTS['0']}{POINTS['1']}"
WHOLE_IMAGE = "71\n1\n91\n2\n14\n-0.5\n24\n0.5\n14\n0.5\n24\n-0.5\n290\n0\n"  # a wipeout's boundary


@dataclass(frozen=True, eq=False)
class Pictures:
    """The anonymous blocks that show a document's dimensions."""

    table: str  # the handle of the table of block records
    records: list[str] = field(default_factory=list)
    blocks: list[str] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Emitter:
    """Draws for one owner, a layout or a block: a point of the paper goes to `origin + factor × point`."""

    handles: Iterator[int]
    pictures: Pictures
    layers: Mapping[Layer, str]
    owner: str
    in_paper_space: bool = False
    origin: complex = 0
    factor: float = 1
    dimension_style: str = "Standard"
    spelled: bool = False  # dimensions carry their measure as text

    def entities(self, figure: Figure) -> str:
        if isinstance(figure, Text):
            return self._text(figure, self.owner)
        if isinstance(figure, Path):
            return self._path(figure)
        if isinstance(figure, Circle):
            return self._circle(figure)
        if isinstance(figure, Dimension):
            return self._dimension(figure)
        if isinstance(figure, Lines):
            return self._lines(figure.layer, figure.ends.tolist(), self.owner)
        return self._fill(figure)

    def viewport(self, number: int, box: Box, target: complex, factor: float) -> str:
        """A locked window in `box` of the paper, on model space round `target`."""
        return (
            f"{self._head('VIEWPORT', 'viewports', 'AcDbViewport')}{self._xyz(box.centre)}"
            f"40\n{box.width!r}\n41\n{box.height!r}\n68\n{number}\n69\n{number}\n"
            f"12\n{target.real:.3f}\n22\n{target.imag:.3f}\n13\n0\n23\n0\n14\n10\n24\n10\n15\n10\n25\n10\n"
            f"16\n0\n26\n0\n36\n1\n17\n0\n27\n0\n37\n0\n42\n50\n43\n0\n44\n0\n45\n{box.height * factor!r}\n"
            f"50\n0\n51\n0\n72\n100\n90\n{ZOOM_LOCKED}\n1\n\n281\n0\n71\n0\n74\n0\n110\n0\n120\n0\n130\n0\n"
            "111\n1\n121\n0\n131\n0\n112\n0\n122\n1\n132\n0\n79\n0\n146\n0\n282\n0\n"
        )

    def mask(self, text: Text) -> str:
        """A wipeout under the text."""
        low, right, _, left = text.mask
        run, rise = (right - low) * self.factor, (left - low) * self.factor
        return (
            f"{self._head('WIPEOUT', text.layer, 'AcDbWipeout')}90\n0\n{self._xyz(low)}"
            f"11\n{run.real:.3f}\n21\n{run.imag:.3f}\n31\n0\n12\n{rise.real:.3f}\n22\n{rise.imag:.3f}\n32\n0\n"
            f"13\n1\n23\n1\n340\n0\n70\n7\n280\n1\n281\n50\n282\n50\n283\n0\n360\n0\n{WHOLE_IMAGE}"
        )

    def _head(self, kind: str, layer: Layer, subclass: str, owner: str = "") -> str:
        return f"0\n{kind}\n5\n{next(self.handles):X}\n{self._tail(layer, subclass, owner or self.owner)}"

    def _tail(self, layer: Layer, subclass: str, owner: str) -> str:
        """What follows an entity's handle."""
        space = "67\n1\n" if self.in_paper_space else ""
        return f"330\n{owner}\n100\nAcDbEntity\n{space}8\n{self.layers[layer]}\n100\n{subclass}\n"

    def _vertices(self, spots: Points, template: str = "") -> str:
        """In one formatting, which takes half the time of one for each."""
        return (template or VERTEX * len(spots)) % tuple((self.origin + self.factor * spots).view(float).tolist())

    def _xyz(self, spot: complex, code: str = "0") -> str:
        """`code` is the last digit of the point's group codes."""
        moved = self.origin + self.factor * spot
        return POINTS[code] % (moved.real, moved.imag)

    def _lines(self, layer: Layer, ends: Iterable[Sequence[complex]], owner: str) -> str:
        origin, factor, lines = self.origin, self.factor, []
        tail = self._tail(layer, "AcDbLine", owner)
        for start, end in ends:
            a, b = origin + factor * start, origin + factor * end
            lines.append(LINE % (next(self.handles), tail, a.real, a.imag, b.real, b.imag))
        return "".join(lines)

    def _path(self, path: Path) -> str:
        bulges = () if path.bulges is None else path.bulges.tolist()
        template = "".join([f"{VERTEX}42\n{bulge:.9f}\n" if bulge else VERTEX for bulge in bulges])
        head = self._head("LWPOLYLINE", path.layer, "AcDbPolyline")
        return f"{head}90\n{len(path.points)}\n70\n{path.closed:d}\n{self._vertices(path.points, template)}"

    def _fill(self, fill: Fill) -> str:
        rings = (
            f"92\n{INNER_POLYLINE if index else OUTER_POLYLINE}\n72\n0\n73\n1\n93\n{len(ring)}\n"
            f"{self._vertices(ring)}97\n0\n"
            for index, ring in enumerate(fill.rings)
        )
        solid = f"10\n0\n20\n0\n30\n0\n210\n0\n220\n0\n230\n1\n2\nSOLID\n70\n1\n71\n0\n91\n{len(fill.rings)}\n"
        return f"{self._head('HATCH', fill.layer, 'AcDbHatch')}{solid}{''.join(rings)}75\n0\n76\n1\n98\n0\n"

    def _circle(self, circle: Circle) -> str:
        centre, size = self._xyz(circle.centre), f"{circle.radius * self.factor:.3f}"
        if circle.filled:
            head = self._head("INSERT", circle.layer, "AcDbBlockReference")
            return f"{head}2\n{BAR_DOT}\n{centre}41\n{size}\n42\n{size}\n"
        return f"{self._head('CIRCLE', circle.layer, 'AcDbCircle')}{centre}40\n{size}\n"

    def _text(self, text: Text, owner: str) -> str:
        aligned = "" if text.align == "left" else f"72\n{HORIZONTAL_ALIGNMENT[text.align]}\n{self._xyz(text.at, '1')}"
        return (
            f"{self._head('TEXT', text.layer, 'AcDbText', owner)}{self._xyz(text.start)}"
            f"40\n{text.height * self.factor:.3f}\n"
            f"1\n{text.string}\n50\n{_degrees(text.along)}\n41\n{CONDENSED}\n7\n{TEXT_STYLE}\n{aligned}100\nAcDbText\n"
        )

    def _dimension(self, dimension: Dimension) -> str:
        """A rotated dimension; with <> for its text, CAD shows its measure."""
        text = dimension.text.string if self.spelled else "<>"
        return (
            f"{self._head('DIMENSION', 'dimensions', 'AcDbDimension')}280\n0\n2\n{self._picture(dimension)}\n"
            f"3\n{self.dimension_style}\n{self._xyz(dimension.feet[1])}{self._xyz(dimension.text.middle, '1')}"
            f"70\n{OWN_BLOCK | TEXT_PLACED_BY_HAND}\n71\n5\n1\n{text}\n100\nAcDbAlignedDimension\n"
            f"{self._xyz(dimension.start, '3')}{self._xyz(dimension.end, '4')}50\n{_degrees(dimension.along)}\n"
            "100\nAcDbRotatedDimension\n"
        )

    def _picture(self, dimension: Dimension) -> str:
        """Gives the name of the block that shows the dimension as it was laid out."""
        name, block = f"*D{len(self.pictures.records) + 1}", f"{next(self.handles):X}"
        self.pictures.records.append(
            f"0\nBLOCK_RECORD\n5\n{block}\n330\n{self.pictures.table}\n100\nAcDbSymbolTableRecord\n"
            f"100\nAcDbBlockTableRecord\n2\n{name}\n70\n0\n280\n1\n281\n0\n"
        )
        self.pictures.blocks.append(
            self._head("BLOCK", "dimensions", "AcDbBlockBegin", block)
            + f"2\n{name}\n70\n1\n10\n0\n20\n0\n30\n0\n3\n{name}\n1\n\n"
            + self._lines("dimensions", dimension.strokes, block)
            + self._text(dimension.text, block)
            + self._head("ENDBLK", "dimensions", "AcDbBlockEnd", block)
        )
        return name


@lru_cache(maxsize=256)
def _degrees(along: complex) -> str:
    return f"{math.degrees(cmath.phase(along)):z.10g}"
