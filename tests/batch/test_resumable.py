import json
import shutil
import signal
from dataclasses import replace

import psutil
import pytest

from stabenc.api.reading import CircuitFile
from stabenc.api.recipe import Recipe
from stabenc.api.submission import Encoded, Submission
from stabenc.batch.jobs import Job, Overrides, Settings
from stabenc.batch.resumable import digest_of, settings_key
from tests.batch.running import SWEEP, assert_complete, records, under_way, untimed, wait_until
from tests.conftest import ROOT, run_command
from tests.oracles import FIVE


@pytest.mark.slow
def test_changed_codes_and_options_are_redone(cli, tmp_path):
    source = tmp_path / "codes.jsonl"
    source.write_text('["XX"]\n["XQ"]\n["ZZZ"]\n')
    assert cli("batch", ".", "five", "five", "-o", "r.jsonl").status == 2
    before = (tmp_path / "r.jsonl").read_bytes()
    done = cli("batch", source, "five", "-o", "r.jsonl")
    assert done.status == 2 and "4 were already done" in done.err and (tmp_path / "r.jsonl").read_bytes() == before
    source.write_text('["XX"]\n["XXXX"]\n')
    assert "1 was already done" in cli("batch", ".", "-o", "r.jsonl").err
    assert [(each["id"], each["n"]) for each in untimed("r.jsonl")] == [
        ("codes.jsonl#1", 2),
        ("codes.jsonl#2", 4),
        ("five", 5),
    ]
    assert cli("batch", "five", "--optimize", "gates", "-o", "r.jsonl").status == 0
    assert len(records()) == 3 and records()[-1]["two_qubit"] == 6


@pytest.mark.slow
def test_kept_circuits_verify_and_stay_in_their_folder(cli, tmp_path):
    (tmp_path / "c.jsonl").write_text(json.dumps({"name": "../../escape", "generators": FIVE}))
    for _ in range(2):
        assert cli("batch", "c.jsonl", "-o", "r.jsonl", "--circuits", "out", "--circuit-format", "qasm").status == 0
        (kept,) = (tmp_path / "out").iterdir()
        assert kept.name == records()[0]["circuit"] and cli("verify", "five", kept).status == 0
        kept.unlink()


@pytest.mark.slow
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


@pytest.mark.slow
def test_format_1_results_still_open_whole(cli, tmp_path):
    stored = shutil.copy(ROOT / "tests" / "fixtures" / "results_format_1.jsonl", tmp_path / "r.jsonl")
    before = records(stored)
    assert {each["status"] for each in before} == {"verified", "failed", "invalid", "error"}
    assert "4 were already done" in cli("batch", "five", "steane", "surface:3..5..2", "shor", "-o", stored).err
    assert records(stored)[:-1] == before
    assert cli("report", stored, "-o", "r.csv").status == 0
    assert len((tmp_path / "r.csv").read_text().splitlines()) == len(before) + 2


def digest(job, **options):
    settings = Settings(**options)
    return digest_of(job, settings, settings_key(settings))


def test_a_digest_is_that_of_the_last_release_unless_an_option_shapes_the_record():
    job = Job("five", "five", "five", "five")
    stored = records(ROOT / "tests" / "fixtures" / "results_0_2.jsonl")[0]["digest"]
    assert digest(job) == digest(job, timeout=5) == digest(job, recipe=Recipe(seed=3)) == stored
    searching = Recipe(optimize="gates")
    others = [
        digest(job, recipe=searching),
        digest(job, recipe=replace(searching, seed=3)),
        digest(job, circuit_format="stim"),
        digest(job, ignore_noise=True),
        digest(job, part="X"),
    ]
    assert len({stored, *others}) == 1 + len(others)


def test_each_cell_of_a_manifests_row_is_in_its_digest():
    given = Submission(CircuitFile("c.stim", "CX 0 1"))
    changes = [{}, {"inputs": [0]}, {"state": "zero"}, {"layout": ("1", "0")}, {"faults": 1}, {"part": "X"}]
    changes.append({"circuit": CircuitFile("c.stim", "CX 1 0")})
    assert len({digest(Job("a", "a", "a", ["ZZ"], given._replace(**each))) for each in changes}) == len(changes)


def test_the_digest_of_a_full_row_stays_as_results_files_have_it():
    given = Submission(CircuitFile("c.stim", "CX 0 1"), [0], state="zero", layout=("1", "0"), faults=1, part="X")
    assert digest(Job("a", "a", "a", ["ZZ"], given)) == "4b1fea4831f6c2afbe30"


def test_so_is_whatever_overrides_the_batch():
    job = Job("a", "a", "a", ["ZZ"], Submission(CircuitFile("c.stim", "CX 0 1")))
    assert digest(job._replace(overrides=Overrides(ignore_noise=True))) != digest(job)
    no_gate, no_faults = (
        job._replace(given=job.given._replace(**each)) for each in ({"encoded": Encoded(gate=False)}, {"faults": 0})
    )
    assert digest(no_gate) == digest(job)
    assert digest(no_gate, encoded=Encoded(gate="")) != digest(job, encoded=Encoded(gate=""))
    assert digest(no_faults, recipe=Recipe(faults=1)) != digest(job, recipe=Recipe(faults=1))
