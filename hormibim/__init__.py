"""Reinforcement for concrete buildings, from their IFC model.

The public API is what stands here. Each call imports what it needs, so that importing the package costs nothing.
"""

from __future__ import annotations

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from hormibim.model.errors import InputError

if TYPE_CHECKING:
    from hormibim.delivery import Delivery
    from hormibim.model.building import Building
    from hormibim.settings import Settings

__all__ = ["InputError", "design_model", "inspect_model", "settings_for"]

Location = str | PathLike[str]


def settings_for(model: Location, *, config: Location | None = None, code: str | None = None) -> Settings:
    """Those of `config`, or else of the file beside the model, or else the defaults; `code` overrules them."""
    from hormibim.settings.files import load_settings, settings_beside

    return load_settings(settings_beside(Path(model)) if config is None else Path(config), code=code)


def design_model(
    model: Location,
    out: Location,
    settings: Settings | None = None,
    *,
    progress: Callable[[str], object] | None = None,
) -> Delivery:
    """What `hormibim design` does. `progress` is called with each stage's name as it starts."""
    from hormibim.parallel import aside

    chosen = settings or settings_for(model)

    def read() -> Building:
        from hormibim.ifc.read import read_building

        return read_building(Path(model), chosen.selectors)

    with aside(read) as building:
        from hormibim.delivery import deliver_model  # it takes a second to load: meanwhile the model is read

        return deliver_model(Path(model), building, Path(out), chosen, progress)


def inspect_model(model: Location, settings: Settings | None = None) -> str:
    """What `hormibim inspect` prints: what was understood, assumed and left out."""
    from hormibim.pipeline import understand
    from hormibim.reports.inspection import describe

    return describe(*understand(Path(model), settings or settings_for(model)))
