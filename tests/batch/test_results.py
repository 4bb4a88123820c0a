import resource

import pytest

from tests.batch.running import assert_complete, records
from tests.conftest import run_command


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


def test_a_full_disk_resumes(tmp_path):
    path, sweep = tmp_path / "r.jsonl", "random:5,1,1..3000"
    full = run_command(
        "batch", sweep, "-o", path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (600_000,) * 2)
    )
    assert full.status == 2 and "resumes" in full.err and "Traceback" not in full.err and records(path)
    assert run_command("batch", sweep, "-o", path).status == 0
    assert_complete(path, 3000)
