import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from itertools import count, islice
from pathlib import Path

import psutil
import pytest

import stabenc
from tests.conftest import COMMAND, ROOT, run_command
from tests.oracles import FIVE

SWEEP = "random:40,4,1..2500"


def records(path="r.jsonl"):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def untimed(path):
    return sorted(({**each, "seconds": 0} for each in records(path)), key=lambda each: each["id"])


def assert_complete(path, total):
    found = records(path)
    assert len(found) == len({each["id"] for each in found}) == total
    assert {each["status"] for each in found} == {"verified"}


def wait_until(condition):
    deadline = time.monotonic() + 200
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@contextmanager
def started(*command):
    with subprocess.Popen(list(map(str, command)), stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def under_way(path, *arguments):
    with started(*COMMAND, "batch", *arguments, "-o", path) as process:
        wait_until(lambda: path.exists() and path.stat().st_size)
        yield process


def test_run_batch_yields_a_record_for_each_item_in_order():
    items = [stabenc.named_code("steane"), FIVE, ["XX", "ZI"], "surface:3..5..2", None]
    with ThreadPoolExecutor(2) as executor:
        for options in ({"workers": 1}, {"workers": 2}, {"executor": executor}):
            found = [(each["status"], each["n"]) for each in stabenc.run_batch(items, **options)]
            assert found == [
                ("verified", 7),
                ("verified", 5),
                ("invalid", None),
                ("verified", 9),
                ("verified", 25),
                ("invalid", None),
            ]


def test_run_batch_is_lazy():
    endless = (f"random:5,1,{seed}" for seed in count())
    assert [each["id"] for each in islice(stabenc.run_batch(endless, workers=2), 2)] == ["random:5,1,0", "random:5,1,1"]


def test_changed_codes_and_options_are_redone(cli, tmp_path):
    source = tmp_path / "codes.jsonl"
    source.write_text('["XX"]\n["XQ"]\n["ZZZ"]\n')
    assert cli("batch", ".", "five", "five", "-o", "r.jsonl").status == 2
    before = (tmp_path / "r.jsonl").read_bytes()
    done = cli("batch", source, "five", "-o", "r.jsonl")
    assert done.status == 2 and "4 were already done" in done.err and (tmp_path / "r.jsonl").read_bytes() == before
    source.write_text('["XX"]\n["XXXX"]\n')
    assert "1 were already done" in cli("batch", ".", "-o", "r.jsonl").err
    assert [(each["id"], each["n"]) for each in untimed("r.jsonl")] == [
        ("codes.jsonl#1", 2),
        ("codes.jsonl#2", 4),
        ("five", 5),
    ]
    assert cli("batch", "five", "--optimize", "gates", "-o", "r.jsonl").status == 0
    assert len(records()) == 3 and records()[-1]["two_qubit"] == 6


def test_kept_circuits_verify_and_stay_in_their_folder(cli, tmp_path):
    (tmp_path / "c.jsonl").write_text(json.dumps({"name": "../../escape", "generators": FIVE}))
    for _ in range(2):
        assert cli("batch", "c.jsonl", "-o", "r.jsonl", "--circuits", "out", "--circuit-format", "qasm").status == 0
        (kept,) = (tmp_path / "out").iterdir()
        assert kept.name == records()[0]["circuit"] and cli("verify", "five", kept).status == 0
        kept.unlink()


@pytest.mark.parametrize(
    "manifest",
    [
        'code;circuit;inputs\nfive;good.stim;\nfive.txt;bad.stim;0\nfive;absent.stim\n"XX,ZI";good.stim',
        "\n".join(
            json.dumps({"code": c, "circuit": f})
            for c, f in [("five", "good.stim"), (FIVE, "bad.stim"), ("five", 3), ("nope", "x")]
        ),
    ],
)
def test_manifests(cli, tmp_path, manifest):
    folder = tmp_path / "in"
    folder.mkdir()
    circuit = str(stabenc.encode(stabenc.named_code("five")).circuit)
    for name, text in {
        "good.stim": circuit,
        "bad.stim": circuit + "\nX 0",
        "five.txt": "\n".join(FIVE),
        "m.txt": manifest,
    }.items():
        (folder / name).write_text(text)
    assert cli("batch", "in/m.txt", "-o", "r.jsonl").status == 2
    found = untimed("r.jsonl")
    assert [each["status"] for each in found] == ["verified", "failed", "invalid", "invalid"]
    assert found[0]["two_qubit"] == 8 and "sign only" in found[1]["message"] and found[1]["repair"]


@pytest.mark.parametrize(
    "content", ["notes", "XX\nZZ\n", '{"a": 1}\n', '{"a": 1', '{"format": 2, "id": "x"}\n', "\0\0"]
)
def test_other_files_are_never_overwritten(cli, tmp_path, content):
    (tmp_path / "r.jsonl").write_text(content)
    assert cli("batch", "five", "-o", "r.jsonl").status == 2
    assert (tmp_path / "r.jsonl").read_text() == content


@pytest.mark.parametrize("kept_bytes", [5, 100, -100, -1])
def test_a_torn_line_is_mended(cli, tmp_path, kept_bytes):
    cli("batch", "five", "steane", "-o", "r.jsonl", "--workers", 1)
    path = tmp_path / "r.jsonl"
    path.write_bytes(path.read_bytes()[:kept_bytes])
    assert cli("batch", "five", "steane", "shor", "-o", "r.jsonl", "--workers", 1).status == 0
    assert_complete(path, 3)


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_run_resumes(tmp_path, how):
    path = tmp_path / "r.jsonl"
    with under_way(path, SWEEP) as process:
        process.send_signal(signal.SIGSTOP)
        second = run_command("batch", SWEEP, "-o", path)
        assert second.status == 2 and "another batch" in second.err
        workers = psutil.Process(process.pid).children()
        process.send_signal(how)
        process.send_signal(signal.SIGCONT)
        assert process.wait() == (130 if how == signal.SIGINT else -how)
    wait_until(lambda: not any(each.is_running() and each.status() != "zombie" for each in workers))
    assert "already done" in run_command("batch", SWEEP, "-o", path).err
    assert_complete(path, 2500)


def test_a_full_disk_resumes(tmp_path):
    path, sweep = tmp_path / "r.jsonl", "random:5,1,1..3000"
    full = run_command(
        "batch", sweep, "-o", path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (600_000,) * 2)
    )
    assert full.status == 2 and "resumes" in full.err and "Traceback" not in full.err and records(path)
    assert run_command("batch", sweep, "-o", path).status == 0
    assert_complete(path, 3000)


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


def test_a_dask_cluster_that_loses_a_worker_gives_a_local_runs_records(cli, tmp_path):
    from distributed import Client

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


def test_format_1_results_still_open_whole(cli, tmp_path):
    stored = shutil.copy(ROOT / "tests" / "fixtures" / "results_format_1.jsonl", tmp_path / "r.jsonl")
    before = records(stored)
    assert {each["status"] for each in before} == {"verified", "failed", "invalid", "error"}
    assert "4 were already done" in cli("batch", "five", "steane", "surface:3..5..2", "shor", "-o", stored).err
    assert records(stored)[:-1] == before
    assert cli("report", stored, "-o", "r.csv").status == 0
    assert len((tmp_path / "r.csv").read_text().splitlines()) == len(before) + 2


def test_the_reference_batch(cli, shared):
    assert cli("batch", shared / "codes/tables/QECC_sample.txt", shared / "codes/named", "-o", "r.jsonl").status == 0
    assert_complete("r.jsonl", 150)
    assert all(each["one_qubit"] + each["two_qubit"] <= each["bound"] for each in records())
