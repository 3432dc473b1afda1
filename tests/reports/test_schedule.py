import csv
import json
import math
import re
from collections import Counter
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from pytest import approx

from hormibim.detailing.bending import Bending, Turn, bending_of
from hormibim.model.bars import Shape
from hormibim.reports.bvbs import record, write_bvbs
from hormibim.reports.cutting import cutting_plans
from hormibim.reports.results import results_of, write_results
from hormibim.reports.schedule import write_schedule
from hormibim.reports.workbook import write_workbook
from hormibim.takeoff import Takeoff
from tests.ifc.caged import AWKWARD_NAME
from tests.reports.bending_machine import assert_same_shape, read_bvbs


def test_the_csv_has_a_row_a_set_and_no_formula(takeoff, tmp_path):
    write_schedule(takeoff, tmp_path / "schedule.csv")
    with (tmp_path / "schedule.csv").open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))
    for row, bars in zip(rows, (row.bars for row in takeoff.rows), strict=True):
        assert (row["mark"], row["element_guid"], int(row["count"])) == (bars.mark, bars.host, bars.count)
        assert int(row["length_mm"]) == approx(1000 * bars.shape.length, abs=2)
        assert float(row["mass_kg"]) == approx(bars.mass, rel=2e-3)
    assert rows[0]["element"] == "'" + AWKWARD_NAME.rstrip("\x07")
    assert (rows[1]["legs_mm"], rows[1]["angles_deg"]) == ("308 4166 208", "90 90")


def test_the_workbook_adds_up_draws_each_bent_shape_and_holds_no_formula(takeoff, tmp_path):
    write_workbook(takeoff, cutting_plans(takeoff), tmp_path / "schedule.xlsx")
    book = openpyxl.load_workbook(tmp_path / "schedule.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    assert AWKWARD_NAME.rstrip("\x07") in {cell.value for cell in cells}
    mass = sum(bars.mass for bars in takeoff.outcome.sets)
    totals = [row for row in book["Resumen"].values if row[0] == "Total"]
    assert [row[3] for row in totals] == approx([mass] * 3, rel=1e-3)
    assert totals[1][5] == approx(mass / (0.3 * 0.5 * 4 + 0.3 * 0.3 * 3 + math.pi * 0.2**2 * 3), rel=0.01)
    assert len(book["Planilla"]._images) == 5


def test_results_are_strict_json_even_where_nothing_resists(takeoff, tmp_path):
    beam, *others = takeoff.outcome.verdicts
    checks = (replace(beam.checks[0], capacity=0.0), replace(beam.checks[0], demand=math.nan, capacity=math.inf))
    outcome = replace(takeoff.outcome, verdicts=(replace(beam, checks=checks), *others))
    write_results(results_of(Takeoff.of(outcome)), tmp_path / "results.json")
    results = json.loads((tmp_path / "results.json").read_bytes(), parse_constant=pytest.fail)
    check = results["elements"][0]["checks"][0]
    assert (check["demand"], check["capacity"], check["unit"], check["ratio"]) == (120, 0, "kN", 999)
    assert results["elements"][0]["name"] == AWKWARD_NAME and results["elements"][1]["reason"] is None


def test_bvbs_reads_back_into_the_same_shapes(takeoff, tmp_path):
    write_bvbs(takeoff, tmp_path / "schedule.abs")
    records = [read_bvbs(line) for line in (tmp_path / "schedule.abs").read_bytes().decode("ascii").split("\r\n")[:-1]]
    counts = Counter(bars.mark for bars in takeoff.outcome.sets for _ in range(bars.count))
    assert {header["p"]: int(header["n"]) for header, _ in records} == counts
    for header, read in records:
        assert_same_shape(read, takeoff.by_mark[header["p"]][0].bars.shape)


def test_a_bend_on_a_wider_mandrel_is_written_as_an_arc():
    corners = np.array([(0, 1.0, 0), (0, 0, 0), (3, 0, 0), (3, 0.3, 0)])
    knee = Shape(0.02, corners, np.array([0.21, 0.08]))
    assert_same_shape(read_bvbs(record({"p": "1"}, bending_of(knee), 1, "B500S"))[1], knee)


def test_a_record_has_the_geometry_of_the_guidelines_example():
    job = {"j": "Años@1", "r": "417", "i": "a", "p": "1"}
    line = record(job, Bending(12, (400, 600), (Turn(90, 48),)), 10, "B500A")
    assert re.fullmatch(r"BF2D@HjAnos1@r417@ia@p1@l975@n10@e0.866@d12@gB500A@s48@v@Gl400@w90@l600@w0@C\d\d@", line)
