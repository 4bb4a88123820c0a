import json
import os

import pytest

from stabenc.batch.identity import Origins, origin_of
from tests.batch.running import records
from tests.conftest import run_command

pytestmark = pytest.mark.slow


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
    assert "1 was already done" in cli("batch", "code.txt", "-o", "../r.jsonl").err


def test_files_in_a_row_have_the_origins_that_each_has_alone(tmp_path, monkeypatch):
    (tmp_path / "in").mkdir()
    (tmp_path / "link").symlink_to("in")
    monkeypatch.chdir(tmp_path / "in")
    names = ["a.txt", os.fsdecode(b"\xff.txt"), "longer.txt"]
    for name in names:
        (tmp_path / "in" / name).touch()
        (tmp_path / name).touch()
    folders = ["", "./", "../", "../link/", f"{tmp_path}/in/"]
    paths = [*(folder + name for folder in folders for name in names), "-", "..", "absent"]
    origins = Origins()
    assert [origins.of(path, None) for path in paths] == list(map(origin_of, paths))
