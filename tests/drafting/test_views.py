import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import shapely
from pytest import approx

from hormibim.calc import calculate
from hormibim.detailing.shapes import straight
from hormibim.drafting.chapters import building_chapters
from hormibim.drafting.desk import Desk
from hormibim.drafting.drawing_set import lay_out
from hormibim.drafting.paper.figures import Dimension, Text
from hormibim.drafting.space.runs import runs_of
from hormibim.drafting.views.bar_runs import run_label
from hormibim.drafting.views.details import detail_panels
from hormibim.drafting.views.plates import plate_panels
from hormibim.drafting.views.run_table import extra_runs, varying_runs
from hormibim.drafting.views.slabs import slab_panels
from hormibim.model.geometry import UP, Frame
from tests.drafting.test_space import WORLD, marked

CORBEL = Path(__file__).parents[2] / "samples/members/c5-corbel-under-a-crane.toml"
ONE_MARK = re.compile(r"P(\d+) (?:(2)×)?(\d+)(?:\+(\d+))?Ø\S+ L=")
SEVERAL_MARKS = re.compile(r"P(\d+(?:\(\d+\))?(?:, \d+(?:\(\d+\))?)+):")


@pytest.fixture(scope="module")
def desk(delivered):
    return Desk(delivered.outcome, 650 + 560j)


def figures_of(panels):
    views = (placed.view for panel in panels for placed in panel.views)
    return [figure for view in views for part in view.parts() for figure in part.view.figures]


def words_on(panels):
    return [figure.string for figure in figures_of(panels) if isinstance(figure, Text)]


def counted(strings):
    """Mark -> how many bars the labels and the tables ask for."""
    found, text = Counter(), " ".join(strings)
    for mark, faces, count, more in ONE_MARK.findall(text):
        found[mark] += int(faces or 1) * int(count) + int(more or 0)
    for marks in SEVERAL_MARKS.findall(text):
        for mark, count in re.findall(r"(\d+)(?:\((\d+)\))?", marks):
            found[mark] += int(count or 1)
    return found


@pytest.mark.parametrize(("name", "draw"), [("M1", plate_panels), ("L1", slab_panels)])
def test_the_views_of_a_plate_account_for_each_of_its_bars_once(desk, name, draw):
    placed = Counter()
    for bars in desk.sets_of[name]:
        placed[bars.mark] += bars.count
    assert placed.total() > 50
    assert counted(words_on(draw(desk, [desk.structure.bodies[name]]))) == placed


def test_a_window_has_a_detail_with_its_size_and_the_elevation_points_to_it(desk):
    panels = plate_panels(desk, [desk.structure.bodies["M1"]])
    assert {"Hueco 1", "M1: hueco 1"} <= set(words_on(panels))
    sizes = [figure.text.string for figure in figures_of(panels) if isinstance(figure, Dimension)]
    assert sizes.count("100") >= 4  # both ways, on the elevation and in the detail


def stepped(marks, frame=WORLD):
    """Bars along x, one after another in y, with a length for each mark."""
    return [
        marked(str(mark), "bottom", straight(0.01, 3 + mark / 10), [0, 0.2 * place, 0], 0.2, frame)
        for place, mark in enumerate(marks)
    ]


@pytest.mark.parametrize(
    ("right", "marks"),
    [([1, 0, 0], "P7(2), 3, 5"), ([-1, 0, 0], "P5, 3, 7(2)"), ([0, 1, 0], "P7(2), 3, 5"), ([0, -1, 0], "P5, 3, 7(2)")],
)
def test_the_marks_of_a_varying_run_are_listed_from_the_left_or_the_bottom_of_its_view(desk, right, marks):
    (run,) = runs_of(stepped([7, 7, 3, 5]), WORLD, Frame.of([0, 0, 0], right, UP))
    assert run_label(desk, run) == f"{marks}: 4Ø10/20 L=330…370"


def test_a_run_of_many_marks_has_a_key_on_its_view_and_its_marks_in_a_table(desk):
    table = varying_runs(desk, runs_of(stepped([1, 2, 2, 4, 6]), WORLD), "slab")
    assert list(table.labels.values()) == ["Var. 1: 5Ø10/20 L=310…360"]
    assert list(table.lines.values()) == [["Var. 1", "P1, 2(2), 4, 6: 5Ø10/20 L=310…360"]]


def test_the_table_of_extra_bars_sets_them_out_from_the_nearest_axes(desk):
    """The bay's first axes cross at the origin."""
    bars = marked("9", "top-extra", straight(0.012, 1.5), [(-0.4, y, 3) for y in (-0.1, 0.1, 0.3)], 0.2)
    (line,) = extra_runs(desk, runs_of([bars], WORLD), WORLD).lines.values()
    assert line == ["R1", "P9 3Ø12/20 L=150", "X", "(A) −40 … +110", "(1) −10 … +30"]


def test_the_note_of_a_skew_mesh_gives_the_angle_of_each_layer(desk):
    layers = [
        marked("1", "bottom", straight(diameter, 1.5), [(0, 0, 0), (0, 0.2, 0)], 0.2, Frame.of([2.5, 1.5, z], way, UP))
        for diameter, z, way in ((0.012, 2.83, [1, 1, 0]), (0.008, 2.85, [-1, 1, 0]))
    ]
    skew = replace(desk, outcome=replace(desk.outcome, sets=tuple(replace(bars, body="L1") for bars in layers)))
    assert "Ø12/20 (45°) + Ø8/20 (135°)" in " ".join(words_on(slab_panels(skew, [skew.structure.bodies["L1"]])))


def test_an_index_that_is_alone_on_its_sheet_has_larger_elevations(delivered):
    chapters = building_chapters()
    shared = lay_out(delivered.outcome, chapters).sheets[0]
    (alone,) = lay_out(delivered.outcome, {"index": chapters["index"]}).sheets
    assert "1:50" in shared.fields["scale"]
    assert alone.fields["scale"] == "1:25"


def test_no_view_of_a_sheet_lies_on_another_or_is_struck_by_a_rule(delivered):
    sheets = lay_out(delivered.outcome, building_chapters()).sheets
    assert any(sheet.rules for sheet in sheets)
    for sheet in sheets:
        corners = np.array([placed.box for placed in sheet.views]).view(float)
        boxes = shapely.box(*corners.T)
        assert shapely.union_all(boxes).area == approx(shapely.area(boxes).sum())
        rules = shapely.MultiLineString([[(end.real, end.imag) for end in rule] for rule in sheet.rules])
        assert not shapely.crosses(rules, boxes).any()


def test_each_link_of_a_corbel_is_set_out_from_its_tip_or_its_top():
    desk = Desk(calculate(CORBEL).designed, 650 + 560j)
    (place,) = desk.special_places
    dimensions = [figure for figure in figures_of(detail_panels(desk, [place])) if isinstance(figure, Dimension)]
    stops = np.array([end for each in dimensions for end in (each.start, each.end)]) / 100  # m, at 1:10
    links = [bars for bars in place.sets if bars.role in ("stirrup", "tie")]
    assert len(links) > 3
    for x, y, _ in (corners.T for bars in links for corners in place.frame.to_local(bars.placed(bars.shape.corners))):
        across, ends = (x, stops.real) if np.ptp(x) < np.ptp(y) else (y, stops.imag)
        assert np.abs(ends - across.mean()).min() < 0.01
