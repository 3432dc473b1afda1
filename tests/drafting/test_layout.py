import cmath
import itertools
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from hormibim.drafting.paper.canvas import Canvas, Spot, beside
from hormibim.drafting.paper.figures import Box, Dimension, Path, Text, line, points, rectangle
from hormibim.drafting.paper.lettering import plain, shortened, width_of, wrapped
from hormibim.drafting.paper.match_lines import broken
from hormibim.drafting.paper.packing import pack
from hormibim.drafting.paper.page import Page
from hormibim.drafting.paper.view import Axis, Panel, View


def shape_of(spots):
    return shapely.Polygon([(spot.real, spot.imag) for spot in spots])


def texts_of(view):
    figures = (figure.text if isinstance(figure, Dimension) else figure for figure in view.figures)
    return [figure for figure in figures if isinstance(figure, Text)]


def overlaps(shapes):
    return [(a, b) for a, b in itertools.combinations(shapes, 2) if a.intersection(b).area > 1e-9]


@pytest.mark.parametrize("seed", range(3))
def test_crowded_labels_cover_neither_each_other_nor_a_bar(seed):
    random, canvas, bars = np.random.default_rng(seed), Canvas(50), []
    for number in range(40):
        start = complex(*random.uniform(0, 60, 2))
        end = start + cmath.rect(random.uniform(2, 50), random.choice([0, np.pi / 2, random.uniform(0, 3)]))
        canvas.add(line("bars", start, end))
        canvas.label(f"P{number} 4Ø16 L=525", beside(start, end), (start + end) / 2)
        canvas.dimension(start, end, start + 4j, end - start)
        bars.append(shapely.LineString([(start.real, start.imag), (end.real, end.imag)]))
    boxes = [shape_of(text.outline) for text in texts_of(canvas.finish())]
    assert len(boxes) == 80
    assert not overlaps(boxes)
    assert not shapely.intersects(boxes, shapely.MultiLineString(bars)).any()


def test_a_label_takes_its_first_spot_when_that_is_free():
    canvas = Canvas(50)
    canvas.add(line("bars", 0, 100))
    canvas.label("P1", [Spot(50 + 3j), Spot(20 + 3j)], 50)
    assert texts_of(canvas.finish())[0].at == 50 + 3j


def test_a_dimension_shows_centimetres_of_the_building():
    canvas = Canvas(20, decimal=",")
    canvas.add(line("seen", 0, 100))
    canvas.dimension(0, 8.75 + 30j, -5j)
    canvas.dimension(0, 8.75 + 30j, -5, 1j)
    assert [text.string for text in texts_of(canvas.finish())] == ["17,5", "60"]


def long_beam(spans):
    canvas = Canvas(50)
    canvas.add(Path("bars", points([-8j, -2j, 2, 100 * spans]), bulges=np.array([0, -0.41421, 0, 0])))
    canvas.chain([100 * axis for axis in range(spans + 1)], 20j)
    for span in range(spans):
        canvas.label(f"V{span}", beside(100 * span, 100 * span + 100), 100 * span + 50)
        canvas.axis(Axis(str(span), 100 * span - 10j, 100 * span + 30j))
    return canvas.finish()


def test_a_long_view_breaks_at_supports_and_loses_no_label_or_dimension():
    whole = long_beam(9)
    parts = broken(whole, 380, 200, lambda part: f"see {part}")
    assert len(parts) == 3
    assert all(part.box.width <= 380 for part in parts)
    assert sum(isinstance(figure, Dimension) for part in parts for figure in part.figures) == 9
    assert {text.string for part in parts for text in texts_of(part)} >= {text.string for text in texts_of(whole)}
    notes = [sorted(text.string for text in texts_of(part) if text.string.startswith("see")) for part in parts]
    assert notes == [["see 2"], ["see 1", "see 3"], ["see 2"]]
    matches = [figure.points[0].real for part in parts for figure in part.figures if figure.layer == "match"]
    assert sorted(matches) == approx([300, 300, 600, 600])


def test_a_bar_that_is_cut_by_a_match_line_keeps_its_true_arcs():
    first = broken(long_beam(9), 380, 200, str)[0]
    (bar,) = [figure for figure in first.figures if figure.layer == "bars"]
    assert bar.bulges.tolist() == [0, -0.41421, 0, 0]


def test_every_part_of_a_large_plan_names_the_axes_that_cross_it():
    canvas = Canvas(100)
    canvas.add(rectangle("seen", Box(0, 300 + 700j)))
    canvas.axis(Axis("B", 150, 150 + 720j))
    canvas.chain([70j * bay for bay in range(11)], -10, 1j)
    parts = broken(canvas.finish(), 400, 300, str)
    assert len(parts) > 2
    assert all(part.box.height <= 300 for part in parts)
    assert all("B" in {text.string for text in texts_of(part)} for part in parts)


def panel(width, height):
    return Panel.of(View(50, (rectangle("seen", Box(0, complex(width, height))),)))


def pages_round(area, corner):
    return lambda _: Page.round_about(area, [corner])


def test_packed_panels_stay_in_the_frame_and_clear_of_each_other_and_the_title_block():
    random, area, corner = np.random.default_rng(7), Box(0, 800 + 560j), Box(660, 800 + 150j)
    subjects = [[panel(*random.uniform((30, 30), (640, 300)))] for _ in range(60)]
    pages = pack([("beams", subjects[:40]), ("slabs", subjects[40:])], area, pages_round(area, corner))
    assert sum(len(page.views) for page in pages) == 60
    for page in pages:
        boxes = [shape_of(placed.box.corners) for placed in page.views]
        assert all(shape_of(area.grown(1e-5).corners).contains(box) for box in boxes)
        assert not overlaps([*boxes, shape_of(corner.corners)])


def test_panels_that_tile_a_sheet_take_one_sheet():
    subjects, area = [[panel(190, 130)] for _ in range(15)], Box(0, 790 + 550j)
    assert len(pack([("beams", subjects)], area, pages_round(area, Box(600, 790 + 130j)))) == 1


def test_the_end_of_a_chapter_is_not_left_alone_on_a_sheet():
    subjects, area = [[panel(190, 130)] for _ in range(16)], Box(0, 790 + 550j)
    pages = pack([("beams", subjects)], area, pages_round(area, Box(600, 790 + 130j)))
    assert [len(page.panels) for page in pages] == [8, 8]
    assert [each for page in pages for each, _ in page.panels] == [each for (each,) in subjects]


def test_a_table_is_not_parted_from_its_plan_to_even_the_sheets():
    plan, area = panel(600, 400), Box(0, 790 + 550j)
    table = replace(panel(170, 400), back=1)
    pages = pack([("slabs", [[plan, table], [panel(700, 150)]])], area, pages_round(area, Box(660, 790 + 130j)))
    assert [len(page.panels) for page in pages] == [2, 1]


@pytest.mark.parametrize("seed", range(20))
def test_spread_panels_stay_apart_and_no_rule_strikes_one_or_ends_in_the_air(seed):
    random, frame, corner = np.random.default_rng(seed), Box(-7 - 7j, 807 + 567j), Box(670 - 7j, 807 + 120j)
    subjects = [[replace(panel(*random.uniform((60, 60), (400, 260))), ruled=random.random() < 0.7)] for _ in range(30)]
    for page in pack([("walls", subjects)], frame.grown(-7), pages_round(frame.grown(-7), corner)):
        spread = page.spread_over(frame)
        boxes = [shape_of(placed.box.corners) for placed in spread.views]
        assert shapely.contains(shape_of(frame.corners), boxes).all()
        assert not overlaps([*boxes, shape_of(corner.corners)])
        rules = [shapely.LineString([(end.real, end.imag) for end in rule]) for rule in spread.rules]
        for rule in rules:
            stops = [shape_of(frame.corners).exterior, shape_of(corner.corners), *(r for r in rules if r is not rule)]
            assert not shapely.intersects(rule, boxes).any()
            assert all(shapely.distance(end, stops).min() < 0.1 for end in rule.boundary.geoms)


def test_a_label_hides_the_line_that_it_has_to_lie_on_and_no_other():
    canvas = Canvas(50)
    canvas.add(line("axes", -20j, 20j))
    canvas.label("P1 2Ø12", [Spot(0)])
    canvas.label("P2 2Ø12", [Spot(30)])
    assert [text.masked for text in texts_of(canvas.finish())] == [True, False]


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("V\\P1{\\H9;x}", "V/P1(/H9;x)"),
        ("%%c20 %<\\AcVar Date>%", "% %c20 % </AcVar Date>%"),
        ("a\r\nb\x00\u202ec^J", "a b cˆJ"),
        ("框架梁 Балка Ñ", "框架梁 Балка Ñ"),
    ],
)
def test_a_name_keeps_its_letters_and_loses_its_control_codes(name, shown):
    assert plain(name) == shown


def test_long_text_is_fitted_to_its_room():
    name = "M_Hormigón-Viga rectangular:300 x 600 mm:1234567"
    assert width_of(shortened(name, 2.5, 30), 2.5) <= 30
    assert shortened(name, 2.5, 30).endswith("4567")
    assert " ".join(wrapped(name, 2.5, 45)) == name
