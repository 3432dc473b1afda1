from functools import cache
from itertools import pairwise

import numpy as np
import pytest
import shapely
from pytest import approx

from hormibim.codes import CODE_NAMES
from hormibim.model.units import KN
from hormibim.words import say
from tests.reinforce.plates.models import (
    BRICK,
    DWELLING,
    checks,
    designed,
    faults,
    flat_slab,
    greatest,
    one_way_slab,
    plate_of,
    sets_of,
    slab_on_walls,
    started,
    verdict,
)

E2_MATERIALS = {"fck_mpa": 30, "fyk_mpa": 500, "cover_mm": 24}


@cache
def on_columns(mesh=0.5):
    return designed(flat_slab(), analysis={"mesh_m": mesh})


def test_e2_sags_by_its_hand_moment_and_gets_its_steel():
    outcome = designed(one_way_slab(), materials=E2_MATERIALS, analysis={"live_patterns": 1})
    assert greatest(outcome, "Span", "sagging") == approx(20.20 * KN, rel=0.05)
    steel = next(step.value for step in checks(outcome, "Span", "sagging")[0].working if step.symbol.endswith(",ef"))
    assert 4.91e-4 < steel < 1.4 * 4.91e-4


def test_e2_hogs_by_its_hand_moment():
    outcome = designed(one_way_slab(cantilever_live=2.0 + 0.7 * 1.5), materials=E2_MATERIALS)
    assert greatest(outcome, "Cantilever", "hogging") == approx(22.97 * KN, rel=0.05)


@pytest.mark.parametrize(("long", "along_short", "along_long"), [(5, 0.0479, 0.0479), (10, 0.1017, 0.0464)])
def test_a_two_way_slab_is_designed_for_the_moment_of_timoshenkos_table(long, along_short, along_long):
    # The table is for ν = 0.3, and concrete has 0.2.
    coefficient = ((1 - 0.3 * 0.2) * along_short + (0.2 - 0.3) * along_long) / (1 - 0.3**2)
    load = (1.35 * (0.18 * 25 + 2) + 1.5 * 2) * KN
    assert greatest(designed(slab_on_walls(5, long)), "Slab", "sagging") == approx(coefficient * load * 25, rel=0.03)


def test_an_uncracked_slab_deflects_as_a_plate_does_times_its_creep():
    outcome = designed(slab_on_walls(4, 4, {"DeadArea": 0.0, "LiveArea": 0.0}))
    (check,) = checks(outcome, "Slab", "deflection")
    rigidity = plate_of(outcome, "Slab").material.modulus * 0.18**3 / 12 / (1 - 0.2**2)
    assert 2 < check.demand / (0.00406 * 4.5 * KN * 4**4 / rigidity) < 3.3
    assert check.capacity == approx(4 / 250, rel=0.02)


def test_a_slab_that_is_too_thin_fails_and_the_thickness_that_it_is_told_passes():
    thin = verdict(designed(slab_on_walls(7, 9, thickness=0.14)), "Slab")
    assert thin.status == "fails"
    cure = dict(thin.reasons[-1].values)["cm"] / 100
    assert verdict(designed(slab_on_walls(7, 9, thickness=cure)), "Slab").status == "ok"


def test_halving_the_mesh_leaves_a_flat_slabs_steel_within_five_per_cent():
    assert verdict(on_columns(0.25), "Slab").steel == approx(verdict(on_columns(), "Slab").steel, rel=0.05)


def test_a_flat_slab_has_its_extra_top_bars_and_links_at_its_columns():
    outcome = on_columns()
    assert verdict(outcome, "Slab").status == "ok"
    columns = shapely.multipoints([(x, y) for x in (0, 6, 12) for y in (0, 6, 12)])
    for role, reach in (("top-extra", 2.5), ("punching", 1.4)):
        middles = np.concatenate([bars.centre_lines.mean(axis=1) for bars in sets_of(outcome, "Slab", role)])
        assert shapely.distance(columns, shapely.points(middles[:, :2])).max() < reach
    assert len(checks(outcome, "Slab", "punching")) == 9


def test_the_inner_column_punches_with_more_than_its_share_of_the_floor():
    inner = next(check for check in checks(on_columns(), "Slab", "punching") if np.allclose(check.at[:2], 6))
    tributary = (1.35 * (0.24 * 25 + 2) + 1.5 * 3) * KN * 6 * 6
    assert 1.1 * tributary < inner.demand < 1.25**2 * 1.15 * tributary


@pytest.mark.parametrize("code", CODE_NAMES)
def test_a_turned_flat_slab_with_openings_can_be_built_under_every_code(code):
    holes = [shapely.box(2, 2, 3.5, 3), shapely.Point(7, 3).buffer(0.6)]
    outcome = designed(flat_slab(bay=5, thickness=0.26, holes=holes, turn_deg=25), code=code)
    assert verdict(outcome, "Slab").status == "ok"
    assert {"edge", "trimmer", "diagonal"} <= {bars.role for bars in sets_of(outcome, "Slab")}
    assert faults(outcome) == []


def test_bars_longer_than_the_stock_lap_side_by_side():
    outcome = designed(slab_on_walls(4, 14), detailing={"stock_m": 6})
    assert faults(outcome, stock=6) == []
    lines = [line for bars in sets_of(outcome, "Slab", "bottom") for line in bars.centre_lines]
    lane = sorted(
        (line for line in lines if np.ptp(line[:, 1]) > 1 and abs(line[0, 0] - 2.0) < 0.05),
        key=lambda line: line[:, 1].min(),
    )
    assert len(lane) == 3
    for first, second in pairwise(lane):
        assert first[:, 1].max() - second[:, 1].min() >= 25 * 0.008
        assert abs(first[0, 0] - second[0, 0]) <= 0.0121


def test_bars_along_a_skew_edge_change_length_in_steps():
    model = started()
    for y in (0, 4):
        model.wall(f"Wall {y}", (0, y), (6, y), 0, 2.8, 0.2, material=BRICK)
    model.slab("Slab", shapely.Polygon([(0, -0.1), (6, -0.1), (6, 4.4), (0, 5.2)]), 3, 0.2, loads=DWELLING)
    outcome = designed(model)
    across = [bars for bars in sets_of(outcome, "Slab", "bottom") if np.ptp(bars.centre_lines[0, :, 1]) > 4]
    assert sum(bars.count for bars in across) >= 24
    assert len(across) <= 5
    assert faults(outcome) == []


def test_a_slab_too_thin_for_its_cover_says_so():
    thin = verdict(designed(slab_on_walls(2, 2, thickness=0.11), materials={"cover_mm": 50}), "Slab")
    assert thin.status == "skipped"
    assert "12 cm" in say(thin.reasons[0], "en")


def test_a_thin_slabs_bars_stay_out_of_a_neighbour_that_would_not_cover_them():
    model = slab_on_walls(2.5, 3, thickness=0.125)
    model.beam("Low beam", (-0.06, 3.26, 2.741), (2.56, 3.26, 2.741), shapely.box(-0.2, -0.2, 0.2, 0.2))
    assert verdict(designed(model), "Slab").reasons == ()


def test_like_floors_get_the_same_bars_and_an_unlike_one_its_own():
    first, again = (designed(slab_on_walls(4, 5)) for _ in range(2))
    other = designed(slab_on_walls(4, 5.4))
    lines = [[bars.centre_lines.tolist() for bars in sets_of(one, "Slab")] for one in (first, again)]
    assert lines[0] == lines[1]
    reach = max(bars.centre_lines[..., 1].max() for bars in sets_of(other, "Slab", "bottom"))
    assert 5.35 < reach < 5.46
    assert verdict(other, "Slab").status == "ok"
