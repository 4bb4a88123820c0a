import multiprocessing
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numba
import psutil
import pytest
from distributed import Client

import stabenc
from stabenc.batch import dispatch
from tests.batch.running import statuses, wait_until

pytestmark = pytest.mark.slow


class Fatal:
    """A code that kills the worker which unpickles it."""

    def __reduce__(self):
        return os._exit, (7,)


def test_a_worker_that_dies_costs_one_record():
    found = list(stabenc.run_batch(["random:5,1,1..300", Fatal(), "random:5,1,301..400"], workers=2))
    assert [each["status"] for each in found] == ["verified"] * 300 + ["error"] + ["verified"] * 100
    assert "died (status 7)" in found[300]["message"]


def test_a_job_past_its_time_limit_costs_one_record():
    found = list(
        stabenc.run_batch(["repetition:2", "bb:288", "repetition:3"], 1, optimize="gates", effort="max", timeout=3)
    )
    assert [each["status"] for each in found] == ["verified", "error", "verified"] and "time limit" in found[1][
        "message"
    ]


def slow_generators(compiling, working):
    """Reading them keeps numba busy for so many seconds, with some work before that and as much after."""

    def slow():
        pass

    @numba.extending.overload(slow)
    def compile_slowly():
        time.sleep(delays.pop() if delays else 0)
        return lambda: None

    delays = [compiling]
    time.sleep(working)
    numba.njit(lambda: slow())()
    time.sleep(working)
    yield "ZZ"


class SlowToRead:
    """Becomes `slow_generators` in the worker, where nothing of it runs until the job reads it."""

    def __init__(self, *, compiling, working):
        self.seconds = compiling, working

    def __reduce__(self):
        return slow_generators, self.seconds


def test_a_jobs_clock_stops_while_anything_compiles_and_then_goes_on():
    codes = [SlowToRead(compiling=2.5, working=0), SlowToRead(compiling=0, working=1.2)]
    waited, worked = stabenc.run_batch(codes, 1, timeout=2)
    assert waited["status"] == "verified" and waited["seconds"] < 2
    assert "time limit" in worked["message"]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_executor_starts_its_own_workers():
    with ThreadPoolExecutor(1) as threads:
        assert statuses(["five"], executor=threads) == ["verified"]
        with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as forked:
            assert statuses(["five"], executor=forked) == ["verified"]
        assert statuses(["five"], executor=threads) == ["verified"]


def test_a_launcher_between_us_and_the_worker(tmp_path, monkeypatch):
    launcher = tmp_path / "python"
    launcher.write_text(f'#!/bin/sh\n"{sys.executable}" "$@"\nexit $?\n')
    launcher.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(launcher))
    assert statuses(["five", "steane"], workers=2) == ["verified"] * 2


def test_workers_must_run_the_same_release(monkeypatch):
    monkeypatch.setattr(dispatch, "release", lambda: "9.9")
    with ThreadPoolExecutor(1) as threads, pytest.raises(stabenc.StabencError, match="this machine 9.9"):
        statuses(["five"], executor=threads)


def test_cancelling_on_dask_ends_the_subprocess():
    with Client(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        (pid,) = client.run(os.getpid).values()
        batch = stabenc.run_batch(["repetition:2", "bb:288"], executor=client, optimize="gates", effort="max")
        assert next(batch)["status"] == "verified"
        wait_until(lambda: any(client.processing().values()) and client.call_stack())
        (child,) = psutil.Process(pid).children()
        batch.close()
        child.wait(20)
