"""A damaged model is designed or refused with a reason. It never gives a traceback."""

import random
import re

import pytest

from hormibim.cli import main
from tests.ifc.test_analytical import portal as analytical_portal
from tests.structure.models import portal

VALUES = ["0.", "-1.", "1.E300", "1.E-300", "1.E7", "$", "*", "''", ".T.", "()", "#1", "#20"]


def damaged(text, seed):
    rng = random.Random(seed)
    start = text.index("DATA;")
    for _ in range(rng.randint(1, 3)):
        pattern, new = rng.choice(
            [
                (r"-?\d+\.\d*", rng.choice(VALUES)),
                (r"-?\d+\.\d*", rng.choice(VALUES[:5])),
                (r"(?<=[(,])#\d+", f"#{rng.randint(1, text.count('='))}"),
                (r"(?<=[(,])#\d+", "$"),
                (r"(?<==)IFC\w+", rng.choice(["IFCWALL", "IFCDIRECTION", "IFCNOTHING", "IFCSLAB"])),
                (r".", rng.choice("'(),;#\\\0é")),
            ]
        )
        found = rng.choice(list(re.compile(pattern).finditer(text, start)))
        text = text[: found.start()] + new + text[found.end() :]
    return text


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    return portal().save(tmp_path_factory.mktemp("whole") / "portal.ifc").read_text()


@pytest.mark.parametrize("seed", range(24))
def test_random_damage_ends_in_a_result_or_a_refusal(tmp_path, text, seed, capsys, monkeypatch):
    monkeypatch.setenv("HORMIBIM_DEBUG", "1")
    model, out = tmp_path / "damaged.ifc", tmp_path / "out"
    model.write_text(damaged(text, seed), encoding="utf-8")
    status = main(["design", str(model), "--out", str(out)])
    assert (out / "results.json").exists() == (status in (0, 1))
    assert status != 2 or capsys.readouterr().err.strip()


@pytest.mark.parametrize("far", ["1.E7", "1.E300"])
def test_a_structural_model_with_a_stray_point_is_refused(tmp_path, far, capsys):
    actions = analytical_portal()
    actions.finish()
    model = actions.model.save(tmp_path / "portal.ifc")
    model.write_text(model.read_text().replace("(6.,0.,4.)", f"(6.,{far},4.)"))
    assert main(["design", str(model), "--out", str(tmp_path / "out")]) == 2
    assert "Check its points" in capsys.readouterr().err
