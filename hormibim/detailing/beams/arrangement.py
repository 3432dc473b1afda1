"""Chooses the bars of one face: some that run all along it, and extra ones where those are not enough.

Every pair of diameters is costed by its mass, plus a price for each bar and each shape, and the cheapest is kept.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from hormibim.design.shop import Shop, bar_area
from hormibim.model.geometry import Bools, Floats
from hormibim.model.units import STEEL_DENSITY

MOST_LAYERS = 3
MOST_EXTRAS = 40
JOINED_GAP = 1.0  # m; extra bars run through a shorter stretch that does not need them
PRESENCE = 0.05  # m past the last station at which a bar only has to be there
MOST_DIAMETERS = 3  # in a member
LEAST_BOTTOM = 0.012  # m; the diameter of the bottom corner bars, where the office has it
END_SUPPORT = 1.0  # m; a limit this near the first or last station is the far side of a support, or a tip
SHORTEST_EXTRA = 1.5  # m
UNLIKE = 1.7  # the most that one face's diameters differ by, as a ratio
LAYER_COST = 0.15  # of the extra bars' cost, for each layer past the first
ROOMY_PITCH = 0.06  # m of width for each bar; bars beyond that crowd the face
CROWDING_COST = 0.05  # of the extra bars' cost, for each of those
BUILT_IN = 0.12  # m; bars that end this near a station where the beam is anchored elsewhere serve it
NO_ROOM = 1e3  # kg charged for each bar that cannot fit, or each cm² left short
ROUNDING = 1e-9  # m²
SPLITS = np.array([1.0, 0.5, 0.34, 0.67])  # shares of the extra bars that are the longer ones


@dataclass(frozen=True)
class Run:
    """Bars of one diameter and length. Where they cannot reach as far as they must be anchored, they get a leg."""

    diameter: float
    count: int
    start: float
    end: float
    anchored_from: float
    anchored_to: float


@dataclass(frozen=True)
class Arrangement:
    through: tuple[Run, ...]  # in the corners, and between them in a wide beam
    extras: tuple[tuple[Run, ...], ...]  # by region, the longer first
    cost: float

    @property
    def diameters(self) -> set[float]:
        return {run.diameter for runs in (self.through, *self.extras) for run in runs}

    @property
    def thickest(self) -> float:
        return max(self.diameters)


@dataclass(frozen=True, eq=False)
class Face:
    """What one course asks for and offers."""

    shop: Shop
    x: Floats
    strength: Floats
    least: Floats
    poor: bool
    limits: tuple[float, float]  # of the middle lanes
    corner_reaches: tuple[tuple[float, float], ...]
    anchored: tuple[bool, bool]
    longest_leg: float
    through_count: int
    lanes: Mapping[float, int]  # by diameter, how many bars fit side by side
    width: float
    lever: float
    lost_depth: float  # from the depth that `strength` was found for, to the outside of the first layer
    is_top: bool
    thinnest: float = 0.0


def arrange(face: Face, known: set[float]) -> Arrangement:
    """`known` are the diameters that the member has already."""
    allowed = [size for size in face.shop.diameters if size >= face.thinnest - 1e-9] or [face.shop.diameters[-1]]
    sizes = _Sizes(face, np.array(allowed))
    best: Arrangement | None = None
    for index in range(len(allowed)):
        if not face.is_top and allowed[index] < min(LEAST_BOTTOM, allowed[-1]) - 1e-9:
            continue
        through = _through(face, sizes, index)
        if best and sum(_run_cost(face, run) for run in through) >= best.cost:
            break
        found = _with_extras(face, sizes, index, through, known)
        best = found if best is None or found.cost < best.cost else best
    assert best is not None
    return best


class _Sizes:
    """What bars of each diameter can do on this face."""

    def __init__(self, face: Face, diameters: Floats) -> None:
        grips = [face.shop.grip(size, face.poor) for size in diameters]
        self.diameters, self.areas = diameters, np.pi * diameters**2 / 4
        self.bond, self.least = np.array([(grip.straight, grip.least) for grip in grips]).T
        self._grips = grips
        self.lanes = np.array([face.lanes[size] for size in diameters])
        self.pitch = diameters + [face.shop.clear(size) for size in diameters]
        self.worth = self.areas * (1 - (face.lost_depth + diameters / 2) / face.lever)
        # (diameters, stations), for bars that run to the face's limits
        self.shares = np.array([self.greatest_share(face, index, face.x, *face.limits) for index in range(len(grips))])

    def greatest_share(self, face: Face, index: int, x: Floats, start: float, end: float) -> Floats:
        """Of a bar's strength, what the longest legs can anchor at each station."""
        share: Floats = np.ones(len(x))
        for side, run in enumerate((x - start, end - x)):
            if not (face.anchored[side] and abs((start, end)[side] - face.limits[side]) < BUILT_IN):
                share = np.minimum(share, self._with_longest_leg(face, index, run))
        return share

    def _with_longest_leg(self, face: Face, index: int, run: Floats) -> Floats:
        grip, can_bend = self._grips[index], face.longest_leg > self._grips[index].radius + 2 * self.diameters[index]
        return np.asarray(grip.share(run, can_bend * max(face.longest_leg - grip.radius / 2 - PRESENCE, 0)) * (run > 0))


def _served(face: Face, start: float, end: float) -> Bools:
    return (face.x >= start - BUILT_IN * face.anchored[0]) & (face.x <= end + BUILT_IN * face.anchored[1])


def _through(face: Face, sizes: _Sizes, index: int) -> tuple[Run, ...]:
    runs = []
    for start, end in face.corner_reaches:
        rows = _served(face, start, end)
        if rows.any():
            x, need = face.x[rows], np.minimum(face.strength[rows] / (face.through_count * sizes.worth[index]), 1)
            grip = np.where(need > 0, np.maximum(need * sizes.bond[index], sizes.least[index]), -np.inf)
            first, last = float((x - grip).min()), float((x + grip).max())
            reach = 2 * sizes.least[index]
            ends = max(start, min(first, x[0] - reach)), min(end, max(last, x[-1] + reach))
            runs.append(
                _hooked(face, Run(float(sizes.diameters[index]), face.through_count, *ends, first, last), (start, end))
            )
    return tuple(runs)


def _with_extras(face: Face, sizes: _Sizes, index: int, through: tuple[Run, ...], known: set[float]) -> Arrangement:
    strength, least = face.strength.copy(), face.least.copy()
    for run in through:
        rows = _served(face, run.start, run.end)
        strength[rows] -= (
            run.count * sizes.worth[index] * sizes.greatest_share(face, index, face.x[rows], run.start, run.end)
        )
        least[rows] -= run.count * sizes.areas[index]
    short = np.flatnonzero((strength > ROUNDING) | (least > ROUNDING))
    gaps = (np.diff(face.x[short]) > JOINED_GAP) & (np.diff(short) > 1)
    regions = [slice(rows[0], rows[-1] + 1) for rows in np.split(short, np.flatnonzero(gaps) + 1) if len(rows)]
    side_by_side = sizes.lanes - np.ceil(face.through_count * sizes.pitch[index] / sizes.pitch - 0.25)
    options = [_Region(face, sizes, rows, strength[rows], least[rows], side_by_side) for rows in regions]
    costs = sum((region.cost for region in options), np.zeros(len(sizes.diameters)))
    counts = np.array(
        [
            len(known | {sizes.diameters[index], sizes.diameters[extra if options else index]})
            for extra in range(len(costs))
        ]
    )
    costs += face.shop.office.shape_cost_kg * counts + NO_ROOM / 4 * np.maximum(counts - MOST_DIAMETERS, 0)
    ratio = sizes.diameters / sizes.diameters[index]
    costs += NO_ROOM / 2 * (np.maximum(ratio, 1 / ratio) > UNLIKE) * bool(options)
    crowded = NO_ROOM * max(face.through_count - sizes.lanes[index], 0)
    extra = int(costs.argmin())
    cost = float(costs[extra] + crowded + sum(_run_cost(face, run) for run in through))
    return Arrangement(through, tuple(runs for region in options if (runs := region.runs(extra))), cost)


class _Region:
    """The extra bars of one region, for every diameter: in one length, or in two."""

    def __init__(
        self, face: Face, sizes: _Sizes, rows: slice, strength: Floats, least: Floats, first_layer: Floats
    ) -> None:
        self._face, self._sizes, self._limits = face, sizes, face.limits
        number, first_layer = np.arange(MOST_EXTRAS), np.maximum(first_layer, 0)[:, None]
        layer = np.where(number < first_layer, 0, 1 + (number - first_layer) // np.maximum(sizes.lanes, 1)[:, None])
        each = sizes.worth[:, None] - (sizes.areas * sizes.pitch)[:, None] * np.minimum(layer, MOST_LAYERS) / face.lever
        worth = np.column_stack([np.zeros(len(each)), np.cumsum(np.maximum(each, sizes.areas[:, None] / 4), axis=1)])
        x, share = face.x[rows], sizes.shares[:, rows]
        needed = np.where(share > 0, strength / np.maximum(share, 1e-9), strength).max(axis=1)
        count = np.maximum((worth < needed[:, None] - ROUNDING).sum(axis=1), np.ceil(least.max() / sizes.areas - 1e-6))
        room = (layer < MOST_LAYERS).sum(axis=1)
        unmet = np.maximum(count - room, 0) + ((share == 0) & (strength > ROUNDING)).any(axis=1)
        count = np.clip(count, 1, np.maximum(room, 1)).astype(int)
        longer = np.maximum(np.rint(count[:, None] * SPLITS), 1).astype(int)
        self._counts = np.stack([longer, count[:, None] - longer])  # (tiers, diameters, splits)
        below = np.stack([np.zeros_like(longer), longer])
        given, whole = (worth[np.arange(len(worth))[:, None], bars] for bars in (below, below + self._counts))
        need = (strength - given[..., None] * share[:, None]) / np.maximum(whole - given, ROUNDING)[..., None]
        grip = np.maximum(np.minimum(need, 1) * sizes.bond[:, None, None], sizes.least[:, None, None])
        grip = np.where(need > 1e-6, grip, -np.inf)
        there = np.maximum(
            grip, np.where(least > (below * sizes.areas[:, None])[..., None] + ROUNDING, PRESENCE, -np.inf)
        )
        self._ends = np.array([(x - there).min(-1), (x + there).max(-1), (x - grip).min(-1), (x + grip).max(-1)])
        self._counts = self._counts * (self._ends[1] > self._ends[0])
        lacking = np.clip(SHORTEST_EXTRA - (self._ends[1] - self._ends[0]), 0, SHORTEST_EXTRA)
        self._ends[:2] += np.array([-lacking, lacking]) / 2
        length = np.maximum(self._ends[1] - self._ends[0], 0)
        office = face.shop.office
        cost = self._counts * (STEEL_DENSITY * sizes.areas[:, None] * length + office.bar_cost_kg)
        cost = (cost + office.shape_cost_kg * (self._counts > 0)).sum(axis=0)
        self._split = cost.argmin(axis=1)
        crowd = np.maximum(count + face.through_count - face.width / ROOMY_PITCH, 0)
        dearer = 1 + LAYER_COST * layer[np.arange(len(count)), count - 1] + CROWDING_COST * crowd
        self.cost = cost.min(axis=1) * dearer + NO_ROOM * unmet

    def runs(self, size: int) -> tuple[Run, ...]:
        diameter, split = float(self._sizes.diameters[size]), self._split[size]
        tiers = zip(self._counts[:, size, split].tolist(), self._ends[:, :, size, split].T.tolist(), strict=True)
        return tuple(
            _hooked(
                self._face,
                Run(diameter, count, max(start, self._limits[0]), min(end, self._limits[1]), first, last),
                self._limits,
            )
            for count, (start, end, first, last) in tiers
            if count and min(end, self._limits[1]) > max(start, self._limits[0])
        )


def _hooked(face: Face, run: Run, limits: tuple[float, float]) -> Run:
    """A top bar that enters an end support crosses it and turns down, to be anchored in full from its face."""
    bond, first, last = face.shop.grip(run.diameter, face.poor).straight, float(face.x[0]), float(face.x[-1])
    if face.is_top and not face.anchored[0] and run.start < first < limits[0] + END_SUPPORT:
        run = replace(
            run, start=limits[0], anchored_from=min(first - bond * (face.strength[0] > 0), limits[0] - PRESENCE)
        )
    if face.is_top and not face.anchored[1] and run.end > last > limits[1] - END_SUPPORT:
        run = replace(run, end=limits[1], anchored_to=max(last + bond * (face.strength[-1] > 0), limits[1] + PRESENCE))
    return run


def _run_cost(face: Face, run: Run) -> float:
    length = max(run.end, run.anchored_to) - min(run.start, run.anchored_from)
    length += (length // face.shop.office.stock_m) * face.shop.lap(run.diameter, face.poor)
    return run.count * (STEEL_DENSITY * bar_area(run.diameter) * length + face.shop.office.bar_cost_kg)
