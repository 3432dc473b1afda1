"""Checks with their working, and the verdict on an element. Values are SI; `unit` is how they are shown."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from hormibim.model.building import Kind
from hormibim.model.geometry import Floats
from hormibim.words import Message

Status = Literal["ok", "fails", "skipped", "excluded"]


class Step(NamedTuple):
    """One line of a hand calculation: symbol = formula = numbers = value. Given data has no formula."""

    symbol: str
    value: float
    unit: str  # a key of units.SHOWN_UNITS
    formula: str = ""
    numbers: str = ""
    clause: str = ""


@dataclass(frozen=True, eq=False)
class Check:
    element: str  # guid
    name: str  # as the contract has it: sagging, shear, crack-width
    clause: str  # EHE-08 42.1
    demand: float
    capacity: float
    unit: str
    combination: str
    at: Floats  # world
    working: tuple[Step, ...] = ()

    @property
    def ratio(self) -> float:
        if self.capacity > 0:
            return self.demand / self.capacity
        return math.inf if self.demand > 0 else 0.0


@dataclass(frozen=True, eq=False)
class Diagram:
    """An envelope along a member, and what its bars resist."""

    body: str
    name: Literal["moment", "shear", "axial"]
    unit: str
    stations: Floats
    demand: Floats  # (2, stations): least and greatest
    capacity: Floats  # (2, stations), signed like the demand


@dataclass(frozen=True)
class Finding:
    """Why an element is not ok, beyond its checks; or, for one that fails a check, the cure."""

    element: str
    status: Literal["fails", "skipped", "excluded"]
    reason: Message


@dataclass(frozen=True, eq=False)
class Verdict:
    guid: str
    name: str
    kind: Kind
    status: Status
    reasons: tuple[Message, ...] = ()
    checks: tuple[Check, ...] = ()
    steel: float = 0.0  # kg of the bars that it hosts
    required_steel: float = 0.0  # kg that strength and the code's minima ask for, with no laps or rounding
    created: bool = False
