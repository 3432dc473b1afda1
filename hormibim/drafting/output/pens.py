"""How each layer is drawn. Steel reads heaviest, then cut concrete, then the rest."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from hormibim.settings.sheets import Layer


@dataclass(frozen=True)
class Pen:
    weight: float  # mm
    colour: int  # AutoCAD's index
    ink: tuple[float, float, float]  # on paper
    linetype: str = "Continuous"


@dataclass(frozen=True)
class Conventions:
    layers: Mapping[Layer, str]
    decimal: str
    true_size: bool = True

    def factor(self, scale: int) -> int:
        """From the paper to model space."""
        return scale if self.true_size else 1


BLACK, GREY = (0.0, 0.0, 0.0), (0.35, 0.35, 0.35)

# In the order of drawing.
PENS: dict[Layer, Pen] = {
    "hatch": Pen(0.09, 254, (0.86, 0.86, 0.86)),
    "axes": Pen(0.13, 8, GREY, "CENTER"),
    "hidden": Pen(0.18, 8, GREY, "HIDDEN"),
    "table": Pen(0.13, 8, GREY),
    "seen": Pen(0.25, 7, BLACK),
    "cut": Pen(0.35, 7, BLACK),
    "dimensions": Pen(0.13, 7, BLACK),
    "stirrups": Pen(0.40, 154, (0.0, 0.27, 0.5)),
    "bars": Pen(0.50, 12, (0.65, 0.0, 0.0)),
    "match": Pen(0.50, 214, (0.45, 0.0, 0.45), "PHANTOM"),
    "text": Pen(0.18, 7, BLACK),
    "frame": Pen(0.70, 7, BLACK),
    "viewports": Pen(0.09, 9, GREY),
}

# A label's mask hides the lines that would strike it, and never a bar.
OVER_MASKS = tuple(PENS)[list(PENS).index("stirrups") :]
UNDER_MASKS = tuple(layer for layer in PENS if layer not in OVER_MASKS)

# Dashes and gaps, in mm of paper.
DASHES: dict[str, tuple[float, ...]] = {
    "Continuous": (),
    "CENTER": (8, 1.2, 1, 1.2),
    "HIDDEN": (2, 1),
    "PHANTOM": (10, 1.5, 1.5, 1.5, 1.5, 1.5),
}
