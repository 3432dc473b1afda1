import pytest
import shapely
from pytest import approx

from hormibim.model.errors import InputError
from hormibim.model.loads import PointLoad
from hormibim.words import say
from samples.modeller import Modeller
from tests.structure.models import portal, stated, table, understood

SLAB_AREA = 6.3 * 4.3


def down(loading, case):
    return -loading.applied(case)[2] / 1e3


@pytest.mark.parametrize("beam_top", [3.0, 2.8])
def test_overlapping_concrete_weighs_once(beam_top):
    volume = SLAB_AREA * 0.2 + 4 * 0.09 * 2.8 + 2 * (5.7 + 3.7) * 0.3 * 0.3
    assert down(understood(table(beam_top=beam_top))[1], "self-weight") == approx(25 * volume, rel=2e-3)


def test_a_slab_with_no_loads_gets_the_defaults_and_says_so():
    _, loading = understood(table())
    assert down(loading, "live") == approx(2.0 * SLAB_AREA)
    assert "No live load on 1 slab (S)" in stated(loading)


def test_a_load_of_zero_keeps_the_default_away():
    _, loading = understood(table(loads={"LiveArea": 0.0, "DeadArea": 1.5}))
    assert [case.name for case in loading.cases] == ["self-weight", "dead"]
    assert down(loading, "dead") == approx(1.5 * SLAB_AREA)


def test_the_settings_take_the_place_of_the_models_load():
    entry = {"select": "IfcSlab", "case": "live", "area_kn_m2": 5}
    _, loading = understood(table(loads={"LiveArea": 2.0}), loads=[entry])
    assert down(loading, "live") == approx(5 * SLAB_AREA)


def test_a_line_load_runs_from_axis_to_axis_and_beams_get_no_default():
    _, loading = understood(portal(loads={"DeadLine": 10.0}))
    assert down(loading, "dead") == approx(60)
    assert "live" not in [case.name for case in loading.cases]


def test_a_point_load_sits_at_its_share_of_the_element():
    entry = {"select": "IfcBeam", "case": "live", "point_kn": [0, 0, -50], "at": 0.25}
    (load,) = [load for load in understood(portal(), loads=[entry])[1].loads if isinstance(load, PointLoad)]
    assert load.at == approx([1.5, 0, 2.75], abs=1e-6)


def test_a_wall_weighs_on_the_beam_under_it_less_its_openings():
    model = portal()
    model.wall("W", (0.5, 0), (5.5, 0), 3, 5.5, 0.2, [shapely.box(1, 1, 3, 2)], material="Brick")
    _, loading = understood(model)
    assert {load.body for load in loading.loads if load.case == "dead"} == {"B"}
    assert down(loading, "dead") == approx(18 * 0.2 * (5 * 2.5 - 2))


def test_a_facade_hangs_from_each_floor_that_it_passes():
    model = portal()
    model.wall("W", (0.5, 0.25), (5.5, 0.25), 0, 5, 0.2, material="Brick")
    _, loading = understood(model)
    assert down(loading, "dead") == approx(18 * 0.2 * 5 * 2)
    assert "54 kN of walls" in stated(loading)


def test_a_modelled_finish_takes_the_place_of_the_default_one():
    model = table()
    model.slab("Tiles", shapely.box(0, 0, 6, 4), 3.05, 0.05, material="Ceramic tile")
    _, loading = understood(model)
    assert "of finishes" not in stated(loading)
    assert down(loading, "dead") == approx(21 * 0.05 * 24 + 1.0 * SLAB_AREA)


def test_earth_at_rest_pushes_with_half_k_gamma_h_squared():
    model = Modeller()
    model.wall("W", (0, 0), (5, 0), 0, 3, 0.3)
    _, loading = understood(model, earth=[{"select": "IfcWall", "towards": [0, 1]}])
    assert loading.applied("earth") / 1e3 == approx([0, 0.5 * 0.5 * 20 * 9 * 5, 0])


@pytest.mark.parametrize(
    ("loads", "settings", "words"),
    [
        ({"LiveArea": 2000.0}, [], "another unit"),
        ({"LifeArea": 2.0}, [], "is not a load"),
        ({"LiveArea": "two"}, [], "not a number"),
        (None, [{"select": "IfcWall", "case": "dead", "line_kn_m": 1}], "picks no element"),
        (None, [{"select": "IfcBeam", "case": "dead", "area_kn_m2": 1}], "is for slabs"),
        (None, [{"select": "=,=", "case": "dead", "area_kn_m2": 1}], "not a selector"),
    ],
)
def test_a_load_that_would_be_lost_is_refused(loads, settings, words):
    with pytest.raises(InputError, match=words):
        understood(table(loads=loads), loads=settings)


@pytest.mark.parametrize(
    ("load", "doubt"),
    [
        ({"case": "live", "area_kn_m2": 200}, "CHECK the unit of the load of 200 kN/m² (S)"),
        ({"case": "live", "area_kn_m2": 0.002}, "CHECK the unit of the load of 0.002 kN/m² (S)"),
        ({"case": "dead", "area_kn_m2": -2}, "CHECK the sign of the load of 2 kN/m² (S)"),
        ({"case": "live", "point_kn": [0, 0, 10]}, "CHECK the sign of the load of 10 kN"),
        ({"case": "live", "point_kn": [0, 0, -50_000]}, "CHECK the unit of the load of 50000 kN"),
        ({"case": "wind", "area_kn_m2": -1}, None),
        ({"case": "live", "area_kn_m2": 0}, None),
        ({"case": "live", "area_kn_m2": 20, "point_kn": [0, 0, -100]}, None),
    ],
)
def test_a_load_that_looks_like_a_slip_of_unit_or_sign_is_flagged(load, doubt):
    _, loading = understood(table(), loads=[{"select": "IfcSlab", **load}])
    assert doubt in stated(loading) if doubt else "CHECK" not in stated(loading)
    assert all(say(text, "es") for text in loading.assumptions)


@pytest.mark.parametrize("level", [-1, 3000])
def test_earth_whose_level_misses_its_walls_is_refused(level):
    model = Modeller()
    model.wall("W", (0, 0), (5, 0), 0, 3, 0.3)
    with pytest.raises(InputError, match=r"stand from 0\.00 to 3\.00 m"):
        understood(model, earth=[{"select": "IfcWall", "towards": [0, 1], "level_m": level}])
