"""A wall that stops within a slab may punch through it."""

import pytest
import shapely
from pytest import approx

from hormibim.model.units import KN
from tests.reinforce.plates.models import checks, designed, faults, sets_of, slab_on_walls, started, verdict

BEARING = [{"select": "IfcWall", "load_bearing": True}]


def on_one_wall(length, dead=2.0, shift=0.0, **tables):
    """A slab of 6 by 6 m and 25 cm, its centre `shift` along the wall from that of the wall."""
    model = started()
    model.wall("Wall", (-length / 2, 0), (length / 2, 0), 0, 2.75, 0.2)
    model.slab("Slab", shapely.box(shift - 3, -3, shift + 3, 3), 3.0, 0.25, loads={"DeadArea": dead, "LiveArea": 0.0})
    return designed(model, elements=BEARING, **tables)


def end_forces(outcome):
    ends = sorted(checks(outcome, "Slab", "punching"), key=lambda check: check.at[0])
    return [next(step.value for step in check.working if step.symbol == "Fsd") for check in ends]


@pytest.mark.parametrize("mesh", [0.25, 0.5, 1.0])
def test_each_end_of_a_short_wall_takes_half_the_slab_whatever_the_mesh(mesh):
    half = 1.35 * (0.25 * 25 + 2) * KN * 36 / 2
    assert end_forces(on_one_wall(1.25, analysis={"mesh_m": mesh})) == approx([half, half], rel=0.05)


def test_the_end_nearer_the_load_takes_at_least_what_the_lever_rule_gives_it():
    # Each half of the wall takes P/2 ± 1.5·P·e/L from a straight line of pressure.
    load = 1.35 * (0.25 * 25 + 2) * KN * 36
    far, near = end_forces(on_one_wall(1.25, shift=0.15, analysis={"mesh_m": 1.0}))
    assert (far, near) == approx((load * (0.5 - 0.18), load * (0.5 + 0.18)), rel=0.05)


def test_the_ends_of_a_long_wall_draw_more_than_their_length_of_it():
    load = 1.35 * (0.25 * 25 + 2) * KN * 36
    assert all(1.3 * load * 0.63 / 3 < force < load / 2 for force in end_forces(on_one_wall(3.0)))


def test_a_loaded_end_gets_links():
    outcome = on_one_wall(1.25, dead=6.0)
    assert sets_of(outcome, "Slab", "punching")
    assert [check.ratio <= 1 for check in checks(outcome, "Slab", "punching")] == [True, True]
    assert faults(outcome) == []


def test_an_overloaded_end_fails():
    outcome = on_one_wall(1.25, dead=30.0)
    assert verdict(outcome, "Slab").status == "fails"
    assert min(check.ratio for check in checks(outcome, "Slab", "punching")) > 1


def test_walls_that_end_at_the_slabs_edge_do_not_punch():
    assert checks(designed(slab_on_walls(4, 5)), "Slab", "punching") == []
