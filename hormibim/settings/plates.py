"""The [plates] table: the office's preferences for slabs, walls, stairs and rafts."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from hormibim.settings.table import Table

Spacing = Annotated[float, Field(ge=75, le=450)]
Diameter = Annotated[float, Field(ge=6, le=32)]


class Plates(Table):
    spacings_mm: tuple[Spacing, ...] = Field(
        default=(100, 125, 150, 175, 200, 225, 250), min_length=1, description="The spacings that a base mesh may have."
    )
    least_diameter_mm: Diameter = Field(default=8, description="The thinnest bar of a mesh.")
    trimmer_mm: Diameter = Field(
        default=12, description="The least diameter of the bars along free edges and openings."
    )
    length_step_mm: Annotated[float, Field(ge=50, le=300, multiple_of=50)] = Field(
        default=200, description="Along a skew or curved edge, bars change their length in steps of this."
    )
