from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.spatial import ConvexHull

from hormibim.codes import CODE_NAMES
from hormibim.design.footings.demands import Demands
from hormibim.design.footings.footing import footing_of
from hormibim.design.footings.stability import bearing_under
from hormibim.detailing.shapes import straight
from hormibim.model.bars import BarSet
from hormibim.model.geometry import Frame
from hormibim.model.loads import LineLoad
from hormibim.model.solids import extrude
from hormibim.reinforce.foundations import reinforce_foundations
from hormibim.verify.footings.sides import side_checks
from hormibim.verify.footings.strength import Verifier
from hormibim.words import say
from tests.analysis.structures import contact, member, support, wall
from tests.design.footings.bases import column, faults, job_of, on, pad, press, push, worst


def single(outline, height, load, **more):
    base, post = pad(outline, height), column("C")
    return job_of([base, post, on(base, post)], [push(post, load)], factor=1.5, **more)


def along(result, axis):
    """The bottom bars along one world axis: their places across it, and their areas."""
    sets = [bars for bars in result.sets if bars.role == "bottom" and abs(bars.placements[0, axis, 0]) > 0.9]
    places = np.concatenate([bars.placements[:, 1 - axis, 3] for bars in sets])
    return places, np.concatenate([np.full(bars.count, bars.shape.area) for bars in sets])


def test_a_flexible_pad_bends_at_a_section_inside_its_columns_face():
    job = single((3, 2), 0.45, 1000e3)
    result = reinforce_foundations(job, ())
    assert not faults(job, result)
    verified = Verifier(
        Demands(bearing_under(job, footing_of(job, job.structure.plates[0]), "ultimate"), job.code), result.sets
    )
    moments = {round(check.demand / 1e3) for check in verified.checks() if check.name == "sagging"}
    assert sorted(moments) == approx([250 * 3 * 0.86**2 / 2, 250 * 2 * 1.36**2 / 2], rel=0.005)


def test_the_short_bars_of_an_oblong_pad_crowd_under_its_column():
    job = single((4, 2), 0.5, 2200e3, code="cirsoc-201-2005")
    result = reinforce_foundations(job, ())
    places, areas = along(result, 1)
    # 2 / (β + 1) of the steel for q·l²/2 at the face, with a lever arm of at most d.
    needed = 1.5 * 2200e3 / 2 * 0.8**2 / 2 / (0.9 * 500e6 * 0.45)
    assert areas[abs(places) <= 1].sum() >= 2 / 3 * needed
    assert areas[abs(places) <= 1].sum() > areas[abs(places) > 1].sum()


def test_a_combined_footing_hogs_between_its_columns_as_statics_says():
    base, posts = pad((4, 2.2), 0.6), [column("A", -1.5), column("B", 1.5)]
    job = job_of([base, *posts, *(on(base, post) for post in posts)], [push(post, 600e3) for post in posts], factor=1.5)
    result = reinforce_foundations(job, ())
    assert worst(result, "hogging").demand == approx(900e3 * 1.5 - 450e3 * 2**2 / 2, rel=0.005)
    assert any(bars.role == "top" for bars in result.sets)
    assert not faults(job, result)


def test_a_long_strip_cantilevers_from_its_wall_and_laps_its_long_bars():
    base, above = pad(shapely.box(0, -1, 20, 1), 0.4), wall("W", (0, 0, 0), (20, 0, 0), 1)
    job = job_of([base, above, on(base, above)], [press(above, 300e3)], code="cirsoc-201-2005", factor=1.5)
    result = reinforce_foundations(job, ())
    assert worst(result, "sagging").demand / 20 == approx(225e3 * 0.9**2 / 2, rel=0.01)
    assert not faults(job, result)


def test_a_strap_beam_centres_the_load_on_an_edge_footing():
    edge, inner = pad(shapely.box(-0.2, -1.4, 1.3, 1.4), 0.7, "Z1"), pad(shapely.box(3.8, -1.2, 6.2, 1.2), 0.7, "Z2")
    first, second = column("A"), column("B", 5)
    things = [edge, inner, first, second, on(edge, first), on(inner, second)]
    loads = [push(first, 500e3), push(second, 800e3)]
    strap = member("V", (1.3, 0, -0.35), (3.8, 0, -0.35), 0.5, 0.7)
    ties = [strap, contact("V", "Z1", (1.3, 0, -0.35)), contact("V", "Z2", (3.8, 0, -0.35))]
    assert worst(reinforce_foundations(job_of(things, loads), ()), "soil-pressure").ratio > 1.5
    job = job_of(things + ties, loads)
    assert not faults(job, reinforce_foundations(job, ()))


def test_a_cap_shares_its_load_among_its_piles_and_ties_them_in_bands():
    corners = [(x, y) for x in (-0.7, 0.7) for y in (-0.7, 0.7)]
    piles = [replace(member(f"P{x}{y}", (x, y, -6), (x, y, -0.9), 0.45, 0.45), kind="pile") for x, y in corners]
    cap, post = pad((2.4, 2.4), 0.9, on_ground=False), column("C")
    things = [cap, post, on(cap, post), *piles, *(support(pile.name, pile.point_at(0)) for pile in piles)]
    things += [contact("Z", pile.name, pile.point_at(pile.length)) for pile in piles]
    job = job_of(things, [push(post, 2000e3, (0, 140e3, 0))], factor=1.5)
    result = reinforce_foundations(job, ())
    mean = (2000e3 + 2.4**2 * 0.9 * 25e3) / 4
    loads = sorted(check.demand for check in result.checks if check.name == "pile-load")
    assert loads == approx([mean - 50e3] * 2 + [mean + 50e3] * 2)
    places, areas = along(result, 0)
    # EHE-08 58.4.1.2.1.3: Td = Nd (0.50 l − 0.25 a) / (0.85 d) over each pair of piles.
    assert areas[places > 0.35].sum() >= 1.5 * 550e3 * 0.6 / (0.85 * 0.86) / 400e6
    assert not faults(job, result)


def cap_on_two_piles(**more):
    piles = [replace(member(f"P{x}", (x, 0, -6), (x, 0, -0.9), 0.45, 0.45), kind="pile") for x in (-0.7, 0.7)]
    cap, post = pad((2.4, 1.0), 0.9, on_ground=False), column("C")
    things = [cap, post, on(cap, post), *piles, *(support(pile.name, pile.point_at(0)) for pile in piles)]
    things += [contact("Z", pile.name, pile.point_at(pile.length)) for pile in piles]
    return job_of(things, [push(post, 1000e3)], factor=1.5, **more)


def test_a_cap_on_two_piles_has_a_grid_on_its_sides():
    job = cap_on_two_piles()
    result = reinforce_foundations(job, ())
    # EHE-08 58.4.1.2.1.2: 4 ‰ of a section no wider than half the height.
    assert worst(result, "side-steel").demand == approx(0.004 * 0.45)
    assert not faults(job, result)
    footing = footing_of(job, job.structure.plates[0])
    for role in ("stirrup", "skin"):
        spoilt = [replace(bars, placements=bars.placements[::3]) if bars.role == role else bars for bars in result.sets]
        assert next(side_checks(job.code, footing, spoilt)).ratio > 1


@pytest.mark.parametrize("code", CODE_NAMES)
def test_the_sides_of_a_cap_can_be_built_under_every_code(code):
    job = cap_on_two_piles(code=code)
    result = reinforce_foundations(job, ())
    assert {"stirrup", "skin"} <= {bars.role for bars in result.sets}
    assert not faults(job, result)


def test_a_raft_is_reinforced_on_both_faces_and_checked_on_its_springs():
    raft, posts = pad((7, 7), 0.5), [column(f"C{x}{y}", x, y) for x in (-2, 2) for y in (-2, 2)]
    job = job_of([raft, *posts, *(on(raft, post) for post in posts)], [push(post, 900e3) for post in posts])
    result = reinforce_foundations(job, ())
    assert min(check.demand for check in result.checks if check.name == "soil-pressure") == approx(
        3600e3 / 49, rel=0.01
    )
    assert {"top", "bottom"} <= {bars.role for bars in result.sets}
    assert {"punching", "sagging", "hogging"} <= {check.name for check in result.checks}
    assert not faults(job, result)


def test_a_stepped_raft_is_a_slab_of_its_least_height():
    raft, posts = pad((7, 7), 0.8), [column(f"C{x}{y}", x, y) for x in (-2, 2) for y in (-2, 2)]
    halves = [(shapely.box(-3.5, -3.5, 0, 3.5), 0.4), (shapely.box(0, -3.5, 3.5, 3.5), 0.1)]
    solid = np.concatenate([extrude(half, raft.frame, -0.4, top) for half, top in halves])
    things = [raft, *posts, *(on(raft, post) for post in posts)]
    job = job_of(things, [push(post, 600e3) for post in posts], solids={"Z": solid})
    result = reinforce_foundations(job, ())
    assert "0.50 m thick" in " ".join(say(text, "en") for text in result.assumptions)
    assert max(bars.centre_lines[..., 2].max() for bars in result.sets) < -0.3
    assert {"punching", "sagging", "hogging"} <= {check.name for check in result.checks}
    assert not faults(job, result)


def test_the_hooks_of_a_tapered_pad_stay_under_its_slope():
    levels = [(1.2, -0.7), (1.2, -0.4), (0.3, 0.0)]
    corners = np.array([(x * half, y * half, z) for half, z in levels for x in (-1, 1) for y in (-1, 1)])
    hull = ConvexHull(corners)
    faces = corners[hull.simplices]
    inward = (np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0]) * hull.equations[:, :3]).sum(axis=1) < 0
    faces[inward] = faces[inward, ::-1]
    job = single((2.4, 2.4), 0.7, 950e3, solids={"Z": faces})
    result = reinforce_foundations(job, ())
    assert not faults(job, result)
    assert worst(result, "soil-pressure").demand == approx((950e3 + 25e3 * hull.volume) / 2.4**2)


def test_the_mats_of_overlapping_footings_pass_each_other():
    first, second = pad((2, 2), 0.5, "Z1"), pad(shapely.box(0.6, -0.7, 2.4, 1.1), 0.5, "Z2")
    posts = [column("A"), column("B", 1.5, 0.2)]
    job = job_of(
        [first, second, *posts, on(first, posts[0]), on(second, posts[1])], [push(post, 300e3) for post in posts]
    )
    assert not faults(job, reinforce_foundations(job, ()))


def test_a_mat_dodges_bars_that_reach_down_through_it():
    job = single((2, 2), 0.5, 700e3)
    rows = along(reinforce_foundations(job, ()), 0)[0]
    frame = Frame.of((0, 0, -0.47), (0, 0, 1), (1, 0, 0))
    posts = BarSet.repeated("C", "C", "starter", straight(0.02, 1), frame, [(0, -row, 0.1) for row in rows[2:5]])
    assert not faults(job, reinforce_foundations(job, [posts]), [posts])


def test_a_pad_too_thin_fails_in_punching_and_passes_at_the_height_that_it_is_told():
    result = reinforce_foundations(single((2.6, 2.6), 0.25, 1200e3), ())
    assert worst(result, "punching").ratio > 1
    cure = dict(result.findings[0].reason.values)
    assert say(result.findings[0].reason, "en").startswith("A footing of 2.60 × 2.60")
    job = single((2.6, 2.6), cure["height"], 1200e3)
    assert not faults(job, reinforce_foundations(job, ()))


def test_a_footing_that_carries_nothing_gets_the_least_mat():
    base, post = pad((2, 2), 0.5), column("C", 9)
    job = job_of([base, post, support("C", (9, 0, 0))], [push(post, 100e3)])
    result = reinforce_foundations(job, ())
    assert 0.0009 * 2 * 0.5 <= along(result, 0)[1].sum() <= 0.0009 * 2 * 0.5 * 1.2
    assert not faults(job, result)


def test_the_weight_of_a_partition_loads_the_strip_that_it_stands_on():
    base, weight = pad((6, 0.6), 0.4), np.array([0, 0, -60e3])
    partition = LineLoad("G", "Z", np.array([-3.0, 0, 0]), np.array([3.0, 0, 0]), weight, weight)
    job = job_of([base], [partition])
    result = reinforce_foundations(job, ())
    assert worst(result, "soil-pressure").demand == approx(60e3 / 0.6 + 10e3, rel=0.005)
    assert not faults(job, result)


def _fewer(bars):
    return replace(bars, placements=bars.placements[::2])


def _higher(bars):
    placements = bars.placements.copy()
    placements[:, 2, 3] += 0.12
    return replace(bars, placements=placements)


def _shorter(bars):
    return replace(
        bars, shape=replace(straight(bars.shape.diameter, 1.7), corners=np.array([[0.6, 0, 0], [2.3, 0, 0]]))
    )


@pytest.mark.parametrize(("spoil", "caught"), [(_fewer, "sagging"), (_higher, "sagging"), (_shorter, "anchorage")])
def test_verification_catches_a_spoilt_mat(spoil, caught):
    job = single((3, 3), 0.65, 1600e3)
    demands = Demands(bearing_under(job, footing_of(job, job.structure.plates[0]), "ultimate"), job.code)
    sets = reinforce_foundations(job, ()).sets
    assert all(check.ratio <= 1 for check in Verifier(demands, sets).checks())
    assert caught in {
        check.name for check in Verifier(demands, [spoil(bars) for bars in sets]).checks() if check.ratio > 1
    }
