"""Whole cages: they can be built, they pass, and they follow the shop's rules."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from hormibim.codes import CODE_NAMES
from hormibim.ifc.read import read_building
from hormibim.model.rods import Rods, nearest
from hormibim.reinforce import frames
from hormibim.reinforce.beam_rounds import read_beam
from hormibim.reinforce.beams import required_bars
from hormibim.reinforce.building import reinforce_building
from hormibim.reinforce.frames import reinforce_frames
from hormibim.verify.buildable import check_buildable
from hormibim.words import say
from tests.reinforce.frames import oddities
from tests.reinforce.frames.buildings import job_of, portal, random_building

SAMPLE = Path(__file__).parents[3] / "samples" / "building.ifc"


def failing(found):
    return {(check.element, check.name) for check in found.checks if not check.ratio <= 1}


def designed_elements(job):
    return {segment.element for member in job.structure.members for segment in member.segments}


def local(job, bars, points=None):
    frame = job.structure.bodies[bars.body].frame
    return frame.to_local(bars.placed(bars.shape.corners if points is None else points))


@cache
def reinforced(make):
    job = job_of(make())
    return job, reinforce_frames(job)


def two_storeys():
    return portal((6.0, 5.0, 6.0), storeys=2)


@pytest.mark.parametrize("seed", range(8))
def test_the_frame_of_a_random_building_can_be_built(seed):
    job = job_of(random_building(seed), code=sorted(CODE_NAMES)[seed % len(CODE_NAMES)])
    found = reinforce_frames(job)
    assert check_buildable(job, found.sets) == ()
    assert {name for _, name in failing(found)} <= {"deflection"}
    assert designed_elements(job) <= {bars.host for bars in found.sets} & {check.element for check in found.checks}


@pytest.mark.parametrize("seed", [0, 8, 12])
def test_a_random_building_can_be_built_with_its_slabs_and_footings(seed):
    job, _, found = reinforce_building(job_of(random_building(seed)), lambda stage: None)
    assert {plate.name for plate in job.structure.plates} <= {bars.body for bars in found.sets}
    assert check_buildable(job, found.sets) == ()


@pytest.mark.parametrize("make", oddities.ODDITIES)
def test_an_odd_frame_passes_and_can_be_built(make):
    job, found = reinforced(make)
    assert (failing(found), found.findings, check_buildable(job, found.sets)) == (set(), (), ())
    assert designed_elements(job) <= {bars.host for bars in found.sets}


def test_no_two_rods_of_a_corner_joint_overlap_when_all_pairs_are_tried():
    rods = Rods.of(reinforced(two_storeys)[1].sets)
    joint = np.array([0, 0, 2.75])
    rods = rods.take(np.flatnonzero(nearest(rods.start, rods.end, joint, joint)[0] < 0.5))
    gaps = nearest(rods.start[:, None], rods.end[:, None], rods.start, rods.end)[0] - rods.radius[:, None] - rods.radius
    assert len(set(rods.bar)) > 20
    assert gaps[rods.bar[:, None] != rods.bar].min() > -0.001


def test_bars_are_cut_in_steps_of_five_centimetres_within_the_stock():
    job = job_of(two_storeys(), detailing={"stock_m": 6})
    found = reinforce_frames(job)
    lengths = np.array([bars.shape.length for bars in found.sets])
    assert lengths == approx(np.round(lengths / 0.05) * 0.05, abs=5e-4)
    assert lengths.max() <= 6.001
    assert not failing(found)


def test_the_offices_diameters_and_spacings_are_the_only_ones_used():
    office = {"diameters_mm": (12, 20), "stirrup_diameters_mm": (8,), "stirrup_spacings_mm": (70, 140)}
    sets = reinforce_frames(job_of(portal(), detailing=office)).sets
    assert {round(bars.shape.diameter * 1000) for bars in sets} <= {8, 12, 20}
    assert {round(bars.spacing * 1000) for bars in sets if bars.spacing} <= {70, 140}


def test_a_beam_has_at_most_three_diameters_and_room_for_the_aggregate():
    job, found = reinforced(two_storeys)
    for member in (member for member in job.structure.members if member.kind == "beam"):
        sets = [bars for bars in found.sets if bars.body == member.name and bars.role in ("top", "bottom", "skin")]
        assert len({bars.shape.diameter for bars in sets}) <= 3
        lines = [(line, bars.shape.diameter) for bars in sets for line in local(job, bars)]
        x = member.joints[0].end + 0.05
        cut = np.array(
            [(*line[len(line) // 2, 1:], size) for line, size in lines if line[:, 0].min() < x < line[:, 0].max()]
        )
        clear = np.linalg.norm(cut[:, None, :2] - cut[:, :2], axis=-1) - (cut[:, None, 2] + cut[:, 2]) / 2
        assert clear[np.triu_indices(len(cut), 1)].min() >= 1.25 * 0.020 - 0.001  # EHE-08 69.4.1.1


def test_top_bars_turn_down_in_end_supports():
    job, found = reinforced(two_storeys)
    lines = [line for bars in found.sets if bars.role == "top" for line in local(job, bars) if line[:, 0].min() < 0.35]
    assert lines
    assert all(line[0, 2] < line[1, 2] - 0.08 for line in lines)


def test_like_beams_share_one_cage():
    sets = reinforced(two_storeys)[1].sets

    def cage(prefix):
        return sorted(
            (bars.role, bars.count, round(bars.mass, 3))
            for bars in sets
            if bars.host in {f"{prefix}{i}" for i in "123"}
        )

    assert cage("V") == cage("W") != []


def test_a_beam_that_carries_another_has_hangers_beside_it():
    job, found = reinforced(oddities.torsion_from_a_cantilever)
    hangers = np.concatenate([bars.placements[:, 0, 3] for bars in found.sets if bars.role == "hanger"])
    assert np.abs(hangers - 3).max() < 0.15 + 0.3
    torsion = max(check.demand for check in found.checks if (check.element, check.name) == ("V1", "torsion"))
    # The cantilever's moment about the beam's axis, shared between its two ends.
    load = 1.35 * (12 + 25 * 0.3 * 0.4) + 1.5 * 6
    assert torsion == approx(load * 1e3 * 1.625 * (1.625 / 2 + 0.175) / 2, rel=0.05)
    assert job.structure.bodies["V1"].kind == "beam"


def test_a_deep_beam_has_skin_bars_no_more_than_thirty_centimetres_apart():
    job, found = reinforced(oddities.long_and_tall)
    levels = [
        local(job, bars)[:, 1, 2] for bars in found.sets if bars.body == "V1" and bars.role in ("top", "bottom", "skin")
    ]
    assert np.diff(np.unique(np.concatenate(levels))).max() <= 0.30  # EHE-08 42.3.1


def test_starters_stand_in_the_footing_above_its_mat():
    job, found = reinforced(two_storeys)
    starters = [bars for bars in found.sets if bars.role == "starter" and bars.placements[0, 2, 3] < 0]
    footings = {plate.elements[0]: plate for plate in job.structure.plates}
    assert {bars.host for bars in starters} == set(footings)
    for bars in starters:
        footing = footings[bars.host]
        under = bars.centre_lines[..., 2].min() - bars.shape.diameter / 2 + footing.thickness
        assert under >= footing.material.cover + 0.05 - 1e-3


def test_the_samples_beams_have_at_most_35_percent_more_steel_than_they_require():
    job = job_of(read_building(SAMPLE, ()).elements)
    required = sum(
        required_bars(read_beam(job, member, ())).sum() for member in job.structure.members if member.kind == "beam"
    )
    placed = sum(bars.mass for bars in reinforce_frames(job).sets if bars.role in ("top", "bottom", "skin"))
    assert required < placed <= 1.35 * required


def _cure(found, element):
    (reason,) = [finding.reason for finding in found.findings if finding.element == element]
    assert "would pass" in say(reason, "en")
    return [value / 100 for _, value in reason.values]


@pytest.mark.parametrize(("span", "dead", "check"), [(3.0, 330.0, "web-crushing"), (8.0, 25.0, "deflection")])
def test_a_beam_that_fails_passes_at_the_size_that_it_is_told(span, dead, check):
    small = reinforce_frames(job_of(portal((span,), 0.25, 0.4, 0.55, dead)))
    assert ("V1", check) in failing(small)
    width, depth = _cure(small, "V1")
    assert width * depth < 2.5 * 0.25 * 0.4
    larger = reinforce_frames(job_of(portal((span,), width, depth, 0.55, dead)))
    assert "V1" not in {element for element, _ in failing(larger)}


def test_a_column_that_fails_passes_at_the_size_that_it_is_told():
    def found(side):
        return reinforce_frames(job_of(portal((3.0, 3.0), 0.4, 1.0, side, dead=500)))

    small = found(0.25)
    assert ("P10.0", "axial-bending") in failing(small)
    side = max(_cure(small, "P10.0"))
    assert side <= 0.4
    assert "P10.0" not in {element for element, _ in failing(found(side))}


def test_a_member_that_cannot_be_detailed_does_not_stop_the_others(monkeypatch):
    def refusing(job, member, corners):
        if member.name == "V1":
            raise ValueError("no such shape")
        return read_beam(job, member, corners)

    monkeypatch.delenv("HORMIBIM_DEBUG", raising=False)
    monkeypatch.setattr(frames, "read_beam", refusing)
    job = job_of(portal())
    found = reinforce_frames(job)
    assert [(finding.element, finding.status) for finding in found.findings] == [("V1", "skipped")]
    assert {check.element for check in found.checks} == designed_elements(job) - {"V1"}


@pytest.mark.parametrize(
    ("code", "ties", "stirrups"),
    [("ehe-08", "42.3.1", "44.2.3.4.1"), ("ce-2021", "9.5.3", "9.2.2"), ("cirsoc-201-2025", "25.7.2.1", "9.7.6.2.2")],
)
def test_a_spacing_cites_its_own_clause(code, ties, stirrups):
    clauses = {check.name: check.clause for check in reinforce_frames(job_of(portal(), code=code)).checks}
    assert clauses["tie-spacing"].endswith(ties)
    assert clauses["stirrup-spacing"].endswith(stirrups) and clauses["leg-spacing"].endswith(stirrups)
