from collections import Counter

import numpy as np
import pytest
import shapely

from hormibim.drafting.desk import Desk
from hormibim.drafting.paper.figures import Dimension
from hormibim.drafting.views.footing_table import footing_table
from hormibim.drafting.views.plans import foundation_plan
from hormibim.drafting.views.plates import plate_panels
from hormibim.ifc.read import read_building
from hormibim.model.geometry import Frame
from hormibim.pipeline import design_building
from hormibim.settings import Settings
from samples.modeller import Modeller, rectangle
from tests.drafting.test_views import counted, figures_of, words_on


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    """A column on a cap of four piles, and two walls that meet in a T."""
    model = Modeller("Pilotes")
    model.storey("Cimentación", 0)
    model.footing("EN1", shapely.box(-1.2, -1.2, 1.2, 1.2), 0, 0.9, predefined="PILE_CAP")
    for number, at in enumerate([(-0.7, -0.7), (0.7, -0.7), (0.7, 0.7), (-0.7, 0.7)], 1):
        model.prism("IfcPile", f"PI{number}", 0.45, Frame(np.array([*at, -8]), np.eye(3)), 7.1)
    model.column("C1", (0, 0), 0, 3, rectangle(0.4, 0.4))
    model.wall("M1", (10, 0), (14, 0), 0, 2.8, 0.2)
    model.wall("M2", (12, 0.1), (12, 3), 0, 2.8, 0.2)
    building = read_building(model.save(tmp_path_factory.mktemp("piles") / "piles.ifc"), ())
    return Desk(design_building(building, Settings()), 650 + 560j)


def footings(desk):
    return [plate for plate in desk.structure.plates if plate.kind == "footing"]


def placed(sets):
    return Counter(bars.mark for bars in sets for _ in range(bars.count))


def sizes_on(panels):
    return [figure.text.string for figure in figures_of(panels) if isinstance(figure, Dimension)]


@pytest.mark.parametrize(("name", "roles"), [("EN1", {"stirrup", "skin"}), ("M1", {"trimmer", "starter"})])
def test_the_side_bars_of_a_cap_and_the_corner_bars_of_a_wall_are_each_labelled_once(desk, name, roles):
    assert roles <= {bars.role for bars in desk.sets_of[name]}
    assert counted(words_on(plate_panels(desk, [desk.structure.bodies[name]]))) == placed(desk.sets_of[name])


def test_piles_are_named_on_the_plan_and_set_out_on_their_cap(desk):
    assert {"PI1", "PI2", "PI3", "PI4"} <= set(words_on(foundation_plan(desk, footings(desk))))
    assert {"50", "140"} <= set(sizes_on(plate_panels(desk, [desk.structure.bodies["EN1"]])))


def test_a_footing_on_piles_is_titled_as_a_cap(desk):
    titles = words_on(plate_panels(desk, [desk.structure.bodies["EN1"]]))
    assert any(title.startswith("Encepado EN1") for title in titles)


def test_the_table_of_footings_has_every_bar_that_is_cast_with_them(desk):
    names = {plate.name for plate in footings(desk)}
    cast = [bars for bars in desk.outcome.sets if bars.body in names or bars.role == "starter"]
    words = words_on(footing_table(desk, [[plate] for plate in footings(desk)]))
    assert "Lateral" in words
    assert counted(words) == placed(cast)


def test_a_strip_is_cut_across_one_wall_and_not_along_the_other(desk):
    (strip,) = (plate for plate in footings(desk) if plate.name != "EN1")
    overall = (strip.outline.bounds[3] - strip.outline.bounds[1], strip.outline.bounds[2] - strip.outline.bounds[0])
    sizes = sizes_on(plate_panels(desk, [strip]))
    # Each overall size is on the plan; only the length of M1's strip is also on a section.
    assert sorted(sizes.count(desk.words.cm(size)) for size in overall) == [1, 2]
