import os
import resource

import pytest

from stabenc.batch.identity import Origin
from stabenc.batch.records import new_record
from stabenc.batch.results import open_results
from tests.batch.running import assert_complete, records
from tests.conftest import run_command


@pytest.mark.parametrize(
    "content", ["notes", "XX\nZZ\n", '{"a": 1}\n', '{"a": 1', '{"format": 2, "id": "x"}\n', "\0\0"]
)
def test_other_files_are_never_overwritten(cli, tmp_path, content):
    (tmp_path / "r.jsonl").write_text(content)
    assert cli("batch", "five", "-o", "r.jsonl").status == 2
    assert (tmp_path / "r.jsonl").read_text() == content


@pytest.mark.slow
@pytest.mark.parametrize("kept_bytes", [5, 100, -100, -1])
def test_a_torn_line_is_mended(cli, tmp_path, kept_bytes):
    cli("batch", "five", "steane", "-o", "r.jsonl", "--workers", 1)
    path = tmp_path / "r.jsonl"
    path.write_bytes(path.read_bytes()[:kept_bytes])
    assert cli("batch", "five", "steane", "shor", "-o", "r.jsonl", "--workers", 1).status == 0
    assert_complete(path, 3)


@pytest.mark.slow
def test_a_full_disk_resumes(tmp_path):
    path, sweep = tmp_path / "r.jsonl", "random:5,1,1..3000"
    full = run_command(
        "batch", sweep, "-o", path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (600_000,) * 2)
    )
    assert full.status == 2 and "resumes" in full.err and "Traceback" not in full.err and records(path)
    assert run_command("batch", sweep, "-o", path).status == 0
    assert_complete(path, 3000)


def test_only_the_last_record_of_a_job_stays_and_an_error_never_stands(tmp_path):
    blank = {name: new_record(name, name, family="f", method="paper", origin=None, digest="old") for name in "ab"}
    redone = {**blank["a"], "status": "verified", "digest": "new"}
    with open_results(tmp_path / "r.jsonl") as results:
        results.append([*blank.values(), redone])
    assert records(tmp_path / "r.jsonl") == [blank["b"], redone]
    with open_results(tmp_path / "r.jsonl") as results:
        assert results.earlier("a", "new") == ("verified", None)
        assert results.earlier("a", "old") is None and results.earlier("b", "old") is None


def test_no_two_sources_share_a_name(tmp_path):
    origins = [Origin(short, full, is_file=False) for short, full in [("a", "1"), ("a", "2"), ("3", "x"), ("a", "3")]]
    with open_results(tmp_path / "r.jsonl") as results:
        for _ in range(2):
            assert [results.name_for(origin, "id", "digest")[0] for origin in origins] == ["a", "2", "3", "3 (2)"]


@pytest.mark.skipif(not os.path.isdir("/proc"), reason="needs a folder in which even root can make no file")
def test_an_unwritable_place_is_not_taken_for_a_locked_one(cli):
    done = cli("batch", "five", "-o", "/proc/x.jsonl")
    assert done.status == 2 and "cannot be written" in done.err and "another batch" not in done.err
