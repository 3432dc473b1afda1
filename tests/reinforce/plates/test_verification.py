"""Verification sees only the bars: spoil them, and it fails."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from hormibim.design.plates.plan import plan_of
from hormibim.detailing.plates.room import room_of
from hormibim.model.bars import Shape
from hormibim.verify.plates.checks import check_plate
from tests.reinforce.plates.models import designed, flat_slab, job_of, plate_of, sets_of, slab_on_walls


@cache
def slab():
    outcome = designed(flat_slab())
    plate = plate_of(outcome, "Slab")
    room = room_of(plate, outcome.structure.concrete)
    return plan_of(job_of(outcome), plate, room.concrete, room.covers), sets_of(outcome, "Slab")


def failing(roles=(), spoil=None):
    plan, sets = slab()
    return {
        one.name
        for one in check_plate(plan, [spoil(bars) if bars.role in roles else bars for bars in sets])
        if one.ratio > 1
    }


def thinned(bars):
    return replace(bars, placements=bars.placements[::3])


def shortened(bars):
    corners = bars.shape.corners
    middle = corners.mean(axis=0)
    return replace(bars, shape=Shape(bars.shape.diameter, middle + (corners - middle) * [0.3, 1, 1], bars.shape.radii))


def trodden(bars):
    placements = bars.placements.copy()
    placements[:, 2, 3] -= 0.06
    return replace(bars, placements=placements)


def test_the_bars_as_designed_pass():
    assert failing() == set()


@pytest.mark.parametrize(
    ("roles", "spoil", "name"),
    [
        (("bottom",), thinned, "sagging"),
        (("top-extra",), thinned, "hogging"),
        (("top-extra",), shortened, "hogging"),
        (("top", "top-extra"), trodden, "hogging"),
        (("punching",), thinned, "punching"),
        (("top", "bottom"), thinned, "least-steel"),
    ],
)
def test_bars_that_are_removed_shortened_or_moved_are_caught(roles, spoil, name):
    assert name in failing(roles, spoil)


def test_links_that_stop_short_of_the_outer_perimeter_are_caught():
    def inner_rings_only(bars):
        from_column = np.abs((bars.placements[:, :2, 3] + 3) % 6 - 3).max(axis=1)
        return replace(bars, placements=bars.placements[from_column < 0.3])

    assert "punching" in failing(("punching",), inner_rings_only)


def test_a_lap_that_is_cut_short_is_caught():
    outcome = designed(slab_on_walls(4, 14), detailing={"stock_m": 6})
    plate, sets = plate_of(outcome, "Slab"), sets_of(outcome, "Slab")
    room = room_of(plate, outcome.structure.concrete)
    plan = plan_of(job_of(outcome), plate, room.concrete, room.covers)

    def lap(bars):
        return next(check for check in check_plate(plan, bars) if check.name == "lap")

    def trimmed(bars, by):
        if bars.shape.bends or bars.role not in ("top", "bottom"):
            return bars
        return replace(bars, shape=replace(bars.shape, corners=bars.shape.corners + np.outer([by, -by], [1, 0, 0])))

    sound = lap(sets)
    # EHE-08 69.5.1.2: no anchorage, and so no lap, is under 15 cm.
    assert 0.15 <= sound.demand <= sound.capacity
    assert lap([trimmed(bars, (sound.capacity - 0.05) / 2) for bars in sets]).ratio > 1
