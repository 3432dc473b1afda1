"""The ways in which bars can stand in a column's section, inside the bends of their ties."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import combinations, product

import numpy as np
import shapely

from hormibim.design.shop import Shop, bar_area
from hormibim.model.geometry import Floats, unit
from hormibim.model.units import MM
from hormibim.sections import Section
from hormibim.structure.parts import Segment

CLOSEST_BARS = 0.085  # m between axes on a flat face: leaves room for a tie's hook, a lap and a beam's bar
MOST_ON_A_SIDE = 14
ROUND_COUNTS = (4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48)
SLIMMEST_LIMB = 0.14  # m; a thinner part of an L or a T cannot hold a tie

Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Form:
    """A section: a circle in its one box, or the rectangles that each take a tie."""

    profile: shapely.Polygon
    boxes: tuple[Box, ...]
    is_round: bool
    turn: float = 0.0  # of the ring of bars, from y

    @property
    def least_side(self) -> float:
        return min(min(box[2] - box[0], box[3] - box[1]) for box in self.boxes)


@dataclass(frozen=True)
class Layout:
    form: Form
    shop: Shop
    diameter: float
    counts: tuple[int, int]  # on a side along y and along z, corners included; on a ring, both are its bars
    tie: float
    seat: float  # the thickest bar that ever stands in these places

    def __hash__(self) -> int:
        return hash((self.form.boxes, self.diameter, self.counts))

    @property
    def mandrel(self) -> float:
        """Of the ties, whose hooks go round the seat."""
        return max(self.shop.mandrel(self.tie, "stirrup"), self.seat + 2 * MM)

    @property
    def nesting(self) -> float:
        """From a tie's inner face to the axis of a bar that touches the middle of its bend."""
        return self.seat / 2 if self.form.is_round else self.mandrel / 2 - (self.mandrel - self.seat) / 2 / math.sqrt(2)

    @property
    def inset(self) -> float:
        """From the concrete's face to the bars' axes."""
        axis = self.shop.office.axis_distance_mm
        return axis * MM if axis else self.shop.material.cover + self.tie + self.nesting

    @cached_property
    def lanes(self) -> tuple[Floats, Floats]:
        """Each bar's y and z, and the way inward along which the bar that laps with it lies."""
        boxes = np.array(self.form.boxes) + self.inset * np.array([1, 1, -1, -1])
        if self.form.is_round:
            angles = self.form.turn + 2 * np.pi * (np.arange(self.counts[0]) + 0.5) / self.counts[0]
            outward = np.column_stack([np.cos(angles), np.sin(angles)])
            return (boxes[0, :2] + boxes[0, 2:]) / 2 + outward * (boxes[0, 2:] - boxes[0, :2]).min() / 2, -outward
        bars = [bar for box in boxes for bar in _round_box(box, self._counts_in(box, boxes))]
        kept: list[tuple[Floats, Floats]] = []
        for point, inward in sorted(bars, key=lambda bar: not bar[1].all()):
            apart = all(math.hypot(*(point - other).tolist()) > CLOSEST_BARS / 2 for other, _ in kept)
            if apart and (inward.all() or not any(self._fouls(point, box) for box in boxes)):
                kept.append((point, inward))
        return np.array([point for point, _ in kept]), unit([inward for _, inward in kept])

    @property
    def count(self) -> int:
        if len(self.form.boxes) > 1:
            return len(self.lanes[0])
        return self.counts[0] if self.form.is_round else 2 * sum(self.counts) - 4

    @cached_property
    def area(self) -> float:
        return self.count * bar_area(self.diameter)

    @cached_property
    def held(self) -> tuple[Floats, Floats]:
        """The y of the cross-ties that run along z, and the z of those along y."""
        if self.form.is_round or len(self.form.boxes) > 1:
            return np.zeros(0), np.zeros(0)
        box, places = self.form.boxes[0], []
        for axis, count in enumerate(self.counts):
            row = np.linspace(box[axis] + self.inset, box[axis + 2] - self.inset, count)
            places.append(
                row[1:-1] if row[1] - row[0] > self.shop.code.columns.greatest_unheld_spacing else row[2:-1:2]
            )
        return places[0], places[1]

    def section(self, lapped: bool = False, share: float = 1.0) -> Section:
        """With its bars where a lap puts them, or with only a share of each anchored."""
        return _section(self, lapped, round(share, 3))

    def seated(self, seat: float, tie: float) -> Layout:
        return _shared(replace(self, seat=seat, tie=tie))

    def _counts_in(self, box: Floats, boxes: Floats) -> tuple[int, int]:
        """A smaller limb has its bars about as far apart as the largest."""
        shares = (box[2:] - box[:2]) / (boxes[:, 2:] - boxes[:, :2]).max(axis=0)
        along_y, along_z = (
            max(math.ceil((count - 1) * share - 0.2), 1) + 1 for count, share in zip(self.counts, shares, strict=True)
        )
        return along_y, along_z

    def _fouls(self, point: Floats, box: Floats) -> bool:
        """Whether a bar stands in the way of another limb's tie, or of its hooks."""
        outside = max((box[:2] - point).max(), (point - box[2:]).max())
        return bool(1e-6 < outside < self.nesting + self.tie + self.seat)


@lru_cache(maxsize=4096)
def _shared(layout: Layout) -> Layout:
    """One object for equal layouts, so that what it has worked out is kept."""
    return layout


@lru_cache(maxsize=4096)
def _section(layout: Layout, lapped: bool, share: float) -> Section:
    points, inward = layout.lanes
    return Section(
        layout.form.profile,
        points + inward * layout.diameter * lapped,
        np.full(len(points), share * bar_area(layout.diameter)),
    )


def _round_box(box: Floats, counts: tuple[int, int]) -> list[tuple[Floats, Floats]]:
    bars: list[tuple[Floats, Floats]] = []
    for i, j in product(range(counts[0]), range(counts[1])):
        inward = np.array([(i == 0) - (i == counts[0] - 1), (j == 0) - (j == counts[1] - 1)], float)
        if inward.any():
            bars.append((box[:2] + (box[2:] - box[:2]) * [i / (counts[0] - 1), j / (counts[1] - 1)], inward))
    return bars


def form_of(segment: Segment, turn: float = 0.0) -> Form:
    profile = shapely.transform(segment.profile, lambda points: points.round(4) + 0.0)
    if segment.outline == "circle":
        centre, radius = profile.centroid, round(profile.exterior.distance(profile.centroid), 4)
        box = np.round([centre.x - radius, centre.y - radius, centre.x + radius, centre.y + radius], 4)
        return Form(profile, (tuple(box.tolist()),), True, round(turn, 3))
    limbs = _limbs(profile) if segment.outline in ("tee", "ell") else ()
    return Form(profile, limbs or (tuple(np.round(segment.web, 4).tolist()),), False)


def _limbs(profile: shapely.Polygon) -> tuple[Box, ...]:
    """The rectangles in it that no other holds."""
    ys, zs = (np.unique(values.round(3)).tolist() for values in shapely.get_coordinates(profile.simplify(0.002)).T)
    roomy = profile.buffer(0.002, join_style="mitre")
    boxes = [
        (y0, z0, y1, z1)
        for (y0, y1), (z0, z1) in product(combinations(ys[:8], 2), combinations(zs[:8], 2))
        if min(y1 - y0, z1 - z0) >= SLIMMEST_LIMB and roomy.contains(shapely.box(y0, z0, y1, z1))
    ]
    return tuple(
        box
        for box in boxes
        if not any(other != box and shapely.box(*other).covers(shapely.box(*box)) for other in boxes)
    )


@lru_cache(maxsize=256)
def layouts_of(form: Form, shop: Shop) -> tuple[Layout, ...]:
    """Every legal one; where the section has room for none, the smallest cage."""
    rules = shop.code.columns
    sizes = [size for size in shop.diameters if size >= rules.least_diameter - 1e-9] or [shop.diameters[-1]]
    found = []
    for size in sizes:
        tie = next((tie for tie in shop.stirrups if tie >= rules.tie_diameter(size) - 1e-9), shop.stirrups[-1])
        smallest = Layout(form, shop, size, (2, 2), tie, size)
        found += [_shared(replace(smallest, counts=counts)) for counts in _legal_counts(smallest)]
    fewest = rules.least_bars(True) if form.is_round else 2
    return tuple(found) or (Layout(form, shop, sizes[0], (fewest, fewest), shop.stirrups[0], sizes[0]),)


def _legal_counts(layout: Layout) -> list[tuple[int, int]]:
    shop, size, rules = layout.shop, layout.diameter, layout.shop.code.columns
    clear = shop.code.limits.clear_spacing(size, shop.aggregate, "column")
    boxes = np.array(layout.form.boxes)
    sides = (boxes[:, 2:] - boxes[:, :2]).max(axis=0) - 2 * layout.inset
    if layout.form.is_round:
        counts = [shop.office.round_column_bars] if shop.office.round_column_bars else ROUND_COUNTS
        return [
            (count, count)
            for count in counts
            if count >= rules.least_bars(True)
            and (sides[0] - 2 * size) * math.sin(math.pi / count) >= size + clear
            and sides[0] * math.pi / count <= rules.greatest_bar_spacing
        ]
    closest = max(CLOSEST_BARS, 1.71 * size + clear)
    per_side = [
        [
            count
            for count in range(2, MOST_ON_A_SIDE + 1)
            if (closest if count > 2 else 2.42 * size + clear)
            <= side / (count - 1)
            <= rules.bar_spacing(side + 2 * layout.inset) + 1e-6
        ]
        for side in sides
    ]
    return [(along_y, along_z) for along_y, along_z in product(*per_side)]
