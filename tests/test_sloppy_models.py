"""A model with a modeller's usual oversights gets the loads and bars of the clean one, and says what it met."""

import re

import pytest

import hormibim
from samples.modeller import Modeller
from tests.structure.models import BEAM, COLUMN, portal

LOADS = {"LiveLine": 10}


def frame(storey=True, **way):
    model = Modeller(material="HA-25", **way)
    if storey:
        model.storey("Planta 1", 3)
    return portal(model, loads=LOADS)


def with_a_beam_twice():
    model = frame()
    model.beam("B2", (0, 0, 2.75), (6, 0, 2.75), BEAM, loads=LOADS)
    return model


def with_a_column_of_no_height():
    model = frame()
    model.column("Z", (3, 3), 0, 1e-5, COLUMN)
    return model


def results(model, folder, pattern=None, new=""):
    path = model.save(folder / "model.ifc")
    if pattern:
        text, count = re.subn(pattern, new, path.read_text())
        assert count
        path.write_text(text)
    return hormibim.design_model(path, folder / "out").results


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return results(frame(), tmp_path_factory.mktemp("clean"))


@pytest.mark.parametrize(
    ("model", "edit", "said"),
    [
        pytest.param(lambda: frame(storey=False), (), "'storey': None", id="no storeys"),
        pytest.param(frame, (r".*IFCRELASSOCIATESMATERIAL.*\n",), "No known material on 3", id="no materials"),
        pytest.param(
            lambda: frame(length_unit="mm"), (r"(IFCPROJECT\(.*),#\d+\);", r"\1,$);"), "mm taken, from", id="no units"
        ),
        pytest.param(frame, (r"IFCCOLUMN\('[^']+", "IFCCOLUMN('" + "1" * 22), "another's GlobalId", id="one GlobalId"),
        pytest.param(with_a_beam_twice, (), "repeats another", id="a beam twice"),
        pytest.param(with_a_column_of_no_height, (), "has no volume", id="no size"),
        pytest.param(
            lambda: frame(solids="meshes"),
            (r"(IFCTRIANGULATEDFACESET\(.*?\()\(\d+,\d+,\d+\),", r"\1"),
            "3 elements are open surfaces",
            id="open meshes",
        ),
        pytest.param(
            lambda: frame(solids="meshes"),
            (r"\((\d+),(\d+),([78])\)", r"(\2,\1,\3)"),
            "3 elements are open surfaces",
            id="faces wound inward",
        ),
    ],
)
def test_it_gets_the_clean_models_loads_and_bars(clean, tmp_path, model, edit, said):
    sloppy = results(model(), tmp_path, *edit)
    for key in ("bars", "steel_kg", "fails", "skipped"):
        assert sloppy["summary"][key] == clean["summary"][key]
    weights = [[case["applied_kn"][2] for case in each["load_cases"]] for each in (sloppy, clean)]
    assert weights[0] == pytest.approx(weights[1])
    volumes = [{e["name"]: e["concrete_m3"] for e in each["elements"] if e["steel_kg"]} for each in (sloppy, clean)]
    assert {name: volumes[0][name] for name in volumes[1]} == pytest.approx(volumes[1], abs=1e-3)
    assert said in str(sloppy) and said not in str(clean)
