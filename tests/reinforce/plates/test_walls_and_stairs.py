import re
from functools import cache

import numpy as np
import pytest
import shapely
from pytest import approx

from hormibim.codes import CODE_NAMES
from hormibim.model.units import KN
from hormibim.words import say
from tests.reinforce.plates.models import (
    box_of_walls,
    checks,
    designed,
    faults,
    flight_with_landings,
    greatest,
    plate_of,
    sets_of,
    started,
    verdict,
)

BEARING = [{"select": "IfcWall", "load_bearing": True}]


@cache
def two_storeys():
    return designed(box_of_walls())


def lone_wall(height, thickness, *loads):
    model = started()
    model.wall("Wall", (0, 0), (4, 0), 0, height, thickness)
    return designed(model, elements=BEARING, loads=[{"select": "IfcWall", **load} for load in loads])


def heights(outcome, element, role):
    return np.concatenate([bars.centre_lines[..., 2].ravel() for bars in sets_of(outcome, element, role)])


@pytest.mark.parametrize(("code", "overlapping"), list(zip(CODE_NAMES, [False, True] * 3, strict=False)))
def test_walls_that_meet_or_overlap_can_be_built_under_every_code(code, overlapping):
    outcome = designed(box_of_walls(storeys=1, overlapping=overlapping, turn_deg=20), code=code)
    assert {one.status for one in outcome.verdicts if one.kind in ("wall", "slab")} == {"ok"}
    assert faults(outcome) == []


def test_a_wall_starts_in_its_footing_and_laps_with_the_wall_above():
    outcome = two_storeys()
    starters = heights(outcome, "Wall 0.2", "starter")
    assert starters.min() < -0.2 and starters.max() > 0.25
    assert heights(outcome, "Wall 0.2", "vertical").max() > 3.25
    assert sets_of(outcome, "Wall 1.2", "starter") == []
    assert faults(outcome) == []


def test_openings_get_trimmers_and_diagonals_and_a_narrow_pier_gets_hoops():
    assert {"trimmer", "diagonal", "edge", "tie"} <= {bars.role for bars in sets_of(two_storeys(), "Wall 0.0")}


@pytest.mark.parametrize("corner", [(0, 4), (6, 4), (6, 0), (5, 4)])
def test_where_walls_meet_an_upright_bar_stands_in_each_quarter_of_the_joint(corner):
    lines = [line for bars in two_storeys().sets for line in bars.centre_lines]
    places = np.array(
        [line[line[:, 2].argmax(), :2] for line in lines if line[:, 2].min() < 0.5 < 2 < line[:, 2].max()]
    )
    within = places[np.abs(places - corner).max(axis=1) < 0.1] - corner
    assert len({tuple(np.sign(place)) for place in within}) == 4


def test_a_thin_wall_gets_one_central_mesh():
    outcome = lone_wall(1.5, 0.1)
    plate = plate_of(outcome, "Wall")
    levels = [
        plate.frame.to_local(bars.centre_lines)[..., 2] for bars in sets_of(outcome, "Wall", "vertical", "horizontal")
    ]
    assert max(np.abs(level).max() for level in levels) < 0.01
    assert verdict(outcome, "Wall").status == "ok"


def test_a_wall_carries_its_load_and_its_weight():
    outcome = lone_wall(2.5, 0.25, {"case": "dead", "line_kn_m": 200})
    assert greatest(outcome, "Wall", "axial") == approx(1.35 * (200 + 25 * 0.25 * 2.5) * KN, rel=0.1)


def test_slenderness_fails_a_wall_that_would_pass_if_it_were_low():
    load = {"case": "dead", "line_kn_m": 700}
    low, tall = (lone_wall(height, 0.16, load) for height in (0.8, 4.0))
    assert checks(low, "Wall", "axial-bending")[0].ratio < 1 < checks(tall, "Wall", "axial-bending")[0].ratio


def test_a_deep_wall_over_two_columns_gets_a_tie_along_its_foot():
    model = started()
    for x in (0.2, 5.8):
        model.column(f"Column {x}", (x, 0), 0, 2, shapely.box(-0.2, -0.2, 0.2, 0.2))
    model.wall("Wall", (0, 0), (6, 0), 2, 4, 0.3, loads={"DeadLine": 150.0})
    outcome = designed(model, elements=BEARING)
    tie = sum(
        bars.shape.area
        for bars in sets_of(outcome, "Wall", "horizontal", "trimmer")
        for line in bars.centre_lines
        if line[:, 2].max() < 3 and line[:, 0].min() < 2.5 and line[:, 0].max() > 3.5
    )
    assert tie > 1.35 * 165 * KN * 5.2**2 / 8 / (0.8 * 2) / 435e6


def test_no_bar_turns_round_the_inside_of_a_fold():
    outcome = designed(flight_with_landings())
    assert {verdict(outcome, name).status for name in ("Flight", "Low landing", "High landing")} == {"ok"}
    assert faults(outcome) == []
    folded = [bars for bars in outcome.sets if bars.role == "diagonal" and bars.shape.bends]
    assert len(folded) == 6
    for bars in folded:
        # A bar in tension pushes towards the centre of its bend, where it must find concrete.
        bend = bars.shape.bends[0]
        pushed = bend.middle + (bend.centre - bend.middle) / bend.radius * 0.1
        assert outcome.structure.concrete.contains(bars.placed(pushed[None])).all()


def test_a_wall_near_its_squash_load_passes_at_the_thickness_that_it_is_told():
    loads = [{"case": "dead", "line_kn_m": 1500}] * 2
    failed = verdict(lone_wall(0.8, 0.16, *loads), "Wall")
    assert failed.status == "fails"
    cure = float(re.search(r"about (\d+) cm", say(failed.reasons[-1], "en"))[1]) / 100
    assert cure < 0.4
    assert verdict(lone_wall(0.8, cure, *loads), "Wall").status == "ok"
