import math

import numpy as np
import shapely
from pytest import approx

from hormibim.detailing.shapes import hooked, straight
from hormibim.drafting.space.cages import zones_of
from hormibim.drafting.space.cutting import cut, silhouette
from hormibim.drafting.space.likeness import Likeness
from hormibim.drafting.space.projection import Projection, facing
from hormibim.drafting.space.runs import runs_of
from hormibim.model.bars import BarSet
from hormibim.model.geometry import UP, Frame
from hormibim.model.solids import extrude

WORLD = Frame(np.zeros(3), np.eye(3))
FRONT = facing([0, 0, 0], [1, 0, 0], UP)


def marked(mark, role, shape, shifts, spacing=None, frame=WORLD):
    bars = BarSet.repeated("host", "body", role, shape, frame, shifts, spacing)
    return BarSet(bars.host, bars.body, role, shape, bars.placements, spacing, mark)


def test_a_skew_cut_of_a_round_column_is_an_ellipse():
    circle = shapely.Point(0, 0).buffer(0.2, 16)
    plane = Frame.of([0, 0, 1.5], [1, 0, 0], [0, math.sin(0.6), math.cos(0.6)])
    assert cut([extrude(circle, WORLD, 0, 3)], plane).area == approx(circle.area / math.cos(0.6), rel=5e-3)


def test_solids_that_touch_are_cut_as_one_mass_with_its_openings():
    slab = shapely.box(0, 0, 4, 3).difference(shapely.box(1, 1, 2, 2))
    mass = cut([extrude(slab, WORLD, -0.1, 0.1), extrude(shapely.box(4, 0, 5, 3), WORLD, -0.1, 0.1)], WORLD)
    assert (mass.geom_type, len(mass.interiors), mass.area) == ("Polygon", 1, approx(14))


def test_the_outline_of_a_hollow_shape_is_not_its_hull():
    ell = shapely.box(0, 0, 2, 2).difference(shapely.box(1, 1, 2, 2))
    assert silhouette([extrude(ell, WORLD, 0, 1)], WORLD).area == approx(3)


def test_a_bend_that_faces_the_eye_is_a_true_arc_and_one_seen_edge_on_is_not():
    bars = marked("1", "bottom", hooked(0.016, 3.0, 0.064, end=0.25), [0, 0, 0])
    assert Projection(FRONT, 50).bar(bars, 0, "bars").bulges.tolist() == approx([0, math.tan(math.pi / 8), 0, 0])
    assert Projection(WORLD, 50).bar(bars, 0, "bars").bulges is None


def test_one_set_of_stirrups_at_both_ends_of_a_span_is_two_zones():
    stations = [*np.arange(5) * 0.1, *(4 + np.arange(3) * 0.1)]
    bars = marked("1", "stirrup", straight(0.008, 0.0001), [(x, 0, 0) for x in stations], 0.1)
    found = [(zone.start, zone.end, zone.entries[0][1]) for zone in zones_of([bars], WORLD)]
    assert found == [approx((0, 0.4, 5), abs=1e-3), approx((4, 4.2, 3), abs=1e-3)]


def test_bars_that_grow_along_a_skew_edge_are_one_run_and_a_gap_starts_another():
    sets = [marked(str(n + 1), "bottom", straight(0.01, 3 + 0.2 * n), [0, 0.2 * n, 0], 0.2) for n in range(6)]
    sets.append(marked("9", "bottom", straight(0.01, 3), [(0, 4 + 0.2 * n, 0) for n in range(8)], 0.2))
    assert sorted((len(run.members), len(run.stretches(run.members))) for run in runs_of(sets, WORLD)) == [
        (6, 6),
        (8, 1),
    ]


def test_a_cage_is_like_itself_turned_and_moved_but_not_with_a_bar_shifted():
    shape, shifts = straight(0.016, 4), np.array([(0, -0.1, 0), (0, 0.1, 0)])
    elsewhere = Frame.of([512.3, -77.7, 6], [0.6, 0.8, 0], UP)
    here = Likeness.of((), [marked("1", "top", shape, shifts)], WORLD)
    assert here.matches(Likeness.of((), [marked("1", "top", shape, [at], frame=elsewhere) for at in shifts], elsewhere))
    assert not here.matches(Likeness.of((), [marked("1", "top", shape, shifts + np.array([0.05, 0, 0]))], WORLD))
    assert not here.matches(Likeness.of((), [marked("2", "top", shape, shifts)], WORLD))
