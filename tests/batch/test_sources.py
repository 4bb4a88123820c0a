import pytest

from stabenc.batch.sources import count_jobs, family_of, jobs_from
from stabenc.formats.codes.options import ReadOptions
from tests.batch.running import assert_complete, records


@pytest.mark.slow
def test_the_reference_batch(cli, shared):
    assert cli("batch", shared / "codes/tables/QECC_sample.txt", shared / "codes/named", "-o", "r.jsonl").status == 0
    assert_complete("r.jsonl", 150)
    assert all(each["one_qubit"] + each["two_qubit"] <= each["bound"] for each in records())


@pytest.mark.parametrize(
    "name, family", [("surface:5", "surface"), ("surface_25_1_5", "surface"), ("five", "five"), ("7,1,3", "unnamed")]
)
def test_a_family_is_a_name_without_its_parameters(name, family):
    assert family_of(name) == family


def test_the_count_of_jobs_is_exact_or_absent(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "many.jsonl").write_text('["XX"]\n["ZZ"]\n')
    (tmp_path / "m.csv").write_text("code,circuit\nfive,absent.stim\n")
    sources = ["surface:3..5..2", "many.jsonl", "m.csv"]
    ids = [job.id for job in jobs_from(sources, ReadOptions())]
    assert ids == ["surface:3", "surface:5", "many.jsonl#1", "many.jsonl#2", "m.csv#2"]
    assert count_jobs(sources, ReadOptions(), ()) == len(ids)
    assert count_jobs([*sources, "-"], ReadOptions(), ()) is None
