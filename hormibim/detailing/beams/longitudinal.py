"""The top and bottom bars of a continuous beam: a level for each face, an arrangement, and then lanes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hormibim.design.beams.demand import USUAL_BAR
from hormibim.design.beams.line import BOTTOM, TOP, Line
from hormibim.design.beams.steel import Longitudinal
from hormibim.detailing.beams.arrangement import MOST_DIAMETERS, Arrangement, Face, arrange
from hormibim.detailing.beams.courses import CORNER_INSET, Course, free_insets
from hormibim.detailing.beams.placing import Layer, count_lanes, lanes_between, place_face
from hormibim.detailing.lanes import Lanes
from hormibim.detailing.stirrups import seat_mandrel
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Floats

LEVER = 0.8  # of the height: what a bar's loss of depth is weighed against
LEG_CLEARANCE = 0.04  # m from a leg's tip to the outside of the other face's bars
LEVELS_TRIED = 5
NARROWING = 0.08  # m that a cage may lose in width before a deeper level is tried


@dataclass(frozen=True)
class Stirrup:
    diameter: float
    legs: int


@dataclass(frozen=True, eq=False)
class Cage:
    layers: tuple[Layer, ...]
    stirrup: Stirrup
    mandrel: float  # of the stirrups

    @property
    def sets(self) -> list[BarSet]:
        return [bars for layer in self.layers for bars in layer.sets]

    @property
    def thinnest(self) -> float:
        """For skin bars: the thinnest that is there, where one more diameter would be too many."""
        sizes = {bars.shape.diameter for bars in self.sets}
        return min(sizes) if len(sizes) >= MOST_DIAMETERS and min(sizes) <= USUAL_BAR else 0.0

    @property
    def missing(self) -> int:
        return sum(layer.missing for layer in self.layers)


class Site:
    """A beam among its concrete and the bars placed before it."""

    def __init__(self, line: Line, courses: Sequence[Course], lanes: Lanes) -> None:
        self.line, self.lanes, self.courses = line, lanes, list(courses)
        # Those that run on into a neighbour go first: the others end in the support, and give way more easily.
        self.courses.sort(key=lambda course: (-course.face, course.web[2] - course.web[0], course.height))
        self._joints = np.array(
            [(joint.start, joint.end) for joint in line.member.joints if joint.other_kind in ("beam", "column")]
        ).reshape(-1, 2)

    @cached_property
    def concrete(self) -> bytes:
        """Equal for beams whose bars would have the same concrete round them."""
        length = self.line.member.length
        parts = [
            (
                course.probes.line,
                np.clip([course.probes.start, course.probes.end], 0, length),
                [course.start, course.end],
            )
            for course in self.courses
        ]
        return b"".join((np.round(part, 3) + 0.0).tobytes() for course in parts for part in course)

    def levels(self, stirrup: Stirrup, insets: Floats) -> Floats:
        """By face: to the centre of usual bars at the outermost free level; `insets` where there is no course."""
        levels = insets.copy()
        for course in self.courses:
            inset = free_insets(course, self.lanes, self.line.x[course.rows], stirrup.diameter, USUAL_BAR)[0]
            levels[course.face, course.rows] = inset + USUAL_BAR / 2
        return levels

    def detail(self, steel: Longitudinal, insets: Floats | None, stirrup: Stirrup, thinnest: float = 0.0) -> Cage:
        """`steel` was found for bars at `insets`; with None, for the layers that they will really take."""
        faces = [self._face(course, steel, insets, stirrup, thinnest) for course in self.courses]
        found: dict[int, Arrangement] = {}
        for index in sorted(range(len(faces)), key=lambda index: -faces[index].strength.max()):
            found[index] = arrange(faces[index], {size for bars in found.values() for size in bars.diameters})
        chosen = [found[index] for index in range(len(faces))]
        corner = max((run.diameter for bars in chosen for run in bars.through), default=USUAL_BAR)
        mandrel = seat_mandrel(self.line.shop, stirrup.diameter, corner)
        lanes, layers = self.lanes, []
        for course, face, bars in zip(self.courses, faces, chosen, strict=True):
            if bars.through or bars.extras:
                layers.append(self._placed(course, face, bars, lanes, stirrup.diameter, mandrel / 2))
                lanes = layers[-1].lanes
        return Cage(tuple(layers), stirrup, mandrel)

    def _placed(
        self, course: Course, face: Face, bars: Arrangement, lanes: Lanes, stirrup: float, seat: float
    ) -> Layer:
        side = course.side_inset(stirrup, 2 * seat if course.shop.office.axis_distance_mm else bars.thickest)
        side = max(side, course.side_inset(stirrup, bars.thickest) - seat / 2)
        sides = (course.web[0] + side, course.web[2] - side)
        insets = free_insets(course, self.lanes, face.x, stirrup, bars.thickest)
        insets += [insets[-1] + 0.02 * step for step in (1, 2, 3)]
        tried: list[tuple[float, Layer]] = []
        for inset in insets[:LEVELS_TRIED]:
            deeper = replace(face, longest_leg=self._longest_leg(course, inset))
            layer = place_face(course, deeper, bars, lanes, inset, sides, seat, self._joints)
            narrowed = sides[1] - sides[0] - (layer.sides[1] - layer.sides[0])
            tried.append((layer.missing + narrowed + 2 * inset, layer))
            if not layer.missing and narrowed <= NARROWING:
                break
        return min(tried, key=lambda one: one[0])[1]

    def _longest_leg(self, course: Course, inset: float) -> float:
        room = max(stretch.rooms[1 - course.face] for stretch in course.stretches)
        return course.height - inset - USUAL_BAR / 2 - course.cover - room - LEG_CLEARANCE

    def _face(
        self, course: Course, steel: Longitudinal, insets: Floats | None, stirrup: Stirrup, thinnest: float
    ) -> Face:
        shop, x = course.shop, self.line.x[course.rows]
        inset = free_insets(course, self.lanes, x, stirrup.diameter, USUAL_BAR)[0]
        side = course.side_inset(stirrup.diameter, USUAL_BAR)
        low, high = course.web[0] + side, course.web[2] - side
        limits = course.limits(inset)
        corner = min(CORNER_INSET + USUAL_BAR, (high - low) / 2)
        reaches = course.reaches((low + corner, high - corner), inset)
        widest = shop.code.limits.greatest_spacing("beam", course.height, USUAL_BAR)
        return Face(
            shop,
            x,
            steel.strength[course.face, course.rows],
            steel.least[course.face, course.rows],
            course.is_poor(inset + USUAL_BAR / 2),
            limits,
            tuple(reach for reach in reaches if reach[1] - reach[0] > 0.3) or (limits,),
            (
                self.line.anchored[0] and course.rows[0] == 0,
                self.line.anchored[1] and course.rows[-1] == len(self.line.x) - 1,
            ),
            self._longest_leg(course, inset),
            max(math.ceil((high - low - USUAL_BAR) / widest - 1e-6) + 1, stirrup.legs),
            self._lane_counts(course, inset, low, high, shop.mandrel(stirrup.diameter, "stirrup") / 2),
            course.web[2] - course.web[0],
            math.inf if insets is None else LEVER * course.height,
            0.0 if insets is None else inset - float(insets[course.face, course.rows].min()),
            course.face == TOP,
            thinnest,
        )

    def _lane_counts(self, course: Course, inset: float, low: float, high: float, seat: float) -> dict[float, int]:
        """Top bars must all pass between the columns' bars; most bottom ones stop before them."""
        level = course.surface - course.sense * (inset + USUAL_BAR / 2)
        outline = np.array([[(course.stretches[0].start, level), (course.stretches[-1].end, level)]])
        least, greatest = (ends[0] for ends in self.lanes.blocked(outline, USUAL_BAR, 1))
        narrow = greatest - least < 3 * USUAL_BAR + 0.02
        counts = {}
        for size in course.shop.diameters:
            span = lanes_between(low + max(seat, size / 2), high - max(seat, size / 2))
            more = (size - USUAL_BAR) / 2
            free = ~((span[:, None] > least[narrow] - more) & (span[:, None] < greatest[narrow] + more)).any(axis=1)
            if course.face == BOTTOM and free.any():
                free[free.argmax() : len(free) - free[::-1].argmax()] = True
            counts[size] = count_lanes(free, size + course.shop.clear(size))
        return counts
