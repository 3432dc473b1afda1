import csv
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest
from distributed import Client, LocalCluster

from hormibim import InputError
from hormibim.batch import Limits, Result, design_folder
from tests.delivery.frame import frame

ROOT = Path(__file__).parents[2]


@pytest.fixture
def models(tmp_path):
    (tmp_path / "models/obra 1").mkdir(parents=True)
    frame(tmp_path / "models/obra 1/Pórtico.IFC")
    return tmp_path / "models"


def states(results):
    return {result.model: result.state for result in results}


def child_of(process):
    """The design that this process starts."""
    for _ in range(3000):
        for child in psutil.Process(process).children():
            if child.status() != psutil.STATUS_ZOMBIE and "design" in child.cmdline():
                return child
        time.sleep(0.02)
    raise TimeoutError


def test_a_bad_model_is_reported_the_rest_go_on_and_a_second_run_does_not_repeat_them(models):
    (models / "=bad.ifc").write_text("not a model")
    (models / "=bad.ifczip").write_text("its namesake")
    (models / "HormiBIM.toml").write_text('code = "cirsoc-201-2025"')
    out = models / "out"
    results = design_folder(models, out, jobs=1)
    assert states(results) == {"=bad.ifc": "refused", "=bad.ifczip": "refused", "obra 1/Pórtico.IFC": "ok"}
    assert "not an IFC file" in results[0].message and "share a folder" in results[1].message
    rows = list(csv.DictReader((out / "summary.csv").read_text(encoding="utf-8").splitlines()))
    assert (rows[0]["model"], rows[2]["code"]) == ("'=bad.ifc", "cirsoc-201-2025") and (
        out / rows[2]["report"]
    ).exists()
    assert rows[2]["settings"] == str(models / "HormiBIM.toml")
    assert re.findall('<a href="(.*?)"', (out / "summary.html").read_text()) == ["./obra%201/P%C3%B3rtico/report.html"]

    def designed_again():
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("hormibim.batch.workers.run_task", lambda task, stop: Result(task.name, "ok"))
            return not design_folder(models, out)[2].unchanged

    assert not designed_again()
    (models / "obra 1/Pórtico.toml").write_text('code = "ehe-08"')
    assert designed_again() and not designed_again()
    frame(models / "obra 1/Pórtico.IFC", live=11)
    assert designed_again() and not designed_again()
    (out / "obra 1/Pórtico/schedule.csv").unlink()
    assert designed_again()


@pytest.mark.parametrize(("limits", "state"), [(Limits(seconds=0.2), "timeout"), (Limits(gigabytes=0.03), "memory")])
def test_a_model_that_passes_a_limit_is_stopped(models, tmp_path, limits, state):
    assert design_folder(models, tmp_path / "out", limits=limits)[0].state == state
    assert not (tmp_path / "out/obra 1").exists()


def test_a_process_that_dies_is_reported(models, tmp_path):
    with ThreadPoolExecutor() as pool:
        batch = pool.submit(design_folder, models, tmp_path / "out")
        child_of(os.getpid()).kill()
        assert (batch.result()[0].state, batch.result()[0].message) == ("crashed", "Its process ended with code -9.")


def test_an_interrupted_batch_is_taken_up_where_it_stopped(models, tmp_path, monkeypatch):
    frame(models / "second.ifc")

    def interrupt(*unused):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        design_folder(models, tmp_path / "out", jobs=1, progress=interrupt)
    rows = csv.DictReader((tmp_path / "out/summary.csv").read_text(encoding="utf-8").splitlines())
    left = {row["state"]: row["model"] for row in rows}
    assert left.keys() == {"ok", "pending"}
    monkeypatch.setattr("hormibim.batch.workers.run_task", lambda task, stop: Result(task.name, "ok"))
    assert [each.model for each in design_folder(models, tmp_path / "out") if not each.unchanged] == [left["pending"]]


def test_bad_settings_or_a_closed_folder_are_reported_and_stop_nothing(models, tmp_path, monkeypatch):
    (models / "closed").mkdir()
    (models / "obra 1/Pórtico.toml.txt").touch()
    frame(models / "second.ifc")
    scan = os.scandir

    def closed(path):
        if str(path).endswith("closed"):
            raise PermissionError(13, "Permission denied", path)
        return scan(path)

    monkeypatch.setattr(os, "scandir", closed)
    monkeypatch.setattr("hormibim.batch.workers.run_task", lambda task, stop: Result(task.name, "ok"))
    results = design_folder(models, tmp_path / "out")
    assert states(results) == {"closed": "refused", "obra 1/Pórtico.IFC": "refused", "second.ifc": "ok"}


def test_a_batch_is_refused_before_it_writes_over_what_is_not_its_own(models, tmp_path):
    (tmp_path / "summary.csv").write_text("mine")
    with pytest.raises(InputError, match="not from an earlier batch"):
        design_folder(models, tmp_path)
    with pytest.raises(InputError, match="is not a folder"):
        design_folder(tmp_path / "summary.csv", tmp_path / "out")


def test_on_dask_the_model_of_a_worker_that_is_killed_goes_to_another(models, tmp_path):
    with ExitStack() as stack:
        loopback = {"host": "127.0.0.1", "protocol": "tcp://", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
        address = stack.enter_context(LocalCluster(n_workers=0, **loopback)).scheduler_address

        def worker():
            options = [
                "--no-nanny",
                "--no-dashboard",
                "--nthreads=1",
                "--host=127.0.0.1",
                f"--local-directory={tmp_path}",
            ]
            command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--dashboard-address=127.0.0.1:0"]
            process = subprocess.Popen([*command, *options], cwd=ROOT, stderr=subprocess.DEVNULL)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        first = worker()
        with Client(address) as client:
            client.wait_for_workers(1, timeout=60)
        batch = stack.enter_context(ThreadPoolExecutor()).submit(
            design_folder, models, tmp_path / "out", scheduler=address
        )
        orphan = child_of(first.pid)
        first.kill()
        worker()
        assert states(batch.result(timeout=300)) == {"obra 1/Pórtico.IFC": "ok"}
    assert not orphan.is_running() or orphan.status() == psutil.STATUS_ZOMBIE
    assert (tmp_path / "out/obra 1/Pórtico/report.html").exists()
