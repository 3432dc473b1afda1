from pathlib import Path

import pytest

from hormibim.ifc.read import read_building
from hormibim.ifc.write import write_enriched
from hormibim.parallel import on_cores
from hormibim.pipeline import design_building
from hormibim.reports.bvbs import write_bvbs
from hormibim.reports.changes import Snapshot
from hormibim.reports.cutting import cutting_plans, waste_of
from hormibim.reports.results import results_of
from hormibim.settings import Settings
from hormibim.takeoff import Takeoff
from tests.ifc.other_readers import assert_web_ifc_finds
from tests.reports.bending_machine import assert_same_shape, read_bvbs

SAMPLE = Path(__file__).parents[2] / "samples/building.ifc"


@pytest.fixture(scope="module")
def takeoff():
    return Takeoff.of(design_building(read_building(SAMPLE), Settings()))


def test_web_ifc_finds_every_bar_of_the_sample_and_each_takes_under_400_bytes(takeoff, tmp_path):
    sets, path = takeoff.outcome.sets, tmp_path / "building.rebar.ifc"
    write_enriched(SAMPLE, takeoff, path)
    assert path.stat().st_size - SAMPLE.stat().st_size < 400 * sum(bars.count for bars in sets)
    assert_web_ifc_finds(sets, path)


def test_the_samples_bvbs_reads_back_into_the_same_shapes(takeoff, tmp_path):
    write_bvbs(takeoff, tmp_path / "schedule.abs")
    lines = (tmp_path / "schedule.abs").read_text().splitlines()
    for line, rows in zip(lines, takeoff.by_mark.values(), strict=True):
        assert_same_shape(read_bvbs(line)[1], rows[0].bars.shape)


def test_three_processes_give_the_bars_and_the_checks_of_one(takeoff, monkeypatch):
    monkeypatch.setenv("HORMIBIM_PROCESSES", "3")
    with on_cores():
        forked = Takeoff.of(design_building(read_building(SAMPLE), Settings()))
    assert Snapshot.of(forked) == Snapshot.of(takeoff)
    assert results_of(forked) == results_of(takeoff)


def test_the_samples_cutting_plan_wastes_under_three_per_cent(takeoff):
    assert waste_of(cutting_plans(takeoff)) < 0.03
