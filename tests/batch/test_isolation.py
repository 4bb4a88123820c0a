import json
import multiprocessing
import os
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import psutil
import pytest
from distributed import Client

import stabenc
from stabenc.batch import dispatch
from tests.batch.test_batch import records, wait_until
from tests.conftest import run_command


def statuses(*arguments, **options):
    return [each["status"] for each in stabenc.run_batch(*arguments, **options)]


def test_runs_from_two_folders_keep_each_others_records(cli, tmp_path):
    for _ in range(2):
        for folder, generator in (("a", "XX"), ("b", "XXX"), (".", "XXXX")):
            (tmp_path / folder).mkdir(exist_ok=True)
            os.chdir(tmp_path / folder)
            (tmp_path / folder / "code.txt").write_text(generator)
            done = cli("batch", "code.txt", "-o", tmp_path / "r.jsonl", "--workers", 1)
    assert "already done" in done.err and "already done" in cli("batch", "a/code.txt", "-o", "r.jsonl").err
    assert sorted(each["n"] for each in records()) == [2, 3, 4] and len({each["id"] for each in records()}) == 3


def test_pipes_and_odd_names_keep_their_records(cli, tmp_path):
    for text in ("XX\n", "XXX\n", "XX\n"):
        assert run_command("batch", "-", "-o", "r.jsonl", input=text).status == 0
    (tmp_path / "in").mkdir()
    for byte in b"\xfe\xff":
        (tmp_path / "in" / os.fsdecode(bytes([byte]) + b".txt")).write_text("X" * byte)
    assert (
        cli("batch", "in", "-o", "r.jsonl").status == 0 and "2 were already" in cli("batch", "in", "-o", "r.jsonl").err
    )
    assert sorted(each["n"] for each in records()) == [2, 3, 254, 255]


def test_a_format_1_record_of_a_file_resumes_from_any_folder(cli, tmp_path):
    (tmp_path / "a").mkdir()
    (tmp_path / "a" / "code.txt").write_text("XX\n")
    os.chdir("a")
    cli("batch", "code.txt", "-o", "../r.jsonl")
    (old,) = records("../r.jsonl")
    (tmp_path / "r.jsonl").write_text(
        json.dumps({key: old[key] for key in old if key not in ("source", "proved")}) + "\n"
    )
    assert "1 were already done" in cli("batch", "code.txt", "-o", "../r.jsonl").err


def test_items_that_cannot_be_sent_or_listed_cost_one_record_each():
    failing = (1 // 0 for _ in range(1))
    found = statuses(["five", [threading.Lock()], failing, "steane"], workers=2)
    assert found == ["verified", "error", "invalid", "verified"]


def test_a_device_class_from_a_script(tmp_path):
    script = """
import cirq, networkx, stabenc
class Line(cirq.Device):
    metadata = cirq.DeviceMetadata(cirq.LineQubit.range(3), networkx.path_graph(cirq.LineQubit.range(3)))
print(*(each["status"] for each in stabenc.run_batch(["repetition:3"], workers=2, device=Line(), effort="quick")))
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "verified\n"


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


def test_a_manifest_counts_the_files_own_gates_and_imports_cost_it_no_time(cli, tmp_path):
    cli("encode", "five", "--device", "sycamore", "--effort", "quick", "-o", "c.json")
    (tmp_path / "m.csv").write_text("code,circuit\nfive,c.json\n")
    assert cli("batch", "m.csv", "-o", "r.jsonl", "--timeout", 1).status == 0
    assert records()[0]["two_qubit"] == (tmp_path / "c.json").read_text().count("SycamoreGate") >= 12
