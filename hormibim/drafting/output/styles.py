"""An empty DXF document with the set's layers, line types, text style, dimension styles and symbols."""

from __future__ import annotations

from collections.abc import Mapping

from ezdxf.document import Drawing
from ezdxf.enums import InsertUnits
from ezdxf.filemanagement import new

from hormibim.drafting.output.entities import BAR_DOT, TEXT_STYLE
from hormibim.drafting.output.pens import DASHES, PENS
from hormibim.drafting.paper.figures import CLEARANCE, EXTENSION, OVERSHOOT, TICK
from hormibim.drafting.paper.lettering import CONDENSED, SMALL
from hormibim.settings.sheets import Layer

CM_PER_MM = 0.1
BY_BLOCK = 0


def styled_document(layers: Mapping[Layer, str]) -> Drawing:
    document = new("R2010", units=InsertUnits.Millimeters)
    for name, dashes in DASHES.items():
        if dashes:
            pattern = [-length if index % 2 else length for index, length in enumerate(dashes)]
            document.linetypes.add(name, [sum(dashes), *pattern], description=name.capitalize())
    for meaning, pen in PENS.items():
        if layers[meaning] not in document.layers:
            weight, printed = round(100 * pen.weight), meaning != "viewports"
            document.layers.add(
                layers[meaning], color=pen.colour, linetype=pen.linetype, lineweight=weight, plot=printed
            )
    document.styles.add(TEXT_STYLE, font="arial.ttf", dxfattribs={"width": CONDENSED})
    dot = document.blocks.new(BAR_DOT)
    dot.add_circle((0, 0), 1, {"color": BY_BLOCK, "lineweight": 0})
    dot.add_hatch(BY_BLOCK).paths.add_edge_path().add_arc((0, 0), 1)
    document.objects.set_wipeout_variables(frame=0)
    # Left to ezdxf, these come in a different order in each run.
    for name in ("LAYOUT", "ACDBPLACEHOLDER", "WIPEOUT", "WIPEOUTVARIABLES"):
        document.classes.add_class(name)
    return document


def dimension_settings(factor: float, scale: int, decimal: str) -> dict[str, float]:
    """The variables that make CAD redraw a dimension as it is drawn here, in centimetres."""
    return {
        "dimscale": factor,
        "dimlfac": CM_PER_MM * scale / factor,
        "dimtxt": SMALL,
        "dimtsz": TICK,
        "dimasz": 2 * TICK,
        "dimexe": OVERSHOOT,
        "dimexo": CLEARANCE,
        "dimfxlon": 1,
        "dimfxl": EXTENSION,
        "dimgap": 0.9,
        "dimtad": 1,
        "dimtih": 0,
        "dimtoh": 0,
        "dimtofl": 1,
        "dimtmove": 2,
        "dimlunit": 2,
        "dimdec": 1,
        "dimzin": 8,
        "dimdsep": ord(decimal),
    }
