import os
import pickle
import shutil
import subprocess
import sys
import threading
from concurrent.futures import Future
from contextlib import ExitStack

import pytest
from distributed import Client

import stabenc
from stabenc.batch.dispatch import Backend, dispatch
from stabenc.batch.isolation import LostPartition
from stabenc.batch.jobs import Job, Outcome, Settings
from tests.batch.running import SWEEP, started, statuses, under_way, untimed, wait_until
from tests.conftest import ROOT


@pytest.mark.slow
def test_a_dask_cluster_that_loses_a_worker_gives_a_local_runs_records(cli, tmp_path):

    dask, card = [sys.executable, "-m", "dask"], tmp_path / "scheduler.json"
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", card]
    (tmp_path / "far").mkdir()
    shutil.copy(ROOT / "data" / "five.txt", ".")
    with ExitStack() as stack:
        os.chdir("far")  # The cluster cannot find five.txt by its relative path.
        stack.enter_context(started(*dask, "scheduler", "--port", 0, *loopback))
        workers = [
            stack.enter_context(started(*dask, "worker", "--nthreads", 1, "--no-nanny", *loopback)) for _ in range(2)
        ]
        os.chdir(tmp_path)
        wait_until(card.exists)
        with Client(scheduler_file=str(card)) as client:
            client.wait_for_workers(2, timeout=200)
            assert [each["n"] for each in stabenc.run_batch(["five", "steane"], executor=client)] == [5, 7]
            address = client.scheduler.address
        with under_way(tmp_path / "far.jsonl", SWEEP, "five.txt", "--scheduler", address) as batch:
            workers[0].kill()
            assert batch.poll() is None and batch.wait(200) == 0
    assert cli("batch", SWEEP, "five.txt", "-o", "r.jsonl").status == 0
    assert untimed("far.jsonl") == untimed("r.jsonl")


@pytest.mark.slow
def test_items_that_cannot_be_sent_or_listed_cost_one_record_each():
    failing = (1 // 0 for _ in range(1))
    found = statuses(["five", [threading.Lock()], failing, "steane"], workers=2)
    assert found == ["verified", "error", "invalid", "verified"]


@pytest.mark.slow
def test_a_device_class_from_a_script(tmp_path):
    script = """
import cirq, networkx, stabenc
class Line(cirq.Device):
    metadata = cirq.DeviceMetadata(cirq.LineQubit.range(3), networkx.path_graph(cirq.LineQubit.range(3)))
print(*(each["status"] for each in stabenc.run_batch(["repetition:3"], workers=2, device=Line(), effort="quick")))
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "verified\n"


def test_partitions_grow_and_a_death_is_traced_to_its_one_job():
    sizes = []

    def submit(packed):
        jobs, future = pickle.loads(packed.jobs), Future()
        sizes.append(len(jobs))
        outcomes = [Outcome({"id": job.id, "seconds": 0.0}) for job in jobs]
        future.set_result(LostPartition("killed", 0.0) if any(job.id == "70" for job in jobs) else outcomes)
        return future

    jobs = (Job(str(number), "name", "family", "five") for number in range(100))
    found = [each for partition in dispatch(jobs, Settings(), Backend(submit, lambda: 2)) for each in partition]
    assert sorted(position for position, _ in found) == list(range(100)) and max(sizes) > 1
    assert all(outcome.record["id"] == str(position) for position, outcome in found)
    assert [position for position, outcome in found if "message" in outcome.record] == [70]
