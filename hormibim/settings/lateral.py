"""The [lateral] table: wind and earthquake on the whole building."""

from __future__ import annotations

from typing import Annotated, Self

from pydantic import Field, model_validator

from hormibim.settings.ranges import between
from hormibim.settings.table import Table

Pressure = Annotated[float, between(0, 10, "kN/m²", {"Pa": 1e-3, "kp/m²": 1e-2})]
Height = Annotated[float, between(-50, 1000, "m", {"mm": 1e-3})]
Share = Annotated[float, between(0, 1, "(a share)", {"%": 1e-2})]


class Lateral(Table):
    wind_kn_m2: Pressure | None = Field(default=None, description="Wind on the outline: pressure plus suction.")
    wind_by_height: tuple[tuple[Height, Pressure], ...] = Field(
        default=(), description="In its place, [[height_m, kN/m²], …] above the ground, with straight lines between."
    )
    seismic_coefficient: Share | None = Field(
        default=None, description="The base shear, as a share of the seismic weight."
    )
    seismic_live_share: Share = Field(default=0.5, description="The share of the live load that counts in that weight.")
    seismic_eccentricity: Annotated[float, between(0, 0.2, "(a share)", {"%": 1e-2})] = Field(
        default=0.05, description="Accidental eccentricity, to each side, as a share of the building's width."
    )
    direction_deg: float | None = Field(
        default=None, description="Of Wx and Ex, from world x. The building's own by default."
    )
    ground_m: float | None = Field(
        default=None, description="The ground's level. The lowest column's or wall's foot by default."
    )

    @model_validator(mode="after")
    def _has_one_wind(self) -> Self:
        if self.wind_kn_m2 is not None and self.wind_by_height:
            raise ValueError("the wind is given twice. Keep wind_kn_m2 or wind_by_height")
        return self

    @property
    def wind(self) -> tuple[tuple[float, float], ...]:
        """Heights and pressures, lowest first; none with no wind."""
        return ((0.0, self.wind_kn_m2),) if self.wind_kn_m2 else tuple(sorted(self.wind_by_height))
