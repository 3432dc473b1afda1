import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import ifcopenshell
import pytest

import hormibim
from hormibim.cli import main
from hormibim.pipeline import understand
from samples.actions import Actions
from samples.modeller import Modeller
from tests.delivery.frame import frame
from tests.structure.models import portal

ROOT = Path(__file__).parents[2]


@pytest.fixture
def run(capsys):
    def ran(*arguments):
        code = main([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return ran


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "hormibim", "--help"]
    ran = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=True)
    assert "exit codes" in ran.stdout and not re.search("numpy|pydantic|rich", ran.stderr)


def test_a_failing_model_exits_with_1_whatever_its_path_and_with_the_settings_beside_it(run, tmp_path):
    model = tmp_path / "Pórtico nº 2.IFCZIP"
    with zipfile.ZipFile(model, "w") as archive:
        archive.write(frame(tmp_path / "a.ifc", live=400), "a.ifc")
    model.with_suffix(".toml").write_text('code = "CIRSOC 201-2005"', "utf-16")
    code, printed, progress = run("design", model, "--out", tmp_path / "salida ñ")
    assert code == 1 and "CIRSOC 201-2005" in printed and re.search(r"fails +V-1 \(Planta 1\): ", printed)
    assert "[2/10] analysis" in progress
    assert {"Pórtico nº 2.rebar.ifc", "issues.bcf"} <= {path.name for path in (tmp_path / "salida ñ").iterdir()}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["notes.txt"], "not an IFC file"),
        (["absent.ifc"], "does not exist"),
        (["a.ifc", "--code", "eurocode"], "The codes are"),
        (["a.ifc", "--config", "absent.toml"], "no such file"),
        (["a.ifc", "--out", "notes.txt/out"], "notes.txt is a file"),
    ],
)
def test_a_refusal_exits_with_2_and_writes_nothing(run, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    frame(tmp_path / "a.ifc")
    Path("notes.txt").write_text("notes")
    code, printed, said = run("design", "--out", "out", *arguments)
    assert (code, printed) == (2, "") and cause in said
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.ifc", "notes.txt"]


def test_a_fault_of_ours_shows_no_traceback_and_leaves_nothing(run, tmp_path, monkeypatch):
    monkeypatch.delenv("HORMIBIM_DEBUG", raising=False)
    monkeypatch.setattr("hormibim.delivery.run.write_enriched", lambda *unused: 1 / 0)
    code, _, said = run("design", frame(tmp_path / "a.ifc"), "--out", tmp_path / "new/out")
    assert code == 3 and "internal error" in said and not (tmp_path / "new").exists()


def test_inspect_shows_members_loads_and_assumptions(run, tmp_path):
    code, printed, _ = run("inspect", frame(tmp_path / "a.ifc"))
    assert code == 0 and re.search(r"V-1 +beam +Planta 1 +5.30 +300×500 +2 columns", printed)
    assert re.search(r"live +live +0.0 +0.0 +-90.0", printed) and "No steel given" in printed


def test_init_lists_the_loads_of_each_floor_ready_to_edit(run, tmp_path):
    model, settings = tmp_path / "a.ifc", tmp_path / "a.toml"
    model.write_bytes((ROOT / "samples/building.ifc").read_bytes())
    assert run("init", model)[0] == 0
    untouched = hormibim.settings_for(model)
    assert untouched.model_dump() == hormibim.settings_for(tmp_path / "other.ifc").model_dump()

    head, examples, tail = settings.read_text(encoding="utf-8").partition("# A line load")
    head = re.sub(r"(?m)^# (?=\[\[|\w+ = )", "", head)
    head = re.sub(r'(?<="live"\narea_kn_m2 = )[\d.]+', lambda load: str(2 * float(load[0])), head)
    settings.write_text(head + examples + tail, encoding="utf-8")
    before, after = (understand(model, each)[2] for each in (untouched, hormibim.settings_for(model)))
    assert after.applied("dead") == pytest.approx(before.applied("dead"))
    assert after.applied("live") == pytest.approx(2 * before.applied("live"))

    code, _, said = run("init", model)
    assert code == 2 and "already exists" in said and settings.read_text(encoding="utf-8").startswith(head)


def test_calc_prints_json_and_writes_a_new_model_with_its_calculation(run, tmp_path):
    _, printed, _ = run("calc", ROOT / "samples/members/a2-pad-footing.toml", "--json", "--out", tmp_path)
    model, result = ifcopenshell.open(tmp_path / "a2-pad-footing.rebar.ifc"), json.loads(printed)
    assert model.by_type("IfcFooting") and len(model.by_type("IfcMappedItem")) == sum(
        b["count"] for b in result["bars"]
    )
    assert 'id="by-hand"' in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_steel_frame_with_actions_is_analysed_and_said_to_have_no_bars(run, tmp_path):
    actions = Actions(portal(Modeller(material="S275 steel")))
    actions.line(actions.case("G", "dead"), (0, 0, 2.75), (6, 0, 2.75), (0, 0, -5000))
    actions.finish()
    code, printed, _ = run("design", actions.model.save(tmp_path / "a.ifc"), "--out", tmp_path / "out")
    assert code == 0 and "NOTHING WAS REINFORCED" in printed and "CHECK the file's unit of force" in printed
