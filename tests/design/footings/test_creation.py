import json
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from hormibim.cli import main
from hormibim.codes import CODE_NAMES
from hormibim.design.footings import create_footings, sizing
from hormibim.design.footings.footing import plan_in
from hormibim.model.geometry import Frame
from hormibim.model.solids import volume
from hormibim.reinforce.foundations import reinforce_foundations
from tests.analysis.structures import member, support, wall
from tests.design.footings.bases import column, faults, job_of, on, pad, press, push
from tests.reinforce.plates.models import flat_slab

WORLD = Frame(np.zeros(3), np.eye(3))


def grounded(body):
    if body.kind == "column":
        return body, support(body.name, body.frame.origin)
    return body, support(body.name, body.point_at(0, 0), body.point_at(body.outline.bounds[2], 0))


def created(bodies, loads, **more):
    job, elements = create_footings(job_of([thing for body in bodies for thing in grounded(body)], loads, **more))
    return job, elements, [plate for plate in job.structure.plates if plate.kind == "footing"]


def test_a_pad_is_the_least_square_that_the_soil_allows():
    post = column("C")
    job, (element,), (base,) = created([post], [push(post, 1000e3)], allowable_kpa=250)
    # √(1000 / (250 − 12.5)) = 2.05 m.
    assert base.outline.bounds == approx((-1.05, -1.05, 1.05, 1.05))
    assert (element.created, element.ifc_class) == (True, "IfcFooting")
    assert volume(element.triangles) == approx(2.1**2 * 0.5)
    assert element.triangles[..., 2].max() == approx(0)
    assert job.forces.contacts[0, -1, 2] == approx(-1000e3)


def test_a_second_run_creates_the_same_guid_whatever_the_load():
    post = column("C")
    guids = {created([post], [push(post, load)])[1][0].guid for load in (500e3, 900e3)}
    assert len(guids) == 1


def test_pads_that_would_overlap_become_one():
    posts = [column("A"), column("B", 1.8), column("C", 9)]
    _, _, bases = created(posts, [push(post, 700e3) for post in posts])
    assert sorted(round(base.outline.area) for base in bases) == [4, 8]


def test_feet_at_near_levels_share_a_footing_that_reaches_under_the_lower():
    posts = [column("A"), member("B", (1.5, 0, -0.3), (1.5, 0, 1), 0.4, 0.4, held_at=[0])]
    _, (element,), _ = created(posts, [push(post, 700e3) for post in posts])
    assert (element.triangles[..., 2].min(), element.triangles[..., 2].max()) == approx((-0.7, 0))


def test_a_strip_is_as_wide_as_its_walls_load_needs():
    partition = wall("W", (0, 0, 0), (10, 0, 0), 3)
    _, _, (base,) = created([partition], [press(partition, 250e3)], allowable_kpa=200)
    length, width = np.ptp(np.reshape(base.outline.bounds, (2, 2)), axis=0)
    assert 2500e3 / (length * width) + 10e3 <= 200e3 < 2500e3 / ((length - 0.1) * (width - 0.1)) + 10e3


def test_a_new_pad_gives_way_to_the_models_own():
    old, first, second = pad((2, 2), 0.5), column("A"), column("B", 1.8)
    things = [old, first, on(old, first), *grounded(second)]
    job, _ = create_footings(job_of(things, [push(first, 300e3), push(second, 600e3)]))
    new = plan_in(WORLD, job.structure.plates[-1])
    assert new.intersection(old.outline).area < 1e-6 < new.area
    assert not faults(job, reinforce_foundations(job, ()))


def test_a_column_under_which_none_can_be_sized_is_skipped_and_the_job_does_not_pass(monkeypatch, tmp_path):
    def plan(job, seats, overhangs, frame):
        if np.allclose(frame.origin[:2], 0):
            raise shapely.errors.GEOSException("a degenerate foot")
        return sound(job, seats, overhangs, frame)

    sound = sizing._plan
    monkeypatch.setattr(sizing, "_plan", plan)
    model = flat_slab(bay=3).save(tmp_path / "model.ifc")
    assert main(["design", str(model), "--out", str(tmp_path / "out")]) == 1
    elements = json.loads((tmp_path / "out" / "results.json").read_text("utf-8"))["elements"]
    assert [(one["name"], one["status"]) for one in elements if one["status"] != "ok"] == [("Column 0 0", "skipped")]
    assert sum(one["created"] for one in elements) == 8


def test_steel_columns_get_none():
    post = column("C")
    steel = replace(post.segments[0].material, substance="steel")
    post = replace(post, segments=(replace(post.segments[0], material=steel),))
    assert created([post], [push(post, 100e3)])[1] == ()


@pytest.mark.parametrize(("seed", "code"), list(enumerate(CODE_NAMES)))
def test_whatever_is_created_passes_and_can_be_built(seed, code):
    rng = np.random.default_rng(seed)
    corners = [(0, 0, 0), (rng.uniform(4, 14), 0, 0), (rng.uniform(4, 14), rng.uniform(3, 6), 0)]
    walls = [wall(f"W{index}", corners[index], corners[index + 1], 2) for index in range(2)]
    posts = [column(f"C{index}", 2.5 * index, rng.uniform(-5, -1)) for index in range(4)]
    loads = [press(one, rng.uniform(30e3, 250e3)) for one in walls]
    loads += [push(one, rng.uniform(100e3, 1200e3), (*rng.uniform(-60e3, 60e3, 2), 0)) for one in posts]
    loads += [push(one, rng.uniform(0, 300e3), case="Q") for one in posts]
    loads += [push(one, 0, across=(12e3, 0), case="W") for one in posts]
    job, _, bases = created([*walls, *posts], loads, code=code)
    plans = [plan_in(WORLD, base) for base in bases]
    assert shapely.union_all(plans).area == approx(sum(plan.area for plan in plans))
    assert not faults(job, reinforce_foundations(job, ()))
