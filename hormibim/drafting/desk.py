"""What every view draws on: the outcome, indexed, with the office's conventions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hormibim.drafting.notation import Notation
from hormibim.drafting.paper.canvas import Canvas
from hormibim.drafting.paper.lettering import plain
from hormibim.drafting.paper.view import Panel, View
from hormibim.drafting.space.bar_places import boxes_of
from hormibim.drafting.space.floors import Floor, floors_of, storey_at
from hormibim.drafting.space.grid import Grid, grid_of
from hormibim.drafting.space.special import Place, special_places
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Floats
from hormibim.outcome import Outcome
from hormibim.settings.sheets import Sheets
from hormibim.structure.parts import Body, Structure

LONGEST_NAME = 24  # characters, in a label


@dataclass(frozen=True, eq=False)
class Desk:
    outcome: Outcome
    room: complex  # the width and height of the largest panel that a sheet takes
    other_room: complex = 0  # a lower and wider one, which only a drawing may take
    drawn: dict[Hashable, View] = field(default_factory=dict)  # small views that recur

    @property
    def structure(self) -> Structure:
        return self.outcome.structure

    @property
    def settings(self) -> Sheets:
        return self.outcome.settings.sheets

    @cached_property
    def words(self) -> Notation:
        return Notation(self.outcome.settings.language, self.outcome.code.wording)

    @cached_property
    def grid(self) -> Grid:
        return grid_of(self.structure, self.outcome.building.grid)

    @cached_property
    def floors(self) -> list[Floor]:
        return floors_of(self.structure, self.outcome.building.storeys)

    @cached_property
    def sets_of(self) -> Mapping[str, list[BarSet]]:
        """By body; a body with no bars has an empty list."""
        found = defaultdict(list)
        for bars in self.outcome.sets:
            found[bars.body].append(bars)
        return found

    @cached_property
    def special_places(self) -> list[Place]:
        return list(special_places(self.structure, self.sets_of))

    @cached_property
    def in_details(self) -> frozenset[BarSet]:
        return frozenset(bars for place in self.special_places for bars in place.sets)

    def canvas(self, scale: int) -> Canvas:
        return Canvas(scale, self.words.decimal)

    def name(self, body: Body) -> str:
        name = plain(body.name)
        return name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME // 2 - 1]}…{name[-LONGEST_NAME // 2 :]}"

    def level_name(self, level: float) -> str:
        """Planta 1 (+3,20)."""
        name, shown = storey_at(self.outcome.building.storeys, level), self.words.level(level)
        return (
            f"{plain(name)[: 2 * LONGEST_NAME]} ({shown})"
            if name and not name.isdigit()
            else self.words("level", level=shown)
        )

    def meshes(self, body: Body) -> list[Floats]:
        solids = self.structure.concrete.meshes
        return [solids[guid] for guid in body.elements if len(solids.get(guid, ()))]

    def is_sound(self, body: Body) -> bool:
        """False where some element of it fails, or was left without a design."""
        return not self._unsound.intersection(body.elements)

    def sets_near(self, corners: Floats) -> list[BarSet]:
        """The sets that reach into the box round these points of the world."""
        low, high = self._set_boxes
        hit = ((low <= corners.max(axis=0)) & (high >= corners.min(axis=0))).all(axis=1)
        return [self.outcome.sets[index] for index in np.flatnonzero(hit)]

    def fits(self, panel: Panel) -> bool:
        return panel.box.width <= self.room.real and panel.box.height <= self.room.imag

    def scale_for(self, size: complex, scales: Sequence[int], share: float = 1.0) -> int:
        """The first scale at which something of this size, in metres, takes no more than a share of the room."""
        fitting = (s for s in scales if max(size.real / self.room.real, size.imag / self.room.imag) * 1000 <= share * s)
        return next(fitting, scales[-1])

    @cached_property
    def _unsound(self) -> frozenset[str]:
        return frozenset(verdict.guid for verdict in self.outcome.verdicts if verdict.status in ("fails", "skipped"))

    @cached_property
    def _set_boxes(self) -> tuple[Floats, Floats]:
        return boxes_of(self.outcome.sets)


def guids_of(bodies: Iterable[Body]) -> frozenset[str]:
    return frozenset(guid for body in bodies for guid in body.elements)
