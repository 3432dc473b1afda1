import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from hormibim.model.errors import InputError
from hormibim.parallel import aside, each_of, lots_of, on_cores

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="nothing forks elsewhere")


@pytest.fixture
def three_cores(monkeypatch):
    monkeypatch.setenv("HORMIBIM_PROCESSES", "3")
    with on_cores():
        yield


class Thing:
    pass


def test_a_caller_of_the_library_is_never_forked():
    assert set(each_of(lambda _: os.getpid(), range(4))) == {os.getpid()}


@pytest.mark.parametrize("count", [0, 1, 2, 7])
def test_results_come_in_order_from_as_many_processes_as_allowed(three_cores, count):
    done = each_of(lambda item: (item**2, os.getpid()), range(count))
    assert [square for square, _ in done] == [item**2 for item in range(count)]
    assert len({process for _, process in done}) == min(count, 3)


@pytest.mark.parametrize(("count", "sizes"), [(0, [0]), (2, [1, 1]), (7, [2, 2, 3])])
def test_lots_are_even_and_keep_the_order(three_cores, count, sizes):
    lots = lots_of(range(count))
    assert [len(lot) for lot in lots] == sizes
    assert [item for lot in lots for item in lot] == list(range(count))


def test_a_shared_object_comes_back_as_itself_and_any_other_as_a_copy(three_cores):
    shared, other = Thing(), Thing()
    with aside(lambda: (shared, other), [shared]) as result:
        first, second = result()
    assert first is shared
    assert second is not other


def test_the_work_of_a_killed_fork_is_done_by_its_parent(three_cores):
    parent = os.getpid()

    def work(item):
        if os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
        return -item

    assert each_of(work, range(5)) == [0, -1, -2, -3, -4]


def test_an_error_in_a_fork_is_raised_in_its_parent(three_cores):
    with pytest.raises(ZeroDivisionError):
        each_of(lambda item: 1 / item, [1, 0])


def test_an_interruption_leaves_no_process_behind(three_cores):
    before = psutil.Process().children()
    with pytest.raises(KeyboardInterrupt), aside(lambda: time.sleep(600)):
        raise KeyboardInterrupt
    assert psutil.Process().children() == before


def test_a_fork_dies_with_a_parent_that_is_killed():
    script = """
import os, time
from hormibim.parallel import aside, on_cores
with on_cores(), aside(lambda: (print(os.getpid(), flush=True), time.sleep(600))) as result:
    result()
"""
    environment = os.environ | {"HORMIBIM_PROCESSES": "2"}
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, env=environment) as parent:
        assert int(parent.stdout.readline()) != parent.pid
        parent.kill()
        parent.communicate(timeout=60)  # the pipe ends only when the fork has gone too


@pytest.mark.parametrize("asked", ["0", "two", "-1"])
def test_a_count_that_is_no_count_is_refused(monkeypatch, asked):
    monkeypatch.setenv("HORMIBIM_PROCESSES", asked)
    with pytest.raises(InputError, match="whole number"), on_cores():
        pass
