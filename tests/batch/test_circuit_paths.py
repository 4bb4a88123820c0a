"""Every record of a manifest's row names its circuit."""

import csv
from pathlib import Path

import pytest

import stabenc
from stabenc.batch import jobs
from tests.batch.running import records, run_manifest

pytestmark = pytest.mark.usefixtures("circuits")


def test_grouped_failed_and_invalid_rows():
    rows = ["ZZ,../copy.stim"] * 20 + ["ZZ,../flip.stim", "ZZ,absent.stim", "nothing,../copy.stim", "ZZ,a.stim,b,c"]
    Path("lists").mkdir()
    Path("lists/m.csv").write_text("\n".join(["code,circuit", *rows]))
    found = list(stabenc.run_batch("lists/m.csv", workers=1))
    assert [each["circuit_path"] for each in found] == [f"lists/{row.split(',')[1]}" for row in rows]
    assert not any("circuit" in each for each in found)


def test_a_job_that_crashes(monkeypatch):
    monkeypatch.setattr(jobs, "check_submission", lambda *_: 1 // 0)
    (record,), _ = run_manifest("code,circuit\nZZ,copy.stim\n")
    assert (record["status"], record["circuit_path"]) == ("error", "copy.stim")


@pytest.mark.slow
def test_the_report_and_a_resumed_batch_have_the_present_path(cli):
    for folder in ("old", "=<new>"):
        Path(folder).mkdir()
        Path(folder, "c.stim").write_text("X 0\n")
        Path("m.csv").write_text(f"code,circuit\nZZ,{folder}/c.stim\n")
        assert cli("batch", "m.csv", "-o", "r.jsonl", "--workers", 1).status == 1
    assert [each["circuit_path"] for each in records()] == ["=<new>/c.stim"]
    cli("report", "r.jsonl", "-o", "r.html", "--csv", "r.csv")
    assert [row[-1] for row in csv.reader(Path("r.csv").read_text().splitlines())] == ["circuit_path", "'=<new>/c.stim"]
    assert "=&lt;new&gt;/c.stim" in Path("r.html").read_text()
