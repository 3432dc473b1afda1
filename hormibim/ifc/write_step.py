"""STEP records as text. Many times quicker than building entities, and the input's own text is never rewritten."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from hormibim.model.guids import own_guid

LONGEST_LABEL = 255
DIRECTION_DECIMALS = 10


def real(value: float, decimals: int = 6) -> str:
    text = f"{value:.{decimals}f}".rstrip("0")
    return "0." if text == "-0." else text


def reals(values: Iterable[float], decimals: int) -> str:
    return listed([real(value, decimals) for value in values])


def listed(items: Iterable[str]) -> str:
    return f"({','.join(items)})"


@lru_cache(maxsize=1024)
def string(text: str, longest: int | None = LONGEST_LABEL) -> str:
    """Quoted, with all but printable ASCII escaped; unset if empty."""
    plain = text[:longest].replace("\\", "\\\\").replace("'", "''")
    return "'" + re.sub(r"[^ -~]+", _escaped, plain) + "'" if text else "$"


def _escaped(match: re.Match[str]) -> str:
    characters = re.sub(r"[^\x00-\ud7ff\ue000-\uffff]", "?", match[0])
    return "\\X2\\" + characters.encode("utf-16-be").hex().upper() + "\\X0\\"


class Records:
    """Numbers the records that it is given. A record is `IFCTHING(arguments)`; each call returns its `#reference`."""

    def __init__(self, first_number: int, metre: float) -> None:
        self.history = "$"
        self.metre = metre
        # To a tenth of a micron, so that arcs stay tangent to their legs.
        self.decimals = 7 if metre > 0.02 else 5 if metre > 0.002 else 4
        self._next = first_number
        self._lines: list[str] = []
        self._shared: dict[str, str] = {}
        self._directions: dict[tuple[float, ...], str] = {}

    def add(self, record: str) -> str:
        reference = f"#{self._next}"
        self._next += 1
        self._lines.append(f"{reference}={record};\n")
        return reference

    def shared(self, record: str) -> str:
        """Written once, however often it is asked for."""
        return self._shared.get(record) or self._shared.setdefault(record, self.add(record))

    def root(self, entity: str, identity: tuple[object, ...], arguments: str) -> str:
        """`arguments` start at Name."""
        return self.add(f"{entity}('{own_guid(entity, *identity)}',{self.history},{arguments})")

    def length(self, metres: float) -> str:
        return real(metres / self.metre, self.decimals)

    def coordinates(self, metres: Iterable[float]) -> str:
        return reals([value / self.metre for value in metres], self.decimals)

    def point(self, metres: Iterable[float]) -> str:
        return self.shared(f"IFCCARTESIANPOINT({self.coordinates(metres)})")

    def direction(self, ratios: Iterable[float]) -> str:
        if (key := tuple(ratios)) not in self._directions:
            self._directions[key] = self.shared(f"IFCDIRECTION({reals(key, DIRECTION_DECIMALS)})")
        return self._directions[key]

    def axes(self, origin: Iterable[float], z: Iterable[float] = (0, 0, 1), x: Iterable[float] = (1, 0, 0)) -> str:
        return self.shared(f"IFCAXIS2PLACEMENT3D({self.point(origin)},{self.direction(z)},{self.direction(x)})")

    @property
    def text(self) -> str:
        return "".join(self._lines)
